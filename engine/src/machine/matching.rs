//! Matching and building the outermost node of a term, for the hot loop. The terms are dereferenced.

use super::Machine;
use crate::program::{PARTS, Part, TypeTest};
use crate::store::Store;
use crate::term::{Tag, Word};

impl Machine {
    #[inline(always)]
    pub(super) fn match_constant(&mut self, term: Word, constant: Word) -> bool {
        if term.is_variable() {
            self.store.bind(term, constant);
        }
        term.is_variable() || term == constant
    }

    /// The cell of the head.
    #[inline(always)]
    pub(super) fn match_list(&mut self, term: Word, parts: &[Part; 2]) -> Option<usize> {
        if term.tag() == Tag::List {
            let head = term.address();
            return (self.read(parts[0], head) && self.read(parts[1], head + 1)).then_some(head);
        }
        if !term.is_variable() {
            return None;
        }
        let list = self.build_list(parts);
        self.store.bind_to_new_cons(term, list);
        Some(list.address())
    }

    /// The cell of the first argument.
    #[inline(always)]
    pub(super) fn match_structure(&mut self, term: Word, functor: Word, parts: &[Part; PARTS]) -> Option<usize> {
        if term.tag() == Tag::Structure {
            let first = term.address() + 1;
            let matches = self.store.cell(term.address()) == functor
                && self.read(parts[0], first)
                && self.read(parts[1], first + 1)
                && self.read(parts[2], first + 2);
            return matches.then_some(first);
        }
        if !term.is_variable() {
            return None;
        }
        let structure = self.build_structure(functor, parts);
        for _ in PARTS..functor.arity() {
            self.store.new_variable();
        }
        self.store.bind(term, structure);
        Some(structure.address() + 1)
    }

    #[inline(always)]
    pub(super) fn build_list(&mut self, parts: &[Part; 2]) -> Word {
        let head = self.store.top();
        let cells = [self.write(parts[0], head), self.write(parts[1], head + 1)];
        Word::list(self.store.push(cells))
    }

    /// Leaves out the arguments after the parts.
    #[inline(always)]
    pub(super) fn build_structure(&mut self, functor: Word, parts: &[Part; PARTS]) -> Word {
        let first = self.store.top() + 1;
        let cells =
            [functor, self.write(parts[0], first), self.write(parts[1], first + 1), self.write(parts[2], first + 2)];
        Word::structure(self.store.push_some(cells, 1 + functor.arity()))
    }

    #[inline(always)]
    fn read(&mut self, part: Part, cell: usize) -> bool {
        match part {
            Part::Void => {}
            Part::Variable(to) => self.registers[usize::from(to)] = self.store.cell(cell),
            Part::Value(with) => return self.store.unify(self.store.cell(cell), self.registers[usize::from(with)]),
        }
        true
    }

    /// What a cell that is about to be pushed will hold.
    #[inline(always)]
    fn write(&mut self, part: Part, cell: usize) -> Word {
        match part {
            Part::Void => {}
            Part::Variable(to) => self.registers[usize::from(to)] = Word::reference(cell),
            Part::Value(from) => return self.registers[usize::from(from)],
        }
        Word::reference(cell)
    }
}

/// The type tests, on a dereferenced word.
#[inline(always)]
pub(super) fn has_type(store: &Store, test: TypeTest, word: Word) -> bool {
    let tag = word.tag();
    match test {
        TypeTest::Var => word.is_variable(),
        TypeTest::Nonvar => !word.is_variable(),
        TypeTest::Atom => tag == Tag::Atom,
        TypeTest::Number => matches!(tag, Tag::Integer | Tag::Boxed),
        TypeTest::Integer => {
            tag == Tag::Integer || (tag == Tag::Boxed && store.number(word).is_some_and(|n| n.is_integer()))
        }
        TypeTest::Float => store.float(word).is_some(),
        TypeTest::Atomic => !word.is_variable() && !word.is_compound(),
        TypeTest::Compound => word.is_compound(),
        TypeTest::Callable => word.is_compound() || tag == Tag::Atom,
    }
}
