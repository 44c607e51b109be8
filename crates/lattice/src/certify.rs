//! Proofs in `f64` about a basis: that a Gram-Schmidt norm is large, and that it is LLL-reduced.
//!
//! Multiplying the basis `B` on the left by any unit lower triangular `W` keeps its Gram-Schmidt vectors `b*_i`. We
//! take for `W` an approximate inverse of the Gram-Schmidt coefficients, so that `C = W B` has nearly orthogonal rows.
//! Let `N` be `C` with row `i` divided by `n_i`, its computed norm, and let `s` be the least singular value of `N`.
//! Each row of `N` is at least `s` away from the span of the others, so `|b*_i| >= s n_i`.
//!
//! Nothing is assumed of how well `W` was computed. The error analysis uses one fact: a dot product of length `m`
//! errs by at most `m * EPSILON` times the sum of the absolute values of its terms. That is twice the usual constant;
//! the spare half covers underflow, as all norms are above 10^-30, and the rounding in evaluating these error terms.
//! The cost is O(d^2 m) for `d` rows of length `m`.

use polyfac_algebra::{Context, Interrupted};
use polyfac_kernels::float::{self, Job, LINE, Lanes, Matrix, row};

use crate::dense;

/// Covers the rounding errors in evaluating the other bounds, each a sum of far fewer than 2^26 positive terms.
const SLACK: f64 = 1.0 / (1 << 24) as f64;
/// Squared norms must lie between this and its reciprocal.
const TINY: f64 = 1e-60;

/// An approximate Gram-Schmidt decomposition, with bounds on its errors.
pub(crate) struct GramSchmidt {
    /// `M`: the approximate coefficients, below the diagonal.
    coefficients: Matrix,
    /// `W`: the inverse of `I + M` by forward substitution.
    inverse: Matrix,
    /// The `n_i`.
    norms: Vec<f64>,
    /// Bounds the Frobenius norm of `N' N'^T - I`, where `N'` is the computed `N`.
    skew: f64,
    /// Bounds the Frobenius norm of `N - N'`.
    drift: f64,
}

impl GramSchmidt {
    /// Analyses any basis within a relative error of `EPSILON` of `basis`, entry by entry. Fails on overflow or
    /// underflow.
    pub fn new(basis: &Matrix, cx: &Context) -> Result<Option<Self>, Interrupted> {
        let (size, length) = (basis.rows(), basis.columns());
        let triangle = dense::triangle(basis.clone(), cx)?;
        let coefficients =
            Matrix::from_fn(size, size, |i, j| if j < i { triangle[i][j] / triangle[j][j] } else { 0.0 });
        let inverse = float::run(cx.tuning().backend(), Invert(&coefficients));
        let orthogonal = dense::product(&inverse, basis, cx)?;
        let gram = dense::product(&orthogonal, &orthogonal.transposed(), cx)?;
        if !(0..size).all(|i| (TINY..1.0 / TINY).contains(&gram[i][i])) {
            return Ok(None);
        }
        let norms: Vec<f64> = (0..size).map(|i| gram[i][i].sqrt()).collect();
        let lengths: Vec<f64> = basis.iter().map(|row| row.iter().map(|x| x * x).sum::<f64>().sqrt() + TINY).collect();

        let (mut cosines, mut errors) = (0.0, 0.0);
        for i in 0..size {
            cosines += gram[i][..i].iter().zip(&norms).map(|(dot, n)| square(dot / (n * norms[i]))).sum::<f64>();
            errors += square((size + 2) as f64 * f64::EPSILON * weigh(&inverse[i][..=i], &lengths) / norms[i]);
        }
        let skew = (2.0 * cosines).sqrt() * (1.0 + SLACK) + (size * (length + 2)) as f64 * f64::EPSILON;
        Ok(Some(Self { coefficients, inverse, norms, skew, drift: errors.sqrt() }))
    }

    /// Whether `|b*_i| > bound` is proved.
    pub fn norm_exceeds(&self, i: usize, bound: f64) -> bool {
        // By Weyl's inequality a perturbation moves eigenvalues and singular values by at most its Frobenius norm.
        let singular_value = (1.0 - self.skew - SLACK).sqrt() - self.drift - SLACK;
        singular_value * self.norms[i] > bound
    }

    /// Whether the basis is proved to be `(delta, eta)`-reduced, for `eta < 1`.
    ///
    /// The Gram matrix of `N` is `I + E` with `|E| <= e = skew + 3 drift`. For `e < 1/16`, its Cholesky factor has a
    /// diagonal within `e` of 1, and each entry below it is at most `2 e` times the diagonal of its column. So `C` has
    /// coefficients of at most `2 e n_k / n_j`, and those of `B` are `W^-1` times these.
    pub fn is_reduced(&self, delta: f64, eta: f64) -> bool {
        let size = self.norms.len();
        let gram_error = self.skew + 3.0 * self.drift;
        // `(I + M) W = I + F`. If the rows of `F` have absolute sums of at most `f < 1/16`, and `|M| <= 1`, then
        // `W^-1` is within `2 f` of `I + M`, and its entries are below 2.
        let sums: Vec<f64> = self.inverse.iter().map(|row| row.iter().map(|x| x.abs()).sum()).collect();
        let residual = (0..size).map(|i| weigh(&self.coefficients[i], &sums) + sums[i]).fold(0.0, f64::max);
        let residual = (size + 1) as f64 * f64::EPSILON * residual;
        let is_accurate = gram_error < 1.0 / 16.0 && residual < 1.0 / 16.0;

        is_accurate
            && (1..size).all(|i| {
                // `n_(j+1) + ... + n_i`.
                let mut later = 0.0;
                (0..i).rev().all(|j| {
                    later += self.norms[j + 1];
                    let error = 2.0 * residual + 4.0 * gram_error * later / self.norms[j] + SLACK;
                    let coefficient = self.coefficients[i][j].abs();
                    let ratio = self.norms[i] / self.norms[j] * (1.0 - 2.0 * gram_error - SLACK);
                    let is_ordered = || square(ratio) + square((coefficient - error).max(0.0)) >= delta;
                    coefficient + error <= eta && (j + 1 < i || is_ordered())
                })
            })
    }
}

fn square(x: f64) -> f64 {
    x * x
}

/// `sum(|factors_j| * sizes_j)`.
fn weigh(factors: &[f64], sizes: &[f64]) -> f64 {
    factors.iter().zip(sizes).map(|(factor, size)| factor.abs() * size).sum()
}

/// Inverts `I + M` for a strictly lower triangular `M`. A finite result is exactly unit lower triangular.
struct Invert<'a>(&'a Matrix);

impl Job for Invert<'_> {
    type Output = Matrix;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Matrix {
        let mut inverse = Matrix::identity(self.0.rows());
        let mut terms = Vec::with_capacity(self.0.rows());
        for i in 1..self.0.rows() {
            terms.clear();
            terms.extend(self.0[i][..i].iter().map(|coefficient| -coefficient).enumerate());
            row::combine(lanes, &mut inverse, i, &terms, i.div_ceil(LINE));
        }
        inverse
    }
}
