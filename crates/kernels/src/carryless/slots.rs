//! Barrett's reduction of many short polynomials at once, each in a slot wide enough for a product.

use super::{lanes::Binary, product::add_by_words};

/// A polynomial of degree `k` over GF(2), prepared for reducing slots of at least `2 k` bits.
#[derive(Clone, Debug)]
pub struct SlotModulus {
    degree: usize,
    slot: usize,
    /// The polynomial without its leading term, in `w` words.
    tail: Vec<u64>,
    /// The quotient of `x^(k + 64 w)` by the polynomial, without its leading term.
    reciprocal: Vec<u64>,
}

impl SlotModulus {
    /// From a polynomial of positive degree.
    pub fn new(kernel: super::Carryless, polynomial: &[u64]) -> Self {
        let degree = super::bit_len(polynomial) - 1;
        let words = degree.div_ceil(64);
        let (mut power, mut reciprocal) = (vec![0; 2 * words + 1], vec![0; words]);
        power[words + degree / 64] = 1 << (degree % 64);
        kernel.divide(&mut power, polynomial, &mut reciprocal);
        let mut tail = polynomial[..words].to_vec();
        tail[words - 1] &= u64::MAX >> (64 * words - degree);
        let slot = if degree <= 32 { (2 * degree).next_power_of_two() } else { (2 * degree).next_multiple_of(64) };
        Self { degree, slot, tail, reciprocal }
    }

    /// The bits in a slot: a divisor or a multiple of 64.
    #[inline]
    pub fn slot(&self) -> usize {
        self.slot
    }

    #[inline(always)]
    pub(super) fn reduce<S: Binary>(&self, simd: S, words: &mut [u64]) {
        // Literal lengths let the compiler unroll the common widths.
        match self.slot {
            ..=64 => self.reduce_narrow(simd, words),
            128 => self.reduce_wide(simd, words, 2, &mut [0; 3]),
            192 => self.reduce_wide(simd, words, 3, &mut [0; 6]),
            256 => self.reduce_wide(simd, words, 4, &mut [0; 6]),
            _ => self.reduce_wide(simd, words, self.slot / 64, &mut vec![0; 3 * self.tail.len()]),
        }
    }

    /// For slots of at most 64 bits. No product overflows its slot, so one word product serves all the slots of a word.
    #[inline(always)]
    fn reduce_narrow<S: Binary>(&self, simd: S, words: &mut [u64]) {
        let (k, tail, reciprocal) = (self.degree as u32, self.tail[0], self.reciprocal[0] >> (64 - self.degree));
        let mask = u64::MAX / (u64::MAX >> (64 - self.slot)) * ((1 << k) - 1);
        if let [word] = words {
            let high = *word >> k & mask;
            let quotient = high ^ (simd.mul_word(high, reciprocal) as u64 >> k & mask);
            *word = (*word ^ simd.mul_word(quotient, tail) as u64) & mask;
            return;
        }
        let (mask, tail, reciprocal) = (simd.splat(mask), simd.splat(tail), simd.splat(reciprocal));
        for words in words.chunks_mut(S::LANES) {
            let value = simd.load(words);
            let high = simd.and(simd.shift_right(value, k), mask);
            let quotient = simd.xor(high, simd.and(simd.shift_right(simd.mul_lanes(high, reciprocal).0, k), mask));
            simd.store(words, simd.and(simd.xor(value, simd.mul_lanes(quotient, tail).0), mask));
        }
    }

    #[inline(always)]
    fn reduce_wide<S: Binary>(&self, simd: S, words: &mut [u64], slot: usize, scratch: &mut [u64]) {
        let width = slot.div_ceil(2);
        let (tail, reciprocal) = (&self.tail[..width], &self.reciprocal[..width]);
        let top_bits = self.degree - 64 * (width - 1);
        let (high, product) = scratch.split_at_mut(width);
        for value in words.chunks_exact_mut(slot) {
            for (i, high) in high.iter_mut().enumerate() {
                let above = u128::from(*value.get(width + i).unwrap_or(&0)) << 64;
                *high = ((above | u128::from(value[width - 1 + i])) >> top_bits) as u64;
            }
            product[width..].copy_from_slice(high);
            add_by_words(simd, product, high, reciprocal);
            add_by_words(simd, &mut value[..width], &product[width..], tail);
            value[width - 1] &= u64::MAX >> (64 - top_bits);
            value[width..].fill(0);
        }
    }
}
