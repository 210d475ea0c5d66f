//! Applying the clauses of a predicate to a goal.

use std::rc::Rc;

use super::body::Cause;
use super::choice::Alternative;
use super::goal::{Goal, NONE};
use super::meaning::Nature;
use super::observer::{Event, Refusal};
use super::rules::Search;
use super::seal::{Purpose, Seal};
use super::{Derivation, Next, Progress, Surroundings};
use crate::limits::Stop;
use crate::machine::World;
use crate::program::body::{Cuts, Goals, has_cut};
use crate::program::{BODY, Candidates, Clause, HEAD, PredicateId};
use crate::store::Stored;
use crate::term::Word;

enum Untried {
    Indexed(Candidates),
    /// For an observer that wants to see every refusal.
    All(std::vec::IntoIter<Rc<Clause>>),
}

/// A call's way through the clauses.
pub(super) struct Attempt {
    untried: Untried,
    /// The rank of the clause being tried.
    pub rank: i64,
}

impl Attempt {
    pub fn is_last(&self) -> bool {
        match &self.untried {
            Untried::Indexed(candidates) => candidates.is_exhausted(),
            Untried::All(clauses) => clauses.len() == 0,
        }
    }

    fn next(&mut self) -> Option<Rc<Clause>> {
        let least = self.rank;
        let is_untried = |clause: &Rc<Clause>| clause.rank() >= least;
        let clause = match &mut self.untried {
            Untried::Indexed(candidates) => candidates.find(is_untried),
            Untried::All(clauses) => clauses.find(is_untried),
        }?;
        self.rank = clause.rank();
        Some(clause)
    }
}

impl Derivation {
    pub(super) fn call_clauses(&mut self, goal: Goal, predicate: PredicateId, around: &mut Surroundings) -> Progress {
        if self.rules.search != Search::Depth && self.has_clause_with_cut(predicate, around.world) {
            self.take_as_one_step(&goal);
        }
        let (store, program) = (&self.machine.store, &mut around.world.program);
        let untried = if !goal.in_library && around.observer.as_ref().is_some_and(|it| it.wants_every_clause()) {
            Untried::All(program.predicate(predicate).clauses().into_iter())
        } else {
            Untried::Indexed(program.candidates(predicate, store, store.arguments(goal.term)))
        };
        let rank = goal.memo.to_integer().unwrap_or(i64::MIN);
        self.try_next_clause(&goal, Attempt { untried, rank }, false, around)
    }

    /// A library predicate that calls goals is one step, and those goals run inside it.
    pub(super) fn call_library(
        &mut self,
        goal: &Goal,
        predicate: PredicateId,
        nature: Nature,
        around: &mut Surroundings,
    ) -> Progress {
        self.mind_nature(goal, nature, around);
        self.count_step(goal);
        let choice = self.push_choice(Alternative::Nothing, goal, around.world);
        self.open_seal(Seal::new(Purpose::Library, goal, choice));
        let id = self.new_id(&Goal { in_library: true, ..*goal });
        let inner = Goal { in_library: true, ..Goal::new(goal.term, id) };
        self.tell(Event::Entered { goal: goal.id }, around);
        self.call_clauses(inner, predicate, around)
    }

    /// With `has_choice`, the newest choice is this call's, and the state is that choice's.
    pub(super) fn try_next_clause(
        &mut self,
        goal: &Goal,
        mut attempt: Attempt,
        has_choice: bool,
        around: &mut Surroundings,
    ) -> Progress {
        let Some(clause) = attempt.next() else {
            self.tell_about(goal, Event::Failed { goal: goal.id }, around);
            return Ok(Next::Backward);
        };
        let (cut, is_last) = (self.choices.len() - usize::from(has_choice), attempt.is_last());
        let observed = around.observer.is_some() && !goal.in_library;
        // A guard that gets stuck returns to the choice, and an observer looks at the store there after a refusal.
        let guarded = self.rules.strategy.is_fair() && !goal.in_library && clause_has_cut(&clause.stored);
        match (has_choice, !is_last || guarded || observed) {
            (false, true) => _ = self.push_choice(Alternative::Clauses(attempt), goal, around.world),
            (true, true) => self.choices[cut].alternative = Alternative::Clauses(attempt),
            (_, false) => self.keep_choices(cut),
        }
        if let Some(choice) = self.choices.get_mut(cut) {
            choice.revocable_at = guarded.then_some(self.effects);
        }
        let base = self.machine.store.load_unconstrained(&clause.stored)?;
        let body = if clause.is_fact() { Goals::new() } else { self.body_goals(self.machine.store.cell(base + BODY))? };
        self.tell_about(goal, Event::Trying { goal: goal.id, clause: &clause, base }, around);
        match self.unify_clause(goal, &clause, base)? {
            Ok(mut goals) => {
                if is_last && !guarded {
                    self.keep_choices(cut);
                }
                goals.extend(body);
                self.count_step(goal);
                self.replace(&Goal { cut, memo: NONE, ..*goal }, &goals, Cause::Step, around);
                self.tell_about(goal, Event::Applied { goal: goal.id, clause: &clause, base }, around);
                Ok(Next::Forward)
            }
            Err(refusal) => {
                if observed {
                    self.return_to(cut);
                    self.tell(Event::Refused { goal: goal.id, clause: &clause, refusal }, around);
                }
                if observed && is_last {
                    self.tell(Event::Failed { goal: goal.id }, around);
                }
                Ok(Next::Backward)
            }
        }
    }

    /// Adds the head equation and the constraints, and gives the goals that they wake.
    fn unify_clause(
        &mut self,
        goal: &Goal,
        clause: &Rc<Clause>,
        base: usize,
    ) -> Result<Result<Vec<Word>, Refusal>, Stop> {
        let store = &mut self.machine.store;
        if !store.unify(store.cell(base + HEAD), goal.term) {
            return Ok(Err(Refusal::Head));
        }
        if store.needs_attention() && !store.settle()? {
            return Ok(Err(Refusal::Store));
        }
        self.post_constraints(goal, &clause.stored, base)
    }

    /// Adds the constraints of a clause or query, and gives the goals that are awake.
    pub(super) fn post_constraints(
        &mut self,
        goal: &Goal,
        stored: &Stored,
        base: usize,
    ) -> Result<Result<Vec<Word>, Refusal>, Stop> {
        for (position, constraint) in stored.constraints().iter().enumerate() {
            if !self.machine.store.post_loaded(constraint, base)? {
                return Ok(Err(Refusal::Constraint(position)));
            }
        }
        Ok(self.settle(goal)?.ok_or(Refusal::Store))
    }

    fn has_clause_with_cut(&mut self, id: PredicateId, world: &World) -> bool {
        let predicate = world.program.predicate(id);
        let find = || predicate.clauses().iter().any(|clause| clause_has_cut(&clause.stored));
        let (count, found) = self.cutting.entry(id).or_insert_with(|| (predicate.clause_count(), find()));
        if *count != predicate.clause_count() {
            (*count, *found) = (predicate.clause_count(), find());
        }
        *found
    }
}

/// Whether a clause holds a cut that removes the choice among the clauses.
fn clause_has_cut(stored: &Stored) -> bool {
    has_cut(stored, stored.cells()[BODY], Cuts::All)
}
