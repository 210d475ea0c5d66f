//! Numbers with a given count of decimals.

use num_bigint::{BigInt, Sign};
use num_traits::Signed;

use crate::number::Number;

const GROUP: usize = 3;

/// An integer with a point before its last `decimals` digits, and perhaps a separator between thousands.
pub fn scaled(integer: &BigInt, decimals: usize, separator: Option<char>) -> String {
    let digits = integer.magnitude().to_string();
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = String::from(if integer.sign() == Sign::Minus { "-" } else { "" });
    for (position, digit) in whole.chars().enumerate() {
        text.extend(separator.filter(|_| position > 0 && (whole.len() - position).is_multiple_of(GROUP)));
        text.push(digit);
    }
    if decimals > 0 { format!("{text}.{fraction}") } else { text }
}

/// Exact but for the last digit, where a half is rounded away from zero.
pub fn fixed_exact(number: &Number, decimals: usize) -> String {
    let (numerator, denominator) = number.parts();
    let doubled = numerator.abs() * BigInt::from(10).pow(decimals as u32) * 2;
    let rounded = (doubled + &*denominator) / (&*denominator * 2);
    scaled(&(rounded * numerator.signum()), decimals, None)
}

/// As the conversions `f`, `e` and `g` of C's `printf` have it.
pub fn float(value: f64, conversion: char, digits: usize) -> String {
    match conversion {
        _ if !value.is_finite() => value.to_string().to_lowercase(),
        'f' => format!("{value:.digits$}"),
        'e' => {
            let (mantissa, exponent) = scientific(value, digits);
            format!("{mantissa}e{exponent:+03}")
        }
        _ => shortest(value, digits.max(1)),
    }
}

fn scientific(value: f64, decimals: usize) -> (String, i64) {
    let text = format!("{value:.decimals$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or_default())
}

fn shortest(value: f64, significant: usize) -> String {
    let trimmed = |text: String| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text,
    };
    let (mantissa, exponent) = scientific(value, significant - 1);
    if (-4..significant as i64).contains(&exponent) {
        trimmed(float(value, 'f', (significant as i64 - 1 - exponent) as usize))
    } else {
        format!("{}e{exponent:+03}", trimmed(mantissa))
    }
}
