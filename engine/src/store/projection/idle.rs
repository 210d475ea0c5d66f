//! Waiting operations that say nothing, because nothing asks anything of their result.
//!
//! `findall(x*x, …)` leaves one behind: any numbers have a product, and any lists a concatenation.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::reach::Reach;
use crate::limits::Stop;
use crate::store::suspension::Wait;
use crate::store::{Constraint, Kind, Sort, Store};
use crate::term::Word;

impl Store {
    /// Given the projection onto `roots`. False if no operation is idle.
    pub(super) fn retire_idle_operations(
        &mut self,
        roots: &[Word],
        projection: &[Constraint],
        reach: &Reach,
    ) -> Result<bool, Stop> {
        let is_operation =
            |&it: &Word| matches!(self.suspended(it).0, Wait::Product | Wait::Quotient | Wait::Concatenation);
        let operations: Vec<Word> = reach.suspensions.iter().copied().filter(is_operation).collect();
        if operations.is_empty() {
            return Ok(false);
        }
        let mut mentions = FxHashMap::<Word, usize>::default();
        let is_telling = |constraint: &&Constraint| !matches!(constraint.kind, Kind::Sort(Sort::NUM | Sort::LIST));
        for terms in projection.iter().filter(is_telling).map(|constraint| &constraint.terms[..]).chain([roots]) {
            self.limits().poll()?;
            let _ = self.visit_variables::<()>(terms, |variable| {
                *mentions.entry(variable).or_default() += 1;
                ControlFlow::Continue(())
            });
        }
        // Whether those can be integers is found only once they are known.
        let has_lengths = projection.iter().any(|constraint| constraint.kind == Kind::Length);
        let mut has_retired = false;
        // Newest first, since the result of one is often an operand of the next.
        for operation in operations.into_iter().rev() {
            let (wait, [result, operands @ ..]) = self.suspended(operation);
            if mentions.get(&result) == Some(&1) && !(wait == Wait::Concatenation && has_lengths) {
                self.retire(operation);
                has_retired = true;
                // Other operations leave something said of their operands, which only the next projection shows.
                for operand in operands.into_iter().filter(|_| wait == Wait::Product) {
                    mentions.entry(operand).and_modify(|count| *count -= 1);
                }
            }
        }
        Ok(has_retired)
    }
}
