//! Disequations. Each keeps the form that it was posted with, and is tested when one of its variables changes.

use super::form::{Form, Var};
use super::table::{Kind, Role};
use super::value::Value;
use super::{Halt, Solver};
use crate::number::Number;

impl Solver {
    /// Adds `source != 0`, where `row` is the expansion of `source` and is not constant.
    pub(super) fn add_disequation(&mut self, row: Form, source: &Form) {
        let var = self.table.create(Role::Nonzero);
        if row.terms.len() < source.terms.len() {
            self.table.set_row(var, row);
        } else {
            self.table.set_row(var, source.clone().tidied());
        }
    }

    /// Fails if a disequation on one of the variables has become `0 != 0`.
    pub(super) fn check_disequations(&mut self, changed: impl Iterator<Item = Var>) -> Result<(), Halt> {
        self.seen.clear();
        for var in changed {
            for &user in self.table.users(var, Kind::Disequation) {
                let state = &self.table[user];
                if let Some(form) = state.form().filter(|_| state.role == Role::Nonzero)
                    && self.seen.insert(user)
                    && !self.is_nonzero_here(form)
                    && self.expander.expand(&self.table, form) == Form::default()
                {
                    return Err(Halt::Unsolvable);
                }
            }
        }
        Ok(())
    }

    /// Whether the solution point shows that `form` can be other than zero. This spares most expansions.
    #[inline]
    fn is_nonzero_here(&self, form: &Form) -> bool {
        let add = |sum: Value, (var, factor): &(Var, Number)| {
            let state = &self.table[*var];
            if state.has_value() {
                return Some(sum.add_product(factor, &state.value));
            }
            let row = state.form().filter(|row| row.vars().all(|var| self.table[var].has_value()))?;
            Some(sum.add_product(factor, &self.table.evaluate(row)))
        };
        let constant = Value { real: form.constant.clone(), tiny: Number::ZERO };
        form.terms.iter().try_fold(constant, add).is_some_and(|sum| sum != Value::default())
    }
}
