//! Seeded random sessions, checked against a naive eliminator. `PROLOG3_CASES` sets how many of each kind run.

mod model;
mod naive;
mod projection;
mod workloads;

use std::collections::BTreeMap;

use model::Model;

use super::{Constraint, Form, Relation, Solver, Var};
use crate::limits::Limits;
use crate::number::Number;

fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROLOG3_CASES").ok().and_then(|count| count.parse().ok()).unwrap_or(default)
}

fn sum(terms: &[(i64, Var)], constant: i64) -> Form {
    Form { terms: terms.iter().map(|&(factor, var)| (var, factor.into())).collect(), constant: constant.into() }
}

fn solver_for(variables: usize, system: &[Constraint]) -> Option<Solver> {
    let mut solver = Solver::new(&Limits::default());
    (0..variables).for_each(|_| _ = solver.variable());
    system.iter().all(|constraint| solver.assert(&constraint.form, constraint.relation).unwrap()).then_some(solver)
}

/// The SplitMix64 generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31) as usize % bound
    }

    fn within(&mut self, radius: i64) -> i64 {
        self.below(2 * radius as usize + 1) as i64 - radius
    }

    fn relation(&mut self) -> Relation {
        match self.below(10) {
            0 => Relation::Equal,
            1 | 2 => Relation::Greater,
            3 | 4 => Relation::Differ,
            _ => Relation::AtLeast,
        }
    }

    /// Mostly tiny, so that degenerate points and hidden equations are common.
    fn number(&mut self, huge: bool) -> Number {
        match self.below(12) {
            0 if huge => &Number::from(self.within(i64::MAX / 2)) * &self.within(1 << 20).into(),
            1 => &Number::from(self.within(5)) / &(self.within(1) + 3).into(),
            2 | 3 => self.within(3).into(),
            _ => self.within(1).into(),
        }
    }

    fn constraint_met_by(&mut self, solution: &[i64]) -> Constraint {
        let start = self.below(solution.len());
        let term = |offset| (self.within(2), Var::from_index((start + offset) % solution.len()));
        let terms: Vec<_> = (0..1 + start % 3).map(term).collect();
        let value: i64 = terms.iter().map(|(factor, var)| factor * solution[var.index()]).sum();
        let relation = self.relation();
        let gap = match relation {
            Relation::Equal => 0,
            Relation::AtLeast => self.within(2).max(0),
            Relation::Greater | Relation::Differ => 1,
        };
        Constraint { form: sum(&terms, gap - value), relation }
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|index| items.swap(index, self.below(index + 1)));
    }
}

#[test]
fn sessions_agree_with_the_naive_eliminator() {
    for seed in seeds(150) {
        let mut model = Model::new(seed);
        for _ in 0..30 {
            model.act();
        }
    }
}

/// Too large for the naive eliminator, so each system is built around a known solution, often on its boundary.
#[test]
fn large_systems_keep_their_solution_in_any_order() {
    for seed in seeds(20) {
        let mut random = Random(seed);
        let solution: Vec<_> = (0..8 + random.below(20)).map(|_| random.within(3)).collect();
        let mut system: Vec<_> = (0..3 * solution.len()).map(|_| random.constraint_met_by(&solution)).collect();
        let [first, second] = [(); 2].map(|()| {
            random.shuffle(&mut system);
            let mut solver = solver_for(solution.len(), &system).expect("there is a solution");
            let fixed = BTreeMap::from_iter(std::iter::from_fn(|| solver.next_fixed()));
            let ranges = solution.iter().enumerate().map(|(index, &value)| {
                let (var, value) = (Var::from_index(index), Number::from(value));
                let (low, high) = solver.bounds(var).unwrap();
                assert!(low.iter().all(|low| *low <= value) && high.iter().all(|high| value <= *high), "seed {seed}");
                assert_eq!(fixed.get(&var), low.as_ref().filter(|_| low == high), "seed {seed}");
                (low, high)
            });
            ranges.collect::<Vec<_>>()
        });
        assert_eq!(first, second, "seed {seed}");
    }
}
