//! The functions that only integers have.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::value::{Evaluated, Flaw, Value, reducible};
use crate::number::{MAX_INTEGER_BITS, Number};

pub fn combine(left: &Value, right: &Value, operation: fn(&BigInt, &BigInt) -> BigInt) -> Evaluated {
    Ok(Value::exact(operation(&left.integer()?.parts().0, &right.integer()?.parts().0)))
}

pub fn divide(left: &Value, right: &Value, operation: fn(&BigInt, &BigInt) -> BigInt) -> Evaluated {
    left.integer()?;
    if right.integer()?.is_zero() { Err(Flaw::ZERO_DIVISOR) } else { combine(left, right, operation) }
}

/// `/`: the nearest float, unless the division is exact and ISO is not followed.
pub fn ratio(left: &Number, right: &Number, iso: bool) -> Value {
    let exact_in_float = |number: &Number| number.to_i64().filter(|it| it.unsigned_abs() >> f64::MANTISSA_DIGITS == 0);
    if let Some((left, right)) = exact_in_float(left).zip(exact_in_float(right)) {
        return if left % right == 0 && !iso {
            Value::exact(left / right)
        } else {
            Value::Float(left as f64 / right as f64)
        };
    }
    let (left, right) = (left.numerator(), right.numerator());
    match left.div_rem(&right) {
        (quotient, rest) if rest.is_zero() && !iso => Value::exact(quotient),
        _ => Value::Float(BigRational::new_raw(left, right).to_f64().unwrap_or(f64::NAN)),
    }
}

pub fn floor_quotient(left: &Value, right: &Value) -> Evaluated {
    match (left.integer()?.to_i64(), right.integer()?.to_i64()) {
        (Some(left), Some(right @ 1..)) => Ok(Value::exact(left.div_euclid(right))),
        _ => divide(left, right, BigInt::div_floor),
    }
}

/// Multiplies by 2 to the power of `places`, and rounds down.
pub fn shift(integer: &Number, places: &Number) -> Evaluated {
    let distance = places.to_i64().map_or(u64::MAX, i64::unsigned_abs).min(MAX_INTEGER_BITS + 1);
    let integer = integer.numerator();
    Ok(Value::exact(if places.sign().is_lt() { integer >> distance } else { integer << distance }))
}

pub fn least_common_multiple(left: &Value, right: &Value) -> Evaluated {
    let (left, right) = reducible(left.integer()?, right.integer()?)?;
    Ok(Value::Exact(if left.is_zero() { Number::ZERO } else { (&(left / &left.gcd(right)) * right).abs() }))
}

/// Applies a function to the bits of an integer that is at least 0 or at least 1.
pub fn of_bits(value: &Value, least: i64, function: fn(&BigUint) -> u64) -> Evaluated {
    if *value.integer()? < least.into() {
        return Err(Flaw::Type(if least == 0 { "not_less_than_zero" } else { "not_less_than_one" }, value.clone()));
    }
    Ok(Value::exact(function(value.integer()?.parts().0.magnitude()) as i64))
}

/// An integer from 0 up to but not including the bound.
pub fn random(bound: &Value) -> Evaluated {
    let bound = bound.integer()?;
    if bound.sign().is_le() {
        return Err(Flaw::UNDEFINED);
    }
    Ok(match bound.to_i64() {
        Some(bound) => Value::exact(fastrand::i64(0..bound)),
        None => {
            // The spare digits make the bias of the remainder negligible.
            let digits = (0..bound.bits() / 32 + 4).map(|_| fastrand::u32(..)).collect();
            Value::exact(BigInt::from(BigUint::new(digits)) % bound.numerator())
        }
    })
}
