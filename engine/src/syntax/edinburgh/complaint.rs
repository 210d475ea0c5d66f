//! The Edinburgh reader's messages, with hints for the usual slips.

use super::lexer::{Token, starts_name};
use super::parser::{Frame, Parser, Waiting};
use crate::syntax::diagnostic::{Diagnostic, cite};
use crate::term::{Atom, Span};

impl Parser<'_> {
    pub(super) fn complain_of_priority(&self, operator: Span) -> Diagnostic {
        let message = format!("the priority of {} clashes with the operator before it", cite(self.source(operator)));
        Diagnostic::new(message, operator).with_hint("add brackets to say which applies first")
    }

    pub(super) fn complain_of_missing_term(&self, frame: Option<&Frame>) -> Diagnostic {
        let error = self.found_instead_of("a term");
        match frame.map(|frame| frame.waiting) {
            _ if self.at_text_end() => error,
            _ if self.source(self.previous) == "," => error.with_hint("there is one comma too many"),
            Some(Waiting::Arguments(..)) if self.is_at(')') => {
                error.with_hint("a name without arguments takes no brackets")
            }
            _ => error,
        }
    }

    /// The error for a token that can neither continue the term before it nor close `frame`.
    pub(super) fn complain_after_term(&self, frame: Option<&Frame>) -> Diagnostic {
        if matches!(self.token, Token::Name(_)) && self.operator().is_some() {
            return self.complain_of_priority(self.span);
        }

        let Some(frame) = frame else {
            if self.at_text_end() || (self.starts_line() && self.token.starts_term()) {
                return self.missing_full_stop();
            }
            return self.with_slip(self.found_instead_of("an operator or a full stop"));
        };
        let error = self.found_instead_of(&match frame.waiting {
            Waiting::Arguments(..) => "`,` or `)`".to_owned(),
            Waiting::Elements(_) => "`,`, `|` or `]`".to_owned(),
            other => format!("an operator or `{}`", other.closing()),
        });
        if self.token.starts_term() {
            self.with_slip(error)
        } else {
            error.with_hint(format!("{} is still open", cite(self.source(frame.opening))))
        }
    }

    fn missing_full_stop(&self) -> Diagnostic {
        let hint = if self.at_text_end() {
            "end the clause with a full stop: `.`"
        } else {
            "end the clause with a full stop, or add a comma if it goes on in the next line"
        };
        Diagnostic::new(format!("a full stop is missing after {}", cite(self.source(self.previous))), self.previous)
            .with_hint(hint)
    }

    /// Adds a hint if the two tokens look like a well-known slip.
    fn with_slip(&self, error: Diagnostic) -> Diagnostic {
        let (before, found) = (self.source(self.previous), self.source(self.span));
        let hint = match self.token {
            Token::Punctuation('(') if before.starts_with(|first: char| starts_name(first) || first == '\'') => {
                format!("remove the space between {} and its `(`", cite(before))
            }
            Token::Punctuation('(') if before.starts_with(char::is_uppercase) => {
                format!("{} is a variable: a name starts with a lower-case letter, or is in quotes", cite(before))
            }
            Token::Name(Atom::DOT) => "a full stop needs a space or a line end after it".to_owned(),
            Token::Name(_) if found == "<=" => "\"at most\" is written `=<`".to_owned(),
            Token::Name(_) if matches!(found, "!" | "<>" | "/=") && self.scanner.peek() != Some(',') => {
                "goals are separated by commas, and \"different\" is written `\\=` or `=\\=`".to_owned()
            }
            _ if matches!(found, "#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" | "in" | "ins") => {
                "there is no library(clpfd): write constraints in `{}`, and search with `enum/1`".to_owned()
            }
            _ if found == "#" || before == "~" => {
                "`~` and `#` are operators after `:- use_module(library(clpb)).`".to_owned()
            }
            _ if before == "not" => "negation is written `\\+ Goal` or `not(Goal)`".to_owned(),
            Token::Punctuation(')' | ']' | '}') => "this bracket closes nothing".to_owned(),
            _ if self.token.starts_term() => "a comma or an operator may be missing before it".to_owned(),
            _ => return error,
        };
        error.with_hint(hint)
    }
}
