//! Dense polynomials in two variables as one flat array, so that an operation in `y` is a few long vector operations.

use std::ops::Range;

use polyfac_algebra::{
    Context, Interrupted,
    poly::{Dense, PolyRing, division::reciprocal, gcd::gcd},
    ring::Batch,
};

use super::{Bivariate, thresholds};

/// Row `j` is the coefficient of `y^j`, and column `i` that of `x^i`. The last of either may be zero.
#[derive(Clone)]
pub struct Grid<'a, F: Batch> {
    pub ring: &'a Dense<F>,
    /// The words in a row, which has at least one column.
    pub stride: usize,
    pub words: Vec<u64>,
}

/// The coefficients without the zeros at their end.
#[inline]
pub fn trim(words: &[u64], width: usize) -> &[u64] {
    &words[..words.iter().rposition(|&word| word != 0).map_or(0, |last| (last + 1).next_multiple_of(width))]
}

impl<F: Batch> From<Grid<'_, F>> for Bivariate {
    fn from(f: Grid<F>) -> Self {
        Self::from_rows(&f.words, f.stride, f.width())
    }
}

impl<'a, F: Batch> Grid<'a, F> {
    pub fn new(ring: &'a Dense<F>, f: &Bivariate) -> Self {
        let stride = f.rows.iter().map(Vec::len).fold(ring.0.width(), usize::max);
        Self::from_rows(ring, stride, f.rows.iter().map(Vec::as_slice))
    }

    /// A polynomial in `x` alone, not zero.
    pub fn constant(ring: &'a Dense<F>, row: &[u64]) -> Self {
        Self { ring, stride: row.len(), words: row.to_vec() }
    }

    /// Pads each row to `stride` words.
    pub fn from_rows<'r>(ring: &'a Dense<F>, stride: usize, rows: impl ExactSizeIterator<Item = &'r [u64]>) -> Self {
        let mut grid = Self { ring, stride, words: Vec::with_capacity(rows.len() * stride) };
        rows.for_each(|row| grid.push(row));
        grid
    }

    #[inline]
    pub fn push(&mut self, row: &[u64]) {
        let end = self.words.len() + self.stride;
        self.words.extend_from_slice(row);
        self.words.resize(end, 0);
    }

    #[inline]
    pub fn width(&self) -> usize {
        self.ring.0.width()
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.words.len() / self.stride
    }

    #[inline]
    pub fn columns(&self) -> usize {
        self.stride / self.width()
    }

    /// A row, which is empty past the last.
    #[inline]
    pub fn row(&self, index: usize) -> &[u64] {
        self.words.get(index * self.stride..(index + 1) * self.stride).unwrap_or(&[])
    }

    /// A column, as a polynomial in `y`.
    pub fn column(&self, index: usize) -> Vec<u64> {
        let range = index * self.width()..(index + 1) * self.width();
        self.ring.collect(self.words.chunks_exact(self.stride).map(|row| self.ring.0.load(&row[range.clone()])))
    }

    /// Without the zero rows at the end.
    pub fn trimmed(mut self) -> Self {
        self.words.truncate(trim(&self.words, self.stride).len());
        self
    }

    /// The rows in `range`, which may pass the end, divided by `y^range.start`.
    pub fn slice(&self, range: Range<usize>) -> Self {
        let end = range.end.min(self.rows());
        let words = &self.words[range.start.min(end) * self.stride..end * self.stride];
        Self { words: trim(words, self.stride).to_vec(), ..*self }
    }

    /// At most `count` of the highest powers of `x`, modulo `y^rows`.
    pub fn leading(&self, count: usize, rows: usize) -> Self {
        let stride = self.stride.min(count * self.width());
        let rows = self.words.chunks_exact(self.stride).take(rows).map(|row| &row[self.stride - stride..]);
        Self::from_rows(self.ring, stride, rows)
    }

    /// Adds `y^shift` times a grid with as many columns.
    pub fn add_shifted(&mut self, other: &Self, shift: usize) {
        let start = shift * self.stride;
        self.words.resize(self.words.len().max(start + other.words.len()), 0);
        self.ring.0.add_vector(&mut self.words[start..], &other.words);
    }

    /// The rows in `range` of the product, by Kronecker's substitution. Zero rows at the end may be left out.
    pub fn mul(&self, other: &Self, range: Range<usize>) -> Self {
        let (ring, columns) = (self.ring, self.columns() + other.columns() - 1);
        let stride = columns * self.width();
        let spread = |f: &Self| ring.trimmed(Self::from_rows(ring, stride, f.words.chunks_exact(f.stride)).words);
        let range = range.start * columns..range.end.saturating_mul(columns);
        let mut words = ring.mul_slice(&spread(self), &spread(other), range);
        words.resize(words.len().next_multiple_of(stride), 0);
        Self { ring, stride, words }
    }

    /// The product with a polynomial `c` in `y`, modulo `y^rows`, trimmed.
    pub fn scaled(&self, c: &[u64], rows: usize) -> Self {
        let (field, width) = (&self.ring.0, self.width());
        if c.len() > thresholds::scaling_terms(self.ring) * width {
            return self.mul(&Self { stride: width, words: c.to_vec(), ..*self }, 0..rows);
        }
        // Terms are taken in pairs, so the source has a zero row at each end.
        let mut source = Vec::with_capacity(self.words.len() + 2 * self.stride);
        source.resize(self.stride, 0);
        source.extend_from_slice(&self.words);
        source.resize(source.len() + self.stride, 0);
        let (mut words, one) = (vec![0; rows * self.stride], field.one());
        for (pair, start) in c.chunks(2 * width).zip((0..words.len()).step_by(2 * self.stride)) {
            let low = field.load(&pair[..width]);
            let high = pair.get(width..2 * width).map_or_else(|| field.zero(), |c| field.load(c));
            let end = words.len().min(start + source.len() - self.stride);
            field.combine(&mut words[start..end], &one, &[(&low, &source[self.stride..]), (&high, &source)]);
        }
        Self { words, ..*self }.trimmed()
    }

    /// The Taylor shift `f(x, y + point)`: Horner's rule for few rows, and otherwise divide and conquer.
    pub fn shifted(mut self, point: &F::Element, cx: &Context) -> Result<Self, Interrupted> {
        let (ring, field, rows) = (self.ring, &self.ring.0, self.rows());
        if field.is_zero(point) || rows < 2 {
            return Ok(self);
        }
        if rows > thresholds::horner_rows(ring) {
            cx.check()?;
            let (half, part) = (rows / 2, |range| self.slice(range).shifted(point, cx));
            let (low, high) = cx.join(|| part(0..half), || part(half..rows));
            let mut sum = high?.scaled(&ring.pow(&ring.collect([point.clone(), field.one()]), half), rows);
            sum.add_shifted(&low?, 0);
            return Ok(sum);
        }
        // Columns are independent, and a band of them stays in the cache.
        let (band, mut buffer) = (thresholds::band_words(ring, rows), Vec::new());
        for start in (0..self.stride).step_by(band) {
            if start > 0 {
                cx.check()?;
            }
            self.shift_band(start..self.stride.min(start + band), point, &mut buffer);
        }
        Ok(self)
    }

    /// The Taylor shift of a band of columns, by Horner's rule. The steps `row_j += point row_(j+1)` are ordered in
    /// wavefronts of all even or all odd `j` from some row up. Even and odd rows are stored apart, so each front is one
    /// vector operation.
    fn shift_band(&mut self, band: Range<usize>, point: &F::Element, buffer: &mut Vec<u64>) {
        let (field, len, one) = (&self.ring.0, band.len(), self.ring.0.one());
        let (adds, subtracts) = (*point == one, *point == field.neg(&one));
        let is_used = |row: &[u64]| row[band.clone()].iter().any(|&word| word != 0);
        let Some(degree @ 1..) = self.words.chunks_exact(self.stride).rposition(is_used) else { return };
        let order = || (0..=degree).step_by(2).chain((1..=degree).step_by(2));
        buffer.clear();
        buffer.reserve((degree + 1) * len);
        order().for_each(|j| buffer.extend_from_slice(&self.row(j)[band.clone()]));
        let (even, odd) = buffer.split_at_mut((degree / 2 + 1) * len);
        for first in (0..degree).rev().chain(1..degree) {
            let (target, source) = if first % 2 == 0 { (&mut *even, &*odd) } else { (&mut *odd, &even[len..]) };
            let source = &source[first / 2 * len..];
            match &mut target[first / 2 * len..][..source.len()] {
                target if adds => field.add_vector(target, source),
                target if subtracts => field.sub_vector(target, source),
                target => field.combine(target, &one, &[(point, source)]),
            }
        }
        for (j, values) in order().zip(buffer.chunks_exact(len)) {
            self.words[j * self.stride..][band.clone()].copy_from_slice(values);
        }
    }

    /// The content, a polynomial in `y`, and the primitive part of a trimmed grid whose last column is non-zero at
    /// `y = 0`.
    pub fn primitive(self, cx: &Context) -> Result<(Vec<u64>, Self), Interrupted> {
        let (ring, width, rows) = (self.ring, self.width(), self.rows());
        let reversed = |f: &[u64]| f.rchunks_exact(width).flatten().copied().collect::<Vec<_>>();
        let (mut common, mut witness) = (self.column(self.columns() - 1), 0);
        loop {
            cx.check()?;
            common = gcd(ring, common, self.column(witness), cx)?;
            if ring.len(&common) == 1 {
                return Ok((common, self));
            }
            // Series division is exact if the degrees in `y` add up. If not, the last row shows a column that `common`
            // does not divide.
            let quotient = self.scaled(&reversed(&reciprocal(ring, &reversed(&common), rows)), rows);
            if quotient.rows() + ring.degree(&common) <= rows {
                return Ok((common, quotient));
            }
            witness = trim(quotient.row(quotient.rows() - 1), width).len() / width - 1;
        }
    }
}
