//! The resolvent as data, for those who show it.

use rustc_hash::FxHashMap;

use super::Derivation;
use super::goal::{Goal, GoalId, List, NONE, Written};
use super::join::held_by;
use super::resolvent::Turn;
use super::rules::{INFINITE, Index};
use super::seal::{Purpose, Seal, Sealed};
use crate::term::Word;

/// A line of the resolvent's outline. What lies below a node follows it, one level deeper.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub level: usize,
    pub item: Item,
}

#[derive(Clone, Copy, Debug)]
pub enum Item {
    /// `index` is what counts under the strategy, where that is finite and known.
    Goal { id: GoalId, term: Word, written: Option<Word>, index: Option<Index>, status: Status },
    /// A node of the goal tree, with its index and the steps left of it where those are finite. A node without siblings
    /// or indices is left out.
    Turn { index: Option<(Index, Index)> },
    /// Goals that run without interruption on behalf of this one.
    Seal { goal: GoalId, term: Word, purpose: Purpose },
    /// A goal, with its written index if any, that appears when the seal before it is proved.
    Upcoming(Word),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Ready,
    /// It waits for goals to its left.
    Held,
    /// It waits for a variable.
    Waiting,
}

struct Outline<'a> {
    derivation: &'a Derivation,
    lines: Vec<Line>,
    /// How many of the goals that each join waits for have been listed.
    listed: FxHashMap<Word, usize>,
}

impl Derivation {
    /// The goals in order, the waiting ones last.
    pub fn outline(&self) -> Vec<Line> {
        let store = &self.machine.store;
        let mut outline = Outline { derivation: self, lines: Vec::new(), listed: FxHashMap::default() };
        // The left branch from the inside out: each node, its seal if it is one, and the goals after it.
        let (mut branch, mut nodes) = (self.state.resolvent, Vec::new());
        while branch.frame != NONE {
            let (item, seal) = if branch.is_in_turn(store) {
                (Some(turn_item(branch.close_turn(store).0)), None)
            } else {
                let Sealed { seal, outside, .. } = Sealed::of(store, branch.frame);
                branch = outside;
                let item = Item::Seal { goal: seal.goal.id, term: seal.goal.term, purpose: seal.purpose };
                (Some(item).filter(|_| !seal.goal.in_library), Some(seal))
            };
            nodes.push((item, seal, branch.goals));
        }
        let opened = nodes.iter().rev().filter_map(|(item, ..)| *item);
        outline.lines.extend(opened.enumerate().map(|(level, item)| Line { level, item }));
        let mut level = outline.lines.len();
        outline.list(self.state.resolvent.goals, level);
        for (item, seal, goals) in nodes {
            level -= usize::from(item.is_some());
            seal.into_iter().for_each(|seal| outline.after_seal(&seal, level));
            outline.list(goals, level);
        }
        self.waiting_goals().iter().for_each(|goal| outline.goal(goal, Status::Waiting, 0));
        outline.lines
    }

    /// At an answer, the goals that never ran because they wait for a goal that waits for a variable.
    pub fn held_goals(&self) -> Vec<Word> {
        let held = |line: Line| match line.item {
            Item::Goal { term, status: Status::Held, .. } => Some(term),
            _ => None,
        };
        if self.state.waiting == 0 { Vec::new() } else { self.outline().into_iter().filter_map(held).collect() }
    }
}

impl Outline<'_> {
    fn list(&mut self, goals: List, level: usize) {
        let store = &self.derivation.machine.store;
        let mut pending = vec![(goals, level)];
        while let Some((goals, level)) = pending.pop() {
            if goals.is_empty() {
                continue;
            }
            pending.push((goals.rest(store), level));
            match Turn::of_subtree(store, goals.first) {
                Some((turn, children)) => {
                    self.lines.push(Line { level, item: turn_item(turn) });
                    pending.push((children, level + 1));
                }
                None => self.goal(&Goal::of(store, goals.first), Status::Ready, level),
            }
        }
    }

    fn goal(&mut self, goal: &Goal, status: Status, level: usize) {
        if !goal.in_library {
            self.push_goal(goal, status, level);
            self.held_after(goal.join, level);
        }
    }

    /// A held goal comes right after the last of those that it waits for, which is where it will run.
    fn held_after(&mut self, mut join: Word, level: usize) {
        while let Some((held, unproved)) = held_by(&self.derivation.machine.store, join) {
            let listed = self.listed.entry(join).or_default();
            *listed += 1;
            if *listed < unproved {
                break;
            }
            self.push_goal(&held, Status::Held, level);
            join = held.join;
        }
    }

    fn push_goal(&mut self, goal: &Goal, status: Status, level: usize) {
        let strategy = self.derivation.rules.strategy;
        let written = Written::of(&self.derivation.machine.store, goal.written).ok();
        let index = strategy.default_index().and(written).map(|it| strategy.index(it.steps()).min(goal.limit));
        let (written, index) = (Some(goal.written).filter(|&it| it != NONE), index.filter(|&index| index < INFINITE));
        self.lines.push(Line { level, item: Item::Goal { id: goal.id, term: goal.term, written, index, status } });
    }

    fn after_seal(&mut self, seal: &Seal, level: usize) {
        if seal.purpose != Purpose::Fixed && !seal.goal.in_library {
            let rest = seal.rest(&self.derivation.machine.store);
            self.lines.extend(rest.into_iter().map(|term| Line { level, item: Item::Upcoming(term) }));
            self.held_after(seal.goal.join, level);
        }
    }
}

fn turn_item(turn: Turn) -> Item {
    Item::Turn { index: (turn.index < INFINITE).then_some((turn.index, turn.steps_left.max(0))) }
}
