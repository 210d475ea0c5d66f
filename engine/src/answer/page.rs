//! Writes the nodes of a graph, and names its variables in the order in which they are read.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::graph::{Graph, Label};
use super::sharing::name_subterms;
use super::{Binding, Position, Style};
use crate::limits::{Limits, Stop};
use crate::syntax::{Formula, Syntax, edinburgh};
use crate::term::{Atom, Node, NodeId, Tree, Word};

pub struct Page<'a> {
    pub graph: Graph,
    pub style: &'a Style<'a>,
    /// Further characters of a formula are `…`.
    pub max_length: Option<usize>,
    limits: Limits,
    tree: Tree,
    /// What each node is in the tree: for a named one, its name.
    built: Vec<Option<NodeId>>,
    named: Vec<bool>,
    variables: FxHashMap<Word, NodeId>,
    /// Nodes that were given a name, and whose equation is not yet written.
    undefined: VecDeque<usize>,
    /// The user's names that look like those made here.
    taken: FxHashSet<&'static str>,
    names_made: usize,
}

impl<'a> Page<'a> {
    /// The first `values` roots of the graph are to be written by [`Page::bindings`].
    pub fn new(graph: Graph, values: usize, style: &'a Style<'a>, limits: &Limits) -> Result<Self, Stop> {
        let (graph, named) = name_subterms(graph, values, limits)?;
        let (tree, variables, undefined, taken) = Default::default();
        let (built, limits) = (vec![None; graph.len()], limits.clone());
        Ok(Self {
            graph,
            style,
            max_length: None,
            limits,
            tree,
            built,
            named,
            variables,
            undefined,
            taken,
            names_made: 0,
        })
    }

    /// Keeps a name from being made up for another variable.
    pub fn reserve(&mut self, name: Atom) {
        self.taken.extend(Some(name.text()).filter(|name| name.starts_with('_')));
    }

    /// Names a dereferenced term if it is a variable. The last name given wins.
    pub fn name(&mut self, term: Word, name: Atom) {
        if term.is_variable() {
            let node = self.tree.make_variable(name.text());
            self.variables.insert(term, node);
        }
    }

    /// The name of a variable that was named or written.
    pub fn name_of(&self, variable: Word) -> Option<&str> {
        self.text_of(*self.variables.get(&variable)?)
    }

    /// The equations for the first roots, which have these names.
    pub fn bindings(&mut self, names: impl Iterator<Item = Atom> + Clone, draw: bool) -> Result<Vec<Binding>, Stop> {
        for (position, name) in names.clone().enumerate() {
            let root = self.graph.roots[position];
            if self.named[root] && self.built[root].is_none() {
                self.built[root] = Some(self.tree.make_variable(name.text()));
            }
        }
        let mut bindings = Vec::new();
        for (position, name) in names.enumerate() {
            let root = self.graph.roots[position];
            let mut value = self.build(root)?;
            if self.text_of(value) == Some(name.text()) {
                if !self.named[root] {
                    continue;
                }
                value = self.spell_out(root)?;
            }
            let mut binding = self.binding(name.text().into(), value)?;
            binding.picture = if draw { self.picture(root)? } else { None };
            bindings.push(binding);
        }
        self.define_subterms(&mut bindings)?;
        Ok(bindings)
    }

    /// Adds the equations for the subterms that have been written by name.
    pub fn define_subterms(&mut self, bindings: &mut Vec<Binding>) -> Result<(), Stop> {
        while let Some(node) = self.undefined.pop_front() {
            let (name, value) = (self.build(node)?, self.spell_out(node)?);
            bindings.push(self.binding(self.text_of(name).unwrap_or_default().into(), value)?);
        }
        Ok(())
    }

    fn binding(&self, name: String, value: NodeId) -> Result<Binding, Stop> {
        let number = match self.tree.node(value) {
            Node::Number(number) => Some(number.clone()),
            _ => None,
        };
        Ok(Binding { name, value: self.write_at(value, Position::BesideEquals)?, number, picture: None })
    }

    /// A node as a goal, a constraint or an argument.
    pub fn write(&mut self, node: usize) -> Result<Formula, Stop> {
        let id = self.build(node)?;
        self.write_at(id, Position::BetweenCommas)
    }

    fn write_at(&self, id: NodeId, position: Position) -> Result<Formula, Stop> {
        self.style.write(&self.tree, id, position, self.max_length, &self.limits)
    }

    fn build(&mut self, root: usize) -> Result<NodeId, Stop> {
        let mut pending = SmallVec::<[(usize, bool); 16]>::from_slice(&[(root, false)]);
        while let Some((node, daughters_done)) = pending.pop() {
            self.limits.poll()?;
            if self.built[node].is_some() {
                continue;
            }
            if self.named[node] {
                self.built[node] = Some(self.make_name());
                self.undefined.push_back(node);
            } else if daughters_done {
                self.built[node] = Some(self.join(node));
            } else {
                pending.push((node, true));
                pending.extend(self.graph.daughters(node).iter().rev().map(|&daughter| (daughter, false)));
            }
        }
        Ok(self.built[root].expect("the root is built last"))
    }

    /// A named node as the term that its name stands for.
    fn spell_out(&mut self, node: usize) -> Result<NodeId, Stop> {
        for position in 0..self.graph.daughters(node).len() {
            self.build(self.graph.daughters(node)[position])?;
        }
        Ok(self.join(node))
    }

    /// Adds to the tree a node whose daughters are in it.
    fn join(&mut self, node: usize) -> NodeId {
        let label = match &self.graph.labels[node] {
            &Label::Variable(variable) => return self.variable(variable),
            Label::Atom(atom) => Node::Atom(*atom),
            Label::Number(number) => Node::Number(number.clone()),
            Label::Float(bits) => Node::Float(f64::from_bits(*bits)),
            Label::Compound(name) => Node::Compound(*name),
            Label::Operation(operation) => Node::Operation(*operation),
        };
        let daughters = self.graph.daughters(node).iter().filter_map(|&daughter| self.built[daughter]);
        self.tree.make(label, &daughters.collect::<SmallVec<[NodeId; 8]>>())
    }

    fn variable(&mut self, variable: Word) -> NodeId {
        if let Some(&id) = self.variables.get(&variable) {
            return id;
        }
        let id = self.make_name();
        self.variables.insert(variable, id);
        id
    }

    fn make_name(&mut self) -> NodeId {
        loop {
            let name = match self.style.syntax {
                Syntax::Marseille => format!("_{}", self.names_made + 1),
                Syntax::Edinburgh => format!("_{}", edinburgh::variable_name(self.names_made as i64)),
            };
            self.names_made += 1;
            if !self.taken.contains(name.as_str()) {
                return self.tree.make_variable(name);
            }
        }
    }

    fn text_of(&self, variable: NodeId) -> Option<&str> {
        match self.tree.node(variable) {
            Node::Variable(index) => Some(&self.tree.variables[*index].name),
            _ => None,
        }
    }
}
