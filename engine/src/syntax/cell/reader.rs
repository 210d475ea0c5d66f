//! One face for the two readers, and the choice between them when neither reads a text.

use super::Item;
use super::dialect::Dialect;
use crate::limits::{Limits, Stop};
use crate::syntax::diagnostic::{Diagnostic, Parsed};
use crate::syntax::{Sentence, Syntax, edinburgh, marseille};
use crate::term::{Atom, Node, Span};

pub(super) enum Reader<'a> {
    Marseille(marseille::Parser<'a>),
    Edinburgh(edinburgh::Parser<'a>),
}

/// How far a sentence may depart from its full form.
#[derive(Clone, Copy)]
pub(super) struct Latitude {
    pub bare_is_query: bool,
    /// The end of the text may stand for a query's last sign. After `?-` it always may.
    pub sign_is_optional: bool,
}

/// A sentence that did not read, and what the reader had seen by then.
pub(super) struct Setback {
    pub error: Diagnostic,
    /// Where the reader started, and where it gave up.
    pub covered: std::ops::Range<usize>,
    /// The end of the faulty sentence, if its last sign was found.
    pub resume: Option<usize>,
    pub ran_out: bool,
    pub follows_sentences: bool,
    pub saw_arrow: bool,
}

impl<'a> Reader<'a> {
    pub fn new(syntax: Syntax, text: &'a str, dialect: &'a Dialect, limits: &'a Limits) -> Self {
        match syntax {
            Syntax::Marseille => Self::Marseille(marseille::Parser::new(text, limits)),
            Syntax::Edinburgh => Self::Edinburgh(edinburgh::Parser::new(text, dialect.read_options(), limits)),
        }
    }

    /// Reads the sentence whose first token is at `start`.
    pub fn item(&mut self, start: usize, latitude: Latitude) -> Parsed<Item> {
        match self {
            Self::Marseille(parser) => {
                parser.start_at(start)?;
                let sentence = parser.sentence(latitude.sign_is_optional)?;
                Ok(if sentence.head.is_some() { Item::Rule(sentence) } else { Item::Query(sentence) })
            }
            Self::Edinburgh(parser) => edinburgh_item(parser, start, latitude),
        }
    }

    pub fn query(&mut self, start: usize, sign_is_optional: bool) -> Parsed<Sentence> {
        match self.item(start, Latitude { bare_is_query: true, sign_is_optional })? {
            Item::Query(sentence) => Ok(sentence),
            _ => Err(Diagnostic::new("expected a query, found a rule", Span::new(start, self.position())).into()),
        }
    }

    /// Reads a query such as `A = B`, which in Marseille is a constraint without its braces.
    pub fn bare_constraints(&mut self, start: usize, sign_is_optional: bool) -> Parsed<Sentence> {
        match self {
            Self::Marseille(parser) => parser.start_at(start).and_then(|()| parser.bare_constraints(sign_is_optional)),
            Self::Edinburgh(_) => self.query(start, sign_is_optional),
        }
    }

    /// Where the last token read ends.
    pub fn position(&self) -> usize {
        match self {
            Self::Marseille(parser) => parser.position(),
            Self::Edinburgh(parser) => parser.position(),
        }
    }

    /// Skips the rest of the sentence that gave `error`.
    pub fn give_up(&mut self, start: usize, error: Diagnostic) -> Result<Setback, Stop> {
        let covered = start..self.position();
        let (ran_out, saw_arrow, resume) = match self {
            Self::Marseille(parser) => (parser.ran_out(), parser.state.saw_arrow, parser.recover()?),
            Self::Edinburgh(parser) => (parser.ran_out(), false, parser.recover()?),
        };
        Ok(Setback { error, covered, resume, ran_out, follows_sentences: false, saw_arrow })
    }
}

fn edinburgh_item(parser: &mut edinburgh::Parser, start: usize, latitude: Latitude) -> Parsed<Item> {
    parser.start_at(start)?;
    let root = parser.clause(latitude.sign_is_optional || parser.is_at_name(Atom::QUERY))?;
    let (span, tree) = (Span::new(start, start).to(parser.last_span()), parser.builder.finish());
    let (kind, head, body): (fn(Sentence) -> Item, _, _) = match (tree.node(root), tree.children(root)) {
        (Node::Compound(Atom::NECK), &[head, body]) => (Item::Rule, Some(head), Some(body)),
        (Node::Compound(Atom::NECK), &[goal]) => (Item::Directive, None, Some(goal)),
        (Node::Compound(Atom::QUERY), &[goal]) => (Item::Query, None, Some(goal)),
        (Node::Compound(Atom::GRAMMAR_ARROW), [_, _]) => (Item::Rule, Some(root), None),
        _ if latitude.bare_is_query => (Item::Query, None, Some(root)),
        _ => (Item::Rule, Some(root), None),
    };
    let goals = body.into_iter().collect();
    Ok(kind(Sentence { syntax: Syntax::Edinburgh, tree, head, goals, constraints: Vec::new(), span }))
}

impl Setback {
    /// Whether this setback of the Marseille reader tells more than that of the Edinburgh reader.
    ///
    /// The reader that got furthest is right, except within a first sentence. There each can run far into the other's
    /// text, since `a -> ; b` is a term and two facts without a full stop are two goals, so the signs decide.
    pub fn outdoes(&self, edinburgh: &Self, text: &str) -> bool {
        if !edinburgh.follows_sentences && self.saw_arrow {
            return true;
        }
        if !edinburgh.follows_sentences && !self.follows_sentences {
            let sentence = &text[self.covered.start..edinburgh.resume.unwrap_or(text.len()).max(self.covered.start)];
            if [":-", "?-", "-->"].iter().any(|neck| sentence.contains(neck)) {
                return false;
            } else if self.resume.is_some() != edinburgh.resume.is_some() {
                return self.resume.is_some();
            }
        }
        (self.covered.end, self.follows_sentences) > (edinburgh.covered.end, edinburgh.follows_sentences)
    }
}
