//! Terms of the heap as syntax trees, for the writers.

use rustc_hash::FxHashMap;

use super::{Store, Term};
use crate::limits::Stop;
use crate::term::{Node, NodeId, Tree, Word};

/// Roughly what a node costs in the tree and the table.
const NODE_BYTES: usize = 80;

/// Builds one tree from any number of terms, sharing what they share.
#[derive(Default)]
pub struct Exporter {
    pub tree: Tree,
    /// Where a term was cyclic: the variable that stands for a subterm inside itself, and that subterm.
    pub cycles: Vec<(NodeId, NodeId)>,
    cycle_names: usize,
    /// Each occurrence of a long number has its own digits.
    number_bytes: usize,
    variables: FxHashMap<Word, NodeId>,
    compounds: FxHashMap<usize, Progress>,
}

#[derive(Clone, Copy)]
enum Progress {
    /// Being exported, with its name if it was met inside itself.
    Entered(Option<NodeId>),
    Done(NodeId),
}

impl Exporter {
    /// Has an unbound variable print by this name, unless it has one. Others print as `_G` and their address.
    pub fn name(&mut self, variable: Word, name: impl Into<String>) -> NodeId {
        *self.variables.entry(variable).or_insert_with(|| self.tree.make_variable(name))
    }

    pub fn export(&mut self, store: &Store, term: Word) -> Result<NodeId, Stop> {
        let mut pending = vec![(store.deref(term), false)];
        let mut done: Vec<NodeId> = Vec::new();
        while let Some((word, children_done)) = pending.pop() {
            store.limits().afford(self.tree.ids().len() * NODE_BYTES + self.number_bytes)?;
            let node = match store.term(word) {
                Term::Variable => self.name(word, format!("_G{}", word.address())),
                Term::Atom(atom) => self.tree.make(Node::Atom(atom), &[]),
                Term::Number(number) => {
                    self.number_bytes += number.heap_bytes();
                    self.tree.make(Node::Number(number), &[])
                }
                Term::Float(value) => self.tree.make(Node::Float(value), &[]),
                Term::Compound(name, arity) if children_done => {
                    let node = self.tree.make(Node::Compound(name), &done[done.len() - arity..]);
                    done.truncate(done.len() - arity);
                    self.finish(word, node)
                }
                Term::Compound(..) => match self.revisit(word) {
                    Some(node) => node,
                    None => {
                        pending.push((word, true));
                        pending.extend(store.arguments(word).iter().rev().map(|&child| (store.deref(child), false)));
                        continue;
                    }
                },
            };
            done.push(node);
        }
        Ok(done[0])
    }

    /// What stands for a compound that was met before; else it is entered.
    fn revisit(&mut self, compound: Word) -> Option<NodeId> {
        match self.compounds.get_mut(&compound.address()) {
            Some(Progress::Done(node)) => Some(*node),
            Some(Progress::Entered(name)) => {
                self.cycle_names += usize::from(name.is_none());
                Some(*name.get_or_insert_with(|| self.tree.make_variable(format!("_S{}", self.cycle_names))))
            }
            None => {
                self.compounds.insert(compound.address(), Progress::Entered(None));
                None
            }
        }
    }

    fn finish(&mut self, compound: Word, mut node: NodeId) -> NodeId {
        if let Some(&Progress::Entered(Some(name))) = self.compounds.get(&compound.address()) {
            self.cycles.push((name, node));
            node = name;
        }
        self.compounds.insert(compound.address(), Progress::Done(node));
        node
    }
}
