//! The few carry-less operations that differ between back ends.

use crate::{backend::Portable, lanes::Words};

/// A vector is either its 64-bit lanes or, as a block, one polynomial of all its bits.
pub(crate) trait Binary: Words {
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_word(self, a: u64, b: u64) -> u128;
    /// The low and the high words of the products of the lanes.
    fn mul_lanes(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// The product of two blocks, low half first.
    fn mul_block(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// `a` moved up by one lane, with the top lane of `below` coming in.
    fn carry(self, below: Self::Vector, a: Self::Vector) -> Self::Vector;

    #[inline(always)]
    fn xor3(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        self.xor(self.xor(a, b), c)
    }
}

impl Binary for Portable {
    #[inline(always)]
    fn xor(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    /// A carry-less product from integer products of every fourth bit. With the top four bits of `a` set aside, a
    /// column sums at most 15 ones, so its carries stay within the three unused places above it.
    #[inline]
    fn mul_word(self, a: u64, b: u64) -> u128 {
        const FOURTH: u128 = u128::MAX / 15;
        let part = |word: u64, class: usize| u128::from(word & (FOURTH as u64) << class);
        let (mut product, mut top) = (0, 0);
        for class in 0..4 {
            let sum = (0..4).fold(0, |sum, i| sum ^ (part(a << 4 >> 4, i) * part(b, (class + 4 - i) % 4)));
            product |= sum & FOURTH << class;
            top ^= u128::from(a >> 60 << 60) * part(b, class);
        }
        product ^ top
    }

    #[inline(always)]
    fn mul_lanes(self, a: u64, b: u64) -> (u64, u64) {
        let product = self.mul_word(a, b);
        (product as u64, (product >> 64) as u64)
    }

    #[inline(always)]
    fn mul_block(self, a: u64, b: u64) -> [u64; 2] {
        self.mul_lanes(a, b).into()
    }

    #[inline(always)]
    fn carry(self, below: u64, _: u64) -> u64 {
        below
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::Binary;
    use crate::{
        backend::{Avx2, Avx512},
        lanes::intrinsics,
    };

    impl Avx2 {
        intrinsics! {
            fn mul_cell(self, a: __m128i, b: __m128i) -> __m256i {
                let (low, high) = (_mm_clmulepi64_si128::<0>(a, b), _mm_clmulepi64_si128::<0x11>(a, b));
                let sums = _mm_xor_si128(_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b));
                let middle = _mm_xor_si128(_mm_clmulepi64_si128::<1>(sums, sums), _mm_xor_si128(low, high));
                _mm256_set_m128i(
                    _mm_xor_si128(high, _mm_srli_si128::<8>(middle)),
                    _mm_xor_si128(low, _mm_slli_si128::<8>(middle)),
                )
            }
        }
    }

    impl Binary for Avx2 {
        intrinsics! {
            fn xor(self, a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
            fn mul_word(self, a: u64, b: u64) -> u128 {
                cast(_mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64)))
            }
            fn mul_lanes(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
                let ([a0, a1], [b0, b1]): ([__m128i; 2], [__m128i; 2]) = (cast(a), cast(b));
                let even = _mm256_set_m128i(_mm_clmulepi64_si128::<0>(a1, b1), _mm_clmulepi64_si128::<0>(a0, b0));
                let odd = _mm256_set_m128i(_mm_clmulepi64_si128::<0x11>(a1, b1), _mm_clmulepi64_si128::<0x11>(a0, b0));
                (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd))
            }
            fn mul_block(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
                let ([a0, a1], [b0, b1]): ([__m128i; 2], [__m128i; 2]) = (cast(a), cast(b));
                let (low, high) = (self.mul_cell(a0, b0), self.mul_cell(a1, b1));
                let middle = self.xor3(self.mul_cell(_mm_xor_si128(a0, a1), _mm_xor_si128(b0, b1)), low, high);
                [
                    self.xor(low, _mm256_permute2x128_si256::<0x08>(middle, middle)),
                    self.xor(high, _mm256_permute2x128_si256::<0x81>(middle, middle)),
                ]
            }
            fn carry(self, below: __m256i, a: __m256i) -> __m256i {
                _mm256_alignr_epi8::<8>(a, _mm256_permute2x128_si256::<0x21>(below, a))
            }
        }
    }

    impl Avx512 {
        /// Each 128-bit cell of `a` times cell `CELL / 0x55` of `b`, by Karatsuba: the parts at 0, 1 and 2 words.
        #[inline(always)]
        fn mul_cells<const CELL: i32>(self, a: __m512i, b: __m512i) -> [__m512i; 3] {
            // SAFETY: the token proves that the CPU has the instructions, and none of them touches memory.
            unsafe {
                let a_sums = self.xor(a, _mm512_shuffle_epi32::<0x4e>(a));
                let b_sums = self.xor(b, _mm512_shuffle_epi32::<0x4e>(b));
                let cell = _mm512_shuffle_i64x2::<CELL>(b, b);
                let (low, high) = (_mm512_clmulepi64_epi128::<0>(a, cell), _mm512_clmulepi64_epi128::<0x11>(a, cell));
                let middle = _mm512_clmulepi64_epi128::<0>(a_sums, _mm512_shuffle_i64x2::<CELL>(b_sums, b_sums));
                [low, self.xor3(middle, low, high), high]
            }
        }

        /// Adds `a`, moved up by `8 - REST` words, to a double block.
        #[inline(always)]
        fn place<const REST: i32>(self, [low, high]: [__m512i; 2], a: __m512i) -> [__m512i; 2] {
            // SAFETY: the token proves that the CPU has the instructions, and none of them touches memory.
            unsafe {
                let zero = _mm512_setzero_si512();
                [
                    self.xor(low, _mm512_alignr_epi64::<REST>(a, zero)),
                    self.xor(high, _mm512_alignr_epi64::<REST>(zero, a)),
                ]
            }
        }
    }

    impl Binary for Avx512 {
        intrinsics! {
            fn xor(self, a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
            fn mul_word(self, a: u64, b: u64) -> u128 {
                cast(_mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64)))
            }
            fn mul_lanes(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
                let (even, odd) = (_mm512_clmulepi64_epi128::<0>(a, b), _mm512_clmulepi64_epi128::<0x11>(a, b));
                (_mm512_unpacklo_epi64(even, odd), _mm512_unpackhi_epi64(even, odd))
            }
            fn carry(self, below: __m512i, a: __m512i) -> __m512i { _mm512_alignr_epi64::<7>(a, below) }
        }

        #[inline(always)]
        fn mul_block(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            let (first, second) = (self.mul_cells::<0>(a, b), self.mul_cells::<0x55>(a, b));
            let (third, fourth) = (self.mul_cells::<0xaa>(a, b), self.mul_cells::<0xff>(a, b));
            let sum = self.place::<7>([first[0], fourth[2]], first[1]);
            let sum = self.place::<6>(sum, self.xor(first[2], second[0]));
            let sum = self.place::<5>(sum, second[1]);
            let sum = self.place::<4>(sum, self.xor(second[2], third[0]));
            let sum = self.place::<3>(sum, third[1]);
            let sum = self.place::<2>(sum, self.xor(third[2], fourth[0]));
            self.place::<1>(sum, fourth[1])
        }
    }
}
