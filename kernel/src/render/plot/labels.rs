//! Places the labels of corners where they hide least.

use crate::render::svg::{self, LINE_HEIGHT};

type Spot = [f64; 2];

/// Between a point and its label.
const GAP: f64 = 5.0;
const PADDING: f64 = 3.0;

/// A label by its centre.
pub struct Label {
    pub centre: Spot,
    pub size: [f64; 2],
    pub text: String,
}

impl Label {
    fn meets(&self, centre: Spot, size: [f64; 2]) -> bool {
        (0..2).all(|axis| 2.0 * (self.centre[axis] - centre[axis]).abs() < self.size[axis] + size[axis])
    }

    fn is_within(&self, [low, high]: [Spot; 2]) -> bool {
        (0..2).all(|axis| {
            (low[axis] + self.size[axis] / 2.0..=high[axis] - self.size[axis] / 2.0).contains(&self.centre[axis])
        })
    }

    /// How much of an edge lies under it, roughly in pixels.
    fn hides(&self, [start, end]: [Spot; 2]) -> usize {
        let length = (end[0] - start[0]).hypot(end[1] - start[1]).max(1.0);
        let along = |pixels: usize| [0, 1].map(|axis| start[axis] + (end[axis] - start[axis]) * pixels as f64 / length);
        (0..length as usize).filter(|&pixels| self.meets(along(pixels), [2.0; 2])).count()
    }
}

/// A label that would cover a point or another label wherever it went is left out.
pub fn place(points: &[(Spot, String)], edges: &[[Spot; 2]], room: [Spot; 2]) -> Vec<Label> {
    let middle = [0, 1].map(|axis| points.iter().map(|(spot, _)| spot[axis]).sum::<f64>() / points.len() as f64);
    let mut placed: Vec<Label> = Vec::new();
    for (spot, text) in points {
        let size = [svg::text_width(text) + 2.0 * PADDING, LINE_HEIGHT];
        let towards = |way: [f64; 2]| Label {
            centre: [0, 1].map(|axis| spot[axis] + way[axis] * (GAP + size[axis] / 2.0)),
            size,
            text: text.clone(),
        };
        let is_free = |label: &Label| {
            label.is_within(room)
                && !placed.iter().any(|other| label.meets(other.centre, other.size))
                && !points.iter().any(|(spot, _)| label.meets(*spot, [GAP; 2]))
        };
        let cost = |label: &Label| {
            let outwards = (label.centre[0] - middle[0]).hypot(label.centre[1] - middle[1]);
            (edges.iter().map(|&edge| label.hides(edge)).sum::<usize>(), -outwards as i64)
        };
        let ways = [[1, -1], [-1, -1], [1, 1], [-1, 1], [0, -1], [0, 1], [1, 0], [-1, 0]];
        let best = ways.into_iter().map(|way| towards(way.map(f64::from))).filter(is_free).min_by_key(cost);
        placed.extend(best);
    }
    placed
}
