//! Sorts: the sets of trees that a variable may be kept to.

use std::ops::{BitAnd, BitOr};

use super::variable::News;
use super::{Solving, Store, Term, require};
use crate::term::{Atom, SortName, Tag, Word};

/// A union of the classes that partition all trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort(u16);

impl Sort {
    pub const ID: Self = Self(1);
    pub const CHAR: Self = Self(2);
    pub const BOOL: Self = Self(4);
    /// The integers 0 and 1, which are the Booleans of library(clpb).
    pub const BIT: Self = Self(8);
    const OTHER_INTEGER: Self = Self(16);
    const FRACTION: Self = Self(32);
    const FLOAT: Self = Self(64);
    pub const LIST: Self = Self(128);
    /// A label other than the list sign, over at least one daughter.
    pub const BRANCH: Self = Self(256);
    /// A list cell that never reaches `[]`.
    const IMPROPER_LIST: Self = Self(512);

    pub const INTEGER: Self = Self(Self::BIT.0 | Self::OTHER_INTEGER.0);
    pub const NUM: Self = Self(Self::INTEGER.0 | Self::FRACTION.0);
    pub const LEAF: Self = Self(Self::ID.0 | Self::CHAR.0 | Self::BOOL.0 | Self::NUM.0 | Self::FLOAT.0);
    pub const ANY: Self = Self(Self::LEAF.0 | Self::LIST.0 | Self::BRANCH.0 | Self::IMPROPER_LIST.0);

    pub fn is_within(self, other: Self) -> bool {
        self & other == self
    }

    pub fn meets(self, other: Self) -> bool {
        (self & other).0 != 0
    }

    pub(super) fn to_word(self) -> Word {
        Word::count(self.0.into())
    }

    pub(super) fn from_word(word: Word) -> Self {
        Self(word.to_count() as u16)
    }

    fn of_atom(atom: Atom) -> Self {
        match atom {
            Atom::NIL => Self::LIST,
            Atom::TRUE | Atom::FALSE => Self::BOOL,
            _ if atom.to_char().is_some() => Self::CHAR,
            _ => Self::ID,
        }
    }
}

impl BitAnd for Sort {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Sort {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl From<SortName> for Sort {
    fn from(name: SortName) -> Self {
        match name {
            SortName::Id => Self::ID,
            SortName::Char => Self::CHAR,
            SortName::Bool => Self::BOOL,
            SortName::Num => Self::NUM,
            SortName::Irint => Self::INTEGER,
            SortName::List => Self::LIST,
            SortName::Leaf => Self::LEAF,
        }
    }
}

impl Store {
    /// The classes that a dereferenced term may belong to, judged by its outermost node.
    pub fn sort_of(&self, word: Word) -> Sort {
        match word.tag() {
            Tag::Reference | Tag::Header => Sort::ANY,
            Tag::Constrained => self.declared_sort(word.address()),
            Tag::Structure => Sort::BRANCH,
            Tag::List => Sort::LIST | Sort::IMPROPER_LIST,
            Tag::Atom => Sort::of_atom(word.name()),
            Tag::Integer if matches!(word.to_integer(), Some(0 | 1)) => Sort::BIT,
            Tag::Integer => Sort::OTHER_INTEGER,
            Tag::Boxed => match self.term(word) {
                Term::Number(number) if number.is_integer() => Sort::OTHER_INTEGER,
                Term::Number(_) => Sort::FRACTION,
                _ => Sort::FLOAT,
            },
        }
    }

    /// Keeps a term to a sort, and gives it dereferenced.
    pub(super) fn restrict(&mut self, word: Word, sort: Sort) -> Solving<Word> {
        let word = self.deref(word);
        if word.tag() == Tag::List && sort == Sort::LIST {
            return self.restrict_to_list(word);
        }
        let old = self.sort_of(word);
        require(old.meets(sort))?;
        if !word.is_variable() || old.is_within(sort) {
            return Ok(word);
        }
        let variable = self.constrain(word);
        self.set_sort(variable, old & sort);
        self.schedule_watchers(variable.address(), News::Narrowed);
        if (old & sort).is_within(Sort::INTEGER) {
            self.keep_alive(variable);
            self.bound_if_bit(variable)?;
        }
        Ok(variable)
    }
}
