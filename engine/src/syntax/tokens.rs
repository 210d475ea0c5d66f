//! What both parsers have: the current token, and the tree so far.

use std::mem;

use super::builder::Builder;
use super::diagnostic::{Diagnostic, Parsed, cite};
use super::scanner::Scanner;
use crate::limits::{Limits, Stop};
use crate::term::Span;

/// The tokens of one syntax. The type that has them also holds whatever else its parser remembers.
pub(super) trait Lexicon<'a> {
    type Token: PartialEq;
    const TEXT_END: Self::Token;
    /// Stands in for text that is no token.
    const FAULTY: Self::Token;

    /// Reads the token that starts here. Also after an error, the scanner has moved on.
    fn token(&self, scanner: &mut Scanner<'a>) -> Parsed<Self::Token>;
    fn ends_sentence(token: &Self::Token) -> bool;
}

pub(super) struct Tokens<'a, L: Lexicon<'a>> {
    pub scanner: Scanner<'a>,
    pub token: L::Token,
    pub span: Span,
    /// The span of the token before.
    pub previous: Span,
    pub builder: Builder<'a>,
    pub state: L,
}

impl<'a, L: Lexicon<'a>> Tokens<'a, L> {
    pub fn of(scanner: Scanner<'a>, state: L, limits: &'a Limits) -> Self {
        let (span, previous) = Default::default();
        Self { scanner, token: L::FAULTY, span, previous, builder: Builder::new(limits), state }
    }

    /// Goes to the first token at or after `start`.
    pub fn start_at(&mut self, start: usize) -> Parsed<()> {
        self.scanner.position = start;
        self.span = Span::new(start, start);
        self.advance().map(drop)
    }

    /// Moves to the next token, and returns the one passed.
    pub fn advance(&mut self) -> Parsed<L::Token> {
        let passed = mem::replace(&mut self.token, L::FAULTY);
        self.previous = self.span;
        self.scanner.skip_layout()?;
        let start = self.scanner.position;
        self.token = self.state.token(&mut self.scanner)?;
        self.span = self.scanner.span_from(start);
        Ok(passed)
    }

    /// Passes the token if it is `wanted`, and says whether it was.
    pub fn pass_if(&mut self, wanted: bool) -> Parsed<bool> {
        if wanted {
            self.advance()?;
        }
        Ok(wanted)
    }

    /// Where the current token ends.
    pub fn position(&self) -> usize {
        self.scanner.position
    }

    pub fn at_text_end(&self) -> bool {
        self.token == L::TEXT_END
    }

    /// Whether no layout comes before the token.
    pub fn touches(&self) -> bool {
        self.span.start == self.previous.end
    }

    pub fn starts_line(&self) -> bool {
        self.scanner.text.get(self.previous.range().end..self.span.range().start).is_some_and(|gap| gap.contains('\n'))
    }

    /// The current token, or at the end of the text the last.
    pub fn last_span(&self) -> Span {
        if self.at_text_end() { self.previous } else { self.span }
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.scanner.text[span.range()]
    }

    pub fn found_instead_of(&self, what: &str) -> Diagnostic {
        Diagnostic::new(format!("expected {what}, found {}", cite(self.source(self.span))), self.last_span())
    }

    /// Whether the error just met is only that the text ends too soon.
    pub fn ran_out(&self) -> bool {
        self.at_text_end() || (self.token == L::FAULTY && self.scanner.is_cut_short)
    }

    /// After an error, skips past the next end of a sentence, if there is one.
    pub fn recover(&mut self) -> Result<Option<usize>, Stop> {
        self.builder.finish();
        while !L::ends_sentence(&self.token) && !self.at_text_end() {
            self.builder.limits().poll()?;
            // Further faults in the same sentence are likely echoes of the first.
            let _ = self.advance();
        }
        Ok((!self.at_text_end()).then_some(self.position()))
    }
}
