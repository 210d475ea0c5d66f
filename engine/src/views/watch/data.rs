//! What the views of a derivation have in common.

use crate::syntax::{Formula, Syntax};

/// How far a derivation has come at the end of a view.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The query's, in which the view is written.
    pub syntax: Syntax,
    /// Successful rule applications and built-in calls, with those of earlier views.
    pub steps: u64,
    /// How many were found, with those of earlier views.
    pub answers: u64,
    /// Why the view goes no further.
    pub close: Close,
}

/// Why a view of a derivation goes no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Close {
    /// The search is complete.
    Exhausted,
    /// The view's budget is spent, or it has shown what it was for.
    Paused,
    /// An error, an interrupt or `halt` has ended the derivation.
    Aborted,
}

/// A state of the abstract machine, simplified.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct State {
    /// In the order in which they stand.
    pub goals: Vec<Goal>,
    /// The values of the query's variables, then the constraints on those and on the goals.
    pub system: Vec<Formula>,
    /// How many goals, and how many constraints, follow those given.
    pub left_out: [usize; 2],
}

/// A goal of a [`State`], or a group of them. Groups are nested only a few deep.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    /// With the index that counts under the strategy, if there is one: a number or `fix`.
    Single { text: Formula, index: Option<String>, standing: Standing },
    /// A node of the goal tree. If its index is finite: the steps that are left of it, and that index.
    Node { index: Option<[i64; 2]>, goals: Vec<Goal> },
    /// Goals that run on behalf of a construct or a library predicate, such as `if` or `findall`.
    Within { name: String, goals: Vec<Goal> },
}

/// Whether a goal can be selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It is the first in line.
    Next,
    /// Its turn will come.
    Later,
    /// A fair rule has put it aside until a variable is bound.
    Waiting,
}

/// A goal by itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// With the values of its variables.
    pub goal: Formula,
    /// What the system says of the other variables.
    pub constraints: Vec<Formula>,
}

/// An answer, with long values cut short.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// From 1, in the order found.
    pub number: u64,
    /// In the query's syntax.
    pub text: String,
    /// Whether it holds only if what still waits succeeds.
    pub conditional: bool,
}

/// A rule of the program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// Its place among those of its predicate, from 1, unless it has been retracted or is the library's.
    pub number: Option<usize>,
    /// As it was written, and cut short if it is long.
    pub text: String,
    /// None if it was asserted.
    pub source: Option<SourceLine>,
}

/// A line of a cell or file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceLine {
    /// `cell 3` or `family.pl`.
    pub name: String,
    /// From 1.
    pub number: usize,
    /// Without its margins, and cut short if it is long.
    pub text: String,
}

/// Why a rule does not apply to a goal.
#[derive(Clone, Debug)]
pub enum Reason {
    /// An argument of the goal and that of the head are different trees.
    Mismatch([Formula; 2]),
    /// The equation between them contradicts the system.
    Conflict([Formula; 2]),
    /// This part of the rule or query makes the system unsolvable, given the values of its variables.
    Constraint { text: String, values: Vec<(String, Formula)> },
}
