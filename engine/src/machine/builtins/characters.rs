//! Reading and writing single characters, codes and bytes.

use crate::machine::streams::{Channel, Direction, EofAction, Source, Unit, split_stream};
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Console, Context, Fault, arguments, arithmetic};
use crate::store::Store;
use crate::syntax::edinburgh::ReadOptions;
use crate::term::{Atom, Word};

const GET_CHAR: &str = "Reads the next character, or end_of_file.";
const GET_CODE: &str = "Reads the code of the next character, or -1 at the end.";
const GET_BYTE: &str = "Reads the next byte of a binary stream, or -1 at the end.";
const PEEK_CHAR: &str = "Like get_char, but leaves the character to be read.";
const PEEK_CODE: &str = "Like get_code, but leaves the character to be read.";
const PEEK_BYTE: &str = "Like get_byte, but leaves the byte to be read.";
const PUT_CHAR: &str = "Writes a character.";
const PUT_CODE: &str = "Writes the character that has this code.";
const PUT_BYTE: &str = "Writes a byte to a binary stream.";
const NEW_LINE: &str = "Writes a new line.";
const TAB: &str = "Writes as many spaces as Count evaluates to.";

pub const TOPIC: Topic = Topic {
    title: "Input and output",
    builtins: &[
        Builtin::new("get_char", "?Char", Test(|c, a| get(c, a, Item::Char)), GET_CHAR).iso(),
        Builtin::new("get_char", "+Stream, ?Char", Test(|c, a| get(c, a, Item::Char)), GET_CHAR).iso(),
        Builtin::new("get_code", "?Code", Test(|c, a| get(c, a, Item::Code)), GET_CODE).iso(),
        Builtin::new("get_code", "+Stream, ?Code", Test(|c, a| get(c, a, Item::Code)), GET_CODE).iso(),
        Builtin::new("get0", "?Code", Test(|c, a| get(c, a, Item::Code)), GET_CODE),
        Builtin::new("get_byte", "?Byte", Test(|c, a| get(c, a, Item::Byte)), GET_BYTE).iso(),
        Builtin::new("get_byte", "+Stream, ?Byte", Test(|c, a| get(c, a, Item::Byte)), GET_BYTE).iso(),
        Builtin::new("peek_char", "?Char", Test(|c, a| peek(c, a, Item::Char)), PEEK_CHAR).iso(),
        Builtin::new("peek_char", "+Stream, ?Char", Test(|c, a| peek(c, a, Item::Char)), PEEK_CHAR).iso(),
        Builtin::new("peek_code", "?Code", Test(|c, a| peek(c, a, Item::Code)), PEEK_CODE).iso(),
        Builtin::new("peek_code", "+Stream, ?Code", Test(|c, a| peek(c, a, Item::Code)), PEEK_CODE).iso(),
        Builtin::new("peek_byte", "?Byte", Test(|c, a| peek(c, a, Item::Byte)), PEEK_BYTE).iso(),
        Builtin::new("peek_byte", "+Stream, ?Byte", Test(|c, a| peek(c, a, Item::Byte)), PEEK_BYTE).iso(),
        Builtin::new("put_char", "+Char", Test(put_char), PUT_CHAR).iso(),
        Builtin::new("put_char", "+Stream, +Char", Test(put_char), PUT_CHAR).iso(),
        Builtin::new("put_code", "+Code", Test(put_code), PUT_CODE).iso(),
        Builtin::new("put_code", "+Stream, +Code", Test(put_code), PUT_CODE).iso(),
        Builtin::new("put_byte", "+Byte", Test(put_byte), PUT_BYTE).iso(),
        Builtin::new("put_byte", "+Stream, +Byte", Test(put_byte), PUT_BYTE).iso(),
        Builtin::new("nl", "", Test(new_line), NEW_LINE).iso(),
        Builtin::new("nl", "+Stream", Test(new_line), NEW_LINE).iso(),
        Builtin::new("tab", "+Count", Test(tab), TAB),
        Builtin::new("tab", "+Stream, +Count", Test(tab), TAB),
    ],
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    Char,
    Code,
    Byte,
}

impl Item {
    fn end(self) -> Word {
        if self == Self::Char { Atom::END_OF_FILE.into() } else { Word::small(-1) }
    }

    /// Checks that reading could give this term.
    fn check(self, store: &Store, term: Word) -> Result<(), Fault> {
        match self {
            _ if term.is_variable() || term == self.end() => Ok(()),
            Self::Char => arguments::character(term).map(drop).map_err(|_| Fault::Type("in_character", term)),
            Self::Byte => byte(term).map(drop).map_err(|_| Fault::Type("in_byte", term)),
            Self::Code => {
                arguments::integer(store, term)?;
                arguments::code(store, term).map(drop).map_err(|_| Fault::Representation("in_character_code"))
            }
        }
    }

    /// The next item and its length in bytes.
    fn next(self, source: &mut Source, console: &mut dyn Console) -> Result<Option<(Word, usize)>, Fault> {
        Ok(match self {
            Self::Byte => source.peek_byte().map(|byte| (Word::small(byte.into()), 1)),
            Self::Char => source.peek_character(console)?.map(|it| (Atom::from_char(it).into(), it.len_utf8())),
            Self::Code => source.peek_character(console)?.map(|it| (Word::count(it as usize), it.len_utf8())),
        })
    }
}

/// Runs `read` on the named stream, or else the current input, if that may still be read.
pub fn with_source<T>(
    context: &mut Context,
    stream: Option<Word>,
    unit: Unit,
    read: impl FnOnce(&mut Source, &mut dyn Console, &ReadOptions) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let id = context.stream_for(stream, Direction::Input, Some(unit))?;
    let world = &mut *context.world;
    match &mut world.streams.get(id).channel {
        Channel::Input(source) if !source.is_past_end || source.eof_action != EofAction::Error => {
            read(source, context.console, &world.flags.read_options(&world.operators))
        }
        _ => Err(Fault::Permission("input", "past_end_of_stream", stream.unwrap_or_else(|| id.to_term(context.store)))),
    }
}

fn get(context: &mut Context, arguments: &[Word], item: Item) -> Result<bool, Fault> {
    look(context, arguments, item, Source::consume)
}

fn peek(context: &mut Context, arguments: &[Word], item: Item) -> Result<bool, Fault> {
    look(context, arguments, item, |_, _| {})
}

fn look(
    context: &mut Context,
    arguments: &[Word],
    item: Item,
    advance: fn(&mut Source, Option<usize>),
) -> Result<bool, Fault> {
    let (stream, result) = split_stream(arguments, 1);
    stream.map(arguments::bound).transpose()?;
    item.check(context.store, result[0])?;
    let unit = if item == Item::Byte { Unit::Binary } else { Unit::Text };
    let found = with_source(context, stream, unit, |source, console, _| {
        let (found, length) = item.next(source, console)?.unzip();
        advance(source, length);
        Ok(found)
    })?;
    Ok(context.store.unify(result[0], found.unwrap_or_else(|| item.end())))
}

fn byte(term: Word) -> Result<u8, Fault> {
    term.to_integer().and_then(|value| value.try_into().ok()).ok_or(Fault::wrong_type("byte", term))
}

fn put(context: &mut Context, stream: Option<Word>, letter: char) -> Result<bool, Fault> {
    let stream = context.text_output(stream)?;
    context.write_text(stream, letter.encode_utf8(&mut [0; 4])).map(|()| true)
}

fn put_char(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (stream, item) = split_stream(arguments, 1);
    stream.map(arguments::bound).transpose()?;
    put(context, stream, arguments::character(item[0])?)
}

fn put_code(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (stream, item) = split_stream(arguments, 1);
    stream.map(arguments::bound).transpose()?;
    arguments::integer(context.store, item[0])?;
    context.text_output(stream)?;
    put(context, stream, arguments::code(context.store, item[0])?)
}

fn put_byte(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (stream, item) = split_stream(arguments, 1);
    stream.map(arguments::bound).transpose()?;
    let byte = byte(item[0])?;
    let id = context.stream_for(stream, Direction::Output, Some(Unit::Binary))?;
    if let Channel::Output(sink) = &mut context.world.streams.get(id).channel {
        sink.write_byte(byte)?;
    }
    Ok(true)
}

fn new_line(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    put(context, arguments.first().copied(), '\n')
}

fn tab(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (stream, count) = split_stream(arguments, 1);
    let stream = context.text_output(stream)?;
    let count = arithmetic::evaluate(context.store, context.world, count[0])?;
    let count = arguments::integer(context.store, count)?.max(0) as usize;
    context.store.limits().afford(count)?;
    context.write_text(stream, &" ".repeat(count)).map(|()| true)
}
