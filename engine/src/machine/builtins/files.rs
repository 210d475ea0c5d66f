//! Opening and closing files.

use std::fs::{File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::results;
use super::spelling::atom_text;
use crate::machine::streams::{Channel, EofAction, Sink, Source, Stream, Unit};
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::Store;
use crate::term::{Atom, Word};

/// Each holds a descriptor, and the host needs some of those too. A file that is read holds none.
const MOST_WRITTEN_FILES: usize = 200;

pub const TOPIC: Topic = Topic {
    title: "Streams",
    builtins: &[
        Builtin::new("open", "+File, +Mode, -Stream", Test(open), "Opens File to read, write or append.").iso(),
        Builtin::new(
            "open",
            "+File, +Mode, -Stream, +Options",
            Test(open),
            "Like open/3, with the options type, alias, eof_action and reposition.",
        )
        .iso(),
        Builtin::new("close", "+Stream", Test(close), "Closes Stream.").iso(),
        Builtin::new("close", "+Stream, +Options", Test(close), "Closes Stream; with force(true), despite errors.")
            .iso(),
        Builtin::new("exists_file", "+File", Test(exists), "A file of this name exists."),
        Builtin::new("delete_file", "+File", Test(delete), "Removes a file."),
        Builtin::new("tmp_file", "+Base, -File", Test(temporary), "File is a new name in the temporary directory."),
    ],
};

const MODES: [&str; 3] = ["read", "write", "append"];

struct Options {
    unit: Unit,
    eof_action: EofAction,
    reposition: Option<Word>,
    aliases: Vec<Atom>,
}

impl Options {
    fn read(context: &Context, listed: &[Word]) -> Result<Self, Fault> {
        let mut options = Self { unit: Unit::Text, eof_action: EofAction::Code, reposition: None, aliases: Vec::new() };
        for &option in listed {
            let refused = || Fault::Domain("stream_option", option);
            let (name, value) = arguments::option(context.store, option, "stream_option")?;
            let value = arguments::bound(value)?.to_atom().ok_or_else(refused)?;
            match (name, value.text()) {
                ("type", "text") => options.unit = Unit::Text,
                ("type", "binary") => options.unit = Unit::Binary,
                ("reposition", "true" | "false") => options.reposition = (value == Atom::TRUE).then_some(option),
                ("eof_action", name) => {
                    options.eof_action = EofAction::ALL.into_iter().find(|it| it.name() == name).ok_or_else(refused)?;
                }
                ("alias", _) if context.world.streams.with_alias(value).is_some() => {
                    return Err(Fault::Permission("open", "source_sink", option));
                }
                ("alias", _) => options.aliases.push(value),
                ("encoding", "utf8" | "text" | "ascii") | ("bom", "true" | "false") => {}
                _ => return Err(refused()),
            }
        }
        Ok(options)
    }
}

fn file_name(context: &Context, word: Word) -> Result<Atom, Fault> {
    arguments::bound(word)?;
    let text = atom_text(context, word).ok().filter(|_| context.store.functor(word).is_some());
    text.map(|text| Atom::new(&text)).ok_or(Fault::Domain("source_sink", word))
}

fn open(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    arguments::bound(arguments[0])?;
    arguments::atom(arguments[1])?;
    let listed = arguments::list(context.store, arguments.get(3).copied().unwrap_or(Word::NIL))?;
    if !arguments[2].is_variable() {
        return Err(Fault::Uninstantiation(arguments[2]));
    }
    let name = file_name(context, arguments[0])?;
    let mode = arguments::one_of(arguments[1], "io_mode", |name| MODES.into_iter().find(|&mode| mode == name))?;
    let Options { unit, eof_action, reposition, aliases } = Options::read(context, &listed)?;
    if let (Some(option), "append") = (reposition, mode) {
        return Err(Fault::Permission("open", "source_sink", option));
    }
    if mode != "read" && context.world.streams.written_files() >= MOST_WRITTEN_FILES {
        return Err(Fault::Resource("open_files"));
    }
    let file = open_file(Path::new(name.text()), mode).map_err(|error| refusal(&error, "open", arguments[0]))?;
    let channel = match mode {
        "read" => Channel::Input(Source::file(&file, unit, eof_action, &context.world.limits)?),
        _ => Channel::Output(Sink::file(file)),
    };
    let stream = Stream { channel, unit, mode, file_name: Some(name), aliases, reposition: reposition.is_some() };
    let stream = context.world.streams.add(stream).to_term(context.store);
    Ok(context.store.unify(arguments[2], stream))
}

/// Devices and pipes are refused, because waiting for one could not be interrupted.
fn open_file(path: &Path, mode: &str) -> io::Result<File> {
    if path.exists() && !path.is_file() && path != Path::new("/dev/null") {
        return Err(ErrorKind::PermissionDenied.into());
    }
    match mode {
        "read" => File::open(path),
        "write" => File::create(path),
        _ => OpenOptions::new().append(true).create(true).open(path),
    }
}

fn refusal(error: &io::Error, action: &'static str, file: Word) -> Fault {
    match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => Fault::Existence("source_sink", file),
        _ => Fault::Permission(action, "source_sink", file),
    }
}

fn is_forced(store: &Store, options: Word) -> Result<bool, Fault> {
    arguments::list(store, options)?.into_iter().try_fold(false, |_, option| {
        let (name, value) = arguments::option(store, option, "close_option")?;
        arguments::boolean(arguments::bound(value)?)
            .filter(|_| name == "force")
            .ok_or(Fault::Domain("close_option", option))
    })
}

fn close(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    arguments::bound(arguments[0])?;
    let is_forced = is_forced(context.store, arguments.get(1).copied().unwrap_or(Word::NIL))?;
    let id = context.stream(arguments[0])?;
    let flushed = context.world.streams.get(id).flush();
    if !is_forced {
        flushed?;
    }
    context.world.streams.close(id);
    Ok(true)
}

fn exists(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    Ok(Path::new(file_name(context, arguments[0])?.text()).is_file())
}

fn delete(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let removed = std::fs::remove_file(file_name(context, arguments[0])?.text());
    removed.map(|()| true).map_err(|error| refusal(&error, "delete", arguments[0]))
}

fn temporary(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    // Not from the generator of arithmetic, which a program may seed.
    let unique = RandomState::new().hash_one(std::process::id());
    let path = std::env::temp_dir().join(format!("prolog3_{}_{unique:x}", atom_text(context, arguments[0])?));
    Ok(context.store.unify(arguments[1], results::new_name(&path.to_string_lossy())))
}
