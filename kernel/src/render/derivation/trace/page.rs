//! A trace in HTML: a list of moves, which a script turns into a stepper where scripts may run.

use maud::{Markup, PreEscaped, html};
use prolog3_engine::{Action, Arrival, Move, Rule, Syntax, Trace};

use super::{Command, deed, more_refused, skipped};
use crate::render::derivation::{constraint, quotation, reason, rule_name, sign, solution, state, system, term};
use crate::render::html::variable;
use crate::render::style::{self, CAUTION, FAILURE, QUIET, SUCCESS};

const STEPPER: &str = include_str!("stepper.js");
const ACCOUNT: &str = "margin-left:1.3em;padding:0.3em 0 0.3em 1.6em;border-left:2px solid rgba(128,128,128,0.4)";

pub fn moves(trace: &Trace, command: Command) -> Markup {
    html! {
        @if let Some(skipped) = skipped(trace) { (style::caption(html! { (skipped) })) }
        div class="prolog3-moves" style="line-height:1.7" { @for made in &trace.moves { (one_move(made, trace)) } }
        @if command == Command::Trace && trace.moves.len() > 1 { script { (PreEscaped(STEPPER)) } }
    }
}

fn one_move(made: &Move, trace: &Trace) -> Markup {
    html! {
        div class=[made.solution.as_ref().map(|_| "prolog3-answer")] {
            @if !matches!(made.action, Action::Start | Action::Resume) {
                div style=(ACCOUNT) { (account(made, trace.progress.syntax)) }
            }
            @if let Some(arrival) = &made.arrival { (triple(arrival, made, trace)) }
        }
    }
}

fn account(made: &Move, syntax: Syntax) -> Markup {
    let dropped = made.arrival.as_ref().map_or(&[][..], |arrival| &arrival.dropped);
    html! {
        @if let Some(goal) = &made.goal { div { span style=(QUIET) { "goal " } (term(goal, syntax)) } }
        @for (refused, why) in &made.refused {
            (rule(refused, "✗", FAILURE))
            @if let Some(why) = why { div style="margin-left:1.4em;opacity:0.8;font-size:0.9em" { (reason(why, syntax)) } }
        }
        @if let Some(more) = more_refused(made) { div { (mark("✗", FAILURE)) span style=(QUIET) { (more) } } }
        (action(made, syntax))
        @if !made.output.is_empty() { div { span style=(QUIET) { "prints " } (quotation(&made.output)) } }
        @if !dropped.is_empty() {
            div style=(QUIET) { "simplified away: " (system(dropped.iter().map(|each| constraint(each, syntax)))) }
        }
    }
}

fn action(made: &Move, syntax: Syntax) -> Markup {
    let (symbol, colour) = match &made.action {
        Action::Apply(applied) => return rule(applied, "✓", SUCCESS),
        Action::Succeed | Action::Cut(_) => ("✓", SUCCESS),
        Action::Fail | Action::Unsolvable(_) | Action::Abort => ("✗", FAILURE),
        Action::Backtrack | Action::Round | Action::Catch => ("↶", CAUTION),
        _ => ("→", "inherit"),
    };
    html! {
        div {
            (mark(symbol, colour)) span style={ "color:" (colour) } { (deed(made)) }
            @if let Action::Unsolvable(Some(why)) = &made.action { ": " (reason(why, syntax)) }
        }
    }
}

fn rule(rule: &Rule, symbol: &str, colour: &str) -> Markup {
    html! {
        div style="display:flex;align-items:baseline" {
            (mark(symbol, colour))
            div { (quotation(&rule.text)) "\u{2003}" span style={ (QUIET) "white-space:nowrap" } { (rule_name(rule)) } }
        }
    }
}

fn mark(symbol: &str, colour: &str) -> Markup {
    html! { b style={ "display:inline-block;min-width:1.4em;color:" (colour) } { (symbol) } }
}

/// The paper's (W, goals, constraints).
fn triple(arrival: &Arrival, made: &Move, trace: &Trace) -> Markup {
    let syntax = trace.progress.syntax;
    let wash = if made.solution.is_some() { "rgba(63,155,82,0.15)" } else { "rgba(128,128,128,0.1)" };
    html! {
        div class="prolog3-state" style={ "display:flex;align-items:baseline;padding:0.35em 0.6em 0.35em 0;border-radius:6px;background-color:" (wash) } {
            b style="min-width:2.8em;text-align:center;opacity:0.7" title="The number of the state" { (arrival.number) }
            div style="min-width:0" {
                (sign("(")) (system(trace.variables.iter().map(|name| variable(name)))) ",\u{2003}"
                (state::goals(&arrival.state, syntax)) ",\u{2003}"
                span style="display:inline-block" { (state::constraints(&arrival.state, &arrival.added, syntax)) (sign(")")) }
                @if let Some(found) = &made.solution { div { (solution(found)) } }
            }
        }
    }
}
