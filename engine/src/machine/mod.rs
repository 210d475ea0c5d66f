//! The abstract machine: runs compiled clauses under the standard rule.
//!
//! A driver pushes a barrier, hands [`Machine::solve`] a goal, and calls [`Machine::backtrack`] for more solutions.
//! `execute` is the hot loop. Whatever needs more than the store and the code leaves it for `driver`.

mod arguments;
mod arithmetic;
mod builtins;
mod call;
mod console;
mod driver;
mod exception;
mod execute;
mod fault;
mod flags;
mod grammar;
mod library;
mod matching;
mod roots;
mod routines;
mod search;
mod stacks;
mod streams;
mod table;
mod wake;
mod world;

use std::rc::Rc;

pub use arithmetic::evaluate;
pub use builtins::{Drawing, Shape, edinburgh_text, hand_over};
pub use call::prepare_body;
pub use console::{Console, Input, Message, Unheard};
pub use fault::Fault;
pub use flags::{Flags, Unknown};
pub use grammar::translate_rule;
pub use table::{Definition, Entry, SystemTable, Test};
pub use world::{Context, World};

use crate::limits::{Account, Stop};
use crate::program::{Address, MAX_PREDICATE_ARITY, PredicateId};
use crate::store::{Store, Stored, Unchecked};
use crate::term::Word;
use search::Search;
use stacks::Choice;

pub struct Machine {
    pub store: Store,
    registers: [Word; MAX_PREDICATE_ARITY],
    /// The cell of the first argument of the compound that was matched last.
    matched: usize,
    /// Frames, and the arguments that choice points saved.
    stack: Unchecked<Word>,
    frame: u32,
    /// Where to go when the current goal is proved.
    continuation: Address,
    choices: Unchecked<Choice>,
    /// How many choice points there were when the current predicate was called.
    entry_level: usize,
    /// The searches under way, each with the level of its choice point.
    searches: Vec<(usize, Search)>,
    bags: builtins::Bags,
    cleanups: builtins::Cleanups,
    /// The exits from the hot loop since memory was last checked.
    exits: u32,
    collects: bool,
    account: Account,
    _code_lease: Rc<()>,
}

/// How a run ended.
#[derive(Clone, Copy, Debug)]
pub enum Outcome {
    /// The goal is proved and the store settled. This is the term that [`Machine::solve`] was given to keep.
    Solved(Word),
    /// Failure reached a barrier. The state is the barrier's again, and it is still the newest choice point.
    Barrier,
}

/// Why a run was given up. Unless it was interrupted, the machine can still return to a barrier.
#[derive(Debug)]
pub enum Abort {
    /// An exception that no `catch/3` took. Running out of memory is one.
    Uncaught(Stored),
    Interrupted,
    Halt(i32),
}

impl Machine {
    pub fn new(world: &mut World) -> Box<Self> {
        let mut machine = Box::new(Self {
            store: Store::new(&world.limits),
            registers: [Word::NIL; MAX_PREDICATE_ARITY],
            matched: 0,
            stack: Unchecked::default(),
            frame: 0,
            continuation: world.routines.solved,
            choices: Unchecked::default(),
            entry_level: 0,
            searches: Vec::new(),
            bags: builtins::Bags::new(&world.limits),
            cleanups: world.cleanups.inherit(),
            exits: 0,
            collects: true,
            account: world.limits.account(),
            _code_lease: world.program.code.lease(),
        });
        machine.start_stacks(world.routines.barrier);
        machine.store.set_occurs_check(world.flags.occurs_check);
        machine
    }

    /// Runs a goal as `call/1` does, until it is proved or failure reaches a barrier. `kept` survives collections.
    pub fn solve(
        &mut self,
        goal: Word,
        kept: Word,
        world: &mut World,
        console: &mut dyn Console,
    ) -> Result<Outcome, Abort> {
        self.registers[0] = goal;
        self.start(world.routines.call, kept, world, console)
    }

    /// Like [`Machine::solve`], for a goal whose predicate has been looked up.
    pub fn solve_call(
        &mut self,
        predicate: PredicateId,
        goal: Word,
        world: &mut World,
        console: &mut dyn Console,
    ) -> Result<Outcome, Abort> {
        let arguments = self.store.arguments(goal);
        self.registers[..arguments.len()].copy_from_slice(arguments);
        self.start(predicate, Word::NIL, world, console)
    }

    fn start(
        &mut self,
        predicate: PredicateId,
        kept: Word,
        world: &mut World,
        console: &mut dyn Console,
    ) -> Result<Outcome, Abort> {
        self.frame = 0;
        self.allocate(1);
        self.set_slot(0, kept);
        self.continuation = world.routines.solved;
        self.drive(driver::Next::Enter(predicate), world, console)
    }

    /// Fails into the newest choice point.
    pub fn backtrack(&mut self, world: &mut World, console: &mut dyn Console) -> Result<Outcome, Abort> {
        self.drive(driver::Next::Fail, world, console)
    }

    /// Leaves a choice point of the driver's own that keeps these terms, and gives its level. A new machine has one at
    /// level 0. The store must be settled.
    pub fn push_barrier(&mut self, kept: &[Word], world: &World) -> usize {
        self.frame = 0;
        self.registers[..kept.len()].copy_from_slice(kept);
        self.push_choice(world.routines.barrier, kept.len());
        self.level() - 1
    }

    /// The terms that the barrier at this level keeps.
    pub fn kept_by(&self, level: usize) -> &[Word] {
        &self.stack[self.choices[level].arguments()]
    }

    /// Removes the choice points above the one at this level, and returns to its state.
    pub fn return_to(&mut self, level: usize) {
        self.cut(level + 1);
        self.restore_choice();
    }

    /// Returns to the state of the newest choice point, whoever made it.
    pub fn undo_to_newest(&mut self) {
        self.restore_choice();
    }

    /// How many calls of `findall/3` are under way.
    pub fn open_bags(&self) -> usize {
        self.bags.open_count()
    }

    /// Drops the solutions of those calls of `findall/3` that were abandoned.
    pub fn keep_bags(&mut self, count: usize) {
        self.bags.keep(count);
    }

    /// From now on terms stay where they are.
    pub fn stop_collecting(&mut self) {
        self.collects = false;
    }

    /// What a built-in needs, for a driver that calls one itself.
    pub fn context<'a>(&'a mut self, world: &'a mut World, console: &'a mut dyn Console) -> Context<'a> {
        Context { store: &mut self.store, world, console, bags: &mut self.bags }
    }

    /// Between runs: polls the limits, and collects garbage if that is due. Only `kept` and what the choice points
    /// hold survive. The store must be settled.
    pub fn keep_house(&mut self, kept: &mut [Word], world: &mut World) -> Result<(), Stop> {
        self.frame = 0;
        self.registers[..kept.len()].copy_from_slice(kept);
        let outcome = self.check_memory(kept.len(), world);
        kept.copy_from_slice(&self.registers[..kept.len()]);
        outcome
    }
}
