//! Adding a constraint, and bringing the system back to solved form. Nothing changes until all is computed.

use std::cmp::Reverse;

use super::diagram::{Fate, Forced, Node, Operator};
use super::system::{Change, priority};
use super::{Gate, Solver, Var};
use crate::limits::Stop;

impl Solver {
    /// Adds a constraint and queues what it forces. False, with no change, if the system would have no solution.
    pub fn assert(&mut self, formula: &[Gate]) -> Result<bool, Stop> {
        self.account.report(self.system.bytes())?;
        if self.assert_alias(formula) {
            return Ok(true);
        }
        self.scoped(|solver| {
            let constraint = solver.compile(formula)?;
            match solver.diagrams.as_literal(constraint) {
                Some((var, value)) => solver.assert_value(var, value).map(|()| true),
                None if constraint.is_constant() => Ok(constraint == Node::TRUE),
                None => solver.assert_diagram(constraint),
            }
        })
    }

    /// Handles an equation between open variables that needs no diagram, because it is known or one is unconstrained.
    fn assert_alias(&mut self, formula: &[Gate]) -> bool {
        let [Gate::Variable(first), Gate::Variable(second), Gate::Equivalent] = *formula else { return false };
        let (Some(first), Some(second)) = (self.system.open(first), self.system.open(second)) else { return false };
        let mut pair = [first, second];
        pair.sort_unstable_by_key(|&var| (self.diagrams.order.contains(var), priority(var)));
        let is_unconstrained = !self.diagrams.order.contains(pair[0]);
        if is_unconstrained && first != second {
            self.system.merge(pair[0], pair[1]);
        }
        is_unconstrained || first == second
    }

    /// An open variable can take either value, so this cannot fail.
    fn assert_value(&mut self, var: Var, value: bool) -> Result<(), Stop> {
        let leader = self.system.leader(var);
        let diagram = self.diagrams.eliminate(self.system.diagram(leader), &[(var, Fate::Assigned(value))])?;
        let diagram = if diagram == self.system.diagram(leader) { diagram } else { self.settle(diagram)? };
        self.system.fix(var, value);
        self.system.constrain(leader, diagram);
        Ok(())
    }

    fn assert_diagram(&mut self, constraint: Node) -> Result<bool, Stop> {
        let support = self.diagrams.support(constraint)?;
        let (constraint, before) = self.with_context(constraint, support.iter().copied())?;
        let mut after = self.diagrams.apply(Operator::And, before, constraint)?;
        if after == Node::FALSE || after == before {
            return Ok(after == before);
        }
        if !self.forces_nothing(constraint, &support, before)? {
            after = self.settle(after)?;
        }
        self.commit(support, after);
        Ok(true)
    }

    /// A constraint, renumbered if need be, and the conjunction of the groups of some open variables.
    pub(super) fn with_context(
        &mut self,
        constraint: Node,
        variables: impl IntoIterator<Item = Var>,
    ) -> Result<(Node, Node), Stop> {
        let leaders = self.system.leaders(variables);
        self.operands.push(constraint);
        self.operands.extend(leaders.iter().map(|&leader| self.system.diagram(leader)));
        let context = self.fold(Operator::And, leaders.len())?;
        Ok((self.pop_operand(), context))
    }

    /// Tries to show that a constraint only extends the system to fresh variables and forces nothing on them, without
    /// a pass over the system's diagram. Two of its solutions serve as witnesses.
    fn forces_nothing(&mut self, constraint: Node, support: &[Var], system: Node) -> Result<bool, Stop> {
        let (fresh, mut old): (Vec<Var>, Vec<Var>) = support.iter().partition(|&&var| self.is_fresh(var));
        if fresh.is_empty() || system == Node::TRUE || self.diagrams.exists(constraint, fresh)? != Node::TRUE {
            return Ok(false);
        }
        old.sort_unstable_by_key(|&var| Reverse(self.diagrams.order.height(var)));
        let [low, high] = [false, true].map(|preferred| {
            let witness = self.diagrams.extreme_solution(system, &old, preferred);
            self.diagrams.eliminate(constraint, &witness)
        });
        let (low, high) = (low?, high?);
        // A fresh variable that a witness leaves free is neither fixed nor equal to an old one.
        let mut fixed_by_low = self.diagrams.forced(low)?.values;
        fixed_by_low.sort_unstable();
        let is_fixed_by_low = |var| fixed_by_low.binary_search_by_key(&var, |&(fixed, _)| fixed).is_ok();
        if self.diagrams.forced(high)?.values.iter().any(|&(var, _)| is_fixed_by_low(var)) {
            return Ok(false);
        }
        let either = self.diagrams.apply(Operator::Or, low, high)?;
        Ok(self.diagrams.forced(either)?.classes.is_empty())
    }

    /// Records the values and equalities that a diagram forces, and gives the diagram without them.
    fn settle(&mut self, diagram: Node) -> Result<Node, Stop> {
        let Forced { values, mut classes } = self.diagrams.forced(diagram)?;
        for class in &mut classes {
            class.sort_unstable_by_key(|&var| (self.is_fresh(var), Reverse(priority(var))));
        }
        let merges = classes.iter().flat_map(|class| class[1..].iter().map(|&follower| (follower, class[0])));
        let assigned = values.iter().map(|&(var, value)| (var, Fate::Assigned(value)));
        let fates: Vec<_> = assigned.chain(merges.clone().map(|(follower, _)| (follower, Fate::Quantified))).collect();
        let rest = self.diagrams.eliminate(diagram, &fates)?;
        values.into_iter().for_each(|(var, value)| self.system.fix(var, value));
        merges.for_each(|(follower, followed)| self.system.merge(follower, followed));
        Ok(rest)
    }

    /// Makes the diagram the constraint of the variables' groups. Fresh variables that it may mention keep their place.
    fn commit(&mut self, mut variables: Vec<Var>, diagram: Node) {
        let may_be_mentioned = |var| diagram != Node::TRUE && self.system.open(var) == Some(var);
        variables.retain(|&var| !self.is_fresh(var) || may_be_mentioned(var));
        for var in self.placement.fresh.extract_if(.., |var| variables.binary_search(var).is_ok()) {
            self.system.record(var, Change::Placed);
        }
        self.system.unite(&self.system.leaders(variables), diagram);
    }
}
