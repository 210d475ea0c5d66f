//! Boolean constraints, over `0'` and `1'` or over the integers 0 and 1.

use num_bigint::BigInt;

use super::{Solving, Sort, Store, require, verdict};
use crate::limits::Stop;
use crate::number::Number;
use crate::solver::boolean::{Event, Gate, Var};
use crate::term::{Atom, Word};

/// The two trees that stand for false and true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Truths {
    /// `0'` and `1'`, which are `false` and `true`.
    Booleans,
    /// 0 and 1, as in library(clpb).
    Bits,
}

impl Truths {
    pub fn sort(self) -> Sort {
        match self {
            Self::Booleans => Sort::BOOL,
            Self::Bits => Sort::BIT,
        }
    }

    /// The truths that every tree of the sort is one of.
    pub fn of(sort: Sort) -> Option<Self> {
        [Self::Booleans, Self::Bits].into_iter().find(|truths| sort == truths.sort())
    }

    pub fn word(self, value: bool) -> Word {
        match self {
            Self::Booleans => Atom::from_bool(value).into(),
            Self::Bits => Word::small(value.into()),
        }
    }
}

impl Store {
    pub(super) fn post_boolean(&mut self, truths: Truths, formula: &[Gate<usize>], terms: &[Word]) -> Solving {
        let formula = self.formula(truths, formula, terms)?;
        self.assert_formula(&formula)
    }

    pub(super) fn assert_formula(&mut self, formula: &[Gate]) -> Solving {
        self.open_level();
        require(self.boolean.assert(formula)?)
    }

    fn formula(&mut self, truths: Truths, formula: &[Gate<usize>], terms: &[Word]) -> Solving<Vec<Gate>> {
        let mut gates = Vec::with_capacity(formula.len());
        for gate in formula {
            let operand = match *gate {
                Gate::Variable(position) | Gate::Exists(position) => Some(self.operand(truths, terms[position])?),
                _ => None,
            };
            match (gate, operand) {
                (_, Some(Gate::Variable(id))) => gates.push(gate.clone().map(|_| id)),
                (Gate::Exists(_), _) => {}
                (_, Some(constant)) => gates.push(constant),
                (_, None) => gates.push(gate.clone().map(Var::from_index)),
            }
        }
        Ok(gates)
    }

    /// A term as a constant or as a variable of the solver, which is made if need be.
    pub(super) fn operand(&mut self, truths: Truths, term: Word) -> Solving<Gate> {
        let term = self.restrict(term, truths.sort())?;
        if !term.is_variable() {
            return Ok(Gate::Constant(term == truths.word(true)));
        }
        self.open_level();
        Ok(Gate::Variable(self.boolean_id(term.address()).unwrap_or_else(|| {
            let id = self.boolean.variable();
            self.set_boolean_id(term, id);
            id
        })))
    }

    /// Tells the solver that one of its variables was bound to a truth value or to another variable.
    pub(super) fn equate_boolean(&mut self, id: Var, value: Word) -> Solving {
        let operand = self.operand(self.truths_of(value), value)?;
        self.assert_formula(&[Gate::Variable(id), operand, Gate::Equivalent])
    }

    fn truths_of(&self, term: Word) -> Truths {
        Truths::of(self.sort_of(self.deref(term))).unwrap_or(Truths::Booleans)
    }

    pub(super) fn take_boolean_event(&mut self, event: Event) -> Solving {
        let owner = |id: Var| self.boolean_owners.get(id.index());
        let pair = match event {
            Event::Fixed(id, value) => owner(id).map(|owner| (owner, self.truths_of(owner).word(value))),
            Event::Equal(left, right) => owner(left).zip(owner(right)),
        };
        match pair {
            // A `#` can tie a Boolean to a bit, and then they are alike but not the same tree.
            Some((left, right)) if self.truths_of(left) == self.truths_of(right) => self.equate(left, right),
            _ => Ok(()),
        }
    }

    /// Whether the system implies the formula (true) or its negation (false).
    pub fn truth(&mut self, formula: &[Gate<usize>], bits: &[Word]) -> Result<Option<bool>, Stop> {
        let truth = self.probe(|store| {
            let formula = store.formula(Truths::Bits, formula, bits)?;
            Ok(store.boolean.truth(&formula)?)
        });
        Ok(verdict(truth)?.flatten())
    }

    /// How many values of the distinct variables among `bits` extend to a solution of the system and the formula.
    pub fn count_solutions(&mut self, formula: &[Gate<usize>], bits: &[Word]) -> Result<BigInt, Stop> {
        let count = self.probe(|store| {
            let formula = store.formula(Truths::Bits, formula, bits)?;
            let mut ids = Vec::new();
            for variable in store.variables(bits) {
                if let Gate::Variable(id) = store.operand(Truths::Bits, variable)? {
                    ids.push(id);
                }
            }
            Ok(store.boolean.count(&formula, &ids)?)
        });
        Ok(verdict(count)?.unwrap_or_default())
    }

    /// The greatest weighted sum of the bits; none where one of them cannot be a bit.
    pub fn weighted_maximum(&mut self, weighted_bits: &[(Number, Word)]) -> Result<Option<Number>, Stop> {
        verdict(self.probe(|store| {
            let (mut known, mut weights) = (Number::ZERO, Vec::new());
            for (weight, bit) in weighted_bits {
                match store.operand(Truths::Bits, *bit)? {
                    Gate::Variable(id) => weights.push((id, weight.clone())),
                    Gate::Constant(true) => known = &known + weight,
                    _ => {}
                }
            }
            Ok(&known + &store.boolean.weighted_maximum(&weights)?)
        }))
    }
}
