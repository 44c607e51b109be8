//! Square-free decomposition, by Yun's algorithm in one variable after another.

use std::collections::BTreeMap;

use super::{Coefficients, Sparse, coefficients::Poly, gcd};
use crate::{Context, Interrupted, poly::squarefree::merge_pth_power};

type Parts<R> = Vec<(Poly<R>, usize)>;

/// The square-free, pairwise coprime, normalised parts of a normalised `f`, by ascending multiplicity.
#[inline(never)]
pub fn squarefree<R: Coefficients>(ring: &R, f: &Poly<R>, cx: &Context) -> Result<Parts<R>, Interrupted> {
    let ranges = f.exponent_ranges();
    // A multiplicity is at most a degree, but on a 32-bit target that need not fit a `usize`.
    if ranges.iter().any(|range| usize::try_from(range.1).is_err()) {
        return Err(Interrupted::TooLarge);
    }
    let (least, mut rest) = (Vec::from_iter(ranges.iter().map(|range| range.0)), f.clone());
    rest.divide_monomial(&least);
    let mut parts = without_monomial(ring, rest, cx)?;
    for (variable, &power) in least.iter().enumerate().filter(|&(_, &power)| power > 0) {
        let mut part = Sparse::constant(f.variables(), ring.one());
        part.shift(variable, 1);
        parts.push((part, power as usize));
    }
    let mut merged: BTreeMap<usize, Poly<R>> = BTreeMap::new();
    for (part, multiplicity) in parts {
        let product = merged.get(&multiplicity).map(|other| other.mul(&part, ring, cx)).transpose()?;
        merged.insert(multiplicity, product.unwrap_or(part));
    }
    Ok(merged.into_iter().map(|(multiplicity, part)| (part, multiplicity)).collect())
}

fn without_monomial<R: Coefficients>(ring: &R, mut rest: Poly<R>, cx: &Context) -> Result<Parts<R>, Interrupted> {
    let mut parts = Vec::new();
    for variable in 0..rest.variables() {
        rest = yun(ring, rest, variable, &mut parts, cx)?;
    }
    // All partial derivatives of `rest` vanish, so it is a `p`-th power. Yun's algorithm gave multiplicities modulo
    // `p`, and the root supplies the quotients.
    let root = (!rest.is_constant()).then(|| ring.characteristic_root(&rest)).flatten();
    let Some((root, p)) = root else { return Ok(parts) };
    merge_pth_power(&mut parts, without_monomial(ring, root, cx)?, p, |f, g| gcd(ring, f, g, cx))?;
    parts.retain(|(part, _)| !part.is_constant());
    Ok(parts)
}

/// Yun's algorithm in `variable`: moves the factors of `f / gcd(f, df/dx)` to `parts`, with their multiplicities modulo
/// the characteristic, and returns `f` divided by those powers.
fn yun<R: Coefficients>(
    ring: &R,
    f: Poly<R>,
    variable: usize,
    parts: &mut Parts<R>,
    cx: &Context,
) -> Result<Poly<R>, Interrupted> {
    let derivative = f.derivative(variable, ring);
    if derivative.is_empty() {
        return Ok(f);
    }
    let ([mut common, mut rest, mut slope], first) = (gcd(ring, &f, &derivative, cx)?, parts.len());
    for multiplicity in 1.. {
        if rest.is_constant() {
            break;
        }
        // `slope / rest` is the sum of `(m - multiplicity) g' / g` over the factors `g^m` that remain.
        slope = slope.sub(&rest.derivative(variable, ring), ring);
        let part;
        [part, rest, slope] = gcd(ring, &rest, &slope, cx)?;
        if !part.is_constant() {
            parts.push((part, multiplicity));
        }
    }
    let found = &parts[first..];
    let explained = |v| found.iter().map(|(part, times)| part.exponent(0, v) * *times as u64).sum::<u64>();
    if (0..f.variables()).all(|v| explained(v) == f.exponent(0, v)) {
        return Ok(Sparse::constant(f.variables(), ring.one()));
    }
    for (part, multiplicity) in found {
        let power = part.pow(*multiplicity as u64 - 1, ring, cx)?;
        common = common.exact_quotient(&power, ring, cx)?.expect("the gcd with the derivative holds this power");
    }
    Ok(common)
}
