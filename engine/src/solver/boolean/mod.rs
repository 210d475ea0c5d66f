//! Boolean algebra on reduced ordered decision diagrams: complete, incremental and backtrackable.
//!
//! The system is kept in solved form. A variable is fixed, or follows an equal variable, or is open. Open variables
//! that were posted together form a group, and each group has one diagram, which forces no value and no equality.
//! `docs/boolean-solver.md` explains the choices.

mod assertion;
mod collect;
mod diagram;
mod formula;
mod placement;
mod projection;
mod query;
mod system;
#[cfg(test)]
mod tests;
mod upkeep;

use crate::limits::{Account, Limits};
use diagram::{Diagrams, Node};
use placement::Placement;
use system::System;
use upkeep::Thresholds;

/// A Boolean variable. Ids are dense, and are reused after a pop or a collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// One element of a formula, which is a slice of gates in postfix order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Gate<V = Var> {
    Constant(bool),
    Variable(V),
    Not,
    /// The conjunction of this many operands.
    And(u32),
    /// The disjunction of this many operands.
    Or(u32),
    Xor,
    Implies,
    Equivalent,
    /// Quantifies the operand. As in a term, variables known to be equal are one, and a fixed one is its value.
    Exists(V),
    /// The number of true operands lies in one of the inclusive ranges.
    Cardinality {
        operands: u32,
        allowed: Vec<(u32, u32)>,
    },
}

impl<V> Gate<V> {
    /// The same gate over another kind of variable.
    pub fn map<W>(self, rename: impl FnOnce(V) -> W) -> Gate<W> {
        match self {
            Self::Variable(variable) => Gate::Variable(rename(variable)),
            Self::Exists(variable) => Gate::Exists(rename(variable)),
            Self::Constant(value) => Gate::Constant(value),
            Self::Not => Gate::Not,
            Self::And(operands) => Gate::And(operands),
            Self::Or(operands) => Gate::Or(operands),
            Self::Xor => Gate::Xor,
            Self::Implies => Gate::Implies,
            Self::Equivalent => Gate::Equivalent,
            Self::Cardinality { operands, allowed } => Gate::Cardinality { operands, allowed },
        }
    }
}

/// Something that the system has come to force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Fixed(Var, bool),
    Equal(Var, Var),
}

/// A variable and a value for it.
pub type Literal = (Var, bool);

/// What the system says about some variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Projection {
    /// Each clause holds when one of its literals does.
    pub clauses: Vec<Vec<Literal>>,
    /// Existential variables of the clauses. Their ids name nothing in the solver.
    pub inner: Vec<Var>,
    /// Whether the clauses are prime and irredundant, with no inner variable.
    pub minimal: bool,
}

/// A system of Boolean constraints.
pub struct Solver {
    system: System,
    diagrams: Diagrams,
    placement: Placement,
    /// Diagrams under construction. Only these and the system's survive [`Solver::tidy`].
    operands: Vec<Node>,
    thresholds: Thresholds,
    account: Account,
}

impl Solver {
    pub fn new(limits: &Limits) -> Self {
        Self {
            system: System::default(),
            diagrams: Diagrams::new(limits),
            placement: Placement::default(),
            operands: Vec::new(),
            thresholds: Thresholds::default(),
            account: limits.account(),
        }
    }

    #[inline]
    pub fn push_level(&mut self) {
        self.system.push_level();
    }

    /// Undoes everything since the matching push, and forgets unread events.
    #[inline]
    pub fn pop_level(&mut self) {
        self.system.pop_level(|var| self.diagrams.unplace(var));
    }

    /// A new, unconstrained variable.
    pub fn variable(&mut self) -> Var {
        let var = self.system.variable();
        self.account.set(self.system.bytes());
        var
    }

    /// The oldest unread event. Every forced value is reported, and enough pairs to connect all equal variables.
    #[inline]
    pub fn next_event(&mut self) -> Option<Event> {
        self.system.events.pop_front()
    }
}
