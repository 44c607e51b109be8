//! Products of known irreducibles in several variables come back, on every back end and with shrunk thresholds.

use polyfac_algebra::{
    Context, Integer, Tuning,
    context::{Random, Workers},
    ring::{FiniteField, Integers, Rationals, Ring},
    sparse::{self, IntegralDomain, Sparse, TermSum},
};
use polyfac_factor::{
    absolute,
    dispatch::{self, Depth},
};
use polyfac_galois::GaloisField;
use polyfac_rings::{
    BaseField, Coordinates, coordinates,
    number_field::{Algebraic, NumberField},
};
use rand::Rng;

/// Scalar arithmetic only, so that the products do not depend on the code under test.
fn product<R: Ring>(ring: &R, f: &Sparse<R::Element>, g: &Sparse<R::Element>) -> Sparse<R::Element> {
    let mut sum = TermSum::from(Sparse::zero(f.variables()));
    for (i, a) in f.coefficients().iter().enumerate() {
        for (j, b) in g.coefficients().iter().enumerate() {
            sum.push(ring, f.monomial(i).zip(g.monomial(j)).map(|(m, n)| m + n), ring.mul(a, b));
        }
    }
    sum.finish(ring)
}

/// `m x^n + c y + x y r`, for a monomial `m`, a constant `c` and any `r` of degree below `n` in `x`. It is primitive
/// and irreducible by Eisenstein's criterion at `y`. The pair of variables is random, and the others may be inflated.
fn irreducible<R: Ring>(
    ring: &R,
    variables: usize,
    terms: usize,
    unit: &mut impl FnMut(&mut Random) -> R::Element,
    random: &mut Random,
) -> Sparse<R::Element> {
    let x = random.random_range(0..variables);
    let y = (x + random.random_range(1..variables)) % variables;
    let (degree, step) = (random.random_range(1..6), [1, 1, 1, 2, 3][random.random_range(0..5)]);
    let mut sum = TermSum::from(Sparse::zero(variables));
    sum.push(ring, (0..variables).map(|v| u64::from(v == y)), unit(random));
    for term in 0..terms {
        let mut monomial: Vec<u64> = (0..variables).map(|_| step * random.random_range(0..4)).collect();
        (monomial[x], monomial[y]) =
            if term == 0 { (degree, 0) } else { (random.random_range(1..=degree), monomial[y] + 1) };
        sum.push(ring, monomial, unit(random));
    }
    sum.finish(ring)
}

/// Builds products over `ring`, and demands the factors back.
fn check<R: Ring>(
    field: impl Fn(Tuning) -> BaseField,
    ring: &R,
    mut unit: impl FnMut(&mut Random) -> R::Element,
    normalized: impl Fn(Sparse<R::Element>) -> Sparse<R::Element>,
    export: impl Fn(&Sparse<R::Element>) -> Coordinates,
    rounds: usize,
) {
    let workers = Workers::new(2);
    for (seed, tuning) in Tuning::all().enumerate() {
        let cx = Context::new(seed as u64).with_tuning(tuning).with_workers(Some(&*workers).filter(|_| seed % 3 == 1));
        let random = &mut cx.random();
        for round in 0..rounds {
            let (variables, count) = (random.random_range(2..7), random.random_range(1..5));
            let (mut f, mut expected) = (Sparse::constant(variables, ring.one()), Vec::<(Coordinates, usize)>::new());
            for _ in 0..count {
                let terms = random.random_range(1..if count <= 2 { 40 } else { 5 });
                let factor = normalized(irreducible(ring, variables, terms, &mut unit, random));
                let multiplicity = if terms < 4 && round % 3 == 0 { random.random_range(1..4) } else { 1 };
                f = (0..multiplicity).fold(f, |f, _| product(ring, &f, &factor));
                match expected.iter_mut().find(|(other, _)| *other == export(&factor)) {
                    Some(same) => same.1 += multiplicity,
                    None => expected.push((export(&factor), multiplicity)),
                }
            }
            let field = field(tuning);
            let (unit, found) =
                dispatch::split(&field, &field.gather(&export(&f), &cx).unwrap(), Depth::Factors, &cx).unwrap();
            let found = Vec::from_iter(found.iter().map(|(factor, count)| (field.scatter(factor), *count)));
            assert_eq!(unit, field.one(variables));
            assert!(
                found.len() == expected.len() && expected.iter().all(|power| found.contains(power)),
                "{expected:?}"
            );
        }
    }
}

#[test]
fn over_the_integers() {
    let ring = Integers(Tuning::default());
    for bits in [1, 12, 150] {
        let unit = |random: &mut Random| {
            let size = (Integer::from(random.random::<u128>()) << 32 >> (160 - bits)) + Integer::ONE;
            if random.random() { size } else { -size }
        };
        let normalized = |f: Sparse<Integer>| {
            let content = ring.content(f.coefficients());
            f.map(&ring, |c| c / &content)
        };
        check(|_| BaseField::RATIONALS, &ring, unit, normalized, |f| f.map(&Rationals, |c| c.clone().into()), 12);
    }
}

fn over_field(p: Integer, modulus: &[i64], rounds: usize) {
    let field = GaloisField::new(&p, &modulus.iter().map(|&c| c.into()).collect::<Vec<_>>(), Tuning::default());
    let unit =
        |random: &mut Random| std::iter::repeat_with(|| field.random(random)).find(|c| !field.is_zero(c)).unwrap();
    let normalized = |mut f: Sparse<_>| {
        f.scale(&field, &field.inverse(&f.coefficients()[0]).unwrap());
        f
    };
    let export = |f: &Sparse<_>| coordinates::over_finite_field(&field, f);
    check(|tuning| BaseField::finite(&p, field.modulus(), tuning), &field, unit, normalized, export, rounds);
}

#[test]
fn over_prime_fields() {
    for p in [2, 3, 7, 257, 43051, (1 << 31) - 1, u64::MAX - 58] {
        over_field(p.into(), &[], 8);
    }
    over_field((Integer::ONE << 127) - 1, &[], 2);
}

#[test]
fn over_extension_fields() {
    over_field(2.into(), &[1, 1, 1], 8);
    over_field(2.into(), &[1, 1, 0, 1, 1, 0, 0, 0, 1], 6);
    over_field(3.into(), &[1, 0, 1], 6);
    over_field(17.into(), &[1, 1, 1], 6);
    over_field(((1u64 << 61) - 1).into(), &[1, 0, 1], 2);
    over_field((Integer::ONE << 127) - 1, &[1, 0, 1], 1);
    let mut wide = [0; 128];
    (wide[0], wide[1], wide[127]) = (1, 1, 1);
    over_field(2.into(), &wide, 1);
}

/// Moduli of number fields: quadratic, cubic, one without an inert prime, and one where split primes are rare.
const MODULI: [&[i64]; 4] = [&[1, 1, 1], &[-2, 0, 0, 1], &[1, 0, -10, 0, 1], &[-1, -1, 0, 0, 0, 0, 0, 1]];

fn number_field(modulus: &[i64], tuning: Tuning) -> NumberField {
    NumberField::new(modulus.iter().map(|&c| c.into()).collect(), tuning)
}

fn algebraic_unit(field: &NumberField, random: &mut Random) -> Algebraic {
    let numerator = (0..field.degree()).map(|_| Integer::from(2 * random.random_range(-4..4) + 1)).collect();
    field.element(numerator, random.random_range(1..4).into())
}

#[test]
fn over_number_fields() {
    for (modulus, rounds) in MODULI.into_iter().zip([4, 2, 1, 1]) {
        let field = number_field(modulus, Tuning::default());
        let normalized = |mut f: Sparse<_>| {
            f.normalize(&field);
            f
        };
        let base = |tuning| number_field(modulus, tuning).into();
        check(base, &field, |random| algebraic_unit(&field, random), normalized, |f| field.scatter(f), rounds);
    }
}

/// The primitive norm of a polynomial whose last variable is a root of `modulus`.
fn norm(f: &Coordinates, modulus: &[Integer], cx: &Context) -> Sparse<Integer> {
    let (ring, last) = (Integers(cx.tuning()), f.variables() - 1);
    let denominator = f.coefficients().iter().fold(Integer::ONE, |all, c| &all * (c * &all).denominator());
    let mut sum = TermSum::from(Sparse::zero(f.variables()));
    for (c, power) in modulus.iter().zip(0..) {
        sum.push(&ring, (0..=last).map(|v| if v == last { power } else { 0 }), c.clone());
    }
    let numerator = f.map(&ring, |c| (c * &denominator).numerator().clone());
    let resultant = sparse::resultant(&ring, &sum.finish(&ring), &numerator, last, cx).unwrap();
    let mut norm = resultant.substitute(last, |old, new| new.copy_from_slice(&old[..last]));
    norm.normalize(&ring);
    norm
}

/// Eisenstein's criterion holds over every field, so the factors of these norms are absolutely irreducible.
#[test]
fn a_norm_splits_into_its_conjugates() {
    for (seed, tuning) in Tuning::all().enumerate() {
        let cx = Context::new(seed as u64).with_tuning(tuning);
        let random = &mut cx.random();
        for modulus in [&[-1, 1], MODULI[0], MODULI[1], MODULI[2]] {
            let (field, variables) = (number_field(modulus, tuning), random.random_range(2..4));
            let mut factor = irreducible(&field, variables, 5, &mut |random| algebraic_unit(&field, random), random);
            factor.normalize(&field);
            let f = norm(&field.scatter(&factor), field.modulus(), &cx);
            let found = absolute::split(&f, &cx).unwrap();
            assert_eq!(found, absolute::split(&f, &Context::new(99)).unwrap());
            match found {
                None => assert_eq!(field.degree(), 1),
                Some(found) => {
                    assert!(found.field.len() == modulus.len() && norm(&found.factor, &found.field, &cx) == f)
                }
            }
        }
    }
}
