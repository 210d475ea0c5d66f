//! Unification of rational trees, and the walk over two terms that it shares with comparison and `#`.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::trail::Change;
use super::{Solving, Store, boxed, require};
use crate::term::{Tag, Word};

/// How many pairs of compounds a walk enters before it guards against cycles and shared subterms.
const UNGUARDED_DESCENTS: usize = 200;

impl Store {
    /// Makes two terms equal. Constraints on the variables that it binds are checked by the next [`Store::settle`].
    #[inline(always)]
    pub fn unify(&mut self, left: Word, right: Word) -> bool {
        let (left, right) = (self.deref(left), self.deref(right));
        if left == right {
            true
        } else if left.is_compound() && right.is_compound() {
            self.unify_compounds(left, right)
        } else {
            self.unify_leaves(left, right)
        }
    }

    pub(super) fn equate(&mut self, left: Word, right: Word) -> Solving {
        require(self.unify(left, right))
    }

    /// Binds an unbound variable to a term that is not a variable.
    #[inline(always)]
    pub fn bind(&mut self, variable: Word, value: Word) {
        let address = variable.address();
        if self.must_trail(address) {
            self.trail.push(Change { address, old: variable });
        }
        self.heap.set(address, value);
        if variable.tag() == Tag::Constrained {
            self.queue_bound(address);
        }
    }

    #[inline(never)]
    fn queue_bound(&mut self, address: usize) {
        self.bound.push_back(address);
        self.attention = true;
    }

    #[inline(always)]
    fn unify_leaves(&mut self, left: Word, right: Word) -> bool {
        match (left.is_variable(), right.is_variable()) {
            (true, true) if self.outlives(left, right) => self.bind(right, left),
            (true, _) => self.bind(left, right),
            (false, true) => self.bind(right, left),
            (false, false) => return self.same_boxed(left, right),
        }
        true
    }

    /// Which of two variables stands for both: the one with more constraints, else the older.
    #[inline(always)]
    fn outlives(&self, left: Word, right: Word) -> bool {
        if left.tag() != right.tag() {
            left.tag() == Tag::Constrained
        } else if left.tag() == Tag::Constrained && self.has_solver_id(left) != self.has_solver_id(right) {
            self.has_solver_id(left)
        } else {
            left < right
        }
    }

    #[inline(always)]
    pub(super) fn same_boxed(&self, left: Word, right: Word) -> bool {
        left.tag() == Tag::Boxed
            && right.tag() == Tag::Boxed
            && boxed::extent(&self.heap, left) == boxed::extent(&self.heap, right)
    }

    /// Most compounds are decided by their own arguments, without the cost of a walk.
    #[inline(never)]
    fn unify_compounds(&mut self, left: Word, right: Word) -> bool {
        let Some(run) = self.paired_arguments(left, right) else { return false };
        (0..run.remaining).all(|offset| {
            let (left, right) = (self.deref(self.cell(run.left + offset)), self.deref(self.cell(run.right + offset)));
            match left == right {
                true => true,
                false if left.is_compound() && right.is_compound() => self.unify_nested(left, right),
                false => self.unify_leaves(left, right),
            }
        })
    }

    #[inline(never)]
    fn unify_nested(&mut self, left: Word, right: Word) -> bool {
        let outcome = self.walk_pairs(
            left,
            right,
            #[inline(always)]
            |store, left, right| {
                if store.unify_leaves(left, right) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            },
        );
        outcome.is_continue()
    }

    /// Walks two terms together, left to right, and gives `differ` each pair of dereferenced subterms that are neither
    /// identical nor compounds with one functor.
    ///
    /// A long walk assumes that the compounds it enters are equal, and for its duration points the cell of the younger
    /// at the older. Addresses only fall, so it ends on cyclic terms and does not revisit shared ones.
    #[inline(always)]
    pub(super) fn walk_pairs<B>(
        &mut self,
        left: Word,
        right: Word,
        mut differ: impl FnMut(&mut Self, Word, Word) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (left, right) = (self.deref(left), self.deref(right));
        if left == right {
            return ControlFlow::Continue(());
        }
        let Some(mut run) = self.paired_arguments(left, right) else { return differ(self, left, right) };
        let mut postponed: SmallVec<[Run; 8]> = SmallVec::new();
        let mut redirected: Vec<Change> = Vec::new();
        let mut descents = 0;
        let outcome = loop {
            if run.remaining == 0 {
                let Some(next) = postponed.pop() else { break ControlFlow::Continue(()) };
                run = next;
            }
            let (left_cell, right_cell) = run.advance();
            let (left, right) = (self.deref(self.cell(left_cell)), self.deref(self.cell(right_cell)));
            if left == right {
                continue;
            }
            let Some(inner) = self.paired_arguments(left, right) else {
                match differ(self, left, right) {
                    ControlFlow::Continue(()) => continue,
                    stop => break stop,
                }
            };
            if inner.left == inner.right {
                continue;
            }
            descents += 1;
            if descents > UNGUARDED_DESCENTS {
                let (address, older) = if inner.left > inner.right { (left_cell, right) } else { (right_cell, left) };
                redirected.push(Change { address, old: self.cell(address) });
                self.heap.set(address, older);
            }
            if run.remaining > 0 {
                postponed.push(run);
            }
            run = inner;
        };
        if !redirected.is_empty() {
            self.restore_cells(&redirected);
            // Enough time may have passed for an interrupt to be due.
            self.attention = true;
        }
        outcome
    }

    /// Takes back changes that bypassed the trail.
    pub(super) fn restore_cells(&mut self, changes: &[Change]) {
        for change in changes.iter().rev() {
            self.heap.set(change.address, change.old);
        }
    }

    #[inline(always)]
    fn paired_arguments(&self, left: Word, right: Word) -> Option<Run> {
        let (at_left, at_right) = (left.address(), right.address());
        match (left.tag(), right.tag()) {
            (Tag::List, Tag::List) => Some(Run { left: at_left, right: at_right, remaining: 2 }),
            (Tag::Structure, Tag::Structure) if self.cell(at_left) == self.cell(at_right) => {
                Some(Run { left: at_left + 1, right: at_right + 1, remaining: self.cell(at_left).arity() })
            }
            _ => None,
        }
    }
}

/// The arguments of two compounds that are still to be compared.
#[derive(Clone, Copy)]
struct Run {
    left: usize,
    right: usize,
    remaining: usize,
}

impl Run {
    #[inline(always)]
    fn advance(&mut self) -> (usize, usize) {
        *self = Self { left: self.left + 1, right: self.right + 1, remaining: self.remaining - 1 };
        (self.left - 1, self.right - 1)
    }
}
