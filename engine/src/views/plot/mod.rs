//! The region of the plane that answers allow, in exact numbers.

mod data;
mod line;
mod shadow;
#[cfg(test)]
mod tests;

pub use data::{Corner, Edge, Plot, Point, Region};

use crate::answer::Answer;
use crate::limits::{Limits, Stop};
use crate::number::Number;
use crate::solver::linear::Relation;
use crate::store::Store;
use crate::term::Word;
use line::{Line, Stretch};
use shadow::Shadow;

/// The room around the outermost corners, as a part of the distance between them.
const MARGIN: Number = Number::from_reduced_small(1, 8);
/// The same on a side where a region goes on for ever.
const OPEN_MARGIN: Number = Number::from_reduced_small(1, 2);

/// One answer, before the window is known.
pub struct Sketch {
    pub answer: Answer,
    shadow: Shadow,
    /// The part of each line that touches the region.
    stretches: Vec<Option<Stretch>>,
}

impl Sketch {
    /// The coordinates are numbers, or variables of that sort.
    pub fn new(answer: Answer, store: &mut Store, coordinates: [Word; 2]) -> Result<Self, Stop> {
        let shadow = store.probe(|store| Shadow::of(store, coordinates))?;
        let stretches = stretches(&shadow.lines, store.limits())?;
        Ok(Self { answer, shadow, stretches })
    }

    /// How many things there are to draw.
    pub fn size(&self) -> usize {
        self.shadow.lines.len() + self.shadow.holes.len()
    }

    fn corners(&self) -> Vec<Point> {
        let ends = self.stretches.iter().flatten().flatten().flatten();
        let mut corners: Vec<Point> = ends.chain(&self.shadow.holes).cloned().collect();
        corners.sort();
        corners.dedup();
        corners
    }

    /// The points that must be in sight: the corners, and some of each line that has none.
    fn landmarks(&self) -> Vec<Point> {
        let endless = self.shadow.lines.iter().zip(&self.stretches).filter(|pair| *pair.1 == Some([None, None]));
        endless.flat_map(|(line, _)| line.intercepts()).chain(self.corners()).collect()
    }

    fn crosses(&self, side: &Line) -> bool {
        side.within(&self.shadow.lines).is_some()
    }

    fn clipped(self, window: &[Point; 2], limits: &Limits) -> Result<Region, Stop> {
        let frame = Line::around(window);
        let lines = [&self.shadow.lines[..], &frame].concat();
        let (mut sides, mut edges) = (Vec::new(), Vec::new());
        for (position, (line, stretch)) in lines.iter().zip(stretches(&lines, limits)?).enumerate() {
            let Some([Some(start), Some(end)]) = stretch.filter(|[start, end]| start != end) else { continue };
            if position < self.shadow.lines.len() {
                let is_included = line.relation.holds(&Number::ZERO);
                edges.push(Edge { ends: [start.clone(), end.clone()], is_included });
            }
            if matches!(line.relation, Relation::AtLeast | Relation::Greater) {
                sides.push([start, end]);
            }
        }
        let corner = |point| Corner { is_included: self.shadow.allows(&point), point };
        Ok(Region {
            area: joined(sides),
            edges,
            corners: self.corners().into_iter().map(corner).collect(),
            is_unbounded: frame.iter().any(|side| self.crosses(side)),
            is_exact: self.shadow.is_exact && !self.answer.is_conditional(),
            answer: self.answer,
        })
    }
}

pub fn plot(
    axes: [String; 2],
    sketches: Vec<Sketch>,
    cut_after: Option<String>,
    limits: &Limits,
) -> Result<Plot, Stop> {
    let window = window(&sketches);
    let regions = sketches.into_iter().map(|sketch| sketch.clipped(&window, limits)).collect::<Result<_, _>>()?;
    Ok(Plot { axes, window, regions, cut_after })
}

fn stretches(lines: &[Line], limits: &Limits) -> Result<Vec<Option<Stretch>>, Stop> {
    lines.iter().map(|line| limits.poll().map(|()| line.within(lines))).collect()
}

/// The vertices of a polygon, from its sides in any order.
fn joined(mut sides: Vec<[Point; 2]>) -> Vec<Point> {
    let mut vertices = Vec::new();
    let mut next = sides.pop();
    while let Some([start, end]) = next {
        vertices.push(start);
        next = sides.iter().position(|side| side[0] == end).map(|position| sides.swap_remove(position));
    }
    vertices
}

fn window(sketches: &[Sketch]) -> [Point; 2] {
    let ranges = ranges(&sketches.iter().flat_map(Sketch::landmarks).collect::<Vec<_>>());
    let spans = ranges.each_ref().map(|[low, high]| high - low);
    let widened = |[below, right, above, left]: [Number; 4]| {
        let bound = |axis: usize, end: usize, margin: Number| ranges[axis][end].add_product(&margin, &spans[axis]);
        [[bound(0, 0, -&left), bound(1, 0, -&below)], [bound(0, 1, right), bound(1, 1, above)]]
    };
    let is_open = |side: &Line| sketches.iter().any(|sketch| sketch.crosses(side));
    widened(Line::around(&widened([MARGIN; 4])).map(|side| if is_open(&side) { OPEN_MARGIN } else { MARGIN }))
}

/// What each axis must show. Where the landmarks do not spread along it, they get room on both sides.
fn ranges(landmarks: &[Point]) -> [[Number; 2]; 2] {
    let ranges = [0, 1].map(|axis| range(landmarks.iter().map(|point| &point[axis])));
    let widest = ranges.iter().map(|[low, high]| high - low).max().filter(|span| !span.is_zero());
    let is_lone = landmarks.iter().all(|point| *point == landmarks[0]);
    let room = widest.map_or(Number::ONE, |span| if is_lone { span } else { &span / &Number::from(2) });
    ranges.map(|[low, high]| if is_lone || low == high { [&low - &room, &high + &room] } else { [low, high] })
}

/// From the least value to the greatest, and on to 0 unless that would crowd them together.
fn range<'a>(values: impl Iterator<Item = &'a Number> + Clone) -> [Number; 2] {
    let [low, high] = [values.clone().min(), values.max()].map(|value| value.cloned().unwrap_or_default());
    let span = &high - &low;
    if span.is_zero() || low.abs().min(high.abs()) <= span {
        [low.min(Number::ZERO), high.max(Number::ZERO)]
    } else {
        [low, high]
    }
}
