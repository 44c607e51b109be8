//! Polynomials over Z: content, exact division, gcds and resultants. Their ring is `Dense<Integers>`.

mod division;
mod modular;

pub use division::exact_quotient;
pub use modular::{discriminant, gcd, resultant, squarefree};

use crate::{
    Integer, IntegerExt, Tuning,
    poly::{Dense, PolyRing},
    ring::{Integers, Residues},
};

/// Coefficients, lowest first, without leading zeros.
pub type IntPoly = Vec<Integer>;

/// The ring `Z[x]`.
#[inline]
pub fn ring(tuning: Tuning) -> Dense<Integers> {
    Dense(Integers(tuning))
}

/// The gcd of the coefficients, with the sign of the leading one; zero for zero.
pub fn content(f: &[Integer]) -> Integer {
    let Some(lead) = f.last() else { return Integer::ZERO };
    // The ends are usually the shortest, and the gcd soon stops changing.
    let mut common = lead.magnitude();
    for c in f {
        if common.is_one() {
            break;
        }
        common = common.gcd_with(&(c % &common));
    }
    if lead.is_negative() { -common } else { common }
}

/// Divides `f` by its content, and returns that.
pub fn make_primitive(f: &mut [Integer]) -> Integer {
    let content = content(f);
    if !content.is_one() {
        f.iter_mut().for_each(|c| *c /= &content);
    }
    content
}

/// The coefficients as natural numbers.
pub fn lifted<R: Residues>(ring: &Dense<R>, f: &Vec<u64>) -> IntPoly {
    ring.coefficients(f).map(|c| ring.0.lift(&c)).collect()
}

/// Replaces residues in `[0, modulus)` by symmetric residues, in `(-modulus / 2, modulus / 2]`.
pub fn center(f: &mut [Integer], modulus: &Integer) {
    let half = modulus >> 1;
    f.iter_mut().filter(|c| **c > half).for_each(|c| *c -= modulus);
}

/// An upper bound on the base-2 logarithm of the Euclidean norm.
pub fn log_norm(f: &[Integer]) -> f64 {
    crate::ring::height(f) as f64 + (f.len().max(1) as f64).log2() / 2.0
}
