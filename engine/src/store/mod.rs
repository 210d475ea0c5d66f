//! The system of constraints: a heap of trees, a trail to undo changes, and the only caller of the solvers.
//!
//! Unification only binds. Binding a constrained variable queues it, and [`Store::settle`] then tells the solvers and
//! the waiting constraints, to a fixed point. Words stay valid until the next [`Store::collect`], or until an
//! [`Store::undo`] to a mark older than they are.

mod booleans;
mod boxed;
mod collect;
mod compare;
mod constraint;
mod copy;
mod difference;
mod export;
mod heap;
mod lists;
mod numeric;
mod projection;
mod propagate;
mod shape;
mod sort;
mod stored;
mod sum;
mod suspension;
mod trail;
mod traverse;
mod unchecked;
mod unify;
mod variable;

use std::collections::VecDeque;

pub use booleans::Truths;
pub use collect::Roots;
pub use constraint::{Constraint, Kind, LinearKind};
pub use export::Exporter;
pub use heap::Term;
pub use lists::ListEnd;
pub use projection::{Purpose, Residue, Row, Scratch};
pub use sort::Sort;
pub use stored::{Charged, Fingerprint, Stored, StoredConstraint};
pub use sum::Sum;
pub use trail::Mark;
pub use unchecked::{Cursor, Unchecked};

use crate::limits::{Account, Limits, Stop};
use crate::solver::{boolean, linear};
use crate::term::{Atom, Word};
use trail::Change;
use variable::Owners;

/// The cell that holds the backtrackable global variables.
const GLOBALS: usize = 0;
/// The cell that counts the concatenations that wait.
const CONCATENATIONS: usize = 1;
/// Addresses have 32 bits; the margin covers what is allocated between two checks.
const MAX_CELLS: usize = 3 << 30;

/// Building this many cells takes about as long as propagating one value.
const CELLS_PER_EFFORT: usize = 64;

pub struct Store {
    heap: Unchecked<Word>,
    trail: Vec<Change>,
    /// The newest mark that may be returned to. Only changes to older cells are trailed.
    boundary: Mark,
    /// All ones while the occurs check has every change trailed, whatever the boundary; else 0.
    trail_all: u32,
    /// Set when the driver should look up before its next step: see [`Store::needs_attention`].
    attention: bool,
    /// Where the trail opens a level of the solvers.
    levels: Vec<usize>,
    linear: linear::Solver,
    linear_owners: Owners,
    boolean: boolean::Solver,
    boolean_owners: Owners,
    /// Constrained variables that were bound, and whose constraints have not heard of it.
    bound: VecDeque<usize>,
    /// Suspensions to look at again.
    agenda: VecDeque<Word>,
    /// The suspensions of goals whose wait is over, for the driver to run.
    woken: Vec<Word>,
    /// Every suspension in order of age, with retired ones until the next collection.
    suspensions: Vec<Word>,
    /// With the occurs check on: how much of the trail has been checked for cycles.
    occurs_checked: Option<usize>,
    /// The heap size at which a collection is due.
    collect_at: usize,
    /// The same for all memory in use, much of which may be the solvers'.
    collect_at_bytes: usize,
    /// The same for [`linear::Solver::collection_pressure`].
    collect_at_pressure: usize,

    /// See [`Store::effort`].
    effort: u64,
    account: Account,
    /// Symbols are never freed, so a store answers only for those that were made in its time.
    atom_bytes_at_start: usize,
}

impl Store {
    pub fn new(limits: &Limits) -> Self {
        let mut heap = Unchecked::default();
        heap.extend([Word::NIL, Word::count(0)]);
        Self {
            heap,
            trail: Vec::new(),
            boundary: Mark::default(),
            trail_all: 0,
            attention: false,
            levels: Vec::new(),
            linear: linear::Solver::new(limits),
            linear_owners: Owners::default(),
            boolean: boolean::Solver::new(limits),
            boolean_owners: Owners::default(),
            bound: VecDeque::new(),
            agenda: VecDeque::new(),
            woken: Vec::new(),
            suspensions: Vec::new(),
            occurs_checked: None,
            collect_at: collect::next_gap(0, limits),
            collect_at_pressure: collect::bearable_pressure(0),
            collect_at_bytes: limits.used() + collect::room(limits),

            effort: 0,
            account: limits.account(),
            atom_bytes_at_start: Atom::table_bytes(),
        }
    }

    pub fn limits(&self) -> &Limits {
        self.account.limits()
    }

    /// Whether the driver must call [`Store::settle`], and look at the limits, before its next step.
    #[inline(always)]
    pub fn needs_attention(&self) -> bool {
        self.attention
    }

    pub fn ask_for_attention(&mut self) {
        self.attention = true;
    }

    /// How much has been propagated and built so far: a measure of time that is the same on every machine.
    pub fn effort(&self) -> u64 {
        self.effort
    }

    /// Brings the memory account up to date.
    pub fn update_account(&self) {
        let atoms = Atom::table_bytes() - self.atom_bytes_at_start;
        self.account.set(atoms + self.heap.len() * size_of::<Word>() + self.trail.len() * size_of::<Change>());
    }

    /// Checks that `cells` more cells fit the budget. Call it before building anything whose size a user chose.
    pub fn reserve(&mut self, cells: usize) -> Result<(), Stop> {
        self.effort = self.effort.saturating_add((cells / CELLS_PER_EFFORT) as u64);
        let wanted = self.heap.len().saturating_add(cells);
        if wanted > MAX_CELLS {
            return Err(Stop::Memory);
        }
        self.update_account();
        self.limits().afford(cells * size_of::<Word>())
    }

    /// The term that holds the backtrackable global variables; at first `[]`.
    pub fn globals(&self) -> Word {
        self.cell(GLOBALS)
    }

    pub fn set_globals(&mut self, globals: Word) {
        self.assign(GLOBALS, globals);
    }
}

/// Why a constraint was not added.
#[derive(Clone, Copy, Debug)]
enum Refusal {
    Unsolvable,
    Stopped(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

type Solving<T = ()> = Result<T, Refusal>;

fn require(holds: bool) -> Solving {
    if holds { Ok(()) } else { Err(Refusal::Unsolvable) }
}

/// `None` where the system became unsolvable.
fn verdict<T>(outcome: Solving<T>) -> Result<Option<T>, Stop> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Refusal::Unsolvable) => Ok(None),
        Err(Refusal::Stopped(stop)) => Err(stop),
    }
}
