//! Conditional compilation: `:- if(Goal).`, `:- elif(Goal).`, `:- else.` and `:- endif.`

use super::directives::name_and_arguments;
use super::query::origin_of;
use super::{Flow, Host, Session};
use crate::program::Clause;
use crate::syntax::Diagnostic;
use crate::term::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    If,
    Elif,
    Else,
    Endif,
}

impl Keyword {
    pub fn of(directive: &Clause) -> Option<Self> {
        match name_and_arguments(directive) {
            ("if", [_]) => Some(Self::If),
            ("elif", [_]) => Some(Self::Elif),
            ("else", []) => Some(Self::Else),
            ("endif", []) => Some(Self::Endif),
            _ => None,
        }
    }
}

/// The open conditions while a cell is checked: where each starts, and whether it has had its `else`.
#[derive(Default)]
pub(super) struct Nesting(Vec<(Span, bool)>);

impl Nesting {
    pub fn is_open(&self) -> bool {
        !self.0.is_empty()
    }

    pub fn follow(&mut self, keyword: Keyword, directive: &Clause) -> Result<(), Diagnostic> {
        let span = origin_of(directive).span;
        match (keyword, self.0.last_mut()) {
            (Keyword::If, _) => self.0.push((span, false)),
            (_, None) => return Err(Diagnostic::new("This directive has no `:- if` before it", span)),
            (Keyword::Endif, _) => _ = self.0.pop(),
            (_, Some((_, true))) => return Err(Diagnostic::new("Only `:- endif` can follow `:- else`", span)),
            (_, Some((_, had_else))) => *had_else = keyword == Keyword::Else,
        }
        Ok(())
    }

    pub fn unclosed(&self) -> Option<Diagnostic> {
        self.0.last().map(|&(span, _)| Diagnostic::new("This `:- if` has no `:- endif`", span))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    /// No condition has held yet.
    Sought,
    Taken,
    Passed,
}

/// The open conditions while a cell runs.
#[derive(Default)]
pub(super) struct Branches(Vec<Branch>);

impl Branches {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|&branch| branch != Branch::Taken)
    }
}

impl Session {
    /// After an error in a condition, none of its branches is taken.
    pub(super) fn branch(
        &mut self,
        keyword: Keyword,
        directive: &Clause,
        branches: &mut Branches,
        host: &mut dyn Host,
    ) -> Flow {
        let is_sought = match keyword {
            Keyword::If => !branches.is_skipping(),
            _ => branches.0.pop() == Some(Branch::Sought),
        };
        let branch = match keyword {
            Keyword::Endif => return Ok(()),
            _ if !is_sought => Ok(Branch::Passed),
            Keyword::Else => Ok(Branch::Taken),
            _ => (self.first_argument(directive).and_then(|condition| self.holds(condition, host)))
                .map(|holds| if holds { Branch::Taken } else { Branch::Sought }),
        };
        branches.0.push(*branch.as_ref().unwrap_or(&Branch::Passed));
        branch.map(drop)
    }
}
