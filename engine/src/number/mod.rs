//! Exact rational numbers: two machine words inline, `num-rational` beyond.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

/// An exact rational number of any size.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// Always in lowest terms with a positive denominator, and `Small` whenever it fits, so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, i64),
    Big(Arc<BigRational>),
}

impl Number {
    pub const ZERO: Self = Self(Repr::Small(0, 1));
    pub const ONE: Self = Self(Repr::Small(1, 1));

    /// The fraction of two parts that are already in lowest terms, the second positive.
    pub(crate) fn from_reduced_small(numerator: i64, denominator: i64) -> Self {
        Self(Repr::Small(numerator, denominator))
    }

    /// Like [`Self::from_reduced_small`], for parts of any size.
    pub(crate) fn from_reduced(numerator: BigInt, denominator: BigInt) -> Self {
        BigRational::new_raw(numerator, denominator).into()
    }

    /// Numerator and denominator, when both fit a machine word.
    pub(crate) fn small_parts(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small(numerator, denominator) => Some((numerator, denominator)),
            Repr::Big(_) => None,
        }
    }

    pub(crate) fn to_i64(&self) -> Option<i64> {
        self.small_parts().filter(|parts| parts.1 == 1).map(|parts| parts.0)
    }

    pub(crate) fn to_big(&self) -> BigRational {
        match &self.0 {
            Repr::Small(numerator, denominator) => BigRational::new_raw((*numerator).into(), (*denominator).into()),
            Repr::Big(big) => (**big).clone(),
        }
    }

    pub(crate) fn numerator(&self) -> BigInt {
        self.to_big().into_raw().0
    }

    pub(crate) fn denominator(&self) -> BigInt {
        self.to_big().into_raw().1
    }

    /// The nearest float; infinite when the number is beyond their range.
    pub fn to_f64(&self) -> f64 {
        self.to_big().to_f64().unwrap_or(f64::NAN)
    }

    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denominator) => *denominator == 1,
            Repr::Big(big) => big.is_integer(),
        }
    }

    pub fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    /// How the number compares with zero.
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(numerator, _) => numerator.cmp(&0),
            Repr::Big(big) if big.is_negative() => Ordering::Less,
            Repr::Big(_) => Ordering::Greater,
        }
    }

    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    pub fn floor(&self) -> Self {
        self.to_big().floor().into()
    }

    pub fn ceil(&self) -> Self {
        self.to_big().ceil().into()
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self(Repr::Small(value, 1))
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        BigRational::from_integer(value).into()
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(numerator), Some(denominator)) => Self(Repr::Small(numerator, denominator)),
            _ => Self(Repr::Big(Arc::new(value))),
        }
    }
}

macro_rules! binary_operator {
    ($($name:ident $method:ident),*) => {$(
        impl $name for &Number {
            type Output = Number;
            fn $method(self, other: Self) -> Number {
                self.to_big().$method(other.to_big()).into()
            }
        }
    )*};
}
binary_operator!(Add add, Sub sub, Mul mul, Div div);

impl Neg for &Number {
    type Output = Number;
    fn neg(self) -> Number {
        (-self.to_big()).into()
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        (self - other).sign()
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_big().fmt(formatter)
    }
}
