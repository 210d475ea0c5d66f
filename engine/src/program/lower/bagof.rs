//! Keeps lowering from changing which variables of a `bagof/3` or `setof/3` are free.

use rustc_hash::FxHashSet;

use super::Lowering;
use crate::program::body::inner_goals;
use crate::term::{Atom, Node, NodeId, Tree};

/// Those that are goals, as opposed to data.
pub(super) fn calls(tree: &Tree, goals: &[NodeId]) -> FxHashSet<NodeId> {
    let (mut pending, mut found) = (goals.to_vec(), FxHashSet::default());
    while let Some(goal) = pending.pop() {
        let (Some((name, arity)), parts) = (tree.functor(goal), tree.children(goal)) else { continue };
        found.extend(matches!((name.text(), arity), ("bagof" | "setof", 3)).then_some(goal));
        pending.extend(match (name.text(), arity) {
            ("bagof" | "setof" | "findall" | "aggregate_all", 3) | ("^", 2) => &parts[1..2],
            ("not" | "call" | "once", 1) | ("forall", 2) => parts,
            _ => &parts[..inner_goals(name, arity)],
        });
    }
    found
}

impl Lowering {
    /// Puts before the lowered goal the variables of the template and of the goal as they were written.
    pub(super) fn with_written_variables(&mut self, bagof: NodeId, goal: NodeId) -> NodeId {
        let tree = &mut self.tree;
        let [in_template, in_goal] = [0, 1].map(|position| {
            let variables: Vec<NodeId> = tree.variables_under(tree.children(bagof)[position]).collect();
            let nil = tree.make(Node::Atom(Atom::NIL), &[]);
            tree.make_list(&variables, nil)
        });
        tree.make(Node::Compound(Atom::AS_WRITTEN), &[in_template, in_goal, goal])
    }
}
