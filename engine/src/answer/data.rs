//! An answer as data, for hosts to show.

use crate::syntax::{Formula, Syntax};

/// The system of constraints, projected onto the query's variables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The whole answer, which can be pasted back as a query.
    pub text: String,
    pub syntax: Syntax,
    /// The values, in the order of the query's variables.
    pub bindings: Vec<Binding>,
    /// The solved constraints that remain.
    pub constraints: Vec<Formula>,
    /// Products, concatenations and goals that still wait. With any, the answer is conditional.
    pub waiting: Vec<Formula>,
    /// The variables that those wait for.
    pub waits_for: Vec<String>,
    /// False where projection reached its work limit: the answer is equivalent, but keeps inner variables.
    pub minimal: bool,
    /// The solutions of the remaining Boolean constraints, when they have few variables.
    pub truth_table: Option<TruthTable>,
}

impl Answer {
    /// Whether the answer holds only if what still waits succeeds.
    pub fn is_conditional(&self) -> bool {
        !self.waiting.is_empty()
    }
}

/// A variable with its value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Binding {
    pub name: String,
    pub value: Formula,
    /// The value when it is a number.
    pub number: Option<crate::Number>,
    /// The value as a graph, when it is nested and small enough to draw.
    pub picture: Option<TreePicture>,
}

/// A rational tree as a graph whose root is node 0. An edge to a node with a number that is not greater than its
/// source's goes back to an ancestor; the other edges form a tree.
#[derive(Clone, Debug)]
pub struct TreePicture {
    /// Each node's label and daughters.
    pub nodes: Vec<(String, Vec<usize>)>,
}

/// The assignments that satisfy a Boolean system.
#[derive(Clone, Debug)]
pub struct TruthTable {
    pub variables: Vec<String>,
    pub solutions: Vec<Vec<bool>>,
}
