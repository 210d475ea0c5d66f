//! An explanation as data.

use crate::views::watch::{Instance, Progress, Solution, SourceLine};

/// Why a query has no answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The first answer, if the query does have one. Then there are no places.
    pub solution: Option<Solution>,
    /// In the order in which the search met them.
    pub places: Vec<DeadEnd>,
    /// How many failures are kept for a further explanation.
    pub kept: usize,
    /// Whether a cut removed choices, which might have given an answer.
    pub was_pruned: bool,
    /// How far the search has come.
    pub progress: Progress,
}

/// A goal in the program's text at which branches die.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DeadEnd {
    /// As it was written. None for the constraints of the query.
    pub goal: Option<String>,
    /// Where it was written.
    pub source: Option<SourceLine>,
    /// How many branches have died here. Each rule that the goal tried in vain is one.
    pub branches: u64,
    /// Those of the first branches that have not been shown yet, without repeats.
    pub conflicts: Vec<Conflict>,
}

/// Constraints of one branch that have no solution together, while any fewer of them have one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The goal as it stood when the branch died.
    pub goal: Option<Instance>,
    /// In the order in which they were added. Empty where the goal's terms are too large to try again.
    pub members: Vec<Member>,
    /// The branch was too long to look through, or went through a library predicate: the goal is taken as it stood.
    pub is_local: bool,
}

/// A constraint in a [`Conflict`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// In the user's names, with primes where a name is used again.
    pub text: String,
    /// How it came into the system.
    pub entry: Entry,
    /// For a head equation, the line of the head.
    pub source: Option<SourceLine>,
}

/// How a [`Member`] came into the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// As the equation between an argument of a goal and that of a head.
    Head,
    /// As a constraint that was written so.
    Constraint,
    /// As the outcome of a goal, given the values that it was called with.
    Outcome,
    /// As a goal that fails on the values that it was called with.
    Failure,
}
