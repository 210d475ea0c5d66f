//! The primitive constraints that both syntaxes are lowered to.

use smallvec::SmallVec;

use super::{Solving, Sort, Store, Truths, verdict};
use crate::limits::Stop;
use crate::number::Number;
use crate::solver::boolean::Gate;
use crate::solver::linear::Relation;
use crate::term::Word;

/// A relation over the terms that are posted with it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// `x = y`.
    Equal,
    /// `x # y`.
    Differ,
    /// `x : sort`.
    Sort(Sort),
    Linear(LinearKind),
    /// The formula is true. Its variables are positions among the terms.
    Boolean(Truths, Vec<Gate<usize>>),
    /// `z = x * y`, over `z`, `x`, `y`.
    Product,
    /// `z = x / y`, over `z`, `x`, `y`.
    Quotient,
    /// `z = x.y`, over `z`, `x`, `y`.
    Concatenation,
    /// `|x| = n`, over `x`, `n`.
    Length,
    /// `t = e[u]`, over `t`, `e`, `u`.
    Shape,
    /// Over `x`, `goal`: the goal wakes when `x` has a value.
    Freeze,
    /// Over `term`, `goal`, `shown`: the goal wakes when a variable of the term is bound, also to another constrained
    /// variable. Until then answers hold `shown`.
    Delay,
}

/// The sum of each term times its coefficient, plus the constant, stands in the relation to 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LinearKind {
    pub coefficients: Vec<Number>,
    pub constant: Number,
    pub relation: Relation,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constraint<T = Word> {
    pub kind: Kind,
    pub terms: SmallVec<[T; 3]>,
}

impl<T> Constraint<T> {
    pub fn new(kind: Kind, terms: impl IntoIterator<Item = T>) -> Self {
        Self { kind, terms: terms.into_iter().collect() }
    }
}

impl Store {
    /// Adds a constraint and settles the store. False where the system has become unsolvable.
    pub fn post(&mut self, kind: &Kind, terms: &[Word]) -> Result<bool, Stop> {
        let outcome = self.propagate().and_then(|()| self.add(kind, terms)).and_then(|()| self.propagate());
        self.attention |= outcome.is_err() || !self.woken.is_empty() || self.collection_is_due();
        Ok(verdict(outcome)?.is_some())
    }

    fn add(&mut self, kind: &Kind, terms: &[Word]) -> Solving {
        match kind {
            Kind::Equal => self.equate(terms[0], terms[1]),
            Kind::Differ => self.post_difference(terms[0], terms[1]),
            Kind::Sort(sort) => self.restrict(terms[0], *sort).map(drop),
            Kind::Linear(linear) => {
                let addends = linear.coefficients.iter().zip(terms.iter().copied());
                self.post_linear(addends, &linear.constant, linear.relation)
            }
            Kind::Boolean(truths, formula) => self.post_boolean(*truths, formula, terms),
            Kind::Product => self.post_product(terms[0], terms[1], terms[2]),
            Kind::Quotient => self.post_quotient(terms[0], terms[1], terms[2]),
            Kind::Concatenation => self.post_concatenation(terms[0], terms[1], terms[2]),
            Kind::Length => self.post_length(terms[0], terms[1]),
            Kind::Shape => self.post_shape(terms[0], terms[1], terms[2]),
            Kind::Freeze => {
                self.post_freeze(terms[0], terms[1]);
                Ok(())
            }
            Kind::Delay => {
                self.post_delay(terms[0], terms[1], terms[2]);
                Ok(())
            }
        }
    }
}
