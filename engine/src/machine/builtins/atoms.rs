//! The length of atoms, and their parts.

use std::borrow::Cow;
use std::rc::Rc;

use super::positions::{Characters, LONG_TEXT};
use super::spelling::atom_text;
use super::{Found, results};
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::Store;
use crate::term::Word;

pub const TOPIC: Topic = Topic {
    title: "Atoms",
    builtins: &[
        Builtin::new("atom_length", "+Atom, ?Length", Test(length), "Atom has Length characters.").iso(),
        Builtin::new(
            "atom_concat",
            "?Front, ?Back, ?Whole",
            Search(concatenate),
            "Whole is Front followed by Back. Given only Whole, it finds every way to split it.",
        )
        .iso(),
        Builtin::new(
            "sub_atom",
            "+Atom, ?Before, ?Length, ?After, ?Part",
            Search(sub_atom),
            "Part is Length characters of Atom, with Before characters before it and After behind it.",
        )
        .iso(),
    ],
};

fn length(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    // Programs count digits in this way. A float has no one spelling to count.
    let text = if arguments[0].is_compound() || arguments::integer(context.store, arguments[0]).is_ok() {
        atom_text(context, arguments[0])?
    } else {
        arguments::atom(arguments[0])?.text().into()
    };
    arguments::optional(arguments[1], |word| arguments::natural(context.store, word))?;
    let count = if text.len() < LONG_TEXT { text.chars().count() } else { Characters::of(text, context)?.count };
    Ok(context.store.unify(arguments[1], Word::count(count)))
}

fn concatenate(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    if arguments[2].is_variable() {
        arguments::bound(arguments[0]).and(arguments::bound(arguments[1]))?;
    }
    let text = |index: usize| arguments::optional(arguments[index], |word| atom_text(context, word));
    let texts = (text(0)?, text(1)?, text(2)?);
    let mut settle = |index: usize, text: Option<&str>| {
        text.map_or(Ok(false), |text| results::unify_atom(context.store, arguments[index], text)).map(Found::Once)
    };
    match texts {
        (Some(front), Some(back), Some(whole)) => Ok(Found::Once(whole.strip_prefix(&*front) == Some(&*back))),
        (Some(front), Some(back), None) => settle(2, Some(&[front, back].concat())),
        (Some(front), None, Some(whole)) => settle(1, whole.strip_prefix(&*front)),
        (None, Some(back), Some(whole)) => settle(0, whole.strip_suffix(&*back)),
        (.., whole) => {
            let whole = Characters::of(whole.ok_or(Fault::Instantiation)?, context)?;
            Ok(Found::each(0..=whole.count, move |context, arguments, split| {
                let (front, back) = whole.text.split_at(whole.offset(split));
                Ok(results::unify_atom(context.store, arguments[0], front)?
                    && results::unify_atom(context.store, arguments[1], back)?)
            }))
        }
    }
}

fn sub_atom(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let whole = Characters::of(atom_text(context, arguments[0])?, context)?;
    let part = match arguments[4] {
        string if string.is_compound() => Some(atom_text(context, string)?),
        other => arguments::optional(other, arguments::atom)?.map(|part| part.text().into()),
    };
    let count = |index: usize| arguments::optional(arguments[index], |word| arguments::natural(context.store, word));
    let (before, length, after) = (count(1)?, count(2)?, count(3)?);
    let length = part.as_ref().map(|part| part.chars().count()).or(length);
    if let Some(place) = before.zip(length) {
        return unify_part(context.store, arguments, &whole, part.as_deref(), place).map(Found::Once);
    }
    let places: Places = match (&part, before, after) {
        (Some(part), None, None) => occurrences(whole.clone(), part.clone()),
        _ => places(whole.count, before, length, after),
    };
    Ok(Found::each(places, move |context, arguments, place| {
        unify_part(context.store, arguments, &whole, part.as_deref(), place)
    }))
}

/// Tries one place for `sub_atom/5`, whose last argument may be known as `part`.
fn unify_part(
    store: &mut Store,
    arguments: &[Word],
    whole: &Characters,
    part: Option<&str>,
    (before, length): (usize, usize),
) -> Result<bool, Fault> {
    let Some(after) = whole.count.checked_sub(before.saturating_add(length)) else { return Ok(false) };
    let found = whole.part(before, length);
    Ok(results::unify_all(store, &arguments[1..4], &[before, length, after].map(Word::count))
        && part.map_or_else(|| results::unify_atom(store, arguments[4], found), |part| Ok(part == found))?)
}

/// The start and length of some parts of a text.
type Places = Box<dyn Iterator<Item = (usize, usize)>>;

fn occurrences(whole: Rc<Characters>, part: Cow<'static, str>) -> Places {
    let length = part.chars().count();
    let starts = std::iter::successors(whole.find(&part, 0), move |&last| whole.find(&part, last + 1));
    Box::new(starts.map(move |start| (start, length)))
}

/// The places in a text of `count` characters that the known numbers leave.
fn places(count: usize, before: Option<usize>, length: Option<usize>, after: Option<usize>) -> Places {
    let Some(spare) = [before, length, after].into_iter().flatten().try_fold(count, usize::checked_sub) else {
        return Box::new(std::iter::empty());
    };
    match (before, length, after) {
        (Some(before), Some(length), _) => Box::new(std::iter::once((before, length))),
        (Some(before), None, Some(_)) => Box::new(std::iter::once((before, spare))),
        (None, Some(length), Some(_)) => Box::new(std::iter::once((spare, length))),
        (Some(before), None, None) => Box::new((0..=spare).map(move |length| (before, length))),
        (None, Some(length), None) => Box::new((0..=spare).map(move |before| (before, length))),
        (None, None, Some(_)) => Box::new((0..=spare).map(move |before| (before, spare - before))),
        (None, None, None) => {
            Box::new((0..=count).flat_map(move |before| (0..=count - before).map(move |length| (before, length))))
        }
    }
}
