//! Where `findall/3` keeps its solutions while it backtracks.

use crate::limits::{Account, Limits, Stop};
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::{Store, Stored};
use crate::term::Word;

pub const TOPIC: Topic = Topic {
    title: "Control",
    builtins: &[
        Builtin::new("$open_bag", "Goal, List, Bag", Test(open), ""),
        Builtin::new("$add_to_bag", "Term", Test(add), ""),
        Builtin::new("$take_from_bag", "Term", Test(take_newest), ""),
        Builtin::new("$close_bag", "Bag, List, Tail", Test(close), ""),
    ],
};

enum Solution {
    /// A small integer or an atom.
    Immediate(Word),
    Stored(Box<Stored>),
}

/// The solutions of all open bags. A bag is a position in `starts`.
pub struct Bags {
    solutions: Vec<Solution>,
    starts: Vec<usize>,
    account: Account,
}

impl Solution {
    fn load(self, store: &mut Store) -> Result<Word, Stop> {
        match self {
            Self::Immediate(word) => Ok(word),
            Self::Stored(stored) => store.limits().poll().and_then(|()| store.load(&stored)),
        }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + if let Self::Stored(stored) = self { stored.bytes() } else { 0 }
    }
}

impl Bags {
    pub fn new(limits: &Limits) -> Self {
        Self { solutions: Vec::new(), starts: Vec::new(), account: limits.account() }
    }

    pub fn open_count(&self) -> usize {
        self.starts.len()
    }

    /// Drops the newest bags, which an exception has left.
    pub fn keep(&mut self, open_count: usize) {
        self.take_from(open_count);
    }

    fn take_from(&mut self, bag: usize) -> Vec<Solution> {
        let Some(&start) = self.starts.get(bag) else { return Vec::new() };
        self.starts.truncate(bag);
        let taken = if start == 0 { std::mem::take(&mut self.solutions) } else { self.solutions.split_off(start) };
        self.account.set(self.account.held() - taken.iter().map(Solution::bytes).sum::<usize>());
        taken
    }
}

fn open(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    arguments::callable(context.store, arguments[0])?;
    arguments::check_partial_list(context.store, arguments[1])?;
    let bags = &mut *context.bags;
    bags.starts.push(bags.solutions.len());
    Ok(context.store.unify(arguments[2], Word::count(bags.starts.len() - 1)))
}

fn add(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let term = arguments[0];
    let solution = if term.is_pointer() {
        Solution::Stored(context.store.save(&[term])?.into())
    } else {
        Solution::Immediate(term)
    };
    let (bags, bytes) = (&mut *context.bags, solution.bytes());
    bags.solutions.push(solution);
    bags.account.report(bags.account.held() + bytes)?;
    Ok(true)
}

/// Removes the newest solution, so that a bag can hold a running total.
fn take_newest(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (store, bags) = (&mut *context.store, &mut *context.bags);
    let Some(solution) = bags.solutions.pop() else { return Ok(false) };
    bags.account.set(bags.account.held() - solution.bytes());
    let term = solution.load(store)?;
    Ok(store.unify(arguments[0], term))
}

fn close(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let store = &mut *context.store;
    let load = |solution: Solution| solution.load(store);
    let items: Vec<Word> =
        context.bags.take_from(arguments[0].to_count()).into_iter().map(load).collect::<Result<_, _>>()?;
    store.reserve(2 * items.len())?;
    let list = store.new_list(&items, arguments[2]);
    Ok(store.unify(arguments[1], list))
}
