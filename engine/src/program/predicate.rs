//! A predicate: its clauses and declarations.

use std::rc::Rc;

use super::chain::ClauseList;
use super::code::Block;
use super::{Clause, Scope};
use crate::term::Atom;

const FIRST_PATIENCE: u64 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Indicator {
    pub name: Atom,
    pub arity: usize,
}

impl From<(Atom, usize)> for Indicator {
    fn from((name, arity): (Atom, usize)) -> Self {
        Self { name, arity }
    }
}

pub struct Predicate {
    pub indicator: Indicator,
    pub scope: Scope,
    pub dynamic: bool,
    /// Declared `discontiguous` or `multifile`: cells add to it and do not replace it.
    pub accumulates: bool,
    /// The generation in which it came to exist.
    pub(super) defined_in: Option<u64>,
    pub(super) clauses: ClauseList,
    /// The code that picks among the clauses.
    pub(super) switches: Vec<Block>,
    /// Whether that code has the clauses built into it, and is not a search.
    pub(super) is_switched: bool,
    /// The searches since the last change, and how many make a dynamic predicate count as stable.
    pub(super) quiet_searches: u64,
    pub(super) patience: u64,
}

impl Predicate {
    pub(super) fn new(scope: Scope, indicator: Indicator) -> Self {
        let (clauses, switches) = (ClauseList::default(), Vec::new());
        Self {
            indicator,
            scope,
            dynamic: false,
            accumulates: false,
            defined_in: None,
            clauses,
            switches,
            is_switched: false,
            quiet_searches: 0,
            patience: FIRST_PATIENCE,
        }
    }

    pub fn is_defined(&self) -> bool {
        self.defined_in.is_some()
    }

    pub(super) fn is_stable(&self) -> bool {
        !self.dynamic || self.quiet_searches >= self.patience
    }

    pub fn clause_count(&self) -> usize {
        self.clauses.len()
    }

    /// The clauses of the present generation, in order.
    pub fn clauses(&self) -> Vec<Rc<Clause>> {
        self.clauses.to_vec()
    }
}
