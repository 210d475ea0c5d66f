//! Whether inner variables can make a `#` true whatever the kept ones are.
//!
//! Finitely many `#` cannot exhaust an infinite choice, so each is judged alone. Booleans can be exhausted, so they
//! are judged with those of the other `#` held fixed.

use super::Projector;
use super::differences::Difference;
use super::reach::Variables;
use crate::limits::Stop;
use crate::solver::boolean::{self, Gate};
use crate::solver::linear::{self, Form, Relation};
use crate::store::difference::Pair;
use crate::store::{Solving, Store, Sum, Truths, verdict};
use crate::term::Word;

/// The ways in which inner Booleans can make one `#` true.
struct Dodge {
    suspension: Word,
    /// All its inner Booleans.
    inner: Vec<boolean::Var>,
    /// Those that are compared with something other than a Boolean. It is enough that one can take either value.
    exposed: Vec<boolean::Var>,
    /// Some pair of Booleans differs.
    formula: Vec<Gate>,
}

impl Projector<'_> {
    /// Whether an inner variable has infinitely many values to choose from, at most one of which makes a pair equal.
    pub(super) fn can_be_dodged(&mut self, difference: &Difference) -> Result<bool, Stop> {
        for &pair in &difference.pairs {
            let inner = self.inner_variables(pair)?;
            let dodged = if inner.iter().any(|&variable| self.store.is_plain_leaf(variable)) {
                true
            } else if self.store.is_numeric_pair(pair) {
                !inner.is_empty() && self.has_room(pair)?
            } else {
                inner.iter().try_fold(false, |found, &variable| Ok(found || self.can_vary(variable)?))?
            };
            if dodged {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A tree with a shape is whatever its parts are, so those stand for it.
    fn inner_variables(&self, (left, right): Pair) -> Result<Vec<Word>, Stop> {
        let (mut variables, mut inner, mut next) = (Variables::default(), Vec::new(), 0);
        variables.add(self.store, &[left, right])?;
        while let Some(&variable) = variables.get(next) {
            next += 1;
            match self.store.known_shape(variable) {
                _ if self.kept.has(variable) => {}
                Some(parts) => variables.add(self.store, &parts)?,
                None => inner.push(variable),
            }
        }
        Ok(inner)
    }

    fn can_vary(&mut self, variable: Word) -> Result<bool, Stop> {
        if let Some(length) = self.store.known_length(variable) {
            let has_items = self.store.entails(&Sum::of_term(length), Relation::Greater)?;
            return Ok(has_items || self.has_room((length, Word::ZERO))?);
        }
        Ok(self.store.known_linear_id(variable).is_some() && self.has_room((variable, Word::ZERO))?)
    }

    /// Whether the difference of two numbers has infinitely many values wherever the kept numbers are: along a ray,
    /// which meets integers again and again, or within an interval while the integers stay where they are.
    fn has_room(&mut self, pair: Pair) -> Result<bool, Stop> {
        if !self.affords(self.kept.len() + self.integers.len()) {
            return Ok(false);
        }
        let id = |&variable: &Word| self.store.known_linear_id(variable);
        let kept: Vec<linear::Var> = self.kept.iter().filter_map(id).collect();
        let integers = self.integers.iter().filter(|&&integer| !self.kept.has(integer)).filter_map(id);
        let with_integers: Vec<linear::Var> = kept.iter().copied().chain(integers).collect();
        let has_integers = with_integers.len() > kept.len();
        let has_room = self.store.probe(|store| {
            Ok(store.gap_has_room(pair, with_integers, false)?
                || (has_integers && store.gap_has_room(pair, kept, true)?))
        });
        Ok(verdict(has_room)? == Some(true))
    }

    pub(super) fn drop_those_that_booleans_dodge(&mut self, differences: &mut Vec<Difference>) -> Result<(), Stop> {
        let mut dodges = Vec::new();
        for difference in differences.iter() {
            dodges.extend(verdict(self.dodge(difference))?.filter(|dodge| !dodge.inner.is_empty()));
        }
        if dodges.is_empty() {
            return Ok(());
        }
        let kept: Vec<_> = self.kept.iter().filter_map(|&variable| self.store.known_boolean_id(variable)).collect();
        let mut all: Vec<Gate> = dodges.iter().flat_map(|dodge| dodge.formula.clone()).collect();
        all.push(Gate::And(dodges.len() as u32));
        let all_at_once = self.store.is_always_possible(&all, &kept)?;
        let mut index = dodges.len();
        while index > 0 && (all_at_once || self.affords(kept.len() + dodges.len())) {
            index -= 1;
            if all_at_once || self.store.dodges_alone(&dodges, index, &kept)? {
                self.store.retire(dodges.remove(index).suspension);
                // Its Booleans are now free for the others.
                index = dodges.len();
            }
        }
        differences.retain(|difference| !self.store.is_retired(difference.suspension));
        Ok(())
    }

    fn dodge(&mut self, difference: &Difference) -> Solving<Dodge> {
        let mut dodge =
            Dodge { suspension: difference.suspension, inner: Vec::new(), exposed: Vec::new(), formula: Vec::new() };
        let mut boolean_pairs = Vec::new();
        for &pair in &difference.pairs {
            let is_boolean = self.store.boolean_pair(pair).is_some();
            boolean_pairs.extend(is_boolean.then_some(pair));
            for variable in self.inner_variables(pair)? {
                if let Some(truths) = Truths::of(self.store.sort_of(variable))
                    && let Gate::Variable(id) = self.store.operand(truths, variable)?
                {
                    dodge.inner.push(id);
                    dodge.exposed.extend((!is_boolean).then_some(id));
                }
            }
        }
        if !dodge.inner.is_empty() {
            dodge.formula = self.store.some_pair_differs(&boolean_pairs)?;
        }
        Ok(dodge)
    }
}

impl Store {
    fn gap_has_room(&mut self, pair: Pair, mut onto: Vec<linear::Var>, needs_ray: bool) -> Solving<bool> {
        let difference = self.gap(pair)?;
        let form = self.form(difference)?;
        let gap = self.linear.define(&form)?;
        onto.insert(0, gap);
        let projection = self.linear.project(&onto)?;
        if projection.definitions.iter().any(|definition| definition.0 == gap) || !projection.inner.is_empty() {
            return Ok(false);
        }
        let limits = projection.constraints.iter().filter(|limit| {
            let can_pin = limit.relation == Relation::AtLeast || (needs_ray && limit.relation == Relation::Greater);
            can_pin && limit.form.terms[0].0 == gap
        });
        let (lower, upper): (Vec<_>, Vec<_>) =
            limits.map(|limit| &limit.form).partition(|form| form.terms[0].1.sign().is_gt());
        for (lower, upper) in lower.iter().flat_map(|lower| upper.iter().map(move |upper| (lower, upper))) {
            let terms = lower.terms.iter().chain(&upper.terms).cloned().collect();
            let slack = Form { terms, constant: &lower.constant + &upper.constant };
            if needs_ray || !self.linear.entails(&slack, Relation::Greater)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn dodges_alone(&mut self, dodges: &[Dodge], index: usize, kept: &[boolean::Var]) -> Result<bool, Stop> {
        let others = dodges[..index].iter().chain(&dodges[index + 1..]).flat_map(|other| &other.inner);
        let fixed: Vec<boolean::Var> = kept.iter().chain(others).copied().collect();
        let dodge = &dodges[index];
        for &id in &dodge.exposed {
            let literal = [Gate::Variable(id), Gate::Not];
            if self.is_always_possible(&literal[..1], &fixed)? && self.is_always_possible(&literal, &fixed)? {
                return Ok(true);
            }
        }
        self.is_always_possible(&dodge.formula, &fixed)
    }

    /// Whether the formula excludes no values of the fixed variables.
    fn is_always_possible(&mut self, formula: &[Gate], fixed: &[boolean::Var]) -> Result<bool, Stop> {
        Ok(self.boolean.count(formula, fixed)? == self.boolean.count(&[Gate::Constant(true)], fixed)?)
    }
}
