//! Why a rule was refused, found by trying it again an argument at a time.

use super::source::quotation;
use super::{QUERY, Reason, Scene};
use crate::derivation::{GoalId, Refusal};
use crate::limits::Stop;
use crate::program::{Clause, HEAD};
use crate::store::{Store, StoredConstraint};
use crate::syntax::Formula;
use crate::term::Word;

impl Scene<'_> {
    /// None for a constraint of an asserted rule, which has no text.
    pub fn reason(&mut self, goal: GoalId, clause: &Clause, refusal: Refusal) -> Result<Option<Reason>, Stop> {
        let trial = self.store().begin_probe();
        let reason = self.try_again(goal, clause, refusal);
        self.store().end_probe(trial);
        reason
    }

    fn try_again(&mut self, goal: GoalId, clause: &Clause, refusal: Refusal) -> Result<Option<Reason>, Stop> {
        let (term, store) = (self.term_of(goal), self.derivation.store());
        let base = if goal == QUERY { self.stage.query_base } else { store.load_unconstrained(&clause.stored)? };
        self.stage.names.meet_clause(store, clause, base);
        let [given, expected] = [term, store.cell(base + HEAD)].map(|term| store.arguments(term).to_vec());
        for sides in given.into_iter().zip(expected).map(<[Word; 2]>::from) {
            let store = self.store();
            if !store.probe(|store| store.unify(sides[0], sides[1])) {
                return Ok(self.pair(sides)?.map(Reason::Mismatch));
            }
            if !store.probe(|store| equate(store, sides))? {
                return Ok(self.pair(sides)?.map(Reason::Conflict));
            }
            equate(store, sides)?;
        }
        let Refusal::Constraint(position) = refusal else { return Ok(None) };
        let (earlier, later) = clause.stored.constraints().split_at(position);
        for constraint in earlier {
            self.store().post_loaded(constraint, base)?;
        }
        self.refused_constraint(clause, &later[0], base)
    }

    fn pair(&mut self, sides: [Word; 2]) -> Result<Option<[Formula; 2]>, Stop> {
        let sides = sides.map(|side| self.abridged(side));
        Ok(self.write(&sides)?.goals.try_into().ok())
    }

    fn refused_constraint(
        &mut self,
        clause: &Clause,
        constraint: &StoredConstraint,
        base: usize,
    ) -> Result<Option<Reason>, Stop> {
        let Some(origin) = &clause.origin else { return Ok(None) };
        let operands = &clause.stored.cells()[constraint.terms.clone()];
        let mut values = Vec::new();
        for (name, variable) in clause.named_variables(base) {
            if operands.contains(&Word::reference(variable.address() - base)) {
                let variable = self.abridged(variable);
                let value = self.instance(variable)?.goal;
                values.extend(
                    (value.text().trim_end_matches('\'') != name.text()).then(|| (name.text().to_owned(), value)),
                );
            }
        }
        Ok(Some(Reason::Constraint { text: quotation(&origin.source.text[constraint.span.range()]), values }))
    }
}

fn equate(store: &mut Store, [left, right]: [Word; 2]) -> Result<bool, Stop> {
    Ok(store.unify(left, right) && store.settle()?)
}
