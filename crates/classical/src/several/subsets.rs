//! The search for true factors among the products of some images, fewest first.

use polyfac_rings::Poly;

use super::{BETTER, piece::Piece, ring::PolynomialRing};
use crate::{
    Outcome,
    subsets::{self, Budget},
};

/// Gives the factor of what is left of a piece that has these images, if there is one.
pub type Divisor<'a> = &'a dyn Fn(&Piece, &[&Poly]) -> Outcome<Option<Poly>>;

/// The irreducible factors of a piece. A search that may need more than `most` trials is refused.
pub fn recombine(
    ring: &PolynomialRing,
    mut piece: Piece,
    images: Vec<Poly>,
    most: f64,
    divisor: Divisor,
) -> Outcome<Vec<Poly>> {
    let (budget, mut factors) = (Budget { few: 2_000.0, most, better: BETTER }, Vec::new());
    subsets::search(images.len(), usize::MAX, budget, ring.cx, |chosen, _| {
        let subset = Vec::from_iter(chosen.iter().map(|&index| &images[index]));
        let Some(factor) = divisor(&piece, &subset)? else { return Ok(false) };
        explain!(ring.cx, Method, "factor": "The pieces {pieces} give the factor {factor}.",
            pieces = ring.each_shown(subset), factor = ring.shown(&factor));
        piece.f = ring.exact(&piece.f, &factor)?;
        factors.push(factor);
        Ok(true)
    })?;
    factors.push(piece.whole(ring));
    Ok(factors)
}
