//! The `#` constraints on trees that a projection needs, each over as few pairs as it can be.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::{Projector, Purpose, Reach};
use crate::limits::Stop;
use crate::solver::linear::Relation;
use crate::store::difference::{Pair, Pairs};
use crate::store::suspension::Wait;
use crate::store::{Constraint, Kind, Store, Truths, verdict};
use crate::term::{Tag, Word};

/// Past this many watchers, a `#` between two plain leaves is only compared with its like.
const FEW_WATCHERS: usize = 32;

/// Not all the pairs are equal.
pub struct Difference {
    pub suspension: Word,
    pub pairs: Pairs,
}

impl Projector<'_> {
    /// Retires the others, and hands to the linear solver those that turn out to be about one number.
    pub(super) fn differences(&mut self, reach: &Reach) -> Result<Vec<Constraint>, Stop> {
        let mut differences = self.distinct_differences(reach)?;
        if self.purpose != Purpose::Copy {
            self.sift(&mut differences, Self::is_needed_after_shortening)?;
            let mut shortened = FxHashSet::default();
            differences.retain(|difference| shortened.insert(difference.pairs.clone()));
        }
        self.sift(&mut differences, |projector, difference| Ok(!projector.can_be_dodged(difference)?))?;
        self.drop_those_that_booleans_dodge(&mut differences)?;
        differences.sort_by_key(|difference| (self.kept.place(difference.pairs[0].0), difference.suspension.address()));
        Ok(differences.iter().map(|difference| self.store.differ(&difference.pairs)).collect())
    }

    /// Longest first, so that of two that imply each other the shorter stays.
    fn distinct_differences(&mut self, reach: &Reach) -> Result<Vec<Difference>, Stop> {
        let (mut differences, mut seen) = (Vec::new(), FxHashSet::default());
        for &suspension in &reach.suspensions {
            self.store.limits().poll()?;
            let (Wait::Difference, [left, right, _]) = self.store.suspended(suspension) else { continue };
            match self.store.open_pairs(left, right)?.map(|pairs| self.in_reading_order(pairs)) {
                Some(pairs) if seen.insert(pairs.clone()) => differences.push(Difference { suspension, pairs }),
                _ => self.store.retire(suspension),
            }
        }
        differences.sort_by_key(|difference| Reverse(difference.pairs.len()));
        Ok(differences)
    }

    fn in_reading_order(&self, mut pairs: Pairs) -> Pairs {
        for pair in &mut pairs {
            if pair.1.is_variable() && self.kept.place(pair.1) < self.kept.place(pair.0) {
                *pair = (pair.1, pair.0);
            }
        }
        pairs.sort_by_key(|pair| self.kept.place(pair.0));
        pairs
    }

    /// Retires each difference that is not needed before it looks at the next.
    fn sift(
        &mut self,
        differences: &mut Vec<Difference>,
        is_needed: impl Fn(&mut Self, &mut Difference) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        for mut difference in std::mem::take(differences) {
            self.store.limits().poll()?;
            if is_needed(self, &mut difference)? {
                differences.push(difference);
            } else {
                self.store.retire(difference.suspension);
            }
        }
        Ok(())
    }

    fn is_needed_after_shortening(&mut self, difference: &mut Difference) -> Result<bool, Stop> {
        let store = &*self.store;
        let sides = difference.pairs.iter().flat_map(|pair| [pair.0, pair.1]);
        let watchers = |side: Word| (side.tag() == Tag::Constrained).then(|| store.watchers(side.address()));
        if let [(left, right)] = difference.pairs[..]
            && store.is_plain_leaf(left)
            && store.is_plain_leaf(right)
            && sides.clone().filter_map(watchers).flatten().nth(FEW_WATCHERS).is_some()
        {
            return Ok(true);
        }
        let work = sides.filter_map(watchers).flatten().take(self.work_left).count() + difference.pairs.len();
        if !self.affords(work) {
            return Ok(true);
        }
        if self.store.supposing(difference.suspension, &difference.pairs, |_| Ok(false))? {
            return Ok(false);
        }
        self.shorten(difference, work)?;
        Ok(!self.store.hand_to_linear_solver(&difference.pairs)?)
    }

    /// Drops the pairs that are equal whenever the others are. Only the solvers and links can know that.
    fn shorten(&mut self, difference: &mut Difference, work: usize) -> Result<(), Stop> {
        for position in (0..difference.pairs.len()).rev() {
            let (left, right) = difference.pairs[position];
            let is_plain = |side: Word| side.is_compound() || self.store.is_plain_leaf(side);
            if difference.pairs.len() == 1 || (is_plain(left) && is_plain(right)) || !self.affords(work) {
                continue;
            }
            let mut others = difference.pairs.clone();
            others.remove(position);
            let are_equal = |store: &mut Store| Ok(store.open_pairs(left, right)?.is_some_and(|open| open.is_empty()));
            if self.store.supposing(difference.suspension, &others, are_equal)? {
                difference.pairs = others;
            }
        }
        Ok(())
    }
}

impl Store {
    /// A constant, or a variable with infinitely many values that only `#` and waiting goals know of.
    pub(super) fn is_plain_leaf(&self, term: Word) -> bool {
        match term.tag() {
            Tag::Constrained => {
                !self.has_solver_id(term) && self.link(term).is_none() && Truths::of(self.sort_of(term)).is_none()
            }
            _ => !term.is_compound(),
        }
    }

    /// Whether, without one suspension, making the pairs equal is impossible or has a consequence.
    fn supposing(
        &mut self,
        without: Word,
        pairs: &[Pair],
        follows: impl FnOnce(&mut Self) -> Result<bool, Stop>,
    ) -> Result<bool, Stop> {
        let outcome = self.probe(|store| {
            store.retire(without);
            let is_solvable = pairs.iter().all(|&(left, right)| store.unify(left, right)) && store.settle()?;
            Ok(!is_solvable || follows(store)?)
        });
        self.update_account();
        // A supposed length may be too great to build, which proves nothing.
        if outcome == Err(Stop::Memory) { Ok(false) } else { outcome }
    }

    /// Whether the pairs amount to a disequation, which is then posted. That can force no value.
    fn hand_to_linear_solver(&mut self, pairs: &[Pair]) -> Result<bool, Stop> {
        let (left, right) = match *pairs {
            [pair] if self.is_numeric_pair(pair) => pair,
            [(list, Word::NIL)] => match self.known_length(list) {
                Some(length) => (length, Word::ZERO),
                None => return Ok(false),
            },
            _ => return Ok(false),
        };
        Ok(verdict(self.post_offset(left, right, Relation::Differ, 0))?.is_some())
    }

    fn differ(&mut self, pairs: &[Pair]) -> Constraint {
        let (left, right) = self.sides(pairs);
        Constraint::new(Kind::Differ, [left, right])
    }
}
