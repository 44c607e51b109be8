//! Products of polynomials known to be irreducible over Z come back, on every back end and thread count.

use std::collections::BTreeMap;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Tuning,
    context::{Random, Workers},
    integer::fraction,
    integer_poly::{self, IntPoly, exact_quotient, make_primitive},
    poly::PolyRing,
};
use polyfac_factor::integer::{self, LiftError};
use rand::Rng;

fn poly(coefficients: &[i64]) -> IntPoly {
    coefficients.iter().map(|&c| c.into()).collect()
}

fn mul(f: &IntPoly, g: &IntPoly) -> IntPoly {
    let mut product = vec![Integer::ZERO; f.len() + g.len() - 1];
    for (i, j) in (0..f.len()).flat_map(|i| (0..g.len()).map(move |j| (i, j))) {
        product[i + j] += &f[i] * &g[j];
    }
    product
}

fn number(random: &mut Random, bits: usize) -> Integer {
    let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| random.random()).collect();
    (Integer::from_limbs(&limbs) >> (64 * limbs.len() - bits)) * [1, -1][random.random_range(0..2)]
}

/// Irreducible by Eisenstein's criterion at 2.
fn eisenstein(random: &mut Random, degree: usize, bits: usize) -> IntPoly {
    let mut f: IntPoly = (0..=degree).map(|_| number(random, bits) * 2).collect();
    f[0] = &f[0] * 2 + 2;
    f[degree] = if random.random() { Integer::ONE } else { &f[degree] + 1 };
    make_primitive(&mut f);
    f
}

/// `f(scale x + shift)`, made primitive: irreducible if `f` is.
fn substituted(f: &IntPoly, scale: i64, shift: i64) -> IntPoly {
    let mut result = vec![f[f.len() - 1].clone()];
    for c in f.iter().rev().skip(1) {
        result = mul(&result, &poly(&[shift, scale]));
        result[0] += c;
    }
    make_primitive(&mut result);
    result
}

/// The minimal polynomial of the sum of the square roots of distinct primes. Modulo any prime it splits into factors
/// of degree at most two.
fn swinnerton_dyer(primes: &[i64]) -> IntPoly {
    primes.iter().fold(poly(&[0, 1]), |f, &p| {
        // `f(x + sqrt p) = even + odd sqrt p`, by Horner's rule.
        let (mut even, mut odd) = (vec![Integer::ZERO; f.len()], vec![Integer::ZERO; f.len()]);
        for c in f.iter().rev() {
            let shifted = |g: &IntPoly, i: usize| i.checked_sub(1).map_or(Integer::ZERO, |i| g[i].clone());
            (even, odd) = (0..f.len()).map(|i| (shifted(&even, i) + &odd[i] * p, shifted(&odd, i) + &even[i])).unzip();
            even[0] += c;
        }
        mul(&even, &even).into_iter().zip(mul(&odd, &odd)).map(|(a, b)| a - b * p).collect()
    })
}

fn cyclotomic(order: usize) -> IntPoly {
    let mut f = vec![Integer::ZERO; order + 1];
    (f[0], f[order]) = (Integer::NEG_ONE, Integer::ONE);
    let divisors = (1..order).filter(|&d| order.is_multiple_of(d));
    divisors.fold(f, |f, d| exact_quotient(&f, &cyclotomic(d), &Context::default()).unwrap().unwrap())
}

fn inflated(f: &IntPoly, step: usize) -> IntPoly {
    integer_poly::ring(Tuning::default()).inflate(f, step)
}

fn everywhere(check: impl Fn(&Context)) {
    let workers = Workers::new(2);
    for (round, tuning) in Tuning::all().enumerate() {
        check(&Context::new(round as u64).with_tuning(tuning).with_workers((round % 3 == 1).then_some(&*workers)));
    }
}

/// Checks the factors, the irreducibility test and the rational roots of the product of `irreducibles`.
fn comes_back(irreducibles: &[IntPoly]) {
    let mut expected = BTreeMap::new();
    irreducibles.iter().for_each(|f| *expected.entry(f.clone()).or_insert(0) += 1);
    let f = irreducibles.iter().fold(poly(&[-6]), |product, f| mul(&product, f));
    let linear = expected.iter().filter(|(g, _)| g.len() == 2);
    let roots: BTreeMap<_, _> = linear.map(|(g, &times)| (fraction(-&g[0], g[1].clone()).unwrap(), times)).collect();
    everywhere(|cx| {
        let answer = integer::factor(&f, cx).unwrap();
        let factors: BTreeMap<_, _> = answer.factors.into_iter().map(|g| (g.coefficients, g.multiplicity)).collect();
        assert_eq!((answer.unit, &factors), (poly(&[-6]), &expected));
        assert_eq!(integer::is_irreducible(&f, cx).unwrap(), irreducibles.len() == 1);
        assert_eq!(integer::roots(&f, cx).unwrap().into_iter().collect::<BTreeMap<_, _>>(), roots);
    });
}

#[test]
fn random_products() {
    let mut random = Context::new(1).random();
    for round in 0..160 {
        let (most_degree, most_bits) = [(3, 4), (6, 9), (30, 3), (12, 70), (4, 900)][round % 5];
        let mut factors = Vec::new();
        for _ in 0..random.random_range(1..=if round % 8 == 0 { 14 } else { 4 }) {
            let (degree, bits) = (random.random_range(1..=most_degree), random.random_range(1..=most_bits));
            let factor = substituted(&eisenstein(&mut random, degree, bits), 1, random.random_range(-1..=1));
            factors.extend(std::iter::repeat_n(factor, if round % 3 == 0 { random.random_range(1..=3) } else { 1 }));
        }
        comes_back(&factors);
    }
}

#[test]
fn many_local_factors() {
    let (small, large) = (swinnerton_dyer(&[2, 3, 5, 7]), swinnerton_dyer(&[2, 3, 5, 7, 11, 13]));
    comes_back(std::slice::from_ref(&large));
    comes_back(&[substituted(&large, 1, 1)]);
    comes_back(&[small.clone(), large.clone(), swinnerton_dyer(&[3, 5, 17])]);
    comes_back(&[substituted(&large, 6, 1), substituted(&small, 35, -2), substituted(&small, 1, 1000), poly(&[0, 1])]);
    comes_back(&(1..=60).map(|root| poly(&[-root, 1])).collect::<Vec<_>>());
    comes_back(&(1..=40).map(|shift| substituted(&swinnerton_dyer(&[2, 3]), 1, shift)).collect::<Vec<_>>());
}

#[test]
fn roots_of_unity() {
    let divisors = |n: usize| (1..=n).filter(move |&d| n.is_multiple_of(d)).map(cyclotomic);
    for n in [12, 105, 128, 180] {
        comes_back(&divisors(n).collect::<Vec<_>>());
        comes_back(&divisors(n).map(|f| substituted(&f, 1, 1)).collect::<Vec<_>>());
    }
    let lehmer = poly(&[1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1]);
    comes_back(&[7, 18, 20, 40, 45, 64, 1, 2].map(cyclotomic).into_iter().chain([lehmer]).collect::<Vec<_>>());
    comes_back(&[cyclotomic(105), poly(&[-2, 1]), poly(&[-4, 1]), poly(&[-1, 2]), poly(&[-1, 4])]);
}

#[test]
fn polynomials_in_a_power_or_in_x_plus_its_inverse() {
    let mut random = Context::new(2).random();
    comes_back(&[inflated(&poly(&[2, 2, 1]), 16), inflated(&poly(&[2, -2, 1]), 16)]);
    comes_back(&[inflated(&poly(&[-2, 1]), 7), inflated(&poly(&[4, 2, 1]), 7)]);
    for round in 0..12 {
        let f = eisenstein(&mut random, 3 + 2 * round, 5);
        let mut reversed: IntPoly = f.iter().rev().cloned().collect();
        make_primitive(&mut reversed);
        comes_back(&[inflated(&f, 2 + round)]);
        comes_back(&[inflated(&f, 1 + round % 3), inflated(&substituted(&f, -1, 0), 1 + round % 3)]);
        comes_back(&[inflated(&f, 1 + round % 2), inflated(&reversed, 1 + round % 2), cyclotomic(4)]);
    }
}

#[test]
fn very_long_coefficients() {
    let mut random = Context::new(3).random();
    comes_back(&[eisenstein(&mut random, 3, 7000), eisenstein(&mut random, 5, 7000), eisenstein(&mut random, 1, 9000)]);
}

#[test]
fn gcds_resultants_and_discriminants() {
    let mut random = Context::new(4).random();
    for round in 0..30 {
        let [a, b, c] =
            [1 + round, 2 + round % 7, 40 - round].map(|degree| eisenstein(&mut random, degree, 3 + 9 * round));
        let roots: Vec<_> = (0..round % 6 + 2).map(|_| number(&mut random, 70)).collect();
        let split = roots.iter().fold(poly(&[3]), |f, root| mul(&f, &vec![-root, Integer::ONE]));
        everywhere(|cx| {
            let (f, g) = (mul(&mul(&a, &b), &poly(&[-6])), mul(&mul(&a, &c), &poly(&[4])));
            assert_eq!(polyfac_algebra::integer_poly::gcd(&f, &g, cx).unwrap(), mul(&a, &poly(&[2])));
            assert_eq!(polyfac_algebra::integer_poly::resultant(&f, &g, cx).unwrap(), Integer::ZERO);
            let values = roots.iter().map(|root| integer_poly::ring(cx.tuning()).evaluate(&b, root));
            let expected = values.product::<Integer>() * Integer::from(3).pow(b.len() - 1);
            assert_eq!(polyfac_algebra::integer_poly::resultant(&split, &b, cx).unwrap(), expected);
            let gaps = roots.iter().enumerate().flat_map(|(i, r)| roots[..i].iter().map(move |s| (r - s).pow(2)));
            let expected = gaps.product::<Integer>() * Integer::from(9).pow(roots.len() - 1);
            assert_eq!(polyfac_algebra::integer_poly::discriminant(&split, cx).unwrap(), expected);
        });
    }
}

#[test]
fn lifts_multiply_back() {
    let mut random = Context::new(5).random();
    let primes = [2.into(), 7.into(), ((1u64 << 60) - 93).into(), (Integer::ONE << 127) - Integer::ONE];
    let mut lifted = 0;
    for (round, p) in primes.iter().cycle().take(24).enumerate() {
        let (f, precision) = ((0..5 + 2 * round).map(|_| number(&mut random, 40)).collect::<IntPoly>(), 1 + 3 * round);
        let Ok(expected) = integer::lift(&f, p, precision, &Context::default()) else { continue };
        let product = expected.factors.iter().fold(expected.unit.clone(), |product, g| mul(&product, &g.coefficients));
        assert!(
            product.iter().zip(&f).all(|(a, b)| ((a - b) % p.pow(precision)).is_zero()) && product.len() == f.len()
        );
        assert!(expected.factors.iter().flat_map(|g| &g.coefficients).all(|c| *c < p.pow(precision)));
        everywhere(|cx| {
            let factors = integer::lift(&f, p, precision, cx).unwrap().factors;
            assert!(factors.len() == expected.factors.len() && factors.iter().all(|g| expected.factors.contains(g)));
        });
        lifted += 1;
    }
    assert!(lifted > 15);
    assert_eq!(integer::lift(&poly(&[1, 1, 7]), &7.into(), 3, &Context::default()), Err(LiftError::DividesLead));
    assert_eq!(integer::lift(&poly(&[7, 0, 1]), &7.into(), 3, &Context::default()), Err(LiftError::RepeatedFactor));
}
