//! Inner variables that must be integers: `irint` ones, and the lengths of inner lists.
//!
//! The linear solver eliminates over the rationals. That is exact for an integer when a rational value for it can
//! always be moved to an integer one; otherwise the variable is kept.

use rustc_hash::{FxHashMap, FxHashSet};

use super::numbers::Row;
use super::{Projector, Reach};
use crate::limits::Stop;
use crate::number::Number;
use crate::solver::linear::Relation;
use crate::store::Sort;
use crate::term::Word;

/// Each round costs a projection.
const MOST_ROUNDS: usize = 32;

impl Projector<'_> {
    pub(super) fn find_integers(&mut self, reach: &Reach) -> Result<(), Stop> {
        for &variable in reach.variables.iter() {
            let sort = self.store.sort_of(variable);
            self.integers.extend(sort.is_within(Sort::INTEGER).then_some(variable));
            self.integers.extend(self.store.known_length(variable));
            // Neither solver can eliminate a bit that both know.
            if self.store.is_bit_in_linear_solver(variable) {
                self.keep(&[variable])?;
            }
        }
        Ok(())
    }

    /// Projects onto some numbers and the inner integers that cannot be eliminated, which are then kept.
    pub(super) fn rows_with_needed_integers(&mut self, numbers: &[Word]) -> Result<Vec<Row>, Stop> {
        let mut inner = self.connected_inner_integers(numbers)?;
        let mut rounds = 0;
        loop {
            let (mut rows, minimal) = self.rows(&[&inner, numbers].concat())?;
            rows.retain(|row| !self.is_true_of_integers(row));
            rounds += 1;
            if rounds == MOST_ROUNDS || !self.release_integers(&rows, &inner) {
                self.minimal &= minimal && rounds < MOST_ROUNDS;
                self.keep(&inner)?;
                return Ok(rows);
            }
            inner.retain(|integer| self.integers.contains(integer));
        }
    }

    fn connected_inner_integers(&self, numbers: &[Word]) -> Result<Vec<Word>, Stop> {
        let id = |variable: Word| self.store.known_linear_id(variable);
        let mut inner: Vec<Word> = self.integers.iter().copied().filter(|&integer| !self.kept.has(integer)).collect();
        if !inner.is_empty() {
            let mut connected = FxHashSet::default();
            for start in numbers.iter().copied().filter_map(id) {
                self.store.linear.connected(start, &mut connected)?;
            }
            inner.retain(|&integer| id(integer).is_some_and(|id| connected.contains(&id)));
            inner.sort_unstable();
        }
        Ok(inner)
    }

    /// Forgets that some inner variables are integers, where that changes nothing. False if there is none.
    fn release_integers(&mut self, rows: &[Row], inner: &[Word]) -> bool {
        let mut uses: FxHashMap<Word, Vec<&Row>> = inner.iter().map(|&integer| (integer, Vec::new())).collect();
        for row in rows {
            for (variable, _) in &row.terms {
                uses.entry(*variable).and_modify(|uses| uses.push(row));
            }
        }
        let (mut relied_on, mut released) = (FxHashSet::default(), false);
        for integer in inner {
            if !relied_on.contains(integer)
                && let Some(reasons) = self.reasons_to_release(*integer, &uses[integer])
            {
                let others = reasons.iter().flat_map(|row| &row.terms).map(|term| term.0);
                relied_on.extend(others.clone());
                self.integers.extend(others);
                self.integers.remove(integer);
                released = true;
            }
        }
        released
    }

    /// The rows that give the variable an integer value once their other variables have one.
    fn reasons_to_release<'r>(&self, integer: Word, uses: &[&'r Row]) -> Option<Vec<&'r Row>> {
        if uses.iter().any(|row| row.relation == Relation::Equal) {
            let passes_on = |row: &Row| {
                row.terms.len() == 2
                    && row
                        .terms
                        .iter()
                        .all(|term| row.is_whole_in(term.0) && (term.0 == integer || self.kept.has(term.0)))
            };
            let mut equations = uses.iter().filter(|row| row.relation == Relation::Equal);
            return equations.find(|row| self.makes_integer(row, integer) || passes_on(row)).map(|&row| vec![row]);
        }
        let limits = uses.iter().copied().filter(|row| row.relation != Relation::Differ);
        let is_lower = |row: &&Row| row.terms.iter().any(|term| term.0 == integer && term.1.sign().is_gt());
        let (lower, upper): (Vec<&Row>, Vec<&Row>) = limits.partition(is_lower);
        let has_holes = lower.len() + upper.len() < uses.len();
        let is_resting_place =
            |row: &&Row| !has_holes && row.relation == Relation::AtLeast && self.makes_integer(row, integer);
        [lower, upper].into_iter().find(|side| side.iter().all(is_resting_place))
    }

    /// Whether the variable is an integer where the row's sum is 0.
    fn makes_integer(&self, row: &Row, variable: Word) -> bool {
        row.terms.iter().all(|term| self.integers.contains(&term.0)) && row.is_whole_in(variable)
    }

    /// A disequation's coefficients are integers, so over integers a fractional constant makes it true.
    fn is_true_of_integers(&self, row: &Row) -> bool {
        let over_integers = row.terms.iter().all(|term| self.integers.contains(&term.0));
        row.relation == Relation::Differ && over_integers && !row.constant.is_integer()
    }

    /// Drops each `irint` that an equation passes on from another variable.
    pub(super) fn drop_implied_integers(&mut self, rows: &[Row]) {
        let lengths: FxHashSet<Word> = self.measured_lists().map(|(_, length)| length).collect();
        // Over more variables the sum may be known first, and its own `irint` then checks it sooner.
        for row in rows.iter().filter(|row| row.relation == Relation::Equal && row.terms.len() == 2) {
            for (variable, _) in &row.terms {
                if !lengths.contains(variable) && self.makes_integer(row, *variable) {
                    self.integers.remove(variable);
                }
            }
        }
    }
}

impl Row {
    /// Whether solving for the variable leaves only integer coefficients and an integer constant.
    fn is_whole_in(&self, variable: Word) -> bool {
        let Some((_, divisor)) = self.terms.iter().find(|term| term.0 == variable) else { return false };
        let mut numbers = self.terms.iter().map(|term| &term.1).chain([&self.constant]);
        numbers.all(|number: &Number| (number / divisor).is_integer())
    }
}
