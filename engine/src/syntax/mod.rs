//! Both syntaxes: a reader and a writer each, and diagnostics.

mod formula;
mod sentence;

pub use formula::{Formula, Role};
pub use sentence::Sentence;

/// One of the two ways to write the same trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// The syntax of Colmerauer's paper.
    Marseille,
    /// ISO Prolog.
    Edinburgh,
}
