//! Both syntaxes: a reader and a writer each, and diagnostics.

mod builder;
pub mod cell;
mod diagnostic;
pub mod edinburgh;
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

pub use diagnostic::{Diagnostic, Failure, boundary};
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
