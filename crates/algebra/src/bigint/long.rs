//! Products and repeated division of long integers, on the vector transforms.

use polyfac_kernels::{limbs, ntt};

use super::{Integer, IntegerExt};
use crate::Tuning;

/// `a b`.
pub fn mul(a: &Integer, b: &Integer, tuning: Tuning) -> Integer {
    if a.limbs().len().min(b.limbs().len()) < tuning.transform_limbs() {
        return a * b;
    }
    let product = mul_limbs(&a.limbs(), &b.limbs(), tuning);
    if a.is_negative() == b.is_negative() { product } else { -product }
}

/// The product of two natural numbers given as limbs.
pub fn mul_limbs(a: &[u64], b: &[u64], tuning: Tuning) -> Integer {
    let (a, b) = (limbs::trimmed(a), limbs::trimmed(b));
    if a.len().min(b.len()) < tuning.transform_limbs() {
        return Integer::from_limbs(a) * Integer::from_limbs(b);
    }
    let mut product = vec![0; a.len() + b.len()];
    ntt::mul_limbs(tuning.backend(), &mut product, a, b);
    Integer::from_limbs(&product)
}

/// A positive divisor `d` of `n` limbs with `floor(2^(64 (2 n + 2)) / d)`, for Barrett's division.
#[derive(Clone, Debug)]
pub struct Reciprocal {
    divisor: Integer,
    reciprocal: Integer,
    tuning: Tuning,
}

impl Reciprocal {
    /// Costs one division.
    pub fn new(divisor: Integer, tuning: Tuning) -> Self {
        let reciprocal = (Integer::ONE << (64 * (2 * divisor.limbs().len() + 2))) / &divisor;
        Self { divisor, reciprocal, tuning }
    }

    /// The quotient and the remainder of a natural number.
    pub fn divide(&self, number: &Integer) -> (Integer, Integer) {
        let n = self.divisor.limbs().len();
        let (mut quotient, mut rest) = (Integer::ZERO, number.clone());
        while rest.limbs().len() > n {
            // The estimate from the top `2 n + 2` limbs is at most three too small.
            let skipped = rest.limbs().len().saturating_sub(2 * n + 2);
            let top = &rest.limbs()[skipped + n - 1..];
            let dropped = (n + 2).saturating_sub(top.len());
            let estimate = mul_limbs(top, &self.reciprocal.limbs()[dropped..], self.tuning) >> (64 * (n + 3 - dropped));
            if estimate.is_zero() {
                break;
            }
            rest -= mul(&estimate, &self.divisor, self.tuning) << (64 * skipped);
            quotient += estimate << (64 * skipped);
        }
        (quotient + &rest / &self.divisor, rest % &self.divisor)
    }
}
