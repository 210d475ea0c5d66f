//! The kernel as the engine sees it while a cell runs: somewhere to send events, and someone to ask for a line.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use prolog3_engine::{Error, Event, Host, Input, Interrupter};
use serde::Deserialize;
use serde_json::json;

use super::output::Output;
use crate::protocol::{Channel, Outbox, Request};

/// Output is batched for this long, which keeps a flood within the rate that Jupyter's server lets through.
const FLUSH_PERIOD: Duration = Duration::from_millis(100);

const INTERRUPT_POLL_PERIOD: Duration = Duration::from_millis(10);

/// Enough for every syntax error that anyone would read.
const MAX_ERRORS: usize = 100;

/// What consoles send for Ctrl-D.
const END_OF_FILE: &str = "\u{4}";

/// Runs `work`, which keeps this thread busy, while another thread sends on what it puts in `output`.
pub fn with_timely_flushes<'a, T>(output: Output<'a>, work: impl FnOnce(&Mutex<Output<'a>>) -> T) -> T {
    let output = &Mutex::new(output);
    thread::scope(|scope| {
        // Dropped on a panic too, so the answers found until then are still shown.
        let (_working, work_ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            while work_ended.recv_timeout(FLUSH_PERIOD) == Err(RecvTimeoutError::Timeout) {
                lock(output).flush();
            }
            lock(output).finish();
        });
        work(output)
    })
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct CellHost<'a, 'o> {
    request: &'a Request,
    output: &'a Mutex<Output<'o>>,
    keyboard: Option<&'a Keyboard>,
    errors: Vec<Error>,
}

impl<'a, 'o> CellHost<'a, 'o> {
    pub fn new(request: &'a Request, output: &'a Mutex<Output<'o>>, keyboard: Option<&'a Keyboard>) -> Self {
        Self { request, output, keyboard, errors: Vec::new() }
    }

    pub fn into_errors(self) -> Vec<Error> {
        self.errors
    }
}

impl Host for CellHost<'_, '_> {
    fn emit(&mut self, event: Event) {
        match event {
            Event::Error(error) if self.errors.len() < MAX_ERRORS => self.errors.push(error),
            event => lock(self.output).show(event),
        }
    }

    fn read_line(&mut self, prompt: &str) -> Input {
        let Some(keyboard) = self.keyboard else { return Input::Unavailable };
        lock(self.output).finish();
        keyboard.ask(self.request, prompt)
    }
}

/// The stdin channel.
pub struct Keyboard {
    outbox: Outbox,
    replies: Receiver<Request>,
    interrupter: Interrupter,
}

#[derive(Deserialize)]
struct InputReply {
    value: String,
}

impl Keyboard {
    pub fn new(outbox: Outbox, replies: Receiver<Request>, interrupter: Interrupter) -> Self {
        Self { outbox, replies, interrupter }
    }

    fn ask(&self, cell: &Request, prompt: &str) -> Input {
        // A late reply to a question that was interrupted does not answer this one.
        self.replies.try_iter().for_each(drop);
        self.outbox.send(Channel::Stdin, cell, "input_request", &json!({"prompt": prompt, "password": false}));
        while !self.interrupter.is_set() {
            match self.replies.recv_timeout(INTERRUPT_POLL_PERIOD) {
                Ok(reply) if reply.kind() == "input_reply" && reply.shares_sender_with(cell) => {
                    return match reply.content() {
                        Ok(InputReply { value }) if value == END_OF_FILE => Input::EndOfFile,
                        Ok(InputReply { value }) => Input::Line(value),
                        Err(_) => Input::Unavailable,
                    };
                }
                Ok(_) | Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        Input::Interrupted
    }
}
