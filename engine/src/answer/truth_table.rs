//! The solutions of a few Boolean variables.

use super::TruthTable;
use super::page::Page;
use crate::store::{Constraint, Store};
use crate::term::Word;

const MOST_VARIABLES: usize = 10;

/// The table of the clauses among the constraints. Its columns follow `order`, and then the clauses.
pub fn truth_table(store: &Store, constraints: &[Constraint], order: &[Word], page: &Page) -> Option<TruthTable> {
    let clauses = constraints.iter().map(Constraint::literals).filter(|clause| !clause.is_empty());
    let clauses: Vec<Vec<(Word, bool)>> = clauses.collect();
    let mut variables = store.variables(&clauses.iter().flatten().map(|literal| literal.0).collect::<Vec<_>>());
    if !(1..=MOST_VARIABLES).contains(&variables.len()) {
        return None;
    }
    variables
        .sort_by_key(|&variable| order.iter().position(|&word| store.deref(word) == variable).unwrap_or(usize::MAX));
    let bit = |word: Word| variables.iter().rev().position(|&other| other == store.deref(word)).map_or(0, |at| 1 << at);
    let mask = |clause: &[(Word, bool)], value| {
        clause.iter().filter(|literal| literal.1 == value).fold(0_u32, |mask, literal| mask | bit(literal.0))
    };
    let masks: Vec<(u32, u32)> = clauses.iter().map(|clause| (mask(clause, true), mask(clause, false))).collect();
    let is_solution = |row: &u32| masks.iter().all(|(positive, negative)| row & positive | !row & negative != 0);
    let values = |row: u32| (0..variables.len()).rev().map(|at| row >> at & 1 == 1).collect();
    let solutions = (0..1 << variables.len()).filter(is_solution).map(values).collect();
    let names = variables.iter().map(|&variable| page.name_of(variable).map(String::from));
    Some(TruthTable { variables: names.collect::<Option<_>>()?, solutions })
}
