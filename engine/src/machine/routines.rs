//! The code and the library predicates that the machine itself relies on.

use super::wake;
use crate::program::{Address, Indicator, Instruction, Live, Native, PredicateId, Program, Scope};
use crate::term::Atom;

pub(super) struct Routines {
    /// Continuations.
    pub solved: Address,
    pub restore: Address,
    pub leave_catch: Address,
    /// Alternatives of choice points.
    pub barrier: Address,
    pub resume: Address,
    pub catch_marker: Address,
    /// Predicates.
    pub call: PredicateId,
    pub call_each: PredicateId,
    pub body: PredicateId,
    pub both: PredicateId,
    pub either: PredicateId,
    pub if_then_else: PredicateId,
    pub soft_if_then_else: PredicateId,
}

impl Routines {
    pub fn install(program: &mut Program) -> Self {
        let mut continuation = |native, live_slots: u8| {
            let live = Box::new(Live { registers: Vec::new(), slots: Some((0..live_slots).collect()) });
            program.code.install(vec![Instruction::Wake { live }, Instruction::Native(native)]).start + 1
        };
        let solved = continuation(Native::Solved, 1);
        let restore = continuation(Native::Restore, wake::SLOTS);
        let leave_catch = continuation(Native::LeaveCatch, 0);
        let barrier = program.code.install(vec![Instruction::Native(Native::Barrier)]).start;
        let resume = program.code.install(vec![Instruction::Native(Native::Resume)]).start;
        let catch_marker = program.code.install(vec![Instruction::TrustElse, Instruction::Fail]).start;
        let mut system = |name, arity| program.id(Scope::System, Indicator { name: Atom::new(name), arity });
        Self {
            solved,
            restore,
            leave_catch,
            barrier,
            resume,
            catch_marker,
            call: system("call", 1),
            call_each: system("$call_each", 1),
            body: system("$body", 2),
            both: system("$both", 3),
            either: system("$either", 3),
            if_then_else: system("$if", 4),
            soft_if_then_else: system("$soft_if", 4),
        }
    }
}
