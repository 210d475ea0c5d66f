//! A search tree as data.

use crate::views::watch::{Progress, Reason, Solution, State};

/// The part of a search tree that has been walked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SearchTree {
    /// The root is the first, and daughters come after their mothers.
    pub nodes: Vec<SearchNode>,
    /// Whether branches that an earlier view showed are left out.
    pub is_sequel: bool,
    /// How far the search has come.
    pub progress: Progress,
}

/// A node of a [`SearchTree`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SearchNode {
    /// The number, among those of its predicate, of the rule that leads here.
    pub rule: Option<usize>,
    /// What stands here.
    pub content: Content,
    /// Their positions, in the order in which they were tried.
    pub daughters: Vec<usize>,
}

/// What a [`SearchNode`] stands for.
#[derive(Clone, Debug)]
pub enum Content {
    /// A state with goals.
    State(State),
    /// The branch succeeds.
    Success(Solution),
    /// The branch fails. Where a rule was refused for its constraints, with the reason.
    Failure(Option<Reason>),
    /// The goals inside a negation or a predicate such as `findall/3` are proved, and that takes over.
    Proved,
    /// An exception is thrown here, and caught further up.
    Thrown,
    /// A cut has removed the choices that were left here.
    Pruned,
    /// The search has not been here yet.
    Unfinished,
    /// The derivation ended here, in an error or an interrupt.
    Aborted,
    /// This many states, one below another, that an earlier view showed.
    Earlier(usize),
    /// This many more rules that were refused for their constraints.
    MoreFailures(usize),
}
