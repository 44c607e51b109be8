//! Arithmetic modulo any number below `2^64`: scalars here, vectors and matrices in the submodules.
//!
//! All inputs and outputs are reduced, in `[0, p)`, unless a function says otherwise.

pub mod batch;
mod linear;
mod matrix;
mod power;
pub(crate) mod reduce;
mod schoolbook;

use std::hint::select_unpredictable;

pub use linear::{add_assign, combine, sub_assign};
pub use matrix::Matrix;
pub use power::{Exponents, SHORT_DEGREE, power_modulo};
pub use schoolbook::{convolve, divide};

/// The inverse of an odd number modulo `2^64`. It is its own inverse to three bits, and each Newton step doubles that.
#[inline]
pub fn wrapping_inverse(odd: u64) -> u64 {
    (0..5).fold(odd, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}

/// A modulus of at least 2, with the reciprocals that replace division by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulus {
    value: u64,
    shift: u32,
    /// `(2^128 - 1) / (value << shift) - 2^64`, for two-word dividends (Möller and Granlund).
    reciprocal: u64,
    /// `(2^64 - 1) / value`, for one-word dividends.
    short_reciprocal: u64,
}

impl Modulus {
    /// Prepares division by `value`.
    #[inline]
    pub const fn new(value: u64) -> Self {
        assert!(value >= 2);
        let shift = value.leading_zeros();
        let normalized = value << shift;
        let reciprocal = (((!normalized as u128) << 64 | u64::MAX as u128) / normalized as u128) as u64;
        Self { value, shift, reciprocal, short_reciprocal: u64::MAX / value }
    }

    /// The modulus itself.
    #[inline(always)]
    pub const fn value(&self) -> u64 {
        self.value
    }

    /// Its length in bits.
    #[inline(always)]
    pub const fn bits(&self) -> u32 {
        64 - self.shift
    }

    /// Reduces any word.
    #[inline(always)]
    pub fn reduce(&self, a: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(self.short_reciprocal)) >> 64) as u64;
        let rest = a - quotient * self.value;
        rest.min(rest.wrapping_sub(self.value))
    }

    /// The quotient and remainder of `a < 2^64 p`.
    #[inline(always)]
    pub fn divide(&self, a: u128) -> (u64, u64) {
        let (a, divisor) = (a << (self.shift & 63), self.value << self.shift);
        let estimate = (u128::from(self.reciprocal) * (a >> 64)).wrapping_add(a);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (a as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let over = rest > estimate as u64;
        let (quotient, rest) =
            (quotient.wrapping_sub(over.into()), rest.wrapping_add(select_unpredictable(over, divisor, 0)));
        let under = rest >= divisor;
        (quotient + u64::from(under), (rest - if under { divisor } else { 0 }) >> self.shift)
    }

    /// Reduces any two words.
    #[inline(always)]
    pub fn reduce_wide(&self, a: u128) -> u64 {
        let high = (a >> 64) as u64;
        let high = if high < self.value { high } else { self.reduce(high) };
        self.divide(u128::from(high) << 64 | u128::from(a as u64)).1
    }

    /// Reduces a number of any length, given as limbs, lowest first.
    #[inline]
    pub fn reduce_limbs(&self, limbs: &[u64]) -> u64 {
        match *limbs {
            [only] => self.reduce(only),
            _ if limbs.len() >= 96 && self.bits() <= 60 => self.reduce_by_steps::<12>(limbs),
            _ if limbs.len() >= 8 && self.bits() <= 60 => self.reduce_by_steps::<4>(limbs),
            _ => limbs.iter().rfold(0, |rest, &limb| self.divide(u128::from(rest) << 64 | u128::from(limb)).1),
        }
    }

    /// Horner's rule on `N` limbs at a time, which keeps the division off the critical path. With at most 60 bits
    /// in the modulus, the `N + 2 <= 16` products of a step sum to less than `2^128`.
    #[inline(never)]
    fn reduce_by_steps<const N: usize>(&self, limbs: &[u64]) -> u64 {
        let (radix, mut weights) = (self.divide(1 << 64).1, [1; N]);
        weights[1] = radix;
        (2..N).for_each(|i| weights[i] = self.mul(weights[i / 2], weights[i - i / 2]));
        let (shift, (steps, top)) = (self.mul(weights[N - 1], radix), limbs.as_chunks::<N>());
        let top = top.iter().zip(&weights).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>();
        // A sum is congruent to its low word plus its high word times the radix, so it is reduced only at the end.
        let square = self.mul(shift, radix);
        let step = |rest: u128, limbs: &[u64; N]| {
            let own = (0..N).fold(0, |sum, i| sum + u128::from(limbs[i]) * u128::from(weights[i]));
            own + u128::from(rest as u64) * u128::from(shift) + u128::from((rest >> 64) as u64) * u128::from(square)
        };
        let sum = steps.iter().rfold(top, step);
        self.divide(u128::from(self.reduce((sum >> 64) as u64)) << 64 | u128::from(sum as u64)).1
    }

    /// `a + b`.
    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.value - b)
    }

    /// `a - b`; `b` may equal the modulus.
    #[inline(always)]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).wrapping_add(select_unpredictable(a < b, self.value, 0))
    }

    /// `-a`.
    #[inline(always)]
    pub fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// `a b`.
    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        if self.shift >= 32 { self.reduce(a * b) } else { self.divide(u128::from(a) * u128::from(b)).1 }
    }

    /// `a^exponent`.
    pub fn pow(&self, mut a: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            power = self.mul(power, select_unpredictable(exponent & 1 == 1, a, 1));
            (a, exponent) = (self.mul(a, a), exponent >> 1);
        }
        power
    }

    /// `1 / a`, if `a` is a unit.
    pub fn inverse(&self, a: u64) -> Option<u64> {
        // The cofactors of `a` alternate in sign, so their sizes add and stay at most the modulus.
        let (mut previous, mut current) = ((self.value, 0u64), (a, 1u64));
        let mut negative = false;
        while current.0 > 1 {
            let quotient = previous.0 / current.0;
            (previous, current) = (current, (previous.0 % current.0, previous.1 + quotient * current.1));
            negative = !negative;
        }
        (current.0 == 1).then(|| if negative { self.value - current.1 } else { current.1 })
    }

    /// `floor(2^bits a / p)` for `bits <= 64`: the fixed-point form of `a / p` in Shoup's product.
    #[inline(always)]
    pub(crate) fn fraction(&self, a: u64, bits: u32) -> u64 {
        self.divide(u128::from(a) << bits).0
    }

    /// `start + sum a b`, reduced once. There are fewer than `2^22` pairs.
    #[inline(always)]
    pub fn sum_of_products(&self, start: u64, pairs: impl ExactSizeIterator<Item = (u64, u64)>) -> u64 {
        if self.bits() <= reduce::SMALL_BITS {
            return self.reduce(pairs.fold(start, |sum, (a, b)| sum + a * b));
        }
        if (pairs.len() as u64) < 1 << (2 * self.shift).min(32) {
            return self.reduce_wide(pairs.fold(start.into(), |sum, (a, b)| sum + u128::from(a) * u128::from(b)));
        }
        let mut sum = Wide(start.into(), 0);
        pairs.for_each(|(a, b)| sum.add(a, b));
        sum.reduce(self)
    }
}

/// A sum of products of any words: its low 128 bits, and the carries.
#[derive(Clone, Copy, Default)]
struct Wide(u128, u64);

impl Wide {
    #[inline(always)]
    fn add(&mut self, a: u64, b: u64) {
        let (sum, carry) = self.0.overflowing_add(u128::from(a) * u128::from(b));
        *self = Self(sum, self.1 + u64::from(carry));
    }

    #[inline(always)]
    fn reduce(self, modulus: &Modulus) -> u64 {
        let high = modulus.reduce_wide(u128::from(self.1) << 64 | self.0 >> 64);
        modulus.divide(u128::from(high) << 64 | u128::from(self.0 as u64)).1
    }
}
