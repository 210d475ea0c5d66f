//! The views of a derivation, and the words that they share.

mod outline;
pub mod ports;
pub mod proof;
pub mod search_tree;
mod state;
#[cfg(test)]
mod tests;
pub mod trace;
pub mod why;

use maud::{Markup, html};
use prolog3_engine::{Close, Formula, Instance, Progress, Reason, Rule, Solution, SourceLine, Syntax};

use super::math::{self, Line};
use super::style::{self, CAUTION, MONOSPACE, QUIET, SUCCESS};
use super::text::counted;
use super::{Display, html as typeset};

/// The engine's budgets aim well below this. A view that passes it all the same comes as plain text.
const LARGEST_VIEW: usize = 1_000_000;
/// A wide tree shrinks this far before it scrolls.
const LEAST_SCALE: f64 = 0.7;
const MORE: &str = "`:more` goes on.";

/// A view, and under it the sentences that say where it ends.
fn closed_view(text: String, body: Markup, closing: &str) -> Display {
    let display = Display::rich(text, html! { (body) (style::caption(prose(closing))) });
    if display.bytes() > LARGEST_VIEW { Display::plain(display.text) } else { display }
}

/// How far a derivation has come, and with `advice` how to take it further.
fn closing(progress: &Progress, advice: &str) -> String {
    let answers = if progress.answers == 0 { "no answer".to_owned() } else { counted(progress.answers, "answer") };
    let steps = counted(progress.steps, "step");
    match progress.close {
        Close::Exhausted => format!("The search is complete: {answers} in {steps}."),
        Close::Paused => format!("Cut short after {steps}, with {answers} so far. {advice}"),
        Close::Aborted => format!("Stopped after {steps}, with {answers}."),
    }
}

/// A sentence of ours, in which commands stand between backquotes.
fn prose(sentence: &str) -> Markup {
    html! { @for (position, part) in sentence.split('`').enumerate() { @if position % 2 == 1 { (style::code(part)) } @else { (part) } } }
}

fn term(formula: &Formula, syntax: Syntax) -> Markup {
    typeset::formula(&math::term(formula, syntax))
}

fn constraint(formula: &Formula, syntax: Syntax) -> Markup {
    typeset::formula(&Line::constraint(formula, syntax).joined())
}

/// Some constraints in braces.
fn system_text<'a>(constraints: impl IntoIterator<Item = &'a Formula>) -> String {
    format!("{{{}}}", constraints.into_iter().map(unbraced).collect::<Vec<_>>().join(", "))
}

/// An Edinburgh constraint on numbers has braces of its own, which a system does not repeat.
fn unbraced(constraint: &Formula) -> &str {
    let text = constraint.text();
    text.strip_prefix('{').and_then(|inside| inside.strip_suffix('}')).unwrap_or(text)
}

fn system(constraints: impl IntoIterator<Item = Markup>) -> Markup {
    html! {
        (sign("{"))
        @for (position, each) in constraints.into_iter().enumerate() { @if position > 0 { ",\u{2002}" } (each) }
        (sign("}"))
    }
}

fn instance_text(Instance { goal, constraints, .. }: &Instance) -> String {
    if constraints.is_empty() {
        goal.text().to_owned()
    } else {
        format!("{}, {}", goal.text(), system_text(constraints))
    }
}

fn instance(Instance { goal, constraints, .. }: &Instance, syntax: Syntax) -> Markup {
    html! {
        (term(goal, syntax))
        @if !constraints.is_empty() {
            "\u{2003}" span style=(QUIET) { (system(constraints.iter().map(|each| constraint(each, syntax)))) }
        }
    }
}

fn sign(text: &str) -> Markup {
    typeset::formula(&[math::Symbol::sign(text)])
}

/// A piece of the user's program.
fn quotation(text: &str) -> Markup {
    html! { span style={ (MONOSPACE) "white-space:pre-wrap;overflow-wrap:anywhere" } { (text) } }
}

fn place(line: &SourceLine) -> String {
    format!("{}, line {}", line.name, line.number)
}

/// `rule 2 (cell 1, line 3)`.
fn rule_name(rule: &Rule) -> String {
    let number = rule.number.map(|number| format!(" {number}")).unwrap_or_default();
    format!("rule{number} ({})", rule.source.as_ref().map_or_else(|| "no source".to_owned(), place))
}

fn reason_text(reason: &Reason) -> String {
    match reason {
        Reason::Mismatch([given, expected]) => format!("{} does not match {}", given.text(), expected.text()),
        Reason::Conflict([given, expected]) => {
            format!("{} = {} contradicts the constraints", given.text(), expected.text())
        }
        Reason::Constraint { text, values } => {
            let values: Vec<String> = values.iter().map(|(name, value)| format!("{name} = {}", value.text())).collect();
            format!("{text} cannot hold{}{}", if values.is_empty() { "" } else { " with " }, values.join(", "))
        }
    }
}

fn reason(reason: &Reason, syntax: Syntax) -> Markup {
    html! {
        @match reason {
            Reason::Mismatch([given, expected]) => { (term(given, syntax)) " does not match " (term(expected, syntax)) }
            Reason::Conflict([given, expected]) => {
                (term(given, syntax)) (sign(" = ")) (term(expected, syntax)) " contradicts the constraints"
            }
            Reason::Constraint { text, values } => {
                (quotation(text)) " cannot hold"
                @for (position, (name, value)) in values.iter().enumerate() {
                    (if position == 0 { " with " } else { ", " }) (typeset::variable(name)) (sign(" = ")) (term(value, syntax))
                }
            }
        }
    }
}

fn solution_title(solution: &Solution) -> String {
    format!("Answer {}{}", solution.number, if solution.conditional { " (conditional)" } else { "" })
}

fn solution_text(solution: &Solution) -> String {
    format!("{}: {}", solution_title(solution), solution.text)
}

fn solution(solution: &Solution) -> Markup {
    let colour = if solution.conditional { CAUTION } else { SUCCESS };
    html! { b style={ "color:" (colour) } { (solution_title(solution)) ": " } (quotation(&solution.text)) }
}
