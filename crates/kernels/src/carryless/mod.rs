//! Polynomials over GF(2), packed: bit `i % 64` of word `i / 64` is the coefficient of `x^i`.

mod elimination;
mod euclid;
mod lanes;
mod matrix;
mod product;
mod slots;

pub use elimination::Elimination;
pub(crate) use lanes::Binary;
pub use matrix::BitMatrix;
pub use slots::SlotModulus;

use crate::{Backend, limbs::join};

/// Shifts of up to this many words are not worth a call into vector code.
const INLINE_WORDS: usize = 4;

/// One more than the degree, and zero for zero.
#[inline(always)]
fn bit_len(a: &[u64]) -> usize {
    a.iter().rposition(|&word| word != 0).map_or(0, |top| 64 * (top + 1) - a[top].leading_zeros() as usize)
}

/// The kernels on one back end.
#[derive(Clone, Copy, Debug)]
pub struct Carryless {
    backend: Backend,
    toom: usize,
}

impl Carryless {
    /// Products use Toom's method from `toom` vectors on.
    pub fn new(backend: Backend, toom: usize) -> Self {
        // Below this, a third with its two extra blocks is no shorter than a half.
        Self { backend, toom: toom.max(12) }
    }

    /// `out += a b`, as far as `out` reaches.
    pub fn add_product(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        dispatch!(self.backend, |simd| product::add_product(simd, out, a, b, self.toom));
    }

    /// `out = a^2`, where `out` is twice as long.
    pub fn square(self, out: &mut [u64], a: &[u64]) {
        dispatch!(self.backend, |simd| product::square(simd, out, a));
    }

    /// `out += a x^shift`, as far as `out` reaches.
    #[inline]
    pub fn add_shifted(self, out: &mut [u64], a: &[u64], shift: usize) {
        let Some((first, out)) = out.get_mut(shift / 64..).and_then(<[u64]>::split_first_mut) else { return };
        *first ^= a.first().map_or(0, |word| word << (shift % 64));
        self.add_slice(out, a, 64 - shift % 64);
    }

    /// `out += a div x^start`, as far as `out` reaches.
    #[inline]
    pub fn add_slice(self, out: &mut [u64], a: &[u64], start: usize) {
        let (a, start) = (a.get(start / 64..).unwrap_or(&[]), start % 64);
        if a.len().min(out.len()) <= INLINE_WORDS {
            for (index, out) in out.iter_mut().enumerate().take(a.len()) {
                *out ^= join(a[index], *a.get(index + 1).unwrap_or(&0), start);
            }
        } else {
            self.add_long_slice(out, a, start as u32);
        }
    }

    fn add_long_slice(self, out: &mut [u64], a: &[u64], start: u32) {
        dispatch!(self.backend, |simd| add_slice(simd, out, a, start));
    }

    /// Leaves the remainder by a `g` that is not zero in `f`, and as much of the quotient as fits in `quotient`.
    pub fn divide(self, f: &mut [u64], g: &[u64], quotient: &mut [u64]) {
        dispatch!(self.backend, |simd| euclid::divide(simd, f, g, quotient));
    }

    /// Takes Euclid's steps `(f, g) -> (g, f mod g)`, on slices of one length, while `g` has more than `stop` bits.
    pub fn euclid(self, f: &mut [u64], g: &mut [u64], stop: usize) {
        dispatch!(self.backend, |simd| euclid::steps(simd, f, g, stop));
    }

    /// `a b` modulo `x^degree + tail`, for a degree from 1 to 64. `reciprocal` is the low word of the quotient of
    /// `x^(degree + 64)` by that modulus.
    pub fn mul_modulo(self, a: u64, b: u64, degree: usize, tail: u64, reciprocal: u64) -> u64 {
        dispatch!(self.backend, |simd| {
            let product = simd.mul_word(a, b);
            let high = (product >> degree) as u64;
            let quotient = high ^ (simd.mul_word(high, reciprocal) >> 64) as u64;
            (product ^ simd.mul_word(quotient, tail)) as u64 & u64::MAX >> (64 - degree)
        })
    }

    /// Reduces each of the whole slots in `words`, which hold at most `2 k` bits.
    pub fn reduce_slots(self, words: &mut [u64], modulus: &SlotModulus) {
        dispatch!(self.backend, |simd| modulus.reduce(simd, words));
    }

    /// A zero matrix of at least one row, with `width` words in each.
    pub fn matrix(self, rows: usize, width: usize) -> BitMatrix {
        BitMatrix::new(self.backend.lanes(), rows, width)
    }

    /// A zero square matrix, whose [`relations`](Self::relations) are wanted.
    pub fn elimination(self, len: usize) -> Elimination {
        Elimination::new(len)
    }

    /// Hands `sink` a basis of the sets of rows that sum to zero.
    pub fn relations(self, mut matrix: Elimination, sink: &mut dyn FnMut(&[u64])) {
        dispatch!(self.backend, |simd| matrix.relations(simd, sink));
    }

    /// Cuts the bits of `left` into rows, and sets `out[i]` to row `i` times `matrix`.
    pub fn left_multiply(self, left: &[u64], matrix: &BitMatrix, out: &mut [&mut [u64]]) {
        dispatch!(self.backend, |simd| matrix.left_multiply(simd, left, out));
    }
}

/// `out += a div x^start`, for `start < 64` and an `a` that is not empty.
#[inline(always)]
fn add_slice<S: Binary>(simd: S, out: &mut [u64], a: &[u64], start: u32) {
    let whole = out.len().min(a.len() - 1) / S::LANES * S::LANES;
    let pairs = a.chunks_exact(S::LANES).zip(a[1..].chunks_exact(S::LANES));
    for (out, (low, high)) in out[..whole].chunks_exact_mut(S::LANES).zip(pairs) {
        add_joined(simd, out, low, high, start);
    }
    add_joined(simd, &mut out[whole..], &a[whole..], &a[whole + 1..], start);
}

#[inline(always)]
fn add_joined<S: Binary>(simd: S, out: &mut [u64], low: &[u64], high: &[u64], start: u32) {
    let high = simd.shift_left(simd.shift_left(simd.load(high), 1), 63 - start);
    simd.store(out, simd.xor3(simd.load(out), simd.shift_right(simd.load(low), start), high));
}
