//! Writing terms.

use crate::limits::Stop;
use crate::machine::streams::split_stream;
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, Message, arguments};
use crate::store::{Exporter, Store};
use crate::syntax::edinburgh::{self, MAX_PRIORITY, Operators, WriteOptions};
use crate::term::{Atom, Node, Word};

const WRITE: &str = "Writes Term with operators and without quotes.";
const WRITELN: &str = "Writes Term as write/1 does, then a new line.";
const WRITEQ: &str = "Writes Term with the quotes that reading it back needs.";
const CANONICAL: &str = "Writes Term with quotes and without operators.";
const WRITE_TERM: &str = "Writes Term with the options quoted, ignore_ops, numbervars, variable_names and max_depth.";

pub const TOPIC: Topic = Topic {
    title: "Input and output",
    builtins: &[
        Builtin::new("write", "@Term", Test(write), WRITE).iso(),
        Builtin::new("write", "+Stream, @Term", Test(write), WRITE).iso(),
        Builtin::new("writeln", "@Term", Test(writeln), WRITELN),
        Builtin::new("writeln", "+Stream, @Term", Test(writeln), WRITELN),
        Builtin::new("writeq", "@Term", Test(writeq), WRITEQ).iso(),
        Builtin::new("writeq", "+Stream, @Term", Test(writeq), WRITEQ).iso(),
        Builtin::new("print", "@Term", Test(writeq), WRITEQ),
        Builtin::new("print", "+Stream, @Term", Test(writeq), WRITEQ),
        Builtin::new("write_canonical", "@Term", Test(write_canonical), CANONICAL).iso(),
        Builtin::new("write_canonical", "+Stream, @Term", Test(write_canonical), CANONICAL).iso(),
        Builtin::new("display", "@Term", Test(write_canonical), CANONICAL),
        Builtin::new("write_term", "@Term, +Options", Test(write_term), WRITE_TERM).iso(),
        Builtin::new("write_term", "+Stream, @Term, +Options", Test(write_term), WRITE_TERM).iso(),
        Builtin::new("$warn", "Text", Test(warn), ""),
    ],
};

/// The three ways of writing that have names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Plain,
    Quoted,
    Canonical,
}

impl Style {
    pub fn options(self, operators: &Operators) -> WriteOptions<'_> {
        let (quoted, ignore_ops) = (self != Self::Plain, self == Self::Canonical);
        WriteOptions { quoted, ignore_ops, number_vars: !ignore_ops, ..WriteOptions::new(operators) }
    }
}

/// An infinite tree is written `@(Term, [Name=Subterm, ...])`.
pub fn term_text(store: &Store, term: Word, options: &WriteOptions) -> Result<String, Stop> {
    named_text(store, term, options, Exporter::default())
}

fn named_text(store: &Store, term: Word, options: &WriteOptions, mut exporter: Exporter) -> Result<String, Stop> {
    let mut root = exporter.export(store, term)?;
    let Exporter { mut tree, cycles, .. } = exporter;
    if !cycles.is_empty() {
        let mut equations = tree.make(Node::Atom(Atom::NIL), &[]);
        for (name, subterm) in cycles {
            let equation = tree.make(Node::Compound(Atom::EQUALS), &[name, subterm]);
            equations = tree.make(Node::Compound(Atom::DOT), &[equation, equations]);
        }
        root = tree.make(Node::Compound(Atom::ascii(b'@')), &[root, equations]);
    }
    Ok(edinburgh::write(&tree, root, options, store.limits())?.text().to_owned())
}

fn write(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    write_in_style(context, arguments, Style::Plain, "")
}

fn writeln(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    write_in_style(context, arguments, Style::Plain, "\n")
}

fn writeq(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    write_in_style(context, arguments, Style::Quoted, "")
}

fn write_canonical(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    write_in_style(context, arguments, Style::Canonical, "")
}

fn write_in_style(context: &mut Context, arguments: &[Word], style: Style, ending: &str) -> Result<bool, Fault> {
    let (stream, term) = split_stream(arguments, 1);
    let stream = context.text_output(stream)?;
    let text = match arguments::atomic_text(context.store, term[0]) {
        Some(text) if style == Style::Plain => text.into_owned(),
        _ => term_text(context.store, term[0], &style.options(&context.world.operators))?,
    };
    context.write_text(stream, &(text + ending)).map(|()| true)
}

fn write_term(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (stream, rest) = split_stream(arguments, 2);
    stream.map(arguments::bound).transpose()?;
    let options = WriteOptions { number_vars: false, ..Style::Plain.options(&context.world.operators) };
    let mut request = Request { options, names: Exporter::default(), full_stop: false, new_line: false };
    for option in arguments::list(context.store, rest[1])? {
        request.apply(context.store, option)?;
    }
    let mut text = named_text(context.store, rest[0], &request.options, request.names)?;
    if request.full_stop {
        text += if text.ends_with(|last: char| last.is_alphanumeric() || ")]}'".contains(last)) { "." } else { " ." };
    }
    if request.new_line || request.full_stop {
        text.push(if request.new_line { '\n' } else { ' ' });
    }
    let stream = context.text_output(stream)?;
    context.write_text(stream, &text).map(|()| true)
}

/// What the options of `write_term` ask for.
struct Request<'a> {
    options: WriteOptions<'a>,
    names: Exporter,
    full_stop: bool,
    new_line: bool,
}

impl Request<'_> {
    fn apply(&mut self, store: &Store, option: Word) -> Result<(), Fault> {
        let (name, value) = arguments::option(store, option, "write_option")?;
        let refused = || Fault::Domain("write_option", option);
        let flag = || arguments::boolean(arguments::bound(value)?).ok_or_else(refused);
        let count = || arguments::natural(store, arguments::bound(value)?).map_err(|_| refused());
        match name {
            "quoted" => self.options.quoted = flag()?,
            "ignore_ops" => self.options.ignore_ops = flag()?,
            "numbervars" => self.options.number_vars = flag()?,
            "fullstop" => self.full_stop = flag()?,
            "nl" => self.new_line = flag()?,
            "cycles" | "portray" => _ = flag()?,
            "max_depth" => self.options.max_depth = Some(count()?).filter(|&depth| depth > 0),
            "priority" => self.options.priority = count()?.min(MAX_PRIORITY.into()) as u16,
            "spacing" => self.options.spacing = arguments::bound(value)? == Atom::new("next_argument").into(),
            "variable_names" => self.name_variables(store, value).map_err(|fault| match fault {
                Fault::Instantiation => fault,
                _ => refused(),
            })?,
            _ => return Err(refused()),
        }
        Ok(())
    }

    fn name_variables(&mut self, store: &Store, names: Word) -> Result<(), Fault> {
        for pair in arguments::list(store, names)? {
            let [name, variable] = store.matching(pair, Atom::EQUALS).ok_or(Fault::wrong_type("pair", pair))?;
            let name = arguments::atom(name)?;
            if variable.is_variable() {
                self.names.name(variable, name.text());
            }
        }
        Ok(())
    }
}

fn warn(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    context.console.tell(Message::Warning(&arguments::text(context.store, arguments[0])?));
    Ok(true)
}
