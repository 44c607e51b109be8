//! 256-bit lanes. Two fused multiply-adds give both halves of a 52-bit product, in place of IFMA.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{DIGIT_BITS, Half, Lanes, Multiplier, Words, any_width, intrinsics};
use crate::backend::Avx2;

type V = __m256i;

/// `2^52`. The doubles in `[2^52, 2^53)` are the integers, with consecutive bit patterns.
const UNIT: f64 = (1u64 << DIGIT_BITS) as f64;
/// Adding this rounds a product of digits to a multiple of `2^52`.
const HIGH: f64 = UNIT * UNIT;
/// Adding this rounds a number of size at most `2^51` to an integer.
const ROUND: f64 = 1.5 * UNIT;

impl Avx2 {
    intrinsics! {
        fn first(self, len: usize) -> V { _mm256_cmpgt_epi64(self.splat(len as u64), cast([0u64, 1, 2, 3])) }
        fn repeat_bytes(self, bytes: &[u8]) -> V {
            match bytes.len() {
                8 => _mm256_set1_epi64x(bytemuck::pod_read_unaligned(bytes)),
                16 => _mm256_broadcastsi128_si256(bytemuck::pod_read_unaligned(bytes)),
                _ => bytemuck::pod_read_unaligned(bytes),
            }
        }
        fn exchange(self, a: V, b: V) -> (V, V) {
            (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b))
        }
    }
}

/// Arithmetic on lanes that hold the bits of doubles.
pub(crate) trait Doubles: Copy {
    fn double(self, value: f64) -> V;
    fn plus(self, a: V, b: V) -> V;
    fn minus(self, a: V, b: V) -> V;
    fn times(self, a: V, b: V) -> V;
    /// `a b + c`, rounded once.
    fn fused(self, a: V, b: V, c: V) -> V;
    /// `a b - c`, rounded once.
    fn fused_minus(self, a: V, b: V, c: V) -> V;
    /// The integer nearest to `a b`, whose size is at most `2^51`.
    fn round_product(self, a: V, b: V) -> V;
    /// The integer `a`, plus `m` if it is negative, as a plain word below `2^52`.
    fn to_digit(self, a: V, m: V) -> V;
}

impl Doubles for Avx2 {
    #[inline(always)]
    fn double(self, value: f64) -> V {
        self.splat(value.to_bits())
    }
    #[inline(always)]
    fn round_product(self, a: V, b: V) -> V {
        self.minus(self.fused(a, b, self.double(ROUND)), self.double(ROUND))
    }

    intrinsics! {
        fn plus(self, a: V, b: V) -> V { cast(_mm256_add_pd(cast(a), cast(b))) }
        fn minus(self, a: V, b: V) -> V { cast(_mm256_sub_pd(cast(a), cast(b))) }
        fn times(self, a: V, b: V) -> V { cast(_mm256_mul_pd(cast(a), cast(b))) }
        fn fused(self, a: V, b: V, c: V) -> V { cast(_mm256_fmadd_pd(cast(a), cast(b), cast(c))) }
        fn fused_minus(self, a: V, b: V, c: V) -> V { cast(_mm256_fmsub_pd(cast(a), cast(b), cast(c))) }
        fn to_digit(self, a: V, m: V) -> V {
            let negative = cast(_mm256_cmp_pd::<_CMP_LT_OQ>(cast(a), _mm256_setzero_pd()));
            let shifted = self.plus(self.plus(a, self.and(negative, m)), self.double(UNIT));
            _mm256_xor_si256(shifted, self.double(UNIT))
        }
    }
}

impl Lanes for Avx2 {
    type Word = u64;
    type Vector = V;
    const LANES: usize = 4;

    any_width!(Lanes);

    #[inline(always)]
    fn reduce_once(self, a: V, m: V) -> V {
        let difference = self.sub(a, m);
        self.select(difference, a, difference)
    }

    intrinsics! {
        fn splat(self, word: u64) -> V { _mm256_set1_epi64x(word as i64) }
        fn load(self, words: &[u64]) -> V {
            match words.len() {
                4.. => _mm256_loadu_si256(words.as_ptr().cast()),
                0 => _mm256_setzero_si256(),
                len => _mm256_maskload_epi64(words.as_ptr().cast(), self.first(len)),
            }
        }
        fn store(self, words: &mut [u64], a: V) {
            match words.len() {
                4.. => _mm256_storeu_si256(words.as_mut_ptr().cast(), a),
                // Masked stores are slow on AMD.
                _ => words.iter_mut().zip(cast::<V, [u64; 4]>(a)).for_each(|(word, lane)| *word = lane),
            }
        }
        fn zip(self, a: V, b: V) -> (V, V) { self.exchange(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)) }
        fn unzip(self, a: V, b: V) -> (V, V) {
            let (a, b) = self.exchange(a, b);
            (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b))
        }
        fn add(self, a: V, b: V) -> V { _mm256_add_epi64(a, b) }
        fn sub(self, a: V, b: V) -> V { _mm256_sub_epi64(a, b) }
    }
}

impl Words for Avx2 {
    /// Sums of the bit patterns of `HIGH + high half` and `ROUND + low half`; the low half is signed.
    type Sum = (V, V);

    any_width!(Words);

    #[inline(always)]
    fn mul_wrapping(self, a: V, b: V) -> V {
        let cross = self.add(self.mul_halves(self.shift_right(a, 32), b), self.mul_halves(a, self.shift_right(b, 32)));
        self.add(self.mul_halves(a, b), self.shift_left(cross, 32))
    }
    #[inline(always)]
    fn operand(self, digit: V) -> V {
        self.minus(self.or(digit, self.double(UNIT)), self.double(UNIT))
    }
    #[inline(always)]
    fn operand_word(digit: u64) -> u64 {
        (digit as i64 as f64).to_bits()
    }
    /// Subtracts the `HIGH` and `ROUND` of all terms in advance, and moves `2^52` for each from the high half to the
    /// low, which keeps that positive.
    #[inline(always)]
    fn start(self, terms: usize) -> (V, V) {
        let low = (1u64 << DIGIT_BITS).wrapping_sub(ROUND.to_bits());
        let high = (HIGH.to_bits() + 1).wrapping_neg();
        (self.splat(low.wrapping_mul(terms as u64)), self.splat(high.wrapping_mul(terms as u64)))
    }
    #[inline(always)]
    fn mul_add(self, sum: (V, V), a: V, b: V) -> (V, V) {
        let high = self.fused(a, b, self.double(HIGH));
        let low = self.fused(a, b, self.minus(self.double(HIGH), high));
        (self.add(sum.0, self.plus(low, self.double(ROUND))), self.add(sum.1, high))
    }

    intrinsics! {
        fn load_halves(self, words: &[u32]) -> V { _mm256_cvtepu32_epi64(_mm_loadu_si128(words[..4].as_ptr().cast())) }
        fn and(self, a: V, b: V) -> V { _mm256_and_si256(a, b) }
        fn or(self, a: V, b: V) -> V { _mm256_or_si256(a, b) }
        fn shift_left(self, a: V, bits: u32) -> V { _mm256_sllv_epi64(a, self.splat(bits.into())) }
        fn shift_right(self, a: V, bits: u32) -> V { _mm256_srlv_epi64(a, self.splat(bits.into())) }
        fn mul_halves(self, a: V, b: V) -> V { _mm256_mul_epu32(a, b) }
        fn sub_modulo(self, a: V, b: V, m: V) -> V {
            let top = self.splat(1 << 63);
            let borrow = _mm256_cmpgt_epi64(_mm256_xor_si256(b, top), _mm256_xor_si256(a, top));
            self.add(self.sub(a, b), self.and(borrow, m))
        }
        fn select(self, test: V, a: V, b: V) -> V { cast(_mm256_blendv_pd(cast(b), cast(a), cast(test))) }
    }
}

impl Lanes for Half<Avx2> {
    type Word = u32;
    type Vector = V;
    const LANES: usize = 8;

    any_width!(Half);

    intrinsics! {
        fn splat(self, word: u32) -> V { _mm256_set1_epi32(word as i32) }
        fn zip(self, a: V, b: V) -> (V, V) { self.0.exchange(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)) }
        fn unzip(self, a: V, b: V) -> (V, V) {
            let (a, b) = self.0.exchange(a, b);
            (cast(_mm256_shuffle_ps::<0x88>(cast(a), cast(b))), cast(_mm256_shuffle_ps::<0xdd>(cast(a), cast(b))))
        }
        fn add(self, a: V, b: V) -> V { _mm256_add_epi32(a, b) }
        fn sub(self, a: V, b: V) -> V { _mm256_sub_epi32(a, b) }
        fn reduce_once(self, a: V, m: V) -> V { _mm256_min_epu32(a, self.sub(a, m)) }
    }
}

impl Multiplier for Half<Avx2> {
    const BITS: u32 = 32;

    intrinsics! {
        fn high(self, a: V, b: V) -> V {
            let odd = _mm256_mul_epu32(_mm256_srli_epi64::<32>(a), _mm256_srli_epi64::<32>(b));
            _mm256_blend_epi32::<0xaa>(_mm256_srli_epi64::<32>(_mm256_mul_epu32(a, b)), odd)
        }
        fn low(self, a: V, b: V) -> V { _mm256_mullo_epi32(a, b) }
    }
}
