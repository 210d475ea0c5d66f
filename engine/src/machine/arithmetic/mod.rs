//! Evaluating arithmetic expressions.

mod functions;
mod integers;
mod power;
mod value;

use smallvec::SmallVec;

use super::{Fault, World};
use crate::program::{Binary, Orders};
use crate::store::Store;
use crate::term::{Atom, Word};
use functions::Function;
use value::{Evaluated, Flaw, Value};

/// An expression nested deeper than this is checked for being cyclic.
const PLAUSIBLE_DEPTH: usize = 1 << 16;

/// The short cut for two small integers; none where the general case must decide.
#[inline(always)]
pub fn small_binary(operation: Binary, left: i64, right: i64) -> Option<i64> {
    match operation {
        Binary::Add => left.checked_add(right),
        Binary::Subtract => left.checked_sub(right),
        Binary::Multiply => left.checked_mul(right),
        Binary::Divide => None,
        Binary::Quotient => left.checked_div(right),
        Binary::Modulo => {
            left.checked_rem(right).map(|rest| if rest != 0 && (rest ^ right) < 0 { rest + right } else { rest })
        }
        Binary::Remainder => left.checked_rem(right),
        Binary::Minimum => Some(left.min(right)),
        Binary::Maximum => Some(left.max(right)),
        Binary::And => Some(left & right),
        Binary::Or => Some(left | right),
        Binary::Xor => Some(left ^ right),
        Binary::ShiftLeft => (0..63).contains(&right).then(|| left.checked_mul(1 << right))?,
        Binary::ShiftRight => (right >= 0).then(|| left >> right.min(63)),
    }
}

pub fn evaluate(store: &mut Store, world: &World, expression: Word) -> Result<Word, Fault> {
    let value = value_of(store, world, expression);
    value.map(|value| value.into_word(store)).map_err(|flaw| flaw.into_fault(store))
}

/// A float, or a small integer as one.
#[inline(always)]
fn as_float(store: &Store, word: Word) -> Option<f64> {
    store.float(word).or_else(|| word.to_integer().map(|integer| integer as f64))
}

/// Both sides as floats, where one is a float and the other needs no evaluation.
#[inline(always)]
fn floats(store: &Store, left: Word, right: Word) -> Option<(f64, f64)> {
    as_float(store, left).zip(as_float(store, right)).filter(|_| left.compare_small(right).is_none())
}

/// The short cut for floats; none where the general case must decide.
#[inline(always)]
fn float_binary(operation: Binary, (left, right): (f64, f64)) -> Option<f64> {
    let result = match operation {
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left * right,
        Binary::Divide => left / right,
        _ => return None,
    };
    result.is_finite().then_some(result)
}

/// Applies the operation to two dereferenced expressions.
pub fn evaluate_binary(
    store: &mut Store,
    world: &World,
    operation: Binary,
    left: Word,
    right: Word,
) -> Result<Word, Fault> {
    if let Some(result) = floats(store, left, right).and_then(|sides| float_binary(operation, sides)) {
        return Ok(store.new_float(result));
    }
    let value = values_of(store, world, left, right)
        .and_then(|sides| functions::operate(operation, &sides[0], &sides[1], world)?.checked(&sides));
    value.map(|value| value.into_word(store)).map_err(|flaw| flaw.into_fault(store))
}

/// Whether the values of two expressions are in one of these orders. NaN differs from everything, and that is all.
pub fn compare(store: &mut Store, world: &World, accepted: Orders, left: Word, right: Word) -> Result<bool, Fault> {
    let order = match floats(store, left, right) {
        Some((left, right)) => left.partial_cmp(&right),
        None => {
            let [left, right] = values_of(store, world, left, right).map_err(|flaw| flaw.into_fault(store))?;
            left.compare(&right)
        }
    };
    let is_difference = || accepted == Orders::satisfying(|order| order.is_ne());
    Ok(order.map_or_else(is_difference, |order| accepted.contains(order)))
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
    let (mut held_bytes, mut may_be_cyclic) = (0, true);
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
                    if tasks.len() > PLAUSIBLE_DEPTH
                        && std::mem::take(&mut may_be_cyclic)
                        && store.is_cyclic(expression)
                    {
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
