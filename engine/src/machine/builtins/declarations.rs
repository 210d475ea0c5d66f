//! Declaring predicates, and asking which there are.

use super::Found;
use super::database::static_procedure;
use super::terms::new_skeleton;
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, SystemTable, arguments};
use crate::program::{Indicator, Predicate, Program, Scope};
use crate::store::Store;
use crate::term::{Atom, Word};

const ACCUMULATES: &str = "Later cells and files add to these predicates and do not replace them.";

pub const TOPIC: Topic = Topic {
    title: "Database",
    builtins: &[
        Builtin::new(
            "dynamic",
            "+Indicators",
            Test(|context, arguments| declare(context, arguments[0], |predicate| predicate.dynamic = true)),
            "These predicates, each Name/Arity, exist and may change while the program runs.",
        ),
        Builtin::new("discontiguous", "+Indicators", Test(accumulate), ACCUMULATES),
        Builtin::new("multifile", "+Indicators", Test(accumulate), ACCUMULATES),
        Builtin::new("current_predicate", "?Name/Arity", Search(current), "The program defines this predicate.").iso(),
        Builtin::new(
            "current_predicate",
            "?Name, ?Head",
            Search(current_head),
            "The program defines a predicate with this name and most general head.",
        ),
        Builtin::new(
            "predicate_property",
            "?Head, ?Property",
            Search(property),
            "The predicate of Head is defined, visible, built_in, static, dynamic, or has number_of_clauses(N).",
        ),
    ],
};

fn accumulate(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    declare(context, arguments[0], |predicate| predicate.accumulates = true)
}

fn declare(context: &mut Context, indicators: Word, mark: fn(&mut Predicate)) -> Result<bool, Fault> {
    for indicator in listed_indicators(context.store, indicators)? {
        if SystemTable::is_reserved(indicator) {
            return Err(static_procedure(context.store, indicator));
        }
        let id = context.world.program.id(Scope::User, indicator);
        mark(context.world.program.declare(id));
    }
    Ok(true)
}

/// The predicates of a list or conjunction of `Name/Arity` and, for grammar rules, `Name//Arity`.
fn listed_indicators(store: &mut Store, listed: Word) -> Result<Vec<Indicator>, Fault> {
    if store.is_cyclic(listed) {
        return Err(Fault::Type("predicate_indicator", listed));
    }
    let (mut pending, mut indicators) = (vec![listed], Vec::new());
    while let Some(term) = pending.pop() {
        store.limits().afford(size_of_val(&indicators[..]))?;
        let term = arguments::unqualified(store, term);
        if let Some([first, rest]) = store.matching(term, Atom::COMMA).or(store.matching(term, Atom::DOT)) {
            pending.extend([rest, first]);
        } else if let Some([name, arity]) = store.matching(term, Atom::QUOTIENT) {
            let arity = Word::count(arguments::natural(store, arity)?.min(Word::MAX_ARITY) + 2);
            pending.push(store.new_compound(Atom::SLASH, &[name, arity]));
        } else if term != Word::NIL {
            indicators.push(arguments::indicator(store, term)?);
        }
    }
    Ok(indicators)
}

/// The program's predicates that have this name and arity, as far as those are known.
fn defined(program: &Program, name: Option<Atom>, arity: Option<usize>) -> Vec<Indicator> {
    let ids = match name.zip(arity) {
        Some(known) => Vec::from_iter(program.defined(Scope::User, known.into())),
        None => program.user_predicates(),
    };
    let fits = |it: &Indicator| name.is_none_or(|name| name == it.name) && arity.is_none_or(|arity| arity == it.arity);
    Vec::from_iter(ids.into_iter().map(|id| program.predicate(id).indicator).filter(fits))
}

fn current(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let (store, pattern) = (&*context.store, arguments::unqualified(context.store, arguments[0]));
    let known_parts = || {
        let [name, arity] = if pattern.is_variable() { [pattern; 2] } else { store.matching(pattern, Atom::SLASH)? };
        let arity = arguments::optional(arity, |arity| arguments::natural(store, arity)).ok()?;
        Some((arguments::optional(name, arguments::atom).ok()?, arity))
    };
    let (name, arity) = known_parts().ok_or(Fault::Type("predicate_indicator", pattern))?;
    Found::among(defined(&context.world.program, name, arity), context, |context, arguments, indicator| {
        let found = context.store.new_indicator(indicator);
        Ok(context.store.unify(arguments::unqualified(context.store, arguments[0]), found))
    })
}

fn unify_head(store: &mut Store, head: Word, indicator: Indicator) -> Result<bool, Fault> {
    let skeleton = new_skeleton(store, indicator.name, indicator.arity)?;
    Ok(store.unify(arguments::unqualified(store, head), skeleton))
}

fn current_head(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let (name, arity) = context.store.functor(arguments::unqualified(context.store, arguments[1])).unzip();
    let predicates = defined(&context.world.program, name.or(arguments[0].to_atom()), arity);
    Found::among(predicates, context, |context, arguments, indicator| {
        Ok(context.store.unify(arguments[0], indicator.name.into())
            && unify_head(context.store, arguments[1], indicator)?)
    })
}

/// A name, and perhaps an argument.
type Property = (&'static str, Option<usize>);

fn properties(program: &Program, indicator: Indicator) -> Vec<Property> {
    let own: &[Property] = match program.defined(Scope::User, indicator).map(|id| program.predicate(id)) {
        Some(predicate) => &[
            (if predicate.dynamic { "dynamic" } else { "static" }, None),
            ("interpreted", None),
            ("number_of_clauses", Some(predicate.clause_count())),
        ],
        None if SystemTable::find(indicator).is_some() => &[("built_in", None), ("system", None), ("static", None)],
        None => return Vec::new(),
    };
    [own, &[("defined", None), ("visible", None)]].concat()
}

fn property(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let (program, head) = (&context.world.program, arguments::unqualified(context.store, arguments[0]));
    let predicates = match arguments::optional(head, |head| arguments::callable(context.store, head))? {
        Some(indicator) => vec![indicator],
        None => defined(program, None, None),
    };
    let wanted = context.store.functor(arguments[1]).map(|(name, _)| name.text());
    let pairs =
        predicates.into_iter().flat_map(|it| properties(program, it).into_iter().map(move |property| (it, property)));
    let pairs = Vec::from_iter(pairs.filter(|(_, (name, _))| wanted.is_none_or(|wanted| wanted == *name)));
    Found::among(pairs, context, |context, arguments, (indicator, (name, count))| {
        let property = context.store.new_compound(Atom::new(name), count.map(Word::count).as_slice());
        Ok(context.store.unify(arguments[1], property) && unify_head(context.store, arguments[0], indicator)?)
    })
}
