//! Seals: parts of the resolvent that run without interruption, and what happens when they are proved.
//!
//! A seal stops the clock and hides the goals outside it. Inside, the strategy still applies.

use super::body::Cause;
use super::goal::{Goal, GoalId, List, NONE, fields, new_record, to_index};
use super::resolvent::Resolvent;
use super::rules::INFINITE;
use super::{Derivation, Next, Progress, Surroundings};
use crate::store::Store;
use crate::term::{Atom, Word};

const SEAL: Atom = Atom::ascii(b's');

/// Why goals are sealed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// A `[fix]` goal, or a predicate that the search takes as one step.
    Fixed,
    /// The goals before a cut.
    Guard,
    /// The cut, or the construct that holds it.
    Commit,
    Condition,
    SoftCondition,
    /// The goal of a fair `not/1`.
    Negation,
    Catch,
    /// A library predicate that calls goals.
    Library,
}

const PURPOSES: [Purpose; 8] = [
    Purpose::Fixed,
    Purpose::Guard,
    Purpose::Commit,
    Purpose::Condition,
    Purpose::SoftCondition,
    Purpose::Negation,
    Purpose::Catch,
    Purpose::Library,
];

/// What a seal does once its goals are proved: `goal` is replaced by `rest`.
#[derive(Clone, Copy)]
pub(super) struct Seal {
    pub purpose: Purpose,
    pub goal: Goal,
    /// A list of goals, whose cuts go to `goal.cut`.
    pub rest: Word,
    pub cause: Cause,
    /// Where the choice that `goal` left is, if it still exists.
    pub choice: usize,
}

/// What a seal changes in the state, besides the resolvent.
#[derive(Clone, Copy, Default)]
pub(super) struct Enclosure {
    /// The goals from this one on were born inside the innermost seal.
    pub first_goal: GoalId,
    /// The search takes all that happens here as one step.
    pub atomic: bool,
    /// It matters which solution comes first here, as in a condition, or how all are ordered, as in `findall/3`.
    pub minds_order: bool,
    /// Inside a `[fix]` goal, which runs when its author wants.
    pub is_fixed: bool,
}

/// A seal's record, with what was outside it.
pub(super) struct Sealed {
    pub seal: Seal,
    pub outside: Resolvent,
    enclosure: Enclosure,
    waiting: usize,
}

impl Seal {
    /// For a goal that is proved when its sealed goals are, and that left the choice at this place.
    pub fn new(purpose: Purpose, goal: &Goal, choice: usize) -> Self {
        Self { purpose, goal: *goal, rest: Word::NIL, cause: Cause::Unfolding, choice }
    }

    pub fn rest(&self, store: &Store) -> Vec<Word> {
        store.proper_list(self.rest).unwrap_or_default()
    }
}

impl Sealed {
    pub fn of(store: &Store, frame: Word) -> Self {
        let [frame, first, last, clock, deadline, goal, rest, counts @ ..] = fields::<15>(store, frame);
        let [purpose, is_step, choice, first_goal, atomic, minds_order, is_fixed, waiting] = counts.map(Word::to_count);
        let (clock, deadline) = (to_index(clock), to_index(deadline));
        let cause = if is_step == 1 { Cause::Step } else { Cause::Unfolding };
        Self {
            seal: Seal { purpose: PURPOSES[purpose], goal: Goal::of(store, goal), rest, cause, choice },
            outside: Resolvent { goals: List { first, last }, frame, clock, deadline },
            enclosure: Enclosure {
                first_goal: GoalId(first_goal),
                atomic: atomic == 1,
                minds_order: minds_order == 1,
                is_fixed: is_fixed == 1,
            },
            waiting,
        }
    }

    fn record(&self, store: &mut Store) -> Word {
        let Self { seal, outside: Resolvent { goals, frame, clock, deadline }, enclosure, waiting } = *self;
        let fields = [
            frame,
            goals.first,
            goals.last,
            Word::small(clock),
            Word::small(deadline),
            seal.goal.record(store),
            seal.rest,
            Word::count(seal.purpose as usize),
            Word::count(usize::from(seal.cause == Cause::Step)),
            Word::count(seal.choice),
            Word::count(enclosure.first_goal.0),
            Word::count(enclosure.atomic.into()),
            Word::count(enclosure.minds_order.into()),
            Word::count(enclosure.is_fixed.into()),
            Word::count(waiting),
        ];
        new_record(store, SEAL, fields)
    }
}

impl Derivation {
    /// Starts an empty seal.
    pub(super) fn open_seal(&mut self, seal: Seal) {
        let state = &mut self.state;
        let sealed = Sealed { seal, outside: state.resolvent, enclosure: state.enclosure, waiting: state.waiting };
        let frame = sealed.record(&mut self.machine.store);
        state.resolvent = Resolvent { goals: List::EMPTY, frame, clock: 0, deadline: INFINITE };
        state.enclosure.first_goal = state.next_goal;
        state.enclosure.atomic |= !matches!(seal.purpose, Purpose::Fixed | Purpose::Guard | Purpose::Commit);
        match seal.purpose {
            Purpose::Negation => state.enclosure.minds_order = false,
            Purpose::Condition | Purpose::Library => state.enclosure.minds_order = true,
            _ => {}
        }
    }

    /// Keeps other goals from interrupting this one, which is not in the resolvent.
    pub(super) fn fix(&mut self, goal: &Goal) {
        if !(self.state.enclosure.is_fixed && self.state.resolvent.is_alone(&self.machine.store)) {
            self.open_seal(Seal::new(Purpose::Fixed, goal, 0));
            self.state.enclosure.is_fixed = true;
        }
    }

    /// The seals around the selected goal, innermost first.
    pub(super) fn seals(&self) -> impl Iterator<Item = Seal> {
        let (store, mut branch) = (&self.machine.store, self.state.resolvent);
        std::iter::from_fn(move || {
            while branch.is_in_turn(store) {
                branch.close_turn(store);
            }
            let sealed = (branch.frame != NONE).then(|| Sealed::of(store, branch.frame))?;
            branch = sealed.outside;
            Some(sealed.seal)
        })
    }

    /// Leaves the finished seals of `[fix]` goals that this goal was born outside of.
    pub(super) fn close_seals_inside(&mut self, goal: GoalId) {
        while goal < self.state.enclosure.first_goal && self.state.resolvent.is_alone(&self.machine.store) {
            let sealed = Sealed::of(&self.machine.store, self.state.resolvent.frame);
            if sealed.seal.purpose != Purpose::Fixed {
                break;
            }
            (self.state.resolvent, self.state.enclosure) = (sealed.outside, sealed.enclosure);
        }
    }

    /// Leaves the innermost seal, which has no goal left to select.
    pub(super) fn close_seal(&mut self, around: &mut Surroundings) -> Progress {
        let Sealed { seal, outside, enclosure, waiting } = Sealed::of(&self.machine.store, self.state.resolvent.frame);
        if seal.purpose != Purpose::Fixed && self.state.waiting > waiting {
            return if self.release_deferred_goal() { Ok(Next::Forward) } else { self.postpone_sealed_goal(around) };
        }
        (self.state.resolvent, self.state.enclosure) = (outside, enclosure);
        match seal.purpose {
            Purpose::Fixed => return Ok(Next::Forward),
            Purpose::Negation => return Ok(self.refute_negation(&seal, around)),
            Purpose::Guard => {}
            Purpose::Commit | Purpose::Catch | Purpose::Library => self.pass_choice(&seal),
            Purpose::Condition => self.cut(seal.choice, &seal.goal, around),
            Purpose::SoftCondition => self.spend_choice(&seal),
        }
        self.replace(&seal.goal, &seal.rest(&self.machine.store), seal.cause, around);
        Ok(Next::Forward)
    }
}
