//! Events for a program: one JSON object a line.

use std::io::{self, Write};

use prolog3_engine::{ErrorKind, Event};
use serde::Serialize;

use super::stdout::{BUFFER_BYTES, Format};
use crate::render::view;
use crate::to_stderr;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "lowercase")]
enum Line<'a> {
    Answer {
        text: &'a str,
        conditional: bool,
        /// Only ever `false`: an answer is minimal unless it says otherwise.
        #[serde(skip_serializing_if = "Option::is_none")]
        minimal: Option<bool>,
    },
    Output {
        text: &'a str,
    },
    View {
        kind: &'a str,
        text: String,
    },
    Note {
        text: &'a str,
    },
    Warning {
        text: &'a str,
    },
    Error {
        kind: &'a str,
        text: &'a str,
        #[serde(flatten)]
        place: Option<Place>,
    },
    End {
        answers: u64,
        exhausted: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        steps: Option<u64>,
    },
}

#[derive(Serialize)]
struct Place {
    line: usize,
    column: usize,
}

impl<'a> Line<'a> {
    fn of(event: &'a Event) -> Option<Self> {
        Some(match event {
            Event::Answer(answer) => Self::Answer {
                text: &answer.text,
                conditional: answer.is_conditional(),
                minimal: (!answer.minimal).then_some(false),
            },
            Event::View(shown) => {
                let (kind, text) = view::text(shown);
                Self::View { kind, text }
            }
            Event::Note(text) | Event::Definitions(text) => Self::Note { text },
            Event::Warning(text) => Self::Warning { text },
            Event::Error(error) => Self::Error {
                kind: kind_name(error.kind),
                text: &error.text,
                place: error.place.map(|(line, column)| Place { line, column }),
            },
            Event::End(end) => Self::End { answers: end.answers, exhausted: end.exhausted, steps: end.steps },
            _ => return None,
        })
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, self)?;
        out.write_all(b"\n")
    }
}

fn kind_name(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::Syntax => "syntax",
        ErrorKind::Resource => "resource",
        ErrorKind::Interrupted => "interrupted",
        _ => "runtime",
    }
}

#[derive(Default)]
pub struct Json {
    /// The program writes in many small pieces, which are joined into few events.
    output: String,
}

impl Format for Json {
    fn print(&mut self, event: &Event, out: &mut dyn Write) -> io::Result<()> {
        match event {
            Event::Output(text) => {
                self.output.push_str(text);
                if self.output.len() < BUFFER_BYTES { Ok(()) } else { self.release(out) }
            }
            Event::ErrorOutput(text) => {
                to_stderr(text);
                Ok(())
            }
            _ => {
                self.release(out)?;
                Line::of(event).map_or(Ok(()), |line| line.write(out))
            }
        }
    }

    fn release(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if !self.output.is_empty() {
            Line::Output { text: &self.output }.write(out)?;
            self.output.clear();
        }
        Ok(())
    }
}
