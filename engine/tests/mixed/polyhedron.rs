//! Linear arithmetic by textbook elimination, with nothing incremental about it.

use std::collections::BTreeMap;

use num_rational::Ratio;
use num_traits::{Signed, Zero};

pub type Rational = Ratio<i64>;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Form {
    pub terms: BTreeMap<usize, Rational>,
    pub constant: Rational,
}

impl Form {
    pub fn unknown(unknown: usize) -> Self {
        Self { terms: [(unknown, 1.into())].into(), constant: 0.into() }
    }

    pub fn of(constant: impl Into<Rational>) -> Self {
        Self { terms: BTreeMap::new(), constant: constant.into() }
    }

    pub fn plus(mut self, factor: impl Into<Rational>, other: &Self) -> Self {
        let factor = factor.into();
        for (&unknown, coefficient) in &other.terms {
            *self.terms.entry(unknown).or_default() += factor * coefficient;
        }
        self.terms.retain(|_, coefficient| !coefficient.is_zero());
        self.constant += factor * other.constant;
        self
    }

    fn without(self, unknown: usize, by: &Self) -> Self {
        match self.terms.get(&unknown).copied() {
            Some(coefficient) => self.plus(-coefficient / by.terms[&unknown], by),
            None => self,
        }
    }
}

/// A form that is at least 0, and whether it must be greater.
pub type Inequality = (Form, bool);

/// All the equations that a solvable system implies, each without the first unknown of any earlier one.
pub struct Hull(Vec<Form>);

impl Hull {
    /// None if the system has no solution.
    pub fn of(equations: Vec<Form>, inequalities: Vec<Inequality>) -> Option<Self> {
        let mut hull = Self(Vec::new());
        equations.into_iter().try_for_each(|equation| hull.add(equation))?;
        let inequalities: Vec<Inequality> =
            inequalities.into_iter().map(|(form, strict)| (hull.reduce(form), strict)).collect();
        if is_solvable(inequalities.iter().map(|(form, _)| (form.clone(), true)).collect()) {
            return Some(hull);
        }
        is_solvable(inequalities.clone()).then_some(())?;
        for (form, _) in inequalities.iter().filter(|(_, strict)| !strict) {
            if !is_solvable([&inequalities[..], &[(form.clone(), true)]].concat()) {
                hull.add(form.clone())?;
            }
        }
        Some(hull)
    }

    fn add(&mut self, equation: Form) -> Option<()> {
        let equation = self.reduce(equation);
        if equation.terms.is_empty() {
            return equation.constant.is_zero().then_some(());
        }
        self.0.push(equation);
        Some(())
    }

    fn reduce(&self, form: Form) -> Form {
        self.0.iter().fold(form, |form, equation| form.without(*equation.terms.keys().next().unwrap(), equation))
    }

    pub fn forced(&self, form: Form) -> Option<Rational> {
        let form = self.reduce(form);
        form.terms.is_empty().then_some(form.constant)
    }
}

/// Fourier's elimination.
fn is_solvable(mut system: Vec<Inequality>) -> bool {
    while let Some(&unknown) = system.iter().find_map(|(form, _)| form.terms.keys().next()) {
        let (with, mut rest): (Vec<_>, Vec<_>) =
            system.into_iter().partition(|(form, _)| form.terms.contains_key(&unknown));
        let (lower, upper): (Vec<_>, Vec<_>) =
            with.into_iter().partition(|(form, _)| form.terms[&unknown].is_positive());
        for (low, high) in lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high))) {
            rest.push((low.0.clone().without(unknown, &high.0), low.1 || high.1));
        }
        rest.sort();
        rest.dedup();
        system = rest;
    }
    system.iter().all(|(form, strict)| form.constant.is_positive() || (form.constant.is_zero() && !strict))
}
