//! Division and Euclid's algorithm over GF(2), a word at a time, in `O(n^2)` word products.

use std::hint::select_unpredictable as select;

use super::{
    bit_len,
    lanes::Binary,
    product::{add_by_words, add_scaled},
};
use crate::limbs::word_at;

/// Operands of up to this many words are done in scalar code. An estimate.
const SCALAR_WORDS: usize = 4;

/// The product of series in `1 / x` whose constant term is bit 63.
#[inline(always)]
fn mul_series<S: Binary>(simd: S, a: u64, b: u64) -> u64 {
    (simd.mul_word(a, b) >> 63) as u64
}

/// Leaves the remainder in `f`, and as much of the quotient as fits in `quotient`. `g` is not zero.
#[inline(always)]
pub(super) fn divide<S: Binary>(simd: S, f: &mut [u64], g: &[u64], quotient: &mut [u64]) {
    let degree = bit_len(g) - 1;
    let (g, len) = (&g[..=degree / 64], bit_len(f).saturating_sub(degree));
    let top = if degree < 64 { g[0] << (63 - degree) } else { word_at(g, degree - 63) };
    // Newton's iteration for `1 / g`: in characteristic two, `r (2 - r g) = r^2 g`, and `g^2 = 1` to two terms.
    let (mut reciprocal, mut terms) = (top, 2);
    while terms < len.min(64) {
        (reciprocal, terms) = (mul_series(simd, mul_series(simd, reciprocal, reciprocal), top), 2 * terms);
    }
    for index in (0..len.div_ceil(64)).rev() {
        let word = mul_series(simd, word_at(f, degree + 64 * index), reciprocal);
        if g.len() <= SCALAR_WORDS {
            add_by_words(simd, &mut f[index..], g, &[word]);
        } else {
            add_scaled(simd, &mut f[index..], g, word);
        }
        if let Some(slot) = quotient.get_mut(index) {
            *slot = word;
        }
    }
}

/// Euclid's steps on two words, `a` not the shorter, while `b` has more than `stop` bits. The same steps are taken on
/// `rows`. The only branch is the loop's.
#[inline(always)]
fn word_steps([mut a, mut b]: [u64; 2], [mut upper, mut lower]: [u64; 2], stop: usize) -> ([u64; 2], [u64; 2]) {
    let (mut a_zeros, mut b_zeros) = (a.leading_zeros(), b.leading_zeros());
    while b_zeros as usize + stop < 64 {
        let shift = b_zeros - a_zeros;
        let (rest, row) = (a ^ b << shift, upper ^ lower << shift);
        let zeros = rest.leading_zeros();
        let ended = zeros > b_zeros;
        (a, b) = (select(ended, b, rest), select(ended, rest, b));
        (upper, lower) = (select(ended, lower, row), select(ended, row, lower));
        (a_zeros, b_zeros) = (select(ended, b_zeros, zeros), select(ended, zeros, b_zeros));
    }
    ([a, b], [upper, lower])
}

/// Replaces `(f, g)` by its product with a matrix, each of whose rows is the two halves of a word. Neither grows.
#[inline(always)]
fn apply<S: Binary>(simd: S, f: &mut [u64], g: &mut [u64], rows: [u64; 2]) {
    let rows = [[rows[0] & 0xffff_ffff, rows[0] >> 32], [rows[1] & 0xffff_ffff, rows[1] >> 32]];
    if f.len() <= SCALAR_WORDS {
        let mut sums = [0u128; 2];
        for (f, g) in f.iter_mut().zip(g) {
            for (sum, row) in sums.iter_mut().zip(rows) {
                *sum = *sum >> 64 ^ simd.mul_word(*f, row[0]) ^ simd.mul_word(*g, row[1]);
            }
            (*f, *g) = (sums[0] as u64, sums[1] as u64);
        }
        return;
    }
    let mut below = [simd.splat(0); 2];
    for (f, g) in f.chunks_mut(S::LANES).zip(g.chunks_mut(S::LANES)) {
        let (a, b) = (simd.load(f), simd.load(g));
        for (index, out) in [f, g].into_iter().enumerate() {
            let left = simd.mul_lanes(a, simd.splat(rows[index][0]));
            let right = simd.mul_lanes(b, simd.splat(rows[index][1]));
            let high = simd.xor(left.1, right.1);
            simd.store(out, simd.xor3(left.0, right.0, simd.carry(below[index], high)));
            below[index] = high;
        }
    }
}

/// Euclid's steps while `g` has more than `stop` bits, on slices of one length.
///
/// Lehmer's algorithm: the steps are found on the top 64 bits. While the divisor keeps more than 32 of those, the
/// cofactors have at most 32, so the lower bits cannot change a quotient.
#[inline(always)]
pub(super) fn steps<S: Binary>(simd: S, mut f: &mut [u64], mut g: &mut [u64], stop: usize) {
    loop {
        let (f_len, g_len) = (bit_len(f), bit_len(g));
        if g_len <= stop {
            return;
        }
        let words = f_len.max(g_len).div_ceil(64);
        // Whole vectors are kept where they exist: a load stalls after a partial store.
        let kept = if words <= SCALAR_WORDS { words } else { words.next_multiple_of(S::LANES).min(f.len()) };
        (f, g) = (&mut f[..kept], &mut g[..kept]);
        if f_len < g_len || words > 1 && f_len - g_len >= 32 {
            divide(simd, f, g, &mut []);
            f.swap_with_slice(g);
        } else if words == 1 {
            [f[0], g[0]] = word_steps([f[0], g[0]], [0; 2], stop).0;
        } else {
            let cut = f_len - 64;
            let rows = word_steps([word_at(f, cut), word_at(g, cut)], [1, 1 << 32], stop.saturating_sub(cut).max(32)).1;
            apply(simd, f, g, rows);
        }
    }
}
