//! How tightly each operation binds, for the reader and the writer alike.

use crate::term::Operation;

/// Loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Relation,
    Equivalence,
    Implication,
    Disjunction,
    Conjunction,
    Negation,
    Sum,
    Sign,
    Product,
    Concatenation,
    Primary,
}

/// The level of an operation, and the loosest levels of its left and right operands.
pub(super) struct Binding {
    pub level: Level,
    pub left: Level,
    pub right: Level,
}

pub(super) fn binding(operation: Operation) -> Binding {
    let (level, left, right) = match operation {
        Operation::Equivalent => (Level::Equivalence, Level::Equivalence, Level::Implication),
        Operation::Implies => (Level::Implication, Level::Disjunction, Level::Implication),
        Operation::Or => (Level::Disjunction, Level::Disjunction, Level::Conjunction),
        Operation::And => (Level::Conjunction, Level::Conjunction, Level::Negation),
        Operation::Not => (Level::Negation, Level::Primary, Level::Negation),
        Operation::Add | Operation::Subtract => (Level::Sum, Level::Sum, Level::Sign),
        Operation::Plus | Operation::Negate => (Level::Sign, Level::Primary, Level::Product),
        Operation::Multiply | Operation::Divide => (Level::Product, Level::Product, Level::Concatenation),
        Operation::Concatenate => (Level::Concatenation, Level::Primary, Level::Concatenation),
        // A bar inside a length would close it.
        Operation::Length => (Level::Primary, Level::Primary, Level::Conjunction),
        Operation::Tree => (Level::Primary, Level::Primary, Level::Equivalence),
        Operation::Equal
        | Operation::Differ
        | Operation::Less
        | Operation::AtMost
        | Operation::Greater
        | Operation::AtLeast
        | Operation::Sort(_) => (Level::Relation, Level::Equivalence, Level::Equivalence),
    };
    Binding { level, left, right }
}
