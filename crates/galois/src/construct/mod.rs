//! Irreducible and primitive polynomials, and the default modulus of GF(p^k).
//!
//! Every answer is monic, and laid out as [`GaloisField`] takes polynomials.

mod conway;
mod sparse;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    integer::factorize::Effort,
    ring::{FiniteField, Ring},
};

pub use self::conway::is_quick as is_conway_quick;
use super::{GaloisField, order::Group};

/// The modulus of GF(p^degree) when none is given: the Conway polynomial where that is quick, else the [`sparsest`].
///
/// The degree is at least two. Users' data depends on it, so neither rule may ever change.
pub fn default_modulus(p: &Integer, degree: usize, cx: &Context) -> Result<Vec<Integer>, Interrupted> {
    let field = GaloisField::new(p, &[], cx.tuning());
    if is_conway_quick(p, degree) { conway::polynomial(&field, degree, cx) } else { sparsest(&field, degree, cx) }
}

/// The first irreducible polynomial of a positive degree, in an order that puts fewer terms first.
pub fn sparsest(field: &GaloisField, degree: usize, cx: &Context) -> Result<Vec<Integer>, Interrupted> {
    sparse::search(field, degree, None, cx)
}

/// The first primitive polynomial in the same order, unless `q^degree - 1` is too hard to factor.
pub fn primitive(field: &GaloisField, degree: usize, cx: &Context) -> Result<Option<Vec<Integer>>, Interrupted> {
    let group = Group::of(field, degree, Effort::Bounded, cx)?;
    group.map(|group| sparse::search(field, degree, Some(&group), cx)).transpose()
}

/// A uniformly random irreducible polynomial of a positive degree. About `degree` candidates are tested, and most are
/// rejected at once for a small factor.
pub fn random(field: &GaloisField, degree: usize, cx: &Context) -> Result<Vec<Integer>, Interrupted> {
    let (mut random, quiet, mut tried) = (cx.random(), cx.quiet(), 0);
    loop {
        cx.check()?;
        cx.report("testing candidates", tried, 0);
        let mut candidate = Vec::new();
        (0..degree).for_each(|_| field.coordinates(&field.random(&mut random), &mut candidate));
        field.coordinates(&field.one(), &mut candidate);
        if field.is_irreducible(&candidate, &quiet)? {
            return Ok(candidate);
        }
        tried += 1;
    }
}

/// The value, or the largest word if it does not fit.
fn saturated(n: &Integer) -> u64 {
    n.to_word().unwrap_or(u64::MAX)
}
