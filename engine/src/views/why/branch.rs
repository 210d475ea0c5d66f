//! What is kept of the search, so that a branch can be tried again without it.

use std::rc::Rc;

use crate::program::Clause;
use crate::store::Stored;
use crate::term::Word;

/// A term in the text of a clause.
#[derive(Clone)]
pub struct Fragment {
    pub clause: Rc<Clause>,
    /// Its addresses are those of the stored clause.
    pub term: Word,
    /// The step that applied the clause. Without one, the clause only holds a copy of the term.
    pub step: Option<usize>,
}

impl Fragment {
    pub fn of_copy(copy: Stored) -> Self {
        let clause = Rc::new(Clause::new(copy, None));
        Self { term: clause.head(), clause, step: None }
    }

    pub fn part(&self, term: Word) -> Self {
        Self { term, ..self.clone() }
    }

    /// Whether both are in the same use of the same clause.
    pub fn shares_variables(&self, other: &Self) -> bool {
        self.step == other.step && Rc::ptr_eq(&self.clause, &other.clause)
    }

    /// The term, in a copy of the clause at `base`.
    pub fn loaded_at(&self, base: usize) -> Word {
        if self.term.is_pointer() { self.term.with_address(self.term.address() + base) } else { self.term }
    }

    pub fn arguments(&self) -> impl Iterator<Item = Self> {
        self.clause.stored.arguments(self.term).iter().map(|&argument| self.part(argument))
    }
}

#[derive(Clone)]
pub enum Deed {
    Apply(Rc<Clause>),
    /// A predefined goal that only adds a constraint, and so can be called again with less known.
    Constrain,
    /// Any other predefined goal, as it was before and after.
    Solve(Rc<[Stored; 2]>),
    /// A library predicate or negation is under way. What happens inside is its own affair.
    Open,
    /// A predefined goal fails, or one without rules.
    Fail,
}

/// The steps of all branches form a tree. The query is the first.
#[derive(Clone)]
pub struct Step {
    pub before: Option<usize>,
    pub goal: Option<Fragment>,
    pub deed: Deed,
}

/// The steps up to this one, each with its position, unless there are more than `most`.
pub fn steps_to(steps: &[Step], last: Option<usize>, most: usize) -> Option<Vec<(usize, &Step)>> {
    let branch = std::iter::successors(last, |&step| steps[step].before);
    let mut branch: Vec<_> = branch.take(most + 1).map(|step| (step, &steps[step])).collect();
    branch.reverse();
    (branch.len() <= most).then_some(branch)
}
