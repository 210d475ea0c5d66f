//! Taking the arguments of a built-in apart, with ISO's errors.
//!
//! Every word given to these functions must be dereferenced, as a built-in's arguments and a list's items are.

use std::borrow::Cow;

use crate::machine::Fault;
use crate::program::{Indicator, MAX_PREDICATE_ARITY};
use crate::store::{ListEnd, Store, Term};
use crate::syntax::edinburgh::{format_exact, format_float};
use crate::term::{Atom, Word};

/// The items of a proper list.
pub fn list(store: &Store, word: Word) -> Result<Vec<Word>, Fault> {
    match store.skip_list(word) {
        (length, ListEnd::Nil) => Ok(store.list_items(word, length).collect()),
        (_, ListEnd::Variable(_)) => Err(Fault::Instantiation),
        (_, ListEnd::Improper) => Err(Fault::Type("list", word)),
    }
}

/// The known items of a list that may end in a variable, as a result may.
pub fn partial_list(store: &Store, word: Word) -> Result<impl Iterator<Item = Word>, Fault> {
    match store.skip_list(word) {
        (_, ListEnd::Improper) => Err(Fault::Type("list", word)),
        (length, _) => Ok(store.list_items(word, length)),
    }
}

pub fn check_partial_list(store: &Store, word: Word) -> Result<(), Fault> {
    partial_list(store, word).map(drop)
}

/// A term without the `module:` before it, since there is one name space.
pub fn unqualified(store: &Store, word: Word) -> Word {
    match store.matching(word, Atom::COLON) {
        Some([module, term]) if module.to_atom().is_some() => term,
        _ => word,
    }
}

/// None for a variable; else what `read` makes of the word.
pub fn optional<T>(word: Word, read: impl FnOnce(Word) -> Result<T, Fault>) -> Result<Option<T>, Fault> {
    if word.is_variable() { Ok(None) } else { read(word).map(Some) }
}

pub fn bound(word: Word) -> Result<Word, Fault> {
    if word.is_variable() { Err(Fault::Instantiation) } else { Ok(word) }
}

pub fn atom(word: Word) -> Result<Atom, Fault> {
    word.to_atom().ok_or_else(|| Fault::wrong_type("atom", word))
}

/// An integer. One beyond 64 bits gives the nearest that fits, which no size or position reaches.
#[inline]
pub fn integer(store: &Store, word: Word) -> Result<i64, Fault> {
    word.to_integer().map_or_else(|| large_integer(store, word), Ok)
}

fn large_integer(store: &Store, word: Word) -> Result<i64, Fault> {
    match store.number(word) {
        Some(number) if number.is_integer() => {
            Ok(number.to_i64().unwrap_or(if number.sign().is_lt() { i64::MIN } else { i64::MAX }))
        }
        _ => Err(Fault::wrong_type("integer", word)),
    }
}

/// An integer that is not negative.
pub fn natural(store: &Store, word: Word) -> Result<usize, Fault> {
    usize::try_from(integer(store, word)?).map_err(|_| Fault::Domain("not_less_than_zero", word))
}

/// The predicate that a goal or head names.
pub fn callable(store: &Store, word: Word) -> Result<Indicator, Fault> {
    store.functor(word).map(Indicator::from).ok_or_else(|| Fault::wrong_type("callable", word))
}

/// `Name/Arity`.
pub fn indicator(store: &Store, word: Word) -> Result<Indicator, Fault> {
    let [name, arity] = store.matching(word, Atom::SLASH).ok_or(Fault::wrong_type("predicate_indicator", word))?;
    bound(name).and(bound(arity))?;
    let (name, arity) = (atom(name)?, natural(store, arity)?);
    if arity > MAX_PREDICATE_ARITY { Err(Fault::Representation("max_arity")) } else { Ok(Indicator { name, arity }) }
}

/// What `find` makes of the text of an atom. An atom that it does not know is outside the domain.
pub fn one_of<T>(word: Word, domain: &'static str, find: impl FnOnce(&str) -> Option<T>) -> Result<T, Fault> {
    find(atom(word)?.text()).ok_or(Fault::Domain(domain, word))
}

/// A one-letter atom.
pub fn character(word: Word) -> Result<char, Fault> {
    word.to_atom().and_then(Atom::to_char).ok_or_else(|| Fault::wrong_type("character", word))
}

/// The character that has this code.
pub fn code(store: &Store, word: Word) -> Result<char, Fault> {
    u32::try_from(integer(store, word)?).ok().and_then(char::from_u32).ok_or(Fault::Representation("character_code"))
}

/// The text of an atom or number.
pub fn atomic_text(store: &Store, word: Word) -> Option<Cow<'static, str>> {
    match store.term(word) {
        Term::Atom(atom) => Some(atom.text().into()),
        Term::Number(number) => Some(format_exact(&number).into()),
        Term::Float(float) => Some(format_float(float).into()),
        Term::Variable | Term::Compound(..) => None,
    }
}

/// The text of an atom, a number, or a list of characters or codes. `[]` is the empty text.
pub fn text(store: &Store, word: Word) -> Result<Cow<'static, str>, Fault> {
    if let Some(text) = atomic_text(store, word).filter(|_| word != Word::NIL) {
        return Ok(text);
    }
    let letter = |item: Word| if item.to_integer().is_some() { code(store, item) } else { character(item) };
    Ok(list(store, word)?.into_iter().map(letter).collect::<Result<String, _>>()?.into())
}

/// The name and argument of an option such as `quoted(true)`. Any other term is outside the domain.
pub fn option(store: &Store, word: Word, domain: &'static str) -> Result<(&'static str, Word), Fault> {
    match (store.functor(bound(word)?), store.arguments(word)) {
        (Some((name, _)), &[value]) => Ok((name.text(), store.deref(value))),
        _ => Err(Fault::Domain(domain, word)),
    }
}

pub fn boolean(word: Word) -> Option<bool> {
    [false, true].into_iter().find(|&value| word == Atom::from_bool(value).into())
}
