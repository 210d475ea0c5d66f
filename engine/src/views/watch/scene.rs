//! The derivation as a recorder sees it, and the writing of its terms.

use rustc_hash::FxHashSet;

use super::abridge::Abridgement;
use super::journal::Journal;
use super::names::Names;
use super::source::quotation;
use super::{Instance, Solution};
use crate::answer::{self, Style};
use crate::derivation::{Derivation, Event, GoalId};
use crate::limits::Stop;
use crate::machine::World;
use crate::program::Scope;
use crate::program::body::inner_goals;
use crate::store::Store;
use crate::syntax::{Formula, Role, Syntax};
use crate::term::{Atom, Word};

/// The query is a rule that is applied to this goal.
pub const QUERY: GoalId = GoalId(0);

const MOST_CONSTRAINTS_OF_A_GOAL: usize = 8;

/// What lasts from one scene to the next.
pub struct Stage {
    pub syntax: Syntax,
    pub answers: u64,
    pub(super) names: Names,
    /// Where the query is on the heap.
    pub(super) query_base: usize,
    /// The goals selected on the present branch.
    selections: Journal<(GoalId, Word)>,
    /// A variable that is written as `…`.
    gap: Word,
}

pub struct Scene<'a> {
    pub derivation: &'a mut Derivation,
    pub world: &'a World,
    pub stage: &'a mut Stage,
}

impl Stage {
    pub fn new(store: &mut Store, syntax: Syntax) -> Self {
        Self {
            syntax,
            answers: 0,
            query_base: 0,
            names: Names::new(store),
            selections: Journal::new(store),
            gap: store.new_variable(),
        }
    }

    pub(super) fn notice(&mut self, event: Event<'_>, store: &mut Store) {
        self.selections.catch_up(store);
        match event {
            Event::Trying { goal: QUERY, clause, base } => {
                self.names.meet_query(clause, base);
                self.query_base = base;
            }
            Event::Applied { goal, clause, base } if goal != QUERY => self.names.meet_clause(store, clause, base),
            Event::Selected { goal, term } => self.selections.push(store, (goal, term)),
            Event::Answer => self.answers += 1,
            _ => {}
        }
    }

    fn abridgement(&self) -> Abridgement {
        Abridgement::for_reading(self.gap)
    }
}

impl Scene<'_> {
    pub fn store(&mut self) -> &mut Store {
        self.derivation.store()
    }

    /// The term of a goal that was selected on this branch.
    pub fn term_of(&self, goal: GoalId) -> Word {
        self.stage.selections.iter().rfind(|selection| selection.0 == goal).map_or(Atom::TRUE.into(), |it| it.1)
    }

    /// Some goals, and the system on their variables and the query's.
    pub(super) fn write_with_values(&mut self, goals: &[Word]) -> Result<answer::State, Stop> {
        let (values, goals) = (self.values(), self.abridged_goals(goals));
        self.write_named(values, &goals)
    }

    /// Some terms, and the constraints that bear on them.
    pub fn write(&mut self, terms: &[Word]) -> Result<answer::State, Stop> {
        let mut roots = self.abridged_goals(terms);
        // In `ff(2x)` the argument is a variable of its own, which can be written as `2x` only if `x` is kept too.
        roots.extend(self.stage.names.context(self.derivation.store(), &roots));
        let mut written = self.write_named(Vec::new(), &roots)?;
        written.goals.truncate(terms.len());
        written.system = bearing_on(&written.goals, written.system);
        Ok(written)
    }

    fn write_named(&mut self, mut names: Vec<(Atom, Word)>, terms: &[Word]) -> Result<answer::State, Stop> {
        let (shown, store) = (names.len(), self.derivation.store());
        names.push((Atom::new("…"), self.stage.gap));
        let known: Vec<Word> = names.iter().map(|name| name.1).collect();
        names.extend(self.stage.names.of(store, &[&known[..], terms].concat(), &known));
        let style = Style { syntax: self.stage.syntax, operators: &self.world.operators };
        answer::state(store, &names, shown, terms, &style)
    }

    fn abridged_goals(&mut self, goals: &[Word]) -> Vec<Word> {
        goals.iter().map(|&goal| self.stage.abridgement().goal(self.derivation.store(), goal)).collect()
    }

    /// A term that is no goal, cut short if it is large.
    pub(super) fn abridged(&mut self, term: Word) -> Word {
        self.stage.abridgement().term(self.derivation.store(), term)
    }

    pub fn instance(&mut self, goal: Word) -> Result<Instance, Stop> {
        let answer::State { mut goals, system: mut constraints } = self.write(&[goal])?;
        constraints.truncate(MOST_CONSTRAINTS_OF_A_GOAL);
        Ok(Instance { goal: goals.remove(0), constraints })
    }

    /// The answer that has just been found.
    pub fn solution(&mut self) -> Result<Solution, Stop> {
        let (mut values, held) = (self.values(), self.derivation.held_goals());
        values.push((Atom::new("…"), self.stage.gap));
        let style = Style { syntax: self.stage.syntax, operators: &self.world.operators };
        let found = answer::answer(self.derivation.store(), &values, &held, &style)?;
        Ok(Solution { number: self.stage.answers, text: quotation(&found.text), conditional: found.is_conditional() })
    }

    /// The names in the paper's W.
    pub fn wanted(&self) -> Vec<String> {
        self.stage.names.wanted().iter().map(|(name, _)| name.text().to_owned()).collect()
    }

    fn values(&mut self) -> Vec<(Atom, Word)> {
        self.stage.names.wanted().into_iter().map(|(name, value)| (name, self.abridged(value))).collect()
    }

    /// An event as the user should see it. `phrase/3` is applied like a rule of the program, but its inside is hidden.
    pub(super) fn discreet<'e>(&mut self, event: Event<'e>) -> Option<Event<'e>> {
        let (Event::Selected { goal, .. } | Event::Succeeded { goal } | Event::Applied { goal, .. }) = event else {
            return Some(event);
        };
        match (event, self.predefined_functor(self.term_of(goal))) {
            (_, Some((name, _))) if name.text().starts_with('$') => None,
            (Event::Applied { .. }, Some(_)) if goal != QUERY => Some(Event::Entered { goal }),
            _ => Some(event),
        }
    }

    /// The name and arity of a goal, unless the program defines it.
    pub fn predefined_functor(&mut self, goal: Word) -> Option<(Atom, usize)> {
        self.store().functor(goal).filter(|&functor| self.world.program.defined(Scope::User, functor.into()).is_none())
    }

    /// Whether a goal only arranges other goals, or cuts.
    pub fn is_construct(&mut self, goal: Word) -> bool {
        let Some(functor @ (name, arity)) = self.store().functor(goal) else { return false };
        inner_goals(name, arity) > 0 || matches!(functor, (Atom::CUT, 0) | (Atom::CALL, 1..))
    }
}

/// The constraints that share a variable with the terms, or with another such constraint.
fn bearing_on(terms: &[Formula], mut system: Vec<Formula>) -> Vec<Formula> {
    fn variables(formula: &Formula) -> impl Iterator<Item = String> {
        formula.pieces().filter(|piece| piece.0 == Role::Variable).map(|piece| piece.1.to_owned())
    }
    let mut reached: FxHashSet<String> = terms.iter().flat_map(variables).collect();
    loop {
        let bears = |constraint: &Formula| variables(constraint).any(|name| reached.contains(&name));
        let further: Vec<String> =
            system.iter().filter(|it| bears(it)).flat_map(variables).filter(|name| !reached.contains(name)).collect();
        if further.is_empty() {
            system.retain(bears);
            return system;
        }
        reached.extend(further);
    }
}
