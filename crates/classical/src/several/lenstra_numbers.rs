//! Lenstra's algorithm over a number field: a factor as a short vector of a lattice of coordinates.
//!
//! The other variables take values so large that a small polynomial in them cannot vanish. A factor of that image is
//! lifted modulo `p^e` and a factor `H` of the field's modulus, and the true factor is sought among its
//! [multiples](super::multiples). An element that vanishes there has a norm that `p^(e deg H)` divides.

use polyfac_algebra::{Context, Integer, Value, integer::primes::primes_from, integer_poly::IntPoly, ring::Rationals};
use polyfac_rings::{
    Coordinates, Poly,
    coordinates::{self, lcm},
    number_field::{Algebraic, NumberField},
};

use super::{
    multiples::{Search, with_rest},
    piece::Piece,
    ring::PolynomialRing,
};
use crate::{Outcome, bounds::exponent_above, local::Local, number_field::LocalFactorization};

pub fn factor(ring: &PolynomialRing, piece: &Piece) -> Outcome<Vec<Poly>> {
    with_rest(factor, ring, piece, multiple(ring, piece)?)
}

/// The degree of a resultant in a variable that has degree `d` in the piece.
fn resultant_degree(piece: &Piece, d: u64) -> u64 {
    d * (2 * piece.degree() - 1)
}

/// An irreducible factor, unless the piece is irreducible.
fn multiple(ring: &PolynomialRing, piece: &Piece) -> Outcome<Option<Poly>> {
    let (cx, x, field) = (ring.cx, piece.x, ring.field.number_field().expect("the setting is a number field"));
    let search = Search::new(ring, piece, |d| 1 + resultant_degree(piece, d))?;
    // A conjugate of a resultant's leading coefficient is at least one, so Cauchy's bound keeps its roots below `s`.
    let (values, image, bound) =
        search.point(|bound, _| bound + 1, |s, d| 2 * s.pow(resultant_degree(piece, d) as usize))?;
    explain!(cx, Method, "point":
        "A short vector has coordinates below {short}, and the coefficients of its resultant have conjugates below \
         {resultant}. That puts {variables} at {point}, where the image {image} is square-free.",
        short = Value::Power(2.into(), search.short as usize),
        resultant = Value::Power(2.into(), search.resultant as usize), variables = piece.shown_others(ring),
        point = Value::list(&values), image = ring.shown(&image));
    let image = ring.monic(&image)?.terms().to_dense(field, x);
    let (mut local, place) =
        place(field, &image, coordinates::denominator(ring.field.scatter(&piece.f).coefficients()), cx)?;
    explain!(cx, Method, "prime":
        "The least prime that divides no denominator and repeats no factor is {prime}. The number of factors at its \
         first ideal is {count}.",
        prime = local.prime(), count = place.factors.len());
    if place.factors.len() == 1 {
        return Ok(None);
    }
    let (k, width) = (field.degree(), local.factors[0].len() - 1);
    let precision = exponent_above(&local.prime().pow(width), &bound.pow(k));
    local.lift(precision, &cx.quiet())?;
    let LocalFactorization { ring: residues, factors } =
        place.lift(&image, &local.factors[0], precision, &cx.quiet())?;
    let h = factors.last().expect("there are several");
    let terms = |g: &[IntPoly]| {
        g.iter().zip(0..).fold(ring.zero(), |sum, (c, power)| ring.add(&sum, &ring.scalar(c).shifted(x, power)))
    };
    explain!(cx, Method, "lift": "The last is lifted modulo {modulus} and {ideal}, to {lifted}.",
        modulus = Value::Power(local.prime().clone(), precision), ideal = Value::dense_in(&["θ"], &residues.polynomial),
        lifted = ring.shown(&terms(h)));

    // A monomial less its remainder, unless it is one of those that remainders are made of.
    search.run(h.len() as u64 - 1, &|monomial| {
        let (power, generator) = (monomial[x] as usize, monomial[ring.variables] as usize);
        if power + 1 < h.len() && generator < width && piece.order(monomial) == 0 {
            return Ok(Coordinates::term(monomial, residues.modulus.clone().into()));
        }
        let mut term = vec![Vec::new(); power + 1];
        term[power].resize(generator, Integer::ZERO);
        term[power].push(piece.others.iter().zip(&values).map(|(&y, s)| s.pow(monomial[y] as usize)).product());
        let [_, rest] = residues.divide(term, h, cx)?;
        Ok(Coordinates::term(monomial, 1.into()).sub(&ring.field.scatter(&terms(&rest)), &Rationals))
    })
}

/// The factors of the modulus at the least good prime, and those of a monic `image` at the first of them.
fn place(
    field: &NumberField,
    image: &[Algebraic],
    denominator: Integer,
    cx: &Context,
) -> Outcome<(Local, LocalFactorization)> {
    let denominator = image.iter().fold(denominator, |common, c| lcm(common, c.denominator()));
    for p in primes_from(2).filter(|&p| &denominator % p != 0) {
        if let Some(local) = Local::at(field.modulus(), p, cx)?
            && let Some(place) = LocalFactorization::new(image, local.prime(), &local.factors[0], cx)?
        {
            return Ok((local, place));
        }
    }
    unreachable!("few primes divide the discriminants")
}
