//! What `bagof/3` needs: the free variables of a goal, and its solutions grouped by their values.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::ordering::{pair, sort_by_key};
use super::results;
use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::{Kind, Store, Stored};
use crate::term::{Atom, Tag, Word};

pub const TOPIC: Topic = Topic {
    title: "All solutions",
    builtins: &[
        Builtin::new("$free_variables", "Template, Quantified, List, Goal, Witness", Test(free_variables), ""),
        Builtin::new("$group_by_witness", "Pairs, Groups", Test(group), ""),
    ],
};

fn free_variables(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let store = &mut *context.store;
    let [template, written, mut goal] =
        store.matching(arguments[1], Atom::AS_WRITTEN).unwrap_or([arguments[0], arguments[1], arguments[1]]);
    let mut terms = vec![template];
    while let Some([quantified, inner]) = store.matching(arguments::unqualified(store, goal), Atom::CARET) {
        terms.push(quantified);
        goal = inner;
        if store.is_walking_a_cycle(goal, terms.len()) {
            return Err(Fault::Representation("acyclic_term"));
        }
    }
    arguments::callable(store, goal)?;
    arguments::check_partial_list(store, arguments[2])?;
    let bound_count = store.variables(&terms).len();
    terms.push(written);
    let variables = store.variables(&terms);
    let witness = match variables[bound_count..] {
        [only] => only,
        ref all => results::new_list(store, all)?,
    };
    Ok(results::unify_all(store, &arguments[3..], &[goal, witness]))
}

/// From `Witness-Item` pairs to `Witness-Items` pairs, in the order of the witnesses.
fn group(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let store = &mut *context.store;
    let pairs = arguments::list(store, arguments[0])?.into_iter().map(|item| pair(store, item));
    let mut pairs = pairs.collect::<Result<Vec<_>, _>>()?;
    let (mut shared, mut constrained) = (Vec::new(), Vec::new());
    for &(witness, _) in pairs.iter().filter(|(witness, _)| witness.is_pointer()) {
        store.limits().poll()?;
        let variables = store.variables(&[witness]);
        if variables.iter().any(|variable| variable.tag() == Tag::Constrained) {
            constrained.push((store.save(&[witness])?, witness));
        } else {
            share_variables(store, variables, &mut shared);
        }
    }
    merge_alike(store, &constrained);
    sort_by_key(store, &mut pairs)?;
    store.reserve(5 * pairs.len())?;
    let (mut groups, mut rest) = (Vec::new(), &pairs[..]);
    while let Some(&(witness, _)) = rest.first() {
        let alike = rest.iter().take_while(|(other, _)| store.identical(witness, *other));
        let items: Vec<Word> = alike.map(|&(_, item)| item).collect();
        rest = &rest[items.len()..];
        let items = store.new_list(&items, Word::NIL);
        groups.push(store.new_compound(Atom::MINUS, &[witness, items]));
    }
    results::unify_list(store, arguments[1], &groups)
}

/// Gives all witnesses the same first variable, the same second and so on, which makes variants identical.
fn share_variables(store: &mut Store, variables: Vec<Word>, shared: &mut Vec<Word>) {
    for (position, variable) in variables.into_iter().enumerate() {
        match shared.get(position) {
            Some(&earlier) => _ = store.unify(earlier, variable),
            None => shared.push(variable),
        }
    }
}

/// Makes variants identical where their constraints are the same too. Those of other solutions must not meet, and nor
/// may waiting goals, which would then run once for each solution.
fn merge_alike(store: &mut Store, witnesses: &[(Stored, Word)]) {
    let has_goal =
        |stored: &Stored| stored.constraints().iter().any(|it| matches!(it.kind, Kind::Freeze | Kind::Delay));
    let mut alike = FxHashMap::<_, VecDeque<Word>>::default();
    for (stored, witness) in witnesses.iter().filter(|(stored, _)| !has_goal(stored)) {
        alike.entry(stored.fingerprint()).or_default().push_back(*witness);
    }
    for mut queue in alike.into_values() {
        // Two by two, so that no variable takes over constraints more often than it must.
        while let Some((one, other)) = queue.pop_front().zip(queue.pop_front()) {
            store.unify(one, other);
            queue.push_back(one);
        }
    }
}
