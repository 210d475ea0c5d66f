//! The one area that holds all instructions, and the reuse of what is no longer needed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Instruction, PredicateId};
use crate::limits::{Account, Limits};
use crate::store::{Cursor, Unchecked};

pub type Address = u32;

/// This many retired clauses make a collection worth while.
const RETIRED_BATCH: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub start: Address,
    length: u32,
}

pub struct Code {
    instructions: Unchecked<Instruction>,
    /// Where a call of each predicate goes.
    entries: Unchecked<Address>,
    /// Blocks by length.
    free: FxHashMap<u32, Vec<Address>>,
    /// Erased clauses that only searches found. Only a continuation or a choice point can still lead into one.
    retired_alone: Vec<Block>,
    /// Switches and their clauses, which lead into each other.
    retired_linked: Vec<Block>,
    collect_at: usize,
    /// Each machine that may hold an address holds a clone.
    users: Rc<()>,
    account: Account,
}

impl Code {
    /// The alternative of a choice point that has none.
    pub const DISCARD: Address = 0;
    pub const FAIL: Address = 1;
    /// The entry of a predicate that has no code yet.
    pub const UNLINKED: Address = Address::MAX;

    pub fn new(limits: &Limits) -> Self {
        let mut instructions = Unchecked::default();
        instructions.extend([Instruction::TrustElse, Instruction::Fail]);
        Self {
            instructions,
            entries: Unchecked::default(),
            free: FxHashMap::default(),
            retired_alone: Vec::new(),
            retired_linked: Vec::new(),
            collect_at: RETIRED_BATCH,
            users: Rc::default(),
            account: limits.account(),
        }
    }

    #[inline(always)]
    pub fn at(&self, address: Address) -> &Instruction {
        self.instructions.at(address as usize)
    }

    #[inline(always)]
    pub fn cursor(&self, address: Address) -> Cursor<'_, Instruction> {
        Cursor::new(&self.instructions, address)
    }

    #[inline(always)]
    pub fn entry(&self, predicate: PredicateId) -> Address {
        *self.entries.at(predicate.0 as usize)
    }

    pub fn set_entry(&mut self, predicate: PredicateId, entry: Address) {
        self.entries[predicate.0 as usize] = entry;
    }

    pub fn install(&mut self, instructions: Vec<Instruction>) -> Block {
        let length = instructions.len() as u32;
        let start = self.free.get_mut(&length).and_then(Vec::pop).unwrap_or(self.instructions.len() as Address);
        let replaced = start as usize..self.instructions.len().min((start + length) as usize);
        self.instructions.splice(replaced, instructions);
        self.account.set(self.account.held() + length as usize * size_of::<Instruction>());
        Block { start, length }
    }

    /// Keeps retired code in place for as long as the token lives.
    pub fn lease(&mut self) -> Rc<()> {
        if Rc::strong_count(&self.users) == 1 {
            let mut retired = std::mem::take(&mut self.retired_linked);
            retired.append(&mut self.retired_alone);
            retired.into_iter().for_each(|block| self.release(block));
        }
        self.users.clone()
    }

    pub fn collection_is_due(&self) -> bool {
        self.retired_alone.len() > self.collect_at
    }

    /// Frees the erased clauses without switches that the running machine cannot return to, if it is the only machine.
    pub fn collect(&mut self, mut in_use: Vec<Address>) {
        if Rc::strong_count(&self.users) <= 2 && !self.retired_alone.is_empty() {
            in_use.sort_unstable();
            for block in std::mem::take(&mut self.retired_alone) {
                let next_in_use = in_use.get(in_use.partition_point(|&address| address < block.start));
                if next_in_use.is_some_and(|&address| address <= block.start + block.length) {
                    self.retired_alone.push(block);
                } else {
                    self.release(block);
                }
            }
        }
        self.collect_at = 2 * self.retired_alone.len() + RETIRED_BATCH;
    }

    fn release(&mut self, block: Block) {
        self.instructions[block.start as usize..][..block.length as usize].fill(Instruction::Fail);
        self.free.entry(block.length).or_default().push(block.start);
        self.account.set(self.account.held() - block.length as usize * size_of::<Instruction>());
    }

    pub(super) fn add_entry(&mut self) {
        self.entries.push(Self::UNLINKED);
    }

    pub(super) fn unlink(&mut self, predicate: PredicateId, switches: impl Iterator<Item = Block>) {
        self.set_entry(predicate, Self::UNLINKED);
        self.retired_linked.extend(switches);
    }

    pub(super) fn retire(&mut self, clause: Block, is_alone: bool) {
        if is_alone { &mut self.retired_alone } else { &mut self.retired_linked }.push(clause);
    }
}
