//! Flat vectors of ring elements, and the bulk operations that a ring overrides to get fast.

use std::fmt::Debug;

pub use polyfac_kernels::{
    ntt::{Fork, Product, Shape, Spectrum},
    word::Exponents,
};

use super::Ring;
use crate::tuning::{Crossovers, Rates, Tuning};

/// A ring whose elements lie one after another in a slice, [`width`](Self::width) words each. Zero is all default
/// words. Lengths and positions count elements.
pub trait Vectors: Ring + 'static {
    /// The unit of storage.
    type Word: Clone + Default + Eq + Debug + Send + Sync + 'static;

    /// The words in an element.
    fn width(&self) -> usize;
    /// The element in `words`.
    fn load(&self, words: &[Self::Word]) -> Self::Element;
    /// Writes an element.
    fn store(&self, element: Self::Element, words: &mut [Self::Word]);
    /// The back end and the thresholds.
    fn tuning(&self) -> Tuning;
    /// Where the fast methods begin.
    fn crossovers(&self) -> Crossovers;
    /// What the bulk operations cost.
    fn rates(&self) -> Rates;

    /// `a += b`, over the length of `b`.
    fn add_vector(&self, a: &mut [Self::Word], b: &[Self::Word]) {
        for (a, b) in a.chunks_exact_mut(self.width()).zip(b.chunks_exact(self.width())) {
            self.store(self.add(&self.load(a), &self.load(b)), a);
        }
    }

    /// `a -= b`, over the length of `b`.
    fn sub_vector(&self, a: &mut [Self::Word], b: &[Self::Word]) {
        for (a, b) in a.chunks_exact_mut(self.width()).zip(b.chunks_exact(self.width())) {
            self.store(self.sub(&self.load(a), &self.load(b)), a);
        }
    }

    /// `a = keep a + sum c b`, for at most two terms `(c, b)`, each `b` at least as long as `a`.
    fn combine(&self, a: &mut [Self::Word], keep: &Self::Element, terms: &[(&Self::Element, &[Self::Word])]) {
        let (width, scaled) = (self.width(), *keep != self.one());
        for (index, a) in a.chunks_exact_mut(width).enumerate() {
            let own = if scaled { self.mul(keep, &self.load(a)) } else { self.load(a) };
            let term = |(c, b): &(&Self::Element, &[Self::Word])| self.mul(c, &self.load(&b[index * width..][..width]));
            self.store(terms.iter().map(term).fold(own, |sum, term| self.add(&sum, &term)), a);
        }
    }

    /// `sum a_i b_(n - 1 - i)` for vectors of one length: a coefficient of a product.
    fn cross(&self, a: &[Self::Word], b: &[Self::Word]) -> Self::Element {
        let pairs = a.chunks_exact(self.width()).zip(b.rchunks_exact(self.width()));
        pairs.fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(&self.load(a), &self.load(b))))
    }

    /// Sets `out` to the coefficients of the product of two polynomials from number `start` on, where
    /// [`transform`](Self::transform) does not apply or does not pay. They lie within the product.
    fn convolve(&self, out: &mut [Self::Word], start: usize, a: &[Self::Word], b: &[Self::Word]) {
        schoolbook(self, out, start, a, b);
    }

    /// See [`long_division`].
    fn long_division(&self, a: &mut [Self::Word], b: &[Self::Word], lead_inverse: Option<&Self::Element>) {
        long_division(self, a, b, lead_inverse);
    }

    /// A transform for every shape from `smallest` to `largest`, whose results have coefficients that are sums of up
    /// to `terms` products.
    fn transform(&self, _smallest: Shape, _largest: Shape, _terms: usize) -> Option<Box<dyn Transform<Self::Word>>> {
        None
    }

    /// Powers of `base` modulo a monic `f`, each padded to its degree, if there is a kernel for that degree.
    fn power_modulo(&self, _base: &[Self::Word], _exponents: Exponents, _f: &[Self::Word]) -> Option<Vec<Self::Word>> {
        None
    }

    /// A zero matrix, as the right operand of products.
    fn matrix(&self, rows: usize, columns: usize) -> Box<dyn Matrix<Self::Word>> {
        plain_matrix(self, rows, columns)
    }
}

/// Polynomial products through spectra, which can be kept and added.
pub trait Transform<Word>: Send + Sync {
    /// The most products that a coefficient of a result may sum.
    fn capacity(&self) -> usize;
    /// The values of a polynomial that has at most as many coefficients as `shape` has points.
    fn forward(&self, coefficients: &[Word], shape: Shape) -> Spectrum;
    /// Sets `out` to the coefficients from number `start` on of a sum of products, modulo the polynomial of `shape`.
    fn inverse(&self, products: &[Product], shape: Shape, start: usize, out: &mut [Word]);

    /// The same transform, sharing each call between two threads, if it can.
    fn forked<'a>(&'a self, _fork: Fork<'a>) -> Option<Box<dyn Transform<Word> + 'a>> {
        None
    }
}

/// The right operand of matrix products.
pub trait Matrix<Word>: Send + Sync {
    /// Sets the first entries of a row.
    fn set_row(&mut self, row: usize, values: &[Word]);
    /// Cuts `left` into rows, the last perhaps short, and sets `out[i]` to row `i` times this matrix.
    fn left_multiply(&self, left: &[Word], out: &mut [&mut [Word]]);
}

/// Gives a kernel's matrix type the trait of the same methods.
macro_rules! kernel_matrix {
    ($kernel:ty) => {
        impl $crate::ring::Matrix<u64> for $kernel {
            fn set_row(&mut self, row: usize, values: &[u64]) {
                <$kernel>::set_row(self, row, values);
            }

            fn left_multiply(&self, left: &[u64], out: &mut [&mut [u64]]) {
                <$kernel>::left_multiply(self, left, out);
            }
        }
    };
}
pub(super) use kernel_matrix;

/// [`Vectors::convolve`] by one [`cross`](Vectors::cross) for each coefficient.
pub fn schoolbook<R: Vectors>(ring: &R, out: &mut [R::Word], start: usize, a: &[R::Word], b: &[R::Word]) {
    let width = ring.width();
    let (a_len, b_len) = (a.len() / width, b.len() / width);
    for (out, k) in out.chunks_exact_mut(width).zip(start..) {
        let (first, end) = ((k + 1).saturating_sub(b_len), a_len.min(k + 1));
        ring.store(ring.cross(&a[first * width..end * width], &b[(k + 1 - end) * width..(k + 1 - first) * width]), out);
    }
}

/// Divides `a` by `b`, whose degree is at most the length of `a`, in place: the remainder ends up below the quotient.
/// `lead_inverse` is the inverse of the leading coefficient of `b`, unless that is one.
#[inline(never)]
pub fn long_division<R: Vectors>(ring: &R, a: &mut [R::Word], b: &[R::Word], lead_inverse: Option<&R::Element>) {
    let width = ring.width();
    let (len, degree) = (a.len() / width, b.len() / width - 1);
    // Quotient coefficients from `pending` up have had their multiples of `b` subtracted, by row operations. The others
    // enter each coefficient through a dot product.
    let mut pending = len;
    let by_rows = degree >= ring.crossovers().rows;
    for k in (if by_rows { degree } else { 0 }..len).rev() {
        let (first, end) = ((k + 1).max(degree), pending.min(k + degree + 1));
        let (low, high) = a.split_at_mut(first * width);
        let known =
            ring.cross(&high[..(end - first) * width], &b[(k + degree + 1 - end) * width..][..(end - first) * width]);
        let slot = &mut low[k * width..][..width];
        let value = ring.sub(&ring.load(slot), &known);
        ring.store(
            lead_inverse.filter(|_| k >= degree).map_or(value.clone(), |inverse| ring.mul(&value, inverse)),
            slot,
        );
        if by_rows && (pending - k == 2 || k == degree) {
            subtract_rows(ring, &mut a[(k - degree) * width..pending * width], &b[..degree * width]);
            pending = k;
        }
    }
}

/// For `a = low + x^n q`, where `b` has `n` coefficients and `q` one or two, sets `low -= q b mod x^n`.
fn subtract_rows<R: Vectors>(ring: &R, a: &mut [R::Word], b: &[R::Word]) {
    let width = ring.width();
    let (rest, quotient) = a.split_at_mut(b.len());
    let low = ring.neg(&ring.load(&quotient[..width]));
    if quotient.len() == width {
        return ring.combine(rest, &ring.one(), &[(&low, b)]);
    }
    let high = ring.neg(&ring.load(&quotient[width..]));
    let (first, rest) = rest.split_at_mut(width);
    ring.combine(first, &ring.one(), &[(&low, b)]);
    ring.combine(rest, &ring.one(), &[(&low, &b[width..]), (&high, b)]);
}

/// [`Vectors::matrix`] by one [`cross`](Vectors::cross) for each entry of a product.
#[inline(never)]
pub(crate) fn plain_matrix<R: Vectors>(ring: &R, rows: usize, columns: usize) -> Box<dyn Matrix<R::Word>> {
    Box::new(PlainMatrix { ring: ring.clone(), rows, entries: vec![R::Word::default(); rows * columns * ring.width()] })
}

/// Stored by columns, each reversed, so that [`cross`](Vectors::cross) gives a dot product.
struct PlainMatrix<R: Vectors> {
    ring: R,
    rows: usize,
    entries: Vec<R::Word>,
}

impl<R: Vectors> Matrix<R::Word> for PlainMatrix<R> {
    fn set_row(&mut self, row: usize, values: &[R::Word]) {
        let width = self.ring.width();
        for (column, value) in self.entries.chunks_exact_mut(self.rows * width).zip(values.chunks_exact(width)) {
            column[(self.rows - 1 - row) * width..][..width].clone_from_slice(value);
        }
    }

    fn left_multiply(&self, left: &[R::Word], out: &mut [&mut [R::Word]]) {
        let (width, height) = (self.ring.width(), self.rows * self.ring.width());
        for (row, out) in left.chunks(height).zip(out) {
            for (out, column) in out.chunks_exact_mut(width).zip(self.entries.chunks_exact(height)) {
                self.ring.store(self.ring.cross(row, &column[height - row.len()..]), out);
            }
        }
    }
}
