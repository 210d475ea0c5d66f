//! Evaluating arithmetic expressions.

mod functions;
mod integers;
mod power;
pub mod quick;
mod value;

use smallvec::SmallVec;

use super::{Fault, World};
use crate::program::{Binary, Orders};
use crate::store::Store;
use crate::term::{Atom, Word};
use functions::Function;
use value::{Evaluated, Flaw, Value};

pub fn evaluate(store: &mut Store, world: &World, expression: Word) -> Result<Word, Fault> {
    if let Some(value) = quick::value(store, expression) {
        return Ok(value);
    }
    let value = value_of(store, world, expression);
    value.map(|value| value.into_word(store)).map_err(|flaw| flaw.into_fault(store))
}

/// Applies the operation to two dereferenced expressions.
pub fn evaluate_binary(
    store: &mut Store,
    world: &World,
    operation: Binary,
    left: Word,
    right: Word,
) -> Result<Word, Fault> {
    let value = values_of(store, world, left, right)
        .and_then(|sides| functions::operate(operation, &sides[0], &sides[1], world)?.checked(&sides));
    value.map(|value| value.into_word(store)).map_err(|flaw| flaw.into_fault(store))
}

/// Whether the values of two expressions are in one of these orders. NaN differs from everything, and that is all.
pub fn compare(store: &mut Store, world: &World, accepted: Orders, left: Word, right: Word) -> Result<bool, Fault> {
    if let Some(order) = quick::order(store, left, right) {
        return Ok(accepted.contains(order));
    }
    let [left, right] = values_of(store, world, left, right).map_err(|flaw| flaw.into_fault(store))?;
    let is_difference = || accepted == Orders::satisfying(|order| order.is_ne());
    Ok(left.compare(&right).map_or_else(is_difference, |order| accepted.contains(order)))
}

#[inline]
fn values_of(store: &Store, world: &World, left: Word, right: Word) -> Result<[Value; 2], Flaw> {
    Ok([value_of(store, world, left)?, value_of(store, world, right)?])
}

#[inline]
fn value_of(store: &Store, world: &World, expression: Word) -> Evaluated {
    if let Some(value) = Value::of(store, expression) {
        return Ok(value);
    }
    apply_to_number(store, world, expression).unwrap_or_else(|| reduce(store, world, expression))
}

/// The short cut for a function of one number, which compiled clauses leave most often.
fn apply_to_number(store: &Store, world: &World, expression: Word) -> Option<Evaluated> {
    let &[argument] = store.arguments(expression) else { return None };
    let argument = Value::of(store, argument)?;
    Some(Function::named(store.functor(expression)?.0, 1)?.apply(&[argument], world))
}

enum Task {
    Evaluate(Word),
    /// Replaces this many values by the function's.
    Apply(Function, usize),
}

fn reduce(store: &Store, world: &World, expression: Word) -> Evaluated {
    let mut tasks: SmallVec<[Task; 8]> = smallvec::smallvec![Task::Evaluate(expression)];
    let mut values: SmallVec<[Value; 4]> = SmallVec::new();
    let (mut held_bytes, mut functions) = (0, 0);
    while let Some(task) = tasks.pop() {
        let value = match task {
            Task::Apply(function, arity) => {
                let first = values.len() - arity;
                let value = function.apply(&values[first..], world)?;
                held_bytes -= values.drain(first..).map(|used| used.heap_bytes()).sum::<usize>();
                value
            }
            Task::Evaluate(term) => match Value::of(store, term) {
                Some(value) => value,
                None => {
                    expand(store, store.deref(term), &mut tasks)?;
                    functions += 1;
                    if store.is_walking_a_cycle(expression, functions) {
                        return Err(Fault::Type("expression", expression).into());
                    }
                    continue;
                }
            },
        };
        if tasks.is_empty() {
            return Ok(value);
        }
        held_bytes += value.heap_bytes();
        store.limits().afford(held_bytes).map_err(Fault::Stop)?;
        values.push(value);
    }
    unreachable!("the last task gives a value")
}

/// Schedules the function of a term that is not a number, after its arguments.
#[inline]
fn expand(store: &Store, term: Word, tasks: &mut SmallVec<[Task; 8]>) -> Result<(), Flaw> {
    let (name, arity) = store.functor(term).ok_or(Fault::Instantiation)?;
    if let Some(function) = Function::named(name, arity) {
        tasks.push(Task::Apply(function, arity));
        store.arguments(term).iter().rev().for_each(|&argument| tasks.push(Task::Evaluate(argument)));
        return Ok(());
    }
    // A text of one character stands for its code.
    let code = match store.matching(term, Atom::DOT) {
        Some([item, Word::NIL]) if !item.is_compound() => {
            item.to_atom().and_then(Atom::to_char).map_or(item, |letter| Word::count(letter as usize))
        }
        _ => return Err(Flaw::NotEvaluable((name, arity).into())),
    };
    tasks.push(Task::Evaluate(code));
    Ok(())
}

pub fn is_function(name: crate::term::Atom, arity: usize) -> bool {
    functions::Function::named(name, arity).is_some()
}
