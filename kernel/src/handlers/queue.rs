//! The shell channel's requests, on their way from the sockets to the engine's thread.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use super::interrupts::{Interrupts, Ticket};
use crate::protocol::Request;

/// Cells that follow each other this closely are taken to come from one Run All.
const BATCH_GAP: Duration = Duration::from_millis(40);

/// The longest that an error is held back while such cells keep coming.
const BATCH_WAIT: Duration = Duration::from_secs(1);

pub struct Job {
    pub request: Request,
    /// Held by the cells that are to run, and by no other job.
    pub ticket: Option<Ticket>,
    /// The job is a cell that was waiting when another failed.
    pub aborted: bool,
    arrival: Instant,
}

pub struct Entrance {
    jobs: Sender<Job>,
    interrupts: Arc<Interrupts>,
}

impl Entrance {
    pub fn push(&self, request: Request) {
        let ticket = (request.kind() == "execute_request").then(|| self.interrupts.admit());
        // Should the engine's thread be gone, the main loop notices by itself.
        let _ = self.jobs.send(Job { request, ticket, aborted: false, arrival: Instant::now() });
    }
}

pub struct Queue {
    jobs: Receiver<Job>,
    aborted: VecDeque<Job>,
    latest_arrival: Instant,
    interrupts: Arc<Interrupts>,
}

impl Queue {
    pub fn new(interrupts: Arc<Interrupts>) -> (Entrance, Self) {
        let (sender, jobs) = mpsc::channel();
        let entrance = Entrance { jobs: sender, interrupts: interrupts.clone() };
        (entrance, Self { jobs, aborted: VecDeque::new(), latest_arrival: Instant::now(), interrupts })
    }

    /// Waits for the next job. There is none once the kernel is exiting.
    pub fn pop(&mut self) -> Option<Job> {
        let job = self.aborted.pop_front().or_else(|| self.jobs.recv().ok())?;
        self.latest_arrival = job.arrival;
        (!self.interrupts.is_closed()).then_some(job)
    }

    /// Aborts the waiting cells, and those still on their way: a cell can fail faster than Run All sends the next.
    ///
    /// Call it before telling of the failure, so that no cell sent in answer to that is caught.
    pub fn abort_cells(&mut self) {
        let last_call = Instant::now() + BATCH_WAIT;
        while let Some(left) = last_call.checked_duration_since(Instant::now()) {
            let patience = BATCH_GAP.saturating_sub(self.latest_arrival.elapsed()).min(left);
            let Ok(job) = self.jobs.recv_timeout(patience) else { return };
            let is_cell = job.ticket.is_some();
            if is_cell {
                self.latest_arrival = job.arrival;
            }
            self.aborted.push_back(Job { ticket: None, aborted: is_cell, ..job });
        }
    }
}
