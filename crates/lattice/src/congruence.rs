//! A short basis of the lattice `{v in Z^d : sum v_j root^j = 0 (mod p^n)}`, for a p-adic `root`, kept as `n` grows.
//!
//! A step raises `n` by at most a word of digits and passes to the sublattice. If the old basis was reduced,
//! floating-point LLL can reduce the new one, so it never sees a long entry, and raising the precision repeats no work.
//! The basis is exact, but is not proved reduced: callers compute their bounds from the dual vectors that they use.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    integer::crt::prime_fields,
    linear,
    poly::{Dense, PolyRing},
    ring::{Ring, Vectors, WordRing},
};
use polyfac_kernels::float::Matrix;

use crate::{
    dense::{self, Failure},
    digits::{multiply, scaled},
    float_lll,
    reduce::shorten,
    thresholds::{CONGRUENCE_STEP_BITS, IDLE_COLUMN_BITS, ROWS_PER_SKEW_BIT, SHRUNK_CONGRUENCE_STEP_BITS, delta_for},
};

/// A short basis of the vectors `v` with `sum v_j root^j = 0` modulo a power of a prime.
#[derive(Clone, Debug)]
pub struct Congruence {
    rows: Vec<Vec<Integer>>,
    /// In a length, coordinate `j` is multiplied by `2^weights[j]`.
    weights: Vec<usize>,
    prime: u64,
    modulus: Integer,
}

impl Congruence {
    /// The lattice `Z^d`, for `n = 0`, with a coordinate for each weight. The prime is below `2^40`.
    pub fn new(prime: u64, weights: Vec<usize>) -> Self {
        let unit = |i| (0..weights.len()).map(|j| Integer::from(u8::from(i == j))).collect();
        Self { rows: (0..weights.len()).map(unit).collect(), weights, prime, modulus: Integer::ONE }
    }

    /// The basis.
    pub fn rows(&self) -> &[Vec<Integer>] {
        &self.rows
    }

    /// Lifts to `modulus`, a higher power of the prime. `powers[j]` is `root^j` modulo it.
    pub fn lift(&mut self, powers: &[Integer], modulus: &Integer, cx: &Context) -> Result<(), Interrupted> {
        let size = self.rows.len();
        // The Gram-Schmidt norms of a reduced basis spread with its dimension, which uses up some of the floating-point
        // precision.
        let bits = cx
            .tuning()
            .pick(CONGRUENCE_STEP_BITS, SHRUNK_CONGRUENCE_STEP_BITS)
            .saturating_sub((size / ROWS_PER_SKEW_BIT) as u32);
        let longest = self.prime.pow(((f64::from(bits) / (self.prime as f64).log2()) as u32).max(1));
        while self.modulus < *modulus {
            // An extra column holds `sum v_j root^j / p^n` for each row `v`.
            let mut left = modulus / &self.modulus;
            for row in &mut self.rows {
                cx.check()?;
                let value: Integer = row.iter().zip(powers).map(|(entry, power)| entry * power).sum();
                row.push(value.modulo(modulus) / &self.modulus);
            }
            let mut sound = true;
            while sound && !left.is_one() {
                cx.report("reducing the lattice", self.modulus.bits(), modulus.bits());
                let step = left.to_word().map_or(longest, |left| left.min(longest));
                sound = self.step(step, cx)?;
                left /= step;
            }
            self.rows.iter_mut().for_each(|row| row.truncate(size));
            if !sound {
                self.repair(cx)?;
            }
        }
        Ok(())
    }

    /// Passes to the sublattice for `step` times the modulus, and reduces it. Returns whether floating-point LLL kept
    /// its precision.
    fn step(&mut self, step: u64, cx: &Context) -> Result<bool, Interrupted> {
        let (size, ring) = (self.rows.len(), WordRing::new(step, cx.tuning()));
        let values: Vec<u64> = self.rows.iter().map(|row| ring.integer(&row[size])).collect();
        let unit = |i: usize| Some((i, ring.inverse(&values[i])?));
        let (pivot, inverse) = (0..size).find_map(unit).expect("the old modulus itself is in the lattice");
        let mut cut = Matrix::identity(size);
        (0..size).for_each(|i| cut[i][pivot] = -(ring.mul(&values[i], &inverse) as f64));
        cut[pivot][pivot] = step as f64;
        self.modulus *= step;

        let (level, weights) = self.balanced();
        let entry = |i: usize, j: usize| scaled(&self.rows[i][j], level as isize - weights[j] as isize);
        let basis = dense::product(&cut, &Matrix::from_fn(size, size, entry), cx)?;
        let reduction = float_lll::reduce(basis, delta_for(size), cx)?;
        let weight = dense::height(&reduction.transform, cx) * size as f64;
        let (transform, sound) = match dense::exact_product(&reduction.transform, weight, &cut, cx) {
            Ok(product) if dense::height(&product, cx) < dense::EXACT => (product, reduction.norms.is_some()),
            Err(Failure::Interrupted(cause)) => return Err(cause),
            _ => (cut, false),
        };
        self.rows = multiply(&transform, &self.rows, cx)?;
        self.rows.iter_mut().for_each(|row| row[size] /= step);
        Ok(sound)
    }

    /// The expected bit length of short vectors at this modulus, and the weights capped a little above it. Short
    /// vectors are still zero in the heavier coordinates, whose full weights would only waste floating-point precision.
    fn balanced(&self) -> (usize, Vec<usize>) {
        let mut weights = self.weights.clone();
        weights.sort_unstable();
        let sums = weights.iter().scan(self.modulus.bits(), |sum, weight| {
            *sum += weight;
            Some(*sum)
        });
        let level = sums.zip(1..).map(|(sum, count)| sum / count).min().unwrap_or(0);
        (level, self.weights.iter().map(|&weight| weight.min(level + IDLE_COLUMN_BITS)).collect())
    }

    /// Reduces a basis on which one run of floating-point LLL lost its precision.
    fn repair(&mut self, cx: &Context) -> Result<(), Interrupted> {
        let weights = self.balanced().1;
        self.rows.iter_mut().for_each(|row| row.iter_mut().zip(&weights).for_each(|(x, &weight)| *x <<= weight));
        shorten(&mut self.rows, cx)?;
        self.rows.iter_mut().for_each(|row| row.iter_mut().zip(&weights).for_each(|(x, &weight)| *x >>= weight));
        Ok(())
    }

    /// The coordinates of `(modulus, 0, ..., 0)` in the basis, by Dixon's lifting. If coordinate `i` is `c`, then
    /// `c (1, root, root^2, ...) = modulus d_i (mod modulus)`, where `d_i` is dual vector `i`.
    pub fn coordinates_of_modulus(&self, cx: &Context) -> Result<Vec<Integer>, Interrupted> {
        let size = self.rows.len();
        let field = prime_fields(cx.tuning()).next().expect("there are primes");
        let (base, ring) = (field.modulus().value(), Dense(field.clone()));
        let rows = Vec::from_iter(self.rows.iter().map(|row| ring.from_integers(row)));
        let mut inverse = linear::inverse(&ring, &rows, cx)?.expect("the determinant is the modulus");
        inverse.iter_mut().for_each(|row| row.resize(size, 0));
        let (mut left, mut digits) = (vec![Integer::ZERO; size], Vec::new());
        left[0] = self.modulus.clone();
        while left.iter().any(|entry| !entry.is_zero()) {
            cx.check()?;
            let mut next = vec![0; size];
            left.iter().zip(&inverse).for_each(|(x, row)| field.combine(&mut next, &1, &[(&field.integer(x), row)]));
            let next: Vec<i64> = next.iter().map(|&x| x as i64 - if x > base / 2 { base as i64 } else { 0 }).collect();
            for (row, &digit) in self.rows.iter().zip(&next) {
                left.iter_mut().zip(row).for_each(|(x, entry)| *x -= entry * digit);
            }
            left.iter_mut().for_each(|x| *x /= base);
            digits.push(next);
        }
        Ok((0..size).map(|i| digits.iter().rfold(Integer::ZERO, |sum, digits| sum * base + digits[i])).collect())
    }
}
