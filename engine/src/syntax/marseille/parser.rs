//! The Marseille reader at the level of tokens.

use crate::syntax::tokens::{Lexicon, Tokens};

use super::lexer::{self, Token};
use crate::limits::Limits;
use crate::syntax::diagnostic::{Diagnostic, Parsed, cite};
use crate::syntax::scanner::Scanner;

pub(in crate::syntax) type Parser<'a> = Tokens<'a, Marseille>;

pub(in crate::syntax) struct Marseille {
    /// Whether a rule's arrow has been read, which no Edinburgh clause has in that place.
    pub saw_arrow: bool,
}

impl<'a> Lexicon<'a> for Marseille {
    type Token = Token<'a>;
    const TEXT_END: Token<'a> = Token::TextEnd;
    const FAULTY: Token<'a> = Token::Faulty;

    fn token(&self, scanner: &mut Scanner<'a>) -> Parsed<Token<'a>> {
        lexer::token(scanner)
    }

    fn ends_sentence(token: &Token<'a>) -> bool {
        matches!(token, Token::Sign(";" | "?"))
    }
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, limits: &'a Limits) -> Self {
        Self::of(Scanner::new(text, 0), Marseille { saw_arrow: false }, limits)
    }

    /// Passes only the first character of a sign such as `>=`.
    pub(super) fn split_sign(&mut self) -> Parsed<()> {
        self.span.end = self.span.start + 1;
        self.scanner.position = self.span.end as usize;
        self.advance().map(drop)
    }

    pub(super) fn is_at(&self, sign: &str) -> bool {
        matches!(self.token, Token::Sign(found) if found == sign)
    }

    pub(super) fn eat(&mut self, sign: &str) -> Parsed<bool> {
        self.pass_if(self.is_at(sign))
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic { hint: self.slip(), ..self.found_instead_of(what) }
    }

    /// A hint, if the text here looks like a well-known slip.
    fn slip(&self) -> Option<String> {
        let before = self.source(self.previous);
        let ahead = &self.scanner.text[self.span.start as usize..];
        let hint = match self.token {
            Token::Sign("(") if before.starts_with(char::is_alphabetic) => {
                return Some(format!("remove the space between {} and its `(`", cite(before)));
            }
            Token::Name(_) if self.touches() && before.starts_with(|first: char| first.is_ascii_digit()) => {
                "two letters start an identifier; a product of variables is written `x*y`"
            }
            Token::Sign(":") if ahead.starts_with(":-") => "a Marseille rule has `->` where Edinburgh has `:-`",
            Token::Sign(".") => "a Marseille rule ends with `;` and a query with `?`",
            Token::Sign("!" | "=") if ahead.starts_with("!=") || before == "/" => "\"different\" is written `#`",
            Token::Sign("=") if before == "=" => "\"equal\" is written with one `=`",
            Token::Sign(">") if !ahead.trim_start_matches(['>', ' ']).starts_with(char::is_alphanumeric) => {
                return None;
            }
            Token::Sign("=" | "#" | "<" | "<=" | "=<" | ">" | ">=" | "::") => {
                "constraints go in braces after the goals, as in `Goal(x), {x > 0}`"
            }
            Token::Variable(_) | Token::Number(_) => "a comma or an operator may be missing before it",
            _ => return None,
        };
        Some(hint.to_owned())
    }
}
