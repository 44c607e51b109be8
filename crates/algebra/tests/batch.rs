//! The bulk operations of evaluation and interpolation, against their definitions.

use polyfac_algebra::{
    Context, Integer, Tuning,
    context::Random,
    field::Extension,
    interpolation::geometric::Vandermonde,
    poly::Dense,
    ring::{BLOCK, Batch, MultiwordRing, WordRing},
};

/// Primes on both sides of each width at which the kernels change.
const PRIMES: [u64; 8] = [2, 3, 5, 65537, (1 << 31) - 1, (1 << 49) - 81, (1 << 49) + 69, u64::MAX - 58];

/// Runs `$check(&field, &mut random)` on fields of every kind, under every tuning.
macro_rules! on_fields {
    ($check:ident) => {
        for tuning in Tuning::all() {
            let random = &mut Context::new(1).random();
            PRIMES.iter().for_each(|&p| $check(&WordRing::new(p, tuning), random));
            $check(&MultiwordRing::new((Integer::ONE << 89) - 1, tuning), random);
            $check(&Extension::new(WordRing::new((1 << 31) - 1, tuning), &[1, 0, 1].map(Integer::from)), random);
        }
    };
}

/// Random elements, or else all the greatest one.
fn elements<F: Batch>(field: &F, count: usize, extreme: bool, random: &mut Random) -> (Vec<F::Element>, Vec<u64>) {
    let values: Vec<_> =
        (0..count).map(|_| if extreme { field.neg(&field.one()) } else { field.random(random) }).collect();
    let flat = flatten(field, &values);
    (values, flat)
}

fn flatten<F: Batch>(field: &F, values: &[F::Element]) -> Vec<u64> {
    let mut flat = vec![0; values.len() * field.width()];
    flat.chunks_exact_mut(field.width()).zip(values).for_each(|(slot, value)| field.store(value.clone(), slot));
    flat
}

#[test]
fn block_products_are_sums_of_products_in_each_lane() {
    fn check<F: Batch>(field: &F, random: &mut Random) {
        let cases: [(&[_], usize, usize); 5] = [
            (&[], 0, 2),
            (&[(1, 1), (0, 3)], 0, 3),
            (&[(7, 3), (2, 9), (5, 5)], 0, 13),
            (&[(9, 11), (1, 2)], 6, 7),
            (&[(1500, 1500), (1400, 1600)], 1450, 2),
        ];
        for ((lens, start, len), extreme) in cases.into_iter().flat_map(|case| [(case, false), (case, true)]) {
            let mut operand = |len| elements(field, len * BLOCK, extreme, random);
            let operands: Vec<_> = lens.iter().map(|&(a, b)| (operand(a), operand(b))).collect();
            let mut expected = vec![field.zero(); len * BLOCK];
            for (index, sum) in expected.iter_mut().enumerate() {
                let (k, lane) = (start + index / BLOCK, index % BLOCK);
                for ((a, _), (b, _)) in &operands {
                    for (a, b) in (0..=k).filter_map(|i| a.get(i * BLOCK + lane).zip(b.get((k - i) * BLOCK + lane))) {
                        *sum = field.add(sum, &field.mul(a, b));
                    }
                }
            }
            let mut out = vec![1; len * BLOCK * field.width()];
            let pairs: Vec<_> = operands.iter().map(|(a, b)| (&a.1[..], &b.1[..])).collect();
            field.block_products(&mut out, start, &pairs);
            assert_eq!(out, flatten(field, &expected), "{field:?} {lens:?}");
        }
    }
    on_fields!(check);
}

#[test]
fn products_are_subtracted_in_each_lane() {
    fn check<F: Batch>(field: &F, random: &mut Random) {
        for (count, extreme) in [0, 1, 7, 2100].into_iter().flat_map(|count| [(count, false), (count, true)]) {
            let mut operand = || elements(field, 3 * BLOCK, extreme, random);
            let (mut expected, mut out) = operand();
            let operands: Vec<_> = (0..count).map(|_| (operand(), operand())).collect();
            for (i, value) in expected.iter_mut().enumerate() {
                operands.iter().for_each(|(a, b)| *value = field.sub(value, &field.mul(&a.0[i], &b.0[i])));
            }
            field.sub_products(&mut out, &Vec::from_iter(operands.iter().map(|(a, b)| (&a.1[..], &b.1[..]))));
            assert_eq!(out, flatten(field, &expected), "{field:?} {count}");
        }
    }
    on_fields!(check);
}

/// The sums `c m^k` for `k` below `len`.
fn sums<F: Batch>(field: &F, values: &[F::Element], nodes: &[F::Element], len: usize) -> Vec<F::Element> {
    let mut terms = values.to_vec();
    let next = |_| {
        let sum = terms.iter().fold(field.zero(), |sum, term| field.add(&sum, term));
        terms.iter_mut().zip(nodes).for_each(|(term, node)| *term = field.mul(term, node));
        sum
    };
    (0..len).map(next).collect()
}

#[test]
fn power_sums_are_values_at_the_powers_of_a_point() {
    fn check<F: Batch>(field: &F, random: &mut Random) {
        for (ends, blocks) in [(&[1][..], 1), (&[2, 3, 20], 3), (&[5, 256, 257, 600], 2), (&[9, 30], 9)] {
            let count = ends[ends.len() - 1];
            let (values, nodes) = (elements(field, count, blocks == 3, random), elements(field, count, false, random));
            let mut out = vec![1; ends.len() * blocks * BLOCK * field.width()];
            field.power_sums(&mut out, &values.1, &nodes.1, ends);
            let groups = [0].iter().chain(ends).zip(ends);
            let expected = groups.flat_map(|(&i, &j)| sums(field, &values.0[i..j], &nodes.0[i..j], blocks * BLOCK));
            assert_eq!(out, flatten(field, &expected.collect::<Vec<_>>()), "{field:?} {ends:?}");
        }
    }
    on_fields!(check);
}

#[test]
fn vandermonde_systems_give_the_coefficients_back() {
    fn check<F: Batch>(field: &F, random: &mut Random) {
        let ring = Dense(field.clone());
        for count in [1, 2, 7, 40] {
            let (values, nodes) = (elements(field, count, false, random), elements(field, count, false, random));
            let distinct = (0..count).all(|i| !field.is_zero(&nodes.0[i]) && !nodes.0[..i].contains(&nodes.0[i]));
            let system = Vandermonde::new(&ring, &nodes.1);
            assert_eq!(system.is_some(), distinct);
            let Some(system) = system else { continue };
            let mut row = sums(field, &values.0, &nodes.0, count + 2).split_off(1);
            let solved = system.solve([flatten(field, &row), flatten(field, &row[..count])]);
            assert_eq!(solved, Some(vec![values.1; 2]));
            row[count] = field.add(&row[count], &field.one());
            assert_eq!(system.solve([flatten(field, &row)]), None);
        }
    }
    on_fields!(check);
}
