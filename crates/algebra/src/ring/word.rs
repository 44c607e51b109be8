//! The integers modulo a number below `2^64`.

use polyfac_kernels::{
    ntt::{OwnRoots, WordTransform},
    word::{self, Modulus},
};
use rand::Rng;

use super::{
    Exponents, Field, FiniteField, Matrix, Product, Residues, Ring, Shape, Spectrum, Transform, Vectors, long_division,
    one_word,
    vectors::{kernel_matrix, plain_matrix},
};
use crate::{
    Integer, IntegerExt,
    context::Random,
    tuning::{Crossovers, Rates, Tuning},
};

/// Matrices with fewer entries are not worth packing.
const PACKED_ENTRIES: usize = 300;

/// The integers modulo a word. It may be used as a [`Field`] only if the modulus is prime.
#[derive(Clone, Debug)]
pub struct WordRing {
    modulus: Modulus,
    tuning: Tuning,
    roots: Option<OwnRoots>,
}

impl WordRing {
    /// The modulus is at least 2.
    #[inline]
    pub fn new(modulus: u64, tuning: Tuning) -> Self {
        let modulus = Modulus::new(modulus);
        Self { modulus, tuning, roots: OwnRoots::new(&modulus) }
    }

    /// The modulus, with its scalar arithmetic.
    #[inline]
    pub fn modulus(&self) -> &Modulus {
        &self.modulus
    }
}

impl Ring for WordRing {
    type Element = u64;

    one_word!(Ring);

    #[inline]
    fn integer(&self, n: &Integer) -> u64 {
        let rest = self.modulus.reduce_limbs(&n.limbs());
        std::hint::select_unpredictable(n.is_negative(), self.modulus.neg(rest), rest)
    }
    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.add(*a, *b)
    }
    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.sub(*a, *b)
    }
    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.mul(*a, *b)
    }
    #[inline]
    fn inverse(&self, a: &u64) -> Option<u64> {
        self.modulus.inverse(*a)
    }
}

impl Residues for WordRing {
    #[inline]
    fn lift(&self, a: &u64) -> Integer {
        (*a).into()
    }
}

impl Field for WordRing {}

impl FiniteField for WordRing {
    fn characteristic(&self) -> Integer {
        self.modulus.value().into()
    }
    fn degree(&self) -> usize {
        1
    }
    fn order(&self) -> Integer {
        self.characteristic()
    }
    fn random(&self, random: &mut Random) -> u64 {
        random.random_range(0..self.modulus.value())
    }
    #[inline]
    fn element(&self, coordinates: &[Integer]) -> u64 {
        self.integer(&coordinates[0])
    }
    #[inline]
    fn coordinates(&self, a: &u64, out: &mut Vec<Integer>) {
        out.push(self.lift(a));
    }
}

impl Vectors for WordRing {
    one_word!(Vectors);

    #[inline]
    fn tuning(&self) -> Tuning {
        self.tuning
    }
    #[inline]
    fn crossovers(&self) -> Crossovers {
        self.tuning.word_crossovers(self.modulus.bits())
    }
    fn rates(&self) -> Rates {
        self.tuning.word_rates(self.modulus.bits())
    }
    #[inline]
    fn add_vector(&self, a: &mut [u64], b: &[u64]) {
        word::add_assign(self.tuning.backend(), &self.modulus, a, b);
    }
    #[inline]
    fn sub_vector(&self, a: &mut [u64], b: &[u64]) {
        word::sub_assign(self.tuning.backend(), &self.modulus, a, b);
    }

    #[inline]
    fn combine(&self, a: &mut [u64], keep: &u64, terms: &[(&u64, &[u64])]) {
        let mut plain = [(0, &[][..]); 2];
        plain.iter_mut().zip(terms).for_each(|(plain, &(&c, b))| *plain = (c, b));
        word::combine(self.tuning.backend(), &self.modulus, a, *keep, &plain[..terms.len()]);
    }

    #[inline(always)]
    fn cross(&self, a: &[u64], b: &[u64]) -> u64 {
        self.modulus.sum_of_products(0, a.iter().copied().zip(b.iter().rev().copied()))
    }

    #[inline]
    fn convolve(&self, out: &mut [u64], start: usize, a: &[u64], b: &[u64]) {
        word::convolve(&self.modulus, out, start, a, b);
    }

    #[inline]
    fn long_division(&self, a: &mut [u64], b: &[u64], lead_inverse: Option<&u64>) {
        if b.len() > self.crossovers().rows {
            long_division(self, a, b, lead_inverse);
        } else {
            word::divide(&self.modulus, a, b, lead_inverse.copied());
        }
    }

    fn transform(&self, smallest: Shape, largest: Shape, terms: usize) -> Option<Box<dyn Transform<u64>>> {
        let points = [smallest.points(), largest.points()];
        Some(Box::new(WordTransform::new(self.tuning.backend(), self.modulus, self.roots.as_ref(), points, terms)))
    }

    fn power_modulo(&self, base: &[u64], exponents: Exponents, f: &[u64]) -> Option<Vec<u64>> {
        let lower = &f[..f.len() - 1];
        let short = (2..=self.tuning.pick(word::SHORT_DEGREE, 3)).contains(&lower.len());
        short.then(|| word::power_modulo(&self.modulus, base, exponents, lower))?
    }

    fn matrix(&self, rows: usize, columns: usize) -> Box<dyn Matrix<u64>> {
        if rows * columns < self.tuning.pick(PACKED_ENTRIES, 10) {
            return plain_matrix(self, rows, columns);
        }
        Box::new(word::Matrix::new(self.tuning.backend(), self.modulus, rows, columns))
    }
}

impl Transform<u64> for WordTransform {
    fn capacity(&self) -> usize {
        WordTransform::capacity(self)
    }
    fn forward(&self, coefficients: &[u64], shape: Shape) -> Spectrum {
        WordTransform::forward(self, coefficients, shape)
    }
    fn inverse(&self, products: &[Product], shape: Shape, start: usize, out: &mut [u64]) {
        WordTransform::inverse(self, products, shape, start, out);
    }
}

kernel_matrix!(word::Matrix);
