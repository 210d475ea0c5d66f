//! Linear arithmetic over the rationals: exact, incremental and backtrackable.
//!
//! **Rows.** A variable is a *parameter*, or is defined by a *row*. Parameters are independent: no equation holds
//! between them, not even a hidden one. So a form is forced exactly when its expansion over parameters is constant.
//! An inequality is a *limit* on a variable, a slack if need be. A disequation fails only if its form expands to 0,
//! since the solutions are convex and span all parameters.
//!
//! Rows of bounded variables are the simplex *tableau*, and mention only parameters. The other rows are *lazy*:
//! a pivot forces no value, so it leaves them alone, and they are rewritten when an equation reaches them.
//!
//! **The solution point** stays an infinitesimal δ inside every limit, strict or not, which proves that there is no
//! hidden equation. It is repaired as in Dutertre and de Moura's general simplex. A row that cannot be repaired misses
//! its margin either by a real amount, and the system is unsolvable, or only by δ, and then every limit in it is a
//! hidden equation. Parameters need not rest on a limit, so chains are repaired by moving them, with no fill-in.
//!
//! **Backtracking** restores rows, values and limits alike, from states saved once in each level. Rows are shared and
//! never changed in place, so saving copies none. Pivots are undone too: that is what makes it safe to abandon an
//! operation at any point.

mod chains;
mod collection;
mod disequations;
mod equations;
mod expansion;
mod form;
mod inequalities;
mod optimum;
mod projection;
mod simplex;
mod table;
#[cfg(test)]
mod tests;
mod value;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use expansion::Expander;
pub use form::{Constraint, Form, Relation, Var};
use inequalities::Restriction;
pub use optimum::{Bound, Direction};
use table::{Marks, Role, Table};

use crate::limits::{Account, Limits, Stop};
use crate::number::Number;

/// Why a constraint was not added.
enum Halt {
    Unsolvable,
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// A solvable system of linear constraints.
#[derive(Debug)]
pub struct Solver {
    table: Table,
    /// Forced values that the caller has not read.
    fixed: VecDeque<(Var, Number)>,
    account: Account,
    // The rest is scratch space, which means nothing between operations.
    expander: Expander,
    suspects: BinaryHeap<Reverse<Var>>,
    restrictions: Vec<Restriction>,
    dependants: Vec<(u64, Var)>,
    seen: Marks,
    shifted: Marks,
}

impl Solver {
    /// Allocates nothing.
    pub fn new(limits: &Limits) -> Self {
        Self {
            table: Table::default(),
            fixed: VecDeque::new(),
            account: limits.account(),
            expander: Expander::default(),
            suspects: BinaryHeap::new(),
            restrictions: Vec::new(),
            dependants: Vec::new(),
            seen: Marks::default(),
            shifted: Marks::default(),
        }
    }

    /// Opens a level, for [`Self::pop_level`] to return to.
    pub fn push_level(&mut self) {
        self.table.push_level();
    }

    /// Undoes everything since the matching push, and drops unread values. After an assertion has failed or has been
    /// stopped, this is the only operation allowed.
    pub fn pop_level(&mut self) {
        self.table.pop_level();
        self.fixed.clear();
        self.suspects.clear();
        self.restrictions.clear();
        self.account.set(self.table.bytes());
    }

    /// A new variable with no constraint.
    pub fn variable(&mut self) -> Var {
        self.table.create(Role::Visible)
    }

    /// A new variable that equals `form`.
    pub fn define(&mut self, form: &Form) -> Result<Var, Stop> {
        self.poll()?;
        let (row, var) = (self.expanded(form), self.variable());
        self.add_definition(var, row, form);
        self.check_size().map(|()| var)
    }

    /// Adds a constraint, and tells whether the system is still solvable.
    pub fn assert(&mut self, form: &Form, relation: Relation) -> Result<bool, Stop> {
        self.poll()?;
        let row = self.expanded(form);
        if row.terms.is_empty() {
            return Ok(relation.holds(&row.constant));
        }
        let outcome = match relation {
            Relation::Equal => self.add_equation(&row, form),
            Relation::AtLeast | Relation::Greater => self.add_inequality(row, relation == Relation::Greater, form),
            Relation::Differ => {
                self.add_disequation(row, form);
                Ok(())
            }
        };
        match outcome {
            Ok(()) => self.check_size().map(|()| true),
            Err(Halt::Unsolvable) => Ok(false),
            Err(Halt::Stopped(stop)) => Err(stop),
        }
    }

    /// The next variable whose value has become forced. Each is reported once.
    #[inline]
    pub fn next_fixed(&mut self) -> Option<(Var, Number)> {
        self.fixed.pop_front()
    }

    /// The value of `form`, if the system forces one.
    pub fn constant(&mut self, form: &Form) -> Result<Option<Number>, Stop> {
        self.poll()?;
        let row = self.expanded(form);
        Ok(row.terms.is_empty().then_some(row.constant))
    }

    /// Whether every solution satisfies the constraint.
    pub fn entails(&mut self, form: &Form, relation: Relation) -> Result<bool, Stop> {
        Ok(!self.admits(&form.negated(), relation.of_opposite())?)
    }

    /// Whether some solution satisfies the constraint.
    fn admits(&mut self, form: &Form, relation: Relation) -> Result<bool, Stop> {
        self.suppose(|solver| solver.assert(form, relation))
    }

    /// Runs `trial` and undoes what it did.
    fn suppose<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let unread = std::mem::take(&mut self.fixed);
        self.push_level();
        let outcome = trial(self);
        self.pop_level();
        self.fixed = unread;
        outcome
    }

    fn expanded(&mut self, form: &Form) -> Form {
        self.expander.expand(&self.table, form)
    }

    #[inline]
    fn poll(&self) -> Result<(), Stop> {
        self.check_size()?;
        self.account.report(self.table.bytes())
    }

    #[inline]
    fn check_size(&self) -> Result<(), Stop> {
        if self.table.overflowed { Err(Stop::NumberSize) } else { Ok(()) }
    }
}
