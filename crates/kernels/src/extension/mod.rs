//! Extension fields whose elements fit a word: scalars here, vectors in `bulk`.
//!
//! Each lane holds one element, and a sum of products is reduced once. The elements of the prime field are stored as
//! themselves.

/// Evaluates `$body` with `$scheme` bound to the [`Scheme`] of a field.
macro_rules! with_scheme {
    ($field:expr, |$scheme:ident| $body:expr) => {
        match &$field.layout {
            Layout::Bits($scheme) => $body,
            Layout::Digits(digits) => match digits.chunks {
                2 => with_scheme!(@bind $scheme, Chunked::<2, 3>(digits), $body),
                3 => with_scheme!(@bind $scheme, Chunked::<3, 5>(digits), $body),
                4 => with_scheme!(@bind $scheme, Chunked::<4, 7>(digits), $body),
                _ => with_scheme!(@bind $scheme, Chunked::<6, 11>(digits), $body),
            },
        }
    };
    (@bind $scheme:ident, $value:expr, $body:expr) => {{
        let $scheme = $value;
        $body
    }};
}

mod bits;
mod bulk;
mod digits;

use std::ops::Range;

use bits::Bits;
use digits::{Chunked, Digits};

use crate::{Backend, backend::Portable, carryless::Binary, lanes::Words};

/// `GF(p)[x]` modulo a monic polynomial of degree at least two. It is a field if that is irreducible.
#[derive(Clone, Debug)]
pub struct WordField {
    backend: Backend,
    layout: Layout,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "fields are few, and a box would cost a load in every product")]
enum Layout {
    Bits(Bits),
    Digits(Digits),
}

/// How vectors of elements are multiplied.
trait Scheme<L: Words>: Copy {
    /// An unreduced sum of products.
    type Sum: Copy;

    /// The most products in a sum.
    fn capacity(self) -> usize;
    fn add(self, l: L, a: L::Vector, b: L::Vector) -> L::Vector;
    fn mul_add(self, l: L, sum: &mut Self::Sum, a: L::Vector, b: L::Vector);
    fn empty(self, l: L) -> Self::Sum;
    fn reduce(self, l: L, sum: Self::Sum) -> L::Vector;

    /// Adds `a b + c d`, by one multiplication if [`pairs`](Self::pairs) is true.
    #[inline(always)]
    fn mul_add_pair(self, l: L, sum: &mut Self::Sum, [(a, b), (c, d)]: [(L::Vector, L::Vector); 2]) {
        self.mul_add(l, sum, a, b);
        self.mul_add(l, sum, c, d);
    }

    #[inline(always)]
    fn pairs(self) -> bool {
        false
    }

    /// Adds the products of `term(i)` for `i` in `range`.
    #[inline(always)]
    fn accumulate(
        self,
        l: L,
        sum: &mut Self::Sum,
        mut range: Range<usize>,
        term: impl Fn(usize) -> (L::Vector, L::Vector) + Copy,
    ) {
        while self.pairs() && range.start + 1 < range.end {
            self.mul_add_pair(l, sum, [term(range.start), term(range.start + 1)]);
            range.start += 2;
        }
        for index in range {
            let (a, b) = term(index);
            self.mul_add(l, sum, a, b);
        }
    }

    /// The sum of the products of `term(0), ..., term(count - 1)`.
    #[inline(always)]
    fn sum(self, l: L, count: usize, term: impl Fn(usize) -> (L::Vector, L::Vector) + Copy) -> L::Vector {
        let (mut total, mut start) = (l.splat(0), 0);
        while start < count {
            let (mut sum, end) = (self.empty(l), start + self.capacity().min(count - start));
            self.accumulate(l, &mut sum, start..end, term);
            let sum = self.reduce(l, sum);
            (total, start) = (if start == 0 { sum } else { self.add(l, total, sum) }, end);
        }
        total
    }
}

impl WordField {
    /// For a prime `p` and the reduced coefficients of the modulus below its leading one, if elements fit a word.
    pub fn new(backend: Backend, p: u64, lower: &[u64]) -> Option<Self> {
        let layout = match (p, lower.len()) {
            (_, ..2) => return None,
            (2, _) => Layout::Bits(Bits::new(lower)?),
            _ => Layout::Digits(Digits::new(p, lower)?),
        };
        Some(Self { backend, layout })
    }

    /// The coefficient of `x^index` in `a`, for an index below the degree.
    #[inline]
    pub fn digit(&self, a: u64, index: usize) -> u64 {
        match &self.layout {
            Layout::Bits(_) => a >> index & 1,
            Layout::Digits(digits) => digits.digit(a, index),
        }
    }

    /// The element with these reduced coefficients, lowest first, at most as many as the degree.
    #[inline]
    pub fn pack(&self, coefficients: impl IntoIterator<Item = u64>) -> u64 {
        let place =
            |index: usize| if let Layout::Digits(digits) = &self.layout { digits.place(index) } else { index as u32 };
        coefficients.into_iter().enumerate().fold(0, |word, (index, c)| word | c << place(index))
    }

    /// `a + b`.
    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        match &self.layout {
            Layout::Bits(_) => a ^ b,
            Layout::Digits(digits) => digits.settle(Portable, a + b),
        }
    }

    /// `a - b`.
    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        match &self.layout {
            Layout::Bits(_) => a ^ b,
            Layout::Digits(digits) => digits.settle(Portable, a + (digits.primes() - b)),
        }
    }

    /// `a b`.
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        match &self.layout {
            Layout::Bits(bits) => dispatch!(self.backend, |l| bits.reduce_word(l, l.mul_word(a, b))),
            Layout::Digits(digits) if digits.degree == 2 => digits.mul_quadratic(a, b),
            Layout::Digits(_) => with_scheme!(self, |scheme| scheme.sum(Portable, 1, |_| (a, b))),
        }
    }

    /// `1 / a`, if `a` is a unit.
    pub fn inverse(&self, a: u64) -> Option<u64> {
        match &self.layout {
            Layout::Bits(bits) => bits.inverse(a),
            Layout::Digits(digits) => digits.inverse(a),
        }
    }
}
