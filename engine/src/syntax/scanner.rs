//! The character level that both readers share: layout, comments and words.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::diagnostic::{Diagnostic, Parsed};
use crate::term::Span;

/// The table of `char_conversion/2`.
pub type Conversions = FxHashMap<char, char>;

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub position: usize,
    /// Applied to every character outside quotes.
    pub conversions: Option<&'a Conversions>,
    /// How far the search for a closing quote has already failed, so that recovery never repeats it.
    pub unclosed_until: usize,
    /// Whether the text ended inside a comment.
    pub is_cut_short: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, position: usize) -> Self {
        Self { text, position, conversions: None, unclosed_until: 0, is_cut_short: false }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    #[inline]
    pub fn peek_raw(&self) -> Option<char> {
        match *self.text.as_bytes().get(self.position)? {
            byte if byte.is_ascii() => Some(char::from(byte)),
            _ => self.rest().chars().next(),
        }
    }

    #[inline]
    fn convert(&self, character: char) -> char {
        self.conversions.and_then(|table| table.get(&character).copied()).unwrap_or(character)
    }

    #[inline]
    pub fn peek(&self) -> Option<char> {
        self.peek_raw().map(|character| self.convert(character))
    }

    /// The character that comes `distance` places after the next one.
    pub fn peek_beyond(&self, distance: usize) -> Option<char> {
        self.rest().chars().nth(distance).map(|character| self.convert(character))
    }

    /// Takes the next character, unconverted.
    #[inline]
    pub fn bump(&mut self) -> Option<char> {
        self.peek_raw().inspect(|character| self.position += character.len_utf8())
    }

    #[inline]
    pub fn eat(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.bump().is_some()
    }

    pub fn eat_text(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted);
        self.position += if found { wanted.len() } else { 0 };
        found
    }

    #[inline]
    pub fn skip_while(&mut self, accept: impl Fn(char) -> bool) {
        while self.peek().is_some_and(&accept) {
            self.bump();
        }
    }

    /// Takes the longest run of accepted characters, converted and in NFC.
    #[inline]
    pub fn take_while(&mut self, accept: impl Fn(char) -> bool) -> Cow<'a, str> {
        let start = self.position;
        self.skip_while(accept);
        self.since(start)
    }

    /// The text from `start` to here, converted and in NFC.
    pub fn since(&self, start: usize) -> Cow<'a, str> {
        let piece = &self.text[start..self.position];
        if self.conversions.is_none() && (piece.is_ascii() || is_nfc(piece)) {
            Cow::Borrowed(piece)
        } else {
            Cow::Owned(piece.chars().map(|character| self.convert(character)).nfc().collect())
        }
    }

    pub fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.position)
    }

    /// An error about the text from `start` to here.
    pub fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message, self.span_from(start))
    }

    /// Skips white space and comments.
    #[inline]
    pub fn skip_layout(&mut self) -> Parsed<()> {
        loop {
            match self.peek() {
                Some(character) if is_layout(character) => drop(self.bump()),
                Some('%') => self.skip_while(|character| character != '\n'),
                Some('/') if self.peek_beyond(1) == Some('*') => self.skip_block_comment()?,
                _ => return Ok(()),
            }
        }
    }

    fn skip_block_comment(&mut self) -> Parsed<()> {
        let start = self.position;
        self.bump();
        self.bump();
        let unclosed = self.span_from(start);
        let Some(length) = self.rest().find("*/") else {
            (self.position, self.is_cut_short) = (self.text.len(), true);
            return Err(Diagnostic::new("this comment is never closed", unclosed).with_hint("end it with `*/`").into());
        };
        self.position += length + 2;
        Ok(())
    }

    /// Takes a character that starts no token, and says why.
    pub fn refuse_character(&mut self) -> Diagnostic {
        let start = self.position;
        let character = self.bump().unwrap_or_default();
        let shown = if character.is_control() { String::new() } else { format!("`{character}` ") };
        let error = self.error(start, format!("unexpected character {shown}(U+{:04X})", u32::from(character)));
        match character {
            '‘' | '’' | '´' => error.with_hint("this is a curly quote, as slides have them: type a straight `'`"),
            '“' | '”' | '„' | '«' | '»' => {
                error.with_hint("this is a curly quote, as slides have them: type a straight `\"`")
            }
            '–' | '—' | '−' | '‐' | '‑' => error.with_hint("this is a typographic dash: type a plain `-`"),
            _ => error,
        }
    }
}

/// White space, with the invisible characters that pasted text brings along.
#[inline]
pub(super) fn is_layout(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

/// Whether a character continues a word.
#[inline]
pub fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || (!character.is_ascii() && is_combining_mark(character))
}

/// Whether a character can start a name or a variable.
#[inline]
pub(super) fn is_letter(character: char) -> bool {
    character.is_alphabetic() && (character.is_ascii() || !is_combining_mark(character))
}
