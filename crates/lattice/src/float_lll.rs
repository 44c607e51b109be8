//! Floating-point LLL `[LLL82]`: from a basis, a unimodular matrix that should reduce it.
//!
//! The basis `B = L Q` is held as its lower triangular factor `L`, and a swap restores that shape by one Givens
//! reflection of two columns. Three things keep a swap at a few short vector loops:
//!
//! - It needs only the coefficient next to the diagonal. The others are left to grow, and all rows are size-reduced
//!   together once one coefficient passes [`LOOSE_COEFFICIENT`].
//! - Rows that the reduction has not reached wait in a transposed copy, where a reflection is a row operation.
//! - The basis itself is never touched: only the transformation is, on the columns reached so far.
//!
//! Rounding errors accumulate in `L`, so the result may be less reduced than it seems. The transformation is exact all
//! the same: LLL stops before an update could pass 2^53, and the caller may go on from the exact new basis, with a fresh
//! `L`. With `d` rows, a swap costs O(d) and a size reduction of all rows O(d^3).

use polyfac_algebra::{Context, Interrupted};
use polyfac_kernels::float::{self, Job, LINE, Lanes, Matrix, row};

use crate::{
    dense::{self, EXACT, Failure},
    thresholds::{LOOSE_COEFFICIENT, ROWS_PER_CHECK, SWAPS_PER_CHECK},
};

/// A proposed reduction.
pub(crate) struct Reduction {
    /// Exactly unimodular. The new basis is `transform * basis`.
    pub transform: Matrix,
    /// The approximate Gram-Schmidt norms of the new basis, unless the precision ran out on the way.
    pub norms: Option<Vec<f64>>,
}

/// Reduces the independent rows of `basis` with Lovász's constant `delta < 1`. If that is zero, it only size-reduces.
pub(crate) fn reduce(basis: Matrix, delta: f64, cx: &Context) -> Result<Reduction, Interrupted> {
    let size = basis.rows();
    let triangle = dense::triangle(basis, cx)?;
    let norms: Vec<f64> = (0..size).map(|i| triangle[i][i]).collect();
    if !norms.iter().all(|norm| norm.is_normal()) {
        return Ok(Reduction { transform: Matrix::identity(size), norms: None });
    }
    let lll = FloatLll {
        waiting: triangle.transposed(),
        triangle,
        transform: Matrix::identity(size),
        heights: vec![1.0; size],
        reciprocals: Matrix::zero(1, size),
        terms: vec![(0, 0.0); size + 1],
        reached: 0,
        swaps_left: swap_budget(&norms, delta),
        norms,
        delta,
        cx,
    };
    float::run(cx.tuning().backend(), lll)
}

/// An upper bound on the swaps in exact arithmetic. Each divides the potential, the product of the leading Gram
/// determinants, by at least `1 / delta`, and every Gram-Schmidt norm stays within their initial range.
fn swap_budget(norms: &[f64], delta: f64) -> usize {
    let exponents = || norms.iter().map(|norm| norm.to_bits() >> 52);
    let spread = exponents().max().unwrap_or(0) - exponents().min().unwrap_or(0) + 1;
    (norms.len().pow(2) as f64 * spread as f64 / (1.0 - delta)) as usize
}

/// The nearest integer if `|x| < 2^51`, and some integer near it otherwise.
#[inline(always)]
fn nearest(x: f64) -> f64 {
    const SHIFT: f64 = 1.5 * EXACT;
    (x + SHIFT) - SHIFT
}

struct FloatLll<'a, 'b> {
    /// Row `i < reached` is basis vector `i`.
    triangle: Matrix,
    /// Column `i >= reached` is basis vector `i`.
    waiting: Matrix,
    /// The identity outside its first `reached` rows and columns.
    transform: Matrix,
    /// The largest absolute value in each row of `transform`.
    heights: Vec<f64>,
    /// The diagonal of `triangle`.
    norms: Vec<f64>,
    /// One row: the reciprocals of the first `reached` norms.
    reciprocals: Matrix,
    /// Room for the multiples that one size reduction adds.
    terms: Vec<(usize, f64)>,
    reached: usize,
    swaps_left: usize,
    delta: f64,
    cx: &'a Context<'b>,
}

impl Job for FloatLll<'_, '_> {
    type Output = Result<Reduction, Interrupted>;

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) -> Self::Output {
        match self.reduce(lanes) {
            Ok(()) => Ok(Reduction { transform: self.transform, norms: Some(self.norms) }),
            Err(Failure::Precision) => Ok(Reduction { transform: self.transform, norms: None }),
            Err(Failure::Interrupted(cause)) => Err(cause),
        }
    }
}

impl FloatLll<'_, '_> {
    #[inline(always)]
    fn reduce<L: Lanes>(&mut self, lanes: L) -> Result<(), Failure> {
        let size = self.norms.len();
        // The rows before `tidy` are size-reduced, and the rows before `k` meet Lovász's condition.
        let mut tidy = 0;
        for newest in 0..size {
            self.admit();
            self.size_reduce(lanes, newest)?;
            tidy += usize::from(tidy == newest);
            let mut k = newest.max(1);
            while k <= newest {
                if !self.try_swap(lanes, k)? {
                    k += 1;
                    continue;
                }
                tidy = tidy.min(k - 1);
                let changed = &self.triangle.row(k - 1)[..(k - 1) / LINE];
                if row::weighted_height(lanes, changed, self.reciprocals.row(0)) > LOOSE_COEFFICIENT {
                    for i in tidy..=newest {
                        self.size_reduce(lanes, i)?;
                    }
                    tidy = newest + 1;
                }
                k = (k - 1).max(1);
            }
        }
        for i in tidy..size {
            self.size_reduce(lanes, i)?;
        }
        Ok(())
    }

    /// Copies basis vector `reached` from `waiting` to `triangle`.
    #[inline(always)]
    fn admit(&mut self) {
        let k = self.reached;
        for (j, entry) in self.triangle[k][..k].iter_mut().enumerate() {
            *entry = self.waiting[j][k];
        }
        self.reciprocals[0][k] = 1.0 / self.norms[k];
        self.reached += 1;
    }

    /// If rows `k - 1` and `k` fail Lovász's condition, reduces the second by the first and swaps them.
    #[inline(always)]
    fn try_swap<L: Lanes>(&mut self, lanes: L, k: usize) -> Result<bool, Failure> {
        let (upper, lower) = (self.norms[k - 1], self.norms[k]);
        let factor = -nearest(self.triangle[k][k - 1] * self.reciprocals[0][k - 1]);
        let along = self.triangle[k][k - 1] + factor * upper;
        let square = along * along + lower * lower;
        if square >= self.delta * upper * upper {
            return Ok(false);
        }
        // A value that is not a number fails here too.
        let exact = self.heights[k] + factor.abs() * self.heights[k - 1] < EXACT;
        if !exact || self.swaps_left == 0 {
            return Err(Failure::Precision);
        }
        self.swaps_left -= 1;
        if self.swaps_left.is_multiple_of(SWAPS_PER_CHECK) {
            self.cx.check()?;
        }
        let norm = square.sqrt();
        let reciprocal = 1.0 / norm;
        let (cos, sin) = (along * reciprocal, lower * reciprocal);

        let (a, b) = self.transform.adjacent_mut(k, 0..self.reached.div_ceil(LINE));
        (self.heights[k - 1], self.heights[k]) = (row::exchange(lanes, a, b, factor), self.heights[k - 1]);
        let (a, b) = self.triangle.adjacent_mut(k, 0..(k - 1).div_ceil(LINE));
        row::exchange(lanes, a, b, factor);
        self.triangle[k - 1][k - 1..=k].copy_from_slice(&[norm, 0.0]);
        self.triangle[k][k - 1..=k].copy_from_slice(&[cos * upper, sin * upper]);
        self.norms[k - 1..=k].copy_from_slice(&[norm, sin * upper]);
        self.reciprocals[0][k - 1..=k].copy_from_slice(&[reciprocal, 1.0 / (sin * upper)]);

        row::reflect_columns(&mut self.triangle, k + 1..self.reached, k - 1, cos, sin);
        let (a, b) = self.waiting.adjacent_mut(k, self.reached / LINE..self.norms.len().div_ceil(LINE));
        row::reflect(lanes, a, b, cos, sin);
        Ok(true)
    }

    /// Size reduction: subtracts earlier rows from row `k` until each `|mu_kj| <= 1/2`, eight columns at a time.
    #[inline(always)]
    fn size_reduce<L: Lanes>(&mut self, lanes: L, k: usize) -> Result<(), Failure> {
        let (mut count, mut weight) = (0, self.heights[k]);
        for at in (0..k.div_ceil(LINE)).rev() {
            let (first, reciprocals) = (count, self.reciprocals.row(0)[at]);
            let mut line = self.triangle.row(k)[at];
            if row::weighted_height(lanes, &[line], &[reciprocals]) <= 0.5 {
                continue;
            }
            for lane in (0..LINE).rev() {
                let j = at * LINE + lane;
                if j < k {
                    let factor = -nearest(line.0[lane] * reciprocals.0[lane]);
                    line = lanes.add_scaled(line, factor, self.triangle.row(j)[at]);
                    weight += factor.abs() * self.heights[j];
                    self.terms[count] = (j, factor);
                    count += usize::from(factor != 0.0);
                }
            }
            self.triangle.row_mut(k)[at] = line;
            row::combine(lanes, &mut self.triangle, k, &self.terms[first..count], at);
        }
        if count == 0 {
            return Ok(());
        }
        let exact = weight < EXACT;
        if !exact {
            return Err(Failure::Precision);
        }
        let width = self.reached.div_ceil(LINE);
        row::combine(lanes, &mut self.transform, k, &self.terms[..count], width);
        self.heights[k] = row::height(lanes, &self.transform.row(k)[..width]);
        if (k + 1).is_multiple_of(ROWS_PER_CHECK) {
            self.cx.check()?;
        }
        Ok(())
    }
}
