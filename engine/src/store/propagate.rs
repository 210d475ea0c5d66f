//! Carrying what one part of the store learns to the others, to a fixed point.

use smallvec::SmallVec;

use super::variable::News;
use super::{Solving, Store, require, verdict};
use crate::limits::Stop;
use crate::term::Word;

impl Store {
    /// Checks the constraints on all that was bound, and makes every forced value explicit. False where the system has
    /// become unsolvable. Afterwards [`Store::take_woken`] has the goals whose wait is over.
    pub fn settle(&mut self) -> Result<bool, Stop> {
        let outcome = self.check_occurrences().and_then(|()| self.propagate());
        // Only a call can collect, so the need must outlast the settling that a return does.
        let has_chores = self.occurs_checked.is_some() || self.collection_is_due();
        self.attention = outcome.is_err() || !self.woken.is_empty() || has_chores;
        Ok(verdict(outcome)?.is_some())
    }

    /// The goals that must run before the next one, oldest first, so that the order of bindings does not matter.
    pub fn take_woken(&mut self) -> Vec<Word> {
        let mut woken = std::mem::take(&mut self.woken);
        woken.sort_unstable();
        woken.iter_mut().for_each(|suspension| *suspension = self.suspended(*suspension).1[1]);
        woken
    }

    /// With the check on, a binding that makes an infinite tree fails at the next [`Store::settle`].
    pub fn set_occurs_check(&mut self, on: bool) {
        self.occurs_checked = on.then_some(self.trail.len());
        self.trail_all = if on { u32::MAX } else { 0 };
        self.attention = true;
    }

    /// A new cycle passes through a new binding, and all of those are on the trail.
    fn check_occurrences(&mut self) -> Solving {
        let Some(checked) = self.occurs_checked else { return Ok(()) };
        let mut changes = self.trail[checked..].iter().filter(|change| !change.is_level());
        require(!changes.any(|change| change.old.is_variable() && self.is_cyclic(self.cell(change.address))))?;
        self.occurs_checked = Some(self.trail.len());
        Ok(())
    }

    pub(super) fn propagate(&mut self) -> Solving {
        loop {
            if let Some(block) = self.bound.pop_front() {
                self.absorb(block)?;
            } else if let Some((id, value)) = self.linear.next_fixed() {
                self.take_fixed_number(id, &value)?;
            } else if let Some(event) = self.boolean.next_event() {
                self.take_boolean_event(event)?;
            } else if let Some(suspension) = self.agenda.pop_front() {
                self.reserve(0)?;
                self.revise(suspension)?;
            } else {
                return Ok(());
            }
            self.effort += 1;
        }
    }

    /// Moves the constraints of a variable that was bound onto its value.
    fn absorb(&mut self, block: usize) -> Solving {
        let value = self.restrict(self.cell(block), self.declared_sort(block))?;
        if let Some(id) = self.linear_id(block) {
            self.equate_linear(id, value)?;
        }
        self.tell_watchers(block, value)
    }

    /// The part of [`Store::absorb`] that is left when the value came from the linear solver.
    pub(super) fn tell_watchers(&mut self, block: usize, value: Word) -> Solving {
        if let Some(id) = self.boolean_id(block) {
            self.equate_boolean(id, value)?;
        }
        self.schedule_watchers(block, News::Bound);
        if value.is_variable() {
            self.schedule_watchers(value.address(), News::Bound);
            let inherited: SmallVec<[Word; 8]> = self.watchers(block).collect();
            for suspension in inherited.into_iter().rev() {
                self.watch(value, suspension);
            }
        }
        Ok(())
    }
}
