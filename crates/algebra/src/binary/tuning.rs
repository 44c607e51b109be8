//! Thresholds and costs in characteristic two. They never change a result.
//!
//! The crossovers come from timing both methods on an AMD Zen 5; the costs, from counting the kernels' instructions.

use polyfac_kernels::carryless::Carryless;

use crate::{Tuning, tuning::Crossovers};

/// A modulus with at most this many lower terms may be reduced term by term.
pub(super) const SPARSE_TERMS: usize = 8;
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

/// The cycles of the kernels on operands of one length.
pub(super) struct Cycles {
    /// A product of two operands.
    pub product: f64,
    /// A product with one word.
    pub scale: f64,
    /// A shifted sum.
    pub pass: f64,
}

pub(super) fn cycles(tuning: Tuning, words: usize) -> Cycles {
    let (block_words, block, scale) = tuning.profile().carryless;
    let blocks = words.div_ceil(block_words) as f64;
    // `blocks^1.585`, nearly, without a call to the mathematics library.
    let products = blocks * blocks.sqrt() * (1.0 + 0.07 * f64::from(words.div_ceil(block_words).ilog2()));
    Cycles { product: 40.0 + block * products, scale: 20.0 + scale * blocks, pass: 20.0 + 2.0 * blocks }
}
