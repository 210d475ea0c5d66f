//! What `:plot` finds.

use crate::answer::Answer;
use crate::number::Number;

/// Exact coordinates, the horizontal one first.
pub type Point = [Number; 2];

/// The part of the plane that the answers of a query allow: the union of its regions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plot {
    /// The names of the horizontal and the vertical variable.
    pub axes: [String; 2],
    /// The lower left and upper right of a rectangle that holds every corner. Regions are clipped to it.
    pub window: [Point; 2],
    /// One for each different answer.
    pub regions: Vec<Region>,
    /// Where a budget ended the search: which one, as a phrase such as `500 answers`.
    pub cut_after: Option<String>,
}

/// What one answer allows: a convex area, a part of a line or a point, less some lines and points.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Region {
    /// The answer, on the two variables alone.
    pub answer: Answer,
    /// The vertices of an area, anticlockwise. A line or a point has none.
    pub area: Vec<Point>,
    /// The sides of an area that are not the window's, the lines excluded from it, or the line that the region is.
    pub edges: Vec<Edge>,
    /// Corners, ends and isolated points.
    pub corners: Vec<Corner>,
    /// Whether it goes on beyond the window.
    pub is_unbounded: bool,
    /// False where the answer has conditions that are not drawn, so that some points may not be solutions.
    pub is_exact: bool,
}

/// A straight part of a region's boundary.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// Its ends within the window.
    pub ends: [Point; 2],
    /// Whether its points belong to the region.
    pub is_included: bool,
}

/// A point that deserves a mark.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Corner {
    /// Where it is.
    pub point: Point,
    /// Whether it belongs to the region.
    pub is_included: bool,
}
