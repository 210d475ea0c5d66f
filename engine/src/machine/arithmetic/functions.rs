//! The evaluable functions, by name.

use std::cmp::Ordering;
use std::f64::consts::{E, PI};
use std::ops::Neg;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::value::{Evaluated, Flaw, Value, reducible};
use super::{integers, power, quick};
use crate::machine::World;
use crate::machine::builtins::Clock;
use crate::number::Number;
use crate::program::Binary;
use crate::term::Atom;

#[derive(Clone, Copy)]
pub enum Function {
    Constant(fn(&World) -> Value),
    Real(fn(f64) -> f64),
    Unary(fn(&Value) -> Evaluated),
    Operation(Binary),
    Power,
    OfTwo(fn(&Value, &Value) -> Evaluated),
}

impl Function {
    pub fn named(name: Atom, arity: usize) -> Option<Self> {
        match arity {
            0 => constant(name.text()).map(Self::Constant),
            1 => unary(name.text()).map(Self::Unary).or_else(|| real(name.text()).map(Self::Real)),
            2 if name.text() == "**" => Some(Self::Power),
            2 => Binary::named(name).map(Self::Operation).or_else(|| of_two(name.text()).map(Self::OfTwo)),
            _ => None,
        }
    }

    #[inline]
    pub fn apply(self, arguments: &[Value], world: &World) -> Evaluated {
        let value = match self {
            Self::Constant(constant) => return Ok(constant(world)),
            Self::Real(function) => Value::Float(function(arguments[0].to_float()?)),
            Self::Unary(function) => function(&arguments[0])?,
            Self::Operation(operation) => operate(operation, &arguments[0], &arguments[1], world)?,
            Self::Power => power::general(&arguments[0], &arguments[1], world.flags.iso)?,
            Self::OfTwo(function) => function(&arguments[0], &arguments[1])?,
        };
        value.checked(arguments)
    }
}

fn constant(name: &str) -> Option<fn(&World) -> Value> {
    Some(match name {
        "pi" => |_| Value::Float(PI),
        "e" => |_| Value::Float(E),
        "inf" | "infinite" => |_| Value::Float(f64::INFINITY),
        "nan" => |_| Value::Float(f64::NAN),
        "epsilon" => |_| Value::Float(f64::EPSILON),
        "max_integer" => |_| Value::exact(i64::MAX),
        "min_integer" => |_| Value::exact(i64::MIN),
        "max_tagged_integer" => |_| Value::exact(i64::MAX >> 3),
        "min_tagged_integer" => |_| Value::exact(i64::MIN >> 3),
        "random" | "random_float" => |_| Value::Float(fastrand::f64().max(f64::MIN_POSITIVE)),
        "cputime" => |world| Value::Float(world.clock.elapsed().as_secs_f64()),
        "realtime" => |_| Value::exact(Clock::since_1970().as_secs() as i64),
        _ => return None,
    })
}

fn real(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "float" => |x| x,
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "cot" => |x| if x == 0.0 { f64::NAN } else { x.tan().recip() },
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "acot" => |x| x.recip().atan(),
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "asinh" => f64::asinh,
        "acosh" => f64::acosh,
        "atanh" => f64::atanh,
        _ => return None,
    })
}

fn unary(name: &str) -> Option<fn(&Value) -> Evaluated> {
    Some(match name {
        "-" => |x| Ok(of_same_kind(x, |x| -x, |x| -x)),
        "+" | "eval" => |x| Ok(x.clone()),
        "abs" => |x| Ok(of_same_kind(x, Number::abs, f64::abs)),
        "sign" => |x| Ok(of_same_kind(x, |x| (x.sign() as i64).into(), |x| if x == 0.0 { x } else { x.signum() })),
        "floor" => |x| rounded(x, Number::floor, f64::floor),
        "ceiling" | "ceil" => |x| rounded(x, Number::ceil, f64::ceil),
        "truncate" | "trunc" => |x| rounded(x, truncate, f64::trunc),
        "round" | "integer" => |x| rounded(x, round, f64::round),
        "float_integer_part" => |x| Ok(of_same_kind(x, truncate, f64::trunc)),
        "float_fractional_part" => |x| Ok(of_same_kind(x, |x| x - &truncate(x), f64::fract)),
        "log" => |x| power::logarithm(x, f64::ln).map(Value::Float),
        "log2" => |x| power::logarithm(x, f64::log2).map(Value::Float),
        "log10" => |x| power::logarithm(x, f64::log10).map(Value::Float),
        "\\" => |x| Ok(Value::Exact(&Number::MINUS_ONE - x.integer()?)),
        "succ" => |x| Ok(Value::Exact(x.integer()? + &Number::ONE)),
        "msb" => |x| integers::of_bits(x, 1, |x| x.bits() - 1),
        "lsb" => |x| integers::of_bits(x, 1, |x| x.trailing_zeros().unwrap_or_default()),
        "popcount" => |x| integers::of_bits(x, 0, BigUint::count_ones),
        "random" => integers::random,
        "numerator" => |x| Ok(Value::exact(x.rational()?.numerator())),
        "denominator" => |x| Ok(Value::exact(x.rational()?.denominator())),
        "rational" => |x| x.to_exact().map(Value::Exact),
        "rationalize" => rationalize,
        _ => return None,
    })
}

fn of_two(name: &str) -> Option<fn(&Value, &Value) -> Evaluated> {
    Some(match name {
        "^" => power::closed,
        "div" => integers::floor_quotient,
        "rdiv" => divide_exactly,
        "gcd" => |x, y| reducible(x.integer()?, y.integer()?).map(|(x, y)| Value::Exact(x.gcd(y))),
        "lcm" => integers::least_common_multiple,
        "atan2" | "atan" => |y, x| {
            let angle = y.to_float()?.atan2(x.to_float()?);
            if x.is_zero() && y.is_zero() { Err(Flaw::UNDEFINED) } else { Ok(Value::Float(angle)) }
        },
        "copysign" => |x, y| Ok(Value::Float(x.to_float()?.copysign(y.to_float()?))),
        "log" => |base, x| Ok(Value::Float(power::logarithm(x, f64::ln)? / power::logarithm(base, f64::ln)?)),
        "cmpr" => |x, y| Ok(Value::exact(x.to_exact()?.cmp(&y.to_exact()?) as i64)),
        "plus" => |x, y| in_field(x, y, |x, y| x + y, |x, y| x + y),
        "getbit" => |x, place| {
            let shifted = integers::shift(x.integer()?, &place.integer()?.neg())?;
            integers::combine(&shifted, &Value::exact(1), |x, y| x & y)
        },
        _ => return None,
    })
}

#[inline]
pub fn operate(operation: Binary, left: &Value, right: &Value, world: &World) -> Evaluated {
    if let (Value::Exact(left), Value::Exact(right)) = (left, right)
        && let Some((left, right)) = left.to_i64().zip(right.to_i64())
        && let Some(result) = quick::integers(operation, left, right)
    {
        return Ok(Value::exact(result));
    }
    match operation {
        Binary::Add => in_field(left, right, |x, y| x + y, |x, y| x + y),
        Binary::Subtract => in_field(left, right, |x, y| x - y, |x, y| x - y),
        Binary::Multiply => in_field(left, right, |x, y| x * y, |x, y| x * y),
        Binary::Divide => divide(left, right, world.flags.iso),
        Binary::Quotient => integers::divide(left, right, |x, y| x / y),
        Binary::Modulo => integers::divide(left, right, BigInt::mod_floor),
        Binary::Remainder => integers::divide(left, right, |x, y| x % y),
        Binary::Minimum => Ok(extreme(left, right, Ordering::Less)),
        Binary::Maximum => Ok(extreme(left, right, Ordering::Greater)),
        Binary::And => integers::combine(left, right, |x, y| x & y),
        Binary::Or => integers::combine(left, right, |x, y| x | y),
        Binary::Xor => integers::combine(left, right, |x, y| x ^ y),
        Binary::ShiftLeft => integers::shift(left.integer()?, right.integer()?),
        Binary::ShiftRight => integers::shift(left.integer()?, &right.integer()?.neg()),
    }
}

#[inline(always)]
fn in_field(
    left: &Value,
    right: &Value,
    exact: fn(&Number, &Number) -> Number,
    float: fn(f64, f64) -> f64,
) -> Evaluated {
    Ok(match (left, right) {
        (Value::Exact(left), Value::Exact(right)) => Value::Exact(exact(left, right)),
        _ => Value::Float(float(left.to_float()?, right.to_float()?)),
    })
}

fn divide(left: &Value, right: &Value, iso: bool) -> Evaluated {
    if right.is_zero() {
        let is_undefined = left.is_zero() && (left.rational().is_err() || right.rational().is_err());
        return Err(if is_undefined { Flaw::UNDEFINED } else { Flaw::ZERO_DIVISOR });
    }
    match (left.integer(), right.integer()) {
        (Ok(left), Ok(right)) => Ok(integers::ratio(left, right, iso)),
        _ => in_field(left, right, |x, y| x / y, |x, y| x / y),
    }
}

fn divide_exactly(left: &Value, right: &Value) -> Evaluated {
    let (left, right) = reducible(left.rational()?, right.rational()?)?;
    if right.is_zero() { Err(Flaw::ZERO_DIVISOR) } else { Ok(Value::Exact(left / right)) }
}

/// Of two equal values the float; NaN if either is.
fn extreme(left: &Value, right: &Value, wanted: Ordering) -> Value {
    match left.compare(right) {
        None => Value::Float(f64::NAN),
        Some(order) if order == wanted || (order.is_eq() && right.rational().is_ok()) => left.clone(),
        Some(_) => right.clone(),
    }
}

fn of_same_kind(value: &Value, exact: fn(&Number) -> Number, float: fn(f64) -> f64) -> Value {
    match value {
        Value::Exact(number) => Value::Exact(exact(number)),
        Value::Float(value) => Value::Float(float(*value)),
    }
}

fn rounded(value: &Value, exact: fn(&Number) -> Number, float: fn(f64) -> f64) -> Evaluated {
    of_same_kind(value, exact, float).to_exact().map(Value::Exact)
}

fn truncate(number: &Number) -> Number {
    if number.sign().is_lt() { number.ceil() } else { number.floor() }
}

/// Halves go away from zero.
fn round(number: &Number) -> Number {
    truncate(&(number + &Number::from_reduced_small(if number.sign().is_lt() { -1 } else { 1 }, 2)))
}

/// The first convergent of a float's continued fraction that rounds to that float.
fn rationalize(value: &Value) -> Evaluated {
    let &Value::Float(float) = value else { return Ok(value.clone()) };
    let mut rest = value.to_exact()?;
    let (mut older, mut newer) = ([Number::ZERO, Number::ONE], [Number::ONE, Number::ZERO]);
    loop {
        let whole = rest.floor();
        let next = [0, 1].map(|part| older[part].add_product(&whole, &newer[part]));
        let convergent = &next[0] / &next[1];
        if rest == whole || convergent.to_f64() == float {
            return Ok(Value::Exact(convergent));
        }
        (older, newer, rest) = (newer, next, (&rest - &whole).recip());
    }
}
