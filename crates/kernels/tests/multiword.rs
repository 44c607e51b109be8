//! The kernels for long numbers against a big-integer library, on every back end.

use std::sync::Arc;

use dashu_int::UBig;
use polyfac_kernels::{
    Backend,
    limbs::{self, Divisor},
    ntt::{Fork, MultiwordMatrix, MultiwordTransform, Product, Shape, mul_limbs},
};
use rand::{Rng, SeedableRng, rngs::SmallRng};

/// Limbs that are often extreme, to reach the rare carries.
fn limbs(random: &mut SmallRng, len: usize) -> Vec<u64> {
    (0..len).map(|_| [0, 1, 1 << 63, u64::MAX, random.random(), random.random()][random.random_range(0..6)]).collect()
}

fn number(limbs: &[u64]) -> UBig {
    UBig::from_le_bytes(&Vec::from_iter(limbs.iter().flat_map(|limb| limb.to_le_bytes())))
}

fn limbs_of(value: &UBig) -> Vec<u64> {
    value.to_le_bytes().chunks(8).map(|bytes| bytes.iter().rfold(0, |limb, &b| limb << 8 | u64::from(b))).collect()
}

fn flat(values: &[UBig], width: usize) -> Vec<u64> {
    values.iter().flat_map(|value| limbs_of(value).into_iter().chain(std::iter::repeat(0)).take(width)).collect()
}

#[test]
fn schoolbook_products_and_division() {
    let mut random = SmallRng::seed_from_u64(1);
    for round in 0..20_000 {
        let n = 2 + round % 5;
        let (a, b, mut m) = (limbs(&mut random, n), limbs(&mut random, n), limbs(&mut random, n));
        m[n - 1] = m[n - 1].max(1);
        let mut sum = [limbs(&mut random, 2 * n), vec![0, 0]].concat();
        let expected = number(&sum) + number(&a) * number(&b);
        let (mut twin, cut) = (sum.clone(), round % sum.len());
        let mut low = twin[..cut].to_vec();
        limbs::add_product(&mut sum, &a, &b);
        limbs::add_product_by_columns(&mut twin, &a, &b);
        limbs::add_product_by_columns(&mut low, &a, &b);
        assert_eq!((&twin, &low[..]), (&sum, &sum[..cut]));
        assert_eq!(number(&sum), expected);
        Divisor::new(&m).divide(&mut sum, n);
        assert_eq!(number(&sum[..n]), &expected % number(&m));
        assert_eq!(number(&sum[n..]), &expected / number(&m));
    }
}

#[test]
fn long_integer_products() {
    let mut random = SmallRng::seed_from_u64(2);
    for (m, n) in [(1, 1), (7, 100), (64, 65), (700, 500), (1 << 18, 1 << 18), ((1 << 18) + 1, (1 << 18) + 1)] {
        let (a, b) = if m < 1000 { (limbs(&mut random, m), limbs(&mut random, n)) } else { (vec![!0; m], vec![!0; n]) };
        let expected = number(&a) * number(&b);
        for backend in Backend::available() {
            let mut product = vec![0; m + n];
            mul_limbs(backend, &mut product, &a, &b);
            assert!(number(&product) == expected, "{backend:?} {m} {n}");
        }
    }
}

#[test]
fn polynomial_and_matrix_products() {
    let mut random = SmallRng::seed_from_u64(3);
    let sizes = [65, 103, 104, 127, 128, 129, 255, 416, 832, 1024, MultiwordTransform::MOST_BITS];
    let moduli = sizes.into_iter().flat_map(|bits| [UBig::ONE << (bits - 1), (UBig::ONE << bits) - 105u8]);
    for (m, backend) in moduli.flat_map(|m| Backend::available().map(move |backend| (m.clone(), backend))) {
        let width = limbs_of(&m).len();
        let system = Arc::new(MultiwordTransform::new(backend, &Divisor::new(&limbs_of(&m))));
        let mut draw = |len: usize| -> Vec<UBig> {
            let mut one = || number(&limbs(&mut random, width + 1)) % &m;
            (0..len).map(|i| [UBig::ZERO, &m - 1u8, UBig::ONE, one(), one()][i % 5].clone()).collect()
        };
        for (s, t) in [(1, 2), (5, 19), (40, 43)] {
            let (a, b, shape) = (draw(s), draw(t), Shape::product(s + t - 1));
            let mut expected = vec![UBig::ZERO; s + t - 1];
            for (i, j) in (0..s).flat_map(|i| (0..t).map(move |j| (i, j))) {
                expected[i + j] = (&expected[i + j] + &a[i] * &b[j]) % &m;
            }
            let backwards: Fork = &|first, second| {
                second();
                first();
            };
            let fork = (s > 1).then_some(backwards);
            let [a, b] = [a, b].map(|f| system.forward(&flat(&f, width), shape, fork));
            let mut product = vec![0; (s + t - 2) * width];
            system.inverse(&[Product::new(&a, &b)], shape, 1, &mut product, fork);
            assert_eq!(product, flat(&expected[1..], width), "{backend:?} {m}");
        }
        let (rows, columns) = (4, 19);
        let (left, entries) = (draw(11), draw(rows * columns));
        let mut matrix = MultiwordMatrix::new(system, rows, columns);
        entries.chunks(columns).enumerate().for_each(|(row, values)| matrix.set_row(row, &flat(values, width)));
        let mut product = vec![0; 3 * columns * width];
        matrix.left_multiply(&flat(&left, width), &mut product.chunks_mut(columns * width).collect::<Vec<_>>());
        let entry =
            |row: &[UBig], j| row.iter().enumerate().map(|(i, a)| a * &entries[i * columns + j]).sum::<UBig>() % &m;
        let expected: Vec<_> = left.chunks(rows).flat_map(|row| (0..columns).map(|j| entry(row, j))).collect();
        assert_eq!(product, flat(&expected, width), "{backend:?} {m}");
    }
}
