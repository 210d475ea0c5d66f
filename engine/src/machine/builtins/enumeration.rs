//! `enum/1`: the integers that the system allows.

use super::Found;
use crate::machine::table::Action::Search;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault};
use crate::number::Number;
use crate::term::Word;

pub const TOPIC: Topic = Topic {
    title: "Constraints and coroutines",
    builtins: &[Builtin::new(
        "enum",
        "?X",
        Search(enumerate),
        "X is an integer: each one that the constraints allow, in the order 0, -1, 1, -2, 2.",
    )],
};

fn enumerate(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    if !arguments[0].is_variable() {
        return Ok(Found::Once(context.store.number(arguments[0]).is_some_and(|number| number.is_integer())));
    }
    let Some((least, greatest)) = context.store.range(arguments[0])? else { return Ok(Found::Once(false)) };
    let integers = outwards(least.map(|least| least.ceil()), greatest.map(|greatest| greatest.floor()));
    Ok(Found::each(integers, |context, arguments, integer| {
        let integer = context.store.new_number(&integer);
        Ok(context.store.unify(arguments[0], integer))
    }))
}

/// The integers between two, by their distance from 0 and the negative one first.
fn outwards(least: Option<Number>, greatest: Option<Number>) -> impl Iterator<Item = Number> {
    let mut above = least.clone().map_or(Number::ZERO, |least| least.max(Number::ZERO));
    let mut below = greatest.clone().map_or(Number::MINUS_ONE, |greatest| greatest.min(Number::MINUS_ONE));
    std::iter::from_fn(move || {
        let may_rise = greatest.as_ref().is_none_or(|greatest| above <= *greatest);
        let may_fall = least.as_ref().is_none_or(|least| below >= *least);
        let (next, step) = match (may_rise, may_fall) {
            (false, false) => return None,
            (true, true) if above < -&below => (&mut above, 1),
            (true, false) => (&mut above, 1),
            (_, true) => (&mut below, -1),
        };
        let following = &*next + &Number::from(step);
        Some(std::mem::replace(next, following))
    })
}
