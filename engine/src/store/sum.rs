//! A linear combination of terms.

use smallvec::SmallVec;

use super::{Constraint, Kind, LinearKind};
use crate::number::Number;
use crate::solver::linear::Relation;

#[derive(Clone, Debug)]
pub struct Sum<T> {
    /// Each term with its coefficient. A term may be repeated.
    pub addends: SmallVec<[(T, Number); 4]>,
    pub constant: Number,
}

impl<T: Copy> Sum<T> {
    #[inline]
    pub fn of(constant: Number) -> Self {
        Self { addends: SmallVec::new(), constant }
    }

    pub fn of_term(term: T) -> Self {
        Self { addends: [(term, Number::ONE)].into_iter().collect(), constant: Number::ZERO }
    }

    /// The value, if there are no terms.
    pub fn known(&self) -> Option<&Number> {
        self.addends.is_empty().then_some(&self.constant)
    }

    /// The term that is the whole sum.
    pub fn lone_term(&self) -> Option<T> {
        match &self.addends[..] {
            [(term, coefficient)] if *coefficient == Number::ONE && self.constant.is_zero() => Some(*term),
            _ => None,
        }
    }

    /// The shorter side is the one that moves, so that a long sum is built in linear time however it is nested.
    pub fn plus(mut self, mut other: Self) -> Self {
        if self.addends.len() < other.addends.len() && other.addends.spilled() {
            std::mem::swap(&mut self, &mut other);
        }
        self.addends.append(&mut other.addends);
        self.constant = &self.constant + &other.constant;
        self
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.times(&Number::MINUS_ONE))
    }

    #[inline]
    pub fn times(mut self, factor: &Number) -> Self {
        if *factor != Number::ONE {
            for number in self.addends.iter_mut().map(|(_, coefficient)| coefficient).chain([&mut self.constant]) {
                *number = &*number * factor;
            }
        }
        self
    }

    /// The constraint that the sum stands in the relation to 0.
    pub fn related(self, relation: Relation) -> Constraint<T> {
        let (terms, coefficients) = self.addends.into_iter().unzip();
        Constraint { kind: Kind::Linear(LinearKind { coefficients, constant: self.constant, relation }), terms }
    }
}
