//! The clauses of a predicate in order, hash indexes on any argument, and searches that survive changes.
//!
//! An erased clause stays in its chains while a search that started earlier may need it. A chain that holds too many
//! is replaced by a clean one, and searches under way keep the old.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Clause;
use crate::limits::Limits;
use crate::store::Store;
use crate::term::Word;

/// Up to this many clauses are scanned without an index.
const FEW_CLAUSES: usize = 8;

#[derive(Default)]
struct Links {
    clauses: RefCell<VecDeque<Rc<Clause>>>,
    /// How many were added at the front, by which positions are counted from the first clause ever added.
    prepended: Cell<usize>,
    erased: Cell<usize>,
    /// Erased clauses that searches had to step over.
    wasted_steps: Cell<usize>,
}

#[derive(Clone, Default)]
enum Chain {
    #[default]
    Empty,
    One(Rc<Clause>),
    Many(Rc<Links>),
}

impl Chain {
    fn len(&self) -> usize {
        match self {
            Self::Empty => 0,
            Self::One(_) => 1,
            Self::Many(links) => links.clauses.borrow().len() - links.erased.get(),
        }
    }

    fn to_vec(&self) -> Vec<Rc<Clause>> {
        match self {
            Self::Empty => Vec::new(),
            Self::One(clause) => vec![clause.clone()],
            Self::Many(links) => links.clauses.borrow().iter().filter(|one| !one.is_erased()).cloned().collect(),
        }
    }

    fn of(clauses: Vec<Rc<Clause>>) -> Self {
        match &clauses[..] {
            [] => Self::Empty,
            [only] => Self::One(only.clone()),
            _ => Self::Many(Rc::new(Links { clauses: RefCell::new(clauses.into()), ..Links::default() })),
        }
    }

    fn add(&mut self, clause: Rc<Clause>, at_front: bool) {
        match self {
            Self::Empty => *self = Self::One(clause),
            Self::One(old) if at_front => *self = Self::of(vec![clause, old.clone()]),
            Self::One(old) => *self = Self::of(vec![old.clone(), clause]),
            Self::Many(links) if at_front => {
                links.clauses.borrow_mut().push_front(clause);
                links.prepended.set(links.prepended.get() + 1);
            }
            Self::Many(links) => links.clauses.borrow_mut().push_back(clause),
        }
    }

    /// Takes note that one of its clauses was erased.
    fn lose_one(&mut self) {
        match self {
            Self::Many(links) => links.erased.set(links.erased.get() + 1),
            _ => *self = Self::Empty,
        }
        self.tidy();
    }

    fn tidy(&mut self) {
        let Self::Many(links) = self else { return };
        if links.erased.get() == 0 {
            return;
        }
        if let Some(Links { clauses, erased, .. }) = Rc::get_mut(links) {
            // No search is under way. Queues and stacks lose their first clause, so this keeps them clean.
            while clauses.get_mut().front().is_some_and(|first| first.is_erased()) {
                clauses.get_mut().pop_front();
                *erased.get_mut() -= 1;
            }
        }
        let length = links.clauses.borrow().len();
        if 2 * links.erased.get() >= length || links.wasted_steps.get() > length {
            *self = Self::of(self.to_vec());
        }
    }

    fn cursor(&mut self) -> Cursor {
        self.tidy();
        let position = if let Self::Many(links) = self { 0_usize.wrapping_sub(links.prepended.get()) } else { 0 };
        Cursor { chain: self.clone(), position }
    }
}

/// The clauses by the key of one argument.
#[derive(Default)]
struct Index {
    keyed: FxHashMap<Word, Chain>,
    /// Those with a variable there.
    open: Chain,
}

impl Index {
    fn add(&mut self, clause: &Rc<Clause>, position: usize, at_front: bool) {
        let chain = clause.key(position).map_or(&mut self.open, |key| self.keyed.entry(key).or_default());
        chain.add(clause.clone(), at_front);
    }

    fn lose(&mut self, key: Option<Word>) {
        let Some(key) = key else { return self.open.lose_one() };
        if let Entry::Occupied(mut entry) = self.keyed.entry(key) {
            entry.get_mut().lose_one();
            if entry.get().len() == 0 {
                entry.remove();
            }
        }
    }
}

#[derive(Default)]
pub(super) struct ClauseList {
    all: Chain,
    indexes: Vec<(usize, Index)>,
}

impl ClauseList {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn to_vec(&self) -> Vec<Rc<Clause>> {
        self.all.to_vec()
    }

    pub fn add(&mut self, mut clause: Clause, generation: u64, at_front: bool) {
        clause.added_in = generation;
        clause.rank = if at_front { -(generation as i64) } else { generation as i64 };
        let clause = Rc::new(clause);
        for (position, index) in &mut self.indexes {
            index.add(&clause, *position, at_front);
        }
        self.all.add(clause, at_front);
    }

    pub fn erase(&mut self, clause: &Clause, generation: u64) {
        clause.erased_in.set(generation);
        self.all.lose_one();
        for (position, index) in &mut self.indexes {
            index.lose(clause.key(*position));
        }
        if self.len() == 0 {
            self.indexes.clear();
        }
    }

    /// Tries the known arguments from left to right until one's index leaves few clauses.
    pub fn candidates(&mut self, store: &Store, arguments: &[Word], generation: u64) -> Candidates {
        let key_at = |(position, &argument): (usize, &Word)| Some((position, store.key(argument)?));
        let mut keys: Keys = arguments.iter().enumerate().filter_map(key_at).collect();
        let (mut fewest, mut cursors) = (self.len(), None);
        let mut used = None;
        for &(position, key) in &keys {
            if fewest <= FEW_CLAUSES {
                break;
            }
            let Some(Index { keyed, open }) = self.index(position, store.limits()) else { break };
            let keyed = keyed.get_mut(&key);
            let count = keyed.as_ref().map_or(0, |chain| chain.len()) + open.len();
            if count < fewest {
                (fewest, cursors) = (count, Some([keyed.map(Chain::cursor).unwrap_or_default(), open.cursor()]));
                used = Some(position);
            }
        }
        keys.retain(|(position, _)| Some(*position) != used);
        let mut cursors = cursors.unwrap_or_else(|| [self.all.cursor(), Cursor::default()]);
        let upcoming = [cursors[0].next(&keys, generation), cursors[1].next(&keys, generation)];
        Candidates { cursors, upcoming, keys, generation }
    }

    /// None if an interrupt came while it was being built.
    fn index(&mut self, position: usize, limits: &Limits) -> Option<&mut Index> {
        if self.indexes.iter().all(|(indexed, _)| *indexed != position) {
            let mut index = Index::default();
            for clause in self.all.to_vec() {
                limits.poll().ok()?;
                index.add(&clause, position, false);
            }
            self.indexes.push((position, index));
        }
        self.indexes.iter_mut().find(|(indexed, _)| *indexed == position).map(|(_, index)| index)
    }
}

/// The known arguments of a goal: position and key.
type Keys = SmallVec<[(usize, Word); 3]>;

#[derive(Default)]
struct Cursor {
    chain: Chain,
    position: usize,
}

impl Cursor {
    #[inline]
    fn next(&mut self, keys: &Keys, generation: u64) -> Option<Rc<Clause>> {
        let may_match = |clause: &Clause| keys.iter().all(|&(at, key)| clause.key(at).is_none_or(|own| own == key));
        match &self.chain {
            Chain::Empty => None,
            Chain::One(_) => match std::mem::take(&mut self.chain) {
                Chain::One(clause) if may_match(&clause) => Some(clause),
                _ => None,
            },
            Chain::Many(links) => {
                let clauses = links.clauses.borrow();
                while let Some(clause) = clauses.get(self.position.wrapping_add(links.prepended.get())) {
                    self.position = self.position.wrapping_add(1);
                    if clause.added_in > generation {
                        return None;
                    } else if !clause.is_visible_in(generation) {
                        links.wasted_steps.set(links.wasted_steps.get() + 1);
                    } else if may_match(clause) {
                        return Some(clause.clone());
                    }
                }
                None
            }
        }
    }
}

/// A search among the clauses that existed when it started. It holds nothing of the heap.
pub struct Candidates {
    cursors: [Cursor; 2],
    upcoming: [Option<Rc<Clause>>; 2],
    keys: Keys,
    generation: u64,
}

impl Candidates {
    pub fn is_exhausted(&self) -> bool {
        matches!(self.upcoming, [None, None])
    }
}

impl Iterator for Candidates {
    type Item = Rc<Clause>;

    #[inline]
    fn next(&mut self) -> Option<Rc<Clause>> {
        let earlier = match &self.upcoming {
            [None, None] => return None,
            [Some(keyed), Some(open)] => usize::from(open.rank < keyed.rank),
            [keyed, _] => usize::from(keyed.is_none()),
        };
        let following = self.cursors[earlier].next(&self.keys, self.generation);
        std::mem::replace(&mut self.upcoming[earlier], following)
    }
}
