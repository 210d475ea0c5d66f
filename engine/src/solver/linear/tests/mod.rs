//! Seeded random sessions, checked against a naive eliminator. `PROLOG3_CASES` sets how many of each kind run.

mod model;
mod naive;
mod projection;
mod workloads;

use model::Model;

use super::{Form, Relation, Var};
use crate::number::Number;

fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROLOG3_CASES").ok().and_then(|count| count.parse().ok()).unwrap_or(default)
}

fn sum(terms: &[(i64, Var)], constant: i64) -> Form {
    Form { terms: terms.iter().map(|&(factor, var)| (var, factor.into())).collect(), constant: constant.into() }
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
