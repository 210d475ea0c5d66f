//! Safe and fair `not/1`.
//!
//! Janot interleaves the steps of the negated goal with the others, which then run twice: before and after it fails.
//! Here a trial runs alone. One that outlasts its turn is undone, lets the others take as many turns, and starts again
//! with twice the time. So other goals' effects and answers never rest on an unfinished negation.

use super::choice::Alternative;
use super::goal::{Goal, List, NONE, fields, new_record, to_index};
use super::observer::Event;
use super::rules::{INFINITE, Index, Strategy};
use super::seal::{Purpose, Seal};
use super::{Derivation, Next, Surroundings};
use crate::term::{Atom, Word};

/// Most negations are decided within this many selections, and so are never started again.
const SHORTEST_TRIAL: Index = 32;
const PACE: Atom = Atom::ascii(b'p');

struct Trial {
    choice: usize,
    length: Index,
    /// When it or a trial around it must end, in selections.
    deadline: u64,
}

/// The negations under way that have to give way in time, outermost first.
#[derive(Default)]
pub(super) struct Trials(Vec<Trial>);

impl Trials {
    #[inline]
    pub fn deadline(&self) -> u64 {
        self.0.last().map_or(u64::MAX, |trial| trial.deadline)
    }

    /// Forgets the trials from this choice on.
    #[inline]
    pub fn keep_below(&mut self, choice: usize) {
        while self.0.pop_if(|trial| trial.choice >= choice).is_some() {}
    }
}

impl Derivation {
    pub(super) fn negate(&mut self, goal: &Goal, around: &mut Surroundings) -> Next {
        let store = &self.machine.store;
        if let Some(variable) = store.first_variable(goal.term).filter(|_| goal.memo == NONE) {
            return self.wait(goal, variable, around);
        }
        let turn = self.turn_length(goal);
        let [length, rest] =
            if goal.memo == NONE { [SHORTEST_TRIAL, 0] } else { fields(store, goal.memo).map(to_index) };
        if rest > 0 && turn < INFINITE {
            return self.give_way(goal, length, rest - turn, around);
        }
        self.count_step(goal);
        let choice = self.push_choice(Alternative::Negation, goal, around.world);
        if turn < INFINITE {
            let length = length.max(turn);
            let deadline = self.trials.deadline().min(self.selections + length as u64);
            self.trials.0.push(Trial { choice, length, deadline });
        }
        let negated = self.opaque(goal.argument(&self.machine.store, 0));
        self.enclose(Seal::new(Purpose::Negation, goal, choice), &[negated], choice + 1, around);
        self.tell(Event::Entered { goal: goal.id }, around);
        Next::Forward
    }

    /// How many steps the selected goal may take before another has its turn.
    fn turn_length(&self, goal: &Goal) -> Index {
        let resolvent = &self.state.resolvent;
        let own = if resolvent.goals.is_empty() { INFINITE } else { goal.limit };
        if resolvent.deadline == INFINITE { own } else { own.min(resolvent.deadline - resolvent.clock).max(1) }
    }

    /// The negated goal is proved.
    pub(super) fn refute_negation(&mut self, seal: &Seal, around: &mut Surroundings) -> Next {
        let goal = self.abandon(seal.choice);
        self.tell(Event::Failed { goal: goal.id }, around);
        Next::Backward
    }

    /// Undoes the outermost trial whose time is up.
    pub(super) fn break_off_trial(&mut self, around: &mut Surroundings) -> Next {
        let overdue = self.trials.0.partition_point(|trial| trial.deadline > self.selections);
        let Trial { choice, length, .. } = self.trials.0[overdue];
        let goal = self.abandon(choice);
        self.give_way(&goal, (2 * length).min(INFINITE), length, around)
    }

    /// Ends the goal's turn. Its next trial has this length, and comes after it has let `rest` steps' worth go by.
    fn give_way(&mut self, goal: &Goal, length: Index, rest: Index, around: &mut Surroundings) -> Next {
        let turn = self.turn_length(goal);
        let (store, resolvent) = (&mut self.machine.store, &mut self.state.resolvent);
        let memo = new_record(store, PACE, [length, rest.max(0)].map(Word::small));
        let resting = List::of(Goal { memo, limit: INFINITE, ..*goal }.record(store));
        if matches!(self.rules.strategy, Strategy::GoalTree(_)) && turn < goal.limit {
            resolvent.push_front(resting, store);
        } else {
            resolvent.push_back(resting, store);
        }
        if resolvent.deadline < INFINITE {
            resolvent.clock += turn;
        }
        self.depart_from_order(around);
        self.tell(Event::GaveWay { goal: goal.id }, around);
        Next::Forward
    }
}
