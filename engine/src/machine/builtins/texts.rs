//! Texts of any form: atoms, numbers, and lists of characters or codes. A string is a list of characters.

use std::borrow::Cow;

use super::reading::{Report, load_tree};
use super::results;
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::{ListEnd, Store};
use crate::syntax::edinburgh::{Read, read_term};
use crate::term::{Atom, Word};

pub const TOPIC: Topic = Topic {
    title: "Text",
    builtins: &[
        Builtin::new(
            "atomic_list_concat",
            "+Parts, ?Atom",
            Test(join),
            "Atom is the texts in Parts, one after the other.",
        ),
        Builtin::new(
            "atomic_list_concat",
            "?Parts, +Separator, ?Atom",
            Test(join_or_split),
            "Atom is the texts in Parts with Separator between them. It splits Atom if Parts is not known.",
        ),
        Builtin::new("upcase_atom", "+Text, -Upper", Test(upcase), "Upper is the atom for Text in capitals."),
        Builtin::new("downcase_atom", "+Text, -Lower", Test(downcase), "Lower is the atom for Text in small letters."),
        Builtin::new(
            "split_string",
            "+Text, +Separators, +Padding, -Strings",
            Test(split_string),
            "Cuts Text at each character in Separators, and strips those in Padding from the pieces.",
        ),
        Builtin::new("$text_atom", "Text, Atom", Test(text_atom), ""),
        Builtin::new("$text_chars", "Text, Chars", Test(text_chars), ""),
        Builtin::new("$text_codes", "Text, Codes", Test(text_codes), ""),
        Builtin::new("$text_number", "Text, Number", Test(text_number), ""),
        Builtin::new("$text_term", "Text, Term, Bindings", Test(text_term), ""),
    ],
};

/// Like [`arguments::text`], and its error for a compound asks for a text rather than a list.
pub fn any_text(store: &Store, word: Word) -> Result<Cow<'static, str>, Fault> {
    arguments::text(store, word).map_err(|fault| match fault {
        Fault::Type(..) => Fault::Type("text", word),
        other => other,
    })
}

/// A result that is given already may be a text of any form.
fn is_same_text(store: &Store, result: Word, text: &str) -> Option<bool> {
    arguments::text(store, result).ok().map(|given| given == text)
}

fn text_atom(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let text = any_text(context.store, arguments[0])?;
    results::unify_atom(context.store, arguments[1], &text)
}

fn text_chars(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    text_list(context.store, arguments, results::new_chars)
}

fn text_codes(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    text_list(context.store, arguments, results::new_codes)
}

fn text_list(
    store: &mut Store,
    arguments: &[Word],
    new: fn(&mut Store, &str) -> Result<Word, Fault>,
) -> Result<bool, Fault> {
    let text = any_text(store, arguments[0])?;
    match is_same_text(store, arguments[1], &text) {
        Some(is_same) => Ok(is_same),
        None => new(store, &text).map(|list| store.unify(arguments[1], list)),
    }
}

fn upcase(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let text = any_text(context.store, arguments[0])?.to_uppercase();
    results::unify_atom(context.store, arguments[1], &text)
}

fn downcase(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let text = any_text(context.store, arguments[0])?.to_lowercase();
    results::unify_atom(context.store, arguments[1], &text)
}

fn join(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let text = joined(context.store, arguments[0], "")?;
    is_same_text(context.store, arguments[1], &text)
        .map_or_else(|| results::unify_atom(context.store, arguments[1], &text), Ok)
}

fn joined(store: &Store, parts: Word, separator: &str) -> Result<String, Fault> {
    let mut text = String::new();
    for (position, part) in arguments::list(store, parts)?.into_iter().enumerate() {
        text += if position > 0 { separator } else { "" };
        text += &any_text(store, part)?;
        store.limits().afford(text.len())?;
    }
    Ok(text)
}

fn join_or_split(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (store, &[parts, separator_term, whole]) = (&mut *context.store, arguments) else { return Ok(false) };
    let separator = any_text(store, separator_term)?;
    let is_open = matches!(store.skip_list(parts).1, ListEnd::Variable(_))
        || arguments::partial_list(store, parts)?.any(Word::is_variable);
    if !is_open {
        let text = joined(store, parts, &separator)?;
        return is_same_text(store, whole, &text).map_or_else(|| results::unify_atom(store, whole, &text), Ok);
    }
    let whole = any_text(store, whole)?;
    if separator.is_empty() {
        return Err(Fault::Domain("non_empty_atom", separator_term));
    }
    let pieces = whole.split(&*separator).map(|piece| results::new_atom(store, piece));
    let pieces: Vec<Word> = pieces.collect::<Result<_, _>>()?;
    results::unify_list(store, parts, &pieces)
}

fn split_string(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let store = &mut *context.store;
    let [text, separators, padding] = [0, 1, 2].map(|position| any_text(store, arguments[position]));
    let (text, separators, padding) = (text?, separators?, padding?);
    let is_padding = |letter| padding.contains(letter);
    let (mut rest, mut pieces) = (Some(text.trim_end_matches(is_padding)), Vec::new());
    while let Some(unsplit) = rest {
        // Padding goes first, so that a run of separators that are also padding makes one cut.
        let unsplit = unsplit.trim_start_matches(is_padding);
        let cut = unsplit.split_once(|letter| separators.contains(letter));
        rest = cut.map(|(_, after)| after);
        let piece = cut.map_or(unsplit, |(before, _)| before);
        pieces.push(results::new_chars(store, piece.trim_end_matches(is_padding))?);
    }
    results::unify_list(store, arguments[3], &pieces)
}

/// Fails unless the whole text is a number, which may have a plus sign.
fn text_number(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let text = any_text(context.store, arguments[0])?;
    let digits = text.strip_prefix(['+', '-']).unwrap_or(&text);
    if !digits.starts_with(|first: char| first.is_ascii_digit()) {
        return Ok(false);
    }
    let number = results::new_numeral(context.store, text.strip_prefix('+').unwrap_or(&text), false);
    Ok(number.is_some_and(|number| context.store.unify(arguments[1], number)))
}

/// Reads the first term of a text, whose full stop may be missing.
fn text_term(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (store, world) = (&mut *context.store, &*context.world);
    let text = any_text(store, arguments[0])?;
    let text = format!("{}\n.", if text.trim().is_empty() { "end_of_file" } else { &text });
    let (tree, root) = match read_term(&text, 0, &world.flags.read_options(&world.operators), &world.limits) {
        Read::Term { tree, root, .. } => (tree, root),
        Read::Error { diagnostic, .. } | Read::Incomplete(diagnostic) => {
            return Err(Fault::Syntax(Atom::new(&diagnostic.message)));
        }
        Read::End => return Ok(false),
        Read::Stopped(stop) => return Err(stop.into()),
    };
    let (term, variables) = load_tree(store, &tree, root)?;
    let bindings = Report::Names.items(store, &tree, &variables);
    Ok(store.unify(arguments[1], term) && results::unify_list(store, arguments[2], &bindings)?)
}
