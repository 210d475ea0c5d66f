//! The tree of the sentence being read.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::limits::{Limits, Stop};
use crate::term::{Atom, Node, NodeId, Span, Tree};

/// What a node costs, with its share of the reader's stacks and of spare capacity.
const NODE_BYTES: usize = 96;

pub(super) struct Builder<'a> {
    pub tree: Tree,
    variables: FxHashMap<Cow<'a, str>, usize>,
    /// The arguments and elements of all open brackets, innermost last.
    items: Vec<NodeId>,
    limits: &'a Limits,
}

/// Where the items of one open bracket start.
#[derive(Clone, Copy)]
pub(super) struct Items(u32);

impl<'a> Builder<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Self { tree: Tree::default(), variables: FxHashMap::default(), items: Vec::new(), limits }
    }

    pub fn limits(&self) -> &'a Limits {
        self.limits
    }

    /// Checks the limits for the tree so far and `pending` further nodes.
    pub fn afford(&self, pending: usize) -> Result<(), Stop> {
        self.limits.afford((self.tree.ids().len() + pending) * NODE_BYTES)
    }

    /// Hands the tree over, and is ready for the next sentence.
    pub fn finish(&mut self) -> Tree {
        // Clearing costs the capacity, which one huge sentence must not charge to all the later ones.
        self.variables.clear();
        self.variables.shrink_to(64);
        self.items.clear();
        self.tree.take_compact()
    }

    pub fn leaf(&mut self, node: Node, span: Span) -> NodeId {
        self.tree.add(node, &[], span)
    }

    pub fn variable(&mut self, name: Cow<'a, str>, span: Span) -> NodeId {
        let index = if name == "_" {
            self.tree.declare(name)
        } else {
            *self.variables.entry(name).or_insert_with_key(|name| self.tree.declare(name.as_ref()))
        };
        self.leaf(Node::Variable(index), span)
    }

    /// A node that spans its two children.
    pub fn pair(&mut self, node: Node, left: NodeId, right: NodeId) -> NodeId {
        self.tree.add(node, &[left, right], self.tree.span(left).to(self.tree.span(right)))
    }

    pub fn open(&self) -> Items {
        Items(self.items.len() as u32)
    }

    pub fn push(&mut self, item: NodeId) {
        self.items.push(item);
    }

    pub fn compound(&mut self, name: Atom, arguments: Items, span: Span) -> NodeId {
        let compound = self.tree.add(Node::Compound(name), &self.items[arguments.0 as usize..], span);
        self.items.truncate(arguments.0 as usize);
        compound
    }

    /// The list of `elements`, ending in `tail` or else in the empty list.
    pub fn list(&mut self, elements: Items, tail: Option<NodeId>, span: Span) -> NodeId {
        let mut list = tail.unwrap_or_else(|| self.leaf(Node::Atom(Atom::NIL), span));
        for element in self.items.drain(elements.0 as usize..).rev() {
            list = self.tree.add(Node::Compound(Atom::DOT), &[element, list], span);
        }
        list
    }

    /// The list of the characters of `text`, each as `element` makes it.
    pub fn string(&mut self, text: &str, element: fn(char) -> Node, span: Span) -> Result<NodeId, Stop> {
        self.afford(2 * text.len())?;
        let elements = self.open();
        for character in text.chars() {
            let leaf = self.leaf(element(character), span);
            self.push(leaf);
        }
        Ok(self.list(elements, None, span))
    }
}

pub(super) fn character_node(character: char) -> Node {
    Node::Atom(Atom::from_char(character))
}
