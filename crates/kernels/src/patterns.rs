//! How an integer polynomial of low degree `n` splits modulo sixteen small primes at once, one in each lane.
//!
//! The trace of the `k`-th power of the Frobenius matrix counts the roots in GF(p^k), exactly, since `p > n`. That
//! takes no gcd and no branch, and about `n^4 / 4` vector products. Residues are integers of size at most 512 in `f32`,
//! so a sum of `2 n` products is exact.

use std::array::from_fn;

use bytemuck::cast;
use smallvec::SmallVec;

use crate::{Backend, buffer::Buffer, lanes::Singles};

/// The primes.
pub const PRIMES: [u16; 16] = [911, 919, 929, 937, 941, 947, 953, 967, 971, 977, 983, 991, 997, 1009, 1013, 1019];
/// The highest degree.
pub const MOST_DEGREE: usize = 24;

/// Adding this rounds a number of size below `2^22` to an integer.
const ROUND: f32 = 1.5 * (1 << 23) as f32;
/// Coefficients are read this many bits at a time.
const PIECE_BITS: usize = 14;

/// The factorisation pattern modulo one prime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pattern {
    /// The image is proved square-free and of full degree. The test is sufficient, and fails for a few such images.
    pub usable: bool,
    /// If so, entry `k - 1` is the number of its roots in GF(p^k), for `k` up to half the degree.
    pub roots: [u8; MOST_DEGREE / 2],
}

/// The patterns of a polynomial of degree 2 to [`MOST_DEGREE`]. A coefficient is whether it is negative, and its limbs.
pub fn patterns(backend: Backend, coefficients: impl Iterator<Item = (bool, impl AsRef<[u64]>)>) -> [Pattern; 16] {
    let held: SmallVec<[_; MOST_DEGREE + 1]> = coefficients.collect();
    let list: SmallVec<[_; MOST_DEGREE + 1]> = held.iter().map(|(sign, limbs)| (*sign, limbs.as_ref())).collect();
    count_roots(backend, &list)
}

fn count_roots(backend: Backend, coefficients: &[(bool, &[u64])]) -> [Pattern; 16] {
    dispatch!(backend, |l| Fields(l).patterns(coefficients))
}

/// The sixteen fields.
#[derive(Clone, Copy)]
struct Fields<L>(L);

impl<L: Singles> Fields<L> {
    /// A number for each prime.
    #[inline(always)]
    fn table(entry: impl Fn(u16) -> f32) -> L::Sixteen {
        let mut table = [0.0; 16];
        for (slot, p) in table.iter_mut().zip(PRIMES) {
            *slot = entry(p);
        }
        cast(table)
    }

    #[inline(always)]
    fn zero(self) -> L::Sixteen {
        self.0.all(0.0)
    }

    #[inline(always)]
    fn mul_add(self, sum: L::Sixteen, a: L::Sixteen, b: L::Sixteen) -> L::Sixteen {
        self.0.product_plus(a, b, sum)
    }

    #[inline(always)]
    fn reduce(self, a: L::Sixteen) -> L::Sixteen {
        let (l, inverses) = (self.0, Self::table(|p| 1.0 / f32::from(p)));
        let quotient = l.sum(l.product_plus(a, inverses, l.all(ROUND)), l.all(-ROUND));
        l.product_plus(quotient, Self::table(|p| -f32::from(p)), a)
    }

    #[inline(always)]
    fn mul(self, a: L::Sixteen, b: L::Sixteen) -> L::Sixteen {
        self.reduce(self.mul_add(self.zero(), a, b))
    }

    /// `a` in the lanes where `p - less` has this bit, else `b`.
    #[inline(always)]
    fn select(self, less: u16, bit: u32, a: L::Sixteen, b: L::Sixteen) -> L::Sixteen {
        self.0.if_zero(Self::table(|p| f32::from((p - less) >> bit & 1)), b, a)
    }

    #[inline(always)]
    fn import(self, (negative, limbs): (bool, &[u64])) -> L::Sixteen {
        let bits = limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize);
        let mut value = self.zero();
        for start in (0..bits).step_by(PIECE_BITS).rev() {
            let piece = (crate::limbs::word_at(limbs, start) & ((1 << PIECE_BITS) - 1)) as i32;
            let piece = if negative { -piece } else { piece } as f32;
            value = self.reduce(self.mul_add(self.0.all(piece), value, self.0.all((1 << PIECE_BITS) as f32)));
        }
        value
    }

    /// `out = a b` modulo `x^n - tail`, by one dot product for each coefficient of the quotient and the remainder.
    #[inline(always)]
    fn mul_modulo(
        self,
        out: &mut [L::Sixteen],
        a: &[L::Sixteen],
        b: &[L::Sixteen],
        tail: &[L::Sixteen],
        quotient: &mut [L::Sixteen],
    ) {
        let n = tail.len();
        for k in (0..2 * n - 1).rev() {
            let (first, end) = ((k + 1).saturating_sub(n), n.min(k + 1));
            let mut sums = [self.zero(); 2];
            for i in (first..end).rev() {
                sums = [self.mul_add(sums[0], a[i], b[k - i]), self.mul_add(sums[1], quotient[i], tail[k - i])];
            }
            let value = self.reduce(self.0.sum(sums[0], sums[1]));
            if k < n { out[k] = value } else { quotient[k - n] = value }
        }
    }

    /// Euclid's algorithm by pseudo-division, for `deg b = deg a - 1`. A lane of the result is not zero iff each step
    /// lowers the degree by one, down to a constant, which proves `gcd(a, b) = 1` there.
    #[inline(always)]
    fn coprime<'a>(self, mut a: &'a mut [L::Sixteen], mut b: &'a mut [L::Sixteen]) -> L::Sixteen {
        let minus_one = self.0.all(-1.0);
        for n in (2..=b.len()).rev() {
            let (lead, minus_top) = (b[n - 1], self.mul_add(self.zero(), a[n], minus_one));
            let next = self.mul_add(self.mul_add(self.zero(), a[n - 1], lead), minus_top, b[n - 2]);
            let low = self.reduce(self.mul_add(self.zero(), next, minus_one));
            let (keep, high) = (self.mul(lead, lead), self.mul(minus_top, lead));
            for i in 0..n - 1 {
                let sum = self.mul_add(self.mul_add(self.zero(), keep, a[i]), low, b[i]);
                a[i] = self.reduce(if i > 0 { self.mul_add(sum, high, b[i - 1]) } else { sum });
            }
            // Once a leading coefficient vanishes, so does every later one.
            a[n - 2] = self.0.if_zero(lead, lead, a[n - 2]);
            std::mem::swap(&mut a, &mut b);
        }
        b[0]
    }

    /// The trace of the product of two matrices.
    #[inline(always)]
    fn trace(self, a: &[L::Sixteen], b: &[L::Sixteen], n: usize) -> L::Sixteen {
        let mut total = self.zero();
        for (i, row) in a.chunks_exact(n).enumerate() {
            let mut sum = self.zero();
            for (j, entry) in row.iter().enumerate() {
                sum = self.mul_add(sum, *entry, b[j * n + i]);
            }
            total = self.0.sum(total, self.reduce(sum));
        }
        self.reduce(total)
    }

    #[inline(always)]
    fn mul_matrices(self, out: &mut [L::Sixteen], a: &[L::Sixteen], b: &[L::Sixteen], n: usize) {
        for (out, row) in out.chunks_exact_mut(n).zip(a.chunks_exact(n)) {
            // The last four columns may overlap those before.
            for start in (0..n).step_by(4).map(|start| start.min(n - 4)) {
                let mut sums = [self.zero(); 4];
                for (entry, other) in row.iter().zip(b.chunks_exact(n)) {
                    for (sum, other) in sums.iter_mut().zip(&other[start..start + 4]) {
                        *sum = self.mul_add(*sum, *entry, *other);
                    }
                }
                for (out, sum) in out[start..start + 4].iter_mut().zip(sums) {
                    *out = self.reduce(sum);
                }
            }
        }
    }

    #[inline(always)]
    fn patterns(self, coefficients: &[(bool, &[u64])]) -> [Pattern; 16] {
        let n = coefficients.len() - 1;
        let mut buffer = Buffer::new(8 * (3 * n * n + 5 * (n + 1)));
        let (matrices, vectors) = buffer.view_mut::<L::Sixteen>().split_at_mut(3 * n * n);
        let mut vectors = vectors.chunks_exact_mut(n + 1);
        let [f, tail, quotient, first, second] = from_fn(|_| vectors.next().expect("the buffer has five"));
        let (tail, first, second) = (&mut tail[..n], &mut first[..n], &mut second[..n]);
        for (c, &coefficient) in f.iter_mut().zip(coefficients) {
            *c = self.import(coefficient);
        }
        let (lead, mut inverse) = (f[n], f[n]);
        for bit in (0..9).rev() {
            let square = self.mul(inverse, inverse);
            inverse = self.select(2, bit, self.mul(square, lead), square);
        }
        let minus_inverse = self.mul(inverse, self.0.all(-1.0));
        quotient[n - 1] = self.zero();
        for i in 0..n {
            tail[i] = self.mul(f[i], minus_inverse);
            first[i] = self.mul(f[i + 1], self.0.all((i + 1) as f32));
            // `f'` is multiplied by a pseudo-random polynomial, so that a sparse `f` has no gaps in its remainder
            // sequence.
            second[i] = self.0.all(((i + 7).pow(5) % 499) as f32);
        }
        let (frobenius, rest) = matrices.split_at_mut(n * n);
        let (mut previous, mut current) = rest.split_at_mut(n * n);
        self.mul_modulo(&mut current[..n], first, second, tail, quotient);
        let proof: [f32; 16] = cast(self.mul(self.coprime(f, &mut current[..n]), lead));
        if proof == [0.0; 16] {
            return [Pattern::default(); 16];
        }

        // `x^p mod f` by square-and-multiply. Every prime starts with the bits 111.
        let start = if n > 7 {
            7
        } else if n > 3 {
            3usize
        } else {
            1
        };
        first.fill(self.zero());
        first[start] = self.0.all(1.0);
        for bit in (0..9 - start.ilog2()).rev() {
            self.mul_modulo(second, first, first, tail, quotient);
            for i in 0..n {
                let shifted =
                    self.reduce(self.mul_add(if i > 0 { second[i - 1] } else { self.zero() }, second[n - 1], tail[i]));
                first[i] = self.select(0, bit, shifted, second[i]);
            }
        }
        frobenius[..n].fill(self.zero());
        frobenius[0] = self.0.all(1.0);
        frobenius[n..2 * n].copy_from_slice(first);
        for row in 2..n {
            let (done, rest) = frobenius.split_at_mut(row * n);
            self.mul_modulo(&mut rest[..n], &done[(row - 1) * n..], first, tail, quotient);
        }

        let mut traces = [self.zero(); MOST_DEGREE / 2];
        for i in 0..n {
            traces[0] = self.0.sum(traces[0], frobenius[i * n + i]);
        }
        traces[0] = self.reduce(traces[0]);
        current.copy_from_slice(frobenius);
        for k in 2..=n / 2 {
            if k % 2 == 1 {
                std::mem::swap(&mut previous, &mut current);
                self.mul_matrices(current, previous, frobenius, n);
            }
            traces[k - 1] = self.trace(current, if k % 2 == 1 { previous } else { current }, n);
        }
        let mut patterns = proof.map(|proof| Pattern { usable: proof != 0.0, ..Pattern::default() });
        for (k, &trace) in traces[..n / 2].iter().enumerate() {
            let trace: [f32; 16] = cast(trace);
            patterns
                .iter_mut()
                .zip(trace)
                .for_each(|(pattern, trace)| pattern.roots[k] = (trace + ROUND).to_bits() as u8);
        }
        patterns
    }
}
