//! The standard order of terms: variables, numbers, atoms, compounds.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use num_rational::BigRational;

use super::{Store, Term};
use crate::number::Number;
use crate::term::Word;

impl Store {
    #[inline]
    pub fn compare(&mut self, left: Word, right: Word) -> Ordering {
        let (left, right) = (self.deref(left), self.deref(right));
        match (left.to_integer(), right.to_integer()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.compare_terms(left, right),
        }
    }

    #[inline]
    pub fn identical(&mut self, left: Word, right: Word) -> bool {
        let (left, right) = (self.deref(left), self.deref(right));
        if left.is_compound() && right.is_compound() {
            self.compare_terms(left, right).is_eq()
        } else {
            left == right || self.same_boxed(left, right)
        }
    }

    /// Whether binding variables of `general` alone could make it identical to `specific`.
    pub fn subsumes(&mut self, general: Word, specific: Word) -> bool {
        let variables = self.variables(&[specific]);
        self.probe(|store| {
            store.unify(general, specific)
                && variables.iter().all(|&variable| store.deref(variable).is_variable())
                && store.variables(&variables).len() == variables.len()
        })
    }

    fn compare_terms(&mut self, left: Word, right: Word) -> Ordering {
        let first_difference =
            self.walk_pairs(left, right, |store, left, right| match store.compare_nodes(left, right) {
                Ordering::Equal => ControlFlow::Continue(()),
                order => ControlFlow::Break(order),
            });
        first_difference.break_value().unwrap_or(Ordering::Equal)
    }

    fn compare_nodes(&self, left: Word, right: Word) -> Ordering {
        if let Some(order) = left.compare_small(right) {
            return order;
        }
        match (self.term(left), self.term(right)) {
            (Term::Variable, Term::Variable) => left.address().cmp(&right.address()),
            (Term::Number(left), Term::Number(right)) => left.cmp(&right),
            (Term::Float(left), Term::Float(right)) => left.total_cmp(&right),
            (Term::Float(left), Term::Number(right)) => float_against(left, &right),
            (Term::Number(left), Term::Float(right)) => float_against(right, &left).reverse(),
            (Term::Atom(left), Term::Atom(right)) => left.text().cmp(right.text()),
            (Term::Compound(left, left_arity), Term::Compound(right, right_arity)) => {
                (left_arity, left.text()).cmp(&(right_arity, right.text()))
            }
            (left, right) => rank(&left).cmp(&rank(&right)),
        }
    }
}

/// By value, and the float first where the values are equal.
fn float_against(float: f64, number: &Number) -> Ordering {
    match BigRational::from_float(float) {
        Some(exact) => Number::from(exact).cmp(number).then(Ordering::Less),
        None => float.total_cmp(&0.0),
    }
}

fn rank(term: &Term) -> u8 {
    match term {
        Term::Variable => 0,
        Term::Number(_) | Term::Float(_) => 1,
        Term::Atom(_) => 2,
        Term::Compound(..) => 3,
    }
}
