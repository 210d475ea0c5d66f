//! Evaluation, comparison of values, and relations between integers.

use std::cmp::Ordering;

use super::Found;
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments, arithmetic};
use crate::number::Number;
use crate::program::{Binary, Orders};
use crate::store::Store;
use crate::term::{Atom, Word};

const SIDES: &str = "+X, +Y";

pub const TOPIC: Topic = Topic {
    title: "Arithmetic",
    builtins: &[
        Builtin::new("is", "?Value, +Expression", Test(is), "Value is the number that Expression evaluates to.").iso(),
        Builtin::new("=:=", SIDES, Test(|c, a| compare(c, a, Ordering::is_eq)), "X and Y have the same value.").iso(),
        Builtin::new("=\\=", SIDES, Test(|c, a| compare(c, a, Ordering::is_ne)), "The values of X and Y differ.").iso(),
        Builtin::new("<", SIDES, Test(|c, a| compare(c, a, Ordering::is_lt)), "X evaluates to less than Y.").iso(),
        Builtin::new("=<", SIDES, Test(|c, a| compare(c, a, Ordering::is_le)), "X evaluates to at most Y.").iso(),
        Builtin::new(">", SIDES, Test(|c, a| compare(c, a, Ordering::is_gt)), "X evaluates to more than Y.").iso(),
        Builtin::new(">=", SIDES, Test(|c, a| compare(c, a, Ordering::is_ge)), "X evaluates to at least Y.").iso(),
        Builtin::new("succ", "?N, ?Next", Test(successor), "Next is N + 1, both natural numbers. One must be known."),
        Builtin::new("plus", "?X, ?Y, ?Sum", Test(plus), "Sum is X + Y. Two of them must be known."),
        Builtin::new(
            "between",
            "+Low, +High, ?N",
            Search(between),
            "N is each integer from Low to High in turn. High may be inf.",
        ),
        Builtin::new("set_random", "+Option", Test(set_random), "With seed(N), makes random numbers repeatable."),
    ],
};

fn is(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let value = arithmetic::evaluate(context.store, context.world, arguments[1])?;
    Ok(context.store.unify(arguments[0], value))
}

fn compare(context: &mut Context, arguments: &[Word], test: fn(Ordering) -> bool) -> Result<bool, Fault> {
    arithmetic::compare(context.store, context.world, Orders::satisfying(test), arguments[0], arguments[1])
}

fn exact_integer(store: &Store, word: Word) -> Result<Number, Fault> {
    store.number(word).filter(Number::is_integer).ok_or_else(|| Fault::wrong_type("integer", word))
}

fn successor(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let store = &mut *context.store;
    let natural = |word| match exact_integer(store, word)? {
        number if number.sign().is_lt() => Err(Fault::Domain("not_less_than_zero", word)),
        number => Ok(number),
    };
    let known = (arguments::optional(arguments[0], natural)?, arguments::optional(arguments[1], natural)?);
    let (unknown, value) = match known {
        (Some(number), _) => (arguments[1], &number + &Number::ONE),
        (None, Some(next)) if next.is_zero() => return Ok(false),
        (None, Some(next)) => (arguments[0], &next - &Number::ONE),
        (None, None) => return Err(Fault::Instantiation),
    };
    let value = store.new_number(&value);
    Ok(store.unify(unknown, value))
}

fn plus(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    if let Some(&other) = arguments.iter().find(|&&word| context.store.functor(word).is_some()) {
        return Err(Fault::Type("integer", other));
    }
    let (unknown, operation, left, right) = match *arguments {
        [x, y, sum] if x.is_variable() => (x, Binary::Subtract, sum, y),
        [x, y, sum] if y.is_variable() => (y, Binary::Subtract, sum, x),
        _ => (arguments[2], Binary::Add, arguments[0], arguments[1]),
    };
    let value = arithmetic::evaluate_binary(context.store, context.world, operation, left, right)?;
    Ok(context.store.unify(unknown, value))
}

fn between(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let store = &*context.store;
    if let (Some(low), Some(high), true) =
        (arguments[0].to_integer(), arguments[1].to_integer(), arguments[2].is_variable())
    {
        return Ok(Found::each(low..high + 1, |context, arguments, number| {
            Ok(context.store.unify(arguments[2], Word::small(number)))
        }));
    }
    let low = exact_integer(store, arguments[0])?;
    let is_endless = arguments[1].to_atom().is_some_and(|name| matches!(name.text(), "inf" | "infinite"));
    let high = if is_endless { None } else { Some(exact_integer(store, arguments[1])?) };
    let is_reached = move |number: &Number| high.as_ref().is_none_or(|high| number <= high);
    if let Some(number) = arguments::optional(arguments[2], |word| exact_integer(store, word))? {
        return Ok(Found::Once(low <= number && is_reached(&number)));
    }
    let numbers = std::iter::successors(Some(low), |number| Some(number + &Number::ONE)).take_while(is_reached);
    Ok(Found::each(numbers, |context, arguments, number| {
        let number = context.store.new_number(&number);
        Ok(context.store.unify(arguments[2], number))
    }))
}

fn set_random(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    match arguments::option(context.store, arguments[0], "random_option")? {
        ("seed", seed) if seed == Atom::new("random").into() => {}
        ("seed", seed) => fastrand::seed(arguments::integer(context.store, seed)? as u64),
        _ => return Err(Fault::Domain("random_option", arguments[0])),
    }
    Ok(true)
}
