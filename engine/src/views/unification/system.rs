//! The rules of Martelli and Montanari, with two more for infinite trees.
//!
//! Equations are pairs of nodes of the query's own tree, and values are looked up rather than substituted. So there
//! are finitely many equations, and remembering the unfolded ones makes every unification end.

use rustc_hash::FxHashSet;

use crate::term::{Node, NodeId, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Delete,
    Decompose,
    Orient,
    Eliminate,
    /// The variable occurs in its value, so it is not substituted.
    Tie,
    /// A tied variable, on this side, gives way to its value.
    Unfold(usize),
    /// The equation was unfolded before.
    Recall,
    HandOver,
    Clash,
    OccursCheck,
}

#[derive(Clone, Copy)]
pub enum Condition {
    Equation([NodeId; 2]),
    /// A Marseille constraint of another kind.
    Other(NodeId),
}

#[derive(Clone, Copy)]
struct Value {
    term: NodeId,
    is_tied: bool,
}

/// All occurrences of a variable are one term.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Variable(usize),
    Node(NodeId),
}

pub struct System {
    pub tree: Tree,
    /// The next one is last.
    pub pending: Vec<Condition>,
    pub solved: Vec<[NodeId; 2]>,
    pub handed_over: Vec<Condition>,
    values: Vec<Option<Value>>,
    unfolded: FxHashSet<[Identity; 2]>,
    occurs_check: bool,
}

impl System {
    pub fn new(tree: Tree, mut pending: Vec<Condition>, occurs_check: bool) -> Self {
        pending.reverse();
        let (values, unfolded) = (vec![None; tree.variables.len()], FxHashSet::default());
        Self { tree, pending, solved: Vec::new(), handed_over: Vec::new(), values, unfolded, occurs_check }
    }

    /// Applies a rule to the next condition. Gives the rule, and the two sides as it saw them.
    pub fn rewrite(&mut self) -> Option<(Rule, [NodeId; 2])> {
        let condition = self.pending.pop()?;
        let (rule, sides @ [left, right]) = match condition {
            Condition::Other(constraint) => (Rule::HandOver, [constraint; 2]),
            Condition::Equation(sides) => {
                let sides = sides.map(|side| self.resolved(side));
                (self.rule_for(sides), sides)
            }
        };
        match rule {
            Rule::Decompose => {
                let pairs = self.tree.children(left).iter().zip(self.tree.children(right));
                self.pending.extend(pairs.rev().map(|(&left, &right)| Condition::Equation([left, right])));
            }
            Rule::Orient => self.pending.push(Condition::Equation([right, left])),
            Rule::Eliminate | Rule::Tie => {
                let variable = self.variable(left)?;
                self.values[variable] = Some(Value { term: right, is_tied: rule == Rule::Tie });
                self.solved.push(sides);
            }
            Rule::Unfold(side) => {
                let mut unfolded = sides;
                unfolded[side] = self.value(sides[side])?.term;
                self.unfolded.insert(self.identities(sides));
                self.pending.push(Condition::Equation(unfolded));
            }
            Rule::HandOver => self.handed_over.push(condition),
            Rule::Delete | Rule::Recall | Rule::Clash | Rule::OccursCheck => {}
        }
        Some((rule, sides))
    }

    /// What stands in the place of a node, once the eliminated variables are substituted.
    pub fn resolved(&self, mut node: NodeId) -> NodeId {
        while let Some(Value { term, is_tied: false }) = self.value(node) {
            node = term;
        }
        node
    }

    fn rule_for(&self, sides @ [left, right]: [NodeId; 2]) -> Rule {
        let is_free = |side| self.variable(side).is_some() && self.value(side).is_none();
        let nodes = sides.map(|side| self.tree.node(side));
        let arities = sides.map(|side| self.tree.children(side).len());
        if nodes.iter().any(|node| matches!(node, Node::Operation(_))) {
            Rule::HandOver
        } else if arities == [0, 0] && is_same_label(nodes) {
            Rule::Delete
        } else if is_free(left) {
            match (self.occurs(left, right), self.occurs_check) {
                (false, _) => Rule::Eliminate,
                (true, false) => Rule::Tie,
                (true, true) => Rule::OccursCheck,
            }
        } else if is_free(right) {
            Rule::Orient
        } else if let Some(side) = sides.iter().position(|&side| self.value(side).is_some()) {
            if self.unfolded.contains(&self.identities(sides)) { Rule::Recall } else { Rule::Unfold(side) }
        } else if arities[0] == arities[1] && is_same_label(nodes) {
            Rule::Decompose
        } else {
            Rule::Clash
        }
    }

    fn occurs(&self, variable: NodeId, term: NodeId) -> bool {
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
        while let Some(node) = pending.pop().map(|node| self.resolved(node)) {
            if self.tree.node(node) == self.tree.node(variable) {
                return true;
            } else if seen.insert(node) {
                pending.extend(self.tree.children(node));
            }
        }
        false
    }

    fn identities(&self, sides: [NodeId; 2]) -> [Identity; 2] {
        sides.map(|side| self.variable(side).map_or(Identity::Node(side), Identity::Variable))
    }

    fn variable(&self, node: NodeId) -> Option<usize> {
        if let Node::Variable(variable) = self.tree.node(node) { Some(*variable) } else { None }
    }

    fn value(&self, node: NodeId) -> Option<Value> {
        self.values[self.variable(node)?]
    }
}

fn is_same_label(nodes: [&Node; 2]) -> bool {
    match nodes {
        [Node::Float(left), Node::Float(right)] => left.to_bits() == right.to_bits(),
        [left, right] => left == right,
    }
}
