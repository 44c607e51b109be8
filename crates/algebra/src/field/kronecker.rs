//! Transforms over GF(p^k) by Kronecker substitution into GF(p): each element becomes `stride >= 2 k - 1` coefficients.
//!
//! The stride is a power of two, so that a cyclic product wraps around at the boundary of an element.

use crate::ring::{FiniteField, Product, Shape, Spectrum, Transform, Vectors};

/// An extension field whose elements can be laid out in slots of `stride` coefficients over its prime field.
pub(super) trait Slotted: FiniteField + Vectors<Word = u64> {
    /// The words of a coordinate.
    fn coordinate_width(&self) -> usize;
    /// Writes the `k` coordinates of each element to the start of its slot of `slot` words.
    fn spread(&self, elements: &[u64], slots: &mut [u64], slot: usize);
    /// Reduces the `2 k - 1` coordinates in each slot to an element.
    fn gather(&self, slots: &mut [u64], slot: usize, elements: &mut [u64]);
}

struct Kronecker<F> {
    field: F,
    stride: usize,
    inner: Box<dyn Transform<u64>>,
}

/// [`Vectors::transform`] for `field`, from that of its prime field `base`.
pub(super) fn transform<F: Slotted>(
    field: &F,
    base: &impl Vectors<Word = u64>,
    [smallest, largest]: [Shape; 2],
    terms: usize,
) -> Option<Box<dyn Transform<u64>>> {
    let stride = (2 * field.degree() - 1).next_power_of_two();
    let inner = base.transform(smallest.stretched(stride), largest.stretched(stride), terms * field.degree())?;
    Some(Box::new(Kronecker { field: field.clone(), stride, inner }))
}

impl<F: Slotted> Transform<u64> for Kronecker<F> {
    fn capacity(&self) -> usize {
        self.inner.capacity() / self.field.degree()
    }

    fn forward(&self, coefficients: &[u64], shape: Shape) -> Spectrum {
        let slot = self.stride * self.field.coordinate_width();
        let mut slots = vec![0; coefficients.len() / self.field.width() * slot];
        self.field.spread(coefficients, &mut slots, slot);
        self.inner.forward(&slots, shape.stretched(self.stride))
    }

    fn inverse(&self, products: &[Product], shape: Shape, start: usize, out: &mut [u64]) {
        let slot = self.stride * self.field.coordinate_width();
        let mut slots = vec![0; out.len() / self.field.width() * slot];
        self.inner.inverse(products, shape.stretched(self.stride), start * self.stride, &mut slots);
        self.field.gather(&mut slots, slot, out);
    }
}
