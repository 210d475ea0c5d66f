//! The Boolean constraints on the kept variables, as clauses.

use rustc_hash::FxHashMap;

use super::Projector;
use crate::limits::Stop;
use crate::solver::boolean::{Gate, Var};
use crate::store::{Constraint, Kind, Store, Truths};
use crate::term::Word;

/// A variable, its truths, and the value that satisfies the clause.
type Literal = (Word, Truths, bool);

impl Constraint {
    /// The variables of a projected clause, each with the value that satisfies it; none for other constraints.
    pub fn literals(&self) -> Vec<(Word, bool)> {
        let Kind::Boolean(_, gates) = &self.kind else { return Vec::new() };
        let literal = |pair: &[Gate<usize>]| match pair[0] {
            Gate::Variable(position) => Some((self.terms[position], pair[1] != Gate::Not)),
            _ => None,
        };
        gates.windows(2).filter_map(literal).collect()
    }
}

impl Store {
    /// A clause that mixes Booleans with bits is no formula over either, so it stays the `#` that it came from.
    fn clause(&mut self, literals: &[Literal]) -> Constraint {
        let variables: Vec<Word> = literals.iter().map(|literal| literal.0).collect();
        let truths = literals[0].1;
        if literals.iter().any(|literal| literal.1 != truths) {
            let values: Vec<Word> = literals.iter().map(|&(_, truths, value)| truths.word(!value)).collect();
            return Constraint::new(Kind::Differ, [variables, values].map(|side| self.new_list(&side, Word::NIL)));
        }
        let mut gates = Vec::new();
        for (position, &(_, _, value)) in literals.iter().enumerate() {
            gates.push(Gate::Variable(position));
            gates.extend((!value).then_some(Gate::Not));
        }
        gates.push(Gate::Or(literals.len() as u32));
        Constraint::new(Kind::Boolean(truths, gates), variables)
    }
}

impl Projector<'_> {
    pub(super) fn clauses(&mut self) -> Result<Vec<Constraint>, Stop> {
        let store = &mut *self.store;
        let describe = |&word: &Word| Some((store.known_boolean_id(word)?, (word, Truths::of(store.sort_of(word))?)));
        let kept: Vec<(Var, (Word, Truths))> = self.kept.iter().filter_map(describe).collect();
        let Some(&(_, (_, usual_truths))) = kept.first() else { return Ok(Vec::new()) };
        let projection = store.boolean.project(&kept.iter().map(|entry| entry.0).collect::<Vec<_>>())?;
        self.minimal &= projection.minimal;
        let mut variables: FxHashMap<Var, (Word, Truths)> = kept.iter().copied().collect();
        variables.extend(projection.inner.iter().map(|&id| (id, (store.new_variable(), usual_truths))));
        let mut clauses = projection.clauses;
        // A bit that always agrees with a Boolean is one variable to the solver, but another tree.
        let (bits, booleans): (Vec<_>, Vec<_>) = kept.into_iter().partition(|entry| entry.1.1 == Truths::Bits);
        for &(bit, _) in &bits {
            for &(boolean, _) in &booleans {
                if store.boolean.truth(&[Gate::Variable(bit), Gate::Variable(boolean), Gate::Xor])? == Some(false) {
                    clauses.extend([false, true].map(|value| vec![(bit, value), (boolean, !value)]));
                }
            }
        }
        let literal = |(id, value): (Var, bool)| (variables[&id].0, variables[&id].1, value);
        Ok(clauses
            .into_iter()
            .map(|clause| store.clause(&clause.into_iter().map(literal).collect::<Vec<_>>()))
            .collect())
    }
}
