//! The part of the store that is connected to some terms.

use std::ops::{ControlFlow, Deref};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::Stop;
use crate::store::Store;
use crate::store::suspension::Wait;
use crate::term::{Tag, Word};

/// The variables of a growing set of terms, in order of first occurrence. No subterm is walked twice.
#[derive(Default)]
pub struct Variables {
    order: Vec<Word>,
    places: FxHashMap<Word, usize>,
    entered: FxHashSet<usize>,
}

impl Variables {
    pub fn add(&mut self, store: &Store, terms: &[Word]) -> Result<(), Stop> {
        let mut pending: Vec<Word> = terms.iter().rev().copied().collect();
        while let Some(word) = pending.pop() {
            store.limits().poll()?;
            let word = store.deref(word);
            if word.is_variable() && !self.has(word) {
                self.places.insert(word, self.order.len());
                self.order.push(word);
            } else if word.is_compound() && self.entered.insert(word.address()) {
                pending.extend(store.arguments(word).iter().rev());
            }
        }
        Ok(())
    }

    pub fn has(&self, variable: Word) -> bool {
        self.places.contains_key(&variable)
    }

    /// Where a variable comes in the order; last if it is not here.
    pub fn place(&self, variable: Word) -> usize {
        self.places.get(&variable).copied().unwrap_or(usize::MAX)
    }
}

impl Deref for Variables {
    type Target = [Word];

    fn deref(&self) -> &[Word] {
        &self.order
    }
}

/// What the linear solver does not know of some terms.
pub struct NonlinearParts {
    pub product: bool,
    pub integer: bool,
}

pub struct Reach {
    pub variables: Variables,
    /// Oldest first.
    pub suspensions: Vec<Word>,
}

impl Store {
    /// Follows suspensions and both solvers from some terms and suspensions.
    ///
    /// A `#` watches only one pair. If that is out of reach, it can differ whatever the terms are, and the `#` says
    /// nothing of them.
    pub(super) fn reach(&mut self, roots: &[Word], suspensions: Vec<Word>) -> Result<Reach, Stop> {
        let mut variables = Variables::default();
        variables.add(self, roots)?;
        for &suspension in &suspensions {
            variables.add(self, &self.suspended(suspension).1)?;
        }
        let mut suspensions: FxHashSet<Word> = suspensions.into_iter().collect();
        let (mut numbers, mut booleans) = (FxHashSet::default(), FxHashSet::default());
        let mut next = 0;
        loop {
            let Some(&variable) = variables.get(next) else {
                let holding = self.concatenations_holding(&variables).filter(|&one| suspensions.insert(one));
                let neighbours: Vec<Word> = holding.flat_map(|one| self.suspended(one).1).collect();
                if neighbours.is_empty() {
                    break;
                }
                variables.add(self, &neighbours)?;
                continue;
            };
            next += 1;
            if variable.tag() != Tag::Constrained {
                continue;
            }
            let watchers = self.watchers(variable.address()).filter(|&watcher| suspensions.insert(watcher));
            let mut neighbours: Vec<Word> = watchers.flat_map(|watcher| self.suspended(watcher).1).collect();
            if let Some(id) = self.linear_id(variable.address()) {
                let connected = self.linear.connected(id, &mut numbers)?;
                neighbours.extend(connected.iter().filter_map(|id| self.linear_owners.get(id.index())));
            }
            if let Some(id) = self.boolean_id(variable.address()) {
                let connected = self.boolean.connected(id, &mut booleans)?;
                neighbours.extend(connected.iter().filter_map(|id| self.boolean_owners.get(id.index())));
            }
            variables.add(self, &neighbours)?;
        }
        let mut suspensions: Vec<Word> = suspensions.into_iter().collect();
        suspensions.sort_unstable_by_key(|suspension| suspension.address());
        Ok(Reach { variables, suspensions })
    }

    /// A waiting concatenation also constrains the items of its lists, which it does not watch.
    fn concatenations_holding(&self, variables: &Variables) -> impl Iterator<Item = Word> {
        let stop_at_reached =
            |variable| if variables.has(variable) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let candidates = if self.a_concatenation_waits() { &self.suspensions[..] } else { &[] };
        candidates.iter().copied().filter(move |&suspension| {
            let (wait, terms) = self.suspended(suspension);
            wait == Wait::Concatenation
                && !self.is_retired(suspension)
                && self.visit_variables(&terms, stop_at_reached).is_break()
        })
    }

    /// Whether a product is connected to these terms and waits, and whether an integer is and is unknown.
    pub fn nonlinear_parts(&mut self, terms: &[Word]) -> Result<NonlinearParts, Stop> {
        let reach = self.reach(terms, Vec::new())?;
        let has = |waits: [Wait; 2]| reach.suspensions.iter().any(|&one| waits.contains(&self.suspended(one).0));
        Ok(NonlinearParts {
            product: has([Wait::Product, Wait::Quotient]),
            integer: has([Wait::Integral, Wait::Length]),
        })
    }
}
