//! Default moduli, and searches for irreducible and primitive polynomials.

use polyfac_algebra::{Context, Integer, IntegerExt, Tuning, ring::FiniteField};
use polyfac_galois::{
    GaloisField,
    construct::{default_modulus, is_conway_quick, primitive, random, sparsest},
};

fn field(p: u64, modulus: &[u64]) -> GaloisField {
    GaloisField::new(&p.into(), &integers(modulus), Tuning::default())
}

fn integers(values: &[u64]) -> Vec<Integer> {
    values.iter().map(|&value| value.into()).collect()
}

fn exponents(f: &[Integer]) -> Vec<usize> {
    (0..f.len()).rev().filter(|&index| !f[index].is_zero()).collect()
}

#[test]
fn conway_polynomials_are_the_published_ones() {
    let cx = Context::default();
    let over_two: [&[usize]; 5] =
        [&[6, 4, 3, 1, 0], &[8, 4, 3, 2, 0], &[12, 7, 6, 5, 3, 1, 0], &[16, 5, 3, 2, 0], &[32, 15, 9, 7, 4, 3, 0]];
    for expected in over_two {
        assert_eq!(exponents(&default_modulus(&2.into(), expected[0], &cx).unwrap()), expected);
    }
    let listed = [24, 16, 15, 14, 13, 10, 9, 7, 5, 3, 0];
    assert_eq!(exponents(&default_modulus(&2.into(), 24, &cx).unwrap()), listed);
    let others: [(u64, &[u64]); 4] =
        [(3, &[2, 2, 1]), (3, &[2, 2, 1, 0, 2, 0, 1]), (5, &[2, 4, 4, 0, 1]), (7, &[4, 0, 6, 1])];
    for (p, expected) in others {
        assert_eq!(default_modulus(&p.into(), expected.len() - 1, &cx), Ok(integers(expected)));
    }
}

#[test]
fn the_rule_for_the_default_modulus_is_fixed() {
    let not_conway: Vec<_> = (2..=66).filter(|&degree| !is_conway_quick(&2.into(), degree)).collect();
    assert_eq!(not_conway, [38, 44, 45, 46, 50, 51, 52, 54, 56, 57, 58, 60, 62, 63, 64, 65, 66]);
    let standard: [&[usize]; 4] = [&[64, 4, 3, 1, 0], &[128, 7, 2, 1, 0], &[163, 7, 6, 3, 0], &[233, 74, 0]];
    for expected in standard {
        assert_eq!(exponents(&default_modulus(&2.into(), expected[0], &Context::default()).unwrap()), expected);
    }
}

#[test]
fn no_irreducible_trinomial_is_passed_over() {
    let cx = Context::default();
    for field in [field(2, &[]), field(3, &[]), field(2, &[1, 1, 1]), field(2, &[1, 1, 0, 1])] {
        let (p, k) = (field.characteristic().to_word().unwrap(), field.degree());
        let put = |f: &mut [Integer], exponent: usize, number: u64| {
            (0..k).for_each(|i| f[exponent * k + i] = (number / p.pow(i as u32) % p).into());
        };
        for n in 2..30 {
            let units = || 1..p.pow(k as u32);
            let choices = (1..n).flat_map(|middle| units().flat_map(move |a| units().map(move |b| (middle, a, b))));
            let mut trinomials = choices.map(|(middle, a, b)| {
                let mut f = vec![Integer::ZERO; (n + 1) * k];
                [(n, 1), (middle, a), (0, b)].into_iter().for_each(|(exponent, number)| put(&mut f, exponent, number));
                f
            });
            let found = sparsest(&field, n, &cx).unwrap();
            assert_eq!(field.is_irreducible(&found, &cx), Ok(true));
            if found.chunks(k).filter(|c| c.iter().any(|value| !value.is_zero())).count() > 2 {
                let first = trinomials.find(|f| field.is_irreducible(f, &cx).unwrap());
                assert!(first.is_none_or(|first| first == found), "degree {n} over GF({p}^{k})");
            }
        }
    }
}

#[test]
fn a_primitive_polynomial_divides_no_shorter_cycle() {
    let cx = Context::default();
    for (field, degree) in [(field(2, &[]), 1), (field(2, &[]), 8), (field(7, &[]), 1), (field(3, &[1, 0, 1]), 2)] {
        let (f, k) = (primitive(&field, degree, &cx).unwrap().unwrap(), field.degree());
        let order = field.order().pow(degree).to_word().unwrap() as usize - 1;
        let period = (1..).find(|&n| {
            let mut cycle = vec![Integer::ZERO; (n + 1) * k];
            (cycle[0], cycle[n * k]) = (field.characteristic() - Integer::ONE, Integer::ONE);
            field.gcd(&cycle, &f, &cx).unwrap() == f
        });
        assert_eq!(period, Some(order));
    }
}

#[test]
fn searches_end_in_large_fields() {
    let cx = Context::new(5);
    let mersenne = (1 << 31) - 1;
    for field in [field(mersenne, &[]), field(mersenne, &[1, 0, 1]), field(2, &[1, 1, 0, 1, 1, 0, 0, 0, 1])] {
        for degree in [1, 2, 4, 5] {
            let found = [sparsest(&field, degree, &cx), random(&field, degree, &cx)].map(Result::unwrap);
            for f in found.into_iter().chain(primitive(&field, degree.min(2), &cx).unwrap().filter(|_| degree <= 2)) {
                assert_eq!((f.len(), field.is_irreducible(&f, &cx)), ((degree + 1) * field.degree(), Ok(true)));
            }
        }
    }
}
