//! The regions of a plot as an image.

use std::collections::BTreeMap;

use maud::{Markup, html};
use prolog3_engine::{Edge, Plot, Point, Region};

use super::axes::Axes;
use super::labels::{self, Label};
use super::{MAX_LEGEND, coordinates};
use crate::render::svg::{self, INK, Px, Tone};

/// With more corners than this, none is labelled.
const MAX_LABELS: usize = 20;
/// With more edges than this, labels do not look out for them.
const MAX_AVOIDED_EDGES: usize = 60;
const HOLLOW_RADIUS: f64 = 4.0;

/// For each corner, whether it is included, and its colour.
type Corners<'a> = BTreeMap<&'a Point, (bool, &'static str)>;

pub fn draw(plot: &Plot) -> Markup {
    let (axes, corners) = (Axes::new(&plot.axes, &plot.window), corners(plot));
    let ends = |edge: &Edge| edge.ends.each_ref().map(|end| axes.at(end));
    let mut edges: Vec<(&Edge, &str)> =
        coloured(plot).flat_map(|(region, colour)| region.edges.iter().map(move |edge| (edge, colour))).collect();
    // An edge that one region excludes and another includes must look solid.
    edges.sort_by_key(|(edge, _)| edge.is_included);
    let labelled = corners.keys().filter(|_| corners.len() <= MAX_LABELS);
    let labelled: Vec<_> = labelled.map(|point| (axes.at(point), coordinates(point).replace('-', "−"))).collect();
    let avoided: Vec<_> = edges.iter().take(MAX_AVOIDED_EDGES).map(|(edge, _)| ends(edge)).collect();
    let labels = labels::place(&labelled, &avoided, axes.room());
    let regions = html! {
        (axes.draw())
        @for (region, colour) in coloured(plot).filter(|(region, _)| !region.area.is_empty()) {
            path d=(svg::path(region.area.iter().map(|vertex| axes.at(vertex)))) fill=(colour)
                opacity=(if region.is_exact { "0.28" } else { "0.12" }) {}
        }
        @for (edge, colour) in edges {
            path d=(svg::path(ends(edge))) stroke=(colour) stroke-width="2"
                stroke-dasharray=[(!edge.is_included).then_some("6 5")] {}
        }
    };
    let hollows = corners.iter().filter(|(_, (is_included, _))| !is_included).map(|(point, _)| axes.at(point));
    let shapes = html! {
        (pierced(regions, hollows))
        @for label in &labels { (tag(label)) }
        @for (point, (is_included, colour)) in corners { (dot(axes.at(point), is_included, colour)) }
    };
    let [width, height] = axes.picture_size();
    let width = labels.iter().map(|label| label.centre[0] + label.size[0] / 2.0).fold(width, f64::max);
    svg::image(width, height, &format!("The allowed values of {} and {}", plot.axes[0], plot.axes[1]), shapes)
}

fn coloured(plot: &Plot) -> impl Iterator<Item = (&Region, &'static str)> {
    plot.regions.iter().zip(Tone::SERIES.into_iter().cycle()).map(|(region, tone)| {
        let is_one_of_many = plot.regions.len() > MAX_LEGEND && region.area.is_empty();
        (region, if is_one_of_many { Tone::SERIES[0].stroke } else { tone.stroke })
    })
}

/// A corner that several regions share is included if one of them includes it.
fn corners(plot: &Plot) -> Corners<'_> {
    let mut corners = Corners::new();
    for (region, colour) in coloured(plot) {
        for corner in &region.corners {
            if !matches!(corners.get(&corner.point), Some((true, _))) {
                corners.insert(&corner.point, (corner.is_included, colour));
            }
        }
    }
    corners
}

/// The page shows through a hollow point, since no fill would look empty in both themes.
fn pierced(shapes: Markup, hollows: impl Iterator<Item = [f64; 2]>) -> Markup {
    html! {
        mask id="hollows" maskUnits="userSpaceOnUse" {
            rect width="100%" height="100%" fill="#fff" {}
            @for [x, y] in hollows { circle cx=(Px(x)) cy=(Px(y)) r=(HOLLOW_RADIUS) {} }
        }
        g mask="url(#hollows)" { (shapes) }
    }
}

fn dot([x, y]: [f64; 2], is_included: bool, colour: &str) -> Markup {
    let (radius, fill) = if is_included { (3.0, colour) } else { (HOLLOW_RADIUS, "none") };
    html! { circle cx=(Px(x)) cy=(Px(y)) r=(radius) fill=(fill) stroke=(colour) stroke-width="1.5" {} }
}

fn tag(Label { centre: [x, y], size: [width, height], text }: &Label) -> Markup {
    html! {
        rect x=(Px(x - width / 2.0)) y=(Px(y - height / 2.0)) width=(Px(*width)) height=(Px(*height)) rx="4"
            fill="#fff" opacity="0.85" {}
        (svg::label(*x, *y, INK, text))
    }
}
