//! Both syntaxes: a reader and a writer each, and diagnostics.

mod builder;
pub mod cell;
mod diagnostic;
pub mod edinburgh;
mod excerpt;
mod formula;
pub mod marseille;
mod numeral;
mod printer;
mod quoted;
mod scanner;
mod sentence;
pub mod source;
pub mod table;
#[cfg(test)]
mod tests;
mod tokens;

use std::borrow::Cow;

pub use diagnostic::{Diagnostic, Failure};
pub use excerpt::{boundary, shortened};
pub use formula::{Formula, Role};
pub use scanner::is_word_part;
pub use sentence::Sentence;

use crate::term::Atom;

/// One of the two ways to write the same trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// The syntax of Colmerauer's paper.
    Marseille,
    /// ISO Prolog.
    Edinburgh,
}

impl Syntax {
    /// A name, in quotes if it needs them to read back.
    pub(crate) fn quote(self, name: Atom) -> Cow<'static, str> {
        match self {
            Self::Marseille => marseille::quote_identifier(name),
            Self::Edinburgh => edinburgh::quote_atom(name),
        }
    }
}
