//! The comparisons, functions and type tests that instructions carry out themselves.

use std::cmp::Ordering;

use crate::term::Atom;

/// The comparisons, by the bits of the orders that each accepts.
const COMPARISONS: [&str; 6] = ["<", "=:=", "=<", ">", "=\\=", ">="];

/// A set of the three outcomes of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orders(u8);

impl Orders {
    pub const ALL: [Ordering; 3] = [Ordering::Less, Ordering::Equal, Ordering::Greater];

    pub fn satisfying(test: impl Fn(Ordering) -> bool) -> Self {
        Self(Self::ALL.into_iter().filter(|&order| test(order)).map(|order| 1 << Self::position(order)).sum())
    }

    /// The orders that an arithmetic comparison accepts.
    pub fn named(name: &str) -> Option<Self> {
        COMPARISONS.iter().position(|&known| known == name).map(|position| Self(position as u8 + 1))
    }

    pub fn name(self) -> &'static str {
        COMPARISONS[usize::from(self.0) - 1]
    }

    #[inline(always)]
    pub fn position(order: Ordering) -> usize {
        (order as i8 + 1) as usize
    }

    #[inline(always)]
    pub fn contains(self, order: Ordering) -> bool {
        self.0 >> Self::position(order) & 1 != 0
    }

    pub fn mirrored(self) -> Self {
        Self::satisfying(|order| self.contains(order.reverse()))
    }
}

/// The functions of two arguments that have a short cut for small integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Modulo,
    Remainder,
    Minimum,
    Maximum,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

impl Binary {
    #[inline]
    pub fn named(name: Atom) -> Option<Self> {
        Some(match name {
            Atom::PLUS => Self::Add,
            Atom::MINUS => Self::Subtract,
            Atom::STAR => Self::Multiply,
            Atom::SLASH => Self::Divide,
            Atom::QUOTIENT => Self::Quotient,
            Atom::MOD => Self::Modulo,
            Atom::REM => Self::Remainder,
            Atom::MIN => Self::Minimum,
            Atom::MAX => Self::Maximum,
            Atom::BITWISE_AND => Self::And,
            Atom::BITWISE_OR => Self::Or,
            Atom::XOR => Self::Xor,
            Atom::SHIFT_LEFT => Self::ShiftLeft,
            Atom::SHIFT_RIGHT => Self::ShiftRight,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeTest {
    Var,
    Nonvar,
    Atom,
    Number,
    Integer,
    Float,
    Atomic,
    Compound,
    Callable,
}

impl TypeTest {
    pub fn named(name: Atom) -> Option<Self> {
        Some(match name.text() {
            "var" => Self::Var,
            "nonvar" => Self::Nonvar,
            "atom" => Self::Atom,
            "number" => Self::Number,
            "integer" => Self::Integer,
            "float" => Self::Float,
            "atomic" => Self::Atomic,
            "compound" => Self::Compound,
            "callable" => Self::Callable,
            _ => return None,
        })
    }
}
