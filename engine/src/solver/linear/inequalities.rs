//! Turns an inequality into a limit on one variable, adding a row only where it must.

use super::form::{Form, Var};
use super::table::{Kind, Role};
use super::value::{Limit, Side};
use super::{Halt, Solver};
use crate::number::Number;

/// How many rows are compared with a new one in the hope that it is a multiple.
const PARALLEL_CANDIDATES: usize = 24;

/// A limit that waits to be given to a variable.
#[derive(Debug)]
pub struct Restriction {
    var: Var,
    side: Side,
    limit: Limit,
}

impl Restriction {
    /// What a limit on `coefficient * var + offset` means for `var`.
    pub fn through((var, coefficient): &(Var, Number), offset: &Number, side: Side, limit: Limit) -> Self {
        let at = &(&limit.at - offset) / coefficient;
        Self { var: *var, side: side.through(coefficient), limit: Limit { at, ..limit } }
    }
}

impl Solver {
    /// Adds `row >= 0` or `row > 0`, where `row` is the expansion of `source` and is not constant.
    pub(super) fn add_inequality(&mut self, row: Form, strict: bool, source: &Form) -> Result<(), Halt> {
        let zero = Limit { at: Number::ZERO, strict };
        if self.extreme(&row, Side::Lower).is_some_and(|least| least.implies(Side::Lower, &zero)) {
            return Ok(());
        }
        if self
            .extreme(&row, Side::Upper)
            .is_some_and(|most| zero.excludes(Side::Lower, &most.at) || most.excludes(Side::Upper, &zero.at))
        {
            return Err(Halt::Unsolvable);
        }
        if let Some((term, offset)) =
            single_term(&row).or_else(|| self.parallel_row(&row)).or_else(|| single_term(source))
        {
            self.restrict(Restriction::through(&term, &offset, Side::Lower, zero))?;
        } else {
            let slack = self.table.create(Role::Hidden);
            self.table.edit(slack).limits[Side::Lower as usize] = Some(zero);
            self.rewrite(slack, row)?;
        }
        self.repair()
    }

    /// How far the limits of its parameters let `row` go to one side.
    pub(super) fn extreme(&self, row: &Form, side: Side) -> Option<Limit> {
        let mut extreme = Limit { at: row.constant.clone(), strict: false };
        for (var, coefficient) in &row.terms {
            let limit = self.table[*var].limit(side.through(coefficient))?;
            extreme.at = extreme.at.add_product(coefficient, &limit.at);
            extreme.strict |= limit.strict;
        }
        Some(extreme)
    }

    /// Discards a slack that nothing mentions, if the limits of the parameters in its new `row` imply its own.
    #[inline]
    pub(super) fn retire(&mut self, var: Var, row: &Form) -> bool {
        let state = &self.table[var];
        let is_implied = |side| {
            state
                .limit(side)
                .is_none_or(|limit| self.extreme(row, side).is_some_and(|extreme| extreme.implies(side, limit)))
        };
        let idle = state.role == Role::Hidden
            && Side::BOTH.into_iter().all(is_implied)
            && Kind::ALL.iter().all(|&kind| self.table.users(var, kind).is_empty());
        if idle {
            self.table.clear_row(var);
            self.table.edit(var).limits = [None, None];
        }
        idle
    }

    /// `row` as a term on a bounded variable, and an offset.
    fn parallel_row(&self, row: &Form) -> Option<((Var, Number), Number)> {
        let users = row.vars().map(|var| self.table.users(var, Kind::Tableau)).min_by_key(|users| users.len())?;
        users.iter().rev().take(PARALLEL_CANDIDATES).find_map(|&user| {
            let other = self.table[user].form().filter(|_| self.table[user].is_bounded())?;
            let ratio = row.ratio_to(other)?;
            let offset = &row.constant - &(&ratio * &other.constant);
            Some(((user, ratio), offset))
        })
    }

    /// Gives a variable a limit. The solution point may need repair afterwards.
    pub(super) fn restrict(&mut self, Restriction { var, side, limit }: Restriction) -> Result<(), Halt> {
        self.table.row_bytes += limit.heap_bytes();
        let state = &self.table[var];
        if let Some(row) = state.form().filter(|row| row.terms.is_empty()) {
            return if limit.excludes(side, &row.constant) { Err(Halt::Unsolvable) } else { Ok(()) };
        }
        if state.form().is_some() && !state.is_bounded() {
            self.table.edit(var).limits[side as usize] = Some(limit);
            let row = self.expanded(&var.into());
            self.table.clear_row(var);
            return self.rewrite(var, row);
        }
        if state.limit(side).is_some_and(|old| old.implies(side, &limit)) {
            return Ok(());
        }
        if let Some(opposite) = state.limit(!side) {
            if limit.excludes(side, &opposite.at) {
                return Err(Halt::Unsolvable);
            }
            if limit.at == opposite.at {
                return self.fix(var, &limit.at);
            }
        }
        if limit.repels(side, &state.value) {
            match state.form() {
                Some(_) => self.suspect(var),
                None => self.shift(var, &state.value.step_to(&limit.margin(side), &Number::ONE)),
            }
        }
        self.table.edit(var).limits[side as usize] = Some(limit);
        Ok(())
    }
}

fn single_term(form: &Form) -> Option<((Var, Number), Number)> {
    let [term] = form.terms.as_slice() else { return None };
    Some((term.clone(), form.constant.clone()))
}
