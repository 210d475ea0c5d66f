//! Goals that wait for others of their body, and the note that order may have mattered.
//!
//! A join holds one goal and counts the unproved goals that it waits for. Children inherit their parent's join.

use std::ops::ControlFlow::{Break, Continue};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::goal::{Goal, List, NONE, fields, new_record, set_field};
use super::meaning::{Nature, inputs};
use super::rules::Strategy;
use super::{Derivation, Surroundings};
use crate::machine::World;
use crate::program::body::Conditional;
use crate::store::{ListEnd, Store};
use crate::term::{Atom, Word};

const JOIN: Atom = Atom::ascii(b'j');
const UNPROVED: usize = 0;
const BOND: usize = 2;
const ORDER_NOTE: &str = "Goals were reordered around a cut, a test or a built-in with an effect, \
    so answers and output may differ from those of the standard order.";

/// What a goal of a body waits for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bond {
    Free,
    /// Its left neighbour.
    Fixed,
    /// All goals to its left, and no other goal can run meanwhile: their order is nobody else's concern.
    Sheltered,
    /// All goals to its left, while others may overtake it.
    Exposed,
    /// All goals to its left, or until they can only wait.
    Deferred,
}

const BONDS: [Bond; 5] = [Bond::Free, Bond::Fixed, Bond::Sheltered, Bond::Exposed, Bond::Deferred];

/// How far a branch has departed from the standard order.
#[derive(Clone, Copy, Default)]
pub(super) struct Order {
    pub is_disturbed: bool,
    /// How many exposed goals are held.
    pub exposed: usize,
}

/// The goal that a join still holds, and how many goals it waits for.
pub(super) fn held_by(store: &Store, join: Word) -> Option<(Goal, usize)> {
    let [unproved, goal, bond] = (join != NONE).then(|| fields(store, join))?;
    (BONDS[bond.to_count()] != Bond::Free).then(|| (Goal::of(store, goal), unproved.to_count()))
}

/// Makes a join wait for one more goal.
pub(super) fn enter_join(store: &mut Store, join: Word) {
    if join != NONE {
        let [unproved] = fields(store, join);
        set_field(store, join, UNPROVED, Word::count(unproved.to_count() + 1));
    }
}

impl Derivation {
    /// What each goal of a body waits for; nothing where all are free.
    pub(super) fn bonds(&mut self, goals: &[Goal], strategy: Strategy, world: &mut World) -> SmallVec<[Bond; 8]> {
        let mut bonds = SmallVec::new();
        if !strategy.is_fair() || goals.len() < 2 {
            return bonds;
        }
        let mut after_effect = false;
        for (position, goal) in goals.iter().enumerate() {
            let nature = self.nature_of_construct(goal.term, world);
            let store = &self.machine.store;
            let is_dependent = || depends_on(store, goal.term, &goals[..position]);
            bonds.push(match nature {
                _ if position == 0 => Bond::Free,
                _ if store.deref(goal.written) == Atom::FIX.into() => Bond::Fixed,
                _ if goal.written != NONE => Bond::Free,
                Nature::Output | Nature::Change => Bond::Exposed,
                Nature::Follower if after_effect => Bond::Exposed,
                Nature::Inspection if is_dependent() => Bond::Exposed,
                Nature::Relation if is_open_ended(store, goal.term) && is_dependent() => Bond::Deferred,
                _ => Bond::Free,
            });
            after_effect |= nature >= Nature::Output;
        }
        if self.state.resolvent.is_alone(&self.machine.store) && !self.state.order.is_disturbed {
            let last_held = bonds.iter_mut().rev().take_while(|bond| **bond != Bond::Free);
            last_held.filter(|bond| **bond == Bond::Exposed).for_each(|bond| *bond = Bond::Sheltered);
        }
        bonds
    }

    pub(super) fn new_join(&mut self, held: Word, bond: Bond) -> Word {
        self.state.order.exposed += usize::from(bond == Bond::Exposed);
        new_record(&mut self.machine.store, JOIN, [Word::ZERO, held, Word::count(bond as usize)])
    }

    /// Takes note that a goal is gone. After the last, the held goal comes first.
    pub(super) fn leave_join(&mut self, join: Word) {
        if join == NONE {
            return;
        }
        let [unproved, held, bond] = fields(&self.machine.store, join);
        set_field(&mut self.machine.store, join, UNPROVED, Word::count(unproved.to_count() - 1));
        if unproved.to_count() > 1 || BONDS[bond.to_count()] == Bond::Free {
            return;
        }
        let goal = Goal::of(&self.machine.store, held);
        self.close_seals_inside(goal.id);
        match BONDS[bond.to_count()] {
            Bond::Sheltered => self.state.order.is_disturbed = false,
            Bond::Exposed => self.state.order.exposed -= 1,
            Bond::Fixed => self.fix(&goal),
            Bond::Deferred | Bond::Free => {}
        }
        self.put_first(&goal);
    }

    /// When all goals in the innermost seal wait, lets one go that was only deferred. It may bind what they wait for.
    pub(super) fn release_deferred_goal(&mut self) -> bool {
        if self.state.waiting == 0 {
            return false;
        }
        let (store, mut seen) = (&self.machine.store, FxHashSet::default());
        let waiting = self.waiting_goals().into_iter().filter(|goal| goal.id >= self.state.enclosure.first_goal);
        let mut joins: Vec<Word> = waiting.map(|goal| goal.join).rev().collect();
        while let Some(join) = joins.pop() {
            let Some((held, _)) = held_by(store, join).filter(|_| seen.insert(join)) else { continue };
            if fields::<3>(store, join)[BOND] == Word::count(Bond::Deferred as usize) {
                set_field(&mut self.machine.store, join, BOND, Word::count(Bond::Free as usize));
                self.put_first(&held);
                return true;
            }
            joins.push(held.join);
        }
        false
    }

    pub(super) fn put_first(&mut self, goal: &Goal) {
        let record = goal.record(&mut self.machine.store);
        self.state.resolvent.push_front(List::of(record), &mut self.machine.store);
    }

    /// Takes note that a goal lets later ones go first.
    pub(super) fn depart_from_order(&mut self, around: &mut Surroundings) {
        self.state.order.is_disturbed = true;
        if self.state.order.exposed > 0 || self.state.enclosure.minds_order {
            self.note_once(ORDER_NOTE, around);
        }
    }

    /// Called when a goal runs whose meaning depends on the order. One with an index runs when its author wants.
    pub(super) fn mind_order_of(&mut self, goal: &Goal, around: &mut Surroundings) {
        if self.state.order.is_disturbed && !goal.in_library && goal.written == NONE && !self.state.enclosure.is_fixed {
            self.note_once(ORDER_NOTE, around);
        }
    }
}

/// Whether a goal to its left may bind a variable that a test looks at. A negation binds none.
fn depends_on(store: &Store, test: Word, left: &[Goal]) -> bool {
    let inspected = Conditional::of(store, test).map_or_else(|| inputs(store, test), |it| [it.condition][..].into());
    let variables: FxHashSet<Word> = store.variables(&inspected).into_iter().collect();
    let binders = left.iter().map(|goal| goal.term).filter(|&term| store.functor(term) != Some((Atom::NOT, 1)));
    let find_shared = |variable| if variables.contains(&variable) { Break(()) } else { Continue(()) };
    !variables.is_empty() && store.visit_variables(&binders.collect::<Vec<_>>(), find_shared).is_break()
}

/// With its last argument given, a relation such as `length/2`, `member/2` or `append/3` has few solutions.
fn is_open_ended(store: &Store, relation: Word) -> bool {
    store.arguments(relation).last().is_some_and(|&last| matches!(store.skip_list(last).1, ListEnd::Variable(_)))
}
