//! The images in `x` and one variable `u` at the powers of a point, as Taylor series at `u = 1`.

use polyfac_algebra::{
    Context, Interrupted,
    ring::{BLOCK, Batch},
    sparse::values::flatten,
};

use crate::multivariate::images::{Scaled, Support, accumulate};

/// The products between two checks for interruption, which is also the least work that is worth a thread (estimate).
const SHARE: usize = 1 << 21;

/// Evaluates a polynomial with its first variables at the powers of a point, and its last ones fixed at one.
pub struct Sampler<'a> {
    scaled: &'a Scaled<'a>,
    depths: Vec<u32>,
    /// The value of each monomial at the point.
    nodes: Vec<u64>,
}

/// Terms in groups, one for each monomial in `x` and `u`.
#[derive(Default)]
pub struct Samples {
    /// The exponents of `u` and of `x` of each group, in increasing order.
    pub keys: Vec<(u32, u32)>,
    pub ends: Vec<usize>,
    /// The value of each term at the last point that was taken.
    pub values: Vec<u64>,
    pub nodes: Vec<u64>,
    /// Each term's exponents in the variables that move, if they were asked for.
    pub monomials: Vec<u32>,
}

/// The value of each group at some points.
pub struct Values<'a> {
    pub keys: &'a [(u32, u32)],
    pub blocks: usize,
    /// Group after group.
    pub rows: Vec<u64>,
}

impl<'a> Sampler<'a> {
    pub fn new<F: Batch>(field: &F, scaled: &'a Scaled<'a>) -> Self {
        let nodes = flatten(field, &[field.one()]).repeat(scaled.support.len());
        Self { scaled, depths: depths(scaled.support), nodes }
    }

    /// Multiplies each node by `coordinate^e`, for its exponent `e` in variable number `index`.
    pub fn advance<F: Batch>(&mut self, field: &F, index: usize, coordinate: &F::Element) {
        self.scaled.support.others[index].scale(field, &mut self.nodes, coordinate);
    }

    /// The terms with variable number `index` as `u`. Neighbours that differ only in later variables become one.
    pub fn samples<F: Batch>(&self, field: &F, index: usize, with_monomials: bool) -> Samples {
        let (support, width) = (self.scaled.support, field.width());
        let (len, column) = (support.main.degree + 1, &support.others[index]);
        let exponents = column.exponents.iter().zip(&support.main.exponents);
        let terms = exponents.map(|(&e, &i)| e as usize * len + i as usize).zip(&self.depths);
        let mut places = vec![0u32; len * (column.degree + 1)];
        terms.clone().for_each(|(key, &depth)| places[key] += u32::from(depth as usize <= index));
        let (mut samples, mut total) = (Samples::default(), 0);
        for (row, e) in places.chunks_exact_mut(len).zip(0..) {
            for (place, i) in row.iter_mut().zip(0..).filter(|(count, _)| **count > 0) {
                total += std::mem::replace(place, total);
                samples.keys.push((e, i));
                samples.ends.push(total as usize);
            }
        }
        (samples.values, samples.nodes) = (vec![0; total as usize * width], vec![0; total as usize * width]);
        let words = self.scaled.coefficients.chunks_exact(width).zip(self.nodes.chunks_exact(width));
        samples.monomials.resize(if with_monomials { total as usize * index } else { 0 }, 0);
        for (term, ((key, &depth), (value, node))) in terms.zip(words).enumerate() {
            places[key] += u32::from(depth as usize <= index);
            let place = places[key] as usize - 1;
            accumulate(field, &mut samples.values, place, value);
            samples.nodes[place * width..][..width].copy_from_slice(node);
            if with_monomials {
                let monomial = samples.monomials[place * index..][..index].iter_mut().zip(&support.others);
                monomial.for_each(|(exponent, column)| *exponent = column.exponents[term]);
            }
        }
        samples
    }
}

/// For each term, the first variable in which it differs from the one before, counting `x` as the very first.
fn depths(support: &Support) -> Vec<u32> {
    let mut depths = vec![0; support.len()];
    let columns = (0..support.others.len() as u32).zip(&support.others).rev().chain([(0, &support.main)]);
    for (index, column) in columns {
        for (depth, pair) in depths[1..].iter_mut().zip(column.exponents.windows(2)) {
            *depth = if pair[0] == pair[1] { *depth } else { index };
        }
    }
    depths
}

impl Samples {
    /// The values at the next `blocks` blocks of points. If `more` are to come, `blocks` is a power of two.
    pub fn take<F: Batch>(
        &mut self,
        field: &F,
        blocks: usize,
        more: bool,
        cx: &Context,
    ) -> Result<Values<'_>, Interrupted> {
        let (width, row) = (field.width(), blocks * BLOCK * field.width());
        field.mul_vector(&mut self.values, &self.nodes);
        let mut rows = vec![0; self.keys.len() * row];
        let (mut shares, mut rest, mut ends, mut first) = (Vec::new(), &mut rows[..], &self.ends[..], 0);
        while !ends.is_empty() {
            let share = cx.tuning().pick(SHARE, 50) / row;
            let count = ends.partition_point(|&end| end - first <= share).max(1);
            shares.extend(rest.split_off_mut(..count * row).map(|out| (out, first, &ends[..count])));
            (first, ends) = (ends[count - 1], &ends[count..]);
        }
        cx.map(shares, |(out, first, ends)| {
            let (range, ends) = (first * width..ends[ends.len() - 1] * width, ends.iter().map(|end| end - first));
            field.power_sums(out, &self.values[range.clone()], &self.nodes[range], &ends.collect::<Vec<_>>());
            cx.check()
        })?;
        if more {
            // The values are at the round's first point, and its last is `2^k - 1` steps on.
            let mut power = self.nodes.clone();
            for _ in 0..(blocks * BLOCK).ilog2() {
                let copy = power.clone();
                field.mul_vector(&mut self.values, &copy);
                field.mul_vector(&mut power, &copy);
            }
        }
        Ok(Values { keys: &self.keys, blocks, rows })
    }
}

impl Values<'_> {
    /// The first Taylor coefficients at one block of points, each a polynomial in `x`, by Horner's rule at `u = 1 + t`.
    pub fn taylor<F: Batch>(&self, field: &F, block: usize, precision: usize) -> Vec<Vec<u64>> {
        let size = BLOCK * field.width();
        let add = |sum: &mut Vec<u64>, start: usize, term: &[u64]| {
            sum.resize(sum.len().max(start + term.len()), 0);
            field.add_vector(&mut sum[start..], term);
        };
        let (mut series, mut groups) = (vec![Vec::new(); precision], self.keys.iter().enumerate().rev().peekable());
        let mut row = Vec::new();
        for exponent in (0..=self.keys.last().map_or(0, |key| key.0)).rev() {
            for k in (1..precision).rev() {
                let (low, high) = series.split_at_mut(k);
                add(&mut high[0], 0, &low[k - 1]);
            }
            row.clear();
            while let Some((group, &(_, i))) = groups.next_if(|(_, key)| key.0 == exponent) {
                row.resize(row.len().max((i as usize + 1) * size), 0);
                row[i as usize * size..][..size]
                    .copy_from_slice(&self.rows[(group * self.blocks + block) * size..][..size]);
            }
            add(&mut series[0], 0, &row);
        }
        series
    }
}
