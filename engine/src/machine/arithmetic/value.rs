//! The value of an expression, and the ways in which it can have none.

use std::cmp::Ordering;

use num_rational::BigRational;

use crate::machine::Fault;
use crate::number::{MAX_FRACTION_BITS, Number};
use crate::program::Indicator;
use crate::store::{Store, Term};
use crate::term::{Tag, Word};

#[derive(Clone)]
pub enum Value {
    Exact(Number),
    Float(f64),
}

/// A fault whose culprit may not be on the heap yet.
pub enum Flaw {
    Type(&'static str, Value),
    NotEvaluable(Indicator),
    Other(Fault),
}

pub type Evaluated = Result<Value, Flaw>;

impl Flaw {
    pub const UNDEFINED: Self = Self::Other(Fault::Evaluation("undefined"));
    pub const ZERO_DIVISOR: Self = Self::Other(Fault::Evaluation("zero_divisor"));
    pub const FLOAT_OVERFLOW: Self = Self::Other(Fault::Evaluation("float_overflow"));
    pub const TOO_LARGE: Self = Self::Other(Fault::Resource("number_size"));

    #[cold]
    pub fn into_fault(self, store: &mut Store) -> Fault {
        match self {
            Self::Type(expected, value) => Fault::Type(expected, value.into_word(store)),
            Self::NotEvaluable(function) => Fault::Type("evaluable", store.new_indicator(function)),
            Self::Other(fault) => fault,
        }
    }
}

impl From<Fault> for Flaw {
    fn from(fault: Fault) -> Self {
        Self::Other(fault)
    }
}

impl Value {
    #[inline]
    pub fn of(store: &Store, term: Word) -> Option<Self> {
        let term = store.deref(term);
        if term.tag() != Tag::Boxed {
            return term.to_integer().map(Self::exact);
        }
        match store.term(term) {
            Term::Float(float) => Some(Self::Float(float)),
            Term::Number(number) => Some(Self::Exact(number)),
            _ => None,
        }
    }

    #[inline]
    pub fn exact(number: impl Into<Number>) -> Self {
        Self::Exact(number.into())
    }

    #[inline]
    pub fn into_word(self, store: &mut Store) -> Word {
        match self {
            Self::Exact(number) => store.new_number(&number),
            Self::Float(float) => store.new_float(float),
        }
    }

    #[inline]
    pub fn heap_bytes(&self) -> usize {
        if let Self::Exact(number) = self { number.heap_bytes() } else { 0 }
    }

    #[inline]
    pub fn to_float(&self) -> Result<f64, Flaw> {
        match self {
            Self::Float(float) => Ok(*float),
            Self::Exact(number) => Some(number.to_f64()).filter(|float| float.is_finite()).ok_or(Flaw::FLOAT_OVERFLOW),
        }
    }

    /// The exact value, also of a float.
    pub fn to_exact(&self) -> Result<Number, Flaw> {
        match self {
            Self::Exact(number) => Ok(number.clone()),
            Self::Float(float) if float.fract() == 0.0 && float.abs() < i64::MAX as f64 => Ok((*float as i64).into()),
            Self::Float(float) => BigRational::from_float(*float).map(Number::from).ok_or(Flaw::UNDEFINED),
        }
    }

    #[inline]
    pub fn integer(&self) -> Result<&Number, Flaw> {
        match self {
            Self::Exact(number) if number.is_integer() => Ok(number),
            _ => Err(Flaw::Type("integer", self.clone())),
        }
    }

    pub fn rational(&self) -> Result<&Number, Flaw> {
        if let Self::Exact(number) = self { Ok(number) } else { Err(Flaw::Type("rational", self.clone())) }
    }

    pub fn is_zero(&self) -> bool {
        self.compare(&Self::exact(0)) == Some(Ordering::Equal)
    }

    /// Beside a float, an exact number counts as the nearest finite float.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let nearest = |value: &Self| match value {
            Self::Exact(number) => number.to_f64().clamp(f64::MIN, f64::MAX),
            Self::Float(float) => *float,
        };
        match (self, other) {
            (Self::Exact(left), Self::Exact(right)) => Some(left.cmp(right)),
            _ => nearest(self).partial_cmp(&nearest(other)),
        }
    }

    /// Refuses a result that is too large, or is infinite or NaN although no argument was.
    #[inline]
    pub fn checked(self, arguments: &[Self]) -> Evaluated {
        let inherits = |test: fn(f64) -> bool| arguments.iter().any(|it| matches!(*it, Self::Float(it) if test(it)));
        match &self {
            Self::Float(float) if float.is_nan() && !inherits(f64::is_nan) => Err(Flaw::UNDEFINED),
            Self::Float(float) if float.is_infinite() && !inherits(f64::is_infinite) => Err(Flaw::FLOAT_OVERFLOW),
            Self::Exact(number) if number.is_too_large() => Err(Flaw::TOO_LARGE),
            _ => Ok(self),
        }
    }
}

/// Two numbers whose common divisor can be found in reasonable time.
pub fn reducible<'a>(left: &'a Number, right: &'a Number) -> Result<(&'a Number, &'a Number), Flaw> {
    if left.bits().min(right.bits()) > MAX_FRACTION_BITS { Err(Flaw::TOO_LARGE) } else { Ok((left, right)) }
}
