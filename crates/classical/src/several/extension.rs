//! Factoring over a field with too few points: in an extension, where the conjugates of a factor multiply to one over
//! the field itself.

use polyfac_algebra::{
    Integer, Value,
    ring::{FiniteField, Ring},
};
use polyfac_factor::multivariate::orbit_products;
use polyfac_galois::{GaloisField, construct::sparsest};
use polyfac_rings::{BaseField, Poly, Sum, with_finite_field};

use super::{piece::Piece, ring::PolynomialRing};
use crate::{Outcome, bounds::exponent_above};

type Element = <GaloisField as Ring>::Element;

/// The factors of a piece over a finite field, by `method` in the least extension with more than `enough` elements.
pub fn factor(
    small: &PolynomialRing,
    piece: &Piece,
    enough: &Integer,
    method: &dyn Fn(&PolynomialRing, &Piece) -> Outcome<Vec<Poly>>,
) -> Outcome<Vec<Poly>> {
    let field = small.field.galois().expect("only a finite field lacks points");
    let (cx, p) = (small.cx, field.characteristic());
    let degree = field.degree() * exponent_above(&field.order(), enough);
    let modulus = sparsest(&GaloisField::new(&p, &[], cx.tuning()), degree, cx)?;
    let base = BaseField::finite(&p, &modulus, cx.tuning());
    let (large, larger) =
        (PolynomialRing { field: &base, is_enlarged: true, ..*small }, base.galois().expect("it is finite"));
    explain!(cx, Method, "extension":
        "No point that was tried gives a square-free image of full degree. So the work moves to a field of {order} \
         elements, whose generator is a root of {modulus}.",
        order = larger.order(), modulus = Value::dense_in(&["θ"], &modulus));
    let (embedding, order) = (larger.embedding_of(field, cx)?, field.order());
    let f = map_coefficients(&piece.f, small, &large, &|c| embedding.embed(&c))?;
    let found = method(&large, &Piece { f, ..piece.clone() })?;
    let norms: Vec<Poly> = with_finite_field!(base, |field| {
        let norms = orbit_products(field, found.iter().map(|g| (g.terms().clone(), 1)).collect(), &order, cx)?;
        norms.into_iter().map(|(norm, _)| norm.into()).collect()
    });
    let retract = |c| embedding.retract(&c).expect("a norm is in the small field");
    let factors: Vec<_> = norms.iter().map(|g| map_coefficients(g, &large, small, &retract)).collect::<Outcome<_>>()?;
    explain!(cx, Method, "conjugates": "The products of conjugate factors are {factors}.",
        factors = small.each_shown(&factors));
    Ok(factors)
}

/// Applies a map between two finite fields to each coefficient of `f`.
fn map_coefficients(
    f: &Poly,
    from: &PolynomialRing,
    to: &PolynomialRing,
    map: &dyn Fn(Element) -> Element,
) -> Outcome<Poly> {
    let mut image = Sum::default();
    for (monomial, c) in f.collect(&|_, exponent| exponent) {
        let c = map(from.field.to_flat(&c.in_first_variables(1), from.cx)?.into());
        image.add(to.field, to.scalar(&c).times_monomial(&monomial));
    }
    Ok(image.finish(to.field, to.variables))
}
