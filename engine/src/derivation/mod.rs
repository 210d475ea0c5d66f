//! The explicit resolvent: computation rules, search orders, and the steps that traces observe.
//!
//! The fair rules are those of S. Janot's thesis on fair computation rules for Prolog (1991), chapters II and III. The
//! goal tree runs on deadlines (`resolvent`), fair negation on trials (`negation`), and programs without indices are
//! kept safe by joins, seals and waiting.
//!
//! The derivation shares the machine's store, clauses and built-ins. All of its resolvent is on the heap.

mod body;
mod builtins;
mod choice;
mod clauses;

mod control;
mod goal;
mod horizon;
mod join;
mod meaning;
mod negation;
mod observer;
mod outline;
mod resolvent;
mod rules;
mod seal;
mod sprint;
mod template;
#[cfg(test)]
mod tests;
mod waiting;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::machine::Message;

pub use goal::GoalId;
pub use observer::{Event, Observer, Refusal};
pub use outline::{Item, Line, Status};
pub use rules::{INFINITE, Index, Rules, Search, Strategy};
pub use seal::Purpose;

use crate::limits::{Account, Stop};
use crate::machine::{Abort, Console, Machine, World};
use crate::program::body::Goals;
use crate::program::{BODY, Clause, PredicateId};
use crate::store::Store;
use crate::term::{Atom, Word};
use body::Cause;
use choice::{Alternative, Choice};
use goal::{Goal, List, NONE, new_record};
use resolvent::Resolvent;

/// The limits are looked at once in this many selections.
const SELECTIONS_BETWEEN_CHECKS: u64 = 1024;
const ALLOWED_EFFORT: u64 = 8_000_000;
/// A cut in the query leaves only the root.
const QUERY_CUT: usize = 1;

/// A query under way.
pub struct Derivation {
    machine: Box<Machine>,
    query: Rc<Clause>,
    rules: Rules,
    next: Next,
    state: State,
    /// The root is the first.
    choices: Vec<Choice>,
    horizon: horizon::Horizon,
    trials: negation::Trials,
    meanings: meaning::Meanings,
    procedures: sprint::Procedures,
    /// For each predicate, whether it had a cut when it had this many clauses.
    cutting: FxHashMap<PredicateId, (usize, bool)>,
    /// These three only grow. Selections count all goals, also those that are no step.
    steps: u64,
    selections: u64,
    effects: u64,
    /// The selection at which the limits are looked at next.
    next_check: u64,
    /// Where the budget of the present run ends.
    last_step: u64,
    /// The same for the effort of the store.
    last_effort: u64,
    notes_given: Vec<&'static str>,
    ancestry: Option<observer::Ancestry>,
    account: Account,
}

/// All that backtracking restores, besides the store.
#[derive(Clone, Copy)]
struct State {
    resolvent: Resolvent,
    /// A compound of the query's named variables.
    variables: Word,
    /// A record of the list of goals that have woken.
    inbox: Word,
    /// How many goals are put aside or in the inbox.
    waiting: usize,
    enclosure: seal::Enclosure,
    order: join::Order,
    next_goal: GoalId,
    /// In the search tree, from 1. Not kept in a depth-first search.
    depth: u64,
}

/// What a derivation runs in.
pub struct Surroundings<'a> {
    pub world: &'a mut World,
    pub console: &'a mut dyn Console,
    /// Only for a derivation that was made by [`Derivation::observed`].
    pub observer: Option<&'a mut dyn Observer>,
}

/// Why a run ended.
#[derive(Debug)]
pub enum Outcome {
    /// The store holds it until the next run.
    Answer,
    Exhausted,
    BudgetSpent,
    /// An interrupt, an exception that nothing caught, or `halt`. The derivation is over.
    Aborted(Abort),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Start,
    Forward,
    Backward,
    Answer,
    Exhausted,
}

/// An exception is [`Abort::Uncaught`] until a `catch/3` has been looked for.
type Progress = Result<Next, Abort>;

impl State {
    const TERMS: usize = 5;

    fn terms(&self) -> [Word; Self::TERMS] {
        let Resolvent { goals, frame, .. } = self.resolvent;
        [goals.first, goals.last, frame, self.variables, self.inbox]
    }

    fn set_terms(&mut self, terms: &[Word]) {
        self.resolvent.goals = List { first: terms[0], last: terms[1] };
        (self.resolvent.frame, self.variables, self.inbox) = (terms[2], terms[3], terms[4]);
    }
}

impl Derivation {
    /// The query is a clause whose head is ignored.
    pub fn new(query: Rc<Clause>, rules: Rules, world: &mut World) -> Self {
        let state = State {
            resolvent: Resolvent::EMPTY,
            variables: NONE,
            inbox: NONE,
            waiting: 0,
            enclosure: seal::Enclosure::default(),
            order: join::Order::default(),
            next_goal: GoalId(1),
            depth: 1,
        };
        Self {
            machine: Machine::new(world),
            query,
            rules,
            next: Next::Start,
            state,
            choices: Vec::new(),
            horizon: horizon::Horizon::new(rules.search),
            trials: negation::Trials::default(),
            meanings: meaning::Meanings::default(),
            procedures: sprint::Procedures::default(),
            cutting: FxHashMap::default(),
            steps: 0,
            selections: 0,
            effects: 0,
            next_check: 0,
            last_step: 0,
            last_effort: u64::MAX,
            notes_given: Vec::new(),
            ancestry: None,
            account: world.limits.account(),
        }
    }

    /// Makes a new derivation keep the lineage of its goals, and collect no garbage.
    pub fn observed(mut self) -> Self {
        self.machine.stop_collecting();
        self.ancestry = Some(vec![Default::default()]);
        self
    }

    /// Goes on to the next answer, for at most `budget` more steps.
    pub fn run(&mut self, budget: u64, around: &mut Surroundings) -> Outcome {
        self.last_step = self.steps.saturating_add(budget);
        loop {
            let progress = match self.next {
                Next::Exhausted => return Outcome::Exhausted,
                Next::Answer => {
                    self.next = Next::Backward;
                    return Outcome::Answer;
                }
                Next::Start => self.start(around),
                Next::Forward if self.is_proved() => Ok(self.answer(around)),
                _ if self.steps >= self.last_step || self.is_worn_out() => return Outcome::BudgetSpent,
                Next::Forward => self.advance(around),
                Next::Backward => self.backtrack(around),
            };
            let progress = match progress {
                Err(Abort::Uncaught(ball)) => self.throw(ball, around),
                progress => progress,
            };
            self.next = *progress.as_ref().unwrap_or(&Next::Exhausted);
            if let Err(abort) = progress {
                return Outcome::Aborted(abort);
            }
        }
    }

    /// Has runs also end after a few more seconds' worth of effort, since steps can grow ever more costly.
    pub fn allow_some_effort(&mut self) {
        self.last_effort = self.machine.store.effort().saturating_add(ALLOWED_EFFORT);
    }

    pub fn is_worn_out(&self) -> bool {
        self.machine.store.effort() >= self.last_effort
    }

    /// The successful rule applications and built-in calls so far, on all branches.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn store(&mut self) -> &mut Store {
        &mut self.machine.store
    }

    /// The query's named variables, in the order of its origin's names.
    pub fn variables(&self) -> &[Word] {
        self.machine.store.arguments(self.state.variables)
    }

    /// After an answer, whether another may follow.
    pub fn may_have_more(&self) -> bool {
        self.horizon.has_frontier() || self.choices.iter().any(Choice::has_alternative)
    }

    fn start(&mut self, around: &mut Surroundings) -> Progress {
        let (query, goal) = (self.query.clone(), Goal { cut: QUERY_CUT, ..Goal::new(NONE, GoalId(0)) });
        self.plant_root(around.world);
        let store = &mut self.machine.store;
        let base = store.load_unconstrained(&query.stored)?;
        self.state.variables = query.gather_variables(store, base);
        self.state.inbox = new_record(store, Atom::CURLY, [Word::NIL]);
        let body = if query.is_fact() { Goals::new() } else { self.body_goals(self.machine.store.cell(base + BODY))? };
        self.tell(Event::Trying { goal: goal.id, clause: &query, base }, around);
        let before = around.observer.is_some().then(|| self.push_choice(Alternative::Nothing, &goal, around.world));
        let mut goals = match self.post_constraints(&goal, &query.stored, base)? {
            Ok(woken) => woken,
            Err(refusal) => {
                before.into_iter().for_each(|choice| _ = self.abandon(choice));
                self.tell(Event::Refused { goal: goal.id, clause: &query, refusal }, around);
                return Ok(Next::Exhausted);
            }
        };
        goals.extend(body);
        self.keep_choices(QUERY_CUT);
        self.replace(&goal, &goals, Cause::Unfolding, around);
        self.tell(Event::Applied { goal: goal.id, clause: &query, base }, around);
        Ok(Next::Forward)
    }

    fn is_proved(&self) -> bool {
        self.state.resolvent.frame == NONE && self.state.resolvent.goals.is_empty() && !self.has_mail()
    }

    fn answer(&mut self, around: &mut Surroundings) -> Next {
        if self.release_deferred_goal() {
            return Next::Forward;
        }
        if self.is_replaying() {
            return Next::Backward;
        }
        self.tell(Event::Answer, around);
        Next::Answer
    }

    /// Brings the next goal to the front and runs it, or leaves a frame that has none.
    fn advance(&mut self, around: &mut Surroundings) -> Progress {
        if self.selections >= self.next_check || self.machine.store.collection_is_due() {
            self.keep_house(around.world)?;
        }
        if self.selections >= self.trials.deadline() {
            return Ok(self.break_off_trial(around));
        }
        self.empty_inbox(around);
        let (resolvent, store) = (&mut self.state.resolvent, &mut self.machine.store);
        while resolvent.goals.is_empty() && resolvent.is_in_turn(store) {
            resolvent.close_turn(store);
        }
        if resolvent.goals.is_empty() {
            return if resolvent.frame == NONE { Ok(Next::Forward) } else { self.close_seal(around) };
        }
        let rotates = resolvent.clock >= resolvent.deadline;
        while resolvent.clock >= resolvent.deadline {
            resolvent.fold_turn(store);
        }
        resolvent.descend(store);
        if rotates {
            self.depart_from_order(around);
            self.tell(Event::Rotated, around);
        }
        if !self.deepen(around) {
            return Ok(Next::Backward);
        }
        self.selections += 1;
        self.run_first(around)
    }

    fn keep_house(&mut self, world: &mut World) -> Result<(), Stop> {
        self.next_check = self.selections + SELECTIONS_BETWEEN_CHECKS;
        let ancestry = self.ancestry.as_deref().unwrap_or_default();
        self.account.set(size_of_val(&self.choices[..]) + size_of_val(ancestry));
        let mut terms = self.state.terms();
        let outcome = self.machine.keep_house(&mut terms, world);
        self.state.set_terms(&terms);
        outcome
    }

    /// Takes note of a step of the program, which costs every turn on the left branch one unit.
    fn count_step(&mut self, goal: &Goal) {
        if !goal.in_library {
            self.steps += u64::from(!self.is_replaying());
            self.state.resolvent.clock += 1;
            self.make_parent(goal.id);
        }
    }

    fn note_once(&mut self, note: &'static str, around: &mut Surroundings) {
        if !self.notes_given.contains(&note) {
            self.notes_given.push(note);
            around.console.tell(Message::Note(note));
        }
    }
}
