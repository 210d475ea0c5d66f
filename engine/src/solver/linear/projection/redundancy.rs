//! Removes the constraints that the others imply.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::oracle::Oracle;
use super::{Abandon, Projector};
use crate::solver::linear::{Constraint, Form, Relation};

impl Projector<'_> {
    /// An equivalent system with no redundant constraint. The forms in `facets` are known to be needed.
    pub(super) fn prune(
        &self,
        mut system: Vec<Constraint>,
        facets: &FxHashSet<Form>,
    ) -> Result<Vec<Constraint>, Abandon> {
        remove_parallels(&mut system);
        // An inequality that alone stops a variable in some direction is needed. So is every disequation that is left
        // by now, since it passes through the interior.
        let mut stops = vec![[0, 0]; self.kept.len()];
        for constraint in system.iter().filter(|constraint| constraint.relation != Relation::Differ) {
            directions(&constraint.form).for_each(|(var, direction)| stops[var][direction] += 1);
        }
        let (mut needed, mut doubtful): (Vec<_>, Vec<_>) =
            system.into_iter().partition(|Constraint { form, relation }| {
                *relation == Relation::Differ
                    || facets.contains(form)
                    || directions(form).any(|(var, direction)| stops[var][direction] == 1)
            });
        if !doubtful.is_empty() {
            // Of two that can stand in for each other, the earlier goes.
            doubtful.sort_by_key(|constraint| Reverse(constraint.form.terms.len()));
            let mut oracle = Oracle::new(self, &needed)?;
            keep_needed(&mut oracle, &doubtful, &mut needed)?;
        }
        Ok(needed)
    }
}

/// Each variable's index, with 1 if its coefficient is positive and 0 if not.
pub fn directions(form: &Form) -> impl Iterator<Item = (usize, usize)> {
    form.terms.iter().map(|(var, coefficient)| (var.index(), usize::from(coefficient.sign().is_gt())))
}

/// Keeps only the tightest of the inequalities with the same terms, and one of each disequation.
pub fn remove_parallels(system: &mut Vec<Constraint>) {
    let differs = |constraint: &Constraint| constraint.relation == Relation::Differ;
    system.sort_by(|a, b| (differs(a), &a.form, b.relation).cmp(&(differs(b), &b.form, a.relation)));
    system.dedup_by(|later, first| later == first || !differs(later) && later.form.terms == first.form.terms);
}

/// Tests each candidate against the oracle and the other candidates that remain. By halving, each candidate is
/// asserted only a logarithmic number of times.
fn keep_needed(oracle: &mut Oracle, candidates: &[Constraint], needed: &mut Vec<Constraint>) -> Result<(), Abandon> {
    if let [candidate] = candidates {
        if !oracle.entails(candidate)? {
            needed.push(candidate.clone());
        }
        return Ok(());
    }
    let (first, second) = candidates.split_at(candidates.len() / 2);
    let mut survivors = Vec::new();
    oracle.given(second, |oracle| keep_needed(oracle, first, &mut survivors))?;
    oracle.given(&survivors, |oracle| keep_needed(oracle, second, needed))?;
    needed.append(&mut survivors);
    Ok(())
}
