//! Watching a derivation.

use std::rc::Rc;

use super::goal::{Goal, GoalId};
use super::{Derivation, Surroundings};
use crate::machine::World;
use crate::program::Clause;
use crate::term::Word;

/// While a derivation is observed nothing is collected, so terms stay where they are until backtracking undoes them.
/// The goals inside library predicates are never reported.
pub trait Observer {
    /// The store is settled, and may be looked at through [`Derivation::store`]. So may the goals and the choices.
    fn notice(&mut self, event: Event<'_>, derivation: &mut Derivation, world: &World);

    /// Whether to try also the clauses that indexing would skip. They then count as choices.
    fn wants_every_clause(&self) -> bool {
        false
    }
}

/// Why a clause does not apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The head and the goal are different trees.
    Head,
    /// They unify, but not with the constraints already in the system.
    Store,
    /// By its position among the constraints of the clause or query.
    Constraint(usize),
}

/// The query is a clause that is applied to goal 0. A clause's variable with cell `n` is at address `base + n`.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// It is still the first of the goals. After `call/N` is unfolded, the goal it calls may be selected under its id.
    Selected {
        goal: GoalId,
        term: Word,
    },
    /// The clause is on the heap, and nothing is unified yet.
    Trying {
        goal: GoalId,
        clause: &'a Rc<Clause>,
        base: usize,
    },
    /// A step: the body has replaced the goal.
    Applied {
        goal: GoalId,
        clause: &'a Rc<Clause>,
        base: usize,
    },
    /// The store is as it was before the clause was tried.
    Refused {
        goal: GoalId,
        clause: &'a Rc<Clause>,
        refusal: Refusal,
    },
    /// A step: a built-in or cut has succeeded. Also a fair negation, when its goal has failed.
    Succeeded {
        goal: GoalId,
    },
    /// A step: `catch/3`, `not/1` or a library predicate has started, and the goals that it calls come next.
    Entered {
        goal: GoalId,
    },
    /// A built-in or negation has failed, or the last clause was refused.
    Failed {
        goal: GoalId,
    },
    /// A control construct was replaced by a part of it. That is no step.
    Unfolded,
    /// A cut or a condition has removed the choices that these goals had left.
    Cut {
        pruned: &'a [GoalId],
    },
    /// The state is again that in which this goal was selected, but it is not among the goals.
    Backtracked {
        goal: GoalId,
    },
    /// This `catch/3` has taken an exception. All since its start is undone.
    Caught {
        goal: GoalId,
    },
    /// The goal is put aside until a variable is bound. If it was under way, all since its start is undone.
    Waits {
        goal: GoalId,
    },
    Woken,
    /// A negation lets other goals go first. If it was under way, all since its start is undone.
    GaveWay {
        goal: GoalId,
    },
    /// Nodes of the goal tree have moved behind their siblings.
    Rotated,
    /// The branch is left unfinished in this round of the search.
    Horizon,
    /// The search starts again from its root, which may be a later node than the query.
    Round,
    /// No goal can be selected. An answer that an earlier round gave is not reported.
    Answer,
}

/// A goal's place in the proof tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lineage {
    /// The goal whose step made it; 0 for the query's goals.
    pub parent: GoalId,
    /// 0 for the query's goals.
    pub depth: usize,
    pub in_library: bool,
}

/// The lineage of the goals of the present branch, by id, and the lineage that each gives its children.
pub(super) type Ancestry = Vec<(Lineage, Lineage)>;

impl Derivation {
    #[inline]
    pub(super) fn tell(&mut self, event: Event<'_>, around: &mut Surroundings) {
        if let Some(observer) = &mut around.observer {
            observer.notice(event, self, around.world);
        }
    }

    #[inline]
    pub(super) fn tell_about(&mut self, goal: &Goal, event: Event<'_>, around: &mut Surroundings) {
        if !goal.in_library {
            self.tell(event, around);
        }
    }

    /// An id for a goal that comes from `parent`.
    #[inline]
    pub(super) fn new_id(&mut self, parent: &Goal) -> GoalId {
        let id = self.state.next_goal;
        self.state.next_goal.0 += 1;
        if let Some(ancestry) = &mut self.ancestry {
            let lineage = Lineage { in_library: parent.in_library, ..ancestry[parent.id.0].1 };
            ancestry.truncate(id.0);
            ancestry.push((lineage, lineage));
        }
        id
    }

    /// Makes a goal that takes a step the parent of what replaces it. A construct leaves that to its own parent.
    pub(super) fn make_parent(&mut self, goal: GoalId) {
        if let Some((own, children)) = self.ancestry.as_mut().map(|ancestry| &mut ancestry[goal.0]) {
            *children = Lineage { parent: goal, depth: own.depth + 1, in_library: false };
        }
    }

    /// Of a goal of the present branch, in an observed derivation.
    pub fn lineage(&self, goal: GoalId) -> Lineage {
        self.ancestry.as_ref().and_then(|ancestry| ancestry.get(goal.0)).map_or_else(Lineage::default, |(own, _)| *own)
    }

    /// Whether goals may be selected in another order than the written one.
    pub fn reorders_goals(&self) -> bool {
        self.rules.strategy.is_fair()
    }

    /// The goals that have left choices, oldest first, from this place among the choices on.
    pub fn open_choices(&self, from: usize) -> Vec<GoalId> {
        let open = self.choices.iter().skip(from).filter(|choice| choice.has_alternative()).map(|choice| choice.goal);
        open.filter(|&goal| !self.lineage(goal).in_library).collect()
    }
}
