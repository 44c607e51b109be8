//! Factors as products of `x - root` over subsets of the complex roots.
//!
//! Conjugates stay together. The roots are exact enough that a true product, times the leading coefficient, is all but
//! integral; only those that are get divided. There are up to `2^(n-1)` subsets.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Value,
    integer_poly::{self, IntPoly, exact_quotient, log_norm, make_primitive},
    poly::PolyRing,
    sort::IndirectSort,
};
use polyfac_factor::complex::{Point, isolate};

use super::{shown, subsets, with_rest};
use crate::{Outcome, require};

const MOST_DEGREE: f64 = 200.0;
const MOST_BITS: f64 = 5_000.0;
/// A true product is within this many binary places of integers.
const CLOSENESS: usize = 32;

pub fn factor(f: &[Integer], cx: &Context) -> Outcome<Vec<IntPoly>> {
    let (ring, degree) = (integer_poly::ring(cx.tuning()), f.len() - 1);
    require("the degree", degree as f64, MOST_DEGREE, "van-hoeij")?;
    // An error `e` in each root moves a coefficient by less than `2 n e 2^n |f|`, and here `e < 4 / 2^places`.
    let places = (log_norm(f) + (degree as f64).log2()).ceil() as usize + degree + 3 + CLOSENESS;
    require("the number of bits of each root", places as f64, MOST_BITS, "van-hoeij")?;
    let mut roots = Vec::new();
    for mut root in isolate(f, cx)? {
        root.refine(f, -(places as f64), cx)?;
        roots.push((root.center().rounded(-(places as i64)), root.is_real()));
    }
    roots.sort_indirect_by(|(a, _), (b, _)| (&a.re, &a.im).cmp(&(&b.re, &b.im)));
    explain!(cx, Method, "roots":
        "The roots are found to {places} binary places. One that is not real stands for its conjugate too: \
         {roots}.",
        places = places, roots = Value::list(roots.iter().map(|root| shown(&root.0))));

    // The real factors, as polynomials in `2^places x`.
    let piece = |(Point { re, im, .. }, is_real): &(Point, bool)| match is_real {
        true => vec![-re, Integer::ONE],
        false => vec![re * re + im * im, -2 * re, Integer::ONE],
    };
    let (pieces, mut rest, mut factors) = (Vec::from_iter(roots.iter().map(piece)), f.to_vec(), Vec::new());
    subsets::search(pieces.len(), usize::MAX, super::SUBSETS, cx, |subset, _| {
        let (chosen, lead) = (Vec::from_iter(subset.iter().map(|&i| &pieces[i])), ring.lead(&rest));
        // The sum of the roots is cheap, and rules out nearly every subset.
        if nearest(&lead * chosen.iter().map(|g| &g[g.len() - 2]).sum::<Integer>(), places).is_none() {
            return Ok(false);
        }
        let product = ring.product(&chosen);
        let rounded =
            product.iter().enumerate().map(|(i, c)| nearest((c * &lead) << places, places * (product.len() - i)));
        let Some(mut factor) = rounded.collect::<Option<IntPoly>>() else { return Ok(false) };
        make_primitive(&mut factor);
        let Some(cofactor) = exact_quotient(&rest, &factor, cx)? else { return Ok(false) };
        explain!(cx, Method, "factor": "The product for the roots {roots} rounds to {factor}, which divides.",
            roots = Value::list(subset.iter().map(|&i| shown(&roots[i].0))), factor = Value::dense(&factor));
        factors.push(factor);
        rest = cofactor;
        Ok(true)
    })?;
    Ok(with_rest(factors, rest, cx))
}

/// The integer that `value / 2^places` is close to, if there is one.
fn nearest(value: Integer, places: usize) -> Option<Integer> {
    let integer = ((&value >> (places - 1)) + 1u8) >> 1;
    ((value - (&integer << places)).bits() + CLOSENESS <= places).then_some(integer)
}
