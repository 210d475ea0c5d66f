//! A recorder's memory of the present branch.
//!
//! Not all backtracking is reported: the library does its own. So the place on the branch is kept in a cell of the
//! store, where the trail restores it.

use std::ops::{Deref, DerefMut};

use crate::store::Store;
use crate::term::Word;

/// A number that backtracking restores. Make it before the derivation starts.
#[derive(Clone, Copy)]
pub struct Bookmark(usize);

impl Bookmark {
    pub fn new(store: &mut Store) -> Self {
        Self(store.push([Word::count(0)]))
    }

    pub fn get(self, store: &Store) -> usize {
        store.cell(self.0).to_count()
    }

    pub fn set(self, store: &mut Store, value: usize) {
        store.assign(self.0, Word::count(value));
    }
}

/// A list that backtracking shortens. Read it after [`Journal::catch_up`].
pub struct Journal<T> {
    length: Bookmark,
    entries: Vec<T>,
}

impl<T> Journal<T> {
    pub fn new(store: &mut Store) -> Self {
        Self { length: Bookmark::new(store), entries: Vec::new() }
    }

    /// Removes the entries that backtracking has undone, and gives them.
    pub fn catch_up(&mut self, store: &Store) -> Vec<T> {
        self.entries.split_off(self.length.get(store))
    }

    pub fn push(&mut self, store: &mut Store, entry: T) {
        self.catch_up(store);
        self.entries.push(entry);
        self.length.set(store, self.entries.len());
    }

    /// Removes all entries, once the derivation is over.
    pub fn take(&mut self) -> Vec<T> {
        std::mem::take(&mut self.entries)
    }
}

impl<T> Deref for Journal<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.entries
    }
}

impl<T> DerefMut for Journal<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }
}
