//! `:unify` as a table: a row for each stage, with the rule that leads to the next.

use maud::{Markup, html};
use prolog3_engine::{Formula, Rewrite, Stage, Syntax, Unification, Verdict};

use super::math::Line;
use super::{Display, answers, html as typeset, style, text};

const SELECTED: &str = "background:rgba(91,143,214,0.22);border-radius:4px;";
const FAILED: &str = "background:rgba(214,91,91,0.25);border-radius:4px;";
const UNBROKEN_LENGTH: usize = 24;

pub fn text(unification: &Unification) -> String {
    let mut lines = Vec::new();
    for (number, stage) in (1..).zip(&unification.stages) {
        let parts = parts(stage).into_iter().filter(|(_, formulas)| !formulas.is_empty());
        let part = |(title, formulas): (_, &[Formula])| {
            format!("{title}: {}", formulas.iter().map(Formula::text).collect::<Vec<_>>().join(", "))
        };
        let system = parts.map(part).reduce(|left, right| format!("{left}   {right}"));
        lines.push(format!("{number:>2}. {}", system.as_deref().unwrap_or("nothing is left")));
        lines.extend(stage.rewrite.iter().map(|Rewrite { rule, reason, .. }| format!("      {rule}: {reason}")));
    }
    lines.push(match &unification.verdict {
        Verdict::Solved(answer) => format!("Solved form: {}", text::answer(answer)),
        other => setback(other).to_owned(),
    });
    lines.join("\n")
}

pub fn display(unification: &Unification) -> Display {
    let Unification { syntax, stages, verdict, .. } = unification;
    let Some(first) = stages.first() else { return Display::plain(text(unification)) };
    let columns = if stages.iter().all(|stage| stage.handed_over.is_empty()) { 2 } else { 3 };
    let titles = [""].into_iter().chain(parts(first).into_iter().take(columns).map(|part| part.0)).chain(["rule"]);
    let head: Vec<Markup> = titles.map(|title| html! { span style=(style::QUIET) { (title) } }).collect();
    let row = |(number, stage): (usize, &Stage)| {
        let fails = number == stages.len() && matches!(verdict, Verdict::Failed);
        let highlights = [if fails { FAILED } else { SELECTED }, "", ""];
        let parts = parts(stage).into_iter().zip(highlights).take(columns);
        let mut cells = vec![html! { span style=(style::QUIET) { (number) } }];
        cells.extend(parts.map(|((_, formulas), highlight)| stack(formulas, highlight, *syntax)));
        cells.push(html! {
            @if let Some(rewrite) = &stage.rewrite {
                b { (rewrite.rule) } " " span style=(style::QUIET) { (rewrite.reason) }
            }
        });
        cells
    };
    let html = html! {
        (style::book_table(&head, &(1..).zip(stages).map(row).collect::<Vec<_>>()))
        div style="margin-top:0.6em" {
            @if let Verdict::Solved(answer) = verdict { "Solved form: " (answers::inline(answer)) }
            @else { (setback(verdict)) }
        }
    };
    Display::rich(text(unification), html)
}

fn parts(stage: &Stage) -> [(&'static str, &[Formula]); 3] {
    [("to solve", &stage.pending), ("solved", &stage.solved), ("for the solver", &stage.handed_over)]
}

fn stack(formulas: &[Formula], first_style: &str, syntax: Syntax) -> Markup {
    html! {
        @for (position, formula) in formulas.iter().enumerate() {
            // A narrow column would break short equations.
            div style={ "min-width:" (formula.text().chars().count().min(UNBROKEN_LENGTH) + 3) "ch" } {
                span style={ "padding:0.2em 0.35em;" @if position == 0 { (first_style) } } {
                    (typeset::formula(&Line::constraint(formula, syntax).joined()))
                }
            }
        }
    }
}

fn setback(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Cut => "Cut here: the table is full. Ask the equations as a query for their solved form.",
        Verdict::Unsolvable => "No solution: the trees agree, but the solver refuses their operations or lengths.",
        _ => "No solution: the terms do not unify.",
    }
}
