//! Help for programs that expect SWI-Prolog's strings, where here a string is a list of characters.

use crate::syntax::{Diagnostic, Sentence};
use crate::term::Atom;

/// A warning for the first literal that is given to `write` or `writeln`.
pub(super) fn written_string(sentence: &Sentence, text: &str) -> Option<Diagnostic> {
    let tree = &sentence.tree;
    let literal = tree.ids().filter(|_| !sentence.goals.is_empty()).find_map(|id| {
        let (name, _) = tree.functor(id).filter(|(name, _)| matches!(name.text(), "write" | "writeln"))?;
        let &argument = tree.children(id).last()?;
        let is_list = tree.functor(argument) == Some((Atom::DOT, 2));
        (is_list && text[tree.span(argument).range()].starts_with('"')).then_some((name, tree.span(argument)))
    });
    literal.map(|(name, span)| {
        Diagnostic::new(format!("a string is a list of characters, and `{}` shows it as one", name.text()), span)
            .with_hint(
                "put the text in single quotes, or start the cell with `:- set_prolog_flag(double_quotes, atom).`",
            )
    })
}
