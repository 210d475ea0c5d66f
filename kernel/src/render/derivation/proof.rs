//! `:proof`.

use maud::{Markup, html};
use prolog3_engine::{Proof, Proofs, ProvedGoal, Syntax};

use super::{
    LEAST_SCALE, MORE, closed_view, constraint, outline, rule_name, solution, solution_text, system, system_text, term,
};
use crate::render::Display;
use crate::render::style::{self, MONOSPACE, QUIET};
use crate::render::svg::Tone;
use crate::render::text::counted;
use crate::render::tree::{self, Node};

const LONGEST_LABEL: usize = 60;

pub fn text(proofs: &Proofs) -> String {
    let mut lines = Vec::new();
    for proof in &proofs.proofs {
        lines.push(solution_text(&proof.solution));
        for row in rows(proof) {
            let goal = &proof.goals[row.node];
            lines.push(format!("{}{}    % {}", row.rails, goal.text.text(), ground(goal)));
        }
        lines.extend(more_roots(proof));
        lines.extend((!proof.constraints.is_empty()).then(|| format!("where {}", system_text(&proof.constraints))));
        lines.push(String::new());
    }
    lines.push(closing(proofs));
    lines.join("\n")
}

pub fn display(proofs: &Proofs) -> Display {
    let body = html! { @for each in &proofs.proofs { (proof(each, proofs.progress.syntax)) } };
    closed_view(text(proofs), body, &closing(proofs))
}

fn proof(proof: &Proof, syntax: Syntax) -> Markup {
    let list = html! {
        @for row in rows(proof) {
            @let goal = &proof.goals[row.node];
            div {
                span style={ (MONOSPACE) "white-space:pre;opacity:0.5" } { (row.rails) }
                (term(&goal.text, syntax)) "\u{2003}" span style=(QUIET) { (ground(goal)) }
            }
        }
    };
    html! {
        div style="margin-bottom:0.9em" {
            div style="margin-bottom:0.5em" { (solution(&proof.solution)) }
            @if !proof.goals.is_empty() {
                div style="overflow-x:auto" { (picture(proof)) }
                @if !proof.constraints.is_empty() {
                    div { "where " (system(proof.constraints.iter().map(|each| constraint(each, syntax)))) }
                }
                @if let Some(more) = more_roots(proof) { (style::caption(html! { (more) })) }
                (style::fold(html! { span style=(QUIET) { "As a list, with the place of each rule" } }, list))
            }
        }
    }
}

/// Several goals of a query hang from one root.
fn picture(proof: &Proof) -> Markup {
    let shift = usize::from(proof.roots.len() > 1);
    let shifted = |goals: &[usize]| goals.iter().map(|goal| goal + shift).collect();
    let node = |goal: &ProvedGoal| {
        let mut label = outline::wrapped(&[goal.text.text().to_owned()], "", LONGEST_LABEL).join("\n");
        label += &match &goal.rule {
            Some(rule) => rule.number.map(|number| format!("\nby rule {number}")).unwrap_or_default(),
            None => "\npredefined".to_owned(),
        };
        label += if goal.more_premises > 0 { ", from …" } else { "" };
        let tone = match (&goal.rule, goal.premises.len() + goal.more_premises) {
            (None, _) => Tone::SAND,
            (_, 0) => Tone::GREEN,
            _ => Tone::BLUE,
        };
        let mut node = Node::new(label, tone, shifted(&goal.premises));
        node.is_sketch = goal.more_premises > 0;
        node
    };
    let query = (shift > 0).then(|| Node::new("the query".to_owned(), Tone::GREY, shifted(&proof.roots)));
    let nodes: Vec<Node> = query.into_iter().chain(proof.goals.iter().map(node)).collect();
    tree::draw(&nodes, LEAST_SCALE, &format!("The proof tree of answer {}", proof.solution.number))
}

fn rows(proof: &Proof) -> Vec<outline::Row> {
    outline::rows(&proof.roots, |goal| &proof.goals[goal].premises, false)
}

/// Why a goal holds.
fn ground(goal: &ProvedGoal) -> String {
    let rule = goal.rule.as_ref().map_or_else(|| "predefined".to_owned(), rule_name);
    match goal.more_premises {
        0 => rule,
        more => format!("{rule}; {} left out", counted(more as u64, "premise")),
    }
}

fn more_roots(proof: &Proof) -> Option<String> {
    (proof.more_roots > 0).then(|| format!("… and {} of the query", counted(proof.more_roots as u64, "more goal")))
}

fn closing(proofs: &Proofs) -> String {
    let is_cut = proofs.proofs.iter().flat_map(|proof| &proof.goals).any(|goal| goal.more_premises > 0);
    let advice = "A large proof is cut short: `:proof` of one of its goals shows that part. ";
    format!("{}{}", if is_cut { advice } else { "" }, super::closing(&proofs.progress, MORE))
}
