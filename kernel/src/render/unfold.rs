//! The closer looks that unfold from an answer.

use maud::{Markup, html};
use prolog3_engine::{TreePicture, TruthTable};

use super::svg::Tone;
use super::tree::{self, Node};
use super::{html as typeset, style};

/// Up to this many variables, the assignments that fail are listed too.
const FULL_TABLE_VARIABLES: usize = 4;

/// The value of the variable `name`.
pub fn picture(name: &str, picture: &TreePicture) -> Markup {
    let node = |(label, daughters): &(String, Vec<usize>)| {
        Node::new(label.clone(), if daughters.is_empty() { Tone::SAND } else { Tone::BLUE }, daughters.clone())
    };
    tree::draw(&picture.nodes.iter().map(node).collect::<Vec<_>>(), 1.0, &format!("{name} as a tree"))
}

pub fn truth_table(table: &TruthTable) -> Markup {
    let count = table.variables.len();
    let assignments: Vec<Vec<bool>> = if count <= FULL_TABLE_VARIABLES {
        (0..1_u32 << count).map(|bits| (0..count).rev().map(|bit| bits >> bit & 1 == 1).collect()).collect()
    } else {
        table.solutions.clone()
    };
    let row = |assignment: &Vec<bool>| {
        let holds = table.solutions.contains(assignment);
        let cells =
            assignment.iter().map(|&value| if value { "1" } else { "0" }).chain([if holds { "✓" } else { "✗" }]);
        cells.map(|cell| html! { @if holds { (cell) } @else { span style="opacity:0.4" { (cell) } } }).collect()
    };
    let head: Vec<Markup> = table.variables.iter().map(|name| typeset::variable(name)).chain([html! {}]).collect();
    let summary = format!("Truth table: {} of {} assignments", table.solutions.len(), 2_f64.powi(count as i32));
    style::fold(
        html! { span style=(style::QUIET) { (summary) } },
        style::book_table(&head, &assignments.iter().map(row).collect::<Vec<_>>()),
    )
}
