//! What a built-in can raise, and the ISO error terms for it.

use super::Abort;
use crate::limits::Stop;
use crate::program::Indicator;
use crate::store::{Store, Stored};
use crate::term::{Atom, Node, Tree, Word};

#[derive(Clone, Debug)]
pub enum Fault {
    Instantiation,
    Uninstantiation(Word),
    Type(&'static str, Word),
    Domain(&'static str, Word),
    Existence(&'static str, Word),
    /// The action, the kind of thing, and the thing.
    Permission(&'static str, &'static str, Word),
    Representation(&'static str),
    Evaluation(&'static str),
    Resource(&'static str),
    Syntax(Atom),
    /// The operating system's reason.
    System(Atom),
    /// Any term, as `throw/1` gives it.
    Ball(Word),
    Stop(Stop),
    Halt(i32),
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl Fault {
    /// For a dereferenced term that is not of this type, or not yet.
    pub fn wrong_type(expected: &'static str, found: Word) -> Self {
        if found.is_variable() { Self::Instantiation } else { Self::Type(expected, found) }
    }

    /// The exception as a term: `error(Formal, context(Name/Arity, _))`. An interrupt or `halt` cannot be caught.
    pub fn into_ball(self, store: &mut Store, culprit: Option<Indicator>) -> Result<Stored, Abort> {
        let atom = |text: &str| Word::atom(Atom::new(text));
        let (name, arguments) = match self {
            Self::Instantiation => ("instantiation_error", vec![]),
            Self::Uninstantiation(term) => ("uninstantiation_error", vec![term]),
            Self::Type(expected, term) => ("type_error", vec![atom(expected), term]),
            Self::Domain(expected, term) => ("domain_error", vec![atom(expected), term]),
            Self::Existence(kind, term) => ("existence_error", vec![atom(kind), term]),
            Self::Permission(action, kind, term) => ("permission_error", vec![atom(action), atom(kind), term]),
            Self::Representation(limit) => ("representation_error", vec![atom(limit)]),
            Self::Evaluation(error) => ("evaluation_error", vec![atom(error)]),
            Self::Resource(resource) => ("resource_error", vec![atom(resource)]),
            Self::Syntax(message) => ("syntax_error", vec![message.into()]),
            Self::System(message) => ("system_error", vec![message.into()]),
            Self::Ball(ball) => return store.save(&[ball]).or_else(stopped),
            Self::Stop(stop) => return stopped(stop),
            Self::Halt(status) => return Err(Abort::Halt(status)),
        };
        let formal = store.new_compound(Atom::new(name), &arguments);
        let mut context = store.new_variable();
        if let Some(culprit) = culprit.filter(|culprit| !culprit.name.text().starts_with('$')) {
            let culprit = store.new_indicator(culprit);
            context = store.new_compound(Atom::new("context"), &[culprit, context]);
        }
        let error = store.new_compound(Atom::ERROR, &[formal, context]);
        store.save_unconstrained(&[error]).or_else(stopped)
    }
}

impl From<Stop> for Abort {
    fn from(stop: Stop) -> Self {
        stopped(stop).map_or_else(|abort| abort, Self::Uncaught)
    }
}

/// Built without the store, which may be out of memory.
fn stopped(stop: Stop) -> Result<Stored, Abort> {
    let resource = match stop {
        Stop::Interrupted => return Err(Abort::Interrupted),
        Stop::Memory => "memory",
        Stop::NumberSize => "number_size",
    };
    let mut tree = Tree::default();
    let resource = tree.make(Node::Atom(Atom::new(resource)), &[]);
    let formal = tree.make(Node::Compound(Atom::new("resource_error")), &[resource]);
    let context = tree.make_variable("_");
    let error = tree.make(Node::Compound(Atom::ERROR), &[formal, context]);
    Ok(Stored::from_tree(&tree, &[error], Vec::new()).0)
}

impl Store {
    /// `Name/Arity`.
    pub fn new_indicator(&mut self, indicator: Indicator) -> Word {
        self.new_compound(Atom::SLASH, &[indicator.name.into(), Word::count(indicator.arity)])
    }
}
