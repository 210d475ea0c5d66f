//! `:why`.

use maud::{Markup, html};
use prolog3_engine::{Close, Conflict, DeadEnd, Entry, Explanation, Member, Syntax};

use super::{closed_view, instance, instance_text, place, quotation, solution, solution_text};
use crate::render::style::{self, FAILURE, MONOSPACE, QUIET};
use crate::render::text::counted;
use crate::render::{Display, html as typeset};

const LONGEST_UNBROKEN: usize = 40;

pub fn text(explanation: &Explanation) -> String {
    let mut lines = vec![verdict(explanation).to_owned()];
    lines.extend(explanation.solution.as_ref().map(solution_text));
    for end in &explanation.places {
        let goal = end.goal.as_deref().unwrap_or_default();
        lines.push(format!("\n{}{goal}{}", heading(end), whereabouts(end)));
        for conflict in &end.conflicts {
            let goal = conflict.goal.as_ref().map(|goal| format!("Called as {}, ", instance_text(goal)));
            lines.push(format!("  {}{}", goal.unwrap_or_default(), claim(conflict)));
            lines.extend(conflict.members.iter().map(member_text));
        }
    }
    lines.push(closing(explanation));
    lines.join("\n")
}

pub fn display(explanation: &Explanation) -> Display {
    let body = html! {
        div { b { (verdict(explanation)) } }
        @if let Some(found) = &explanation.solution { div style="margin-top:0.3em" { (solution(found)) } }
        @for end in &explanation.places {
            div style={ "margin:0.8em 0;padding:0.1em 0.9em;border-left:3px solid " (FAILURE) } {
                div { (heading(end)) b { (quotation(end.goal.as_deref().unwrap_or_default())) } (whereabouts(end)) }
                @for each in &end.conflicts { (conflict(each, explanation.progress.syntax)) }
            }
        }
    };
    closed_view(text(explanation), body, &closing(explanation))
}

fn conflict(conflict: &Conflict, syntax: Syntax) -> Markup {
    let cell = format!("{}text-align:left;padding:0.1em 1.5em 0.1em 0", style::CELL);
    let members = html! {
        table style=(style::TABLE) {
            @for member in &conflict.members {
                tr style=(style::ROW) {
                    td style=(cell) { b style={ (MONOSPACE) (wrapping(&member.text)) } { (member.text) } }
                    td style={ (QUIET) "white-space:nowrap;" (cell) } { (provenance(member)) }
                    td style={ "opacity:0.7;" (cell) } { (quotation(source_text(member).unwrap_or_default())) }
                }
            }
        }
    };
    html! {
        div style="margin:0.6em 0 0.25em" {
            @if let Some(goal) = &conflict.goal { "Called as " (instance(goal, syntax)) ", " }
            (claim(conflict))
        }
        (typeset::braced(members))
    }
}

/// The source line beside a member gives way first, unless the member is long too.
fn wrapping(member: &str) -> &'static str {
    if member.len() > LONGEST_UNBROKEN { "white-space:pre-wrap;overflow-wrap:anywhere" } else { "white-space:pre" }
}

fn verdict(explanation: &Explanation) -> &'static str {
    match explanation.progress.close {
        _ if explanation.solution.is_some() => "The query does have an answer, so there is no failure to explain.",
        Close::Exhausted => "The query has no answer.",
        Close::Paused => "No answer has been found so far, but the search is not over.",
        Close::Aborted => "The search stopped before it found an answer.",
    }
}

fn heading(end: &DeadEnd) -> String {
    match (&end.goal, end.branches) {
        (None, _) => "The constraints of the query have no solution".to_owned(),
        (_, 1) => "1 branch dies at ".to_owned(),
        (_, branches) => format!("{branches} branches die at "),
    }
}

fn whereabouts(end: &DeadEnd) -> String {
    end.source.as_ref().map_or_else(|| ".".to_owned(), |line| format!(" ({}).", place(line)))
}

fn claim(conflict: &Conflict) -> &'static str {
    match (conflict.members.len(), conflict.is_local, conflict.goal.is_some()) {
        (0, ..) => "it fails, in a part of its terms that is too large to look through.",
        (_, true, _) => "and leaving aside how it came to be so, it meets this conflict:",
        (1, _, true) => "this cannot hold:",
        (1, _, false) => "This cannot hold:",
        (_, _, true) => "these cannot all hold:",
        (_, _, false) => "These cannot all hold:",
    }
}

fn member_text(member: &Member) -> String {
    let line = source_text(member).map(|line| format!(": {line}")).unwrap_or_default();
    format!("    {:24}  % {}{line}", member.text.replace('\n', " "), provenance(member))
}

/// The line of the command itself is in sight already.
fn source_text(member: &Member) -> Option<&str> {
    member.source.as_ref().map(|line| line.text.as_str()).filter(|line| !line.starts_with(":why"))
}

fn provenance(member: &Member) -> String {
    let entry = match member.entry {
        Entry::Head => "head equation",
        Entry::Constraint => "constraint",
        Entry::Outcome => "as it succeeded",
        Entry::Failure => "fails",
    };
    member.source.as_ref().map_or_else(|| entry.to_owned(), |line| format!("{entry}, {}", place(line)))
}

fn closing(explanation: &Explanation) -> String {
    let Explanation { solution, places, kept, was_pruned, progress, .. } = explanation;
    if solution.is_some() {
        return format!("It was found after {}.", counted(progress.steps, "step"));
    }
    let sets = || places.iter().flat_map(|end| &end.conflicts).map(|it| &it.members).filter(|set| set.len() > 1);
    let has_failure = |set: &Vec<Member>| set.iter().any(|member| member.entry == Entry::Failure);
    let sentences = [
        sets().any(|set| !has_failure(set)).then(|| "A set of constraints is minimal: any fewer can hold.".to_owned()),
        sets().any(has_failure).then(|| "A goal that fails comes with just what determines its arguments.".to_owned()),
        was_pruned.then(|| "A cut or a condition removed choices that were never tried.".to_owned()),
        Some(super::closing(progress, super::MORE)),
        (*kept > 0 && progress.close == Close::Exhausted).then(|| "`:more` explains further branches.".to_owned()),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}
