//! Factoring over a field with too few points: in an extension, where the conjugates of a factor multiply to one over
//! the field itself.

use polyfac_algebra::{
    Integer, Value,
    ring::{FiniteField, Rationals, Ring},
    sparse::TermSum,
};
use polyfac_factor::multivariate::Terms;
use polyfac_galois::{GaloisField, construct::sparsest};

use super::{piece::Piece, ring::PolynomialRing};
use crate::{Outcome, bounds::exponent_above};

type Element = <GaloisField as Ring>::Element;

/// The factors of a piece over `field`, by `method` in the least extension with more than `enough` elements.
pub fn factor(
    small: &PolynomialRing,
    field: &GaloisField,
    piece: &Piece,
    enough: &Integer,
    method: &dyn Fn(&PolynomialRing, &Piece) -> Outcome<Vec<Terms>>,
) -> Outcome<Vec<Terms>> {
    let (cx, p) = (small.cx, field.characteristic());
    let degree = field.degree() * exponent_above(&field.order(), enough);
    let modulus = sparsest(&GaloisField::new(&p, &[], cx.tuning()), degree, cx)?;
    let larger = GaloisField::new(&p, &modulus, cx.tuning());
    let large = PolynomialRing { is_enlarged: true, ..PolynomialRing::new(&larger, small.variables, cx) };
    explain!(cx, Method, "extension":
        "No point that was tried gives a square-free image of full degree. So the work moves to a field of {order} \
         elements, whose generator is a root of {modulus}.",
        order = larger.order(), modulus = Value::dense_in(&["θ"], &modulus));
    let (embedding, order) = (larger.embedding_of(field, cx)?, field.order());
    let f = map_coefficients(&piece.f, small, &large, &|c| embedding.embed(&c))?;
    let (mut pending, mut factors) = (method(&large, &Piece { f, ..piece.clone() })?, Vec::new());
    while let Some(mut conjugate) = pending.pop() {
        let mut norm = conjugate.clone();
        loop {
            conjugate = map_coefficients(&conjugate, &large, &large, &|c| larger.pow(&c, &order))?;
            let Some(index) = pending.iter().position(|other| *other == conjugate) else { break };
            norm = large.mul(&norm, &pending.swap_remove(index))?;
        }
        let retract = |c| embedding.retract(&c).expect("a norm is in the small field");
        factors.push(map_coefficients(&norm, &large, small, &retract)?);
    }
    explain!(cx, Method, "conjugates": "The products of conjugate factors are {factors}.",
        factors = small.each_shown(&factors));
    Ok(factors)
}

/// Applies a map between two finite fields to each coefficient of `f`.
fn map_coefficients(
    f: &Terms,
    from: &PolynomialRing,
    to: &PolynomialRing,
    map: &dyn Fn(Element) -> Element,
) -> Outcome<Terms> {
    let (variables, zero) = (from.variables, Element::from_elem(Integer::ZERO, from.coordinates()));
    let (mut image, mut element) = (TermSum::from(to.zero()), zero.clone());
    for (term, c) in f.coefficients().iter().enumerate() {
        element[f.monomial(term).nth(variables).unwrap_or(0) as usize] = c.numerator().clone();
        if term + 1 < f.len() && f.first_difference(term + 1) >= variables {
            continue;
        }
        from.cx.check()?;
        for (power, c) in map(std::mem::replace(&mut element, zero.clone())).into_iter().enumerate().rev() {
            let monomial = f.monomial(term).take(variables).chain([power as u64]).take(to.width());
            image.push(&Rationals, monomial, c.into());
        }
    }
    Ok(image.finish(&Rationals))
}
