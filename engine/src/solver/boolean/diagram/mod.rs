//! Shared, reduced, ordered decision diagrams (Bryant, 1986).
//!
//! Nodes live in one array, children before parents, and are hash-consed: equal functions are equal [`Node`]s.
//! Nothing is freed until [`Diagrams::compact`], which is told the roots.

mod apply;
mod cover;
mod eliminate;
mod forced;
mod order;
mod sift;

use super::Var;
use crate::limits::{Account, Limits, Stop};
pub use apply::Operator;
use apply::{Cache, Frame};
pub use eliminate::Fate;
use forced::Flows;
pub use forced::Forced;
use order::Order;

const SMALLEST_TABLE: usize = 256;
/// Tables up to this size are never worth shrinking.
const AMPLE_TABLE: usize = 1 << 17;
const STEPS_BETWEEN_POLLS: u64 = 1024;

/// A Boolean function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

impl Node {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        Self(value.into())
    }

    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// The function that is `high` where `var` is true and `low` elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch {
    pub var: Var,
    pub low: Node,
    pub high: Node,
}

impl Branch {
    /// Stands for both constants. Its variable is below all others.
    const LEAF: Self = Self { var: Var(u32::MAX), low: Node::FALSE, high: Node::FALSE };

    pub fn child(self, value: bool) -> Node {
        if value { self.high } else { self.low }
    }
}

/// A slot for three words in a table whose size is a power of two.
#[inline]
fn slot(a: u32, b: u32, c: u32, size: usize) -> usize {
    let pair = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (pair ^ pair >> 32).wrapping_add(c.into()).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    (mixed >> 32) as usize & (size - 1)
}

/// A number for some nodes, forgotten all at once when the next walk begins.
#[derive(Default)]
struct Notes {
    walk: u32,
    notes: Vec<(u32, u32)>,
}

impl Notes {
    fn begin(&mut self, nodes: usize) {
        if self.walk == u32::MAX {
            *self = Self::default();
        }
        self.walk += 1;
        if self.notes.len() < nodes {
            self.notes.resize(nodes, (0, 0));
        }
    }

    #[inline]
    fn get(&self, node: Node) -> Option<u32> {
        let (walk, note) = self.notes[node.index()];
        (walk == self.walk).then_some(note)
    }

    #[inline]
    fn set(&mut self, node: Node, note: u32) {
        self.notes[node.index()] = (self.walk, note);
    }
}

/// The nodes of all diagrams, and the order of their variables.
pub struct Diagrams {
    branches: Vec<Branch>,
    /// Open addressing over `branches`, at most half full; `FALSE` marks an empty slot.
    unique: Vec<Node>,
    pub order: Order,
    cache: Cache,
    steps: u64,
    /// The step at which the work limit of [`Self::within`] is reached.
    last_step: u64,
    account: Account,
    // Scratch space, kept to save allocations.
    notes: Notes,
    frames: Vec<Frame>,
    path: Vec<Node>,
    fates: Vec<Option<Fate>>,
    flows: Flows,
}

impl Diagrams {
    pub fn new(limits: &Limits) -> Self {
        Self {
            branches: Vec::new(),
            unique: Vec::new(),
            order: Order::default(),
            cache: Cache::default(),
            steps: 0,
            last_step: u64::MAX,
            account: limits.account(),
            notes: Notes::default(),
            frames: Vec::new(),
            path: Vec::new(),
            fates: Vec::new(),
            flows: Flows::default(),
        }
    }

    /// The number of nodes, garbage included.
    pub fn size(&self) -> usize {
        self.branches.len()
    }

    #[inline]
    pub fn branch(&self, node: Node) -> Branch {
        self.branches.get(node.index()).copied().unwrap_or(Branch::LEAF)
    }

    /// The height of the node's variable; 0 for a constant.
    #[inline]
    pub fn height(&self, node: Node) -> u64 {
        self.order.height(self.branch(node).var)
    }

    /// The function with `var` false and with it true. The variable is not below the node's.
    #[inline]
    fn cofactors(&self, node: Node, var: Var) -> (Node, Node) {
        let branch = self.branch(node);
        if branch.var == var { (branch.low, branch.high) } else { (node, node) }
    }

    /// The node that tests `var`, which stands above both children.
    #[inline]
    pub fn node(&mut self, var: Var, low: Node, high: Node) -> Node {
        if low == high {
            return low;
        }
        debug_assert!(self.order.height(var) > self.height(low).max(self.height(high)));
        if self.branches.len() * 2 >= self.unique.len() {
            self.rehash((self.unique.len() * 2).max(SMALLEST_TABLE));
        }
        let branch = Branch { var, low, high };
        let slot = self.find(branch);
        if self.unique[slot] == Node::FALSE {
            self.unique[slot] = Node(self.branches.len() as u32);
            self.branches.push(branch);
        }
        self.unique[slot]
    }

    pub fn variable(&mut self, var: Var) -> Node {
        self.node(var, Node::FALSE, Node::TRUE)
    }

    /// The variable and its value, if the function says no more than that.
    pub fn as_literal(&self, node: Node) -> Option<(Var, bool)> {
        let Branch { var, low, high } = self.branch(node);
        (low != high && low.is_constant() && high.is_constant()).then_some((var, high == Node::TRUE))
    }

    #[inline]
    fn find(&self, branch: Branch) -> usize {
        let mut slot = slot(branch.low.0, branch.high.0, branch.var.0, self.unique.len());
        while self.unique[slot] != Node::FALSE && self.branches[self.unique[slot].index()] != branch {
            slot = (slot + 1) & (self.unique.len() - 1);
        }
        slot
    }

    #[cold]
    fn rehash(&mut self, size: usize) {
        if self.branches.is_empty() {
            self.branches = vec![Branch::LEAF; 2];
        }
        self.unique = vec![Node::FALSE; size];
        for index in 2..self.branches.len() {
            let slot = self.find(self.branches[index]);
            self.unique[slot] = Node(index as u32);
        }
        self.cache.reserve(size / 4);
        self.account.set(self.bytes());
    }

    /// Takes a variable that no diagram in use mentions out of the order.
    pub fn unplace(&mut self, var: Var) {
        self.order.remove(var);
        // A cached result would be out of order once the variable is placed elsewhere.
        self.cache.forget();
    }

    /// Tells for each node whether the roots reach it.
    pub fn reached(&self, roots: impl IntoIterator<Item = Node>) -> Vec<bool> {
        let mut reached = vec![false; self.size().max(2)];
        roots.into_iter().for_each(|root| reached[root.index()] = true);
        for (index, branch) in self.branches.iter().enumerate().skip(2).rev() {
            if reached[index] {
                reached[branch.low.index()] = true;
                reached[branch.high.index()] = true;
            }
        }
        reached
    }

    /// Drops every node that the roots do not reach, and renumbers the roots.
    pub fn compact(&mut self, roots: &mut [Node]) {
        let reached = self.reached(roots.iter().copied());
        let mut moved = vec![Node::FALSE; reached.len()];
        moved[Node::TRUE.index()] = Node::TRUE;
        let mut kept = 2;
        for index in 2..self.size() {
            if reached[index] {
                let Branch { var, low, high } = self.branches[index];
                self.branches[kept] = Branch { var, low: moved[low.index()], high: moved[high.index()] };
                moved[index] = Node(kept as u32);
                kept += 1;
            }
        }
        roots.iter_mut().for_each(|root| *root = moved[root.index()]);
        self.truncate(kept);
    }

    /// Keeps the first nodes only.
    fn truncate(&mut self, kept: usize) {
        self.branches.truncate(kept);
        self.cache.forget();
        if self.unique.len() > (kept * 32).max(AMPLE_TABLE) {
            self.shrink();
        } else {
            self.rehash(self.unique.len().max(SMALLEST_TABLE));
        }
    }

    /// Gives back the memory that the present nodes do not need.
    pub fn shrink(&mut self) {
        self.branches.shrink_to_fit();
        (self.cache, self.notes, self.frames, self.flows) = Default::default();
        self.rehash((self.size() * 2).next_power_of_two().max(SMALLEST_TABLE));
    }

    /// The inner nodes of a diagram, children first. [`Self::position`] finds a node in the list.
    pub fn nodes(&mut self, root: Node) -> Result<Vec<Node>, Stop> {
        let mut nodes = Vec::new();
        self.list_nodes(root, &mut nodes)?;
        Ok(nodes)
    }

    fn list_nodes(&mut self, root: Node, nodes: &mut Vec<Node>) -> Result<(), Stop> {
        nodes.clear();
        self.notes.begin(self.size());
        self.path.clear();
        self.path.extend((!root.is_constant()).then_some(root));
        while let Some(&node) = self.path.last() {
            let Branch { low, high, .. } = self.branch(node);
            let is_new = |child: Node| !child.is_constant() && self.notes.get(child).is_none();
            if is_new(low) {
                self.path.push(low);
            } else if is_new(high) {
                self.path.push(high);
            } else {
                self.step()?;
                self.notes.set(node, nodes.len() as u32);
                nodes.push(node);
                self.path.pop();
            }
        }
        Ok(())
    }

    /// Where an inner node stands in the last result of [`Self::nodes`], until the next walk or elimination.
    #[inline]
    pub fn position(&self, node: Node) -> usize {
        self.notes.notes[node.index()].1 as usize
    }

    /// The variables that the function depends on, sorted by id.
    pub fn support(&mut self, root: Node) -> Result<Vec<Var>, Stop> {
        let mut variables: Vec<Var> = self.nodes(root)?.into_iter().map(|node| self.branch(node).var).collect();
        variables.sort_unstable();
        variables.dedup();
        Ok(variables)
    }

    /// Does the work, unless it takes more than about this many steps.
    pub fn within<T>(
        &mut self,
        steps: usize,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        self.last_step = self.steps + steps as u64;
        let outcome = work(self);
        let exceeded = self.steps > std::mem::replace(&mut self.last_step, u64::MAX);
        match outcome {
            Err(Stop::Memory) if exceeded => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Counts a unit of work, and now and then polls the limits.
    #[inline]
    pub fn step(&mut self) -> Result<(), Stop> {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_BETWEEN_POLLS) { self.poll() } else { Ok(()) }
    }

    #[cold]
    fn poll(&self) -> Result<(), Stop> {
        self.account.report(self.bytes())?;
        let has_room = self.steps <= self.last_step && self.size() < u32::MAX as usize / 2;
        if has_room { Ok(()) } else { Err(Stop::Memory) }
    }

    fn bytes(&self) -> usize {
        let tables = bytes_of(&self.branches) + bytes_of(&self.unique) + self.cache.bytes() + self.order.bytes();
        tables + bytes_of(&self.notes.notes) + bytes_of(&self.frames) + self.flows.bytes()
    }
}

pub fn bytes_of<T>(vector: &Vec<T>) -> usize {
    vector.capacity() * size_of::<T>()
}

/// A variable's entry in a table that grows on demand.
#[inline]
pub fn entry<T: Clone + Default>(table: &mut Vec<T>, var: Var) -> &mut T {
    if table.len() <= var.index() {
        table.resize(var.index() + 1, T::default());
    }
    &mut table[var.index()]
}
