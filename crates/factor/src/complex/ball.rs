//! Complex ball arithmetic: each operation gives a disc that contains the exact result for all points of its operands.

use polyfac_algebra::{Integer, IntegerExt, Tuning};

use super::point::Point;

/// Each radius is raised by this much, which is far more than the error of a logarithm.
const SLACK: f64 = 0.01;
/// A centre keeps this many bits below the radius.
const KEPT_BITS: i64 = 12;

#[derive(Clone, Debug)]
pub struct Ball {
    pub center: Point,
    /// Its base-2 logarithm: minus infinity for an exact number.
    pub radius: f64,
}

/// An upper bound on `log2(2^a + 2^b)`.
pub fn sum_of_sizes(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if high.is_finite() { high + (1.0 + (low - high).exp2()).log2() + SLACK } else { high }
}

impl Ball {
    pub fn exact(n: Integer) -> Self {
        Self { center: Point::from(n), radius: f64::NEG_INFINITY }
    }

    /// Rounds the centre to `KEPT_BITS` bits below the radius, and widens the radius to cover that.
    pub fn new(center: Point, radius: f64) -> Self {
        let unit = (radius.floor() as i64).saturating_sub(KEPT_BITS);
        if center.exponent < unit {
            Self { center: center.rounded(unit), radius: radius + SLACK }
        } else {
            Self { center, radius }
        }
    }

    pub fn may_be_zero(&self) -> bool {
        self.center.size() <= self.radius + SLACK
    }

    pub fn conjugate(&self) -> Self {
        Self { center: self.center.conjugate(), ..*self }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::new(self.center.plus(&other.center), sum_of_sizes(self.radius, other.radius))
    }

    pub fn times(&self, other: &Self, tuning: Tuning) -> Self {
        let largest = sum_of_sizes(self.center.size(), self.radius);
        let radius = sum_of_sizes(largest + other.radius, other.center.size() + self.radius);
        Self::new(self.center.times(&other.center, tuning), radius)
    }

    pub fn pow(&self, exponent: u64, tuning: Tuning) -> Self {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::exact(Integer::ONE), |power, bit| {
            let square = power.times(&power, tuning);
            if exponent >> bit & 1 == 1 { square.times(self, tuning) } else { square }
        })
    }

    /// The quotient of a disc that is not a point by a positive integer.
    pub fn over(&self, divisor: &Integer, tuning: Tuning) -> Self {
        let (radius, divisor) = (self.radius - divisor.log2() + SLACK, Point::from(divisor.clone()));
        Self { center: self.center.over(&divisor, radius.floor() as i64 - KEPT_BITS, tuning), radius }
    }
}
