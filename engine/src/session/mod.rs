//! Cells, commands and the session program: the crate's public face.

mod cell;
mod commands;
mod comparison;
mod conditions;
mod definitions;
mod directives;
mod driver;
mod editing;
mod event;
mod expansion;
mod explain;
mod fairness;
mod files;
mod help;
mod hints;
mod listing;
mod plotting;
mod query;
mod rules;
mod save;
mod settings;
mod tabling;
mod unifying;
mod watching;

use std::path::{Path, PathBuf};

pub use comparison::{Comparison, Ending, Run};
pub use editing::Completions;
pub use event::{End, Error, ErrorKind, Event, Host, View};

use crate::limits::{Interrupter, Limits};
use crate::machine::World;
pub use crate::syntax::cell::Completeness;
use cell::Reading;
use definitions::Definitions;
use query::Paused;
use settings::Settings;
use watching::Showing;

/// Where a session's text comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Cells: answers come a page at a time, and a lone term may be a query.
    Notebook,
    /// Files and queries of a command line: all answers come at once.
    Batch,
}

/// How a cell ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Everything in it ran. A query without an answer is no failure.
    Done,
    /// At least one [`Event::Error`] was emitted.
    Failed,
    /// The program called `halt`, with this status.
    Halted(i32),
}

/// Why the rest of a cell does not run.
enum Break {
    Errors(Vec<Error>),
    Halt(i32),
}

impl From<Error> for Break {
    fn from(error: Error) -> Self {
        Self::Errors(vec![error])
    }
}

type Flow<T = ()> = Result<T, Break>;

/// A program, its settings and its last query. It stays on the thread that made it.
pub struct Session {
    mode: Mode,
    world: World,
    settings: Settings,
    definitions: Definitions,
    /// The last query, while it may have more answers.
    paused: Option<Paused>,
    /// The derivation that `:step` advances, while it has more steps.
    live: Option<Showing>,
    has_stepped: bool,
    cells_run: u64,
    /// The files being loaded, outermost first.
    loading: Vec<PathBuf>,
}

impl Session {
    /// An empty program with the default settings.
    pub fn new(mode: Mode, interrupter: Interrupter) -> Self {
        Self::within(mode, &Limits::new(interrupter))
    }

    fn within(mode: Mode, limits: &Limits) -> Self {
        let (world, settings, definitions) = (World::new(limits), Settings::new(mode, limits), Definitions::default());
        Self {
            mode,
            world,
            settings,
            definitions,
            paused: None,
            live: None,
            has_stepped: false,
            cells_run: 0,
            loading: Vec::new(),
        }
    }

    /// Sets how many answers a query gives before it pauses.
    pub fn set_page_size(&mut self, answers: Option<u64>) {
        self.settings.page_size = answers;
    }

    /// Runs even the standard strategy on the explicit resolvent, as traces do. That is slower, and changes no result.
    pub fn bypass_machine(&mut self) {
        self.settings.bypasses_machine = true;
    }

    /// Runs a cell. With the `id` that it had before, it takes back what it no longer defines.
    pub fn run_cell(&mut self, text: &str, id: Option<&str>, host: &mut dyn Host) -> Outcome {
        self.cells_run += 1;
        let reading = if self.mode == Mode::Notebook { Reading::Cell } else { Reading::File };
        let flow = self.run_text(format!("cell {}", self.cells_run), text, id, reading, host);
        conclude(flow, host)
    }

    /// Runs a program file as a cell, or loads a table as facts.
    pub fn run_file(&mut self, path: &Path, host: &mut dyn Host) -> Outcome {
        let flow = self.load_path(path, host);
        conclude(flow, host)
    }

    /// Runs one query or command. A bare Edinburgh term is a query here.
    pub fn run_query(&mut self, text: &str, host: &mut dyn Host) -> Outcome {
        let flow = self.run_text("query".to_owned(), text, None, Reading::Query, host);
        conclude(flow, host)
    }

    /// Drops what was under way when a panic was caught. The program stays.
    pub fn recover(&mut self) {
        (self.paused, self.live) = (None, None);
        self.loading.clear();
    }
}

fn conclude(flow: Flow, host: &mut dyn Host) -> Outcome {
    match flow {
        Ok(()) => Outcome::Done,
        Err(Break::Halt(status)) => Outcome::Halted(status),
        Err(Break::Errors(errors)) => {
            errors.into_iter().for_each(|error| host.emit(Event::Error(error)));
            Outcome::Failed
        }
    }
}
