//! The user, as a running program sees them.

use super::Drawing;

pub trait Console {
    fn tell(&mut self, message: Message);
    fn read_line(&mut self, prompt: &str) -> Input;
}

/// Something for the user to see.
pub enum Message<'a> {
    Output(&'a str),
    ErrorOutput(&'a str),
    Note(&'a str),
    Warning(&'a str),
    Drawing(Drawing),
}

/// The reply to a request for a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// A line, without its end.
    Line(String),
    EndOfFile,
    /// This host cannot ask.
    Unavailable,
    Interrupted,
}

/// The console of a run that only counts.
pub struct Unheard;

impl Console for Unheard {
    fn tell(&mut self, _: Message) {}

    fn read_line(&mut self, _: &str) -> Input {
        Input::Unavailable
    }
}
