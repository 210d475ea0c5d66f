//! What a session tells its host.

use crate::machine::Input;
use crate::syntax::{Formula, Syntax};

/// The two ends of a session's conversation with its user.
pub trait Host {
    /// Takes the next event. Program output arrives in many small pieces.
    fn emit(&mut self, event: Event);

    /// Asks the user for one line.
    fn read_line(&mut self, _prompt: &str) -> Input {
        Input::Unavailable
    }
}

/// One thing that happened while a cell ran.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    Answer(Answer),
    /// What the program wrote to `user_output`.
    Output(String),
    /// What the program wrote to `user_error`.
    ErrorOutput(String),
    View(View),
    Note(String),
    Warning(String),
    Error(Error),
    /// Closes the answers of a query, or one page of them. A query that ends in an error has none.
    End(End),
}

/// The system of constraints, projected onto the query's variables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The whole answer, which can be pasted back as a query.
    pub text: String,
    pub syntax: Syntax,
    /// The values, in the order of the query's variables.
    pub bindings: Vec<Binding>,
    /// The solved constraints that remain.
    pub constraints: Vec<Formula>,
    /// Products, concatenations and goals that still wait. With any, the answer is conditional.
    pub waiting: Vec<Formula>,
    /// The variables that those wait for.
    pub waits_for: Vec<String>,
    /// False where projection reached its work limit: the answer is equivalent, but keeps inner variables.
    pub minimal: bool,
    /// The solutions of the remaining Boolean constraints, when they have few variables.
    pub truth_table: Option<TruthTable>,
}

impl Answer {
    /// Whether the answer holds only if what still waits succeeds.
    pub fn is_conditional(&self) -> bool {
        !self.waiting.is_empty()
    }
}

/// A variable with its value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Binding {
    pub name: String,
    pub value: Formula,
    /// The value when it is a number.
    pub number: Option<crate::Number>,
    /// The value as a graph, when it is nested and small enough to draw.
    pub picture: Option<TreePicture>,
}

/// A rational tree as a graph whose root is node 0. An edge to a node with a number that is not greater than its
/// source's goes back to an ancestor; the other edges form a tree.
#[derive(Clone, Debug)]
pub struct TreePicture {
    /// Each node's label and daughters.
    pub nodes: Vec<(String, Vec<usize>)>,
}

/// The assignments that satisfy a Boolean system.
#[derive(Clone, Debug)]
pub struct TruthTable {
    pub variables: Vec<String>,
    pub solutions: Vec<Vec<bool>>,
}

/// How a query, or a page of its answers, ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct End {
    /// All answers so far, with those of earlier pages.
    pub answers: u64,
    /// False when more may follow.
    pub exhausted: bool,
    /// Given by `:count`, which shows no answers.
    pub steps: Option<u64>,
}

/// What ended a cell.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    pub kind: ErrorKind,
    /// A plain sentence. A runtime error's includes the ISO error term.
    pub text: String,
    /// Line and column in characters, both from 1.
    pub place: Option<(usize, usize)>,
    /// The sentence with the source line, a caret and any hint, for a fixed-width font.
    pub excerpt: Option<String>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    Syntax,
    Runtime,
    Resource,
    Interrupted,
}

/// The data behind a command's display.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum View {
    /// Text for a fixed-width font. `kind` names the command: `help`, `list`, `time`.
    Text { kind: &'static str, text: String },
}
