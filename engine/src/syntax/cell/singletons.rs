//! The warning for variables that occur once in an Edinburgh clause, which is how a misspelt one shows.

use crate::syntax::diagnostic::{Diagnostic, cite};
use crate::term::{Node, Tree};

const MAX_NAMED: usize = 8;

pub(super) fn singletons(tree: &Tree) -> Option<Diagnostic> {
    if tree.variables.is_empty() {
        return None;
    }
    let counts = tree.occurrences();
    let name = |index: usize| &tree.variables[index].name;
    let single = |id| match *tree.node(id) {
        Node::Variable(index) if counts[index] == 1 && !name(index).starts_with('_') => Some((cite(name(index)), id)),
        _ => None,
    };
    let (names, places): (Vec<_>, Vec<_>) = tree.ids().filter_map(single).take(MAX_NAMED).unzip();
    let message = match names.as_slice() {
        [] => return None,
        [name] => format!("singleton variable: {name} occurs only once in this clause"),
        _ => format!("singleton variables: {} each occur only once in this clause", names.join(", ")),
    };
    let hint = "check the spelling, or start the name with `_` if its value does not matter";
    Some(Diagnostic::new(message, tree.span(places[0])).with_hint(hint))
}
