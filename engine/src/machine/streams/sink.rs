//! Where output goes.

use std::fs::File;
use std::io::{BufWriter, Seek, SeekFrom, Write};

use crate::limits::{Account, Limits};
use crate::machine::{Console, Fault, Message};

const TAB_WIDTH: usize = 8;

enum Target {
    Console,
    ConsoleErrors,
    File(BufWriter<File>),
    Memory(String, Account),
}

pub struct Sink {
    target: Target,
    /// In bytes.
    pub position: usize,
    pub column: usize,
}

impl Sink {
    fn new(target: Target) -> Self {
        Self { target, position: 0, column: 0 }
    }

    pub fn console() -> Self {
        Self::new(Target::Console)
    }

    pub fn console_errors() -> Self {
        Self::new(Target::ConsoleErrors)
    }

    pub fn memory(limits: &Limits) -> Self {
        Self::new(Target::Memory(String::new(), limits.account()))
    }

    pub fn file(file: File) -> Self {
        let position = file.metadata().map_or(0, |metadata| metadata.len() as usize);
        Self { position, ..Self::new(Target::File(BufWriter::new(file))) }
    }

    pub fn write_text(&mut self, text: &str, console: &mut dyn Console) -> Result<(), Fault> {
        match &mut self.target {
            Target::Console => console.tell(Message::Output(text)),
            Target::ConsoleErrors => console.tell(Message::ErrorOutput(text)),
            Target::File(file) => file.write_all(text.as_bytes())?,
            Target::Memory(captured, account) => {
                account.report(captured.len() + text.len())?;
                captured.push_str(text);
            }
        }
        self.position += text.len();
        self.column = column_after(self.column, text);
        Ok(())
    }

    /// Only a file can be binary.
    pub fn write_byte(&mut self, byte: u8) -> Result<(), Fault> {
        if let Target::File(file) = &mut self.target {
            file.write_all(&[byte])?;
            self.position += 1;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Fault> {
        if let Target::File(file) = &mut self.target { Ok(file.flush()?) } else { Ok(()) }
    }

    pub fn seek(&mut self, position: usize) -> Result<(), Fault> {
        if let Target::File(file) = &mut self.target {
            self.position = file.seek(SeekFrom::Start(position as u64))? as usize;
        }
        Ok(())
    }

    pub fn into_text(self) -> String {
        if let Target::Memory(text, _) = self.target { text } else { String::new() }
    }
}

/// The column that a text ends in if it starts in this one.
pub fn column_after(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, letter| match letter {
        '\n' | '\r' => 0,
        '\t' => (column + 1).next_multiple_of(TAB_WIDTH),
        _ => column + 1,
    })
}
