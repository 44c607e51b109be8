//! Matrices over GF(2).

use super::lanes::Binary;
use crate::limbs::word_at;

/// The vectors in a strip of columns.
const STRIP: usize = 4;
/// The groups of four rows whose sums are in the first-level cache at once.
const GROUPS: usize = 4;

/// A matrix of bits, as the right operand of products. It is stored in strips of columns, so a product streams it.
pub struct BitMatrix {
    rows: usize,
    strip: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    pub(super) fn new(lanes: usize, rows: usize, width: usize) -> Self {
        let strip = STRIP * lanes;
        Self { rows, strip, words: vec![0; rows * width.next_multiple_of(strip)] }
    }

    /// Sets the first words of a row.
    pub fn set_row(&mut self, row: usize, words: &[u64]) {
        for (strip, words) in self.words.chunks_exact_mut(self.rows * self.strip).zip(words.chunks(self.strip)) {
            strip[row * self.strip..][..words.len()].copy_from_slice(words);
        }
    }

    /// The method of four Russians: the sixteen sums of each four rows serve every row of `left`.
    #[inline(always)]
    pub(super) fn left_multiply<S: Binary>(&self, simd: S, left: &[u64], out: &mut [&mut [u64]]) {
        assert_eq!(self.strip, STRIP * S::LANES, "a matrix is used on the back end that made it");
        let zero = [simd.splat(0); STRIP];
        let (mut tables, mut sums) = ([[zero; 16]; GROUPS], vec![zero; out.len()]);
        for (index, strip) in self.words.chunks_exact(self.rows * self.strip).enumerate() {
            for (rows, first) in strip.chunks(4 * GROUPS * self.strip).zip((0..).step_by(4 * GROUPS)) {
                for (table, rows) in tables.iter_mut().zip(rows.chunks(4 * STRIP * S::LANES)) {
                    tabulate(simd, table, rows);
                }
                let mask = (1 << (rows.len() / self.strip)) - 1;
                for (block, sum) in sums.iter_mut().enumerate() {
                    let (bits, mut total) = (word_at(left, block * self.rows + first) as usize & mask, *sum);
                    for (group, table) in tables.iter().enumerate() {
                        for (total, &term) in total.iter_mut().zip(&table[bits >> (4 * group) & 15]) {
                            *total = simd.xor(*total, term);
                        }
                    }
                    *sum = total;
                }
            }
            for (out, sum) in out.iter_mut().zip(&mut sums) {
                for (out, vector) in out[index * self.strip..].chunks_mut(S::LANES).zip(std::mem::replace(sum, zero)) {
                    simd.store(out, vector);
                }
            }
        }
    }
}

/// The sums of the subsets of up to four rows of a strip.
#[inline(always)]
fn tabulate<S: Binary>(simd: S, table: &mut [[S::Vector; STRIP]; 16], rows: &[u64]) {
    for column in 0..STRIP {
        let mut sums = [simd.splat(0); 16];
        for row in 0..4 {
            let start = (row * STRIP + column) * S::LANES;
            let vector = if let Some(words) = rows.get(start..start + S::LANES) { simd.load(words) } else { sums[0] };
            for subset in 0..1 << row {
                sums[subset | 1 << row] = simd.xor(sums[subset], vector);
            }
        }
        for (entry, &sum) in table.iter_mut().zip(&sums).skip(1) {
            entry[column] = sum;
        }
    }
}
