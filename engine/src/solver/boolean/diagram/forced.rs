//! The values and equalities that a diagram forces, found in one pass.
//!
//! A word flows from the root to `TRUE`. Where both children of a node have solutions it splits into a pseudo-random
//! word and the rest, under exclusive or. The flow is thus a random sum of the diagram's paths, and the flow through
//! a variable's high edges is a fingerprint of the paths that make it true. Variables that are true on the same
//! paths always get the same fingerprint; any other two do with probability 2⁻¹²⁸.

use std::mem::take;

use super::{Branch, Diagrams, Node, Var, bytes_of, entry};
use crate::limits::Stop;

type Word = u128;

#[derive(Debug, Default)]
pub struct Forced {
    pub values: Vec<(Var, bool)>,
    /// Sets of two or more unfixed variables that are equal in every solution.
    pub classes: Vec<Vec<Var>>,
}

/// The flow that leaves a variable's nodes.
#[derive(Clone, Copy, Default)]
struct Outflow {
    low: Word,
    high: Word,
    seen: bool,
}

#[derive(Default)]
pub(super) struct Flows {
    nodes: Vec<Node>,
    into_node: Vec<Word>,
    out_of_variable: Vec<Outflow>,
    variables: Vec<Var>,
    fingerprints: Vec<(Word, Var)>,
    seed: u64,
}

impl Flows {
    /// Two rounds of a multiplicative mixer. A generator that is linear over bits would not do.
    #[inline]
    fn random(&mut self) -> Word {
        let mut half = || {
            self.seed = self.seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
            let mixed = (self.seed ^ self.seed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93);
            let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93);
            Word::from(mixed ^ mixed >> 32)
        };
        half() << 64 | half()
    }

    /// Reads and clears the variables' flows.
    fn conclude(&mut self, total: Word) -> Forced {
        let mut forced = Forced::default();
        self.fingerprints.clear();
        for var in self.variables.drain(..) {
            let Outflow { low, high, .. } = take(&mut self.out_of_variable[var.index()]);
            if low ^ high != total {
                // Some path does not test the variable, and so leaves it free.
            } else if low == 0 || high == 0 {
                forced.values.push((var, low == 0));
            } else {
                self.fingerprints.push((high, var));
            }
        }
        self.fingerprints.sort_unstable();
        let classes = self.fingerprints.chunk_by(|a, b| a.0 == b.0).filter(|class| class.len() > 1);
        forced.classes = classes.map(|class| class.iter().map(|&(_, var)| var).collect()).collect();
        forced
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.nodes)
            + bytes_of(&self.into_node)
            + bytes_of(&self.out_of_variable)
            + bytes_of(&self.fingerprints)
    }
}

impl Diagrams {
    /// What holds in every solution of a diagram that has one.
    pub fn forced(&mut self, root: Node) -> Result<Forced, Stop> {
        if root.is_constant() {
            return Ok(Forced::default());
        }
        let mut nodes = take(&mut self.flows.nodes);
        self.list_nodes(root, &mut nodes)?;
        let total = self.flows.random();
        self.flows.into_node.clear();
        self.flows.into_node.resize(nodes.len() - 1, 0);
        self.flows.into_node.push(total);
        for (position, &node) in nodes.iter().enumerate().rev() {
            self.pass_on(self.flows.into_node[position], self.branch(node));
        }
        self.flows.nodes = nodes;
        Ok(self.flows.conclude(total))
    }

    #[inline]
    fn pass_on(&mut self, flow: Word, Branch { var, low, high }: Branch) {
        let high_flow = match (low, high) {
            (Node::FALSE, _) => flow,
            (_, Node::FALSE) => 0,
            _ => self.flows.random(),
        };
        let low_flow = flow ^ high_flow;
        for (child, share) in [(low, low_flow), (high, high_flow)] {
            if !child.is_constant() {
                let position = self.position(child);
                self.flows.into_node[position] ^= share;
            }
        }
        let outflow = entry(&mut self.flows.out_of_variable, var);
        if !outflow.seen {
            self.flows.variables.push(var);
        }
        *outflow = Outflow { low: outflow.low ^ low_flow, high: outflow.high ^ high_flow, seen: true };
    }
}
