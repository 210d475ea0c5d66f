//! The parts of a conflict in the user's words.

use rustc_hash::{FxHashMap, FxHashSet};

use super::branch::Fragment;
use super::replay::Part;
use super::{Entry, Member};
use crate::answer::{Style, state};
use crate::limits::Stop;
use crate::machine::World;
use crate::program::Clause;
use crate::store::{Kind, Store};
use crate::syntax::{Syntax, is_word_part};
use crate::term::{Atom, Span, Word};
use crate::views::watch::{Abridgement, SourceLine, quotation, renamed};

/// Writes fragments so that two variables never share a name.
pub struct Wording<'a> {
    world: &'a World,
    /// For a clause without a text.
    syntax: Syntax,
    given: FxHashMap<(Option<usize>, Atom), Atom>,
    taken: FxHashSet<Atom>,
}

impl<'a> Wording<'a> {
    /// The query is the first step, and its variables keep their names.
    pub fn new(query: &Clause, syntax: Syntax, world: &'a World) -> Self {
        let taken: FxHashSet<Atom> = query.named_variables(0).map(|(name, _)| name).collect();
        Self { world, syntax, given: taken.iter().map(|&name| ((Some(0), name), name)).collect(), taken }
    }

    pub fn members(&mut self, parts: &[Part]) -> Result<Vec<Member>, Stop> {
        let mut members = Vec::new();
        for part in parts {
            members.extend(match part {
                Part::Equation([given, expected]) => {
                    let text = format!("{} = {}", self.text(given)?, self.text(expected)?);
                    let source =
                        expected.clause.origin.as_ref().map(|it| SourceLine::at(&it.source, it.span.range().start));
                    Some(Member { text, entry: Entry::Head, source })
                }
                Part::Written(head, positions) if is_in_equation(head, positions[0], parts) => None,
                Part::Written(head, positions) => Some(self.constraint(head, positions[0])),
                Part::Constraint { shown, .. } => Some(self.goal(shown, Entry::Constraint)?),
                Part::Outcome { goal, .. } => Some(self.goal(goal, Entry::Outcome)?),
                Part::Failure(goal) => Some(self.goal(goal, Entry::Failure)?),
            });
        }
        Ok(members)
    }

    /// A goal in the names of its rule, and the line on which it stands.
    pub fn quote(&self, goal: &Fragment) -> Result<(String, Option<SourceLine>), Stop> {
        let text = self.as_written(goal)?;
        let line = goal.clause.origin.as_ref().map(|origin| {
            let range = origin.span.range();
            SourceLine::at(&origin.source, range.start + position_of(&text, &origin.source.text[range]))
        });
        Ok((text, line))
    }

    fn goal(&mut self, goal: &Fragment, entry: Entry) -> Result<Member, Stop> {
        let (text, source) = self.quote(goal)?;
        Ok(Member { text: self.rename(&text, goal), entry, source })
    }

    fn constraint(&mut self, head: &Fragment, position: usize) -> Member {
        let Some(origin) = &head.clause.origin else {
            return Member {
                text: "the constraints of an asserted rule".into(),
                entry: Entry::Constraint,
                source: None,
            };
        };
        let range = head.clause.stored.constraints()[position].span.range();
        let source = Some(SourceLine::at(&origin.source, range.start));
        Member { text: self.rename(&quotation(&origin.source.text[range]), head), entry: Entry::Constraint, source }
    }

    fn text(&mut self, fragment: &Fragment) -> Result<String, Stop> {
        Ok(self.rename(&self.as_written(fragment)?, fragment))
    }

    /// Lowering has made a variable of each operation in a term, which gets the text of that operation as its name.
    fn as_written(&self, fragment: &Fragment) -> Result<String, Stop> {
        let (clause, store) = (&fragment.clause, &mut Store::new(&self.world.limits));
        let base = store.load_unconstrained(&clause.stored)?;

        let gap = store.new_variable();
        let term = Abridgement::for_reading(gap).goal(store, fragment.loaded_at(base));
        let mut names: Vec<(Atom, Word)> = clause.named_variables(base).chain([(Atom::new("…"), gap)]).collect();
        for (variable, span) in operations_in(clause, &[fragment.term]) {
            let text = clause.origin.as_ref().map(|origin| quotation(&origin.source.text[span.range()]));
            names.extend(text.map(|text| (Atom::new(&text), Word::reference(base + variable.address()))));
        }
        let roots: Vec<Word> = [term].into_iter().chain(names.iter().map(|name| name.1)).collect();
        if clause.origin.is_some() && clause.stored.constraints().is_empty() {
            names.extend(store.variables(&[term]).into_iter().map(|variable| (Atom::new("_"), variable)));
        }
        let syntax = clause.origin.as_ref().map_or(self.syntax, |origin| origin.syntax);
        let written = state(store, &names, 0, &roots, &Style { syntax, operators: &self.world.operators })?;
        Ok(written.goals[0].text().to_owned())
    }

    /// Gives the variables in a piece of a clause's text the names that they have in the conflict.
    fn rename(&mut self, text: &str, fragment: &Fragment) -> String {
        let (mut result, mut rest) = (String::new(), text);
        while !rest.is_empty() {
            let (token, after) = rest.split_at(token_length(rest));
            let stem = fragment.clause.named_variables(0).map(|(name, _)| name).find(|name| name.text() == token);
            result += stem.map_or(token, |stem| self.name(fragment.step, stem).text());
            rest = after;
        }
        result
    }

    fn name(&mut self, step: Option<usize>, stem: Atom) -> Atom {
        let unused = || (0..).map(|copy| renamed(stem, copy)).find(|&name| self.taken.insert(name)).unwrap_or(stem);
        *self.given.entry((step, stem)).or_insert_with(unused)
    }
}

/// The variables that stand for operations in some terms of a clause, each with the place of its text.
fn operations_in(clause: &Clause, terms: &[Word]) -> Vec<(Word, Span)> {
    // Only a clause that was read from a text has operations, and is sure to be finite.
    if clause.origin.is_none() || clause.stored.constraints().is_empty() {
        return Vec::new();
    }
    let stored = &clause.stored;
    let mut unnamed = stored.variable_occurrences(terms);
    unnamed.retain(|&variable| clause.named_variables(0).all(|(_, named)| named != variable));
    let defining = stored.constraints().iter().filter(|it| !matches!(it.kind, Kind::Sort(_)));
    let defined = defining.filter_map(|constraint| {
        let operands = &stored.cells()[constraint.terms.clone()];
        Some((*operands.iter().find(|operand| unnamed.contains(operand))?, constraint.span))
    });
    defined.collect()
}

/// Whether a constraint only defines an operation that a head equation of the conflict already shows.
fn is_in_equation(head: &Fragment, position: usize, parts: &[Part]) -> bool {
    let (clause, sides) = (&head.clause, parts.iter().flat_map(Part::sides));
    let sides: Vec<Word> = sides.filter(|side| side.shares_variables(head)).map(|side| side.term).collect();
    let own = clause.stored.constraints()[position].span;
    operations_in(clause, &sides).iter().any(|(_, shown)| shown.start <= own.start && own.end <= shown.end)
}

/// The length of the word with its primes, the number, the quoted text or the sign that `text` starts with.
fn token_length(text: &str) -> usize {
    let after_word = match text.chars().next() {
        Some(quote @ ('\'' | '"' | '`')) => return text[1..].find(quote).map_or(text.len(), |end| end + 2),
        Some('0'..='9') => text.trim_start_matches(|it: char| it.is_ascii_digit()),
        Some(first) if first.is_alphabetic() || first == '_' => text.trim_start_matches(is_word_part),
        first => return first.map_or(0, char::len_utf8),
    };
    text.len() - after_word.trim_start_matches('\'').len()
}

/// Where a goal stands in its clause's text. Goals keep no span, so it is looked for, whole or else by its name.
fn position_of(goal: &str, clause: &str) -> usize {
    let dense = |text: &str| text.split_whitespace().collect::<String>();
    let (goal, all) = (dense(goal), dense(clause));
    let name = goal.split_inclusive('(').next().unwrap_or_default();
    let before = all.rfind(&goal).or_else(|| all.rfind(name)).map_or(0, |at| all[..at].chars().count());
    clause.char_indices().filter(|(_, it)| !it.is_whitespace()).nth(before).map_or(0, |(position, _)| position)
}
