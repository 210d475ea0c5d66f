//! Goals and lists of goals. They are records on the heap, so that backtracking restores them and the collector frees
//! them.

use super::rules::{INFINITE, Index};
use crate::machine::Fault;
use crate::store::Store;
use crate::term::{Atom, Word};

/// No record, no written index, no memo.
pub(super) const NONE: Word = Word::NIL;

/// The field that links a record into a list.
const NEXT: usize = 0;
const PROGRAM_GOAL: Atom = Atom::ascii(b'g');
const LIBRARY_GOAL: Atom = Atom::ascii(b'l');

#[inline(always)]
pub(super) fn new_record<const N: usize>(store: &mut Store, kind: Atom, fields: [Word; N]) -> Word {
    let record = Word::structure(store.push([Word::functor(kind, N)]));
    store.push(fields);
    record
}

#[inline(always)]
pub(super) fn record_kind(store: &Store, record: Word) -> Atom {
    store.cell(record.address()).name()
}

/// The first fields of a record.
#[inline(always)]
pub(super) fn fields<const N: usize>(store: &Store, record: Word) -> [Word; N] {
    std::array::from_fn(|field| store.cell(record.address() + 1 + field))
}

#[inline(always)]
pub(super) fn set_field(store: &mut Store, record: Word, field: usize, value: Word) {
    store.assign(record.address() + 1 + field, value);
}

/// A field that holds an index or a time.
#[inline(always)]
pub(super) fn to_index(field: Word) -> Index {
    field.to_count() as Index
}

/// Numbers the goals of one branch of the search tree in the order in which they appear.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GoalId(pub usize);

#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub term: Word,
    /// The index in the text, or [`NONE`].
    pub written: Word,
    /// What the indexed stack leaves it at most. From its selection on, its index.
    pub limit: Index,
    /// The join that waits for it, or [`NONE`].
    pub join: Word,
    /// How many choices a cut in it leaves.
    pub cut: usize,
    pub id: GoalId,
    /// How far it had come when it was put aside, or [`NONE`].
    pub memo: Word,
    /// It belongs to a library predicate: it runs in the standard order, and is neither counted nor shown.
    pub in_library: bool,
}

/// What a goal's written index says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Written {
    Nothing,
    Steps(Index),
    Fix,
}

impl Goal {
    /// A goal of the program that nothing limits or waits for.
    #[inline(always)]
    pub fn new(term: Word, id: GoalId) -> Self {
        Self { term, written: NONE, limit: INFINITE, join: NONE, cut: 0, id, memo: NONE, in_library: false }
    }

    /// Makes its record, in no list.
    #[inline(always)]
    pub fn record(&self, store: &mut Store) -> Word {
        let Self { term, written, limit, join, cut, id, memo, in_library } = *self;
        let kind = if in_library { LIBRARY_GOAL } else { PROGRAM_GOAL };
        let [limit, cut, id] = [Word::small(limit), Word::count(cut), Word::count(id.0)];
        new_record(store, kind, [NONE, term, written, limit, join, cut, id, memo])
    }

    #[inline(always)]
    pub fn of(store: &Store, record: Word) -> Self {
        let [_, term, written, limit, join, cut, id, memo] = fields(store, record);
        let (limit, cut, id) = (to_index(limit), cut.to_count(), GoalId(id.to_count()));
        let in_library = record_kind(store, record) == LIBRARY_GOAL;
        Self { term: store.deref(term), written, limit, join, cut, id, memo, in_library }
    }

    /// An argument of its term, dereferenced.
    pub fn argument(&self, store: &Store, position: usize) -> Word {
        store.deref(store.arguments(self.term)[position])
    }
}

impl Written {
    /// The `written` field for an index in the text. The index `[]` must not pass for none.
    pub fn field(store: &mut Store, index: Word) -> Word {
        if index == NONE { Word::reference(store.push([index])) } else { index }
    }

    #[inline]
    pub fn of(store: &Store, field: Word) -> Result<Self, Fault> {
        if field == NONE {
            return Ok(Self::Nothing);
        }
        let index = store.deref(field);
        let is_huge = || store.number(index).is_some_and(|number| number.is_integer() && number.sign().is_gt());
        match index.to_integer() {
            Some(steps @ 1..) => Ok(Self::Steps(steps.min(INFINITE))),
            _ if index == Atom::FIX.into() => Ok(Self::Fix),
            _ if index.is_variable() => Err(Fault::Instantiation),
            _ if is_huge() => Ok(Self::Steps(INFINITE)),
            _ => Err(Fault::Domain("goal_index", index)),
        }
    }

    #[inline]
    pub fn steps(self) -> Option<Index> {
        match self {
            Self::Nothing => None,
            Self::Steps(steps) => Some(steps),
            Self::Fix => Some(INFINITE),
        }
    }
}

/// Linked records. The last is meaningless while there is no first.
#[derive(Clone, Copy)]
pub(super) struct List {
    pub first: Word,
    pub last: Word,
}

impl List {
    pub const EMPTY: Self = Self { first: NONE, last: NONE };

    #[inline(always)]
    pub fn of(record: Word) -> Self {
        Self { first: record, last: record }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.first == NONE
    }

    /// This list, then the other.
    #[inline(always)]
    pub fn then(self, other: Self, store: &mut Store) -> Self {
        if self.is_empty() {
            return other;
        }
        if other.is_empty() {
            return self;
        }
        set_field(store, self.last, NEXT, other.first);
        Self { first: self.first, last: other.last }
    }

    /// All but the first.
    #[inline(always)]
    pub fn rest(self, store: &Store) -> Self {
        let [first] = fields(store, self.first);
        if first == NONE { Self::EMPTY } else { Self { first, ..self } }
    }
}
