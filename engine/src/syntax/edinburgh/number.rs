//! Numbers as Edinburgh text.

use std::borrow::Cow;

use crate::number::Number;
use crate::syntax::diagnostic::{Diagnostic, Failure, Parsed};
use crate::syntax::numeral;
use crate::syntax::scanner::Scanner;
use crate::term::Node;

/// Reads a whole text as a [`Node::Number`] or [`Node::Float`], as `number_chars/2` does: layout may only come first.
pub fn read_number(text: &str, strict: bool) -> Result<Node, Diagnostic> {
    let mut scanner = Scanner::new(text, 0);
    match signed_numeral(&mut scanner, strict) {
        Ok(Some(number)) if scanner.rest().is_empty() => Ok(number),
        Err(Failure::Syntax(diagnostic)) => Err(*diagnostic),
        _ => Err(scanner.error(0, "this is not a number")),
    }
}

fn signed_numeral(scanner: &mut Scanner, strict: bool) -> Parsed<Option<Node>> {
    scanner.skip_layout()?;
    let is_negative = scanner.eat('-');
    // A comment straight after the sign would be part of the same token.
    if is_negative && scanner.peek() != Some('/') {
        scanner.skip_layout()?;
    } else if !is_negative {
        scanner.eat('+');
    }
    if !is_digit(scanner.peek(), 10) {
        return Ok(None);
    }
    numeral(scanner, strict).map(|number| Some(if is_negative { negated(&number) } else { number }))
}

pub(super) fn negated(number: &Node) -> Node {
    match number {
        Node::Number(number) => Node::Number(-number),
        Node::Float(float) => Node::Float(-float),
        other => other.clone(),
    }
}

/// Reads the longest numeral that starts at this digit.
pub(super) fn numeral(scanner: &mut Scanner, strict: bool) -> Parsed<Node> {
    let start = scanner.position;
    let whole = digits(scanner, 10, strict);
    if whole == "0"
        && scanner.peek() == Some('\'')
        && let Some(character) = character_code(scanner, strict)?
    {
        return Ok(code_node(character));
    }
    let radix = match scanner.peek() {
        Some('b') if whole == "0" => Some(2),
        Some('o') if whole == "0" => Some(8),
        Some('x') if whole == "0" => Some(16),
        Some('\'') if !strict => whole.parse().ok().filter(|radix| (2..=36).contains(radix)),
        _ => None,
    };
    let exact = if let Some(radix) = radix.filter(|&radix| is_digit(scanner.peek_beyond(1), radix)) {
        scanner.bump();
        numeral::integer(&digits(scanner, radix, strict), radix)
    } else if eat_before_digit(scanner, 'r', 10) {
        numeral::fraction(&whole, &digits(scanner, 10, strict))
    } else if eat_before_digit(scanner, '.', 10) || (!strict && exponent_marks(scanner) > 0) {
        return float(scanner, start);
    } else {
        numeral::integer(&whole, 10)
    };
    exact.map(Node::Number).map_err(|fault| scanner.error(start, fault).into())
}

pub(super) fn code_node(character: char) -> Node {
    Node::Number(Number::from(i64::from(u32::from(character))))
}

fn is_digit(character: Option<char>, radix: u32) -> bool {
    character.is_some_and(|character| character.is_digit(radix))
}

fn eat_before_digit(scanner: &mut Scanner, mark: char, radix: u32) -> bool {
    scanner.peek() == Some(mark) && is_digit(scanner.peek_beyond(1), radix) && scanner.eat(mark)
}

/// A run of digits; unless `strict`, in groups such as `1_000`.
fn digits<'a>(scanner: &mut Scanner<'a>, radix: u32, strict: bool) -> Cow<'a, str> {
    let mut digits = scanner.take_while(|character| character.is_digit(radix));
    while !strict && eat_before_digit(scanner, '_', radix) {
        digits.to_mut().push_str(&scanner.take_while(|character| character.is_digit(radix)));
    }
    digits
}

/// Reads the `'c` of `0'c`. Takes nothing where the quote starts an atom instead.
fn character_code(scanner: &mut Scanner, strict: bool) -> Parsed<Option<char>> {
    let before = scanner.position;
    scanner.bump();
    let character = if scanner.eat_text("''") {
        Some('\'')
    } else if scanner.peek_raw() == Some('\n') || (strict && scanner.peek_raw() == Some('\'')) {
        None
    } else {
        scanner.quoted_character(strict)?
    };
    if character.is_none() {
        scanner.position = before;
    }
    Ok(character)
}

/// How many characters stand before the digits of the exponent that starts here; 0 if none does.
fn exponent_marks(scanner: &Scanner) -> usize {
    if !matches!(scanner.peek(), Some('e' | 'E')) {
        return 0;
    }
    let marks = 1 + usize::from(matches!(scanner.peek_beyond(1), Some('+' | '-')));
    if is_digit(scanner.peek_beyond(marks), 10) { marks } else { 0 }
}

/// Reads on from the decimals or the exponent of the float at `start`.
fn float(scanner: &mut Scanner, start: usize) -> Parsed<Node> {
    scanner.skip_while(|character| character.is_ascii_digit());
    if scanner.eat_text("Inf") {
        return Ok(Node::Float(f64::INFINITY));
    } else if scanner.eat_text("NaN") {
        return Ok(Node::Float(f64::NAN));
    }
    for _ in 0..exponent_marks(scanner) {
        scanner.bump();
    }
    scanner.skip_while(|character| character.is_ascii_digit());
    match scanner.since(start).replace('_', "").parse::<f64>() {
        Ok(float) if float.is_finite() => Ok(Node::Float(float)),
        _ => Err(scanner.error(start, "this number is too large for a float").into()),
    }
}

/// The shortest text that reads back as the same float.
pub fn format_float(float: f64) -> String {
    if float.is_nan() {
        return "1.5NaN".to_owned();
    } else if float.is_infinite() {
        return if float < 0.0 { "-1.0Inf" } else { "1.0Inf" }.to_owned();
    }
    let is_plain = float == 0.0 || (1e-4..1e15).contains(&float.abs());
    let mut text = if is_plain { float.to_string() } else { format!("{float:e}") };
    if !text.contains('.') {
        text.insert_str(text.find('e').unwrap_or(text.len()), ".0");
    }
    text
}

pub fn format_exact(number: &Number) -> String {
    number.to_i64().map_or_else(|| number.to_string().replace('/', "r"), |small| small.to_string())
}
