//! Vectors, as the few traits over which the kernels are written.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;
mod singles;

use bytemuck::Pod;

#[cfg(target_arch = "x86_64")]
pub(crate) use self::avx2::Doubles;
pub(crate) use self::singles::Singles;

use crate::backend::Simd;

/// The width of the multiplier that [`Words::mul_add`] stands for.
pub(crate) const DIGIT_BITS: u32 = 52;
pub(crate) const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

/// The 32-bit lanes of a back end. The token itself stands for its 64-bit lanes.
#[derive(Clone, Copy)]
pub(crate) struct Half<T>(pub T);

/// Lanes of unsigned integers. Sums and differences wrap.
pub(crate) trait Lanes: Copy {
    type Word: Pod;
    type Vector: Pod;
    const LANES: usize;

    /// The low bits of `value`.
    fn word(value: u64) -> Self::Word;
    fn splat(self, word: Self::Word) -> Self::Vector;
    /// The first `LANES` of `words`, or all of them and then zeros. Each must fit a lane.
    fn load(self, words: &[u64]) -> Self::Vector;
    /// Writes as many lanes as `words` has room for.
    fn store(self, words: &mut [u64], a: Self::Vector);
    /// `words`, repeated to fill the lanes. Their number is a power of two, from 2 to `LANES`.
    fn repeat(self, words: &[Self::Word]) -> Self::Vector;
    /// The perfect shuffle `a_0, b_0, a_1, b_1, ...`, in two vectors.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// Undoes [`zip`](Self::zip).
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a - m` if `a >= m`, else `a`; for `a` and `m` at most half a lane's range apart.
    fn reduce_once(self, a: Self::Vector, m: Self::Vector) -> Self::Vector;

    /// `LANES`, where the type has no name.
    #[inline(always)]
    fn width(self) -> usize {
        Self::LANES
    }

    #[inline(always)]
    fn constant(self, value: u64) -> Self::Vector {
        self.splat(Self::word(value))
    }
}

/// Lanes with both halves of a product of `BITS`-bit operands.
pub(crate) trait Multiplier: Lanes {
    const BITS: u32;

    fn high(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a b + c d` modulo `2^BITS`. The default is for lanes of just that width.
    #[inline(always)]
    fn low_sum(self, a: Self::Vector, b: Self::Vector, c: Self::Vector, d: Self::Vector) -> Self::Vector {
        self.add(self.low(a, b), self.low(c, d))
    }
}

/// 64-bit lanes, with exact sums of products of 52-bit digits: IFMA, or its imitation.
pub(crate) trait Words: Lanes<Word = u64> + Simd {
    /// A running sum of products.
    type Sum: Copy;

    /// The first `LANES` of `words`, widened.
    fn load_halves(self, words: &[u32]) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Shifts by less than 64 bits.
    fn shift_left(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// Shifts by less than 64 bits.
    fn shift_right(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// The product of the low 32 bits of each.
    fn mul_halves(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The product modulo `2^64`.
    fn mul_wrapping(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a - b`, plus `m` if `a < b`.
    fn sub_modulo(self, a: Self::Vector, b: Self::Vector, m: Self::Vector) -> Self::Vector;
    /// `a` where the top bit of `test` is set, else `b`.
    fn select(self, test: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// A digit, in the form that [`mul_add`](Self::mul_add) takes.
    #[inline(always)]
    fn operand(self, digit: Self::Vector) -> Self::Vector {
        digit
    }

    /// [`operand`](Self::operand) for one word.
    #[inline(always)]
    fn operand_word(digit: u64) -> u64 {
        digit
    }

    /// An empty sum, for exactly `terms` calls of [`mul_add`](Self::mul_add), at most 2048.
    fn start(self, terms: usize) -> Self::Sum;
    /// Adds the product of two operands.
    fn mul_add(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// Adds `2^52 a b`, for plain integers `a < 2^12` and `b < 2^32`.
    fn mul_add_high(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// The low 52 bits of a sum, and the rest.
    fn finish(self, sum: Self::Sum) -> (Self::Vector, Self::Vector);

    /// The low 52 bits of the product of two plain digits, and the rest.
    #[inline(always)]
    fn mul_digits(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector) {
        self.finish(self.mul_add(self.start(1), self.operand(a), self.operand(b)))
    }

    /// `sum + a b`, for plain integers below `2^32` whose product is below `2^52`.
    #[inline(always)]
    fn mul_add_small(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.add(sum, self.mul_halves(a, b))
    }

    /// The low `bits` bits of each lane, and the rest.
    #[inline(always)]
    fn split(self, a: Self::Vector, bits: u32) -> (Self::Vector, Self::Vector) {
        (self.and(a, self.splat((1 << bits) - 1)), self.shift_right(a, bits))
    }
}

/// Defines trait methods whose whole body is one expression of intrinsics.
#[cfg(target_arch = "x86_64")]
macro_rules! intrinsics {
    ($(fn $name:ident($this:ident $(, $argument:ident: $type:ty)*) $(-> $result:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name($this $(, $argument: $type)*) $(-> $result)? {
            // SAFETY: the token proves that the CPU has the instructions. A body that touches memory either checks
            // the slice's length first or masks the access to it.
            unsafe { $body }
        }
    )*};
}
#[cfg(target_arch = "x86_64")]
pub(crate) use intrinsics;

/// The methods that are the same for every width of register: of [`Lanes`], of [`Words`], and of a [`Half`].
#[cfg(target_arch = "x86_64")]
macro_rules! any_width {
    (Lanes) => {
        #[inline(always)]
        fn word(value: u64) -> u64 {
            value
        }
        #[inline(always)]
        fn repeat(self, words: &[u64]) -> V {
            self.repeat_bytes(bytemuck::cast_slice(words))
        }
    };
    (Words) => {
        #[inline(always)]
        fn mul_add_high(self, sum: (V, V), a: V, b: V) -> (V, V) {
            (sum.0, self.mul_add_small(sum.1, a, b))
        }
        #[inline(always)]
        fn finish(self, sum: (V, V)) -> (V, V) {
            let (low, carry) = self.split(sum.0, DIGIT_BITS);
            (low, self.add(sum.1, carry))
        }
    };
    (Half) => {
        #[inline(always)]
        fn word(value: u64) -> u32 {
            value as u32
        }
        #[inline(always)]
        fn load(self, words: &[u64]) -> V {
            let (low, high) = words.split_at(words.len().min(Self::LANES / 2));
            self.unzip(self.0.load(low), self.0.load(high)).0
        }
        #[inline(always)]
        fn store(self, words: &mut [u64], a: V) {
            let (low, high) = words.split_at_mut(words.len().min(Self::LANES / 2));
            let (first, second) = self.zip(a, self.splat(0));
            self.0.store(low, first);
            self.0.store(high, second);
        }
        #[inline(always)]
        fn repeat(self, words: &[u32]) -> V {
            self.0.repeat_bytes(bytemuck::cast_slice(words))
        }
    };
}
#[cfg(target_arch = "x86_64")]
use any_width;
