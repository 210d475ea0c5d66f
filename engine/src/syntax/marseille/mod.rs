//! The syntax of Colmerauer's paper: its reader and its writer.

mod lexer;
mod lint;
mod parser;
mod precedence;
mod sentence;
mod term;
mod writer;

pub(super) use lint::lint;
pub(super) use parser::Parser;
pub use writer::{WriteOptions, quote_identifier, write};

use crate::term::SortName;

pub const SORTS: [SortName; 7] =
    [SortName::Id, SortName::Char, SortName::Bool, SortName::Num, SortName::Irint, SortName::List, SortName::Leaf];

pub fn sort_name(sort: SortName) -> &'static str {
    match sort {
        SortName::Id => "id",
        SortName::Char => "char",
        SortName::Bool => "bool",
        SortName::Num => "num",
        SortName::Irint => "irint",
        SortName::List => "list",
        SortName::Leaf => "leaf",
    }
}

pub fn sort_named(name: &str) -> Option<SortName> {
    SORTS.into_iter().find(|&sort| sort_name(sort) == name)
}
