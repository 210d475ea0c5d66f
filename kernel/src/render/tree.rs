//! Draws a tree of labelled boxes.

use maud::{Markup, html};

use super::layout;
use super::svg::{self, INK, LINE_HEIGHT, NEUTRAL, Px, Tone};

const MARGIN: f64 = 2.0;
const PADDING: f64 = 8.0;
const SIBLING_GAP: f64 = 12.0;
const LEVEL_GAP: f64 = 26.0;

/// The width of the dot that stands, among the daughters, for an edge back to an ancestor.
const DOT: f64 = 6.0;

/// How far a back edge swings out to the side.
const SWING: f64 = 30.0;
const BACK_EDGE: &str = "#d1704a";

pub struct Node {
    /// May have several lines.
    pub label: String,
    pub tone: Tone,
    /// A daughter that does not come after this node is an ancestor, as in an infinite tree.
    pub daughters: Vec<usize>,
    /// A few characters to set on the edge from its mother.
    pub edge_label: String,
    /// It stands for what has not been explored: its box and the edge to it are dashed.
    pub is_sketch: bool,
}

impl Node {
    pub fn new(label: String, tone: Tone, daughters: Vec<usize>) -> Self {
        Self { label, tone, daughters, edge_label: String::new(), is_sketch: false }
    }

    fn dashes(&self) -> Option<&'static str> {
        self.is_sketch.then_some("4 3")
    }
}

/// A box by the middle of its top edge.
#[derive(Clone, Copy)]
struct Frame {
    x: f64,
    top: f64,
    width: f64,
    height: f64,
}

impl Frame {
    fn bottom(self) -> f64 {
        self.top + self.height
    }
}

/// The tree whose root is node 0, as an image that may shrink to `least_scale`.
pub fn draw(nodes: &[Node], least_scale: f64, description: &str) -> Markup {
    let (daughters, ancestors) = cut_cycles(nodes);
    let sizes = nodes.iter().map(|node| size(&node.label)).chain(ancestors.iter().map(|_| (DOT, DOT)));
    let side_margin = if ancestors.is_empty() { MARGIN } else { SWING };
    let frames = arrange(&sizes.collect::<Vec<_>>(), &daughters, side_margin);
    let shapes = html! {
        @for (&mother, daughters) in frames.iter().zip(&daughters) {
            @for &daughter in daughters { (edge(mother, frames[daughter], nodes.get(daughter))) }
        }
        @for (&dot, &ancestor) in frames[nodes.len()..].iter().zip(&ancestors) { (back_edge(dot, frames[ancestor])) }
        @for (node, &frame) in nodes.iter().zip(&frames) { (labelled_box(node, frame)) }
    };
    let right = frames.iter().map(|frame| frame.x + frame.width / 2.0).fold(0.0, f64::max);
    let bottom = frames.iter().map(|frame| frame.bottom()).fold(0.0, f64::max);
    svg::shrinking_image(right + side_margin, bottom + MARGIN, least_scale, description, shapes)
}

/// Ends each back edge in a new leaf, numbered after the nodes. Gives all daughters, and each new leaf's ancestor.
fn cut_cycles(nodes: &[Node]) -> (Vec<Vec<usize>>, Vec<usize>) {
    let mut ancestors = Vec::new();
    let mut daughters: Vec<Vec<usize>> = nodes.iter().map(|node| node.daughters.clone()).collect();
    for (mother, daughters) in daughters.iter_mut().enumerate() {
        for daughter in daughters.iter_mut().filter(|daughter| **daughter <= mother) {
            let leaf = nodes.len() + ancestors.len();
            ancestors.push(std::mem::replace(daughter, leaf));
        }
    }
    daughters.resize(nodes.len() + ancestors.len(), Vec::new());
    (daughters, ancestors)
}

fn size(label: &str) -> (f64, f64) {
    let width = label.lines().map(svg::text_width).fold(0.0, f64::max);
    (width + 2.0 * PADDING, label.lines().count().max(1) as f64 * LINE_HEIGHT + PADDING)
}

fn arrange(sizes: &[(f64, f64)], daughters: &[Vec<usize>], left: f64) -> Vec<Frame> {
    let widths: Vec<f64> = sizes.iter().map(|size| size.0).collect();
    let places = layout::tidy(&widths, daughters, SIBLING_GAP);
    let mut level_heights = vec![0.0_f64; places.len()];
    for (place, size) in places.iter().zip(sizes) {
        level_heights[place.depth] = level_heights[place.depth].max(size.1);
    }
    let next_top = |top: &mut f64, height: &f64| Some(std::mem::replace(top, *top + height + LEVEL_GAP));
    let tops: Vec<f64> = level_heights.iter().scan(MARGIN, next_top).collect();
    let frame = |(place, &(width, height)): (&layout::Place, _)| Frame {
        x: place.x + left,
        top: tops[place.depth],
        width,
        height,
    };
    places.iter().zip(sizes).map(frame).collect()
}

fn edge(mother: Frame, daughter: Frame, node: Option<&Node>) -> Markup {
    let (x, y) = (daughter.x, daughter.top);
    html! {
        line x1=(Px(mother.x)) y1=(Px(mother.bottom())) x2=(Px(x)) y2=(Px(y))
            stroke=(NEUTRAL) stroke-width="1.2" stroke-dasharray=[node.and_then(Node::dashes)] {}
        @if let Some(label) = node.map(|node| &node.edge_label).filter(|label| !label.is_empty()) {
            // On the side that the edge does not come from.
            @let side = if x < mother.x - 1.0 { -1.0 } else { 1.0 };
            (svg::label(x + side * (svg::text_width(label) / 2.0 + 6.0), y - LINE_HEIGHT / 2.0, NEUTRAL, label))
        }
    }
}

fn labelled_box(node: &Node, frame: Frame) -> Markup {
    html! {
        rect x=(Px(frame.x - frame.width / 2.0)) y=(Px(frame.top)) width=(Px(frame.width)) height=(Px(frame.height))
            rx="6" fill=(node.tone.fill) stroke=(node.tone.stroke) stroke-dasharray=[node.dashes()] {}
        @for (row, line) in node.label.lines().enumerate() {
            (svg::label(frame.x, frame.top + PADDING / 2.0 + (row as f64 + 0.5) * LINE_HEIGHT, INK, line))
        }
    }
}

/// Swings out from the dot, on the side where it lies, and comes in to that side of the ancestor.
fn back_edge(dot: Frame, ancestor: Frame) -> Markup {
    const ARROW: f64 = 7.0;
    let side = if dot.x < ancestor.x - 1.0 { -1.0 } else { 1.0 };
    let beside_ancestor = |distance: f64| Px(ancestor.x + side * distance);
    let edge = ancestor.width / 2.0;
    let (tip, tail) = (beside_ancestor(edge), beside_ancestor(edge + ARROW));
    let turn = beside_ancestor(edge.max((dot.x - ancestor.x).abs()) + SWING);
    let (x, y, level) = (Px(dot.x), Px(dot.top), Px(ancestor.top + ancestor.height / 2.0));
    html! {
        path d=(format!("M{x} {y}C{turn} {y} {turn} {level} {tail} {level}"))
            fill="none" stroke=(BACK_EDGE) stroke-width="1.2" stroke-dasharray="4 3" {}
        path d=(format!("M{tip} {level}L{tail} {}v{ARROW}z", Px(level.0 - ARROW / 2.0))) fill=(BACK_EDGE) {}
        circle cx=(x) cy=(y) r=(DOT / 2.0) fill=(BACK_EDGE) {}
    }
}

#[cfg(test)]
mod tests {
    use super::{Node, Tone, cut_cycles};

    #[test]
    fn a_back_edge_keeps_its_place_among_the_daughters() {
        let nodes = [vec![0, 1], vec![1, 2, 0], vec![]].map(|daughters| Node::new("f".into(), Tone::BLUE, daughters));
        let (daughters, ancestors) = cut_cycles(&nodes);
        assert_eq!(daughters, [vec![3, 1], vec![4, 2, 5], vec![], vec![], vec![], vec![]]);
        assert_eq!(ancestors, [0, 1, 0]);
    }
}
