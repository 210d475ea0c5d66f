//! The predicates that are written in Rust, one topic a file.

mod atoms;
mod bags;
mod character_types;
mod characters;
mod cleanup;
mod clock;
mod clpb;
mod clpq;
mod constraints;
mod control;
mod database;
mod declarations;
mod drawing;
mod enumeration;
mod files;
mod format;
mod globals;
mod grammar;
mod listing;
mod marseille;
mod numbers;
mod operators;
mod ordering;
mod positions;
mod reading;
mod records;
mod residue;
mod results;
mod settings;
mod sieves;
mod spelling;
mod stream_state;

mod tabling;
mod terms;
mod texts;
mod types;
mod witnesses;
mod writing;

use std::iter::Peekable;

pub(super) use bags::Bags;
pub(super) use cleanup::Cleanups;
pub(super) use clock::Clock;
pub use control::hand_over;
pub use drawing::{Drawing, Shape};
pub(super) use globals::GlobalVariables;
pub use listing::edinburgh_text;
pub(super) use positions::MeasuredAtoms;
pub(super) use records::Records;
pub(super) use sieves::Sieves;
pub(super) use tabling::Tables;

use super::table::Topic;
use super::{Context, Fault};
use crate::limits::Account;
use crate::term::Word;

pub(super) static TOPICS: &[Topic] = &[
    constraints::TOPIC,
    enumeration::TOPIC,
    residue::TOPIC,
    marseille::TOPIC,
    clpq::TOPIC,
    clpb::TOPIC,
    control::TOPIC,
    bags::TOPIC,
    types::TOPIC,
    numbers::TOPIC,
    writing::TOPIC,
    drawing::TOPIC,
    characters::TOPIC,
    terms::TOPIC,
    ordering::TOPIC,
    witnesses::TOPIC,
    atoms::TOPIC,
    spelling::TOPIC,
    database::TOPIC,
    declarations::TOPIC,
    settings::TOPIC,
    operators::TOPIC,
    reading::TOPIC,
    files::TOPIC,
    stream_state::TOPIC,
    clock::TOPIC,
    grammar::TOPIC,
    texts::TOPIC,
    character_types::TOPIC,
    format::TOPIC,
    listing::TOPIC,
    globals::TOPIC,
    records::TOPIC,
    cleanup::TOPIC,
    sieves::TOPIC,
    tabling::TOPIC,
];

/// What a built-in that may have several solutions found.
pub enum Found {
    Once(bool),
    Several(Box<dyn Solutions>),
}

/// The solutions still to try. It must hold no word that points into the heap, which is collected meanwhile.
pub trait Solutions {
    /// Tries the next one. The machine undoes it before it asks again.
    fn attempt(&mut self, context: &mut Context, arguments: &[Word]) -> Result<bool, Fault>;
    fn is_exhausted(&self) -> bool;

    /// Whether dropping it before it is exhausted makes a goal due.
    fn leaves_work_if_cut(&self) -> bool {
        false
    }
}

impl Found {
    /// One attempt for each item.
    pub fn each<I: Iterator + 'static>(
        items: I,
        attempt: impl FnMut(&mut Context, &[Word], I::Item) -> Result<bool, Fault> + 'static,
    ) -> Self {
        Self::Several(Box::new(Each::new(items, attempt)))
    }

    /// Like [`Found::each`], for a list that counts against the memory budget while the search is open.
    pub fn among<T: 'static>(
        items: Vec<T>,
        context: &Context,
        attempt: impl FnMut(&mut Context, &[Word], T) -> Result<bool, Fault> + 'static,
    ) -> Result<Self, Fault> {
        let account = context.world.limits.hold(items.capacity() * size_of::<T>())?;
        Ok(Self::Several(Box::new(Each { _account: Some(account), ..Each::new(items.into_iter(), attempt) })))
    }
}

struct Each<I: Iterator, F> {
    items: Peekable<I>,
    exhausted: bool,
    attempt: F,
    _account: Option<Account>,
}

impl<I: Iterator, F> Each<I, F> {
    fn new(items: I, attempt: F) -> Self {
        let mut items = items.peekable();
        Self { exhausted: items.peek().is_none(), items, attempt, _account: None }
    }
}

impl<I: Iterator, F: FnMut(&mut Context, &[Word], I::Item) -> Result<bool, Fault>> Solutions for Each<I, F> {
    fn attempt(&mut self, context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
        let item = self.items.next();
        self.exhausted = self.items.peek().is_none();
        item.map_or(Ok(false), |item| (self.attempt)(context, arguments, item))
    }

    fn is_exhausted(&self) -> bool {
        self.exhausted
    }
}
