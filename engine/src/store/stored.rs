//! Terms that outlive backtracking: clauses, solutions of `findall`, exceptions, global values.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::heap::{argument_cells_in, functor_in, key_in};
use super::trail::Change;
use super::{Constraint, Kind, Store, Term, boxed};
use crate::limits::{Account, Limits, Stop};
use crate::term::{Atom, Node, NodeId, Span, Spine, Tag, Tree, Word};

/// A copy that outgrows this many cells starts again and looks for shared subterms and cycles.
const UNGUARDED_CELLS: usize = 1 << 16;
/// About what the allocator adds to a block.
const ALLOCATOR_BYTES: usize = 16;

/// Some terms, the roots, with constraints on them. The cells are a small heap whose first cells are the roots; a
/// variable is a cell that refers to itself, and no reference leads to anything else.
#[derive(Clone, Debug, Default)]
pub struct Stored {
    cells: Box<[Word]>,
    constraints: Box<[StoredConstraint]>,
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

    /// The atoms that stand as terms.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        let cells = std::iter::successors(Some(0), |&cell| Some(cell + 1 + self.cells.get(cell)?.raw_length()));
        cells.filter_map(|cell| self.cells.get(cell)?.to_atom())
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + ALLOCATOR_BYTES + size_of_val(&*self.cells) + size_of_val(&*self.constraints)
    }
}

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
fn lay_out<T: Copy>(roots: &[T], constraints: Vec<(Constraint<T>, Span)>) -> (Vec<T>, Box<[StoredConstraint]>) {
    let mut roots = roots.to_vec();
    let place = |(constraint, span): (Constraint<T>, Span)| {
        let first = roots.len();
        roots.extend(constraint.terms);
        StoredConstraint { kind: constraint.kind, terms: first..roots.len(), span }
    };
    let constraints = constraints.into_iter().map(place).collect();
    (roots, constraints)
}

struct Copied {
    cells: Vec<Word>,
    met_constraints: bool,
}

impl Store {
    /// Stores terms with the constraints on their variables, projected.
    pub fn save(&mut self, roots: &[Word]) -> Result<Stored, Stop> {
        let copy = self.copy_out(roots)?;
        if !copy.met_constraints {
            return Ok(Stored { cells: copy.cells.into(), constraints: Box::default() });
        }
        self.probe(|store| {
            let constraints = store.constraints_on(roots)?;
            let (roots, constraints) = lay_out(roots, constraints.into_iter().map(|c| (c, Span::default())).collect());
            Ok(Stored { cells: store.copy_out(&roots)?.cells.into(), constraints })
        })
    }

    /// Stores terms as if their variables were free.
    pub fn save_unconstrained(&mut self, roots: &[Word]) -> Result<Stored, Stop> {
        Ok(Stored { cells: self.copy_out(roots)?.cells.into(), constraints: Box::default() })
    }

    /// Copies stored terms onto the heap without their constraints. Root `i` is the cell at the returned address + `i`.
    #[inline]
    pub fn load_unconstrained(&mut self, stored: &Stored) -> Result<usize, Stop> {
        if stored.cells.len() > 256 {
            self.reserve(stored.cells.len())?;
        }
        let base = self.top();
        self.heap.extend_from_slice(&stored.cells);
        let cells = &mut self.heap[base..];
        let mut index = 0;
        while let Some(word) = cells.get_mut(index) {
            index += 1 + word.raw_length();
            if word.is_pointer() {
                *word = word.with_address(word.address() + base);
            }
        }
        Ok(base)
    }

    /// Posts one constraint of terms that were loaded at `base`.
    pub fn post_loaded(&mut self, constraint: &StoredConstraint, base: usize) -> Result<bool, Stop> {
        let terms: SmallVec<[Word; 8]> = constraint.terms.clone().map(|cell| self.cell(base + cell)).collect();
        self.post(&constraint.kind, &terms)
    }

    /// Posts all constraints of terms that were loaded at `base`.
    pub fn post_all_loaded(&mut self, stored: &Stored, base: usize) -> Result<bool, Stop> {
        for constraint in stored.constraints() {
            if !self.post_loaded(constraint, base)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A new copy of the first root of what [`Store::save`] stored, with its constraints.
    pub fn load(&mut self, stored: &Stored) -> Result<Word, Stop> {
        let base = self.load_unconstrained(stored)?;
        let solvable = self.post_all_loaded(stored, base)?;
        debug_assert!(solvable, "the projection of a solvable system is solvable");
        Ok(self.cell(base))
    }

    fn copy_out(&mut self, roots: &[Word]) -> Result<Copied, Stop> {
        if let Some(copy) = self.copy_cells(roots, None)? {
            return Ok(copy);
        }
        self.copy_cells(roots, Some(FxHashMap::default()))?.ok_or(Stop::Memory)
    }

    /// Copies breadth first. While it runs, a variable's cell holds a header that gives the address of its copy.
    fn copy_cells(
        &mut self,
        roots: &[Word],
        mut shared: Option<FxHashMap<usize, Word>>,
    ) -> Result<Option<Copied>, Stop> {
        let mut cells = Vec::with_capacity(roots.len() + 15);
        cells.extend_from_slice(roots);
        let mut forwarded: SmallVec<[Change; 8]> = SmallVec::new();
        let (mut scan, mut next_check) = (0, UNGUARDED_CELLS);
        let finished = loop {
            let Some(&word) = cells.get(scan) else { break Ok(true) };
            if cells.len() > next_check {
                next_check = cells.len() + UNGUARDED_CELLS;
                match self.limits().afford(size_of_val(&cells[..])) {
                    Ok(()) if shared.is_some() => {}
                    affordable => break affordable.map(|()| false),
                }
            }
            if word.is_pointer() {
                let word = self.deref(word);
                cells[scan] = match word.tag() {
                    Tag::Reference | Tag::Constrained => {
                        forwarded.push(Change { address: word.address(), old: word });
                        self.heap.set(word.address(), Word::functor(Atom::NIL, 0).with_address(scan));
                        Word::reference(scan)
                    }
                    Tag::Header => Word::reference(word.address()),
                    Tag::Integer | Tag::Atom => word,
                    _ => match &mut shared {
                        Some(shared) => {
                            *shared.entry(word.address()).or_insert_with(|| self.copy_node(word, &mut cells))
                        }
                        None => self.copy_node(word, &mut cells),
                    },
                };
            }
            scan += 1 + word.raw_length();
        };
        self.restore_cells(&forwarded);
        let met_constraints = forwarded.iter().any(|change| change.old.tag() == Tag::Constrained);
        Ok(finished?.then_some(Copied { cells, met_constraints }))
    }

    /// Appends a node whose arguments still refer to the heap.
    fn copy_node(&self, word: Word, cells: &mut Vec<Word>) -> Word {
        let copy = word.with_address(cells.len());
        if word.tag() == Tag::Boxed {
            cells.extend_from_slice(boxed::extent(&self.heap, word));
            return copy;
        }
        if word.tag() == Tag::Structure {
            cells.push(self.cell(word.address()));
        }
        cells.extend(self.argument_cells(word).map(Word::reference));
        // The last variable of an open list may lose its sort in the copy.
        if word.tag() == Tag::List && word.spine() == Spine::Open { copy.with_spine(Spine::Unchecked) } else { copy }
    }
}
