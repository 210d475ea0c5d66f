//! Calls, exceptions and halting.

use crate::machine::table::Action::{Routine, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault};
use crate::program::Native;
use crate::store::Store;
use crate::term::{Atom, Word};

const CALL_WITH: &str = "Proves Goal with the further arguments added to it.";

pub const TOPIC: Topic = Topic {
    title: "Control",
    builtins: &[
        Builtin::new("call", ":Goal", Routine(Native::Call(0)), "Proves Goal. A cut inside it is local.").iso(),
        Builtin::new("call", ":Goal, ?A", Routine(Native::Call(1)), CALL_WITH).iso(),
        Builtin::new("call", ":Goal, ?A, ?B", Routine(Native::Call(2)), CALL_WITH).iso(),
        Builtin::new("call", ":Goal, ?A, ?B, ?C", Routine(Native::Call(3)), CALL_WITH).iso(),
        Builtin::new("call", ":Goal, ?A, ?B, ?C, ?D", Routine(Native::Call(4)), CALL_WITH).iso(),
        Builtin::new("call", ":Goal, ?A, ?B, ?C, ?D, ?E", Routine(Native::Call(5)), CALL_WITH).iso(),
        Builtin::new("call", ":Goal, ?A, ?B, ?C, ?D, ?E, ?F", Routine(Native::Call(6)), CALL_WITH).iso(),
        Builtin::new("call", ":Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G", Routine(Native::Call(7)), CALL_WITH).iso(),
        Builtin::new("$hand_over", "Inbox, Goal", Test(|it, terms| Ok(hand_over(it.store, terms[0], terms[1]))), ""),
        Builtin::new("$body", "Body, Level", Routine(Native::Body), ""),
        Builtin::new(
            "catch",
            ":Goal, ?Catcher, :Recovery",
            Routine(Native::EnterCatch),
            "Proves Goal. If it throws a term that unifies with Catcher, proves Recovery instead.",
        )
        .iso(),
        Builtin::new("throw", "+Ball", Test(throw), "Leaves for the innermost catch/3 that takes a copy of Ball.")
            .iso(),
        Builtin::new("halt", "", Test(|_, _| Err(Fault::Halt(0))), "Ends a command-line run, or the cell.").iso(),
        Builtin::new("halt", "+Status", Test(halt), "Ends a command-line run with this status, or the cell.").iso(),
    ],
};

/// Adds a goal to the list that is the only argument of `inbox`, for a driver that runs the goal itself.
pub fn hand_over(store: &mut Store, inbox: Word, goal: Word) -> bool {
    let Some([goals]) = store.matching(inbox, Atom::CURLY) else { return false };
    let goals = store.new_cons(goal, goals);
    store.assign(store.argument_cells(inbox).start, goals);
    true
}

fn throw(_: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    Err(if arguments[0].is_variable() { Fault::Instantiation } else { Fault::Ball(arguments[0]) })
}

fn halt(_: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let status = arguments[0].to_integer().ok_or(Fault::wrong_type("integer", arguments[0]))?;
    Err(Fault::Halt(status as i32))
}
