//! GF(p^k) for odd `p`: the coefficients are digits in a word, each with a spare bit for sums.
//!
//! Up to three consecutive digits form a *chunk*, spread over 32 bits so that one integer product multiplies two
//! chunks as polynomials, with room to add more (Kronecker). The chunks are interleaved in the gaps of one another, so
//! a shift and a mask extract each.

use super::Scheme;
use crate::{
    lanes::Words,
    word::{
        Modulus,
        reduce::{Reducer, Weight},
    },
};

/// The numbers of chunks for which kernels are compiled.
const CHUNKS: [usize; 4] = [2, 3, 4, 6];
const MOST_CHUNKS: usize = 6;
const MOST_DIGITS: usize = 3 * MOST_CHUNKS;
/// Digits share a chunk only if this many products can then share a reduction.
const LEAST_CAPACITY: u64 = 8;
/// Beyond this many products for each reduction, little is gained. Both are estimates.
const MOST_CAPACITY: u64 = 256;
/// Up to this size of `p`, unreduced coefficients are kept below `2^32`.
const NARROW_BITS: u32 = 9;

/// The layout of elements, and the modulus.
#[derive(Clone, Debug)]
pub(super) struct Digits {
    prime: Modulus,
    pub degree: usize,
    pub chunks: usize,
    /// The digits in a chunk, which share 32 bits evenly.
    group: usize,
    /// The bits of a digit, without the spare one.
    bits: u32,
    /// Where each digit begins.
    places: [u8; MOST_DIGITS],
    /// Where each chunk begins, and its bits from there. Chunks past the degree have none.
    offsets: [u32; MOST_CHUNKS],
    masks: [u64; MOST_CHUNKS],
    /// The word whose digits are all one.
    ones: u64,
    capacity: usize,
    /// The digits of `x^degree`, and the indices of those that are not zero.
    tail: [u32; MOST_DIGITS],
    terms: Vec<usize>,
    /// Whether coefficients stay below `2^32` even if those above the degree are moved down unreduced.
    lazy: bool,
    /// `floor(2^32 / p)`, and the weights of the two halves of a word.
    reciprocal: u64,
    halves: [Weight; 2],
}

impl Digits {
    pub fn new(p: u64, lower: &[u64]) -> Option<Self> {
        let (prime, degree) = (Modulus::new(p), lower.len());
        let (bits, square) = (prime.bits(), (p - 1).checked_mul(p - 1)?);
        let column = square.checked_mul(degree as u64)?;
        // The reduction itself adds at most one more column's worth to a coefficient.
        let room = (if bits <= NARROW_BITS { u32::MAX.into() } else { u64::MAX } / column).checked_sub(1)?;
        let fit = |chunks: usize| {
            let group = degree.div_ceil(chunks);
            let slot = 32 / group as u32;
            let (lanes, capacity, least) = match group {
                1 => (64 / (bits + 1), room, 1),
                2 | 3 => (2 * (slot / (bits + 1)), ((1 << slot) - 1) / column, LEAST_CAPACITY),
                _ => return None,
            };
            (degree.div_ceil(group) <= lanes as usize && capacity >= least).then_some((chunks, group, slot, capacity))
        };
        let (chunks, group, slot, capacity) = CHUNKS.into_iter().find_map(fit)?;
        let capacity = capacity.min(MOST_CAPACITY);
        let (mut places, mut offsets, mut masks) = ([0; MOST_DIGITS], [0; MOST_CHUNKS], [0; MOST_CHUNKS]);
        let (mut ones, mut tail) = (0, [0; MOST_DIGITS]);
        for (index, &c) in lower.iter().enumerate() {
            let (chunk, within) = (index / group, (index % group) as u32 * slot);
            let i = chunk as u32;
            offsets[chunk] = if group == 1 { i * (bits + 1) } else { i % 2 * 32 + i / 2 * (bits + 1) };
            masks[chunk] |= ((1 << bits) - 1) << within;
            places[index] = (offsets[chunk] + within) as u8;
            ones |= 1 << places[index];
            tail[index] = prime.neg(c) as u32;
        }
        let terms: Vec<_> = (0..degree).filter(|&index| tail[index] != 0).collect();
        let mut bounds = [capacity * column; 2 * MOST_DIGITS];
        for top in (degree..2 * degree - 1).rev() {
            for &index in &terms {
                let to = top - degree + index;
                bounds[to] = bounds[to].saturating_add(bounds[top].saturating_mul(tail[index].into()));
            }
        }
        let lazy = bounds.iter().all(|&bound| bound <= u32::MAX.into());
        let (capacity, reciprocal) = (capacity as usize, (1 << 32) / p);
        let halves = [1, 1 << 32].map(|power| Weight::new(&prime, prime.reduce(power)));
        Some(Self {
            prime,
            degree,
            chunks,
            group,
            bits,
            places,
            offsets,
            masks,
            ones,
            capacity,
            tail,
            terms,
            lazy,
            reciprocal,
            halves,
        })
    }

    #[inline(always)]
    pub fn place(&self, index: usize) -> u32 {
        self.places[index].into()
    }

    #[inline(always)]
    pub fn digit(&self, a: u64, index: usize) -> u64 {
        a >> self.places[index] & ((1 << self.bits) - 1)
    }

    /// The word whose digits are all `p`.
    #[inline(always)]
    pub fn primes(&self) -> u64 {
        self.ones * self.prime.value()
    }

    /// Subtracts `p` from each digit in `[p, 2 p)`, all at once: adding `2^bits - p` sets the spare bit of just those.
    #[inline(always)]
    pub fn settle<L: Words>(&self, l: L, a: L::Vector) -> L::Vector {
        let spare = self.ones << self.bits;
        let over = l.and(l.add(a, l.splat(spare - self.primes())), l.splat(spare));
        l.sub(a, l.and(l.sub(over, l.shift_right(over, self.bits)), l.splat(self.primes())))
    }

    /// `a b` in a quadratic field.
    #[inline(always)]
    pub fn mul_quadratic(&self, a: u64, b: u64) -> u64 {
        let ([a0, a1], [b0, b1]) = ([0, 1].map(|i| self.digit(a, i)), [0, 1].map(|i| self.digit(b, i)));
        let (top, [t0, t1]) = (self.prime.reduce(a1 * b1), [self.tail[0], self.tail[1]].map(u64::from));
        self.prime.reduce(a0 * b0 + top * t0) | self.prime.reduce(a0 * b1 + a1 * b0 + top * t1) << self.places[1]
    }

    /// Euclid's algorithm, one term of a quotient at a time, scaling so that only the last step inverts.
    pub fn inverse(&self, a: u64) -> Option<u64> {
        let (p, k) = (&self.prime, self.degree);
        // A remainder, and its cofactor.
        let mut rows = [[[0; MOST_DIGITS + 1]; 2]; 2];
        let [mut long, mut short] = rows.each_mut();
        (0..k).for_each(|index| long[0][index] = p.neg(self.tail[index].into()));
        (0..k).for_each(|index| short[0][index] = self.digit(a, index));
        (long[0][k], short[1][0]) = (1, 1);
        let degree = |f: &[u64]| f.iter().rposition(|&c| c != 0);
        let (mut m, mut n) = (k, degree(&short[0][..k])?);
        while n > 0 {
            let (keep, take) = (short[0][n], p.neg(long[0][m]));
            for (to, from, len) in long.iter_mut().zip(&*short).zip([m, k + 1 - n]).map(|((a, b), len)| (a, b, len)) {
                let (below, rest) = to[..len].split_at_mut(m - n);
                below.iter_mut().for_each(|c| *c = p.reduce(*c * keep));
                rest.iter_mut().zip(from).for_each(|(c, d)| *c = p.reduce(*c * keep + d * take));
            }
            m = degree(&long[0][..m])?;
            if m < n {
                (long, short, m, n) = (short, long, n, m);
            }
        }
        let scale = p.inverse(short[0][0])?;
        Some((0..k).fold(0, |word, index| word | p.reduce(short[1][index] * scale) << self.places[index]))
    }

    /// The element for the sums of products of chunks. All kernels share this code, which is unrolled for the lowest
    /// degrees.
    #[inline(never)]
    fn reduce<L: Words, const SUMS: usize>(&self, l: L, sums: &[L::Vector; SUMS]) -> L::Vector {
        l.run(inlined!(|l| match (SUMS, self.group, self.degree) {
            (3, 1, _) => self.reduce_groups::<L, 1, 4>(l, sums, 2, true),
            (5, 1, _) => self.reduce_groups::<L, 1, 6>(l, sums, 3, true),
            (7, 1, _) => self.reduce_groups::<L, 1, 8>(l, sums, 4, true),
            (3, 2, 3) => self.reduce_groups::<L, 2, 8>(l, sums, 3, true),
            (3, 2, _) => self.reduce_groups::<L, 2, 8>(l, sums, 4, true),
            (5, 2, 5) => self.reduce_groups::<L, 2, 12>(l, sums, 5, true),
            (5, 2, _) => self.reduce_groups::<L, 2, 12>(l, sums, 6, true),
            (3, _, 5) => self.reduce_groups::<L, 3, 12>(l, sums, 5, true),
            (3, _, _) => self.reduce_groups::<L, 3, 12>(l, sums, 6, true),
            (5, _, k) => self.reduce_groups::<L, 3, 18>(l, sums, k, false),
            (7, 3, k) => self.reduce_groups::<L, 3, 24>(l, sums, k, false),
            (_, 1, k) => self.reduce_groups::<L, 1, { 2 * MOST_CHUNKS }>(l, sums, k, false),
            (_, 2, k) => self.reduce_groups::<L, 2, { 4 * MOST_CHUNKS }>(l, sums, k, false),
            (_, _, k) => self.reduce_groups::<L, 3, { 6 * MOST_CHUNKS }>(l, sums, k, false),
        }))
    }

    /// `k` is the degree. If it is a constant, it pays to treat the modulus as `dense`.
    #[inline(always)]
    fn reduce_groups<L: Words, const GROUP: usize, const LEN: usize>(
        &self,
        l: L,
        sums: &[L::Vector],
        k: usize,
        dense: bool,
    ) -> L::Vector {
        let (slot, mut columns) = (32 / GROUP as u32, [l.splat(0); LEN]);
        for (index, &sum) in sums.iter().enumerate() {
            for j in 0..2 * GROUP - 1 {
                let part = if GROUP == 1 { sum } else { l.split(l.shift_right(sum, j as u32 * slot), slot).0 };
                columns[index * GROUP + j] = l.add(columns[index * GROUP + j], part);
            }
        }
        for shift in (0..k - 1).rev() {
            let digit = if self.lazy { columns[k + shift] } else { self.residue(l, columns[k + shift]) };
            for term in 0..if dense { k } else { self.terms.len() } {
                let index = if dense { term } else { self.terms[term] };
                let product = l.mul_halves(digit, l.splat(self.tail[index].into()));
                columns[shift + index] = l.add(columns[shift + index], product);
            }
        }
        let mut word = l.splat(0);
        for (&column, &place) in columns[..k].iter().zip(&self.places) {
            word = l.or(word, l.shift_left(self.residue(l, column), place.into()));
        }
        word
    }

    #[inline(always)]
    fn residue<L: Words>(&self, l: L, a: L::Vector) -> L::Vector {
        if L::LANES == 1 {
            let mut word = [0];
            l.store(&mut word, a);
            return l.splat(self.prime.reduce(word[0]));
        }
        if self.bits > NARROW_BITS {
            return Reducer::<L, 2>::new(l, &self.prime, &self.halves).apply(l.split(a, 32).into());
        }
        let (p, quotient) = (l.splat(self.prime.value()), l.shift_right(l.mul_halves(a, l.splat(self.reciprocal)), 32));
        l.reduce_once(l.sub(a, l.mul_halves(quotient, p)), p)
    }
}

/// Products of elements of `CHUNKS` chunks, which have `SUMS = 2 CHUNKS - 1`.
#[derive(Clone, Copy)]
pub(super) struct Chunked<'a, const CHUNKS: usize, const SUMS: usize>(pub &'a Digits);

impl<L: Words, const CHUNKS: usize, const SUMS: usize> Scheme<L> for Chunked<'_, CHUNKS, SUMS> {
    type Sum = [L::Vector; SUMS];

    #[inline(always)]
    fn capacity(self) -> usize {
        self.0.capacity
    }

    #[inline(always)]
    fn add(self, l: L, a: L::Vector, b: L::Vector) -> L::Vector {
        self.0.settle(l, l.add(a, b))
    }

    #[inline(always)]
    fn mul_add(self, l: L, sum: &mut Self::Sum, a: L::Vector, b: L::Vector) {
        let (mut left, mut right) = ([a; CHUNKS], [b; CHUNKS]);
        for i in 0..CHUNKS {
            let (offset, mask) = (self.0.offsets[i], l.splat(self.0.masks[i]));
            (left[i], right[i]) = (l.and(l.shift_right(a, offset), mask), l.and(l.shift_right(b, offset), mask));
        }
        for i in 0..CHUNKS {
            for j in 0..CHUNKS {
                sum[i + j] = l.add(sum[i + j], l.mul_halves(left[i], right[j]));
            }
        }
    }

    #[inline(always)]
    fn empty(self, l: L) -> Self::Sum {
        [l.splat(0); SUMS]
    }

    #[inline(always)]
    fn reduce(self, l: L, sum: Self::Sum) -> L::Vector {
        self.0.reduce(l, &sum)
    }
}
