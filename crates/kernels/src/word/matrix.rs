//! Matrix products modulo a word.
//!
//! The right operand is packed once into panels a few vectors wide. Sums stay unreduced in registers for a whole
//! stretch of the inner dimension. A product costs one multiplier operation for a small modulus, two for a one-digit
//! modulus, and six for a full word.

use std::ops::Range;

use super::{
    Modulus,
    reduce::{DIGIT_MODULUS_BITS, Reducer, SMALL_BITS},
};
use crate::{
    Backend,
    buffer::Buffer,
    lanes::{DIGIT_BITS, DIGIT_MASK, Words},
};

/// Rows of the left operand that share one pass over a panel.
const ROWS: usize = 4;
/// Terms that are summed before a reduction.
const STRETCH: usize = 512;

/// The right operand of products.
#[derive(Debug)]
pub struct Matrix {
    backend: Backend,
    modulus: Modulus,
    rows: usize,
    columns: usize,
    /// Columns in a panel.
    panel: usize,
    /// Panel after panel, row after row. Entries take 32 bits for a small modulus.
    entries: Buffer,
}

impl Matrix {
    /// A zero matrix.
    pub fn new(backend: Backend, modulus: Modulus, rows: usize, columns: usize) -> Self {
        let small = modulus.bits() <= SMALL_BITS;
        let panel = backend.lanes() * (1 + usize::from(small)) * (1 + usize::from(backend.lanes() == 8));
        let entries = rows * columns.next_multiple_of(panel);
        let entries = Buffer::zeroed(if small { entries.div_ceil(2) } else { entries });
        Self { backend, modulus, rows, columns, panel, entries }
    }

    /// Sets the first entries of a row.
    pub fn set_row(&mut self, row: usize, values: &[u64]) {
        assert!(row < self.rows && values.len() <= self.columns);
        for (index, values) in values.chunks(self.panel).enumerate() {
            let start = (index * self.rows + row) * self.panel;
            if self.modulus.bits() <= SMALL_BITS {
                self.entries.view_mut()[start..].iter_mut().zip(values).for_each(|(to, &from)| *to = from as u32);
            } else {
                self.entries.view_mut()[start..][..values.len()].copy_from_slice(values);
            }
        }
    }

    /// Cuts `left` into rows, the last perhaps short, and sets `out[i]` to row `i` times this matrix.
    pub fn left_multiply(&self, left: &[u64], out: &mut [&mut [u64]]) {
        assert!(out.len() == left.len().div_ceil(self.rows) && out.iter().all(|row| row.len() == self.columns));
        dispatch!(self.backend, |l| self.multiply(l, left, out))
    }

    #[inline(always)]
    fn multiply<L: Words>(&self, l: L, left: &[u64], out: &mut [&mut [u64]]) {
        let modulus = &self.modulus;
        match (modulus.bits(), L::LANES) {
            (..=SMALL_BITS, 8) => self.sweep::<L, _, 4, 1>(l, Small(Reducer::for_digits(l, modulus)), left, out),
            (..=SMALL_BITS, _) => self.sweep::<L, _, 2, 1>(l, Small(Reducer::for_digits(l, modulus)), left, out),
            (..=DIGIT_MODULUS_BITS, 8) => self.sweep::<L, _, 2, 1>(l, Digit(Reducer::for_sums(l, modulus)), left, out),
            (..=DIGIT_MODULUS_BITS, _) => self.sweep::<L, _, 1, 1>(l, Digit(Reducer::for_sums(l, modulus)), left, out),
            (_, 8) => self.sweep::<L, _, 2, 4>(l, Full(Reducer::for_sums(l, modulus)), left, out),
            (_, _) => self.sweep::<L, _, 1, 4>(l, Full(Reducer::for_sums(l, modulus)), left, out),
        }
    }

    #[inline(always)]
    fn sweep<L: Words, S: Scheme<L, PIECES>, const WIDTH: usize, const PIECES: usize>(
        &self,
        l: L,
        scheme: S,
        left: &[u64],
        out: &mut [&mut [u64]],
    ) {
        debug_assert_eq!(self.panel, WIDTH * L::LANES);
        let mut packed = vec![[[0; PIECES]; ROWS]; out.len().div_ceil(ROWS) * self.rows];
        for (row, values) in left.chunks(self.rows).enumerate() {
            for (slot, &value) in packed[row / ROWS * self.rows..].iter_mut().zip(values) {
                slot[row % ROWS] = S::pieces(&self.modulus, value);
            }
        }
        let p = l.splat(self.modulus.value());
        let panels = self.entries.view::<S::Entry>().chunks_exact(self.rows * self.panel);
        for (first_column, panel) in (0..self.columns).step_by(self.panel).zip(panels) {
            for start in (0..self.rows).step_by(STRETCH) {
                let terms: Range<usize> = start..self.rows.min(start + STRETCH);
                for (group, out) in packed.chunks_exact(self.rows).zip(out.chunks_mut(ROWS)) {
                    let mut sums = [[S::start(l, terms.len()); WIDTH]; ROWS];
                    let entries = panel[start * self.panel..].chunks_exact(WIDTH * L::LANES);
                    for (scalars, entries) in group[terms.clone()].iter().zip(entries) {
                        for column in 0..WIDTH {
                            let entry = S::load(l, &entries[column * L::LANES..][..L::LANES]);
                            for row in 0..ROWS {
                                sums[row][column] = S::mul_add(l, sums[row][column], &scalars[row], entry);
                            }
                        }
                    }
                    for (sums, out) in { sums }.into_iter().zip(out) {
                        for (sum, out) in sums.into_iter().zip(out[first_column..].chunks_mut(L::LANES)) {
                            let value = scheme.reduce(sum);
                            l.store(
                                out,
                                if start == 0 { value } else { l.sub_modulo(l.load(out), l.sub(p, value), p) },
                            );
                        }
                    }
                }
            }
        }
    }
}

/// How a scalar of the left operand, cut into `PIECES`, multiplies a vector of entries.
trait Scheme<L: Words, const PIECES: usize> {
    type Entry: bytemuck::Pod;
    type Sum: Copy;

    fn pieces(modulus: &Modulus, scalar: u64) -> [u64; PIECES];
    fn load(l: L, entries: &[Self::Entry]) -> L::Vector;
    fn start(l: L, terms: usize) -> Self::Sum;
    fn mul_add(l: L, sum: Self::Sum, scalar: &[u64; PIECES], entries: L::Vector) -> Self::Sum;
    fn reduce(&self, sum: Self::Sum) -> L::Vector;
}

struct Small<L: Words>(Reducer<L, 1>);

impl<L: Words> Scheme<L, 1> for Small<L> {
    type Entry = u32;
    type Sum = L::Vector;

    #[inline(always)]
    fn pieces(_: &Modulus, scalar: u64) -> [u64; 1] {
        [scalar]
    }
    #[inline(always)]
    fn load(l: L, entries: &[u32]) -> L::Vector {
        l.load_halves(entries)
    }
    #[inline(always)]
    fn start(l: L, _: usize) -> L::Vector {
        l.splat(0)
    }
    #[inline(always)]
    fn mul_add(l: L, sum: L::Vector, scalar: &[u64; 1], entries: L::Vector) -> L::Vector {
        l.mul_add_small(sum, l.splat(scalar[0]), entries)
    }
    #[inline(always)]
    fn reduce(&self, sum: L::Vector) -> L::Vector {
        self.0.apply([sum])
    }
}

struct Digit<L: Words>(Reducer<L, 3>);

impl<L: Words> Scheme<L, 1> for Digit<L> {
    type Entry = u64;
    type Sum = L::Sum;

    #[inline(always)]
    fn pieces(_: &Modulus, scalar: u64) -> [u64; 1] {
        [L::operand_word(scalar)]
    }
    #[inline(always)]
    fn load(l: L, entries: &[u64]) -> L::Vector {
        l.operand(l.load(entries))
    }
    #[inline(always)]
    fn start(l: L, terms: usize) -> L::Sum {
        l.start(terms)
    }
    #[inline(always)]
    fn mul_add(l: L, sum: L::Sum, scalar: &[u64; 1], entries: L::Vector) -> L::Sum {
        l.mul_add(sum, l.splat(scalar[0]), entries)
    }
    #[inline(always)]
    fn reduce(&self, sum: L::Sum) -> L::Vector {
        self.0.reduce_sum(sum)
    }
}

/// For a full word: `s (low + 2^32 high) = s low + (2^32 s mod p) high`, with both scalars cut into 52 and 12 bits.
struct Full<L: Words>(Reducer<L, 3>);

impl<L: Words> Scheme<L, 4> for Full<L> {
    type Entry = u64;
    type Sum = L::Sum;

    #[inline(always)]
    fn pieces(modulus: &Modulus, scalar: u64) -> [u64; 4] {
        let shifted = modulus.divide(u128::from(scalar) << 32).1;
        let digit = |value: u64| L::operand_word(value & DIGIT_MASK);
        [digit(scalar), scalar >> DIGIT_BITS, digit(shifted), shifted >> DIGIT_BITS]
    }
    #[inline(always)]
    fn load(l: L, entries: &[u64]) -> L::Vector {
        l.load(entries)
    }
    #[inline(always)]
    fn start(l: L, terms: usize) -> L::Sum {
        l.start(2 * terms)
    }
    #[inline(always)]
    fn mul_add(l: L, sum: L::Sum, scalar: &[u64; 4], entries: L::Vector) -> L::Sum {
        let (low, high) = l.split(entries, 32);
        let sum = l.mul_add_high(l.mul_add(sum, l.splat(scalar[0]), l.operand(low)), l.splat(scalar[1]), low);
        l.mul_add_high(l.mul_add(sum, l.splat(scalar[2]), l.operand(high)), l.splat(scalar[3]), high)
    }
    #[inline(always)]
    fn reduce(&self, sum: L::Sum) -> L::Vector {
        self.0.reduce_sum(sum)
    }
}
