//! Exact rational numbers: two machine words inline, `num-rational` beyond.

mod arithmetic;
mod gcd;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroI64;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

/// One operation cannot be interrupted, so what a program computes is bounded: to about 1,260,000 digits.
pub const MAX_INTEGER_BITS: u64 = 1 << 22;
/// Lower, because reducing a fraction takes quadratic time.
pub const MAX_FRACTION_BITS: u64 = 1 << 20;

/// An exact rational number of any size. Cloning never copies digits.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// Always in lowest terms with a positive denominator, and `Small` whenever it fits, so equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, NonZeroI64),
    Big(Big),
}

/// Compared and hashed by its parts, where `BigRational` would divide.
#[derive(Clone)]
struct Big(Arc<BigRational>);

impl PartialEq for Big {
    fn eq(&self, other: &Self) -> bool {
        self.0.numer() == other.0.numer() && self.0.denom() == other.0.denom()
    }
}

impl Eq for Big {}

impl std::hash::Hash for Big {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.0.numer(), self.0.denom()).hash(state);
    }
}

impl Number {
    /// The number 0.
    pub const ZERO: Self = Self::from_reduced_small(0, 1);
    /// The number 1.
    pub const ONE: Self = Self::from_reduced_small(1, 1);
    pub(crate) const MINUS_ONE: Self = Self::from_reduced_small(-1, 1);

    /// The fraction of two parts that are already in lowest terms, the second positive.
    #[inline]
    pub(crate) const fn from_reduced_small(numerator: i64, denominator: i64) -> Self {
        Self(Repr::Small(numerator, NonZeroI64::new(denominator).expect("a denominator is positive")))
    }

    /// Like [`Self::from_reduced_small`], for parts of any size.
    pub(crate) fn from_reduced(numerator: BigInt, denominator: BigInt) -> Self {
        BigRational::new_raw(numerator, denominator).into()
    }

    /// Numerator and denominator, when both fit a machine word.
    #[inline]
    pub(crate) fn small_parts(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small(numerator, denominator) => Some((numerator, denominator.get())),
            Repr::Big(_) => None,
        }
    }

    /// Numerator and denominator, borrowed when they are big.
    pub(crate) fn parts(&self) -> (Cow<'_, BigInt>, Cow<'_, BigInt>) {
        match &self.0 {
            Repr::Small(top, bottom) => (Cow::Owned((*top).into()), Cow::Owned(bottom.get().into())),
            Repr::Big(Big(big)) => (Cow::Borrowed(big.numer()), Cow::Borrowed(big.denom())),
        }
    }

    #[inline]
    pub(crate) fn to_i64(&self) -> Option<i64> {
        self.small_parts().filter(|parts| parts.1 == 1).map(|parts| parts.0)
    }

    pub(crate) fn to_big(&self) -> BigRational {
        BigRational::new_raw(self.numerator(), self.denominator())
    }

    pub(crate) fn numerator(&self) -> BigInt {
        self.parts().0.into_owned()
    }

    pub(crate) fn denominator(&self) -> BigInt {
        self.parts().1.into_owned()
    }

    /// The length in bits of the longer of numerator and denominator.
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(top, bottom) => u64::from((top.unsigned_abs() | bottom.get().unsigned_abs()).ilog2()) + 1,
            Repr::Big(Big(big)) => big.numer().bits().max(big.denom().bits()),
        }
    }

    /// The limit for numbers of this one's kind.
    pub(crate) fn most_bits(&self) -> u64 {
        if self.is_integer() { MAX_INTEGER_BITS } else { MAX_FRACTION_BITS }
    }

    #[inline]
    pub(crate) fn is_too_large(&self) -> bool {
        self.small_parts().is_none() && self.bits() > self.most_bits()
    }

    /// The solver divides by a coefficient, so that it has the limit of a fraction.
    #[inline]
    pub(crate) fn is_too_large_a_coefficient(&self) -> bool {
        self.small_parts().is_none() && self.bits() > MAX_FRACTION_BITS
    }

    /// The memory held outside the value itself.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        match &self.0 {
            Repr::Small(..) => 0,
            Repr::Big(Big(big)) => {
                2 * size_of::<BigRational>() + (big.numer().bits() + big.denom().bits()) as usize / 8
            }
        }
    }

    /// The nearest float; infinite when the number is beyond their range.
    pub fn to_f64(&self) -> f64 {
        match self.small_parts() {
            Some((top, bottom)) if bottom == 1 || self.bits() <= f64::MANTISSA_DIGITS.into() => {
                top as f64 / bottom as f64
            }
            _ => self.to_big().to_f64().unwrap_or(f64::NAN),
        }
    }

    /// Whether the denominator is 1.
    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denominator) => denominator.get() == 1,
            Repr::Big(Big(big)) => big.is_integer(),
        }
    }

    /// Whether the number is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    /// How the number compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(numerator, _) => numerator.cmp(&0),
            Repr::Big(Big(big)) if big.numer().is_negative() => Ordering::Less,
            Repr::Big(_) => Ordering::Greater,
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    /// The greatest integer that is not above the number.
    pub fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(top, bottom) => top.div_euclid(bottom.get()).into(),
            Repr::Big(Big(big)) => num_integer::div_floor(big.numer().clone(), big.denom().clone()).into(),
        }
    }

    /// The least integer that is not below the number.
    pub fn ceil(&self) -> Self {
        if self.is_integer() { self.clone() } else { &self.floor() + &Self::ONE }
    }
}

impl Default for Number {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Self {
        Self::from_reduced_small(value, 1)
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or_else(|| BigRational::from_integer(value).into(), Self::from)
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(numerator), Some(denominator)) => Self::from_reduced_small(numerator, denominator),
            _ => Self(Repr::Big(Big(Arc::new(value)))),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_i64() {
            Some(integer) => integer.fmt(formatter),
            None => self.to_big().fmt(formatter),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
