//! Reduction, its proofs and its products, checked against Gram-Schmidt in fractions.

use std::sync::atomic::AtomicBool;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Rational, Tuning, context::Random, integer::fraction,
};
use polyfac_kernels::float::Matrix;
use rand::{Rng, SeedableRng};

use crate::{Parameters, certify::GramSchmidt, dense, digits, exact::Reduced, float_lll, reduce};

type Rows = Vec<Vec<Integer>>;

/// Uniform in `[0, 2^bits)`.
pub(crate) fn natural(bits: usize, random: &mut Random) -> Integer {
    let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| random.random()).collect();
    Integer::from_limbs(&limbs) >> (64 * limbs.len() - bits)
}

fn signed(bits: usize, random: &mut Random) -> Integer {
    natural(bits, random) - natural(bits, random)
}

fn rows(count: usize, length: usize, mut entry: impl FnMut(usize, usize) -> Integer) -> Rows {
    (0..count).map(|i| (0..length).map(|j| entry(i, j)).collect()).collect()
}

fn floats(rows: &Rows) -> Matrix {
    Matrix::from_fn(rows.len(), rows[0].len(), |i, j| digits::scaled(&rows[i][j], 0))
}

fn ratio(value: f64) -> Rational {
    fraction(Integer::from((value * (1u64 << 60) as f64) as i128), Integer::ONE << 60).unwrap()
}

/// The squared Gram-Schmidt norms and the coefficients of independent rows.
fn gram_schmidt(rows: &[Vec<Integer>]) -> (Vec<Rational>, Vec<Vec<Rational>>) {
    let (mut norms, mut coefficients) = (Vec::<Rational>::new(), Vec::<Vec<Rational>>::new());
    for (i, row) in rows.iter().enumerate() {
        let mut own: Vec<Rational> = Vec::new();
        for j in 0..=i {
            let mut dot = Rational::from(row.iter().zip(&rows[j]).map(|(a, b)| a * b).sum::<Integer>());
            for (k, other) in coefficients.get(j).unwrap_or(&own).iter().enumerate() {
                dot -= &own[k] * other * &norms[k];
            }
            if j < i { own.push(dot / &norms[j]) } else { norms.push(dot) }
        }
        coefficients.push(own);
    }
    (norms, coefficients)
}

fn is_reduced(rows: &[Vec<Integer>], parameters: Parameters) -> bool {
    let (norms, mu) = gram_schmidt(rows);
    let (delta, eta) = (ratio(parameters.delta()), ratio(parameters.eta()));
    mu.iter().flatten().all(|mu| mu * mu <= &eta * &eta)
        && (1..rows.len()).all(|i| norms[i] >= (&delta - &mu[i][i - 1] * &mu[i][i - 1]) * &norms[i - 1])
}

/// The rank and the squared volume of the lattice that the rows generate.
fn volume(rows: Rows) -> (usize, Rational) {
    let basis = Reduced::new(rows, 0.5, 0.5, &Context::new(0)).unwrap().rows;
    (basis.len(), gram_schmidt(&basis).0.into_iter().fold(Rational::ONE, |product, norm| product * norm))
}

/// Knapsack, q-ary, dense, dependent, graded and sparse matrices.
fn matrices(size: usize, bits: usize, random: &mut Random) -> Vec<Rows> {
    let unit = |i: usize, j: usize| Integer::from(u8::from(i == j));
    let modulus = natural(bits, random) + Integer::ONE;
    let few = rows(2, size, |_, _| signed(bits, random));
    let mix = rows(size, 2, |_, _| signed(4, random));
    vec![
        rows(size, size + 1, |i, j| if j == size { natural(bits, random) } else { unit(i, j) }),
        rows(size, size, |i, j| match (2 * i < size, 2 * j < size) {
            (true, true) => unit(i, j),
            (true, false) => natural(bits, random),
            (false, _) => unit(i, j) * &modulus,
        }),
        rows(size, size, |_, _| signed(bits, random)),
        rows(size, size / 2, |_, _| signed(bits, random)),
        rows(size, size, |i, j| &mix[i][0] * &few[0][j] + &mix[i][1] * &few[1][j]),
        rows(size, size, |i, _| signed(bits * (size - i) / size, random)),
        rows(size, size, |i, j| if j <= i { signed(bits * (size - j) / size, random) } else { Integer::ZERO }),
        rows(size, size, |_, _| signed(bits, random) * u8::from(random.random_ratio(1, 5))),
    ]
}

#[test]
fn any_matrix_is_reduced_alike_on_every_back_end() {
    let random = &mut Random::seed_from_u64(1);
    let choices = [(0.99, 0.51), (0.75, 0.5), (0.3, 0.52), (0.999_999, 0.9)];
    let shapes = [(0, 1), (1, 70), (2, 1), (2, 3000), (3, 2), (5, 1200), (6, 52), (9, 200), (12, 3), (18, 40)];
    for (size, bits) in shapes {
        for input in matrices(size, bits, random) {
            let (delta, eta) = choices[random.random_range(0..choices.len())];
            let parameters = Parameters::new(delta, eta).unwrap();
            let run = |tuning| reduce(input.clone(), parameters, &Context::new(0).with_tuning(tuning)).unwrap();
            let output = run(Tuning::default());
            assert!(Tuning::all().all(|tuning| run(tuning) == output));

            let lattice = volume(input.clone());
            assert_eq!(output.len(), size);
            let (zeros, basis) = output.split_at(size - lattice.0);
            assert!(zeros.iter().flatten().all(Integer::is_zero));
            assert!(is_reduced(basis, parameters));
            assert_eq!(volume(basis.to_vec()), lattice);
            assert_eq!(volume([basis, &input].concat()), lattice);
        }
    }
}

#[test]
fn the_exact_algorithm_reduces_and_finds_gcds() {
    let (random, cx) = (&mut Random::seed_from_u64(2), &Context::new(0));
    for input in matrices(8, 60, random) {
        assert!(is_reduced(&Reduced::new(input, 0.99, 0.51, cx).unwrap().rows, Parameters::default()));
    }
    let multiples = [0, 42, 0, 70, -105, 42].map(|k| vec![Integer::from(2 * k), Integer::from(-k)]);
    let basis = Reduced::new(multiples.to_vec(), 0.75, 0.5, cx).unwrap();
    assert_eq!(basis.rows.concat().iter().map(Integer::magnitude).collect::<Vec<_>>(), [14.into(), 7.into()]);
    assert!(basis.norm_exceeds(0, &244.into()) && !basis.norm_exceeds(0, &245.into()));
}

#[test]
fn float_lll_reduces_without_help() {
    let (random, cx) = (&mut Random::seed_from_u64(3), &Context::new(0));
    let input = matrices(34, 14, random).swap_remove(1);
    let reduction = float_lll::reduce(floats(&input), 0.995, cx).unwrap();
    assert!(reduction.norms.is_some());
    let output = digits::multiply(&reduction.transform, &input, cx).unwrap();
    assert!(is_reduced(&output, Parameters::default()));
    assert!(GramSchmidt::new(&floats(&output), cx).unwrap().unwrap().is_reduced(0.99, 0.51));
}

#[test]
fn float_lll_stays_unimodular_when_precision_runs_out() {
    let (random, cx) = (&mut Random::seed_from_u64(4), &Context::new(0));
    let input = matrices(6, 400, random).swap_remove(0);
    let reduction = float_lll::reduce(floats(&input), 0.99, cx).unwrap();
    assert!(reduction.norms.is_none());
    let transform = rows(6, 6, |i, j| Integer::from(reduction.transform[i][j] as i64));
    assert_eq!(volume(transform), (6, Rational::ONE));
}

#[test]
fn proved_norms_are_true_however_skew_the_basis() {
    let (random, cx) = (&mut Random::seed_from_u64(5), &Context::new(0));
    let (mut sharp, mut refused) = (0, 0);
    for bits in 1..64 {
        // Nearly parallel rows: their differences drown in rounding errors as `bits` grows.
        let common = rows(1, 7, |_, _| signed(bits, random));
        let basis = rows(6, 7, |_, j| &common[0][j] + signed(4, random));
        let frame = GramSchmidt::new(&floats(&basis), cx).unwrap();
        for (i, square) in gram_schmidt(&basis).0.iter().enumerate() {
            let norm = square.to_f64().value().sqrt();
            let proves = |bound| frame.as_ref().is_some_and(|bounds| bounds.norm_exceeds(i, bound));
            assert!(!proves(norm));
            *(if proves(0.999 * norm) { &mut sharp } else { &mut refused }) += 1;
        }
    }
    assert!(sharp > 150 && refused > 60);
}

#[test]
fn bases_just_short_of_reduced_are_not_certified() {
    let proves = |along: i64, across: i64| {
        let basis = rows(2, 2, |i, j| Integer::from([[100 << 45, 0], [along, across]][i][j]));
        GramSchmidt::new(&floats(&basis), &Context::new(0)).unwrap().unwrap().is_reduced(0.890625, 0.5)
    };
    let across = (0.890625f64.sqrt() * (100i64 << 45) as f64) as i64;
    assert!(proves(49 << 45, 100 << 45) && proves(0, 95 << 45));
    assert!(!proves((50 << 45) + 1, 100 << 45) && !proves(0, across - 2));
}

#[test]
fn products_by_digits_equal_plain_products() {
    let random = &mut Random::seed_from_u64(6);
    for tuning in Tuning::all() {
        let cx = &Context::new(0).with_tuning(tuning);
        for (small, big) in [(0, 5), (1, 0), (1, 64), (10, 129), (25, 35), (30, 700), (44, 200), (52, 90)] {
            let transform = floats(&rows(9, 9, |_, _| signed(small, random)));
            let input = rows(9, 5, |_, j| signed(big * j / 4, random));
            let plain = digits::multiply_plainly(&transform, &input, cx).unwrap();
            assert_eq!(digits::multiply(&transform, &input, cx).unwrap(), plain);
        }
        // Large terms that cancel: the plain `f64` product would be wrong.
        let (a, b) = ((1i64 << 25) + 1, (1i64 << 40) + 1);
        let left = Matrix::from_fn(1, 2, |_, j| [a, -a][j] as f64);
        let right = Matrix::from_fn(2, 1, |i, _| [b, b - 3][i] as f64);
        assert_eq!(dense::exact_product(&left, 2.0 * a as f64, &right, cx).unwrap()[0][0], 3.0 * a as f64);
    }
}

#[test]
fn parameters_out_of_range_are_refused() {
    for (delta, eta) in [(1.0, 0.51), (0.25, 0.5), (0.99, 0.49), (0.6, 0.8), (f64::NAN, 0.5), (0.9, f64::NAN)] {
        assert_eq!(Parameters::new(delta, eta), None);
    }
}

#[test]
fn reduction_can_be_cancelled() {
    let (input, cancelled) = (matrices(5, 99, &mut Random::seed_from_u64(7)).swap_remove(0), AtomicBool::new(true));
    let cx = Context::new(0).with_cancellation(Some(&cancelled));
    assert_eq!(reduce(input, Parameters::default(), &cx), Err(Interrupted::Cancelled));
}

#[test]
fn a_congruence_stays_short_as_it_grows() {
    for (tuning, prime) in Tuning::all().zip([2, 65_537, 3, 101].into_iter().cycle()) {
        let (cx, weights) = (Context::default().with_tuning(tuning), vec![0, 150, 7, 0, 60, 3]);
        let mut lattice = crate::Congruence::new(prime, weights.clone());
        for bits in [30.0, 1000.0, 1500.0] {
            let modulus = Integer::from(prime).pow((bits / (prime as f64).log2()) as usize);
            let powers: Vec<_> = (0..6).map(|j| Integer::from(7).power_modulo(&(2000 * j).into(), &modulus)).collect();
            lattice.lift(&powers, &modulus, &cx).unwrap();
            let (rows, coordinates) = (lattice.rows(), lattice.coordinates_of_modulus(&cx).unwrap());
            for (j, weight) in weights.iter().enumerate() {
                let value: Integer = rows[j].iter().zip(&powers).map(|(x, power)| x * power).sum();
                let entry: Integer = rows.iter().zip(&coordinates).map(|(row, c)| &row[j] * c).sum();
                assert_eq!((value % &modulus, entry), (Integer::ZERO, &modulus * u8::from(j == 0)));
                assert!(bits < 1000.0 || rows.iter().all(|row| row[j].bits() + weight < (bits as usize + 220) / 6 + 8));
            }
        }
    }
}
