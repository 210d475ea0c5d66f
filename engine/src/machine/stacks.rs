//! Frames and choice points.
//!
//! A frame is two raw words, then its slots: the caller's frame with the continuation, and where the frame ends. The
//! instruction before a continuation says which slots of the frame are live.

use std::ops::Range;

use super::Machine;
use super::search::Search;
use crate::program::Address;
use crate::store::Mark;
use crate::term::Word;

pub(super) const FRAME_HEADER: usize = 2;
/// The stack grows by this many words, so that no step spends long on it.
const GROWTH: usize = 1 << 12;
/// This many registers are saved and restored whatever the arity, which is faster than a loop.
const CHUNK: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub alternative: Address,
    pub continuation: Address,
    pub frame: u32,
    /// The end of its saved arguments. No frame below may be overwritten.
    pub top: u32,
    pub arity: u32,
    pub mark: Mark,
}

impl Choice {
    pub fn arguments(&self) -> Range<usize> {
        (self.top - self.arity) as usize..self.top as usize
    }
}

impl Machine {
    /// Makes the empty frame and the barrier that everything else rests on.
    pub(super) fn start_stacks(&mut self, barrier: Address) {
        self.stack.extend([Word::from_bits(0), Word::from_bits(FRAME_HEADER as u64)]);
        self.stack.extend([Word::NIL; CHUNK]);
        let (continuation, mark) = (self.continuation, self.store.mark());
        self.choices.push(Choice {
            alternative: barrier,
            continuation,
            frame: 0,
            top: FRAME_HEADER as u32,
            arity: 0,
            mark,
        });
    }

    /// How many choice points there are.
    #[inline(always)]
    pub fn level(&self) -> usize {
        self.choices.len()
    }

    #[inline(always)]
    pub(super) fn newest_choice(&self) -> &Choice {
        self.choices.at(self.choices.len() - 1)
    }

    #[inline(always)]
    pub(super) fn stack_top(&self) -> usize {
        (self.stack.at(self.frame as usize + 1).bits() as usize).max(self.newest_choice().top as usize)
    }

    /// The top of the stack, with room for this many words above it.
    #[inline(always)]
    fn room(&mut self, words: usize) -> usize {
        let top = self.stack_top();
        if top + words > self.stack.len() {
            self.grow_stack();
        }
        top
    }

    #[cold]
    fn grow_stack(&mut self) {
        let length = self.stack.len();
        self.stack.resize(length + GROWTH, Word::NIL);
    }

    #[inline(always)]
    pub(super) fn allocate(&mut self, slots: usize) {
        let frame = self.room(FRAME_HEADER + slots);
        self.stack.set(frame, Word::from_bits(u64::from(self.frame) | u64::from(self.continuation) << 32));
        self.stack.set(frame + 1, Word::from_bits((frame + FRAME_HEADER + slots) as u64));
        self.frame = frame as u32;
    }

    #[inline(always)]
    pub(super) fn deallocate(&mut self) {
        (self.frame, self.continuation) = caller(&self.stack, self.frame);
    }

    #[inline(always)]
    pub(super) fn slot(&self, slot: u8) -> Word {
        *self.stack.at(self.frame as usize + FRAME_HEADER + slot as usize)
    }

    #[inline(always)]
    pub(super) fn set_slot(&mut self, slot: u8, value: Word) {
        self.stack.set(self.frame as usize + FRAME_HEADER + slot as usize, value);
    }

    #[inline(always)]
    pub(super) fn push_choice(&mut self, alternative: Address, arity: usize) {
        let start = self.room(arity + CHUNK);
        for index in 0..CHUNK {
            self.stack.set(start + index, self.registers[index]);
        }
        if arity > CHUNK {
            self.stack[start + CHUNK..start + arity].copy_from_slice(&self.registers[CHUNK..arity]);
        }
        let (continuation, frame, mark) = (self.continuation, self.frame, self.store.mark());
        self.choices.push(Choice {
            alternative,
            continuation,
            frame,
            top: (start + arity) as u32,
            arity: arity as u32,
            mark,
        });
    }

    /// Returns to the state of the newest choice point, and gives its alternative.
    #[inline(always)]
    pub(super) fn restore_choice(&mut self) -> Address {
        let choice = *self.newest_choice();
        self.store.undo(choice.mark);
        let start = choice.arguments().start;
        for index in 0..CHUNK {
            self.registers[index] = *self.stack.at(start + index);
        }
        let arity = choice.arity as usize;
        if arity > CHUNK {
            self.registers[CHUNK..arity].copy_from_slice(&self.stack[start + CHUNK..start + arity]);
        }
        (self.frame, self.continuation, self.entry_level) = (choice.frame, choice.continuation, self.level() - 1);
        choice.alternative
    }

    #[inline(always)]
    pub(super) fn set_alternative(&mut self, level: usize, alternative: Address) {
        self.choices[level].alternative = alternative;
    }

    /// Removes the newest choice point, which has no search.
    #[inline(always)]
    pub(super) fn pop_choice(&mut self) {
        self.choices.pop();
        self.store.release_to(self.newest_choice().mark);
    }

    /// Keeps only the oldest `level` choice points, which must be at least one.
    #[inline(always)]
    pub fn cut(&mut self, level: usize) {
        if level < self.level() {
            self.choices.truncate(level);
            self.store.release_to(self.newest_choice().mark);
            if self.searches.last().is_some_and(|(own, _)| *own >= level) {
                self.drop_searches(level);
            }
        }
    }

    #[inline(never)]
    fn drop_searches(&mut self, level: usize) {
        while let Some((_, search)) = self.searches.pop_if(|(own, _)| *own >= level) {
            if matches!(search, Search::Builtin(_, solutions) if solutions.leaves_work_if_cut()) {
                self.store.ask_for_attention();
            }
        }
    }
}

/// The frame and continuation of the clause that made this frame's call.
#[inline(always)]
pub(super) fn caller(stack: &crate::store::Unchecked<Word>, frame: u32) -> (u32, Address) {
    let link = stack.at(frame as usize).bits();
    (link as u32, (link >> 32) as Address)
}
