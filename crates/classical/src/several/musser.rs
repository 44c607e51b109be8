//! Musser's algorithm: that of Zassenhaus, with the other variables in the place of the prime.
//!
//! The monic factors of an image are lifted past the total degree `d` in the other variables. A true factor, scaled to
//! the leading coefficient of `f`, has degree at most `d`, so it is that coefficient times a product of lifted factors.
//! There are `2^r` such products.

use polyfac_rings::Poly;

use super::{
    BETTER,
    hensel::lift_from_origin,
    origin,
    piece::Piece,
    ring::{PolynomialRing, lead},
    subsets::recombine,
};
use crate::{Outcome, require};

const MOST_DEGREE: f64 = 64.0;
const MOST_TERMS: f64 = 20_000.0;
/// The most subsets, times the terms of a lifted polynomial.
const MOST_WORK: f64 = 2e7;

pub fn factor(ring: &PolynomialRing, piece: &Piece) -> Outcome<Vec<Poly>> {
    let precision = piece.other_degree() + 1;
    let terms = (piece.degree() + 1) as f64 * piece.monomials(precision - 1);
    piece.require_size(MOST_DEGREE, MOST_TERMS)?;
    require("the number of terms in the lifting", terms, MOST_TERMS, BETTER)?;
    origin::factor(ring, piece, &|ring, piece, images| {
        let lifted: Vec<_> =
            images.iter().map(|h| lift_from_origin(ring, &piece, h, precision)).collect::<Outcome<_>>()?;
        explain!(ring.cx, Method, "lift":
            "No factor has a total degree above {degree} in {variables}. Up to it, the monic factors lift to \
             {factors}.",
            degree = precision - 1, variables = piece.shown_others(ring), factors = ring.each_shown(&lifted));
        recombine(ring, piece, lifted, MOST_WORK / terms, &|piece, subset| {
            let scale = lead(&piece.f, piece.x);
            let times = |product: Poly, h: &&Poly| ring.mul(&product, h).map(|g| piece.truncated(&g, precision));
            let candidate = subset.iter().try_fold(scale.clone(), times)?;
            let divides = ring.quotient(&ring.mul(&scale, &piece.f)?, &candidate)?.is_some();
            divides.then(|| ring.gcd(&piece.f, &candidate)).transpose()
        })
    })
}
