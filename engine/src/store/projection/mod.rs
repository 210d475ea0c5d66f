//! The constraints that remain on some terms.

use super::{Constraint, Kind, LinearKind, Store};
use crate::limits::Stop;
use crate::number::Number;
use crate::solver::linear::Relation;
use crate::term::Word;

impl Store {
    /// The linear constraints on the variables of `roots`. Called inside a probe.
    pub fn constraints_on(&mut self, roots: &[Word]) -> Result<Vec<Constraint>, Stop> {
        let variables = self.variables(roots).into_iter();
        let mut words: rustc_hash::FxHashMap<_, _> = Default::default();
        let ids: Vec<_> =
            variables.filter_map(|word| self.known_linear_id(word).inspect(|&id| _ = words.insert(id, word))).collect();
        let projection = self.linear.project(&ids)?;
        let equations = projection.definitions.into_iter().map(|(id, mut form)| {
            form.terms.push((id, Number::MINUS_ONE));
            (form, Relation::Equal)
        });
        let forms = equations.chain(projection.constraints.into_iter().map(|it| (it.form, it.relation)));
        let constraints = forms.map(|(form, relation)| {
            let coefficients = form.terms.iter().map(|term| term.1.clone()).collect();
            let terms = form.terms.iter().map(|term| *words.entry(term.0).or_insert_with(|| self.new_variable()));
            Constraint::new(Kind::Linear(LinearKind { coefficients, constant: form.constant, relation }), terms)
        });
        Ok(constraints.collect())
    }
}
