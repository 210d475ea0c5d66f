//! Constraints and goals that wait on variables.
//!
//! A suspension is a structure on the heap: a cell that is bound to retire it, what it waits for, and three terms.

use super::{CONCATENATIONS, Solving, Store};
use crate::term::{Atom, Word};

const RETIRED: usize = 1;
const WAIT: usize = 2;
const TERMS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wait {
    /// `left # right`, and the variable for a difference of numbers that is being watched, or `[]`.
    Difference,
    /// `z = x * y`.
    Product,
    /// `z = x / y`.
    Quotient,
    /// `z = x.y`.
    Concatenation,
    /// A list variable and its length.
    Length,
    /// `t = e[u]`.
    Shape,
    /// A variable, and the goal to run once it has a value.
    Freeze,
    /// A term, the goal to run once one of its variables is bound or aliased, and the goal to show meanwhile.
    Delay,
    /// A variable that must become an integer. The solvers do not know that, so the collector must keep it.
    Integral,
}

const WAITS: [Wait; 9] = [
    Wait::Difference,
    Wait::Product,
    Wait::Quotient,
    Wait::Concatenation,
    Wait::Length,
    Wait::Shape,
    Wait::Freeze,
    Wait::Delay,
    Wait::Integral,
];

impl Store {
    /// Makes a suspension that watches those of `watched` that are variables.
    pub(super) fn suspend(&mut self, wait: Wait, terms: [Word; 3], watched: &[Word]) -> Word {
        self.open_level();
        let retired = Word::reference(self.top() + RETIRED);
        let [first, second, third] = terms;
        let cells = [Word::functor(Atom::CURLY, 5), retired, Word::count(wait as usize), first, second, third];
        let suspension = Word::structure(self.push(cells));
        self.suspensions.push(suspension);
        self.count_concatenation(suspension, 1);
        for &term in watched {
            self.watch(term, suspension);
        }
        suspension
    }

    pub(super) fn keep_alive(&mut self, variable: Word) {
        self.suspend(Wait::Integral, [variable, Word::NIL, Word::NIL], &[variable]);
    }

    /// What a suspension waits for, and its terms, dereferenced.
    pub(super) fn suspended(&self, suspension: Word) -> (Wait, [Word; 3]) {
        let address = suspension.address();
        let terms = std::array::from_fn(|index| self.deref(self.cell(address + TERMS + index)));
        (WAITS[self.cell(address + WAIT).to_count()], terms)
    }

    pub(super) fn retired_cell(suspension: Word) -> usize {
        suspension.address() + RETIRED
    }

    pub(super) fn is_retired(&self, suspension: Word) -> bool {
        !self.cell(Self::retired_cell(suspension)).is_variable()
    }

    pub(super) fn retire(&mut self, suspension: Word) {
        if !self.is_retired(suspension) {
            self.assign(Self::retired_cell(suspension), Word::NIL);
            self.count_concatenation(suspension, -1);
        }
    }

    #[inline]
    fn count_concatenation(&mut self, suspension: Word, change: isize) {
        if self.cell(suspension.address() + WAIT) == Word::count(Wait::Concatenation as usize) {
            self.assign(
                CONCATENATIONS,
                Word::count(self.cell(CONCATENATIONS).to_count().saturating_add_signed(change)),
            );
        }
    }

    /// While none does, only constrained variables have constraints.
    #[inline]
    pub(super) fn a_concatenation_waits(&self) -> bool {
        self.cell(CONCATENATIONS) != Word::count(0)
    }

    /// Looks at a suspension again. One that can make progress is retired and its constraint posted afresh.
    pub(super) fn revise(&mut self, suspension: Word) -> Solving {
        if self.is_retired(suspension) {
            return Ok(());
        }
        let (wait, [first, second, third]) = self.suspended(suspension);
        let unchanged = match wait {
            Wait::Freeze | Wait::Integral => first.is_variable(),
            Wait::Product => second.is_variable() && third.is_variable(),
            Wait::Length => second.is_variable() && self.link(first) == Some(suspension),
            Wait::Concatenation => second.is_variable() && third != Word::NIL,
            Wait::Difference | Wait::Quotient | Wait::Shape | Wait::Delay => false,
        };
        if unchanged {
            return Ok(());
        }
        self.retire(suspension);
        match wait {
            Wait::Difference => self.post_difference(first, second),
            Wait::Product => self.post_product(first, second, third),
            Wait::Quotient => self.post_nonzero_quotient(first, second, third),
            Wait::Concatenation => self.post_concatenation(first, second, third),
            Wait::Length => self.post_length(first, second),
            Wait::Shape => self.post_shape(first, second, third),
            Wait::Freeze | Wait::Delay => {
                self.woken.push(suspension);
                Ok(())
            }
            Wait::Integral => Ok(()),
        }
    }

    pub(super) fn post_freeze(&mut self, term: Word, goal: Word) {
        let suspension = self.suspend(Wait::Freeze, [term, goal, Word::NIL], &[term]);
        if !self.deref(term).is_variable() {
            self.wake_at_once(suspension);
        }
    }

    fn wake_at_once(&mut self, suspension: Word) {
        self.retire(suspension);
        self.woken.push(suspension);
    }

    pub fn post_delay(&mut self, term: Word, goal: Word, shown: Word) {
        let variables = self.variables(&[term]);
        let suspension = self.suspend(Wait::Delay, [term, goal, shown], &variables);
        if variables.is_empty() {
            self.wake_at_once(suspension);
        }
    }

    /// The goals of the delays that have not woken, oldest first.
    pub fn delayed_goals(&self) -> impl Iterator<Item = Word> {
        let live = self.suspensions.iter().filter(|&&suspension| !self.is_retired(suspension));
        live.map(|&suspension| self.suspended(suspension))
            .filter(|(wait, _)| *wait == Wait::Delay)
            .map(|(_, terms)| terms[1])
    }

    /// Whether narrowing a variable, short of binding it, can matter to the suspension.
    pub(super) fn heeds_narrowing(&self, suspension: Word) -> bool {
        matches!(WAITS[self.cell(suspension.address() + WAIT).to_count()], Wait::Difference | Wait::Shape)
    }
}
