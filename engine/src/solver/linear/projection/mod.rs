//! The system as seen from some of its variables, in solved form.
//!
//! Pivots make the chosen variables parameters, which yields the equations. What remains is a full-dimensional system
//! of inequalities and disequations. It is copied out, and the other parameters are eliminated from the copy.

mod cone;
mod disequations;
mod elimination;
mod extraction;
mod hull;
mod oracle;
mod redundancy;

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::{Constraint, Form, Relation, Solver, Var};
use crate::limits::{Limits, Stop};
use crate::number::Number;

/// The effort after which a projection settles for an equivalent system, in coefficients computed.
const WORK_LIMIT: usize = 30_000_000;

/// A system that is equivalent to the solver's on the chosen variables. Terms come in the order of those variables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Projection {
    /// The equations. Each defines the earliest variable that it can by later ones.
    pub definitions: Vec<(Var, Form)>,
    /// Inequalities and disequations on the undefined variables. Their terms have coprime integer coefficients.
    pub constraints: Vec<Constraint>,
    /// Existential variables in `constraints`. They are mere names: the solver's variables with these ids may differ.
    pub inner: Vec<Var>,
    /// False when the work limit left inner variables or redundant constraints that might have gone.
    pub minimal: bool,
}

impl Projection {
    /// Each form with its relation to 0. The equations come first, and start with the variable that they define.
    pub fn into_rows(self) -> impl Iterator<Item = (Form, Relation)> {
        let equations = self.definitions.into_iter().map(|(defined, mut form)| {
            form.terms.insert(0, (defined, Number::MINUS_ONE));
            (form, Relation::Equal)
        });
        equations.chain(self.constraints.into_iter().map(|constraint| (constraint.form, constraint.relation)))
    }
}

impl Solver {
    /// Projects the system onto some variables. The cost depends only on the part that is connected to them.
    pub fn project(&mut self, onto: &[Var]) -> Result<Projection, Stop> {
        self.project_within(onto, WORK_LIMIT)
    }

    pub(super) fn project_within(&mut self, onto: &[Var], work: usize) -> Result<Projection, Stop> {
        let extract = self.suppose(|solver| solver.extract(onto))?;
        let kept = (0..extract.names.len()).map(|index| index < extract.chosen).collect();
        let mut projector = Projector { limits: self.account.limits(), work_left: Cell::new(work), kept };
        let mut constraints = extract.constraints;
        let minimal = match projector.simplify(&mut constraints) {
            Ok(()) => true,
            Err(Abandon::WorkLimit) => false,
            Err(Abandon::Stopped(stop)) => return Err(stop),
        };
        constraints.sort_by_cached_key(reading_order);
        let mut inner: Vec<_> = constraints.iter().flat_map(|constraint| constraint.form.vars()).collect();
        inner.retain(|var| var.index() >= extract.chosen);
        inner.sort_unstable();
        inner.dedup();
        let terms = constraints.iter_mut().flat_map(|constraint| &mut constraint.form.terms);
        for var in terms.map(|term| &mut term.0).chain(&mut inner) {
            *var = extract.names[var.index()];
        }
        Ok(Projection { definitions: extract.definitions, constraints, inner, minimal })
    }
}

/// Short constraints first, a lower bound just before the upper bound on the same sum, and disequations last.
fn reading_order(Constraint { form, relation }: &Constraint) -> impl Ord + use<> {
    let is_upper = form.terms[0].1.sign().is_lt();
    let sum = if is_upper { form.terms.clone() } else { form.negated().terms };
    (*relation == Relation::Differ, sum.len(), form.vars().collect::<Vec<_>>(), sum, is_upper, -&form.constant)
}

/// The one way to write a constraint, among its multiples.
fn normalized(form: Form, relation: Relation) -> Constraint {
    let flip = relation == Relation::Differ && form.terms.first().is_some_and(|term| term.1.sign().is_lt());
    Constraint { form: if flip { form.negated() } else { form }.primitive(), relation }
}

enum Abandon {
    WorkLimit,
    Stopped(Stop),
}

impl From<Stop> for Abandon {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The projection of a system of inequalities.
#[derive(Default)]
struct Shadow {
    constraints: Vec<Constraint>,
    /// Forms that are known to be facets, and so need no test for redundancy.
    facets: FxHashSet<Form>,
    irredundant: bool,
}

/// Works on a copied system, whose variables are numbered from 0.
struct Projector<'a> {
    limits: &'a Limits,
    work_left: Cell<usize>,
    /// Whether each variable stays.
    kept: Vec<bool>,
}

impl Projector<'_> {
    /// Replaces `system` by its minimal projection. If it gives up, it leaves an equivalent system.
    fn simplify(&mut self, system: &mut Vec<Constraint>) -> Result<(), Abandon> {
        loop {
            let (disequations, inequalities): (Vec<_>, Vec<_>) =
                system.iter().cloned().partition(|constraint| constraint.relation == Relation::Differ);
            let mut shadow = self.eliminate(inequalities.clone())?;
            if let Some(stubborn) = self.apply_disequations(&mut shadow, &inequalities, &disequations)? {
                self.keep_form(system, stubborn);
                continue;
            }
            *system = shadow.constraints;
            if !shadow.irredundant {
                *system = self.prune(system.clone(), &shadow.facets)?;
            }
            return Ok(());
        }
    }

    /// Makes one inner variable of `form` stand for the whole form, and keeps it.
    fn keep_form(&mut self, system: &mut [Constraint], form: &Form) {
        let var = form.vars().find(|&var| self.is_inner(var)).expect("the form has an inner variable");
        let mut old_value = form.solved_for(var);
        if let Some(coefficient) = form.coefficient(var) {
            old_value = old_value.plus(&coefficient.recip(), &var.into());
        }
        for constraint in system {
            if let Some(form) = constraint.form.substituted(var, &old_value) {
                *constraint = normalized(form, constraint.relation);
            }
        }
        self.kept[var.index()] = true;
    }

    fn is_inner(&self, var: Var) -> bool {
        !self.kept[var.index()]
    }

    fn has_inner(&self, form: &Form) -> bool {
        form.vars().any(|var| self.is_inner(var))
    }

    fn spend(&self, work: usize) -> Result<(), Abandon> {
        self.limits.poll()?;
        self.work_left.set(self.work_left.get().checked_sub(work).ok_or(Abandon::WorkLimit)?);
        Ok(())
    }
}
