//! Writing a term in the query's syntax.

use crate::limits::{Limits, Stop};
use crate::syntax::edinburgh::{self, Operators};
use crate::syntax::{Formula, Syntax, marseille};
use crate::term::{NodeId, Tree};

/// How terms are written.
pub struct Style<'a> {
    pub syntax: Syntax,
    pub operators: &'a Operators,
}

/// Where a term stands, which decides whether it needs brackets. The values are Edinburgh priorities.
#[derive(Clone, Copy)]
pub enum Position {
    BesideEquals = 699,
    BetweenCommas = 999,
}

impl Style<'_> {
    /// The text reads back as the same term, unless it is cut at `max_length`.
    pub fn write(
        &self,
        tree: &Tree,
        root: NodeId,
        position: Position,
        max_length: Option<usize>,
        limits: &Limits,
    ) -> Result<Formula, Stop> {
        if self.syntax == Syntax::Marseille {
            return marseille::write(tree, root, &marseille::WriteOptions { quoted: true, max_length }, limits);
        }
        let writeq = edinburgh::WriteOptions::new(self.operators);
        // `'$VAR'(1)` written as `B` would read back as a variable.
        let options = edinburgh::WriteOptions { priority: position as u16, max_length, number_vars: false, ..writeq };
        edinburgh::write(tree, root, &options, limits)
    }
}
