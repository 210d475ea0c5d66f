//! Where input comes from. A file is read whole when it is opened, and the console a line at a time.

use std::fs::File;
use std::io::Read;

use super::{Stream, Unit};
use crate::limits::{Account, Limits, Stop};
use crate::machine::{Console, Fault, Input};
use crate::syntax::edinburgh::{self, Read as Parsed, ReadOptions};
use crate::syntax::source::decode;
use crate::term::{Atom, NodeId, Tree};

const CHUNK_BYTES: u64 = 1 << 20;
const PROMPT: &str = "|: ";
const CANNOT_ASK: &str = "input was requested, but this front end cannot ask for it";

/// What reading does once the end has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EofAction {
    Error,
    Code,
    Reset,
}

impl EofAction {
    pub const ALL: [Self; 3] = [Self::Error, Self::Code, Self::Reset];

    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Code => "eof_code",
            Self::Reset => "reset",
        }
    }
}

pub struct Source {
    /// One of these is empty, by the stream's unit.
    text: String,
    bytes: Vec<u8>,
    /// In bytes.
    pub position: usize,
    /// Whether the end has been read.
    pub is_past_end: bool,
    pub eof_action: EofAction,
    is_console: bool,
    account: Account,
}

impl Source {
    pub fn console(limits: &Limits) -> Self {
        Self { is_console: true, ..Self::empty(EofAction::Reset, limits) }
    }

    fn empty(eof_action: EofAction, limits: &Limits) -> Self {
        let (text, bytes, account) = (String::new(), Vec::new(), limits.account());
        Self { text, bytes, position: 0, is_past_end: false, eof_action, is_console: false, account }
    }

    pub fn file(file: &File, unit: Unit, eof_action: EofAction, limits: &Limits) -> Result<Self, Fault> {
        let mut source = Self::empty(eof_action, limits);
        while file.take(CHUNK_BYTES).read_to_end(&mut source.bytes)? > 0 {
            source.account.report(source.bytes.len())?;
        }
        if unit == Unit::Text {
            source.text = text_of(&std::mem::take(&mut source.bytes));
        }
        source.account.report(size_of::<Stream>() + source.bytes.len() + source.text.len())?;
        Ok(source)
    }

    /// The text that is at hand and not yet read.
    fn rest(&self) -> &str {
        self.text.get(self.position..).unwrap_or_default()
    }

    /// Asks the console for another line. False at the end of the input.
    fn fetch_line(&mut self, console: &mut dyn Console) -> Result<bool, Fault> {
        match if self.is_console { console.read_line(PROMPT) } else { Input::EndOfFile } {
            Input::Line(line) => {
                self.text = [self.rest(), &line, "\n"].concat();
                self.position = 0;
                self.account.report(self.text.len())?;
                Ok(true)
            }
            Input::EndOfFile => Ok(false),
            Input::Unavailable => Err(Fault::System(Atom::new(CANNOT_ASK))),
            Input::Interrupted => Err(Stop::Interrupted.into()),
        }
    }

    pub fn peek_character(&mut self, console: &mut dyn Console) -> Result<Option<char>, Fault> {
        if self.rest().is_empty() {
            self.fetch_line(console)?;
        }
        Ok(self.rest().chars().next())
    }

    /// The next term, or none at the end. After a syntax error, reading goes on behind the faulty term.
    pub fn read_term(
        &mut self,
        console: &mut dyn Console,
        options: &ReadOptions,
    ) -> Result<Option<(Tree, NodeId)>, Fault> {
        loop {
            let start = self.position;
            let (diagnostic, resume) = match edinburgh::read_term(&self.text, start, options, self.account.limits()) {
                Parsed::Term { tree, root, resume } => {
                    self.consume(Some(resume - start));
                    return Ok(Some((tree, root)));
                }
                Parsed::Stopped(stop) => return Err(stop.into()),
                Parsed::End | Parsed::Incomplete(_) if self.fetch_line(console)? => continue,
                Parsed::End => {
                    (self.position, self.is_past_end) = (self.text.len(), true);
                    return Ok(None);
                }
                Parsed::Incomplete(diagnostic) => (diagnostic, self.text.len()),
                Parsed::Error { diagnostic, resume } => (diagnostic, resume),
            };
            self.position = resume;
            let (line, column) = diagnostic.place(&self.text);
            return Err(Fault::Syntax(Atom::new(&format!("{} (line {line}, column {column})", diagnostic.message))));
        }
    }

    pub fn peek_byte(&self) -> Option<u8> {
        self.bytes.get(self.position).copied()
    }

    /// Moves past something that is this long, or else past the end.
    pub fn consume(&mut self, length: Option<usize>) {
        self.position += length.unwrap_or_default();
        self.is_past_end = length.is_none();
    }

    /// Whether nothing is left, as far as is known without asking.
    pub fn is_at_end(&self) -> bool {
        !self.is_console && self.position >= self.text.len() + self.bytes.len()
    }

    /// False if nothing starts at this position.
    pub fn seek(&mut self, position: usize) -> bool {
        let is_valid = position <= self.bytes.len() || self.text.is_char_boundary(position);
        if is_valid {
            (self.position, self.is_past_end) = (position, false);
        }
        is_valid
    }
}

/// UTF-8 is kept as it is but for a byte-order mark and CRLF. Anything else is decoded as a program file would be.
fn text_of(bytes: &[u8]) -> String {
    let is_plain = str::from_utf8(bytes).is_ok() && !bytes.contains(&0);
    match if is_plain { None } else { decode(bytes).ok() } {
        Some(decoded) => decoded.text,
        None => String::from_utf8_lossy(bytes).trim_start_matches('\u{FEFF}').replace("\r\n", "\n"),
    }
}
