//! What an editor asks while the user types.

use crate::syntax::source::cell_text;
use std::ops::Range;

use super::cell::Reading;
use super::commands::COMMANDS;
use super::{Completeness, Session};
use crate::syntax::cell::completeness;
use crate::syntax::{boundary, is_word_part};

/// Candidates for the word at the cursor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// The bytes that a candidate replaces.
    pub replaces: Range<usize>,
    /// In alphabetical order.
    pub candidates: Vec<String>,
}

/// Where the word that ends at `end` starts, with its colon if it is a command.
fn word_start(text: &str, end: usize) -> usize {
    let before = text[..end].trim_end_matches(is_word_part);
    let is_command = before.rsplit('\n').next().is_some_and(|line| line.trim_start() == ":");
    before.len() - usize::from(is_command)
}

/// The bracket that is open at `cursor`.
fn open_bracket(text: &str, cursor: usize) -> Option<usize> {
    let mut depth = 0;
    text[..cursor].rfind(|character| {
        depth += i32::from(character == ')') - i32::from(character == '(');
        depth < 0
    })
}

impl Session {
    /// Completes the command, predicate or word that ends at byte `cursor`.
    pub fn complete(&self, text: &str, cursor: usize) -> Completions {
        let cursor = boundary(text, cursor);
        let replaces = word_start(text, cursor)..cursor;
        let (before, start) = (&text[..replaces.start], &text[replaces.clone()]);
        let line = before.rsplit('\n').next().unwrap_or_default().trim();
        let command = COMMANDS.iter().find(|command| line.strip_prefix(':') == Some(command.name));
        let mut candidates: Vec<String> = match command.filter(|command| command.usage.contains('|')) {
            Some(command) => {
                let choices = command.usage.split(['[', ']', '|', ' ']);
                choices.filter(|choice| choice.starts_with(char::is_lowercase)).map(str::to_owned).collect()
            }
            None if start.starts_with(':') => COMMANDS.iter().map(|command| format!(":{}", command.name)).collect(),
            None if start.is_empty() => Vec::new(),
            None => {
                let in_cell =
                    before.split(|character| !is_word_part(character)).filter(|word| word.len() > start.len());
                self.known_predicates().map(|known| known.name.text()).chain(in_cell).map(str::to_owned).collect()
            }
        };
        candidates.retain(|candidate| candidate.starts_with(start));
        candidates.sort();
        candidates.dedup();
        Completions { replaces, candidates }
    }

    /// The help or definition of the command or predicate at byte `cursor`, or of the one whose brackets it is in.
    pub fn inspect(&self, text: &str, cursor: usize) -> Option<String> {
        let cursor = boundary(text, cursor);
        let word_end = text.len() - text[cursor..].trim_start_matches(is_word_part).len();
        let enclosing = std::iter::successors(open_bracket(text, cursor), |&inner| open_bracket(text, inner));
        std::iter::once(word_end)
            .chain(enclosing.take(8))
            .find_map(|end| self.describe(&text[word_start(text, end)..end]))
    }

    /// Whether `text` is a whole cell.
    pub fn completeness(&self, text: &str) -> Completeness {
        completeness(&cell_text(text), &self.cell_options(Reading::Cell))
    }
}
