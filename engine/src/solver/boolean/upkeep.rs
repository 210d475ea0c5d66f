//! When to reclaim nodes, and when to look for a better order.

use super::Solver;
use super::diagram::Node;
use crate::limits::Stop;

const MOST_PATIENCE: usize = 8;

pub struct Thresholds {
    /// Less garbage than this is not worth reclaiming.
    garbage: usize,
    /// Sifting suits the constraints so far and may spoil the order for those to come, so diagrams are left alone
    /// below this size, and below `width` nodes for each variable.
    least: usize,
    width: usize,
    compact_at: usize,
    sift_at: usize,
    /// Grows while sifting pays, which shows that the order is what makes the diagrams large.
    patience: usize,
}

impl Thresholds {
    pub const fn new(garbage: usize, least: usize, width: usize) -> Self {
        Self { garbage, least, width, compact_at: garbage, sift_at: least, patience: 1 }
    }
}

impl Default for Thresholds {
    fn default() -> Self {
        Self::new(4096, 20_000, 24)
    }
}

impl Solver {
    /// Runs an operation, and clears away its operands and trial places however it ends.
    pub(super) fn scoped<T>(&mut self, operation: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        let outcome = operation(self);
        self.operands.clear();
        self.placement.fresh.drain(..).for_each(|var| self.diagrams.unplace(var));
        if matches!(outcome, Err(Stop::Memory)) {
            self.compact();
            self.diagrams.shrink();
        }
        outcome
    }

    /// Reclaims and reorders if it is time to. Only the nodes of the system and of the operand stack stay valid.
    #[inline]
    pub(super) fn tidy(&mut self) -> Result<(), Stop> {
        if self.diagrams.size() < self.thresholds.compact_at { Ok(()) } else { self.compact_and_sift() }
    }

    #[cold]
    fn compact_and_sift(&mut self) -> Result<(), Stop> {
        self.compact();
        let outcome = self.sift_if_due();
        let scanned = self.system.entries.len() + self.system.trail.len() + self.operands.len();
        self.thresholds.compact_at = 2 * self.diagrams.size() + self.thresholds.garbage + scanned;
        outcome
    }

    fn compact(&mut self) {
        let mut roots = self.roots();
        self.diagrams.compact(&mut roots);
        self.replace_roots(&roots);
    }

    fn sift_if_due(&mut self) -> Result<(), Stop> {
        let Thresholds { least, width, sift_at, patience, .. } = self.thresholds;
        let due_at = sift_at.max(width * self.diagrams.order.length());
        let before = self.nodes_in_force();
        if before < due_at {
            // Large diagrams that are gone must not put off the sifting of later ones for ever.
            self.thresholds.sift_at = (sift_at - sift_at / 16).max(2 * before).max(least).min(sift_at);
            return Ok(());
        }
        let mut roots = self.roots();
        match self.diagrams.sift(&mut roots, patience, &|var| self.placement.recency(var)) {
            Ok(()) | Err(Stop::Memory) => self.replace_roots(&roots),
            Err(stop) => return Err(stop),
        }
        let after = self.nodes_in_force();
        let patience = if after < before / 3 { MOST_PATIENCE } else { patience.div_ceil(2) };
        self.thresholds.patience = patience;
        self.thresholds.sift_at = if patience > 1 { (2 * after).max(least / 4) } else { (6 * after).max(least) };
        Ok(())
    }

    /// Leaves out the saved diagrams: however many they are, they do not show that the order is poor.
    fn nodes_in_force(&self) -> usize {
        let roots = self.system.entries.iter().map(|entry| entry.diagram).chain(self.operands.iter().copied());
        self.diagrams.reached(roots).into_iter().filter(|&reached| reached).count()
    }

    pub(super) fn roots(&mut self) -> Vec<Node> {
        self.system.roots().chain(&mut self.operands).map(|root| *root).collect()
    }

    pub(super) fn replace_roots(&mut self, roots: &[Node]) {
        self.system.roots().chain(&mut self.operands).zip(roots).for_each(|(root, new)| *root = *new);
    }
}
