//! What a session tells its host.

use crate::answer::Answer;
use crate::machine::{Console, Input, Message};

/// The two ends of a session's conversation with its user.
pub trait Host {
    /// Takes the next event. Program output arrives in many small pieces.
    fn emit(&mut self, event: Event);

    /// Asks the user for one line.
    fn read_line(&mut self, _prompt: &str) -> Input {
        Input::Unavailable
    }
}

/// Collects the events, and has no input.
impl Host for Vec<Event> {
    fn emit(&mut self, event: Event) {
        self.push(event);
    }
}

/// A host, as the machine sees it.
pub(super) struct HostConsole<'a>(pub &'a mut dyn Host);

impl Console for HostConsole<'_> {
    fn tell(&mut self, message: Message) {
        self.0.emit(match message {
            Message::Output(text) => Event::Output(text.to_owned()),
            Message::ErrorOutput(text) => Event::ErrorOutput(text.to_owned()),
            Message::Note(text) => Event::Note(text.to_owned()),
            Message::Warning(text) => Event::Warning(text.to_owned()),
            Message::Drawing(drawing) => Event::View(View::Drawing(drawing)),
        });
    }

    fn read_line(&mut self, prompt: &str) -> Input {
        self.0.read_line(prompt)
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
    /// Which predicates a cell defined, replaced, added to or removed, as a note.
    Definitions(String),
    Note(String),
    Warning(String),
    Error(Error),
    /// Closes the answers of a query, or one page of them. A query that ends in an error has none.
    End(End),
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
    /// The table of `:compare`.
    Comparison(super::Comparison),
    /// The moves of `:trace`.
    Trace(crate::Trace),
    /// The moves of `:step`.
    Step(crate::Trace),
    /// The lines of `:ports`.
    Ports(crate::Ports),
    /// The nodes of `:tree`.
    Tree(crate::SearchTree),
    /// The trees of `:proof`.
    Proofs(crate::Proofs),
    /// The conflicts of `:why`.
    Why(crate::Explanation),
    /// The stages of `:unify`.
    Unification(crate::Unification),
    /// The regions of `:plot`.
    Plot(crate::Plot),
    /// The picture of `draw/1`.
    Drawing(crate::Drawing),
}
