//! Quoted text and its escapes, read and written.

use std::fmt::Write;

use super::diagnostic::{Diagnostic, Parsed, cite};
use super::scanner::Scanner;
use crate::term::Span;

const CONTROL_ESCAPES: [(char, char); 7] =
    [('a', '\x07'), ('b', '\x08'), ('f', '\x0C'), ('n', '\n'), ('r', '\r'), ('t', '\t'), ('v', '\x0B')];

impl Scanner<'_> {
    /// Reads text in quotes, from its opening `quote`. With `strict`, only what ISO allows.
    pub fn quoted(&mut self, quote: char, strict: bool) -> Parsed<String> {
        let start = self.position;
        self.bump();
        let inside = self.position;
        let mut content = String::new();
        let mut fault = None;
        while start >= self.unclosed_until {
            match self.peek_raw() {
                None => return Err(unclosed(quote, Span::new(start, inside)).into()),
                Some('\n') => self.unclosed_until = self.position,
                Some(character) if character == quote => {
                    self.bump();
                    if self.peek_raw() != Some(quote) {
                        return fault.map_or(Ok(content), Err);
                    }
                    content.extend(self.bump());
                }
                Some(_) => match self.quoted_character(strict) {
                    Ok(character) => content.extend(character),
                    Err(error) => fault = fault.or(Some(error)),
                },
            }
        }
        // The sentence's last sign is likely on this line, so recovery goes on from just after the quote.
        self.position = inside;
        Err(unclosed(quote, self.span_from(start)).into())
    }

    /// Reads one character or escape. A line continuation stands for no character.
    pub fn quoted_character(&mut self, strict: bool) -> Parsed<Option<char>> {
        let start = self.position;
        match self.bump() {
            Some('\\') => self.escape(start, strict),
            Some(character) if strict && character.is_ascii_control() => {
                Err(self.error(start, "a control character in quotes must be written as an escape").into())
            }
            character => Ok(character),
        }
    }

    fn escape(&mut self, start: usize, strict: bool) -> Parsed<Option<char>> {
        if self.peek_raw().is_some_and(|character| character.is_digit(8)) {
            return self.delimited_code(start, 8, strict);
        }
        let letter = self.bump();
        if let Some(&(_, control)) = CONTROL_ESCAPES.iter().find(|escape| Some(escape.0) == letter) {
            return Ok(Some(control));
        }
        match letter {
            Some('\\' | '\'' | '"' | '`') => Ok(letter),
            Some('\n') => Ok(None),
            Some('\r') if self.eat_text("\n") => Ok(None),
            Some('x') => self.delimited_code(start, 16, strict),
            Some('e') if !strict => Ok(Some('\x1B')),
            Some('s') if !strict => Ok(Some(' ')),
            Some('u') if !strict => self.fixed_code(start, 4),
            Some('U') if !strict => self.fixed_code(start, 8),
            Some('c') if !strict => {
                self.skip_while(char::is_whitespace);
                Ok(None)
            }
            _ => {
                Err(self.bad_escape(start, "is not an escape").with_hint("a backslash itself is written `\\\\`").into())
            }
        }
    }

    /// Reads the digits of `\x41\` or `\101\`.
    fn delimited_code(&mut self, start: usize, radix: u32, strict: bool) -> Parsed<Option<char>> {
        let rest = self.rest();
        let digits = &rest[..rest.find(|character: char| !character.is_digit(radix)).unwrap_or(rest.len())];
        self.position += digits.len();
        if !self.eat_text("\\") && strict {
            return Err(self.bad_escape(start, "must end with a backslash").into());
        }
        self.character_of_code(start, digits, radix)
    }

    fn fixed_code(&mut self, start: usize, length: usize) -> Parsed<Option<char>> {
        let digits = self.rest().get(..length).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
        let digits = digits.ok_or_else(|| self.bad_escape(start, &format!("needs {length} hexadecimal digits")))?;
        self.position += length;
        self.character_of_code(start, digits, 16)
    }

    fn character_of_code(&self, start: usize, digits: &str, radix: u32) -> Parsed<Option<char>> {
        let character = u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
        Ok(Some(character.ok_or_else(|| self.bad_escape(start, "is not the code of a character"))?))
    }

    fn bad_escape(&self, start: usize, fault: &str) -> Diagnostic {
        self.error(start, format!("{} {fault}", cite(&self.text[start..self.position])))
    }
}

fn unclosed(quote: char, span: Span) -> Diagnostic {
    Diagnostic::new("this quote is not closed on its line", span)
        .with_hint(format!("close it with {quote}; a quote inside quotes is written twice, and a line end as \\n"))
}

/// `text` between two `mark`s, with the escapes that make it read back.
pub(super) fn quote(text: &str, mark: char) -> String {
    let mut quoted = String::from(mark);
    for character in text.chars() {
        if character == mark || character == '\\' {
            quoted.extend(['\\', character]);
        } else if !character.is_control() {
            quoted.push(character);
        } else if let Some(&(letter, _)) = CONTROL_ESCAPES.iter().find(|escape| escape.1 == character) {
            quoted.extend(['\\', letter]);
        } else {
            // Writing to a string cannot fail.
            let _ = write!(quoted, "\\{:o}\\", u32::from(character));
        }
    }
    quoted.push(mark);
    quoted
}
