//! From the resolvent's outline to a [`State`].

use super::{Goal, Scene, Standing, State};
use crate::derivation::{GoalId, Item, Line, Purpose, Status};
use crate::limits::Stop;
use crate::store::Store;
use crate::syntax::{Formula, Role};
use crate::term::{Atom, Word};

const MOST_GOALS: usize = 16;
const MOST_CONSTRAINTS: usize = 32;
/// The goals of a group that lies deeper stand directly in the group around it.
const DEEPEST_GROUP: usize = 8;

impl Scene<'_> {
    /// The present state, and the goal that is first in line.
    pub fn state(&mut self) -> Result<(State, Option<GoalId>), Stop> {
        let mut lines = self.derivation.outline();
        let goal_lines = || lines.iter().enumerate().filter(|(_, line)| term_of(line).is_some());
        let goals_left_out = goal_lines().count().saturating_sub(MOST_GOALS);
        let end = goal_lines().nth(MOST_GOALS).map_or(lines.len(), |(position, _)| position);
        lines.truncate(end);
        unwrap_calls(self.store(), &mut lines);
        let written = self.write_with_values(&lines.iter().filter_map(term_of).collect::<Vec<_>>())?;
        let mut system = written.system;
        // The store knows the goals that are put aside as constraints too.
        system.retain(|constraint| !written.goals.contains(constraint) || !lines.iter().any(is_waiting));
        let left_out = [goals_left_out, system.len().saturating_sub(MOST_CONSTRAINTS)];
        system.truncate(MOST_CONSTRAINTS);
        let next = first_in_line(&lines);
        Ok((State { goals: nest(self.store(), &lines, written.goals, next), system, left_out }, next))
    }
}

fn term_of(line: &Line) -> Option<Word> {
    match line.item {
        Item::Goal { term, .. } | Item::Upcoming(term) => Some(term),
        Item::Turn { .. } | Item::Seal { .. } => None,
    }
}

/// `catch/3` and `not/1` put their goal in a `call/1` that the user did not write.
fn unwrap_calls(store: &Store, lines: &mut [Line]) {
    let mut is_wrapped = false;
    for line in lines {
        if let (true, Item::Goal { term, .. }) = (is_wrapped, &mut line.item) {
            *term = store.matching(*term, Atom::CALL).map_or(*term, |[inner]| inner);
        }
        is_wrapped = matches!(line.item, Item::Seal { purpose: Purpose::Catch | Purpose::Negation, .. });
    }
}

fn is_waiting(line: &Line) -> bool {
    matches!(line.item, Item::Goal { status: Status::Waiting, .. })
}

/// None where a library predicate or a negation has the next move.
fn first_in_line(lines: &[Line]) -> Option<GoalId> {
    let position = lines.iter().position(|line| term_of(line).is_some())?;
    let Line { level, item: Item::Goal { id, status: Status::Ready, .. } } = lines[position] else { return None };
    let comes_first = |line: &Line| {
        line.level >= level && matches!(line.item, Item::Seal { purpose: Purpose::Library | Purpose::Negation, .. })
    };
    (!lines[..position].iter().any(comes_first)).then_some(id)
}

/// A group whose goals are still being read.
struct Group {
    level: usize,
    /// Without its goals.
    head: Goal,
    /// Where those start.
    first: usize,
}

fn nest(store: &Store, lines: &[Line], texts: Vec<Formula>, next: Option<GoalId>) -> Vec<Goal> {
    let (mut goals, mut open, mut texts) = (Vec::new(), Vec::<Group>::new(), texts.into_iter());
    for &Line { level, item } in lines {
        while let Some(group) = open.pop_if(|group| group.level >= level) {
            close(group, &mut goals);
        }
        let mut single = |index, standing| texts.next().map(|text| Goal::Single { text, index, standing });
        match item {
            Item::Goal { id, written, index, status, .. } => {
                let is_fixed = written.is_some_and(|written| store.deref(written) == Atom::FIX.into());
                let index = if is_fixed { Some("fix".to_owned()) } else { index.map(|index| index.to_string()) };
                let standing = match status {
                    Status::Waiting => Standing::Waiting,
                    _ if next == Some(id) => Standing::Next,
                    _ => Standing::Later,
                };
                goals.extend(single(index, standing));
            }
            Item::Upcoming(_) => goals.extend(single(None, Standing::Later)),
            _ if open.len() == DEEPEST_GROUP => {}
            _ => open.extend(empty_group(store, item).map(|head| Group { level, head, first: goals.len() })),
        }
    }
    open.into_iter().rev().for_each(|group| close(group, &mut goals));
    goals
}

/// None for the seals that only keep other goals from interrupting.
fn empty_group(store: &Store, item: Item) -> Option<Goal> {
    let name = match item {
        Item::Turn { index, .. } => {
            return Some(Goal::Node { index: index.map(|(index, left)| [left, index]), goals: Vec::new() });
        }
        Item::Seal { purpose: Purpose::Condition | Purpose::SoftCondition, .. } => "if",
        Item::Seal { purpose: Purpose::Negation | Purpose::Catch | Purpose::Library, term, .. } => {
            store.functor(term)?.0.text()
        }
        _ => return None,
    };
    Some(Goal::Within { name: name.to_owned(), goals: Vec::new() })
}

fn close(Group { mut head, first, .. }: Group, all: &mut Vec<Goal>) {
    let is_finished_node = all.len() == first && matches!(head, Goal::Node { .. });
    if let Goal::Node { goals, .. } | Goal::Within { goals, .. } = &mut head {
        *goals = all.split_off(first);
    }
    all.extend((!is_finished_node).then_some(head));
}

impl State {
    /// Whether no goal is left to select.
    pub(crate) fn is_final(&self) -> bool {
        self.goals.iter().all(|goal| matches!(goal, Goal::Single { standing: Standing::Waiting, .. }))
    }

    /// The text of the goal that is first in line.
    pub(crate) fn next_goal(&self) -> Option<&Formula> {
        let mut pending = Vec::from_iter(&self.goals);
        loop {
            match pending.pop()? {
                Goal::Single { text, standing: Standing::Next, .. } => return Some(text),
                Goal::Single { .. } => {}
                Goal::Node { goals, .. } | Goal::Within { goals, .. } => pending.extend(goals),
            }
        }
    }

    /// About how many bytes it takes to show.
    pub(crate) fn weight(&self) -> usize {
        let (mut pending, mut weight) = (Vec::from_iter(&self.goals), self.system.iter().map(formula_weight).sum());
        while let Some(goal) = pending.pop() {
            match goal {
                Goal::Single { text, .. } => weight += formula_weight(text),
                Goal::Node { goals, .. } | Goal::Within { goals, .. } => {
                    weight += GROUP_WEIGHT;
                    pending.extend(goals);
                }
            }
        }
        weight
    }
}

const GROUP_WEIGHT: usize = 300;

/// About how many bytes it takes to typeset a formula. A fraction costs most.
pub fn formula_weight(formula: &Formula) -> usize {
    let is_fraction = |(role, text): &(Role, &str)| *role == Role::Number && text.contains(['/', 'r']);
    150 + 5 * formula.text().len() + 400 * formula.pieces().filter(is_fraction).count()
}
