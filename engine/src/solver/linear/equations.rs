//! Gaussian substitution: definitions, equations, and the values that they force.

use std::cmp::Reverse;

use super::form::{Form, Var};
use super::inequalities::Restriction;
use super::table::{Kind, Role};
use super::value::Side;
use super::{Halt, Solver};
use crate::number::Number;

/// A longer row that comes from a short form is taken for a link in a running sum.
const LONG_ROW: usize = 12;

impl Solver {
    /// Gives a new variable its row, which is the expansion of `source`.
    pub(super) fn add_definition(&mut self, var: Var, row: Form, source: &Form) {
        if row.terms.is_empty() {
            self.fixed.push_back((var, row.constant.clone()));
        }
        // Should it become fixed, a long number will cost a gcd, which is quadratic.
        let numbers = row.terms.iter().map(|term| &term.1).chain([&row.constant]);
        self.table.pressure += numbers.map(|number| number.heap_bytes().pow(2) / 2048).sum::<usize>();
        self.table.set_row(var, row);
        self.shorten(var, source);
    }

    /// Adds `row = 0`, where `row` is the expansion of `source` and is not constant.
    pub(super) fn add_equation(&mut self, row: &Form, source: &Form) -> Result<(), Halt> {
        let excludes_zero = |side| self.extreme(row, side).is_some_and(|limit| limit.excludes(side, &Number::ZERO));
        if Side::BOTH.into_iter().any(excludes_zero) {
            return Err(Halt::Unsolvable);
        }
        let var = self.substitute(row)?;
        self.repair()?;
        self.shorten(var, source);
        Ok(())
    }

    /// Solves `row = 0` for the parameter that fewest rows mention, and returns that parameter.
    fn substitute(&mut self, row: &Form) -> Result<Var, Halt> {
        let cost = |&var: &Var| (self.table.popularity(var), self.table[var].is_bounded(), Reverse(var));
        let var = row.vars().min_by_key(cost).expect("the equation is not constant");
        self.rewrite(var, row.solved_for(var))?;
        self.propagate(&[var])?;
        Ok(var)
    }

    /// Adds `var = value`, which must not contradict the equations. The solution point may need repair afterwards.
    pub(super) fn fix(&mut self, var: Var, value: &Number) -> Result<(), Halt> {
        let row = self.expanded(&Form { constant: -value, ..var.into() });
        if !row.terms.is_empty() {
            self.substitute(&row)?;
        }
        Ok(())
    }

    /// Keeps a chain of sums from filling in: a long partial sum becomes a parameter, in place of its last summand.
    fn shorten(&mut self, var: Var, source: &Form) {
        let is_long = |row: &&Form| row.terms.len() > LONG_ROW.max(2 * source.terms.len());
        let Some(row) = self.table[var].form().filter(is_long) else { return };
        if row.vars().any(|var| self.table[var].row.is_some()) {
            return;
        }
        let summands = source.vars().filter(|&summand| row.coefficient(summand).is_some());
        let Some(summand) = summands.min_by_key(|&summand| self.table.popularity(summand)) else { return };
        self.table.edit(var).value = self.table.evaluate(row);
        self.pivot(var, summand);
    }

    /// Gives `var` a row over parameters, and acts on what follows for `var` itself.
    pub(super) fn rewrite(&mut self, var: Var, row: Form) -> Result<(), Halt> {
        let state = &self.table[var];
        if row.terms.is_empty() {
            let excludes = |side| state.limit(side).is_some_and(|limit| limit.excludes(side, &row.constant));
            if Side::BOTH.into_iter().any(excludes) {
                return Err(Halt::Unsolvable);
            }
            if state.role == Role::Visible {
                self.fixed.push_back((var, row.constant.clone()));
            }
            self.table.edit(var).limits = [None, None];
        } else if let [term] = row.terms.as_slice()
            && state.is_bounded()
        {
            // The parameter can bear the limits itself, which takes the row out of the tableau.
            for (side, limit) in Side::BOTH.into_iter().zip(std::mem::take(&mut self.table.edit(var).limits)) {
                self.restrictions.extend(limit.map(|limit| Restriction::through(term, &row.constant, side, limit)));
            }
            self.table.clear_row(var);
        } else if state.is_bounded() {
            self.set_value(var, self.table.evaluate(&row));
        }
        self.table.set_row(var, row);
        Ok(())
    }

    /// Rewrites every row that depends on the parameters that have just been defined. Only these can become constant.
    pub(super) fn propagate(&mut self, defined: &[Var]) -> Result<(), Halt> {
        let mut dependants = std::mem::take(&mut self.dependants);
        dependants.clear();
        self.seen.clear();
        for &var in defined {
            self.take_users(var, Kind::Tableau, &mut dependants);
            self.take_users(var, Kind::Lazy, &mut dependants);
        }
        let mut next = 0;
        while let Some(&(_, var)) = dependants.get(next) {
            self.take_users(var, Kind::Lazy, &mut dependants);
            next += 1;
        }
        // Youngest first, so that the rows which a row mentions are fresh by its turn.
        dependants.sort_unstable();
        for &(_, var) in dependants.iter().rev() {
            let fresh = self.expander.refresh(&self.table, self.table[var].form().expect("a user has a row"));
            self.rewrite(var, fresh)?;
            self.poll()?;
        }
        let outcome = self.check_disequations(defined.iter().copied().chain(dependants.iter().map(|entry| entry.1)));
        self.dependants = dependants;
        outcome
    }

    fn take_users(&mut self, var: Var, kind: Kind, dependants: &mut Vec<(u64, Var)>) {
        for &user in self.table.users(var, kind) {
            if let Some(row) = &self.table[user].row
                && row.form.coefficient(var).is_some()
                && self.seen.insert(user)
            {
                dependants.push((row.written, user));
            }
        }
        self.table.clear_users(var, kind);
    }
}
