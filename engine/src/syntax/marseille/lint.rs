//! Warnings for terms that can never be defined, or can hardly be what was meant.

use crate::syntax::Sentence;
use crate::syntax::diagnostic::{Diagnostic, cite};
use crate::term::{Atom, Node, NodeId, Operation, Tree};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Number,
    Boolean,
    List,
    Other,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Boolean => "a Boolean",
            Self::List => "a list",
            Self::Other => "a tree",
        }
    }
}

/// The first doubt about a sentence of `text`.
pub(in crate::syntax) fn lint(sentence: &Sentence, text: &str) -> Option<Diagnostic> {
    let tree = &sentence.tree;
    let mut check = Check { tree, text, variables: vec![None; tree.variables.len()] };
    let is_boolean_term = |&&id: &&NodeId| !matches!(tree.node(id), Node::Operation(it) if value(*it).is_none());
    (tree.ids().find_map(|id| check.operands(id)))
        .or_else(|| {
            sentence.constraints.iter().filter(is_boolean_term).find_map(|&id| check.require(id, Kind::Boolean))
        })
        .or_else(|| check.unnamed_goal(&sentence.goals))
        .or_else(|| check.foreign_numeral())
}

struct Check<'a> {
    tree: &'a Tree,
    text: &'a str,
    /// What an operation has already made of each variable.
    variables: Vec<Option<Kind>>,
}

impl Check<'_> {
    fn cited(&self, id: NodeId) -> String {
        cite(&self.text[self.tree.span(id).range()])
    }

    fn operands(&mut self, id: NodeId) -> Option<Diagnostic> {
        let Node::Operation(operation) = *self.tree.node(id) else { return None };
        let mut operands = self.tree.children(id);
        let needed = match operation {
            Operation::Divide if matches!(self.tree.node(operands[1]), Node::Number(divisor) if divisor.is_zero()) => {
                return Some(Diagnostic::new("a division by 0 is never defined", self.tree.span(id)));
            }
            Operation::Tree => {
                operands = &operands[1..];
                Kind::List
            }
            Operation::Length => Kind::List,
            Operation::Less | Operation::AtMost | Operation::Greater | Operation::AtLeast => Kind::Number,
            _ => value(operation)?,
        };
        operands.iter().find_map(|&operand| self.require(operand, needed))
    }

    fn require(&mut self, id: NodeId, needed: Kind) -> Option<Diagnostic> {
        let (found, hint) = match self.tree.node(id) {
            Node::Variable(index) => (*self.variables[*index].get_or_insert(needed), None),
            Node::Number(_) | Node::Float(_) => (Kind::Number, None),
            Node::Atom(Atom::TRUE | Atom::FALSE) => (Kind::Boolean, None),
            Node::Atom(Atom::NIL) | Node::Compound(Atom::DOT) => (Kind::List, None),
            Node::Atom(_) => {
                (Kind::Other, Some("two letters start an identifier; a variable is written like `x`, `x1` or `x_max`"))
            }
            Node::Compound(_) => (Kind::Other, None),
            Node::Operation(Operation::Tree) if needed != Kind::List && self.has_daughters(id) => {
                (Kind::Other, Some("`n(x)` is the tree with label `n`; a product is written `n*(x)`"))
            }
            Node::Operation(operation) => (value(*operation)?, None),
        };
        (found != needed).then(|| {
            let found =
                if matches!(self.tree.node(id), Node::Atom(_)) && hint.is_some() { "a constant" } else { found.name() };
            let message = format!(
                "{} is {found} where {} is needed, so this can never be defined",
                self.cited(id),
                needed.name()
            );
            Diagnostic { message, span: self.tree.span(id), hint: hint.map(str::to_owned) }
        })
    }

    fn has_daughters(&self, labelled: NodeId) -> bool {
        self.tree.functor(self.tree.children(labelled)[1]) == Some((Atom::DOT, 2))
    }

    /// A number of another language, such as `1e6`, `1r3` or `1_000`: here a multiple of a variable that occurs only once.
    fn foreign_numeral(&self) -> Option<Diagnostic> {
        let tree = self.tree;
        let mut counts = None;
        let product = tree.ids().find(|&id| {
            let (Node::Operation(Operation::Multiply), &[number, factor]) = (tree.node(id), tree.children(id)) else {
                return false;
            };
            let (Node::Number(_), &Node::Variable(variable)) = (tree.node(number), tree.node(factor)) else {
                return false;
            };
            let rest = self.text[tree.span(number).range().end..].strip_prefix(['e', 'E', 'r', '_']);
            rest.is_some_and(|rest| {
                rest.trim_start_matches(['-', '+']).starts_with(|first: char| first.is_ascii_digit())
            }) && counts.get_or_insert_with(|| tree.occurrences())[variable] == 1
        })?;
        let message = format!("{} is a number times a variable", self.cited(product));
        Some(Diagnostic::new(message, tree.span(product)).with_hint("a number is written like `1000`, `0.25` or `1/3`"))
    }

    /// A goal such as `p(x)`, whose label is a variable that occurs nowhere else.
    fn unnamed_goal(&self, goals: &[NodeId]) -> Option<Diagnostic> {
        let tree = self.tree;
        let labelled = goals.iter().filter(|&&goal| *tree.node(goal) == Node::Operation(Operation::Tree));
        let mut labels = labelled.map(|&goal| tree.children(goal)[0]).peekable();
        labels.peek()?;
        let counts = tree.occurrences();
        let label = labels.find(|&label| matches!(tree.node(label), Node::Variable(index) if counts[*index] == 1))?;
        let error = Diagnostic::new(
            format!("{} is a variable, so this goal names no rule", self.cited(label)),
            tree.span(label),
        );
        Some(error.with_hint("an identifier starts with two letters; a shorter name goes in quotes, as in `'p'(x)`"))
    }
}

/// What an operation gives, where that is certain.
fn value(operation: Operation) -> Option<Kind> {
    use Operation::{
        Add, And, Concatenate, Divide, Equivalent, Implies, Length, Multiply, Negate, Not, Or, Plus, Subtract,
    };
    match operation {
        Plus | Negate | Add | Subtract | Multiply | Divide | Length => Some(Kind::Number),
        Not | And | Or | Implies | Equivalent => Some(Kind::Boolean),
        Concatenate => Some(Kind::List),
        _ => None,
    }
}
