//! The Marseille reader's state: the current token and the tree so far.

use std::mem;

use super::lexer::{self, Token};
use crate::limits::{Limits, Stop};
use crate::syntax::builder::Builder;
use crate::syntax::diagnostic::{Diagnostic, Parsed, cite};
use crate::syntax::scanner::Scanner;
use crate::term::Span;

pub(in crate::syntax) struct Parser<'a> {
    pub(super) scanner: Scanner<'a>,
    pub(super) token: Token<'a>,
    pub(super) span: Span,
    /// The span of the token before.
    pub(super) previous: Span,
    pub(super) builder: Builder<'a>,
    /// Whether a rule's arrow has been read, which no Edinburgh clause has in that place.
    pub saw_arrow: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, limits: &'a Limits) -> Self {
        Self {
            scanner: Scanner::new(text, 0),
            token: Token::Faulty,
            span: Span::default(),
            previous: Span::default(),
            builder: Builder::new(limits),
            saw_arrow: false,
        }
    }

    /// Goes to the first token at or after `start`.
    pub fn start_at(&mut self, start: usize) -> Parsed<()> {
        self.scanner.position = start;
        self.span = Span::new(start, start);
        self.advance().map(drop)
    }

    /// Where the current token ends.
    pub fn position(&self) -> usize {
        self.scanner.position
    }

    pub fn at_text_end(&self) -> bool {
        self.token == Token::TextEnd
    }

    /// Whether the error just met is only that the text ends too soon.
    pub fn ran_out(&self) -> bool {
        self.at_text_end() || (self.token == Token::Faulty && self.scanner.is_cut_short)
    }

    /// After an error, skips to the end of the next `;` or `?`, if there is one.
    pub fn recover(&mut self) -> Result<Option<usize>, Stop> {
        self.builder.finish();
        while !matches!(self.token, Token::Sign(";" | "?") | Token::TextEnd) {
            self.builder.limits().poll()?;
            // Further faults in the same sentence are likely echoes of the first.
            let _ = self.advance();
        }
        Ok((!self.at_text_end()).then_some(self.position()))
    }

    /// Moves to the next token, and returns the one passed.
    pub(super) fn advance(&mut self) -> Parsed<Token<'a>> {
        let passed = mem::replace(&mut self.token, Token::Faulty);
        self.previous = self.span;
        self.scanner.skip_layout()?;
        let start = self.scanner.position;
        self.token = lexer::token(&mut self.scanner)?;
        self.span = self.scanner.span_from(start);
        Ok(passed)
    }

    /// Passes only the first character of a sign such as `>=`.
    pub(super) fn split_sign(&mut self) -> Parsed<()> {
        self.span.end = self.span.start + 1;
        self.scanner.position = self.span.end as usize;
        self.advance().map(drop)
    }

    pub(super) fn is_at(&self, sign: &str) -> bool {
        matches!(self.token, Token::Sign(found) if found == sign)
    }

    pub(super) fn eat(&mut self, sign: &str) -> Parsed<bool> {
        let found = self.is_at(sign);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    /// Whether no layout comes before the token.
    pub(super) fn touches(&self) -> bool {
        self.span.start == self.previous.end
    }

    pub(super) fn source(&self, span: Span) -> &'a str {
        &self.scanner.text[span.range()]
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let span = if self.at_text_end() { self.previous } else { self.span };
        let error = Diagnostic::new(format!("expected {what}, found {}", cite(self.source(self.span))), span);
        Diagnostic { hint: self.slip(), ..error }
    }

    /// A hint, if the text here looks like a well-known slip.
    fn slip(&self) -> Option<String> {
        let before = self.source(self.previous);
        let ahead = &self.scanner.text[self.span.start as usize..];
        let hint = match self.token {
            Token::Sign("(") if before.starts_with(char::is_alphabetic) => {
                return Some(format!("remove the space between {} and its `(`", cite(before)));
            }
            Token::Name(_) if self.touches() && before.starts_with(|first: char| first.is_ascii_digit()) => {
                "two letters start an identifier; a product of variables is written `x*y`"
            }
            Token::Sign(":") if ahead.starts_with(":-") => "a Marseille rule has `->` where Edinburgh has `:-`",
            Token::Sign(".") => "a Marseille rule ends with `;` and a query with `?`",
            Token::Sign("!" | "=") if ahead.starts_with("!=") || before == "/" => "\"different\" is written `#`",
            Token::Sign("=") if before == "=" => "\"equal\" is written with one `=`",
            Token::Sign("=" | "#" | "<" | "<=" | "=<" | ">=" | "::") => {
                "constraints go in braces after the goals, as in `Goal(x), {x > 0}`"
            }
            Token::Variable(_) | Token::Number(_) => "a comma or an operator may be missing before it",
            _ => return None,
        };
        Some(hint.to_owned())
    }
}
