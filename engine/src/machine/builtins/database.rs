//! Adding, finding and removing clauses. A call sees the clauses that there were when it started.

use std::rc::Rc;

use super::Found;
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, SystemTable, arguments, prepare_body};
use crate::program::{BODY, Candidates, Clause, HEAD, Indicator, MAX_PREDICATE_ARITY, PredicateId, Scope};
use crate::store::Store;
use crate::term::{Atom, Word};

const ADD_LAST: &str = "Adds Clause, with its constraints, at the end of its dynamic predicate.";
const ADD_FIRST: &str = "Adds Clause, with its constraints, at the start of its dynamic predicate.";

pub const TOPIC: Topic = Topic {
    title: "Database",
    builtins: &[
        Builtin::new("assert", "+Clause", Test(|c, a| add(c, a[0], false)), ADD_LAST),
        Builtin::new("assertz", "+Clause", Test(|c, a| add(c, a[0], false)), ADD_LAST).iso(),
        Builtin::new("asserta", "+Clause", Test(|c, a| add(c, a[0], true)), ADD_FIRST).iso(),
        Builtin::new("clause", "+Head, ?Body", Search(clause), "Head :- Body is a clause. A fact's body is true.")
            .iso(),
        Builtin::new(
            "retract",
            "+Clause",
            Search(retract),
            "Removes the first clause that unifies with Clause, and on backtracking the next.",
        )
        .iso(),
        Builtin::new("retractall", "+Head", Test(retract_all), "Removes every clause whose head unifies with Head.")
            .iso(),
        Builtin::new("abolish", "+Name/Arity", Test(abolish), "Removes a dynamic predicate altogether.").iso(),
    ],
};

fn head_and_body(store: &Store, clause: Word) -> [Word; 2] {
    let clause = arguments::unqualified(store, clause);
    let [head, body] = store.matching(clause, Atom::NECK).unwrap_or([clause, Atom::TRUE.into()]);
    [arguments::unqualified(store, head), body]
}

pub fn static_procedure(store: &mut Store, indicator: Indicator) -> Fault {
    Fault::Permission("modify", "static_procedure", store.new_indicator(indicator))
}

/// The dynamic predicate; none if it does not exist but could.
fn modifiable(context: &mut Context, indicator: Indicator) -> Result<Option<PredicateId>, Fault> {
    let program = &context.world.program;
    match program.defined(Scope::User, indicator) {
        Some(id) if program.predicate(id).dynamic => Ok(Some(id)),
        None if indicator.arity > MAX_PREDICATE_ARITY => Err(Fault::Representation("max_procedure_arity")),
        None if !SystemTable::is_reserved(indicator) => Ok(None),
        _ => Err(static_procedure(context.store, indicator)),
    }
}

fn modifiable_or_new(context: &mut Context, indicator: Indicator) -> Result<PredicateId, Fault> {
    Ok(modifiable(context, indicator)?.unwrap_or_else(|| {
        let id = context.world.program.id(Scope::User, indicator);
        context.world.program.declare(id).dynamic = true;
        id
    }))
}

fn add(context: &mut Context, clause: Word, at_front: bool) -> Result<bool, Fault> {
    let [head, body] = head_and_body(context.store, clause);
    let indicator = arguments::callable(context.store, head)?;
    let body = prepare_body(context.store, body)?;
    let stored = context.store.save(&[head, body])?;
    context.world.limits.afford(stored.bytes())?;
    let id = modifiable_or_new(context, indicator)?;
    context.world.program.add(id, Clause::new(stored, None), at_front);
    Ok(true)
}

fn candidates(context: &mut Context, id: PredicateId, head: Word) -> Candidates {
    context.world.program.candidates(id, context.store, context.store.arguments(head))
}

/// Unifies a new copy of a clause with a head and perhaps a body, and solves the constraints of both.
fn matches(store: &mut Store, clause: &Clause, head: Word, body: Option<Word>) -> Result<bool, Fault> {
    let base = store.load_unconstrained(&clause.stored)?;
    Ok(store.unify(store.cell(base + HEAD), head)
        && body.is_none_or(|body| store.unify(store.cell(base + BODY), body))
        && store.post_all_loaded(&clause.stored, base)?
        && (!store.needs_attention() || store.settle()?))
}

/// Tries each clause, with no choice point where there is only one.
fn search(
    context: &mut Context,
    arguments: &[Word],
    mut clauses: Candidates,
    attempt: impl Fn(&mut Context, &[Word], Rc<Clause>) -> Result<bool, Fault> + 'static,
) -> Result<Found, Fault> {
    Ok(match clauses.next() {
        None => Found::Once(false),
        Some(only) if clauses.is_exhausted() => Found::Once(attempt(context, arguments, only)?),
        Some(first) => Found::each(std::iter::once(first).chain(clauses), attempt),
    })
}

fn clause(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let head = arguments::unqualified(context.store, arguments[0]);
    let indicator = arguments::callable(context.store, head)?;
    let id = context.world.program.defined(Scope::User, indicator);
    let is_private = match id {
        Some(id) => context.world.flags.iso && !context.world.program.predicate(id).dynamic,
        None => SystemTable::find(indicator).is_some(),
    };
    if is_private {
        return Err(Fault::Permission("access", "private_procedure", context.store.new_indicator(indicator)));
    }
    arguments::optional(arguments[1], |body| arguments::callable(context.store, body))?;
    let Some(id) = id else { return Ok(Found::Once(false)) };
    let clauses = candidates(context, id, head);
    search(context, arguments, clauses, |context, arguments, clause| {
        let head = arguments::unqualified(context.store, arguments[0]);
        matches(context.store, &clause, head, Some(arguments[1]))
    })
}

fn retract(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let [head, _] = head_and_body(context.store, arguments[0]);
    let Some(id) = modifiable(context, arguments::callable(context.store, head)?)? else {
        return Ok(Found::Once(false));
    };
    let clauses = candidates(context, id, head);
    search(context, arguments, clauses, move |context, arguments, clause| {
        let [head, body] = head_and_body(context.store, arguments[0]);
        let is_match = matches(context.store, &clause, head, Some(body))?;
        if is_match {
            context.world.program.erase(id, &clause);
        }
        Ok(is_match)
    })
}

fn retract_all(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let head = arguments::unqualified(context.store, arguments[0]);
    let id = modifiable_or_new(context, arguments::callable(context.store, head)?)?;
    for clause in candidates(context, id, head) {
        context.world.limits.poll()?;
        if context.store.probe(|store| matches(store, &clause, head, None))? {
            context.world.program.erase(id, &clause);
        }
    }
    Ok(true)
}

fn abolish(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let indicator = arguments::indicator(context.store, arguments::unqualified(context.store, arguments[0]))?;
    if let Some(id) = modifiable(context, indicator)? {
        context.world.program.abolish(id);
    }
    Ok(true)
}
