//! Keeps lowering from changing which variables of a `bagof/3` or `setof/3` are free.

use super::Lowering;
use crate::term::{Atom, Node, NodeId, Tree};

impl Lowering {
    /// The lowered goal of a `bagof/3`, with the variables that stand for operations hidden, and their operands not.
    pub(super) fn with_free_variables_as_written(&mut self, bagof: NodeId, mut goal: NodeId) -> NodeId {
        let tree = &mut self.tree;
        let (template, written_goal) = (tree.children(bagof)[0], tree.children(bagof)[1]);
        let mut hidden: Vec<NodeId> = tree.variables_under(template).collect();
        if goal != written_goal {
            while let (Some((Atom::CARET, 2)), &[quantified, inner]) = (tree.functor(goal), tree.children(goal)) {
                hidden.push(quantified);
                goal = inner;
            }
            let is_made =
                |&id: &NodeId| matches!(*tree.node(id), Node::Variable(index) if index >= self.written_variables);
            hidden.extend(tree.variables_under(goal).filter(is_made));
            let written: Vec<NodeId> = tree.variables_under(written_goal).collect();
            let written = list(tree, &written);
            let mention = tree.make(Node::Compound(Atom::EQUALS), &[written, written]);
            goal = tree.make(Node::Compound(Atom::COMMA), &[mention, goal]);
        }
        let hidden = list(tree, &hidden);
        tree.make(Node::Compound(Atom::CARET), &[hidden, goal])
    }
}

fn list(tree: &mut Tree, items: &[NodeId]) -> NodeId {
    let nil = tree.make(Node::Atom(Atom::NIL), &[]);
    tree.make_list(items, nil)
}
