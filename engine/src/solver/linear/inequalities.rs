//! Turns an inequality into a limit on one variable, adding a row only where it must.

use super::form::{Form, Var};
use super::table::{Kind, Role};
use super::value::{Limit, Side};
use super::{Halt, Solver};
use crate::number::Number;

/// How many rows are compared with a new one in the hope that it is a multiple.
const PARALLEL_CANDIDATES: usize = 24;

impl Solver {
    /// Adds `row >= 0` or `row > 0`, where `row` is the expansion of `source` and is not constant.
    pub(super) fn add_inequality(&mut self, row: Form, strict: bool, source: &Form) -> Result<(), Halt> {
        if let [(var, coefficient)] = row.terms.as_slice() {
            return self.restrict(*var, coefficient, &row.constant, strict);
        }
        let zero = Limit { at: Number::ZERO, strict };
        if self.extreme(&row, Side::Lower).is_some_and(|least| least.implies(Side::Lower, &zero)) {
            return Ok(());
        }
        if self.extreme(&row, Side::Upper).is_some_and(|most| zero.excludes(Side::Lower, &most.at)) {
            return Err(Halt::Unsolvable);
        }
        if let Some((var, ratio, offset)) = self.parallel_row(&row) {
            return self.restrict(var, &ratio, &offset, strict);
        }
        if let [(var, coefficient)] = source.terms.as_slice() {
            return self.restrict(*var, coefficient, &source.constant, strict);
        }
        let slack = self.table.create(Role::Hidden);
        self.table.edit(slack).limits[Side::Lower as usize] = Some(zero);
        self.rewrite(slack, row)?;
        self.repair()
    }

    /// How far the limits of its parameters let `row` go to one side.
    fn extreme(&self, row: &Form, side: Side) -> Option<Limit> {
        let mut extreme = Limit { at: row.constant.clone(), strict: false };
        for (var, coefficient) in &row.terms {
            let limit = self.table[*var].limit(side.through(coefficient))?;
            extreme.at = extreme.at.add_product(coefficient, &limit.at);
            extreme.strict |= limit.strict;
        }
        Some(extreme)
    }

    /// A bounded variable, a ratio and an offset such that `row = ratio * variable + offset`.
    fn parallel_row(&self, row: &Form) -> Option<(Var, Number, Number)> {
        let users = row.vars().map(|var| self.table.users(var, Kind::Tableau)).min_by_key(|users| users.len())?;
        users.iter().rev().take(PARALLEL_CANDIDATES).find_map(|&user| {
            let other = self.table[user].form().filter(|_| self.table[user].is_bounded())?;
            let ratio = row.ratio_to(other)?;
            let offset = &row.constant - &(&ratio * &other.constant);
            Some((user, ratio, offset))
        })
    }

    /// Adds `coefficient * var + offset >= 0`, or `> 0`.
    fn restrict(&mut self, var: Var, coefficient: &Number, offset: &Number, strict: bool) -> Result<(), Halt> {
        let side = Side::Lower.through(coefficient);
        let limit = Limit { at: -&(offset / coefficient), strict };
        let state = &self.table[var];
        if state.limit(side).is_some_and(|old| old.implies(side, &limit)) {
            return Ok(());
        }
        if let Some(opposite) = state.limit(!side) {
            if limit.excludes(side, &opposite.at) {
                return Err(Halt::Unsolvable);
            }
            if limit.at == opposite.at {
                let source = Form { constant: -&limit.at, ..var.into() };
                let row = self.expanded(&source);
                return self.add_equation(&row, &source);
            }
        }
        let (old_row, was_bounded) = (state.row.clone(), state.is_bounded());
        let target = limit.repels(side, &state.value).then(|| limit.margin(side));
        self.table.edit(var).limits[side as usize] = Some(limit);
        match (old_row, target) {
            (Some(lazy), _) if !was_bounded => {
                let row = self.expanded(&lazy.form);
                self.table.clear_row(var);
                self.rewrite(var, row)?;
            }
            (_, None) => {}
            (Some(_), Some(_)) => self.suspect(var),
            (None, Some(target)) => self.shift(var, &self.table[var].value.step_to(&target, &Number::ONE)),
        }
        self.repair()
    }
}
