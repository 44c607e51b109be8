//! Reduction of vectors modulo any word, by Shoup's product extended to a sum.
//!
//! For digits `y_i` and constants `c_i`, the sum of `y_i floor(2^52 c_i / p)` gives the quotient of `sum y_i c_i` by
//! `p` and, below the point, a fraction `f`. If the digits add up to at most `2^51`, the true remainder over `p` lies
//! in `[f, f + 1/2)`. So for `f < 1/2` it is reduced, and otherwise it is within `p/2` of `p` and a sign test decides.
//! This needs the remainder only modulo `2^64`, however close `p` is to `2^64`.

use super::Modulus;
use crate::lanes::{DIGIT_BITS, Words};

/// Modulo at most this many bits, 512 products add up to less than `2^51`.
pub(crate) const SMALL_BITS: u32 = 21;
/// Modulo at most this many bits, a residue is one 52-bit digit, and four of them add up to less than `2^51`.
pub(crate) const DIGIT_MODULUS_BITS: u32 = 49;

/// A constant `c`, with `floor(2^52 c / p)`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Weight {
    value: u64,
    fraction: u64,
}

impl Weight {
    #[inline(always)]
    pub fn new(modulus: &Modulus, value: u64) -> Self {
        Self { value, fraction: modulus.fraction(value, DIGIT_BITS) }
    }
}

/// Computes `sum y_i c_i` modulo `p` for `N` fixed constants.
#[derive(Clone, Copy)]
pub(crate) struct Reducer<L: Words, const N: usize> {
    lanes: L,
    modulus: L::Vector,
    /// Whether `2 p` fits 32 bits, so that half-width products suffice.
    narrow: bool,
    values: [L::Vector; N],
    fractions: [L::Vector; N],
}

impl<L: Words, const N: usize> Reducer<L, N> {
    #[inline(always)]
    pub fn new(lanes: L, modulus: &Modulus, weights: &[Weight]) -> Self {
        let (mut values, mut fractions) = ([lanes.splat(0); N], [lanes.splat(0); N]);
        for i in 0..N {
            values[i] = lanes.splat(weights[i].value);
            fractions[i] = lanes.splat(L::operand_word(weights[i].fraction));
        }
        Self { lanes, modulus: lanes.splat(modulus.value()), narrow: modulus.bits() < 32, values, fractions }
    }

    /// `sum y_i c_i mod p`, for digits with `sum y_i <= 2^51`.
    #[inline(always)]
    pub fn apply(&self, digits: [L::Vector; N]) -> L::Vector {
        let l = self.lanes;
        let mut estimate = l.start(N);
        for (&digit, fraction) in digits.iter().zip(self.fractions) {
            estimate = l.mul_add(estimate, l.operand(digit), fraction);
        }
        let (fraction, quotient) = l.finish(estimate);
        let mut sum = l.splat(0);
        if self.narrow {
            for (&digit, value) in digits.iter().zip(self.values) {
                sum = l.add(sum, l.mul_halves(digit, value));
            }
            let rest = l.split(l.sub(sum, l.mul_halves(quotient, self.modulus)), 32).0;
            return l.reduce_once(rest, self.modulus);
        }
        for (&digit, value) in digits.iter().zip(self.values) {
            sum = l.add(sum, l.mul_wrapping(digit, value));
        }
        let rest = l.sub(sum, l.mul_wrapping(quotient, self.modulus));
        let less = l.sub(rest, self.modulus);
        l.select(l.shift_left(fraction, 64 - DIGIT_BITS), l.select(less, rest, less), rest)
    }
}

impl<L: Words> Reducer<L, 1> {
    /// Reduces numbers of at most `2^51`.
    #[inline(always)]
    pub fn for_digits(lanes: L, modulus: &Modulus) -> Self {
        Self::new(lanes, modulus, &[Weight::new(modulus, 1)])
    }
}

impl<L: Words> Reducer<L, 3> {
    /// For [`reduce_sum`](Self::reduce_sum).
    #[inline(always)]
    pub fn for_sums(lanes: L, modulus: &Modulus) -> Self {
        let weights = [1, 1 << 40, 1 << 80].map(|power| Weight::new(modulus, modulus.reduce_wide(power)));
        Self::new(lanes, modulus, &weights)
    }

    /// Reduces a sum of products of digits, cut into three pieces of 40 bits.
    #[inline(always)]
    pub fn reduce_sum(&self, sum: L::Sum) -> L::Vector {
        let l = self.lanes;
        let (low, high) = l.finish(sum);
        let ((first, spill), (middle, last)) = (l.split(low, 40), l.split(high, 80 - DIGIT_BITS));
        self.apply([first, l.or(spill, l.shift_left(middle, DIGIT_BITS - 40)), last])
    }
}
