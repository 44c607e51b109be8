//! Polynomials in characteristic two, as packed bits.
//!
//! Over GF(2) a coefficient is a bit. Over GF(2^k) it lies in a slot of at least `2 k` bits, so a polynomial is its own
//! Kronecker substitution: a product is one carry-less product and one pass that reduces every slot, and a sum of
//! products needs that pass only once. A product of `n` bits costs `O(n^1.47)`.

mod bits;
mod field;
mod modulus;
mod table;
pub(crate) mod tuning;

use std::ops::Range;

pub use bits::Bits;
pub use field::{BinaryField, Two};
pub use modulus::PackedModulus;
use polyfac_kernels::carryless::Carryless;
pub use table::PackedTable;

use crate::{Tuning, context::Random, poly::PolyRing, ring::FiniteField, tuning::Crossovers};

/// A field of characteristic two, with the layout of its elements in a polynomial.
pub trait Slots: FiniteField {
    /// Whether this is GF(2), whose slots are bits and cannot overflow.
    const PRIME: bool;

    /// The bits from one coefficient to the next: a divisor or a multiple of 64.
    fn slot(&self) -> usize;
    /// Reduces whole slots that hold sums of products.
    fn reduce_slots(&self, words: &mut [u64]);
    /// The element in a slot, which need not be reduced.
    fn read(&self, f: &Bits, index: usize) -> Self::Element;
    /// An element as a polynomial.
    fn constant(&self, c: &Self::Element) -> Bits;
}

/// The ring of polynomials over [`Two`] or a [`BinaryField`].
#[derive(Clone, Debug)]
pub struct Packed<F> {
    field: F,
    tuning: Tuning,
    kernel: Carryless,
}

impl<F: Slots> Packed<F> {
    /// The polynomials over `field`.
    pub fn new(field: F, tuning: Tuning) -> Self {
        Self { field, tuning, kernel: tuning::kernel(tuning) }
    }

    /// The bits of `len` coefficients.
    #[inline]
    fn bits(&self, len: usize) -> usize {
        len.saturating_mul(self.field.slot())
    }

    /// The words of `len` coefficients.
    #[inline]
    fn words(&self, len: usize) -> usize {
        self.bits(len).div_ceil(64)
    }

    /// Reduces every slot, which may hold a sum of products, and drops leading zero words.
    #[inline]
    fn settle(&self, f: &mut Bits) {
        if !F::PRIME {
            f.grow(f.len().next_multiple_of(self.words(1)));
            self.field.reduce_slots(&mut f.0);
        }
        f.trim();
    }

    /// The carry-less product `f g`, with its slots unreduced.
    #[inline]
    fn raw_product(&self, f: &[u64], g: &[u64]) -> Bits {
        let mut product = Bits::zeros(f.len() + g.len());
        if std::ptr::eq(f, g) {
            self.kernel.square(&mut product.0, f);
        } else {
            self.kernel.add_product(&mut product.0, f, g);
        }
        product
    }

    /// Long division over GF(2^k), which hands out each term of the quotient. The slots of `f` are reduced only as they
    /// are read, and at the end.
    #[inline(never)]
    fn divide_by_rows(&self, f: &mut Bits, g: &Bits, mut term: impl FnMut(&Bits, usize)) {
        let (field, degree) = (&self.field, self.degree(g));
        if self.len(f) <= degree {
            return;
        }
        let lead = self.lead(g);
        let inverse = (lead != field.one()).then(|| field.inverse(&lead).expect("a divisor is not zero"));
        // The terms that share a word of the quotient are found on a copy of the top of `f`, and taken away together.
        let (mut end, group) = (self.len(f) - degree, 64usize.div_ceil(field.slot()));
        let skipped = self.bits(degree.saturating_sub(group - 1)) / 64;
        while end > 0 {
            let start = (end - 1) / group * group;
            let offset = self.words(start);
            let top_end = f.len().min(self.words(end + degree));
            let (mut top, mut sum) =
                (Bits::from_words(&f[offset + skipped..top_end.max(offset + skipped)]), Bits::default());
            top.grow(self.words(end + degree) - offset - skipped);
            for index in (0..end - start).rev() {
                let c = field.read(&top, index + degree - 64 * skipped / field.slot());
                let c = field.constant(&inverse.as_ref().map_or(c.clone(), |inverse| field.mul(&c, inverse)));
                if index > 0 {
                    self.kernel.add_product(&mut top.0, &g[skipped..], &[c.low_word() << self.bits(index)]);
                }
                sum.add_shifted(self.kernel, &c, self.bits(index));
            }
            f.grow(self.words(end + degree));
            self.kernel.add_product(&mut f.0[offset..], g, &sum);
            term(&sum, self.bits(start));
            end = start;
        }
        f.truncate(self.bits(degree));
        self.settle(f);
    }
}

impl<F: Slots> PolyRing for Packed<F> {
    type Base = F;
    type Poly = Bits;
    type Modulus = PackedModulus<F>;
    type Table = PackedTable;

    #[inline]
    fn base(&self) -> &F {
        &self.field
    }

    #[inline]
    fn tuning(&self) -> Tuning {
        self.tuning
    }

    #[inline]
    fn crossovers(&self) -> Crossovers {
        tuning::crossovers(self.tuning, self.field.slot())
    }

    #[inline]
    fn len(&self, f: &Bits) -> usize {
        f.bit_len().div_ceil(self.field.slot())
    }

    #[inline]
    fn coefficient(&self, f: &Bits, index: usize) -> F::Element {
        self.field.read(f, index)
    }

    #[inline]
    fn collect(&self, coefficients: impl IntoIterator<Item = F::Element>) -> Bits {
        if F::PRIME {
            return coefficients.into_iter().map(|c| !self.field.is_zero(&c)).collect();
        }
        let mut f = Bits::default();
        for (index, c) in coefficients.into_iter().enumerate() {
            self.add_shifted(&mut f, &self.field.constant(&c), index);
        }
        f
    }

    #[inline]
    fn slice(&self, f: &Bits, range: Range<usize>) -> Bits {
        f.slice(self.kernel, self.bits(range.start)..self.bits(range.end))
    }

    #[inline]
    fn add_shifted(&self, f: &mut Bits, g: &Bits, shift: usize) {
        f.add_shifted(self.kernel, g, self.bits(shift));
    }

    #[inline]
    fn sub_shifted(&self, f: &mut Bits, g: &Bits, shift: usize) {
        self.add_shifted(f, g, shift);
    }

    #[inline]
    fn scale(&self, f: &mut Bits, c: &F::Element) {
        if *c != self.field.one() {
            *f = self.mul(f, &self.field.constant(c));
        }
    }

    #[inline]
    fn mul(&self, f: &Bits, g: &Bits) -> Bits {
        let mut product = self.raw_product(f, g);
        self.settle(&mut product);
        product
    }

    fn mul_slice(&self, f: &Bits, g: &Bits, range: Range<usize>) -> Bits {
        let words = self.words(range.end);
        let mut part = self.slice(&self.raw_product(&f[..words.min(f.len())], &g[..words.min(g.len())]), range);
        self.settle(&mut part);
        part
    }

    fn long_division(&self, f: &mut Bits, g: &Bits) -> Bits {
        let mut quotient = Bits::zeros(self.words(self.len(f).saturating_sub(self.degree(g))));
        if F::PRIME {
            self.kernel.divide(&mut f.0, g, &mut quotient.0);
            f.trim();
        } else {
            self.divide_by_rows(f, g, |term, shift| self.kernel.add_shifted(&mut quotient.0, term, shift));
        }
        quotient.trimmed()
    }

    fn euclid(&self, f: &mut Bits, g: &mut Bits, stop: usize) {
        if F::PRIME {
            f.grow(g.len());
            g.grow(f.len());
            self.kernel.euclid(&mut f.0, &mut g.0, stop);
            f.trim();
            return g.trim();
        }
        while self.len(g) > stop {
            self.divide_by_rows(f, g, |_, _| ());
            std::mem::swap(f, g);
        }
    }

    fn modulus(&self, f: Bits) -> PackedModulus<F> {
        PackedModulus::new(self.clone(), f)
    }

    fn table(&self, rows: usize, len: usize) -> PackedTable {
        PackedTable::new(self, rows, len)
    }

    fn set_row(&self, table: &mut PackedTable, row: usize, f: &Bits) {
        table.set_row(row, f);
    }

    fn combinations(&self, table: &PackedTable, f: &Bits) -> Vec<Bits> {
        table.combinations(self, f)
    }

    fn relations(&self, rows: impl Iterator<Item = Bits>, len: usize) -> Vec<Bits> {
        if !F::PRIME {
            return crate::poly::linear::kernel(self, rows, len);
        }
        let (mut matrix, mut relations) = (self.kernel.elimination(len), Vec::with_capacity(8));
        rows.enumerate().for_each(|(index, row)| matrix.set_row(index, &row));
        self.kernel.relations(matrix, &mut |words| relations.push(Bits::from_words(words)));
        relations
    }

    fn random(&self, len: usize, random: &mut Random) -> Bits {
        if F::PRIME { Bits::random(len, random) } else { self.collect((0..len).map(|_| self.field.random(random))) }
    }

    #[inline]
    fn monomial(&self, degree: usize) -> Bits {
        Bits::single(self.bits(degree))
    }

    /// In characteristic two, `f' = sum c_i x^(i-1)` over the odd `i`.
    fn derivative(&self, f: &Bits) -> Bits {
        let (mut derivative, slot) = (self.slice(f, 1..usize::MAX), self.field.slot());
        if slot < 64 {
            let even_slots = u64::MAX / ((1 << slot) + 1);
            derivative.0.iter_mut().for_each(|word| *word &= even_slots);
        } else {
            derivative.0.chunks_mut(slot / 64).skip(1).step_by(2).for_each(|odd| odd.fill(0));
        }
        derivative.trimmed()
    }

    fn inflate(&self, f: &Bits, step: usize) -> Bits {
        if F::PRIME && step == 2 {
            return self.mul(f, f);
        }
        let (mut spread, slot) = (Bits::zeros(self.words(self.degree(f) * step + 1)), self.field.slot());
        for place in f.ones().map(|place| place / slot * slot * step + place % slot) {
            spread.0[place / 64] |= 1 << (place % 64);
        }
        spread.trimmed()
    }
}
