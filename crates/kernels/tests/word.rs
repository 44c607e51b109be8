//! The kernels for one-word moduli against plain `u128` arithmetic, on every back end.

use polyfac_kernels::{
    Backend,
    ntt::{OwnRoots, Product, Shape, WordTransform},
    word::{self, Exponents, Matrix, Modulus},
};
use rand::{Rng, SeedableRng, rngs::SmallRng};

/// Moduli on both sides of every width at which a kernel changes its method.
fn moduli() -> Vec<u64> {
    let edges = [8, 11, 16, 21, 24, 30, 31, 32, 42, 49, 50, 52, 62, 63]
        .into_iter()
        .flat_map(|bits| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1]);
    let named = [2, 3, 12289, 65537, 998_244_353, (1 << 60) - 93, 0xffff_ffff_0000_0001, u64::MAX - 58, u64::MAX];
    edges.chain(named).collect()
}

fn each_case(mut check: impl FnMut(Backend, Modulus, &mut dyn FnMut(usize) -> Vec<u64>)) {
    let mut random = SmallRng::seed_from_u64(1);
    for backend in Backend::available() {
        for p in moduli() {
            check(backend, Modulus::new(p), &mut |len| (0..len).map(|_| random.random_range(0..p)).collect());
            check(backend, Modulus::new(p), &mut |len| vec![p - 1; len]);
        }
    }
}

fn plain_dot(p: u64, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
    pairs.fold(0, |sum, (a, b)| (sum + u128::from(a) * u128::from(b)) % u128::from(p)) as u64
}

fn plain_product(p: u64, a: &[u64], b: &[u64]) -> Vec<u64> {
    let pairs = |k: usize| (0..a.len()).filter_map(move |i| Some((a[i], *b.get(k.checked_sub(i)?)?)));
    (0..a.len() + b.len() - 1).map(|k| plain_dot(p, pairs(k))).collect()
}

#[test]
fn scalars() {
    each_case(|_, modulus, draw| {
        let p = modulus.value();
        for [a, b] in draw(100).as_chunks().0.iter().copied() {
            assert_eq!(modulus.mul(a, b), plain_dot(p, [(a, b)].into_iter()));
            assert_eq!(modulus.add(a, b), plain_dot(p, [(a, 1), (b, 1)].into_iter()));
            assert_eq!(modulus.add(modulus.sub(a, b), b), a);
            assert_eq!(modulus.pow(a, 3), modulus.mul(a, modulus.mul(a, a)));
            if let Some(inverse) = modulus.inverse(a) {
                assert_eq!(modulus.mul(a, inverse), 1);
            }
        }
        assert_eq!(modulus.inverse(p - 1), Some(p - 1));
        assert_eq!(modulus.inverse(0), None);
        for len in (0..20).chain(95..110) {
            let limbs: Vec<u64> = draw(len).iter().map(|&a| !a).collect();
            let rest = limbs.iter().rfold(0, |rest, &limb| (rest << 64 | u128::from(limb)) % u128::from(p));
            assert_eq!(u128::from(modulus.reduce_limbs(&limbs)), rest);
        }
    });
}

#[test]
fn linear_combinations() {
    each_case(|backend, modulus, draw| {
        let p = modulus.value();
        for len in [0, 1, 15, 16, 17, 23, 47, 48, 49, 8200] {
            let (a, b, c, scalars) = (draw(len), draw(len), draw(len), draw(3));
            let expected = |weights: [u64; 3]| -> Vec<u64> {
                (0..len).map(|i| plain_dot(p, weights.into_iter().zip([a[i], b[i], c[i]]))).collect()
            };
            let terms = [(scalars[1], &b[..]), (scalars[2], &c[..])];
            for count in 0..3 {
                let mut result = a.clone();
                word::combine(backend, &modulus, &mut result, scalars[0], &terms[..count]);
                assert_eq!(result, expected(std::array::from_fn(|j| if j <= count { scalars[j] } else { 0 })));
            }
            let mut result = a.clone();
            word::add_assign(backend, &modulus, &mut result, &b);
            word::sub_assign(backend, &modulus, &mut result, &c);
            assert_eq!(result, expected([1, 1, p - 1]));
        }
    });
}

#[test]
fn matrix_products() {
    each_case(|backend, modulus, draw| {
        for (left_len, rows, columns) in [(1, 1, 1), (30, 7, 33), (1100, 512, 5), (513, 513, 17), (1030, 1030, 3)] {
            let (left, entries) = (draw(left_len), draw(rows * columns));
            let mut matrix = Matrix::new(backend, modulus, rows, columns);
            entries.chunks(columns).enumerate().for_each(|(row, values)| matrix.set_row(row, values));
            let mut product = vec![1; left_len.div_ceil(rows) * columns];
            matrix.left_multiply(&left, &mut product.chunks_mut(columns).collect::<Vec<_>>());
            let entry = |row: &[u64], j: usize| {
                plain_dot(modulus.value(), row.iter().copied().zip(entries[j..].iter().copied().step_by(columns)))
            };
            let expected: Vec<_> = left.chunks(rows).flat_map(|row| (0..columns).map(|j| entry(row, j))).collect();
            assert_eq!(product, expected, "{backend:?} {modulus:?}");
        }
    });
}

fn transform_product(backend: Backend, modulus: Modulus, a: &[u64], b: &[u64], start: usize) -> Vec<u64> {
    let len = a.len() + b.len() - 1;
    let (shape, own) = (Shape::product(len), OwnRoots::new(&modulus));
    let transform = WordTransform::new(backend, modulus, own.as_ref(), [shape.points(); 2], a.len().min(b.len()));
    let mut product = vec![0; len - start];
    let (a, b) = (transform.forward(a, shape), transform.forward(b, shape));
    transform.inverse(&[Product::new(&a, &b)], shape, start, &mut product);
    product
}

#[test]
fn products() {
    each_case(|backend, modulus, draw| {
        for (m, n) in [(1, 1), (8, 9), (9, 9), (16, 17), (30, 36), (60, 37), (3, 127), (80, 81), (289, 2), (150, 171)] {
            let (a, b) = (draw(m), draw(n));
            let expected = plain_product(modulus.value(), &a, &b);
            assert_eq!(
                transform_product(backend, modulus, &a, &b, m / 2),
                expected[m / 2..],
                "{backend:?} {modulus:?}"
            );
            let mut schoolbook = vec![0; m + n - 1 - m / 2];
            word::convolve(&modulus, &mut schoolbook, m / 2, &a, &b);
            assert_eq!(schoolbook, expected[m / 2..]);
        }
    });
}

/// Long enough for the passes that leave the cache, and checked at a point.
#[test]
fn long_products() {
    let mut random = SmallRng::seed_from_u64(2);
    for backend in Backend::available() {
        for p in [251, 65537, 998_244_353, (1 << 60) - 93, u64::MAX - 58] {
            for len in [2048, 4100, 10_000, 24_000, 32_768, 70_000, 270_000] {
                let mut draw = || (0..len).map(|_| p - 1 - random.random_range(0..p / 100)).collect::<Vec<_>>();
                let (a, b, modulus) = (draw(), draw(), Modulus::new(p));
                let value = |f: &[u64]| f.iter().rfold(0, |sum, &c| modulus.add(modulus.mul(sum, 123), c));
                let product = transform_product(backend, modulus, &a, &b, 0);
                assert_eq!(value(&product), modulus.mul(value(&a), value(&b)), "{backend:?} {p} {len}");
            }
        }
    }
}

/// `a (b - c) + a d` wraps around, but is short modulo `p` since `d = c - b + 1`.
#[test]
fn wrapped_sums() {
    each_case(|backend, modulus, draw| {
        for len in [9, 32, 65, 96, 160, 257, 288, 289] {
            let (a, b, c) = (draw(len), draw(len), vec![0; len]);
            let mut d: Vec<u64> = b.iter().zip(&c).map(|(&b, &c)| modulus.sub(c, b)).collect();
            d[0] = modulus.add(d[0], 1);
            let (short, long, own) = (Shape::wrapped(len), Shape::product(2 * len), OwnRoots::new(&modulus));
            let points = [short.points(), long.points()];
            let transform = WordTransform::new(backend, modulus, own.as_ref(), points, 2 * len * short.growth());
            let left = transform.forward(&a, long);
            let [b, c, d] = [b, c, d].map(|f| transform.forward(&f, short));
            let products = [Product { left: &left, right: &b, less: Some(&c) }, Product::new(&left, &d)];
            let mut result = vec![0; len];
            transform.inverse(&products, short, 0, &mut result);
            assert_eq!(result, a, "{backend:?} {modulus:?}");
        }
    });
}

#[test]
fn short_powers() {
    each_case(|backend, modulus, draw| {
        let p = modulus.value();
        for n in (2..=word::SHORT_DEGREE).filter(|_| backend == Backend::PORTABLE) {
            let f = draw(n);
            let mul = |a: &[u64], b: &[u64]| {
                let mut product = plain_product(p, a, b);
                while product.len() > n {
                    let top = product.pop().unwrap();
                    let lower = product.iter_mut().rev().zip(f.iter().rev());
                    lower.for_each(|(c, &f)| *c = plain_dot(p, [(*c, 1), (top, p - f)].into_iter()));
                }
                product.resize(n, 0);
                product
            };
            for base in [vec![0, 1], draw(2), draw(n)] {
                let powers: Vec<_> =
                    std::iter::successors(Some(mul(&[1], &[1])), |power| Some(mul(power, &base))).take(46).collect();
                let compute = |exponents| word::power_modulo(&modulus, &base, exponents, &f);
                match compute(Exponents::One(&[45])).zip(compute(Exponents::Table)) {
                    Some(found) => assert_eq!(found, (powers[45].clone(), powers[..n].concat())),
                    None => assert_eq!(p % 2, 0),
                }
            }
        }
    });
}
