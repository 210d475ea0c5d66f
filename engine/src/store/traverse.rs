//! Questions about a whole term, which may be cyclic or share subterms.

use std::ops::{ControlFlow, Range};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Store;
use crate::term::Word;

/// How many compounds a walk enters before it starts to remember them.
const UNGUARDED_DESCENTS: usize = 2000;

/// How many nodes a walk that ends only on finite trees takes before it asks whether its term is one.
const PLAUSIBLE_NODES: usize = 1 << 16;

/// A set of addresses, 64 to an entry. A large term lies close together, so its set is small and stays in the cache.
#[derive(Default)]
struct Addresses(FxHashMap<usize, u64>);

impl Addresses {
    /// Whether the address is new.
    fn insert(&mut self, address: usize) -> bool {
        let (bits, bit) = (self.0.entry(address / 64).or_default(), 1 << (address % 64));
        std::mem::replace(bits, *bits | bit) & bit == 0
    }

    fn contains(&self, address: usize) -> bool {
        self.0.get(&(address / 64)).is_some_and(|bits| bits >> (address % 64) & 1 != 0)
    }
}

impl Store {
    /// Visits the occurrences of variables from left to right. It may skip those of a repeated subterm.
    pub fn visit_variables<B>(&self, terms: &[Word], mut visit: impl FnMut(Word) -> ControlFlow<B>) -> ControlFlow<B> {
        let mut pending: SmallVec<[Word; 16]> = terms.iter().rev().copied().collect();
        let mut entered = Addresses::default();
        let mut descents = 0;
        while let Some(word) = pending.pop() {
            let word = self.deref(word);
            if word.is_variable() {
                visit(word)?;
            } else if word.is_compound() {
                descents += 1;
                if descents <= UNGUARDED_DESCENTS || entered.insert(word.address()) {
                    pending.extend(self.arguments(word).iter().rev().copied());
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// The distinct variables, in order of first occurrence.
    pub fn variables(&self, terms: &[Word]) -> Vec<Word> {
        let (mut found, mut seen) = (Vec::new(), Addresses::default());
        let _ = self.visit_variables::<()>(terms, |variable| {
            if seen.insert(variable.address()) {
                found.push(variable);
            }
            ControlFlow::Continue(())
        });
        found
    }

    /// The first variable; none in a ground term.
    pub fn first_variable(&self, term: Word) -> Option<Word> {
        self.visit_variables(&[term], ControlFlow::Break).break_value()
    }

    /// Whether a short walk that remembers nothing reaches the end of the term.
    fn is_small(&self, term: Word) -> bool {
        let mut pending: SmallVec<[Word; 16]> = SmallVec::from_elem(term, 1);
        let mut cells = 0;
        while let Some(word) = pending.pop() {
            let arguments = self.arguments(word);
            cells += arguments.len();
            if cells > UNGUARDED_DESCENTS {
                return false;
            }
            pending.extend(arguments.iter().map(|&it| self.deref(it)).filter(|it| it.is_compound()));
        }
        true
    }

    /// For a walk that remembers nothing, and calls this with each count of its nodes: whether it would never end.
    #[inline]
    pub fn is_walking_a_cycle(&self, term: Word, nodes: usize) -> bool {
        nodes == PLAUSIBLE_NODES && self.is_cyclic(term)
    }

    /// Whether the term is an infinite tree.
    pub fn is_cyclic(&self, term: Word) -> bool {
        let term = self.deref(term);
        if self.is_small(term) {
            return false;
        }
        let (mut entered, mut left) = (Addresses::default(), Addresses::default());
        entered.insert(term.address());
        let mut path: Vec<(usize, Range<usize>)> = vec![(term.address(), self.argument_cells(term))];
        while let Some((parent, cells)) = path.last_mut() {
            let Some(cell) = cells.next() else {
                left.insert(*parent);
                path.pop();
                continue;
            };
            let child = self.deref(self.cell(cell));
            if !child.is_compound() {
                continue;
            }
            if entered.insert(child.address()) {
                path.push((child.address(), self.argument_cells(child)));
            } else if !left.contains(child.address()) {
                return true;
            }
        }
        false
    }
}
