//! The content in one variable.

use std::collections::BTreeMap;

use super::{common_scalar, gcd};
use crate::{
    Context, Interrupted,
    sort::IndirectSort,
    sparse::{Coefficients, Sparse, coefficients::Poly},
};

/// The [`gcd`] of the coefficients of the powers of `variable`. The shortest two usually settle it.
#[inline(never)]
pub fn content<R: Coefficients>(ring: &R, f: &Poly<R>, variable: usize, cx: &Context) -> Result<Poly<R>, Interrupted> {
    let Some(scalar) = common_scalar(ring, [f]) else { return Ok(f.clone()) };
    let mut least: Vec<u64> = f.exponent_ranges().into_iter().map(|range| range.0).collect();
    least[variable] = 0;
    let (term, mut counts) = (Sparse::term(&least, scalar), BTreeMap::new());
    f.column(variable).for_each(|power| *counts.entry(power).or_insert(0usize) += 1);
    let mut powers: Vec<(usize, u64)> = counts.into_iter().map(|(power, count)| (count, power)).collect();
    powers.sort_unstable();
    if powers[0].0 == 1 {
        return Ok(term);
    }
    let mut common = Sparse::zero(f.variables());
    let shortest = powers.iter().take(2).map(|&(_, power)| f.coefficient_of(variable, power));
    let others = std::iter::once(()).flat_map(|()| {
        let mut parts = f.coefficients_in(variable);
        parts.sort_indirect_by_key(|(power, part)| (part.len(), *power));
        parts.into_iter().skip(2).map(|(_, part)| part)
    });
    for (index, part) in shortest.chain(others).enumerate() {
        if index < 2 || part.exact_quotient(&common, ring, cx)?.is_none() {
            [common, _, _] = gcd(ring, &common, &part, cx)?;
        }
        if common.len() == 1 {
            return Ok(term);
        }
    }
    Ok(common)
}
