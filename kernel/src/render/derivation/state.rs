//! The goals and the constraints of a state.

use maud::{Markup, html};
use prolog3_engine::{Formula, Goal, Standing, State, Syntax};

use super::{constraint, sign, system, term, unbraced};
use crate::render::style::{CAUTION, LIGHT_RULE, QUIET};

/// The paper's sign for the empty sequence of goals.
const NO_GOALS: &str = "Λ";
const SELECTED: &str = "background-color:rgba(91,143,214,0.25);border-radius:4px;padding:0.3em 0.2em";
const NEW: &str = "background-color:rgba(240,190,40,0.3);border-radius:4px;padding:0.3em 0.2em";

pub fn separator(syntax: Syntax) -> &'static str {
    if syntax == Syntax::Marseille { " " } else { ", " }
}

/// The text of each goal or group.
pub fn goal_texts(state: &State, syntax: Syntax) -> Vec<String> {
    let texts: Vec<String> = state.goals.iter().map(|goal| goal_text(goal, syntax)).chain(rest(state, 0)).collect();
    if texts.is_empty() { vec![NO_GOALS.to_owned()] } else { texts }
}

pub fn constraint_texts(state: &State) -> Vec<String> {
    state.system.iter().map(|each| unbraced(each).to_owned()).chain(rest(state, 1)).collect()
}

/// `goals, {constraints}`.
pub fn text(state: &State, syntax: Syntax) -> String {
    format!("{}, {{{}}}", goal_texts(state, syntax).join(separator(syntax)), constraint_texts(state).join(", "))
}

fn rest(state: &State, part: usize) -> Option<String> {
    (state.left_out[part] > 0).then(|| format!("… {} more", state.left_out[part]))
}

fn goal_text(goal: &Goal, syntax: Syntax) -> String {
    let inside =
        |goals: &[Goal]| goals.iter().map(|goal| goal_text(goal, syntax)).collect::<Vec<_>>().join(separator(syntax));
    match goal {
        Goal::Single { text, index, standing } => {
            let index = index.as_ref().map(|index| format!("[{index}]")).unwrap_or_default();
            format!("{}{index}{}", text.text(), if *standing == Standing::Waiting { " (waits)" } else { "" })
        }
        Goal::Node { index: None, goals } => format!("({})", inside(goals)),
        Goal::Node { index: Some([left, index]), goals } => format!("({})[{left} of {index}]", inside(goals)),
        Goal::Within { name, goals } => format!("{name} ⟦{}⟧", inside(goals)),
    }
}

pub fn goals(state: &State, syntax: Syntax) -> Markup {
    html! {
        @if state.goals.is_empty() { (sign(NO_GOALS)) }
        (sequence(&state.goals, syntax))
        @if let Some(rest) = rest(state, 0) { " " span style=(QUIET) { (rest) } }
    }
}

/// The system, with the `new` constraints marked.
pub fn constraints(state: &State, new: &[Formula], syntax: Syntax) -> Markup {
    let marked = |each| {
        let typeset = constraint(each, syntax);
        if new.contains(each) {
            html! { span style=(NEW) { (typeset) } }
        } else {
            typeset
        }
    };
    system(state.system.iter().map(marked).chain(rest(state, 1).map(|rest| html! { span style=(QUIET) { (rest) } })))
}

fn sequence(goals: &[Goal], syntax: Syntax) -> Markup {
    html! {
        @for (position, each) in goals.iter().enumerate() {
            @if position > 0 { (separator(syntax).trim_end()) "\u{2002}" }
            (goal(each, syntax))
        }
    }
}

/// The goal tree is drawn as boxes within boxes.
fn goal(goal: &Goal, syntax: Syntax) -> Markup {
    let boxed = |goals: &[Goal], before: Markup| {
        html! {
            span style={ "display:inline-block;border:" (LIGHT_RULE) ";border-radius:6px;padding:0.1em 0.35em;margin:0.1em 0" } {
                (before) (sequence(goals, syntax))
            }
        }
    };
    html! {
        @match goal {
            Goal::Single { text, index, standing } => {
                span style=[(*standing == Standing::Next).then_some(SELECTED)] { (term(text, syntax)) }
                @if let Some(index) = index { sub { "[" (index) "]" } }
                @if *standing == Standing::Waiting { sub style={ "color:" (CAUTION) } { " waits" } }
            }
            Goal::Node { index, goals } => {
                (boxed(goals, html! {}))
                @if let Some([left, index]) = index { sub { "[" (left) "\u{a0}of\u{a0}" (index) "]" } }
            }
            Goal::Within { name, goals } => (boxed(goals, html! { span style=(QUIET) { (name) " " } })),
        }
    }
}
