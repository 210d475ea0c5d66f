//! What `:unify` finds.

use crate::answer::Answer;
use crate::syntax::{Formula, Syntax};

/// A system of equations, rewritten one rule at a time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unification {
    /// The syntax of the formulas.
    pub syntax: Syntax,
    /// The system before each rule, and at the end unless a rule failed.
    pub stages: Vec<Stage>,
    /// How it ended.
    pub verdict: Verdict,
}

/// The system at one moment. A long part is abridged, and ends in `…`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stage {
    /// The equations still to solve. The rule applies to the first.
    pub pending: Vec<Formula>,
    /// The values found so far.
    pub solved: Vec<Formula>,
    /// What was left to the constraint solver.
    pub handed_over: Vec<Formula>,
    /// The rule that comes next.
    pub rewrite: Option<Rewrite>,
}

/// One use of a rule of unification.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewrite {
    /// The rule's name, such as `decompose`.
    pub rule: &'static str,
    /// Why it applies or what it does here, as a phrase.
    pub reason: String,
}

/// How a [`Unification`] ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// The solved form, with what the solver made of its share.
    Solved(Box<Answer>),
    /// The last rule shows that there is no solution.
    Failed,
    /// The trees unify, but the solver finds no solution.
    Unsolvable,
    /// The budget was spent first.
    Cut,
}
