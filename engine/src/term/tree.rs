//! The owned syntax tree that readers make and writers print.
//!
//! Nodes live in one arena, so cloning and dropping never recurse. A node's children are added before it, which makes
//! a tree acyclic and lets one pass in id order visit children first. Nodes may be shared.

use super::Atom;
use crate::number::Number;

/// A range of bytes in a source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// An index into [`Tree::variables`].
    Variable(usize),
    /// Also characters, the Booleans (`true`, `false`) and the empty list.
    Atom(Atom),
    Number(Number),
    Float(f64),
    /// A label over at least one child. A list cell is `'.'/2`. A tree that a number labels is
    /// [`Atom::LABELLED`] over the number and the daughters. A goal with an index is [`Atom::INDEXED`] over both.
    Compound(Atom),
    /// Marseille only: an operation or relation, which stands for its value and not for a tree of this shape.
    Operation(Operation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Plus,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Not,
    And,
    Or,
    Implies,
    Equivalent,
    /// `x.y`, nested to the right.
    Concatenate,
    Length,
    /// `e[u]`.
    Tree,
    Equal,
    Differ,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Sort(SortName),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SortName {
    Id,
    Char,
    Bool,
    Num,
    Irint,
    List,
    Leaf,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// Each `_` is a variable of its own with that name.
    pub name: String,
}

#[derive(Clone, Debug)]
struct Entry {
    node: Node,
    children: std::ops::Range<u32>,
    span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Tree {
    entries: Vec<Entry>,
    children: Vec<NodeId>,
    /// In order of first occurrence.
    pub variables: Vec<Variable>,
}

impl Tree {
    pub fn add(&mut self, node: Node, children: &[NodeId], span: Span) -> NodeId {
        let first = self.children.len() as u32;
        self.children.extend_from_slice(children);
        self.entries.push(Entry { node, children: first..self.children.len() as u32, span });
        NodeId(self.entries.len() as u32 - 1)
    }

    /// Adds a node that no source text stands behind.
    pub fn make(&mut self, node: Node, children: &[NodeId]) -> NodeId {
        self.add(node, children, Span::default())
    }

    /// Declares a further variable, for use in [`Node::Variable`].
    pub fn declare(&mut self, name: impl Into<String>) -> usize {
        self.variables.push(Variable { name: name.into() });
        self.variables.len() - 1
    }

    /// Adds a variable that occurs nowhere else.
    pub fn make_variable(&mut self, name: impl Into<String>) -> NodeId {
        let variable = self.declare(name);
        self.make(Node::Variable(variable), &[])
    }

    /// Adds the list of these items, which ends in `tail`.
    pub fn make_list(&mut self, items: &[NodeId], tail: NodeId) -> NodeId {
        items.iter().rfold(tail, |tail, &item| self.make(Node::Compound(Atom::DOT), &[item, tail]))
    }

    /// Moves the content into a tree without spare capacity, and keeps the capacity for the next content.
    pub fn take_compact(&mut self) -> Self {
        Self {
            entries: self.entries.split_off(0),
            children: self.children.split_off(0),
            variables: self.variables.split_off(0),
        }
    }

    /// Roughly the memory that the tree holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.entries) + size_of_val(&*self.children) + 2 * size_of_val(&*self.variables)
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.entries[id.index()].node
    }

    pub fn children(&self, id: NodeId) -> &[NodeId] {
        let range = &self.entries[id.index()].children;
        &self.children[range.start as usize..range.end as usize]
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.entries[id.index()].span
    }

    pub fn set_span(&mut self, id: NodeId, span: Span) {
        self.entries[id.index()].span = span;
    }

    /// Every node, children before their parents.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (0..self.entries.len() as u32).map(NodeId)
    }

    /// The two children of a node that is `name/2`.
    pub fn binary(&self, id: NodeId, name: Atom) -> Option<(NodeId, NodeId)> {
        match (self.node(id), self.children(id)) {
            (&Node::Compound(label), &[left, right]) if label == name => Some((left, right)),
            _ => None,
        }
    }

    pub fn is_nil(&self, id: NodeId) -> bool {
        *self.node(id) == Node::Atom(Atom::NIL)
    }

    /// The items of the list cells that a node starts with, and what follows the last of them.
    pub fn list_parts(&self, mut list: NodeId) -> (Vec<NodeId>, NodeId) {
        let mut items = Vec::new();
        while let Some((item, tail)) = self.binary(list, Atom::DOT) {
            items.push(item);
            list = tail;
        }
        (items, list)
    }

    /// The items of a list that is written out to its end.
    pub fn list_items(&self, list: NodeId) -> Option<Vec<NodeId>> {
        let (items, tail) = self.list_parts(list);
        self.is_nil(tail).then_some(items)
    }

    /// How often each variable occurs in a tree as read.
    pub fn occurrences(&self) -> Vec<u32> {
        let mut counts = vec![0; self.variables.len()];
        for id in self.ids() {
            if let Node::Variable(index) = self.node(id) {
                counts[*index] += 1;
            }
        }
        counts
    }

    /// The occurrences of variables in a term as read.
    pub fn variables_under(&self, root: NodeId) -> impl Iterator<Item = NodeId> {
        let mut pending = vec![root];
        let nodes = std::iter::from_fn(move || pending.pop().inspect(|&id| pending.extend(self.children(id))));
        nodes.filter(|&id| matches!(self.node(id), Node::Variable(_)))
    }

    /// The name and arity of an atom or compound.
    pub fn functor(&self, id: NodeId) -> Option<(Atom, usize)> {
        match self.node(id) {
            Node::Atom(name) | Node::Compound(name) => Some((*name, self.children(id).len())),
            _ => None,
        }
    }
}
