//! Questions about a whole term, which may be cyclic or share subterms.

use std::ops::{ControlFlow, Range};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Store;
use crate::term::Word;

/// How many compounds a walk enters before it starts to remember them.
const UNGUARDED_DESCENTS: usize = 2000;

impl Store {
    /// Visits the occurrences of variables from left to right. It may skip those of a repeated subterm.
    pub fn visit_variables<B>(&self, terms: &[Word], mut visit: impl FnMut(Word) -> ControlFlow<B>) -> ControlFlow<B> {
        let mut pending: SmallVec<[Word; 16]> = terms.iter().rev().copied().collect();
        let mut entered = FxHashSet::default();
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
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let _ = self.visit_variables::<()>(terms, |variable| {
            if seen.insert(variable) {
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

    /// Whether the term is an infinite tree.
    pub fn is_cyclic(&self, term: Word) -> bool {
        let term = self.deref(term);
        if self.is_small(term) {
            return false;
        }
        let mut on_path: FxHashMap<usize, bool> = FxHashMap::from_iter([(term.address(), true)]);
        let mut path: Vec<(usize, Range<usize>)> = vec![(term.address(), self.argument_cells(term))];
        while let Some((parent, cells)) = path.last_mut() {
            let Some(cell) = cells.next() else {
                on_path.insert(*parent, false);
                path.pop();
                continue;
            };
            let child = self.deref(self.cell(cell));
            if !child.is_compound() {
                continue;
            }
            match on_path.get(&child.address()) {
                Some(true) => return true,
                Some(false) => {}
                None => {
                    on_path.insert(child.address(), true);
                    path.push((child.address(), self.argument_cells(child)));
                }
            }
        }
        false
    }
}
