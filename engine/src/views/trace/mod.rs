//! `:trace` and `:step`: the states of Colmerauer's abstract machine, and the moves between them.

mod data;

use std::collections::VecDeque;
use std::mem::take;
use std::rc::Rc;

pub use data::{Action, Arrival, Move, Trace};

use super::watch::{
    Close, Journal, PAGE_WEIGHT, Progress, QUERY, Reason, Recorder, Rule, Scene, State, formula_weight,
};
use crate::derivation::{Derivation, Event, GoalId, Refusal};
use crate::limits::Stop;
use crate::machine::World;
use crate::program::Clause;
use crate::store::Store;
use crate::syntax::Formula;

const MOST_REFUSALS: usize = 6;
/// About how many bytes it takes to show a line about a goal or a rule, besides its text.
const LINE_WEIGHT: usize = 600;
/// Beyond this a page loses its first moves.
const HEAVIEST_PAGE: usize = PAGE_WEIGHT * 3 / 2;

/// A state on the present branch.
struct Visit {
    number: u64,
    state: State,
    next: Option<GoalId>,
    /// Of the states up to this one.
    weight: usize,
}

/// A `LIVE` one takes all the steps that it is asked for, and shows the last of them.
pub(crate) struct Tracer<const LIVE: bool> {
    variables: Vec<String>,
    branch: Journal<Visit>,
    states: u64,
    moves: VecDeque<Move>,
    weight: usize,
    skipped: u64,
    /// What is known of the move under way.
    goal: Option<Formula>,
    refused: Vec<(Rule, Option<Reason>)>,
    more_refused: usize,
    pruned: Option<usize>,
}

impl<const LIVE: bool> Recorder for Tracer<LIVE> {
    type Page = Trace;

    const STEPS: u64 = if LIVE { 1 } else { 100 };
    const SEES_EVERY_RULE: bool = true;

    fn new(store: &mut Store) -> Self {
        Self {
            variables: Vec::new(),
            branch: Journal::new(store),
            states: 0,
            moves: VecDeque::new(),
            weight: 0,
            skipped: 0,
            goal: None,
            refused: Vec::new(),
            more_refused: 0,
            pruned: None,
        }
    }

    fn notice(&mut self, event: Event<'_>, scene: &mut Scene) -> Result<(), Stop> {
        self.branch.catch_up(scene.store());
        match event {
            Event::Trying { goal: QUERY, .. } => self.variables = scene.wanted(),
            Event::Trying { .. } => {}
            Event::Selected { goal, .. } => self.select(goal, scene)?,
            Event::Refused { goal, clause, refusal } => self.refuse(goal, clause, refusal, scene)?,
            Event::Applied { goal: QUERY, .. } => self.arrive(Action::Start, scene)?,
            Event::Applied { clause, .. } => self.arrive(Action::Apply(Rule::of(clause, scene.world)?), scene)?,
            Event::Cut { pruned } => self.pruned = Some(pruned.len()),
            Event::Succeeded { .. } => self.arrive(self.pruned.map_or(Action::Succeed, Action::Cut), scene)?,
            Event::Entered { .. } => self.record(Action::Enter, None),
            Event::Failed { goal } => {
                self.name_goal(goal, scene)?;
                self.record(Action::Fail, None);
            }
            Event::Unfolded => {
                let (state, _) = scene.state()?;
                if self.branch.last().is_none_or(|visit| visit.state.goals != state.goals) {
                    self.arrive(Action::Unfold, scene)?;
                }
            }
            Event::Backtracked { goal } => self.backtrack(goal, scene)?,
            Event::Caught { .. } => self.arrive(Action::Catch, scene)?,
            Event::Waits { goal } => self.put_aside(goal, Action::Wait, scene)?,
            Event::GaveWay { goal } => self.put_aside(goal, Action::GiveWay, scene)?,
            Event::Woken => self.arrive(Action::Wake, scene)?,
            Event::Rotated => self.arrive(Action::Rotate, scene)?,
            Event::Horizon => self.record(Action::Horizon, None),
            Event::Round => self.record(Action::Round, self.last_visit()),
            Event::Answer => self.answer(scene)?,
        }
        Ok(())
    }

    fn hear(&mut self, output: &str) {
        let has_goal = |one: &&mut Move| one.goal.is_some();
        if let Some(last) = self.moves.iter_mut().rfind(has_goal) {
            last.output += output;
            self.weight += output.len();
        }
    }

    fn is_full(&self) -> bool {
        !LIVE && self.weight >= PAGE_WEIGHT
    }

    fn bytes(&self) -> usize {
        self.branch.last().map_or(0, |visit| visit.weight)
    }

    fn page(&mut self, progress: Progress, _: &mut Derivation, _: &mut World) -> Result<Trace, Stop> {
        if progress.close == Close::Aborted && self.goal.is_some() {
            self.record(Action::Abort, None);
        }
        let (moves, skipped) = (take(&mut self.moves).into(), take(&mut self.skipped));
        self.weight = 0;
        self.record(Action::Resume, self.last_visit());
        Ok(Trace { variables: self.variables.clone(), moves, skipped, progress })
    }
}

impl<const LIVE: bool> Tracer<LIVE> {
    fn select(&mut self, goal: GoalId, scene: &mut Scene) -> Result<(), Stop> {
        self.pruned = None;
        if self.branch.last().is_none_or(|visit| visit.next != Some(goal)) {
            self.proceed(scene)?;
        }
        self.name_goal(goal, scene)
    }

    /// Records a state that no event has announced. A goal that has just been entered leads to it.
    fn proceed(&mut self, scene: &mut Scene) -> Result<(), Stop> {
        let is_entry =
            |last: &Move| matches!(last.action, Action::Enter) && last.arrival.is_none() && last.output.is_empty();
        let entry = self.moves.back().is_some_and(is_entry).then(|| self.moves.pop_back()).flatten();
        self.weight -= entry.as_ref().map_or(0, Move::weight);
        let (action, goal) = entry.map_or((Action::Proceed, None), |entry| (Action::Enter, entry.goal));
        self.goal = goal;
        self.arrive(action, scene)
    }

    fn name_goal(&mut self, goal: GoalId, scene: &mut Scene) -> Result<(), Stop> {
        if self.goal.is_none() {
            let shown = self.branch.last().filter(|visit| visit.next == Some(goal)).and_then(|it| it.state.next_goal());
            self.goal = Some(match shown {
                Some(text) => text.clone(),
                None => scene.instance(scene.term_of(goal))?.goal,
            });
        }
        Ok(())
    }

    fn refuse(&mut self, goal: GoalId, clause: &Rc<Clause>, refusal: Refusal, scene: &mut Scene) -> Result<(), Stop> {
        if goal == QUERY {
            self.record(Action::Unsolvable(scene.reason(goal, clause, refusal)?), None);
        } else if self.refused.len() < MOST_REFUSALS {
            self.refused.push((Rule::of(clause, scene.world)?, scene.reason(goal, clause, refusal)?));
        } else {
            self.more_refused += 1;
        }
        Ok(())
    }

    /// Going on to the next rule after a refusal leaves no state.
    fn backtrack(&mut self, goal: GoalId, scene: &mut Scene) -> Result<(), Stop> {
        if self.refused.is_empty() {
            (self.goal, self.pruned) = (None, None);
            self.record(Action::Backtrack, self.last_visit());
        }
        self.name_goal(goal, scene)
    }

    fn put_aside(&mut self, goal: GoalId, action: Action, scene: &mut Scene) -> Result<(), Stop> {
        self.name_goal(goal, scene)?;
        self.arrive(action, scene)
    }

    fn answer(&mut self, scene: &mut Scene) -> Result<(), Stop> {
        let last = self.moves.back().filter(|last| !matches!(last.action, Action::Resume));
        if !last.and_then(|last| last.arrival.as_ref()).is_some_and(|arrival| arrival.state.is_final()) {
            self.proceed(scene)?;
        }
        if let Some(last) = self.moves.back_mut() {
            last.solution = Some(scene.solution()?);
        }
        Ok(())
    }

    fn last_visit(&self) -> Option<Arrival> {
        let Visit { number, state, .. } = self.branch.last()?;
        Some(Arrival { number: *number, state: state.clone(), added: Vec::new(), dropped: Vec::new() })
    }

    /// Records a move to a new state.
    fn arrive(&mut self, action: Action, scene: &mut Scene) -> Result<(), Stop> {
        let ((state, next), number) = (scene.state()?, self.states);
        let before = self.branch.last().map_or(&state.system, |visit| &visit.state.system);
        let without = |all: &[Formula], some: &[Formula]| all.iter().filter(|it| !some.contains(it)).cloned().collect();
        let (added, dropped) = (without(&state.system, before), without(before, &state.system));
        let weight = self.bytes() + state.weight();
        self.states += 1;
        self.branch.push(scene.store(), Visit { number, state: state.clone(), next, weight });
        self.record(action, Some(Arrival { number, state, added, dropped }));
        Ok(())
    }

    fn record(&mut self, action: Action, arrival: Option<Arrival>) {
        let (goal, refused, more_refused) = (self.goal.take(), take(&mut self.refused), take(&mut self.more_refused));
        let made = Move { goal, refused, more_refused, action, output: String::new(), arrival, solution: None };
        self.weight += made.weight();
        self.moves.push_back(made);
        while self.weight > HEAVIEST_PAGE && self.moves.len() > 1 {
            self.weight -= self.moves.pop_front().map_or(0, |first| first.weight());
            self.skipped += 1;
        }
    }
}

impl Move {
    /// About how many bytes it takes to show.
    fn weight(&self) -> usize {
        let applied = if let Action::Apply(rule) = &self.action { rule.text.len() } else { 0 };
        let refused: usize = self.refused.iter().map(|(rule, _)| 2 * LINE_WEIGHT + 4 * rule.text.len()).sum();
        let state = self.arrival.as_ref().map_or(0, |Arrival { state, dropped, .. }| {
            LINE_WEIGHT + state.weight() + dropped.iter().map(formula_weight).sum::<usize>()
        });
        2 * LINE_WEIGHT + self.goal.as_ref().map_or(0, formula_weight) + applied + refused + state + self.output.len()
    }
}
