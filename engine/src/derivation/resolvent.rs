//! The goals that remain, seen from the selected one.
//!
//! The resolvent is a tree, of which the left branch is open: `goals` are the leftmost leaf and its siblings, and
//! `frame` leads up through their ancestors. Only the goal tree has inner nodes with an index, called turns. Steps do
//! not walk the branch to pay for them. One clock ticks, each turn has a deadline, and the resolvent knows the earliest.

use super::goal::{List, NONE, fields, new_record, record_kind, to_index};
use super::rules::{INFINITE, Index};
use crate::store::Store;
use crate::term::{Atom, Word};

const TURN: Atom = Atom::ascii(b't');
const SUBTREE: Atom = Atom::ascii(b'b');

#[derive(Clone, Copy)]
pub(super) struct Resolvent {
    pub goals: List,
    /// The innermost turn or seal, or [`NONE`]. Its record starts with the outer frame and the outer goals.
    pub frame: Word,
    pub clock: Index,
    /// When the first turn inside the innermost seal ends.
    pub deadline: Index,
}

/// An inner node of the goal tree.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub index: Index,
    pub steps_left: Index,
}

impl Turn {
    /// The node that a record in a list stands for, with its children, unless the record is a goal.
    #[inline(always)]
    pub fn of_subtree(store: &Store, record: Word) -> Option<(Self, List)> {
        (record_kind(store, record) == SUBTREE).then(|| {
            let [_, first, last, index, left] = fields(store, record);
            let turn = Self { index: to_index(index), steps_left: to_index(left) };
            (turn, List { first, last })
        })
    }

    fn subtree(self, children: List, store: &mut Store) -> List {
        let [index, left] = [self.index, self.steps_left].map(Word::small);
        List::of(new_record(store, SUBTREE, [NONE, children.first, children.last, index, left]))
    }
}

impl Resolvent {
    pub const EMPTY: Self = Self { goals: List::EMPTY, frame: NONE, clock: 0, deadline: INFINITE };

    #[inline(always)]
    pub fn push_front(&mut self, goals: List, store: &mut Store) {
        self.goals = goals.then(self.goals, store);
    }

    #[inline(always)]
    pub fn push_back(&mut self, goals: List, store: &mut Store) {
        self.goals = self.goals.then(goals, store);
    }

    #[inline(always)]
    pub fn is_in_turn(&self, store: &Store) -> bool {
        self.frame != NONE && record_kind(store, self.frame) == TURN
    }

    /// Whether the selected goal, which has left the list, has no rival inside the innermost seal.
    pub fn is_alone(&self, store: &Store) -> bool {
        self.goals.is_empty() && !self.is_in_turn(store)
    }

    /// Puts a node in front of the goals, and opens it. A node without siblings has nobody to give way to, so its
    /// children take its place: that keeps loops in constant memory.
    #[inline(always)]
    pub fn open_turn(&mut self, turn: Turn, store: &mut Store) {
        if self.goals.is_empty() {
            return;
        }
        let ends = (self.clock + turn.steps_left).min(INFINITE);
        let [index, own, outer] = [turn.index, ends, self.deadline].map(Word::small);
        let List { first, last } = self.goals;
        self.frame = new_record(store, TURN, [self.frame, first, last, index, own, outer]);
        (self.goals, self.deadline) = (List::EMPTY, ends.min(self.deadline));
    }

    /// Takes the innermost turn off the branch, and gives it with its children.
    #[inline(always)]
    pub fn close_turn(&mut self, store: &Store) -> (Turn, List) {
        let [frame, first, last, index, ends, outer] = fields(store, self.frame);
        let steps_left = if to_index(ends) == INFINITE { INFINITE } else { to_index(ends) - self.clock };
        let children = std::mem::replace(&mut self.goals, List { first, last });
        (self.frame, self.deadline) = (frame, to_index(outer));
        (Turn { index: to_index(index), steps_left }, children)
    }

    /// Closes the innermost turn and leaves it among its siblings: behind them and refilled, if it is spent.
    pub fn fold_turn(&mut self, store: &mut Store) {
        match self.close_turn(store) {
            (_, children) if children.is_empty() => {}
            (turn, children) if turn.steps_left > 0 => self.push_front(turn.subtree(children, store), store),
            (turn, children) => self.push_back(Turn { steps_left: turn.index, ..turn }.subtree(children, store), store),
        }
    }

    /// Opens the left branch down to a goal.
    #[inline(always)]
    pub fn descend(&mut self, store: &mut Store) {
        while let Some((turn, children)) = Turn::of_subtree(store, self.goals.first) {
            self.goals = self.goals.rest(store);
            self.open_turn(turn, store);
            self.goals = children;
        }
    }
}
