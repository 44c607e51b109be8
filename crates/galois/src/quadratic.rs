//! Square-free quadratics in odd characteristic, by the square root of the discriminant (Tonelli and Shanks).

use polyfac_algebra::{
    Integer, IntegerExt,
    context::Random,
    poly::Scalar,
    ring::{FiniteField, Ring},
};

use super::{FieldPolynomials, thresholds};

/// The largest field, in bits. Beyond it, one exponentiation runs too long without a check for interruption.
const MOST_BITS: usize = 4096;

/// For a monic `f = (x + h)^2 - d`, the pair `(h, d)`.
fn complete_square<P: FieldPolynomials>(ring: &P, f: &P::Poly) -> Option<(Scalar<P>, Scalar<P>)> {
    let (field, p) = (ring.base(), ring.base().characteristic());
    (p.test_bit(0) && p.bits() * field.degree() <= MOST_BITS).then(|| {
        let half = field.mul(&ring.coefficient(f, 1), &field.integer(&((p + Integer::ONE) >> 1)));
        let square = field.sub(&field.mul(&half, &half), &ring.coefficient(f, 0));
        (half, square)
    })
}

/// Whether a monic square-free quadratic has roots, unless the method does not apply.
pub(super) fn splits<P: FieldPolynomials>(ring: &P, f: &P::Poly) -> Option<bool> {
    let field = ring.base();
    Some(field.pow(&complete_square(ring, f)?.1, &(field.order() >> 1)) == field.one())
}

/// The factors of a monic quadratic with two roots, unless the method does not apply.
pub(super) fn factors<P: FieldPolynomials>(ring: &P, f: &P::Poly, random: &mut Random) -> Option<[P::Poly; 2]> {
    let (field, (half, square)) = (ring.base(), complete_square(ring, f)?);
    let root = square_root(field, &square, random)?;
    Some([field.add(&half, &root), field.sub(&half, &root)].map(|c| ring.collect([c, field.one()])))
}

/// A square root of a non-zero square, by Tonelli-Shanks. If `2^s` exactly divides `q - 1`, it takes `s^2 / 4` products
/// beyond the exponentiations; `None` where that would be slower than equal-degree splitting.
fn square_root<F: FiniteField>(field: &F, square: &F::Element, random: &mut Random) -> Option<F::Element> {
    let group = field.order() - Integer::ONE;
    let mut twos = (1..).find(|&bit| group.test_bit(bit))?;
    if twos * twos > thresholds::TONELLI_RATIO * group.bits() {
        return None;
    }
    let (odd, one) = (group >> twos, field.one());
    let log_order =
        |a: &F::Element| std::iter::successors(Some(a.clone()), |a| Some(field.mul(a, a))).position(|a| a == one);
    // Invariant: `root^2 = square * error`. The order of `error` is a power of two that decreases each round.
    let partial = field.pow(square, &(&odd >> 1));
    let mut root = field.mul(&partial, square);
    let mut error = field.mul(&partial, &root);
    if error == one {
        return Some(root);
    }
    let candidates = std::iter::repeat_with(|| field.random(random)).filter(|a| !field.is_zero(a));
    let mut generator = candidates.map(|a| field.pow(&a, &odd)).find(|a| log_order(a) == Some(twos))?;
    while error != one {
        let order = log_order(&error)?;
        let correction = (order + 1..twos).fold(generator, |a, _| field.mul(&a, &a));
        (root, generator) = (field.mul(&root, &correction), field.mul(&correction, &correction));
        (error, twos) = (field.mul(&error, &generator), order);
    }
    Some(root)
}
