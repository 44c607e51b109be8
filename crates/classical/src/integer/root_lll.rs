//! The minimal polynomial of one complex root `a`, as a short vector (Schönhage; Kannan, Lenstra and Lovász).
//!
//! The lattice holds each `v` of degree at most `d`, beside about `scale v(a)`. If the minimal polynomial is among
//! them, the first reduced vector is within a bound `V`. Conversely, if `v(a)` is not zero, the resultant of `v` with
//! the minimal polynomial is an integer that is not zero, so `|v(a)| >= 1 / (|v|_1^(n-1) |f|^d)`. The scale makes every
//! such vector longer than `V`. Each factor takes up to `n` lattices, with entries of `O(n^2 + n log |f|)` bits.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Value,
    integer_poly::{IntPoly, exact_quotient, make_primitive},
};
use polyfac_factor::complex::{Point, Root, isolate};

use super::{shown, with_rest};
use crate::{
    Outcome,
    bounds::{binomial, exponent_above, squared_length},
    lattice::{self, Rows},
    require,
};

const MOST_DEGREE: f64 = 40.0;
const MOST_BITS: f64 = 10_000.0;

pub fn factor(f: &[Integer], cx: &Context) -> Outcome<Vec<IntPoly>> {
    require("the degree", (f.len() - 1) as f64, MOST_DEGREE, "van-hoeij")?;
    let bits = (f.len() - 1) as f64 * squared_length(f).log2();
    require("the number of bits in the lattice", bits, MOST_BITS, "van-hoeij")?;
    let (mut rest, mut factors) = (f.to_vec(), Vec::new());
    while rest.len() > 2
        && let Some(factor) = minimal_polynomial(&rest, cx)?
    {
        rest = exact_quotient(&rest, &factor, cx)?.expect("the minimal polynomial of a root divides");
        factors.push(factor);
    }
    Ok(with_rest(factors, rest, cx))
}

/// The minimal polynomial of a root of `f`, unless that is `f`.
fn minimal_polynomial(f: &[Integer], cx: &Context) -> Outcome<Option<IntPoly>> {
    let (n, length) = (f.len() - 1, squared_length(f));
    let rank = |root: &Root| (root.is_real(), root.center().size());
    let roots = isolate(f, cx)?.into_iter();
    let mut root = roots.reduce(|a, b| if rank(&b) > rank(&a) { b } else { a }).expect("there is a root");
    root.refine(f, root.center().size() - 64.0, cx)?;
    explain!(cx, Method, "root": "One root of {polynomial} is {root}.",
        polynomial = Value::dense(f), root = shown(root.center()));
    for d in 1..n {
        // `V^2`: what reduction may lose, times what rounding adds, times Mignotte's bound.
        let bound = (binomial(2 * d, d) * &length * (2 * d + 3)) << d;
        let least = ((&bound * (d + 1)).pow(n) * length.pow(d) * 9u8).floor_root(2);
        let digits = exponent_above(&10.into(), &least);
        let rows = basis(f, &mut root, d, Integer::from(10).pow(digits), cx)?;
        explain!(cx, Method, "lattice":
            "For degree {degree}, the powers of the root are scaled by {scale} and rounded: {basis}.",
            degree = d, scale = Value::Power(10.into(), digits), basis = lattice::shown(&rows));
        let first = lattice::reduce(rows, cx)?.swap_remove(0);
        if squared_length(&first) <= bound {
            let mut factor = Vec::from_iter(first.iter().rev().take(d + 1).cloned());
            make_primitive(&mut factor);
            explain!(cx, Method, "factor":
                "The first reduced vector {vector} is within {bound}, so it ends in the minimal polynomial \
                 {factor}.",
                vector = Value::list(&first), bound = bound.floor_root(2) + 1, factor = Value::dense(&factor));
            return Ok(Some(factor));
        }
        explain!(cx, Method, "reduction":
            "The first reduced vector {vector} is longer than {bound}, so the root has a higher degree.",
            vector = Value::list(&first), bound = bound.floor_root(2));
    }
    Ok(None)
}

/// For each power of the root from the `d`-th down, its parts times `scale`, each off by less than one, and a unit
/// vector.
fn basis(f: &[Integer], root: &mut Root, d: usize, scale: Integer, cx: &Context) -> Outcome<Rows> {
    let growth = d as f64 * (root.center().size().max(0.0) + 2.0);
    root.refine(f, -(scale.log2() + growth + 2.0), cx)?;
    let (mut power, mut rows) = (Point::from(scale), Vec::new());
    for i in 0..=d {
        cx.check()?;
        let Point { re, im, .. } = power.rounded(-1);
        let parts = [re].into_iter().chain((!root.is_real()).then_some(im)).map(|part| (part + 1u8) >> 1);
        rows.insert(0, parts.chain((0..=d).map(|j| Integer::from(u8::from(i + j == d)))).collect());
        power = power.times(root.center(), cx.tuning());
    }
    Ok(rows)
}
