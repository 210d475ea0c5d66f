//! Cells, commands and the session program: the crate's public face.

mod event;

pub use event::{End, Error, ErrorKind, Event, Host, View};

use crate::limits::Interrupter;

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
    Done,
    /// At least one [`Event::Error`] was emitted.
    Failed,
    /// The program called `halt`, with this status.
    Halted(i32),
}

/// Whether a console should run its input or ask for more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completeness {
    Complete,
    Incomplete,
    Invalid,
}

/// Candidates for the word at the cursor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// The bytes that a candidate replaces.
    pub replaces: std::ops::Range<usize>,
    pub candidates: Vec<String>,
}

/// A program, its settings and its last query. It stays on the thread that made it.
pub struct Session {}

impl Session {
    pub fn new(_mode: Mode, _interrupter: Interrupter) -> Self {
        Self {}
    }

    /// Sets how many answers a query gives before it pauses.
    pub fn set_page_size(&mut self, _answers: Option<u64>) {}

    /// Runs a cell. With the `id` that it had before, it takes back what it no longer defines.
    pub fn run_cell(&mut self, _text: &str, _id: Option<&str>, _host: &mut dyn Host) -> Outcome {
        unimplemented!()
    }

    /// Runs a program file as a cell, or loads a table as facts.
    pub fn run_file(&mut self, _path: &std::path::Path, _host: &mut dyn Host) -> Outcome {
        unimplemented!()
    }

    /// Runs one query or command. A bare Edinburgh term is a query here.
    pub fn run_query(&mut self, _text: &str, _host: &mut dyn Host) -> Outcome {
        unimplemented!()
    }

    /// Drops paused queries and open streams' state after a panic; the program stays.
    pub fn recover(&mut self) {}

    /// Completes the command, predicate or word that ends at byte `cursor`.
    pub fn complete(&self, _text: &str, _cursor: usize) -> Completions {
        unimplemented!()
    }

    /// The help or definition of the command or predicate at byte `cursor`.
    pub fn inspect(&self, _text: &str, _cursor: usize) -> Option<String> {
        unimplemented!()
    }

    /// Whether `text` is a whole cell.
    pub fn completeness(&self, _text: &str) -> Completeness {
        unimplemented!()
    }
}
