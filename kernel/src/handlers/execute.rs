//! `execute_request`: runs a cell.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use prolog3_engine::{Event, Host};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::host::{self, CellHost};
use super::output::{Output, Updates};
use super::shell::{self, Shell};
use crate::memory;
use crate::protocol::Request;
use crate::render::answers::Answers;
use crate::render::failure::Failure;

/// A cell that takes less cannot have used much memory.
const BRIEF_CELL: Duration = Duration::from_millis(50);

#[derive(Deserialize)]
#[serde(default)]
struct Execute {
    code: String,
    silent: bool,
    store_history: bool,
    user_expressions: Option<BTreeMap<String, String>>,
    allow_stdin: bool,
    stop_on_error: bool,
}

impl Default for Execute {
    fn default() -> Self {
        Self {
            code: String::new(),
            silent: false,
            store_history: true,
            user_expressions: None,
            allow_stdin: false,
            stop_on_error: true,
        }
    }
}

impl Shell {
    /// Gives the content of the reply.
    pub(super) fn execute(&mut self, request: &Request) -> Value {
        let (cell, ran) = match shell::content::<Execute>(request) {
            Ok(cell) => {
                let start = Instant::now();
                let ran = self.guarded(|shell| shell.run_cell(request, &cell));
                if start.elapsed() > BRIEF_CELL {
                    memory::give_back();
                }
                (cell, ran)
            }
            Err(failure) => (Execute::default(), Err(failure)),
        };
        let mut reply = match ran {
            Ok(()) => json!({"status": "ok", "payload": [], "user_expressions": self.evaluate_all(&cell)}),
            Err(failure) => {
                if !cell.silent {
                    if cell.stop_on_error {
                        self.queue.abort_cells();
                    }
                    self.outbox.publish(request, "error", &json!(failure));
                }
                failure.reply()
            }
        };
        reply["execution_count"] = self.history.count().into();
        reply
    }

    fn run_cell(&mut self, request: &Request, cell: &Execute) -> Result<(), Failure> {
        let id = request.cell_id();
        if !cell.silent {
            if cell.store_history {
                self.history.record(&cell.code);
            }
            let input = json!({"code": cell.code, "execution_count": self.history.count()});
            self.outbox.publish(request, "execute_input", &input);
        } else if cell.code.is_empty() {
            // Front ends send this to learn the counter or to evaluate expressions; it is not a cell.
            return Ok(());
        }
        // Consoles ignore updates of a display. They are the clients that have a keyboard and no cell ids.
        let updates = if cell.allow_stdin && id.is_none() { Updates::Appended } else { Updates::InPlace };
        let outbox = &self.outbox;
        let output = Output::new(updates, |kind: &str, content: Value| {
            if !cell.silent {
                outbox.publish(request, kind, &content);
            }
        });
        let errors = host::with_timely_flushes(output, |output| {
            let mut host = CellHost::new(request, output, cell.allow_stdin.then_some(&self.keyboard));
            self.session.run_cell(&cell.code, id.as_deref(), &mut host);
            host.into_errors()
        });
        Failure::of(&errors).map_or(Ok(()), Err)
    }

    fn evaluate_all(&mut self, cell: &Execute) -> Map<String, Value> {
        let mut evaluate =
            |query: &str| self.guarded(|shell| shell.evaluate(query)).unwrap_or_else(|failure| failure.reply());
        cell.user_expressions.iter().flatten().map(|(name, query)| (name.clone(), evaluate(query))).collect()
    }

    /// A user expression is a query, and its value is the first page of its answers.
    fn evaluate(&mut self, query: &str) -> Result<Value, Failure> {
        let mut page = Page::default();
        self.session.run_query(query, &mut page);
        match page.failure {
            Some(failure) => Err(failure),
            None => Ok(json!({"status": "ok", "data": page.answers.display(), "metadata": {}})),
        }
    }
}

#[derive(Default)]
struct Page {
    answers: Answers,
    failure: Option<Failure>,
}

impl Host for Page {
    fn emit(&mut self, event: Event) {
        match event {
            Event::Answer(answer) if !self.answers.is_full() => self.answers.push(answer),
            Event::End(end) => self.answers.close(end),
            Event::Error(error) if self.failure.is_none() => self.failure = Failure::of(&[error]),
            _ => {}
        }
    }
}
