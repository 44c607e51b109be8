//! Integers as p-adic numbers.

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted};

/// A coefficient is held about this many times over, counting the transforms of a product. An estimate.
const COPIES: f64 = 32.0;

/// The exponent of `p` in an `n` that is not zero, and the cofactor.
pub(super) fn split_power(n: &Integer, p: &Integer) -> (usize, Integer) {
    if let (Some(mut n), Some(p)) = (n.to_word(), p.to_word()) {
        let mut exponent = 0;
        while n % p == 0 {
            (n, exponent) = (n / p, exponent + 1);
        }
        return (exponent, n.into());
    }
    if p.to_word() == Some(2) {
        let zeros = n.trailing_zeros().unwrap_or(0);
        return (zeros, n >> zeros);
    }
    let Some(rest) = n.exact_quotient(p) else { return (0, n.clone()) };
    let (pairs, rest) = split_power(&rest, &(p * p));
    match rest.exact_quotient(p) {
        Some(rest) => (2 * pairs + 2, rest),
        None => (2 * pairs + 1, rest),
    }
}

/// The most digits that fit a word, and at least one.
pub(super) fn in_word(p: &Integer) -> usize {
    p.to_word().map_or(1, |p| (1u64 << 62).ilog(p).max(1) as usize)
}

/// Fails if work on `len` coefficients of this many digits would take too much memory.
pub(super) fn afford(p: &Integer, digits: usize, len: usize, cx: &Context) -> Result<(), Interrupted> {
    cx.check()?;
    cx.afford(COPIES * len as f64 * digits as f64 * p.log2() / 8.0)
}
