//! A cell's events as Jupyter outputs: batched, in order, and within limits.
//!
//! In a notebook, where one output ends and the next begins depends on the events alone and not on their timing,
//! so the same cell is always stored the same way.

use std::mem;

use prolog3_engine::Event;
use serde_json::{Value, json};
use uuid::Uuid;

use crate::render::answers::Answers;
use crate::render::text::prefix;
use crate::render::{Display, remark, view};

/// What a program may print in one cell. Jupyter's server cuts a stream at about this much a second.
const MAX_PRINTED_BYTES: usize = 1_000_000;

/// After this much in one cell, answers and views come as plain text.
const MAX_RICH_BYTES: usize = 3_000_000;

/// After this much, or this many outputs, they do not come at all.
const MAX_DISPLAYED_BYTES: usize = 6_000_000;
const MAX_OUTPUTS: usize = 2000;

/// How a table of answers grows while its query runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Updates {
    InPlace,
    /// New answers start a new table, for clients that ignore updates.
    Appended,
}

/// The last output, which further events may extend.
enum Open {
    Nothing,
    Stream {
        name: &'static str,
        unsent: String,
    },
    /// `id` is set once the answers have been displayed.
    Answers {
        answers: Answers,
        id: Option<String>,
        changed: bool,
    },
}

/// Takes a message's type and content.
type Publish<'a> = Box<dyn FnMut(&str, Value) + Send + 'a>;

pub struct Output<'a> {
    publish: Publish<'a>,
    updates: Updates,
    open: Open,
    printed_bytes: usize,
    displayed_bytes: usize,
    outputs: usize,
    cut: bool,
}

impl<'a> Output<'a> {
    pub fn new(updates: Updates, publish: impl FnMut(&str, Value) + Send + 'a) -> Self {
        let publish = Box::new(publish);
        Self { publish, updates, open: Open::Nothing, printed_bytes: 0, displayed_bytes: 0, outputs: 0, cut: false }
    }

    pub fn show(&mut self, event: Event) {
        if self.outputs >= MAX_OUTPUTS || self.displayed_bytes >= MAX_DISPLAYED_BYTES {
            return self.cut_short();
        }
        match event {
            Event::Output(text) => self.print("stdout", &text),
            Event::ErrorOutput(text) => self.print("stderr", &text),
            Event::Answer(answer) => {
                if matches!(&self.open, Open::Answers { answers, .. } if answers.is_full()) {
                    self.finish();
                }
                self.extend_answers(|answers| answers.push(answer));
            }
            Event::End(end) => {
                self.extend_answers(|answers| answers.close(end));
                self.finish();
            }
            Event::View(shown) => self.display_alone(view::display(&shown)),
            Event::Note(text) | Event::Definitions(text) => self.display_alone(remark::note(&text)),
            Event::Warning(text) => self.display_alone(remark::warning(&text)),
            _ => {}
        }
    }

    /// Sends what is held back. The last output can still grow.
    pub fn flush(&mut self) {
        match &mut self.open {
            Open::Stream { name, unsent } if !unsent.is_empty() => {
                (self.publish)("stream", json!({"name": name, "text": mem::take(unsent)}));
            }
            Open::Answers { .. } if self.updates == Updates::Appended => self.finish(),
            Open::Answers { answers, id, changed } if *changed => {
                *changed = false;
                let (display, shown_as) = (answers.display(), id.clone());
                let id = id.get_or_insert_with(|| Uuid::new_v4().to_string()).clone();
                self.send_display(display, shown_as.is_some(), Some(id));
            }
            _ => {}
        }
    }

    /// Sends what is held back and ends the last output.
    pub fn finish(&mut self) {
        if matches!(self.open, Open::Stream { .. }) {
            self.flush();
        }
        match mem::replace(&mut self.open, Open::Nothing) {
            Open::Nothing => return,
            Open::Stream { .. } => {}
            Open::Answers { answers, id, .. } => {
                self.displayed_bytes += self.send_display(answers.display(), id.is_some(), id)
            }
        }
        self.outputs += 1;
    }

    fn print(&mut self, stream: &'static str, text: &str) {
        let Some(room) = MAX_PRINTED_BYTES.checked_sub(self.printed_bytes).filter(|_| !text.is_empty()) else { return };
        self.printed_bytes += text.len();
        let fitting = prefix(text, room);
        match &mut self.open {
            Open::Stream { name, unsent } if *name == stream => unsent.push_str(fitting),
            _ => {
                self.finish();
                self.open = Open::Stream { name: stream, unsent: fitting.to_owned() };
            }
        }
        if text.len() > room {
            self.display_alone(remark::warning(
                "This cell has printed 1 MB, and the rest of what it prints is dropped. Interrupt the kernel to stop it.",
            ));
        }
    }

    fn extend_answers(&mut self, extend: impl FnOnce(&mut Answers)) {
        if !matches!(self.open, Open::Answers { .. }) {
            self.finish();
            self.open = Open::Answers { answers: Answers::default(), id: None, changed: true };
        }
        if let Open::Answers { answers, changed, .. } = &mut self.open {
            extend(answers);
            *changed = true;
        }
    }

    fn display_alone(&mut self, display: Display) {
        self.finish();
        self.displayed_bytes += self.send_display(display, false, None);
        self.outputs += 1;
    }

    /// Gives the size of what was sent.
    fn send_display(&mut self, mut display: Display, is_update: bool, id: Option<String>) -> usize {
        if self.displayed_bytes + display.bytes() > MAX_RICH_BYTES {
            display = Display::plain(display.text);
        }
        let kind = if is_update { "update_display_data" } else { "display_data" };
        let transient = id.map_or(json!({}), |id| json!({"display_id": id}));
        (self.publish)(kind, json!({"data": display, "metadata": {}, "transient": transient}));
        display.bytes()
    }

    fn cut_short(&mut self) {
        if !mem::replace(&mut self.cut, true) {
            self.display_alone(remark::warning(
                "This cell has shown too much, and the rest of its output is dropped. Interrupt the kernel to stop it.",
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use prolog3_engine::Event;
    use serde_json::Value;

    use super::{MAX_OUTPUTS, MAX_PRINTED_BYTES, Output, Updates};
    use crate::render::testing::events;

    /// The type and the plain text of each message, with a flush after every event when `slowly`.
    fn messages(events: impl IntoIterator<Item = Event>, updates: Updates, slowly: bool) -> Vec<(String, String)> {
        let mut messages = Vec::new();
        let mut output = Output::new(updates, |kind: &str, content: Value| {
            let text = content["text"].as_str().or(content["data"]["text/plain"].as_str());
            messages.push((kind.to_owned(), text.unwrap().to_owned()));
        });
        for event in events {
            output.show(event);
            if slowly {
                output.flush();
            }
        }
        output.finish();
        drop(output);
        messages
    }

    const TWO_ANSWERS: &str = "pp(1) -> ; pp(2) -> ;";

    #[test]
    fn a_slow_query_ends_in_the_same_display_as_a_quick_one() {
        let quick = messages(events(TWO_ANSWERS, "pp(x)?"), Updates::InPlace, false);
        let slow = messages(events(TWO_ANSWERS, "pp(x)?"), Updates::InPlace, true);
        assert_eq!(quick, [("display_data".into(), "{x = 1}\n{x = 2}\n2 answers, no more.".into())]);
        assert_eq!(slow[0], ("display_data".into(), "{x = 1}".into()));
        assert_eq!(slow[2..], [("update_display_data".into(), quick[0].1.clone())]);
    }

    #[test]
    fn a_console_gets_each_answer_once_and_no_update() {
        let slow = messages(events(TWO_ANSWERS, "pp(x)?"), Updates::Appended, true);
        assert!(slow.iter().all(|(kind, _)| kind == "display_data"));
        assert_eq!(Vec::from_iter(slow.iter().map(|sent| &sent.1)), ["{x = 1}", "{x = 2}", "2 answers, no more."]);
    }

    #[test]
    fn printing_and_answers_keep_their_order() {
        let sent = messages(events(TWO_ANSWERS, "pp(x) out(x)?"), Updates::InPlace, false);
        assert_eq!(
            Vec::from_iter(sent.iter().map(|sent| &sent.1)),
            ["1", "{x = 1}", "2", "{x = 2}\n2 answers, no more."]
        );
    }

    #[test]
    fn a_flood_is_cut_between_characters_and_later_results_still_show() {
        let flood = std::iter::repeat_n(Event::Output("€".repeat(1000)), 1000);
        let sent = messages(flood.chain([Event::Note("done".into())]), Updates::InPlace, false);
        assert_eq!(sent[0].1, "€".repeat(MAX_PRINTED_BYTES / 3));
        assert!(sent[1].1.contains("1 MB"));
        assert_eq!(sent[2..], [("display_data".into(), "done".into())]);
    }

    #[test]
    fn the_number_of_outputs_is_limited() {
        let turns = [Event::Output("a".into()), Event::ErrorOutput("b".into())];
        let sent = messages(turns.into_iter().cycle().take(10 * MAX_OUTPUTS), Updates::InPlace, false);
        assert_eq!(sent.len(), MAX_OUTPUTS + 2);
        assert!(sent[MAX_OUTPUTS + 1].1.contains("shown too much"));
    }
}
