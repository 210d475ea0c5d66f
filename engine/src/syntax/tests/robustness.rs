//! No text is too deep, too long or too odd.

use proptest::sample::select;
use proptest::{collection, prop_assert, proptest};

use super::round_trip::seeded;
use super::{cell_in, cell_options, edinburgh_term, edinburgh_text, marseille_sentence, marseille_text};
use crate::limits::{Interrupter, Limits, Stop};
use crate::syntax::cell::read_cell;
use crate::syntax::edinburgh::{self, Operators, ReadOptions, WriteOptions};
use crate::syntax::{Syntax, marseille, source, table};
use crate::term::{Atom, Node, Tree};

/// Far beyond what recursion survives on a test thread's stack.
const DEPTH: usize = 50_000;

const PIECES: &[&str] = &[
    "aa",
    "x",
    "X",
    "_",
    "é",
    "0",
    "1",
    "0'",
    "1.5",
    "e",
    "r",
    "'",
    "\"",
    "`",
    "\\",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "=",
    "=<",
    "|",
    ",",
    ";",
    "?",
    ".",
    ". ",
    " ",
    "\n",
    "\n\n",
    "\t",
    "->",
    ":-",
    "?-",
    "-",
    "/",
    "*",
    "%",
    ":",
    "::",
    "~",
    "!",
    "⟩",
    "≥",
    "’",
    "\u{A0}",
    "\u{301}",
    "\n:count ",
    "\n:plot ",
    "\n:step",
    "\n:syntax auto\n",
    "op(9,xf,x)",
    "sep=",
];

fn nested(opening: &str, core: &str, closing: &str) -> String {
    [opening.repeat(DEPTH), core.to_owned(), closing.repeat(DEPTH)].concat()
}

#[test]
fn deep_edinburgh_terms_are_read_and_written() {
    let operators = Operators::default();
    let list = format!("[{}]", nested("k,", "k", ""));
    for text in [
        nested("g(", "k", ")"),
        nested("[", "k", "]"),
        nested("- ", "-k", ""),
        nested("k+", "k", ""),
        nested("k^", "k", ""),
        list,
    ] {
        let (tree, root) = edinburgh_term(&text, &ReadOptions::new(&operators)).unwrap();
        assert!(edinburgh_text(&tree, root, &WriteOptions::new(&operators)) == text, "{}", &text[..9]);
    }
}

#[test]
fn deep_marseille_terms_are_read_and_written() {
    for text in [
        nested("gg(", "x", ")"),
        nested("<", "x", ">"),
        nested("~", "x", ""),
        nested("x.", "x", ""),
        nested("'.'(1, ", "2", ")"),
    ] {
        let sentence = marseille_sentence(&format!("{{{text}}}?")).unwrap();
        assert!(marseille_text(&sentence.tree, sentence.constraints[0]) == text, "{}", &text[..9]);
    }
}

#[test]
fn many_commands_are_read_in_one_sweep() {
    // Were each to look at the text before it, this would take many minutes.
    assert_eq!(cell_in(None, &":count X\n\n".repeat(10_000)).items.len(), 10_000);
}

#[test]
fn exponential_output_is_cut_or_refused() {
    let mut tree = Tree::default();
    let leaf = tree.make(Node::Atom(Atom::NIL), &[]);
    let root = (0..100).fold(leaf, |half, _| tree.make(Node::Compound(Atom::new("gg")), &[half, half]));
    let (operators, limits) = (Operators::default(), Limits::default());
    limits.set_budget(100_000);
    let both = |max_length| {
        let edinburgh =
            edinburgh::write(&tree, root, &WriteOptions { max_length, ..WriteOptions::new(&operators) }, &limits);
        let marseille = marseille::write(&tree, root, &marseille::WriteOptions { quoted: true, max_length }, &limits);
        [edinburgh, marseille].map(|result| result.map(|formula| formula.text().to_owned()))
    };
    assert_eq!(both(None), [Err(Stop::Memory), Err(Stop::Memory)]);
    assert_eq!(both(Some(6)), [Ok("gg(gg(…".to_owned()), Ok("gg(gg(…".to_owned())]);
}

#[test]
fn reading_obeys_the_limits() {
    let (operators, interrupter) = (Operators::default(), Interrupter::default());
    let limits = Limits::new(interrupter.clone());
    limits.set_budget(100_000);
    let stop = |text: &str| read_cell(text, &cell_options(&operators), &limits).err();
    assert_eq!(stop(&"(".repeat(DEPTH)), Some(Stop::Memory));
    assert_eq!(stop(&"p. ".repeat(DEPTH)), Some(Stop::Memory));
    interrupter.interrupt();
    assert_eq!(stop("p."), Some(Stop::Interrupted));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_text_reads_or_gets_a_placed_error(pieces in collection::vec(select(PIECES), 0..14)) {
        let text = pieces.concat();
        for syntax in [None, Some(Syntax::Marseille), Some(Syntax::Edinburgh)] {
            let cell = cell_in(syntax, &text);
            for diagnostic in cell.errors.iter().chain(&cell.warnings) {
                prop_assert!(text.get(diagnostic.span.range()).is_some(), "{:?}", diagnostic);
                prop_assert!(diagnostic.excerpt(&text, None, false).starts_with("error"));
            }
        }
        let operators = Operators::default();
        edinburgh_term(&text, &ReadOptions { strict: true, ..ReadOptions::new(&operators) });
        if let Ok(table) = table::read(&text, table::Kind::Csv, &Limits::default()) {
            prop_assert!(table.rows.iter().all(|row| row.len() == table.rows[0].len()));
        }
        prop_assert!(source::decode(text.as_bytes()).is_ok());
    }
}
