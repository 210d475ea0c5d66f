//! Fourier–Motzkin elimination, for as long as it keeps the system small or nothing better applies.

use rustc_hash::FxHashSet;

use super::redundancy::{directions, remove_parallels};
use super::{Abandon, Projector, Shadow, normalized};
use crate::solver::linear::{Constraint, Relation, Var};

/// Up to this many inequalities, a step of elimination is cheaper than a convex hull.
const SMALL_SYSTEM: usize = 24;

/// A step that would add more inequalities than this is beyond the work limit.
const LARGEST_STEP: isize = 20_000;

/// Inequalities, indexed by the variables in them.
struct System {
    slots: Vec<Option<Constraint>>,
    /// For each variable, the slots where it has been negative and those where it has been positive.
    occurrences: Vec<[Vec<usize>; 2]>,
}

impl System {
    fn new(variables: usize, inequalities: Vec<Constraint>) -> Self {
        let mut system = Self { slots: Vec::new(), occurrences: vec![Default::default(); variables] };
        inequalities.into_iter().for_each(|inequality| system.insert(inequality));
        system
    }

    /// The system is solvable, so an inequality without variables says nothing.
    fn insert(&mut self, inequality: Constraint) {
        if !inequality.form.terms.is_empty() {
            directions(&inequality.form).for_each(|(var, sign)| self.occurrences[var][sign].push(self.slots.len()));
            self.slots.push(Some(inequality));
        }
    }

    /// How many more inequalities there would be without `var`; `None` if it does not occur.
    fn growth(&mut self, var: Var) -> Option<isize> {
        let [uppers, lowers] = self.occurrences[var.index()].each_mut().map(|slots| {
            slots.retain(|&slot| self.slots[slot].is_some());
            slots.len() as isize
        });
        (uppers + lowers > 0).then_some(uppers * lowers - uppers - lowers)
    }

    fn eliminate(&mut self, var: Var, projector: &Projector) -> Result<(), Abandon> {
        let [uppers, lowers] = std::mem::take(&mut self.occurrences[var.index()]).map(|slots| {
            let mut inequalities = slots.into_iter().filter_map(|slot| self.slots[slot].take()).collect();
            remove_parallels(&mut inequalities);
            inequalities
        });
        let mut bytes = 0;
        for upper in &uppers {
            let ceiling = upper.form.solved_for(var);
            for lower in &lowers {
                let form = lower.form.substituted(var, &ceiling).expect("the inequality mentions the variable");
                bytes += size_of::<Constraint>() + form.heap_bytes();
                projector.limits.afford(bytes)?;
                projector.spend(form.terms.len())?;
                let strict = [upper.relation, lower.relation].contains(&Relation::Greater);
                self.insert(normalized(form, if strict { Relation::Greater } else { Relation::AtLeast }));
            }
        }
        Ok(())
    }

    fn into_inequalities(self) -> Vec<Constraint> {
        let mut inequalities = self.slots.into_iter().flatten().collect();
        remove_parallels(&mut inequalities);
        inequalities
    }
}

impl Projector<'_> {
    /// Projects a full-dimensional system of inequalities onto the kept variables.
    pub(super) fn eliminate(&self, mut inequalities: Vec<Constraint>) -> Result<Shadow, Abandon> {
        let mut inner: Vec<_> = (0..self.kept.len()).map(Var::from_index).filter(|&var| self.is_inner(var)).collect();
        let mut pruned = false;
        while inequalities.iter().any(|inequality| self.has_inner(&inequality.form)) {
            let count = inequalities.len();
            self.spend(count)?;
            let mut system = System::new(self.kept.len(), inequalities);
            let mut progress = false;
            for &var in &inner {
                if system.growth(var).is_some_and(|growth| growth <= 0) {
                    system.eliminate(var, self)?;
                    progress = true;
                }
            }
            inner.retain(|&var| system.growth(var).is_some());
            let cheapest = inner.iter().filter_map(|&var| Some((system.growth(var)?, var))).min();
            inequalities = system.into_inequalities();
            let Some((growth, var)) = cheapest.filter(|_| !progress) else { continue };
            if count.saturating_add_signed(growth) > SMALL_SYSTEM
                && let Some(shadow) = self.hull(&inequalities)?
            {
                return Ok(shadow);
            }
            if pruned {
                inequalities = self.force_out(var, growth, inequalities)?;
            }
            inequalities = self.prune(inequalities, &FxHashSet::default())?;
            pruned = true;
        }
        Ok(Shadow { constraints: inequalities, ..Shadow::default() })
    }

    fn force_out(&self, var: Var, growth: isize, inequalities: Vec<Constraint>) -> Result<Vec<Constraint>, Abandon> {
        if growth > LARGEST_STEP {
            return Err(Abandon::WorkLimit);
        }
        let mut system = System::new(self.kept.len(), inequalities);
        system.eliminate(var, self)?;
        Ok(system.into_inequalities())
    }
}
