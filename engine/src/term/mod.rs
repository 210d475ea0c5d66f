//! Symbols, tagged words, and the owned syntax tree.

mod atom;
mod tree;

pub use atom::Atom;
pub use tree::{Node, NodeId, Operation, SortName, Span, Tree, Variable};
