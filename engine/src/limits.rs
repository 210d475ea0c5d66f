//! The one interrupt flag and the one memory budget that every long loop polls.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

const DEFAULT_BUDGET: usize = 1 << 30;
/// Accounts hold estimates, and know nothing of the allocator. The process takes less than this many times their sum.
const MOST_OVERHEAD: usize = 3;

/// Why work was abandoned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("interrupted")]
    Interrupted,
    #[error("out of memory")]
    Memory,
    #[error("a number is too large")]
    NumberSize,
}

/// Stops a session's running cell, from any thread.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Asks the running cell to stop. The request stands until [`Interrupter::clear`].
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Withdraws the request. Call it before a cell, so that an idle interrupt does not hit that cell.
    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether a request stands.
    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// For a flag that something else sets too, such as a signal handler.
impl From<Arc<AtomicBool>> for Interrupter {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

#[derive(Debug)]
struct Shared {
    interrupter: Interrupter,
    /// The memory that the system allows the process.
    cap: Cell<usize>,
    budget: Cell<usize>,
    used: Cell<usize>,
    peak: Cell<usize>,
}

/// A handle on a session's limits. Clones share them.
#[derive(Clone, Debug)]
pub struct Limits(Rc<Shared>);

impl Default for Limits {
    fn default() -> Self {
        Self::new(Interrupter::default())
    }
}

impl Limits {
    pub fn new(interrupter: Interrupter) -> Self {
        let (cap, budget) = (Cell::new(usize::MAX), Cell::new(DEFAULT_BUDGET));
        Self(Rc::new(Shared { interrupter, cap, budget, used: Cell::new(0), peak: Cell::new(0) }))
    }

    #[inline]
    pub fn poll(&self) -> Result<(), Stop> {
        if self.0.interrupter.is_set() { Err(Stop::Interrupted) } else { Ok(()) }
    }

    /// Polls, and checks that `bytes` of scratch memory fit beside what the accounts hold.
    #[inline]
    pub fn afford(&self, bytes: usize) -> Result<(), Stop> {
        self.poll()?;
        if self.used().saturating_add(bytes) > self.budget() { Err(Stop::Memory) } else { Ok(()) }
    }

    pub fn account(&self) -> Account {
        Account { limits: self.clone(), held: Cell::new(0) }
    }

    /// An account of `bytes`, if they fit.
    pub fn hold(&self, bytes: usize) -> Result<Account, Stop> {
        let account = self.account();
        account.report(bytes).map(|()| account)
    }

    pub fn budget(&self) -> usize {
        self.0.budget.get()
    }

    pub fn set_budget(&self, bytes: usize) {
        self.0.budget.set(bytes);
    }

    pub fn set_cap(&self, bytes: usize) {
        self.0.cap.set(bytes);
    }

    /// The largest budget that is spent before the system ends the process.
    pub fn safe_budget(&self) -> usize {
        self.0.cap.get() / MOST_OVERHEAD
    }

    pub fn default_budget(&self) -> usize {
        DEFAULT_BUDGET.min(self.safe_budget())
    }

    pub fn used(&self) -> usize {
        self.0.used.get()
    }

    /// The most that was in use since the last call.
    pub fn take_peak(&self) -> usize {
        self.0.peak.replace(self.used())
    }
}

/// One owner's share of the memory budget, given back when dropped.
#[derive(Debug)]
pub struct Account {
    limits: Limits,
    held: Cell<usize>,
}

impl Account {
    /// Records that the owner now holds `bytes`.
    #[inline]
    pub fn set(&self, bytes: usize) {
        let shared = &self.limits.0;
        let used = shared.used.get() - self.held.replace(bytes) + bytes;
        shared.used.set(used);
        shared.peak.set(shared.peak.get().max(used));
    }

    /// Records that the owner now holds `bytes`, then polls the flag and the budget.
    #[inline]
    pub fn report(&self, bytes: usize) -> Result<(), Stop> {
        self.set(bytes);
        self.limits.afford(0)
    }

    pub fn held(&self) -> usize {
        self.held.get()
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }
}

impl Drop for Account {
    fn drop(&mut self) {
        self.set(0);
    }
}
