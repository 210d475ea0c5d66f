//! ISO Prolog text: its reader and its writer.
//!
//! A strict reading follows ISO/IEC 13211-1 and its corrigenda. A lenient one also gives SWI-Prolog's meaning to
//! texts that the standard refuses.

mod complaint;
mod lexer;
mod listing;
mod number;
mod operators;
mod parser;
mod writer;

pub use super::scanner::Conversions;
pub use listing::write_clause;
pub use number::{format_exact, format_float, read_number};
pub use operators::{Fixity, MAX_PRIORITY, OperatorError, Operators};
pub(super) use parser::Parser;
pub use writer::{WriteOptions, functor_of, quote_atom, variable_name, write};

use super::diagnostic::{Diagnostic, Failure};
use crate::limits::{Limits, Stop};
use crate::term::{NodeId, Tree};

/// What text in double quotes stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DoubleQuotes {
    #[default]
    Chars,
    Codes,
    Atom,
}

impl DoubleQuotes {
    pub fn name(self) -> &'static str {
        match self {
            Self::Chars => "chars",
            Self::Codes => "codes",
            Self::Atom => "atom",
        }
    }

    /// SWI-Prolog's `string` stands for `chars`, since that is what a string is here.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = if name == "string" { "chars" } else { name };
        [Self::Chars, Self::Codes, Self::Atom].into_iter().find(|meaning| meaning.name() == name)
    }
}

#[derive(Clone, Copy)]
pub struct ReadOptions<'a> {
    pub operators: &'a Operators,
    pub double_quotes: DoubleQuotes,
    /// Refuse what ISO refuses.
    pub strict: bool,
    /// Read `Goal[Index]`. The index binds like a postfix operator of priority 700, so `X = Y[2]` indexes the equation.
    pub indices: bool,
    pub conversions: Option<&'a Conversions>,
}

impl<'a> ReadOptions<'a> {
    /// A lenient reading of plain terms.
    pub fn new(operators: &'a Operators) -> Self {
        Self { operators, double_quotes: DoubleQuotes::Chars, strict: false, indices: false, conversions: None }
    }
}

/// What [`read_term`] found. Reading resumes just after the full stop.
#[derive(Debug)]
pub enum Read {
    Term {
        tree: Tree,
        root: NodeId,
        resume: usize,
    },
    /// Only layout was left.
    End,
    Error {
        diagnostic: Diagnostic,
        resume: usize,
    },
    /// The text ran out before a full stop. This is the error to report if there is no more.
    Incomplete(Diagnostic),
    Stopped(Stop),
}

/// Reads one term and its full stop from byte `start` on. A stream should supply whole lines.
pub fn read_term(text: &str, start: usize, options: &ReadOptions, limits: &Limits) -> Read {
    let mut parser = Parser::new(text, *options, limits);
    let root = parser
        .start_at(start)
        .and_then(|()| if parser.at_text_end() { Ok(None) } else { parser.clause(false).map(Some) });
    match root {
        Ok(None) => Read::End,
        Ok(Some(root)) => Read::Term { tree: parser.builder.finish(), root, resume: parser.position() },
        Err(Failure::Stopped(stop)) => Read::Stopped(stop),
        Err(Failure::Syntax(diagnostic)) => match parser.recover() {
            Ok(Some(resume)) => Read::Error { diagnostic: *diagnostic, resume },
            Ok(None) => Read::Incomplete(*diagnostic),
            Err(stop) => Read::Stopped(stop),
        },
    }
}
