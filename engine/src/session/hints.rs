//! Guesses at what the user meant.

use super::Session;
use super::explain::indicator_text;
use super::listing::Name;
use crate::machine::SystemTable;
use crate::program::{Clause, Indicator};
use crate::syntax::Syntax;
use crate::term::{Atom, Word};

const MOST_SUGGESTIONS: usize = 3;
/// A longer name is compared with none.
const LONGEST_NAME: usize = 300;

impl Session {
    pub(super) fn unknown_predicate(&self, unknown: Indicator, syntax: Syntax) -> String {
        let mut near = self.nearest(unknown.name.text(), Some(unknown.arity));
        // The library's `main/0` reports itself unknown where the program has no `main/1`.
        near.retain(|&known| known != unknown);
        let near: Vec<String> = near.into_iter().map(|known| indicator_text(known, syntax)).collect();
        let suggestion = if near.is_empty() { String::new() } else { format!(" Did you mean {}?", near.join(" or ")) };
        format!("Unknown predicate {}.{suggestion}", indicator_text(unknown, syntax))
    }

    /// A sentence to append, or nothing.
    pub(super) fn suggestion(&self, subject: &str) -> String {
        let near = self.nearest(Name::read(subject).text, None);
        near.first()
            .map(|&known| format!(" Did you mean {}?", indicator_text(known, Syntax::Marseille)))
            .unwrap_or_default()
    }

    /// The user's predicates, then the predefined ones.
    pub(super) fn known_predicates(&self) -> impl Iterator<Item = Indicator> {
        let own = self.world.program.user_predicates().into_iter().map(|id| self.world.program.predicate(id).indicator);
        own.chain(
            SystemTable::public_entries().map(|entry| Indicator { name: Atom::new(entry.name), arity: entry.arity }),
        )
    }

    /// The known predicates whose names are nearest to this one, if any is near.
    fn nearest(&self, name: &str, arity: Option<usize>) -> Vec<Indicator> {
        let (name, tolerance) = (name.to_lowercase(), (name.chars().count() / 3).min(2));
        let distance = |known: Indicator| {
            let known_name = known.name.text().to_lowercase();
            let spelling = (name.len().abs_diff(known_name.len()) <= 4 && name.len() < LONGEST_NAME)
                .then(|| strsim::damerau_levenshtein(&name, &known_name))?;
            (spelling <= tolerance)
                .then_some((2 * spelling + usize::from(arity.is_some_and(|arity| arity != known.arity)), known))
        };
        let mut near: Vec<(usize, Indicator)> = self.known_predicates().filter_map(distance).collect();
        near.sort_by_key(|&(distance, _)| distance);
        near.dedup();
        near.iter().take_while(|one| one.0 <= near[0].0 + 1).take(MOST_SUGGESTIONS).map(|one| one.1).collect()
    }

    /// For a Marseille query without an answer: a capitalised word that no rule mentions was probably meant as a variable.
    pub(super) fn mistaken_variable(&self, goal: &Clause) -> Option<String> {
        goal.origin.as_ref().filter(|origin| origin.syntax == Syntax::Marseille)?;
        let program = &self.world.program;
        let is_in_program = |word: &Word| {
            let mut clauses = program.user_predicates().into_iter().flat_map(|id| program.predicate(id).clauses());
            clauses.any(|clause| clause.stored.cells().contains(word))
        };
        let is_capitalised = |atom: Atom| atom.to_char().is_none() && atom.text().starts_with(char::is_uppercase);
        let word = goal.stored.atoms().find(|&atom| is_capitalised(atom) && !is_in_program(&atom.into()))?.text();
        let (initial, rest) = word.split_at(word.chars().next()?.len_utf8());
        Some(format!(
            "`{word}` starts with two letters, so it is an identifier, and no rule mentions it. A variable would be `{initial}` or `{initial}_{rest}`."
        ))
    }
}
