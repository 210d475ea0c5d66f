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

/// A place in such a vector that costs one machine register.
pub struct Cursor<'a, T> {
    items: &'a [T],
    next: *const T,
}

impl<'a, T> Cursor<'a, T> {
    #[inline(always)]
    pub fn new(items: &'a Unchecked<T>, index: u32) -> Self {
        Self { items, next: items.as_ptr().wrapping_add(index as usize) }
    }

    #[inline(always)]
    pub fn index(&self) -> u32 {
        ((self.next.addr() - self.items.as_ptr().addr()) / size_of::<T>()) as u32
    }

    #[inline(always)]
    pub fn jump(&mut self, index: u32) {
        self.next = self.items.as_ptr().wrapping_add(index as usize);
    }

    #[inline(always)]
    pub fn skip(&mut self, count: u16) {
        self.next = self.next.wrapping_add(count.into());
    }

    /// The item at the cursor, which moves on.
    #[inline(always)]
    pub fn take(&mut self) -> &'a T {
        debug_assert!((self.index() as usize) < self.items.len());
        // SAFETY: the module's invariant, and the vector is borrowed for as long as the result.
        let item = unsafe { &*self.next };
        self.skip(1);
        item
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
