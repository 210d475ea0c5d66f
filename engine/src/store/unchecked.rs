//! A vector whose indexing is checked in debug builds only. The engine's only `unsafe` code.
//!
//! Invariant: every index is below the length. It holds because heap addresses, frame offsets and code addresses are
//! made only by pushing onto the same vector, and are forgotten or relocated whenever it shrinks. No index comes from
//! a user's data. Debug builds, and so all tests, check every access.

use std::ops::{Deref, DerefMut};

#[derive(Clone, Debug)]
pub struct Unchecked<T>(Vec<T>);

impl<T> Unchecked<T> {
    #[inline(always)]
    pub fn at(&self, index: usize) -> &T {
        debug_assert!(index < self.0.len());
        // SAFETY: the module's invariant.
        unsafe { self.0.get_unchecked(index) }
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, value: T) {
        debug_assert!(index < self.0.len());
        // SAFETY: the module's invariant.
        *unsafe { self.0.get_unchecked_mut(index) } = value;
    }
}

impl<T> Default for Unchecked<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for Unchecked<T> {
    type Target = Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Unchecked<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
