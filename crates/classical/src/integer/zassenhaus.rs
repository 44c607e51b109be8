//! Zassenhaus's algorithm: factor modulo a prime, lift, and try the products of the lifted factors.
//!
//! Beyond twice Mignotte's bound, a true factor is the least residue of such a product. With `r` modular factors there
//! are up to `2^(r-1)` to try.

use polyfac_algebra::{Context, Integer, Value, integer_poly::IntPoly};

use super::{subsets, with_rest};
use crate::{Outcome, local::Local, require};

const MOST_DEGREE: f64 = 2_000.0;
const PRIMES: usize = 3;

pub fn factor(f: &[Integer], cx: &Context) -> Outcome<Vec<IntPoly>> {
    require("the degree", (f.len() - 1) as f64, MOST_DEGREE, "default")?;
    let (mut local, mut rest, mut factors) = (Local::choose(f, PRIMES, cx)?, f.to_vec(), Vec::new());
    if local.factors.len() > 1 {
        local.lift_past_factors(cx)?;
        recombine(&local, usize::MAX, &mut rest, &mut factors, cx)?;
    }
    Ok(with_rest(factors, rest, cx))
}

/// Moves the factors with at most `largest` local factors from `rest` to `factors`. Returns the local factors left.
pub fn recombine(
    local: &Local,
    largest: usize,
    rest: &mut IntPoly,
    factors: &mut Vec<IntPoly>,
    cx: &Context,
) -> Outcome<Vec<usize>> {
    subsets::search(local.factors.len(), largest, super::SUBSETS, cx, |subset, left| {
        let Some([factor, cofactor]) = local.divisor(rest, subset, left, cx)? else { return Ok(false) };
        explain!(cx, Method, "factor": "The lifted factors numbered {subset} multiply to {factor}, which divides.",
            subset = Value::list(subset.iter().map(|i| i + 1)), factor = Value::dense(&factor));
        factors.push(factor);
        *rest = cofactor;
        Ok(true)
    })
}
