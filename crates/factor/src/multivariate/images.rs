//! A polynomial with a main variable `x`, and its univariate and bivariate images at a point.
//!
//! Each other variable `y_i` is replaced once by `point_i u_i`, so that an image just sets some of the `u_i` to one.

use polyfac_algebra::{
    Context, Interrupted,
    poly::Dense,
    ring::Batch,
    sparse::{Sparse, values::powers},
};

use crate::bivariate::Bivariate;

/// The main variable, and the others that occur, in the order in which they are lifted.
#[derive(Clone, Debug)]
pub struct Frame {
    pub main: usize,
    pub others: Vec<usize>,
}

/// The exponent of one variable in each term.
#[derive(Debug)]
pub struct Column {
    pub exponents: Vec<u32>,
    pub degree: usize,
}

/// The monomials of a polynomial, unpacked.
#[derive(Debug)]
pub struct Support {
    pub main: Column,
    pub others: Vec<Column>,
}

impl Support {
    /// The exponents fit 32 bits.
    pub fn new<E: Clone>(f: &Sparse<E>, frame: &Frame, cx: &Context) -> Result<Self, Interrupted> {
        cx.afford(size_of::<u32>() as f64 * f.len() as f64 * (frame.others.len() + 1) as f64)?;
        let column = |variable| Column::new(f.column(variable).map(|exponent| exponent as u32).collect());
        Ok(Self { main: column(frame.main), others: frame.others.iter().copied().map(column).collect() })
    }

    pub fn len(&self) -> usize {
        self.main.exponents.len()
    }

    /// The total degree in the other variables.
    pub fn total_degree(&self) -> usize {
        let mut totals = vec![0; self.len()];
        for column in &self.others {
            totals.iter_mut().zip(&column.exponents).for_each(|(total, &exponent)| *total += exponent as usize);
        }
        totals.into_iter().max().unwrap_or(0)
    }
}

impl Column {
    pub fn new(exponents: Vec<u32>) -> Self {
        Self { degree: exponents.iter().copied().max().unwrap_or(0) as usize, exponents }
    }

    /// `values[i] *= base^exponents[i]`.
    pub fn scale<F: Batch>(&self, field: &F, values: &mut [u64], base: &F::Element) {
        if self.degree > 0 {
            scale_by(field, values, &powers(field, base, self.degree + 1), &self.exponents);
        }
    }
}

/// `values[i] *= table[exponents[i]]`.
pub fn scale_by<F: Batch>(field: &F, values: &mut [u64], table: &[u64], exponents: &[u32]) {
    const CHUNK: usize = 256;
    let (width, mut factors) = (field.width(), Vec::with_capacity(values.len().min(CHUNK)));
    for (values, exponents) in values.chunks_mut(CHUNK * width).zip(exponents.chunks(CHUNK)) {
        factors.clear();
        let chunk = exponents.iter().map(|&exponent| exponent as usize);
        match width {
            1 => factors.extend(chunk.map(|exponent| table[exponent])),
            _ => factors.extend(chunk.flat_map(|exponent| &table[exponent * width..][..width])),
        }
        field.mul_vector(values, &factors);
    }
}

/// `sums[index] += value`.
#[inline]
pub fn accumulate<F: Batch>(field: &F, sums: &mut [u64], index: usize, value: &[u64]) {
    let slot = &mut sums[index * field.width()..][..field.width()];
    field.store(field.add(&field.load(slot), &field.load(value)), slot);
}

/// A polynomial in `x` and the variables `u`, over a finite field.
pub struct Scaled<'a> {
    pub support: &'a Support,
    /// One for each term, flat. Some may be zero.
    pub coefficients: Vec<u64>,
}

impl<'a> Scaled<'a> {
    pub fn new<F: Batch>(
        field: &F,
        support: &'a Support,
        coefficients: impl Iterator<Item = F::Element>,
        point: &[F::Element],
    ) -> Self {
        let mut flat = vec![0; support.len() * field.width()];
        flat.chunks_exact_mut(field.width()).zip(coefficients).for_each(|(slot, c)| field.store(c, slot));
        support.others.iter().zip(point).for_each(|(column, value)| column.scale(field, &mut flat, value));
        Self { support, coefficients: flat }
    }

    /// The image in the variable of `column` alone.
    pub fn univariate<F: Batch>(&self, ring: &Dense<F>, column: &Column) -> Vec<u64> {
        let mut image = vec![0; (column.degree + 1) * ring.0.width()];
        for (&exponent, value) in column.exponents.iter().zip(self.coefficients.chunks_exact(ring.0.width())) {
            accumulate(&ring.0, &mut image, exponent as usize, value);
        }
        ring.trimmed(image)
    }

    /// The image in `x` and other variable number `index`.
    pub fn bivariate<F: Batch>(&self, ring: &Dense<F>, index: usize) -> Bivariate {
        let (Support { main, others }, width) = (self.support, ring.0.width());
        let (len, column) = (main.degree + 1, &others[index]);
        let mut table = vec![0; len * (column.degree + 1) * width];
        let places = main.exponents.iter().zip(&column.exponents).map(|(&i, &j)| j as usize * len + i as usize);
        for (place, value) in places.zip(self.coefficients.chunks_exact(width)) {
            accumulate(&ring.0, &mut table, place, value);
        }
        Bivariate::from_rows(&table, len * width, width)
    }
}
