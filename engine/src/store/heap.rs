//! Building terms on the heap, and looking at them.

use std::ops::Range;

use super::{Store, boxed};
use crate::number::Number;
use crate::term::{Atom, Raw, Tag, Word};

/// The outermost node of a term.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Variable,
    Atom(Atom),
    Number(Number),
    Float(f64),
    /// Name and arity. A list cell is `'.'/2`.
    Compound(Atom, usize),
}

impl Store {
    #[inline(always)]
    pub fn cell(&self, address: usize) -> Word {
        *self.heap.at(address)
    }

    /// Follows bindings to a value or an unbound variable.
    #[inline(always)]
    pub fn deref(&self, mut word: Word) -> Word {
        while word.is_variable() {
            let next = self.cell(word.address());
            if next == word {
                break;
            }
            word = next;
        }
        word
    }

    pub fn term(&self, word: Word) -> Term {
        let word = self.deref(word);
        match word.tag() {
            Tag::Reference | Tag::Constrained | Tag::Header => Term::Variable,
            Tag::Atom => Term::Atom(word.name()),
            Tag::List => Term::Compound(Atom::DOT, 2),
            Tag::Structure => Term::Compound(self.cell(word.address()).name(), self.cell(word.address()).arity()),
            Tag::Integer | Tag::Boxed => boxed::decode(&self.heap, word),
        }
    }

    /// The value of an integer or fraction.
    #[inline]
    pub fn number(&self, word: Word) -> Option<Number> {
        let word = self.deref(word);
        match word.tag() {
            Tag::Integer => word.to_integer().map(Number::from),
            Tag::Boxed => match boxed::decode(&self.heap, word) {
                Term::Number(number) => Some(number),
                _ => None,
            },
            _ => None,
        }
    }

    /// The value of a dereferenced float.
    #[inline(always)]
    pub fn float(&self, word: Word) -> Option<f64> {
        let is_float = word.tag() == Tag::Boxed && self.cell(word.address()) == Word::raw_header(Raw::Float, 1);
        is_float.then(|| f64::from_bits(self.cell(word.address() + 1).bits()))
    }

    /// The name and arity of an atom or compound.
    #[inline]
    pub fn functor(&self, word: Word) -> Option<(Atom, usize)> {
        functor_in(&self.heap, self.deref(word))
    }

    /// The arguments of a compound, not dereferenced; none for any other term.
    #[inline]
    pub fn arguments(&self, word: Word) -> &[Word] {
        &self.heap[self.argument_cells(self.deref(word))]
    }

    /// The arguments of a term that has this name and arity, dereferenced.
    pub fn matching<const N: usize>(&self, word: Word, name: Atom) -> Option<[Word; N]> {
        (self.functor(word)? == (name, N)).then(|| std::array::from_fn(|index| self.deref(self.arguments(word)[index])))
    }

    /// Where the arguments of a dereferenced term are.
    #[inline(always)]
    pub fn argument_cells(&self, word: Word) -> Range<usize> {
        argument_cells_in(&self.heap, word)
    }

    #[inline(always)]
    pub fn new_variable(&mut self) -> Word {
        let variable = Word::reference(self.heap.len());
        self.heap.push(variable);
        variable
    }

    /// The address that the next cell gets.
    #[inline(always)]
    pub fn top(&self) -> usize {
        self.heap.len()
    }

    /// Appends cells, and gives the address of the first.
    #[inline(always)]
    pub fn push<const N: usize>(&mut self, cells: [Word; N]) -> usize {
        let address = self.heap.len();
        self.heap.extend_from_slice(&cells);
        address
    }

    /// Appends at most `count` of the cells, without a loop.
    #[inline(always)]
    pub fn push_some<const N: usize>(&mut self, cells: [Word; N], count: usize) -> usize {
        let address = self.push(cells);
        self.heap.truncate(address + count);
        address
    }

    #[inline(always)]
    pub fn new_cons(&mut self, head: Word, tail: Word) -> Word {
        Word::list(self.push([head, tail]))
    }

    /// An atom when there are no arguments, and a list cell for `'.'/2`.
    pub fn new_compound(&mut self, name: Atom, arguments: &[Word]) -> Word {
        match *arguments {
            [] => Word::atom(name),
            [head, tail] if name == Atom::DOT => self.new_cons(head, tail),
            _ => {
                let address = self.push([Word::functor(name, arguments.len())]);
                self.heap.extend_from_slice(arguments);
                Word::structure(address)
            }
        }
    }

    /// A structure whose arguments are new variables. Never `'.'/2`.
    #[inline(always)]
    pub fn new_structure(&mut self, functor: Word) -> Word {
        let address = self.push([functor]);
        for _ in 0..functor.arity() {
            self.new_variable();
        }
        Word::structure(address)
    }

    pub fn new_list(&mut self, items: &[Word], tail: Word) -> Word {
        self.heap.reserve(2 * items.len());
        items.iter().rev().fold(tail, |list, &item| self.new_cons(item, list))
    }

    /// The goals with commas between them; `true` for none.
    pub fn new_conjunction(&mut self, goals: &[Word]) -> Word {
        let conjoin = |rest, goal| self.new_compound(Atom::COMMA, &[goal, rest]);
        goals.iter().copied().rev().reduce(conjoin).unwrap_or(Atom::TRUE.into())
    }

    /// A list of `length` new variables.
    pub fn new_open_items(&mut self, length: usize, tail: Word) -> Word {
        let first = self.top();
        for left in (0..length).rev() {
            let address = self.top();
            self.push([Word::reference(address), if left == 0 { tail } else { Word::list(address + 2) }]);
        }
        if length == 0 { tail } else { Word::list(first) }
    }

    #[inline]
    pub fn new_integer(&mut self, value: i64) -> Word {
        Word::integer(value).unwrap_or_else(|| self.new_number(&value.into()))
    }

    #[inline]
    pub fn new_number(&mut self, number: &Number) -> Word {
        boxed::encode_number(&mut self.heap, number)
    }

    pub fn new_float(&mut self, value: f64) -> Word {
        boxed::encode_float(&mut self.heap, value)
    }
}

#[inline(always)]
pub(super) fn functor_in(cells: &[Word], word: Word) -> Option<(Atom, usize)> {
    match word.tag() {
        Tag::Atom => Some((word.name(), 0)),
        Tag::List => Some((Atom::DOT, 2)),
        Tag::Structure => Some((cells[word.address()].name(), cells[word.address()].arity())),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn argument_cells_in(cells: &[Word], word: Word) -> Range<usize> {
    let address = word.address();
    match word.tag() {
        Tag::List => address..address + 2,
        Tag::Structure => address + 1..address + 1 + cells[address].arity(),
        _ => 0..0,
    }
}

/// What tells a dereferenced term from others at a glance, for indexing; nothing for a variable.
#[inline(always)]
pub(super) fn key_in(cells: &[Word], word: Word) -> Option<Word> {
    // Tests in order of frequency are faster here than a jump table.
    if word.is_compound() {
        Some(if word.tag() == Tag::List { Word::list(0) } else { cells[word.address()] })
    } else if word.is_variable() {
        None
    } else {
        Some(if word.tag() == Tag::Boxed { boxed::key(cells, word) } else { word })
    }
}

impl Store {
    /// Two terms with different keys do not unify. A variable has none.
    #[inline(always)]
    pub fn key(&self, word: Word) -> Option<Word> {
        key_in(&self.heap, self.deref(word))
    }
}
