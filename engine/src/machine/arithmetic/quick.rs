//! Short cuts for small integers and floats. Each gives nothing where the general case must decide.

use std::cmp::Ordering;

use crate::program::Binary;
use crate::store::Store;
use crate::term::{Atom, Tag, Word};

/// Bounds the recursion.
const DEEPEST_EXPRESSION: u8 = 6;

#[inline(always)]
pub fn integers(operation: Binary, left: i64, right: i64) -> Option<i64> {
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

/// The value of an expression over small integers.
#[inline(always)]
pub fn value(store: &Store, expression: Word) -> Option<Word> {
    if expression.tag() == Tag::Integer { Some(expression) } else { Word::integer(integer(store, expression)?) }
}

#[inline(never)]
pub fn binary(store: &mut Store, operation: Binary, left: Word, right: Word) -> Option<Word> {
    let Some((left, right)) = floats(store, left, right) else {
        return Word::integer(integers(operation, integer(store, left)?, integer(store, right)?)?);
    };
    let result = match operation {
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left * right,
        Binary::Divide => left / right,
        _ => return None,
    };
    result.is_finite().then(|| store.new_float(result))
}

#[inline(never)]
pub fn order(store: &Store, left: Word, right: Word) -> Option<Ordering> {
    match floats(store, left, right) {
        Some((left, right)) => left.partial_cmp(&right),
        None => Some(integer(store, left)?.cmp(&integer(store, right)?)),
    }
}

/// Two dereferenced terms as floats, where one is a float and the other a float or a small integer.
#[inline(always)]
fn floats(store: &Store, left: Word, right: Word) -> Option<(f64, f64)> {
    let as_float = |word: Word| store.float(word).or_else(|| word.to_integer().map(|integer| integer as f64));
    as_float(left).zip(as_float(right)).filter(|_| left.compare_small(right).is_none())
}

#[inline(always)]
fn integer(store: &Store, expression: Word) -> Option<i64> {
    integer_within(store, expression, DEEPEST_EXPRESSION)
}

#[inline(always)]
fn integer_within(store: &Store, expression: Word, depth: u8) -> Option<i64> {
    let expression = store.deref(expression);
    if expression.tag() == Tag::Structure {
        apply(store, expression, depth.checked_sub(1)?)
    } else {
        expression.to_integer()
    }
}

fn apply(store: &Store, structure: Word, depth: u8) -> Option<i64> {
    let functor = store.cell(structure.address());
    let argument = |position| integer_within(store, store.cell(structure.address() + position), depth);
    match (functor.name(), functor.arity()) {
        (Atom::MINUS, 1) => argument(1)?.checked_neg(),
        (Atom::ABS, 1) => argument(1)?.checked_abs(),
        (Atom::CARET, 2) => argument(1)?.checked_pow(argument(2)?.try_into().ok()?),
        (name, 2) => integers(Binary::named(name)?, argument(1)?, argument(2)?),
        _ => None,
    }
}
