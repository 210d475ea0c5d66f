//! Choices: the states that the search can return to, cuts, and exceptions.
//!
//! Each choice rests on a barrier of the machine, which keeps its terms. A built-in with several solutions leaves the
//! machine's own choice points above that barrier.

use super::body::Cause;
use super::clauses::Attempt;
use super::goal::{Goal, GoalId, NONE};
use super::observer::Event;
use super::seal::{Purpose, Seal};
use super::{Derivation, Next, Progress, State, Surroundings};
use crate::limits::Stop;
use crate::machine::{Abort, World};
use crate::store::Stored;
use crate::term::Word;

pub(super) enum Alternative {
    /// The root of the search tree.
    Root,
    Clauses(Attempt),
    /// The right side of a disjunction.
    OtherBranch,
    /// The goal of a fair negation has failed.
    Negation,
    /// The machine may have more solutions. It has given this many.
    Solutions(u64),
    /// The state is kept only for an exception or a postponement.
    Nothing,
}

pub(super) struct Choice {
    pub alternative: Alternative,
    pub goal: GoalId,
    /// How many effects had happened, for as long as its goal may be taken back and postponed.
    pub revocable_at: Option<u64>,
    barrier: usize,
    /// Its terms are stale: the barrier has them.
    state: State,
    open_bags: usize,
}

impl Choice {
    pub fn has_alternative(&self) -> bool {
        match &self.alternative {
            Alternative::Root | Alternative::Nothing => false,
            Alternative::Clauses(attempt) => !attempt.is_last(),
            _ => true,
        }
    }
}

impl Derivation {
    /// Keeps the present state, from which `goal` has been taken, and gives the place of the choice.
    pub(super) fn push_choice(&mut self, alternative: Alternative, goal: &Goal, world: &World) -> usize {
        let mut kept = [goal.record(&mut self.machine.store); State::TERMS + 1];
        kept[..State::TERMS].copy_from_slice(&self.state.terms());
        self.choices.push(Choice {
            alternative,
            goal: goal.id,
            revocable_at: (!goal.in_library).then_some(self.effects),
            barrier: self.machine.push_barrier(&kept, world),
            state: self.state,
            open_bags: self.machine.open_bags(),
        });
        self.choices.len() - 1
    }

    /// Makes the present state the root of the search tree.
    pub(super) fn plant_root(&mut self, world: &World) {
        self.keep_choices(0);
        self.push_choice(Alternative::Root, &Goal::new(NONE, GoalId::default()), world);
    }

    /// Takes the newest choice's resolvent and goal, and leaves the store as it is.
    pub(super) fn recall_choice(&mut self) -> Goal {
        let choice = &self.choices[self.choices.len() - 1];
        let kept = self.machine.kept_by(choice.barrier);
        self.state = choice.state;
        self.state.set_terms(kept);
        Goal::of(&self.machine.store, kept[State::TERMS])
    }

    /// Returns to the state of a choice, which stays, and gives its goal.
    pub(super) fn return_to(&mut self, choice: usize) -> Goal {
        self.keep_choices(choice + 1);
        self.machine.return_to(self.choices[choice].barrier);
        self.recall_choice()
    }

    /// Takes back a goal that is under way, with the choice that it left.
    pub(super) fn abandon(&mut self, choice: usize) -> Goal {
        let goal = self.return_to(choice);
        self.machine.keep_bags(self.choices[choice].open_bags);
        self.keep_choices(choice);
        goal
    }

    pub(super) fn keep_choices(&mut self, count: usize) {
        if let Some(first_lost) = self.choices.get(count) {
            self.machine.cut(first_lost.barrier);
            self.choices.truncate(count);
            self.trials.keep_below(count);
        }
    }

    pub(super) fn drop_choice(&mut self) {
        self.keep_choices(self.choices.len() - 1);
    }

    /// Whether the machine has choice points of its own above the newest choice.
    pub(super) fn machine_has_choices(&self) -> bool {
        self.choices.last().is_some_and(|newest| self.machine.level() > newest.barrier + 1)
    }

    pub(super) fn cut(&mut self, count: usize, goal: &Goal, around: &mut Surroundings) {
        let pruned = around.observer.is_some().then(|| self.open_choices(count));
        self.keep_choices(count);
        if let Some(pruned) = pruned.filter(|pruned| !goal.in_library || !pruned.is_empty()) {
            self.tell(Event::Cut { pruned: &pruned }, around);
        }
    }

    /// The choice that a seal's goal left, unless it was cut.
    pub(super) fn choice_of(&self, seal: &Seal) -> Option<&Choice> {
        self.choices.get(seal.choice).filter(|choice| choice.goal == seal.goal.id)
    }

    /// A solution leaves the seal, so its goal can no longer be taken back.
    pub(super) fn pass_choice(&mut self, seal: &Seal) {
        match self.choice_of(seal) {
            Some(choice) if !choice.has_alternative() && seal.choice + 1 == self.choices.len() => self.drop_choice(),
            Some(_) => self.choices[seal.choice].revocable_at = None,
            None => {}
        }
    }

    /// The soft cut.
    pub(super) fn spend_choice(&mut self, seal: &Seal) {
        self.choices[seal.choice].alternative = Alternative::Nothing;
        self.pass_choice(seal);
    }

    /// Tries the next alternative of the newest choice.
    pub(super) fn backtrack(&mut self, around: &mut Surroundings) -> Progress {
        around.world.limits.poll()?;
        let newest = self.choices.len() - 1;
        match self.choices[newest].alternative {
            Alternative::Root => return Ok(self.next_round(around)),
            Alternative::Solutions(given) => return self.next_solution(given, around),
            _ if self.choices[newest].has_alternative() => {}
            _ => {
                self.drop_choice();
                return Ok(Next::Backward);
            }
        }
        let goal = self.return_to(newest);
        self.tell_about(&goal, Event::Backtracked { goal: goal.id }, around);
        match std::mem::replace(&mut self.choices[newest].alternative, Alternative::Nothing) {
            Alternative::Clauses(attempt) => return self.try_next_clause(&goal, attempt, true, around),
            Alternative::OtherBranch => {
                self.drop_choice();
                self.unfold(&goal, goal.argument(&self.machine.store, 1), around);
            }
            _ => {
                self.drop_choice();
                self.replace(&goal, &[], Cause::Unfolding, around);
                self.tell_about(&goal, Event::Succeeded { goal: goal.id }, around);
            }
        }
        Ok(Next::Forward)
    }

    /// Goes on with the recovery of the innermost `catch/3` that takes the exception.
    pub(super) fn throw(&mut self, mut ball: Stored, around: &mut Surroundings) -> Progress {
        loop {
            let Some(seal) = self.seals().find(|seal| seal.purpose == Purpose::Catch) else {
                return Err(Abort::Uncaught(ball));
            };
            let goal = self.return_to(seal.choice);
            self.machine.keep_bags(self.choices[seal.choice].open_bags);
            self.machine.store.update_account();
            match self.takes(&goal, &ball).map_err(Abort::from) {
                Ok(Some(mut goals)) => {
                    self.drop_choice();
                    goals.push(self.opaque(goal.argument(&self.machine.store, 2)));
                    self.replace(&goal, &goals, Cause::Unfolding, around);
                    self.tell_about(&goal, Event::Caught { goal: goal.id }, around);
                    return Ok(Next::Forward);
                }
                Ok(None) => {}
                Err(Abort::Uncaught(other)) => ball = other,
                Err(abort) => return Err(abort),
            }
            self.abandon(seal.choice);
        }
    }

    fn takes(&mut self, catch: &Goal, ball: &Stored) -> Result<Option<Vec<Word>>, Stop> {
        let store = &mut self.machine.store;
        let ball = store.load(ball)?;
        if store.unify(catch.argument(store, 1), ball) { self.settle(catch) } else { Ok(None) }
    }
}
