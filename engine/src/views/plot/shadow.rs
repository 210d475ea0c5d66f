//! What the store says of two numbers alone.

use crate::store::{LinearKind, Row, Scratch};

use super::Point;
use super::line::Line;
use crate::limits::Stop;
use crate::store::{Constraint, Kind, Purpose, Sort, Store};
use crate::term::Word;

/// The points that all the lines allow, less the holes. No equation hides among the inequalities.
pub struct Shadow {
    pub lines: Vec<Line>,
    pub holes: Vec<Point>,
    /// False where the store says more.
    pub is_exact: bool,
}

impl Shadow {
    /// The coordinates are numbers, or variables of that sort. It changes the store, so it runs inside a probe.
    pub fn of(store: &mut Store, coordinates: [Word; 2]) -> Result<Self, Stop> {
        let mut shadow = Self { lines: Vec::new(), holes: Vec::new(), is_exact: true };
        // A projection keeps the variables of waiting constraints. A second one, of its linear part, drops them.
        let mut linear = Scratch::new(store.limits());
        for Constraint { kind, terms } in store.project(&coordinates, &coordinates, Purpose::Goals)?.constraints {
            match kind {
                Kind::Linear(LinearKind { coefficients, constant, relation }) => {
                    linear.assert(&Row { terms: terms.into_iter().zip(coefficients).collect(), constant, relation })?;
                }
                Kind::Sort(Sort::NUM) => {}
                Kind::Differ => match hole(store, coordinates, [terms[0], terms[1]]) {
                    Some(hole) => shadow.holes.push(hole),
                    None => shadow.is_exact = false,
                },
                _ => shadow.is_exact = false,
            }
        }
        for row in linear.onto_plane(store, coordinates)? {
            shadow.is_exact &= row.is_some();
            shadow.lines.extend(row.map(|LinearKind { coefficients, constant, relation }| Line {
                normal: [0, 1].map(|axis| coefficients[axis].clone()),
                constant,
                relation,
            }));
        }
        Ok(shadow)
    }

    pub fn allows(&self, point: &Point) -> bool {
        self.lines.iter().all(|line| line.allows(point)) && !self.holes.contains(point)
    }
}

/// The one point that a `#` between two trees excludes, if that is all it says.
fn hole(store: &mut Store, coordinates: [Word; 2], sides: [Word; 2]) -> Option<Point> {
    let unknowns = store.variables(&coordinates);
    if !store.variables(&sides).iter().all(|variable| unknowns.contains(variable)) {
        return None;
    }
    store.probe(|store| {
        let [x, y] = store.unify(sides[0], sides[1]).then_some(coordinates)?;
        Some([store.number(store.deref(x))?, store.number(store.deref(y))?])
    })
}
