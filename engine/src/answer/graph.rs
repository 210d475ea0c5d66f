//! Terms of the heap as a graph, which may have cycles and shared nodes.

use rustc_hash::FxHashMap;

use crate::limits::Stop;
use crate::number::Number;
use crate::store::{Store, Term};
use crate::term::{Atom, Operation, Word};

/// Roughly what a node costs in the graph, in the tables about it and in the syntax tree.
const NODE_BYTES: usize = 120;

/// The structures of the heap, by address, that stand for a Marseille operation and not for a tree.
pub type Operations = FxHashMap<usize, Operation>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Variable(Word),
    Atom(Atom),
    Number(Number),
    /// The bits of a float.
    Float(u64),
    Compound(Atom),
    Operation(Operation),
}

#[derive(Default)]
pub struct Graph {
    pub labels: Vec<Label>,
    /// Where each node's daughters end in `edges`.
    ends: Vec<usize>,
    edges: Vec<usize>,
    /// The node of each term that the graph was made from.
    pub roots: Vec<usize>,
    /// False when the graph is known to be a forest.
    pub may_share: bool,
}

impl Graph {
    pub fn of(store: &Store, terms: &[Word], operations: &Operations) -> Result<Self, Stop> {
        let mut numbering = Numbering::default();
        let roots = terms.iter().map(|&term| numbering.node(store.deref(term))).collect();
        let mut graph = Self { roots, ..Self::default() };
        let mut number_bytes = 0;
        while let Some(&word) = numbering.words.get(graph.len()) {
            store.limits().afford(numbering.words.len() * NODE_BYTES + number_bytes)?;
            let label = match store.term(word) {
                Term::Variable => Label::Variable(word),
                Term::Atom(atom) => Label::Atom(atom),
                Term::Number(number) => {
                    number_bytes += number.heap_bytes();
                    Label::Number(number)
                }
                Term::Float(value) => Label::Float(value.to_bits()),
                Term::Compound(name, _) => match operations.get(&word.address()) {
                    Some(&operation) => Label::Operation(operation),
                    None => Label::Compound(name),
                },
            };
            graph.push(label, store.arguments(word).iter().map(|&daughter| numbering.node(store.deref(daughter))));
        }
        graph.may_share = numbering.met_twice;
        Ok(graph)
    }

    fn push(&mut self, label: Label, daughters: impl Iterator<Item = usize>) {
        self.labels.push(label);
        self.edges.extend(daughters);
        self.ends.push(self.edges.len());
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    pub fn daughters(&self, node: usize) -> &[usize] {
        &self.edges[node.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[node]]
    }

    /// The head and tail of a list cell.
    pub fn list_cell(&self, node: usize) -> Option<(usize, usize)> {
        match (&self.labels[node], self.daughters(node)) {
            (Label::Compound(Atom::DOT), &[head, tail]) => Some((head, tail)),
            _ => None,
        }
    }

    /// The graph with one node for each class, in the order of their first members.
    pub fn quotient(&self, classes: &[usize]) -> Self {
        let (mut nodes, mut members) = (vec![usize::MAX; self.len()], Vec::new());
        for (member, &class) in classes.iter().enumerate() {
            if nodes[class] == usize::MAX {
                nodes[class] = members.len();
                members.push(member);
            }
        }
        let renumber = |&member: &usize| nodes[classes[member]];
        let mut graph = Self { roots: self.roots.iter().map(renumber).collect(), may_share: true, ..Self::default() };
        for member in members {
            graph.push(self.labels[member].clone(), self.daughters(member).iter().map(renumber));
        }
        graph
    }
}

/// Gives each compound one node, and each occurrence of a leaf its own.
#[derive(Default)]
struct Numbering {
    words: Vec<Word>,
    compounds: FxHashMap<usize, usize>,
    met_twice: bool,
}

impl Numbering {
    fn node(&mut self, word: Word) -> usize {
        let new = self.words.len();
        let node = if word.is_compound() { *self.compounds.entry(word.address()).or_insert(new) } else { new };
        if node == new {
            self.words.push(word);
        } else {
            self.met_twice = true;
        }
        node
    }
}
