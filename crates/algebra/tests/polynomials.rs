//! Each ring's bulk operations, and the fast algorithms on them, against plain twins that use only its scalars.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Tuning,
    context::Workers,
    field::{Extension, WideField},
    integer::long::Reciprocal,
    integer_poly,
    poly::{
        Dense, Modulus, PolyRing, Scalar,
        composition::Composer,
        division::{divide, quotient},
        gcd, power,
    },
    ring::{FiniteField, MultiwordRing, Residues, Ring, WordRing},
};
use rand::Rng;

fn plain_mul<P: PolyRing>(ring: &P, f: &P::Poly, g: &P::Poly) -> P::Poly {
    let base = ring.base();
    let mut product = vec![base.zero(); ring.len(f) + ring.len(g)];
    for (i, a) in ring.coefficients(f).enumerate() {
        for (sum, b) in product[i..].iter_mut().zip(ring.coefficients(g)) {
            *sum = base.add(sum, &base.mul(&a, &b));
        }
    }
    ring.collect(product)
}

/// The quotient and the remainder.
fn plain_divide<P: PolyRing>(ring: &P, f: &P::Poly, g: &P::Poly) -> (P::Poly, P::Poly) {
    let (base, degree) = (ring.base(), ring.degree(g));
    let (inverse, mut rest) = (base.inverse(&ring.lead(g)).unwrap(), ring.coefficients(f).collect::<Vec<_>>());
    for top in (degree..rest.len()).rev() {
        rest[top] = base.mul(&rest[top], &inverse);
        for (i, c) in ring.coefficients(g).take(degree).enumerate() {
            rest[top - degree + i] = base.sub(&rest[top - degree + i], &base.mul(&rest[top], &c));
        }
    }
    let quotient: Vec<Scalar<P>> = rest.split_off(degree.min(rest.len()));
    (ring.collect(quotient), ring.collect(rest))
}

fn monic<P: PolyRing<Base: FiniteField>>(ring: &P, degree: usize, cx: &Context) -> P::Poly {
    let mut f = ring.random(degree, &mut cx.random());
    ring.add_shifted(&mut f, &ring.monomial(degree), 0);
    f
}

fn axioms<F: FiniteField>(field: &F, cx: &Context) {
    let [a, b, c] = [(); 3].map(|()| field.random(&mut cx.random()));
    assert_eq!(field.mul(&a, &field.add(&b, &c)), field.add(&field.mul(&b, &a), &field.mul(&c, &a)));
    assert_eq!(field.mul(&a, &field.mul(&b, &c)), field.mul(&field.mul(&a, &b), &c));
    assert_eq!(field.add(&field.sub(&a, &b), &b), a);
    assert_eq!(field.inverse(&a).map(|inverse| field.mul(&a, &inverse)), (!field.is_zero(&a)).then(|| field.one()));
    assert_eq!(field.pow(&a, &field.order()), a);
    let mut coordinates = Vec::new();
    field.coordinates(&a, &mut coordinates);
    assert_eq!(field.element(&coordinates), a);
}

fn products_and_division<P: PolyRing<Base: FiniteField>>(ring: &P, m: usize, n: usize, cx: &Context) {
    let (f, g) = (ring.random(m, &mut cx.random()), ring.random(n, &mut cx.random()));
    let product = plain_mul(ring, &f, &g);
    for range in [0..usize::MAX, 0..n, n - 1..m, m / 2..m + 3] {
        assert_eq!(ring.mul_slice(&f, &g, range.clone()), ring.slice(&product, range));
    }
    assert_eq!(ring.mul(&g, &g), plain_mul(ring, &g, &g));
    if ring.len(&g) > 0 {
        let (mut rest, expected) = (f.clone(), plain_divide(ring, &f, &g));
        assert_eq!(quotient(ring, &f, &g), expected.0);
        assert_eq!((divide(ring, &mut rest, &g), rest), expected);
    }
}

fn residues<P: PolyRing<Base: FiniteField>>(ring: &P, f: &P::Poly, cx: &Context) {
    let (modulus, n) = (ring.modulus(f.clone()), ring.degree(f));
    let [a, b, c] = [(); 3].map(|()| ring.random(n, &mut cx.random()));
    let mul = |a: &P::Poly, b: &P::Poly| plain_divide(ring, &plain_mul(ring, a, b), f).1;
    let (ab, ac, long) = (mul(&a, &b), mul(&a, &c), ring.random(3 * n + 2, &mut cx.random()));
    assert_eq!(modulus.reduce(long.clone()), plain_divide(ring, &long, f).1);
    assert_eq!((modulus.mul(&a, &b), modulus.mul(&a, &a)), (ab.clone(), mul(&a, &a)));
    let prepared = [&b, &c].map(|b| modulus.prepare(b));
    assert_eq!(modulus.mul_prepared(&a, &prepared[0]), ab);
    assert_eq!(modulus.mul_difference(&a, &prepared[0], &prepared[1]), ring.sub(&ab, &ac));
    assert_eq!(modulus.dot(&[a.clone(), ring.sub(&P::Poly::default(), &a)], &prepared), ring.sub(&ab, &ac));

    // From here on the product is trusted.
    let stepwise = (1..333).fold(a.clone(), |power, _| modulus.mul_prepared(&power, &prepared[0]));
    assert_eq!(modulus.mul(&a, &power(ring, &modulus, &b, &332.into(), cx).unwrap()), stepwise);
    let horner = ring.coefficients(&a).rfold(P::Poly::default(), |value, c| {
        let mut value = modulus.mul_prepared(&value, &prepared[0]);
        ring.add_shifted(&mut value, &ring.collect([c]), 0);
        value
    });
    for uses in [1, 6, 1000] {
        let composer = Composer::new(ring, &modulus, &b, uses, cx).unwrap();
        assert_eq!(composer.compose(ring, &modulus, &a, cx).unwrap(), horner);
    }
}

fn gcds<P: PolyRing<Base: FiniteField>>(ring: &P, n: usize, cx: &Context) {
    let [common, a, b] = [n / 3, n, n - n / 8].map(|degree| monic(ring, degree, cx));
    let (f, g) = (ring.mul(&common, &a), ring.mul(&common, &b));
    let (mut first, mut second) = (a.clone(), b.clone());
    while ring.len(&second) > 0 {
        (second, first) = (plain_divide(ring, &first, &second).1, second);
    }
    assert_eq!(gcd::gcd(ring, f, g, cx).unwrap(), ring.mul(&common, &ring.monic(first.clone())));
    let b = plain_divide(ring, &b, &a).1;
    let product =
        gcd::inverse_modulo(ring, &b, &a, cx).unwrap().map(|inverse| ring.modulus(a.clone()).mul(&inverse, &b));
    assert_eq!(product, (ring.len(&first) == 1).then(|| ring.monomial(0)));
    let roots = [(); 3].map(|()| ring.base().random(&mut cx.random()));
    let split = roots
        .iter()
        .fold(ring.monomial(0), |f, r| ring.mul(&f, &ring.collect([ring.base().neg(r), ring.base().one()])));
    let values = roots.iter().fold(ring.base().one(), |product, r| ring.base().mul(&product, &ring.evaluate(&a, r)));
    assert_eq!(gcd::resultant(ring, split, a, cx).unwrap(), values);
}

/// Tries the lengths up to `most` that lie next to a threshold or to a change of shape.
fn everything<P: PolyRing<Base: FiniteField>>(ring: &P, most: usize, cx: &Context) {
    axioms(ring.base(), cx);
    let c = ring.crossovers();
    let edges = [2, 16, 32, 96, 128, 160, c.transform, c.reciprocal, c.newton, c.rows];
    let mut lengths: Vec<_> =
        edges.into_iter().filter(|&edge| edge <= most).flat_map(|edge| edge - 1..=edge + 1).collect();
    lengths.sort_unstable();
    lengths.dedup();
    for n in lengths {
        [n / 2, 2 * n - 1, 5 * n].into_iter().for_each(|m| products_and_division(ring, m, n, cx));
        residues(ring, &monic(ring, n, cx), cx);
        gcds(ring, n, cx);
    }
    let mut sparse = ring.monomial(most);
    ring.add_shifted(&mut sparse, &monic(ring, 2, cx), most / 3);
    residues(ring, &sparse, cx);
    [c.half_gcd, c.gcd].into_iter().filter(|&n| n <= 12 * most).for_each(|n| gcds(ring, n + 1, cx));
}

fn everywhere(check: impl Fn(Tuning, &Context)) {
    let workers = Workers::new(2);
    for (round, tuning) in Tuning::all().enumerate() {
        check(
            tuning,
            &Context::new(round as u64).with_tuning(tuning).with_workers((round % 3 == 1).then_some(&*workers)),
        );
    }
}

fn mersenne(bits: usize) -> Integer {
    (Integer::ONE << bits) - Integer::ONE
}

#[test]
fn word_primes() {
    for p in [2, 3, 251, 65537, 2_097_143, 2_097_169, (1 << 49) - 81, (1 << 49) + 69, u64::MAX - 58] {
        everywhere(|tuning, cx| everything(&Dense(WordRing::new(p, tuning)), 160, cx));
    }
}

#[test]
fn long_primes() {
    for (p, most) in [(mersenne(64) + 14, 32), (mersenne(127), 32), (mersenne(521), 16)] {
        everywhere(|tuning, cx| everything(&Dense(MultiwordRing::new(p.clone(), tuning)), most, cx));
    }
}

/// Newton's iteration multiplies residues that are much shorter than the modulus, which may be a power of two.
#[test]
fn products_modulo_prime_powers() {
    for (p, exponent) in [(2, 64), (2, 128), (2, 200), (2, 640), (2, 1001), (2, 4000), (7, 300), (7, 1500)] {
        let modulus = Integer::from(p).pow(exponent);
        everywhere(|tuning, cx| {
            let (ring, random) = (Dense(MultiwordRing::new(modulus.clone(), tuning)), &mut cx.random());
            for (len, shift) in [(1, 0), (2, 1), (5, 0), (5, modulus.bits() / 2), (4, modulus.bits() - 9)] {
                let [f, g] = [0, shift]
                    .map(|shift| Vec::from_iter((0..len).map(|_| ring.0.lift(&ring.0.random(random)) >> shift)));
                let expected = (0..2 * len - 1).map(|k: usize| {
                    let sum: Integer = (0..len).filter_map(|i| Some(&f[i] * g.get(k.checked_sub(i)?)?)).sum();
                    ring.0.integer(&(sum % &modulus))
                });
                assert_eq!(ring.mul(&ring.from_integers(&f), &ring.from_integers(&g)), ring.collect(expected));
            }
        });
    }
}

#[test]
fn wide_fields() {
    let quadratic = [1, 0, 1].map(Integer::from);
    for (p, modulus) in [(mersenne(89), &[][..]), (mersenne(61), &quadratic), (mersenne(89), &quadratic)] {
        everywhere(|tuning, cx| everything(&Dense(WideField::new(&p, modulus, tuning)), 16, cx));
    }
}

#[test]
fn extension_fields() {
    let (quadratic, quintic) = ([1, 0, 1].map(Integer::from), [1, 2, 0, 0, 0, 1].map(Integer::from));
    everywhere(|tuning, cx| {
        everything(&Dense(Extension::new(WordRing::new(3, tuning), &quintic)), 32, cx);
        everything(&Dense(Extension::new(WordRing::new((1 << 61) - 1, tuning), &quadratic)), 32, cx);
        everything(&Dense(Extension::new(MultiwordRing::new(mersenne(89), tuning), &quadratic)), 16, cx);
    });
}

#[test]
fn long_integers_and_their_polynomials() {
    everywhere(|tuning, cx| {
        let (ring, mut random) = (integer_poly::ring(tuning), cx.random());
        let mut number = |limbs: usize| {
            let limbs: Vec<u64> =
                (0..limbs).map(|_| [0, u64::MAX, random.random()][random.random_range(0..3)]).collect();
            Integer::from_limbs(&limbs) * [1, -1][random.random_range(0..2)]
        };
        for (len, limbs) in [(1, 1), (6, 1), (7, 2), (8, 1), (40, 3), (9, 130), (3, 500)] {
            let [f, g] =
                [len, 2 * len].map(|len| ring.collect((0..len).map(|_| number(limbs)).chain([Integer::NEG_ONE])));
            let product = plain_mul(&ring, &f, &g);
            assert_eq!(ring.mul(&f, &g), product);
            assert_eq!(ring.mul_slice(&f, &g, len..2 * len), ring.slice(&product, len..2 * len));
            assert_eq!(integer_poly::exact_quotient(&product, &f, cx).unwrap(), Some(g.clone()));
            assert_eq!(
                integer_poly::exact_quotient(&ring.sub(&product, &vec![2_097_143.into()]), &f, cx).unwrap(),
                None
            );
            let (dividend, divisor) = (number(len * limbs).magnitude(), number(limbs).magnitude() + Integer::ONE);
            assert_eq!(
                Reciprocal::new(divisor.clone(), tuning).divide(&dividend),
                (&dividend / &divisor, &dividend % &divisor)
            );
        }
    });
}
