//! The names of variables along a branch: the user's own, with primes where a rule is used again.

use rustc_hash::FxHashSet;

use super::journal::Journal;
use crate::program::Clause;
use crate::store::Store;
use crate::term::{Atom, Tag, Word};

/// Further copies of a variable are numbered.
const MOST_PRIMES: usize = 3;
/// On a longer branch, the oldest variables of rules lose their names.
const REMEMBERED: usize = 2000;
const LARGEST_CONTEXT: usize = 16;
const ANONYMOUS: Atom = Atom::ascii(b'_');

/// The name of a variable's copy: `x`, `x'`, `x''`, `x'''`, `x_4`, and for one without a name `_1`, `_2`.
pub fn renamed(stem: Atom, copy: usize) -> Atom {
    match copy {
        _ if stem == ANONYMOUS => Atom::new(&format!("_{}", copy + 1)),
        0..=MOST_PRIMES => Atom::new(&format!("{}{}", stem.text(), "'".repeat(copy))),
        _ => Atom::new(&format!("{}_{copy}", stem.text().trim_end_matches('\''))),
    }
}

struct Variable {
    stem: Atom,
    word: Word,
    /// Its name and which copy it is. It gets them when it is first shown, so unseen variables use up no primes.
    given: Option<(Atom, usize)>,
}

pub struct Names {
    query: Vec<(Atom, Word)>,
    others: Journal<Variable>,
}

impl Names {
    pub fn new(store: &mut Store) -> Self {
        Self { query: Vec::new(), others: Journal::new(store) }
    }

    pub fn meet_query(&mut self, query: &Clause, base: usize) {
        self.query = query.named_variables(base).collect();
    }

    /// Takes note of the variables that a clause has left without a value.
    pub fn meet_clause(&mut self, store: &mut Store, clause: &Clause, base: usize) {
        for (stem, word) in clause.named_variables(base) {
            let variable = store.deref(word);
            if variable.is_variable() && variable.address() >= base {
                self.others.push(store, Variable { stem, word, given: None });
            }
        }
    }

    /// The variables that an answer is about: the paper's W.
    pub fn wanted(&self) -> Vec<(Atom, Word)> {
        self.query.iter().copied().filter(|(name, _)| !name.text().starts_with('_')).collect()
    }

    /// Names for the variables of some terms, the oldest first. `known` have theirs already.
    pub fn of(&mut self, store: &mut Store, terms: &[Word], known: &[Word]) -> Vec<(Atom, Word)> {
        self.others.catch_up(store);
        let variables = store.variables(terms);
        let mut nameless: FxHashSet<Word> = variables.iter().copied().collect();
        known.iter().for_each(|&word| _ = nameless.remove(&store.deref(word)));
        let mut names = self.query.clone();
        names.retain(|&(_, word)| nameless.remove(&store.deref(word)));
        for position in self.oldest_remembered()..self.others.len() {
            let word = self.others[position].word;
            if nameless.remove(&store.deref(word)) {
                names.push((self.name(position), word));
            }
        }
        // A constrained variable without a name is the value of an operation, and is best written as that.
        for word in variables.into_iter().filter(|word| word.tag() == Tag::Reference && nameless.contains(word)) {
            self.others.push(store, Variable { stem: ANONYMOUS, word, given: None });
            names.push((self.name(self.others.len() - 1), word));
        }
        names
    }

    /// If the terms hold a constrained variable without a name, the named ones that it may be a function of.
    pub fn context(&mut self, store: &Store, terms: &[Word]) -> Vec<Word> {
        self.others.catch_up(store);
        let shown = self.others[self.oldest_remembered()..].iter().rev().filter(|other| other.given.is_some());
        let named = self.query.iter().map(|it| it.1).chain(shown.map(|other| other.word)).map(|word| store.deref(word));
        let named: Vec<Word> = named.filter(|word| word.tag() == Tag::Constrained).take(LARGEST_CONTEXT).collect();
        let is_nameless = |word: &Word| word.tag() == Tag::Constrained && !named.contains(word);
        if store.variables(terms).iter().any(is_nameless) { named } else { Vec::new() }
    }

    fn oldest_remembered(&self) -> usize {
        self.others.len().saturating_sub(REMEMBERED)
    }

    fn name(&mut self, position: usize) -> Atom {
        let Variable { stem, given, .. } = self.others[position];
        let given = given.unwrap_or_else(|| self.unused_name(stem));
        self.others[position].given = Some(given);
        given.0
    }

    fn unused_name(&self, stem: Atom) -> (Atom, usize) {
        let others = &self.others[self.oldest_remembered()..];
        let copies = others.iter().filter(|other| other.stem == stem).filter_map(|other| other.given);
        let mut copy = copies.map(|(_, copy)| copy + 1).max().unwrap_or(0);
        loop {
            let name = renamed(stem, copy);
            let mut taken =
                self.query.iter().copied().map(|it| it.0).chain(others.iter().filter_map(|it| Some(it.given?.0)));
            if !taken.any(|other| other == name) {
                return (name, copy);
            }
            copy += 1;
        }
    }
}
