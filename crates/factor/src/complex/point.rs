//! Complex numbers with dyadic parts of any length.

use polyfac_algebra::{Integer, IntegerExt, Tuning, integer::long};

use super::wide::{Wide, power_of_two};

/// `(re + i im) 2^exponent`.
#[derive(Clone, Debug, Default)]
pub struct Point {
    /// The real part, in units of `2^exponent`.
    pub re: Integer,
    /// The imaginary part, likewise.
    pub im: Integer,
    /// The logarithm of the unit.
    pub exponent: i64,
}

/// `a 2^bits`, rounded down.
pub(super) fn shifted(a: &Integer, bits: i64) -> Integer {
    if bits < 0 { a >> bits.unsigned_abs() as usize } else { a << bits as usize }
}

/// The memory that arithmetic on points takes, for each bit of precision. An estimate.
pub(super) const BYTES_PER_BIT: f64 = 4.0;

impl From<Integer> for Point {
    fn from(re: Integer) -> Self {
        Self { re, ..Self::default() }
    }
}

impl Point {
    /// Keeps 53 bits of the larger part, so that the result is a double again.
    pub(super) fn from_wide(z: Wide) -> Self {
        let [re, im] = z.parts.map(|part| Integer::from((part * power_of_two(52)) as i64));
        Self { re, im, exponent: if z.is_zero() { 0 } else { z.exponent - 52 } }
    }

    /// An approximation with a relative error of at most `2^-52`.
    pub(super) fn wide(&self) -> Wide {
        let dropped = self.re.bits().max(self.im.bits()).saturating_sub(64);
        let top = |a: &Integer| a.word_at(dropped) as f64 * if a.is_negative() { -1.0 } else { 1.0 };
        Wide::new([top(&self.re), top(&self.im)], self.exponent + dropped as i64)
    }

    /// The base-2 logarithm of the length; minus infinity for zero.
    pub fn size(&self) -> f64 {
        self.wide().size()
    }

    /// Whether both parts are zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// The same number in units of `2^exponent`, with each part rounded down.
    pub fn rounded(&self, exponent: i64) -> Self {
        let [re, im] = [&self.re, &self.im].map(|part| shifted(part, self.exponent - exponent));
        Self { re, im, exponent }
    }

    /// The mirror image in the real axis.
    pub fn conjugate(&self) -> Self {
        Self { im: -&self.im, ..self.clone() }
    }

    /// The exact sum.
    pub fn plus(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        let (fine, coarse) = if self.exponent < other.exponent { (self, other) } else { (other, self) };
        let Self { re, im, exponent } = coarse.rounded(fine.exponent);
        Self { re: re + &fine.re, im: im + &fine.im, exponent }
    }

    /// The exact difference.
    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&Self { re: -&other.re, im: -&other.im, exponent: other.exponent })
    }

    /// The exact product.
    pub fn times(&self, other: &Self, tuning: Tuning) -> Self {
        let mul = |a: &Integer, b: &Integer| long::mul(a, b, tuning);
        let (real, imaginary) = (mul(&self.re, &other.re), mul(&self.im, &other.im));
        let im = mul(&(&self.re + &self.im), &(&other.re + &other.im)) - &real - &imaginary;
        Self { re: real - imaginary, im, exponent: self.exponent + other.exponent }
    }

    /// The quotient by a number that is not zero. Each part is off by less than `2^exponent`.
    pub fn over(&self, divisor: &Self, exponent: i64, tuning: Tuning) -> Self {
        let conjugate = divisor.conjugate();
        let norm = divisor.times(&conjugate, tuning);
        let Self { re, im, .. } = self.times(&conjugate, tuning).rounded(exponent + norm.exponent);
        Self { re: re / &norm.re, im: im / &norm.re, exponent }
    }
}
