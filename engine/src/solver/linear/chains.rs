//! Chains of inequalities, such as `a < b < c`. Pivoting along one would fill the tableau in quadratically, so the
//! solver first tries to move the solution point along it with no pivot. If that fails, the simplex still decides.

use rustc_hash::{FxHashMap, FxHashSet};

use super::form::{Form, Var};
use super::table::Kind;
use super::value::{Side, Value};
use super::{Halt, Solver};
use crate::number::Number;

/// A parameter in at most so many tableau rows is a link.
const LINK_ROWS: usize = 2;

/// The ends of a chain are often in a few more.
const END_ROWS: usize = 4;

/// The room that a chain makes for itself when the whole of it has to move.
const HEADROOM: i64 = 1 << 20;

/// A proof that a form goes no further than `extreme`, which it reaches only with every brace at its limit.
struct Walk {
    extreme: Number,
    braces: Vec<Brace>,
}

/// Moving `parameter` takes `var` to its limit on `side`. No later brace depends on that parameter.
struct Brace {
    var: Var,
    side: Side,
    parameter: Var,
    coefficient: Number,
}

impl Solver {
    /// Brings `var` to `target` by moving one link, if one has room. A link moves once in a repair.
    pub(super) fn move_link(&mut self, var: Var, target: &Value) -> bool {
        let row = self.table[var].form().expect("the variable is defined");
        let found = (1..=LINK_ROWS).find_map(|rows| {
            let is_link = |link| self.table.users(link, Kind::Tableau).len() == rows && !self.shifted.contains(link);
            row.terms.iter().filter(|term| is_link(term.0)).find_map(|(link, coefficient)| {
                let (state, step) = (&self.table[*link], self.table[var].value.step_to(target, coefficient));
                state.repels(&state.value.add_product(&Number::ONE, &step)).is_none().then_some((*link, step, rows))
            })
        });
        let Some((link, mut step, rows)) = found else { return false };
        if rows > 1 && row.terms.len() <= 2 && self.shifted.is_empty() {
            step = self.generous(link, step, var);
        }
        self.shifted.insert(link);
        self.shift(link, &step);
        true
    }

    /// Lengthens the first step of a repair, so that the next constraint on this end need not move the chain again:
    /// the link closes up to its neighbour, or if it must push the neighbour anyway, it pushes far.
    fn generous(&mut self, link: Var, step: Value, mended: Var) -> Value {
        let heading = if step > Value::default() { Side::Upper } else { Side::Lower };
        let forwards = (!heading).inwards();
        let needed = step.times(&forwards);
        let distance = match self.first_blocker(link, heading) {
            Some((room, blocker)) if blocker != link && blocker != mended && room >= needed => room,
            Some((room, _)) if room < needed => {
                let state = &self.table[link];
                let spare = |limit: &Number| &(&(limit - &state.value.real).abs() - &needed.real) / &2.into();
                let extra = state.limit(heading).map_or(HEADROOM.into(), |limit| spare(&limit.at).floor());
                Value { real: &needed.real + &extra, ..needed }
            }
            _ => needed,
        };
        distance.times(&forwards)
    }

    /// Tries to take a form over parameters as far as it goes to `side`, and tells whether it has.
    pub(super) fn optimize_along_chain(&mut self, objective: &Form, side: Side) -> bool {
        self.walk(objective, side, None).is_some_and(|walk| self.tighten(&walk))
    }

    /// Tries to decide about a variable that is past its margin on `side`, and tells whether that changed anything.
    pub(super) fn repair_along_chain(&mut self, var: Var, side: Side, limit: &Number) -> Result<bool, Halt> {
        let Some(walk) = self.walk(&self.table.row(var).form, !side, Some(var)) else { return Ok(false) };
        if side.is_beyond(&walk.extreme, limit) {
            return Err(Halt::Unsolvable);
        }
        if walk.extreme != *limit {
            return Ok(self.tighten(&walk));
        }
        let equations: Vec<_> = walk.braces.iter().map(|brace| (brace.var, self.margin(brace).real)).collect();
        for (var, value) in equations {
            self.fix(var, &value)?;
        }
        Ok(true)
    }

    /// Replaces each parameter of `form` by the one row that stands in its way, until only limits are left.
    fn walk(&self, form: &Form, side: Side, excepted: Option<Var>) -> Option<Walk> {
        if form.vars().any(|var| self.table.users(var, Kind::Tableau).len() > END_ROWS) {
            return None;
        }
        let mut walk = Walk { extreme: form.constant.clone(), braces: Vec::new() };
        let mut rest: FxHashMap<_, _> = form.terms.iter().cloned().collect();
        let mut pending = Vec::from_iter(form.vars());
        // The parameters that have been replaced, and the rows that may not be used.
        let mut passed = FxHashSet::from_iter(excepted);
        while let Some(parameter) = pending.pop() {
            let Some(factor) = rest.get(&parameter).filter(|factor| !factor.is_zero()) else { continue };
            let Some((brace, row)) = self.row_in_the_way(parameter, side.through(factor), &passed) else { continue };
            if row.vars().any(|var| passed.contains(&var)) {
                return None;
            }
            let weight = factor / &brace.coefficient;
            walk.extreme = walk.extreme.add_product(&weight, &(&self.margin(&brace).real - &row.constant));
            for (var, coefficient) in &row.terms {
                let sum = rest.entry(*var).or_default();
                *sum = sum.add_product(&-&weight, coefficient);
                pending.push(*var);
            }
            passed.extend([parameter, brace.var]);
            walk.braces.push(brace);
        }
        for (var, factor) in rest.into_iter().filter(|term| !term.1.is_zero()) {
            let side = side.through(&factor);
            walk.extreme = walk.extreme.add_product(&factor, &self.table[var].limit(side)?.at);
            walk.braces.push(Brace { var, side, parameter: var, coefficient: Number::ONE });
        }
        Some(walk)
    }

    /// The row that has a limit in the way of a parameter, if there is just one.
    fn row_in_the_way(&self, parameter: Var, heading: Side, passed: &FxHashSet<Var>) -> Option<(Brace, &Form)> {
        let users = Some(self.table.users(parameter, Kind::Tableau)).filter(|users| users.len() <= END_ROWS)?;
        let mut braces = users.iter().filter(|var| !passed.contains(var)).filter_map(|&var| {
            let row = self.table[var].form()?;
            let coefficient = row.coefficient(parameter)?.clone();
            let side = heading.through(&coefficient);
            self.table[var].limit(side).map(|_| (Brace { var, side, parameter, coefficient }, row))
        });
        let first = braces.next()?;
        braces.all(|other| other.0.var == first.0.var).then_some(first)
    }

    fn margin(&self, brace: &Brace) -> Value {
        self.table[brace.var].limit(brace.side).expect("a brace has a limit").margin(brace.side)
    }

    /// Takes every brace to its margin. The walk has ignored other limits, so if one is broken, all is put back.
    fn tighten(&mut self, walk: &Walk) -> bool {
        let earlier_suspects = std::mem::take(&mut self.suspects);
        let mut steps = Vec::new();
        for brace in walk.braces.iter().rev() {
            let step = self.table[brace.var].value.step_to(&self.margin(brace), &brace.coefficient);
            self.shift(brace.parameter, &step);
            steps.push((brace.parameter, step));
        }
        let fits = self.suspects.iter().all(|var| self.table[var.0].broken_margin().is_none());
        for (parameter, step) in steps.iter().filter(|_| !fits) {
            self.shift(*parameter, &step.times(&Number::MINUS_ONE));
        }
        self.suspects = earlier_suspects;
        fits
    }
}
