//! What disequations take away from the projection of the inequalities.
//!
//! A point is lost when all the solutions above it lie in the plane of one disequation. If that disequation has an
//! inner variable, this can happen only on the boundary. A whole face that is lost is cut off by a strict inequality;
//! part of a face cannot be, and then the answer needs an inner variable.

use std::slice::from_ref;

use super::oracle::Oracle;
use super::{Abandon, Projector, Shadow, normalized};
use crate::number::Number;
use crate::solver::linear::{Constraint, Form, Relation};

impl Projector<'_> {
    /// Adds the effect of `disequations` to `shadow`, the projection of `inequalities`. Returns the form of one whose
    /// effect no conjunction on the kept variables expresses, if there is one.
    pub(super) fn apply_disequations<'a>(
        &self,
        shadow: &mut Shadow,
        inequalities: &[Constraint],
        disequations: &'a [Constraint],
    ) -> Result<Option<&'a Form>, Abandon> {
        if disequations.is_empty() {
            return Ok(None);
        }
        let mut oracle = Oracle::new(self, inequalities)?;
        let closed = shadow.constraints.iter().filter(|constraint| constraint.relation == Relation::AtLeast);
        let closed: Vec<_> = closed.map(|constraint| constraint.form.clone()).collect();
        let (mut added, mut inner) = (Vec::new(), Vec::new());
        for Constraint { form, .. } in disequations {
            if !self.has_inner(form) {
                added.extend(restate(&mut oracle, form)?);
            } else if self.may_matter(&mut oracle, inequalities, &closed, form)? {
                inner.push(form);
            }
        }
        let mut partial = Vec::new();
        for form in inner {
            for loss in self.losses(&mut oracle, inequalities, form)? {
                let Some(face) = oracle.given(&loss, |oracle| smallest_face(oracle, &closed))? else { continue };
                let face = Constraint { form: face, relation: Relation::Equal };
                if oracle.given(from_ref(&face), |oracle| oracle.admits(form, Relation::Differ))? == Some(true) {
                    partial.push((form, loss));
                } else {
                    added.push(normalized(face.form, Relation::Greater));
                }
            }
        }
        if !partial.is_empty() {
            oracle.add(&added)?;
        }
        for (form, loss) in partial {
            if oracle.given(&loss, |_| Ok(()))?.is_some() {
                return Ok(Some(form));
            }
        }
        shadow.irredundant &= added.is_empty();
        shadow.constraints.append(&mut added);
        Ok(None)
    }

    /// A quick test: the plane of `form` must meet the solutions above the closed part of the boundary.
    fn may_matter(
        &self,
        oracle: &mut Oracle,
        inequalities: &[Constraint],
        closed: &[Form],
        form: &Form,
    ) -> Result<bool, Abandon> {
        self.spend(inequalities.len())?;
        let has_room = |var| {
            let mut bounds = inequalities.iter().filter(|inequality| inequality.form.coefficient(var).is_some());
            self.is_inner(var) && bounds.all(|inequality| inequality.relation == Relation::Greater)
        };
        if closed.is_empty() || form.vars().any(has_room) {
            return Ok(false);
        }
        let plane = Constraint { form: form.clone(), relation: Relation::Equal };
        let meets = oracle.given(&[plane], |oracle| {
            closed.iter().try_fold(false, |meets, wall| Ok(meets || oracle.admits(wall, Relation::Equal)?))
        })?;
        Ok(meets == Some(true))
    }

    /// Convex pieces that together hold the points with no solution on either side of the plane of `form`.
    fn losses(
        &self,
        oracle: &mut Oracle,
        inequalities: &[Constraint],
        form: &Form,
    ) -> Result<Vec<Vec<Constraint>>, Abandon> {
        let mut pieces = vec![Vec::new()];
        for side in [form.clone(), form.negated()] {
            if !oracle.admits(&side, Relation::Greater)? {
                continue;
            }
            let half = inequalities.iter().cloned().chain([normalized(side, Relation::Greater)]).collect();
            let mut smaller = Vec::new();
            for constraint in self.eliminate(half)?.constraints {
                if !oracle.entails(&constraint)? {
                    self.spend(pieces.len())?;
                    smaller.extend(pieces.iter().map(|piece| [piece.as_slice(), &[constraint.opposite()]].concat()));
                }
            }
            pieces = smaller;
        }
        Ok(pieces)
    }
}

/// A disequation on kept variables: nothing if its plane misses the solutions, and strict order if it only touches.
fn restate(oracle: &mut Oracle, form: &Form) -> Result<Option<Constraint>, Abandon> {
    if !oracle.admits(form, Relation::Equal)? {
        return Ok(None);
    }
    for side in [form.clone(), form.negated()] {
        if !oracle.admits(&side, Relation::Greater)? {
            return Ok(Some(Constraint { form: side.negated(), relation: Relation::Greater }));
        }
    }
    Ok(Some(Constraint { form: form.clone(), relation: Relation::Differ }))
}

/// The sum of the walls that all the oracle's solutions lie on.
fn smallest_face(oracle: &mut Oracle, walls: &[Form]) -> Result<Form, Abandon> {
    let mut sum = Form::default();
    for wall in walls {
        if !oracle.admits(wall, Relation::Differ)? {
            sum = sum.plus(&Number::ONE, wall);
        }
    }
    Ok(sum)
}
