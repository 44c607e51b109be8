//! GF(p^k) with each element in one word: `k` up to 63 for `p = 2`, 18 for `p = 3`, 12 for `p <= 13`, 8 for `p <= 31`,
//! and 6 beyond that, as long as `k` digits fit with a spare bit each.

mod vectors;

use std::sync::Arc;

use polyfac_kernels::extension::WordField;
use rand::Rng;
use smallvec::SmallVec;

use crate::{
    Integer, Tuning,
    context::Random,
    ring::{Field, FiniteField, Ring, Vectors, WordRing, one_word},
};

/// Moduli are sought among polynomials whose coefficients are below this.
const SEARCH_DIGITS: u64 = 16;

/// A proper extension of a prime field, with one word for each element. The prime field's are stored as themselves.
#[derive(Clone, Debug)]
pub struct SmallField(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    kernel: WordField,
    base: WordRing,
    /// With its leading one.
    modulus: SmallVec<[u64; 20]>,
}

impl SmallField {
    /// The field of a prime `p` and a monic irreducible modulus of degree at least two, if it fits a word.
    pub fn new(p: u64, modulus: &[Integer], tuning: Tuning) -> Option<Self> {
        let base = WordRing::new(p, tuning);
        Self::quotient(&base, modulus.iter().map(|c| base.integer(c)).collect())
    }

    /// The extension of this degree whose modulus has the shortest lower part, if it fits a word.
    pub fn with_degree(base: &WordRing, degree: usize) -> Option<Self> {
        let p = base.modulus().value();
        let radix = p.min(SEARCH_DIGITS);
        if !(2..64).contains(&degree) {
            return None;
        }
        for mut number in (1..).filter(|number| number % radix != 0) {
            let mut modulus = SmallVec::new();
            for _ in 1..degree {
                modulus.push(number % radix);
                number /= radix;
            }
            modulus.extend([number % p, 1]);
            let candidate = Self::quotient(base, modulus)?;
            if candidate.is_field() {
                return Some(candidate);
            }
        }
        None
    }

    fn quotient(base: &WordRing, modulus: SmallVec<[u64; 20]>) -> Option<Self> {
        let kernel = WordField::new(base.tuning().backend(), base.modulus().value(), modulus.split_last()?.1)?;
        Some(Self(Arc::new(Shared { kernel, base: base.clone(), modulus })))
    }

    /// Ben-Or's test: the modulus has no factor in common with `x^(p^i) - x` for `i` up to half the degree.
    fn is_field(&self) -> bool {
        let (x, p) = (self.pack([0, 1]), self.characteristic());
        let mut power = x;
        (0..self.degree() / 2).all(|_| {
            power = self.pow(&power, &p);
            self.inverse(&self.sub(&power, &x)).is_some()
        })
    }

    /// The prime field.
    pub fn base(&self) -> &WordRing {
        &self.0.base
    }

    /// The coefficients of the modulus, lowest first.
    pub fn modulus(&self) -> &[u64] {
        &self.0.modulus
    }

    /// Coordinate number `index` of `a`.
    #[inline]
    pub fn digit(&self, a: u64, index: usize) -> u64 {
        self.0.kernel.digit(a, index)
    }

    /// The element with these reduced coordinates, lowest first.
    #[inline]
    pub fn pack(&self, digits: impl IntoIterator<Item = u64>) -> u64 {
        self.0.kernel.pack(digits)
    }

    #[inline]
    fn is_binary(&self) -> bool {
        self.base().modulus().value() == 2
    }
}

impl Ring for SmallField {
    type Element = u64;

    one_word!(Ring);

    #[inline]
    fn integer(&self, n: &Integer) -> u64 {
        self.base().integer(n)
    }
    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.0.kernel.add(*a, *b)
    }
    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.0.kernel.sub(*a, *b)
    }
    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.0.kernel.mul(*a, *b)
    }
    #[inline]
    fn inverse(&self, a: &u64) -> Option<u64> {
        self.0.kernel.inverse(*a)
    }
}

impl Field for SmallField {}

impl FiniteField for SmallField {
    fn characteristic(&self) -> Integer {
        self.base().characteristic()
    }

    #[inline]
    fn degree(&self) -> usize {
        self.0.modulus.len() - 1
    }

    fn random(&self, random: &mut Random) -> u64 {
        if self.is_binary() {
            return random.random::<u64>() >> (64 - self.degree());
        }
        self.pack((0..self.degree()).map(|_| self.base().random(random)))
    }

    fn element(&self, coordinates: &[Integer]) -> u64 {
        self.pack(coordinates.iter().map(|c| self.integer(c)))
    }

    fn coordinates(&self, a: &u64, out: &mut Vec<Integer>) {
        out.extend((0..self.degree()).map(|index| Integer::from(self.digit(*a, index))));
    }
}
