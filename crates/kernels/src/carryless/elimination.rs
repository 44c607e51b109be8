//! Gaussian elimination over GF(2) for small matrices, in `O(n^3)` bit operations and without a branch on the data.

use super::lanes::Binary;

/// A multiple of the lanes of every back end.
const PADDING: usize = 8;

/// The augmented matrix `[A | I]`. Word `j` of all rows is stored together, so a vector updates several rows.
pub struct Elimination {
    len: usize,
    stride: usize,
    /// The words of the matrix, then those of the identity, then a mask for each row.
    words: Vec<u64>,
}

impl Elimination {
    pub(super) fn new(len: usize) -> Self {
        let (stride, width) = (len.next_multiple_of(PADDING).max(PADDING), len.div_ceil(64));
        let mut words = vec![0; (2 * width + 1) * stride];
        (0..len).for_each(|row| words[(width + row / 64) * stride + row] = 1 << (row % 64));
        Self { len, stride, words }
    }

    /// Sets a row, which has no more bits than there are rows.
    #[inline]
    pub fn set_row(&mut self, row: usize, words: &[u64]) {
        words.iter().enumerate().for_each(|(index, &word)| self.words[index * self.stride + row] = word);
    }

    /// The left kernel of `A`. A row whose part in `A` has become zero gives a relation; any other row is a pivot for
    /// its highest bit.
    #[inline(always)]
    pub(super) fn relations<S: Binary>(&mut self, simd: S, sink: &mut dyn FnMut(&[u64])) {
        let (stride, width) = (self.stride, self.len.div_ceil(64));
        let (words, masks) = self.words.split_at_mut(2 * width * stride);
        let mut relation = Vec::new();
        for row in 0..self.len {
            let Some(top) = (0..width).rfind(|index| words[index * stride + row] != 0) else {
                relation.clear();
                relation.extend((width..2 * width).map(|index| words[index * stride + row]));
                sink(&relation);
                continue;
            };
            // Earlier rows in the first vector are finished, so it does not matter what becomes of them.
            let (first, zeros) = ((row + 1) / S::LANES * S::LANES, words[top * stride + row].leading_zeros());
            let (masks, column) = (&mut masks[first..], &words[top * stride..][first..stride]);
            for (mask, words) in masks.chunks_exact_mut(S::LANES).zip(column.chunks_exact(S::LANES)) {
                simd.store(
                    mask,
                    simd.sub(simd.splat(0), simd.shift_right(simd.shift_left(simd.load(words), zeros), 63)),
                );
            }
            for index in (0..=top).chain(width..=width + row / 64) {
                let column = &mut words[index * stride..][..stride];
                let pivot = simd.splat(column[row]);
                for (words, mask) in column[first..].chunks_exact_mut(S::LANES).zip(masks.chunks_exact(S::LANES)) {
                    simd.store(words, simd.xor(simd.load(words), simd.and(simd.load(mask), pivot)));
                }
            }
        }
    }
}
