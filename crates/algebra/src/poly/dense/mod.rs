//! Polynomials as flat vectors of coefficients, lowest first, over any ring with [`Vectors`].

mod euclid;
mod modulus;

use std::ops::Range;

pub use modulus::DenseModulus;

use super::{PolyRing, gcd};
use crate::{
    Tuning,
    ring::{Matrix, Product, Shape, Transform, Vectors},
    tuning::Crossovers,
};

/// The ring of polynomials over `R`.
#[derive(Clone, Debug)]
pub struct Dense<R>(pub R);

type Poly<R> = Vec<<R as Vectors>::Word>;

/// A matrix with its shape.
pub struct DenseTable<R: Vectors> {
    matrix: Box<dyn Matrix<R::Word>>,
    rows: usize,
    len: usize,
}

impl<R: Vectors> Dense<R> {
    /// `len` zero coefficients.
    #[inline]
    fn zeros(&self, len: usize) -> Poly<R> {
        // A zeroed allocation is slower than a plain one for short vectors.
        let mut f = Vec::with_capacity(len * self.0.width());
        f.resize(len * self.0.width(), R::Word::default());
        f
    }

    #[inline]
    fn trim(&self, f: &mut Poly<R>) {
        let zero = R::Word::default();
        f.truncate(
            f.iter().rposition(|word| *word != zero).map_or(0, |last| (last + 1).next_multiple_of(self.0.width())),
        );
    }

    /// The polynomial with these coefficients, which may end in zeros.
    #[inline]
    pub fn trimmed(&self, mut f: Poly<R>) -> Poly<R> {
        self.trim(&mut f);
        f
    }

    /// Sets `out` to the coefficients of `f g` from number `start` on. They lie within the product.
    #[inline(never)]
    pub fn mul_into(&self, out: &mut [R::Word], start: usize, f: &[R::Word], g: &[R::Word]) {
        let (width, threshold) = (self.0.width(), self.0.crossovers().transform);
        let shortest = f.len().min(g.len()).min(out.len());
        // A long operand pays for a transform sooner.
        if 2 * shortest < threshold * width || (f.len() as u64 * g.len() as u64) < ((threshold * width) as u64).pow(2) {
            return self.0.convolve(out, start, f, g);
        }
        let (f_len, g_len) = (f.len() / width, g.len() / width);
        // In a cyclic product the top may wrap onto coefficients below `start`.
        let cyclic = Shape::cyclic((f_len + g_len - 1 - start).max(start + out.len() / width).max(f_len).max(g_len));
        let whole = Shape::product(f_len + g_len - 1);
        let shape = if cyclic.points() <= whole.points() { cyclic } else { whole };
        let Some(transform) = self.0.transform(shape, shape, f_len.min(g_len)) else {
            return self.0.convolve(out, start, f, g);
        };
        let left = transform.forward(f, shape);
        let right = (!std::ptr::eq(f, g)).then(|| transform.forward(g, shape));
        transform.inverse(&[Product::new(&left, right.as_ref().unwrap_or(&left))], shape, start, out);
    }

    /// The coefficients in `range` of a sum of products.
    fn interpolate(
        &self,
        transform: &dyn Transform<R::Word>,
        products: &[Product],
        shape: Shape,
        range: Range<usize>,
    ) -> Poly<R> {
        let mut f = self.zeros(range.len());
        transform.inverse(products, shape, range.start, &mut f);
        self.trimmed(f)
    }

    /// The inverse of the leading coefficient, unless that is one.
    #[inline]
    fn lead_inverse(&self, g: &Poly<R>) -> Option<R::Element> {
        let lead = self.lead(g);
        (lead != self.0.one()).then(|| self.0.inverse(&lead).expect("a divisor's leading coefficient is a unit"))
    }

    #[inline]
    fn shifted<'a>(&self, f: &'a mut Poly<R>, g: &Poly<R>, shift: usize) -> &'a mut [R::Word] {
        let start = shift * self.0.width();
        if f.len() < start + g.len() {
            f.resize(start + g.len(), R::Word::default());
        }
        &mut f[start..]
    }
}

impl<R: Vectors> PolyRing for Dense<R> {
    type Base = R;
    type Poly = Poly<R>;
    type Modulus = DenseModulus<R>;
    type Table = DenseTable<R>;

    #[inline]
    fn base(&self) -> &R {
        &self.0
    }

    #[inline]
    fn tuning(&self) -> Tuning {
        self.0.tuning()
    }

    #[inline]
    fn crossovers(&self) -> Crossovers {
        self.0.crossovers()
    }

    #[inline]
    fn len(&self, f: &Poly<R>) -> usize {
        f.len() / self.0.width()
    }

    #[inline]
    fn coefficient(&self, f: &Poly<R>, index: usize) -> R::Element {
        let width = self.0.width();
        f.get(index * width..(index + 1) * width).map_or_else(|| self.0.zero(), |words| self.0.load(words))
    }

    #[inline]
    fn collect(&self, coefficients: impl IntoIterator<Item = R::Element>) -> Poly<R> {
        let (coefficients, width) = (coefficients.into_iter(), self.0.width());
        let mut f = Vec::with_capacity(coefficients.size_hint().0 * width);
        coefficients.for_each(|c| {
            let start = f.len();
            f.resize(start + width, R::Word::default());
            self.0.store(c, &mut f[start..]);
        });
        self.trimmed(f)
    }

    #[inline]
    fn row_operation(&self) -> impl Fn(&mut Poly<R>, &R::Element, &Poly<R>) {
        let one = self.0.one();
        move |f, c, g| {
            self.0.combine(&mut self.shifted(f, g, 0)[..g.len()], &one, &[(c, g)]);
            self.trim(f);
        }
    }

    fn slice(&self, f: &Poly<R>, range: Range<usize>) -> Poly<R> {
        let end = range.end.min(self.len(f));
        self.trimmed(f[range.start.min(end) * self.0.width()..end * self.0.width()].to_vec())
    }

    fn add_shifted(&self, f: &mut Poly<R>, g: &Poly<R>, shift: usize) {
        if g.is_empty() {
            return;
        }
        if self.len(f) <= shift {
            f.reserve(shift * self.0.width() + g.len() - f.len());
            f.resize(shift * self.0.width(), R::Word::default());
            return f.extend_from_slice(g);
        }
        self.0.add_vector(self.shifted(f, g, shift), g);
        self.trim(f);
    }

    fn sub_shifted(&self, f: &mut Poly<R>, g: &Poly<R>, shift: usize) {
        self.0.sub_vector(self.shifted(f, g, shift), g);
        self.trim(f);
    }

    fn scale(&self, f: &mut Poly<R>, c: &R::Element) {
        self.0.combine(f, c, &[]);
        self.trim(f);
    }

    fn mul_slice(&self, f: &Poly<R>, g: &Poly<R>, range: Range<usize>) -> Poly<R> {
        let (width, end) = (self.0.width(), range.end.min((self.len(f) + self.len(g)).saturating_sub(1)));
        if f.is_empty() || g.is_empty() || range.start >= end {
            return Vec::new();
        }
        // Coefficients that cannot reach the range are left out.
        let (f_len, g_len) = (self.len(f).min(end), self.len(g).min(end));
        let (f_skip, g_skip) = ((range.start + 1).saturating_sub(g_len), (range.start + 1).saturating_sub(f_len));
        let (f, g) = (&f[f_skip * width..f_len * width], &g[g_skip * width..g_len * width]);
        let mut product = self.zeros(end - range.start);
        self.mul_into(&mut product, range.start - f_skip - g_skip, f, g);
        self.trimmed(product)
    }

    fn long_division(&self, f: &mut Poly<R>, g: &Poly<R>) -> Poly<R> {
        if f.len() < g.len() {
            return Vec::new();
        }
        self.0.long_division(f, g, self.lead_inverse(g).as_ref());
        let quotient = f.split_off(g.len() - self.0.width());
        self.trim(f);
        quotient
    }

    fn inflate(&self, f: &Poly<R>, step: usize) -> Poly<R> {
        let (width, mut spread) = (self.0.width(), self.zeros((self.len(f) * step + 1).saturating_sub(step)));
        spread
            .chunks_mut(step * width)
            .zip(f.chunks_exact(width))
            .for_each(|(to, from)| to[..width].clone_from_slice(from));
        spread
    }

    fn euclid(&self, f: &mut Poly<R>, g: &mut Poly<R>, stop: usize) {
        euclid::run(self, f, g, stop);
    }

    fn modulus(&self, f: Poly<R>) -> DenseModulus<R> {
        DenseModulus::new(self.clone(), f)
    }

    fn table(&self, rows: usize, len: usize) -> DenseTable<R> {
        DenseTable { matrix: self.0.matrix(rows, len), rows, len }
    }

    fn set_row(&self, table: &mut DenseTable<R>, row: usize, f: &Poly<R>) {
        table.matrix.set_row(row, f);
    }

    fn combinations(&self, table: &DenseTable<R>, f: &Poly<R>) -> Vec<Poly<R>> {
        let mut sums: Vec<_> = (0..self.len(f).div_ceil(table.rows)).map(|_| self.zeros(table.len)).collect();
        table
            .matrix
            .left_multiply(f, &mut sums.iter_mut().map(Vec::as_mut_slice).collect::<smallvec::SmallVec<[_; 8]>>());
        sums.iter_mut().for_each(|sum| self.trim(sum));
        sums
    }

    /// Transforms each operand once.
    #[inline(never)]
    fn apply_matrix(&self, matrix: &[[Poly<R>; 2]; 2], columns: &mut [[Poly<R>; 2]]) {
        let longest = |pairs: &[[Poly<R>; 2]]| pairs.as_flattened().iter().map(|f| self.len(f)).max().unwrap_or(0);
        let (m, n) = (longest(matrix), longest(columns));
        let shape = Shape::product((m + n).saturating_sub(1));
        let transform =
            (2 * m.min(n) >= self.crossovers().transform).then(|| self.0.transform(shape, shape, 2 * m.min(n)));
        let Some(transform) = transform.flatten() else { return gcd::apply_plainly(self, matrix, columns) };
        let forward = |pair: &[Poly<R>; 2]| pair.each_ref().map(|f| transform.forward(f, shape));
        let rows = matrix.each_ref().map(forward);
        for column in columns {
            let [top, bottom] = forward(column);
            *column = rows.each_ref().map(|[left, right]| {
                self.interpolate(
                    &*transform,
                    &[Product::new(left, &top), Product::new(right, &bottom)],
                    shape,
                    0..m + n - 1,
                )
            });
        }
    }
}
