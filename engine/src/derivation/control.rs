//! Running the selected goal, and the control constructs.

use super::body::Cause;
use super::choice::Alternative;
use super::goal::{Goal, NONE, Written};
use super::meaning::Meaning;
use super::observer::Event;
use super::seal::{Purpose, Seal};
use super::{Derivation, Next, Progress, QUERY_CUT, Surroundings};
use crate::machine::{Abort, Fault, prepare_body};
use crate::program::body::{Conditional, Cuts, Goals, conjuncts, has_cut};
use crate::program::{Indicator, MAX_PREDICATE_ARITY, Scope};
use crate::term::{Atom, Word};

impl Derivation {
    /// Takes the first goal out of the resolvent, and runs it.
    pub(super) fn run_first(&mut self, around: &mut Surroundings) -> Progress {
        let mut goal = Goal::of(&self.machine.store, self.state.resolvent.goals.first);
        self.tell_about(&goal, Event::Selected { goal: goal.id, term: goal.term }, around);
        self.state.resolvent.goals = self.state.resolvent.goals.rest(&self.machine.store);
        if self.rules.strategy.is_fair() && !goal.in_library {
            let blame = || Indicator { name: Atom::new("goal_index"), arity: 1 };
            let written = Written::of(&self.machine.store, goal.written).map_err(|fault| self.raise(fault, blame()))?;
            goal.limit = goal.limit.min(self.rules.strategy.index(written.steps()));
            if written == Written::Fix {
                self.fix(&goal);
            }
        }
        self.run_goal(goal, around)
    }

    fn run_goal(&mut self, goal: Goal, around: &mut Surroundings) -> Progress {
        let indicator = self.indicator_of(goal.term, 0)?;
        let scope = if goal.in_library { Scope::System } else { Scope::User };
        let (meaning, nature) = self.meaning(indicator, scope, around.world);
        match meaning {
            Meaning::Clauses(predicate) => {
                let sprinted = self.sprint(&goal, predicate, around);
                return sprinted.unwrap_or_else(|| self.call_clauses(goal, predicate, around));
            }
            Meaning::Test(_) | Meaning::Compiled(_) => return self.call_builtin(&goal, meaning, nature, around),
            Meaning::Library(predicate) => return self.call_library(&goal, predicate, nature, around),
            Meaning::Call => return self.call(goal, around),
            Meaning::FairNegation => return Ok(self.negate(&goal, around)),
            Meaning::Cut => self.run_cut(&goal, around),
            Meaning::Body => self.unfold(&goal, goal.term, around),
            Meaning::Branching => self.branch(&goal, around),
            Meaning::Catch => self.catch(&goal, around),
        }
        Ok(Next::Forward)
    }

    /// The predicate that a term calls with this many more arguments.
    fn indicator_of(&mut self, term: Word, added: usize) -> Result<Indicator, Abort> {
        let call = Indicator { name: Atom::CALL, arity: added + 1 };
        match self.machine.store.functor(term) {
            Some((name, arity)) if arity + added <= MAX_PREDICATE_ARITY => Ok(Indicator { name, arity: arity + added }),
            Some(_) => Err(self.raise(Fault::Representation("max_procedure_arity"), call)),
            None => Err(self.raise(Fault::wrong_type("callable", term), call)),
        }
    }

    pub(super) fn raise(&mut self, fault: Fault, culprit: Indicator) -> Abort {
        fault.into_ball(&mut self.machine.store, Some(culprit)).map_or_else(|abort| abort, Abort::Uncaught)
    }

    /// The goals of a term that becomes a body.
    pub(super) fn body_goals(&mut self, term: Word) -> Result<Goals, Abort> {
        let body = prepare_body(&mut self.machine.store, term);
        let body = body.map_err(|fault| self.raise(fault, Indicator { name: Atom::CALL, arity: 1 }))?;
        Ok(conjuncts(&self.machine.store, body))
    }

    /// Replaces a construct by a part of it.
    pub(super) fn unfold(&mut self, goal: &Goal, part: Word, around: &mut Surroundings) {
        self.replace(goal, &conjuncts(&self.machine.store, part), Cause::Unfolding, around);
        self.tell_about(goal, Event::Unfolded, around);
    }

    fn run_cut(&mut self, goal: &Goal, around: &mut Surroundings) {
        if self.choices.iter().skip(goal.cut).any(|choice| choice.has_alternative()) {
            self.mind_order_of(goal, around);
        }
        if goal.cut == QUERY_CUT && !self.state.enclosure.atomic {
            self.horizon.commit();
        }
        self.cut(goal.cut, goal, around);
        self.count_step(goal);
        let cleanups = self.machine.take_due_cleanups();
        self.replace(goal, &cleanups, Cause::Step, around);
        self.tell_about(goal, Event::Succeeded { goal: goal.id }, around);
    }

    fn branch(&mut self, goal: &Goal, around: &mut Surroundings) {
        let conditional = Conditional::of(&self.machine.store, goal.term);
        let has_other = conditional.as_ref().is_none_or(|conditional| conditional.otherwise.is_some());
        let alternative = if has_other { Alternative::OtherBranch } else { Alternative::Nothing };
        let choice = self.push_choice(alternative, goal, around.world);
        let store = &mut self.machine.store;
        let Some(Conditional { condition, then, is_soft, .. }) = conditional else {
            // What follows the choice may already have given answers when a guard in it gets stuck.
            self.choices[choice].revocable_at = None;
            let left = goal.argument(store, 0);
            return self.unfold(goal, left, around);
        };
        let purpose = if is_soft { Purpose::SoftCondition } else { Purpose::Condition };
        let (condition, then) = (conjuncts(&*store, condition), conjuncts(&*store, then));
        let seal = Seal { rest: store.new_list(&then, Word::NIL), ..Seal::new(purpose, goal, choice) };
        self.mind_order_of_test(goal, around);
        self.enclose(seal, &condition, choice + 1, around);
        self.tell_about(goal, Event::Unfolded, around);
    }

    /// Order cannot matter to a test without variables.
    pub(super) fn mind_order_of_test(&mut self, goal: &Goal, around: &mut Surroundings) {
        let store = &self.machine.store;
        let test = Conditional::of(store, goal.term).map_or(goal.term, |conditional| conditional.condition);
        if self.state.order.is_disturbed && store.first_variable(test).is_some() {
            self.mind_order_of(goal, around);
        }
    }

    fn catch(&mut self, goal: &Goal, around: &mut Surroundings) {
        self.count_step(goal);
        let choice = self.push_choice(Alternative::Nothing, goal, around.world);
        let inner = self.opaque(goal.argument(&self.machine.store, 0));
        self.enclose(Seal::new(Purpose::Catch, goal, choice), &[inner], choice + 1, around);
        self.tell_about(goal, Event::Entered { goal: goal.id }, around);
    }

    /// `call/N`. The goal that it calls takes its place, with its index.
    fn call(&mut self, goal: Goal, around: &mut Surroundings) -> Progress {
        let term = self.called_term(&goal)?;
        let (cut, is_fair) = (self.choices.len(), self.rules.strategy.is_fair());
        let goals = self.body_goals(term)?;
        let cuts = goals.iter().any(|&goal| has_cut(&self.machine.store, goal, Cuts::All));
        if cuts {
            self.take_as_one_step(&goal);
        }
        if cuts && is_fair {
            self.push_choice(Alternative::Nothing, &goal, around.world);
        }
        if goal.in_library {
            // The library waits for the program's goal, and must not go on while a part of it is still waiting.
            self.open_seal(Seal::new(Purpose::Commit, &goal, cut));
            self.replace(&Goal { cut, in_library: false, join: NONE, ..goal }, &goals, Cause::Unfolding, around);
            return Ok(Next::Forward);
        }
        match goals[..] {
            [only] if !cuts => self.put_first(&Goal { term: only, cut, ..goal }),
            _ => self.replace(&Goal { cut, ..goal }, &goals, Cause::Unfolding, around),
        }
        self.tell(Event::Unfolded, around);
        Ok(Next::Forward)
    }

    fn called_term(&mut self, call: &Goal) -> Result<Word, Abort> {
        let closure = call.argument(&self.machine.store, 0);
        let added = Goals::from_slice(&self.machine.store.arguments(call.term)[1..]);
        let Indicator { name, .. } = self.indicator_of(closure, added.len())?;
        let store = &mut self.machine.store;
        let arguments: Goals = store.arguments(closure).iter().chain(&added).copied().collect();
        Ok(if added.is_empty() { closure } else { store.new_compound(name, &arguments) })
    }
}
