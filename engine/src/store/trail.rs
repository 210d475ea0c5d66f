//! Marks, and undoing what changed since one.

use std::collections::VecDeque;
use std::mem::take;

use super::Store;
use crate::term::Word;

/// A state that the store can return to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mark {
    pub(super) heap: u32,
    pub(super) trail: u32,
}

/// A cell and what it held, or the start of a level of the solvers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub address: usize,
    pub old: Word,
}

impl Change {
    const LEVEL: Self = Self { address: usize::MAX, old: Word::NIL };

    #[inline]
    pub fn is_level(self) -> bool {
        self.address == Self::LEVEL.address
    }
}

/// What the store returns to at the end of a probe.
pub struct Probe {
    mark: Mark,
    boundary: Mark,
    attention: bool,
    unsettled: (VecDeque<usize>, VecDeque<Word>, Vec<Word>),
}

impl Store {
    /// Makes the present state the newest one to return to. Nothing may be left to settle.
    #[inline(always)]
    pub fn mark(&mut self) -> Mark {
        debug_assert!(self.bound.is_empty() && self.agenda.is_empty());
        self.boundary = Mark { heap: self.heap.len() as u32, trail: self.trail.len() as u32 };
        self.boundary
    }

    /// Gives up all marks newer than this one, without undoing anything.
    #[inline(always)]
    pub fn release_to(&mut self, mark: Mark) {
        self.boundary = mark;
    }

    /// Restores heap, solvers and waiting constraints. The mark can be used again.
    #[inline(always)]
    pub fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail as usize {
            let Some(change) = self.trail.pop() else { break };
            if change.is_level() {
                self.close_level(mark);
            } else {
                self.heap.set(change.address, change.old);
            }
        }
        self.heap.truncate(mark.heap as usize);
        self.boundary = mark;
        if self.attention {
            self.forget_unsettled();
        }
    }

    /// Runs `attempt` and undoes all that it did. Its result must hold no new word.
    pub fn probe<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let probe = self.begin_probe();
        let result = attempt(self);
        self.end_probe(probe);
        result
    }

    /// The first half of [`Self::probe`], for an attempt that reaches the store through its owner.
    pub fn begin_probe(&mut self) -> Probe {
        let (boundary, attention) = (self.boundary, self.attention);
        let unsettled = (take(&mut self.bound), take(&mut self.agenda), take(&mut self.woken));
        Probe { boundary, attention, unsettled, mark: self.mark() }
    }

    pub fn end_probe(&mut self, Probe { boundary, attention, unsettled, mark }: Probe) {
        self.attention = true;
        self.undo(mark);
        (self.boundary, self.attention) = (boundary, attention);
        (self.bound, self.agenda, self.woken) = unsettled;
    }

    #[inline(always)]
    pub(super) fn must_trail(&self, address: usize) -> bool {
        address < (self.boundary.heap | self.trail_all) as usize
    }

    /// Overwrites a cell until backtracking.
    #[inline(always)]
    pub fn assign(&mut self, address: usize, value: Word) {
        if self.must_trail(address) {
            self.trail.push(Change { address, old: self.cell(address) });
        }
        self.heap.set(address, value);
    }

    /// Overwrites a cell for good, with an atom or a small integer.
    pub fn overwrite(&mut self, address: usize, value: Word) {
        debug_assert!(!value.is_pointer());
        self.heap.set(address, value);
    }

    /// Whether a compound was made since the newest mark that may be returned to.
    pub fn is_newer_than_marks(&self, compound: Word) -> bool {
        compound.address() >= self.boundary.heap as usize
    }

    /// Called before a solver or the list of suspensions changes, so that plain programs never pay for levels.
    #[inline]
    pub(super) fn open_level(&mut self) {
        if self.levels.last().is_none_or(|&start| start < self.boundary.trail as usize) {
            self.levels.push(self.trail.len());
            self.trail.push(Change::LEVEL);
            self.linear.push_level();
            self.boolean.push_level();
        }
    }

    #[inline(never)]
    fn close_level(&mut self, mark: Mark) {
        self.levels.pop();
        self.linear.pop_level();
        self.boolean.pop_level();
        while self.suspensions.pop_if(|last| last.address() >= mark.heap as usize).is_some() {}
    }

    #[inline(never)]
    fn forget_unsettled(&mut self) {
        self.bound.clear();
        self.agenda.clear();
        self.woken.clear();
        self.occurs_checked = self.occurs_checked.map(|checked| checked.min(self.trail.len()));
    }
}
