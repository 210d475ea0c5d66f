//! Where a variable enters the order: the size of a diagram depends on little else.
//!
//! A variable gets its place from the first formula that constrains it. Programs tend to post related constraints
//! together, so it goes just above the one placed before it, where a chain costs the same at any length. But a
//! formula that returns to a long unused variable, such as the fault flag of a gate, takes its new ones there.

use super::diagram::entry;
use super::{Gate, Solver, Var};

/// A variable is stale once this many others were placed since its last use.
const STALE_AFTER: u64 = 24;
/// A formula that also has a recent variable is tied to the cursor, and moves it no further than this many places.
const NEAR: usize = 32;

#[derive(Default)]
pub struct Placement {
    /// The variables placed for the formula in hand. They lose their place unless an assertion keeps them.
    pub fresh: Vec<Var>,
    /// Counts placements.
    clock: u64,
    formulas: u64,
    last_uses: Vec<Use>,
}

#[derive(Clone, Copy, Default)]
struct Use {
    clock: u64,
    formula: u64,
}

impl Placement {
    /// The number of the last formula that mentioned a placed variable.
    pub fn recency(&self, var: Var) -> u64 {
        self.last_uses[var.index()].formula
    }

    /// Whether a placed variable is stale, and was last used before the formula that began at `start`.
    fn is_stale(&self, var: Var, start: u64) -> bool {
        let last_used = self.last_uses[var.index()].clock;
        last_used <= start && last_used + STALE_AFTER < self.clock
    }
}

impl Solver {
    /// Gives a place to every open variable of a formula.
    pub(super) fn place(&mut self, formula: &[Gate]) {
        let (order, placement) = (&mut self.diagrams.order, &mut self.placement);
        let mentions = formula.iter().filter_map(|gate| match gate {
            Gate::Variable(var) => self.system.open(*var),
            _ => None,
        });
        let start = placement.clock;
        placement.formulas += 1;
        let mut anchor = mentions.clone().find(|&var| order.contains(var) && placement.is_stale(var, start));
        let is_tied = mentions.clone().any(|var| order.contains(var) && !placement.is_stale(var, start));
        for var in mentions {
            if !order.contains(var) {
                if let Some(anchor) = anchor.take().filter(|&anchor| !is_tied || order.is_near_cursor(anchor, NEAR)) {
                    order.move_cursor(anchor);
                }
                order.insert(var);
                placement.fresh.push(var);
                placement.clock += 1;
            } else if placement.is_stale(var, start) {
                anchor = Some(var);
            }
            *entry(&mut placement.last_uses, var) = Use { clock: placement.clock, formula: placement.formulas };
        }
        placement.fresh.sort_unstable();
    }

    pub(super) fn is_fresh(&self, var: Var) -> bool {
        self.placement.fresh.binary_search(&var).is_ok()
    }
}
