//! The engine's thread: takes the shell channel's requests one at a time.

use crate::memory::new_session;
use std::sync::mpsc::Receiver;

use prolog3_engine::{Interrupter, Mode, Session};
use serde_json::{Value, json};

use super::history::History;
use super::host::Keyboard;
use super::queue::{Job, Queue};
use super::{control, editing};
use crate::bug;
use crate::protocol::{Channel, Outbox, Request};
use crate::render::failure::Failure;

pub struct Shell {
    pub(super) session: Session,
    pub(super) outbox: Outbox,
    pub(super) queue: Queue,
    pub(super) keyboard: Keyboard,
    pub(super) history: History,
}

impl Shell {
    pub fn new(outbox: Outbox, queue: Queue, input_replies: Receiver<Request>, interrupter: Interrupter) -> Self {
        let keyboard = Keyboard::new(outbox.clone(), input_replies, interrupter.clone());
        Self { session: new_session(Mode::Notebook, interrupter), outbox, queue, keyboard, history: History::default() }
    }

    pub fn run(mut self) {
        let outbox = self.outbox.clone();
        while let Some(Job { request, ticket, aborted, .. }) = self.queue.pop() {
            outbox.while_busy(&request, || {
                let reply = if aborted {
                    // With an execution count, JupyterLab would show the cell as having run.
                    Some(json!({"status": "aborted"}))
                } else {
                    self.guarded(|shell| shell.answer(&request)).unwrap_or_else(|failure| Some(failure.reply()))
                };
                drop(ticket);
                if let Some(reply) = reply {
                    outbox.reply(Channel::Shell, &request, &reply);
                }
            });
        }
    }

    /// Runs `work` so that a panic in it costs the running query and nothing else.
    pub(super) fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Failure>) -> Result<T, Failure> {
        bug::catch(|| work(self)).unwrap_or_else(|report| {
            self.session.recover();
            Err(Failure::bug(report))
        })
    }

    /// The content of the reply. Comm messages and unknown requests have none.
    fn answer(&mut self, request: &Request) -> Result<Option<Value>, Failure> {
        Ok(Some(match request.kind() {
            "execute_request" => self.execute(request),
            "kernel_info_request" => control::kernel_info(),
            "complete_request" => editing::complete(&self.session, &content(request)?),
            "inspect_request" => editing::inspect(&self.session, &content(request)?),
            "is_complete_request" => editing::is_complete(&self.session, &content(request)?),
            "history_request" => self.history.reply(&content(request)?),
            "comm_info_request" => json!({"status": "ok", "comms": {}}),
            "comm_open" => {
                // This kernel has no comm targets, and the protocol asks it to say so at once.
                let opened: Value = request.content().unwrap_or_default();
                self.outbox.publish(request, "comm_close", &json!({"comm_id": opened["comm_id"], "data": {}}));
                return Ok(None);
            }
            _ => return Ok(None),
        }))
    }
}

pub(super) fn content<T: serde::de::DeserializeOwned>(request: &Request) -> Result<T, Failure> {
    request.content().map_err(Failure::bad_request)
}
