//! Questions that leave the system as it is: entailment, counting and optimisation.

use std::mem::take;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::diagram::{Branch, Node, Operator};
use super::system::Meaning;
use super::{Gate, Solver, Var};
use crate::limits::Stop;
use crate::number::Number;

impl Solver {
    /// The formula's value, if it is the same in every solution.
    pub fn truth(&mut self, formula: &[Gate]) -> Result<Option<bool>, Stop> {
        self.scoped(|solver| {
            let (without, with) = solver.suppose(formula, &[])?;
            Ok((with == Node::FALSE || with == without).then_some(with == without))
        })
    }

    /// How many assignments of the variables extend to a solution of the system and the formula.
    pub fn count(&mut self, formula: &[Gate], variables: &[Var]) -> Result<BigInt, Stop> {
        let mut counted: Vec<Var> = variables.iter().filter_map(|&var| self.system.open(var)).collect();
        counted.sort_unstable();
        counted.dedup();
        self.scoped(|solver| {
            let (_, solutions) = solver.suppose(formula, &counted)?;
            let solutions = solver.restrict_to(solutions, |var| counted.binary_search(&var).is_ok())?;
            solver.count_solutions(solutions, &counted)
        })
    }

    /// The groups that a formula and some more open variables touch: without the formula, and with it.
    fn suppose(&mut self, formula: &[Gate], variables: &[Var]) -> Result<(Node, Node), Stop> {
        let constraint = self.compile(formula)?;
        let support = self.diagrams.support(constraint)?;
        let (constraint, context) = self.with_context(constraint, support.iter().chain(variables).copied())?;
        Ok((context, self.diagrams.apply(Operator::And, context, constraint)?))
    }

    /// Quantifies all variables but those kept.
    pub(super) fn restrict_to(&mut self, root: Node, is_kept: impl Fn(Var) -> bool) -> Result<Node, Stop> {
        let support = self.diagrams.support(root)?;
        self.diagrams.exists(root, support.into_iter().filter(|&var| !is_kept(var)))
    }

    /// Counts from the top down, so that each large number is dropped as soon as it is passed on.
    fn count_solutions(&mut self, root: Node, variables: &[Var]) -> Result<BigInt, Stop> {
        if root.is_constant() {
            return Ok(BigInt::from(u8::from(root == Node::TRUE)) << variables.len());
        }
        let mut nodes = self.diagrams.nodes(root)?;
        let diagrams = &self.diagrams;
        let mut heights: Vec<u64> = variables.iter().map(|&var| diagrams.order.height(var).max(1)).collect();
        heights.sort_unstable();
        let variables_from = |node| heights.partition_point(|&height| height <= diagrams.height(node));
        let slot = |node: Node| if node.is_constant() { 0 } else { diagrams.position(node) + 1 };
        // For each node, the assignments of the variables above it that lead to it.
        let mut ways = vec![BigInt::ZERO; nodes.len() + 1];
        ways[slot(root)] = BigInt::from(1) << (variables.len() - variables_from(root));
        nodes.sort_unstable_by_key(|&node| diagrams.height(node));
        let mut bits = ways[slot(root)].bits();
        for &node in nodes.iter().rev() {
            self.account.limits().afford(bits as usize / 8)?;
            let (here, Branch { low, high, .. }) = (take(&mut ways[slot(node)]), diagrams.branch(node));
            bits -= here.bits();
            for child in [low, high].into_iter().filter(|&child| child != Node::FALSE) {
                let sum = &mut ways[slot(child)];
                bits -= sum.bits();
                *sum += &here << (variables_from(node) - 1 - variables_from(child));
                bits += sum.bits();
            }
        }
        Ok(take(&mut ways[slot(Node::TRUE)]))
    }

    /// The greatest sum of the weights of the true variables, over all solutions.
    pub fn weighted_maximum(&mut self, weights: &[(Var, Number)]) -> Result<Number, Stop> {
        let mut maximum = Number::ZERO;
        let mut open = FxHashMap::<Var, Number>::default();
        for (var, weight) in weights {
            let sum = match self.system.meaning(*var) {
                Meaning::Value(false) => continue,
                Meaning::Value(true) => &mut maximum,
                Meaning::Open(var) => open.entry(var).or_insert(Number::ZERO),
            };
            *sum = &*sum + weight;
        }
        maximum = open.values().filter(|weight| weight.sign().is_gt()).fold(maximum, |sum, weight| &sum + weight);
        for leader in self.system.leaders(open.keys().copied()) {
            maximum = &maximum - &self.least_loss(self.system.diagram(leader), &open)?;
        }
        Ok(maximum)
    }

    /// How far the best solution falls short of giving every variable the value that its weight asks for.
    fn least_loss(&mut self, root: Node, weights: &FxHashMap<Var, Number>) -> Result<Number, Stop> {
        let mut losses: Vec<Number> = Vec::new();
        for node in self.diagrams.nodes(root)? {
            self.diagrams.step()?;
            let branch = self.diagrams.branch(node);
            let loss_with = |value: bool| {
                let child = branch.child(value);
                let below = if child.is_constant() { &Number::ZERO } else { &losses[self.diagrams.position(child)] };
                match weights.get(&branch.var) {
                    Some(weight) if weight.sign().is_gt() != value => below + &weight.abs(),
                    _ => below.clone(),
                }
            };
            let possible = [false, true].into_iter().filter(|&value| branch.child(value) != Node::FALSE);
            let least = possible.map(loss_with).min();
            losses.extend(least);
        }
        Ok(losses.pop().unwrap_or(Number::ZERO))
    }
}
