//! The knapsack basis as exact integers in `f64`: the fast path.
//!
//! A step feeds bits until the last coordinate is a few dozen bits longer than the rest, asks floating-point LLL for a
//! transformation, applies it exactly, and discards trailing vectors whose Gram-Schmidt norms provably exceed the
//! bound. Only that coordinate is ever large, and it is held in `i128` meanwhile. Feeding costs one matrix-vector
//! product per digit, so a column that is small on the whole basis is skipped without a reduction, and never gets a
//! coordinate.

use polyfac_algebra::{Context, Integer, Tuning};
use polyfac_kernels::float::Matrix;

use super::{FedColumn, big::BigBasis, classes, squared_bound};
use crate::{
    certify::GramSchmidt,
    dense::{self, EXACT, Failure},
    digits::bit_field,
    float_lll,
    thresholds::{
        LEAST_STEP_BITS, LOOSE_DELTA, MODULUS_MARGIN_BITS, MOST_PASSES, SHRUNK_STEP_BITS, SHRUNK_WORD_BITS, STEEP_BITS,
        STEP_BITS, STRONG_DELTA, WORD_BITS,
    },
};

/// The base of a polynomial hash of columns: any number a little below one with a long mantissa.
const HASH_FACTOR: f64 = 0.987_654_321;

/// Independent rows: `count` item coordinates, then one for each column in use.
#[derive(Clone, Debug)]
pub(super) struct WordBasis {
    count: usize,
    rows: Matrix,
    /// How many bits the last coordinate may rise above the others in one step.
    step_bits: u32,
    longest_step: u32,
    /// The most bits that an entry may have between steps.
    word_bits: u32,
}

/// The last coordinate after more bits were read.
struct LastCoordinate {
    /// One for each row, and one more for the modulus of a new column.
    values: Vec<i128>,
    depth: usize,
}

impl WordBasis {
    pub fn new(count: usize, tuning: Tuning) -> Self {
        Self {
            count,
            rows: Matrix::from_fn(count - 1, count, |i, j| if i == j { count as f64 - 1.0 } else { -1.0 }),
            step_bits: tuning.pick(STEP_BITS, SHRUNK_STEP_BITS),
            longest_step: tuning.pick(STEP_BITS, SHRUNK_STEP_BITS),
            word_bits: tuning.pick(WORD_BITS, SHRUNK_WORD_BITS),
        }
    }

    pub fn dimension(&self) -> usize {
        self.rows.rows()
    }

    /// Whether no column has a coordinate.
    pub fn is_untouched(&self) -> bool {
        self.rows.columns() == self.count
    }

    /// The classes of items on which all rows agree, unless there are more than `most`.
    pub fn classes(&self, most: usize) -> Option<Vec<Vec<usize>>> {
        // Equal columns have equal hashes, and unequal ones seldom do.
        let mut hashes = vec![0.0; self.count];
        for row in self.rows.iter() {
            hashes.iter_mut().zip(row).for_each(|(hash, entry)| *hash = *hash * HASH_FACTOR + entry);
        }
        classes(self.count, most, |i, j| hashes[i] == hashes[j] && self.rows.iter().all(|row| row[i] == row[j]))
    }

    /// Feeds a quarter fewer bits in later steps. Returns false if they are already the shortest.
    pub fn shorten_steps(&mut self) -> bool {
        let before = self.step_bits;
        self.step_bits = (before * 3 / 4).max(LEAST_STEP_BITS);
        self.step_bits < before
    }

    pub fn to_big(&self) -> BigBasis {
        let convert = |row: &[f64]| row.iter().map(|&entry| Integer::from(entry as i64)).collect();
        BigBasis { count: self.count, rows: self.rows.iter().map(convert).collect() }
    }

    /// Feeds more bits of the column, reduces and discards. A failure changes nothing.
    pub fn step(&mut self, feed: &mut FedColumn, cx: &Context) -> Result<(), Failure> {
        let height = dense::height(&self.rows, cx);
        let is_new = feed.depth == 0;
        let columns = self.rows.columns() + usize::from(is_new);
        // The factor covers the rounding of the conversion and of the root.
        let bound = (squared_bound(self.count, columns - self.count) as f64).sqrt() * (1.0 + 4.0 * f64::EPSILON);

        let fed = self.read(feed, bit_length(height as i128), cx)?;
        let largest = fed.values[..self.dimension()].iter().map(|value| value.abs()).max().unwrap_or(0);
        if fed.depth == feed.column.bits && largest as f64 <= bound.max(2.0 * height) {
            // The rest of the column is too small to change the reduction.
            if !is_new {
                fed.values.iter().enumerate().for_each(|(i, &value)| self.rows[i][columns - 1] = value as f64);
            }
            feed.depth = fed.depth;
            return Ok(());
        }
        let is_steep = height > (self.count << STEEP_BITS) as f64;
        let delta = if is_steep { STRONG_DELTA } else { LOOSE_DELTA };
        let mut lattice = Lattice { rows: self.rows.resized(fed.values.len(), columns), last: fed.values };
        let (last_norm, passes) = lattice.reduce(delta, cx)?;
        let mut rows = lattice.rounded();
        if dense::height(&rows, cx) >= (1u64 << self.word_bits) as f64 {
            return Err(Failure::Precision);
        }
        if last_norm > bound
            && let Some(bounds) = GramSchmidt::new(&rows, cx)?
        {
            let kept = (0..rows.rows()).rfind(|&i| !bounds.norm_exceeds(i, bound)).map_or(0, |i| i + 1);
            rows = rows.resized(kept, columns);
        }

        if passes > 1 {
            self.shorten_steps();
        } else {
            self.step_bits = self.longest_step.min(self.step_bits + 1);
        }
        (self.rows, feed.depth) = (rows, fed.depth);
        Ok(())
    }

    /// Reads on until the last coordinate has `step_bits` more than the `height_bits` of the basis, or the column ends.
    fn read(&self, feed: &FedColumn, height_bits: u32, cx: &Context) -> Result<LastCoordinate, Failure> {
        let (is_new, last) = (feed.depth == 0, self.rows.columns() - 1);
        let mut values: Vec<i128> = self.rows.iter().map(|row| if is_new { 0 } else { row[last] as i128 }).collect();
        // The weights below add up to less than `2 * count` digits, so that their dot product with a row is exact.
        let digit_bits = 52u32.checked_sub(height_bits + bit_length(self.count as i128)).filter(|&bits| bits > 0);
        let digit_bits = digit_bits.ok_or(Failure::Precision)?;
        let mut weights = Matrix::zero(1, self.count);
        let (mut depth, mut value_bits) = (feed.depth, height_bits);
        while depth < feed.column.bits && value_bits + 1 < height_bits + self.step_bits {
            cx.check()?;
            let room = height_bits + self.step_bits - value_bits;
            let shift = (digit_bits.min(room) as usize).min(feed.column.bits - depth);
            depth += shift;
            // `e_i = (row[i] - row[count - 1]) / count`, so the last weight is minus the sum of the others.
            let (digits, rest) = weights[0].split_at_mut(self.count - 1);
            for (digit, value) in digits.iter_mut().zip(&feed.column.values) {
                *digit = bit_field(value, feed.column.bits - depth, shift) as f64;
            }
            rest[0] = -digits.iter().sum::<f64>();
            for (value, sum) in values.iter_mut().zip(dense::apply(&self.rows, &weights, cx)) {
                *value = (*value << shift) + i128::from((sum / self.count as f64) as i64);
                if is_new && depth < 128 {
                    // The residue modulo `2^depth` nearest to zero.
                    *value = *value << (128 - depth) >> (128 - depth);
                }
            }
            value_bits = values.iter().map(|&value| bit_length(value)).fold(height_bits, u32::max);
        }
        if is_new {
            // A divisor of the true modulus `2^depth` only makes the lattice larger.
            values.push(1 << depth.min((value_bits + MODULUS_MARGIN_BITS) as usize));
        }
        Ok(LastCoordinate { values, depth })
    }
}

/// A basis during a step.
struct Lattice {
    /// Exact but for the last column, which is ignored.
    rows: Matrix,
    last: Vec<i128>,
}

impl Lattice {
    /// The whole basis, exact if the last column fits.
    fn rounded(&self) -> Matrix {
        let mut rows = self.rows.clone();
        self.last.iter().enumerate().for_each(|(i, &value)| rows[i][self.rows.columns() - 1] = value as f64);
        rows
    }

    /// Runs floating-point LLL until it finishes. Returns about the last Gram-Schmidt norm, and how many passes it
    /// took.
    fn reduce(&mut self, delta: f64, cx: &Context) -> Result<(f64, usize), Failure> {
        for passes in 1..=MOST_PASSES {
            let reduction = float_lll::reduce(self.rounded(), delta, cx)?;
            self.transform(&reduction.transform, cx)?;
            if let Some(norms) = reduction.norms {
                return Ok((norms[norms.len() - 1], passes));
            }
        }
        Err(Failure::Precision)
    }

    /// Multiplies by `transform` on the left, exactly.
    fn transform(&mut self, transform: &Matrix, cx: &Context) -> Result<(), Failure> {
        let weight = dense::height(transform, cx) * self.last.len() as f64;
        let last_bits = self.last.iter().map(|&value| bit_length(value)).max().unwrap_or(0);
        if bit_length(weight as i128) + last_bits > 126 {
            return Err(Failure::Precision);
        }
        let term = |(&factor, value): (&f64, &i128)| i128::from(factor as i64) * value;
        self.last = transform.iter().map(|factors| factors.iter().zip(&self.last).map(term).sum()).collect();
        let last = self.rows.columns() - 1;
        (0..self.rows.rows()).for_each(|i| self.rows[i][last] = 0.0);
        self.rows = dense::exact_product(transform, weight, &self.rows, cx)?;
        if dense::height(&self.rows, cx) < EXACT { Ok(()) } else { Err(Failure::Precision) }
    }
}

fn bit_length(value: i128) -> u32 {
    128 - value.unsigned_abs().leading_zeros()
}
