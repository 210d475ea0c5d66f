//! The block of cells behind a constrained variable.

use smallvec::SmallVec;

use super::{Sort, Store};
use crate::solver::{boolean, linear};
use crate::term::{Tag, Word};

const SORT: usize = 1;
/// The ids in the two solvers, each one higher, so that 0 means none.
const SOLVER_IDS: usize = 2;
/// The suspension that gives a list its length or a tree its label and daughters, or `[]`.
const LINK: usize = 3;
/// The suspensions to look at when the variable changes, newest first.
const WATCHERS: usize = 4;
pub(super) const BLOCK_CELLS: usize = 5;

const ID_BITS: u32 = 30;

/// What happened to a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum News {
    Bound,
    /// It got a smaller sort, a shape, or another variable's constraints.
    Narrowed,
}

/// The variable that each id of a solver was made for.
#[derive(Default)]
pub(super) struct Owners(Vec<Option<Word>>);

impl Owners {
    pub fn get(&self, id: usize) -> Option<Word> {
        self.0.get(id).copied().flatten()
    }

    pub fn set(&mut self, id: usize, owner: Word) {
        if id >= self.0.len() {
            self.0.resize(id + 1, None);
        }
        self.0[id] = Some(owner);
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Word> {
        self.0.iter_mut().flatten()
    }
}

impl Store {
    /// The constrained variable that stands for a dereferenced variable, made if need be.
    pub(super) fn constrain(&mut self, variable: Word) -> Word {
        if variable.tag() == Tag::Constrained {
            return variable;
        }
        let constrained = self.new_constrained(Sort::ANY);
        self.bind(variable, constrained);
        constrained
    }

    #[inline]
    pub(super) fn declared_sort(&self, block: usize) -> Sort {
        Sort::from_word(self.cell(block + SORT))
    }

    /// Whether being a list is all that is asked of a dereferenced term, which is a variable.
    #[inline]
    pub(super) fn is_bare_list(&self, term: Word) -> bool {
        term.tag() == Tag::Constrained
            && self.declared_sort(term.address()) == Sort::LIST
            && self.cell(term.address() + WATCHERS) == Word::NIL
    }

    #[inline]
    pub(super) fn new_constrained(&mut self, sort: Sort) -> Word {
        let constrained = Word::constrained(self.top());
        self.push([constrained, sort.to_word(), Word::ZERO, Word::NIL, Word::NIL]);
        constrained
    }

    pub(super) fn set_sort(&mut self, variable: Word, sort: Sort) {
        self.assign(variable.address() + SORT, sort.to_word());
    }

    pub(super) fn has_solver_id(&self, variable: Word) -> bool {
        self.cell(variable.address() + SOLVER_IDS) != Word::ZERO
    }

    pub(super) fn linear_id(&self, block: usize) -> Option<linear::Var> {
        let ids = self.cell(block + SOLVER_IDS).to_count();
        (ids & ((1 << ID_BITS) - 1)).checked_sub(1).map(linear::Var::from_index)
    }

    pub(super) fn boolean_id(&self, block: usize) -> Option<boolean::Var> {
        (self.cell(block + SOLVER_IDS).to_count() >> ID_BITS).checked_sub(1).map(boolean::Var::from_index)
    }

    pub(super) fn known_linear_id(&self, variable: Word) -> Option<linear::Var> {
        (variable.tag() == Tag::Constrained).then(|| self.linear_id(variable.address()))?
    }

    pub(super) fn known_boolean_id(&self, variable: Word) -> Option<boolean::Var> {
        (variable.tag() == Tag::Constrained).then(|| self.boolean_id(variable.address()))?
    }

    pub(super) fn set_linear_id(&mut self, variable: Word, id: linear::Var) {
        self.add_solver_id(variable, id.index() + 1);
        self.linear_owners.set(id.index(), variable);
    }

    pub(super) fn set_boolean_id(&mut self, variable: Word, id: boolean::Var) {
        self.add_solver_id(variable, (id.index() + 1) << ID_BITS);
        self.boolean_owners.set(id.index(), variable);
    }

    fn add_solver_id(&mut self, variable: Word, id_bits: usize) {
        let cell = variable.address() + SOLVER_IDS;
        self.assign(cell, Word::count(self.cell(cell).to_count() | id_bits));
    }

    /// The live length or shape suspension of a dereferenced variable.
    pub(super) fn link(&self, variable: Word) -> Option<Word> {
        let link = (variable.tag() == Tag::Constrained).then(|| self.cell(variable.address() + LINK))?;
        (link != Word::NIL && !self.is_retired(link)).then_some(link)
    }

    pub(super) fn set_link(&mut self, variable: Word, suspension: Word) {
        self.assign(variable.address() + LINK, suspension);
    }

    /// The suspensions of a block that are not retired, newest first.
    pub(super) fn watchers(&self, block: usize) -> impl Iterator<Item = Word> {
        let cells = std::iter::successors(Some(self.cell(block + WATCHERS)), |list| {
            (*list != Word::NIL).then(|| self.cell(list.address() + 1))
        });
        let watchers = cells.filter(|list| *list != Word::NIL).map(|list| self.cell(list.address()));
        watchers.filter(|&suspension| !self.is_retired(suspension))
    }

    /// Has the suspension looked at whenever the term, if it is a variable, is bound or narrowed.
    pub(super) fn watch(&mut self, term: Word, suspension: Word) {
        let term = self.deref(term);
        if !term.is_variable() {
            return;
        }
        let cell = self.constrain(term).address() + WATCHERS;
        let mut rest = self.cell(cell);
        while rest != Word::NIL && self.is_retired(self.cell(rest.address())) {
            rest = self.cell(rest.address() + 1);
        }
        let watchers = self.new_cons(suspension, rest);
        self.assign(cell, watchers);
    }

    /// Puts a block's watchers on the agenda, oldest first.
    pub(super) fn schedule_watchers(&mut self, block: usize, news: News) {
        if self.cell(block + WATCHERS) != Word::NIL {
            let concerned = |&suspension: &Word| news == News::Bound || self.heeds_narrowing(suspension);
            let watchers: SmallVec<[Word; 8]> = self.watchers(block).filter(concerned).collect();
            self.agenda.extend(watchers.into_iter().rev());
            self.attention = true;
        }
    }
}
