//! Replacing the selected goal by a body: where each strategy puts the new goals.

use super::goal::{Goal, List, NONE, Written};
use super::join::{Bond, enter_join};
use super::resolvent::{Resolvent, Turn};
use super::rules::{INFINITE, Index, Strategy};
use super::seal::{Purpose, Seal};
use super::{Derivation, Surroundings};
use crate::program::body::{Cuts, has_cut, split_index};
use crate::store::Store;
use crate::term::{Atom, Word};

/// Why a goal is replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// A rule was applied or a built-in called, and the clock has ticked.
    Step,
    /// A control construct was taken apart, which costs nothing.
    Unfolding,
}

/// Where the children of a goal go.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// In front, none with an index above this.
    Front(Index),
    Back,
    /// Below a new node of the goal tree.
    Below(Turn),
}

impl Place {
    /// For a goal with this index. Children without finite indices of their own need no node to take turns in.
    #[inline(always)]
    pub fn of(strategy: Strategy, index: Index, cause: Cause, children_take_turns: bool) -> Self {
        let steps_left = if index == INFINITE { index } else { index - Index::from(cause == Cause::Step) };
        match strategy {
            Strategy::GoalTree(_) if index < INFINITE || children_take_turns => Self::Below(Turn { index, steps_left }),
            _ if steps_left == 0 => Self::Back,
            _ => Self::Front(steps_left),
        }
    }

    #[inline(always)]
    pub fn limit(self) -> Index {
        if let Self::Front(limit) = self { limit } else { INFINITE }
    }
}

impl Resolvent {
    #[inline(always)]
    pub fn put(&mut self, children: List, place: Place, store: &mut Store) {
        match place {
            Place::Front(_) => self.push_front(children, store),
            Place::Back => self.push_back(children, store),
            Place::Below(_) if children.is_empty() => {}
            Place::Below(turn) => {
                self.open_turn(turn, store);
                self.goals = children;
            }
        }
    }
}

impl Derivation {
    /// Puts goals in the place of the selected one. Their cuts go to `parent.cut`.
    pub(super) fn replace(&mut self, parent: &Goal, goals: &[Word], cause: Cause, around: &mut Surroundings) {
        let store = &self.machine.store;
        let guarded = self.rules.strategy.is_fair() && !parent.in_library;
        match guarded.then(|| goals.iter().position(|&goal| has_cut(store, goal, Cuts::Unindexed))).flatten() {
            Some(cut_at) => self.guard(parent, goals, cut_at, cause, around),
            None => self.place(parent, goals, cause, around),
        }
    }

    /// Runs goals in a new seal. Their cuts go to `cut`.
    pub(super) fn enclose(&mut self, seal: Seal, goals: &[Word], cut: usize, around: &mut Surroundings) {
        self.open_seal(seal);
        self.replace(&Goal { cut, ..sealed(&seal.goal) }, goals, Cause::Unfolding, around);
    }

    /// Seals the goals before the first cut, or else the cut itself. The others appear when that seal is left.
    fn guard(&mut self, parent: &Goal, goals: &[Word], cut_at: usize, cause: Cause, around: &mut Surroundings) {
        let (inside, rest) = goals.split_at(cut_at.max(1));
        let purpose = if cut_at == 0 { Purpose::Commit } else { Purpose::Guard };
        let rest = self.machine.store.new_list(rest, Word::NIL);
        self.open_seal(Seal { purpose, goal: *parent, rest, cause, choice: parent.cut });
        self.place(&sealed(parent), inside, Cause::Unfolding, around);
    }

    fn place(&mut self, parent: &Goal, terms: &[Word], cause: Cause, around: &mut Surroundings) {
        let mut goals: smallvec::SmallVec<[Goal; 4]> = terms.iter().map(|&term| self.child(parent, term)).collect();
        let strategy = if parent.in_library { Strategy::Stack } else { self.rules.strategy };
        let take_turns = goals.iter().any(|goal| strategy.takes_turns(goal.written != NONE));
        let place = Place::of(strategy, parent.limit, cause, take_turns);
        let bonds = self.bonds(&goals, strategy, around.world);
        goals.iter_mut().for_each(|goal| goal.limit = place.limit());
        let children = self.link(&goals, &bonds, parent.join);
        if matches!(place, Place::Back) && !children.is_empty() && !self.state.resolvent.goals.is_empty() {
            self.depart_from_order(around);
        }
        self.state.resolvent.put(children, place, &mut self.machine.store);
        self.leave_join(parent.join);
    }

    fn child(&mut self, parent: &Goal, term: Word) -> Goal {
        let store = &mut self.machine.store;
        let (term, index) = split_index(&*store, term);
        let term = store.deref(term);
        let written = index.map_or(NONE, |index| Written::field(store, index));
        Goal { written, cut: parent.cut, in_library: parent.in_library, ..Goal::new(term, self.new_id(parent)) }
    }

    /// Makes the list of the goals that are free to run. Each of the others is held by a join.
    fn link(&mut self, goals: &[Goal], bonds: &[Bond], mut join: Word) -> List {
        let (mut free, mut neighbour) = (List::EMPTY, None);
        for (position, goal) in goals.iter().enumerate().rev() {
            let goal = Goal { join: neighbour.take().unwrap_or(join), ..*goal };
            enter_join(&mut self.machine.store, goal.join);
            let record = goal.record(&mut self.machine.store);
            match bonds.get(position).copied().unwrap_or(Bond::Free) {
                Bond::Free => free = List::of(record).then(free, &mut self.machine.store),
                Bond::Fixed => neighbour = Some(self.new_join(record, Bond::Fixed)),
                bond => join = self.new_join(record, bond),
            }
        }
        free
    }

    /// A term as a goal whose cuts are its own.
    pub(super) fn opaque(&mut self, term: Word) -> Word {
        self.machine.store.new_compound(Atom::CALL, &[term])
    }
}

/// A goal as the parent of what runs in its seal.
fn sealed(goal: &Goal) -> Goal {
    Goal { limit: INFINITE, join: NONE, ..*goal }
}
