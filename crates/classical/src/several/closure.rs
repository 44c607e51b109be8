//! Kaltofen's algorithm over an algebraic closure, for a polynomial that is irreducible over its own field `K`.
//!
//! A simple root `ζ` of an image lies on just one absolute factor, which therefore has its coefficients in `K(ζ)`. Over
//! that field it is the [minimal polynomial](super::kaltofen) of the power-series root that starts at `ζ`. The number
//! of its conjugates divides the degree of the polynomial, and that of every factor of the image.

use polyfac_algebra::{
    Context, Integer,
    integer::primes::{gcd_word, primes_from},
    ring::FiniteField,
    sparse::Sparse,
};
use polyfac_factor::absolute::{self, Conjugate};
use polyfac_rings::{Adjoined, BaseField, Poly, Tower};

use super::{
    kaltofen,
    minimal::{MOST_DEGREE, MOST_TERMS, Series},
    origin,
    piece::Piece,
    ring::PolynomialRing,
};
use crate::{Entry, Outcome, bounds::exponent_above};

/// An absolute factor over some field that holds it, and the number of its conjugates.
struct Found {
    field: BaseField,
    factor: Poly,
    count: u64,
}

/// How a monic irreducible `f` splits, if it does. The factor is given over its smallest field, in the canonical form.
pub fn split(entry: &Entry, tower: &Tower, f: &Poly, cx: &Context) -> Outcome<Option<Conjugate>> {
    if let Some((modulus, factor)) = absolute::linear_factor(tower, f) {
        let field = (modulus.degree(0) > 1).then(|| tower.extend(&modulus, cx)).transpose()?;
        return Ok(field.map(|field| Conjugate { modulus, field, factor }));
    } else if tower.field().prime().is_some() {
        let Some(Found { count, .. }) = find(tower.field(), f, cx)? else { return Ok(None) };
        let factor = |larger: &BaseField, f: &Poly| Ok(crate::factor(entry, larger, f, &cx.quiet())?.1);
        return absolute::in_extension(tower, f, count as usize, &factor, cx);
    }
    let over_rationals = |norm: &Sparse<Integer>| {
        let norm = Poly::from(norm.clone());
        if tower.field().degree() > 1 {
            explain!(cx, Method, "norm":
                "The absolute factors of a polynomial are among those of its norm over Q. Without repeats that is \
                 {norm}.",
                norm = BaseField::RATIONALS.scatter(&norm));
        }
        let Some(Found { field, factor, .. }) = find(&BaseField::RATIONALS, &norm, cx)? else { return Ok(None) };
        let field = field.number_field().expect("a factor with conjugates is not rational");
        Ok(Some(absolute::canonical(field, factor.terms(), cx)?))
    };
    absolute::through_norm(tower, f, &over_rationals, cx)
}

/// For an `f`  in which several variables occur.
fn find(field: &BaseField, f: &Poly, cx: &Context) -> Outcome<Option<Found>> {
    let ring = PolynomialRing::new(field, f.variables(), cx);
    if field.prime().is_some() {
        ring.explain_field(f);
    }
    let separable = (0..ring.variables).filter(|&v| !ring.derivative(f, v).is_empty());
    let x = separable.min_by_key(|&v| f.degree(v)).expect("it is not a power");
    let others = Vec::from_iter((0..ring.variables).filter(|&y| y != x && f.degree(y) > 0));
    let piece = Piece { f: f.clone(), x, others };
    piece.require_size(MOST_DEGREE, MOST_TERMS)?;
    let Some((point, image)) = origin::find(&ring, &piece)? else {
        // An extension of prime degree above that in `x` neither splits `f` nor changes the number of conjugates.
        let order = field.galois().expect("only a finite field lacks points").order();
        let least = (exponent_above(&order, &origin::enough_points(&piece)) as u64).max(piece.degree() + 1);
        let degree = primes_from(least).next().expect("the primes do not end") as usize;
        let tower = Tower::from(field.clone());
        let (larger, _) = absolute::larger_field(&tower, degree, cx)?;
        explain!(cx, Method, "extension":
            "No point that was tried gives a square-free image of full degree. So the work moves to an extension of \
             degree {degree}.",
            degree = degree);
        return find(larger.field(), &tower.include(f, &larger, cx)?, cx);
    };
    let images = ring.univariate_factors(&image, x)?;
    let bound = images.iter().map(|g| g.degree(x)).fold(0, gcd_word);
    explain!(cx, Method, "absolute point":
        "Over the closure, {factor} may split further. With {variables} at {point}, its image is square-free and has \
         the factors {factors}. So the number of absolute factors divides {bound}.",
        variables = piece.shown_others(&ring), point = ring.each_shown(&point), factor = ring.shown(f),
        factors = ring.each_shown(&images), bound = bound);
    if bound == 1 {
        return Ok(None);
    }
    let modulus = ring.monic(&images[0])?.substitute(1, &|old, new| new[0] = old[x]);
    explain!(cx, Method, "absolute field": "The work moves to the field of a root of {modulus}.",
        modulus = ring.shown(&images[0]));
    let Adjoined { inclusion, root, .. } = field.adjoin(&modulus, cx)?;
    let point = point.iter().map(|c| inclusion.apply(c, cx)).collect::<Result<Vec<_>, _>>()?;
    let (f, root) = (inclusion.apply(f, cx)?, root.in_first_variables(ring.variables));
    let ring = PolynomialRing { field: &inclusion.field, is_enlarged: field.generators() > 0, ..ring };
    ring.explain_field(&f);
    let piece = Piece { f: piece.moved(&ring, &f, &point, PolynomialRing::add)?, ..piece };
    let degrees = (2..=bound).rev().filter(|count| bound % count == 0).map(|count| piece.degree() / count).collect();
    let modulus = ring.sub(&ring.variable(x), &root);
    let Some(factor) = kaltofen::through_root(&Series { ring: &ring, piece: &piece, modulus: &modulus, degrees })?
    else {
        explain!(cx, Method, "absolutely irreducible": "So it is absolutely irreducible.");
        return Ok(None);
    };
    let (count, factor) =
        (piece.degree() / factor.degree(x), piece.moved(&ring, &factor, &point, PolynomialRing::sub)?);
    explain!(cx, Method, "conjugates": "With the origin moved back, {factor} is one of {count} conjugate factors.",
        factor = ring.shown(&factor), count = count);
    Ok(Some(Found { field: inclusion.field, factor, count }))
}
