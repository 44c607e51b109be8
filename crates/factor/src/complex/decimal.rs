//! Rounding to decimal digits.
//!
//! A number is known to `2^-GUARD_BITS` units of its last digit, and is rounded as `floor(|x| + 1/2 + 2^-32)` units.
//! The offset exceeds the error, so an exact tie always rounds away from zero, however the number was found.

use std::f64::consts::{LOG2_10, LOG10_2};

use polyfac_algebra::{Integer, IntegerExt, Rational};

use super::point::{Point, shifted};

const GUARD_BITS: i64 = 64;

/// `(re + i im) 10^exponent`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rounded {
    /// The real and the imaginary part, each the nearest whole number of units.
    pub parts: [Integer; 2],
    /// The decimal logarithm of the unit.
    pub exponent: i64,
    /// A bound on the distance from the true number, in tenths of the unit. It is at most eight.
    pub tenths: u8,
}

/// The relative precision, in bits, that rounding to this many digits needs.
pub(super) fn bits_for(digits: usize) -> f64 {
    (digits as f64 + 1.0) * LOG2_10 + GUARD_BITS as f64
}

impl Rounded {
    /// With this many digits in the larger part.
    pub(super) fn new(z: &Point, digits: usize) -> Self {
        if z.is_zero() {
            return Self::default();
        }
        let least = ((z.size() - 0.6) * LOG10_2).floor() as i64 + 1 - digits as i64;
        let limit = Integer::from(10).pow(digits);
        let fits = |rounded: &Self| rounded.parts.iter().all(|part| part.magnitude() < limit);
        (least..).map(|exponent| Self::in_units(z, exponent)).find(fits).expect("the units do not end")
    }

    /// Rounds `z` at the last of the first `digits` digits of `2^size`.
    pub(super) fn beside(z: &Point, size: f64, digits: usize) -> Self {
        // The offset keeps an exact power of ten, which is common, from falling on either side of the floor.
        Self::in_units(z, (size * LOG10_2 + 1e-6).floor() as i64 + 1 - digits as i64)
    }

    fn in_units(z: &Point, exponent: i64) -> Self {
        let (power, mut residues) = (Integer::from(10).pow(exponent.unsigned_abs() as usize), 0.0);
        let parts = [&z.re, &z.im].map(|part| {
            let scaled = match exponent {
                ..0 => shifted(&(part.magnitude() * &power), z.exponent + GUARD_BITS),
                _ => shifted(&part.magnitude(), z.exponent + GUARD_BITS) / &power,
            };
            let whole = (&scaled + ((1u64 << (GUARD_BITS - 1)) + (1 << (GUARD_BITS / 2)))) >> GUARD_BITS as usize;
            residues += (2.0 * ((scaled - (&whole << GUARD_BITS as usize)).log2() - GUARD_BITS as f64)).exp2();
            if part.is_negative() { -whole } else { whole }
        });
        Self { parts, exponent, tenths: (10.0 * f64::sqrt(residues) + 1e-6) as u8 + 1 }
    }

    /// The complex conjugate.
    pub fn conjugate(&self) -> Self {
        Self { parts: [self.parts[0].clone(), -&self.parts[1]], ..*self }
    }

    /// Both parts as fractions.
    pub fn fractions(&self) -> [Rational; 2] {
        let power = Integer::from(10).pow(self.exponent.unsigned_abs() as usize);
        let scaled = |part: Integer| {
            if self.exponent < 0 { Rational::from(part) / &power } else { Rational::from(part * &power) }
        };
        self.parts.clone().map(scaled)
    }
}
