//! Dense lifting: if the factors' supports fill most of a box or a simplex, the images are taken on a grid of that
//! shape.
//!
//! Evaluation then goes one variable at a time, so the cost per term is about the degree, not the number of points.

use polyfac_algebra::{
    Context, Interrupted,
    interpolation::grid::{self, Grid},
    ring::{BLOCK, Batch},
    sparse::{Sparse, TermSum, values::flatten},
};

use super::{
    partial::{Group, Partial},
    samples::{Samples, Values},
};
use crate::multivariate::images::Column;

/// With fewer points, the powers of one point are cheaper even for dense factors. An estimate, as is the next.
const LEAST_POINTS: usize = 400;
/// A grid may have this many times the points that sparse interpolation needs.
const WASTE: f64 = 1.3;

/// A grid that holds the monomials of all `factors`, if it is not much larger than the `points` that they need.
pub fn grid<'a, F: Batch>(
    field: &F,
    factors: impl Iterator<Item = &'a Partial>,
    points: usize,
    cx: &Context,
) -> Result<Option<Grid<F>>, Interrupted> {
    if points < cx.tuning().pick(LEAST_POINTS, 0) {
        return Ok(None);
    }
    let (mut lens, mut total_degree) = (Vec::new(), 0);
    for group in factors.flat_map(|factor| &factor.groups) {
        lens.resize(group.columns.len(), 1);
        for term in 0..group.len() {
            let monomial = group.columns.iter().map(|column| u64::from(column[term]));
            lens.iter_mut().zip(monomial.clone()).for_each(|(len, exponent)| *len = (exponent + 1).max(*len));
            total_degree = total_degree.max(monomial.sum());
        }
    }
    if grid::size(&lens, total_degree) > WASTE * points as f64 {
        return Ok(None);
    }
    Grid::random(field, &lens, total_degree, cx)
}

impl Samples {
    /// The values on a grid. The last block is filled up with the last point.
    pub fn on_grid<F: Batch>(&self, field: &F, grid: &Grid<F>, cx: &Context) -> Result<Values<'_>, Interrupted> {
        let (width, slots, variables) = (field.width(), self.keys.len(), grid.position(0).len());
        let mut sum = TermSum::from(Sparse::zero(variables + 1));
        let terms = self.monomials.chunks_exact(variables).zip(self.values.chunks_exact(width));
        let mut group = 0;
        for (term, (monomial, value)) in terms.enumerate() {
            group += usize::from(term == self.ends[group]);
            let exponents = monomial.iter().map(|&exponent| exponent.into());
            sum.push(field, std::iter::once((slots - 1 - group) as u64).chain(exponents), field.load(value));
        }
        let (values, blocks) = (grid.evaluate(&sum.finish(field), slots, cx)?, grid.len().div_ceil(BLOCK));
        let mut rows = Vec::with_capacity(slots * blocks * BLOCK * width);
        for slot in (0..slots).rev() {
            for entry in (0..blocks * BLOCK).map(|entry| entry.min(grid.len() - 1)) {
                rows.extend(&values[(entry * slots + slot) * width..][..width]);
            }
        }
        Ok(Values { keys: &self.keys, blocks, rows })
    }
}

/// Interpolates each row of values on the grid. Returns the grid's monomials as a group, with their values at `point`
/// as nodes, and the coefficients for each row.
pub fn interpolate<F: Batch>(
    field: &F,
    grid: &Grid<F>,
    point: &[F::Element],
    mut rows: Vec<Vec<u64>>,
    cx: &Context,
) -> Result<(Group, Vec<Vec<u64>>), Interrupted> {
    let (width, slots) = (field.width(), rows.len());
    let entry = |entry: usize| rows.iter().flat_map(move |row| &row[entry * width..][..width]);
    let mut values: Vec<u64> = (0..grid.len()).flat_map(entry).copied().collect();
    grid.interpolate(&mut values, cx)?;
    for (slot, row) in rows.iter_mut().enumerate() {
        *row = values.chunks_exact(width).skip(slot).step_by(slots).flatten().copied().collect();
    }
    let mut group = Group { nodes: flatten(field, &[field.one()]).repeat(grid.len()), ..Group::default() };
    for (variable, coordinate) in point.iter().enumerate() {
        let column = Column::new((0..grid.len()).map(|entry| grid.position(entry)[variable]).collect());
        column.scale(field, &mut group.nodes, coordinate);
        group.columns.push(column.exponents);
    }
    Ok((group, rows))
}
