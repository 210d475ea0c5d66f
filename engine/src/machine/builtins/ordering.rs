//! Comparing and sorting in the standard order of terms.

use std::cmp::Ordering;
use std::num::NonZeroU64;

use super::results;
use crate::limits::Stop;
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::Store;
use crate::term::{Atom, Word};

macro_rules! comparison {
    ($name:literal, $test:ident, $help:literal) => {
        Builtin::new(
            $name,
            "@X, @Y",
            Test(|context, terms| Ok(context.store.compare(terms[0], terms[1]).$test())),
            $help,
        )
        .iso()
    };
}

pub const TOPIC: Topic = Topic {
    title: "Order of terms",
    builtins: &[
        comparison!("==", is_eq, "X and Y are identical, with no variable bound to make them so."),
        comparison!("\\==", is_ne, "X and Y are not identical."),
        comparison!("@<", is_lt, "X comes before Y in the standard order: variables, numbers, atoms, compounds."),
        comparison!("@=<", is_le, "X comes before Y in the standard order, or is identical to it."),
        comparison!("@>", is_gt, "X comes after Y in the standard order."),
        comparison!("@>=", is_ge, "X comes after Y in the standard order, or is identical to it."),
        Builtin::new("compare", "?Order, @X, @Y", Test(compare), "Order is <, = or >, by the standard order.").iso(),
        Builtin::new("sort", "+List, ?Sorted", Test(sort), "Sorted has the items of List in order, each once.").iso(),
        Builtin::new("msort", "+List, ?Sorted", Test(msort), "Like sort/2, but it keeps duplicates."),
        Builtin::new("keysort", "+Pairs, ?Sorted", Test(keysort), "Sorts Key-Value pairs by key, and is stable.").iso(),
        Builtin::new(
            "sort",
            "+Key, +Order, +List, ?Sorted",
            Test(sort_on),
            "Sorts on argument Key (0 for the whole item) by @<, @=<, @> or @>=. The strict orders drop equal keys.",
        ),
    ],
};

/// A key and its item.
pub type Keyed = (Word, Word);

fn compare(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let is_order = |name: &str| matches!(name, "<" | "=" | ">").then_some(());
    arguments::optional(arguments[0], |order| arguments::one_of(order, "order", is_order))?;
    let order = match context.store.compare(arguments[1], arguments[2]) {
        Ordering::Less => b'<',
        Ordering::Equal => b'=',
        Ordering::Greater => b'>',
    };
    Ok(context.store.unify(arguments[0], Atom::ascii(order).into()))
}

#[derive(Clone, Copy)]
struct Order {
    descending: bool,
    drops_equals: bool,
}

const ASCENDING: Order = Order { descending: false, drops_equals: false };

fn sort(context: &mut Context, lists: &[Word]) -> Result<bool, Fault> {
    sort_list(context.store, lists, Order { drops_equals: true, ..ASCENDING }, |_, item| Ok(item))
}

fn msort(context: &mut Context, lists: &[Word]) -> Result<bool, Fault> {
    sort_list(context.store, lists, ASCENDING, |_, item| Ok(item))
}

fn keysort(context: &mut Context, lists: &[Word]) -> Result<bool, Fault> {
    for item in arguments::partial_list(context.store, lists[1])? {
        arguments::optional(item, |item| pair(context.store, item))?;
    }
    sort_list(context.store, lists, ASCENDING, |store, item| Ok(pair(store, item)?.0))
}

pub fn pair(store: &Store, item: Word) -> Result<Keyed, Fault> {
    store.matching(item, Atom::MINUS).map(Keyed::from).ok_or_else(|| Fault::wrong_type("pair", item))
}

fn sort_on(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let position = arguments::natural(context.store, arguments[0])?;
    let order = arguments::one_of(arguments[1], "order", |name| {
        let name = name.strip_prefix('@').unwrap_or(name);
        let order = Order { descending: name.contains('>'), drops_equals: !name.contains('=') };
        matches!(name, "<" | "=<" | ">" | ">=").then_some(order)
    })?;
    sort_list(context.store, &arguments[2..], order, |store, item| match position.checked_sub(1) {
        None => Ok(item),
        Some(_) if !item.is_compound() => Err(Fault::wrong_type("compound", item)),
        Some(index) => {
            store.arguments(item).get(index).map(|&key| store.deref(key)).ok_or(Fault::Existence("argument", item))
        }
    })
}

fn sort_list(
    store: &mut Store,
    lists: &[Word],
    order: Order,
    key: impl Fn(&Store, Word) -> Result<Word, Fault>,
) -> Result<bool, Fault> {
    let items = arguments::list(store, lists[0])?;
    arguments::check_partial_list(store, lists[1])?;
    let mut keyed = items.into_iter().map(|item| Ok((key(store, item)?, item))).collect::<Result<Vec<_>, Fault>>()?;
    // Reversing before and after keeps equal keys in their order.
    if order.descending {
        keyed.reverse();
    }
    sort_by_key(store, &mut keyed)?;
    if order.descending {
        keyed.reverse();
    }
    if order.drops_equals {
        keyed.dedup_by(|later, earlier| store.identical(later.0, earlier.0));
    }
    let sorted: Vec<Word> = keyed.into_iter().map(|(_, item)| item).collect();
    results::unify_list(store, lists[1], &sorted)
}

/// A stable sort.
pub fn sort_by_key(store: &mut Store, items: &mut Vec<Keyed>) -> Result<(), Stop> {
    store.limits().afford(4 * size_of_val(&items[..]))?;
    if items.iter().all(|(key, _)| key.to_integer().is_some()) {
        items.sort_by_key(|(key, _)| key.bits() as i64);
        return Ok(());
    }
    let functor = items.first().and_then(|&(key, _)| store.functor(key)).filter(|&(_, arity)| arity > 0);
    let is_uniform = functor.is_some() && items.iter().all(|&(key, _)| store.functor(key) == functor);
    let deciding = |key| if is_uniform { store.deref(store.arguments(key)[0]) } else { key };
    let mut ranked: Vec<Ranked> = items.iter().map(|&item| (rank(deciding(item.0)), item)).collect();
    merge_sort(store, &mut ranked)?;
    items.clear();
    items.extend(ranked.into_iter().map(|(_, item)| item));
    Ok(())
}

/// An item, with a number that settles most comparisons without a look at the heap or at an atom's text.
type Ranked = (Option<NonZeroU64>, Keyed);

/// Rises with the standard order among small integers and atoms. Equal ranks settle nothing.
fn rank(term: Word) -> Option<NonZeroU64> {
    const FIRST_ATOM: u64 = 1 << 63;
    const ZERO: i64 = 1 << 62;
    let Some(atom) = term.to_atom() else { return NonZeroU64::new((term.to_integer()? + ZERO) as u64) };
    let mut start = [0; 8];
    start.iter_mut().zip(atom.text().bytes()).for_each(|(place, byte)| *place = byte);
    NonZeroU64::new(FIRST_ATOM | u64::from_be_bytes(start) >> 1)
}

fn is_in_order(store: &mut Store, first: &Ranked, second: &Ranked) -> bool {
    match first.0.zip(second.0) {
        Some((first, second)) if first != second => first < second,
        _ => store.compare(first.1.0, second.1.0).is_le(),
    }
}

/// The sort of `std` can neither be interrupted nor bear the order of infinite trees, which is not total.
fn merge_sort(store: &mut Store, items: &mut Vec<Ranked>) -> Result<(), Stop> {
    let (mut merged, mut width) = (Vec::with_capacity(items.len()), 1);
    while width < items.len() {
        for runs in items.chunks(2 * width) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            let is_sorted = matches!((left, right), ([_, .., last], [next, ..]) if is_in_order(store, last, next));
            while let (false, [first, ..], [second, ..]) = (is_sorted, left, right) {
                store.limits().poll()?;
                let run = if is_in_order(store, first, second) { &mut left } else { &mut right };
                merged.extend(run.split_off_first());
            }
            merged.extend_from_slice(left);
            merged.extend_from_slice(right);
        }
        std::mem::swap(items, &mut merged);
        merged.clear();
        width *= 2;
    }
    Ok(())
}
