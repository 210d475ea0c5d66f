//! Taking bodies apart. They must be finite, as those of clauses are.

use smallvec::SmallVec;

use crate::store::{Store, Stored};
use crate::term::{Atom, Word};

pub type Goals = SmallVec<[Word; 8]>;

/// How many arguments of a term are goals of the body that holds it: both of `,`, `;`, `->` and `*->`, the first of a
/// goal with an index, and none of any other.
#[inline(always)]
pub fn inner_goals(name: Atom, arity: usize) -> usize {
    match (name, arity) {
        (Atom::COMMA | Atom::SEMICOLON | Atom::IF | Atom::SOFT_IF, 2) => 2,
        (Atom::INDEXED, 2) => 1,
        _ => 0,
    }
}

/// The goals of a conjunction, each with its index.
pub fn conjuncts(terms: &impl Terms, body: Word) -> Goals {
    let (mut goals, mut pending) = (Goals::new(), Goals::from_elem(body, 1));
    while let Some(term) = pending.pop() {
        match terms.parts(term) {
            Some((Atom::COMMA, &[left, right])) => pending.extend([right, left]),
            _ => goals.push(term),
        }
    }
    goals
}

/// A goal, and its index if it has one.
pub fn split_index(terms: &impl Terms, goal: Word) -> (Word, Option<Word>) {
    match terms.parts(goal) {
        Some((Atom::INDEXED, &[goal, index])) => (goal, Some(index)),
        _ => (goal, None),
    }
}

/// `( If -> Then ; Else )` and its kin.
pub struct Conditional {
    pub condition: Word,
    pub then: Word,
    pub otherwise: Option<Word>,
    pub is_soft: bool,
}

impl Conditional {
    pub fn of(store: &Store, goal: Word) -> Option<Self> {
        let (first, otherwise) = store.matching(goal, Atom::SEMICOLON).map_or((goal, None), |[a, b]| (a, Some(b)));
        let (name, _) = store.functor(first).filter(|(name, _)| matches!(*name, Atom::IF | Atom::SOFT_IF))?;
        let [condition, then] = store.matching(first, name)?;
        Some(Self { condition, then, otherwise, is_soft: name == Atom::SOFT_IF })
    }
}

/// Where a body is: on the heap, or in a clause.
pub trait Terms {
    /// The name and arguments of an atom or compound.
    fn parts(&self, term: Word) -> Option<(Atom, &[Word])>;
}

impl Terms for Store {
    fn parts(&self, term: Word) -> Option<(Atom, &[Word])> {
        Some((self.functor(term)?.0, self.arguments(term)))
    }
}

impl Terms for Stored {
    fn parts(&self, term: Word) -> Option<(Atom, &[Word])> {
        Some((self.functor(term)?.0, self.arguments(term)))
    }
}

/// Which cuts to look for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cuts {
    All,
    Unindexed,
}

/// Whether a goal holds a cut that reaches beyond it.
pub fn has_cut(terms: &impl Terms, goal: Word, cuts: Cuts) -> bool {
    let mut pending = Goals::from_elem(goal, 1);
    while let Some(term) = pending.pop() {
        match terms.parts(term) {
            Some((Atom::CUT, [])) => return true,
            Some((Atom::COMMA | Atom::SEMICOLON, &[left, right])) => pending.extend([left, right]),
            Some((Atom::IF | Atom::SOFT_IF, &[_, then])) => pending.push(then),
            Some((Atom::INDEXED, &[inner, _])) if cuts == Cuts::All || terms.parts(inner) != Some((Atom::CUT, &[])) => {
                pending.push(inner);
            }
            _ => {}
        }
    }
    false
}
