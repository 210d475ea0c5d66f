//! Breadth-first search and iterative deepening.
//!
//! Backtracking undoes and never copies, so both walk the tree depth-first in rounds, down to a horizon that recedes.
//! They need the memory of one branch. A round reports only what lies below the last one's horizon. Where a single
//! node is left alive it becomes the root, so deterministic stretches are not walked again.

use super::goal::Goal;
use super::observer::Event;
use super::rules::Search;
use super::seal::{Purpose, Seal};
use super::{Derivation, Next, Surroundings};

/// A built-in may have endless solutions, so each further group of this many lies one level deeper.
const SOLUTIONS_PER_LEVEL: u64 = 64;
/// While the tree does not widen, deepening moves the horizon by this fraction of its depth.
const STRIDE_DIVISOR: u64 = 8;

pub(super) struct Horizon {
    /// Earlier rounds have seen everything down to this depth.
    seen: u64,
    depth: u64,
    /// How many nodes this round has left unexpanded.
    frontier: u64,
    last_frontier: u64,
}

impl Horizon {
    pub fn new(search: Search) -> Self {
        Self { seen: 0, depth: if search == Search::Depth { u64::MAX } else { 1 }, frontier: 0, last_frontier: 0 }
    }

    /// A cut in the query gives up all other branches: the next selection finds itself alone at the horizon.
    pub fn commit(&mut self) {
        if self.depth != u64::MAX {
            (self.depth, self.frontier, self.last_frontier) = (0, 0, 0);
        }
    }

    pub fn has_frontier(&self) -> bool {
        self.frontier > 0
    }
}

impl Derivation {
    /// Whether an earlier round has been here.
    #[inline]
    pub fn is_replaying(&self) -> bool {
        self.state.depth <= self.horizon.seen
    }

    /// Goes one level down for the next selection, unless that is beyond the horizon.
    pub(super) fn deepen(&mut self, around: &mut Surroundings) -> bool {
        if self.rules.search == Search::Depth || self.state.enclosure.atomic {
            return true;
        }
        let (horizon, depth) = (&mut self.horizon, self.state.depth);
        let is_only_survivor = horizon.last_frontier == 1 && depth == horizon.seen;
        if is_only_survivor || (depth >= horizon.depth && horizon.frontier == 0 && self.choices.len() == 1) {
            (horizon.seen, horizon.depth, horizon.last_frontier) = (depth, depth + 1, 0);
            self.plant_root(around.world);
        } else if depth >= horizon.depth {
            horizon.frontier += 1;
            self.tell(Event::Horizon, around);
            return false;
        }
        self.state.depth += 1;
        true
    }

    /// Goes down to where a built-in's next solution lies, unless that is beyond the horizon.
    pub(super) fn reaches_solution(&mut self, given: u64) -> bool {
        if self.rules.search == Search::Depth || self.state.enclosure.atomic {
            return true;
        }
        self.state.depth += given / SOLUTIONS_PER_LEVEL;
        let reaches = self.state.depth <= self.horizon.depth;
        // The solutions left are not one node that could become the root.
        self.horizon.frontier += if reaches { 0 } else { 2 };
        reaches
    }

    /// Makes the search take all of a goal as one step, so that its cuts mean what they do depth-first.
    pub(super) fn take_as_one_step(&mut self, goal: &Goal) {
        if self.rules.search != Search::Depth && !self.state.enclosure.atomic {
            self.state.resolvent.clock += 1;
            self.open_seal(Seal::new(Purpose::Fixed, goal, 0));
            self.state.enclosure.atomic = true;
        }
    }

    /// The walk is back at the root.
    pub(super) fn next_round(&mut self, around: &mut Surroundings) -> Next {
        let Horizon { depth, frontier, last_frontier, .. } = self.horizon;
        if frontier == 0 {
            return Next::Exhausted;
        }
        let strides = self.rules.search == Search::Deepening && frontier <= last_frontier + last_frontier / 8;
        self.return_to(0);
        let stride = if strides { ((depth - self.state.depth) / STRIDE_DIVISOR).max(1) } else { 1 };
        self.horizon = Horizon { seen: depth, depth: depth + stride, frontier: 0, last_frontier: frontier };
        self.tell(Event::Round, around);
        Next::Forward
    }
}
