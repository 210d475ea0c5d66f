//! Cutting large terms short, so that showing a step costs the same whatever it works on.

use rustc_hash::FxHashSet;

use crate::store::Store;
use crate::term::{Atom, Word};

/// How terms are cut.
#[derive(Clone, Copy)]
pub struct Abridgement {
    /// A term with at most this many compounds, none with more arguments, stays whole. A larger one keeps half as many.
    pub most: usize,
    /// What stands for a part that is left out. Without it, each is a new variable.
    pub gap: Option<Word>,
}

impl Abridgement {
    /// Leaves about as much as fits a line. `gap` is a variable with the name `…`.
    pub fn for_reading(gap: Word) -> Self {
        Self { most: 64, gap: Some(gap) }
    }

    /// Cuts each argument on its own, so that a large one does not hide the next.
    pub fn goal(self, store: &mut Store, goal: Word) -> Word {
        let goal = as_written(store, goal);
        match store.functor(goal) {
            Some((name, arity)) if arity <= self.most && !self.is_small(store, goal) => {
                let mut arguments = store.arguments(goal).to_vec();
                arguments.iter_mut().for_each(|argument| *argument = self.term(store, *argument));
                store.new_compound(name, &arguments)
            }
            _ => goal,
        }
    }

    pub fn term(self, store: &mut Store, term: Word) -> Word {
        if self.is_small(store, term) { term } else { self.start_of(store, term, &mut (self.most / 2)) }
    }

    fn is_small(self, store: &Store, term: Word) -> bool {
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
        while let Some(term) = pending.pop().map(|term| store.deref(term)) {
            if term.is_compound() && seen.insert(term.address()) {
                if seen.len().max(store.arguments(term).len()) > self.most {
                    return false;
                }
                pending.extend(store.arguments(term));
            }
        }
        true
    }

    /// Recurses no deeper than `room`.
    fn start_of(self, store: &mut Store, term: Word, room: &mut usize) -> Word {
        let term = store.deref(term);
        let Some((name, arity)) = store.functor(term).filter(|_| term.is_compound()) else { return term };
        if *room == 0 || arity > self.most {
            return self.gap.unwrap_or_else(|| store.new_variable());
        }
        *room -= 1;
        let mut arguments = store.arguments(term).to_vec();
        arguments.iter_mut().for_each(|argument| *argument = self.start_of(store, *argument, room));
        store.new_compound(name, &arguments)
    }
}

/// Leaves out the lists of variables that lowering puts in a `bagof/3`.
fn as_written(store: &mut Store, goal: Word) -> Word {
    let (Some((name, _)), &[template, inner, list]) = (store.functor(goal), store.arguments(goal)) else { return goal };
    store
        .matching(inner, Atom::AS_WRITTEN)
        .map_or(goal, |[_, _, inner]| store.new_compound(name, &[template, inner, list]))
}
