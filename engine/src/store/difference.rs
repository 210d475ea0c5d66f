//! `x # y` on trees.
//!
//! A trial unification reduces it to the open pairs that would all have to be equal. Every sort but the Booleans is
//! infinite, so while one other pair can differ the constraint is solvable and forces nothing: it is enough to watch
//! that pair. Pairs that are all Boolean, or a single pair of numbers, go to their solver.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::suspension::Wait;
use super::trail::Change;
use super::{Refusal, Solving, Sort, Store, Sum, Truths, require, verdict};
use crate::limits::Stop;
use crate::number::Number;
use crate::solver::boolean::Gate;
use crate::solver::linear::Relation;
use crate::term::Word;

/// A variable, and the term that it would have to equal.
pub(super) type Pair = (Word, Word);
pub(super) type Pairs = SmallVec<[Pair; 2]>;

#[derive(Default)]
struct Trial {
    open: Pairs,
    /// Labels and daughters that are still to be compared.
    parts: Pairs,
    bindings: SmallVec<[Change; 2]>,
}

impl Store {
    pub(super) fn post_difference(&mut self, left: Word, right: Word) -> Solving {
        let whole = (self.deref(left), self.deref(right));
        if self.is_numeric_pair(whole) {
            return self.post_offset(left, right, Relation::Differ, 0);
        }
        let Some(pairs) = self.open_pairs(left, right)? else { return Ok(()) };
        let Some(&watched) = pairs.iter().find(|&&pair| self.boolean_pair(pair).is_none()) else {
            return self.forbid_boolean_pairs(&pairs);
        };
        let mut gap = Word::NIL;
        if self.is_numeric_pair(watched) {
            if pairs.len() == 1 {
                return self.post_offset(watched.0, watched.1, Relation::Differ, 0);
            }
            gap = self.new_variable();
            let difference = self.gap(watched)?;
            self.define(gap, difference)?;
        }
        let (left, right) = self.sides(&pairs);
        self.suspend(Wait::Difference, [left, right, gap], &[watched.0, watched.1, gap]);
        Ok(())
    }

    /// Two terms that are equal when all the pairs are.
    pub(super) fn sides(&mut self, pairs: &[Pair]) -> Pair {
        if let [only] = *pairs {
            return only;
        }
        let (variables, values): (Vec<Word>, Vec<Word>) = pairs.iter().copied().unzip();
        (self.new_list(&variables, Word::NIL), self.new_list(&values, Word::NIL))
    }

    /// The equations that would make two terms equal and that the system leaves open; none if they cannot be equal.
    pub(super) fn open_pairs(&mut self, left: Word, right: Word) -> Result<Option<Pairs>, Stop> {
        let mut trial = Trial::default();
        trial.parts.push((left, right));
        let mut outcome = ControlFlow::Continue(());
        while let (ControlFlow::Continue(()), Some((left, right))) = (outcome, trial.parts.pop()) {
            outcome =
                self.walk_pairs(left, right, |store, left, right| match store.try_pair(&mut trial, left, right) {
                    Ok(()) => ControlFlow::Continue(()),
                    Err(refusal) => ControlFlow::Break(refusal),
                });
        }
        self.restore_cells(&trial.bindings);
        verdict(outcome.break_value().map_or(Ok(trial.open), Err))
    }

    fn try_pair(&mut self, trial: &mut Trial, left: Word, right: Word) -> Solving {
        if !left.is_variable() && !right.is_variable() {
            return require(self.same_boxed(left, right));
        }
        require(self.sort_of(left).meets(self.sort_of(right)))?;
        // The variable that says less is the one that gives way, and a shape gives way to a leaf.
        let is_leaf = |store: &Self, term: Word| store.sort_of(term).is_within(Sort::LEAF);
        let says_less = |one: Word, other: Word| match self.link(one) {
            _ if !one.is_variable() || !other.is_variable() => one.is_variable(),
            Some(_) => is_leaf(self, other),
            None => self.sort_of(other).is_within(self.sort_of(one)),
        };
        let (variable, value) = if says_less(right, left) { (right, left) } else { (left, right) };
        if let Some((label, daughters)) = self.split_tree(variable)
            && let Some((its_label, its_daughters)) =
                self.split_tree(value).or(is_leaf(self, value).then_some((value, Word::NIL)))
        {
            trial.parts.extend([(daughters, its_daughters), (label, its_label)]);
        } else {
            match self.forced_gap((variable, value))? {
                Some(gap) => require(gap.is_zero())?,
                None => trial.open.push((variable, value)),
            }
        }
        trial.bindings.push(Change { address: variable.address(), old: variable });
        self.heap.set(variable.address(), value);
        Ok(())
    }

    /// The first of two numeric terms minus the second.
    pub(super) fn gap(&mut self, (left, right): Pair) -> Solving<Sum<Word>> {
        self.sum([(&Number::ONE, left), (&Number::MINUS_ONE, right)], &Number::ZERO)
    }

    /// The difference of two numeric terms, where the linear constraints fix it.
    fn forced_gap(&mut self, (left, right): Pair) -> Solving<Option<Number>> {
        let in_solver = |term: Word| term.is_variable() && self.known_linear_id(term).is_some();
        if !in_solver(left) || !in_solver(right) {
            return Ok(None);
        }
        let difference = self.gap((left, right))?;
        let form = self.form(difference)?;
        Ok(self.linear.constant(&form)?)
    }

    pub(super) fn is_numeric_pair(&self, pair: Pair) -> bool {
        let sorts = self.sort_of(pair.0) | self.sort_of(pair.1);
        sorts.is_within(Sort::NUM) && sorts != Sort::BIT
    }

    pub(super) fn boolean_pair(&self, (left, right): Pair) -> Option<Truths> {
        Truths::of(self.sort_of(left) | self.sort_of(right))
    }

    fn forbid_boolean_pairs(&mut self, pairs: &[Pair]) -> Solving {
        require(!pairs.is_empty())?;
        let formula = self.some_pair_differs(pairs)?;
        self.assert_formula(&formula)
    }

    pub(super) fn some_pair_differs(&mut self, pairs: &[Pair]) -> Solving<Vec<Gate>> {
        let mut formula = Vec::new();
        for &pair in pairs {
            let truths = self.boolean_pair(pair).ok_or(Refusal::Unsolvable)?;
            formula.extend([self.operand(truths, pair.0)?, self.operand(truths, pair.1)?, Gate::Xor]);
        }
        formula.push(Gate::Or(pairs.len() as u32));
        Ok(formula)
    }
}
