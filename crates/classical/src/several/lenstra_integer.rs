//! Lenstra's algorithm over Z: a factor as a short vector of an integer lattice.
//!
//! A factor `h` of an image modulo `p` is lifted modulo `p^k` and `(y - s)^(d + 1)`, and the true factor is sought
//! among its [multiples](super::multiples). Both `s` and `p^k` are large. Each further variable has its own `s`, above
//! the bound that the one before it leaves. Two variables take `O(n^13)` operations.

use polyfac_algebra::{Integer, IntegerExt, Value, integer::primes::primes_from, ring::Integers};
use polyfac_rings::{BaseField, Poly};

use super::{
    hensel,
    multiples::{Search, with_rest},
    piece::Piece,
    ring::{PolynomialRing, modulo},
};
use crate::{
    Outcome,
    bounds::exponent_above,
    local::{distinct_factors, residues},
};

pub fn factor(ring: &PolynomialRing, piece: &Piece) -> Outcome<Vec<Poly>> {
    with_rest(factor, ring, piece, multiple(ring, piece)?)
}

/// An irreducible factor, unless the piece is irreducible.
fn multiple(ring: &PolynomialRing, piece: &Piece) -> Outcome<Option<Poly>> {
    let (cx, x, search) = (ring.cx, piece.x, Search::new(ring, piece, |d| 1 + 2 * d * (piece.degree() - 1))?);
    // A multiple of `(y - s)^(d + 1)` has a coefficient of at least `s^(d + 1)`. The bound is on the remainder by it.
    let (values, image, bound) = search.point(
        |bound, d| bound.floor_root(d as usize + 1) + 1,
        |s, d| ((s + Integer::ONE).pow(d as usize + 1) + Integer::ONE).pow((2 * d * (piece.degree() - 1)) as usize),
    )?;
    let point = ring.integers(&values);
    explain!(cx, Method, "point":
        "A short vector has coefficients below {short}, and its resultant has them below {resultant}. That puts \
         {variables} at {point}, where the image {image} is square-free.",
        short = Value::Power(2.into(), search.short as usize),
        resultant = Value::Power(2.into(), search.resultant as usize), variables = piece.shown_others(ring),
        point = ring.each_shown(&point), image = ring.shown(&image));
    let (field, p, locals) = modular_factors(ring, &image, x)?;
    explain!(cx, Method, "prime":
        "The least prime that keeps its degree and leaves it square-free is {prime}. The factors there are \
         {factors}.",
        prime = &p, factors = ring.each_shown(&locals));
    let [_, .., h] = &locals[..] else { return Ok(None) };

    let (k, degrees) = (exponent_above(&p, &bound), piece.degrees());
    let [residues, local] = [&modulo(&image, &p), h].map(|g| field.embed(&ring.field.scatter(g), cx));
    let inverse = hensel::cofactor_inverse(&PolynomialRing { field: &field, ..*ring }, &residues?, &local?, x)?;
    let inverse = ring.field.embed(&field.scatter(&inverse), cx)?;
    let modulus = p.pow(k);
    let boxed = |g: &Poly| g.select(&|exponents| piece.others.iter().zip(&degrees).all(|(&y, &d)| exponents[y] <= d));
    let moved = Piece { f: piece.moved(ring, &piece.f, &point, PolynomialRing::add)?, ..piece.clone() };
    let reduce = |g: Poly, precision: u64| modulo(&boxed(&g), &p.pow(k.min(precision as usize)));
    let lifted = hensel::lift(ring, &moved, [h.clone(), inverse], k as u64 + degrees.iter().sum::<u64>(), &reduce)?;

    // A monomial less its remainder. These rows are the Hermite form, whose few long columns are quick to reduce.
    let multiple = |monomial: &[u64]| {
        if monomial[x] < h.degree(x) {
            return Ok(ring.scalar(std::slice::from_ref(&modulus)).times_monomial(monomial));
        }
        let term = piece.moved(ring, &ring.one().times_monomial(monomial), &point, PolynomialRing::add)?;
        let [_, rest] = ring.divide(term.clone(), &lifted, x, &|g| modulo(&boxed(&g), &modulus))?;
        piece.moved(ring, &ring.sub(&term, &rest), &point, PolynomialRing::sub).map(|g| modulo(&g, &modulus))
    };
    let first = multiple(&Vec::from_iter(h.monomial(0)))?;
    explain!(cx, Method, "lift":
        "The last is lifted modulo {modulus} and the powers {powers} of the distances from the point, to {lifted}.",
        modulus = Value::Power(p.clone(), k), powers = Value::list(degrees.iter().map(|d| d + 1)),
        lifted = ring.shown(&first));
    search.run(h.degree(x), &|monomial| Ok(ring.field.scatter(&multiple(monomial)?)))
}

/// The least prime field over which `image` keeps its degree and is square-free, its prime, and the factors there.
fn modular_factors(ring: &PolynomialRing, image: &Poly, x: usize) -> Outcome<(BaseField, Integer, Vec<Poly>)> {
    let dense = image.terms().to_dense(&Integers(ring.cx.tuning()), x);
    for p in primes_from(2).map(Integer::from) {
        let (field, reduced) = (BaseField::finite(&p, &[], ring.cx.tuning()), residues(&dense, &p));
        if reduced.len() == dense.len()
            && let Some(factors) = distinct_factors(field.galois().expect("it is finite"), &reduced, ring.cx)?
        {
            let sparse = |g| ring.field.from_flat(g).in_first_variables(ring.variables).move_variable(0, x);
            return Ok((field, p, factors.into_iter().map(sparse).collect()));
        }
    }
    unreachable!("few primes divide the discriminant")
}
