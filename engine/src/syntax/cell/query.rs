//! The query that a command takes: in either syntax, on one line or several, with or without its last sign.

use super::command::{line_end, starts_at};
use super::dialect::Dialect;
use super::pass::Task;
use super::reader::{Reader, Setback};
use crate::limits::{Limits, Stop};
use crate::syntax::diagnostic::{Diagnostic, Failure, Parsed, cite};
use crate::syntax::scanner::{Scanner, is_layout};
use crate::syntax::{Sentence, Syntax};
use crate::term::{Node, Operation};

pub(super) struct QueryText<'a> {
    /// The cell up to the next command.
    text: &'a str,
    start: usize,
    dialect: &'a Dialect<'a>,
    limits: &'a Limits,
}

pub(super) struct Found {
    pub sentence: Sentence,
    pub end: usize,
    pub doubt: Option<Diagnostic>,
}

type Attempt = Result<Result<Found, Setback>, Stop>;

impl<'a> QueryText<'a> {
    /// The text from `from` to the next command, unless it is all layout.
    pub fn find(task: &Task<'a>, dialect: &'a Dialect, from: usize) -> Option<Self> {
        let indent = |line: &str| line.len() - line.trim_start_matches(is_layout).len();
        let end = line_where(task.text, from, |start, line| starts_at(task.text, start + indent(line)));
        let mut scanner = Scanner::new(&task.text[..end], from);
        let start = if scanner.skip_layout().is_ok() { scanner.position } else { from };
        (start < end).then_some(Self { text: scanner.text, start, dialect, limits: task.limits })
    }

    pub fn end(&self) -> usize {
        self.text.len()
    }

    /// A last sign settles both the syntax and the extent. Without one, the query is its paragraph or its line.
    pub fn read(&self, usual: Option<Syntax>) -> Attempt {
        let edinburgh = match self.attempt(Syntax::Edinburgh, None)? {
            Ok(found) => return Ok(Ok(found)),
            Err(setback) => setback,
        };
        let marseille = match self.attempt(Syntax::Marseille, None)? {
            Ok(found) => return Ok(Ok(found)),
            Err(setback) => setback,
        };
        let paragraph_end = line_where(self.text, self.start, |_, line| line.chars().all(is_layout));
        for end in [paragraph_end, line_end(self.text, self.start)] {
            match (self.attempt(Syntax::Edinburgh, Some(end))?, self.attempt(Syntax::Marseille, Some(end))?) {
                (Ok(edinburgh), Ok(marseille)) => return Ok(Ok(choose(edinburgh, marseille, usual))),
                (Ok(found), _) | (_, Ok(found)) => return Ok(Ok(found)),
                _ => {}
            }
        }
        Ok(Err(if marseille.outdoes(&edinburgh, self.text) { marseille } else { edinburgh }))
    }

    /// Reads in one syntax up to the last sign, for which an `end` may stand.
    fn attempt(&self, syntax: Syntax, end: Option<usize>) -> Attempt {
        let text = &self.text[..end.unwrap_or(self.text.len())];
        let sign_is_optional = end.is_some();
        let reader = || Reader::new(syntax, text, self.dialect, self.limits);
        let setback = match self.settle(reader(), text, |reader| reader.query(self.start, sign_is_optional))? {
            Err(setback) if syntax == Syntax::Marseille => setback,
            outcome => return Ok(outcome),
        };
        let constraints =
            self.settle(reader(), text, |reader| reader.bare_constraints(self.start, sign_is_optional))?;
        Ok(constraints.map_err(|other| if other.covered.end > setback.covered.end { other } else { setback }))
    }

    fn settle(&self, mut reader: Reader, text: &str, read: impl FnOnce(&mut Reader) -> Parsed<Sentence>) -> Attempt {
        let error = match read(&mut reader) {
            // A `;` with more on its line is an Edinburgh disjunction.
            Ok(sentence)
                if text[..sentence.span.end as usize].ends_with(';') && !ends_line(text, reader.position()) =>
            {
                Diagnostic::new("a command's query must end its line", sentence.span)
            }
            Ok(sentence) => return Ok(Ok(Found { sentence, end: reader.position(), doubt: None })),
            Err(Failure::Stopped(stop)) => return Err(stop),
            Err(Failure::Syntax(error)) => *error,
        };
        reader.give_up(self.start, error).map(Err)
    }
}

/// The start of the first line after that of `from` which passes `test`, or else the end of the text.
fn line_where(text: &str, from: usize, test: impl Fn(usize, &str) -> bool) -> usize {
    let mut end = line_end(text, from);
    while end < text.len() {
        let start = end + 1;
        end = line_end(text, start);
        if test(start, &text[start..end]) {
            return start;
        }
    }
    text.len()
}

fn ends_line(text: &str, position: usize) -> bool {
    let mut line = Scanner::new(&text[..line_end(text, position)], position);
    line.skip_layout().is_err() || line.rest().is_empty()
}

/// Picks one of two readings of a query without a last sign. They differ most in what `x` is.
fn choose(edinburgh: Found, marseille: Found, usual: Option<Syntax>) -> Found {
    let tree = &marseille.sentence.tree;
    let has_variable_label = tree.ids().any(|id| *tree.node(id) == Node::Operation(Operation::Tree));
    let has_edinburgh_variable = edinburgh.sentence.tree.variables.iter().any(|variable| variable.name != "_");
    if has_variable_label && usual != Some(Syntax::Marseille) {
        return edinburgh;
    }
    let mut names = tree.variables.iter().map(|variable| variable.name.as_str());
    let (mut found, doubtful) = match (usual, names.find(|name| name.starts_with(char::is_lowercase))) {
        (Some(Syntax::Marseille), _) => return marseille,
        (None, Some(name)) if !has_edinburgh_variable => {
            // By custom the first letters of the alphabet are constants, and the later ones unknowns.
            let is_unknown = |name: &str| name.starts_with(|first| matches!(first, 'i'..='z'));
            let has_unknown = tree.variables.iter().any(|variable| is_unknown(&variable.name));
            let name = cite(name);
            if has_unknown {
                (marseille, format!("Marseille, where {name} is a variable"))
            } else {
                (edinburgh, format!("Edinburgh, where {name} is an atom"))
            }
        }
        _ => return edinburgh,
    };
    let warning =
        Diagnostic::new(format!("this query reads in both syntaxes, and is taken as {doubtful}"), found.sentence.span);
    found.doubt = Some(warning.with_hint("end it with `?` for Marseille or with `.` for Edinburgh"));
    found
}
