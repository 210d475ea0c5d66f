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

/// How far apart back edges run, beside the tree.
const LANE: f64 = 12.0;
const BACK_EDGE: &str = "#d1704a";

pub struct Node {
    /// May have several lines.
    pub label: String,
    pub tone: Tone,
    /// A daughter that does not come after this node is an ancestor, as in an infinite tree.
    pub daughters: Vec<usize>,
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
    fn right(self) -> f64 {
        self.x + self.width / 2.0
    }

    fn bottom(self) -> f64 {
        self.top + self.height
    }
}

/// The tree whose root is node 0, as an image.
pub fn draw(nodes: &[Node], description: &str) -> Markup {
    let (daughters, ancestors) = cut_cycles(nodes);
    let sizes = nodes.iter().map(|node| size(&node.label)).chain(ancestors.iter().map(|_| (DOT, size("").1)));
    let frames = arrange(&sizes.collect::<Vec<_>>(), &daughters);
    let dots = &frames[nodes.len()..];
    let right = frames.iter().map(|frame| frame.right()).fold(0.0, f64::max);
    let bottom = frames.iter().map(|frame| frame.bottom()).fold(0.0, f64::max);
    let shapes = html! {
        g stroke=(NEUTRAL) stroke-width="1.2" {
            @for (mother, daughters) in frames.iter().zip(&daughters) {
                @for daughter in daughters.iter().map(|&daughter| frames[daughter]) {
                    line x1=(Px(mother.x)) y1=(Px(mother.bottom())) x2=(Px(daughter.x)) y2=(Px(daughter.top)) {}
                }
            }
        }
        @for (lane, (&dot, &ancestor)) in dots.iter().zip(&ancestors).enumerate() {
            (back_edge(dot, frames[ancestor], right + LANE * (lane + 1) as f64))
        }
        @for (node, &frame) in nodes.iter().zip(&frames) { (labelled_box(node, frame)) }
    };
    let (lanes, underpass) = if dots.is_empty() { (0.0, 0.0) } else { (LANE * dots.len() as f64, LEVEL_GAP / 2.0) };
    svg::image(right + lanes + MARGIN, bottom + underpass + MARGIN, description, shapes)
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

fn arrange(sizes: &[(f64, f64)], daughters: &[Vec<usize>]) -> Vec<Frame> {
    let widths: Vec<f64> = sizes.iter().map(|size| size.0).collect();
    let places = layout::tidy(&widths, daughters, SIBLING_GAP);
    let mut level_heights = vec![0.0_f64; places.len()];
    for (place, size) in places.iter().zip(sizes) {
        level_heights[place.depth] = level_heights[place.depth].max(size.1);
    }
    let next_top = |top: &mut f64, height: &f64| Some(std::mem::replace(top, *top + height + LEVEL_GAP));
    let tops: Vec<f64> = level_heights.iter().scan(MARGIN, next_top).collect();
    let frame = |(place, &(width, height)): (&layout::Place, _)| Frame {
        x: place.x + MARGIN,
        top: tops[place.depth],
        width,
        height,
    };
    places.iter().zip(sizes).map(frame).collect()
}

fn labelled_box(node: &Node, frame: Frame) -> Markup {
    html! {
        rect x=(Px(frame.x - frame.width / 2.0)) y=(Px(frame.top)) width=(Px(frame.width)) height=(Px(frame.height))
            rx="6" fill=(node.tone.fill) stroke=(node.tone.stroke) {}
        @for (row, line) in node.label.lines().enumerate() {
            (svg::label(frame.x, frame.top + PADDING / 2.0 + (row as f64 + 0.5) * LINE_HEIGHT, INK, line))
        }
    }
}

/// Runs down from the dot, out between two levels to its own `lane`, up, and in to the ancestor's right side.
fn back_edge(dot: Frame, ancestor: Frame, lane: f64) -> Markup {
    const BEND: f64 = 6.0;
    let (x, start, under) = (Px(dot.x), Px(dot.top), dot.bottom() + BEND);
    let (tip, level) = (Px(ancestor.right() + 1.0), Px(ancestor.top + ancestor.height / 2.0));
    let (turn_down, turn_out, turn_up) = (Px(under - BEND), Px(lane - BEND), Px(level.0 + BEND));
    let path = format!(
        "M{x} {start}V{turn_down}q0 {BEND} {BEND} {BEND}H{turn_out}q{BEND} 0 {BEND} -{BEND}\
         V{turn_up}q0 -{BEND} -{BEND} -{BEND}H{tip}"
    );
    html! {
        path d=(path) fill="none" stroke=(BACK_EDGE) stroke-width="1.2" stroke-dasharray="4 3" {}
        path d={ "M" (tip) " " (level) "l7 -3.5v7z" } fill=(BACK_EDGE) {}
        circle cx=(x) cy=(start) r=(DOT / 2.0) fill=(BACK_EDGE) {}
    }
}

#[cfg(test)]
mod tests {
    use super::{Node, Tone, cut_cycles};

    #[test]
    fn a_back_edge_keeps_its_place_among_the_daughters() {
        let nodes = [vec![0, 1], vec![1, 2, 0], vec![]].map(|daughters| Node {
            label: "f".into(),
            tone: Tone::BLUE,
            daughters,
        });
        let (daughters, ancestors) = cut_cycles(&nodes);
        assert_eq!(daughters, [vec![3, 1], vec![4, 2, 5], vec![], vec![], vec![], vec![]]);
        assert_eq!(ancestors, [0, 1, 0]);
    }
}
