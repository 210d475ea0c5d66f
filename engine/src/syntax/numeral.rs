//! Exact numbers from their digits.

use num_bigint::BigInt;

use crate::number::Number;

/// Conversion cannot be interrupted, so a numeral's length is bounded.
const MAX_INTEGER_DIGITS: usize = 1_000_000;
/// Lower, because reducing a fraction takes quadratic time.
const MAX_FRACTION_DIGITS: usize = 100_000;
/// Up to this length, splitting a numeral gains nothing.
const DIRECT_DIGITS: usize = 1000;

/// The integer that `digits`, all valid in `radix`, stand for.
pub(super) fn integer(digits: &str, radix: u32) -> Result<Number, String> {
    match i64::from_str_radix(digits, radix) {
        Ok(small) => Ok(small.into()),
        Err(_) if digits.len() > MAX_INTEGER_DIGITS => Err(format!("a number has at most {MAX_INTEGER_DIGITS} digits")),
        Err(_) => Ok(big_integer(digits.as_bytes(), radix).into()),
    }
}

/// Converts by halves, which beats the quadratic time of going digit by digit.
fn big_integer(digits: &[u8], radix: u32) -> BigInt {
    if digits.len() <= DIRECT_DIGITS {
        return BigInt::parse_bytes(digits, radix).unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    big_integer(high, radix) * BigInt::from(radix).pow(low.len() as u32) + big_integer(low, radix)
}

/// The quotient of two runs of decimal digits.
pub(super) fn fraction(numerator: &str, denominator: &str) -> Result<Number, String> {
    if numerator.len().max(denominator.len()) > MAX_FRACTION_DIGITS {
        return Err(format!("a fraction has at most {MAX_FRACTION_DIGITS} digits"));
    }
    let divisor = integer(denominator, 10)?;
    if divisor.is_zero() {
        return Err("the denominator of a fraction cannot be 0".to_owned());
    }
    Ok(&integer(numerator, 10)? / &divisor)
}

/// The exact value of `whole.decimals`.
pub(super) fn decimal(whole: &str, decimals: &str) -> Result<Number, String> {
    if decimals.is_empty() {
        return integer(whole, 10);
    }
    fraction(&[whole, decimals].concat(), &format!("1{}", "0".repeat(decimals.len())))
}
