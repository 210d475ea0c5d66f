//! The flags that a program can set.

use crate::syntax::edinburgh::DoubleQuotes;

#[derive(Clone, Debug, Default)]
pub struct Flags {
    pub unknown: Unknown,
    pub occurs_check: bool,
    pub double_quotes: DoubleQuotes,
}

/// What calling an unknown predicate does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unknown {
    #[default]
    Error,
    Warning,
    Fail,
}
