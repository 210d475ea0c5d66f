//! The primal simplex: how far a form can go.

use super::Solver;
use super::form::{Form, Relation, Var};
use super::simplex::PATIENCE;
use super::value::{Side, Value};
use crate::limits::Stop;
use crate::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Minimize,
    Maximize,
}

/// An infimum or a supremum, and whether some solution has that value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub value: Number,
    pub reached: bool,
}

/// A parameter that can go on for ever in one direction.
pub(super) type Escape = (Var, Side);

impl Solver {
    /// `None` when the form is unbounded in that direction.
    pub fn optimum(&mut self, form: &Form, direction: Direction) -> Result<Option<Bound>, Stop> {
        let side = if direction == Direction::Minimize { Side::Lower } else { Side::Upper };
        let Ok(value) = self.push_towards(form, side)? else { return Ok(None) };
        let gap = Form { terms: form.terms.clone(), constant: &form.constant - &value };
        Ok(Some(Bound { value, reached: self.admits(&gap, Relation::Equal)? }))
    }

    /// The infimum and the supremum.
    pub fn bounds(&mut self, var: Var) -> Result<(Option<Number>, Option<Number>), Stop> {
        let form = var.into();
        Ok((self.push_towards(&form, Side::Lower)?.ok(), self.push_towards(&form, Side::Upper)?.ok()))
    }

    /// Takes the solution point as far as `form` goes to `side`, and leaves it there as a start for the next call.
    pub(super) fn push_towards(&mut self, form: &Form, side: Side) -> Result<Result<Number, Escape>, Stop> {
        let mut objective = self.expanded(form);
        if self.improving(&objective, side, true).is_none() || self.optimize_along_chain(&objective, side) {
            return Ok(Ok(self.table.evaluate(&objective).real));
        }
        let mut stalls = 0;
        while let Some((entering, heading)) = self.improving(&objective, side, stalls >= PATIENCE) {
            self.poll()?;
            let Some((distance, blocker)) = self.first_blocker(entering, heading) else {
                return Ok(Err((entering, heading)));
            };
            if distance == Value::default() {
                stalls += 1;
            } else {
                stalls = 0;
                self.shift(entering, &distance.times(&(!heading).inwards()));
            }
            if blocker != entering {
                self.pivot(blocker, entering);
                objective = self.expander.refresh(&self.table, &objective);
            }
        }
        Ok(Ok(self.table.evaluate(&objective).real))
    }

    /// A parameter that can take the objective towards `side`, and the way that it must go.
    fn improving(&self, objective: &Form, side: Side, bland: bool) -> Option<(Var, Side)> {
        let mut movable =
            objective.terms.iter().filter(|(var, factor)| self.table[*var].can_move(side.through(factor)));
        let (var, factor) = if bland { movable.next() } else { movable.max_by_key(|term| term.1.abs()) }?;
        Some((*var, side.through(factor)))
    }

    /// How far a parameter can go, and the variable whose margin stops it.
    pub(super) fn first_blocker(&mut self, var: Var, heading: Side) -> Option<(Value, Var)> {
        let mut entries = self.entries(var);
        entries.push((var, Number::ONE));
        let forwards = (!heading).inwards();
        let distances = entries.iter().filter_map(|(user, coefficient)| {
            let (state, side) = (&self.table[*user], heading.through(coefficient));
            Some((state.value.step_to(&state.limit(side)?.margin(side), &(coefficient * &forwards)), *user))
        });
        distances.min()
    }
}
