//! The system projected onto some variables, as clauses that a person can read.

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagram::{Branch, Diagrams, Node};
use super::{Literal, Projection, Solver, Var};
use crate::limits::Stop;

/// The work limits: a fixed allowance, and more for each node of the diagram.
const STEPS: (usize, usize) = (1 << 21, 64);
const LITERALS: (usize, usize) = (1 << 16, 8);

/// Where each open variable stands among those projected onto.
type Positions = FxHashMap<Var, usize>;
type Clauses = Vec<Vec<Literal>>;

impl Solver {
    /// Projects onto variables that are unfixed and not known to be equal. Literals and clauses are sorted by `onto`.
    pub fn project(&mut self, onto: &[Var]) -> Result<Projection, Stop> {
        self.scoped(|solver| solver.project_groups(onto))
    }

    /// The variables of the group of `start`, and those equal to them, unless `seen` holds the group already.
    pub fn connected(&mut self, start: Var, seen: &mut FxHashSet<Var>) -> Result<Vec<Var>, Stop> {
        let Some(open) = self.system.open(start).filter(|&open| seen.insert(open)) else { return Ok(Vec::new()) };
        let mut found = self.diagrams.support(self.system.diagram(self.system.leader(open)))?.to_vec();
        if found.contains(&open) {
            seen.extend(&found);
        } else {
            found = vec![open];
        }
        let mut next = 0;
        while let Some(var) = found.get(next) {
            found.extend(&self.system.entries[var.index()].followers);
            next += 1;
        }
        Ok(found)
    }

    fn project_groups(&mut self, onto: &[Var]) -> Result<Projection, Stop> {
        let open = onto.iter().enumerate().filter_map(|(position, &var)| Some((self.system.open(var)?, position)));
        let positions: Positions = open.rev().collect();
        // Until the end a variable is named by its position, and inner ones come after all of those.
        let (mut clauses, mut names) = (Clauses::new(), onto.len());
        for leader in self.system.leaders(positions.keys().copied()) {
            let diagram = self.restrict_to(self.system.diagram(leader), |var| positions.contains_key(&var))?;
            match self.prime_clauses(diagram, &positions)? {
                Some(primes) => clauses.extend(primes),
                None => names += self.encode(diagram, &positions, names, &mut clauses)?,
            }
        }
        clauses.iter_mut().for_each(|clause| clause.sort_unstable());
        clauses.sort_unstable();
        let first_inner = self.system.entries.len();
        let inner: Vec<Var> = (first_inner..first_inner + names - onto.len()).map(Var::from_index).collect();
        let name = |var: Var| onto.get(var.index()).copied().unwrap_or_else(|| inner[var.index() - onto.len()]);
        Ok(Projection { clauses: renamed(clauses, name), minimal: inner.is_empty(), inner })
    }

    /// A function has many covers, and the order of the variables picks one. So the diagram is first copied into the
    /// order of the positions, which owes nothing to how it was posted. Only if that is too costly does its own serve.
    fn prime_clauses(&mut self, root: Node, positions: &Positions) -> Result<Option<Clauses>, Stop> {
        if root == Node::TRUE {
            return Ok(Some(Clauses::new()));
        }
        let nodes = self.diagrams.nodes(root)?;
        let [steps, literals] = [STEPS, LITERALS].map(|(fixed, each)| fixed + each * nodes.len());
        // The copy's variables are numbered densely, so that a small group pays nothing for a long `onto`.
        let mut used: Vec<usize> = nodes.iter().map(|&node| positions[&self.diagrams.branch(node).var]).collect();
        used.sort_unstable();
        used.dedup();
        let mut copies = Diagrams::new(self.account.limits());
        copies.order = (0..used.len()).map(Var::from_index).collect();
        let dense = |var| Var::from_index(used.partition_point(|&position| position < positions[&var]));
        let canonical = copies.within(steps, |copies| {
            let copy = self.copy(&nodes, dense, copies)?;
            copies.prime_clauses(copy, literals)
        })?;
        if let Some(clauses) = canonical {
            return Ok(clauses.map(|clauses| renamed(clauses, |var| Var::from_index(used[var.index()]))));
        }
        let clauses = self.diagrams.within(steps, |diagrams| diagrams.prime_clauses(root, literals))?.flatten();
        Ok(clauses.map(|clauses| renamed(clauses, |var| Var::from_index(positions[&var]))))
    }

    /// Rebuilds the diagram whose nodes were last listed among other diagrams, with its variables renamed.
    fn copy(&self, nodes: &[Node], rename: impl Fn(Var) -> Var, copies: &mut Diagrams) -> Result<Node, Stop> {
        let mut copied = Vec::with_capacity(nodes.len());
        for &node in nodes {
            let Branch { var, low, high } = self.diagrams.branch(node);
            let [low, high] = [low, high]
                .map(|child| if child.is_constant() { child } else { copied[self.diagrams.position(child)] });
            let test = copies.variable(rename(var));
            copied.push(copies.choose(test, low, high)?);
        }
        Ok(copied.pop().unwrap_or(Node::TRUE))
    }

    /// Two clauses for each node, with an inner variable that implies the node's function; the root needs none.
    /// Returns the number of inner variables, which are named from `first` on.
    fn encode(
        &mut self,
        root: Node,
        positions: &Positions,
        first: usize,
        clauses: &mut Clauses,
    ) -> Result<usize, Stop> {
        let nodes = self.diagrams.nodes(root)?;
        let name = |node| Var::from_index(first + self.diagrams.position(node));
        for &node in &nodes {
            let branch = self.diagrams.branch(node);
            for value in [false, true].into_iter().filter(|&value| branch.child(value) != Node::TRUE) {
                let mut clause = vec![(Var::from_index(positions[&branch.var]), !value)];
                clause.extend((node != root).then(|| (name(node), false)));
                clause.extend((branch.child(value) != Node::FALSE).then(|| (name(branch.child(value)), true)));
                clauses.push(clause);
            }
        }
        Ok(nodes.len() - 1)
    }
}

fn renamed(mut clauses: Clauses, rename: impl Fn(Var) -> Var) -> Clauses {
    clauses.iter_mut().flatten().for_each(|(var, _)| *var = rename(*var));
    clauses
}
