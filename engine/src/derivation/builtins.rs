//! Calling built-ins, and the library predicates that the machine runs.

use super::body::Cause;
use super::choice::Alternative;
use super::goal::Goal;
use super::meaning::{Meaning, Nature};
use super::observer::Event;
use super::{Derivation, Next, Progress, Surroundings};
use crate::machine::{Abort, Console, Fault, Input, Message, Outcome, Test};
use crate::program::body::Goals;
use crate::program::{HEAD, PredicateId};
use crate::store::Stored;
use crate::term::{Atom, Word};

const REPEAT_NOTE: &str = "This search order walks the top of the tree again in each round. Output is shown once, \
    but input and changes to the database or to files have been repeated.";

/// The user's console, which shows no output while the search walks a branch again.
struct Muffled<'a> {
    console: &'a mut dyn Console,
    is_silent: bool,
}

impl Console for Muffled<'_> {
    fn tell(&mut self, message: Message) {
        if !self.is_silent {
            self.console.tell(message);
        }
    }

    fn read_line(&mut self, prompt: &str) -> Input {
        self.console.read_line(prompt)
    }
}

impl Derivation {
    pub(super) fn call_builtin(
        &mut self,
        goal: &Goal,
        meaning: Meaning,
        nature: Nature,
        around: &mut Surroundings,
    ) -> Progress {
        if let Some(variable) = self.missing_operand(goal, nature) {
            return Ok(self.wait(goal, variable, around));
        }
        self.mind_nature(goal, nature, around);
        match meaning {
            Meaning::Test(test) => self.call_test(goal, test, nature, around),
            Meaning::Compiled(predicate) => self.call_compiled(goal, predicate, nature, around),
            _ => unreachable!("only a built-in is called"),
        }
    }

    /// Under a fair rule, a variable that arithmetic must wait for.
    fn missing_operand(&self, goal: &Goal, nature: Nature) -> Option<Word> {
        if nature != Nature::Arithmetic || !self.rules.strategy.is_fair() || goal.in_library {
            return None;
        }
        let store = &self.machine.store;
        let is_evaluation = store.functor(goal.term).is_some_and(|(name, _)| name.text() == "is");
        store.first_variable(if is_evaluation { goal.argument(store, 1) } else { goal.term })
    }

    /// Takes note of what a goal is about to do besides logic.
    pub(super) fn mind_nature(&mut self, goal: &Goal, nature: Nature, around: &mut Surroundings) {
        if nature == Nature::Inspection {
            self.mind_order_of_test(goal, around);
        }
        if nature >= Nature::Output {
            self.effects += 1;
            self.trials.keep_below(0);
            self.mind_order_of(goal, around);
        }
        if nature == Nature::Change && self.is_replaying() {
            self.note_once(REPEAT_NOTE, around);
        }
    }

    fn call_test(&mut self, goal: &Goal, test: Test, nature: Nature, around: &mut Surroundings) -> Progress {
        let observed = around.observer.is_some() && !goal.in_library;
        let before = observed.then(|| self.push_choice(Alternative::Nothing, goal, around.world));
        let store = &self.machine.store;
        let arguments: Goals = store.arguments(goal.term).iter().map(|&argument| store.deref(argument)).collect();
        let mut console = Muffled { console: around.console, is_silent: self.is_replaying() };
        let woken = match test(&mut self.machine.context(around.world, &mut console), &arguments) {
            Ok(true) => self.settle(goal)?,
            Ok(false) => None,
            Err(Fault::Instantiation) if self.came_too_early(goal, nature) => {
                before.into_iter().for_each(|choice| self.keep_choices(choice));
                return Ok(self.wait(goal, goal.term, around));
            }
            Err(fault) => {
                if nature == Nature::Arithmetic {
                    // It may have overtaken the test that guards it.
                    self.mind_order_of(goal, around);
                }
                let culprit = self.machine.store.functor(goal.term).unwrap_or((Atom::CALL, 1));
                return Err(self.raise(fault, culprit.into()));
            }
        };
        match (woken, before) {
            (Some(woken), before) => {
                before.into_iter().for_each(|choice| self.keep_choices(choice));
                Ok(self.succeed(goal, &woken, around))
            }
            (None, Some(before)) => {
                self.abandon(before);
                self.tell(Event::Failed { goal: goal.id }, around);
                Ok(Next::Backward)
            }
            (None, None) => Ok(Next::Backward),
        }
    }

    /// Whether a goal that lacks an argument may yet get it from a goal that it has overtaken.
    fn came_too_early(&self, goal: &Goal, nature: Nature) -> bool {
        self.state.order.is_disturbed
            && !goal.in_library
            && nature < Nature::Output
            && self.machine.store.first_variable(goal.term).is_some()
    }

    fn succeed(&mut self, goal: &Goal, woken: &[Word], around: &mut Surroundings) -> Next {
        self.count_step(goal);
        self.replace(goal, woken, Cause::Step, around);
        self.tell_about(goal, Event::Succeeded { goal: goal.id }, around);
        Next::Forward
    }

    fn call_compiled(
        &mut self,
        goal: &Goal,
        predicate: PredicateId,
        nature: Nature,
        around: &mut Surroundings,
    ) -> Progress {
        let choice = self.push_choice(Alternative::Solutions(0), goal, around.world);
        self.choices[choice].revocable_at = None;
        let mut console = Muffled { console: around.console, is_silent: self.is_replaying() };
        let outcome = self.machine.solve_call(predicate, goal.term, around.world, &mut console);
        if matches!(&outcome, Err(Abort::Uncaught(ball)) if is_instantiation_error(ball)) {
            let goal = self.abandon(choice);
            if self.came_too_early(&goal, nature) {
                return Ok(self.wait(&goal, goal.term, around));
            }
            return outcome.map(|_| Next::Backward);
        }
        self.take_solution(outcome, 0, around)
    }

    pub(super) fn next_solution(&mut self, given: u64, around: &mut Surroundings) -> Progress {
        let goal = self.recall_choice();
        if !self.reaches_solution(given) {
            self.drop_choice();
            return Ok(Next::Backward);
        }
        if around.observer.is_some() && !goal.in_library {
            self.machine.undo_to_newest();
            self.tell(Event::Backtracked { goal: goal.id }, around);
        }
        let mut console = Muffled { console: around.console, is_silent: self.is_replaying() };
        let outcome = self.machine.backtrack(around.world, &mut console);
        self.take_solution(outcome, given, around)
    }

    /// Goes on from where the machine stopped. It may have collected, so all terms come from the choice.
    fn take_solution(&mut self, outcome: Result<Outcome, Abort>, given: u64, around: &mut Surroundings) -> Progress {
        if matches!(outcome, Err(Abort::Interrupted)) {
            return Err(Abort::Interrupted);
        }
        let goal = self.recall_choice();
        if matches!(outcome?, Outcome::Barrier) {
            self.drop_choice();
            self.tell_about(&goal, Event::Failed { goal: goal.id }, around);
            return Ok(Next::Backward);
        }
        let has_more = self.machine_has_choices();
        match self.choices.last_mut() {
            Some(choice) if has_more => choice.alternative = Alternative::Solutions(given + 1),
            _ => self.drop_choice(),
        }
        self.reaches_solution(given);
        Ok(self.succeed(&goal, &[], around))
    }
}

fn is_instantiation_error(ball: &Stored) -> bool {
    let error = ball.cells()[HEAD];
    ball.functor(error) == Some((Atom::ERROR, 2)) && ball.arguments(error)[0] == Atom::new("instantiation_error").into()
}
