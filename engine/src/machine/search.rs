//! Choice points whose alternatives are found at run time: clauses that a search yields, and solutions of a built-in.

use super::builtins::{Found, Solutions};
use super::driver::{Next, Raised, Step};
use super::{Console, Machine, SystemTable, World};
use crate::program::{BODY, BuiltinId, Candidates, Clause, HEAD, PredicateId};
use crate::term::Word;

pub(super) enum Search {
    Clauses(PredicateId, Candidates),
    Builtin(BuiltinId, Box<dyn Solutions>),
}

impl Machine {
    pub(super) fn search_clauses(&mut self, predicate: PredicateId, world: &mut World) -> Step {
        let arity = world.program.predicate(predicate).indicator.arity;
        world.program.note_search(predicate);
        let mut candidates = world.program.candidates(predicate, &self.store, &self.registers[..arity]);
        let Some(clause) = candidates.next() else { return Ok(Next::Fail) };
        if !candidates.is_exhausted() {
            self.push_search(Search::Clauses(predicate, candidates), arity, world);
        }
        self.run_clause(&clause, predicate, world)
    }

    pub(super) fn search_solutions(
        &mut self,
        builtin: BuiltinId,
        found: Found,
        world: &mut World,
        console: &mut dyn Console,
    ) -> Step {
        match found {
            Found::Once(succeeded) => Ok(Next::Return.unless_failed(succeeded)),
            Found::Several(solutions) if solutions.is_exhausted() => Ok(Next::Fail),
            Found::Several(solutions) => {
                self.push_search(Search::Builtin(builtin, solutions), SystemTable::builtin(builtin).arity, world);
                self.resume_search(world, console)
            }
        }
    }

    fn push_search(&mut self, search: Search, arity: usize, world: &World) {
        self.searches.push((self.level(), search));
        self.push_choice(world.routines.resume, arity);
    }

    /// A search loses its choice point as soon as it has given its last alternative.
    pub(super) fn resume_search(&mut self, world: &mut World, console: &mut dyn Console) -> Step {
        let arity = self.newest_choice().arity as usize;
        let arguments = self.arguments(0..arity);
        let level = self.level() - 1;
        match self.searches.last_mut().map(|(_, search)| search) {
            Some(Search::Clauses(predicate, candidates)) => {
                let (predicate, clause) = (*predicate, candidates.next());
                if candidates.is_exhausted() {
                    self.cut(level);
                }
                clause.map_or(Ok(Next::Fail), |clause| self.run_clause(&clause, predicate, world))
            }
            Some(Search::Builtin(builtin, solutions)) => {
                let mut context = super::Context { store: &mut self.store, world, console, bags: &mut self.bags };
                let blame = |fault| Raised::by(fault, SystemTable::builtin(*builtin).indicator());
                let succeeded = solutions.attempt(&mut context, &arguments[..arity]).map_err(blame)?;
                if solutions.is_exhausted() {
                    self.cut(level);
                }
                Ok(Next::Return.unless_failed(succeeded))
            }
            None => unreachable!("a choice point that resumes has a search"),
        }
    }

    fn run_clause(&mut self, clause: &Clause, predicate: PredicateId, world: &mut World) -> Step {
        if let Some(entry) = world.program.code_to_run(clause, predicate) {
            return Ok(Next::Run(entry));
        }
        let base = self.store.load_unconstrained(&clause.stored)?;
        let cells = self.store.argument_cells(self.store.cell(base + HEAD));
        let matches =
            cells.zip(&self.registers).all(|(cell, &argument)| self.store.unify(self.store.cell(cell), argument));
        if !matches || !self.store.post_all_loaded(&clause.stored, base)? {
            return Ok(Next::Fail);
        }
        if clause.is_fact() {
            return Ok(Next::Return);
        }
        self.registers[..2].copy_from_slice(&[self.store.cell(base + BODY), Word::count(self.entry_level)]);
        Ok(Next::Enter(world.routines.body))
    }
}
