//! A rule, query or directive as read, in either syntax.

use super::Syntax;
use crate::term::{NodeId, Span, Tree};

#[derive(Clone, Debug)]
pub struct Sentence {
    pub syntax: Syntax,
    pub tree: Tree,
    /// Absent in a query or directive.
    pub head: Option<NodeId>,
    /// Marseille: each goal, with cut as the atom `!`. Edinburgh: the whole body as one term, or none for a fact.
    pub goals: Vec<NodeId>,
    /// Marseille only. Each is one relation or a Boolean term: a chain is split, and `x :: n` is `|x| = n`.
    pub constraints: Vec<NodeId>,
    /// The whole sentence, with its last sign.
    pub span: Span,
}
