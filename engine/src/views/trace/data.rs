//! A trace as data.

use crate::syntax::Formula;
use crate::views::watch::{Progress, Reason, Rule, Solution, State};

/// A stretch of a derivation, move by move.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// The paper's W: the variables that an answer is about.
    pub variables: Vec<String>,
    /// The first is the state that the stretch starts from.
    pub moves: Vec<Move>,
    /// How many moves before these are left out, for want of room.
    pub skipped: u64,
    /// Where the stretch ends.
    pub progress: Progress,
}

/// One thing that the machine did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Move {
    /// The goal that it worked on.
    pub goal: Option<Formula>,
    /// The first of the rules that it tried in vain, each with the reason where that can be told.
    pub refused: Vec<(Rule, Option<Reason>)>,
    /// How many more rules it tried in vain.
    pub more_refused: usize,
    /// What it then did.
    pub action: Action,
    /// What the program printed.
    pub output: String,
    /// The state that it led to, if any.
    pub arrival: Option<Arrival>,
    /// The answer that this state gives.
    pub solution: Option<Solution>,
}

/// A state in a trace.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Arrival {
    /// States count from 0 as they appear, and keep their number when the machine returns to them.
    pub number: u64,
    /// Its goals and constraints.
    pub state: State,
    /// The constraints that the state before it lacks.
    pub added: Vec<Formula>,
    /// The constraints that only the state before it has.
    pub dropped: Vec<Formula>,
}

/// What a [`Move`] did.
#[derive(Clone, Debug)]
pub enum Action {
    /// The query became the first state.
    Start,
    /// Nothing: this is where the last stretch ended.
    Resume,
    /// The rule's body replaced the goal.
    Apply(Rule),
    /// A built-in succeeded.
    Succeed,
    /// A cut removed the choices of this many goals.
    Cut(usize),
    /// The goal's own goals come next, as for `findall/3`.
    Enter,
    /// A library predicate or a construct has brought up the next goal.
    Proceed,
    /// A construct was replaced by a part of it.
    Unfold,
    /// A built-in failed, or no rule is left.
    Fail,
    /// The constraints of the query have no solution.
    Unsolvable(Option<Reason>),
    /// The machine returned to an earlier state.
    Backtrack,
    /// The goal raised an error that nothing caught, or was interrupted.
    Abort,
    /// A `catch/3` took an exception.
    Catch,
    /// The goal was put aside until a variable is bound.
    Wait,
    /// A goal that was put aside came back.
    Wake,
    /// A negation let the other goals go first.
    GiveWay,
    /// Nodes of the goal tree had spent their index, and moved behind their siblings.
    Rotate,
    /// The branch is left for a later round of the search.
    Horizon,
    /// The next round of the search started.
    Round,
}
