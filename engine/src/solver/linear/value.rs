//! Values with an infinitesimal part, and the bounds that they keep clear of.

use std::ops::Not;

use crate::number::Number;

/// `real + tiny * δ`, for a positive δ below every positive number.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value {
    pub real: Number,
    pub tiny: Number,
}

impl Value {
    #[inline]
    pub fn add_product(&self, factor: &Number, other: &Self) -> Self {
        Self { real: self.real.add_product(factor, &other.real), tiny: self.tiny.add_product(factor, &other.tiny) }
    }

    pub fn times(&self, factor: &Number) -> Self {
        Self { real: &self.real * factor, tiny: &self.tiny * factor }
    }

    /// By how much a variable must change for this value to become `target`, when it enters with `coefficient`.
    pub fn step_to(&self, target: &Self, coefficient: &Number) -> Self {
        Self { real: &(&target.real - &self.real) / coefficient, tiny: &(&target.tiny - &self.tiny) / coefficient }
    }
}

/// A side of a variable's range, or the direction towards it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    /// The direction in which a variable with this coefficient goes to take its form towards `self`.
    #[inline]
    pub fn through(self, coefficient: &Number) -> Self {
        if coefficient.sign().is_lt() { !self } else { self }
    }

    /// Whether `a` lies strictly further to this side than `b`.
    #[inline]
    pub fn is_beyond<T: Ord>(self, a: &T, b: &T) -> bool {
        match self {
            Self::Lower => a < b,
            Self::Upper => a > b,
        }
    }

    #[inline]
    pub fn inwards(self) -> Number {
        match self {
            Self::Lower => Number::ONE,
            Self::Upper => Number::MINUS_ONE,
        }
    }
}

impl Not for Side {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
        }
    }
}

/// One end of a variable's range.
#[derive(Clone, Debug)]
pub struct Limit {
    pub at: Number,
    pub strict: bool,
}

impl Limit {
    /// With that of the value which rests against it.
    #[inline]
    pub fn heap_bytes(&self) -> usize {
        2 * self.at.heap_bytes()
    }

    /// The nearest that the solution point may come, whether or not the limit is strict.
    #[inline]
    pub fn margin(&self, side: Side) -> Value {
        Value { real: self.at.clone(), tiny: side.inwards() }
    }

    /// Whether `value` is past the margin.
    #[inline]
    pub fn repels(&self, side: Side, value: &Value) -> bool {
        if value.real == self.at {
            side.is_beyond(&value.tiny, &side.inwards())
        } else {
            side.is_beyond(&value.real, &self.at)
        }
    }

    pub fn excludes(&self, side: Side, number: &Number) -> bool {
        if *number == self.at { self.strict } else { side.is_beyond(number, &self.at) }
    }

    /// Whether this limit excludes all that `other` does on the same side.
    pub fn implies(&self, side: Side, other: &Self) -> bool {
        if self.at == other.at { self.strict || !other.strict } else { side.is_beyond(&other.at, &self.at) }
    }
}
