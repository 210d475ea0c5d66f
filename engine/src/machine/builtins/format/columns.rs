//! Text that is padded out to column stops.

use std::iter::repeat_n;

use crate::limits::{Limits, Stop};
use crate::machine::streams::column_after;

pub struct Columns {
    text: String,
    column: usize,
    last_stop: usize,
    /// Where padding may go since the last stop, in bytes, and its character.
    fills: Vec<(usize, char)>,
    limits: Limits,
}

impl Columns {
    pub fn new(column: usize, limits: &Limits) -> Self {
        Self { text: String::new(), column, last_stop: 0, fills: Vec::new(), limits: limits.clone() }
    }

    pub fn column(&self) -> usize {
        self.column
    }

    pub fn into_text(self) -> String {
        self.text
    }

    pub fn push(&mut self, piece: &str) -> Result<(), Stop> {
        self.limits.afford(self.text.len() + piece.len())?;
        if piece.contains('\n') {
            self.last_stop = 0;
            self.fills.clear();
        }
        self.column = column_after(self.column, piece);
        self.text.push_str(piece);
        Ok(())
    }

    pub fn repeat(&mut self, letter: char, count: usize) -> Result<(), Stop> {
        self.afford_letters(count)?;
        self.push(&repeat_n(letter, count).collect::<String>())
    }

    pub fn fill_here(&mut self, letter: char) {
        self.fills.push((self.text.len(), letter));
    }

    pub fn stop_after(&mut self, width: usize) -> Result<(), Stop> {
        self.stop_at(self.last_stop.saturating_add(width))
    }

    /// Shares the padding among the fills, the last ones taking what is left over. Without any, it goes at the end.
    pub fn stop_at(&mut self, stop: usize) -> Result<(), Stop> {
        let padding = stop.saturating_sub(self.column);
        self.afford_letters(padding)?;
        if self.fills.is_empty() {
            self.fill_here(' ');
        }
        let (share, left_over) = (padding / self.fills.len(), padding % self.fills.len());
        for (from_last, (position, letter)) in self.fills.drain(..).rev().enumerate() {
            let width = share + usize::from(from_last < left_over);
            self.text.insert_str(position, &repeat_n(letter, width).collect::<String>());
        }
        self.column += padding;
        self.last_stop = self.column;
        Ok(())
    }

    fn afford_letters(&self, count: usize) -> Result<(), Stop> {
        self.limits.afford(count.saturating_mul(size_of::<char>()).saturating_add(self.text.len()))
    }
}
