//! Incremental Chinese remaindering (Garner) of integers, from their residues modulo word primes.

use polyfac_kernels::cache::Once;

use super::{Integer, primes::primes_from};
use crate::{
    Tuning,
    ring::{Ring, WordRing},
};

/// A candidate is worth a trial once its coefficients are this many bits shorter than the modulus.
pub const MARGIN_BITS: usize = 8;

/// The bits that each of the [`prime_fields`] is sure to add to a modulus.
pub const PRIME_BITS: usize = 48;

/// The same endless list of prime fields at each call: the primes above `15 * 2^45`, which is just below the bound
/// `2^49` for one digit in the kernels.
pub fn prime_fields(tuning: Tuning) -> impl Iterator<Item = WordRing> {
    static FIRST: [Once<u64>; 64] = [const { Once::new() }; 64];
    (0..).scan(15 << 45, move |previous: &mut u64, index: usize| {
        let next = || primes_from(*previous + 1).next().expect("the primes outlast any computation");
        *previous = FIRST.get(index).map_or_else(next, |known| *known.get_or_init(next));
        Some(WordRing::new(*previous, tuning))
    })
}

/// Garner's step: maps a residue `d` in `field` to the least multiple of `modulus` that is congruent to `d`.
pub(crate) fn garner_step<'a>(modulus: &'a Integer, field: &'a WordRing) -> impl Fn(u64) -> Integer + Copy + 'a {
    let p = field.modulus().value();
    let inverse = field.inverse(&field.integer(modulus)).expect("the primes are distinct");
    move |difference| {
        let digit = field.mul(&difference, &inverse);
        modulus * (digit as i64 - if digit > p / 2 { p as i64 } else { 0 })
    }
}

/// Integers known modulo a growing product of primes, as symmetric residues.
#[derive(Clone, Debug)]
pub struct Images {
    /// The integers.
    pub values: Vec<Integer>,
    /// The product of the primes so far.
    pub modulus: Integer,
}

impl Images {
    /// `len` integers of which nothing is known.
    pub fn new(len: usize) -> Self {
        Self { values: vec![Integer::ZERO; len], modulus: Integer::ONE }
    }

    /// Takes in their residues modulo a new prime below `2^63`.
    pub fn add(&mut self, field: &WordRing, residues: &[u64]) {
        let step = garner_step(&self.modulus, field);
        self.values.iter_mut().zip(residues).for_each(|(value, c)| *value += step(field.sub(c, &field.integer(value))));
        self.modulus *= field.modulus().value();
    }
}
