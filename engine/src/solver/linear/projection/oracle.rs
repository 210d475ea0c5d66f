//! A solver of the projection's own, whose effort counts against the work limit.

use super::{Abandon, Projector};
use crate::number::Number;
use crate::solver::linear::value::Side;
use crate::solver::linear::{Constraint, Form, Relation, Solver, Var};

pub struct Oracle<'a> {
    solver: Solver,
    projector: &'a Projector<'a>,
}

impl<'a> Oracle<'a> {
    /// An oracle for a solvable system.
    pub fn new(projector: &'a Projector<'a>, system: &[Constraint]) -> Result<Self, Abandon> {
        let mut solver = Solver::new(projector.limits);
        projector.kept.iter().for_each(|_| _ = solver.variable());
        let mut oracle = Self { solver, projector };
        oracle.add(system)?;
        Ok(oracle)
    }

    /// Tells whether the system is still solvable.
    pub fn add(&mut self, constraints: &[Constraint]) -> Result<bool, Abandon> {
        for Constraint { form, relation } in constraints {
            let solvable = self.solver.assert(form, *relation)?;
            self.charge(form)?;
            if !solvable {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Runs `trial` with some more constraints; `None` if they leave no solution.
    pub fn given<T>(
        &mut self,
        constraints: &[Constraint],
        trial: impl FnOnce(&mut Self) -> Result<T, Abandon>,
    ) -> Result<Option<T>, Abandon> {
        self.solver.push_level();
        let outcome = if self.add(constraints)? { Some(trial(self)?) } else { None };
        self.solver.pop_level();
        Ok(outcome)
    }

    pub fn admits(&mut self, form: &Form, relation: Relation) -> Result<bool, Abandon> {
        let admits = self.solver.admits(form, relation)?;
        self.charge(form)?;
        Ok(admits)
    }

    /// Whether some solution makes zero a form that none makes negative.
    pub fn reaches(&mut self, form: &Form) -> Result<bool, Abandon> {
        // Unlike the test itself, optimising keeps its pivots, which the next call can start from.
        self.counterexample(form, &[])?;
        self.admits(form, Relation::Equal)
    }

    pub fn entails(&mut self, Constraint { form, relation }: &Constraint) -> Result<bool, Abandon> {
        Ok(!self.admits(&form.negated(), relation.of_opposite())?)
    }

    /// A point of the closure where `form` is least, if it is negative there, or a ray along which it falls for ever.
    /// The result lists the coordinates on `axes`, then 1 for a point or 0 for a ray.
    pub fn counterexample(&mut self, form: &Form, axes: &[Var]) -> Result<Option<Vec<Number>>, Abandon> {
        let least = self.solver.push_towards(form, Side::Lower)?;
        self.charge(form)?;
        if least.as_ref().is_ok_and(|least| least.sign().is_ge()) {
            return Ok(None);
        }
        let coordinate = |&axis: &Var| {
            let row = self.solver.expanded(&axis.into());
            match least {
                Ok(_) => self.solver.table.evaluate(&row).real,
                Err((var, heading)) => row.coefficient(var).map_or(Number::ZERO, |rate| rate * &(!heading).inwards()),
            }
        };
        Ok(Some(axes.iter().map(coordinate).chain([i64::from(least.is_ok()).into()]).collect()))
    }

    fn charge(&mut self, form: &Form) -> Result<(), Abandon> {
        self.projector.spend(std::mem::take(&mut self.solver.table.work) + form.terms.len())
    }
}
