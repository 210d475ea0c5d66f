//! The order of the variables: a linked list with spaced labels, so that a variable can go anywhere in it.

use super::{Var, bytes_of, entry};

const SPACING: u64 = 1 << 20;

#[derive(Clone, Copy, Default)]
struct Neighbours {
    above: Option<Var>,
    below: Option<Var>,
}

/// Higher variables are tested first. Height 0 is for the constants, and for variables without a place.
#[derive(Default)]
pub struct Order {
    heights: Vec<u64>,
    neighbours: Vec<Neighbours>,
    bottom: Option<Var>,
    /// The next variable goes just above this one.
    cursor: Option<Var>,
    length: usize,
}

impl Order {
    #[inline]
    pub fn height(&self, var: Var) -> u64 {
        self.heights.get(var.index()).copied().unwrap_or(0)
    }

    pub fn contains(&self, var: Var) -> bool {
        self.height(var) != 0
    }

    pub fn length(&self) -> usize {
        self.length
    }

    pub fn is_near_cursor(&self, var: Var, places: usize) -> bool {
        let Some(cursor) = self.cursor else { return false };
        let (lower, upper) = if self.height(var) < self.height(cursor) { (var, cursor) } else { (cursor, var) };
        self.upwards(Some(lower)).take(places + 1).any(|reached| reached == upper)
    }

    pub fn move_cursor(&mut self, var: Var) {
        self.cursor = Some(var);
    }

    /// Places a variable above the cursor, which moves to it.
    pub fn insert(&mut self, var: Var) {
        let (below, above) = (self.cursor, self.above(self.cursor));
        *entry(&mut self.heights, var) = 0;
        *entry(&mut self.neighbours, var) = Neighbours::default();
        self.link(below, Some(var));
        self.link(Some(var), above);
        self.spread_from(var, below.map_or(0, |below| self.height(below)));
        self.cursor = Some(var);
        self.length += 1;
    }

    /// Labels `first`, and relabels just enough variables above it to make room (Dietz and Sleator, 1987).
    fn spread_from(&mut self, first: Var, floor: u64) {
        let (mut count, mut end) = (1, self.above(Some(first)));
        while end.is_some_and(|end| self.height(end) - floor <= (count + 1) * (count + 1)) {
            (count, end) = (count + 1, self.above(end));
        }
        let gap = end.map_or(SPACING, |end| (self.height(end) - floor) / (count + 1));
        let (mut next, mut height) = (Some(first), floor);
        while let Some(var) = next.filter(|_| next != end) {
            height += gap;
            self.heights[var.index()] = height;
            next = self.above(next);
        }
    }

    pub(super) fn remove(&mut self, var: Var) {
        let Neighbours { above, below } = self.neighbours[var.index()];
        self.link(below, above);
        self.heights[var.index()] = 0;
        self.length -= 1;
        if self.cursor == Some(var) {
            self.cursor = below;
        }
    }

    pub(super) fn bottom_up(&self) -> impl Iterator<Item = Var> {
        self.upwards(self.bottom)
    }

    fn upwards(&self, first: Option<Var>) -> impl Iterator<Item = Var> {
        std::iter::successors(first, |&var| self.above(Some(var)))
    }

    fn above(&self, var: Option<Var>) -> Option<Var> {
        var.map_or(self.bottom, |var| self.neighbours[var.index()].above)
    }

    fn link(&mut self, below: Option<Var>, above: Option<Var>) {
        match below {
            Some(below) => self.neighbours[below.index()].above = above,
            None => self.bottom = above,
        }
        if let Some(above) = above {
            self.neighbours[above.index()].below = below;
        }
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.heights) + bytes_of(&self.neighbours)
    }
}

impl FromIterator<Var> for Order {
    /// The order of these variables, from the bottom up.
    fn from_iter<I: IntoIterator<Item = Var>>(variables: I) -> Self {
        let mut order = Self::default();
        variables.into_iter().for_each(|var| order.insert(var));
        order
    }
}
