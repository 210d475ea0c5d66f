//! The choice point that guards the goal of `call_cleanup/2`.
//!
//! The library itself cleans up after failure, an exception or a last solution. If instead the guard is cut away, a
//! copy of the cleanup falls due, and the machine runs it like a woken goal.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Found, Solutions};
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault};
use crate::store::{Charged, Stored};
use crate::term::{Atom, Word};

pub const TOPIC: Topic = Topic {
    title: "Control",
    builtins: &[
        Builtin::new("$enter_guard", "Cleanup, Entry", Search(enter), ""),
        Builtin::new("$leave_guard", "Entry, IsOver", Test(leave), ""),
    ],
};

#[derive(Clone, Default)]
pub struct Cleanups(Rc<RefCell<Pending>>);

#[derive(Default)]
struct Pending {
    armed: FxHashMap<usize, Charged>,
    guards_made: usize,
    due: Vec<Due>,
}

pub struct Due {
    pub goal: Stored,
    /// Its query was interrupted or given up, so what it throws concerns no one.
    pub is_inherited: bool,
}

impl Cleanups {
    /// For a new query, which runs what earlier ones left due.
    pub fn inherit(&self) -> Self {
        self.0.borrow_mut().due.iter_mut().for_each(|due| due.is_inherited = true);
        self.clone()
    }

    /// The goals whose guards were cut, innermost first.
    #[inline]
    pub fn take_due(&self) -> Vec<Due> {
        std::mem::take(&mut self.0.borrow_mut().due)
    }

    fn disarm(&self, guard: usize) -> Option<Stored> {
        self.0.borrow_mut().armed.remove(&guard).map(|cleanup| cleanup.stored)
    }
}

/// Succeeds twice: on the way in, and when the goal has failed.
struct Guard {
    number: usize,
    attempts: u8,
    cleanups: Cleanups,
}

impl Solutions for Guard {
    fn attempt(&mut self, context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
        self.attempts += 1;
        let entry = if self.is_exhausted() {
            self.cleanups.disarm(self.number);
            Atom::new("failed").into()
        } else {
            context.store.new_compound(Atom::CURLY, &[Word::count(self.number)])
        };
        Ok(context.store.unify(arguments[1], entry))
    }

    fn is_exhausted(&self) -> bool {
        self.attempts > 1
    }

    fn leaves_work_if_cut(&self) -> bool {
        true
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        let cleanup = self.cleanups.disarm(self.number);
        self.cleanups.0.borrow_mut().due.extend(cleanup.map(|goal| Due { goal, is_inherited: false }));
    }
}

fn enter(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let cleanup = Charged::new(context.store.save_unconstrained(&arguments[..1])?, &context.world.limits)?;
    let cleanups = &context.world.cleanups;
    let mut pending = cleanups.0.borrow_mut();
    let number = pending.guards_made;
    pending.guards_made += 1;
    pending.armed.insert(number, cleanup);
    Ok(Found::Several(Box::new(Guard { number, attempts: 0, cleanups: cleanups.clone() })))
}

/// The goal is over if it left no choice point, that is, none newer than the term made on the way in.
fn leave(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let Some([number]) = context.store.matching(arguments[0], Atom::CURLY) else { return Ok(false) };
    let is_over = context.store.is_newer_than_marks(arguments[0]);
    if is_over {
        context.world.cleanups.disarm(number.to_count());
    }
    Ok(context.store.unify(arguments[1], Atom::from_bool(is_over).into()))
}
