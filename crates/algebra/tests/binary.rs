//! Packed polynomials agree with their plain twins, on every back end and around each word and vector boundary.

use polyfac_algebra::{
    Context, Integer, Tuning,
    binary::{BinaryField, Bits, Packed, Slots, Two},
    field::Extension,
    poly::{Dense, Modulus, PolyRing, division::divide, gcd},
    ring::{FiniteField, Ring, WordRing},
};

type Flat = Vec<Integer>;

fn import<P: PolyRing<Base: FiniteField>>(ring: &P, f: &[Integer]) -> P::Poly {
    ring.collect(f.chunks(ring.base().degree()).map(|c| ring.base().element(c)))
}

fn export<P: PolyRing<Base: FiniteField>>(ring: &P, f: &P::Poly) -> Flat {
    let mut flat = Vec::new();
    ring.coefficients(f).for_each(|c| ring.base().coordinates(&c, &mut flat));
    flat
}

fn sparse(exponents: &[usize]) -> Flat {
    (0..=exponents[0]).map(|i| u8::from(exponents.contains(&i)).into()).collect()
}

/// The outcome of every operation on two polynomials that are not zero.
fn outcomes<P: PolyRing<Base: FiniteField>>(ring: &P, f: &[Integer], g: &[Integer]) -> Vec<(&'static str, Flat)> {
    let (f, g, cx) = (import(ring, f), import(ring, g), Context::default());
    let (m, n, mut all) = (ring.len(&f), ring.len(&g), Vec::new());
    let mut note = |name, h: P::Poly| all.push((name, export(ring, &h)));
    let product = ring.mul(&f, &g);
    note("square", ring.mul(&f, &f));
    note("slice of a product", ring.mul_slice(&f, &g, n / 2..m));
    note("slice", ring.slice(&f, m / 3..m - m / 4));
    note("derivative", ring.derivative(&f));
    note("inflate", ring.sub(&ring.inflate(&g, 2), &ring.inflate(&g, 3)));
    note("deflate", ring.deflate(&f, 2));
    let mut rest = f.clone();
    ring.add_shifted(&mut rest, &g, m / 2);
    note("quotient", divide(ring, &mut rest, &g));
    note("remainder", rest);
    let (mut high, mut low) = (f.clone(), g.clone());
    ring.euclid(&mut high, &mut low, n / 2);
    note("steps", ring.mul(&ring.monic(high), &ring.monic(low)));
    note("gcd", gcd::gcd(ring, product.clone(), ring.mul(&g, &ring.sub(&g, &ring.derivative(&f))), &cx).unwrap());
    let few_terms = [n / 2, n / 7].iter().fold(ring.monomial(n), |h, &i| ring.sub(&h, &ring.monomial(i)));
    for polynomial in [ring.sub(&ring.monomial(n), &g), few_terms] {
        let modulus = ring.modulus(polynomial.clone());
        let (a, b) = (modulus.reduce(ring.inflate(&f, 3)), modulus.reduce(product.clone()));
        let prepared = [modulus.prepare(&b), modulus.prepare(&g)];
        note("modular square", modulus.mul(&a, &a));
        note("difference", modulus.mul_difference(&a, &prepared[0], &prepared[1]));
        note("dot", modulus.dot(&[a.clone(), b], &prepared));
        note("inverse", gcd::inverse_modulo(ring, &a, &polynomial, &cx).unwrap().unwrap_or_default());
    }
    let rows = 1 + (m + n) % 37;
    let mut table = ring.table(rows, n);
    (0..rows).for_each(|row| ring.set_row(&mut table, row, &ring.slice(&product, row..row + n)));
    ring.combinations(&table, &ring.slice(&f, 0..200)).into_iter().for_each(|sum| note("combination", sum));
    if m <= 130 {
        let rows = (0..m).map(|row| ring.slice(&product, row..row + m - m / 4));
        ring.relations(rows, m).into_iter().for_each(|relation| note("relation", ring.monic(relation)));
    }
    note("product", product);
    all
}

fn compare<F: Slots>(twin: &impl PolyRing<Base: FiniteField>, ring: impl Fn(Tuning) -> Packed<F>, lens: &[usize]) {
    let mut random = Context::new(lens.len() as u64).random();
    let shapes = lens.iter().enumerate().flat_map(|(i, &len)| [(len, len), (len, lens[i / 2]), (lens[i * 2 / 3], len)]);
    for (m, n) in shapes {
        let source = ring(Tuning::default());
        let [f, g] = [m, n].map(|len| {
            let mut candidates = std::iter::repeat_with(|| source.random(len, &mut random));
            export(&source, &candidates.find(|f| source.len(f) == len).unwrap())
        });
        let expected = outcomes(twin, &f, &g);
        for tuning in Tuning::all() {
            let found = outcomes(&ring(tuning), &f, &g);
            assert_eq!(found.len(), expected.len());
            for (found, expected) in found.iter().zip(&expected) {
                assert!(found == expected, "{} of lengths {m}, {n} over {:?}", found.0, ring(tuning));
            }
        }
    }
}

#[test]
fn bits_agree_with_words_modulo_two() {
    let short = [1, 2, 3, 31, 33, 63, 64, 65, 97, 127, 128, 129, 193, 256, 257, 511, 513];
    let lens = [&short[..], &[1024, 1500, 2049, 2560, 4100, 6700, 9000]].concat();
    compare(&Dense(WordRing::new(2, Tuning::default())), |tuning| Packed::new(Two, tuning), &lens);
}

#[test]
fn slots_agree_with_extensions() {
    let all_ones = |degree: usize| (0..=degree).rev().collect::<Vec<_>>();
    let moduli: [&[usize]; 15] = [
        &[2, 1, 0],
        &[3, 2, 0],
        &[8, 4, 3, 1, 0],
        &[9, 5, 0],
        &[16, 5, 3, 1, 0],
        &[31, 28, 0],
        &[32, 7, 3, 2, 0],
        &[33, 10, 0],
        &all_ones(60),
        &[64, 4, 3, 1, 0],
        &[65, 47, 0],
        &all_ones(100),
        &[128, 7, 2, 1, 0],
        &[129, 124, 0],
        &[233, 74, 0],
    ];
    for exponents in moduli {
        let modulus = sparse(exponents);
        let twin = Dense(Extension::new(WordRing::new(2, Tuning::default()), &modulus));
        let lens: &[usize] = if exponents[0] < 10 { &[1, 2, 4, 5, 8, 16, 17, 33, 70] } else { &[1, 2, 3, 8, 13] };
        compare(&twin, |tuning| Packed::new(BinaryField::new(&modulus, tuning), tuning), lens);
        let (plain, random) = (&twin.0, &mut Context::new(0).random());
        for tuning in Tuning::all() {
            let tuned = Dense(Extension::tuned(WordRing::new(2, tuning), &modulus));
            for &len in lens {
                let [f, g] = [len, 9].map(|len| twin.random(len, random));
                assert_eq!(tuned.mul(&f, &g), twin.mul(&f, &g));
                assert_eq!(tuned.0.inverse(&twin.lead(&f)), plain.inverse(&twin.lead(&f)));
            }
        }
    }
}

#[test]
fn every_unit_of_a_small_field_has_an_inverse() {
    let field = BinaryField::new(&sparse(&[10, 3, 0]), Tuning::default());
    assert_eq!(field.inverse(&field.zero()), None);
    for a in (1..1 << 10).map(Bits::from_word) {
        assert_eq!(field.mul(&a, &field.inverse(&a).unwrap()), field.one());
    }
}

/// Every length in words reaches its own mix of the base cases, Karatsuba and Toom. Ones make the most carries in the
/// portable product.
#[test]
fn products_of_every_length_agree_with_words_modulo_two() {
    let (twin, mut random) = (Dense(WordRing::new(2, Tuning::default())), Context::new(1).random());
    let ring = Packed::new(Two, Tuning::default());
    for words in (1..140).chain((140..1000).step_by(53)) {
        let ones = Bits::from_words(&vec![u64::MAX; words]);
        let [f, g, h] = [words, words, 1 + words * 5 / 13].map(|words| ring.random(64 * words, &mut random));
        for (f, g) in [(&f, &g), (&f, &h), (&ones, &ones.clone())] {
            let plain = |f| twin.collect(ring.coefficients(f).map(u64::from));
            let expected: Bits = twin.mul(&plain(f), &plain(g)).iter().map(|&c| c == 1).collect();
            for tuning in Tuning::all() {
                assert!(Packed::new(Two, tuning).mul(f, g) == expected, "{words} words with {tuning:?}");
            }
        }
    }
}

/// Long enough for the measured thresholds to reach the half-gcd.
#[test]
fn long_gcds_agree_with_euclid() {
    let (ring, cx) = (Packed::new(Two, Tuning::default()), Context::new(2));
    let [common, f, g] = [3000, 40_000, 39_000].map(|len| ring.random(len, &mut cx.random()));
    let (f, g) = (ring.mul(&f, &common), ring.mul(&g, &common));
    let (mut expected, mut rest) = (f.clone(), g.clone());
    while ring.len(&rest) > 0 {
        ring.long_division(&mut expected, &rest);
        std::mem::swap(&mut expected, &mut rest);
    }
    for tuning in Tuning::all() {
        assert!(gcd::gcd(&Packed::new(Two, tuning), f.clone(), g.clone(), &cx).unwrap() == expected, "{tuning:?}");
    }
}
