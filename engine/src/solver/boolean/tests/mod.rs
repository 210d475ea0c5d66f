//! Random sessions against truth tables, and large problems whose answers are known.

mod problems;
mod sessions;
mod table;

use super::{Gate, Var};

/// A formula under construction.
#[derive(Clone, Debug)]
struct Term(Vec<Gate>);

fn gate(gate: Gate, operands: impl IntoIterator<Item = Term>) -> Term {
    Term(operands.into_iter().flat_map(|operand| operand.0).chain([gate]).collect())
}

fn var(var: Var) -> Term {
    gate(Gate::Variable(var), [])
}

fn constant(value: bool) -> Term {
    gate(Gate::Constant(value), [])
}

fn equal(first: Term, second: Term) -> Term {
    gate(Gate::Equivalent, [first, second])
}
