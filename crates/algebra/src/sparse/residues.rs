//! Incremental Chinese remaindering of a sparse polynomial over Z, from its images modulo word primes.

use super::Sparse;
pub(super) use crate::integer::crt::{MARGIN_BITS, PRIME_BITS, prime_fields};
use crate::{
    Integer, IntegerExt,
    integer::crt::garner_step,
    ring::{Integers, Ring, WordRing, height},
};

/// The image in a prime field.
pub fn reduce(f: &Sparse<Integer>, field: &WordRing) -> Sparse<u64> {
    f.map(field, |c| field.integer(c))
}

/// A polynomial known modulo a growing product of primes. Its coefficients are symmetric residues.
pub struct Remainders {
    /// The polynomial.
    pub value: Sparse<Integer>,
    /// The product of the primes so far.
    pub modulus: Integer,
}

impl Remainders {
    /// A polynomial of which nothing is known.
    pub fn new(variables: usize) -> Self {
        Self { value: Sparse::zero(variables), modulus: Integer::ONE }
    }

    /// Whether further primes are unlikely to change it.
    pub fn seems_complete(&self) -> bool {
        height(&self.value.coefficients) + MARGIN_BITS <= self.modulus.bits()
    }

    /// Takes in the image modulo a new prime.
    pub fn add(&mut self, field: &WordRing, image: &Sparse<u64>, ring: &Integers) {
        let step = garner_step(&self.modulus, field);
        if self.value.is_empty() {
            self.value = image.map(ring, |&c| step(c));
        } else if self.value.packing == image.packing && self.value.monomials == image.monomials {
            let pairs = self.value.coefficients.iter_mut().zip(&image.coefficients);
            pairs.for_each(|(value, c)| *value += step(field.sub(c, &field.integer(value))));
        } else {
            let correction = image.sub(&reduce(&self.value, field), field).map(ring, |&c| step(c));
            self.value = self.value.add(&correction, ring);
        }
        self.modulus *= field.modulus().value();
    }
}
