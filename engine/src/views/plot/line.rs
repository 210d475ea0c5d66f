//! Exact geometry of one linear constraint on two variables.

use super::Point;
use crate::number::Number;
use crate::solver::linear::Relation;

/// `normal · point + constant` stands in the relation to 0. The normal is not null.
#[derive(Clone, Debug)]
pub struct Line {
    pub normal: Point,
    pub constant: Number,
    pub relation: Relation,
}

/// The two ends of a part of a line, with the line's positive side on the left. An end at infinity is absent.
pub type Stretch = [Option<Point>; 2];

impl Line {
    /// The four sides of a rectangle, facing inwards.
    pub fn around([low, high]: &[Point; 2]) -> [Self; 4] {
        let side = |normal: [i64; 2], constant| Self {
            normal: normal.map(Number::from),
            constant,
            relation: Relation::AtLeast,
        };
        [side([0, 1], -&low[1]), side([-1, 0], high[0].clone()), side([0, -1], high[1].clone()), side([1, 0], -&low[0])]
    }

    pub fn allows(&self, point: &Point) -> bool {
        self.relation.holds(&self.value_at(point))
    }

    /// Where the line meets the axes.
    pub fn intercepts(&self) -> impl Iterator<Item = Point> {
        (0..2).filter(|&axis| !self.normal[axis].is_zero()).map(|axis| {
            let mut point = Point::default();
            point[axis] = -&(&self.constant / &self.normal[axis]);
            point
        })
    }

    /// The part of the line within the closure of what the `others` allow, if there is any.
    pub fn within(&self, others: &[Self]) -> Option<Stretch> {
        let (origin, direction) = (self.intercepts().next()?, [self.normal[1].clone(), -&self.normal[0]]);
        let (mut starts, mut ends) = (Vec::new(), Vec::new());
        for other in others.iter().filter(|other| other.relation != Relation::Differ) {
            let (value, slope) = (other.value_at(&origin), dot(&other.normal, &direction));
            let is_equation = other.relation == Relation::Equal;
            if slope.is_zero() {
                if value.sign().is_lt() || (is_equation && !value.is_zero()) {
                    return None;
                }
                continue;
            }
            let crossing = -&(&value / &slope);
            starts.extend((is_equation || slope.sign().is_gt()).then(|| crossing.clone()));
            ends.extend((is_equation || slope.sign().is_lt()).then_some(crossing));
        }
        let (start, end) = (starts.into_iter().max(), ends.into_iter().min());
        if start.as_ref().zip(end.as_ref()).is_some_and(|(start, end)| start > end) {
            return None;
        }
        let point = |distance: Number| [0, 1].map(|axis| origin[axis].add_product(&distance, &direction[axis]));
        Some([start.map(point), end.map(point)])
    }

    fn value_at(&self, point: &Point) -> Number {
        &dot(&self.normal, point) + &self.constant
    }
}

fn dot(left: &Point, right: &Point) -> Number {
    (&left[0] * &right[0]).add_product(&left[1], &right[1])
}
