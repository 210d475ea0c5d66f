//! Rewrites any form over the current parameters.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::form::{Form, Var};
use super::table::Table;
use crate::number::Number;

/// Scratch space, empty between uses.
#[derive(Debug, Default)]
pub struct Expander {
    coefficients: Vec<Number>,
    parameters: Vec<Var>,
    /// A row mentions only variables whose rows are younger, so taking the oldest first opens each row once.
    defined: BinaryHeap<Reverse<(u64, Var)>>,
}

impl Expander {
    /// The tidy form over parameters that equals `form`.
    pub fn expand(&mut self, table: &Table, form: &Form) -> Form {
        if self.coefficients.len() < table.states.len() {
            self.coefficients.resize(table.states.len(), Number::ZERO);
        }
        let mut result = Form::default();
        self.add(table, &Number::ONE, form, &mut result.constant);
        while let Some(Reverse((_, var))) = self.defined.pop() {
            let factor = std::mem::take(&mut self.coefficients[var.index()]);
            if let Some(row) = table[var].form().filter(|_| !factor.is_zero()) {
                self.add(table, &factor, row, &mut result.constant);
            }
        }
        self.parameters.sort_unstable();
        result.terms.reserve_exact(self.parameters.len());
        for var in self.parameters.drain(..) {
            let coefficient = std::mem::take(&mut self.coefficients[var.index()]);
            if !coefficient.is_zero() {
                result.terms.push((var, coefficient));
            }
        }
        result
    }

    /// Like [`Self::expand`] for a tidy form, which most often has a single variable to replace.
    pub fn refresh(&mut self, table: &Table, form: &Form) -> Form {
        let mut defined = form.vars().filter_map(|var| Some((var, table[var].form()?)));
        if let (Some((var, row)), None) = (defined.next(), defined.next())
            && row.vars().all(|var| table[var].row.is_none())
            && let Some(fresh) = form.substituted(var, row)
        {
            return fresh;
        }
        self.expand(table, form)
    }

    fn add(&mut self, table: &Table, factor: &Number, form: &Form, constant: &mut Number) {
        *constant = constant.add_product(factor, &form.constant);
        for (var, coefficient) in &form.terms {
            let sum = &mut self.coefficients[var.index()];
            if sum.is_zero() {
                match &table[*var].row {
                    Some(row) => self.defined.push(Reverse((row.written, *var))),
                    None => self.parameters.push(*var),
                }
            }
            *sum = sum.add_product(factor, coefficient);
        }
    }
}
