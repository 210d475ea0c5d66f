//! The predicates that are written in Prolog. A file is read when one of its predicates is first called.
//!
//! A line `%! name(+Input, -Output) What it does.` exports a predicate and gives its help; `%!!` marks one that ISO
//! reserves. Other predicates are private to the library, and share one name space across its files.
//!
//! The library's calls reach the library's own predicates. But a goal that it passes as a term, as to `findall/3`,
//! is looked up like a user's: it must be reserved by ISO, or be in Prolog and have a name that starts with `$`.

#[cfg(test)]
mod tests;

use super::table::{Definition, Entry, count_parameters};
use crate::limits::Limits;
use crate::program::{Clause, Indicator, Program, Scope};
use crate::store::Stored;
use crate::syntax::edinburgh::{Operators, Read, ReadOptions, read_term};
use crate::term::{Atom, Node};

pub struct LibraryFile {
    title: &'static str,
    text: &'static str,
}

static FILES: &[LibraryFile] = &[
    LibraryFile { title: "Control", text: include_str!("control.pl") },
    LibraryFile { title: "All solutions", text: include_str!("bagof.pl") },
    LibraryFile { title: "Streams", text: include_str!("see_and_tell.pl") },
    LibraryFile { title: "Constraints and coroutines", text: include_str!("coroutines.pl") },
    LibraryFile { title: "Linear constraints and optimisation", text: include_str!("optimisation.pl") },
    LibraryFile { title: "Boolean constraints", text: include_str!("clpb.pl") },
    LibraryFile { title: "Loading", text: include_str!("loading.pl") },
    LibraryFile { title: "Grammars", text: include_str!("grammar.pl") },
    LibraryFile { title: "Lists", text: include_str!("lists.pl") },
    LibraryFile { title: "Goals over lists", text: include_str!("apply.pl") },
    LibraryFile { title: "Pairs", text: include_str!("pairs.pl") },
    LibraryFile { title: "Errors and messages", text: include_str!("errors.pl") },
    LibraryFile { title: "Ordered sets", text: include_str!("ordsets.pl") },
    LibraryFile { title: "Associations and heaps", text: include_str!("assoc.pl") },
    LibraryFile { title: "Associations and heaps", text: include_str!("heaps.pl") },
    LibraryFile { title: "All solutions", text: include_str!("aggregate.pl") },
    LibraryFile { title: "All solutions", text: include_str!("sequences.pl") },
    LibraryFile { title: "Control", text: include_str!("calls.pl") },
    LibraryFile { title: "Goals over lists", text: include_str!("lambda.pl") },
    LibraryFile { title: "Random numbers", text: include_str!("random.pl") },
    LibraryFile { title: "Grammars", text: include_str!("grammar_basics.pl") },
    LibraryFile { title: "Text", text: include_str!("strings.pl") },
    LibraryFile { title: "Input and output", text: include_str!("text_io.pl") },
    LibraryFile { title: "Terms", text: include_str!("subterms.pl") },
    LibraryFile { title: "Global variables", text: include_str!("counters.pl") },
    LibraryFile { title: "Arithmetic", text: include_str!("integers.pl") },
    LibraryFile { title: "Control", text: include_str!("tabling.pl") },
    LibraryFile { title: "Time", text: include_str!("timing.pl") },
    LibraryFile { title: "Unit tests", text: include_str!("unit_tests.pl") },
    LibraryFile { title: "Modules and messages", text: include_str!("environment.pl") },
];

pub(super) fn entries() -> impl Iterator<Item = Entry> {
    FILES.iter().flat_map(|file| file.text.lines().filter_map(|line| export(line.strip_prefix("%!")?, file)))
}

fn export(line: &'static str, file: &'static LibraryFile) -> Option<Entry> {
    let (reserved, line) = (line.starts_with('!'), line.trim_start_matches('!').strip_prefix(' ')?);
    let (name, rest) = line.split_at(line.find(['(', ' ']).unwrap_or(line.len()));
    let (parameters, help) = rest.strip_prefix('(').map_or(Some(("", rest)), |rest| rest.split_once(')'))?;
    let (arity, definition) = (count_parameters(parameters), Definition::Library(file));
    Some(Entry { name, arity, parameters, help: help.trim(), topic: file.title, reserved, definition })
}

pub(super) fn load(file: &LibraryFile, program: &mut Program) {
    for (indicator, clause) in clauses(file) {
        let id = program.id(Scope::System, indicator);
        program.add(id, clause, false);
    }
}

fn clauses(file: &LibraryFile) -> impl Iterator<Item = (Indicator, Clause)> {
    // Limits of its own, so that an interrupt never leaves half a file.
    let (operators, limits, mut start) = (Operators::default(), Limits::default(), 0);
    std::iter::from_fn(move || {
        let (mut tree, root, resume) = match read_term(file.text, start, &ReadOptions::new(&operators), &limits) {
            Read::Term { tree, root, resume } => (tree, root, resume),
            Read::End => return None,
            other => unreachable!("the library file on {} does not read: {other:?}", file.title),
        };
        start = resume;
        let roots = match (tree.functor(root), tree.children(root)) {
            (Some((Atom::NECK, _)), &[head, body]) => [head, body],
            _ => [root, tree.make(Node::Atom(Atom::TRUE), &[])],
        };
        let indicator = tree.functor(roots[0])?.into();
        Some((indicator, Clause::new(Stored::from_tree(&tree, &roots, Vec::new()).0, None)))
    })
}
