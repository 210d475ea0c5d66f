//! The answers of tabled calls, found by running the clauses again until nothing is added.
//!
//! A call that meets an incomplete table takes the answers that it has so far. Tables that so depend on one another lie
//! together at the end of `incomplete`. The oldest of them repeats its clauses, and completes them all.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Found, Solutions};
use crate::limits::{Account, Limits};
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault};
use crate::store::{Fingerprint, Stored};
use crate::term::Word;

pub const TOPIC: Topic = Topic {
    title: "Control",
    builtins: &[
        Builtin::new("$table_of", "Goal, Table", Test(table_of), ""),
        Builtin::new("$enter_table", "Table", Test(|c, a| Ok(c.world.tables.enter(a[0].to_count()))), ""),
        Builtin::new("$add_to_table", "Answer", Test(add), ""),
        Builtin::new("$leave_table", "", Test(|context, _| Ok(context.world.tables.leave())), ""),
        Builtin::new("$abandon_table", "", Test(|context, _| Ok(context.world.tables.abandon())), ""),
        Builtin::new("$answer_in_table", "Table, Answer", Search(answers), ""),
    ],
};

/// About what the maps and lists spend on a call or an answer.
const BOOKKEEPING_BYTES: usize = 96;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Untried,
    Running,
    /// It has run in this round, and waits for an older table.
    Ran(u64),
    Complete,
}

#[derive(Default)]
struct Table {
    state: State,
    answers: Rc<RefCell<Vec<Stored>>>,
    seen: FxHashSet<Fingerprint>,
    /// Positions in `incomplete`: its own, and the lowest that it depends on.
    position: usize,
    lowest: usize,
}

/// Counts that only rise. A round is the last unless both do.
#[derive(Clone, Copy, Default)]
struct Progress {
    answers: u64,
    incomplete_uses: u64,
}

pub struct Tables {
    by_call: FxHashMap<Fingerprint, usize>,
    all: Vec<Table>,
    incomplete: Vec<usize>,
    /// The tables whose clauses are running, each with the progress when its round began.
    running: Vec<(usize, Progress)>,
    progress: Progress,
    round: u64,
    account: Account,
}

impl Tables {
    pub fn new(limits: &Limits) -> Self {
        let (by_call, all, incomplete, running, progress) = Default::default();
        Self { by_call, all, incomplete, running, progress, round: 0, account: limits.account() }
    }

    /// Whether the table's clauses must run now.
    fn enter(&mut self, id: usize) -> bool {
        let Some(table) = self.all.get_mut(id) else { return false };
        match table.state {
            State::Complete => return false,
            State::Untried => {
                (table.position, table.lowest) = (self.incomplete.len(), self.incomplete.len());
                self.incomplete.push(id);
            }
            State::Ran(round) if round < self.round => {}
            State::Ran(_) | State::Running => {
                self.depend_on(id);
                return false;
            }
        }
        table.state = State::Running;
        self.running.push((id, self.progress));
        true
    }

    fn depend_on(&mut self, id: usize) {
        self.progress.incomplete_uses += 1;
        if let Some(&(caller, _)) = self.running.last() {
            self.all[caller].lowest = self.all[caller].lowest.min(self.all[id].lowest);
        }
    }

    /// False if the running table needs another round.
    fn leave(&mut self) -> bool {
        let Some((id, start)) = self.running.pop() else { return true };
        let table = &mut self.all[id];
        if table.lowest < table.position {
            table.state = State::Ran(self.round);
            self.depend_on(id);
        } else if self.progress.answers > start.answers && self.progress.incomplete_uses > start.incomplete_uses {
            self.round += 1;
            self.running.push((id, self.progress));
            return false;
        } else {
            let (position, last_round) = (table.position, State::Ran(self.round));
            // A cut may have kept the last round from reaching one of them.
            self.settle_from(position, |state| state == State::Running || state == last_round);
        }
        true
    }

    /// Gives up the running table after an exception. Its answers so far stay true.
    fn abandon(&mut self) -> bool {
        let Some((id, _)) = self.running.pop() else { return true };
        let table = &mut self.all[id];
        if table.lowest < table.position {
            table.state = State::Ran(self.round);
            self.round += 1;
            self.depend_on(id);
        } else {
            let position = table.position;
            self.settle_from(position, |_| false);
        }
        true
    }

    fn settle_from(&mut self, position: usize, is_complete: impl Fn(State) -> bool) {
        for id in self.incomplete.drain(position..) {
            let table = &mut self.all[id];
            table.state = if is_complete(table.state) { State::Complete } else { State::Untried };
        }
    }

    fn charge(&self, stored: &Stored) -> Result<bool, Fault> {
        self.account.report(self.account.held() + 2 * stored.bytes() + BOOKKEEPING_BYTES)?;
        Ok(true)
    }
}

fn table_of(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (call, tables) = (context.store.save_unconstrained(&arguments[..1])?, &mut context.world.tables);
    let id = *tables.by_call.entry(call.fingerprint()).or_insert(tables.all.len());
    if id == tables.all.len() {
        tables.all.push(Table::default());
        tables.charge(&call)?;
    }
    Ok(context.store.unify(arguments[1], Word::count(id)))
}

fn add(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (answer, tables) = (context.store.save(arguments)?, &mut context.world.tables);
    if !answer.constraints().is_empty() {
        return Err(Fault::Type("unconstrained_answer", arguments[0]));
    }
    let Some(&(id, _)) = tables.running.last() else { return Ok(false) };
    tables.account.limits().afford(answer.bytes())?;
    if tables.all[id].seen.insert(answer.fingerprint()) {
        let charged = tables.charge(&answer);
        tables.progress.answers += 1;
        tables.all[id].answers.borrow_mut().push(answer);
        return charged;
    }
    Ok(false)
}

/// It also gives the answers that an incomplete table gains meanwhile.
struct Answers {
    all: Rc<RefCell<Vec<Stored>>>,
    next: usize,
    may_grow: bool,
}

impl Solutions for Answers {
    fn attempt(&mut self, context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
        let answer = self.all.borrow().get(self.next).map(|answer| context.store.load(answer)).transpose()?;
        self.next += 1;
        self.may_grow &= answer.is_some();
        Ok(answer.is_some_and(|answer| context.store.unify(arguments[1], answer)))
    }

    fn is_exhausted(&self) -> bool {
        !self.may_grow && self.next >= self.all.borrow().len()
    }
}

fn answers(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let Some(table) = context.world.tables.all.get(arguments[0].to_count()) else { return Ok(Found::Once(false)) };
    let may_grow = table.state != State::Complete;
    Ok(Found::Several(Box::new(Answers { all: table.answers.clone(), next: 0, may_grow })))
}
