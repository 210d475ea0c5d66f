//! The size of a long fraction, which is hard to see from its two parts.

use prolog3_engine::Number;

use super::math::Symbol;

/// A fraction that takes this many characters is long: `100/3` is, and `22/7` is not.
const LONG_FRACTION: usize = 5;
const SIGNIFICANT_DIGITS: i32 = 6;

/// Parts longer than this would make the mixed form one more thing to decipher.
const LONGEST_MIXED_FORM: usize = 24;

fn is_long_fraction(number: &Number) -> bool {
    !number.is_integer() && number.abs().to_string().len() >= LONG_FRACTION
}

/// `= 207 + 413/641` for 133100/641.
pub fn mixed_form(number: &Number) -> Option<Vec<Symbol>> {
    let whole = number.abs().floor();
    if !is_long_fraction(number) || whole.is_zero() || number.to_string().len() > LONGEST_MIXED_FORM {
        return None;
    }
    let (sign, joint) = if number.sign().is_lt() { ("-", " − ") } else { ("", " + ") };
    let mut symbols = vec![Symbol::sign(" = ")];
    symbols.extend(Symbol::number(&format!("{sign}{whole}")));
    symbols.push(Symbol::sign(joint));
    symbols.extend(Symbol::number(&(&number.abs() - &whole).to_string()));
    Some(symbols)
}

/// `≈ 207.644` for 133100/641, and `= 1.375` where the digits are exact.
pub fn value(number: &Number) -> Option<Vec<Symbol>> {
    let float = is_long_fraction(number).then(|| number.to_f64()).filter(|float| float.is_normal())?;
    let magnitude = float.abs().log10().floor() as i32;
    if !(-5..12).contains(&magnitude) {
        let scientific = format!("{float:.*e}", SIGNIFICANT_DIGITS as usize - 1).replace('-', "−");
        let (mantissa, exponent) = scientific.split_once('e')?;
        return Some(vec![Symbol::sign(format!(" ≈ {mantissa} × 10")), Symbol::Exponent(exponent.to_owned())]);
    }
    let places = (SIGNIFICANT_DIGITS - 1 - magnitude).max(2);
    let digits = format!("{float:.*}", places as usize).replace('-', "−");
    let is_exact = (number * &Number::from(10_i64.pow(places as u32))).is_integer();
    Some(vec![Symbol::sign(if is_exact {
        format!(" = {}", digits.trim_end_matches('0'))
    } else {
        format!(" ≈ {digits}")
    })])
}

#[cfg(test)]
mod tests {
    use prolog3_engine::Number;

    use super::{Symbol, mixed_form, value};
    use crate::render::latex;

    fn typeset(form: fn(&Number) -> Option<Vec<Symbol>>, numerator: i64, denominator: i64) -> String {
        let symbols = form(&(&Number::from(numerator) / &Number::from(denominator))).unwrap_or_default();
        latex::symbols(&symbols).replace(' ', "")
    }

    #[test]
    fn a_long_fraction_is_split_at_its_whole_part() {
        assert_eq!(typeset(mixed_form, 133_100, 641), r"=207+\dfrac{413}{641}");
        assert_eq!(typeset(mixed_form, -133_100, 641), r"=-207-\dfrac{413}{641}");
        assert_eq!(typeset(mixed_form, 413, 641), "");
    }

    #[test]
    fn a_decimal_value_says_whether_it_is_exact() {
        assert_eq!(typeset(value, 133_100, 641), r"\approx207.644");
        assert_eq!(typeset(value, -1, 300), r"\approx-0.00333333");
        assert_eq!(typeset(value, 121, 10), "=12.1");
        assert_eq!(typeset(value, 1_000_000_001, 1_000_000_000), r"\approx1.00000");
        assert_eq!(typeset(value, 1, 3_000_000_000), r"\approx3.33333\times10^{-10}");
    }

    #[test]
    fn short_fractions_and_integers_need_neither() {
        for (numerator, denominator) in [(22, 7), (-22, 7), (1_000_000, 1)] {
            assert_eq!(typeset(value, numerator, denominator) + &typeset(mixed_form, numerator, denominator), "");
        }
    }
}
