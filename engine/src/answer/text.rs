//! The parts of an answer, joined.

use super::Binding;
use crate::syntax::{Formula, Role, Syntax};

pub fn equation(binding: &Binding) -> Formula {
    let mut name = Formula::default();
    name.push(Role::Variable, &binding.name);
    Formula::equation(name, &binding.value)
}

/// The answer as a query. In Marseille syntax goals cannot stand inside the braces, so they come before them.
pub fn text<'a>(
    syntax: Syntax,
    bindings: &'a [Binding],
    constraints: impl Iterator<Item = &'a Formula>,
    goals: &'a [Formula],
) -> String {
    let (before, inside) = if syntax == Syntax::Marseille { (goals, &[][..]) } else { (&[][..], goals) };
    let mut text = before.iter().map(Formula::text).collect::<Vec<_>>().join(" ");
    text += if before.is_empty() { "" } else { ", " };
    text += if syntax == Syntax::Marseille { "{" } else { "" };
    let equations = bindings.iter().map(|binding| [&binding.name, " = ", binding.value.text()]);
    for (position, parts) in equations.chain(constraints.chain(inside).map(|it| [it.text(), "", ""])).enumerate() {
        text += if position == 0 { "" } else { ", " };
        text.extend(parts);
    }
    match syntax {
        Syntax::Marseille => text + "}",
        Syntax::Edinburgh if text.is_empty() => "true".into(),
        Syntax::Edinburgh => text,
    }
}
