//! Greatest common divisors: binary for words, Lehmer's method with Jebelean's stopping rule beyond.

use num_bigint::BigUint;

/// Leading bits that one Lehmer round looks at. Its cofactors stay below half as many, so they fit an `i64`.
const WINDOW: usize = 126;

/// The gcd of each small number with each smaller one. Looking it up spares branches that no processor can predict.
static SMALL: [[u8; 128]; 128] = {
    let (mut table, mut entry) = ([[0; 128]; 128], 128);
    while entry < 128 * 128 {
        let (large, small) = (entry / 128, entry % 128);
        if small < large {
            table[large][small] = if small == 0 { large as u8 } else { table[small][large % small] };
        }
        entry += 1;
    }
    table
};

pub fn of_words(a: u64, b: u64) -> u64 {
    let (large, mut b) = (a.max(b), a.min(b));
    if b <= 1 {
        return if b == 0 { large } else { 1 };
    }
    let mut a = large % b;
    if let Some(row) = SMALL.get(b as usize) {
        return row[a as usize].into();
    }
    if a == 0 {
        return b;
    }
    let twos = (a | b).trailing_zeros();
    b >>= b.trailing_zeros();
    while a != 0 {
        a >>= a.trailing_zeros();
        (a, b) = (a.abs_diff(b), a.min(b));
    }
    b << twos
}

pub fn of_double_words(mut a: u128, mut b: u128) -> u128 {
    while b > u64::MAX.into() {
        (a, b) = (b, a % b);
    }
    if b == 0 { a } else { of_words((a % b) as u64, b as u64).into() }
}

pub fn of_big(a: &BigUint, b: &BigUint) -> BigUint {
    let (large, small) = (a.max(b), a.min(b));
    match u64::try_from(small) {
        Ok(0) => large.clone(),
        Ok(1) => small.clone(),
        Ok(word) => of_words(word, remainder(large.iter_u64_digits(), word)).into(),
        Err(_) => match (u128::try_from(large), u128::try_from(small)) {
            (Ok(large), Ok(small)) => of_double_words(large, small).into(),
            _ => lehmer(large.to_u64_digits(), small.to_u64_digits()),
        },
    }
}

/// Folds the digits into two words that leave the same remainder, so that few divisions are needed.
fn remainder(digits: impl DoubleEndedIterator<Item = u64>, divisor: u64) -> u64 {
    let divisor = u128::from(divisor);
    let one_word = (1 << 64) % divisor;
    let two_words = (one_word * one_word) % divisor;
    let fold = |rest: u128, digit: u64| match divisor >> 63 {
        0 => {
            (rest >> 64) * u128::from(two_words as u64)
                + u128::from(rest as u64) * u128::from(one_word as u64)
                + u128::from(digit)
        }
        _ => (rest << 64 | u128::from(digit)) % divisor,
    };
    (digits.rev().fold(0, fold) % divisor) as u64
}

/// Digits come least significant first, and `a >= b`.
fn lehmer(mut a: Vec<u64>, mut b: Vec<u64>) -> BigUint {
    while b.len() > 1 {
        let bits = a.len() * 64 - a[a.len() - 1].leading_zeros() as usize;
        let shift = bits.saturating_sub(WINDOW);
        if let Some(round) = Round::simulate(window(&a, shift), window(&b, shift)) {
            round.apply(&mut a, &mut b);
        } else {
            let rest = (from_digits(&a) % from_digits(&b)).to_u64_digits();
            a = std::mem::replace(&mut b, rest);
        }
    }
    match b.first() {
        Some(&word) => of_words(word, remainder(a.into_iter(), word)).into(),
        None => from_digits(&a),
    }
}

fn from_digits(digits: &[u64]) -> BigUint {
    BigUint::new(digits.iter().flat_map(|&digit| [digit as u32, (digit >> 32) as u32]).collect())
}

/// The 128 bits from bit `shift` upwards.
fn window(digits: &[u64], shift: usize) -> u128 {
    let digit = |offset| u128::from(digits.get(shift / 64 + offset).copied().unwrap_or(0));
    digit(0) >> (shift % 64) | (digit(2) << 64 | digit(1)) << (64 - shift % 64)
}

/// Quotient and remainder. Nearly all quotients here are small, and the leading words then decide them.
#[inline]
fn divide(a: u128, b: u128) -> (u128, u128) {
    let shift = 65_u32.saturating_sub(a.leading_zeros().min(b.leading_zeros()));
    let estimate = u128::from((a >> shift) as u64 / ((b >> shift) as u64 + 1));
    let rest = a - estimate * b;
    if rest < b { (estimate, rest) } else { (a / b, a % b) }
}

/// Several steps of Euclid's algorithm, as the magnitudes of the cofactors of `a` and `b` in the last two remainders.
struct Round {
    first: (u64, u64),
    second: (u64, u64),
    odd: bool,
}

impl Round {
    /// The steps that the leading bits decide, if there are any.
    fn simulate(mut a: u128, mut b: u128) -> Option<Self> {
        let mut round = Self { first: (1, 0), second: (0, 1), odd: false };
        while b != 0 {
            let (quotient, rest) = divide(a, b);
            let cofactor = u128::from(round.first.1) + quotient * u128::from(round.second.1);
            if rest < cofactor || b - rest < cofactor + u128::from(round.second.1) {
                break;
            }
            let next = (round.first.0 + quotient as u64 * round.second.0, cofactor as u64);
            round = Self { first: round.second, second: next, odd: !round.odd };
            (a, b) = (b, rest);
        }
        (round.first.1 != 0).then_some(round)
    }

    fn apply(mut self, a: &mut Vec<u64>, b: &mut Vec<u64>) {
        b.resize(a.len(), 0);
        if self.odd {
            // The signs of the cofactors alternate, which comes to exchanging the operands.
            std::mem::swap(a, b);
            (self.first, self.second) = ((self.first.1, self.first.0), (self.second.1, self.second.0));
        }
        let product = |cofactor: u64, digit: u64| (u128::from(cofactor) * u128::from(digit)) as i128;
        let (mut carry_a, mut carry_b) = (0, 0);
        for (x, y) in a.iter_mut().zip(b.iter_mut()) {
            carry_a += product(self.first.0, *x) - product(self.first.1, *y);
            carry_b += product(self.second.1, *y) - product(self.second.0, *x);
            (*x, *y) = (carry_a as u64, carry_b as u64);
            carry_a >>= 64;
            carry_b >>= 64;
        }
        for digits in [a, b] {
            while digits.pop_if(|digit| *digit == 0).is_some() {}
        }
    }
}
