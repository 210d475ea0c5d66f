//! The computation rules and search orders that a user can choose.

use std::fmt;

/// How many steps a goal may take before it gives way.
pub type Index = i64;

/// More steps than any derivation takes. Twice as many still fit a small integer.
pub const INFINITE: Index = 1 << 58;

/// A computation rule: which goal is selected next. An index here is that of the goals that carry none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    #[default]
    Stack,
    Queue,
    IndexedStack(Index),
    GoalTree(Index),
}

/// The walk of the search tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Search {
    #[default]
    Depth,
    Breadth,
    Deepening,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    pub strategy: Strategy,
    pub search: Search,
}

impl Strategy {
    /// Every strategy, with this index for the goals that carry none.
    pub fn all(index: Index) -> [Self; 4] {
        [Self::Stack, Self::Queue, Self::IndexedStack(index), Self::GoalTree(index)]
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Stack => "stack",
            Self::Queue => "queue",
            Self::IndexedStack(_) => "indexed-stack",
            Self::GoalTree(_) => "goal-tree",
        }
    }

    pub fn is_fair(self) -> bool {
        self != Self::Stack
    }

    /// The index of a goal that carries none, for the strategies that read indices.
    pub fn default_index(self) -> Option<Index> {
        match self {
            Self::Stack | Self::Queue => None,
            Self::IndexedStack(index) | Self::GoalTree(index) => Some(index),
        }
    }

    /// Whether a goal may have a finite index.
    pub(super) fn takes_turns(self, has_written_index: bool) -> bool {
        has_written_index || self.index(None) < INFINITE
    }

    /// The index that counts for a goal with this one written.
    #[inline]
    pub(super) fn index(self, written: Option<Index>) -> Index {
        match self {
            Self::Stack => INFINITE,
            Self::Queue => 1,
            Self::IndexedStack(index) | Self::GoalTree(index) => written.unwrap_or(index),
        }
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.default_index().filter(|&index| index < INFINITE) {
            Some(index) => write!(formatter, "{} {index}", self.name()),
            None => formatter.write_str(self.name()),
        }
    }
}

impl Search {
    pub const ALL: [Self; 3] = [Self::Depth, Self::Breadth, Self::Deepening];

    pub fn name(self) -> &'static str {
        match self {
            Self::Depth => "depth",
            Self::Breadth => "breadth",
            Self::Deepening => "deepening",
        }
    }
}
