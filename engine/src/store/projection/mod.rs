//! The constraints that remain on some terms.
//!
//! A variable is *kept* when the result speaks of it: those of the terms and of waiting constraints, the lengths and
//! parts of kept ones, and any *inner* variable that cannot be eliminated. The rest are quantified away, kind by kind.
//! A projection changes the store, so it runs inside a probe.

mod booleans;
mod differences;
mod freedom;
mod idle;
mod integers;
mod numbers;
mod reach;
mod scratch;

pub use numbers::Row;
pub use scratch::Scratch;

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::suspension::Wait;
use super::{Constraint, Kind, Sort, Store};
use crate::limits::Stop;
use crate::term::{Tag, Word};
use reach::{Reach, Variables};

/// The effort after which `#` constraints stay as they are, in variables and suspensions looked at.
const WORK_LIMIT: usize = 2_000_000;

/// How often a projection starts again because operations turned out idle.
const MOST_ROUNDS: usize = 8;

/// Constraints that say of some variables exactly what the system says.
pub struct Residue {
    /// An equation defines its first term, whose coefficient is -1 and which no other linear constraint mentions.
    /// A Boolean constraint is a clause. Every variable's sort is stated, even where another constraint implies it.
    pub constraints: Vec<Constraint>,
    /// False where a work limit left inner variables or redundant constraints that might have gone.
    pub minimal: bool,
}

/// What a projection is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To be posted again: a redundant `#` does no harm.
    Copy,
    /// To be read.
    Goals,
    /// To be read as the whole system, with the waiting constraints that the terms do not reach.
    Answer,
}

struct Projector<'a> {
    store: &'a mut Store,
    purpose: Purpose,
    kept: Variables,
    /// Variables that must be integers, by their sort or as a length.
    integers: FxHashSet<Word>,
    work_left: usize,
    minimal: bool,
}

impl Store {
    /// Projects onto the variables of `roots`, at a cost that depends only on what is connected to them.
    pub(super) fn constraints_on(&mut self, roots: &[Word]) -> Result<Vec<Constraint>, Stop> {
        Ok(self.project(roots, &[], Purpose::Copy)?.constraints)
    }

    /// Equations define other variables by the `named` ones, and each of those by later ones.
    pub fn project(&mut self, roots: &[Word], named: &[Word], purpose: Purpose) -> Result<Residue, Stop> {
        let waiting = self.waiting_for(purpose);
        let stop_at_constrained = |variable: Word| {
            if self.may_be_constrained(variable) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        if waiting.is_empty() && self.visit_variables(roots, stop_at_constrained).is_continue() {
            return Ok(Residue { constraints: Vec::new(), minimal: true });
        }
        let (mut reach, mut rounds) = (self.reach(roots, waiting)?, 0);
        loop {
            let (kept, integers) = Default::default();
            let mut projector =
                Projector { store: self, purpose, kept, integers, work_left: WORK_LIMIT, minimal: true };
            let (constraints, minimal) = (projector.project(roots, named, &reach)?, projector.minimal);
            rounds += 1;
            if purpose == Purpose::Copy
                || rounds == MOST_ROUNDS
                || !self.retire_idle_operations(roots, &constraints, &reach)?
            {
                return Ok(Residue { constraints, minimal });
            }
            reach = self.reach(roots, self.waiting_for(purpose))?;
        }
    }

    #[inline]
    pub(super) fn may_be_constrained(&self, variable: Word) -> bool {
        variable.tag() == Tag::Constrained || self.a_concatenation_waits()
    }

    /// The suspensions that a projection holds even if its terms do not reach them.
    fn waiting_for(&self, purpose: Purpose) -> Vec<Word> {
        let all = if purpose == Purpose::Answer { &self.suspensions[..] } else { &[] };
        all.iter()
            .copied()
            .filter(|&suspension| !self.is_retired(suspension) && self.waiting(suspension).is_some())
            .collect()
    }

    /// The constraint of a suspension that makes an answer conditional.
    fn waiting(&self, suspension: Word) -> Option<Constraint> {
        let (wait, terms) = self.suspended(suspension);
        let (kind, count) = match wait {
            Wait::Product => (Kind::Product, 3),
            Wait::Quotient => (Kind::Quotient, 3),
            Wait::Concatenation => (Kind::Concatenation, 3),
            Wait::Freeze => (Kind::Freeze, 2),
            Wait::Delay => (Kind::Delay, 3),
            Wait::Difference | Wait::Length | Wait::Shape | Wait::Integral => return None,
        };
        Some(Constraint::new(kind, terms.into_iter().take(count)))
    }

    /// The variable for the length of a list variable, if anything has asked for it.
    fn known_length(&self, list: Word) -> Option<Word> {
        let (wait, [_, length, _]) = self.suspended(self.link(list)?);
        (wait == Wait::Length).then_some(length)
    }

    /// The label and daughters that a variable is stated to have.
    fn known_shape(&self, tree: Word) -> Option<[Word; 2]> {
        let (wait, [_, label, daughters]) = self.suspended(self.link(tree)?);
        (wait == Wait::Shape).then_some([label, daughters])
    }
}

impl Projector<'_> {
    fn project(&mut self, roots: &[Word], named: &[Word], reach: &Reach) -> Result<Vec<Constraint>, Stop> {
        let waiting: Vec<Constraint> = reach.suspensions.iter().filter_map(|&one| self.store.waiting(one)).collect();
        self.keep(roots)?;
        for constraint in &waiting {
            self.keep(&constraint.terms)?;
        }
        self.find_integers(reach)?;
        let differences = self.differences(reach)?;
        for constraint in &differences {
            self.keep(&constraint.terms)?;
        }
        let mut constraints = self.linear_constraints(named, &waiting)?;
        constraints.extend(self.clauses()?);
        constraints.extend(self.shapes());
        constraints.extend(differences);
        let mut mentioned = Variables::default();
        mentioned.add(self.store, roots)?;
        for constraint in constraints.iter().chain(&waiting) {
            mentioned.add(self.store, &constraint.terms)?;
        }
        let lengths = self.lengths(&mentioned);
        constraints.extend(lengths);
        constraints.extend(self.sorts(&mentioned));
        constraints.extend(waiting);
        Ok(constraints)
    }

    /// Keeps the variables of some terms, with the lengths, labels and daughters that they determine.
    fn keep(&mut self, terms: &[Word]) -> Result<(), Stop> {
        let mut next = self.kept.len();
        self.kept.add(self.store, terms)?;
        while let Some(&variable) = self.kept.get(next) {
            next += 1;
            self.kept.add(self.store, self.store.known_length(variable).as_slice())?;
            self.kept.add(self.store, self.store.known_shape(variable).as_slice().as_flattened())?;
        }
        Ok(())
    }

    fn shapes(&self) -> impl Iterator<Item = Constraint> {
        self.kept.iter().filter_map(|&tree| {
            let [label, daughters] = self.store.known_shape(tree)?;
            Some(Constraint::new(Kind::Shape, [tree, label, daughters]))
        })
    }

    /// Each kept list that has a length variable, with that variable.
    fn measured_lists(&self) -> impl Iterator<Item = (Word, Word)> {
        self.kept.iter().filter_map(|&list| Some((list, self.store.known_length(list)?)))
    }

    /// The lengths that something is said of.
    fn lengths(&self, mentioned: &Variables) -> Vec<Constraint> {
        let mut lists_with = FxHashMap::<Word, usize>::default();
        self.measured_lists().for_each(|(_, length)| *lists_with.entry(length).or_default() += 1);
        let matters = |(_, length): &(Word, Word)| mentioned.has(*length) || lists_with[length] > 1;
        self.measured_lists()
            .filter(matters)
            .map(|(list, length)| Constraint::new(Kind::Length, [list, length]))
            .collect()
    }

    fn sorts(&self, mentioned: &Variables) -> impl Iterator<Item = Constraint> {
        self.kept.iter().filter(|&&variable| mentioned.has(variable)).filter_map(|&variable| {
            let sort = match self.store.sort_of(variable) {
                Sort::ANY => return None,
                Sort::NUM | Sort::INTEGER if self.integers.contains(&variable) => Sort::INTEGER,
                Sort::INTEGER => Sort::NUM,
                declared => declared,
            };
            Some(Constraint::new(Kind::Sort(sort), [variable]))
        })
    }

    /// Whether some more work fits the limit.
    fn affords(&mut self, work: usize) -> bool {
        self.work_left = self.work_left.saturating_sub(work);
        self.minimal &= self.work_left > 0;
        self.work_left > 0
    }
}
