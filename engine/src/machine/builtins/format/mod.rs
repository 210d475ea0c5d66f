//! `format/2`, and output that becomes a term.

mod columns;
mod numerals;

use std::str::Chars;

use super::writing::{Style, term_text};
use crate::machine::builtins::results;
use crate::machine::streams::split_stream;
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, World, arguments, arithmetic};
use crate::store::{Store, Term};
use crate::term::{Atom, Word};
use columns::Columns;

pub const TOPIC: Topic = Topic {
    title: "Input and output",
    builtins: &[
        Builtin::new("format", "+Format", Test(format_alone), "Like format/2, without arguments."),
        Builtin::new(
            "format",
            "+Format, +Arguments",
            Test(format),
            "Writes Format with its directives filled in: ~w ~q ~a ~s ~d ~2f ~e ~c ~n, and ~t ~| ~+ for columns.",
        ),
        Builtin::new(
            "format",
            "+Output, +Format, +Arguments",
            Test(format),
            "Like format/2, to a stream or into atom(A), string(S), chars(C) or codes(C).",
        ),
        Builtin::new("$begin_capture", "Sink", Test(begin_capture), ""),
        Builtin::new("$end_capture", "Sink", Test(end_capture), ""),
    ],
};

const DEFAULT_DIGITS: usize = 6;
const DEFAULT_COLUMN_WIDTH: usize = 8;
/// Working out more digits would keep an interrupt waiting.
const MOST_DIGITS: usize = 50_000;

fn format_alone(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    format(context, &[arguments[0], Word::NIL])
}

fn format(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (output, request) = split_stream(arguments, 2);
    if let Some(sink) = output.filter(|&output| is_sink(context.store, output)) {
        let text = formatted(context, request, 0)?;
        return deliver(context.store, sink, &text);
    }
    let stream = context.text_output(output)?;
    let column = context.world.streams.column(stream);
    let text = formatted(context, request, column)?;
    context.write_text(stream, &text).map(|()| true)
}

fn begin_capture(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    if !is_sink(context.store, arguments::bound(arguments[0])?) {
        return Err(Fault::Domain("output_sink", arguments[0]));
    }
    context.world.streams.begin_capture();
    Ok(true)
}

fn end_capture(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let text = context.world.streams.end_capture();
    deliver(context.store, arguments[0], &text)
}

fn is_sink(store: &Store, term: Word) -> bool {
    let functor = store.functor(term).map(|(name, arity)| (name.text(), arity));
    matches!(functor, Some(("atom" | "string", 1) | ("chars" | "codes", 1 | 2)))
}

/// Unifies the argument of a sink with the text, in the form that the sink names.
fn deliver(store: &mut Store, sink: Word, text: &str) -> Result<bool, Fault> {
    let mut result = match store.functor(sink).map(|(name, _)| name.text()) {
        Some("atom") => results::new_atom(store, text)?,
        Some("codes") => results::new_codes(store, text)?,
        _ => results::new_chars(store, text)?,
    };
    if let &[_, tail] = store.arguments(sink) {
        let items = arguments::list(store, result)?;
        result = store.new_list(&items, tail);
    }
    Ok(store.unify(store.arguments(sink)[0], result))
}

/// The text for a format and its arguments, when it starts in this column.
fn formatted(context: &mut Context, request: &[Word], column: usize) -> Result<String, Fault> {
    let template = arguments::text(context.store, request[0])?;
    let values = context.store.proper_list(request[1]).unwrap_or_else(|| vec![request[1]]);
    let output = Columns::new(column, &context.world.limits);
    let (store, world) = (&mut *context.store, &*context.world);
    Formatter { store, world, template: template.chars(), values: values.into_iter(), output }.finish()
}

struct Formatter<'a> {
    store: &'a mut Store,
    world: &'a World,
    template: Chars<'a>,
    values: std::vec::IntoIter<Word>,
    output: Columns,
}

impl Formatter<'_> {
    fn finish(mut self) -> Result<String, Fault> {
        while let Some((literal, rest)) = self.template.as_str().split_once('~') {
            self.output.push(literal)?;
            self.template = rest.chars();
            self.directive()?;
        }
        self.output.push(self.template.as_str())?;
        if self.values.len() > 0 {
            return Err(self.complaint("too many arguments"));
        }
        Ok(self.output.into_text())
    }

    fn directive(&mut self) -> Result<(), Fault> {
        let count = self.count()?;
        let letter = match self.letter()? {
            ':' => self.letter()?,
            letter => letter,
        };
        match letter {
            'n' => self.output.repeat('\n', count.unwrap_or(1))?,
            'N' => self.output.repeat('\n', usize::from(self.output.column() > 0))?,
            '~' => self.output.push("~")?,
            't' => self.output.fill_here(count.and_then(|code| char::from_u32(code.try_into().ok()?)).unwrap_or(' ')),
            '|' => self.output.stop_at(count.unwrap_or(self.output.column()))?,
            '+' => self.output.stop_after(count.unwrap_or(DEFAULT_COLUMN_WIDTH))?,
            'i' => _ = self.value()?,
            'c' => {
                let code = self.value()?;
                self.output.repeat(arguments::code(self.store, code)?, count.unwrap_or(1))?;
            }
            'w' | 'p' | 'q' | 'k' | 'a' | 's' => {
                let text = self.term(letter)?;
                self.output.push(&text)?;
            }
            'd' | 'D' | 'I' | 'r' | 'R' | 'f' | 'e' | 'g' => {
                let text = self.number(letter, count)?;
                self.output.push(&text)?;
            }
            _ => return Err(self.complaint(&format!("there is no directive ~{letter}"))),
        }
        Ok(())
    }

    /// The number between the tilde and the letter.
    fn count(&mut self) -> Result<Option<usize>, Fault> {
        let rest = self.template.as_str();
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        if digits > 0 {
            self.template = rest[digits..].chars();
            return Ok(Some(rest[..digits].parse().unwrap_or(usize::MAX)));
        }
        if !rest.starts_with(['*', '`']) {
            return Ok(None);
        }
        if self.letter()? == '`' {
            return Ok(Some(self.letter()? as usize));
        }
        let count = self.value()?;
        arguments::natural(self.store, count).map(Some)
    }

    fn letter(&mut self) -> Result<char, Fault> {
        self.template.next().ok_or_else(|| self.complaint("the format ends inside a directive"))
    }

    fn value(&mut self) -> Result<Word, Fault> {
        self.values.next().ok_or_else(|| self.complaint("not enough arguments"))
    }

    fn term(&mut self, letter: char) -> Result<String, Fault> {
        let term = self.value()?;
        let style = match letter {
            'a' | 's' => return Ok(super::texts::any_text(self.store, term)?.into_owned()),
            'w' => Style::Plain,
            'k' => Style::Canonical,
            _ => Style::Quoted,
        };
        Ok(term_text(self.store, term, &style.options(&self.world.operators))?)
    }

    fn number(&mut self, letter: char, count: Option<usize>) -> Result<String, Fault> {
        let expression = self.value()?;
        let value = arithmetic::evaluate(self.store, self.world, expression)?;
        if count.is_some_and(|count| count > MOST_DIGITS) {
            return Err(self.complaint(&format!("a number can have at most {MOST_DIGITS} decimals")));
        }
        let digits = count.unwrap_or(DEFAULT_DIGITS);
        Ok(match (letter, self.store.term(value)) {
            ('f', Term::Number(number)) => numerals::fixed_exact(&number, digits),
            ('e' | 'g', Term::Number(number)) => numerals::float(number.to_f64(), letter, digits),
            ('f' | 'e' | 'g', Term::Float(float)) => numerals::float(float, letter, digits),
            (_, Term::Number(number)) if number.is_integer() => match (letter, count) {
                ('d', _) => numerals::scaled(&number.numerator(), count.unwrap_or(0), None),
                ('D', _) => numerals::scaled(&number.numerator(), count.unwrap_or(0), Some(',')),
                ('I', _) => numerals::scaled(&number.numerator(), 0, Some('_')),
                ('r', Some(radix @ 2..=36)) => number.numerator().to_str_radix(radix as u32),
                ('R', Some(radix @ 2..=36)) => number.numerator().to_str_radix(radix as u32).to_uppercase(),
                _ => return Err(self.complaint("~r needs a radix from 2 to 36, as in ~16r")),
            },
            _ => return Err(Fault::Type("integer", value)),
        })
    }

    /// `error(format(Reason), _)`.
    fn complaint(&mut self, reason: &str) -> Fault {
        let formal = self.store.new_compound(Atom::new("format"), &[Atom::new(reason).into()]);
        let context = self.store.new_variable();
        Fault::Ball(self.store.new_compound(Atom::ERROR, &[formal, context]))
    }
}
