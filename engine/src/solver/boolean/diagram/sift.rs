//! Improving the order of the variables by sifting (Rudell, 1993), on a reference-counted copy of the nodes.

use std::cmp::Reverse;
use std::mem::{replace, take};

use rustc_hash::FxHashMap;

use super::{Branch, Diagrams, Node, Var};
use crate::limits::{Limits, Stop};

/// Sifting goes on while it pays: visits cost credit, and saved nodes earn it back up to the initial amount.
const VISITS_PER_NODE: usize = 12;
const VISITS_PER_SAVED_NODE: usize = 100;
const BYTES_PER_NODE: usize = 64;

struct Sifter {
    branches: Vec<Branch>,
    references: Vec<u32>,
    vacant: Vec<Node>,
    /// The variables that have nodes, from the bottom up, each with its nodes by their children.
    levels: Vec<(Var, Level)>,
    visits: usize,
    limits: Limits,
}

type Level = FxHashMap<(Node, Node), Node>;

impl Diagrams {
    /// Looks for an order with fewer nodes, and renumbers the roots. There must be no garbage.
    /// `patience` multiplies the effort, and `recency` is greater for the variables that were constrained later.
    pub fn sift(&mut self, roots: &mut [Node], patience: usize, recency: &dyn Fn(Var) -> u64) -> Result<(), Stop> {
        self.account.limits().afford(self.size() * BYTES_PER_NODE)?;
        let mut sifter = Sifter::new(self, roots);
        sifter.run(patience, recency)?;
        if sifter.size() < self.size() {
            self.adopt(&sifter, roots);
        }
        Ok(())
    }

    fn adopt(&mut self, sifter: &Sifter, roots: &mut [Node]) {
        let mut sifted = sifter.levels.iter().map(|&(var, _)| var);
        let mut was_sifted: Vec<Var> = sifted.clone().collect();
        was_sifted.sort_unstable();
        let successor = |var| if was_sifted.binary_search(&var).is_ok() { sifted.next() } else { Some(var) };
        self.order = self.order.bottom_up().filter_map(successor).collect();
        self.truncate(2);
        let mut moved = vec![Node::FALSE; sifter.branches.len()];
        moved[Node::TRUE.index()] = Node::TRUE;
        for (var, level) in &sifter.levels {
            for (&(low, high), node) in level {
                moved[node.index()] = self.node(*var, moved[low.index()], moved[high.index()]);
            }
        }
        roots.iter_mut().for_each(|root| *root = moved[root.index()]);
    }
}

impl Sifter {
    fn new(diagrams: &Diagrams, roots: &[Node]) -> Self {
        let mut references = vec![0; diagrams.size()];
        let mut levels = FxHashMap::<Var, Level>::default();
        for (index, &Branch { var, low, high }) in diagrams.branches.iter().enumerate().skip(2) {
            levels.entry(var).or_default().insert((low, high), Node(index as u32));
            references[low.index()] += 1;
            references[high.index()] += 1;
        }
        roots.iter().for_each(|root| references[root.index()] += 1);
        Self {
            branches: diagrams.branches.clone(),
            references,
            vacant: Vec::new(),
            levels: diagrams.order.bottom_up().filter_map(|var| levels.remove_entry(&var)).collect(),
            visits: 0,
            limits: diagrams.account.limits().clone(),
        }
    }

    fn size(&self) -> usize {
        self.branches.len() - self.vacant.len()
    }

    /// Sifts the variables, and starts again while that shrinks the diagrams well.
    fn run(&mut self, patience: usize, recency: &dyn Fn(Var) -> u64) -> Result<(), Stop> {
        let most_credit = patience * VISITS_PER_NODE * self.size();
        let mut credit = most_credit;
        loop {
            let before = self.size();
            for var in self.candidates(recency) {
                let size = self.size();
                self.sift(var)?;
                let earned = patience * VISITS_PER_SAVED_NODE * (size - self.size());
                credit = (credit + earned).saturating_sub(take(&mut self.visits)).min(most_credit);
                if credit == 0 {
                    return Ok(());
                }
            }
            if self.size() >= before - before / 8 {
                return Ok(());
            }
        }
    }

    /// The variables, most promising first. Those last constrained, which caused the growth, take turns with those
    /// that have most nodes and those after which the diagrams widen most.
    fn candidates(&self, recency: &dyn Fn(Var) -> u64) -> Vec<Var> {
        let width = |level: usize| self.levels[level].1.len();
        let mut widest: Vec<usize> = (0..self.levels.len()).collect();
        let (mut steepest, mut latest) = (widest.clone(), widest.clone());
        latest.sort_by_key(|&level| Reverse(recency(self.levels[level].0)));
        widest.sort_by_key(|&level| Reverse(width(level)));
        steepest.sort_by_key(|&level| Reverse((4 * width(level.saturating_sub(1)) / (width(level) + 1), level)));
        let mut is_taken = vec![false; self.levels.len()];
        let in_turn = (0..self.levels.len()).flat_map(|rank| [latest[rank], widest[rank], steepest[rank]]);
        in_turn.filter(|&level| !replace(&mut is_taken[level], true)).map(|level| self.levels[level].0).collect()
    }

    /// Moves a variable both ways until the diagrams grow too much, and leaves it where they were smallest.
    fn sift(&mut self, var: Var) -> Result<(), Stop> {
        let Some(start) = self.levels.iter().position(|level| level.0 == var) else { return Ok(()) };
        let (mut at, mut best) = (start, (self.size(), start));
        for end in [0, self.levels.len() - 1] {
            at = self.travel(at, start)?;
            let mut smallest = self.size();
            while at != end && self.size() <= smallest + smallest / 5 {
                at = self.travel(at, if end < at { at - 1 } else { at + 1 })?;
                smallest = smallest.min(self.size());
                if self.size() < best.0 {
                    best = (self.size(), at);
                }
            }
        }
        self.travel(at, best.1).map(drop)
    }

    fn travel(&mut self, from: usize, to: usize) -> Result<usize, Stop> {
        (from..to).chain((to..from).rev()).try_for_each(|lower| self.swap(lower))?;
        Ok(to)
    }

    /// Exchanges a level with the one above it. Every node keeps its function.
    fn swap(&mut self, lower: usize) -> Result<(), Stop> {
        self.limits.afford(self.branches.len() * BYTES_PER_NODE)?;
        self.levels.swap(lower, lower + 1);
        let rising = self.levels[lower + 1].0;
        let sinking = &mut self.levels[lower].1;
        sinking.shrink_to(2 * sinking.len());
        self.visits += sinking.len() + 1;
        let tests_rising = |node: Node| self.branches[node.index()].var == rising;
        let entangled: Vec<_> = sinking.extract_if(|&(low, high), _| tests_rising(low) || tests_rising(high)).collect();
        for ((old_low, old_high), node) in entangled {
            let [when_low, when_high] = [old_low, old_high].map(|child| match self.branches[child.index()] {
                Branch { var, low, high } if var == rising => (low, high),
                _ => (child, child),
            });
            let low = self.acquire(lower, when_low.0, when_high.0);
            let high = self.acquire(lower, when_low.1, when_high.1);
            self.release(lower + 1, old_low);
            self.release(lower + 1, old_high);
            self.branches[node.index()] = Branch { var: rising, low, high };
            self.levels[lower + 1].1.insert((low, high), node);
        }
        Ok(())
    }

    /// A new reference to the node with these children on a level.
    fn acquire(&mut self, level: usize, low: Node, high: Node) -> Node {
        let (var, nodes) = &mut self.levels[level];
        let create = || {
            let node = self.vacant.pop().unwrap_or_else(|| {
                self.branches.push(Branch::LEAF);
                self.references.push(0);
                Node(self.branches.len() as u32 - 1)
            });
            self.branches[node.index()] = Branch { var: *var, low, high };
            self.references[low.index()] += 1;
            self.references[high.index()] += 1;
            node
        };
        let node = if low == high { low } else { *nodes.entry((low, high)).or_insert_with(create) };
        self.references[node.index()] += 1;
        node
    }

    /// Drops a reference. In a swap only nodes of the rising level can die, and their children live on.
    fn release(&mut self, level: usize, node: Node) {
        self.references[node.index()] -= 1;
        if self.references[node.index()] == 0 && !node.is_constant() {
            let Branch { low, high, .. } = self.branches[node.index()];
            self.levels[level].1.remove(&(low, high));
            self.references[low.index()] -= 1;
            self.references[high.index()] -= 1;
            self.vacant.push(node);
        }
    }
}
