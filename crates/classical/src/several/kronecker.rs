//! Kronecker's substitution: the exponents of a monomial become the digits of one exponent.
//!
//! With each base above the degree in its variable, the map is one to one on the factors, and it keeps products. So
//! every factor is read off a product of factors of the image. There are `2^r` such products.

use polyfac_algebra::Value;
use polyfac_rings::{Poly, coordinates};

use super::{BETTER, piece::Piece, ring::PolynomialRing, subsets::recombine};
use crate::{Outcome, require};

const MOST_DEGREE: f64 = 2_000.0;
const MOST_SUBSETS: f64 = (1 << 19) as f64;

pub fn factor(ring: &PolynomialRing, piece: &Piece) -> Outcome<Vec<Poly>> {
    let (x, count) = (piece.x, ring.variables);
    let bases = Vec::from_iter((0..count).map(|v| piece.f.degree(v) as usize + 1));
    let size: f64 = bases.iter().map(|&base| base as f64).product();
    require("the degree after the substitution", size - 1.0, MOST_DEGREE, BETTER)?;
    let image =
        piece.f.substitute(ring.variables, &|old, new| new[x] = coordinates::index(old.iter().copied(), &bases) as u64);
    let mut images = ring.univariate_factors(&image, x)?;
    explain!(ring.cx, Method, "substitution":
        "The variables become the powers {powers} of {variable}. That gives {image}, whose factors are {factors}.",
        powers = Value::list((0..count).map(|v| bases[v + 1..].iter().product::<usize>())),
        variable = ring.shown(&ring.variable(x)), image = ring.shown(&image), factors = ring.each_shown(&images));
    let mut factors = Vec::new();
    let mut piece = piece.clone();
    // A factor that is a variable has no image but a power of `x`. Only `x` can be one, since there is no content.
    if piece.f.column(x).all(|exponent| exponent > 0) {
        piece.f = piece.f.shifted(x, -1);
        factors.push(ring.variable(x));
    }
    images.retain(|g| *g != ring.variable(x));
    factors
        .extend(recombine(ring, piece, images, MOST_SUBSETS, &|piece, subset| divisor(ring, piece, &bases, subset))?);
    Ok(factors)
}

/// The factor whose image is the product of `subset` and a power of `x`, if there is one.
fn divisor(
    ring: &PolynomialRing,
    Piece { f, x, .. }: &Piece,
    bases: &[usize],
    subset: &[&Poly],
) -> Outcome<Option<Poly>> {
    // The first and the last monomial of a factor divide those of `f`.
    let divides = |index, term| coordinates::exponents(index, bases).zip(f.monomial(term)).all(|(a, b)| a <= b);
    let [highest, lowest] = [0, f.len() - 1].map(|term| coordinates::index(f.monomial(term), bases));
    let degree = subset.iter().map(|g| g.degree(*x) as usize).sum::<usize>();
    let fits = |&low: &usize| low + degree <= highest && divides(low, f.len() - 1) && divides(low + degree, 0);
    let shifts = Vec::from_iter((0..=lowest).filter(fits));
    if shifts.is_empty() {
        return Ok(None);
    }
    let product = ring.product(subset.iter().copied())?;
    for shift in shifts {
        let candidate = product.clone().shifted(*x, shift as i64).substitute(ring.variables, &|old, new| {
            new.iter_mut().zip(coordinates::exponents(old[*x] as usize, bases)).for_each(|(new, digit)| *new = digit);
        });
        if ring.quotient(f, &candidate)?.is_some() {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}
