//! Linear constraints, and products that wait to become linear. Known numbers never reach the solver.

use smallvec::SmallVec;

use super::suspension::Wait;
use super::{Refusal, Solving, Sort, Store, require, verdict};
use crate::limits::Stop;
use crate::number::Number;
use crate::solver::linear::{Bound, Direction, Form, Relation, Var};
use crate::term::{Tag, Word};

/// A linear form over distinct unbound variables of the heap.
pub(super) struct Sum {
    unknowns: SmallVec<[(Word, Number); 4]>,
    constant: Number,
}

/// Up to this many unknowns, a linear search finds a repeated one faster than sorting.
const FEW_UNKNOWNS: usize = 8;

impl Store {
    pub(super) fn post_linear<'a>(
        &mut self,
        addends: impl IntoIterator<Item = (&'a Number, Word)>,
        constant: &Number,
        relation: Relation,
    ) -> Solving {
        let sum = self.sum(addends, constant)?;
        if sum.unknowns.is_empty() {
            return require(holds(&sum.constant, relation));
        }
        if relation == Relation::Equal {
            return self.solve_equation(sum);
        }
        let form = self.form(sum)?;
        require(self.linear.assert(&form, relation)?)
    }

    /// `left - right` stands in the relation to `offset`.
    pub(super) fn post_offset(&mut self, left: Word, right: Word, relation: Relation, offset: i64) -> Solving {
        self.post_linear([(&Number::ONE, left), (&Number::from(-1), right)], &Number::from(-offset), relation)
    }

    pub(super) fn sum<'a>(
        &mut self,
        addends: impl IntoIterator<Item = (&'a Number, Word)>,
        constant: &Number,
    ) -> Solving<Sum> {
        let mut sum = Sum { unknowns: SmallVec::new(), constant: constant.clone() };
        for (coefficient, term) in addends {
            let term = self.deref(term);
            if term.is_variable() {
                sum.unknowns.push((term, coefficient.clone()));
            } else {
                let value = self.number(term).ok_or(Refusal::Unsolvable)?;
                sum.constant = &sum.constant + &(coefficient * &value);
            }
        }
        sum.merge_repeats();
        while let Some(position) = sum.unknowns.iter().rposition(|(_, coefficient)| coefficient.is_zero()) {
            let (cancelled, _) = sum.unknowns.remove(position);
            self.restrict(cancelled, Sort::NUM)?;
        }
        Ok(sum)
    }

    fn solve_equation(&mut self, mut sum: Sum) -> Solving {
        match &sum.unknowns[..] {
            [(unknown, coefficient)] => {
                let value = self.new_number(&-&(&sum.constant / coefficient));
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
        let Some(position) = sum.unknowns.iter().position(is_new) else {
            let form = self.form(sum)?;
            return require(self.linear.assert(&form, Relation::Equal)?);
        };
        let (defined, coefficient) = sum.unknowns.remove(position);
        sum.divide(&-&coefficient);
        self.define(defined, sum)
    }

    /// Makes a variable that the solver does not know yet equal to the sum.
    pub(super) fn define(&mut self, variable: Word, sum: Sum) -> Solving {
        let form = self.form(sum)?;
        let variable = self.restrict(variable, Sort::NUM)?;
        let id = self.linear.define(&form)?;
        self.set_linear_id(variable, id);
        Ok(())
    }

    /// The sum over the solver's variables, which are made if need be.
    pub(super) fn form(&mut self, sum: Sum) -> Solving<Form> {
        self.open_level();
        let mut form = Form { terms: SmallVec::with_capacity(sum.unknowns.len()), constant: sum.constant };
        for (unknown, coefficient) in sum.unknowns {
            form.terms.push((self.linear_variable(unknown)?, coefficient));
        }
        Ok(form)
    }

    pub(super) fn known_linear_id(&self, variable: Word) -> Option<Var> {
        (variable.tag() == Tag::Constrained).then(|| self.linear_id(variable.address()))?
    }

    fn linear_variable(&mut self, variable: Word) -> Solving<Var> {
        if let Some(id) = self.known_linear_id(variable) {
            return Ok(id);
        }
        let variable = self.restrict(variable, Sort::NUM)?;
        let id = self.linear.variable();
        self.set_linear_id(variable, id);
        Ok(id)
    }

    /// Tells the solver that one of its variables was bound to a number or to another variable.
    pub(super) fn equate_linear(&mut self, id: Var, value: Word) -> Solving {
        let sum = self.sum([(&Number::from(-1), value)], &Number::ZERO)?;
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
                let addends = [(&Number::from(-1), product), (&factor, other)];
                return self.post_linear(addends, &Number::ZERO, Relation::Equal);
            }
        }
        self.wait_for_numbers(Wait::Product, [product, left, right], &[left, right])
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
                self.wait_for_numbers(Wait::Quotient, terms, &terms)
            }
            _ => self.post_product(dividend, quotient, divisor),
        }
    }

    fn wait_for_numbers(&mut self, wait: Wait, terms: [Word; 3], watched: &[Word]) -> Solving {
        for term in terms {
            self.restrict(term, Sort::NUM)?;
        }
        self.suspend(wait, terms, watched);
        Ok(())
    }

    /// The infimum or supremum of a term, which is made a number. The outer `None`: it cannot be one. The inner: it
    /// is unbounded.
    pub fn optimum(&mut self, term: Word, direction: Direction) -> Result<Option<Option<Bound>>, Stop> {
        let Some(form) = self.settled_form(&[(Number::ONE, term)], &Number::ZERO)? else { return Ok(None) };
        if form.terms.is_empty() {
            return Ok(Some(Some(Bound { value: form.constant, reached: true })));
        }
        self.linear.optimum(&form, direction).map(Some)
    }

    /// Whether the linear constraints imply this one.
    pub fn entails(&mut self, addends: &[(Number, Word)], constant: &Number, relation: Relation) -> Result<bool, Stop> {
        self.probe(|store| match store.settled_form(addends, constant)? {
            Some(form) => store.linear.entails(&form, relation),
            None => Ok(false),
        })
    }

    fn settled_form(&mut self, addends: &[(Number, Word)], constant: &Number) -> Result<Option<Form>, Stop> {
        let addends = addends.iter().map(|(coefficient, term)| (coefficient, *term));
        let form = self.sum(addends, constant).and_then(|sum| self.form(sum));
        verdict(form.and_then(|form| self.propagate().map(|()| form)))
    }
}

impl Sum {
    fn merge_repeats(&mut self) {
        let unknowns = &mut self.unknowns;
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

    fn divide(&mut self, divisor: &Number) {
        if *divisor != Number::ONE {
            for number in self.unknowns.iter_mut().map(|(_, coefficient)| coefficient).chain([&mut self.constant]) {
                *number = &*number / divisor;
            }
        }
    }
}

fn holds(value: &Number, relation: Relation) -> bool {
    let sign = value.sign();
    match relation {
        Relation::Equal => sign.is_eq(),
        Relation::AtLeast => sign.is_ge(),
        Relation::Greater => sign.is_gt(),
        Relation::Differ => sign.is_ne(),
    }
}
