//! Linear constraints, and products that wait to become linear. Known numbers never reach the solver.

use smallvec::SmallVec;

use super::suspension::Wait;
use super::{LinearKind, Refusal, Solving, Sort, Store, Sum, require, verdict};
use crate::limits::Stop;
use crate::number::Number;
use crate::solver::linear::{Bound, Direction, Form, Relation, Var};
use crate::term::{Tag, Word};

/// An infimum and a supremum, where they exist.
type Range = (Option<Number>, Option<Number>);

/// Up to this many unknowns, a linear search finds a repeated one faster than sorting.
const FEW_UNKNOWNS: usize = 8;

impl Store {
    /// Decides a constraint on small integers, or solves it for its one free variable. None where it is not that easy.
    #[inline]
    pub fn post_if_small(&mut self, linear: &LinearKind, terms: impl Iterator<Item = Word>) -> Option<bool> {
        let (mut sum, mut unknown) = (linear.constant.to_i64()?, None);
        for (coefficient, term) in linear.coefficients.iter().zip(terms) {
            let (coefficient, term) = (coefficient.to_i64()?, self.deref(term));
            match term.to_integer() {
                Some(value) => sum = sum.checked_add(coefficient.checked_mul(value)?)?,
                None if term.tag() == Tag::Reference && unknown.is_none() => unknown = Some((term, coefficient)),
                None => return None,
            }
        }
        match (unknown, linear.relation) {
            (None, relation) => Some(relation.holds(&sum.into())),
            (Some((variable, unit @ (1 | -1))), Relation::Equal) => {
                self.bind(variable, Word::integer(sum.checked_mul(-unit)?)?);
                Some(true)
            }
            _ => None,
        }
    }

    pub(super) fn post_linear<'a>(
        &mut self,
        addends: impl IntoIterator<Item = (&'a Number, Word)>,
        constant: &Number,
        relation: Relation,
    ) -> Solving {
        let sum = self.sum(addends, constant)?;
        if sum.addends.is_empty() {
            return require(relation.holds(&sum.constant));
        }
        if relation == Relation::Equal {
            return self.solve_equation(sum);
        }
        let form = self.form(sum)?;
        require(self.linear.assert(&form, relation)?)
    }

    /// `left - right` stands in the relation to `offset`.
    pub(super) fn post_offset(&mut self, left: Word, right: Word, relation: Relation, offset: i64) -> Solving {
        self.post_linear([(&Number::ONE, left), (&Number::MINUS_ONE, right)], &Number::from(-offset), relation)
    }

    /// The sum over distinct unbound variables.
    pub(super) fn sum<'a>(
        &mut self,
        addends: impl IntoIterator<Item = (&'a Number, Word)>,
        constant: &Number,
    ) -> Solving<Sum<Word>> {
        let mut sum = Sum::of(constant.clone());
        for (coefficient, term) in addends {
            let term = self.deref(term);
            if term.is_variable() {
                sum.addends.push((term, coefficient.clone()));
            } else {
                let value = self.number(term).ok_or(Refusal::Unsolvable)?;
                sum.constant = bounded(sum.constant.add_product(coefficient, &value))?;
            }
        }
        sum.merge_repeats();
        if sum.addends.iter().any(|(_, coefficient)| coefficient.is_too_large_a_coefficient()) {
            return Err(Stop::NumberSize.into());
        }
        while let Some(position) = sum.addends.iter().rposition(|(_, coefficient)| coefficient.is_zero()) {
            let (cancelled, _) = sum.addends.remove(position);
            self.restrict(cancelled, Sort::NUM)?;
        }
        Ok(sum)
    }

    fn solve_equation(&mut self, mut sum: Sum<Word>) -> Solving {
        match &sum.addends[..] {
            [(unknown, coefficient)] => {
                let value = self.new_number(&bounded(-&(&sum.constant / coefficient))?);
                self.bind(*unknown, value);
                return Ok(());
            }
            [(left, ahead), (right, behind)] if sum.constant.is_zero() && *ahead == -behind => {
                let left = self.restrict(*left, Sort::NUM)?;
                return self.equate(left, *right);
            }
            _ => {}
        }
        let is_new = |&(unknown, _): &(Word, Number)| self.known_linear_id(unknown).is_none();
        let Some(position) = sum.addends.iter().position(is_new) else {
            let form = self.form(sum)?;
            return require(self.linear.assert(&form, Relation::Equal)?);
        };
        let (defined, coefficient) = sum.addends.remove(position);
        self.define(defined, sum.times(&-&coefficient.recip()))
    }

    /// Makes a variable that the solver does not know yet equal to the sum.
    pub(super) fn define(&mut self, variable: Word, sum: Sum<Word>) -> Solving {
        let form = self.form(sum)?;
        let variable = self.restrict(variable, Sort::NUM)?;
        let id = self.linear.define(&form)?;
        self.set_linear_id(variable, id);
        self.bound_if_bit(variable)
    }

    /// The sum over the solver's variables, which are made if need be.
    pub(super) fn form(&mut self, sum: Sum<Word>) -> Solving<Form> {
        self.open_level();
        let mut form = Form { terms: SmallVec::with_capacity(sum.addends.len()), constant: sum.constant };
        for (unknown, coefficient) in sum.addends {
            form.terms.push((self.linear_variable(unknown)?, coefficient));
        }
        Ok(form)
    }

    fn linear_variable(&mut self, variable: Word) -> Solving<Var> {
        if let Some(id) = self.known_linear_id(variable) {
            return Ok(id);
        }
        let variable = self.restrict(variable, Sort::NUM)?;
        let id = self.linear.variable();
        self.set_linear_id(variable, id);
        self.bound_if_bit(variable).map(|()| id)
    }

    /// Neither solver knows all there is to know of such a variable.
    pub(super) fn is_bit_in_linear_solver(&self, variable: Word) -> bool {
        self.sort_of(variable) == Sort::BIT && self.known_linear_id(variable).is_some()
    }

    /// Tells the linear solver all that it can know of a bit, if it knows the variable.
    pub(super) fn bound_if_bit(&mut self, variable: Word) -> Solving {
        let Some(id) = self.known_linear_id(variable).filter(|_| self.sort_of(variable) == Sort::BIT) else {
            return Ok(());
        };
        self.open_level();
        let at_most_one = Form { terms: [(id, Number::MINUS_ONE)].into_iter().collect(), constant: Number::ONE };
        require(
            self.linear.assert(&id.into(), Relation::AtLeast)?
                && self.linear.assert(&at_most_one, Relation::AtLeast)?,
        )
    }

    /// Tells the solver that one of its variables was bound to a number or to another variable.
    pub(super) fn equate_linear(&mut self, id: Var, value: Word) -> Solving {
        let sum = self.sum([(&Number::MINUS_ONE, value)], &Number::ZERO)?;
        let mut form = self.form(sum)?;
        form.terms.push((id, Number::ONE));
        require(self.linear.assert(&form, Relation::Equal)?)
    }

    pub(super) fn take_fixed_number(&mut self, id: Var, value: &Number) -> Solving {
        // An owner that is already bound told the solver so, and a variable that it is bound to has its own event.
        let Some(owner) = self.linear_owners.get(id.index()).filter(|&owner| self.cell(owner.address()) == owner)
        else {
            return Ok(());
        };
        let value = self.new_number(value);
        require(self.sort_of(value).meets(self.sort_of(owner)))?;
        self.assign(owner.address(), value);
        self.tell_watchers(owner.address(), value)
    }

    pub(super) fn post_product(&mut self, product: Word, left: Word, right: Word) -> Solving {
        for (factor, other) in [(left, right), (right, left)] {
            if let Some(factor) = self.number(factor) {
                let addends = [(&Number::MINUS_ONE, product), (&factor, other)];
                return self.post_linear(addends, &Number::ZERO, Relation::Equal);
            }
        }
        self.wait_for_numbers(Wait::Product, [product, left, right])
    }

    pub(super) fn post_quotient(&mut self, quotient: Word, dividend: Word, divisor: Word) -> Solving {
        self.post_linear([(&Number::ONE, divisor)], &Number::ZERO, Relation::Differ)?;
        self.post_nonzero_quotient(quotient, dividend, divisor)
    }

    pub(super) fn post_nonzero_quotient(&mut self, quotient: Word, dividend: Word, divisor: Word) -> Solving {
        let terms = [quotient, dividend, divisor].map(|term| self.deref(term));
        match terms {
            [_, Word::ZERO, _] => self.equate(quotient, Word::ZERO),
            [quotient, _, divisor] if quotient.is_variable() && divisor.is_variable() => {
                self.wait_for_numbers(Wait::Quotient, terms)
            }
            _ => self.post_product(dividend, quotient, divisor),
        }
    }

    fn wait_for_numbers(&mut self, wait: Wait, terms: [Word; 3]) -> Solving {
        for term in terms {
            self.restrict(term, Sort::NUM)?;
        }
        self.suspend(wait, terms, &terms);
        Ok(())
    }

    /// The infimum or supremum of a sum, whose terms are made numbers. The outer `None`: they cannot be. The inner: it
    /// is unbounded.
    pub fn optimum(&mut self, sum: &Sum<Word>, direction: Direction) -> Result<Option<Option<Bound>>, Stop> {
        let Some(form) = self.settled_form(sum)? else { return Ok(None) };
        if form.terms.is_empty() {
            return Ok(Some(Some(Bound { value: form.constant, reached: true })));
        }
        self.linear.optimum(&form, direction).map(Some)
    }

    /// The infimum and supremum of an unbound variable, where it has them; none if it cannot be a number.
    pub fn range(&mut self, variable: Word) -> Result<Option<Range>, Stop> {
        match (self.sort_of(variable), self.known_linear_id(variable)) {
            (Sort::BIT, _) => Ok(Some((Some(Number::ZERO), Some(Number::ONE)))),
            (_, Some(id)) => {
                self.open_level();
                self.linear.bounds(id).map(Some)
            }
            (sort, None) => Ok(sort.meets(Sort::NUM).then_some((None, None))),
        }
    }

    /// Whether the linear constraints imply this one.
    pub fn entails(&mut self, sum: &Sum<Word>, relation: Relation) -> Result<bool, Stop> {
        self.probe(|store| match store.settled_form(sum)? {
            Some(form) => store.linear.entails(&form, relation),
            None => Ok(false),
        })
    }

    fn settled_form(&mut self, sum: &Sum<Word>) -> Result<Option<Form>, Stop> {
        let addends = sum.addends.iter().map(|(term, coefficient)| (coefficient, *term));
        let form = self.sum(addends, &sum.constant).and_then(|sum| self.form(sum));
        verdict(form.and_then(|form| self.propagate().map(|()| form)))
    }
}

#[inline]
fn bounded(number: Number) -> Result<Number, Stop> {
    if number.is_too_large() { Err(Stop::NumberSize) } else { Ok(number) }
}

impl Sum<Word> {
    fn merge_repeats(&mut self) {
        let unknowns = &mut self.addends;
        let repeats = |at: usize| unknowns[..at].iter().any(|earlier| earlier.0 == unknowns[at].0);
        if unknowns.len() <= FEW_UNKNOWNS && !(1..unknowns.len()).any(repeats) {
            return;
        }
        unknowns.sort_by_key(|(unknown, _)| *unknown);
        unknowns.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 = &earlier.1 + &later.1;
            }
            same
        });
    }
}
