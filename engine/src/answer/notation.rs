//! Linear and Boolean constraints as terms on the heap, arranged as a person would write them.

use super::graph::Operations;
use crate::number::Number;
use crate::solver::linear::Relation;
use crate::store::{LinearKind, Store};
use crate::syntax::Syntax;
use crate::syntax::edinburgh::functor_of;
use crate::term::{Atom, Operation, Word};

type Addend = (Number, Word);

pub struct Notation<'a> {
    pub store: &'a mut Store,
    pub syntax: Syntax,
    pub operations: Operations,
}

impl Notation<'_> {
    pub fn apply(&mut self, operation: Operation, operands: &[Word]) -> Word {
        let term = self.compound(functor_of(operation), operands);
        if self.syntax == Syntax::Marseille {
            self.operations.insert(term.address(), operation);
        }
        term
    }

    pub fn compound(&mut self, name: &str, arguments: &[Word]) -> Word {
        self.store.new_compound(Atom::new(name), arguments)
    }

    /// A constraint on numbers, which in Edinburgh syntax stands in braces.
    pub fn compare(&mut self, relation: Operation, sides: [Word; 2]) -> Word {
        let comparison = match (self.syntax, relation) {
            (Syntax::Marseille, _) => return self.apply(relation, &sides),
            (Syntax::Edinburgh, Operation::Differ) => self.compound("=\\=", &sides),
            (Syntax::Edinburgh, _) => self.apply(relation, &sides),
        };
        self.store.new_compound(Atom::CURLY, &[comparison])
    }

    /// What an equation defines its first term as.
    pub fn definition(&mut self, equation: &LinearKind, terms: &[Word]) -> Word {
        self.sum(&addends(equation, terms)[1..], &equation.constant)
    }

    /// The relation and its two sides: `x >= 0`, `x + y <= 2`, `x < z`, `x = y - z`, `11p + 10q = 1210`.
    pub fn linear(&mut self, linear: &LinearKind, terms: &[Word]) -> (Operation, [Word; 2]) {
        let factors = &linear.coefficients;
        if linear.relation == Relation::Equal
            && factors.iter().all(Number::is_integer)
            && factors.iter().any(|factor| factor.sign().is_gt())
        {
            return (Operation::Equal, [terms[0], self.definition(linear, terms)]);
        }
        // The first variable goes on the left, and the others wherever they are positive.
        let is_reversed = factors[0].sign().is_lt();
        let divisor = factors.iter().fold(Number::ZERO, |divisor, factor| divisor.gcd(factor));
        let divisor = if is_reversed { -&divisor } else { divisor };
        let scaled = addends(linear, terms).into_iter().map(|(factor, term)| (&factor / &divisor, term));
        let (left, mut right): (Vec<Addend>, Vec<Addend>) = scaled.partition(|addend| addend.0.sign().is_gt());
        right.iter_mut().for_each(|addend| addend.0 = -&addend.0);
        let constant = &linear.constant / &divisor;
        let sides = if constant.sign().is_gt() && !right.is_empty() {
            [self.sum(&left, &constant), self.sum(&right, &Number::ZERO)]
        } else {
            [self.sum(&left, &Number::ZERO), self.sum(&right, &-&constant)]
        };
        let relation = match (linear.relation, is_reversed) {
            (Relation::Equal, _) => Operation::Equal,
            (Relation::Differ, _) => Operation::Differ,
            (Relation::AtLeast, false) => Operation::AtLeast,
            (Relation::AtLeast, true) => Operation::AtMost,
            (Relation::Greater, false) => Operation::Greater,
            (Relation::Greater, true) => Operation::Less,
        };
        (relation, sides)
    }

    /// Starts with something positive if there is any: `2x + 1`, `y - x`, `1210 - (31/10)i`.
    fn sum(&mut self, addends: &[Addend], constant: &Number) -> Word {
        let mut parts: Vec<(&Number, Option<Word>)> =
            addends.iter().map(|(factor, term)| (factor, Some(*term))).collect();
        parts.extend((!constant.is_zero() || parts.is_empty()).then_some((constant, None)));
        let leader = parts.iter().position(|part| part.0.sign().is_gt()).unwrap_or(0);
        let (factor, term) = parts.remove(leader);
        let first = self.multiple(factor, term);
        parts.into_iter().fold(first, |sum, (factor, term)| {
            let next = self.multiple(&factor.abs(), term);
            self.apply(if factor.sign().is_gt() { Operation::Add } else { Operation::Subtract }, &[sum, next])
        })
    }

    fn multiple(&mut self, factor: &Number, term: Option<Word>) -> Word {
        let number = self.store.new_number(factor);
        match term {
            None => number,
            Some(term) if *factor == Number::ONE => term,
            Some(term) if *factor == Number::MINUS_ONE => self.apply(Operation::Negate, &[term]),
            Some(term) => self.apply(Operation::Multiply, &[number, term]),
        }
    }

    /// `a | b`, `~a | ~b`, or with both signs `p & q => r`.
    pub fn clause(&mut self, literals: &[(Word, bool)]) -> Word {
        let signed = |sign| literals.iter().filter(|literal| literal.1 == sign).map(|literal| literal.0).collect();
        let (premises, conclusions): (Vec<Word>, Vec<Word>) = (signed(false), signed(true));
        if conclusions.is_empty() {
            let denials: Vec<Word> = premises.iter().map(|&premise| self.apply(Operation::Not, &[premise])).collect();
            return self.chain(Operation::Or, &denials);
        }
        let conclusion = self.chain(Operation::Or, &conclusions);
        if premises.is_empty() {
            return conclusion;
        }
        let premise = self.chain(Operation::And, &premises);
        self.apply(Operation::Implies, &[premise, conclusion])
    }

    fn chain(&mut self, operation: Operation, operands: &[Word]) -> Word {
        operands[1..].iter().fold(operands[0], |chain, &next| self.apply(operation, &[chain, next]))
    }
}

fn addends(linear: &LinearKind, terms: &[Word]) -> Vec<Addend> {
    linear.coefficients.iter().cloned().zip(terms.iter().copied()).collect()
}
