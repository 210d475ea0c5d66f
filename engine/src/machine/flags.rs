//! The flags that a program can set.

use crate::syntax::edinburgh::{Conversions, DoubleQuotes, Operators, ReadOptions};

#[derive(Clone, Debug, Default)]
pub struct Flags {
    pub unknown: Unknown,
    pub occurs_check: bool,
    pub double_quotes: DoubleQuotes,
    /// Follow ISO also where that breaks programs written for SWI-Prolog.
    pub iso: bool,
    pub debug: bool,
    /// Whether the readers apply `conversions`.
    pub char_conversion: bool,
    pub conversions: Conversions,
}

/// What calling an unknown predicate does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unknown {
    #[default]
    Error,
    Warning,
    Fail,
}

impl Flags {
    /// How these flags have plain terms read.
    pub fn read_options<'a>(&'a self, operators: &'a Operators) -> ReadOptions<'a> {
        let conversions = Some(&self.conversions).filter(|table| self.char_conversion && !table.is_empty());
        ReadOptions { double_quotes: self.double_quotes, strict: self.iso, conversions, ..ReadOptions::new(operators) }
    }
}
