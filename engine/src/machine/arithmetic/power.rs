//! Powers and logarithms.

use std::f64::consts::LN_2;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::value::{Evaluated, Flaw, Value};
use crate::number::Number;

/// `**`: exact where the result can be, unless the flag `iso` is set.
pub fn general(base: &Value, exponent: &Value, iso: bool) -> Evaluated {
    match (base, exponent.integer()) {
        (Value::Exact(base), Ok(exponent)) if !iso && stays_of_its_kind(base, exponent) => exact(base, exponent),
        _ => float(base, exponent),
    }
}

/// `^`: of two integers, always an integer.
pub fn closed(base: &Value, exponent: &Value) -> Evaluated {
    match (base, exponent.integer()) {
        (Value::Exact(base), Ok(exponent)) if stays_of_its_kind(base, exponent) => exact(base, exponent),
        (Value::Exact(_), Ok(_)) if !base.is_zero() => Err(Flaw::Type("float", base.clone())),
        _ => float(base, exponent),
    }
}

fn stays_of_its_kind(base: &Number, exponent: &Number) -> bool {
    exponent.sign().is_ge() || !base.is_integer() || base.abs() == Number::ONE
}

fn float(base: &Value, exponent: &Value) -> Evaluated {
    let (base, exponent) = (base.to_float()?, exponent.to_float()?);
    if base == 0.0 && exponent < 0.0 { Err(Flaw::UNDEFINED) } else { Ok(Value::Float(base.powf(exponent))) }
}

fn exact(base: &Number, exponent: &Number) -> Evaluated {
    if base.is_integer() && base.bits() == 1 && !exponent.is_zero() {
        return Ok(Value::Exact(if exponent.parts().0.bit(0) { base.clone() } else { base.abs() }));
    }
    let times = exponent.to_i64().and_then(|it| u32::try_from(it.unsigned_abs()).ok()).ok_or(Flaw::TOO_LARGE)?;
    if let Some(power) = base.to_i64().and_then(|base| base.checked_pow(times)) {
        return Ok(Value::exact(power));
    }
    let (above, below) = base.parts();
    if log2(&above).max(log2(&below)) * f64::from(times) > base.most_bits() as f64 {
        return Err(Flaw::TOO_LARGE);
    }
    let power = Number::from_reduced(above.pow(times), below.pow(times));
    Ok(Value::Exact(if exponent.sign().is_lt() { power.recip() } else { power }))
}

/// Of the magnitude, which may be beyond the range of floats.
fn log2(integer: &BigInt) -> f64 {
    let dropped = integer.bits().saturating_sub(64);
    (integer.magnitude() >> dropped).to_f64().unwrap_or_default().log2() + dropped as f64
}

pub fn logarithm(value: &Value, of_float: fn(f64) -> f64) -> Result<f64, Flaw> {
    match (value, value.to_float()) {
        _ if value.compare(&Value::exact(0)).is_some_and(|order| order.is_le()) => Err(Flaw::UNDEFINED),
        (Value::Exact(number), Err(_) | Ok(0.0)) => {
            let (above, below) = number.parts();
            Ok((log2(&above) - log2(&below)) * LN_2 * of_float(std::f64::consts::E))
        }
        (_, float) => Ok(of_float(float?)),
    }
}
