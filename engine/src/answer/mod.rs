//! The store projected onto some variables, as data.
//!
//! The store gives primitive constraints. They become [`statements`] on the heap, in the user's syntax; those and the
//! values become one [`graph`], and a [`page`] writes its nodes.

mod data;
mod folding;
mod graph;
mod minimize;
mod notation;
mod page;
mod picture;
mod sharing;
mod statements;
mod style;
#[cfg(test)]
mod tests;
mod text;
mod truth_table;

pub use data::{Answer, Binding, TreePicture, TruthTable};
pub use style::{Position, Style};

use crate::limits::Stop;
use crate::number::Number;
use crate::solver::linear::Relation;
use crate::store::{Constraint, Kind, Purpose, Residue, Store};
use crate::syntax::{Formula, Syntax};
use crate::term::{Atom, Word};
use folding::awaited_bits;
use graph::Graph;
use page::Page;
use statements::Statements;
use text::{equation, text};

/// The most characters of one formula in a [`State`].
const STATE_WIDTH: usize = 240;

/// A state of the abstract machine, simplified.
pub struct State {
    pub goals: Vec<Formula>,
    /// The values, then the constraints.
    pub system: Vec<Formula>,
}

/// The settled store, projected onto the variables whose names do not start with `_`. The `waiting` goals are those
/// that a fair rule left unselected.
pub fn answer(store: &mut Store, variables: &[(Atom, Word)], waiting: &[Word], style: &Style) -> Result<Answer, Stop> {
    let shown: Vec<(Atom, Word)> =
        variables.iter().copied().filter(|(name, _)| !name.text().starts_with('_')).collect();
    store.probe(|store| {
        let mut draft = Draft::new(store, &shown, shown.len(), waiting, style)?;
        variables.iter().for_each(|&(name, _)| draft.page.reserve(name));
        let mut bindings = draft.page.bindings(shown.iter().map(|entry| entry.0), true)?;
        let constraints = draft.write_next(draft.statements.solved.len())?;
        let unsolved = draft.write_next(draft.statements.waiting.len())?;
        let goals = draft.write_next(draft.statements.goals.len() + waiting.len())?;
        draft.page.define_subterms(&mut bindings)?;
        let Draft { page, residue, .. } = draft;
        let awaited = store.variables(&[&awaited_terms(store, &residue.constraints), waiting].concat());
        let values: Vec<Word> = shown.iter().map(|entry| entry.1).collect();
        Ok(Answer {
            text: text(style.syntax, &bindings, constraints.iter().chain(&unsolved), &goals),
            syntax: style.syntax,
            bindings,
            constraints,
            waiting: [unsolved, goals].concat(),
            waits_for: awaited.into_iter().filter_map(|variable| Some(page.name_of(variable)?.into())).collect(),
            minimal: residue.minimal,
            truth_table: truth_table::truth_table(store, &residue.constraints, &values, &page),
        })
    })
}

/// Some goals, and the system on their variables and on the first `shown` names.
///
/// The most wanted names come first. A number that is a linear function of better-named ones is written as that.
pub fn state(
    store: &mut Store,
    names: &[(Atom, Word)],
    shown: usize,
    goals: &[Word],
    style: &Style,
) -> Result<State, Stop> {
    store.probe(|store| {
        let mut draft = Draft::new(store, names, shown, goals, style)?;
        names.iter().for_each(|&(name, _)| draft.page.reserve(name));
        draft.page.max_length = Some(STATE_WIDTH);
        let mut bindings = draft.page.bindings(names[..shown].iter().map(|entry| entry.0), false)?;
        let constraints = draft.write_next(draft.statements.terms().count())?;
        let goals = draft.write_next(goals.len())?;
        draft.page.define_subterms(&mut bindings)?;
        Ok(State { goals, system: bindings.iter().map(equation).chain(constraints).collect() })
    })
}

/// The projected constraints on the variables of some terms, as Edinburgh goals over those same variables.
pub fn residual_goals(store: &mut Store, terms: &[Word]) -> Result<Vec<Word>, Stop> {
    let variables = store.variables(terms);
    let (saved, count) = store.probe(|store| {
        let residue = store.project(&variables, &variables, Purpose::Goals)?;
        let statements = Statements::of(store, Syntax::Edinburgh, &residue.constraints, &variables, &variables)?;
        let roots: Vec<Word> = variables.iter().copied().chain(statements.terms()).collect();
        Ok((store.save_unconstrained(&roots)?, roots.len()))
    })?;
    let base = store.load_unconstrained(&saved)?;
    for (position, &variable) in variables.iter().enumerate() {
        store.assign(base + position, variable);
    }
    Ok((variables.len()..count).map(|position| store.cell(base + position)).collect())
}

/// All that is to be written: the values, the statements and the goals, in that order.
struct Draft<'a> {
    residue: Residue,
    statements: Statements,
    page: Page<'a>,
    /// How many roots of the page's graph are values, or have been written.
    written: usize,
}

impl<'a> Draft<'a> {
    fn new(
        store: &mut Store,
        names: &[(Atom, Word)],
        shown: usize,
        goals: &[Word],
        style: &'a Style<'a>,
    ) -> Result<Self, Stop> {
        // Of two shown variables the earlier is defined by the later, as in `x = y`.
        let least_wanted_first = || names[shown..].iter().rev().chain(&names[..shown]);
        let named: Vec<Word> = least_wanted_first().map(|entry| entry.1).collect();
        let values = &named[names.len() - shown..];
        let mut roots = [values, goals].concat();
        let mut residue = store.project(&roots, &named, Purpose::Answer)?;
        residue.constraints.retain(|constraint| !merge_aliases(store, constraint));
        let statements = Statements::of(store, style.syntax, &residue.constraints, &roots, values)?;
        roots.splice(shown..shown, statements.terms());
        let mut page = Page::new(Graph::of(store, &roots, &statements.operations)?, shown, style, store.limits())?;
        least_wanted_first().for_each(|&(name, word)| page.name(store.deref(word), name));
        Ok(Self { residue, statements, page, written: shown })
    }

    fn write_next(&mut self, count: usize) -> Result<Vec<Formula>, Stop> {
        self.written += count;
        (self.written - count..self.written).map(|root| self.page.write(self.page.graph.roots[root])).collect()
    }
}

/// Makes one variable of two numbers that the constraint says are equal, without waking anything.
fn merge_aliases(store: &mut Store, constraint: &Constraint) -> bool {
    let Kind::Linear(linear) = &constraint.kind else { return false };
    let is_alias = linear.relation == Relation::Equal
        && linear.constant.is_zero()
        && linear.coefficients[1..] == [Number::ONE]
        && awaited_bits(store, constraint).next().is_none();
    if is_alias {
        store.assign(constraint.terms[0].address(), constraint.terms[1]);
    }
    is_alias
}

/// The terms that must become better known for the waiting constraints to go on.
fn awaited_terms(store: &Store, constraints: &[Constraint]) -> Vec<Word> {
    let awaited = |constraint: &Constraint| match constraint.kind {
        Kind::Freeze | Kind::Delay => 0..1,
        Kind::Concatenation => 1..2,
        Kind::Product => 1..3,
        Kind::Quotient => 2..3,
        _ => 0..0,
    };
    let terms = constraints.iter().flat_map(|constraint| &constraint.terms[awaited(constraint)]).copied();
    terms.chain(constraints.iter().flat_map(|constraint| awaited_bits(store, constraint))).collect()
}
