//! Linear constraints apart from the store.

use rustc_hash::FxHashMap;

use super::numbers::Row;
use crate::limits::{Limits, Stop};
use crate::solver::linear::{Form, Relation, Solver, Var};
use crate::store::{LinearKind, Store};
use crate::term::Word;

/// A solver that knows only the rows that it is given.
pub struct Scratch {
    solver: Solver,
    ids: FxHashMap<Word, Var>,
}

impl Scratch {
    pub fn new(limits: &Limits) -> Self {
        Self { solver: Solver::new(limits), ids: FxHashMap::default() }
    }

    /// The row holds in the store, so this cannot fail.
    pub fn assert(&mut self, row: &Row) -> Result<(), Stop> {
        let form = self.form(row);
        self.solver.assert(&form, row.relation).map(drop)
    }

    pub fn entails(&mut self, row: &Row) -> Result<bool, Stop> {
        let form = self.form(row);
        self.solver.entails(&form, row.relation)
    }

    /// What the rows say of two numbers or variables of the store. A constraint that needs a third is `None`.
    pub fn onto_plane(mut self, store: &Store, coordinates: [Word; 2]) -> Result<Vec<Option<LinearKind>>, Stop> {
        let mut axis = |coordinate| {
            let form = store.number(coordinate).map_or_else(|| self.id(store.deref(coordinate)).into(), Form::from);
            self.solver.define(&form)
        };
        let axes = [axis(coordinates[0])?, axis(coordinates[1])?];
        let projection = self.solver.project(&axes)?;
        let on_axes = |(Form { terms, constant }, relation): (Form, Relation)| {
            let factor = |axis| terms.iter().find(|term| term.0 == axis).map(|term| term.1.clone()).unwrap_or_default();
            let is_plane = terms.iter().all(|term| axes.contains(&term.0));
            is_plane.then(|| LinearKind { coefficients: axes.map(factor).into(), constant, relation })
        };
        Ok(projection.into_rows().map(on_axes).collect())
    }

    fn id(&mut self, variable: Word) -> Var {
        *self.ids.entry(variable).or_insert_with(|| self.solver.variable())
    }

    fn form(&mut self, row: &Row) -> Form {
        let terms = row.terms.iter().map(|(variable, factor)| (self.id(*variable), factor.clone())).collect();
        Form { terms, constant: row.constant.clone() }
    }
}
