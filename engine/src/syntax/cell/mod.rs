//! A cell: commands, rules, queries and directives, in the syntax in which it reads.

mod command;
mod dialect;
mod pass;
mod query;
mod reader;
mod singletons;
mod strings;

pub use command::{SYNTAX_SETTINGS, syntax_setting, without_last_sign};

use dialect::Dialect;
use pass::{Pass, Task};

use super::edinburgh::{DoubleQuotes, Operators};
use super::{Diagnostic, Sentence, Syntax};
use crate::limits::{Limits, Stop};
use crate::term::Span;

/// A cell reports at most this many errors, and as many warnings.
pub const MAX_DIAGNOSTICS: usize = 20;
/// Spans are 32 bits wide.
const MAX_CELL_BYTES: usize = 1 << 31;

/// What follows a command's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// The rest of the line.
    Text,
    Query,
    /// A query, a number or nothing.
    QueryOrNumber,
    TwoWordsAndQuery,
}

#[derive(Clone, Copy, Debug)]
pub struct CommandShape {
    /// Without the colon.
    pub name: &'static str,
    pub argument: Argument,
}

#[derive(Clone, Copy)]
pub struct CellOptions<'a> {
    /// The only syntax to try, until a `:syntax` command says otherwise.
    pub syntax: Option<Syntax>,
    pub operators: &'a Operators,
    pub double_quotes: DoubleQuotes,
    /// An Edinburgh term without a neck is a query, and the last sign of the text is optional.
    pub bare_is_query: bool,
    pub commands: &'a [CommandShape],
}

#[derive(Clone, Debug)]
pub enum Item {
    /// Also a fact, and a grammar rule as a fact whose head is the `-->` term.
    Rule(Sentence),
    Query(Sentence),
    Directive(Sentence),
    Command {
        name: &'static str,
        /// The text, the number or the two words; never the query.
        argument: String,
        /// In `:unify A = B`, the equation is an Edinburgh goal or a Marseille constraint.
        query: Option<Sentence>,
        span: Span,
    },
}

#[derive(Debug, Default)]
pub struct Cell {
    pub items: Vec<Item>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// When the only sentence is a bare Edinburgh term: the warning to give if it is taken as a fact.
    pub warning_if_fact: Option<Diagnostic>,
    /// Whether the first error is only that the text ends too soon.
    ran_out: bool,
}

/// Whether a console should run its input or ask for more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completeness {
    /// The text reads.
    Complete,
    /// More text could make it read.
    Incomplete,
    /// It has an error.
    Invalid,
}

pub fn read_cell(text: &str, options: &CellOptions, limits: &Limits) -> Result<Cell, Stop> {
    let mut cell = Cell::default();
    if text.len() > MAX_CELL_BYTES {
        cell.errors.push(Diagnostic::new("a cell or file holds at most 2 GiB of text", Span::default()));
        return Ok(cell);
    }
    let script_line = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
    let dialect = Dialect::new(options);
    let mut next = Some(Task { text, options, limits, start: script_line, syntax: options.syntax, dialect });
    while let Some(task) = next.filter(|_| cell.errors.len() < MAX_DIAGNOSTICS) {
        let pass = read_part(&task)?;
        next = pass.switch.map(|syntax| Task { start: pass.position, syntax, dialect: pass.dialect, ..task });
        cell.append(pass.cell);
    }
    if cell.is_lone_term() {
        let own =
            |warning: &Diagnostic| cell.sentences().any(|it| it.span.range().contains(&warning.span.range().start));
        cell.warning_if_fact = cell.warnings.iter().position(own).map(|index| cell.warnings.remove(index));
    }
    Ok(cell)
}

pub fn completeness(text: &str, options: &CellOptions) -> Completeness {
    match read_cell(text, options, &Limits::default()) {
        Ok(cell) if cell.errors.is_empty() => Completeness::Complete,
        Ok(cell) if cell.ran_out => Completeness::Incomplete,
        _ => Completeness::Invalid,
    }
}

/// Reads up to the next `:syntax` command, in the syntax that suits that part.
fn read_part<'a>(task: &Task<'a>) -> Result<Pass<'a>, Stop> {
    if let Some(syntax) = task.syntax {
        return task.read(syntax);
    }
    if let Some(marseille) = task.try_marseille()? {
        return Ok(marseille);
    }
    let edinburgh = task.read(Syntax::Edinburgh)?;
    let Some(setback) = &edinburgh.setback else { return Ok(edinburgh) };
    let marseille = task.read(Syntax::Marseille)?;
    let is_marseille = marseille.setback.as_ref().is_none_or(|own| own.outdoes(setback, task.text));
    Ok(if is_marseille { marseille } else { edinburgh })
}

impl Cell {
    fn sentences(&self) -> impl Iterator<Item = &Sentence> {
        self.items.iter().filter_map(|item| match item {
            Item::Rule(sentence) | Item::Query(sentence) | Item::Directive(sentence) => Some(sentence),
            Item::Command { .. } => None,
        })
    }

    /// Whether the cell's only sentence is an Edinburgh term without a neck, which may be meant as a query.
    pub fn is_lone_term(&self) -> bool {
        let mut sentences = self.sentences();
        let is_bare = |it: &Sentence| it.syntax == Syntax::Edinburgh && it.head.is_some() && it.goals.is_empty();
        sentences.next().is_some_and(is_bare) && sentences.next().is_none()
    }

    fn append(&mut self, mut later: Self) {
        if self.errors.is_empty() {
            self.ran_out = later.ran_out;
        }
        if self.items.is_empty() {
            self.items = later.items;
        } else {
            self.items.append(&mut later.items);
        }
        for (all, more) in [(&mut self.errors, later.errors), (&mut self.warnings, later.warnings)] {
            all.extend(more);
            all.truncate(MAX_DIAGNOSTICS);
        }
    }
}
