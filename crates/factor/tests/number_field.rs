//! Products of polynomials known to be irreducible over a number field come back, and so do their roots.

use std::sync::atomic::AtomicBool;

use polyfac_algebra::{Context, Integer, Interrupted, Tuning, context::Random, ring::Ring, sparse::Sparse};
use polyfac_factor::number_field;
use polyfac_rings::number_field::{Algebraic, NumberField};
use rand::Rng;

type Poly = Vec<Algebraic>;

/// The field of the square roots of 2, 3 and 5, where no prime is inert.
const THREE_ROOTS: &[i64] = &[576, 0, -960, 0, 352, 0, -40, 0, 1];
/// None of them is ramified at 101.
const FIELDS: [&[i64]; 7] = [
    &[-3, 1],
    &[1, 0, 1],
    &[-2_000_000_000_000_000_000, 0, 1],
    &[8, -2, 1, 1],
    &[-1, -1, 0, 0, 0, 1],
    &[1, 0, 0, 0, 0, 0, 0, 0, 1],
    THREE_ROOTS,
];

fn field(modulus: &[i64], tuning: Tuning) -> NumberField {
    NumberField::new(modulus.iter().map(|&c| c.into()).collect(), tuning)
}

fn rational(field: &NumberField, f: &[i64]) -> Poly {
    f.iter().map(|&c| field.integer(&c.into())).collect()
}

fn mul(field: &NumberField, f: &Poly, g: &Poly) -> Poly {
    let mut product = vec![field.zero(); f.len() + g.len() - 1];
    for (i, j) in (0..f.len()).flat_map(|i| (0..g.len()).map(move |j| (i, j))) {
        product[i + j] = field.add(&product[i + j], &field.mul(&f[i], &g[j]));
    }
    product
}

fn element(field: &NumberField, random: &mut Random, size: i64, denominator: i64) -> Algebraic {
    let numerator = (0..field.degree()).map(|_| random.random_range(-size..=size).into()).collect();
    field.element(numerator, denominator.into())
}

/// A polynomial that is Eisenstein at every prime above 101, at `x` plus a random element.
fn irreducible(field: &NumberField, degree: usize, random: &mut Random) -> Poly {
    let (size, denominator) = (1 << random.random_range(1..30), random.random_range(1..4));
    let (linear, prime) = (vec![element(field, random, 5, denominator), field.one()], field.integer(&101.into()));
    (0..degree).rev().fold(vec![field.one()], |f, power| {
        let mut f = mul(field, &f, &linear);
        let c = if power == 0 { field.one() } else { element(field, random, size, 1) };
        f[0] = field.add(&f[0], &field.mul(&c, &prime));
        f
    })
}

fn assert_comes_back(field: &NumberField, lead: Algebraic, powers: &[(Poly, usize)], cx: &Context) {
    let repeated = powers.iter().flat_map(|(g, multiplicity)| std::iter::repeat_n(g, *multiplicity));
    let f = repeated.fold(vec![lead], |f, g| mul(field, &f, g));
    let found = number_field::factor(field, &f, cx).unwrap();
    assert!(found.len() == powers.len() && powers.iter().all(|power| found.contains(power)), "{powers:?} {found:?}");
    let linear = powers.iter().filter(|(g, _)| g.len() == 2);
    let wanted: Vec<_> = linear.map(|(g, multiplicity)| (field.neg(&g[0]), *multiplicity)).collect();
    let roots = number_field::roots(field, &f, cx).unwrap();
    assert!(roots.len() == wanted.len() && wanted.iter().all(|root| roots.contains(root)), "{wanted:?} {roots:?}");
}

#[test]
fn products_of_irreducibles_come_back() {
    for (tuning, seed) in Tuning::all().zip(0..) {
        let cx = Context::new(seed).with_tuning(tuning);
        let mut random = cx.random();
        for modulus in FIELDS.repeat(4) {
            let (field, mut powers) = (field(modulus, tuning), Vec::new());
            for _ in 0..random.random_range(0..5) {
                let g = irreducible(&field, random.random_range(1..5), &mut random);
                if powers.iter().all(|(other, _)| *other != g) {
                    powers.push((g, 1 + usize::from(random.random_ratio(1, 6))));
                }
            }
            let lead = element(&field, &mut random, 9, 7);
            assert_comes_back(&field, if field.is_zero(&lead) { field.one() } else { lead }, &powers, &cx);
        }
    }
}

/// The product of `x + start` plus every signed sum of the square roots of `primes`.
fn swinnerton_dyer(field: &NumberField, start: Algebraic, primes: &[i64]) -> Poly {
    primes.iter().fold(vec![start, field.one()], |f, &p| {
        // `f(x + sqrt p)` is `even + odd sqrt p`.
        let (x, p) = (rational(field, &[0, 1]), rational(field, &[p]));
        let sum = |f: Poly, g: Poly| -> Poly {
            let at = |f: &Poly, i: usize| f.get(i).cloned().unwrap_or_else(|| field.zero());
            (0..f.len().max(g.len())).map(|i| field.add(&at(&f, i), &at(&g, i))).collect()
        };
        let (even, odd) = f.iter().rfold((vec![field.zero()], vec![field.zero()]), |(even, odd), c| {
            (sum(sum(mul(field, &even, &x), mul(field, &odd, &p)), vec![c.clone()]), sum(mul(field, &odd, &x), even))
        });
        let minus = mul(field, &mul(field, &odd, &odd), &mul(field, &p, &rational(field, &[-1])));
        sum(mul(field, &even, &even), minus)[..2 * f.len() - 1].to_vec()
    })
}

#[test]
fn many_local_factors_are_put_together() {
    for tuning in Tuning::all() {
        let cx = Context::new(1).with_tuning(tuning);
        for modulus in [FIELDS[1], FIELDS[3], THREE_ROOTS] {
            let field = field(modulus, tuning);
            let a = field.element(vec![Integer::ZERO, Integer::ONE], Integer::ONE);
            let large = swinnerton_dyer(&field, a.clone(), &[7, 11, 13, 17, 19]);
            let small = swinnerton_dyer(&field, field.neg(&a), &[7, 11, 13, 23]);
            assert_comes_back(&field, field.one(), &[(large.clone(), 1)], &cx);
            assert_comes_back(&field, a, &[(large, 1), (small, 1), (rational(&field, &[0, 1]), 2)], &cx);
        }
    }
}

#[test]
fn rational_polynomials_split_as_their_galois_groups_say() {
    let unity = [&[-1][..], &[0; 47], &[1]].concat();
    let cases: [(&[i64], &[i64], usize, usize); 7] = [
        (&[-5, 0, 1], &[-1, -1, 1], 2, 2),
        (FIELDS[1], &[4, 0, 0, 0, 1], 4, 4),
        (FIELDS[2], &[-2, 0, 1], 2, 2),
        (FIELDS[3], FIELDS[3], 2, 1),
        (FIELDS[4], &[-2, 0, 0, 1], 1, 0),
        (FIELDS[5], &unity, 32, 16),
        (THREE_ROOTS, THREE_ROOTS, 8, 8),
    ];
    for tuning in Tuning::all() {
        let cx = Context::new(2).with_tuning(tuning);
        for (modulus, f, factors, roots) in cases {
            let field = field(modulus, tuning);
            let f = rational(&field, f);
            let found = number_field::factor(&field, &f, &cx).unwrap();
            assert_eq!(found.iter().fold(vec![field.one()], |product, (g, _)| mul(&field, &product, g)), f);
            assert_eq!((found.len(), number_field::roots(&field, &f, &cx).unwrap().len()), (factors, roots));
        }
    }
}

/// One inverse can take minutes in a large field.
#[test]
fn dividing_by_an_algebraic_number_can_be_stopped() {
    let (field, root) = NumberField::with_root(&[-2, 0, 1].map(Integer::from), Tuning::default());
    let (mut constant, stop) = (Sparse::constant(1, root), AtomicBool::new(true));
    let cx = Context::default().with_cancellation(Some(&stop));
    assert_eq!(constant.exact_quotient(&constant, &field, &cx).err(), Some(Interrupted::Cancelled));
    assert_eq!(constant.normalize_within(&field, &cx).err(), Some(Interrupted::Cancelled));
}
