//! Finite fields that work on many evaluation points at once.

use polyfac_kernels::word::batch as kernel;
pub use polyfac_kernels::word::batch::BLOCK;

use super::{FiniteField, MultiwordRing, Vectors, WordRing};

/// The bulk operations of evaluation and interpolation. Slices hold elements as [`Vectors`] lays them out.
pub trait Batch: FiniteField + Vectors<Word = u64> {
    /// `a_i *= b_i`, for vectors of one length.
    fn mul_vector(&self, a: &mut [u64], b: &[u64]) {
        plain::mul_vector(self, a, b);
    }

    /// Sets `out` to the coefficients from number `start` on of `sum a b`, for polynomials whose coefficients are
    /// blocks. Blocks multiply element by element. An operand may be empty, and `out` may pass the end of the sum.
    fn block_products(&self, out: &mut [u64], start: usize, pairs: &[(&[u64], &[u64])]) {
        plain::block_products(self, out, start, pairs);
    }

    /// `out_i -= sum a_i b_i`, for vectors of one length, which is a whole number of blocks.
    fn sub_products(&self, out: &mut [u64], pairs: &[(&[u64], &[u64])]) {
        let mut product = out.to_vec();
        for (a, b) in pairs {
            product.copy_from_slice(a);
            self.mul_vector(&mut product, b);
            self.sub_vector(out, &product);
        }
    }

    /// For each group of terms `(c, m)`, sets its row of `out` to `sum c m^k` for `k = 0, 1, ...`. Group `g` ends
    /// before term `ends[g]` and is not empty. The rows have one length, which is a whole number of blocks.
    fn power_sums(&self, out: &mut [u64], coefficients: &[u64], nodes: &[u64], ends: &[usize]) {
        plain::power_sums(self, out, coefficients, nodes, ends);
    }
}

impl Batch for WordRing {
    #[inline]
    fn mul_vector(&self, a: &mut [u64], b: &[u64]) {
        kernel::mul_vector(self.tuning().backend(), self.modulus(), a, b);
    }

    #[inline]
    fn block_products(&self, out: &mut [u64], start: usize, pairs: &[(&[u64], &[u64])]) {
        kernel::block_products(self.tuning().backend(), self.modulus(), out, start, pairs);
    }

    fn sub_products(&self, out: &mut [u64], pairs: &[(&[u64], &[u64])]) {
        kernel::sub_products(self.tuning().backend(), self.modulus(), out, pairs);
    }

    fn power_sums(&self, out: &mut [u64], coefficients: &[u64], nodes: &[u64], ends: &[usize]) {
        kernel::power_sums(self.tuning().backend(), self.modulus(), out, coefficients, nodes, ends);
    }
}

impl Batch for MultiwordRing {}

/// The operations of [`Batch`], one element at a time.
pub mod plain {
    use super::{BLOCK, Vectors};

    /// [`Batch::mul_vector`](super::Batch::mul_vector).
    pub fn mul_vector<R: Vectors<Word = u64>>(ring: &R, a: &mut [u64], b: &[u64]) {
        for (a, b) in a.chunks_exact_mut(ring.width()).zip(b.chunks_exact(ring.width())) {
            ring.store(ring.mul(&ring.load(a), &ring.load(b)), a);
        }
    }

    /// [`Batch::block_products`](super::Batch::block_products).
    #[inline(never)]
    pub fn block_products<R: Vectors<Word = u64>>(ring: &R, out: &mut [u64], start: usize, pairs: &[(&[u64], &[u64])]) {
        let (width, block) = (ring.width(), BLOCK * ring.width());
        let (mut left, mut right, mut product) = (Vec::new(), Vec::new(), Vec::new());
        out.fill(0);
        for &(a, b) in pairs.iter().filter(|(a, b)| !a.is_empty() && !b.is_empty()) {
            let len = ((a.len() + b.len()) / block - 1).saturating_sub(start).min(out.len() / block);
            product.resize(len * width, 0);
            for lane in (0..block).step_by(width) {
                for (to, from) in [(&mut left, a), (&mut right, b)] {
                    to.clear();
                    from.chunks_exact(block).for_each(|values| to.extend(&values[lane..lane + width]));
                }
                ring.convolve(&mut product, start, &left, &right);
                for (out, value) in out.chunks_exact_mut(block).zip(product.chunks_exact(width)) {
                    let out = &mut out[lane..lane + width];
                    ring.store(ring.add(&ring.load(out), &ring.load(value)), out);
                }
            }
        }
    }

    /// [`Batch::power_sums`](super::Batch::power_sums).
    #[inline(never)]
    pub fn power_sums<R: Vectors<Word = u64>>(
        ring: &R,
        out: &mut [u64],
        values: &[u64],
        nodes: &[u64],
        ends: &[usize],
    ) {
        const CHUNK: usize = 256;
        let (width, mut first) = (ring.width(), 0);
        out.fill(0);
        for (row, &end) in out.chunks_exact_mut((out.len() / ends.len().max(1)).max(1)).zip(ends) {
            let range = std::mem::replace(&mut first, end) * width..end * width;
            for (values, nodes) in values[range.clone()].chunks(CHUNK * width).zip(nodes[range].chunks(CHUNK * width)) {
                // The powers of one block, last term first as `cross` takes them, and the step to the next block.
                let nodes_reversed: Vec<u64> = nodes.rchunks_exact(width).flatten().copied().collect();
                let (mut values, mut powers) = (values.to_vec(), vec![nodes_reversed.clone()]);
                for index in 1..BLOCK {
                    powers.push(powers[index - 1].clone());
                    mul_vector(ring, &mut powers[index], &nodes_reversed);
                }
                let step: Vec<u64> = powers[BLOCK - 1].rchunks_exact(width).flatten().copied().collect();
                for (k, out) in row.chunks_exact_mut(width).enumerate() {
                    let sum = if k % BLOCK == 0 {
                        if k > 0 {
                            mul_vector(ring, &mut values, &step);
                        }
                        values.chunks_exact(width).fold(ring.zero(), |sum, c| ring.add(&sum, &ring.load(c)))
                    } else {
                        ring.cross(&values, &powers[k % BLOCK - 1])
                    };
                    ring.store(ring.add(&ring.load(out), &sum), out);
                }
            }
        }
    }
}
