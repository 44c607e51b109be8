//! Thresholds and costs in characteristic two. They never change a result.
//!
//! The crossovers come from timing both methods on an AMD Zen 5; the costs, from counting the kernels' instructions.

use polyfac_kernels::carryless::Carryless;

use super::Slots;
use crate::{Tuning, poly::Costs, tuning::Crossovers};

/// A modulus with at most this many lower terms may be reduced term by term.
pub(super) const SPARSE_TERMS: usize = 8;
/// Its tail must end at least one part in so many of the degree below the top. An estimate.
pub(super) const SPARSE_GAP_PARTS: usize = 8;
/// The vectors in an operand from which Toom's method beats Karatsuba's. The optimum is flat, from 24 to 100.
const TOOM_BLOCKS: usize = 48;

impl Tuning {
    /// The highest degree at which Berlekamp's algorithm is the fastest over GF(2).
    pub fn berlekamp_degree(self) -> usize {
        self.pick(self.profile().berlekamp_degree, 9)
    }
}

pub(crate) fn kernel(tuning: Tuning) -> Carryless {
    Carryless::new(tuning.backend(), tuning.pick(TOOM_BLOCKS, 12))
}

/// For coefficients in slots of `slot` bits. Only division and the gcd read these.
#[inline]
pub(super) fn crossovers(tuning: Tuning, slot: usize) -> Crossovers {
    let [newton, half_gcd, gcd] = if slot == 1 {
        let half_gcd = tuning.profile().binary_half_gcd;
        tuning.pick([2 * half_gcd.max(2000), half_gcd, 4 * half_gcd], [70, 100, 150])
    } else {
        tuning.pick([if slot <= 64 { 24 } else { 100 }, 200, 800], [4, 5, 7])
    };
    Crossovers { transform: usize::MAX, reciprocal: 0, newton, rows: 0, inversion: 0, half_gcd, gcd }
}

/// For a modulus of degree `n`, whose residues have so many words.
pub(super) fn modulus_costs<F: Slots>(
    tuning: Tuning,
    field: &F,
    n: usize,
    words: usize,
    sparse_terms: Option<usize>,
) -> Costs {
    let (block_words, block, scale) = tuning.profile().carryless;
    let blocks = words.div_ceil(block_words) as f64;
    // `blocks^1.585`, nearly, without a call to the mathematics library.
    let products = blocks * blocks.sqrt() * (1.0 + 0.07 * f64::from(words.div_ceil(block_words).ilog2()));
    // A product of two residues, a product with one word, and a shifted sum.
    let (product, scale, pass) = (40.0 + block * products, 20.0 + scale * blocks, 20.0 + 2.0 * blocks);
    let (n, width) = (n as f64, field.degree().div_ceil(64) as f64);
    let settle = if F::PRIME { 0.0 } else { 3.0 * width * scale };
    let reduce = match sparse_terms {
        Some(terms) => (terms + 2) as f64 * (pass + 30.0) + settle,
        None => 2.0 * product + 3.0 * (pass + settle),
    };
    let (matrix, euclid) = if F::PRIME {
        (n * pass / 6.0, n / 32.0 * (250.0 + 2.0 * scale))
    } else {
        (n * width * (scale + 20.0), n * (500.0 * width + width * scale + settle / 2.0))
    };
    let gcd = euclid.min(20.0 * product + n * if F::PRIME { 12.0 } else { 1000.0 * width });
    let square = reduce + scale;
    Costs { mul: product + reduce, square, reduce: square, term: product, matrix, gcd, bytes: 8 * words }
}
