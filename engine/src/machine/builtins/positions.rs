//! Reaching the characters of a text by position.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::rc::Rc;

use crate::machine::{Context, Fault};
use crate::store::Store;

/// A text of fewer bytes is measured anew each time.
pub const LONG_TEXT: usize = 32;
const REMEMBERED_TEXTS: usize = 4;

/// The long atoms that were last measured, so that a walk along one takes linear time.
#[derive(Default)]
pub struct MeasuredAtoms(VecDeque<Rc<Characters>>);

/// A text whose characters can be reached by position.
pub struct Characters {
    pub text: Cow<'static, str>,
    pub count: usize,
    /// Where each starts; empty if each is one byte.
    offsets: Vec<usize>,
}

impl Characters {
    pub fn of(text: Cow<'static, str>, context: &mut Context) -> Result<Rc<Self>, Fault> {
        if text.len() < LONG_TEXT || matches!(text, Cow::Owned(_)) {
            return Self::new(text, context.store).map(Rc::new);
        }
        let measured = &mut context.world.measured_atoms.0;
        if let Some(known) = measured.iter().find(|known| std::ptr::eq(&*known.text, &*text)) {
            return Ok(known.clone());
        }
        let characters = Rc::new(Self::new(text, context.store)?);
        measured.truncate(REMEMBERED_TEXTS - 1);
        measured.push_front(characters.clone());
        Ok(characters)
    }

    fn new(text: Cow<'static, str>, store: &Store) -> Result<Self, Fault> {
        if text.is_ascii() {
            return Ok(Self { count: text.len(), text, offsets: Vec::new() });
        }
        store.limits().afford(text.len() * size_of::<usize>())?;
        let offsets: Vec<usize> = text.char_indices().map(|(offset, _)| offset).chain([text.len()]).collect();
        Ok(Self { count: offsets.len() - 1, text, offsets })
    }

    pub fn offset(&self, position: usize) -> usize {
        self.offsets.get(position).copied().unwrap_or(position)
    }

    pub fn part(&self, before: usize, length: usize) -> &str {
        &self.text[self.offset(before)..self.offset(before + length)]
    }

    /// The first position from this one on at which `part` starts.
    pub fn find(&self, part: &str, from: usize) -> Option<usize> {
        let start = (from <= self.count).then(|| self.offset(from))?;
        let offset = start + self.text[start..].find(part)?;
        Some(self.offsets.binary_search(&offset).unwrap_or(offset))
    }
}
