//! The binary connectives on diagrams, and the cache that keeps them polynomial.

use super::{Diagrams, Node, Var, bytes_of, slot};
use crate::limits::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    And,
    Or,
    Xor,
    Equivalent,
    Implies,
    /// The first and not the second.
    Without,
}

impl Operator {
    /// The result, where it needs no look inside the operands. Two constants always have one.
    #[inline]
    fn shortcut(self, f: Node, g: Node) -> Option<Node> {
        use Operator::{And, Equivalent, Implies, Or, Without, Xor};
        if f != g && !f.is_constant() && !g.is_constant() {
            return None;
        }
        match (self, f, g) {
            (And | Or, ..) if f == g => Some(f),
            (Xor | Without, ..) if f == g => Some(Node::FALSE),
            (Equivalent | Implies, ..) if f == g => Some(Node::TRUE),
            (And | Without, Node::FALSE, _) | (And, _, Node::FALSE) | (Without, _, Node::TRUE) => Some(Node::FALSE),
            (Or, Node::TRUE, _) | (Or | Implies, _, Node::TRUE) | (Implies, Node::FALSE, _) => Some(Node::TRUE),
            (And | Equivalent | Implies, Node::TRUE, _) | (Or | Xor, Node::FALSE, _) => Some(g),
            (And | Equivalent, _, Node::TRUE) | (Or | Xor | Without, _, Node::FALSE) => Some(f),
            _ => None,
        }
    }
}

/// Two operands, and a tag for the operator and the cache's epoch.
type Key = (Node, Node, u32);

/// Recent results. A new one overwrites whatever shares its slot.
#[derive(Default)]
pub(super) struct Cache {
    slots: Vec<(Key, Node)>,
    epoch: u32,
}

impl Cache {
    const TAGS_PER_EPOCH: u32 = 8;
    /// No lookup is made for two constants.
    const EMPTY: (Key, Node) = ((Node::FALSE, Node::FALSE, 0), Node::FALSE);

    pub fn reserve(&mut self, size: usize) {
        if self.slots.len() < size {
            self.slots = vec![Self::EMPTY; size];
        }
    }

    pub fn forget(&mut self) {
        self.epoch = self.epoch.wrapping_add(Self::TAGS_PER_EPOCH);
        if self.epoch == 0 {
            self.slots.fill(Self::EMPTY);
        }
    }

    #[inline]
    fn get(&self, key: Key) -> Option<Node> {
        let (found, result) = self.slots[self.slot(key)];
        (found == key).then_some(result)
    }

    #[inline]
    fn insert(&mut self, key: Key, result: Node) {
        let slot = self.slot(key);
        self.slots[slot] = (key, result);
    }

    #[inline]
    fn slot(&self, (f, g, tag): Key) -> usize {
        slot(f.0, g.0, tag, self.slots.len())
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.slots)
    }
}

/// A pair of operands whose result waits for those of their cofactors.
pub(super) struct Frame {
    operands: (Node, Node),
    var: Var,
    highs: (Node, Node),
    low: Option<Node>,
}

impl Diagrams {
    #[inline]
    pub fn apply(&mut self, operator: Operator, f: Node, g: Node) -> Result<Node, Stop> {
        operator.shortcut(f, g).map_or_else(|| self.expand(operator, (f, g)), Ok)
    }

    fn expand(&mut self, operator: Operator, mut operands: (Node, Node)) -> Result<Node, Stop> {
        let tag = self.cache.epoch + operator as u32;
        let mut misses = 0;
        self.frames.clear();
        loop {
            let (f, g) = operands;
            let Some(mut result) = operator.shortcut(f, g).or_else(|| self.cache.get((f, g, tag))) else {
                self.step()?;
                misses += 1;
                // A cache that one operation overruns would make it exponential.
                if misses > 2 * self.cache.slots.len() {
                    self.account.limits().afford(self.cache.bytes())?;
                    self.cache.reserve(2 * self.cache.slots.len());
                }
                operands = self.descend(f, g);
                continue;
            };
            operands = loop {
                let Some(frame) = self.frames.last_mut() else { return Ok(result) };
                let Frame { operands: (f, g), var, low: Some(low), .. } = *frame else {
                    frame.low = Some(result);
                    break frame.highs;
                };
                self.frames.pop();
                result = self.node(var, low, result);
                self.cache.insert((f, g, tag), result);
            };
        }
    }

    /// Splits on the higher variable: stacks the high cofactors and returns the low ones.
    #[inline]
    fn descend(&mut self, f: Node, g: Node) -> (Node, Node) {
        let var = self.top_variable(f, g);
        let ((f_low, f_high), (g_low, g_high)) = (self.cofactors(f, var), self.cofactors(g, var));
        self.frames.push(Frame { operands: (f, g), var, highs: (f_high, g_high), low: None });
        (f_low, g_low)
    }

    #[inline]
    pub(super) fn top_variable(&self, f: Node, g: Node) -> Var {
        self.branch(if self.height(f) >= self.height(g) { f } else { g }).var
    }

    pub fn not(&mut self, f: Node) -> Result<Node, Stop> {
        self.apply(Operator::Xor, Node::TRUE, f)
    }

    /// The function that is `high` where the condition holds and `low` elsewhere.
    pub fn choose(&mut self, condition: Node, low: Node, high: Node) -> Result<Node, Stop> {
        self.step()?;
        if low == high {
            return Ok(low);
        }
        if let Some((var, true)) = self.as_literal(condition)
            && self.order.height(var) > self.height(low).max(self.height(high))
        {
            return Ok(self.node(var, low, high));
        }
        let high = self.apply(Operator::And, condition, high)?;
        let low = self.apply(Operator::Without, low, condition)?;
        self.apply(Operator::Or, low, high)
    }
}
