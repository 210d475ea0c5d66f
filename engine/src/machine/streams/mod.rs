//! The open streams: the console, files, and captures of output.

mod access;
mod sink;
mod source;

use std::collections::BTreeMap;

pub use access::split_stream;
pub use sink::{Sink, column_after};
pub use source::{EofAction, Source};

use super::Fault;
use crate::limits::Limits;
use crate::store::Store;
use crate::term::{Atom, Word};

/// Never used twice in a session. As a term it is `'$stream'(N)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StreamId(usize);

impl StreamId {
    pub const USER_INPUT: Self = Self(0);
    pub const USER_OUTPUT: Self = Self(1);
    const USER_ERROR: Self = Self(2);

    pub fn of_term(store: &Store, term: Word) -> Option<Self> {
        let [number] = store.matching(term, Atom::STREAM)?;
        usize::try_from(number.to_integer()?).ok().map(Self)
    }

    pub fn to_term(self, store: &mut Store) -> Word {
        store.new_compound(Atom::STREAM, &[Word::count(self.0)])
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
}

/// What a stream carries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Text,
    Binary,
}

pub enum Channel {
    Input(Source),
    Output(Sink),
}

pub struct Stream {
    pub channel: Channel,
    pub unit: Unit,
    /// `read`, `write` or `append`.
    pub mode: &'static str,
    pub file_name: Option<Atom>,
    pub aliases: Vec<Atom>,
    pub reposition: bool,
}

impl Stream {
    /// A text stream with no name.
    pub fn new(channel: Channel) -> Self {
        let mode = if matches!(channel, Channel::Input(_)) { "read" } else { "append" };
        Self { channel, unit: Unit::Text, mode, file_name: None, aliases: Vec::new(), reposition: false }
    }

    pub fn direction(&self) -> Direction {
        if matches!(self.channel, Channel::Input(_)) { Direction::Input } else { Direction::Output }
    }

    pub fn flush(&mut self) -> Result<(), Fault> {
        if let Channel::Output(sink) = &mut self.channel { sink.flush() } else { Ok(()) }
    }
}

pub struct Streams {
    open: BTreeMap<StreamId, Stream>,
    opened: usize,
    /// Both are always open.
    pub input: StreamId,
    pub output: StreamId,
    /// Each capture under way, with the output that it replaced.
    captures: Vec<(StreamId, StreamId)>,
    limits: Limits,
}

impl Streams {
    pub fn new(limits: &Limits) -> Self {
        let (input, output, limits) = (StreamId::USER_INPUT, StreamId::USER_OUTPUT, limits.clone());
        let standard = [
            ("user_input", Channel::Input(Source::console(&limits))),
            ("user_output", Channel::Output(Sink::console())),
            ("user_error", Channel::Output(Sink::console_errors())),
        ];
        let mut streams = Self { open: BTreeMap::new(), opened: 0, input, output, captures: Vec::new(), limits };
        for (alias, channel) in standard {
            streams.add(Stream { aliases: vec![Atom::new(alias)], ..Stream::new(channel) });
        }
        streams
    }

    pub fn add(&mut self, stream: Stream) -> StreamId {
        let id = StreamId(self.opened);
        self.opened += 1;
        self.open.insert(id, stream);
        id
    }

    pub fn iter(&self) -> impl Iterator<Item = (StreamId, &Stream)> {
        self.open.iter().map(|(&id, stream)| (id, stream))
    }

    pub fn written_files(&self) -> usize {
        self.open.values().filter(|it| it.file_name.is_some() && it.direction() == Direction::Output).count()
    }

    pub fn is_open(&self, id: StreamId) -> bool {
        self.open.contains_key(&id)
    }

    /// A stream that is known to be open.
    pub fn get(&mut self, id: StreamId) -> &mut Stream {
        self.open.get_mut(&id).expect("a stream is looked up before it is used")
    }

    pub fn with_alias(&self, alias: Atom) -> Option<StreamId> {
        self.iter().find(|(_, stream)| stream.aliases.contains(&alias)).map(|(id, _)| id)
    }

    pub fn current(&mut self, direction: Direction) -> &mut StreamId {
        if direction == Direction::Input { &mut self.input } else { &mut self.output }
    }

    /// The console's streams stay open.
    pub fn close(&mut self, id: StreamId) -> Option<Stream> {
        if self.input == id {
            self.input = StreamId::USER_INPUT;
        }
        if self.output == id {
            self.output = StreamId::USER_OUTPUT;
        }
        if id > StreamId::USER_ERROR { self.open.remove(&id) } else { None }
    }

    /// How many characters an output stream has had since its last new line.
    pub fn column(&mut self, id: StreamId) -> usize {
        if let Channel::Output(sink) = &self.get(id).channel { sink.column } else { 0 }
    }

    /// Sends the current output to memory, until [`Streams::end_capture`].
    pub fn begin_capture(&mut self) {
        let capture = self.add(Stream::new(Channel::Output(Sink::memory(&self.limits))));
        self.captures.push((capture, std::mem::replace(&mut self.output, capture)));
    }

    /// Ends the newest capture and gives its text.
    pub fn end_capture(&mut self) -> String {
        let Some((capture, replaced)) = self.captures.pop() else { return String::new() };
        let stream = self.close(capture);
        if self.is_open(replaced) {
            self.output = replaced;
        }
        match stream.map(|stream| stream.channel) {
            Some(Channel::Output(sink)) => sink.into_text(),
            _ => String::new(),
        }
    }

    pub(super) fn end_query(&mut self) {
        while !self.captures.is_empty() {
            self.end_capture();
        }
        // What cannot be written stays in its buffer, so that closing the stream reports it.
        self.open.values_mut().for_each(|stream| drop(stream.flush()));
        if let Channel::Output(sink) = &mut self.get(StreamId::USER_OUTPUT).channel {
            sink.column = 0;
        }
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        Self::System(Atom::new(&error.to_string()))
    }
}
