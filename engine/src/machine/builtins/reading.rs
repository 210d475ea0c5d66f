//! Reading terms.

use super::characters::with_source;
use super::results;
use crate::machine::streams::{Unit, split_stream};
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::{Store, Stored};
use crate::term::{Atom, Node, NodeId, Tree, Word};

const READ: &str = "Reads the next term and its full stop, or end_of_file.";
const READ_TERM: &str = "Like read, with the options variables(List), variable_names(List) and singletons(List).";

pub const TOPIC: Topic = Topic {
    title: "Input and output",
    builtins: &[
        Builtin::new("read", "?Term", Test(read), READ).iso(),
        Builtin::new("read", "+Stream, ?Term", Test(read), READ).iso(),
        Builtin::new("read_term", "?Term, +Options", Test(read_term), READ_TERM).iso(),
        Builtin::new("read_term", "+Stream, ?Term, +Options", Test(read_term), READ_TERM).iso(),
    ],
};

/// A list that an option asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Report {
    Variables,
    Names,
    Singletons,
}

fn read(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    read_term(context, &[arguments, &[Word::NIL]].concat())
}

fn read_term(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (stream, rest) = split_stream(arguments, 2);
    stream.map(arguments::bound).transpose()?;
    let reports = requested_reports(context.store, rest[1])?;
    let found =
        with_source(context, stream, Unit::Text, |source, console, options| source.read_term(console, options))?;
    let (tree, root) = found.unwrap_or_else(|| {
        let mut tree = Tree::default();
        let root = tree.make(Node::Atom(Atom::END_OF_FILE), &[]);
        (tree, root)
    });
    let (term, variables) = load_tree(context.store, &tree, root)?;
    for (report, result) in reports {
        let items = report.items(context.store, &tree, &variables);
        if !results::unify_list(context.store, result, &items)? {
            return Ok(false);
        }
    }
    Ok(context.store.unify(rest[0], term))
}

fn requested_reports(store: &Store, options: Word) -> Result<Vec<(Report, Word)>, Fault> {
    let mut reports = Vec::new();
    for option in arguments::list(store, options)? {
        match arguments::option(store, option, "read_option")? {
            ("variables", result) => reports.push((Report::Variables, result)),
            ("variable_names", result) => reports.push((Report::Names, result)),
            ("singletons", result) => reports.push((Report::Singletons, result)),
            ("syntax_errors", action) if action == Atom::ERROR.into() => {}
            ("module", _) => {}
            _ => return Err(Fault::Domain("read_option", option)),
        }
    }
    Ok(reports)
}

/// Puts a term on the heap, and gives each variable that occurs with its position among the tree's.
pub fn load_tree(store: &mut Store, tree: &Tree, root: NodeId) -> Result<(Word, Vec<(usize, Word)>), Fault> {
    let (stored, homes) = Stored::from_tree(tree, &[root], Vec::new());
    let base = store.load_unconstrained(&stored)?;
    let variables = homes.into_iter().enumerate().filter_map(|(index, home)| Some((index, store.cell(base + home?))));
    Ok((store.cell(base), variables.collect()))
}

impl Report {
    pub fn items(self, store: &mut Store, tree: &Tree, variables: &[(usize, Word)]) -> Vec<Word> {
        let occurrences = tree.occurrences();
        let item = |&(index, variable): &(usize, Word)| match (self, &*tree.variables[index].name) {
            (Self::Variables, _) => Some(variable),
            (_, "_") => None,
            (Self::Singletons, _) if occurrences[index] > 1 => None,
            (_, name) => Some(store.new_compound(Atom::EQUALS, &[results::new_name(name), variable])),
        };
        variables.iter().filter_map(item).collect()
    }
}
