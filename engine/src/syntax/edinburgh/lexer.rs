//! The tokens of ISO 6.4.

use std::borrow::Cow;

use super::number;
use crate::syntax::diagnostic::Parsed;
use crate::syntax::scanner::{Scanner, is_layout, is_letter, is_word_part};
use crate::term::{Atom, Node};

#[derive(Clone, Debug, PartialEq)]
pub(in crate::syntax) enum Token<'a> {
    Name(Atom),
    Variable(Cow<'a, str>),
    /// A number or a float, without a sign.
    Numeral(Node),
    DoubleQuoted(String),
    BackQuoted(String),
    /// One of `( ) [ ] { } , |`.
    Punctuation(char),
    FullStop,
    TextEnd,

    Faulty,
}

impl Token<'_> {
    pub fn starts_term(&self) -> bool {
        !matches!(self, Self::Punctuation(')' | ']' | '}' | ',' | '|') | Self::FullStop | Self::TextEnd | Self::Faulty)
    }
}

pub(super) fn token<'a>(scanner: &mut Scanner<'a>, strict: bool) -> Parsed<Token<'a>> {
    let Some(first) = scanner.peek() else { return Ok(Token::TextEnd) };
    let mut single = |token| {
        scanner.bump();
        Ok(token)
    };
    match first {
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => single(Token::Punctuation(first)),
        '!' | ';' => single(Token::Name(Atom::from_char(first))),
        '0'..='9' => number::numeral(scanner, strict).map(Token::Numeral),
        '\'' => Ok(Token::Name(Atom::new(&scanner.quoted(first, strict)?))),
        '"' => scanner.quoted(first, strict).map(Token::DoubleQuoted),
        '`' => scanner.quoted(first, strict).map(Token::BackQuoted),
        _ if starts_name(first) => Ok(Token::Name(Atom::new(&scanner.take_while(is_word_part)))),
        _ if first == '_' || is_letter(first) => Ok(Token::Variable(scanner.take_while(is_word_part))),
        _ if is_symbol(first) => {
            let symbols = scanner.take_while(is_symbol);
            let ends = symbols == "." && scanner.peek().is_none_or(|next| is_layout(next) || next == '%');
            Ok(if ends { Token::FullStop } else { Token::Name(Atom::new(&symbols)) })
        }
        _ => Err(scanner.refuse_character().into()),
    }
}

pub(super) fn starts_name(character: char) -> bool {
    is_letter(character) && !character.is_uppercase()
}

/// ISO's graphic characters, with Unicode's arrows and mathematical signs but not its look-alike of `-`.
pub(super) fn is_symbol(character: char) -> bool {
    matches!(
        character,
        '#' | '$' | '&' | '*' | '+' | '-' | '.' | '/' | ':' | '<' | '=' | '>' | '?' | '@' | '^' | '~' | '\\'
    ) || matches!(character, '¬' | '±' | '×' | '÷' | '←'..='∑' | '∓'..='⋿' | '⟰'..='⟿')
}
