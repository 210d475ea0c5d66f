//! The store projected onto some variables, as data.

mod data;

pub use data::{Answer, Binding, TreePicture, TruthTable};

use crate::limits::Stop;
use crate::solver::linear::Relation;
use crate::store::{Exporter, Kind, Store};
use crate::syntax::edinburgh::{self, Operators};
use crate::syntax::{Formula, Syntax, marseille};
use crate::term::{Atom, Node, Operation, Word};

/// How terms are written.
pub struct Style<'a> {
    pub syntax: Syntax,
    pub operators: &'a Operators,
}

/// A state of the abstract machine, simplified.
pub struct State {
    pub goals: Vec<Formula>,
    /// The values, then the constraints.
    pub system: Vec<Formula>,
}

/// The settled store, projected onto the variables whose names do not start with `_`.
pub fn answer(store: &mut Store, variables: &[(Atom, Word)], waiting: &[Word], style: &Style) -> Result<Answer, Stop> {
    store.probe(|store| {
        let shown: Vec<_> = variables.iter().filter(|(name, _)| !name.text().starts_with('_')).collect();
        let mut exporter = Exporter::default();
        let mut values = Vec::new();
        for &&(name, word) in shown.iter().rev() {
            if store.deref(word).is_variable() {
                exporter.name(store.deref(word), name.text());
            }
        }
        for &&(name, word) in &shown {
            values.push((name, exporter.export(store, word)?, store.number(word)));
        }
        let mut relations = Vec::new();
        for constraint in store.constraints_on(&shown.iter().map(|it| it.1).collect::<Vec<_>>())? {
            let Kind::Linear(linear) = constraint.kind else { continue };
            let mut sum = exporter.tree.make(Node::Number(linear.constant), &[]);
            for (coefficient, term) in linear.coefficients.into_iter().zip(constraint.terms) {
                let factors = [exporter.tree.make(Node::Number(coefficient), &[]), exporter.export(store, term)?];
                let product = exporter.tree.make(Node::Operation(Operation::Multiply), &factors);
                sum = exporter.tree.make(Node::Operation(Operation::Add), &[sum, product]);
            }
            let relation = match linear.relation {
                Relation::Equal => Operation::Equal,
                Relation::AtLeast => Operation::AtLeast,
                Relation::Greater => Operation::Greater,
                Relation::Differ => Operation::Differ,
            };
            let zero = exporter.export(store, Word::ZERO)?;
            relations.push(exporter.tree.make(Node::Operation(relation), &[sum, zero]));
        }
        let goals = waiting.iter().map(|&goal| exporter.export(store, goal)).collect::<Result<Vec<_>, _>>()?;
        let options = edinburgh::WriteOptions { priority: 699, ..edinburgh::WriteOptions::new(style.operators) };
        let write = |node| match style.syntax {
            Syntax::Marseille => marseille::write(&exporter.tree, node, &Default::default(), store.limits()),
            Syntax::Edinburgh => edinburgh::write(&exporter.tree, node, &options, store.limits()),
        };
        let mut bindings = Vec::new();
        for (name, node, number) in values {
            bindings.push(Binding { name: name.text().into(), value: write(node)?, number, picture: None });
        }
        bindings.retain(|binding| binding.name != binding.value.text());
        let constraints: Vec<_> = relations.into_iter().map(write).collect::<Result<_, _>>()?;
        let waiting: Vec<_> = goals.into_iter().map(write).collect::<Result<_, _>>()?;
        let equations = bindings.iter().map(|binding| format!("{} = {}", binding.name, binding.value.text()));
        let rest = constraints.iter().chain(&waiting).map(|formula| formula.text().into());
        let text = equations.chain(rest).collect::<Vec<_>>().join(", ");
        let text = match style.syntax {
            Syntax::Marseille => format!("{{{text}}}"),
            Syntax::Edinburgh if text.is_empty() => "true".into(),
            Syntax::Edinburgh => text,
        };
        let (syntax, waits_for) = (style.syntax, Vec::new());
        Ok(Answer { text, syntax, bindings, constraints, waiting, waits_for, minimal: true, truth_table: None })
    })
}
