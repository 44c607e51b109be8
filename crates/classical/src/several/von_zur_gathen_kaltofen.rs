//! The algorithm of von zur Gathen and Kaltofen over a finite field: Newton's iteration takes a root of the image to a
//! power series, whose [minimal polynomial](super::minimal) is a factor. A field without a good point is extended.
//!
//! Each step doubles the precision of the root and of the inverse of the derivative there, with `2 n` products of
//! series. In two variables of degree `n` the whole takes `O(n^8)` operations.

use polyfac_rings::Poly;

use super::{
    minimal::{MOST_DEGREE, MOST_TERMS, Series},
    origin::one_by_one,
    piece::Piece,
    ring::PolynomialRing,
};
use crate::Outcome;

pub fn factor(ring: &PolynomialRing, piece: &Piece) -> Outcome<Vec<Poly>> {
    piece.require_size(MOST_DEGREE, MOST_TERMS)?;
    one_by_one(ring, piece, &|ring, piece, modulus| {
        let (series, derivative) = (Series::new(ring, piece, modulus), ring.derivative(&piece.f, piece.x));
        let (mut root, mut slope, mut known) = (series.reduced(ring.variable(piece.x))?, series.inverse_slope()?, 1);
        series.minimal_polynomial(&mut |precision| {
            while known < precision {
                known = precision.min(2 * known);
                root = ring.sub(&root, &series.mul(&value(&series, &piece.f, &root, known)?, &slope, known)?);
                let product = series.mul(&value(&series, &derivative, &root, known)?, &slope, known)?;
                slope = ring.add(&slope, &series.mul(&slope, &ring.sub(&ring.one(), &product), known)?);
                explain!(ring.cx, Method, "lift":
                    "A step of Newton's iteration gives the root up to the order {order}, with the coordinates \
                     {root} on the powers of $β$.",
                    order = known - 1, root = series.shown(&root));
            }
            Ok(root.clone())
        })
    })
}

/// `g` at the series `root`, by Horner's rule.
fn value(series: &Series, g: &Poly, root: &Poly, precision: u64) -> Outcome<Poly> {
    let (ring, x) = (series.ring, series.piece.x);
    (0..=g.degree(x)).try_rfold(ring.zero(), |sum, power| {
        Ok(ring.add(&series.mul(&sum, root, precision)?, &g.coefficient_of(x, power)))
    })
}
