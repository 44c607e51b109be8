//! The size of the factors of a polynomial in characteristic zero.
//!
//! If `c f` is integral and `f` is monic, or over Z, then `c` times a monic or a primitive factor is integral too, by
//! Gauss's lemma. So is `c` times a factor with the leading coefficient of `f` in one variable. Mahler's measure bounds
//! the conjugates of their coefficients. For an algebraic integer `b` and the modulus `m`, the coordinates of `m'(θ) b`
//! are integers: they are the coefficients of the trace of `b m(X) / (X - θ)`.

use polyfac_algebra::{Integer, IntegerExt, ring::Rationals};
use polyfac_rings::{Coordinates, Poly, coordinates};

use super::{piece::Piece, ring::PolynomialRing};
use crate::bounds::root_bound;

/// The base-2 logarithm of the greatest numerator.
pub fn log_height(f: &Coordinates) -> f64 {
    f.coefficients().iter().map(|c| c.numerator().log2()).fold(0.0, f64::max)
}

/// Sizes are base-2 logarithms.
pub struct Height {
    /// The scalar `c m'(θ)`.
    pub scale: Poly,
    /// A bound on the coordinates of such a factor, times the scale.
    pub factor: f64,
    /// A bound on the conjugates of an element whose coordinates are at most one.
    pub conjugates: f64,
}

impl Height {
    pub fn new(ring: &PolynomialRing, piece: &Piece) -> Self {
        let f = ring.field.scatter(&piece.f);
        let common = coordinates::denominator(f.coefficients());
        let whole = f.map(&Rationals, |c| c * &common);
        let degrees = piece.degree() + piece.degrees().iter().sum::<u64>();
        let factor = degrees as f64 + log_height(&whole) + (whole.len() as f64).log2() + 1.0;
        let Some(modulus) = ring.field.number_field().map(|field| field.modulus()) else {
            return Self { scale: ring.scalar(&[common]), factor, conjugates: 0.0 };
        };
        let (k, radius) = (modulus.len() - 1, root_bound(modulus));
        let conjugates = (0..k).map(|power| radius.pow(power)).sum::<Integer>().log2();
        // Dividing from the end where the powers of the root shrink keeps the quotient's coefficients below this.
        let quotient = modulus.iter().map(Integer::magnitude).sum::<Integer>().log2();
        let derivative = Vec::from_iter(modulus.iter().zip(0usize..).skip(1).map(|(c, power)| c * power * &common));
        Self { scale: ring.scalar(&derivative), factor: factor + conjugates + quotient + (k as f64).log2(), conjugates }
    }
}
