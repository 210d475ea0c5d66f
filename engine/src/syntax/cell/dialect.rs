//! The declarations that change how the rest of a cell reads, followed on a private copy of the settings.
//!
//! A faulty declaration is ignored here. The session reports it when it runs the goal.

use std::rc::Rc;

use super::CellOptions;
use crate::syntax::Sentence;
use crate::syntax::edinburgh::{DoubleQuotes, Fixity, Operators, ReadOptions};
use crate::term::{Atom, Node, NodeId, Tree};

#[derive(Clone)]
pub(super) struct Dialect<'a> {
    given: &'a Operators,
    changed: Option<Rc<Operators>>,
    double_quotes: DoubleQuotes,
}

impl<'a> Dialect<'a> {
    pub fn new(options: &CellOptions<'a>) -> Self {
        Self { given: options.operators, changed: None, double_quotes: options.double_quotes }
    }

    pub fn read_options(&self) -> ReadOptions<'_> {
        let operators = self.changed.as_deref().unwrap_or(self.given);
        ReadOptions { double_quotes: self.double_quotes, indices: true, ..ReadOptions::new(operators) }
    }

    fn operators(&mut self) -> &mut Operators {
        Rc::make_mut(self.changed.get_or_insert_with(|| Rc::new(self.given.clone())))
    }

    /// Follows the declarations among the goals of a directive or query.
    pub fn obey(&mut self, sentence: &Sentence) {
        let tree = &sentence.tree;
        let mut goals = sentence.goals.clone();
        while let Some(goal) = goals.pop() {
            let Some((name, _)) = tree.functor(goal) else { continue };
            match (name.text(), tree.children(goal)) {
                ("," | ".", &[first, rest]) => goals.extend([rest, first]),
                ("module", &[_, exports]) => goals.push(exports),
                ("op", &[priority, fixity, names]) => drop(self.declare(tree, priority, fixity, names)),
                ("use_module" | "ensure_loaded", &[files, ..]) => self.import(tree, files),
                ("set_prolog_flag", &[flag, value]) if text(tree, flag) == Some("double_quotes") => {
                    self.double_quotes =
                        text(tree, value).and_then(DoubleQuotes::from_name).unwrap_or(self.double_quotes);
                }
                _ => {}
            }
        }
    }

    fn declare(&mut self, tree: &Tree, priority: NodeId, fixity: NodeId, names: NodeId) -> Option<()> {
        let Node::Number(priority) = tree.node(priority) else { return None };
        let priority = u16::try_from(priority.to_i64()?).ok()?;
        let fixity = Fixity::from_name(text(tree, fixity)?)?;
        one_or_many(tree, names).into_iter().try_for_each(|name| {
            let unqualified = tree.binary(name, Atom::COLON).map_or(name, |(_, name)| name);
            self.operators().define(priority, fixity, Atom::new(text(tree, unqualified)?)).ok()
        })
    }

    fn import(&mut self, tree: &Tree, files: NodeId) {
        for file in one_or_many(tree, files) {
            if tree.functor(file) == Some((Atom::new("library"), 1))
                && let Some(library) = text(tree, tree.children(file)[0])
            {
                self.operators().declare_library(library);
            }
        }
    }
}

fn text(tree: &Tree, id: NodeId) -> Option<&'static str> {
    if let Node::Atom(atom) = tree.node(id) { Some(atom.text()) } else { None }
}

/// The elements of a list, or else the term itself.
fn one_or_many(tree: &Tree, id: NodeId) -> Vec<NodeId> {
    tree.list_items(id).unwrap_or_else(|| vec![id])
}
