//! Evaluation at many points of one finite field.

use std::ops::Range;

use polyfac_algebra::{
    Context, Integer, Rational,
    ring::{BLOCK, Batch, Ring},
    sparse::{Sparse, values},
};

use super::{Failure, Number, Result};

/// The most words in the coordinates of one batch.
const BATCH_WORDS: usize = 1 << 20;

/// A batch of points: a flat vector of `len` elements for each variable.
pub struct Points {
    pub len: usize,
    pub columns: Vec<Vec<u64>>,
}

/// Some polynomials over one finite field, known by their values.
pub trait Oracle: Sync {
    /// For each polynomial, a flat vector of its values.
    fn evaluate(&self, points: &Points, cx: &Context) -> Result<Vec<Vec<u64>>>;
}

/// A finite field to evaluate in, with the map of the coefficients into it: reduction modulo a prime, or an embedding.
#[derive(Clone)]
pub struct Site<F: Batch> {
    pub field: F,
    /// The image of the generator of the coefficients, if they have one.
    pub generator: F::Element,
}

impl<F: Batch> Site<F> {
    /// The element of this field with these coordinates. A prime that divides a denominator is unlucky.
    pub fn number(&self, coordinates: &[Rational]) -> Result<F::Element> {
        let field = &self.field;
        match coordinates {
            [c] if c.is_int() => Ok(field.integer(c.numerator())),
            [c] => {
                let inverse = field.inverse(&field.integer(&Integer::from(c.denominator().clone())));
                Ok(field.mul(&field.integer(c.numerator()), &inverse.ok_or(Failure::Unlucky)?))
            }
            _ => Ok(field.element(&Vec::from_iter(coordinates.iter().map(|c| c.numerator().clone())))),
        }
    }

    pub fn numbers(&self, numbers: &[Number]) -> Result<Vec<F::Element>> {
        numbers.iter().map(|c| self.number(c)).collect()
    }

    /// The image of the coefficient with these coordinates.
    pub fn embed(&self, coordinates: &[Rational]) -> Result<F::Element> {
        coordinates.rchunks(1).try_fold(self.field.zero(), |sum, c| {
            Ok(self.field.add(&self.field.mul(&sum, &self.generator), &self.number(c)?))
        })
    }
}

/// How many points of so many words make a batch.
pub fn batch_len(words: usize) -> usize {
    (BATCH_WORDS / words.max(1)).max(1).next_multiple_of(BLOCK)
}

/// `range` in consecutive parts of at most `step`.
pub fn batches(range: Range<usize>, step: usize) -> impl Iterator<Item = Range<usize>> {
    range.clone().step_by(step).map(move |first| first..range.end.min(first + step))
}

/// The values at `count` points, batch by batch. `column` gives one coordinate of a range of them.
pub fn gather<F: Batch>(
    field: &F,
    oracle: &dyn Oracle,
    [count, variables]: [usize; 2],
    column: &dyn Fn(usize, Range<usize>) -> Vec<u64>,
    cx: &Context,
) -> Result<Vec<Vec<u64>>> {
    let (step, mut rows) = (batch_len(variables * field.width()), Vec::new());
    for range in batches(0..count, step) {
        cx.check()?;
        let columns = (0..variables).map(|variable| column(variable, range.clone())).collect();
        let batch = oracle.evaluate(&Points { len: range.len(), columns }, cx)?;
        cx.afford(8.0 * (count * field.width()) as f64 * batch.len() as f64)?;
        rows.resize(batch.len(), Vec::new());
        rows.iter_mut().zip(batch).for_each(|(row, more)| row.extend(more));
    }
    Ok(rows)
}

/// The value of each polynomial at one point.
pub fn values_at<F: Batch>(
    field: &F,
    oracle: &dyn Oracle,
    point: &[F::Element],
    cx: &Context,
) -> Result<Vec<F::Element>> {
    let columns = point.iter().map(|c| filled(field, c, 1)).collect();
    Ok(oracle.evaluate(&Points { len: 1, columns }, cx)?.iter().map(|row| field.load(row)).collect())
}

/// A flat vector of `len` copies of `c`.
pub fn filled<F: Batch>(field: &F, c: &F::Element, len: usize) -> Vec<u64> {
    values::flatten(field, std::slice::from_ref(c)).repeat(len)
}

/// A flat vector of `start ratio^(k + 1)` for each `k` in `steps`.
pub fn progression<F: Batch>(field: &F, start: &F::Element, ratio: &F::Element, steps: Range<usize>) -> Vec<u64> {
    let mut column = values::powers(field, ratio, steps.len());
    field.combine(&mut column, &field.mul(start, &field.pow(ratio, &(steps.start + 1).into())), &[]);
    column
}

/// The elements of a flat vector.
pub fn elements<F: Batch>(field: &F, flat: &[u64]) -> impl Iterator<Item = F::Element> {
    flat.chunks_exact(field.width()).map(|words| field.load(words))
}

/// The polynomial over `ring` with the monomials of `f` and these coefficients, which may be zero.
pub fn with_coefficients<E: Clone, R: Ring>(
    ring: &R,
    f: &Sparse<E>,
    mut coefficients: impl Iterator<Item = R::Element>,
) -> Sparse<R::Element> {
    f.map(ring, |_| coefficients.next().expect("each term has one"))
}

/// `f(point)`, over any ring.
pub fn value<R: Ring>(ring: &R, f: &Sparse<R::Element>, point: &[R::Element]) -> R::Element {
    // Terms share their leading variables, so `prefixes[v]` keeps the product of the first `v` powers.
    let (mut prefixes, mut sum) = (vec![ring.one(); point.len() + 1], ring.zero());
    for (term, c) in f.coefficients().iter().enumerate() {
        for v in if term == 0 { 0 } else { f.first_difference(term) }..point.len() {
            prefixes[v + 1] = match f.exponent(term, v) {
                0 => prefixes[v].clone(),
                1 => ring.mul(&prefixes[v], &point[v]),
                exponent => ring.mul(&prefixes[v], &ring.pow(&point[v], &exponent.into())),
            };
        }
        sum = ring.add(&sum, &ring.mul(c, &prefixes[point.len()]));
    }
    sum
}

/// The product of some powers.
pub fn product<R: Ring>(ring: &R, powers: impl Iterator<Item = (R::Element, usize)>) -> R::Element {
    powers.fold(ring.one(), |product, (base, exponent)| ring.mul(&product, &ring.pow(&base, &exponent.into())))
}
