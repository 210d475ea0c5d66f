//! Atoms and numbers as lists of characters or codes.

use std::borrow::Cow;

use super::results;
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::{ListEnd, Store};
use crate::term::{Atom, Tag, Word};
use Letters::{Chars, Codes};

pub const TOPIC: Topic = Topic {
    title: "Atoms",
    builtins: &[
        Builtin::new("atom_chars", "?Atom, ?Chars", Test(|c, a| atom(c, a, Chars)), "Chars spell Atom.").iso(),
        Builtin::new("atom_codes", "?Atom, ?Codes", Test(|c, a| atom(c, a, Codes)), "Codes spell Atom.").iso(),
        Builtin::new("number_chars", "?Number, ?Chars", Test(|c, a| number(c, a, Chars)), "Chars read as Number.")
            .iso(),
        Builtin::new("number_codes", "?Number, ?Codes", Test(|c, a| number(c, a, Codes)), "Codes read as Number.")
            .iso(),
        Builtin::new("char_code", "?Char, ?Code", Test(char_code), "Code is the Unicode code point of Char.").iso(),
    ],
};

#[derive(Clone, Copy)]
enum Letters {
    Chars,
    Codes,
}

impl Letters {
    /// The text of a list; none while part of it is unknown.
    fn read(self, context: &Context, list: Word) -> Result<Option<String>, Fault> {
        if let Some(text) = string(context, list) {
            return Ok(Some(text));
        }
        let store = &*context.store;
        let letter =
            |item| if matches!(self, Chars) { arguments::character(item) } else { arguments::code(store, item) };
        let (mut text, mut is_known) = (String::new(), store.skip_list(list).1 == ListEnd::Nil);
        for item in arguments::partial_list(store, list)? {
            is_known &= !item.is_variable();
            text.extend(arguments::optional(item, letter)?);
        }
        Ok(is_known.then_some(text))
    }

    fn unify(self, store: &mut Store, list: Word, text: &str) -> Result<bool, Fault> {
        let spelled =
            if matches!(self, Chars) { results::new_chars(store, text) } else { results::new_codes(store, text) }?;
        Ok(store.unify(list, spelled))
    }
}

/// The text of a list of characters, which stands where SWI-Prolog has a string.
fn string(context: &Context, word: Word) -> Option<String> {
    let (length @ 1.., ListEnd::Nil) = context.store.skip_list(word) else { return None };
    let items = (!context.world.flags.iso).then(|| context.store.list_items(word, length))?;
    items.map(|item| item.to_atom()?.to_char()).collect()
}

/// The text of an atom. Unless the flag `iso` is set, a number or a string will do.
pub fn atom_text(context: &Context, word: Word) -> Result<Cow<'static, str>, Fault> {
    let text =
        arguments::atomic_text(context.store, word).filter(|_| word.tag() == Tag::Atom || !context.world.flags.iso);
    text.or_else(|| string(context, word).map(Cow::from)).ok_or_else(|| Fault::wrong_type("atom", word))
}

fn atom(context: &mut Context, arguments: &[Word], letters: Letters) -> Result<bool, Fault> {
    let text = arguments::optional(arguments[0], |word| atom_text(context, word))?;
    match (text, letters.read(context, arguments[1])?) {
        (Some(text), Some(spelled)) => Ok(text == spelled),
        (Some(text), None) => letters.unify(context.store, arguments[1], &text),
        (None, Some(spelled)) => Ok(context.store.unify(arguments[0], results::new_atom(context.store, &spelled)?)),
        (None, None) => Err(Fault::Instantiation),
    }
}

fn number(context: &mut Context, arguments: &[Word], letters: Letters) -> Result<bool, Fault> {
    if context.store.functor(arguments[0]).is_some() {
        return Err(Fault::Type("number", arguments[0]));
    }
    let Some(spelled) = letters.read(context, arguments[1])? else {
        let text = arguments::atomic_text(context.store, arguments[0]).ok_or(Fault::Instantiation)?;
        return letters.unify(context.store, arguments[1], &text);
    };
    let number = results::new_numeral(context.store, &spelled, true)
        .ok_or_else(|| Fault::Syntax(Atom::new("illegal_number")))?;
    Ok(context.store.unify(arguments[0], number))
}

fn char_code(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let by_name = arguments::optional(arguments[0], arguments::character)?;
    let by_code = arguments::optional(arguments[1], |code| arguments::code(context.store, code))?;
    let letter = by_name.or(by_code).ok_or(Fault::Instantiation)?;
    Ok(results::unify_all(context.store, arguments, &[Atom::from_char(letter).into(), Word::count(letter as usize)]))
}
