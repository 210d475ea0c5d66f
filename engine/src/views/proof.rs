//! `:proof`: the proof tree of each answer.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::watch::{Journal, PAGE_WEIGHT, Progress, QUERY, Recorder, Rule, Scene, Solution, formula_weight};
use crate::derivation::{Derivation, Event, GoalId};
use crate::limits::Stop;
use crate::machine::World;
use crate::program::Clause;
use crate::store::Store;
use crate::syntax::Formula;
use crate::term::Word;

const PROOFS_A_PAGE: usize = 10;
/// A larger proof shows the goals nearest to its root.
const MOST_GOALS: usize = 100;
const MOST_CONSTRAINTS: usize = 32;
/// About how many bytes it takes to show a goal, besides its text.
const GOAL_WEIGHT: usize = 600;

/// The proofs of some answers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proofs {
    /// In the order found.
    pub proofs: Vec<Proof>,
    /// How far the search has come.
    pub progress: Progress,
}

/// Why an answer holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proof {
    /// The answer.
    pub solution: Solution,
    /// Each comes after the one that it helps to prove.
    pub goals: Vec<ProvedGoal>,
    /// The positions of the query's own goals.
    pub roots: Vec<usize>,
    /// How many more goals the query has.
    pub more_roots: usize,
    /// What the answer's system says of the variables in the goals.
    pub constraints: Vec<Formula>,
}

/// A goal in a [`Proof`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProvedGoal {
    /// With the values that its variables have in the answer.
    pub text: Formula,
    /// None for a predefined goal.
    pub rule: Option<Rule>,
    /// The positions of the goals that prove it.
    pub premises: Vec<usize>,
    /// How many more premises it has, whose proofs are left out for want of room.
    pub more_premises: usize,
}

struct Step {
    goal: GoalId,
    term: Word,
    clause: Option<Rc<Clause>>,
}

pub(crate) struct Prover {
    branch: Journal<Step>,
    proofs: Vec<Proof>,
    weight: usize,
}

impl Recorder for Prover {
    type Page = Proofs;

    const STEPS: u64 = 200_000;

    fn new(store: &mut Store) -> Self {
        Self { branch: Journal::new(store), proofs: Vec::new(), weight: 0 }
    }

    fn notice(&mut self, event: Event<'_>, scene: &mut Scene) -> Result<(), Stop> {
        match event {
            Event::Applied { goal, clause, .. } if goal != QUERY => self.step(goal, Some(clause.clone()), scene),
            Event::Succeeded { goal } | Event::Entered { goal } | Event::Caught { goal } => {
                self.step(goal, None, scene)
            }
            Event::Answer => {
                self.branch.catch_up(scene.store());
                let proof = self.proof(scene)?;
                self.weight += proof.goals.iter().map(|goal| GOAL_WEIGHT + formula_weight(&goal.text)).sum::<usize>();
                self.proofs.push(proof);
            }
            _ => {}
        }
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.proofs.len() >= PROOFS_A_PAGE || self.weight >= PAGE_WEIGHT
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.branch[..])
    }

    fn page(&mut self, progress: Progress, _: &mut Derivation, _: &mut World) -> Result<Proofs, Stop> {
        self.weight = 0;
        Ok(Proofs { proofs: std::mem::take(&mut self.proofs), progress })
    }
}

impl Prover {
    fn step(&mut self, goal: GoalId, clause: Option<Rc<Clause>>, scene: &mut Scene) {
        let term = scene.term_of(goal);
        if !scene.is_construct(term) {
            self.branch.push(scene.store(), Step { goal, term, clause });
        }
    }

    /// The steps that prove each goal, in the order of its rule, whatever order the strategy took them in.
    fn premises(&self, derivation: &Derivation) -> FxHashMap<GoalId, Vec<&Step>> {
        let mut premises = FxHashMap::<GoalId, Vec<&Step>>::default();
        for step in self.branch.iter() {
            premises.entry(derivation.lineage(step.goal).parent).or_default().push(step);
        }
        if derivation.reorders_goals() {
            premises.values_mut().for_each(|steps| steps.sort_by_key(|step| step.goal));
        }
        premises
    }

    fn proof(&self, scene: &mut Scene) -> Result<Proof, Stop> {
        let (premises, mut shown) = (self.premises(scene.derivation), Vec::<&Step>::new());
        // Breadth first: for the query and then for each goal shown, which premises are shown and how many are not.
        let mut families = Vec::new();
        while families.len() <= shown.len() {
            let goal = families.len().checked_sub(1).map_or(QUERY, |position| shown[position].goal);
            let (all, first) = (premises.get(&goal).map_or(&[][..], Vec::as_slice), shown.len());
            shown.extend(all.iter().take(MOST_GOALS - first));
            families.push((Vec::from_iter(first..shown.len()), first + all.len() - shown.len()));
        }
        let (roots, more_roots) = families.remove(0);
        let mut written = scene.write(&shown.iter().map(|step| step.term).collect::<Vec<_>>())?;
        written.system.truncate(MOST_CONSTRAINTS);
        let mut goals = Vec::new();
        for ((step, text), (premises, more_premises)) in shown.into_iter().zip(written.goals).zip(families) {
            let rule = step.clause.as_ref().map(|clause| Rule::of(clause, scene.world)).transpose()?;
            goals.push(ProvedGoal { text, rule, premises, more_premises });
        }
        Ok(Proof { solution: scene.solution()?, goals, roots, more_roots, constraints: written.system })
    }
}
