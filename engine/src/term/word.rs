//! Tagged words: what heap cells, registers and stored clauses hold.
//!
//! The low three bits are the tag. An integer fills the other 61. In every other word the high half is a heap
//! address, a symbol or a length, and the 29 bits between carry an arity or what is known of a list.

use std::fmt;

use super::Atom;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Word(u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    /// The address of a cell. A cell that refers to itself is an unbound variable.
    Reference,
    /// Like a reference, to a cell that the variable's constraints follow.
    Constrained,
    /// The address of a functor, which the arguments follow.
    Structure,
    /// The address of a head, which the tail follows.
    List,
    Integer,
    Atom,
    /// The address of the header of a float, a fraction or a large integer.
    Boxed,
    /// A functor, or the header of raw words. Never a term.
    Header,
}

/// What a list word knows of the cells behind it. It saves walking them again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spine {
    Unchecked,
    /// It ended in a variable that can only be a list.
    Open,
    /// It is a proper list of this length.
    Closed(usize),
}

/// What the raw words behind a header are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Raw {
    Float,
    /// A numerator and a denominator of one word each.
    Fraction,
    /// The numerator's signed length, its digits, then the denominator's digits.
    Big,
}

const TAG_BITS: u32 = 3;
const TAG_MASK: u64 = 7;
const RAW_FLAG: u64 = 8;
const LOW_HALF: u64 = u32::MAX as u64;

impl Word {
    pub const NIL: Self = Self::atom(Atom::NIL);
    pub const ZERO: Self = Self::small(0);
    pub const MAX_ARITY: usize = (1 << 28) - 1;

    #[inline]
    const fn pack(tag: Tag, high: usize, middle: u64) -> Self {
        Self((high as u64) << 32 | middle | tag as u64)
    }

    #[inline]
    pub const fn reference(address: usize) -> Self {
        Self::pack(Tag::Reference, address, 0)
    }

    #[inline]
    pub const fn constrained(address: usize) -> Self {
        Self::pack(Tag::Constrained, address, 0)
    }

    #[inline]
    pub const fn structure(address: usize) -> Self {
        Self::pack(Tag::Structure, address, 0)
    }

    #[inline]
    pub const fn list(address: usize) -> Self {
        Self::pack(Tag::List, address, 0)
    }

    #[inline]
    pub const fn boxed(address: usize) -> Self {
        Self::pack(Tag::Boxed, address, 0)
    }

    #[inline]
    pub const fn atom(atom: Atom) -> Self {
        Self::pack(Tag::Atom, atom.index() as usize, 0)
    }

    #[inline]
    pub const fn functor(name: Atom, arity: usize) -> Self {
        Self::pack(Tag::Header, name.index() as usize, (arity as u64) << 4)
    }

    #[inline]
    pub const fn raw_header(kind: Raw, length: usize) -> Self {
        Self::pack(Tag::Header, length, (kind as u64) << 4 | RAW_FLAG)
    }

    /// An integer that is known to fit.
    #[inline]
    pub const fn small(value: i64) -> Self {
        Self((value << TAG_BITS) as u64 | Tag::Integer as u64)
    }

    /// A count or index as an integer.
    #[inline]
    pub const fn count(value: usize) -> Self {
        Self::small(value as i64)
    }

    #[inline]
    pub fn integer(value: i64) -> Option<Self> {
        value.checked_mul(1 << TAG_BITS).map(|shifted| Self(shifted as u64 | Tag::Integer as u64))
    }

    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub const fn tag(self) -> Tag {
        match self.0 & TAG_MASK {
            0 => Tag::Reference,
            1 => Tag::Constrained,
            2 => Tag::Structure,
            3 => Tag::List,
            4 => Tag::Integer,
            5 => Tag::Atom,
            6 => Tag::Boxed,
            _ => Tag::Header,
        }
    }

    /// Of a dereferenced word: whether it is unbound.
    #[inline(always)]
    pub const fn is_variable(self) -> bool {
        self.0 & 6 == 0
    }

    #[inline(always)]
    pub const fn is_compound(self) -> bool {
        self.0 & 6 == 2
    }

    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        !matches!(self.tag(), Tag::Integer | Tag::Atom | Tag::Header)
    }

    #[inline(always)]
    pub const fn address(self) -> usize {
        (self.0 >> 32) as usize
    }

    /// The same kind of pointer, to another address.
    #[inline]
    pub const fn with_address(self, address: usize) -> Self {
        Self(self.0 & LOW_HALF | (address as u64) << 32)
    }

    #[inline(always)]
    pub const fn to_integer(self) -> Option<i64> {
        if matches!(self.tag(), Tag::Integer) { Some(self.0 as i64 >> TAG_BITS) } else { None }
    }

    /// The sum of two small integers, if it is one.
    #[inline(always)]
    pub fn add_small(self, other: Self) -> Option<Self> {
        self.untagged_with(other).and_then(|(left, right)| left.checked_add(right)).map(Self::retagged)
    }

    #[inline(always)]
    pub fn subtract_small(self, other: Self) -> Option<Self> {
        self.untagged_with(other).and_then(|(left, right)| left.checked_sub(right)).map(Self::retagged)
    }

    #[inline(always)]
    pub fn compare_small(self, other: Self) -> Option<std::cmp::Ordering> {
        self.untagged_with(other).map(|(left, right)| left.cmp(&right))
    }

    /// Two small integers, still shifted.
    #[inline(always)]
    fn untagged_with(self, other: Self) -> Option<(i64, i64)> {
        let (left, right) = (self.0 ^ Tag::Integer as u64, other.0 ^ Tag::Integer as u64);
        ((left | right) & TAG_MASK == 0).then_some((left as i64, right as i64))
    }

    #[inline(always)]
    fn retagged(shifted: i64) -> Self {
        Self(shifted as u64 | Tag::Integer as u64)
    }

    /// The inverse of [`Word::count`].
    #[inline(always)]
    pub const fn to_count(self) -> usize {
        (self.0 >> TAG_BITS) as usize
    }

    #[inline]
    pub const fn to_atom(self) -> Option<Atom> {
        if matches!(self.tag(), Tag::Atom) { Some(self.name()) } else { None }
    }

    /// The name of a functor or atom.
    #[inline]
    pub const fn name(self) -> Atom {
        Atom::from_index((self.0 >> 32) as u32)
    }

    /// The arity of a functor or atom.
    #[inline]
    pub const fn arity(self) -> usize {
        (self.0 as u32 >> 4) as usize
    }

    /// How many raw words follow this cell: none unless it is their header.
    #[inline]
    pub const fn raw_length(self) -> usize {
        if self.0 & (RAW_FLAG | TAG_MASK) == RAW_FLAG | Tag::Header as u64 { self.address() } else { 0 }
    }

    #[inline]
    pub const fn raw_kind(self) -> Raw {
        match self.arity() {
            0 => Raw::Float,
            1 => Raw::Fraction,
            _ => Raw::Big,
        }
    }

    #[inline]
    pub const fn spine(self) -> Spine {
        match self.0 as u32 >> TAG_BITS {
            0 => Spine::Unchecked,
            1 => Spine::Open,
            known => Spine::Closed(known as usize - 1),
        }
    }

    #[inline]
    pub const fn with_spine(self, spine: Spine) -> Self {
        let known = match spine {
            Spine::Unchecked => 0,
            Spine::Closed(length) if length <= Self::MAX_ARITY => length as u64 + 1,
            Spine::Open | Spine::Closed(_) => 1,
        };
        Self::pack(Tag::List, self.address(), known << TAG_BITS)
    }
}

impl From<Atom> for Word {
    fn from(atom: Atom) -> Self {
        Self::atom(atom)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.tag() {
            Tag::Integer => write!(formatter, "{}", self.0 as i64 >> TAG_BITS),
            Tag::Atom => self.name().fmt(formatter),
            tag => write!(formatter, "{tag:?}@{}", self.address()),
        }
    }
}
