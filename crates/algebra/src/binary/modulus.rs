//! Arithmetic modulo a packed polynomial `f` of degree `n`.
//!
//! Barrett's reduction takes two products. Its reciprocal is scaled to a whole number of words, and both it and `f` are
//! kept without their leading terms, so no operand is longer than a residue. A sparse `f` takes only shifted sums.

use polyfac_kernels::cache::Once;

use super::{Bits, Packed, Slots, tuning};
use crate::poly::{Costs, Modulus, PolyRing, division::reciprocal};

/// A monic polynomial, prepared for reduction.
pub struct PackedModulus<F> {
    ring: Packed<F>,
    polynomial: Bits,
    degree: usize,
    /// The words of a residue.
    words: usize,
    /// `f - x^n`.
    tail: Bits,
    /// The exponents of the tail, if it is a few powers of `x` and none is near the top.
    sparse: Option<Vec<usize>>,
    /// `x^(n + m) div f - x^m`, where `m` coefficients fill the words of a residue.
    reciprocal: Once<Bits>,
}

impl<F: Slots> PackedModulus<F> {
    pub(super) fn new(ring: Packed<F>, polynomial: Bits) -> Self {
        let (degree, slot) = (ring.degree(&polynomial), ring.field.slot());
        let (tail, words) = (ring.slice(&polynomial, 0..degree), ring.words(degree));
        let sparse = words > 1
            && tuning::SPARSE_GAP_PARTS * (degree - ring.degree(&tail)) >= degree
            && tail.ones().enumerate().all(|(count, place)| count < tuning::SPARSE_TERMS && place % slot == 0);
        let sparse = sparse.then(|| tail.ones().map(|place| place / slot).collect());
        Self { ring, polynomial, degree, words, tail, sparse, reciprocal: Once::new() }
    }

    /// The number `m` of coefficients that one Barrett step eliminates.
    #[inline]
    fn reach(&self) -> usize {
        64 * self.words / self.ring.field.slot()
    }

    #[inline]
    fn reciprocal(&self) -> &Bits {
        let (ring, reach) = (&self.ring, self.reach());
        self.reciprocal.get_or_init(|| ring.slice(&reciprocal(ring, &self.polynomial, reach + 1), 0..reach))
    }

    /// Reduces at most `n + m` coefficients, whose slots may hold sums of products.
    fn barrett(&self, a: &mut Bits) {
        let (ring, words) = (&self.ring, self.words);
        let mut high = ring.slice(a, self.degree..usize::MAX);
        ring.settle(&mut high);
        // A short quotient needs only the top of the reciprocal.
        let len = high.len().next_multiple_of(ring.words(1));
        let mut product = Bits::zeros(2 * len);
        product.0[len..][..high.len()].copy_from_slice(&high);
        ring.kernel.add_product(&mut product.0, &high, self.reciprocal().get(words - len..).unwrap_or(&[]));
        let quotient = &mut product.0[len..];
        ring.field.reduce_slots(quotient);
        a.grow(words);
        ring.kernel.add_product(&mut a.0[..words], quotient, &self.tail);
        a.truncate(ring.bits(self.degree));
    }

    /// Reduction by a sparse modulus: substitutes `x^n = sum x^e`, over `exponents`, a block at a time.
    fn fold(&self, a: &mut Bits, exponents: &[usize]) {
        let (ring, n) = (&self.ring, self.degree);
        while ring.len(a) > n {
            let start = ring.len(a).saturating_sub(n).max(n);
            let block = ring.slice(a, start..usize::MAX);
            a.truncate(ring.bits(start));
            exponents.iter().for_each(|exponent| ring.add_shifted(a, &block, start - n + exponent));
        }
    }

    /// The remainder of a polynomial whose slots may hold sums of products.
    #[inline(never)]
    fn reduce_raw(&self, mut a: Bits) -> Bits {
        let (ring, most) = (&self.ring, self.degree + self.reach());
        a.trim();
        if let Some(exponents) = &self.sparse {
            self.fold(&mut a, exponents);
        }
        while ring.len(&a) > most {
            let start = ring.len(&a) - most;
            let mut top = ring.slice(&a, start..usize::MAX);
            self.barrett(&mut top);
            a.truncate(ring.bits(start));
            ring.add_shifted(&mut a, &top, start);
        }
        if ring.len(&a) > self.degree {
            self.barrett(&mut a);
        }
        ring.settle(&mut a);
        a
    }
}

impl<F: Slots> Modulus<Packed<F>> for PackedModulus<F> {
    type Multiplier = Bits;

    const PREPARES_FREELY: bool = true;

    #[inline]
    fn polynomial(&self) -> &Bits {
        &self.polynomial
    }

    fn costs(&self) -> Costs {
        let sparse_terms = self.sparse.as_ref().map(Vec::len);
        tuning::modulus_costs(self.ring.tuning, &self.ring.field, self.degree, self.words, sparse_terms)
    }

    #[inline]
    fn reduce(&self, mut a: Bits) -> Bits {
        if self.ring.len(&a) <= self.degree {
            return a;
        }
        if F::PRIME && self.words == 1 {
            self.ring.kernel.divide(&mut a.0, &self.polynomial, &mut []);
            return Bits::from_word(a[0]);
        }
        self.reduce_raw(a)
    }

    #[inline]
    fn mul(&self, a: &Bits, b: &Bits) -> Bits {
        if F::PRIME && self.words == 1 {
            let (tail, reciprocal) = (self.tail.low_word(), self.reciprocal().low_word());
            return Bits::from_word(self.ring.kernel.mul_modulo(
                a.low_word(),
                b.low_word(),
                self.degree,
                tail,
                reciprocal,
            ));
        }
        self.reduce_raw(self.ring.raw_product(a, b))
    }

    #[inline]
    fn prepare(&self, b: &Bits) -> Bits {
        b.clone()
    }

    #[inline]
    fn mul_prepared(&self, a: &Bits, b: &Bits) -> Bits {
        self.mul(a, b)
    }

    #[inline]
    fn mul_difference(&self, a: &Bits, b: &Bits, c: &Bits) -> Bits {
        self.mul(a, &self.ring.sub(b, c))
    }

    fn dot(&self, a: &[Bits], b: &[Bits]) -> Bits {
        let mut sum = Bits::zeros(2 * self.words);
        a.iter().zip(b).for_each(|(a, b)| self.ring.kernel.add_product(&mut sum.0, a, b));
        self.reduce_raw(sum)
    }
}
