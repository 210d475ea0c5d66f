//! Marseille tokens, in ASCII and with the paper's signs.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;

use crate::number::Number;
use crate::syntax::diagnostic::Parsed;
use crate::syntax::numeral;
use crate::syntax::scanner::{Scanner, is_letter, is_word_part};
use crate::term::Atom;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::syntax) enum Token<'a> {
    Variable(Cow<'a, str>),
    /// An identifier or a character.
    Name(Atom),
    Truth(bool),
    Number(Number),
    String(String),
    /// A sign, in its ASCII spelling.
    Sign(&'static str),
    TextEnd,

    Faulty,
}

/// Longest first. Edinburgh's `?-` is here so that it never passes for the end of a query.
const LONG_SIGNS: [&str; 8] = ["<=>", "?-", "->", "=>", "<=", "=<", ">=", "::"];
const SHORT_SIGNS: &str = "(),;?<>{}[]=#+-*/.|&~:!";

fn paper_sign(character: char) -> Option<&'static str> {
    Some(match character {
        '→' | '⟶' => "->",
        '≠' => "#",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '¬' => "~",
        '∧' => "&",
        '∨' => "|",
        '⇒' | '⊃' => "=>",
        '≡' | '⇔' => "<=>",
        '•' | '·' | '∙' | '⋅' => ".",
        '×' => "*",
        '≐' => "=",
        '⟨' | '\u{2329}' | '\u{3008}' => "<",
        '⟩' | '\u{232A}' | '\u{3009}' => ">",
        '−' => "-",
        _ => return None,
    })
}

pub(super) fn token<'a>(scanner: &mut Scanner<'a>) -> Parsed<Token<'a>> {
    let Some(first) = scanner.peek() else { return Ok(Token::TextEnd) };
    match first {
        '0'..='9' => number(scanner),
        '\'' | '`' => Ok(Token::Name(Atom::new(&scanner.quoted(first, false)?))),
        '"' => scanner.quoted(first, false).map(Token::String),
        _ if first == '_' || is_letter(first) => Ok(word(scanner)),
        _ => sign(scanner, first),
    }
}

fn sign<'a>(scanner: &mut Scanner<'a>, first: char) -> Parsed<Token<'a>> {
    if matches!(first, '<' | '-' | '=' | '>' | ':' | '?')
        && let Some(long) = LONG_SIGNS.into_iter().find(|long| scanner.eat_text(long))
    {
        return Ok(Token::Sign(long));
    }
    let short = SHORT_SIGNS.bytes().position(|sign| char::from(sign) == first).map(|at| &SHORT_SIGNS[at..=at]);
    let sign = short.or_else(|| paper_sign(first)).ok_or_else(|| scanner.refuse_character())?;
    scanner.bump();
    Ok(Token::Sign(sign))
}

fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '′' | '″' | '‴')
}

fn word<'a>(scanner: &mut Scanner<'a>) -> Token<'a> {
    let mut word = scanner.take_while(is_word_part);
    while let Some(prime) = scanner.peek().filter(|&next| is_prime(next)) {
        scanner.bump();
        word.to_mut().push_str(match prime {
            '″' => "''",
            '‴' => "'''",
            _ => "'",
        });
    }
    if starts_with_two_letters(&word) { Token::Name(Atom::new(&word)) } else { Token::Variable(word) }
}

pub(super) fn starts_with_two_letters(word: &str) -> bool {
    let mut characters = word.chars();
    characters.next().is_some_and(is_letter)
        && characters.find(|&next| next.is_ascii() || !is_combining_mark(next)).is_some_and(is_letter)
}

fn number<'a>(scanner: &mut Scanner<'a>) -> Parsed<Token<'a>> {
    let start = scanner.position;
    let whole = scanner.take_while(|character| character.is_ascii_digit());
    if matches!(&*whole, "0" | "1") && (scanner.eat('\'') || scanner.eat('′')) {
        return Ok(Token::Truth(whole == "1"));
    }
    let has_point = scanner.peek_beyond(1).is_some_and(|next| next.is_ascii_digit()) && scanner.eat('.');
    let decimals = if has_point { scanner.take_while(|character| character.is_ascii_digit()) } else { "".into() };
    numeral::decimal(&whole, &decimals).map(Token::Number).map_err(|fault| scanner.error(start, fault).into())
}
