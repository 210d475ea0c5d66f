//! Numbers that do not fit a word, kept as raw words behind a header. Each number has one encoding.

use std::hash::BuildHasher;

use num_bigint::{BigInt, BigUint, Sign};
use rustc_hash::FxBuildHasher;

use super::Term;
use crate::number::Number;
use crate::term::{Raw, Word};

#[inline]
pub fn encode_number(cells: &mut Vec<Word>, number: &Number) -> Word {
    let address = cells.len();
    match number.small_parts() {
        Some((numerator, denominator)) => {
            if let (Some(word), 1) = (Word::integer(numerator), denominator) {
                return word;
            }
            cells.extend([Word::raw_header(Raw::Fraction, 2), raw(numerator), raw(denominator)]);
        }
        None => encode_big(cells, number),
    }
    Word::boxed(address)
}

fn encode_big(cells: &mut Vec<Word>, number: &Number) {
    let (numerator, denominator) = number.parts();
    let (above, below) = (numerator.iter_u64_digits(), denominator.iter_u64_digits());
    let signed_length = if number.sign().is_lt() { -(above.len() as i64) } else { above.len() as i64 };
    cells.extend([Word::raw_header(Raw::Big, 1 + above.len() + below.len()), raw(signed_length)]);
    for digits in [above, below] {
        // Copying into room that is already there needs no check for each digit.
        let start = cells.len();
        cells.resize(start + digits.len(), Word::NIL);
        cells[start..].iter_mut().zip(digits).for_each(|(cell, digit)| *cell = Word::from_bits(digit));
    }
}

pub fn encode_float(cells: &mut Vec<Word>, value: f64) -> Word {
    cells.extend([Word::raw_header(Raw::Float, 1), Word::from_bits(value.to_bits())]);
    Word::boxed(cells.len() - 2)
}

/// The number that an integer word or a boxed word stands for.
#[inline]
pub fn decode(cells: &[Word], word: Word) -> Term {
    if let Some(value) = word.to_integer() {
        return Term::Number(value.into());
    }
    let cells = extent(cells, word);
    let first = cells[1].bits();
    match cells[0].raw_kind() {
        Raw::Float => Term::Float(f64::from_bits(first)),
        Raw::Fraction => Term::Number(Number::from_reduced_small(first as i64, cells[2].bits() as i64)),
        Raw::Big => {
            let signed_length = first as i64;
            let (above, below) = cells[2..].split_at(signed_length.unsigned_abs() as usize);
            let sign = if signed_length < 0 { Sign::Minus } else { Sign::Plus };
            Term::Number(Number::from_reduced(BigInt::from_biguint(sign, magnitude(above)), magnitude(below).into()))
        }
    }
}

/// The header and raw words of a boxed number.
#[inline]
pub fn extent(cells: &[Word], word: Word) -> &[Word] {
    let address = word.address();
    &cells[address..=address + cells[address].raw_length()]
}

/// A hash of the number, as a word that is the key of no other kind of term.
pub fn key(cells: &[Word], word: Word) -> Word {
    Word::boxed(FxBuildHasher.hash_one(extent(cells, word)) as u32 as usize)
}

fn raw(value: i64) -> Word {
    Word::from_bits(value as u64)
}

fn magnitude(digits: &[Word]) -> BigUint {
    let halves: Vec<[u32; 2]> = digits.iter().map(|digit| [digit.bits() as u32, (digit.bits() >> 32) as u32]).collect();
    BigUint::new(halves.into_flattened())
}
