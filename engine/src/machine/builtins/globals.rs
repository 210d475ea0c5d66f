//! Global variables, and changing an argument in place.
//!
//! A lasting value is stored in the session. A value that backtracking takes back is in a list on the heap, where a
//! lasting compound also goes once it is loaded. An entry of that list counts while its stamp is the variable's.

use rustc_hash::FxHashMap;

use super::{Found, results};
use crate::limits::{Account, Limits};
use crate::machine::table::Action::{Search, Test};
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::{Store, Stored};
use crate::term::{Atom, Tag, Word};

const GET: &str = "Value is the value of the global variable Name.";

pub const TOPIC: Topic = Topic {
    title: "Global variables",
    builtins: &[
        Builtin::new(
            "nb_setval",
            "+Name, +Value",
            Test(set_lasting),
            "Sets a global variable to a copy of Value, for good.",
        ),
        Builtin::new("b_setval", "+Name, +Value", Test(set_for_now), "Sets a global variable until backtracking."),
        Builtin::new("nb_getval", "+Name, -Value", Test(get), GET),
        Builtin::new("b_getval", "+Name, -Value", Test(get), GET),
        Builtin::new("nb_current", "?Name, ?Value", Search(current), "The global variable Name exists and has Value."),
        Builtin::new("nb_delete", "+Name", Test(delete), "Removes a global variable."),
        Builtin::new(
            "setarg",
            "+Position, +Term, +Value",
            Test(setarg),
            "Replaces an argument of Term until backtracking.",
        ),
        Builtin::new(
            "nb_setarg",
            "+Position, +Term, +Value",
            Test(set_lasting_argument),
            "Replaces an argument of Term for good, by an atom or an integer below 2^60.",
        ),
        Builtin::new("$count", "Counter, Count", Test(count), ""),
    ],
};

/// The names of the entries on the heap, `Kind(Name, Stamp, Value)`.
const LOADED: Atom = Atom::ascii(b'l');
const ASSIGNED: Atom = Atom::ascii(b'a');

pub struct GlobalVariables {
    lasting: FxHashMap<Atom, Lasting>,
    changes: usize,
    account: Account,
}

struct Lasting {
    stamp: usize,
    value: Stored,
}

impl GlobalVariables {
    pub fn new(limits: &Limits) -> Self {
        Self { lasting: FxHashMap::default(), changes: 0, account: limits.account() }
    }

    fn stamp(&self, name: Atom) -> Word {
        Word::count(self.lasting.get(&name).map_or(0, |variable| variable.stamp))
    }

    fn keep(&mut self, name: Atom, stamp: usize, value: Stored) -> Result<(), Fault> {
        self.account.limits().afford(value.bytes())?;
        self.forget(name);
        self.account.set(self.account.held() + value.bytes());
        self.lasting.insert(name, Lasting { stamp, value });
        Ok(())
    }

    fn forget(&mut self, name: Atom) {
        let freed = self.lasting.remove(&name).map_or(0, |old| old.value.bytes());
        self.account.set(self.account.held() - freed);
    }
}

/// The cells that hold the entries on the heap.
fn entry_cells(store: &Store) -> impl Iterator<Item = usize> {
    let lists = std::iter::successors(Some(store.globals()), |&list| store.arguments(list).last().copied());
    lists.filter(|&list| list != Word::NIL).map(Word::address)
}

fn entry_cell(store: &Store, name: Atom) -> Option<usize> {
    entry_cells(store).find(|&cell| store.arguments(store.cell(cell))[0] == name.into())
}

fn set_entry(store: &mut Store, kind: Atom, name: Atom, stamp: Word, value: Word) {
    let entry = store.new_compound(kind, &[name.into(), stamp, value]);
    match entry_cell(store, name) {
        Some(cell) => store.assign(cell, entry),
        None => {
            let entries = store.new_cons(entry, store.globals());
            store.set_globals(entries);
        }
    }
}

fn value_of(context: &mut Context, name: Atom) -> Result<Option<Word>, Fault> {
    let (store, variables) = (&mut *context.store, &context.world.variables);
    let stamp = variables.stamp(name);
    let entry = entry_cell(store, name).map(|cell| store.arguments(store.cell(cell)));
    if let Some(entry) = entry.filter(|entry| entry[1] == stamp) {
        return Ok(Some(entry[2]));
    }
    let Some(variable) = variables.lasting.get(&name) else { return Ok(None) };
    let value = store.load(&variable.value)?;
    if store.deref(value).is_compound() {
        set_entry(store, LOADED, name, stamp, value);
    }
    Ok(Some(value))
}

fn set_lasting(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let (name, variables) = (arguments::atom(arguments[0])?, &mut context.world.variables);
    variables.changes += 1;
    variables.keep(name, variables.changes, context.store.save(&arguments[1..])?).map(|()| true)
}

fn set_for_now(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let name = arguments::atom(arguments[0])?;
    set_entry(context.store, ASSIGNED, name, context.world.variables.stamp(name), arguments[1]);
    Ok(true)
}

fn get(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let value = value_of(context, arguments::atom(arguments[0])?)?.ok_or(Fault::Existence("variable", arguments[0]))?;
    Ok(context.store.unify(arguments[1], value))
}

fn current(context: &mut Context, arguments: &[Word]) -> Result<Found, Fault> {
    let has_value = |context: &mut Context, arguments: &[Word], name: Atom| {
        let value = value_of(context, name)?;
        Ok(value.is_some_and(|value| results::unify_all(context.store, arguments, &[name.into(), value])))
    };
    if let Some(name) = arguments::optional(arguments[0], arguments::atom)? {
        return has_value(context, arguments, name).map(Found::Once);
    }
    let store = &*context.store;
    let on_heap = entry_cells(store).filter_map(|cell| store.arguments(store.cell(cell))[0].to_atom());
    let mut names: Vec<Atom> = on_heap.chain(context.world.variables.lasting.keys().copied()).collect();
    names.retain(|name| !name.text().starts_with('$'));
    names.sort_by_key(|name| name.text());
    names.dedup();
    Found::among(names, context, has_value)
}

fn delete(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let name = arguments::atom(arguments[0])?;
    context.world.variables.forget(name);
    if entry_cell(context.store, name).is_some() {
        set_entry(context.store, ASSIGNED, name, Word::NIL, Word::NIL);
    }
    Ok(true)
}

/// The cell that the first two arguments of `setarg/3` name.
fn argument_cell(store: &Store, arguments: &[Word]) -> Result<Option<usize>, Fault> {
    let (position, term) = (arguments::natural(store, arguments[0])?, arguments[1]);
    if !term.is_compound() {
        return Err(Fault::wrong_type("compound", term));
    }
    // The cells before this one may know the length of their list.
    if term.tag() == Tag::List && position == 2 {
        return Err(Fault::Permission("modify", "list_tail", term));
    }
    Ok(position.checked_sub(1).and_then(|skipped| store.argument_cells(term).nth(skipped)))
}

fn setarg(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let cell = argument_cell(context.store, arguments)?;
    Ok(cell.inspect(|&cell| context.store.assign(cell, arguments[2])).is_some())
}

fn set_lasting_argument(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let store = &mut *context.store;
    let Some(cell) = argument_cell(store, arguments)? else { return Ok(false) };
    // Any other value would be on a part of the heap that backtracking frees.
    if arguments[2].is_pointer() {
        return Err(Fault::wrong_type("atom_or_small_integer", arguments[2]));
    }
    store.overwrite(cell, arguments[2]);
    let mut loaded = entry_cells(store).filter_map(|cell| store.matching(store.cell(cell), LOADED));
    let owner = loaded.find(|&[_, _, value]| value == arguments[1]);
    drop(loaded);
    if let Some([name, stamp, value]) = owner.filter(|owner| context.world.variables.stamp(owner[0].name()) == owner[1])
    {
        context.world.variables.keep(name.name(), stamp.to_count(), store.save(&[value])?)?;
    }
    Ok(true)
}

/// Adds one to the argument of a counter, for good.
fn count(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let store = &mut *context.store;
    let Some(cell) = store.argument_cells(arguments[0]).next() else { return Ok(false) };
    let Some(count) = store.cell(cell).add_small(Word::small(1)) else { return Ok(false) };
    store.overwrite(cell, count);
    Ok(store.unify(arguments[1], count))
}
