//! GF(p^k) as polynomials over GF(p) modulo an irreducible one.
//!
//! An element is its `k` coefficients, flat. A polynomial product spreads the elements apart and is one transform over
//! the prime field; a matrix product is one over the prime field with `k` times the rows. In characteristic two,
//! products of elements can be taken in packed bits.

use std::sync::Arc;

use smallvec::smallvec;

use super::kronecker::{self, Slotted};
use crate::{
    Context, Integer,
    binary::{BinaryField, Bits},
    context::Random,
    poly::{Dense, DenseModulus, Modulus, PolyRing, gcd},
    ring::{Batch, Field, FiniteField, Matrix, Ring, Shape, Transform, Vectors, Words, plain_matrix, several_words},
    tuning::{Crossovers, Rates, Tuning},
};

/// A prime field with flat storage.
pub trait PrimeField: FiniteField + Vectors<Word = u64> {}

impl<F: FiniteField + Vectors<Word = u64>> PrimeField for F {}

/// An extension of a prime field.
#[derive(Clone, Debug)]
pub struct Extension<F: PrimeField> {
    polynomials: Dense<F>,
    modulus: Arc<DenseModulus<F>>,
    degree: usize,
    packed: Option<BinaryField>,
}

impl<F: PrimeField> Extension<F> {
    /// `modulus` is monic, irreducible and of degree at least one.
    pub fn new(base: F, modulus: &[Integer]) -> Self {
        let polynomials = Dense(base);
        let modulus = polynomials.modulus(polynomials.from_integers(modulus));
        Self {
            degree: polynomials.len(modulus.polynomial()) - 1,
            polynomials,
            modulus: Arc::new(modulus),
            packed: None,
        }
    }

    /// The same field, with the fastest arithmetic that its characteristic allows.
    pub fn tuned(base: F, modulus: &[Integer]) -> Self {
        let is_binary = base.width() == 1 && base.characteristic() == Integer::from(2);
        Self { packed: is_binary.then(|| BinaryField::new(modulus, base.tuning())), ..Self::new(base, modulus) }
    }

    fn base(&self) -> &F {
        self.polynomials.base()
    }

    /// The words in a product of two elements before it is reduced.
    fn unreduced_width(&self) -> usize {
        (2 * self.degree - 1) * self.base().width()
    }

    /// Reduces such a product into `out`.
    fn reduce(&self, product: &mut [u64], out: &mut [u64]) {
        if let Some(packed) = &self.packed {
            packed.reduced(Bits::from_digits(product)).write_digits(out);
        } else if self.degree < self.base().crossovers().newton {
            if self.degree > 1 {
                self.base().long_division(product, self.modulus.polynomial(), None);
            }
            out.copy_from_slice(&product[..out.len()]);
        } else {
            out.copy_from_slice(&self.padded(&self.modulus.reduce(self.polynomials.trimmed(product.to_vec()))));
        }
    }

    fn padded(&self, polynomial: &[u64]) -> Words {
        let mut element = Words::from_slice(polynomial);
        element.resize(self.width(), 0);
        element
    }

    fn unpacked(&self, bits: &Bits) -> Words {
        let mut element = self.zero();
        bits.write_digits(&mut element);
        element
    }

    fn collect(&self, coordinates: impl Iterator<Item = F::Element>) -> Words {
        let mut element = self.zero();
        element.chunks_exact_mut(self.base().width()).zip(coordinates).for_each(|(slot, c)| self.base().store(c, slot));
        element
    }
}

impl<F: PrimeField> Ring for Extension<F> {
    type Element = Words;

    several_words!(Ring);

    fn integer(&self, n: &Integer) -> Words {
        self.element(std::slice::from_ref(n))
    }

    fn inverse(&self, a: &Words) -> Option<Words> {
        if let Some(packed) = &self.packed {
            return packed.inverse(&Bits::from_digits(a)).map(|inverse| self.unpacked(&inverse));
        }
        let (a, cx) = (self.polynomials.trimmed(a.to_vec()), Context::default());
        Some(self.padded(&gcd::inverse_modulo(&self.polynomials, &a, self.modulus.polynomial(), &cx).ok()??))
    }
}

impl<F: PrimeField> Field for Extension<F> {}

impl<F: PrimeField> Batch for Extension<F> {}

impl<F: PrimeField> FiniteField for Extension<F> {
    fn characteristic(&self) -> Integer {
        self.base().characteristic()
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn random(&self, random: &mut Random) -> Words {
        self.collect(std::iter::repeat_with(|| self.base().random(random)))
    }

    fn element(&self, coordinates: &[Integer]) -> Words {
        self.collect(coordinates.iter().map(|c| self.base().integer(c)))
    }

    fn coordinates(&self, a: &Words, out: &mut Vec<Integer>) {
        a.chunks_exact(self.base().width()).for_each(|c| self.base().coordinates(&self.base().load(c), out));
    }
}

impl<F: PrimeField> Vectors for Extension<F> {
    several_words!(Vectors);

    fn width(&self) -> usize {
        self.degree * self.base().width()
    }
    fn tuning(&self) -> Tuning {
        self.base().tuning()
    }
    fn crossovers(&self) -> Crossovers {
        self.tuning().extension_crossovers()
    }

    fn rates(&self) -> Rates {
        let (base, k) = (self.base().rates(), self.degree as f64);
        let product = if self.packed.is_some() { 5.0 * k } else { k * k * base.product + 20.0 * k };
        Rates { product, point: 3.0 * k * base.point + product / 3.0, matrix: k * k * base.matrix, row: 4.0 * product }
    }

    fn add_vector(&self, a: &mut [u64], b: &[u64]) {
        self.base().add_vector(a, b);
    }

    fn sub_vector(&self, a: &mut [u64], b: &[u64]) {
        self.base().sub_vector(a, b);
    }

    fn cross(&self, a: &[u64], b: &[u64]) -> Words {
        let pairs = a.chunks_exact(self.width()).zip(b.rchunks_exact(self.width()));
        if let Some(packed) = &self.packed {
            let products = pairs.map(|(a, b)| packed.mul(&Bits::from_digits(a), &Bits::from_digits(b)));
            return self.unpacked(&products.reduce(|sum, product| packed.add(&sum, &product)).unwrap_or_default());
        }
        let mut buffer: smallvec::SmallVec<[u64; 32]> = smallvec![0; 2 * self.unreduced_width()];
        let (sum, term) = buffer.split_at_mut(self.unreduced_width());
        for (a, b) in pairs {
            self.polynomials.mul_into(term, 0, a, b);
            self.base().add_vector(sum, term);
        }
        let mut element = self.zero();
        self.reduce(sum, &mut element);
        element
    }

    fn transform(&self, smallest: Shape, largest: Shape, terms: usize) -> Option<Box<dyn Transform<u64>>> {
        kronecker::transform(self, self.base(), [smallest, largest], terms)
    }

    fn matrix(&self, rows: usize, columns: usize) -> Box<dyn Matrix<u64>> {
        if columns < self.crossovers().reciprocal {
            return plain_matrix(self, rows, columns);
        }
        Box::new(Layered { field: self.clone(), rows, inner: self.base().matrix(rows, columns * self.degree) })
    }
}

impl<F: PrimeField> Slotted for Extension<F> {
    fn coordinate_width(&self) -> usize {
        self.base().width()
    }

    fn spread(&self, elements: &[u64], slots: &mut [u64], slot: usize) {
        for (slot, element) in slots.chunks_exact_mut(slot).zip(elements.chunks_exact(self.width())) {
            slot[..element.len()].copy_from_slice(element);
        }
    }

    fn gather(&self, slots: &mut [u64], slot: usize, elements: &mut [u64]) {
        for (slot, element) in slots.chunks_exact_mut(slot).zip(elements.chunks_exact_mut(self.width())) {
            self.reduce(&mut slot[..self.unreduced_width()], element);
        }
    }
}

/// A row of the left operand is `k` rows over the prime field, one for each power of the generator.
struct Layered<F: PrimeField> {
    field: Extension<F>,
    rows: usize,
    inner: Box<dyn Matrix<u64>>,
}

impl<F: PrimeField> Matrix<u64> for Layered<F> {
    fn set_row(&mut self, row: usize, values: &[u64]) {
        self.inner.set_row(row, values);
    }

    fn left_multiply(&self, left: &[u64], out: &mut [&mut [u64]]) {
        let (field, k) = (&self.field, self.field.degree);
        let (width, word) = (field.width(), field.base().width());
        // A few rows at a time keep the layers small.
        let group = 32usize.div_ceil(k);
        for (left, out) in left.chunks(group * self.rows * width).zip(out.chunks_mut(group)) {
            let mut layers = vec![0; out.len() * self.rows * width];
            for (index, coordinate) in left.chunks_exact(word).enumerate() {
                let (row, column, layer) = (index / k / self.rows, index / k % self.rows, index % k);
                layers[((row * k + layer) * self.rows + column) * word..][..word].copy_from_slice(coordinate);
            }
            let len = out[0].len();
            let mut products = vec![0; out.len() * k * len];
            self.inner.left_multiply(&layers, &mut products.chunks_exact_mut(len).collect::<Vec<_>>());
            let mut sum = vec![0; field.unreduced_width()];
            for (products, out) in products.chunks_exact(k * len).zip(out) {
                for (column, out) in out.chunks_exact_mut(width).enumerate() {
                    sum.fill(0);
                    for (layer, product) in products.chunks_exact(len).enumerate() {
                        field.base().add_vector(&mut sum[layer * word..], &product[column * width..][..width]);
                    }
                    field.reduce(&mut sum, out);
                }
            }
        }
    }
}
