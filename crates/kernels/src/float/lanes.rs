//! Arithmetic on eight `f64` at once, for each back end.

use bytemuck::{Pod, Zeroable};

use crate::backend::Portable;

/// How many numbers a [`Line`] holds.
pub const LINE: usize = 8;

/// One cache line of numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub struct Line(pub [f64; LINE]);

// SAFETY: zero bytes are eight times 0.0.
unsafe impl Zeroable for Line {}
// SAFETY: eight `f64` fill the 64 bytes, so there is no padding, and every bit pattern is an `f64`.
unsafe impl Pod for Line {}

impl Line {
    /// Eight copies of `value`.
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; LINE])
    }

    /// The sum of the entries, in a fixed order.
    #[inline(always)]
    pub fn sum(self) -> f64 {
        let [a, b, c, d, e, f, g, h] = self.0;
        ((a + e) + (c + g)) + ((b + f) + (d + h))
    }

    /// The largest entry.
    #[inline(always)]
    pub fn largest(self) -> f64 {
        let [a, b, c, d, e, f, g, h] = self.0;
        larger(larger(larger(a, e), larger(c, g)), larger(larger(b, f), larger(d, h)))
    }
}

/// The maximum as x86 computes it: `b` if either is not a number.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Entry-wise arithmetic on lines, correctly rounded.
pub trait Lanes: Copy {
    /// Whether a register holds a whole line.
    const WIDE: bool = false;
    /// `a + b`.
    fn add(self, a: Line, b: Line) -> Line;
    /// `a - b`.
    fn sub(self, a: Line, b: Line) -> Line;
    /// `a * b`.
    fn mul(self, a: Line, b: Line) -> Line;
    /// `a / b`.
    fn div(self, a: Line, b: Line) -> Line;
    /// The larger of `a` and `b`.
    fn max(self, a: Line, b: Line) -> Line;
    /// `|a|`.
    fn abs(self, a: Line) -> Line;

    /// `sum + factor * a`, rounded twice.
    #[inline(always)]
    fn add_scaled(self, sum: Line, factor: f64, a: Line) -> Line {
        self.add(sum, self.mul(Line::splat(factor), a))
    }
}

macro_rules! portable {
    ($($name:ident: $operation:expr),*) => {$(
        #[inline(always)]
        fn $name(self, a: Line, b: Line) -> Line {
            Line(std::array::from_fn(|i| $operation(a.0[i], b.0[i])))
        }
    )*};
}

impl Lanes for Portable {
    portable!(add: std::ops::Add::add, sub: std::ops::Sub::sub, mul: std::ops::Mul::mul, div: std::ops::Div::div, max: larger);

    #[inline(always)]
    fn abs(self, a: Line) -> Line {
        Line(a.0.map(f64::abs))
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{Lanes, Line};
    use crate::backend::{Avx2, Avx512};

    macro_rules! halves {
        ($($name:ident: $intrinsic:ident),*) => {$(
            #[inline(always)]
            fn $name(self, a: Line, b: Line) -> Line {
                let (a, b): ([__m256d; 2], [__m256d; 2]) = (cast(a), cast(b));
                // SAFETY: `self` proves that the CPU has AVX2.
                cast(unsafe { [$intrinsic(a[0], b[0]), $intrinsic(a[1], b[1])] })
            }
        )*};
    }

    impl Lanes for Avx2 {
        halves!(add: _mm256_add_pd, sub: _mm256_sub_pd, mul: _mm256_mul_pd, div: _mm256_div_pd, max: _mm256_max_pd);

        #[inline(always)]
        fn abs(self, a: Line) -> Line {
            let (a, sign): ([__m256d; 2], __m256d) = (cast(a), cast([-0.0f64; 4]));
            // SAFETY: `self` proves that the CPU has AVX2.
            cast(unsafe { [_mm256_andnot_pd(sign, a[0]), _mm256_andnot_pd(sign, a[1])] })
        }
    }

    macro_rules! whole {
        ($($name:ident: $intrinsic:ident),*) => {$(
            #[inline(always)]
            fn $name(self, a: Line, b: Line) -> Line {
                // SAFETY: `self` proves that the CPU has AVX-512F.
                cast(unsafe { $intrinsic(cast(a), cast(b)) })
            }
        )*};
    }

    impl Lanes for Avx512 {
        const WIDE: bool = true;
        whole!(add: _mm512_add_pd, sub: _mm512_sub_pd, mul: _mm512_mul_pd, div: _mm512_div_pd, max: _mm512_max_pd);

        #[inline(always)]
        fn abs(self, a: Line) -> Line {
            // SAFETY: `self` proves that the CPU has AVX-512F.
            cast(unsafe { _mm512_abs_pd(cast(a)) })
        }
    }
}
