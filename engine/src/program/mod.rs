//! Clauses, where they came from, and their code.
//!
//! Nothing is compiled until it is called. A small static predicate gets a tree of switches over its compiled clauses.
//! A dynamic or large one is searched through hash indexes that are made on demand, and its facts are compiled only
//! once they prove hot.

pub mod body;
mod chain;
mod clause;
mod code;
mod compile;
mod instruction;
mod lower;
mod predicate;
mod primitive;
mod switch;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use chain::Candidates;
pub use clause::{BODY, Clause, HEAD, Origin, Source};
pub use code::{Address, Code};
pub use instruction::{Instruction, KeyTable, Live, Native, Operand, PARTS, Part, Register};
pub use lower::lower;
pub use predicate::{Indicator, Predicate};
pub use primitive::{Binary, Orders, TypeTest};

use crate::limits::{Account, Limits};
use crate::store::Store;
use crate::term::Word;

/// A static predicate with more clauses than this is searched like a dynamic one.
const MOST_SWITCHED_CLAUSES: usize = 64;
/// How often a fact is used as it is stored before it is compiled.
const COLD_USES: u8 = 8;
/// About what a predicate takes in the tables here.
const PREDICATE_BYTES: usize = size_of::<Predicate>() + 64;
/// The most arguments that a predicate can have.
pub const MAX_PREDICATE_ARITY: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PredicateId(u32);

impl PredicateId {
    /// Ids are dense, from 0.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A program's predicates hide those of the system, but the library goes on using its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    User,
    System,
}

/// A position in the machine's table of built-ins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BuiltinId(pub u16);

/// Finds the deterministic built-in that a clause of this scope may call in line, because nothing can hide it.
pub type InlineBuiltins = fn(Indicator, Scope) -> Option<BuiltinId>;

pub struct Program {
    predicates: Vec<Predicate>,
    ids: FxHashMap<(Scope, Indicator), PredicateId>,
    pub code: Code,
    /// Counts changes, for the logical update view: a call sees the clauses of the generation that it started in.
    generation: u64,
    /// The generation in which the user's program last changed. Loading the library leaves it alone.
    user_generation: u64,
    /// Counts the changes other than to the clauses of dynamic predicates.
    declarations: u64,
    /// How many clauses have a goal with an index.
    indexed_clauses: usize,
    inline_builtins: InlineBuiltins,
    account: Account,
}

impl Program {
    pub fn new(limits: &Limits, inline_builtins: InlineBuiltins) -> Self {
        let (code, account) = (Code::new(limits), limits.account());
        Self {
            predicates: Vec::new(),
            ids: FxHashMap::default(),
            code,
            generation: 0,
            user_generation: 0,
            declarations: 0,
            indexed_clauses: 0,
            inline_builtins,
            account,
        }
    }

    /// Every name has an id, whether or not it is defined.
    pub fn id(&mut self, scope: Scope, indicator: Indicator) -> PredicateId {
        *self.ids.entry((scope, indicator)).or_insert_with(|| {
            self.predicates.push(Predicate::new(scope, indicator));
            self.code.add_entry();
            self.account.set(self.account.held() + PREDICATE_BYTES);
            PredicateId(self.predicates.len() as u32 - 1)
        })
    }

    /// The predicate, if it has clauses or was declared.
    pub fn defined(&self, scope: Scope, indicator: Indicator) -> Option<PredicateId> {
        self.ids.get(&(scope, indicator)).copied().filter(|&id| self.predicate(id).is_defined())
    }

    pub fn predicate(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.0 as usize]
    }

    /// The defined predicates of the user's program, in the order of their first clauses.
    pub fn user_predicates(&self) -> Vec<PredicateId> {
        let all = (0..self.predicates.len() as u32).map(PredicateId);
        let mut ids: Vec<PredicateId> =
            all.filter(|&id| self.predicate(id).scope == Scope::User && self.predicate(id).is_defined()).collect();
        ids.sort_by_key(|&id| self.predicate(id).defined_in);
        ids
    }

    pub fn generation(&self) -> u64 {
        self.generation
    }

    pub fn user_generation(&self) -> u64 {
        self.user_generation
    }

    fn start_generation(&mut self, changed: PredicateId) {
        self.generation += 1;
        if self.predicate(changed).scope == Scope::User {
            self.user_generation = self.generation;
        }
    }

    /// The predicates of the user's program that came to exist after this generation.
    pub fn user_predicates_since(&self, generation: u64) -> impl Iterator<Item = PredicateId> {
        let is_new =
            move |predicate: &Predicate| predicate.scope == Scope::User && predicate.defined_in > Some(generation);
        let checked = if self.user_generation > generation { self.predicates.len() as u32 } else { 0 };
        (0..checked).map(PredicateId).filter(move |&id| is_new(self.predicate(id)))
    }

    pub fn declarations(&self) -> u64 {
        self.declarations
    }

    pub fn has_indices(&self) -> bool {
        self.indexed_clauses > 0
    }

    /// Makes a predicate exist, with or without clauses.
    pub fn declare(&mut self, id: PredicateId) -> &mut Predicate {
        self.start_generation(id);
        self.declarations += 1;
        let predicate = &mut self.predicates[id.0 as usize];
        predicate.defined_in.get_or_insert(self.generation);
        predicate.is_switched = false;
        self.code.unlink(id, predicate.switches.drain(..));
        predicate
    }

    /// Starts a generation. A search sees changes by itself, but switches must be made again.
    fn change(&mut self, id: PredicateId) {
        self.start_generation(id);
        let predicate = &mut self.predicates[id.0 as usize];
        predicate.quiet_searches = 0;
        if !predicate.dynamic || predicate.is_switched {
            self.declare(id);
        }
    }

    pub fn add(&mut self, id: PredicateId, clause: Clause, at_front: bool) {
        self.change(id);
        self.indexed_clauses += usize::from(clause.has_index());
        self.account.set(self.account.held() + clause.bytes());
        self.predicates[id.0 as usize].clauses.add(clause, self.generation, at_front);
    }

    /// Removes a clause for all calls that start later. False if it was gone already.
    pub fn erase(&mut self, id: PredicateId, clause: &Rc<Clause>) -> bool {
        if clause.is_erased() {
            return false;
        }
        self.change(id);
        self.predicates[id.0 as usize].clauses.erase(clause, self.generation);
        self.indexed_clauses -= usize::from(clause.has_index());
        self.account.set(self.account.held() - clause.bytes());
        if let Some(block) = clause.code.take() {
            self.code.retire(block, !clause.is_switched.get());
        }
        true
    }

    /// Removes a predicate with its clauses and declarations.
    pub fn abolish(&mut self, id: PredicateId) {
        for clause in self.predicate(id).clauses() {
            self.erase(id, &clause);
        }
        let predicate = self.declare(id);
        *predicate = Predicate { patience: predicate.patience, ..Predicate::new(predicate.scope, predicate.indicator) };
    }

    /// The clauses whose heads may unify with a goal that has these arguments.
    pub fn candidates(&mut self, id: PredicateId, store: &Store, arguments: &[Word]) -> Candidates {
        self.predicates[id.0 as usize].clauses.candidates(store, arguments, self.generation)
    }

    /// Notes that a call had to search. A small dynamic predicate that stays as it is for long gets switches too.
    #[inline]
    pub fn note_search(&mut self, id: PredicateId) {
        let predicate = &mut self.predicates[id.0 as usize];
        predicate.quiet_searches += 1;
        if predicate.quiet_searches == predicate.patience && predicate.clauses.len() <= MOST_SWITCHED_CLAUSES {
            self.code.unlink(id, predicate.switches.drain(..));
            // Old switches are freed only between queries, so each time they must take longer to earn.
            predicate.patience = predicate.patience.saturating_mul(2);
            predicate.quiet_searches = predicate.patience;
        }
    }

    /// Makes the code that a call of a defined predicate enters.
    pub fn link(&mut self, id: PredicateId) -> Address {
        let predicate = self.predicate(id);
        let (scope, arity) = (predicate.scope, predicate.indicator.arity);
        let mut blocks = Vec::new();
        let switched = predicate.is_stable() && predicate.clauses.len() <= MOST_SWITCHED_CLAUSES;
        let compiled: Option<Vec<(Rc<Clause>, Address)>> = switched
            .then(|| predicate.clauses())
            .and_then(|all| all.into_iter().map(|one| self.compiled(&one, scope).map(|entry| (one, entry))).collect());
        let entry = match compiled {
            Some(clauses) => {
                clauses.iter().for_each(|(clause, _)| clause.is_switched.set(true));
                self.predicates[id.0 as usize].is_switched = true;
                switch::build(&mut self.code, &mut blocks, &clauses, arity)
            }
            None => {
                blocks.push(self.code.install(vec![Instruction::Search { predicate: id }]));
                blocks[0].start
            }
        };
        self.predicates[id.0 as usize].switches = blocks;
        self.code.set_entry(id, entry);
        entry
    }

    /// The code of a clause that a search found, unless it is better used as it is stored.
    #[inline]
    pub fn code_to_run(&mut self, clause: &Clause, id: PredicateId) -> Option<Address> {
        if let Some(block) = clause.code.get() {
            return Some(block.start);
        }
        let uses = clause.uses.replace(clause.uses.get().saturating_add(1));
        let due = if clause.is_fact() { COLD_USES } else { 0 };
        if uses == due && !clause.is_erased() { self.compiled(clause, self.predicate(id).scope) } else { None }
    }

    /// None for a clause that is too large to compile.
    fn compiled(&mut self, clause: &Clause, scope: Scope) -> Option<Address> {
        if clause.code.get().is_none() {
            let instructions = compile::compile(&clause.stored, self, scope)?;
            clause.code.set(Some(self.code.install(instructions)));
        }
        clause.code.get().map(|block| block.start)
    }
}
