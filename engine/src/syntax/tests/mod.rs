//! Tests of the readers and writers, through their public functions.

mod cells;
mod edinburgh;
mod files;
mod marseille;
mod robustness;
mod round_trip;

use super::cell::{Argument, Cell, CellOptions, CommandShape, Item, read_cell};
use super::edinburgh::{DoubleQuotes, Operators, Read, ReadOptions, WriteOptions, read_term, write};
use super::{Sentence, Syntax};
use crate::limits::Limits;
use crate::term::{Node, NodeId, Tree};

const COMMANDS: &[CommandShape] = &[
    CommandShape { name: "syntax", argument: Argument::Text },
    CommandShape { name: "load", argument: Argument::Text },
    CommandShape { name: "count", argument: Argument::Query },
    CommandShape { name: "unify", argument: Argument::Query },
    CommandShape { name: "step", argument: Argument::QueryOrNumber },
    CommandShape { name: "plot", argument: Argument::TwoWordsAndQuery },
];

fn cell_options(operators: &Operators) -> CellOptions<'_> {
    CellOptions {
        syntax: None,
        operators,
        double_quotes: DoubleQuotes::Chars,
        bare_is_query: false,
        commands: COMMANDS,
    }
}

fn cell_in(syntax: Option<Syntax>, text: &str) -> Cell {
    read_cell(text, &CellOptions { syntax, ..cell_options(&Operators::default()) }, &Limits::default()).unwrap()
}

/// The first error with its hint, or else the only sentence, of a Marseille text.
fn marseille_sentence(text: &str) -> Result<Sentence, String> {
    let mut cell = cell_in(Some(Syntax::Marseille), text);
    match (cell.errors.first(), cell.items.pop()) {
        (None, Some(Item::Rule(sentence) | Item::Query(sentence))) => Ok(sentence),
        (error, _) => Err(error.map(|it| format!("{} / {}", it.message, it.hint.as_deref().unwrap_or(""))).unwrap()),
    }
}

fn edinburgh_term(text: &str, options: &ReadOptions) -> Option<(Tree, NodeId)> {
    match read_term(&format!("{text} ."), 0, options, &Limits::default()) {
        Read::Term { tree, root, resume } if resume == text.len() + 2 => Some((tree, root)),
        _ => None,
    }
}

fn edinburgh_text(tree: &Tree, root: NodeId, options: &WriteOptions) -> String {
    write(tree, root, options, &Limits::default()).unwrap().text().to_owned()
}

fn marseille_text(tree: &Tree, root: NodeId) -> String {
    let options = super::marseille::WriteOptions::default();
    super::marseille::write(tree, root, &options, &Limits::default()).unwrap().text().to_owned()
}

/// A small tree in functional notation, written without the writers under test.
fn shape(tree: &Tree, id: NodeId) -> String {
    let label = match tree.node(id) {
        Node::Variable(index) => format!("?{}", tree.variables[*index].name),
        Node::Atom(name) | Node::Compound(name) => name.text().to_owned(),
        Node::Number(number) => format!("#{number}"),
        Node::Float(float) => format!("#{float:?}"),
        Node::Operation(operation) => format!("{operation:?}"),
    };
    let children: Vec<_> = tree.children(id).iter().map(|&child| shape(tree, child)).collect();
    if children.is_empty() { label } else { format!("{label}({})", children.join(" ")) }
}

fn sentence_shape(sentence: &Sentence) -> String {
    let all = |ids: &[NodeId]| ids.iter().map(|&id| shape(&sentence.tree, id)).collect::<Vec<_>>().join(", ");
    format!("{} <- {} {{{}}}", all(sentence.head.as_slice()), all(&sentence.goals), all(&sentence.constraints))
}

/// Checks a whole table, so that one run shows every row that fails.
fn check_rows(rows: &[(&str, &str)], run: impl Fn(&str) -> String, agrees: impl Fn(&str, &str) -> bool) {
    let results = rows.iter().map(|&(input, expected)| (input, expected, run(input)));
    let wrong: Vec<_> = results.filter(|(_, expected, found)| !agrees(found, expected)).collect();
    assert!(wrong.is_empty(), "input, expected, found: {wrong:#?}");
}

fn check(rows: &[(&str, &str)], run: impl Fn(&str) -> String) {
    check_rows(rows, run, |found, expected| found == expected);
}

fn check_contains(rows: &[(&str, &str)], run: impl Fn(&str) -> String) {
    check_rows(rows, run, |found, expected| found.contains(expected));
}
