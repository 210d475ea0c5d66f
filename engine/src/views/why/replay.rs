//! The constraints of one branch on a store of their own, where any of them can be left out.

use crate::machine::Test;
use std::rc::Rc;

use super::ABRIDGEMENT;
use super::branch::{Deed, Fragment, Step};
use crate::limits::Stop;
use crate::machine::{Machine, SystemTable, Unheard, World};
use crate::program::Clause;
use crate::program::body::conjuncts;
use crate::store::Fingerprint;
use crate::term::{Atom, Word};

/// The predefined goals that do nothing but add a constraint, besides `=`.
const CONSTRAINTS: [&str; 8] = ["{}", "eq", "dif", "sat", "conc3", "size", "mult", "div"];

/// How to call a predefined goal, if it does nothing but add a constraint.
pub fn constraint_test((name, arity): (Atom, usize)) -> Option<Test> {
    if (name, arity) == (Atom::EQUALS, 2) {
        return Some(|context, sides| Ok(context.store.unify(sides[0], sides[1])));
    }
    SystemTable::find((name, arity).into()).filter(|entry| CONSTRAINTS.contains(&entry.name))?.test()
}

/// The least that can be left out.
pub enum Part {
    /// An argument of a goal, and that of a head.
    Equation([Fragment; 2]),
    /// The constraints of a clause, by position, that come from one piece of its text.
    Written(Fragment, Vec<usize>),
    /// A goal that adds a constraint. With several in its braces, `shown` is one of them.
    Constraint { shown: Fragment, test: Test, arguments: Vec<Fragment> },
    /// Where the goal is known as well as it was `before`, it becomes what it was `after`.
    Outcome { goal: Fragment, before: Word, after: Word },
    /// It fails where the goal is exactly as it was on the whole branch.
    Failure(Fragment),
}

impl Part {
    /// Both sides of an equation, and nothing of any other part.
    pub fn sides(&self) -> &[Fragment] {
        if let Self::Equation(sides) = self { sides } else { &[] }
    }
}

pub struct Replay<'a> {
    machine: Box<Machine>,
    world: &'a mut World,
    /// Where each clause is, under the step and the clause of its fragments.
    bases: Vec<(Fragment, usize)>,
    parts: Vec<Part>,
    /// The goal of the [`Part::Failure`] when nothing is left out.
    failing: Option<Fingerprint>,
}

impl<'a> Replay<'a> {
    pub fn of(branch: &[(usize, &Step)], world: &'a mut World) -> Result<Self, Stop> {
        let mut replay =
            Self { machine: Machine::new(world), world, bases: Vec::new(), parts: Vec::new(), failing: None };
        branch.iter().try_for_each(|&(position, step)| replay.add(position, step))?;
        Ok(replay)
    }

    /// The parts of a minimal conflict. None if all the parts together do not conflict.
    pub fn conflict(mut self) -> Result<Option<Vec<Part>>, Stop> {
        let mut kept: Vec<usize> = (0..self.parts.len()).collect();
        if !self.conflicts(&kept)? {
            return Ok(None);
        }
        // Most parts have nothing to do with the conflict, so they go in runs. The last round tries each alone.
        let mut run = kept.len();
        while run > 1 {
            run = run.div_ceil(2);
            let mut end = kept.len();
            while end > 0 {
                let start = end.saturating_sub(run);
                let fewer = [&kept[..start], &kept[end..]].concat();
                if self.conflicts(&fewer)? {
                    kept = fewer;
                }
                end = start;
            }
        }
        let parts = self.parts.into_iter().enumerate();
        Ok(Some(parts.filter(|(position, _)| kept.contains(position)).map(|(_, part)| part).collect()))
    }

    fn add(&mut self, position: usize, step: &Step) -> Result<(), Stop> {
        if let Some(copy) = step.goal.as_ref().filter(|goal| goal.step.is_none()) {
            let base = self.load(copy)?;
            self.machine.store.post_all_loaded(&copy.clause.stored, base)?;
        }
        match (&step.deed, step.goal.clone()) {
            (Deed::Apply(clause), goal) => self.add_rule(position, clause, goal)?,
            (Deed::Constrain, Some(goal)) => self.add_constraints(&goal),
            (Deed::Solve(copies), Some(goal)) => {
                let store = &mut self.machine.store;
                self.parts.push(Part::Outcome {
                    goal,
                    before: store.load(&copies[0])?,
                    after: store.load(&copies[1])?,
                });
            }
            (Deed::Fail, Some(goal)) => self.parts.push(Part::Failure(goal)),
            _ => {}
        }
        Ok(())
    }

    fn add_rule(&mut self, step: usize, clause: &Rc<Clause>, goal: Option<Fragment>) -> Result<(), Stop> {
        let head = Fragment { clause: clause.clone(), term: clause.head(), step: Some(step) };
        self.load(&head)?;
        let arguments = goal.iter().flat_map(Fragment::arguments).zip(head.arguments());
        self.parts.extend(arguments.map(|sides| Part::Equation(sides.into())));
        let constraints = clause.stored.constraints();
        let mut positions: Vec<usize> = (0..constraints.len()).collect();
        positions.sort_by_key(|&position| (constraints[position].span.start, constraints[position].span.end));
        let pieces = positions.chunk_by(|&one, &other| constraints[one].span == constraints[other].span);
        self.parts.extend(pieces.map(|piece| Part::Written(head.clone(), piece.to_vec())));
        Ok(())
    }

    fn add_constraints(&mut self, goal: &Fragment) {
        let stored = &goal.clause.stored;
        let Some(test) = stored.functor(goal.term).and_then(constraint_test) else { return };
        if stored.functor(goal.term) != Some((Atom::CURLY, 1)) || goal.step.is_none() {
            return self.parts.push(Part::Constraint {
                shown: goal.clone(),
                test,
                arguments: goal.arguments().collect(),
            });
        }
        for term in conjuncts(stored, stored.arguments(goal.term)[0]) {
            self.parts.push(Part::Constraint { shown: goal.part(term), test, arguments: vec![goal.part(term)] });
        }
    }

    fn load(&mut self, fragment: &Fragment) -> Result<usize, Stop> {
        let base = self.machine.store.load_unconstrained(&fragment.clause.stored)?;
        self.bases.push((fragment.clone(), base));
        Ok(base)
    }

    fn base(&self, fragment: &Fragment) -> usize {
        self.bases.iter().rfind(|(loaded, _)| loaded.shares_variables(fragment)).expect("a branch holds its rules").1
    }

    fn term(&self, fragment: &Fragment) -> Word {
        fragment.loaded_at(self.base(fragment))
    }

    fn conflicts(&mut self, positions: &[usize]) -> Result<bool, Stop> {
        self.world.limits.poll()?;
        let (probe, parts) = (self.machine.store.begin_probe(), std::mem::take(&mut self.parts));
        let refusal = positions.iter().map(|&position| self.impose(&parts[position])).find(|holds| *holds != Ok(true));
        self.machine.store.end_probe(probe);
        self.parts = parts;
        Ok(refusal.transpose()?.is_some())
    }

    /// Adds a part, and says whether the system is still solvable.
    fn impose(&mut self, part: &Part) -> Result<bool, Stop> {
        let holds = match part {
            Part::Equation([given, expected]) => {
                let (given, expected) = (self.term(given), self.term(expected));
                self.machine.store.unify(given, expected)
            }
            Part::Written(head, positions) => {
                let (base, constraints) = (self.base(head), head.clause.stored.constraints());
                let mut posted = positions.iter().map(|&at| self.machine.store.post_loaded(&constraints[at], base));
                posted.find(|holds| *holds != Ok(true)).transpose()?.is_none()
            }
            Part::Constraint { test, arguments, .. } => {
                let arguments: Vec<Word> = arguments.iter().map(|it| self.machine.store.deref(self.term(it))).collect();
                // With less known a goal may lack an argument that it needs, and then it says nothing.
                test(&mut self.machine.context(self.world, &mut Unheard), &arguments).unwrap_or(true)
            }
            Part::Outcome { goal, before, after } => {
                let (goal, store) = (self.term(goal), &mut self.machine.store);
                !store.subsumes(*before, goal) || store.unify(goal, *after)
            }
            Part::Failure(goal) => {
                let (goal, store) = (self.term(goal), &mut self.machine.store);
                let goal = ABRIDGEMENT.goal(store, goal);
                let now = store.save(&[goal])?;
                *self.failing.get_or_insert_with(|| now.fingerprint()) != now.fingerprint()
            }
        };
        self.world.limits.poll()?;
        Ok(holds && self.machine.store.settle()?)
    }
}
