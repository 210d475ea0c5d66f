//! Which cell an interrupt hits: the running one, or else one that has arrived and is about to run; never a later one.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use prolog3_engine::Interrupter;
use signal_hook::consts::SIGINT;

#[derive(Default)]
pub struct Interrupts {
    interrupter: Interrupter,
    unfinished_cells: AtomicUsize,
    closed: AtomicBool,
}

impl Interrupts {
    /// The handler sets the engine's flag itself, so a signal cannot be overtaken by a request sent after it.
    pub fn with_signal_handler() -> io::Result<Self> {
        let flag = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register(SIGINT, flag.clone())?;
        Ok(Self { interrupter: flag.into(), ..Self::default() })
    }

    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    pub fn interrupt(&self) {
        self.interrupter.interrupt();
    }

    /// Notes that a cell has arrived, and forgets any interrupt that came while there was none.
    pub fn admit(self: &Arc<Self>) -> Ticket {
        if self.unfinished_cells.fetch_add(1, Ordering::SeqCst) == 0 {
            self.interrupter.clear();
        }
        Ticket(self.clone())
    }

    /// Stops the running cell for good: the kernel is exiting.
    pub fn close(&self) {
        self.closed.store(true, Ordering::SeqCst);
        self.interrupt();
    }

    pub fn is_closed(&self) -> bool {
        self.closed.load(Ordering::SeqCst)
    }
}

/// Stands for an unfinished cell. Drop it before the reply, after which an interrupt is no longer meant for that cell.
pub struct Ticket(Arc<Interrupts>);

impl Drop for Ticket {
    fn drop(&mut self) {
        self.0.interrupter.clear();
        self.0.unfinished_cells.fetch_sub(1, Ordering::SeqCst);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::Interrupts;

    #[test]
    fn an_idle_interrupt_is_forgotten() {
        let interrupts = Arc::new(Interrupts::default());
        interrupts.interrupt();
        let _cell = interrupts.admit();
        assert!(!interrupts.interrupter().is_set());
    }

    #[test]
    fn an_interrupt_outlasts_new_arrivals_and_ends_with_its_cell() {
        let interrupts = Arc::new(Interrupts::default());
        let first = interrupts.admit();
        interrupts.interrupt();
        let _second = interrupts.admit();
        assert!(interrupts.interrupter().is_set());
        drop(first);
        assert!(!interrupts.interrupter().is_set());
    }
}
