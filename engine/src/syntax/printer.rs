//! The output of both writers, kept within the memory budget and a length.

use super::{Formula, Role};
use crate::limits::{Limits, Stop};

/// What a formula spends on a piece besides its text, and a writer on a task.
const PIECE_BYTES: usize = 8;
const TASK_BYTES: usize = 32;

pub(super) struct Printer<'a> {
    formula: Formula,
    pieces: usize,
    /// How many more characters may be printed.
    room: Option<usize>,
    is_cut: bool,
    limits: &'a Limits,
}

impl<'a> Printer<'a> {
    pub fn new(max_length: Option<usize>, limits: &'a Limits) -> Self {
        Self { formula: Formula::default(), pieces: 0, room: max_length, is_cut: false, limits }
    }

    pub fn push(&mut self, role: Role, text: &str) {
        if self.is_cut || text.is_empty() {
            return;
        }
        self.pieces += 1;
        if let Some(room) = &mut self.room {
            if let Some((cut, _)) = text.char_indices().nth(*room) {
                self.is_cut = true;
                if cut > 0 {
                    // Part of a number is not that number, so it must not be typeset as one.
                    self.formula.push(if role == Role::Number { Role::Punctuation } else { role }, &text[..cut]);
                }
                return self.formula.push(Role::Punctuation, "…");
            }
            *room -= text.chars().count();
        }
        self.formula.push(role, text);
    }

    pub fn last_character(&self) -> Option<char> {
        self.formula.text().chars().next_back()
    }

    /// Whether there is room for more, once the limits allow for the output and for `tasks` still to do.
    pub fn goes_on(&self, tasks: usize) -> Result<bool, Stop> {
        let length = self.formula.text().len();
        if length > u32::MAX as usize / 2 {
            return Err(Stop::Memory);
        }
        self.limits.afford(length + self.pieces * PIECE_BYTES + tasks * TASK_BYTES)?;
        Ok(!self.is_cut)
    }

    pub fn finish(self) -> Formula {
        self.formula
    }
}
