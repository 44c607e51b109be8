//! Hensel's lemma for one monic factor, over any ideal of the coefficients. Each step doubles the precision.

use polyfac_rings::Poly;

use super::{piece::Piece, ring::PolynomialRing};
use crate::Outcome;

/// The inverse modulo a monic factor `h` of `image`, of its cofactor.
pub fn cofactor_inverse(ring: &PolynomialRing, image: &Poly, h: &Poly, x: usize) -> Outcome<Poly> {
    ring.inverse_modulo(&ring.exact(image, h)?, h, x)
}

/// Lifts `h` to a monic factor modulo `I^precision`, given that inverse modulo `I`. `reduce` takes a polynomial and
/// `e`, and works modulo an ideal inside `I^e`.
pub fn lift(
    ring: &PolynomialRing,
    Piece { f, x, .. }: &Piece,
    [mut h, mut inverse]: [Poly; 2],
    precision: u64,
    reduce: &dyn Fn(Poly, u64) -> Poly,
) -> Outcome<Poly> {
    for halvings in (0..precision.next_power_of_two().ilog2()).rev() {
        let reduce = |g| reduce(g, precision.div_ceil(1 << halvings));
        let [_, error] = ring.divide(f.clone(), &h, *x, &reduce)?;
        h = reduce(ring.add(&h, &ring.mul_modulo(&error, &inverse, &h, *x, &reduce)?));
        if halvings > 0 {
            let [cofactor, _] = ring.divide(f.clone(), &h, *x, &reduce)?;
            let defect = ring.sub(&ring.one(), &ring.mul_modulo(&cofactor, &inverse, &h, *x, &reduce)?);
            inverse = ring.add(&inverse, &ring.mul_modulo(&inverse, &defect, &h, *x, &reduce)?);
        }
    }
    Ok(h)
}

/// Lifts a monic factor of the image at the origin, until the error has total degree `precision`.
pub fn lift_from_origin(ring: &PolynomialRing, piece: &Piece, h: &Poly, precision: u64) -> Outcome<Poly> {
    let inverse = cofactor_inverse(ring, &piece.truncated(&piece.f, 1), h, piece.x)?;
    lift(ring, piece, [h.clone(), inverse], precision, &|g, precision| piece.truncated(&g, precision))
}
