//! Copying terms off the heap and back onto it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::stored::{Stored, StoredConstraint, lay_out};
use super::trail::Change;
use super::{Store, boxed};
use crate::limits::Stop;
use crate::term::{Atom, Span, Spine, Tag, Word};

/// A copy that outgrows this many cells starts again and looks for shared subterms and cycles.
const UNGUARDED_CELLS: usize = 1 << 16;
const SHORT_COPY: usize = 256;

struct Copied {
    cells: Box<[Word]>,
    met_constraints: bool,
}

impl Store {
    /// Stores terms with the constraints on their variables, projected.
    pub fn save(&mut self, roots: &[Word]) -> Result<Stored, Stop> {
        let copy = self.copy_out(roots)?;
        if !copy.met_constraints {
            return Ok(Stored { cells: copy.cells, constraints: Box::default() });
        }
        self.probe(|store| {
            let constraints = store.constraints_on(roots)?;
            let (roots, constraints) = lay_out(roots, constraints.into_iter().map(|c| (c, Span::default())).collect());
            Ok(Stored { cells: store.copy_out(&roots)?.cells, constraints })
        })
    }

    /// Stores terms as if their variables were free.
    pub fn save_unconstrained(&mut self, roots: &[Word]) -> Result<Stored, Stop> {
        Ok(Stored { cells: self.copy_out(roots)?.cells, constraints: Box::default() })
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
        if !finished? {
            return Ok(None);
        }
        let met_constraints = forwarded.iter().any(|change| self.may_be_constrained(change.old));
        // Shrinking a short block in place would leave a sliver that is too small for the next copy.
        let cells = if cells.len() < SHORT_COPY { cells[..].into() } else { cells.into() };
        Ok(Some(Copied { cells, met_constraints }))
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
