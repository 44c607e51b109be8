//! Newton polytope compression: a unimodular change of the exponents that lowers the degrees.
//!
//! Such a map is an automorphism of the Laurent polynomials, so it carries factors to factors. LLL `[LLL82]` finds one
//! whose coordinates vary little over the support. A homogeneous form loses a variable, and a thin Newton polytope is
//! aligned with an axis. Floating point only proposes the map.

use polyfac_algebra::{sort::IndirectSort, sparse::Sparse};

/// Beyond this many variables the reduction is not tried. An estimate, as is `GAIN`.
const VARIABLES: usize = 48;
/// The greatest entry of a map.
const ENTRY: f64 = (1u64 << 40) as f64;
/// The dense size must shrink by this factor to be worth a copy.
const GAIN: f64 = 2.5;

type Matrix = Vec<Vec<i64>>;

/// A map of the exponents of some variables, with its inverse.
pub struct Compression {
    variables: Vec<usize>,
    /// Row `i` gives the new exponent of variable number `i`.
    forward: Matrix,
    backward: Matrix,
}

impl Compression {
    /// A map that shrinks the dense size by more than `GAIN`, and the image of `f`. `variables` are those that occur.
    #[inline(never)]
    pub fn find<E: Clone>(f: &Sparse<E>, variables: &[usize], degrees: &[u64]) -> Option<(Self, Sparse<E>)> {
        if variables.len() > VARIABLES {
            return None;
        }
        let (forward, backward) = reduce(sample(f, variables))?;
        let map = Self { variables: variables.to_vec(), forward, backward };
        let ranges = map.ranges(f, &map.forward);
        let before: f64 = variables.iter().map(|&v| (degrees[v] as f64 + 1.0).ln()).sum();
        let after: f64 = ranges.iter().map(|(low, high)| ((high - low) as f64 + 1.0).ln()).sum();
        let fits = ranges.iter().all(|(low, high)| high - low < 1 << 60);
        let compressed = (fits && after + GAIN.ln() < before).then(|| map.apply(f, &map.forward, &ranges))?;
        Some((map, compressed))
    }

    /// A factor in the old variables, without monomial content.
    pub fn undo<E: Clone>(&self, factor: &Sparse<E>) -> Sparse<E> {
        self.apply(factor, &self.backward, &self.ranges(factor, &self.backward))
    }

    /// The least and the greatest value of each new exponent.
    fn ranges<E: Clone>(&self, f: &Sparse<E>, matrix: &Matrix) -> Vec<(i128, i128)> {
        let range = |row: &Vec<i64>| {
            let mut values = vec![0i128; f.len()];
            for (&weight, &variable) in row.iter().zip(&self.variables).filter(|(weight, _)| **weight != 0) {
                let terms = values.iter_mut().zip(f.column(variable));
                terms.for_each(|(sum, e)| *sum += i128::from(weight) * i128::from(e as i64));
            }
            values.iter().fold((i128::MAX, i128::MIN), |(low, high), &value| (low.min(value), high.max(value)))
        };
        matrix.iter().map(range).collect()
    }

    /// The results fit a word, so they can be computed modulo `2^64`.
    fn apply<E: Clone>(&self, f: &Sparse<E>, matrix: &Matrix, ranges: &[(i128, i128)]) -> Sparse<E> {
        let entries =
            |row: &Vec<i64>| self.variables.iter().copied().zip(row.clone()).filter(|entry| entry.1 != 0).collect();
        let rows: Vec<Vec<_>> = matrix.iter().map(entries).collect();
        f.substitute(f.variables(), |old, new| {
            new.fill(0);
            for ((row, range), &variable) in rows.iter().zip(ranges).zip(&self.variables) {
                let add = |sum: u64, &(v, weight): &(usize, i64)| sum.wrapping_add(old[v].wrapping_mul(weight as u64));
                new[variable] = row.iter().fold((range.0 as u64).wrapping_neg(), add);
            }
        })
    }
}

/// For each variable, its exponents in a sample of terms, centred on their mean and scaled to stay integers.
fn sample<E: Clone>(f: &Sparse<E>, variables: &[usize]) -> Vec<Vec<f64>> {
    let count = f.len().min(4 * variables.len() + 24);
    // Golden-ratio steps avoid any period in the order of the terms.
    let term = |k: usize| {
        if count == f.len() { k } else { ((k as f64 * 0.618_033_988_749_895).fract() * f.len() as f64) as usize }
    };
    let centred = |&variable: &usize| {
        let values: Vec<_> = (0..count).map(|k| f.exponent(term(k), variable) as f64).collect();
        let sum: f64 = values.iter().sum();
        values.into_iter().map(|value| value * count as f64 - sum).collect()
    };
    variables.iter().map(centred).collect()
}

/// LLL on possibly dependent vectors: the unimodular map and its inverse, or `None` if it is a permutation. Size
/// reduction is lax (`|mu| <= 0.7`), so that variables stay as they are where little is gained.
fn reduce(mut vectors: Vec<Vec<f64>>) -> Option<(Matrix, Matrix)> {
    let n = vectors.len();
    let mut forward: Matrix = (0..n).map(|i| (0..n).map(|j| i64::from(i == j)).collect()).collect();
    let (mut transposed_inverse, mut ratios, mut norms) = (forward.clone(), vec![0.0; n * n], vec![0.0; n]);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (mut k, mut changed) = (0, false);
    for _ in 0..200 * n * n {
        if k == n {
            break;
        }
        // A small multiple of the inner product of the map's rows keeps the form positive definite.
        let product = |i: usize, j: usize| {
            let own: f64 = forward[i].iter().zip(&forward[j]).map(|(&a, &b)| a as f64 * b as f64).sum();
            dot(&vectors[i], &vectors[j]) + own / 1024.0
        };
        for j in 0..=k {
            let rest = product(k, j) - (0..j).map(|i| ratios[k * n + i] * ratios[j * n + i] * norms[i]).sum::<f64>();
            if j < k { ratios[k * n + j] = rest / norms[j] } else { norms[k] = rest.max(1e-9) }
        }
        if let Some(j) = (0..k).rfind(|&j| ratios[k * n + j].abs() > 0.7) {
            let multiple = ratios[k * n + j].round();
            let entries = forward[j].iter().chain(&transposed_inverse[k]);
            if entries.into_iter().any(|&entry| (entry as f64 * multiple).abs() > ENTRY) {
                return None;
            }
            for i in 0..n {
                forward[k][i] -= multiple as i64 * forward[j][i];
                transposed_inverse[j][i] += multiple as i64 * transposed_inverse[k][i];
            }
            let (low, high) = vectors.split_at_mut(k);
            high[0].iter_mut().zip(&low[j]).for_each(|(a, b)| *a -= multiple * b);
            changed = true;
        } else if k > 0 && norms[k] < (0.7 - ratios[k * n + k - 1].powi(2)) * norms[k - 1] {
            vectors.swap(k - 1, k);
            forward.swap(k - 1, k);
            transposed_inverse.swap(k - 1, k);
            k -= 1;
        } else {
            k += 1;
        }
    }
    // Order by first old variable, with constant exponents last. Keeping the old order saves a sort of the terms.
    let mut order: Vec<_> = (0..n).collect();
    order.sort_indirect_by_key(|&i| {
        (dot(&vectors[i], &vectors[i]) == 0.0, forward[i].iter().position(|&entry| entry != 0))
    });
    let backward = (0..n).map(|j| order.iter().map(|&i| transposed_inverse[i][j]).collect()).collect();
    changed.then(|| (order.iter().map(|&i| forward[i].clone()).collect(), backward))
}
