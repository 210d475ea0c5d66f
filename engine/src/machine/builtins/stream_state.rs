//! The current streams, and the properties and positions of open ones.

use super::{Found, results};
use crate::machine::streams::Direction::{self, Input, Output};
use crate::machine::streams::{Channel, EofAction, Stream, StreamId, Unit};
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::term::{Atom, Word};

const FLUSH: &str = "Sends on what has been written.";
const AT_END: &str = "Nothing is left to read.";

pub const TOPIC: Topic = Topic {
    title: "Streams",
    builtins: &[
        Builtin::new("current_input", "?Stream", Test(|c, a| current(c, a[0], Input)), "Reading uses Stream.").iso(),
        Builtin::new("current_output", "?Stream", Test(|c, a| current(c, a[0], Output)), "Writing uses Stream.").iso(),
        Builtin::new("set_input", "+Stream", Test(|c, a| select(c, a[0], Input)), "Has reading use Stream.").iso(),
        Builtin::new("set_output", "+Stream", Test(|c, a| select(c, a[0], Output)), "Has writing use Stream.").iso(),
        Builtin::new("flush_output", "", Test(flush), FLUSH).iso(),
        Builtin::new("flush_output", "+Stream", Test(flush), FLUSH).iso(),
        Builtin::new("ttyflush", "", Test(flush), FLUSH),
        Builtin::new("at_end_of_stream", "", Test(at_end), AT_END).iso(),
        Builtin::new("at_end_of_stream", "+Stream", Test(at_end), AT_END).iso(),
        Builtin::new("is_stream", "@Term", Test(|c, a| Ok(c.stream(a[0]).is_ok())), "Term names an open stream."),
        Builtin::new(
            "stream_property",
            "?Stream, ?Property",
            Search(property),
            "An open stream is input or output, or has this file_name, mode, alias, position, end_of_stream, \
             eof_action, reposition or type.",
        )
        .iso(),
        Builtin::new(
            "set_stream_position",
            "+Stream, +Position",
            Test(set_position),
            "Returns a stream that was opened with reposition(true) to a position that stream_property/2 gave.",
        )
        .iso(),
    ],
};

const POSITION: &str = "$stream_position";
const VALUED_PROPERTIES: [&str; 8] =
    ["file_name", "mode", "alias", "position", "end_of_stream", "eof_action", "reposition", "type"];

/// None for a variable.
fn open_stream(context: &Context, term: Word) -> Result<Option<StreamId>, Fault> {
    arguments::optional(term, |term| context.stream(term).map_err(|_| Fault::Domain("stream", term)))
}

fn current(context: &mut Context, term: Word, direction: Direction) -> Result<bool, Fault> {
    let current = *context.world.streams.current(direction);
    Ok(match open_stream(context, term)? {
        Some(id) => id == current,
        None => unify_stream(context, term, current),
    })
}

fn unify_stream(context: &mut Context, variable: Word, id: StreamId) -> bool {
    let term = id.to_term(context.store);
    context.store.unify(variable, term)
}

fn select(context: &mut Context, term: Word, direction: Direction) -> Result<bool, Fault> {
    *context.world.streams.current(direction) = context.stream_for(Some(term), direction, None)?;
    Ok(true)
}

fn flush(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let id = context.stream_for(arguments.first().copied(), Output, None)?;
    context.world.streams.get(id).flush().map(|()| true)
}

fn at_end(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let id = arguments.first().map_or(Ok(context.world.streams.input), |&term| context.stream(term))?;
    let Channel::Input(source) = &mut context.world.streams.get(id).channel else { return Ok(false) };
    Ok(source.is_past_end || (source.peek_byte().is_none() && source.peek_character(context.console)?.is_none()))
}

/// Each name with its argument, if it has one. A position is still a plain number.
fn properties(stream: &Stream) -> Vec<(&'static str, Option<Word>)> {
    let (direction, position, end, eof_action) = match &stream.channel {
        Channel::Input(source) => {
            let end = if source.is_at_end() { "at" } else { "not" };
            ("input", source.position, Some(if source.is_past_end { "past" } else { end }), source.eof_action)
        }
        Channel::Output(sink) => ("output", sink.position, None, EofAction::Reset),
    };
    let valued = [
        ("file_name", stream.file_name.map(Word::from)),
        ("mode", Some(results::new_name(stream.mode))),
        ("position", stream.file_name.map(|_| Word::count(position))),
        ("end_of_stream", end.map(results::new_name)),
        ("eof_action", Some(results::new_name(eof_action.name()))),
        ("reposition", Some(Atom::from_bool(stream.reposition).into())),
        ("type", Some(results::new_name(if stream.unit == Unit::Text { "text" } else { "binary" }))),
    ];
    let aliases = stream.aliases.iter().map(|&alias| ("alias", Some(alias.into())));
    valued.into_iter().filter(|(_, value)| value.is_some()).chain([(direction, None)]).chain(aliases).collect()
}

fn property(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let stream = open_stream(context, arguments[0])?;
    let wanted =
        arguments::optional(arguments[1], |word| match context.store.functor(word).map(|it| (it.0.text(), it.1)) {
            Some((name @ ("input" | "output"), 0)) => Ok(name),
            Some((name, 1)) if VALUED_PROPERTIES.contains(&name) => Ok(name),
            _ => Err(Fault::Domain("stream_property", word)),
        })?;
    let streams = context.world.streams.iter().filter(|&(id, _)| stream.is_none_or(|stream| stream == id));
    let all =
        streams.flat_map(|(id, stream)| properties(stream).into_iter().map(move |(name, value)| (id, name, value)));
    let found = Vec::from_iter(all.filter(|&(_, name, _)| wanted.is_none_or(|wanted| wanted == name)));
    Found::among(found, context, |context, arguments, (id, name, mut value)| {
        if name == "position" {
            value = Some(context.store.new_compound(Atom::new(POSITION), value.as_slice()));
        }
        let property = context.store.new_compound(Atom::new(name), value.as_slice());
        Ok((!arguments[0].is_variable() || unify_stream(context, arguments[0], id))
            && context.store.unify(arguments[1], property))
    })
}

fn set_position(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let term = arguments::bound(arguments[1])?;
    let id = context.stream(arguments[0])?;
    let invalid = || Fault::Domain("stream_position", term);
    let [position] = context.store.matching(term, Atom::new(POSITION)).ok_or_else(invalid)?;
    let position = arguments::natural(context.store, position).map_err(|_| invalid())?;
    match context.world.streams.get(id) {
        Stream { reposition: false, .. } => Err(Fault::Permission("reposition", "stream", arguments[0])),
        Stream { channel: Channel::Input(source), .. } => source.seek(position).then_some(true).ok_or_else(invalid),
        Stream { channel: Channel::Output(sink), .. } => sink.seek(position).map(|()| true),
    }
}
