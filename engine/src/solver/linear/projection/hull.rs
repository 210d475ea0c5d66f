//! Projection onto few dimensions by the convex hull method of Lassez and Lassez.
//!
//! The hull of some points and rays of the projection grows until optimising against each facet finds nothing beyond
//! it. The cost follows the size of the result, where elimination passes through far larger systems on the way.

use std::collections::BTreeSet;

use super::cone::{Cone, Vector, includes, shared};
use super::oracle::Oracle;
use super::{Abandon, Projector, Shadow, normalized};
use crate::number::Number;
use crate::solver::linear::{Constraint, Form, Relation, Var};

/// In more dimensions even a box has too many corners.
const MOST_AXES: usize = 6;

/// A facet of the closure of the projection, with the generators on it.
type Wall<'a> = (Constraint, &'a [usize]);

impl Projector<'_> {
    /// `None` when the inner variables are tied to too many kept ones.
    pub(super) fn hull(&self, inequalities: &[Constraint]) -> Result<Option<Shadow>, Abandon> {
        let tied = inequalities.iter().map(|inequality| &inequality.form).filter(|form| self.has_inner(form));
        let axes: BTreeSet<_> = tied.flat_map(Form::vars).filter(|&var| !self.is_inner(var)).collect();
        if axes.len() > MOST_AXES {
            return Ok(None);
        }
        let is_covered = |var| self.is_inner(var) || axes.contains(&var);
        let (covered, mut constraints): (Vec<_>, Vec<_>) =
            inequalities.iter().cloned().partition(|inequality| inequality.form.vars().all(is_covered));
        let irredundant = constraints.is_empty();
        let axes = Vec::from_iter(axes);
        let mut oracle = Oracle::new(self, &covered)?;
        let cone = self.closure(&mut oracle, &axes)?;
        let mut walls: Vec<Wall> = Vec::new();
        for facet in &cone.facets {
            let wall = normalized(form_of(&facet.normal, &axes), Relation::AtLeast);
            walls.extend((!wall.form.terms.is_empty()).then_some((wall, facet.contacts.as_slice())));
        }
        let strict = covered.iter().filter(|inequality| inequality.relation == Relation::Greater).count();
        if strict == covered.len() {
            walls.iter_mut().for_each(|wall| wall.0.relation = Relation::Greater);
        } else if strict > 0 {
            constraints.append(&mut self.open_faces(&mut oracle, &cone, &mut walls)?);
        }
        let facets = walls.iter().filter(|_| irredundant).map(|wall| wall.0.form.clone()).collect();
        constraints.extend(walls.into_iter().map(|wall| wall.0));
        Ok(Some(Shadow { constraints, facets, irredundant }))
    }

    /// The closure of the projection, as a cone with one more coordinate: 0 for rays, positive for points.
    fn closure(&self, oracle: &mut Oracle, axes: &[Var]) -> Result<Cone, Abandon> {
        let mut cone = Cone::new(axes.len() + 1);
        while let Some(equation) = cone.equations.last() {
            let form = form_of(equation, axes);
            let generator = match oracle.counterexample(&form, axes)? {
                Some(generator) => generator,
                None => oracle.counterexample(&form.negated(), axes)?.expect("the system has no hidden equation"),
            };
            cone.add(generator, self)?;
        }
        // The newest facet is the nearest to the solution point, so it takes the fewest pivots.
        while let Some(facet) = cone.facets.iter_mut().rfind(|facet| !facet.is_final) {
            match oracle.counterexample(&form_of(&facet.normal, axes), axes)? {
                Some(generator) => cone.add(generator, self)?,
                None => facet.is_final = true,
            }
        }
        Ok(cone)
    }

    /// Finds the largest faces of the closure that no solution reaches. A wall that is one becomes strict; for each
    /// of the others it returns a strict inequality that cuts off that face alone.
    fn open_faces(&self, oracle: &mut Oracle, cone: &Cone, walls: &mut [Wall]) -> Result<Vec<Constraint>, Abandon> {
        let mut walls_at = vec![Vec::new(); cone.generators.len()];
        for (index, (_, contacts)) in walls.iter().enumerate() {
            contacts.iter().for_each(|&generator| walls_at[generator].push(index));
        }
        let is_point = |generator: usize| cone.generators[generator].last().is_some_and(|scale| !scale.is_zero());
        let mut reached = vec![None; cone.generators.len()];
        let mut cut_at: Vec<Vec<Vec<usize>>> = vec![Vec::new(); cone.generators.len()];
        let mut cuts = Vec::new();
        let mut faces: BTreeSet<_> = walls.iter().map(|wall| (wall.1.len(), wall.1.to_vec())).collect();
        while let Some((_, face)) = faces.pop_last() {
            let points: Vec<_> = face.iter().copied().filter(|&generator| is_point(generator)).collect();
            if points.is_empty() || cut_at[face[0]].iter().any(|cut| includes(cut, &face)) {
                continue;
            }
            for &point in &points {
                if reached[point].is_none() {
                    reached[point] = Some(oracle.reaches(&sum_of(walls, &walls_at[point]))?);
                }
            }
            let reached_points = points.iter().filter(|&&point| reached[point] == Some(true)).count();
            let near: BTreeSet<_> = face.iter().flat_map(|&generator| &walls_at[generator]).copied().collect();
            self.spend(near.len() * face.len())?;
            let (around, across): (Vec<_>, Vec<_>) = near.iter().partition(|&&wall| includes(walls[wall].1, &face));
            let sum = sum_of(walls, &around);
            if reached_points == 0 && !oracle.reaches(&sum)? {
                match around[..] {
                    [wall] => walls[wall].0.relation = Relation::Greater,
                    _ => cuts.push(normalized(sum, Relation::Greater)),
                }
                face.iter().for_each(|&generator| cut_at[generator].push(face.clone()));
            } else if reached_points < points.len() {
                let smaller = across.iter().map(|&wall| shared(&face, walls[wall].1).collect::<Vec<_>>());
                faces.extend(smaller.map(|smaller| (smaller.len(), smaller)));
            }
        }
        Ok(cuts)
    }
}

/// The form that is zero just on the face where some walls meet.
fn sum_of(walls: &[Wall], chosen: &[usize]) -> Form {
    chosen.iter().fold(Form::default(), |sum, &wall| sum.plus(&Number::ONE, &walls[wall].0.form))
}

fn form_of(normal: &Vector, axes: &[Var]) -> Form {
    let terms = axes.iter().copied().zip(normal.iter().cloned()).filter(|term| !term.1.is_zero()).collect();
    Form { terms, constant: normal[axes.len()].clone() }
}
