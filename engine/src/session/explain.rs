//! Errors in plain sentences.

use super::{Break, Error, ErrorKind, Session};
use crate::limits::{Limits, Stop};
use crate::machine::{Abort, SystemTable};
use crate::program::{Indicator, Source};
use crate::store::{Exporter, Store, Stored};
use crate::syntax::edinburgh::{self, WriteOptions};
use crate::syntax::{Diagnostic, Syntax};
use crate::term::{Atom, Word};
use crate::views::watch::Abridgement;

/// How many characters of a term a message shows.
const LONGEST_TERM: usize = 300;
/// A larger term is cut before it is written, which would take seconds for millions of compounds.
const MOST_COMPOUNDS: usize = 200;

impl Error {
    pub(super) fn runtime(text: String) -> Self {
        Self { kind: ErrorKind::Runtime, text, place: None, excerpt: None }
    }

    pub(super) fn interrupted() -> Self {
        Self { kind: ErrorKind::Interrupted, ..Self::runtime("Interrupted. The program is kept.".to_owned()) }
    }

    pub(super) fn at(kind: ErrorKind, diagnostic: &Diagnostic, source: &Source) -> Self {
        let text = diagnostic.hint.iter().fold(diagnostic.message.clone(), |text, hint| format!("{text}; {hint}"));
        let excerpt = diagnostic.excerpt(&source.text, Some(&source.name), false);
        Self { kind, text, place: Some(diagnostic.place(&source.text)), excerpt: Some(excerpt) }
    }
}

pub(super) fn indicator_text(Indicator { name, arity }: Indicator, syntax: Syntax) -> String {
    format!("{}/{arity}", syntax.quote(name))
}

/// An exception on a heap of its own, which no limit applies to: the query's may be spent.
struct Ball<'a> {
    store: Store,
    options: WriteOptions<'a>,
}

impl Ball<'_> {
    fn text(&self, term: Word) -> String {
        let mut exporter = Exporter::default();
        self.store.variables(&[term]).into_iter().for_each(|variable| _ = exporter.name(variable, "_"));
        let root = exporter.export(&self.store, term);
        let written = root.and_then(|root| edinburgh::write(&exporter.tree, root, &self.options, self.store.limits()));
        written.map_or_else(|_| "…".to_owned(), |formula| formula.text().to_owned())
    }

    fn words(&self, term: Word) -> String {
        self.store.deref(term).to_atom().map_or_else(|| self.text(term), |atom| atom.text().replace('_', " "))
    }

    fn indicator(&self, term: Word) -> Option<Indicator> {
        let [name, arity] = self.store.matching(term, Atom::SLASH)?;
        Some(Indicator { name: name.to_atom()?, arity: arity.to_integer()?.try_into().ok()? })
    }
}

impl Session {
    pub(super) fn stopped(&self, stop: Stop) -> Break {
        match stop.into() {
            Abort::Uncaught(ball) => self.uncaught(&ball, Syntax::Edinburgh).into(),
            _ => Error::interrupted().into(),
        }
    }

    pub(super) fn uncaught(&self, stored: &Stored, syntax: Syntax) -> Error {
        let options = WriteOptions { max_length: Some(LONGEST_TERM), ..WriteOptions::new(&self.world.operators) };
        let mut ball = Ball { store: Store::new(&Limits::default()), options };
        let term = ball.store.load_unconstrained(stored).map_or(Word::NIL, |base| ball.store.cell(base));
        let term = Abridgement { most: MOST_COMPOUNDS, gap: Some(Atom::new("...").into()) }.goal(&mut ball.store, term);
        let Some([formal, context]) = ball.store.matching(term, Atom::ERROR) else {
            return Error::runtime(format!("No catch/3 took the exception {}", ball.text(term)));
        };
        let culprit =
            ball.store.matching(context, Atom::new("context")).and_then(|[culprit, _]| ball.indicator(culprit));
        let within =
            culprit.map(|culprit| format!(" in {}/{}", culprit.name.text(), culprit.arity)).unwrap_or_default();
        let name = ball.store.functor(formal).map_or("", |(name, _)| name.text());
        let sentence = self.sentence(&ball, name, ball.store.arguments(formal), &within, syntax);
        let kind = if name == "resource_error" { ErrorKind::Resource } else { ErrorKind::Runtime };
        Error { kind, ..Error::runtime(format!("{sentence} The error term is {}", ball.text(term))) }
    }

    fn sentence(&self, ball: &Ball, name: &str, arguments: &[Word], within: &str, syntax: Syntax) -> String {
        let words: Vec<String> = arguments.iter().map(|&argument| ball.words(argument)).collect();
        let last = arguments.last().map(|&last| ball.text(last)).unwrap_or_default();
        let indicator = arguments.last().and_then(|&last| ball.indicator(last));
        match (name, &words.iter().map(String::as_str).collect::<Vec<_>>()[..], indicator) {
            ("existence_error", ["procedure", _], Some(unknown)) => self.unknown_predicate(unknown, syntax),
            ("instantiation_error", [], _) if within == " in goal_index/1" => {
                "A goal's index must be a positive integer or `fix` when the goal is selected, but it has no value yet."
                    .to_owned()
            }
            ("domain_error", ["goal index", _], _) => {
                format!("A goal's index must be a positive integer or `fix`, not {last}.")
            }
            ("instantiation_error", [], _) => format!("A variable has no value yet where one is needed{within}."),
            ("uninstantiation_error", [_], _) => format!("Expected a variable{within}, but found {last}."),
            ("type_error", ["evaluable", _], _) => {
                format!("{last} is neither a number nor an arithmetic function{within}.")
            }
            ("type_error" | "domain_error", [expected, _], _) => {
                format!("Expected {expected}{within}, but found {last}.")
            }
            ("existence_error", ["source sink", _], _) => format!("There is no file {last}{within}."),
            ("existence_error", [kind, _], _) => format!("There is no {kind} {last}{within}."),
            ("permission_error", ["modify", "static procedure", _], Some(predicate))
                if !SystemTable::is_reserved(predicate) =>
            {
                format!("{last} cannot be changed{within} unless it is declared with `:- dynamic({last}).`")
            }
            ("permission_error", [action, kind, _], _) => {
                format!("It is not allowed to {action} the {kind} {last}{within}.")
            }
            ("evaluation_error", ["zero divisor"], _) => format!("Division by zero{within}."),
            ("evaluation_error", [what], _) => format!("The arithmetic has no result{within}: {what}."),
            ("representation_error", [limit], _) => {
                format!("A value is beyond what can be represented{within}: {limit}.")
            }
            ("resource_error", ["memory"], _) => self.spent_budget(),
            ("resource_error", ["number size"], _) => format!(
                "A number is too large{within}: an integer may have about 1,260,000 digits, and a fraction 315,000."
            ),
            ("resource_error", [resource], _) => format!("A limit is reached{within}: {resource}."),
            ("format", [why], _) => format!("The format cannot be filled in: {why}."),
            ("assertion_error", [_, _], _) => format!("The assertion {last} does not hold."),
            ("syntax_error", [why], _) => format!("The text does not read{within}: {why}."),
            ("system_error", [why], _) => format!("The system refused{within}: {why}."),
            _ => format!("An error was thrown{within}."),
        }
    }
}
