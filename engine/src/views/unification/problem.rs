//! The equations that a query states.

use super::system::Condition;
use crate::syntax::Sentence;
use crate::term::{Node, NodeId, Operation, Tree};

/// A copy of the query's tree and its conditions, in order. None if the query has a goal that is no equation.
pub fn conditions(query: &Sentence) -> Option<(Tree, Vec<Condition>)> {
    let (tree, copies) = with_plain_lists(&query.tree);
    let mut conditions = Vec::new();
    let mut goals: Vec<NodeId> = query.goals.iter().rev().map(|goal| copies[goal.index()]).collect();
    while let Some(goal) = goals.pop() {
        match (tree.functor(goal)?.0.text(), tree.children(goal)) {
            (",", &[first, rest]) => goals.extend([rest, first]),
            ("=", &[left, right]) => conditions.push(Condition::Equation([left, right])),
            _ => return None,
        }
    }
    conditions.extend(query.constraints.iter().map(|constraint| copies[constraint.index()]).map(|constraint| {
        match (tree.node(constraint), tree.children(constraint)) {
            (Node::Operation(Operation::Equal), &[left, right]) => Condition::Equation([left, right]),
            _ => Condition::Other(constraint),
        }
    }));
    Some((tree, conditions))
}

/// A copy where `<x>.y` is a list and no operation, and every variable has a name of its own. Gives each node's copy.
fn with_plain_lists(original: &Tree) -> (Tree, Vec<NodeId>) {
    let (mut tree, mut copies) = (Tree::default(), Vec::<NodeId>::new());
    let is_taken = |name: &String| original.variables.iter().any(|variable| variable.name == *name);
    let mut fresh_names = (1..).map(|number| format!("_{number}")).filter(|name| !is_taken(name));
    for variable in &original.variables {
        let fresh = (variable.name == "_").then(|| fresh_names.next()).flatten();
        tree.declare(fresh.unwrap_or_else(|| variable.name.clone()));
    }
    for id in original.ids() {
        let children: Vec<NodeId> = original.children(id).iter().map(|child| copies[child.index()]).collect();
        let is_concatenation = *original.node(id) == Node::Operation(Operation::Concatenate);
        copies.push(match is_concatenation.then(|| tree.list_items(children[0])).flatten() {
            Some(items) => tree.make_list(&items, children[1]),
            None => tree.make(original.node(id).clone(), &children),
        });
    }
    (tree, copies)
}
