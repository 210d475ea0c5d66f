//! Moves the solution point back inside all limits, and finds the hidden equations that leave it no room.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::form::Var;
use super::table::Kind;
use super::value::{Side, Value};
use super::{Halt, Solver};
use crate::number::Number;

/// Pivots chosen for speed before Bland's rule takes over, which is slow but cannot cycle.
pub const PATIENCE: usize = 200;

/// The tableau rows that mention a parameter, with its coefficient in each.
pub type Entries = SmallVec<[(Var, Number); 16]>;

impl Solver {
    /// Queues a defined variable that may be out of its range.
    pub(super) fn suspect(&mut self, var: Var) {
        self.suspects.push(Reverse(var));
    }

    pub(super) fn set_value(&mut self, var: Var, value: Value) {
        if self.table[var].repels(&value).is_some() {
            self.suspect(var);
        }
        self.table.edit(var).value = value;
    }

    /// Applies the waiting restrictions, and brings every suspect inside its margins.
    pub(super) fn repair(&mut self) -> Result<(), Halt> {
        self.shifted.clear();
        let mut steps = 0;
        loop {
            while let Some(restriction) = self.restrictions.pop() {
                self.restrict(restriction)?;
            }
            let Some(Reverse(var)) = self.suspects.pop() else { return Ok(()) };
            let Some((side, target)) = self.table[var].broken_margin() else { continue };
            self.poll()?;
            if steps < PATIENCE && self.move_link(var, &target) {
                continue;
            }
            if steps == 0 && self.repair_along_chain(var, side, &target.real)? {
                self.suspect(var);
            } else {
                self.repair_row(var, side, &target, steps >= PATIENCE)?;
            }
            steps += 1;
        }
    }

    /// One step of the simplex, for a variable that is past its margin on `side`.
    fn repair_row(&mut self, var: Var, side: Side, target: &Value, bland: bool) -> Result<(), Halt> {
        let state = &self.table[var];
        let row = state.form().expect("parameters stay in range");
        let mut helpers = row.terms.iter().filter(|(var, factor)| self.table[*var].can_move((!side).through(factor)));
        let cost = |var: Var| (self.table[var].is_bounded(), self.table.users(var, Kind::Tableau).len());
        let helper = if bland { helpers.next() } else { helpers.min_by_key(|term| cost(term.0)) };
        let Some((entering, coefficient)) = helper else {
            if state.value.real != target.real {
                return Err(Halt::Unsolvable);
            }
            return self.pin(row.vars().collect());
        };
        let (entering, step) = (*entering, state.value.step_to(target, coefficient));
        self.shift(entering, &step);
        self.pivot(var, entering);
        Ok(())
    }

    /// Fixes parameters at the limits that they rest against.
    fn pin(&mut self, parameters: Vec<Var>) -> Result<(), Halt> {
        for &var in &parameters {
            self.rewrite(var, self.table[var].value.real.clone().into())?;
        }
        self.propagate(&parameters)
    }

    /// Reads the column of a parameter, and sweeps it when it is mostly out of date.
    pub(super) fn entries(&mut self, var: Var) -> Entries {
        self.seen.clear();
        let mut entries = Entries::new();
        let users = self.table.users(var, Kind::Tableau);
        for &user in users {
            let state = &self.table[user];
            if let Some(coefficient) = state.form().and_then(|row| row.coefficient(var))
                && state.is_bounded()
                && self.seen.insert(user)
            {
                entries.push((user, coefficient.clone()));
            }
        }
        if users.len() > 2 * entries.len() + 8 {
            self.table.clear_users(var, Kind::Tableau);
            entries.iter().for_each(|entry| self.table.add_user(var, Kind::Tableau, entry.0));
        }
        entries
    }

    /// Adds `step` to the value of a parameter.
    pub(super) fn shift(&mut self, var: Var, step: &Value) {
        for (user, coefficient) in &self.entries(var) {
            self.set_value(*user, self.table[*user].value.add_product(coefficient, step));
        }
        self.set_value(var, self.table[var].value.add_product(&Number::ONE, step));
    }

    /// Exchanges a defined variable with a parameter in its row. The solution point stays where it is.
    pub(super) fn pivot(&mut self, leaving: Var, entering: Var) {
        let row = self.table[leaving].form().expect("the leaving variable is defined");
        let definition = row.plus(&Number::MINUS_ONE, &leaving.into()).solved_for(entering);
        self.table.clear_row(leaving);
        self.table.set_row(entering, definition);
        let definition = self.table.row(entering);
        for position in 0..self.table.users(entering, Kind::Tableau).len() {
            let user = self.table.users(entering, Kind::Tableau)[position];
            let state = &self.table[user];
            let row = state.form().filter(|_| state.is_bounded());
            if let Some(row) = row.and_then(|row| row.substituted(entering, &definition.form))
                && !self.retire(user, &row)
            {
                self.table.set_row(user, row);
            }
        }
        self.table.clear_users(entering, Kind::Tableau);
    }
}
