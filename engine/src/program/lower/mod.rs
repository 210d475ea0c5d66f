//! Lowering Marseille syntax: each operation becomes a variable and a primitive constraint on it.

mod bagof;
mod operations;

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use operations::combine;

use super::body::inner_goals;
use super::{BODY, HEAD};
use crate::solver::boolean::Gate;
use crate::solver::linear::Relation;
use crate::store::{Constraint, Kind, Sort, Stored, Truths};
use crate::syntax::Sentence;
use crate::term::{Atom, Node, NodeId, Operation, Span, Tree};

/// What a term stands for. Operations stay unnamed for as long as they can merge into the ones around them.
#[derive(Clone)]
enum Value {
    Tree(NodeId),
    Sum(Sum),
    Formula(Formula),
    /// A constraint that lacks only the term for its result.
    Result(Kind, Vec<NodeId>),
}

type Sum = crate::store::Sum<NodeId>;
type Formula = VecDeque<Gate<NodeId>>;

struct Lowering {
    tree: Tree,
    constraints: Vec<(Constraint<NodeId>, Span)>,
    /// The source of the constraints being made.
    span: Span,
    /// The goals that are known only at run time, which go inside `call/1`.
    variable_goals: FxHashSet<NodeId>,
    /// The lists that concatenations became. Copying one again in each of the next would take quadratic room.
    joined: FxHashSet<NodeId>,
    bagofs: FxHashSet<NodeId>,
    /// Whether there is nothing to lower.
    is_plain: bool,
}

/// The named variables of a stored clause, each with a cell that holds it.
pub type Names = Box<[(Atom, u32)]>;

/// Stores a sentence as a clause; a query gets the head `true`. The error is the place of a goal that is a number.
pub fn lower(sentence: Sentence) -> Result<(Stored, Names), Span> {
    let variable_goals = variable_goals(&sentence)?;
    let Sentence { tree, span, .. } = sentence;
    let is_plain = variable_goals.is_empty() && tree.ids().all(|id| !matches!(tree.node(id), Node::Operation(_)));
    let (constraints, joined) = Default::default();
    let bagofs = if is_plain { FxHashSet::default() } else { bagof::calls(&tree, &sentence.goals) };
    let mut lowering = Lowering { bagofs, tree, constraints, span, variable_goals, joined, is_plain };
    let mut roots = [lowering.tree.make(Node::Atom(Atom::TRUE), &[]); 2];
    if let Some(head) = sentence.head {
        roots[HEAD] = lowering.term(head);
    }
    lowering.system(&sentence.constraints);
    let goals: Vec<NodeId> = sentence.goals.iter().map(|&goal| lowering.term(goal)).collect();
    let Lowering { mut tree, mut constraints, .. } = lowering;
    let conjoin = |rest, goal| tree.make(Node::Compound(Atom::COMMA), &[goal, rest]);
    roots[BODY] = goals.into_iter().rev().reduce(conjoin).unwrap_or(roots[BODY]);
    // Equations between trees are cheapest, and often make the other constraints ground.
    constraints.sort_by_key(|(constraint, _)| constraint.kind != Kind::Equal);
    let (stored, homes) = Stored::from_tree(&tree, &roots, constraints);
    let named = tree.variables.iter().zip(homes).filter(|(variable, _)| variable.name != "_");
    Ok((stored, named.filter_map(|(variable, home)| Some((Atom::new(&variable.name), home? as u32))).collect()))
}

fn variable_goals(sentence: &Sentence) -> Result<FxHashSet<NodeId>, Span> {
    let (tree, mut pending, mut found) = (&sentence.tree, sentence.goals.clone(), FxHashSet::default());
    while let Some(goal) = pending.pop() {
        match (tree.node(goal), tree.children(goal)) {
            (&Node::Compound(name), parts) => pending.extend(parts[..inner_goals(name, parts.len())].iter().rev()),
            (Node::Variable(_) | Node::Operation(_), _) => _ = found.insert(goal),
            (Node::Number(_) | Node::Float(_), _) => return Err(tree.span(goal)),
            (Node::Atom(_), _) => {}
        }
    }
    Ok(found)
}

impl Lowering {
    fn system(&mut self, constraints: &[NodeId]) {
        let mut shared: Option<(NodeId, Value)> = None;
        for (position, &constraint) in constraints.iter().enumerate() {
            let children = self.tree.children(constraint).to_vec();
            match (self.tree.node(constraint), &children[..]) {
                (&Node::Operation(Operation::Sort(name)), &[term]) => {
                    let term = self.term(term);
                    self.span = self.tree.span(constraint);
                    self.add(Kind::Sort(name.into()), [term]);
                }
                (&Node::Operation(relation), &[left, right]) if is_relation(relation) => {
                    let known = shared.take().filter(|(node, _)| *node == left);
                    let left = known.map_or_else(|| self.value(left), |(_, value)| value);
                    let mut value = self.value(right);
                    // The middle of a chain is lowered once.
                    if constraints
                        .get(position + 1)
                        .is_some_and(|&next| self.tree.children(next).first() == Some(&right))
                    {
                        if matches!(value, Value::Result(..)) {
                            value = Value::Tree(self.name(value));
                        }
                        shared = Some((right, value.clone()));
                    }
                    self.span = self.tree.span(constraint);
                    self.relate(relation, left, value);
                }
                _ => {
                    let value = self.value(constraint);
                    self.span = self.tree.span(constraint);
                    let formula = self.formula(value);
                    self.assert_formula(formula);
                }
            }
        }
    }

    fn relate(&mut self, relation: Operation, left: Value, right: Value) {
        let is_sum = |value: &Value| matches!(value, Value::Sum(sum) if !sum.addends.is_empty());
        match (relation, left, right) {
            (Operation::Equal, Value::Result(kind, operands), other)
            | (Operation::Equal, other, Value::Result(kind, operands)) => {
                let result = self.name(other);
                self.add_with_result(kind, operands, result);
            }
            (Operation::Equal, Value::Formula(formula), other) | (Operation::Equal, other, Value::Formula(formula)) => {
                let other = self.formula(other);
                self.assert_formula(combine([formula, other], Gate::Equivalent));
            }
            (Operation::Equal, left, right) if is_sum(&left) || is_sum(&right) => {
                self.compare(left, right, Relation::Equal)
            }
            (Operation::Differ, left @ Value::Sum(_), right @ Value::Sum(_)) => {
                self.compare(left, right, Relation::Differ)
            }
            (Operation::Less, left, right) => self.compare(right, left, Relation::Greater),
            (Operation::AtMost, left, right) => self.compare(right, left, Relation::AtLeast),
            (Operation::Greater, left, right) => self.compare(left, right, Relation::Greater),
            (Operation::AtLeast, left, right) => self.compare(left, right, Relation::AtLeast),
            (relation, left, right) => {
                let terms = [self.name(left), self.name(right)];
                self.add(if relation == Operation::Equal { Kind::Equal } else { Kind::Differ }, terms);
            }
        }
    }

    fn compare(&mut self, left: Value, right: Value, relation: Relation) {
        let difference = self.sum(left).minus(self.sum(right));
        self.constraints.push((difference.related(relation), self.span));
    }

    fn assert_formula(&mut self, formula: Formula) {
        let mut terms = Vec::new();
        let number = |gate: Gate<NodeId>| {
            gate.map(|term| {
                terms.push(term);
                terms.len() - 1
            })
        };
        let formula = formula.into_iter().map(number).collect();
        self.add(Kind::Boolean(Truths::Booleans, formula), terms);
    }

    fn add(&mut self, kind: Kind, terms: impl IntoIterator<Item = NodeId>) {
        self.constraints.push((Constraint::new(kind, terms), self.span));
    }

    fn add_with_result(&mut self, kind: Kind, mut operands: Vec<NodeId>, result: NodeId) {
        operands.insert(if kind == Kind::Length { 1 } else { 0 }, result);
        self.add(kind, operands);
    }

    fn term(&mut self, node: NodeId) -> NodeId {
        if self.is_plain {
            return node;
        }
        let value = self.value(node);
        self.name(value)
    }

    fn value(&mut self, root: NodeId) -> Value {
        let (mut pending, mut values) = (vec![(root, false)], Vec::new());
        while let Some((node, children_done)) = pending.pop() {
            let children = self.tree.children(node);
            if !children_done && !children.is_empty() {
                pending.push((node, true));
                pending.extend(children.iter().rev().map(|&child| (child, false)));
                continue;
            }
            let operands = values.split_off(values.len() - children.len());
            self.span = self.tree.span(node);
            let mut value = match *self.tree.node(node) {
                Node::Operation(operation) => self.operate(node, operation, operands),
                Node::Compound(_) => Value::Tree(self.rebuild(node, operands)),
                _ => Value::Tree(node),
            };
            if self.variable_goals.contains(&node) {
                let goal = self.name(value);
                value = Value::Tree(self.tree.make(Node::Compound(Atom::CALL), &[goal]));
            }
            values.push(value);
        }
        values.swap_remove(0)
    }

    fn rebuild(&mut self, compound: NodeId, operands: Vec<Value>) -> NodeId {
        let mut children = self.name_all(compound, operands);
        if children == self.tree.children(compound) {
            return compound;
        }
        if self.bagofs.contains(&compound) && children[..2] != self.tree.children(compound)[..2] {
            children[1] = self.with_written_variables(compound, children[1]);
        }
        self.tree.make(self.tree.node(compound).clone(), &children)
    }

    fn sum(&mut self, value: Value) -> Sum {
        let term = match value {
            Value::Sum(sum) => return sum,
            other => self.name(other),
        };
        match self.tree.node(term) {
            Node::Number(number) => Sum::of(number.clone()),
            _ => Sum::of_term(term),
        }
    }

    fn formula(&mut self, value: Value) -> Formula {
        match value {
            Value::Formula(formula) => formula,
            other => [Gate::Variable(self.name(other))].into(),
        }
    }

    /// Names the operands of a node. What defines one has that operand as its source.
    fn name_all(&mut self, node: NodeId, operands: Vec<Value>) -> Vec<NodeId> {
        let name = |(position, operand)| {
            self.span = self.tree.span(self.tree.children(node)[position]);
            self.name(operand)
        };
        let names = operands.into_iter().enumerate().map(name).collect();
        self.span = self.tree.span(node);
        names
    }

    /// A plain tree that is equal to the value.
    fn name(&mut self, value: Value) -> NodeId {
        match value {
            Value::Tree(node) => node,
            Value::Sum(sum) => {
                if let Some(term) = sum.lone_term() {
                    self.add(Kind::Sort(Sort::NUM), [term]);
                }
                self.name_number(sum)
            }
            other => {
                let variable = self.tree.make_variable("_");
                self.relate(Operation::Equal, Value::Tree(variable), other);
                variable
            }
        }
    }

    /// Like [`Self::name`], where the caller sees to it that the tree is a number.
    fn name_number(&mut self, sum: Sum) -> NodeId {
        if sum.addends.is_empty() {
            return self.tree.make(Node::Number(sum.constant), &[]);
        }
        sum.lone_term().unwrap_or_else(|| self.variable_for(sum))
    }

    fn variable_for(&mut self, sum: Sum) -> NodeId {
        let variable = self.tree.make_variable("_");
        self.compare(Value::Tree(variable), Value::Sum(sum), Relation::Equal);
        variable
    }
}

fn is_relation(operation: Operation) -> bool {
    use Operation::{AtLeast, AtMost, Differ, Equal, Greater, Less};
    matches!(operation, Equal | Differ | Less | AtMost | Greater | AtLeast)
}
