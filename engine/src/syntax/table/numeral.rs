//! Numbers as tables spell them: `-3`, `2.5`, `2,5`, `1 234,5`, `1,234.5`, `1e-3`, `1/3`.

use crate::number::Number;
use crate::syntax::numeral;

/// Beyond this an exponent is more likely part of a code, and its value would be huge.
const MAX_EXPONENT: u16 = 400;
const GROUP_MARKS: [char; 6] = ['.', ',', ' ', '\u{2009}', '\'', '’'];

/// What a numeral shows of the way its table writes numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    /// It is a number only if this is the decimal mark.
    Decimal(char),
    /// As in `1,234`, this mark may set off decimals or thousands.
    Ambiguous(char),
}

pub(super) struct Numeral<'a> {
    pub style: Style,
    is_negative: bool,
    mantissa: &'a str,
    exponent: i16,
    denominator: Option<&'a str>,
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the text is digits in groups of three, such as `12 345 678`.
fn is_grouped(text: &str) -> bool {
    let Some(mark) = text.chars().find(|character| GROUP_MARKS.contains(character)) else { return false };
    let fits = |(index, group): (usize, &str)| {
        is_digits(group) && if index == 0 { group.len() <= 3 && !group.starts_with('0') } else { group.len() == 3 }
    };
    text.split(mark).enumerate().all(fits)
}

/// The whole part and the decimals of a mantissa, if it is sound with this decimal mark.
fn split(mantissa: &str, mark: char) -> Option<(&str, &str)> {
    let (whole, decimals) = mantissa.split_once(mark).map_or((mantissa, None), |(whole, rest)| (whole, Some(rest)));
    let whole_is_sound = is_digits(whole) || is_grouped(whole) || (whole.is_empty() && decimals.is_some());
    (whole_is_sound && decimals.is_none_or(is_digits)).then_some((whole, decimals.unwrap_or("")))
}

impl<'a> Numeral<'a> {
    pub fn parse(cell: &'a str) -> Option<Self> {
        let unsigned = cell.strip_prefix(['-', '−', '+']).unwrap_or(cell);
        let is_negative = cell.starts_with(['-', '−']);
        let plain = Self { style: Style::Plain, is_negative, mantissa: unsigned, exponent: 0, denominator: None };
        if is_digits(unsigned) {
            return Some(plain);
        } else if !unsigned.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '.' | ',')) {
            return None;
        } else if let Some((mantissa, denominator)) = unsigned.split_once(['/', 'r']) {
            let is_fraction = is_digits(mantissa) && is_digits(denominator) && !denominator.starts_with('0');
            return is_fraction.then_some(Self { mantissa, denominator: Some(denominator), ..plain });
        }
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let exponent = exponent.parse::<i16>().ok().filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT)?;
        let style = match (split(mantissa, '.'), split(mantissa, ',')) {
            (None, None) => return None,
            (Some(_), None) => Style::Decimal('.'),
            (None, Some(_)) => Style::Decimal(','),
            (Some(_), Some(_)) => match mantissa.chars().find(|mark| matches!(mark, '.' | ',')) {
                Some(mark) if mantissa.len() < unsigned.len() => Style::Decimal(mark),
                Some(mark) => Style::Ambiguous(mark),
                None => Style::Plain,
            },
        };
        Some(Self { style, mantissa, exponent, ..plain })
    }

    /// Whether it is written like the code `007`, which a number would not keep.
    pub fn has_leading_zero(&self) -> bool {
        self.mantissa.len() > 1 && self.mantissa.starts_with('0') && is_digits(self.mantissa)
    }

    pub fn value(&self, decimal_mark: char) -> Result<Number, String> {
        let mut value = match (self.denominator, split(self.mantissa, decimal_mark)) {
            (Some(denominator), _) => numeral::fraction(self.mantissa, denominator)?,
            (None, Some((whole, decimals))) if is_digits(whole) => numeral::decimal(whole, decimals)?,
            (None, Some((whole, decimals))) => numeral::decimal(&whole.replace(GROUP_MARKS, ""), decimals)?,
            (None, None) => return Err(format!("this is no number with `{decimal_mark}` as the decimal mark")),
        };
        if self.exponent != 0 {
            let scale = numeral::integer(&format!("1{}", "0".repeat(self.exponent.unsigned_abs().into())), 10)?;
            value = if self.exponent < 0 { &value / &scale } else { &value * &scale };
        }
        Ok(if self.is_negative { -&value } else { value })
    }
}
