//! The tables that reading follows: operators and conversions of characters.

use super::{Found, results};
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::syntax::edinburgh::{Fixity, MAX_PRIORITY, OperatorError};
use crate::term::{Atom, Word};

pub const TOPIC: Topic = Topic {
    title: "Flags and operators",
    builtins: &[
        Builtin::new(
            "op",
            "+Priority, +Type, +Names",
            Test(declare),
            "Makes a name, or each of a list, an operator: xfx, xfy, yfx, fx, fy, xf or yf. Priority 0 removes it.",
        )
        .iso(),
        Builtin::new("current_op", "?Priority, ?Type, ?Name", Search(current), "Name is such an operator.").iso(),
        Builtin::new(
            "char_conversion",
            "+From, +To",
            Test(convert),
            "While the flag char_conversion is on, From is read as To outside quotes.",
        )
        .iso(),
        Builtin::new("current_char_conversion", "?From, ?To", Search(conversions), "From is read as To.").iso(),
        Builtin::new("$declare_library", "Name", Test(declare_library), ""),
    ],
};

fn priority(word: Word) -> Result<u16, Fault> {
    let priority = word.to_integer().and_then(|value| u16::try_from(value).ok());
    priority.filter(|&priority| priority <= MAX_PRIORITY).ok_or(Fault::Domain("operator_priority", word))
}

fn fixity(word: Word) -> Result<Fixity, Fault> {
    word.to_atom().and_then(|name| Fixity::from_name(name.text())).ok_or(Fault::Domain("operator_specifier", word))
}

fn declare(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (store, names) = (&*context.store, arguments::unqualified(context.store, arguments[2]));
    arguments.iter().try_for_each(|&word| arguments::bound(word).map(drop))?;
    arguments::integer(store, arguments[0])?;
    arguments::atom(arguments[1])?;
    let names = if names.to_atom().is_some() { vec![names] } else { arguments::list(store, names)? };
    let names = names.into_iter().map(arguments::atom).collect::<Result<Vec<_>, _>>()?;
    let (priority, fixity) = (priority(arguments[0])?, fixity(arguments[1])?);
    // A refusal leaves the table as it was.
    let mut operators = context.world.operators.clone();
    for name in names {
        let action = |error| if error == OperatorError::Modify { "modify" } else { "create" };
        operators
            .define(priority, fixity, name)
            .map_err(|error| Fault::Permission(action(error), "operator", name.into()))?;
    }
    context.world.operators = operators;
    Ok(true)
}

fn current(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let priority = arguments::optional(arguments[0], priority)?;
    let fixity = arguments::optional(arguments[1], fixity)?;
    let name = arguments::optional(arguments[2], arguments::atom)?;
    let operators = context.world.operators.iter().filter(move |operator| {
        (priority.unwrap_or(operator.0), fixity.unwrap_or(operator.1), name.unwrap_or(operator.2)) == *operator
    });
    Found::among(operators.collect(), context, |context, arguments, (priority, fixity, name)| {
        let found = [Word::small(priority.into()), results::new_name(fixity.name()), name.into()];
        Ok(results::unify_all(context.store, arguments, &found))
    })
}

fn convert(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    arguments::bound(arguments[0]).and(arguments::bound(arguments[1]))?;
    let letter = |word| arguments::character(word).map_err(|_| Fault::Representation("character"));
    let (from, to) = (letter(arguments[0])?, letter(arguments[1])?);
    let table = &mut context.world.flags.conversions;
    if from == to {
        table.remove(&from)
    } else {
        table.insert(from, to)
    };
    Ok(true)
}

/// With neither character known it gives only the conversions that change something.
fn conversions(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let from = arguments::optional(arguments[0], arguments::character)?;
    let to = arguments::optional(arguments[1], arguments::character)?;
    let table = &context.world.flags.conversions;
    let mut sources = from.map_or_else(|| table.keys().copied().chain(to).collect(), |from| vec![from]);
    sources.sort_unstable();
    sources.dedup();
    let pairs: Vec<[char; 2]> = sources.into_iter().map(|from| [from, *table.get(&from).unwrap_or(&from)]).collect();
    Found::among(pairs, context, |context, arguments, pair| {
        Ok(results::unify_all(context.store, arguments, &pair.map(|letter| Atom::from_char(letter).into())))
    })
}

fn declare_library(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    context.world.operators.declare_library(&arguments::text(context.store, arguments[0])?);
    Ok(true)
}
