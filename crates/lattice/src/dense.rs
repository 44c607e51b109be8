//! The cubic `f64` kernels, cut into pieces between which the work can be interrupted.

use std::ops::Range;

use polyfac_algebra::{Context, Interrupted};
use polyfac_kernels::float::{self, Job, Lanes, Matrix, row};

use crate::thresholds::ROWS_PER_CHECK;

/// A sum of products of integers is exact in `f64` if the computed sum of their absolute values is below this. The
/// spare bit covers the rounding of that test.
pub(crate) const EXACT: f64 = (1u64 << 52) as f64;

/// Why a computation in machine words gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// An integer outgrew the mantissa, or rounding errors took over.
    Precision,
    Interrupted(Interrupted),
}

impl From<Interrupted> for Failure {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

fn pieces(rows: usize) -> impl Iterator<Item = Range<usize>> {
    (0..rows).step_by(ROWS_PER_CHECK).map(move |first| first..rows.min(first + ROWS_PER_CHECK))
}

/// `a * b`.
pub(crate) fn product(a: &Matrix, b: &Matrix, cx: &Context) -> Result<Matrix, Interrupted> {
    let mut result = Matrix::zero(a.rows(), b.columns());
    for rows in pieces(a.rows()) {
        cx.check()?;
        float::product(cx.tuning().backend(), a, b, rows, &mut result);
    }
    Ok(result)
}

/// `a * b` for integer matrices, with every entry below 2^53 exact. No row of `a` has absolute values that add up to
/// more than `weight`.
pub(crate) fn exact_product(a: &Matrix, weight: f64, b: &Matrix, cx: &Context) -> Result<Matrix, Failure> {
    let height = height(b, cx);
    if weight * height < EXACT {
        return Ok(product(a, b, cx)?);
    }
    // Split `b` in two halves, whose products are exact. Their sum is rounded once.
    let base = (1u64 << (height.max(1.0) as u64).ilog2().div_ceil(2)) as f64;
    if weight * 2.0 * base >= EXACT {
        return Err(Failure::Precision);
    }
    let high = Matrix::from_fn(b.rows(), b.columns(), |i, j| (b[i][j] / base) as i64 as f64);
    let low = Matrix::from_fn(b.rows(), b.columns(), |i, j| b[i][j] - base * high[i][j]);
    let (high, low) = (product(a, &high, cx)?, product(a, &low, cx)?);
    Ok(Matrix::from_fn(a.rows(), b.columns(), |i, j| base * high[i][j] + low[i][j]))
}

/// The factor `L` of the LQ decomposition of `basis`. Its diagonal holds the Gram-Schmidt norms.
pub(crate) fn triangle(mut basis: Matrix, cx: &Context) -> Result<Matrix, Interrupted> {
    let mut triangle = Matrix::zero(basis.rows(), basis.rows());
    for rows in pieces(basis.rows()) {
        cx.check()?;
        float::orthogonalize(cx.tuning().backend(), &mut basis, rows, &mut triangle);
    }
    Ok(triangle)
}

/// The dot product of each row of `matrix` with the first row of `vector`.
pub(crate) fn apply(matrix: &Matrix, vector: &Matrix, cx: &Context) -> Vec<f64> {
    struct Apply<'a>(&'a Matrix, &'a Matrix);
    impl Job for Apply<'_> {
        type Output = Vec<f64>;
        #[inline(always)]
        fn run<L: Lanes>(self, lanes: L) -> Vec<f64> {
            let mut result = vec![0.0; self.0.rows()];
            for (i, entry) in result.iter_mut().enumerate() {
                *entry = row::dot(lanes, self.0.row(i), self.1.row(0));
            }
            result
        }
    }
    float::run(cx.tuning().backend(), Apply(matrix, vector))
}

/// The largest absolute value of an entry of a finite matrix.
pub(crate) fn height(matrix: &Matrix, cx: &Context) -> f64 {
    struct Height<'a>(&'a Matrix);
    impl Job for Height<'_> {
        type Output = f64;
        #[inline(always)]
        fn run<L: Lanes>(self, lanes: L) -> f64 {
            let mut height = 0f64;
            for i in 0..self.0.rows() {
                height = height.max(row::height(lanes, self.0.row(i)));
            }
            height
        }
    }
    float::run(cx.tuning().backend(), Height(matrix))
}
