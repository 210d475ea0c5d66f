//! What is wrong with a text, and where.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{boundary, shortened};
use crate::limits::Stop;
use crate::term::Span;

/// How many characters of a line an excerpt keeps on each side of the place.
const WINDOW: usize = 50;

/// An error or a warning about a source text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub message: String,
    pub span: Span,
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn new(message: impl Into<String>, span: Span) -> Self {
        Self { message: message.into(), span, hint: None }
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// The line and the column in characters, both from 1.
    pub fn place(&self, text: &str) -> (usize, usize) {
        let before = &text[..boundary(text, self.span.range().start)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        (before.bytes().filter(|&byte| byte == b'\n').count() + 1, before[line_start..].chars().count() + 1)
    }

    /// The message over the source line, with carets under the place.
    pub fn excerpt(&self, text: &str, origin: Option<&str>, is_warning: bool) -> String {
        let (line, column) = self.place(text);
        let (shown, marked) = self.window(text);
        let mut snippet = Snippet::source(&shown).line_start(line).annotation(AnnotationKind::Primary.span(marked));
        let mut title = self.message.clone();
        // The renderer counts columns in what it is shown, which is wrong once the line's start is cut.
        if column <= WINDOW + 1 {
            snippet = snippet.path(origin);
        } else {
            title += &origin.map_or(format!(" (column {column})"), |origin| format!(" ({origin}:{line}:{column})"));
        }
        let level = if is_warning { Level::WARNING } else { Level::ERROR };
        let hint = self.hint.as_ref().map(|hint| Level::HELP.message(hint));
        Renderer::plain().render(&[level.primary_title(title).element(snippet).elements(hint)])
    }

    /// The part of the line around the place, and the bytes of that part to mark.
    fn window(&self, text: &str) -> (String, std::ops::Range<usize>) {
        let (before, after) = text.split_at(boundary(text, self.span.range().start));
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.lines().next().unwrap_or_default();
        let mut shown = match before.char_indices().rev().nth(WINDOW) {
            Some((cut, character)) => format!("…{}", &before[cut + character.len_utf8()..]),
            None => before.to_owned(),
        };
        let start = shown.len();
        shown += &shortened(after, WINDOW);
        let end = boundary(&shown, start + self.span.range().len());
        (shown, start..end)
    }
}

/// A piece of source text as a message cites it.
pub(super) fn cite(piece: &str) -> String {
    if piece.is_empty() { "the end of the text".to_owned() } else { format!("`{}`", shortened(piece, 30)) }
}

/// Why a reader gave up.
#[derive(Debug)]
pub enum Failure {
    Syntax(Box<Diagnostic>),
    Stopped(Stop),
}

pub(super) type Parsed<T> = Result<T, Failure>;

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Syntax(Box::new(diagnostic))
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}
