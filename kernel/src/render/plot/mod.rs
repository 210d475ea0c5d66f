//! `:plot`: the picture, its legend, and the same in words.

mod axes;
mod labels;
mod picture;

use maud::html;
use prolog3_engine::{Number, Plot, Point, Region};

use super::svg::Tone;
use super::{Display, answers, style, text};

/// With more regions than there are colours, there is no legend, and lines and points all get the first.
const MAX_LEGEND: usize = Tone::SERIES.len();
const LONGEST_NUMBER: usize = 24;
const LONGEST_ANSWER: usize = 400;

pub fn text(plot: &Plot) -> String {
    let [horizontal, vertical] = &plot.axes;
    let mut lines = vec![format!("The plane of ({horizontal}, {vertical}):")];
    for region in &plot.regions {
        let answer = text::answer(&region.answer);
        let ellipsis = if answer.len() > LONGEST_ANSWER { " …" } else { "" };
        lines.push(format!("  {}{ellipsis}\n    {}", text::prefix(&answer, LONGEST_ANSWER), described(region)));
    }
    lines.extend(warnings(plot));
    lines.join("\n")
}

pub fn display(plot: &Plot) -> Display {
    let has_gap = |region: &Region| {
        region.edges.iter().any(|edge| !edge.is_included) || region.corners.iter().any(|corner| !corner.is_included)
    };
    let html = html! {
        div style="display:flex;flex-wrap:wrap;align-items:center" {
            (picture::draw(plot))
            div style="max-width:20em;margin:0.3em 0 0.3em 0.5em" {
                @if plot.regions.len() <= MAX_LEGEND {
                    @for (region, tone) in plot.regions.iter().zip(Tone::SERIES) {
                        div style={ "margin:0.4em 0;padding-left:0.6em;border-left:4px solid " (tone.stroke) } {
                            (answers::listed(&region.answer))
                        }
                    }
                } @else {
                    (style::caption(html! { (plot.regions.len()) " different answers." }))
                }
                @if plot.regions.iter().any(has_gap) {
                    (style::caption(html! { "Dashed lines and hollow points are excluded." }))
                }
            }
        }
        @for warning in warnings(plot) { (style::caution(&warning)) }
    };
    Display::rich(text(plot), html)
}

fn described(region: &Region) -> String {
    let (shape, corner) = match (region.area.is_empty(), region.edges.is_empty(), region.is_unbounded) {
        (true, true, _) => return "a point".to_owned(),
        (true, false, true) => ("an unbounded line", "ends"),
        (true, false, false) => ("a segment", "ends"),
        (false, _, true) => ("an unbounded area", "corners"),
        (false, _, false) => ("a bounded area", "corners"),
    };
    let listed = |title: &str, is_included| {
        let corners = region.corners.iter().filter(|corner| corner.is_included == is_included);
        let points: Vec<String> = corners.map(|corner| coordinates(&corner.point)).collect();
        if points.is_empty() { String::new() } else { format!("; {title} {}", points.join(", ")) }
    };
    let excluded = match region.edges.iter().filter(|edge| !edge.is_included).count() {
        0 => String::new(),
        count => format!("; {}", text::counted(count as u64, "excluded line")),
    };
    format!("{shape}{}{}{excluded}", listed(corner, true), listed("without", false))
}

fn warnings(plot: &Plot) -> Vec<String> {
    let mut warnings = Vec::new();
    if plot.regions.iter().any(|region| region.answer.is_conditional()) {
        warnings.push("Conditional: what still waits is not drawn, so some points may not be solutions.".to_owned());
    }
    if plot.regions.iter().any(|region| !region.is_exact && !region.answer.is_conditional()) {
        warnings.push("Only the linear constraints are drawn, so some points may not be solutions.".to_owned());
    }
    let cut = |budget| format!("Cut after {budget}: more may be allowed. Narrow the query to see the rest.");
    warnings.extend(plot.cut_after.iter().map(cut));
    warnings
}

fn coordinates(point: &Point) -> String {
    let written = |number: &Number| match number.to_string() {
        exact if exact.len() <= LONGEST_NUMBER => exact,
        _ if number.to_f64().is_normal() => format!("≈{:.5e}", number.to_f64()),
        exact => format!("{}…", &exact[..LONGEST_NUMBER]),
    };
    format!("({}, {})", written(&point[0]), written(&point[1]))
}
