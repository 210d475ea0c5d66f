//! What the store says of two numbers alone.

use rustc_hash::FxHashMap;

use super::Point;
use super::line::Line;
use crate::limits::Stop;
use crate::number::Number;
use crate::solver::linear::{Form, Relation, Solver, Var};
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
        let mut linear = LinearPart { solver: Solver::new(store.limits()), ids: FxHashMap::default() };
        for Constraint { kind, terms } in store.project(&coordinates, &coordinates, Purpose::Goals)?.constraints {
            match kind {
                Kind::Linear(row) => {
                    let form = linear.form(store, terms.into_iter().zip(row.coefficients), row.constant);
                    linear.solver.assert(&form, row.relation)?;
                }
                Kind::Sort(Sort::NUM) => {}
                Kind::Differ => match hole(store, coordinates, [terms[0], terms[1]]) {
                    Some(hole) => shadow.holes.push(hole),
                    None => shadow.is_exact = false,
                },
                _ => shadow.is_exact = false,
            }
        }
        let mut axis = |coordinate| {
            let form = linear.form(store, [(coordinate, Number::ONE)], Number::ZERO);
            linear.solver.define(&form)
        };
        let axes = [axis(coordinates[0])?, axis(coordinates[1])?];
        let projection = linear.solver.project(&axes)?;
        for (defined, mut form) in projection.definitions {
            form.terms.push((defined, Number::MINUS_ONE));
            shadow.add(form, Relation::Equal, axes);
        }
        projection.constraints.into_iter().for_each(|row| shadow.add(row.form, row.relation, axes));
        Ok(shadow)
    }

    pub fn allows(&self, point: &Point) -> bool {
        self.lines.iter().all(|line| line.allows(point)) && !self.holes.contains(point)
    }

    fn add(&mut self, Form { terms, constant }: Form, relation: Relation, axes: [Var; 2]) {
        if !terms.iter().all(|term| axes.contains(&term.0)) {
            self.is_exact = false;
            return;
        }
        let factor = |axis| terms.iter().find(|term| term.0 == axis).map(|term| term.1.clone()).unwrap_or_default();
        self.lines.push(Line { normal: axes.map(factor), constant, relation });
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

struct LinearPart {
    solver: Solver,
    ids: FxHashMap<Word, Var>,
}

impl LinearPart {
    fn form(&mut self, store: &Store, addends: impl IntoIterator<Item = (Word, Number)>, constant: Number) -> Form {
        let mut form = Form { constant, ..Form::default() };
        for (term, factor) in addends.into_iter().map(|(term, factor)| (store.deref(term), factor)) {
            match store.number(term) {
                Some(value) => form.constant = form.constant.add_product(&factor, &value),
                None => form.terms.push((*self.ids.entry(term).or_insert_with(|| self.solver.variable()), factor)),
            }
        }
        form
    }
}
