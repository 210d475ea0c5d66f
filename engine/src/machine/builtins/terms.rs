//! Taking terms apart, building them, and matching them.

use super::{Found, results};
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::{ListEnd, Store};
use crate::term::{Atom, Word};

pub const TOPIC: Topic = Topic {
    title: "Terms",
    builtins: &[
        Builtin::new("functor", "?Term, ?Name, ?Arity", Test(functor), "Term has this name and number of arguments.")
            .iso(),
        Builtin::new("arg", "?N, +Term, ?Argument", Search(argument), "Argument is the Nth of Term, counted from 1.")
            .iso(),
        Builtin::new("=..", "?Term, ?List", Test(univ), "List is the name of Term followed by its arguments.").iso(),
        Builtin::new("copy_term", "@Term, ?Copy", Test(copy), "Copy is Term with new variables and their constraints.")
            .iso(),
        Builtin::new(
            "term_variables",
            "@Term, ?List",
            Test(variables),
            "List has each variable of Term once, in order.",
        )
        .iso(),
        Builtin::new(
            "unify_with_occurs_check",
            "?X, ?Y",
            Test(unify_finite),
            "X and Y are equal finite trees: no variable is bound to a term that holds it.",
        )
        .iso(),
        Builtin::new(
            "subsumes_term",
            "@General, @Specific",
            Test(subsumes),
            "Binding variables of General alone could make it identical to Specific.",
        )
        .iso(),
        Builtin::new("=@=", "@X, @Y", Test(variants), "X and Y are the same but for the names of their variables."),
        Builtin::new("\\=@=", "@X, @Y", Test(|c, a| Ok(!variants(c, a)?)), "X and Y are not variants: see =@=."),
        Builtin::new("length", "?List, ?Length", Search(length), "List has Length items. Either may be unknown."),
        Builtin::new("copy_term_nat", "?Term, -Copy", Test(copy_plain), "Like copy_term/2, without the constraints."),
        Builtin::new("$is_partial_list", "Term", Test(is_partial_list), ""),
        Builtin::new("$skip_unlike", "Term, List, Rest", Test(skip_unlike), ""),
    ],
};

fn functor(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (store, term) = (&mut *context.store, arguments[0]);
    if !term.is_variable() {
        let (name, arity) = store.functor(term).map_or((term, 0), |(name, arity)| (name.into(), arity));
        return Ok(results::unify_all(store, &arguments[1..], &[name, Word::count(arity)]));
    }
    let (name, arity) = (arguments::bound(arguments[1])?, arguments::bound(arguments[2])?);
    if name.is_compound() {
        return Err(Fault::Type("atomic", name));
    }
    let built = match arguments::natural(store, arity)? {
        0 => name,
        arity if arity > Word::MAX_ARITY => return Err(Fault::Representation("max_arity")),
        arity => new_skeleton(store, arguments::atom(name)?, arity)?,
    };
    Ok(store.unify(term, built))
}

/// The most general term with this name and arity.
pub fn new_skeleton(store: &mut Store, name: Atom, arity: usize) -> Result<Word, Fault> {
    store.reserve(arity + 2)?;
    Ok(match (name, arity) {
        (_, 0) => name.into(),
        (Atom::DOT, 2) => {
            let (head, tail) = (store.new_variable(), store.new_variable());
            store.new_cons(head, tail)
        }
        _ => store.new_structure(Word::functor(name, arity)),
    })
}

fn compound(term: Word) -> Result<Word, Fault> {
    if term.is_compound() { Ok(term) } else { Err(Fault::wrong_type("compound", term)) }
}

fn argument(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let store = &mut *context.store;
    if arguments[0].is_variable() && !context.world.flags.iso {
        return Ok(Found::each(0..store.arguments(compound(arguments[1])?).len(), |context, arguments, index| {
            let found = [Word::count(index + 1), context.store.arguments(arguments[1])[index]];
            Ok(results::unify_all(context.store, &[arguments[0], arguments[2]], &found))
        }));
    }
    arguments::bound(arguments[1])?;
    arguments::integer(store, arguments[0])?;
    let (term, position) = (compound(arguments[1])?, arguments::natural(store, arguments[0])?);
    let found = store.arguments(term).get(position.wrapping_sub(1)).copied();
    Ok(Found::Once(found.is_some_and(|found| store.unify(arguments[2], found))))
}

fn univ(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (store, term, list) = (&mut *context.store, arguments[0], arguments[1]);
    if !term.is_variable() {
        arguments::check_partial_list(store, list)?;
        let name = store.functor(term).map_or(term, |(name, _)| name.into());
        let items = [&[name], store.arguments(term)].concat();
        return results::unify_list(store, list, &items);
    }
    let built = match arguments::list(store, list)?[..] {
        [] => return Err(Fault::Domain("non_empty_list", list)),
        [only] if only.is_variable() || only.is_compound() => return Err(Fault::wrong_type("atomic", only)),
        [only] => only,
        [_, ref rest @ ..] if rest.len() > Word::MAX_ARITY => return Err(Fault::Representation("max_arity")),
        [name, ref rest @ ..] => {
            store.reserve(rest.len())?;
            store.new_compound(arguments::atom(name)?, rest)
        }
    };
    Ok(store.unify(term, built))
}

fn copy(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let stored = context.store.save(&arguments[..1])?;
    let copy = context.store.load(&stored)?;
    Ok(context.store.unify(arguments[1], copy))
}

fn variables(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    arguments::check_partial_list(context.store, arguments[1])?;
    let variables = context.store.variables(&arguments[..1]);
    results::unify_list(context.store, arguments[1], &variables)
}

fn unify_finite(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    Ok(context.store.unify(arguments[0], arguments[1]) && !context.store.is_cyclic(arguments[0]))
}

fn subsumes(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    Ok(context.store.subsumes(arguments[0], arguments[1]))
}

fn variants(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    context.store.probe(|store| {
        let stored = store.save_unconstrained(&arguments[..1])?;
        let copy = store.load(&stored)?;
        Ok(store.subsumes(arguments[1], copy) && store.subsumes(copy, arguments[1]))
    })
}

fn length(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let store = &mut *context.store;
    let wanted = arguments::optional(arguments[1], |word| arguments::natural(store, word))?;
    Ok(Found::Once(match (store.skip_list(arguments[0]), wanted) {
        ((_, ListEnd::Improper), _) => return Err(Fault::Type("list", arguments[0])),
        ((known, ListEnd::Nil), _) => store.unify(arguments[1], Word::count(known)),
        ((known, ListEnd::Variable(end)), Some(wanted)) => {
            wanted.checked_sub(known).map_or(Ok(false), |missing| close_list(store, end, missing))?
        }
        ((_, ListEnd::Variable(end)), None) if end == arguments[1] => false,
        (_, None) => return Ok(Found::each(0.., lengthen)),
    }))
}

fn lengthen(context: &mut Context, arguments: &[Word], added: usize) -> Result<bool, Fault> {
    let store = &mut *context.store;
    let (known, ListEnd::Variable(end)) = store.skip_list(arguments[0]) else { return Ok(false) };
    Ok(close_list(store, end, added)? && store.unify(arguments[1], Word::count(known + added)))
}

fn close_list(store: &mut Store, end: Word, length: usize) -> Result<bool, Fault> {
    store.reserve(length.saturating_mul(2))?;
    let items = store.new_open_items(length, Word::NIL);
    Ok(store.unify(end, items))
}

fn copy_plain(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let stored = context.store.save_unconstrained(&arguments[..1])?;
    let copy = context.store.load(&stored)?;
    Ok(context.store.unify(arguments[1], copy))
}

fn is_partial_list(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    Ok(matches!(context.store.skip_list(arguments[0]).1, ListEnd::Variable(_)))
}

/// Leaves out leading items that clash with the term at their root or just below it. The list may be endless.
fn skip_unlike(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (store, term, mut list) = (&mut *context.store, arguments[0], arguments[1]);
    let clash =
        |(&one, &other): (&Word, &Word)| store.key(one).zip(store.key(other)).is_some_and(|keys| keys.0 != keys.1);
    while let Some([item, rest]) = store.matching(list, Atom::DOT)
        && (clash((&term, &item)) || store.arguments(term).iter().zip(store.arguments(item)).any(clash))
    {
        store.limits().poll()?;
        list = rest;
    }
    Ok(store.unify(arguments[2], list))
}
