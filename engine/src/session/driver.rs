//! The two drivers of a query behind one face.

use std::rc::Rc;

use crate::derivation::{self, Derivation, Surroundings};
use crate::machine::{Abort, Console, Machine, Outcome, World};
use crate::program::{BODY, Clause};
use crate::store::Store;
use crate::term::Word;

pub(super) enum Driver {
    /// The machine, with the query until it starts.
    Compiled(Box<Machine>, Option<Rc<Clause>>),
    Explicit(Box<Derivation>),
}

impl Driver {
    /// Finds the next answer, and gives the values of the query's named variables.
    pub fn next(&mut self, world: &mut World, console: &mut dyn Console) -> Result<Option<Vec<Word>>, Abort> {
        match self {
            Self::Compiled(machine, goal) => {
                let outcome = match goal.take() {
                    Some(goal) => start(machine, &goal, world, console)?,
                    None => machine.backtrack(world, console)?,
                };
                let Outcome::Solved(variables) = outcome else { return Ok(None) };
                Ok(Some(machine.store.arguments(variables).to_vec()))
            }
            Self::Explicit(derivation) => {
                match derivation.run(u64::MAX, &mut Surroundings { world, console, observer: None }) {
                    derivation::Outcome::Answer => Ok(Some(derivation.variables().to_vec())),
                    derivation::Outcome::Exhausted | derivation::Outcome::BudgetSpent => Ok(None),
                    derivation::Outcome::Aborted(abort) => Err(abort),
                }
            }
        }
    }

    pub fn store(&mut self) -> &mut Store {
        match self {
            Self::Compiled(machine, _) => &mut machine.store,
            Self::Explicit(derivation) => derivation.store(),
        }
    }

    pub fn may_have_more(&self) -> bool {
        match self {
            Self::Compiled(machine, _) => machine.level() > 1,
            Self::Explicit(derivation) => derivation.may_have_more(),
        }
    }

    /// The goals that an answer still depends on, besides those that the store holds.
    pub fn held_goals(&self) -> Vec<Word> {
        match self {
            Self::Compiled(..) => Vec::new(),
            Self::Explicit(derivation) => derivation.held_goals(),
        }
    }

    /// The machine does not count its steps.
    pub fn steps(&self) -> Option<u64> {
        match self {
            Self::Compiled(..) => None,
            Self::Explicit(derivation) => Some(derivation.steps()),
        }
    }
}

fn start(machine: &mut Machine, goal: &Clause, world: &mut World, console: &mut dyn Console) -> Result<Outcome, Abort> {
    let store = &mut machine.store;
    let base = store.load_unconstrained(&goal.stored)?;
    if !store.post_all_loaded(&goal.stored, base)? {
        return Ok(Outcome::Barrier);
    }
    let variables = goal.gather_variables(store, base);
    machine.solve(machine.store.cell(base + BODY), variables, world, console)
}
