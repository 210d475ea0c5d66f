//! Goals that wait for a variable: woken coroutines, and the goals that a fair rule puts aside.
//!
//! A goal that is put aside is a suspension of the store. When that wakes, also inside a library predicate that the
//! machine runs, it hands the goal over to the derivation's inbox.

use super::choice::Alternative;
use super::goal::{Goal, NONE, fields, set_field};
use super::observer::Event;
use super::{Derivation, Next, Progress, Surroundings};
use crate::limits::Stop;
use crate::machine::{Fault, hand_over};
use crate::program::Indicator;
use crate::term::{Atom, Word};

impl Derivation {
    /// Settles the store after a step of `goal`, and gives the goals that woke. None if it is unsolvable.
    #[inline]
    pub(super) fn settle(&mut self, goal: &Goal) -> Result<Option<Vec<Word>>, Stop> {
        let mut goals = Vec::new();
        if !self.machine.store.needs_attention() {
            return Ok(Some(goals));
        }
        if !self.machine.store.settle()? {
            return Ok(None);
        }
        for woken in self.machine.take_due_goals() {
            let store = &mut self.machine.store;
            let is_plain =
                || store.functor(woken).is_some_and(|(name, _)| name.text().starts_with(char::is_alphabetic));
            match store.matching(woken, Atom::HAND_OVER) {
                Some([inbox, goal]) => _ = hand_over(store, inbox, goal),
                None if !goal.in_library && is_plain() => goals.push(woken),
                None => goals.push(self.opaque(woken)),
            }
        }
        Ok(Some(goals))
    }

    /// Puts a goal aside until a variable of `watched` is bound. If there is none, that is for ever.
    pub(super) fn wait(&mut self, goal: &Goal, watched: Word, around: &mut Surroundings) -> Next {
        let store = &mut self.machine.store;
        let watched = if store.first_variable(watched).is_some() { watched } else { store.new_variable() };
        let record = goal.record(store);
        let alarm = store.new_compound(Atom::HAND_OVER, &[self.state.inbox, record]);
        store.post_delay(watched, alarm, goal.term);
        self.state.waiting += 1;
        if !self.state.resolvent.is_alone(store) {
            self.depart_from_order(around);
        }
        self.tell(Event::Waits { goal: goal.id }, around);
        Next::Forward
    }

    #[inline]
    pub(super) fn has_mail(&self) -> bool {
        self.state.waiting > 0 && fields(&self.machine.store, self.state.inbox) != [Word::NIL]
    }

    /// The goals in the inbox, newest first.
    fn inbox(&self) -> Vec<Word> {
        let store = &self.machine.store;
        let [goals] = fields(store, self.state.inbox);
        store.proper_list(goals).unwrap_or_default()
    }

    /// The goals that were put aside, oldest first.
    pub(super) fn waiting_goals(&self) -> Vec<Goal> {
        let store = &self.machine.store;
        let alarms = store.delayed_goals().filter_map(|alarm| store.matching(alarm, Atom::HAND_OVER));
        let asleep = alarms.filter(|[inbox, _]| *inbox == self.state.inbox).map(|[_, record]| record);
        self.inbox().into_iter().rev().chain(asleep).map(|record| Goal::of(store, record)).collect()
    }

    /// Puts the goals that woke in front. Those from outside the innermost seal must not interrupt it.
    pub(super) fn empty_inbox(&mut self, around: &mut Surroundings) {
        if !self.has_mail() {
            return;
        }
        let is_inside = |&record: &Word| Goal::of(&self.machine.store, record).id >= self.state.enclosure.first_goal;
        let (inside, outside): (Vec<Word>, Vec<Word>) = self.inbox().into_iter().partition(is_inside);
        if inside.is_empty() {
            return;
        }
        let outside = self.machine.store.new_list(&outside, Word::NIL);
        set_field(&mut self.machine.store, self.state.inbox, 0, outside);
        self.state.waiting -= inside.len();
        for record in inside {
            let store = &mut self.machine.store;
            let goal = Goal::of(store, record);
            // A negation may be endless. At the top of the goal tree it takes turns with all other goals.
            while store.matching::<1>(goal.term, Atom::NOT).is_some() && self.state.resolvent.is_in_turn(store) {
                self.state.resolvent.fold_turn(store);
            }
            self.put_first(&goal);
            self.tell(Event::Woken, around);
        }
    }

    /// A seal is stuck: some of its goals wait for the outside. The innermost goal that can be taken back unnoticed
    /// is put aside as a whole.
    pub(super) fn postpone_sealed_goal(&mut self, around: &mut Surroundings) -> Progress {
        let is_revocable = |seal: &_| self.choice_of(seal).is_some_and(|it| it.revocable_at == Some(self.effects));
        let Some(seal) = self.seals().find(is_revocable) else {
            let stuck = self.waiting_goals().last().and_then(|goal| self.machine.store.functor(goal.term));
            return Err(self.raise(Fault::Instantiation, Indicator::from(stuck.unwrap_or((Atom::CALL, 1)))));
        };
        let memo = match &self.choices[seal.choice].alternative {
            Alternative::Clauses(attempt) => Word::small(attempt.rank),
            _ => NONE,
        };
        let goal = Goal { memo, ..self.abandon(seal.choice) };
        Ok(self.wait(&goal, goal.term, around))
    }
}
