//! Removing variables from diagrams, by giving them values or by quantifying them.

use super::{Branch, Diagrams, Node, Operator, Var, entry};
use crate::limits::Stop;

/// How a variable leaves a diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Assigned(bool),
    Quantified,
}

impl Diagrams {
    pub fn eliminate(&mut self, root: Node, fates: &[(Var, Fate)]) -> Result<Node, Stop> {
        let mut roots = [root];
        self.eliminate_in_all(&mut roots, fates)?;
        Ok(roots[0])
    }

    pub fn exists(&mut self, root: Node, variables: impl IntoIterator<Item = Var>) -> Result<Node, Stop> {
        let fates: Vec<_> = variables.into_iter().map(|var| (var, Fate::Quantified)).collect();
        self.eliminate(root, &fates)
    }

    /// Replaces each root. Only the nodes down to the lowest eliminated variable are visited.
    pub fn eliminate_in_all(&mut self, roots: &mut [Node], fates: &[(Var, Fate)]) -> Result<(), Stop> {
        let Some(floor) = fates.iter().map(|&(var, _)| self.order.height(var).max(1)).min() else { return Ok(()) };
        fates.iter().for_each(|&(var, fate)| *entry(&mut self.fates, var) = Some(fate));
        self.notes.begin(self.size());
        let outcome = roots.iter_mut().try_for_each(|root| self.rebuild(*root, floor).map(|rebuilt| *root = rebuilt));
        fates.iter().for_each(|&(var, _)| self.fates[var.index()] = None);
        outcome
    }

    fn rebuild(&mut self, root: Node, floor: u64) -> Result<Node, Stop> {
        if let Some(result) = self.rebuilt(root, floor) {
            return Ok(result);
        }
        self.path.clear();
        self.path.push(root);
        let mut result = root;
        while let Some(&node) = self.path.last() {
            let Branch { var, mut low, mut high } = self.branch(node);
            let fate = self.fates.get(var.index()).copied().flatten();
            if let Some(Fate::Assigned(value)) = fate {
                low = if value { high } else { low };
                high = low;
            }
            match (self.rebuilt(low, floor), self.rebuilt(high, floor)) {
                (None, _) => self.path.push(low),
                (_, None) => self.path.push(high),
                (Some(low), Some(high)) => {
                    self.step()?;
                    result =
                        if fate.is_some() { self.apply(Operator::Or, low, high)? } else { self.node(var, low, high) };
                    self.notes.set(node, result.0);
                    self.path.pop();
                }
            }
        }
        Ok(result)
    }

    #[inline]
    fn rebuilt(&self, node: Node, floor: u64) -> Option<Node> {
        if self.height(node) < floor { Some(node) } else { self.notes.get(node).map(Node) }
    }

    /// The values of some variables, given from the top down, in the solution that takes `preferred` where it can.
    pub fn extreme_solution(&self, mut node: Node, variables: &[Var], preferred: bool) -> Vec<(Var, Fate)> {
        let choice = |branch: Branch| (branch.child(preferred) != Node::FALSE) == preferred;
        let value_of = |&var: &Var| {
            while self.height(node) > self.order.height(var) {
                node = self.branch(node).child(choice(self.branch(node)));
            }
            let branch = self.branch(node);
            (var, Fate::Assigned(if branch.var == var { choice(branch) } else { preferred }))
        };
        variables.iter().map(value_of).collect()
    }
}
