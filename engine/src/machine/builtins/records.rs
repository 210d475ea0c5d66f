//! The recorded database: terms kept under keys, apart from the program.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Found, results};
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::{Charged, Store};
use crate::term::{Atom, Tag, Word};

const FIRST: &str = "Keeps a copy of Term under Key, before the others.";
const LAST: &str = "Keeps a copy of Term under Key, after the others.";
const RECORDED: &str = "Term is kept under Key.";

pub const TOPIC: Topic = Topic {
    title: "Global variables",
    builtins: &[
        Builtin::new("recorda", "+Key, +Term", Test(|context, arguments| record(context, arguments, -1)), FIRST),
        Builtin::new(
            "recorda",
            "+Key, +Term, -Reference",
            Test(|context, arguments| record(context, arguments, -1)),
            FIRST,
        ),
        Builtin::new("recordz", "+Key, +Term", Test(|context, arguments| record(context, arguments, 1)), LAST),
        Builtin::new(
            "recordz",
            "+Key, +Term, -Reference",
            Test(|context, arguments| record(context, arguments, 1)),
            LAST,
        ),
        Builtin::new("recorded", "?Key, ?Term", Search(recorded), RECORDED),
        Builtin::new("recorded", "?Key, ?Term, ?Reference", Search(recorded), RECORDED),
        Builtin::new("erase", "+Reference", Test(erase), "Removes a recorded term."),
    ],
};

const REFERENCE: &str = "$record";

#[derive(Default)]
pub struct Records {
    /// By key and rank. A key is a small integer, an atom, or a functor.
    terms: BTreeMap<(Word, i64), Charged>,
    keys: FxHashMap<i64, Word>,
    made: i64,
}

fn key_of(store: &Store, term: Word) -> Result<Word, Fault> {
    match store.functor(term) {
        Some((name, arity @ 1..)) => Ok(Word::functor(name, arity)),
        _ if term.is_pointer() => Err(Fault::wrong_type("key", term)),
        _ => Ok(term),
    }
}

fn rank_of(store: &Store, reference: Word) -> Result<i64, Fault> {
    let rank = store.matching(reference, Atom::new(REFERENCE)).and_then(|[rank]| rank.to_integer());
    rank.ok_or(Fault::wrong_type("db_reference", reference))
}

/// Unifies the third argument, if there is one.
fn give_reference(store: &mut Store, arguments: &[Word], rank: i64) -> bool {
    arguments.get(2).is_none_or(|&result| {
        let reference = store.new_compound(Atom::new(REFERENCE), &[Word::small(rank)]);
        store.unify(result, reference)
    })
}

fn record(context: &mut Context, arguments: &[Word], direction: i64) -> Result<bool, Fault> {
    let (key, term) = (key_of(context.store, arguments[0])?, context.store.save(&arguments[1..2])?);
    let (term, records) = (Charged::new(term, &context.world.limits)?, &mut context.world.records);
    records.made += 1;
    let rank = direction * records.made;
    records.terms.insert((key, rank), term);
    records.keys.insert(rank, key);
    Ok(give_reference(context.store, arguments, rank))
}

fn recorded(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let terms = &context.world.records.terms;
    let places: Vec<(Word, i64)> = match arguments::optional(arguments[0], |key| key_of(context.store, key))? {
        Some(key) => terms.range((key, i64::MIN)..=(key, i64::MAX)).map(|(&place, _)| place).collect(),
        None => terms.keys().copied().collect(),
    };
    Found::among(places, context, |context, arguments, (key, rank)| {
        let (store, Some(record)) = (&mut *context.store, context.world.records.terms.get(&(key, rank))) else {
            return Ok(false);
        };
        let key = match key.tag() {
            _ if !arguments[0].is_variable() => arguments[0],
            Tag::Header if key == Word::functor(Atom::DOT, 2) => {
                let tail = store.new_variable();
                store.new_open_items(1, tail)
            }
            Tag::Header => store.new_structure(key),
            _ => key,
        };
        let term = store.load(&record.stored)?;
        Ok(results::unify_all(store, arguments, &[key, term]) && give_reference(store, arguments, rank))
    })
}

fn erase(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (rank, records) = (rank_of(context.store, arguments[0])?, &mut context.world.records);
    let key = records.keys.remove(&rank).ok_or(Fault::Existence("db_reference", arguments[0]))?;
    Ok(records.terms.remove(&(key, rank)).is_some())
}
