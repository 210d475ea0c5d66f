//! The value of one operation, folded as far as its operands allow.

use super::{Formula, Lowering, Sum, Value};
use crate::number::Number;
use crate::solver::boolean::Gate;
use crate::store::{Kind, Sort};
use crate::term::{Atom, Node, NodeId, Operation};

/// Lowering cannot be interrupted, so it leaves longer numbers, and multiples of longer sums, to the solver.
const MOST_FOLDED_BITS: u64 = 1 << 12;
const MOST_SCALED_ADDENDS: usize = 256;

impl Lowering {
    pub(super) fn operate(&mut self, node: NodeId, operation: Operation, operands: Vec<Value>) -> Value {
        let gate = match operation {
            Operation::Not => Gate::Not,
            Operation::And => Gate::And(2),
            Operation::Or => Gate::Or(2),
            Operation::Implies => Gate::Implies,
            Operation::Equivalent => Gate::Equivalent,
            Operation::Length | Operation::Concatenate | Operation::Tree => {
                let operands = self.name_all(node, operands);
                return self.operate_on_trees(operation, operands);
            }
            _ => {
                let sums = operands.into_iter().map(|operand| self.sum(operand)).collect();
                return self.calculate(operation, sums);
            }
        };
        Value::Formula(combine(operands.into_iter().map(|operand| self.formula(operand)), gate))
    }

    fn calculate(&mut self, operation: Operation, mut sums: Vec<Sum>) -> Value {
        let (right, left) = (sums.pop().unwrap_or(Sum::of(Number::ZERO)), sums.pop().unwrap_or(Sum::of(Number::ZERO)));
        let is_product = matches!(operation, Operation::Multiply | Operation::Divide);
        let left = self.foldable(left, is_product);
        let right = self.foldable(right, is_product || matches!(operation, Operation::Negate | Operation::Subtract));
        Value::Sum(match operation {
            Operation::Negate | Operation::Subtract => left.minus(right),
            Operation::Multiply if left.addends.is_empty() => right.times(&left.constant),
            Operation::Multiply if right.addends.is_empty() => left.times(&right.constant),
            Operation::Divide if right.addends.is_empty() && !right.constant.is_zero() => {
                left.times(&right.constant.recip())
            }
            Operation::Multiply | Operation::Divide => {
                let kind = if operation == Operation::Multiply { Kind::Product } else { Kind::Quotient };
                return Value::Result(kind, vec![self.name_number(left), self.name_number(right)]);
            }
            _ => left.plus(right),
        })
    }

    /// The sum, or a variable for it if working with it here would cost too much.
    fn foldable(&mut self, sum: Sum, is_scaled: bool) -> Sum {
        let is_long = |number: &Number| number.bits() > MOST_FOLDED_BITS;
        let is_hard_to_scale =
            || sum.addends.len() > MOST_SCALED_ADDENDS || sum.addends.iter().any(|it| is_long(&it.1));
        if is_long(&sum.constant) || (is_scaled && is_hard_to_scale()) {
            Sum::of_term(self.variable_for(sum))
        } else {
            sum
        }
    }

    fn operate_on_trees(&mut self, operation: Operation, operands: Vec<NodeId>) -> Value {
        match (operation, &operands[..]) {
            (Operation::Concatenate, &[front, back]) => {
                let Some(items) = self.tree.list_items(front).filter(|_| !self.joined.contains(&front)) else {
                    return Value::Result(Kind::Concatenation, operands);
                };
                if !matches!(self.tree.functor(back), Some((Atom::DOT, 2) | (Atom::NIL, 0))) {
                    self.add(Kind::Sort(Sort::LIST), [back]);
                }
                let list = self.tree.make_list(&items, back);
                self.joined.insert(list);
                Value::Tree(list)
            }
            (Operation::Tree, &[label, daughters]) => match (self.tree.node(label), self.tree.list_items(daughters)) {
                (&Node::Atom(name), Some(items)) if name != Atom::NIL && name != Atom::DOT => {
                    Value::Tree(if items.is_empty() { label } else { self.tree.make(Node::Compound(name), &items) })
                }
                _ => Value::Result(Kind::Shape, operands),
            },
            _ => Value::Result(Kind::Length, operands),
        }
    }
}

/// The shorter operand is the one that moves, so that no nesting takes quadratic time.
pub(super) fn combine(operands: impl IntoIterator<Item = Formula>, gate: Gate<NodeId>) -> Formula {
    let join = |mut left: Formula, mut right: Formula| {
        if left.len() >= right.len() {
            left.append(&mut right);
            return left;
        }
        left.into_iter().rev().for_each(|gate| right.push_front(gate));
        right
    };
    let mut formula = operands.into_iter().reduce(join).unwrap_or_default();
    formula.push_back(gate);
    formula
}
