//! Clauses as text.

use rustc_hash::FxHashSet;

use super::writing::{Style, term_text};
use crate::answer::residual_goals;
use crate::limits::Stop;
use crate::machine::streams::split_stream;
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::program::{BODY, Clause, HEAD, Indicator, PredicateId};
use crate::store::{Exporter, Store};
use crate::syntax::Syntax;
use crate::syntax::edinburgh::{WriteOptions, variable_name, write_clause};
use crate::term::{Atom, Node, NodeId, Tree, Word};

const PORTRAY: &str = "Writes Term as a clause, with one goal a line and letters for its variables.";

pub const TOPIC: Topic = Topic {
    title: "Input and output",
    builtins: &[
        Builtin::new("portray_clause", "@Term", Test(portray_clause), PORTRAY),
        Builtin::new("portray_clause", "+Stream, @Term", Test(portray_clause), PORTRAY),
        Builtin::new("$listing", "Name, Arity", Test(listing), ""),
    ],
};

/// A term as a clause, with its full stop and line end. A rule's infinite trees become equations in its body.
pub fn portrayed(store: &Store, term: Word, options: &WriteOptions) -> Result<String, Stop> {
    portrayed_with(store, term, options, &[])
}

/// Like [`portrayed`], where some variables have names already.
fn portrayed_with(store: &Store, term: Word, options: &WriteOptions, names: &[(Atom, Word)]) -> Result<String, Stop> {
    let mut exporter = Exporter::default();
    names.iter().for_each(|&(name, variable)| _ = exporter.name(variable, name.text()));
    let named = exporter.tree.variables.len();
    let mut root = exporter.export(store, term)?;
    if !exporter.cycles.is_empty() {
        let (Some((Atom::NECK, _)), &[head, body]) = (exporter.tree.functor(root), exporter.tree.children(root)) else {
            return Ok(term_text(store, term, options)? + ".\n");
        };
        let tree = &mut exporter.tree;
        let body = exporter.cycles.iter().fold(body, |rest, &(name, subterm)| {
            let equation = tree.make(Node::Compound(Atom::EQUALS), &[name, subterm]);
            tree.make(Node::Compound(Atom::COMMA), &[equation, rest])
        });
        root = tree.make(Node::Compound(Atom::NECK), &[head, body]);
    }
    name_by_letters(&mut exporter.tree, root, named);
    Ok(write_clause(&exporter.tree, root, options, store.limits())?.text().to_owned())
}

/// `A`, `B`, … in order of appearance, and `_` for a variable that appears once. The first ones keep their names.
fn name_by_letters(tree: &mut Tree, root: NodeId, named: usize) {
    // A shared node appears as often as all its parents together, and those come after it.
    let mut appearances = vec![0_u8; tree.ids().len()];
    appearances[root.index()] = 1;
    for id in tree.ids().rev() {
        for child in tree.children(id) {
            appearances[child.index()] = appearances[child.index()].saturating_add(appearances[id.index()]);
        }
    }
    let taken: FxHashSet<String> = tree.variables[..named].iter().map(|variable| variable.name.clone()).collect();
    let mut names = (0..).map(variable_name).filter(|name| !taken.contains(name));
    for id in tree.ids() {
        if let Node::Variable(variable) = *tree.node(id)
            && variable >= named
        {
            let name = if appearances[id.index()] > 1 { names.next() } else { None };
            tree.variables[variable].name = name.unwrap_or_else(|| "_".to_owned());
        }
    }
}

fn portray_clause(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (stream, term) = split_stream(arguments, 1);
    let stream = context.text_output(stream)?;
    let text = portrayed(context.store, term[0], &Style::Quoted.options(&context.world.operators))?;
    context.write_text(stream, &text).map(|()| true)
}

/// Lists the user's predicates that have this name and arity, where those are given. Fails if there is none.
fn listing(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let name = arguments::optional(arguments[0], arguments::atom)?;
    let arity = arguments::optional(arguments[1], |arity| arguments::natural(context.store, arity))?;
    let fits =
        |own: Indicator| name.is_none_or(|name| name == own.name) && arity.is_none_or(|arity| arity == own.arity);
    let mut predicates = context.world.program.user_predicates();
    predicates.retain(|&id| fits(context.world.program.predicate(id).indicator));
    predicates.iter().try_for_each(|&id| list_predicate(context, id))?;
    Ok(!predicates.is_empty())
}

fn list_predicate(context: &mut Context, id: PredicateId) -> Result<(), Fault> {
    let stream = context.text_output(None)?;
    let predicate = context.world.program.predicate(id);
    let clauses = predicate.clauses();
    if predicate.dynamic {
        let indicator = context.store.new_indicator(predicate.indicator);
        let indicator = term_text(context.store, indicator, &Style::Quoted.options(&context.world.operators))?;
        context.write_text(stream, &format!(":- dynamic {indicator}.\n\n"))?;
    }
    for clause in clauses {
        let options = WriteOptions { number_vars: false, ..Style::Quoted.options(&context.world.operators) };
        let text = context.store.probe(|store| clause_text(store, &clause, &options))?;
        context.write_text(stream, &text)?;
    }
    context.write_text(stream, "\n")
}

fn clause_text(store: &mut Store, clause: &Clause, options: &WriteOptions) -> Result<String, Stop> {
    if let Some((text, _)) = clause.text().filter(|(_, origin)| origin.syntax == Syntax::Marseille) {
        return Ok(format!("{text}\n"));
    }
    edinburgh_text(store, clause, options)
}

/// A clause in Edinburgh syntax, from its stored form. Its constraints are its first goals.
pub fn edinburgh_text(store: &mut Store, clause: &Clause, options: &WriteOptions) -> Result<String, Stop> {
    let base = store.load_unconstrained(&clause.stored)?;
    let [head, mut body] = [store.cell(base + HEAD), store.cell(base + BODY)];
    if !clause.stored.constraints().is_empty() && store.post_all_loaded(&clause.stored, base)? {
        let mut goals = residual_goals(store, &[head, body])?;
        goals.extend((!clause.is_fact()).then_some(body));
        body = store.new_conjunction(&goals);
    }
    let rule = store.new_compound(Atom::NECK, &[head, body]);
    let names: Vec<_> = clause.named_variables(base).map(|(name, variable)| (name, store.deref(variable))).collect();
    portrayed_with(store, rule, options, &names)
}
