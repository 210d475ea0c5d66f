//! Lines that start with a colon.

use super::dialect::Dialect;
use super::pass::Task;
use super::query::QueryText;
use super::{Argument, CommandShape, Item};
use crate::limits::Stop;
use crate::syntax::Syntax;
use crate::syntax::diagnostic::{Diagnostic, cite};
use crate::syntax::scanner::{Scanner, is_layout, is_word_part};
use crate::term::Span;

/// No command's name is nearly this long, so a longer word is not compared with them.
const MAX_NAME_BYTES: usize = 40;

pub(super) struct Command {
    /// The command, or its error and whether that is only that the text ends too soon.
    pub outcome: Result<Item, (Diagnostic, bool)>,
    pub end: usize,
    pub doubt: Option<Diagnostic>,
}

fn is_blank(character: char) -> bool {
    character != '\n' && is_layout(character)
}

/// Whether a colon and a letter come at `position`, first on their line.
pub(super) fn starts_at(text: &str, position: usize) -> bool {
    let (before, after) = text.split_at(position);
    after.strip_prefix(':').is_some_and(|name| name.starts_with(char::is_alphabetic))
        && before.trim_end_matches(is_blank).chars().next_back().is_none_or(|last| last == '\n')
}

pub(super) fn line_end(text: &str, position: usize) -> usize {
    text[position..].find('\n').map_or(text.len(), |length| position + length)
}

/// The values of `:syntax`.
pub const SYNTAX_SETTINGS: [(&str, Option<Syntax>); 3] =
    [("marseille", Some(Syntax::Marseille)), ("edinburgh", Some(Syntax::Edinburgh)), ("auto", None)];

/// What `:syntax` sets, if it knows this argument.
pub fn syntax_setting(argument: &str) -> Option<Option<Syntax>> {
    let known = SYNTAX_SETTINGS.into_iter().find(|setting| setting.0.eq_ignore_ascii_case(without_last_sign(argument)));
    known.map(|setting| setting.1)
}

/// A command's argument without the sign that habit ends it with.
pub fn without_last_sign(argument: &str) -> &str {
    argument.trim_end_matches(['.', ';', '?']).trim_end()
}

/// Reads the command at `start`. A query that reads in both syntaxes is taken in the `usual` one.
pub(super) fn read(task: &Task, dialect: &Dialect, start: usize, usual: Option<Syntax>) -> Result<Command, Stop> {
    let (text, end) = (task.text, line_end(task.text, start));
    let mut line = Scanner::new(&text[..end], start + 1);
    let name = line.take_while(|character| is_word_part(character) || character == '-');
    let name_span = line.span_from(start);
    let refuse = |error, ran_out| Ok(Command { outcome: Err((error, ran_out)), end, doubt: None });
    let Some(shape) = task.options.commands.iter().find(|shape| shape.name == name) else {
        return refuse(unknown(&name, name_span, task.options.commands), false);
    };
    let rest = without_comment(line.rest());
    let item = |argument: &str, query, span| Item::Command { name: shape.name, argument: argument.into(), query, span };
    let is_count = without_last_sign(rest).bytes().all(|byte| byte.is_ascii_digit());
    if shape.argument == Argument::Text || (shape.argument == Argument::QueryOrNumber && is_count) {
        let argument = if shape.argument == Argument::Text { rest } else { without_last_sign(rest) };
        return Ok(Command { outcome: Ok(item(argument, None, Span::new(start, end))), end, doubt: None });
    }
    let words = if shape.argument == Argument::TwoWordsAndQuery { two_words(&mut line) } else { Some(String::new()) };
    let Some(words) = words else {
        let error = Diagnostic::new(format!("`:{name}` needs two variables and then a query"), name_span);
        return refuse(error.with_hint(format!("as in `:{name} x y {{x >= 0, y >= x}}?`")), false);
    };
    let Some(query) = QueryText::find(task, dialect, line.position) else {
        return refuse(Diagnostic::new(format!("`:{name}` needs a query"), name_span), end == text.len());
    };
    Ok(match query.read(usual)? {
        Ok(found) => {
            let span = name_span.to(found.sentence.span);
            Command { outcome: Ok(item(&words, Some(found.sentence), span)), end: found.end, doubt: found.doubt }
        }
        Err(setback) => {
            let ran_out = setback.ran_out && query.end() == text.len();
            Command { outcome: Err((setback.error, ran_out)), end: setback.resume.unwrap_or(query.end()), doubt: None }
        }
    })
}

/// A `%` starts a comment only after a space, so that a file's name may hold one.
fn without_comment(line: &str) -> &str {
    let comment = line.match_indices('%').find(|&(index, _)| line[..index].ends_with(is_layout));
    line[..comment.map_or(line.len(), |(index, _)| index)].trim_matches(is_layout)
}

fn two_words(line: &mut Scanner) -> Option<String> {
    let mut word = || {
        line.skip_while(|character| is_layout(character) || character == ',');
        let word = line.take_while(|character| is_word_part(character) || matches!(character, '\'' | '′'));
        (!word.is_empty() && line.peek() != Some('(')).then(|| word.replace('′', "'"))
    };
    Some(format!("{} {}", word()?, word()?))
}

fn unknown(name: &str, span: Span, commands: &[CommandShape]) -> Diagnostic {
    let error = Diagnostic::new(format!("unknown command {}", cite(&format!(":{name}"))), span);
    let name = name.to_lowercase();
    let distance = |known: &str| {
        let extends = name.starts_with(known) || known.starts_with(&name);
        strsim::damerau_levenshtein(&name, known).min(if extends { 2 } else { usize::MAX })
    };
    let candidates = commands.iter().filter(|_| name.len() <= MAX_NAME_BYTES);
    match candidates.map(|shape| (distance(shape.name), shape.name)).min_by_key(|nearest| nearest.0) {
        Some((0..=2, nearest)) => error.with_hint(format!("did you mean `:{nearest}`?")),
        _ => error.with_hint("`:help` lists the commands"),
    }
}
