//! Polynomial products by number-theoretic transforms.
//!
//! A polynomial becomes a [`Spectrum`]: its values, at the points of a [`Shape`], modulo each of a few primes. Sums of
//! products of spectra are interpolated, and the integer coefficients are reduced modulo the ring's own modulus as
//! they are recovered. A transform of `n` points costs `n log n / 2` vector butterflies per prime, over the lanes.

mod arithmetic;
mod butterflies;
mod integer;
mod multiword;
mod primes;
mod row;
mod shape;
mod word;

use std::ops::Range;

use bytemuck::cast_slice_mut;
pub use integer::mul_limbs;
pub use multiword::{MultiwordMatrix, MultiwordTransform};
pub use shape::Shape;
pub use word::{OwnRoots, WordTransform};

use self::{
    arithmetic::{Arithmetic, Transforms},
    primes::Prime,
};
use crate::{buffer::Buffer, lanes::Lanes};

/// A transformed polynomial. Only the transform that made it can read it.
#[derive(Debug)]
pub struct Spectrum {
    shape: Shape,
    rows: Rows,
}

impl Spectrum {
    #[inline(always)]
    fn part<L: Lanes>(&self, row: usize, position: usize, len: usize) -> &[L::Vector] {
        &self.rows.row(row)[self.shape.locate(position, len) / L::LANES..][..len / L::LANES]
    }
}

/// The term `left (right - less)` of a sum.
#[derive(Clone, Copy, Debug)]
pub struct Product<'a> {
    /// The first factor.
    pub left: &'a Spectrum,
    /// The second factor.
    pub right: &'a Spectrum,
    /// What to take from the second factor first.
    pub less: Option<&'a Spectrum>,
}

impl<'a> Product<'a> {
    /// `left right`.
    pub fn new(left: &'a Spectrum, right: &'a Spectrum) -> Self {
        Self { left, right, less: None }
    }
}

/// One aligned row of words for each prime.
#[derive(Debug)]
struct Rows {
    buffer: Buffer,
    stride: usize,
}

impl Rows {
    fn new(count: usize, words: usize) -> Self {
        // An odd number of cache lines keeps a column from falling into one cache set.
        let stride = if count > 4 { 8 * (words.div_ceil(8) | 1) } else { words.next_multiple_of(8) };
        Self { buffer: Buffer::new(count * stride), stride }
    }

    #[inline(always)]
    fn row<T: bytemuck::Pod>(&self, index: usize) -> &[T] {
        let stride = self.stride * 8 / size_of::<T>();
        &self.buffer.view()[index * stride..][..stride]
    }

    #[inline(always)]
    fn row_mut<T: bytemuck::Pod>(&mut self, index: usize) -> &mut [T] {
        let stride = self.stride * 8 / size_of::<T>();
        &mut self.buffer.view_mut()[index * stride..][..stride]
    }
}

/// Runs two jobs, perhaps at once.
pub type Fork<'a> = &'a (dyn Fn(&mut (dyn FnMut() + Send), &mut (dyn FnMut() + Send)) + Sync);

/// Runs `job` on all of `items` pieces of `words`, each `size` long, or with a fork on two halves that meet at a
/// multiple of `align`. It gets the range of its pieces, and their words.
fn share(
    fork: Option<Fork>,
    words: &mut [u64],
    [items, size, align]: [usize; 3],
    job: &(dyn Fn(Range<usize>, &mut [u64]) + Sync),
) {
    let half = (items / 2).next_multiple_of(align);
    match fork.filter(|_| 0 < half && half < items) {
        Some(fork) => {
            let (low, high) = words.split_at_mut(half * size);
            fork(&mut || job(0..half, low), &mut || job(half..items, high));
        }
        None => job(0..items, words),
    }
}

// The two functions below keep one compiled copy of the transforms for each back end.

/// Transforms the first `len` coefficients of rows that lie `stride` words apart, modulo these wide primes.
#[inline(never)]
fn forward_wide<L: Transforms>(l: L, rows: &mut [u64], stride: usize, primes: Range<usize>, shape: Shape, len: usize) {
    l.run(inlined!(|l| {
        for (index, row) in primes.zip(rows.chunks_exact_mut(stride)) {
            let prime = Prime::wide(index);
            row::forward(L::Wide::new(l, prime), prime, shape, cast_slice_mut(row), len.div_ceil(L::LANES));
        }
    }));
}

/// See [`row::inverse`].
#[inline(never)]
fn inverse_wide<L: Transforms>(l: L, products: &[Product], count: usize, shape: Shape, fork: Option<Fork>) -> Rows {
    let mut rows = Rows::new(count, shape.points() + shape.second);
    let stride = rows.stride;
    share(fork, rows.buffer.view_mut(), [count, stride, 1], &|primes, rows| {
        l.run(inlined!(|l| {
            for (index, row) in primes.zip(rows.chunks_exact_mut(stride)) {
                let prime = Prime::wide(index);
                row::inverse(L::Wide::new(l, prime), prime, shape, products, index, cast_slice_mut(row));
            }
        }));
    });
    rows
}

/// The inverse modulo wide prime `index` of the product of the others among the first `count`.
fn cofactor_inverse(index: usize, count: usize) -> u64 {
    let modulus = &Prime::wide(index).modulus;
    let others = (0..count).filter(|&other| other != index);
    let product =
        others.fold(1, |product, other| modulus.mul(product, modulus.reduce(Prime::wide(other).modulus.value())));
    modulus.inverse(product).expect("the primes are distinct")
}
