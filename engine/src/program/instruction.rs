//! The instructions of the machine.
//!
//! They descend from Warren's, with two departures. All variables live on the heap, so a frame only keeps registers
//! across calls. And there is no write mode: one instruction matches or builds a compound with its first arguments,
//! and the others are new variables in a compound that was built, so the instructions for them always read.

use super::{Binary, Orders, TypeTest};

use super::{Address, BuiltinId, PredicateId};
use crate::store::{Kind, Term};
use crate::term::Word;

pub type Register = u8;
/// A place in the current frame.
pub type Slot = u8;
/// How many instructions to skip. For a test, 0 means to fail instead.
pub type Skip = u16;

#[rustfmt::skip]
#[derive(Clone, Debug)]
pub enum Instruction {
    Move { from: Register, to: Register },
    MoveTwo { from: [Register; 2], to: [Register; 2] },
    Load { slot: Slot, to: Register },
    LoadTwo { slots: [Slot; 2], to: [Register; 2] },
    Save { from: Register, slot: Slot },
    SaveTwo { from: [Register; 2], slots: [Slot; 2] },

    PutVariable { to: Register },
    PutConstant { value: Word, to: Register },
    PutBoxed { value: Box<Term>, to: Register },
    PutList { parts: [Part; 2], to: Register },
    /// Its further arguments are pushed next.
    PutStructure { functor: Word, parts: [Part; PARTS], to: Register },
    PushValue { from: Register },
    PushVariable { to: Register },
    PushConstant { value: Word },

    GetValue { left: Register, right: Register },
    GetConstant { value: Word, from: Register },
    /// Matches a list cell or a structure, whose arguments the `Argument` instructions can then address.
    GetList { from: Register, parts: [Part; 2] },
    GetStructure { functor: Word, from: Register, parts: [Part; PARTS] },
    /// The two commonest cases of `GetList`.
    GetListVariables { from: Register, head: Register, tail: Register },
    GetListValueVariable { from: Register, head: Register, tail: Register },
    ArgumentVariable { offset: u16, to: Register },
    ArgumentVariables { offsets: [u16; 2], to: [Register; 2] },
    ArgumentValue { offset: u16, with: Register },
    ArgumentConstant { offset: u16, value: Word },

    RequireList { register: Register },
    Post { constraint: Box<(Kind, Vec<Register>)> },
    /// Settles the store and runs the goals that woke, before something that must not run ahead of them.
    Wake { live: Box<Live> },

    Add { left: Register, right: Register, to: Register },
    AddConstant { left: Register, right: i32, to: Register },
    Subtract { left: Register, right: Register, to: Register },
    Arithmetic { operation: Binary, left: Register, right: Register, to: Register },
    Evaluate { from: Register, to: Register },
    Compare { accepted: Orders, left: Register, right: Register, otherwise: Skip },
    CompareConstant { accepted: Orders, left: Register, right: i32, otherwise: Skip },
    Identical { wanted: bool, left: Register, right: Register, otherwise: Skip },
    HasType { test: TypeTest, register: Register, otherwise: Skip },
    /// A deterministic built-in, in line.
    Builtin { builtin: BuiltinId, arguments: Box<Live> },

    Allocate { slots: u16 },
    Deallocate,
    Call { predicate: PredicateId, live: Box<Live> },
    Execute { predicate: PredicateId },
    DeallocateExecute { predicate: PredicateId },
    Proceed,
    Jump { skip: Skip },
    Fail,

    /// How many choice points there were when the predicate was called, or are now.
    EntryLevel { to: Register },
    CurrentLevel { to: Register },
    NeckCut,
    Cut { level: Register },
    /// Disables the choice point at this level and keeps the newer ones.
    SoftCut { level: Register },
    /// Leaves a choice point for the other branch of a disjunction, which starts with `TrustElse`.
    TryElse { skip: Skip, live: Box<Live> },
    TrustElse,

    /// The first, a middle and the last of the clauses that may apply.
    Try { arity: u16, clause: Address },
    Retry { clause: Address },
    Trust { clause: Address },
    SwitchList { on: Register, list: Address, nil: Address, other: Address },
    SwitchKey { on: Register, table: Box<KeyTable> },
    /// The same, on an argument of the compound that an earlier switch found in the register.
    SwitchInnerKey { on: Register, position: u8, table: Box<KeyTable> },
    SwitchOrder { table: Box<OrderTable> },
    /// Looks the clauses up at run time.
    Search { predicate: PredicateId },
    Native(Native),
}

/// How many arguments the instruction for a structure deals with itself.
pub const PARTS: usize = 3;

/// What to do about one argument of a compound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Nothing; in a compound that is built, it is a new variable.
    Void,
    /// The same, and it goes into this register.
    Variable(Register),
    /// It is the term in this register.
    Value(Register),
}

/// The instructions of the machine's own routines, which no clause holds.
#[derive(Clone, Copy, Debug)]
pub enum Native {
    /// Calls a built-in on the argument registers, and returns.
    Builtin(BuiltinId),
    /// `call/N`, with this many arguments to add.
    Call(u16),
    /// Runs the body in the first register, whose cuts go to the level in the second.
    Body,
    /// Takes the next clause of a search, or the next solution of a built-in.
    Resume,
    /// Leaves the choice point that marks a `catch/3`, or removes it if it is the newest.
    EnterCatch,
    LeaveCatch,
    /// Goes on with what woken goals interrupted.
    Restore,
    /// Returns to the driver: the goal is proved, or failure has reached a barrier.
    Solved,
    Barrier,
}

/// What holds a term at some point of a clause, so that the collector and woken goals can preserve it.
#[derive(Clone, Debug, Default)]
pub struct Live {
    pub registers: Vec<Register>,
    /// None while the clause has no frame.
    pub slots: Option<Vec<Slot>>,
}

#[derive(Clone, Debug)]
pub struct KeyTable {
    /// Sorted by key.
    pub cases: Vec<(Word, Address)>,
    pub other: Address,
    pub variable: Address,
}

/// Where to go when both sides are small integers, by their order, and where otherwise.
#[derive(Clone, Debug)]
pub struct OrderTable {
    pub left: Register,
    pub right: Operand,
    pub by_order: [Address; 3],
    pub other: Address,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register(Register),
    Constant(Word),
}
