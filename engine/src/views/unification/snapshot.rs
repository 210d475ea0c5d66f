//! A system as formulas, with the eliminated variables substituted.

use rustc_hash::FxHashMap;

use super::system::{Condition, System};
use crate::answer::{Position, Style};
use crate::limits::{Limits, Stop};
use crate::syntax::{Formula, Role};
use crate::term::{NodeId, Tree};

const MAX_TERM_LENGTH: usize = 120;
const MAX_FORMULAS: usize = 12;

pub struct Snapshot<'a> {
    system: &'a System,
    style: &'a Style<'a>,
    limits: &'a Limits,
    tree: Tree,
    copies: FxHashMap<NodeId, NodeId>,
}

impl<'a> Snapshot<'a> {
    pub fn new(system: &'a System, style: &'a Style<'a>, limits: &'a Limits) -> Self {
        let mut tree = Tree::default();
        tree.variables.clone_from(&system.tree.variables);
        Self { system, style, limits, tree, copies: FxHashMap::default() }
    }

    pub fn conditions<'c>(&mut self, conditions: impl Iterator<Item = &'c Condition>) -> Result<Vec<Formula>, Stop> {
        abridged(conditions, |condition| match *condition {
            Condition::Equation([left, right]) => Ok(Formula::equation(self.term(left)?, &self.term(right)?)),
            Condition::Other(constraint) => self.term(constraint),
        })
    }

    pub fn solved(&mut self) -> Result<Vec<Formula>, Stop> {
        let system = self.system;
        abridged(system.solved.iter(), |&[variable, value]| {
            Ok(Formula::equation(self.bare(variable)?, &self.term(value)?))
        })
    }

    /// A node without its children or its value.
    pub fn bare(&mut self, node: NodeId) -> Result<Formula, Stop> {
        let copy = self.tree.make(self.system.tree.node(node).clone(), &[]);
        self.write(copy)
    }

    fn term(&mut self, root: NodeId) -> Result<Formula, Stop> {
        let system = self.system;
        let mut pending = vec![(system.resolved(root), false)];
        while let Some((node, children_done)) = pending.pop() {
            self.limits.poll()?;
            let children = system.tree.children(node).iter().map(|&child| system.resolved(child));
            if children_done {
                let children: Vec<NodeId> = children.map(|child| self.copies[&child]).collect();
                self.copies.insert(node, self.tree.make(system.tree.node(node).clone(), &children));
            } else if !self.copies.contains_key(&node) {
                pending.push((node, true));
                pending.extend(children.map(|child| (child, false)));
            }
        }
        self.write(self.copies[&system.resolved(root)])
    }

    fn write(&self, node: NodeId) -> Result<Formula, Stop> {
        self.style.write(&self.tree, node, Position::BesideEquals, Some(MAX_TERM_LENGTH), self.limits)
    }
}

fn abridged<T>(
    mut items: impl Iterator<Item = T>,
    write: impl FnMut(T) -> Result<Formula, Stop>,
) -> Result<Vec<Formula>, Stop> {
    let mut formulas: Vec<Formula> = items.by_ref().take(MAX_FORMULAS).map(write).collect::<Result<_, _>>()?;
    if items.next().is_some() {
        let mut ellipsis = Formula::default();
        ellipsis.push(Role::Punctuation, "…");
        formulas.push(ellipsis);
    }
    Ok(formulas)
}
