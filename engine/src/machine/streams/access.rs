//! How a built-in gets at the stream that it is given, with ISO's errors.

use super::{Channel, Direction, StreamId, Unit};
use crate::machine::{Context, Fault};
use crate::term::{Atom, Word};

impl Context<'_> {
    /// The open stream that a stream term or an alias names.
    pub(in crate::machine) fn stream(&self, term: Word) -> Result<StreamId, Fault> {
        let streams = &self.world.streams;
        let id = match (term.to_atom(), StreamId::of_term(self.store, term)) {
            (Some(alias), _) => streams.with_alias(alias),
            (_, Some(id)) => Some(id).filter(|&id| streams.is_open(id)),
            _ if term.is_variable() => return Err(Fault::Instantiation),
            _ => return Err(Fault::Domain("stream_or_alias", term)),
        };
        id.ok_or(Fault::Existence("stream", term))
    }

    /// The named stream, or else the current one, if it can be used in this way.
    pub(in crate::machine) fn stream_for(
        &mut self,
        term: Option<Word>,
        direction: Direction,
        unit: Option<Unit>,
    ) -> Result<StreamId, Fault> {
        let id = match term {
            Some(term) if term == Atom::USER.into() => {
                if direction == Direction::Input {
                    StreamId::USER_INPUT
                } else {
                    StreamId::USER_OUTPUT
                }
            }
            Some(term) => self.stream(term)?,
            None => *self.world.streams.current(direction),
        };
        let stream = self.world.streams.get(id);
        let kind = match stream.unit {
            _ if stream.direction() != direction => "stream",
            own if unit.is_none_or(|unit| unit == own) => return Ok(id),
            Unit::Text => "text_stream",
            Unit::Binary => "binary_stream",
        };
        let action = if direction == Direction::Input { "input" } else { "output" };
        Err(Fault::Permission(action, kind, term.unwrap_or_else(|| id.to_term(self.store))))
    }

    /// The named stream, or else the current output, if it takes text.
    pub(in crate::machine) fn text_output(&mut self, term: Option<Word>) -> Result<StreamId, Fault> {
        self.stream_for(term, Direction::Output, Some(Unit::Text))
    }

    /// Writes to a stream that [`Context::text_output`] gave.
    pub(in crate::machine) fn write_text(&mut self, id: StreamId, text: &str) -> Result<(), Fault> {
        match &mut self.world.streams.get(id).channel {
            Channel::Output(sink) => sink.write_text(text, self.console),
            Channel::Input(_) => unreachable!("the stream was checked for output"),
        }
    }
}

/// Splits the stream off the arguments of a predicate that has `rest` others, if it was given.
pub fn split_stream(arguments: &[Word], rest: usize) -> (Option<Word>, &[Word]) {
    let (stream, rest) = arguments.split_at(arguments.len() - rest);
    (stream.first().copied(), rest)
}
