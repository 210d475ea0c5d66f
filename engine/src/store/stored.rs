//! Terms that outlive backtracking: clauses, solutions of `findall`, exceptions, global values.

use super::heap::{argument_cells_in, functor_in, key_in};
use super::{Constraint, Kind, Term, boxed};
use crate::limits::{Account, Limits, Stop};
use crate::term::{Atom, Node, NodeId, Span, Spine, Tag, Tree, Word};

/// About what the allocator adds to a block.
const ALLOCATOR_BYTES: usize = 16;

/// Some terms, the roots, with constraints on them. The cells are a small heap whose first cells are the roots; a
/// variable is a cell that refers to itself, and no reference leads to anything else.
#[derive(Clone, Debug, Default)]
pub struct Stored {
    pub(super) cells: Box<[Word]>,
    pub(super) constraints: Box<[StoredConstraint]>,
}

#[derive(Clone, Debug)]
pub struct StoredConstraint {
    pub kind: Kind,
    /// The cells that hold its terms.
    pub terms: std::ops::Range<usize>,
    /// What it was lowered from.
    pub span: Span,
}

impl Stored {
    /// Stores terms of a syntax tree that hold no operation. Also gives the cell of each variable that occurs.
    pub fn from_tree(
        tree: &Tree,
        roots: &[NodeId],
        constraints: Vec<(Constraint<NodeId>, Span)>,
    ) -> (Self, Vec<Option<usize>>) {
        let (roots, constraints) = lay_out(roots, constraints);
        let mut cells = vec![Word::NIL; roots.len()];
        let mut homes = vec![None; tree.variables.len()];
        let mut pending: Vec<(usize, NodeId)> = roots.into_iter().enumerate().rev().collect();
        while let Some((cell, id)) = pending.pop() {
            cells[cell] = match tree.node(id) {
                Node::Variable(variable) => Word::reference(*homes[*variable].get_or_insert(cell)),
                Node::Atom(atom) => Word::atom(*atom),
                Node::Number(number) => boxed::encode_number(&mut cells, number),
                Node::Float(value) => boxed::encode_float(&mut cells, *value),
                Node::Operation(_) => unreachable!("operations are lowered to constraints first"),
                Node::Compound(name) => {
                    let children = tree.children(id);
                    let word = if (*name, children.len()) == (Atom::DOT, 2) {
                        Word::list(cells.len())
                    } else {
                        cells.push(Word::functor(*name, children.len()));
                        Word::structure(cells.len() - 1)
                    };
                    let first = cells.len();
                    cells.resize(first + children.len(), Word::NIL);
                    pending.extend(children.iter().enumerate().rev().map(|(index, &child)| (first + index, child)));
                    word
                }
            };
        }
        (Self { cells: cells.into(), constraints }, homes)
    }

    pub fn cells(&self) -> &[Word] {
        &self.cells
    }

    pub fn constraints(&self) -> &[StoredConstraint] {
        &self.constraints
    }

    #[inline]
    pub fn functor(&self, word: Word) -> Option<(Atom, usize)> {
        functor_in(&self.cells, word)
    }

    #[inline]
    pub fn arguments(&self, word: Word) -> &[Word] {
        &self.cells[argument_cells_in(&self.cells, word)]
    }

    /// See [`Store::key`].
    #[inline]
    pub fn key(&self, word: Word) -> Option<Word> {
        key_in(&self.cells, word)
    }

    /// The value of an integer word or a boxed word.
    pub fn numeric(&self, word: Word) -> Term {
        boxed::decode(&self.cells, word)
    }

    /// Each occurrence of a variable in some of its terms, which must be finite.
    pub fn variable_occurrences(&self, terms: &[Word]) -> Vec<Word> {
        let (mut pending, mut found) = (terms.to_vec(), Vec::new());
        while let Some(word) = pending.pop() {
            found.extend(word.is_variable().then_some(word));
            pending.extend(self.arguments(word));
        }
        found
    }

    /// The atoms that stand as terms.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        let cells = std::iter::successors(Some(0), |&cell| Some(cell + 1 + self.cells.get(cell)?.raw_length()));
        cells.filter_map(|cell| self.cells.get(cell)?.to_atom())
    }

    pub fn fingerprint(&self) -> Fingerprint {
        let (mut cells, mut index) = (self.cells.to_vec(), 0);
        while let Some(word) = cells.get_mut(index) {
            index += 1 + word.raw_length();
            if word.tag() == Tag::List {
                *word = word.with_spine(Spine::Unchecked);
            }
        }
        Fingerprint(cells.into(), self.constraints.iter().map(|constraint| constraint.kind.clone()).collect())
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + ALLOCATOR_BYTES + size_of_val(&*self.cells) + size_of_val(&*self.constraints)
    }
}

/// Equal for variants whose constraints were projected alike. It leaves out what lists know of their own lengths.
#[derive(PartialEq, Eq, Hash)]
pub struct Fingerprint(Box<[Word]>, Box<[Kind]>);

/// Stored terms that count against the memory budget for as long as they live.
pub struct Charged {
    pub stored: Stored,
    _account: Account,
}

impl Charged {
    pub fn new(stored: Stored, limits: &Limits) -> Result<Self, Stop> {
        // It lives in a table that may be half empty.
        Ok(Self { _account: limits.hold(2 * size_of::<Self>() + stored.bytes())?, stored })
    }
}

/// Puts the terms of the constraints behind the roots.
pub(super) fn lay_out<T: Copy>(
    roots: &[T],
    constraints: Vec<(Constraint<T>, Span)>,
) -> (Vec<T>, Box<[StoredConstraint]>) {
    let mut roots = roots.to_vec();
    let place = |(constraint, span): (Constraint<T>, Span)| {
        let first = roots.len();
        roots.extend(constraint.terms);
        StoredConstraint { kind: constraint.kind, terms: first..roots.len(), span }
    };
    let constraints = constraints.into_iter().map(place).collect();
    (roots, constraints)
}
