//! `:compare` as a table.

use maud::{Markup, html};
use prolog3_engine::{Comparison, Ending, Run};

use super::Display;
use super::style::{self, CAUTION, FAILURE, SUCCESS};

pub fn display(comparison: &Comparison) -> Display {
    let head = [html! { "strategy" }, figure("answers"), figure("steps"), html! { "outcome" }];
    let rows: Vec<Vec<Markup>> = comparison.runs.iter().map(row).collect();
    Display::rich(comparison.to_string(), style::book_table(&head, &rows))
}

fn row(run: &Run) -> Vec<Markup> {
    let colour = match run.ending {
        Ending::Exhausted => SUCCESS,
        Ending::BudgetSpent => CAUTION,
        Ending::Error(_) => FAILURE,
    };
    let outcome = html! { span style={ "color:" (colour) } { (run.ending) } };
    vec![style::code(&run.strategy), figure(run.answers), figure(run.steps), outcome]
}

fn figure(content: impl maud::Render) -> Markup {
    html! { div style="text-align:right" { (content) } }
}
