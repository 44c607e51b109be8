//! 512-bit lanes, with IFMA.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{DIGIT_BITS, DIGIT_MASK, Half, Lanes, Multiplier, Words, any_width, intrinsics};
use crate::backend::Avx512;

type V = __m512i;

/// Selects the first `len` lanes, of at most eight.
#[inline(always)]
fn first(len: usize) -> u8 {
    ((1u32 << len) - 1) as u8
}

impl Avx512 {
    intrinsics! {
        fn permute(self, a: V, b: V, low: [u64; 8], high: [u64; 8]) -> (V, V) {
            (_mm512_permutex2var_epi64(a, cast(low), b), _mm512_permutex2var_epi64(a, cast(high), b))
        }
        fn permute_halves(self, a: V, b: V, low: [u32; 16], step: i32) -> (V, V) {
            let high = _mm512_add_epi32(cast(low), _mm512_set1_epi32(step));
            (_mm512_permutex2var_epi32(a, cast(low), b), _mm512_permutex2var_epi32(a, high, b))
        }
        fn repeat_bytes(self, bytes: &[u8]) -> V {
            match bytes.len() {
                8 => _mm512_set1_epi64(bytemuck::pod_read_unaligned(bytes)),
                16 => _mm512_broadcast_i32x4(bytemuck::pod_read_unaligned(bytes)),
                32 => _mm512_broadcast_i64x4(bytemuck::pod_read_unaligned(bytes)),
                _ => bytemuck::pod_read_unaligned(bytes),
            }
        }
    }
}

impl Lanes for Avx512 {
    type Word = u64;
    type Vector = V;
    const LANES: usize = 8;

    any_width!(Lanes);

    #[inline(always)]
    fn zip(self, a: V, b: V) -> (V, V) {
        self.permute(a, b, [0, 8, 1, 9, 2, 10, 3, 11], [4, 12, 5, 13, 6, 14, 7, 15])
    }
    #[inline(always)]
    fn unzip(self, a: V, b: V) -> (V, V) {
        self.permute(a, b, [0, 2, 4, 6, 8, 10, 12, 14], [1, 3, 5, 7, 9, 11, 13, 15])
    }

    intrinsics! {
        fn splat(self, word: u64) -> V { _mm512_set1_epi64(word as i64) }
        fn load(self, words: &[u64]) -> V {
            match words.len() {
                8.. => _mm512_loadu_si512(words.as_ptr().cast()),
                0 => _mm512_setzero_si512(),
                len => _mm512_maskz_loadu_epi64(first(len), words.as_ptr().cast()),
            }
        }
        fn store(self, words: &mut [u64], a: V) {
            match words.len() {
                8.. => _mm512_storeu_si512(words.as_mut_ptr().cast(), a),
                0 => {}
                len => _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), first(len), a),
            }
        }
        fn add(self, a: V, b: V) -> V { _mm512_add_epi64(a, b) }
        fn sub(self, a: V, b: V) -> V { _mm512_sub_epi64(a, b) }
        fn reduce_once(self, a: V, m: V) -> V { _mm512_min_epu64(a, self.sub(a, m)) }
    }
}

impl Multiplier for Avx512 {
    const BITS: u32 = DIGIT_BITS;

    intrinsics! {
        fn high(self, a: V, b: V) -> V { _mm512_madd52hi_epu64(self.splat(0), a, b) }
        fn low(self, a: V, b: V) -> V { _mm512_madd52lo_epu64(self.splat(0), a, b) }
        fn low_sum(self, a: V, b: V, c: V, d: V) -> V {
            self.and(_mm512_madd52lo_epu64(self.low(a, b), c, d), self.splat(DIGIT_MASK))
        }
    }
}

impl Words for Avx512 {
    type Sum = (V, V);

    any_width!(Words);

    #[inline(always)]
    fn start(self, _: usize) -> (V, V) {
        (self.splat(0), self.splat(0))
    }
    #[inline(always)]
    fn mul_digits(self, a: V, b: V) -> (V, V) {
        (self.low(a, b), self.high(a, b))
    }

    intrinsics! {
        fn load_halves(self, words: &[u32]) -> V {
            _mm512_cvtepu32_epi64(_mm256_loadu_si256(words[..8].as_ptr().cast()))
        }
        fn and(self, a: V, b: V) -> V { _mm512_and_si512(a, b) }
        fn or(self, a: V, b: V) -> V { _mm512_or_si512(a, b) }
        fn shift_left(self, a: V, bits: u32) -> V { _mm512_sllv_epi64(a, self.splat(bits.into())) }
        fn shift_right(self, a: V, bits: u32) -> V { _mm512_srlv_epi64(a, self.splat(bits.into())) }
        fn mul_halves(self, a: V, b: V) -> V { _mm512_mul_epu32(a, b) }
        fn mul_wrapping(self, a: V, b: V) -> V { _mm512_mullo_epi64(a, b) }
        fn sub_modulo(self, a: V, b: V, m: V) -> V {
            let difference = self.sub(a, b);
            _mm512_mask_add_epi64(difference, _mm512_cmplt_epu64_mask(a, b), difference, m)
        }
        fn select(self, test: V, a: V, b: V) -> V { _mm512_mask_blend_epi64(_mm512_movepi64_mask(test), b, a) }
        fn mul_add(self, sum: (V, V), a: V, b: V) -> (V, V) {
            (_mm512_madd52lo_epu64(sum.0, a, b), _mm512_madd52hi_epu64(sum.1, a, b))
        }
        fn mul_add_small(self, sum: V, a: V, b: V) -> V { _mm512_madd52lo_epu64(sum, a, b) }
    }
}

const EVEN: [u32; 16] = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30];

impl Lanes for Half<Avx512> {
    type Word = u32;
    type Vector = V;
    const LANES: usize = 16;

    any_width!(Half);

    #[inline(always)]
    fn zip(self, a: V, b: V) -> (V, V) {
        self.0.permute_halves(a, b, [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23], 8)
    }
    #[inline(always)]
    fn unzip(self, a: V, b: V) -> (V, V) {
        self.0.permute_halves(a, b, EVEN, 1)
    }

    intrinsics! {
        fn splat(self, word: u32) -> V { _mm512_set1_epi32(word as i32) }
        fn add(self, a: V, b: V) -> V { _mm512_add_epi32(a, b) }
        fn sub(self, a: V, b: V) -> V { _mm512_sub_epi32(a, b) }
        fn reduce_once(self, a: V, m: V) -> V { _mm512_min_epu32(a, self.sub(a, m)) }
    }
}

impl Multiplier for Half<Avx512> {
    const BITS: u32 = 32;

    intrinsics! {
        fn high(self, a: V, b: V) -> V {
            const TOPS: [u32; 16] = [1, 17, 3, 19, 5, 21, 7, 23, 9, 25, 11, 27, 13, 29, 15, 31];
            let odd = _mm512_mul_epu32(_mm512_srli_epi64::<32>(a), _mm512_srli_epi64::<32>(b));
            _mm512_permutex2var_epi32(_mm512_mul_epu32(a, b), cast(TOPS), odd)
        }
        fn low(self, a: V, b: V) -> V { _mm512_mullo_epi32(a, b) }
    }
}
