//! The field operations and the order. Each has three tiers: word integers inline, word fractions, and big parts.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_traits::One;

use super::{Number, gcd};

impl Number {
    /// `self + a * b`.
    #[inline]
    pub(crate) fn add_product(&self, a: &Self, b: &Self) -> Self {
        if let (Some(sum), Some(a), Some(b)) = (self.to_i64(), a.to_i64(), b.to_i64())
            && let Some(sum) = a.checked_mul(b).and_then(|product| sum.checked_add(product))
        {
            return sum.into();
        }
        self.add_product_of_fractions(a, b)
    }

    #[inline(never)]
    fn add_product_of_fractions(&self, a: &Self, b: &Self) -> Self {
        if b.is_zero() {
            return self.clone();
        }
        if let (Some(sum), Some(a), Some(b)) = (self.small_parts(), a.small_parts(), b.small_parts())
            && let Some(product) = a.0.checked_mul(b.0).zip(a.1.checked_mul(b.1))
        {
            return add_small(sum, product);
        }
        self + &(a * b)
    }

    /// One over the number, which must not be zero.
    pub(crate) fn recip(&self) -> Self {
        assert!(!self.is_zero(), "division by zero");
        match self.small_parts() {
            Some((top, bottom)) if top != i64::MIN => Self::from_reduced_small(bottom * top.signum(), top.abs()),
            _ => self.to_big().recip().into(),
        }
    }

    /// The greatest number of which both are integer multiples; zero only if both are.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        if let (Some(a), Some(b)) = (self.to_i64(), other.to_i64()) {
            return Self::from_wide(gcd::of_words(a.unsigned_abs(), b.unsigned_abs()).into(), 1);
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::from_reduced(common(&a, &c), &*b * &*divided(&d, &common(&b, &d)))
    }

    #[inline]
    fn from_wide(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(denominator)) => Self::from_reduced_small(numerator, denominator),
            _ => Self::from_reduced(numerator.into(), denominator.into()),
        }
    }
}

/// Reduces a fraction whose denominator is positive.
#[inline]
fn reduce(numerator: i128, denominator: i128) -> Number {
    if let (Ok(top), Ok(bottom)) = (i64::try_from(numerator), i64::try_from(denominator)) {
        return match gcd::of_words(top.unsigned_abs(), bottom as u64) as i64 {
            1 => Number::from_reduced_small(top, bottom),
            divisor => Number::from_reduced_small(top / divisor, bottom / divisor),
        };
    }
    reduce_wide(numerator, denominator)
}

#[cold]
fn reduce_wide(numerator: i128, denominator: i128) -> Number {
    let divisor = gcd::of_double_words(numerator.unsigned_abs(), denominator as u128) as i128;
    Number::from_wide(numerator / divisor, denominator / divisor)
}

#[inline]
fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

/// The first fraction is in lowest terms.
#[inline(always)]
fn add_small((a, b): (i64, i64), (c, d): (i64, i64)) -> Number {
    match d {
        1 => Number::from_wide(i128::from(a) + wide(c, b), b.into()),
        _ if b == d => reduce(i128::from(a) + i128::from(c), b.into()),
        _ => reduce(wide(a, d) + wide(c, b), wide(b, d)),
    }
}

fn common(a: &BigInt, b: &BigInt) -> BigInt {
    gcd::of_big(a.magnitude(), b.magnitude()).into()
}

fn divided<'a>(value: &'a BigInt, divisor: &BigInt) -> Cow<'a, BigInt> {
    if divisor.is_one() { Cow::Borrowed(value) } else { Cow::Owned(value / divisor) }
}

/// A sum or a difference. Only a factor that the denominators share can cancel, so the gcds stay small.
fn combine_big(x: &Number, y: &Number, combine: fn(&BigInt, &BigInt) -> BigInt) -> Number {
    let ((a, b), (c, d)) = (x.parts(), y.parts());
    if b.is_one() && d.is_one() {
        return combine(&a, &c).into();
    }
    let shared = common(&b, &d);
    let own = divided(&b, &shared);
    let top = combine(&(&*a * &*divided(&d, &shared)), &(&*c * &*own));
    let divisor = common(&top, &shared);
    Number::from_reduced(if divisor.is_one() { top } else { top / &divisor }, &*own * &*divided(&d, &divisor))
}

fn sum(x: &Number, y: &Number) -> Number {
    match (x.small_parts(), y.small_parts()) {
        (Some((0, _)), _) => y.clone(),
        (_, Some((0, _))) => x.clone(),
        (Some(x), Some(y)) => add_small(x, y),
        _ => combine_big(x, y, |a, b| a + b),
    }
}

fn difference(x: &Number, y: &Number) -> Number {
    match (x.small_parts(), y.small_parts()) {
        (_, Some((0, _))) => x.clone(),
        (Some(x), Some((c, d))) if c != i64::MIN => add_small(x, (-c, d)),
        _ => combine_big(x, y, |a, b| a - b),
    }
}

fn product(x: &Number, y: &Number) -> Number {
    match (x.small_parts(), y.small_parts()) {
        (Some((0, _)), _) | (_, Some((0, _))) => Number::ZERO,
        (Some((1, 1)), _) => y.clone(),
        (_, Some((1, 1))) => x.clone(),
        (Some((-1, 1)), _) => -y,
        (_, Some((-1, 1))) => -x,
        (Some((a, b)), Some((c, d))) => reduce(wide(a, c), wide(b, d)),
        _ => {
            let ((a, b), (c, d)) = (x.parts(), y.parts());
            let (first, second) = (common(&a, &d), common(&c, &b));
            let top = &*divided(&a, &first) * &*divided(&c, &second);
            Number::from_reduced(top, &*divided(&b, &second) * &*divided(&d, &first))
        }
    }
}

fn quotient(x: &Number, y: &Number) -> Number {
    product(x, &y.recip())
}

fn divide_by_unit(a: i64, b: i64) -> Option<i64> {
    if b == 1 || b == -1 { a.checked_mul(b) } else { None }
}

macro_rules! binary_operator {
    ($name:ident, $method:ident, $on_words:expr, $general:ident) => {
        impl $name for &Number {
            type Output = Number;

            #[inline]
            fn $method(self, other: Self) -> Number {
                match self.to_i64().zip(other.to_i64()).and_then(|(a, b)| $on_words(a, b)) {
                    Some(word) => word.into(),
                    None => $general(self, other),
                }
            }
        }
    };
}
binary_operator!(Add, add, i64::checked_add, sum);
binary_operator!(Sub, sub, i64::checked_sub, difference);
binary_operator!(Mul, mul, i64::checked_mul, product);
binary_operator!(Div, div, divide_by_unit, quotient);

impl Neg for &Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        match self.small_parts() {
            Some((top, bottom)) if top != i64::MIN => Number::from_reduced_small(-top, bottom),
            _ => negate_big(self),
        }
    }
}

fn negate_big(x: &Number) -> Number {
    (-x.to_big()).into()
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.small_parts(), other.small_parts()) {
            (Some((a, b)), Some((c, d))) => wide(a, d).cmp(&wide(c, b)),
            _ => compare_big(self, other),
        }
    }
}

fn compare_big(x: &Number, y: &Number) -> Ordering {
    x.sign().cmp(&y.sign()).then_with(|| {
        let ((a, b), (c, d)) = (x.parts(), y.parts());
        if b == d { a.cmp(&c) } else { (&*a * &*d).cmp(&(&*c * &*b)) }
    })
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
