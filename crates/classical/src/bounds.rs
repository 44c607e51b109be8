//! Exact bounds on the roots and the factors of a polynomial over Z.

use polyfac_algebra::{Integer, IntegerExt};

/// The square of the Euclidean length.
pub fn squared_length(f: &[Integer]) -> Integer {
    f.iter().map(|c| c * c).sum()
}

pub fn binomial(n: usize, k: usize) -> Integer {
    (0..k).fold(Integer::ONE, |value, i| value * (n - i) / (i + 1))
}

/// Fujiwara's bound: every complex root has `|z| < 2 max |a_(n-i) / a_n|^(1/i)`, here rounded up.
pub fn root_bound(f: &[Integer]) -> Integer {
    let (lead, lower) = f.split_last().expect("the polynomial is not zero");
    let radius = |(c, i): (&Integer, usize)| (c / lead).magnitude().floor_root(i) + 1;
    2 * lower.iter().rev().zip(1..).map(radius).max().unwrap_or(Integer::ONE)
}

/// Mignotte's bound `C(m, m / 2) |f|`, with `m = n / 2`, on the coefficients of `lc(f) g / lc(g)` for each factor `g`
/// of degree at most `m`.
pub fn factor_bound(f: &[Integer]) -> Integer {
    let half = (f.len() - 1) / 2;
    (binomial(half, half / 2).pow(2) * squared_length(f)).floor_root(2) + 1
}

/// The least `k >= 1` with `base^k > bound`.
pub fn exponent_above(base: &Integer, bound: &Integer) -> usize {
    let below = (bound.log2() / base.log2()) as usize;
    (below.saturating_sub(1).max(1)..).find(|&k| base.pow(k) > *bound).expect("the powers grow")
}
