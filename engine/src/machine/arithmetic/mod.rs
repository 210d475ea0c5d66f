//! Evaluating arithmetic expressions.

use std::cmp::Ordering;

use super::{Fault, World};
use crate::program::Binary;
use crate::store::Store;
use crate::term::Word;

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

pub fn evaluate(_store: &mut Store, _world: &mut World, _expression: Word) -> Result<Word, Fault> {
    unimplemented!()
}

/// Applies the operation to two expressions.
pub fn evaluate_binary(_: &mut Store, _: &mut World, _: Binary, _left: Word, _right: Word) -> Result<Word, Fault> {
    unimplemented!()
}

pub fn compare(_store: &mut Store, _world: &mut World, _left: Word, _right: Word) -> Result<Ordering, Fault> {
    unimplemented!()
}
