//! `:tree`: the search tree, as far as the search has walked it.

mod data;
mod excerpt;

use std::rc::Rc;

pub use data::{Content, SearchNode, SearchTree};

use super::watch::{Bookmark, Close, Progress, QUERY, Recorder, Scene, number_of};
use crate::derivation::{Derivation, Event, GoalId, Refusal};
use crate::limits::Stop;
use crate::machine::World;
use crate::program::Clause;
use crate::store::Store;

const NODES_A_PAGE: usize = 80;
/// A larger tree is not drawn again in full when it grows.
const LARGEST_WHOLE_TREE: usize = 3 * NODES_A_PAGE;
const MOST_FAILURES_OF_A_GOAL: usize = 8;
/// About how many bytes a node takes to keep.
const NODE_BYTES: usize = 1000;

/// What the walk needs to know of a node.
#[derive(Clone, Default)]
struct Visit {
    mother: Option<usize>,
    next: Option<GoalId>,
    /// How many daughters this walk has met. A search that goes in rounds meets them again, in the same order.
    met: usize,
    failures: usize,
    /// The search has left it for a later round or turn.
    is_set_aside: bool,
}

pub(crate) struct TreeRecorder {
    nodes: Vec<SearchNode>,
    visits: Vec<Visit>,
    bookmark: Bookmark,
    here: usize,
    /// How many nodes earlier pages have shown.
    shown: usize,
}

impl Recorder for TreeRecorder {
    type Page = SearchTree;

    const STEPS: u64 = 100_000;

    fn new(store: &mut Store) -> Self {
        Self { nodes: Vec::new(), visits: Vec::new(), bookmark: Bookmark::new(store), here: 0, shown: 0 }
    }

    fn notice(&mut self, event: Event<'_>, scene: &mut Scene) -> Result<(), Stop> {
        let left = std::mem::replace(&mut self.here, self.bookmark.get(scene.store()));
        match event {
            Event::Selected { goal, .. } => {
                self.visits[self.here].is_set_aside = false;
                if self.visits[self.here].next != Some(goal) {
                    self.descend(None, scene)?;
                }
            }
            Event::Applied { goal: QUERY, .. } | Event::Succeeded { .. } => self.descend(None, scene)?,
            Event::Unfolded => {
                let (now, _) = scene.state()?;
                if !matches!(&self.nodes[self.here].content, Content::State(state) if state.goals == now.goals) {
                    self.descend(None, scene)?;
                }
            }
            Event::Caught { .. } => self.leaf(left, Content::Thrown),
            Event::Waits { .. } | Event::GaveWay { .. } if left != self.here => self.visits[left].is_set_aside = true,
            Event::Applied { clause, .. } => self.descend(number_of(clause, scene.world), scene)?,
            Event::Refused { refusal: Refusal::Head, .. } => {}
            Event::Refused { goal, clause, refusal } => self.refuse(goal, clause, refusal, scene)?,
            Event::Failed { .. } if self.visits[self.here].met == 0 => self.leaf(self.here, Content::Failure(None)),
            Event::Cut { pruned } => {
                self.choosers(pruned).into_iter().for_each(|node| self.leaf(node, Content::Pruned));
            }
            Event::Horizon => self.visits[self.here].is_set_aside = true,
            Event::Round => self.visits[self.here].met = 0,
            Event::Answer => {
                if !matches!(&self.nodes[self.here].content, Content::State(state) if state.is_final()) {
                    self.descend(None, scene)?;
                }
                self.nodes[self.here].content = Content::Success(scene.solution()?);
            }
            _ => {}
        }
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.nodes.len() - self.shown >= NODES_A_PAGE
    }

    fn bytes(&self) -> usize {
        self.nodes.len() * NODE_BYTES
    }

    fn page(&mut self, progress: Progress, derivation: &mut Derivation, _: &mut World) -> Result<SearchTree, Stop> {
        let is_sequel = self.shown > 0 && self.nodes.len() > LARGEST_WHOLE_TREE;
        let first_new = std::mem::replace(&mut self.shown, self.nodes.len());
        let first_new = if is_sequel { first_new } else { 0 };
        let mut nodes = self.nodes.clone();
        for (mother, content) in self.loose_ends(progress.close, &derivation.open_choices(0), first_new) {
            let daughter = nodes.len();
            nodes[mother].daughters.push(daughter);
            nodes.push(SearchNode { rule: None, content, daughters: Vec::new() });
        }
        let nodes = if is_sequel { excerpt::excerpt(&nodes, first_new) } else { nodes };
        Ok(SearchTree { nodes, is_sequel, progress })
    }
}

impl TreeRecorder {
    /// Goes to the daughter that holds the present state.
    fn descend(&mut self, rule: Option<usize>, scene: &mut Scene) -> Result<(), Stop> {
        // Also a state that is known is written, so that its variables have their names again.
        let (state, next) = scene.state()?;
        self.here = match self.meet_again(self.here) {
            Some(known) => known,
            None => {
                let node = self.add(self.here, rule, Content::State(state));
                self.visits[node].next = next;
                node
            }
        };
        (self.visits[self.here].met, self.visits[self.here].failures) = (0, 0);
        self.bookmark.set(scene.store(), self.here);
        Ok(())
    }

    fn refuse(&mut self, goal: GoalId, clause: &Rc<Clause>, refusal: Refusal, scene: &mut Scene) -> Result<(), Stop> {
        let failures = self.visits.get_mut(self.here).map_or(0, |visit| {
            visit.failures += 1;
            visit.failures
        });
        if failures <= MOST_FAILURES_OF_A_GOAL {
            if self.meet_again(self.here).is_none() {
                self.add(
                    self.here,
                    number_of(clause, scene.world),
                    Content::Failure(scene.reason(goal, clause, refusal)?),
                );
            }
            return Ok(());
        }
        let count = failures - MOST_FAILURES_OF_A_GOAL;
        if count == 1 {
            self.leaf(self.here, Content::MoreFailures(0));
        }
        let is_tally = |&&node: &&usize| matches!(self.nodes[node].content, Content::MoreFailures(_));
        if let Some(&tally) = self.nodes[self.here].daughters.iter().rfind(is_tally) {
            self.nodes[tally].content = Content::MoreFailures(count);
        }
        Ok(())
    }

    fn leaf(&mut self, mother: usize, content: Content) {
        if self.meet_again(mother).is_none() {
            self.add(mother, None, content);
        }
    }

    /// Moves on to a node's next daughter, and gives it if an earlier round has made it.
    fn meet_again(&mut self, mother: usize) -> Option<usize> {
        let visit = self.visits.get_mut(mother)?;
        visit.met += 1;
        self.nodes[mother].daughters.get(visit.met - 1).copied()
    }

    /// The first node is the root, whatever its `mother`.
    fn add(&mut self, mother: usize, rule: Option<usize>, content: Content) -> usize {
        let node = self.nodes.len();
        self.nodes.get_mut(mother).into_iter().for_each(|mother| mother.daughters.push(node));
        self.nodes.push(SearchNode { rule, content, daughters: Vec::new() });
        self.visits.push(Visit { mother: (node > 0).then_some(mother), ..Visit::default() });
        node
    }

    /// The nodes of the present branch at which these goals, oldest first, were selected.
    fn choosers(&self, goals: &[GoalId]) -> Vec<usize> {
        let mut branch = std::iter::successors(Some(self.here), |&node| self.visits[node].mother);
        goals.iter().rev().filter_map(|&goal| branch.find(|&node| self.visits[node].next == Some(goal))).collect()
    }

    /// The leaves that say how the branches from `first_new` on stand, where they have not ended, each with its mother.
    fn loose_ends(&self, close: Close, open_choices: &[GoalId], first_new: usize) -> Vec<(usize, Content)> {
        let end = |position: usize| {
            let SearchNode { content: Content::State(_), daughters, .. } = &self.nodes[position] else { return None };
            match close {
                Close::Aborted if position == self.here => Some(Content::Aborted),
                _ if !daughters.is_empty() => None,
                Close::Paused if position == self.here => Some(Content::Unfinished),
                _ if self.visits[position].is_set_aside => Some(Content::Unfinished),
                _ => Some(Content::Proved),
            }
        };
        let mut ends: Vec<_> = (first_new..self.nodes.len()).filter_map(|node| Some((node, end(node)?))).collect();
        if close != Close::Exhausted && !self.nodes.is_empty() {
            let is_untried = |&node: &usize| {
                let daughters = self.nodes[node].daughters.len();
                node >= first_new && daughters > 0 && self.visits[node].met >= daughters
            };
            ends.extend(
                self.choosers(open_choices).into_iter().filter(is_untried).map(|node| (node, Content::Unfinished)),
            );
        }
        ends
    }
}
