//! Every operation against `num-rational`, on operands around the word boundary and far beyond it.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::{Number, gcd};

fn samples() -> Vec<BigRational> {
    let mut parts = [0, 1, -1, 6, -35, 1 << 32, i64::MAX, i64::MIN].map(BigInt::from).to_vec();
    parts.extend([BigInt::from(1u64 << 63), BigInt::from(6).pow(60), BigInt::from(-15).pow(41)]);
    let bottoms = [1, 3, 4, 6, 9].map(|index| &parts[index]);
    parts.iter().flat_map(|top| bottoms.map(|bottom| BigRational::new(top.clone(), bottom.clone()))).collect()
}

#[test]
fn a_number_is_two_words() {
    assert_eq!(size_of::<Number>(), 16);
}

#[test]
fn operations_agree_with_big_rationals() {
    let samples = samples();
    for (index, x) in samples.iter().enumerate() {
        let a = Number::from(x.clone());
        assert_eq!([-&a, a.floor(), a.ceil()], [-x, x.floor(), x.ceil()].map(Number::from));
        assert_eq!(Some(a.to_f64()), x.to_f64());
        for (y, z) in samples.iter().zip(samples.iter().cycle().skip(index * 7)) {
            let b = Number::from(y.clone());
            assert_eq!([&a + &b, &a - &b, &a * &b], [x + y, x - y, x * y].map(Number::from), "{x}, {y}");
            assert_eq!(Number::from(z.clone()).add_product(&a, &b), (z + x * y).into());
            assert_eq!(a.cmp(&b), x.cmp(y));
            if !y.is_zero() {
                assert_eq!(&a / &b, (x / y).into());
                let divisor = a.gcd(&b);
                assert_eq!((&a / &divisor).numerator().gcd(&(&b / &divisor).numerator()), 1.into());
            }
        }
    }
}

#[test]
fn gcds_with_a_word_agree_with_the_binary_method() {
    let long = BigUint::from(u64::MAX).pow(9) * 720_720u32;
    for word in (0..300).chain([(1 << 63) - 1, 1 << 63, u64::MAX - 1, u64::MAX]) {
        assert!((0..300).all(|other| gcd::of_words(word, other) == word.gcd(&other)), "{word}");
        assert_eq!(gcd::of_big(&long, &word.into()), long.gcd(&word.into()));
    }
}

#[test]
fn lehmer_agrees_with_the_binary_method() {
    let power = |base: u32, exponent| BigUint::from(base).pow(exponent);
    for i in 0..40 {
        for j in 0..25 {
            let shared = power(7, i * j % 90) + i;
            let (a, b) = ((power(3, i * 11) + j) * &shared, (power(2, j * 32) - 1u32) * &shared);
            assert_eq!(gcd::of_big(&a, &b), a.gcd(&b));
            assert_eq!(gcd::of_big(&a, &(&a + &shared)), shared);
        }
    }
}
