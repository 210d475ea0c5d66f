//! From a formula to its diagram, on the solver's stack of operands.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::diagram::{Node, Operator};
use super::system::Meaning;
use super::{Gate, Solver};
use crate::limits::Stop;

impl Gate {
    fn arity(&self) -> usize {
        match self {
            Self::Constant(_) | Self::Variable(_) => 0,
            Self::Not | Self::Exists(_) => 1,
            Self::Xor | Self::Implies | Self::Equivalent => 2,
            Self::And(operands) | Self::Or(operands) | Self::Cardinality { operands, .. } => *operands as usize,
        }
    }
}

/// The arity of each gate once nested conjunctions, and nested disjunctions, are one gate; `None` for those absorbed.
/// A long one can then be built from the bottom of the order up, however it was bracketed.
fn flattened_arities(formula: &[Gate]) -> SmallVec<[Option<usize>; 16]> {
    let mut arities = SmallVec::<[Option<usize>; 16]>::with_capacity(formula.len());
    let mut subformulas = SmallVec::<[usize; 16]>::new();
    for (index, gate) in formula.iter().enumerate() {
        let mut arity = 0;
        for operand in subformulas.drain(subformulas.len() - gate.arity()..) {
            arity += match (gate, &formula[operand]) {
                (Gate::And(_), Gate::And(_)) | (Gate::Or(_), Gate::Or(_)) => arities[operand].take().unwrap_or(0),
                _ => 1,
            };
        }
        arities.push(Some(arity));
        subformulas.push(index);
    }
    arities
}

impl Solver {
    /// The diagram of a formula, over open variables. It lasts until the next [`Solver::tidy`].
    pub(super) fn compile(&mut self, formula: &[Gate]) -> Result<Node, Stop> {
        self.place(formula);
        for (gate, arity) in formula.iter().zip(flattened_arities(formula)) {
            if let Some(arity) = arity {
                self.diagrams.step()?;
                let result = self.evaluate(gate, arity)?;
                self.operands.push(result);
                self.tidy()?;
            }
        }
        Ok(self.pop_operand())
    }

    pub(super) fn pop_operand(&mut self) -> Node {
        self.operands.pop().expect("every gate has its operands")
    }

    fn evaluate(&mut self, gate: &Gate, arity: usize) -> Result<Node, Stop> {
        match gate {
            Gate::Constant(value) => Ok(Node::constant(*value)),
            Gate::Variable(var) => Ok(match self.system.meaning(*var) {
                Meaning::Value(value) => Node::constant(value),
                Meaning::Open(var) => self.diagrams.variable(var),
            }),
            Gate::Not => {
                let operand = self.pop_operand();
                self.diagrams.not(operand)
            }
            Gate::And(_) => self.fold(Operator::And, arity),
            Gate::Or(_) => self.fold(Operator::Or, arity),
            Gate::Xor => self.combine(Operator::Xor),
            Gate::Implies => self.combine(Operator::Implies),
            Gate::Equivalent => self.combine(Operator::Equivalent),
            Gate::Exists(var) => {
                let operand = self.pop_operand();
                self.diagrams.exists(operand, self.system.open(*var))
            }
            Gate::Cardinality { allowed, .. } => self.cardinality(arity, allowed),
        }
    }

    fn combine(&mut self, operator: Operator) -> Result<Node, Stop> {
        let (second, first) = (self.pop_operand(), self.pop_operand());
        self.diagrams.apply(operator, first, second)
    }

    /// Puts the lowest of the last operands on top of the stack. Taken in that order, each adds to the top of the
    /// result and leaves the rest alone.
    fn sort_operands(&mut self, count: usize) {
        let start = self.operands.len() - count;
        self.operands[start..].sort_by_key(|&operand| Reverse(self.diagrams.height(operand)));
    }

    /// Pops the last operands, and gives their conjunction or disjunction.
    pub(super) fn fold(&mut self, operator: Operator, count: usize) -> Result<Node, Stop> {
        if count == 0 {
            return Ok(Node::constant(operator == Operator::And));
        }
        self.sort_operands(count);
        for _ in 1..count {
            self.tidy()?;
            let result = self.combine(operator)?;
            self.operands.push(result);
        }
        Ok(self.pop_operand())
    }

    /// Builds a counter from the bottom up. Above the operands the stack holds one row of it: for each number of true
    /// operands among those still to come, what the ones already taken must satisfy.
    fn cardinality(&mut self, count: usize, allowed: &[(u32, u32)]) -> Result<Node, Stop> {
        self.sort_operands(count);
        let row = self.operands.len();
        self.operands.resize(row + count + 1, Node::FALSE);
        for &(least, most) in allowed {
            let totals = self.operands[row..].iter_mut().take(most as usize + 1).skip(least as usize);
            totals.for_each(|total| *total = Node::TRUE);
        }
        // Only neighbours that differ give a new entry, so the work stays within a band that moves towards 0.
        let differs = |total: &usize| self.operands[row + total] != self.operands[row + total + 1];
        let band = (0..count).find(differs).zip((0..count).rfind(differs));
        if let Some((first, last)) = band {
            for (taken, remaining) in (0..count).rev().enumerate() {
                for entry in row + first.saturating_sub(taken)..=row + last.min(remaining) {
                    let [operand, low, high] = [row - 1 - taken, entry, entry + 1].map(|index| self.operands[index]);
                    self.operands[entry] = self.diagrams.choose(operand, low, high)?;
                }
                self.tidy()?;
            }
        }
        let result = self.operands[row];
        self.operands.truncate(row - count);
        Ok(result)
    }
}
