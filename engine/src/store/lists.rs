//! Finite lists, their lengths and their concatenation.
//!
//! A list gets a length variable only when something asks for its length. A walk along a list leaves what it found
//! in the list's own words ([`Spine`]), so rules that take a list apart check each cell once.

use smallvec::SmallVec;

use super::suspension::Wait;
use super::{Refusal, Solving, Sort, Store, require, verdict};
use crate::limits::Stop;
use crate::number::Number;
use crate::solver::linear::Relation;
use crate::term::{Spine, Tag, Word};

/// What follows the last cell of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListEnd {
    Nil,
    Variable(Word),
    /// Some other term, or a cycle.
    Improper,
}

impl Store {
    /// How many cells a list has, and how it ends.
    pub fn skip_list(&self, list: Word) -> (usize, ListEnd) {
        let (mut rest, mut length) = (self.deref(list), 0_usize);
        // Brent's method: a cycle returns to a cell saved at a power of two.
        let mut saved = usize::MAX;
        while rest.tag() == Tag::List {
            if let Spine::Closed(more) = rest.spine() {
                return (length + more, ListEnd::Nil);
            }
            if rest.address() == saved {
                return (length, ListEnd::Improper);
            }
            length += 1;
            if length.is_power_of_two() {
                saved = rest.address();
            }
            rest = self.tail(rest);
        }
        match rest {
            Word::NIL => (length, ListEnd::Nil),
            _ if rest.is_variable() => (length, ListEnd::Variable(rest)),
            _ => (length, ListEnd::Improper),
        }
    }

    /// The first `count` items of a list that has as many, dereferenced.
    pub fn list_items(&self, list: Word, count: usize) -> impl Iterator<Item = Word> {
        let mut rest = self.deref(list);
        (0..count).map(move |_| {
            let item = self.deref(self.cell(rest.address()));
            rest = self.tail(rest);
            item
        })
    }

    /// The items of a proper list, dereferenced.
    pub fn proper_list(&self, list: Word) -> Option<Vec<Word>> {
        let (length, end) = self.skip_list(list);
        (end == ListEnd::Nil).then(|| self.list_items(list, length).collect())
    }

    #[inline]
    fn tail(&self, list: Word) -> Word {
        self.deref(self.cell(list.address() + 1))
    }

    /// Binds a variable to a list cell that was just built. If the variable only has to be a list and the tail is new,
    /// the tail takes that over at once and there is nothing to settle.
    #[inline(always)]
    pub fn bind_to_new_cons(&mut self, variable: Word, cons: Word) {
        let tail = cons.address() + 1;
        if self.is_bare_list(variable) && self.cell(tail) == Word::reference(tail) {
            let rest = self.new_constrained(Sort::LIST);
            self.heap.set(tail, rest);
            self.assign(variable.address(), cons.with_spine(Spine::Open));
        } else {
            self.bind(variable, cons);
        }
    }

    /// Makes a term a list, and gives it as a word that says so. Cheap where it already is one.
    #[inline]
    pub fn require_list(&mut self, term: Word) -> Result<Option<Word>, Stop> {
        let term = self.deref(term);
        if term == Word::NIL || (term.tag() == Tag::List && term.spine() != Spine::Unchecked) || self.is_bare_list(term)
        {
            return Ok(Some(term));
        }
        self.require_new_list(term)
    }

    #[inline(never)]
    fn require_new_list(&mut self, term: Word) -> Result<Option<Word>, Stop> {
        if term.tag() == Tag::List {
            let tail = self.tail(term);
            if tail.tag() == Tag::List && tail.spine() == Spine::Open {
                return Ok(Some(term.with_spine(Spine::Open)));
            }
        }
        verdict(self.restrict(term, Sort::LIST))
    }

    /// Walks to the end even past open spines, since binding their last variable may have closed a cycle.
    pub(super) fn restrict_to_list(&mut self, list: Word) -> Solving<Word> {
        let (length, end) = self.skip_list(list);
        match end {
            ListEnd::Improper => return Err(Refusal::Unsolvable),
            ListEnd::Variable(variable) => drop(self.restrict(variable, Sort::LIST)?),
            ListEnd::Nil => {}
        }
        let spine = |length| if end == ListEnd::Nil { Spine::Closed(length) } else { Spine::Open };
        let mut rest = list;
        for remaining in (0..length).rev() {
            let (cell, tail) = (rest.address() + 1, self.tail(rest));
            let labelled = if remaining > 0 { tail.with_spine(spine(remaining)) } else { tail };
            // No tail stays a reference to an argument of some other term, which `setarg/3` could replace.
            if self.cell(cell) != labelled {
                self.assign(cell, labelled);
            }
            if remaining == 0 || (labelled == tail && labelled.spine() == spine(remaining)) {
                break;
            }
            rest = tail;
        }
        Ok(list.with_spine(spine(length)))
    }

    /// Makes a term a list, and gives the number of its known items and its last variable.
    pub(super) fn open_end(&mut self, list: Word) -> Solving<(usize, Option<Word>)> {
        let list = self.restrict(list, Sort::LIST)?;
        match self.skip_list(list) {
            (known, ListEnd::Variable(end)) => Ok((known, Some(end))),
            (known, _) => Ok((known, None)),
        }
    }

    pub(super) fn post_length(&mut self, list: Word, length: Word) -> Solving {
        let (known, end) = self.open_end(list)?;
        let Some(end) = end else { return self.equate(length, Word::count(known)) };
        if let Some(total) = self.number(length) {
            return self.close_list(end, &(&total - &Number::from(known as i64)));
        }
        if known == 0 && self.link(end).is_none() {
            return self.attach_length(end, length);
        }
        let rest = self.length_variable(end)?;
        self.post_offset(length, rest, Relation::Equal, known as i64)
    }

    fn close_list(&mut self, end: Word, length: &Number) -> Solving {
        require(length.is_integer() && length.sign().is_ge())?;
        let length = length.to_i64().ok_or(Stop::Memory)? as usize;
        self.reserve(length.saturating_mul(2))?;
        let items = self.new_open_items(length, Word::NIL);
        self.equate(end, items)
    }

    fn length_variable(&mut self, end: Word) -> Solving<Word> {
        if let Some(link) = self.link(end) {
            return Ok(self.suspended(link).1[1]);
        }
        let length = self.new_variable();
        self.attach_length(end, length)?;
        Ok(length)
    }

    fn attach_length(&mut self, end: Word, length: Word) -> Solving {
        self.post_linear([(&Number::ONE, length)], &Number::ZERO, Relation::AtLeast)?;
        let link = self.suspend(Wait::Length, [end, length, Word::NIL], &[end, length]);
        self.set_link(end, link);
        Ok(())
    }

    pub(super) fn post_concatenation(&mut self, whole: Word, front: Word, back: Word) -> Solving {
        let back = self.restrict(back, Sort::LIST)?;
        let (known, front_end) = self.open_end(front)?;
        let mut whole = self.restrict(whole, Sort::LIST)?;
        if back == Word::NIL {
            return self.equate(whole, front);
        }
        let Some(front_end) = front_end else { return self.share_items(whole, front, known, back) };
        if known > 0 {
            let rest = self.new_variable();
            self.share_items(whole, front, known, rest)?;
            whole = rest;
        }
        // Sharing may have bound the front's own last variable, so the ends are looked up again.
        let [whole_end, front_part, back_end] =
            [self.open_end(whole)?, self.open_end(front_end)?, self.open_end(back)?];
        let surplus = Number::from(whole_end.0 as i64 - front_part.0 as i64 - back_end.0 as i64);
        if let (None, Some(end), None) = (whole_end.1, front_part.1, back_end.1) {
            self.close_list(end, &surplus)?;
        } else {
            let mut lengths: SmallVec<[(Number, Word); 3]> = SmallVec::new();
            for (sign, end) in [(1, whole_end.1), (-1, front_part.1), (-1, back_end.1)] {
                if let Some(end) = end {
                    lengths.push((sign.into(), self.length_variable(end)?));
                }
            }
            self.post_linear(lengths.iter().map(|(sign, length)| (sign, *length)), &surplus, Relation::Equal)?;
        }
        let waiting = self.suspend(Wait::Concatenation, [whole, front_end, back], &[front_end, back]);
        self.agenda.push_back(waiting);
        Ok(())
    }

    /// Makes `whole` the first `count` items of `front`, followed by `rest`.
    fn share_items(&mut self, whole: Word, front: Word, count: usize, rest: Word) -> Solving {
        let (mut whole, mut front, mut count) = (self.deref(whole), self.deref(front), count);
        while count > 0 && whole.tag() == Tag::List {
            self.equate(self.cell(whole.address()), self.cell(front.address()))?;
            (whole, front, count) = (self.tail(whole), self.tail(front), count - 1);
        }
        self.reserve(2 * count)?;
        let items: Vec<Word> = self.list_items(front, count).collect();
        let copy = self.new_list(&items, rest);
        self.equate(whole, copy)
    }
}
