//! `:trace` and `:step`.

mod page;

use prolog3_engine::{Action, Close, Move, Rule, Trace};

use super::{MORE, closed_view, reason_text, rule_name, solution_text, state, system_text};
use crate::render::Display;
use crate::render::text::counted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Trace,
    Step,
}

pub fn display(trace: &Trace, command: Command) -> Display {
    closed_view(text(trace, command), page::moves(trace, command), &closing(trace, command))
}

/// Each state as the paper's triple, and between two states what the machine did.
pub fn text(trace: &Trace, command: Command) -> String {
    let mut lines = Vec::from_iter(skipped(trace));
    for made in &trace.moves {
        lines.extend(account(made).into_iter().map(|line| format!("    {}", line.replace('\n', "\n        "))));
        if let Some(arrival) = &made.arrival {
            let state = state::text(&arrival.state, trace.progress.syntax);
            lines.push(format!("State {}: ({{{}}}, {state})", arrival.number, trace.variables.join(", ")));
        }
        lines.extend(made.solution.as_ref().map(solution_text));
    }
    lines.push(closing(trace, command));
    lines.join("\n")
}

fn account(made: &Move) -> Vec<String> {
    let rule = |rule: &Rule| format!("{}: {}", rule_name(rule), rule.text);
    let mut lines = Vec::from_iter(made.goal.as_ref().map(|goal| format!("goal {}", goal.text())));
    for (refused, reason) in &made.refused {
        lines.push(format!("✗ {}", rule(refused)));
        lines.extend(reason.as_ref().map(|reason| format!("    refused: {}", reason_text(reason))));
    }
    lines.extend(more_refused(made).map(|more| format!("✗ {more}")));
    match &made.action {
        Action::Apply(applied) => lines.push(format!("✓ {}", rule(applied))),
        Action::Unsolvable(Some(reason)) => lines.push(format!("{}: {}", deed(made), reason_text(reason))),
        _ => lines.extend(Some(deed(made)).filter(|deed| !deed.is_empty())),
    }
    lines.extend((!made.output.is_empty()).then(|| format!("prints {}", made.output.trim_end_matches('\n'))));
    if let Some(arrival) = &made.arrival {
        lines.extend((!arrival.added.is_empty()).then(|| format!("new: {}", system_text(&arrival.added))));
        lines.extend((!arrival.dropped.is_empty()).then(|| format!("gone: {}", system_text(&arrival.dropped))));
    }
    lines
}

/// What a move did, in words.
fn deed(made: &Move) -> String {
    match &made.action {
        Action::Start | Action::Resume | Action::Apply(_) => "",
        Action::Succeed => "succeeds",
        Action::Cut(0) => "the cut finds no choice to remove",
        Action::Cut(goals) => return format!("the cut removes the choices of {}", counted(*goals as u64, "goal")),
        Action::Enter => "runs the goals that it is given",
        Action::Proceed => "the machine moves on",
        Action::Unfold => "is replaced by its next part",
        Action::Fail if made.refused.is_empty() => "fails",
        Action::Fail => "fails: no rule is left",
        Action::Unsolvable(_) => "the query's constraints have no solution",
        Action::Backtrack => {
            return format!("backtrack to state {}", made.arrival.as_ref().map_or(0, |arrival| arrival.number));
        }
        Action::Abort => "the derivation stops here",
        Action::Catch => "an exception is caught",
        Action::Wait => "waits until a variable is known",
        Action::Wake => "a waiting goal wakes",
        Action::GiveWay => "lets the other goals go first",
        Action::Rotate => "a node has spent its index, and moves behind its sisters",
        Action::Horizon => "this branch is left for the next round",
        Action::Round => "the next round of the search starts",
    }
    .to_owned()
}

fn more_refused(made: &Move) -> Option<String> {
    (made.more_refused > 0).then(|| counted(made.more_refused as u64, "more rule"))
}

fn skipped(trace: &Trace) -> Option<String> {
    (trace.skipped > 0).then(|| format!("… {} left out, for want of room.", counted(trace.skipped, "earlier move")))
}

fn closing(trace: &Trace, command: Command) -> String {
    if command == Command::Trace || trace.progress.close != Close::Paused {
        return super::closing(&trace.progress, MORE);
    }
    format!("{} so far. `:step` takes the next, `:step 10` ten.", counted(trace.progress.steps, "step"))
}
