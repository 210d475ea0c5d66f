//! The regions of a plot as an image.

use std::collections::BTreeMap;

use maud::{Markup, html};
use prolog3_engine::{Edge, Plot, Point};

use super::axes::Axes;
use super::labels::{self, Label};
use super::{MAX_LEGEND, coordinates};
use crate::render::svg::{self, INK, Px, Tone};

/// With more corners than this, none is labelled.
const MAX_LABELS: usize = 20;
/// With more edges than this, labels do not look out for them.
const MAX_AVOIDED_EDGES: usize = 60;

pub fn draw(plot: &Plot) -> Markup {
    let axes = Axes::new(&plot.axes, &plot.window);
    let colour = |position: usize| {
        let is_one_of_many = plot.regions.len() > MAX_LEGEND && plot.regions[position].area.is_empty();
        Tone::SERIES[if is_one_of_many { 0 } else { position % MAX_LEGEND }].stroke
    };
    let ends = |edge: &Edge| edge.ends.each_ref().map(|end| axes.at(end));
    // A corner that several regions share is included if one of them includes it.
    let mut corners: BTreeMap<&Point, (bool, &str)> = BTreeMap::new();
    for (position, region) in plot.regions.iter().enumerate() {
        for corner in &region.corners {
            let mark = (corner.is_included, colour(position));
            corners
                .entry(&corner.point)
                .and_modify(|known| *known = if known.0 { *known } else { mark })
                .or_insert(mark);
        }
    }
    let labelled = corners.keys().filter(|_| corners.len() <= MAX_LABELS);
    let labelled: Vec<_> = labelled.map(|point| (axes.at(point), coordinates(point).replace('-', "−"))).collect();
    let edges: Vec<_> =
        plot.regions.iter().flat_map(|region| &region.edges).take(MAX_AVOIDED_EDGES).map(ends).collect();
    let shapes = html! {
        (axes.draw())
        @for (position, region) in plot.regions.iter().enumerate().filter(|(_, region)| !region.area.is_empty()) {
            path d=(svg::path(region.area.iter().map(|vertex| axes.at(vertex)))) fill=(colour(position))
                opacity=(if region.is_exact { "0.28" } else { "0.12" }) {}
        }
        @for (position, region) in plot.regions.iter().enumerate() {
            @for edge in &region.edges {
                path d=(svg::path(ends(edge))) stroke=(colour(position)) stroke-width="2"
                    stroke-dasharray=[(!edge.is_included).then_some("6 5")] {}
            }
        }
        @for label in labels::place(&labelled, &edges, axes.room()) { (tag(&label)) }
        @for (point, &(is_included, colour)) in &corners {
            @let [x, y] = axes.at(point);
            circle cx=(Px(x)) cy=(Px(y)) r=(if is_included { "3" } else { "4" })
                fill=(if is_included { colour } else { "#fff" }) stroke=(colour) stroke-width="1.5" {}
        }
    };
    let [width, height] = axes.picture_size();
    svg::image(width, height, &format!("The allowed values of {} and {}", plot.axes[0], plot.axes[1]), shapes)
}

fn tag(Label { centre: [x, y], size: [width, height], text }: &Label) -> Markup {
    html! {
        rect x=(Px(x - width / 2.0)) y=(Px(y - height / 2.0)) width=(Px(*width)) height=(Px(*height)) rx="4"
            fill="#fff" opacity="0.85" {}
        (svg::label(*x, *y, INK, text))
    }
}
