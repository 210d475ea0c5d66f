//! When to reclaim nodes, and when to look for a better order.

use super::Solver;
use super::diagram::Node;
use crate::limits::Stop;

pub struct Thresholds {
    /// No upkeep is worth its cost for fewer nodes than this.
    least: usize,
    /// Diagrams with fewer nodes than this for each variable are narrow enough as they are.
    width: usize,
    compact_at: usize,
    sift_at: usize,
}

impl Thresholds {
    pub const fn new(least: usize, width: usize) -> Self {
        Self { least, width, compact_at: least, sift_at: least }
    }
}

impl Default for Thresholds {
    fn default() -> Self {
        Self::new(4096, 24)
    }
}

impl Solver {
    /// Runs an operation, and clears away its operands and trial places however it ends.
    pub(super) fn scoped<T>(&mut self, operation: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        let outcome = operation(self);
        self.operands.clear();
        self.placement.fresh.drain(..).for_each(|var| self.diagrams.unplace(var));
        if matches!(outcome, Err(Stop::Memory)) {
            let mut roots = self.roots();
            self.diagrams.compact(&mut roots);
            self.diagrams.shrink();
            self.replace_roots(&roots);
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
        let mut roots = self.roots();
        self.diagrams.compact(&mut roots);
        let outcome = self.sift_if_due(&mut roots);
        self.replace_roots(&roots);
        let scanned = roots.len() + self.system.trail.len();
        self.thresholds.compact_at = 2 * self.diagrams.size() + self.thresholds.least + scanned;
        outcome
    }

    fn sift_if_due(&mut self, roots: &mut [Node]) -> Result<(), Stop> {
        let Thresholds { least, width, sift_at, .. } = &mut self.thresholds;
        let before = self.diagrams.size();
        if before < *sift_at || before < *width * self.diagrams.order.length() {
            // Large diagrams that are gone must not put off the sifting of later ones for ever.
            *sift_at = (*sift_at - *sift_at / 16).max(2 * before).clamp(*least, *sift_at);
            return Ok(());
        }
        match self.diagrams.sift(roots) {
            Ok(()) | Err(Stop::Memory) => {}
            Err(stop) => return Err(stop),
        }
        let after = self.diagrams.size();
        let has_paid = after < before - before / 4;
        *sift_at = (after * if has_paid { 2 } else { 6 }).max(*least);
        Ok(())
    }

    pub(super) fn roots(&mut self) -> Vec<Node> {
        self.system.roots().chain(&mut self.operands).map(|root| *root).collect()
    }

    pub(super) fn replace_roots(&mut self, roots: &[Node]) {
        self.system.roots().chain(&mut self.operands).zip(roots).for_each(|(root, new)| *root = *new);
    }
}
