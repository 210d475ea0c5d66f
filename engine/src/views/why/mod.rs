//! `:why`: where the branches of a query die, each with a minimal set of conflicting constraints.
//!
//! The search runs once, and leaves its steps as data ([`branch`]). A dead branch is then tried again on a store of its
//! own with ever fewer of its constraints ([`replay`]), so no effect is repeated and no cut gets in the way.

mod branch;
mod data;
mod places;
mod replay;
mod wording;

use std::rc::Rc;

pub use data::{Conflict, DeadEnd, Entry, Explanation, Member};

use super::watch::{Abridgement, Bookmark, Close, Journal, Progress, QUERY, Recorder, Scene, Solution};
use crate::derivation::{Derivation, Event, GoalId, Refusal};
use crate::limits::Stop;
use crate::machine::World;
use crate::program::Clause;
use crate::store::{Store, Stored};
use crate::term::{Atom, Word};
use branch::{Deed, Fragment, Step};
use places::{Death, Places, Portrait, SAMPLES_A_PLACE};

/// A copy that lacks some parts says less than the goal, and nothing false.
const ABRIDGEMENT: Abridgement = Abridgement { most: 256, gap: None };

/// A rule of the present branch, and where it is on the heap.
struct Loaded {
    step: usize,
    goal: GoalId,
    clause: Rc<Clause>,
    base: usize,
}

/// A goal that has been selected.
#[derive(Clone)]
struct Call {
    id: GoalId,
    term: Word,
    fragment: Fragment,
    before: Stored,
}

pub(crate) struct Explainer {
    query: Option<Rc<Clause>>,
    steps: Vec<Step>,
    last_step: Bookmark,
    rules: Journal<Loaded>,
    /// The library predicates and negations of the present branch, each with its step.
    opened: Journal<(usize, Call)>,
    /// The step of one that has not yet succeeded, and what to say if it never does.
    undecided: Option<(usize, GoalId, Death)>,
    call: Option<Call>,
    /// While the selected goal has taken no step: how many rules it has tried, and the first whose head did not match.
    fruitless: Option<Tries>,
    places: Places,
    solution: Option<Solution>,
    was_pruned: bool,
    bytes: usize,
}

#[derive(Default)]
struct Tries {
    any: bool,
    mismatches: usize,
    first: Vec<Rc<Clause>>,
}

impl Recorder for Explainer {
    type Page = Explanation;

    const STEPS: u64 = 100_000;
    const SEES_EVERY_RULE: bool = true;
    const SEES_PHRASE: bool = true;

    fn new(store: &mut Store) -> Self {
        let (last_step, rules, opened) = (Bookmark::new(store), Journal::new(store), Journal::new(store));
        let (query, steps, undecided, call, fruitless, places, solution, was_pruned, bytes) = Default::default();
        Self { query, steps, last_step, rules, opened, undecided, call, fruitless, places, solution, was_pruned, bytes }
    }

    fn notice(&mut self, event: Event<'_>, scene: &mut Scene) -> Result<(), Stop> {
        self.rules.catch_up(scene.store());
        if self.is_inside_library(event, scene)? {
            return Ok(());
        }
        match event {
            Event::Trying { goal: QUERY, clause, .. } => self.query = Some(clause.clone()),
            Event::Selected { goal, .. } => {
                self.call = Some(self.call_of(goal, scene)?);
                self.fruitless = Some(Tries::default());
            }
            Event::Backtracked { goal } if self.call.as_ref().is_none_or(|call| call.id != goal) => {
                (self.call, self.fruitless) = (Some(self.call_of(goal, scene)?), None);
            }
            Event::Applied { goal, clause, base } => {
                let call = self.call.take();
                let step = self.step(call.as_ref(), Deed::Apply(clause.clone()), scene);
                self.rules.push(scene.store(), Loaded { step, goal, clause: clause.clone(), base });
            }
            Event::Succeeded { .. } => self.call.take().map_or(Ok(()), |call| self.succeed(&call, scene))?,
            Event::Entered { .. } => self.call.take().map_or(Ok(()), |call| self.enter(call, scene))?,
            Event::Refused { clause, refusal, .. } => self.refuse(clause, refusal, scene)?,
            Event::Failed { .. } => self.fail(scene)?,
            Event::Cut { pruned } => self.was_pruned |= !pruned.is_empty(),
            Event::Unfolded | Event::Waits { .. } | Event::GaveWay { .. } => self.call = None,
            Event::Answer => self.solution = Some(scene.solution()?),
            _ => {}
        }
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.solution.is_some()
    }

    fn wants_more(&self, close: Close) -> bool {
        self.solution.is_none() && (close == Close::Paused || self.places.kept() > 0)
    }

    fn bytes(&self) -> usize {
        self.bytes + size_of_val(&self.steps[..])
    }

    fn page(&mut self, progress: Progress, _: &mut Derivation, world: &mut World) -> Result<Explanation, Stop> {
        if progress.close == Close::Exhausted {
            self.give_up_on_library();
        }
        let places = match (&self.query, &self.solution) {
            (Some(query), None) => self.places.explain(&self.steps, query, progress.syntax, world)?,
            _ => Vec::new(),
        };
        let (solution, kept) = (self.solution.clone(), self.places.kept());
        Ok(Explanation { solution, places, kept, was_pruned: self.was_pruned, progress })
    }
}

impl Explainer {
    /// A failure inside `\+` or `findall/3` ends no branch. Such a goal is one step, whose end nothing reports.
    fn is_inside_library(&mut self, event: Event<'_>, scene: &mut Scene) -> Result<bool, Stop> {
        self.opened.catch_up(scene.store());
        let last_step = self.last_step.get(scene.store());
        if let Some(&(_, opened, _)) = self.undecided.as_ref().filter(|undecided| undecided.0 != last_step) {
            match event {
                Event::Backtracked { goal } if goal == opened => self.undecided = None,
                Event::Waits { .. } | Event::GaveWay { .. } | Event::Caught { .. } => self.undecided = None,
                _ => self.give_up_on_library(),
            }
        }
        let Some((_, call)) = self.opened.last().filter(|opened| opened.0 == last_step) else { return Ok(false) };
        match event {
            Event::Selected { goal, .. } if descends(goal, call.id, scene.derivation) => return Ok(true),
            Event::Selected { .. } | Event::Answer | Event::Horizon => self.undecided = None,
            _ => return Ok(true),
        }
        self.succeed(&call.clone(), scene)?;
        Ok(false)
    }

    fn give_up_on_library(&mut self) {
        let Some((.., death)) = self.undecided.take() else { return };
        if let Some(samples) = self.places.count(death.last.goal.as_ref(), 1) {
            samples.push_back(death);
        }
    }

    fn call_of(&self, id: GoalId, scene: &mut Scene) -> Result<Call, Stop> {
        let term = scene.term_of(id);
        let before = copy(scene.store(), term)?;
        let written = if term.is_compound() {
            let newest = self.rules[..self.rules.partition_point(|rule| rule.base <= term.address())].last();
            let holder = newest.filter(|rule| term.address() < rule.base + rule.clause.stored.cells().len());
            holder.map(|rule| (rule, term.with_address(term.address() - rule.base)))
        } else {
            let parent = scene.derivation.lineage(id).parent;
            self.rules.iter().rfind(|rule| rule.goal == parent && !term.is_pointer()).map(|rule| (rule, term))
        };
        let fragment =
            written.map(|(rule, term)| Fragment { clause: rule.clause.clone(), term, step: Some(rule.step) });
        Ok(Call { id, term, fragment: fragment.unwrap_or_else(|| Fragment::of_copy(before.clone())), before })
    }

    fn next_step(&self, call: Option<&Call>, deed: Deed, scene: &mut Scene) -> Step {
        let before = (!self.steps.is_empty()).then(|| self.last_step.get(scene.store()));
        Step { before, goal: call.map(|call| call.fragment.clone()), deed }
    }

    fn step(&mut self, call: Option<&Call>, deed: Deed, scene: &mut Scene) -> usize {
        self.steps.push(self.next_step(call, deed, scene));
        self.last_step.set(scene.store(), self.steps.len() - 1);
        self.bytes += call.map_or(0, |call| 2 * call.before.bytes());
        self.fruitless = None;
        self.steps.len() - 1
    }

    fn succeed(&mut self, call: &Call, scene: &mut Scene) -> Result<(), Stop> {
        let deed = match is_constraint(call, scene) {
            true => Deed::Constrain,
            false => Deed::Solve(Rc::new([call.before.clone(), copy(scene.store(), call.term)?])),
        };
        self.step(Some(call), deed, scene);
        Ok(())
    }

    fn enter(&mut self, call: Call, scene: &mut Scene) -> Result<(), Stop> {
        if scene.store().functor(call.term) == Some((Atom::new("catch"), 3)) {
            return Ok(());
        }
        let death =
            Death { last: self.next_step(Some(&call), Deed::Fail, scene), portrait: Some(portrait(&call, scene)?) };
        let step = self.step(None, Deed::Open, scene);
        self.undecided = (!scene.derivation.is_replaying()).then_some((step, call.id, death));
        self.opened.push(scene.store(), (step, call));
        Ok(())
    }

    /// A head that does not match ends a branch only if no other rule applies.
    fn refuse(&mut self, clause: &Rc<Clause>, refusal: Refusal, scene: &mut Scene) -> Result<(), Stop> {
        if let Some(tries) = &mut self.fruitless {
            tries.any = true;
            if refusal == Refusal::Head {
                tries.mismatches += 1;
                tries.first.extend((tries.mismatches <= SAMPLES_A_PLACE).then(|| clause.clone()));
            }
        }
        if refusal == Refusal::Head { Ok(()) } else { self.die(1, vec![Deed::Apply(clause.clone())], scene) }
    }

    fn fail(&mut self, scene: &mut Scene) -> Result<(), Stop> {
        match (self.fruitless.take(), &self.call) {
            (Some(Tries { any: false, .. }), Some(call)) => {
                self.die(1, vec![if is_constraint(call, scene) { Deed::Constrain } else { Deed::Fail }], scene)?;
            }
            (Some(Tries { mismatches: mismatches @ 1.., first, .. }), _) => {
                self.die(mismatches, first.into_iter().map(Deed::Apply).collect(), scene)?;
            }
            _ => {}
        }
        self.call = None;
        Ok(())
    }

    /// Some branches die at the selected goal, the first of them by these deeds.
    fn die(&mut self, branches: usize, deeds: Vec<Deed>, scene: &mut Scene) -> Result<(), Stop> {
        let (call, last) = (self.call.as_ref(), self.next_step(self.call.as_ref(), Deed::Fail, scene));
        if call.is_some() && scene.derivation.is_replaying() {
            return Ok(());
        }
        if let Some(samples) = self.places.count(last.goal.as_ref(), branches) {
            let portrait = call.map(|call| portrait(call, scene)).transpose()?;
            samples.extend(
                deeds.into_iter().map(|deed| Death { last: Step { deed, ..last.clone() }, portrait: portrait.clone() }),
            );
        }
        Ok(())
    }
}

fn copy(store: &mut Store, goal: Word) -> Result<Stored, Stop> {
    let goal = ABRIDGEMENT.goal(store, goal);
    store.save_unconstrained(&[goal])
}

fn portrait(call: &Call, scene: &mut Scene) -> Result<Portrait, Stop> {
    let goal = ABRIDGEMENT.goal(scene.store(), call.term);
    Ok(Portrait { copy: Fragment::of_copy(scene.store().save(&[goal])?), instance: scene.instance(call.term)? })
}

fn is_constraint(call: &Call, scene: &mut Scene) -> bool {
    scene.predefined_functor(call.term).and_then(replay::constraint_test).is_some()
}

fn descends(goal: GoalId, ancestor: GoalId, derivation: &Derivation) -> bool {
    let mut line = std::iter::successors(Some(goal), |&goal| Some(derivation.lineage(goal).parent));
    line.find(|&goal| goal <= ancestor) == Some(ancestor)
}
