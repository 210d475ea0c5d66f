//! Events for a person: results on standard output, remarks and errors on standard error.

use std::io::{self, Write};

use prolog3_engine::Event;

use super::stdout::Format;
use crate::render::{text, view};
use crate::to_stderr;

#[derive(Default)]
pub struct Plain {
    /// The program left its last line of output unfinished.
    mid_line: bool,
}

impl Plain {
    fn line(&mut self, text: &str, out: &mut dyn Write) -> io::Result<()> {
        let fresh = if std::mem::take(&mut self.mid_line) { "\n" } else { "" };
        writeln!(out, "{fresh}{}", text.trim_end_matches('\n'))
    }
}

impl Format for Plain {
    fn print(&mut self, event: &Event, out: &mut dyn Write) -> io::Result<()> {
        // Flushing first keeps the two streams in order on a terminal.
        let mut aside = |text: &str| out.flush().map(|()| to_stderr(text));
        match event {
            Event::ErrorOutput(text) => aside(text),
            Event::Note(text) => aside(&format!("note: {}\n", text.trim_end())),
            Event::Warning(text) => aside(&format!("{}\n", text::labelled("warning", text))),
            Event::Error(error) => aside(&format!("{}\n", text::labelled("error", text::error(error)))),
            Event::Output(text) if !text.is_empty() => {
                self.mid_line = !text.ends_with('\n');
                out.write_all(text.as_bytes())
            }
            Event::Answer(answer) => self.line(&text::answer(answer), out),
            Event::View(shown) => self.line(&view::text(shown).1, out),
            Event::End(end) if end.answers == 0 || end.steps.is_some() => {
                self.line(&format!("{}.", text::tally(end)), out)
            }
            Event::End(end) if !end.exhausted => aside(&format!("{}.\n", text::tally(end))),
            _ => Ok(()),
        }
    }
}
