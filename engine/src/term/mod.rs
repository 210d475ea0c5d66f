//! Symbols, tagged words, and the owned syntax tree.

mod atom;
mod tree;
mod word;

pub use atom::Atom;
pub use tree::{Node, NodeId, Operation, SortName, Span, Tree};
pub use word::{Raw, Spine, Tag, Word};
