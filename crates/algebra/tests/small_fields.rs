//! Extension fields of one word against the same fields with a word for each coordinate, and their embeddings.

use polyfac_algebra::{
    Context, Integer, Tuning,
    field::{Extension, SmallField},
    poly::{Dense, PolyRing},
    ring::{BLOCK, Batch, FiniteField, Ring, Vectors, WordRing, batch::plain},
    sparse::Enlarge,
};

const DEGREES: [(u64, &[usize]); 13] = [
    (2, &[2, 3, 8, 9, 16, 17, 32, 33, 63]),
    (3, &[2, 3, 4, 5, 6, 7, 10, 13, 16, 18]),
    (5, &[6, 12]),
    (13, &[12]),
    (31, &[8]),
    (17, &[2, 3, 5, 6, 8]),
    (61, &[4, 6]),
    (257, &[3, 5]),
    (509, &[6]),
    (43051, &[2, 3]),
    (524287, &[2, 3]),
    (1_000_000_007, &[2]),
    (2_147_483_647, &[2]),
];

fn fields() -> impl Iterator<Item = SmallField> {
    let over = |base: WordRing, degrees: &'static [usize]| {
        degrees.iter().map(move |&degree| SmallField::with_degree(&base, degree).unwrap())
    };
    Tuning::all().flat_map(move |tuning| DEGREES.into_iter().flat_map(move |(p, k)| over(WordRing::new(p, tuning), k)))
}

/// Random elements, or else all with the largest coordinates.
fn vector(field: &SmallField, len: usize, extreme: bool, cx: &Context) -> Vec<u64> {
    let (largest, mut random) = (field.element(&vec![Integer::NEG_ONE; field.degree()]), cx.random());
    (0..len).map(|_| if extreme { largest } else { field.random(&mut random) }).collect()
}

fn dot(field: &SmallField, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
    pairs.fold(0, |sum, (a, b)| field.add(&sum, &field.mul(&a, &b)))
}

#[test]
fn scalars_agree_with_the_plain_extension() {
    let cx = Context::new(1);
    for short in fields() {
        // The modulus of `x + 1` is dense.
        let (ring, p) = (Dense(short.base().clone()), short.base().modulus().value());
        let shifted = short.modulus().iter().rfold(Vec::new(), |sum, &c| {
            let mut sum = ring.mul(&sum, &vec![1, 1]);
            ring.add_shifted(&mut sum, &ring.collect([c]), 0);
            sum
        });
        for modulus in [short.modulus(), &shifted] {
            let modulus: Vec<Integer> = modulus.iter().map(|&c| c.into()).collect();
            let field = SmallField::new(p, &modulus, short.tuning()).unwrap();
            let twin = Extension::new(short.base().clone(), &modulus);
            let spread = |a: u64| {
                let mut coordinates = Vec::new();
                field.coordinates(&a, &mut coordinates);
                assert_eq!(field.element(&coordinates), a);
                twin.element(&coordinates)
            };
            let values = [vector(&field, 2, true, &cx), vector(&field, 9, false, &cx), vec![1, 0, 1]].concat();
            for (&a, &b) in values.iter().zip(&values[1..]) {
                assert_eq!(spread(field.add(&a, &b)), twin.add(&spread(a), &spread(b)));
                assert_eq!(spread(field.sub(&a, &b)), twin.sub(&spread(a), &spread(b)));
                assert_eq!(spread(field.mul(&a, &b)), twin.mul(&spread(a), &spread(b)));
                assert_eq!(field.inverse(&a).map(|inverse| field.mul(&a, &inverse)), (a != 0).then_some(1));
                assert_eq!(field.pow(&a, &field.order()), a);
            }
        }
    }
}

#[test]
fn vectors_agree_with_scalars() {
    let cx = Context::new(2);
    for field in fields() {
        for (len, extreme) in [(1, false), (7, false), (29, false), (270, true)] {
            let [a, b, c] = [(); 3].map(|()| vector(&field, len, extreme, &cx));
            let check = |operation: &dyn Fn(&mut [u64]), entry: &dyn Fn(usize) -> u64| {
                let mut out = a.clone();
                operation(&mut out);
                assert_eq!(out, (0..len).map(entry).collect::<Vec<_>>(), "{field:?}");
            };
            check(&|out| field.add_vector(out, &b), &|i| field.add(&a[i], &b[i]));
            check(&|out| field.sub_vector(out, &b), &|i| field.sub(&a[i], &b[i]));
            check(&|out| field.mul_vector(out, &b), &|i| field.mul(&a[i], &b[i]));
            for keep in [1, a[0]] {
                let entry = |i: usize| dot(&field, [(keep, a[i]), (c[0], b[i]), (b[0], c[i])].into_iter());
                check(&|out| field.combine(out, &keep, &[(&c[0], &b), (&b[0], &c)]), &entry);
            }
            let coefficient = |k: usize| dot(&field, (0..len).filter_map(|i| Some((b[i], *c.get(k.checked_sub(i)?)?))));
            assert_eq!(field.cross(&b, &c), coefficient(len - 1));
            check(&|out| field.convolve(out, len / 3, &b, &c), &|i| coefficient(len / 3 + i));
            check(&|out| Dense(field.clone()).mul_into(out, len - 1, &b, &c), &|i| coefficient(len - 1 + i));
            let mut matrix = field.matrix(2, len);
            matrix.set_row(0, &b);
            matrix.set_row(1, &c);
            let entry = |i: usize| dot(&field, [(c[0], b[i]), (a[0], c[i])].into_iter());
            check(&|out| matrix.left_multiply(&[c[0], a[0]], &mut [out]), &entry);
        }
    }
}

#[test]
fn batches_agree_with_plain_ones() {
    let cx = Context::new(3);
    for field in fields() {
        for extreme in [false, true] {
            let [a, b, c] = [20, 17, 3].map(|len| vector(&field, len * BLOCK, extreme, &cx));
            let pairs = [(&a[..], &b[..]), (&[], &c), (&c, &a)];
            let [mut fast, mut slow] = [(); 2].map(|()| vec![1; 33 * BLOCK]);
            field.block_products(&mut fast, 5, &pairs);
            plain::block_products(&field, &mut slow, 5, &pairs);
            assert_eq!(fast, slow);
            let (ends, len) = if extreme { (&[128, 130][..], 72) } else { (&[1, 3, 131, 136][..], 24) };
            let [mut fast, mut slow] = [(); 2].map(|()| vec![1; ends.len() * len]);
            field.power_sums(&mut fast, &a[..136], &b, ends);
            plain::power_sums(&field, &mut slow, &a[..136], &b, ends);
            assert_eq!(fast, slow);
        }
    }
}

fn embeds<F: Enlarge>(small: &F, degree: usize, cx: &Context) {
    let embedding = small.enlarged(degree, cx).unwrap().unwrap();
    let large = embedding.field();
    assert_eq!(large.order(), small.order().pow(degree));
    for _ in 0..20 {
        let [a, b] = [(); 2].map(|()| small.random(&mut cx.random()));
        let [image, other] = [&a, &b].map(|a| embedding.embed(a));
        assert_eq!(embedding.embed(&small.add(&a, &b)), large.add(&image, &other));
        assert_eq!(embedding.embed(&small.mul(&a, &b)), large.mul(&image, &other));
        assert_eq!(embedding.retract(&image), Some(a));
        let c = large.random(&mut cx.random());
        assert_eq!(embedding.retract(&c).is_some(), large.pow(&c, &small.order()) == c);
    }
}

#[test]
fn embeddings_are_homomorphisms_onto_the_subfield() {
    let cx = Context::new(4);
    for (p, k, degree) in [(2, 2, 2), (2, 2, 9), (2, 8, 4), (2, 31, 2), (3, 2, 8), (3, 5, 3), (17, 2, 3), (257, 2, 2)] {
        let base = WordRing::new(p, cx.tuning());
        embeds(&base, degree, &cx);
        embeds(&SmallField::with_degree(&base, k).unwrap(), degree, &cx);
    }
    assert!(WordRing::new(4_294_967_291, cx.tuning()).enlarged(2, &cx).unwrap().is_none());
    assert!(WordRing::new(2, cx.tuning()).enlarged(64, &cx).unwrap().is_none());
}
