//! Sparse Hensel lifting, one variable at a time (Zippel `[Zip81]`; Monagan and Tuncer; Chen and Monagan).
//!
//! With high probability, a factor's support in the variables lifted so far does not grow when the next variable `u` is
//! restored. So those variables are set to the powers of a random point; each bivariate image is lifted in `u`; and a
//! transposed Vandermonde system gives the new terms. For `T` terms in the product and at most `s` in a coefficient of
//! a factor, a variable costs `O(T s)` products and `s` bivariate lifts. Dense factors take a grid of points instead
//! ([`dense`]). The result is only a candidate.

mod blocks;
mod dense;
mod partial;
mod samples;
mod taylor;

use polyfac_algebra::{
    Context, Interrupted,
    interpolation::{geometric::Vandermonde, grid::Grid},
    poly::{Dense, PolyRing},
    ring::{BLOCK, Batch},
};

pub use self::{blocks::Blocks, partial::Partial};
use self::{
    partial::Group,
    samples::{Sampler, Samples, Values},
    taylor::Taylor,
};
use super::{images::Scaled, planes::Planes};

/// The most words in the values of one round of points.
const ROUND_WORDS: usize = 1 << 21;
/// Interpolation from at most this many blocks of points stays on one thread. An estimate.
const SERIAL_BLOCKS: usize = 4;

/// The lifting state of one factor.
struct Lifted<'a> {
    block: usize,
    lead: Sampler<'a>,
    partial: Partial,
}

/// The precision and the number of points needed to lift one factor in one variable.
struct Demand {
    /// For each power of `x`, the exponents of the variable.
    exponents: Vec<Vec<u32>>,
    precision: usize,
    /// The number of blocks of points; zero if each power of `x` has one exponent.
    blocks: usize,
}

/// For each block of points, the Taylor coefficients of a factor's image.
type Images = Vec<Vec<Vec<u64>>>;

/// A candidate factor of `f` for each `wanted` block of `planes`, which comes with its leading coefficient. `None` if a
/// point turns out to be unlucky.
#[inline(never)]
pub fn lift<F: Batch>(
    ring: &Dense<F>,
    f: &Scaled,
    planes: &Planes,
    wanted: &[(usize, Scaled)],
    cx: &Context,
) -> Result<Option<Vec<Partial>>, Interrupted> {
    let (field, variables) = (&ring.0, f.support.others.len());
    let mut factors = Vec::with_capacity(wanted.len());
    for (block, leading) in wanted {
        let image = &planes.factors[0][*block];
        let Some(inverse) = field.inverse(&ring.evaluate(&image.lead(ring), &field.one())) else { return Ok(None) };
        let scale = field.mul(&ring.lead(&leading.univariate(ring, &leading.support.main)), &inverse);
        if field.is_zero(&scale) {
            return Ok(None);
        }
        let (lead, partial) = (Sampler::new(field, leading), Partial::new(ring, image, &scale));
        factors.push(Lifted { block: *block, lead, partial });
    }
    if variables > 1 {
        let taylor = Taylor::new(field, f.support.others[1..].iter().map(|column| column.degree).max().unwrap_or(0));
        let (mut sampler, mut random, mut point) = (Sampler::new(field, f), cx.random(), Vec::new());
        for index in 1..variables {
            cx.report("lifting the factors to more variables", index, variables);
            let coordinate = field.random(&mut random);
            sampler.advance(field, index - 1, &coordinate);
            for factor in &mut factors {
                factor.lead.advance(field, index - 1, &coordinate);
                factor.partial.advance(field, &coordinate);
            }
            point.push(coordinate);
            let stage = Stage { ring, taylor: &taylor, index, point: &point, grid: None, cx };
            if !stage.run(&sampler, planes, &mut factors)? {
                return Ok(None);
            }
        }
    }
    Ok(Some(factors.into_iter().map(|factor| factor.partial).collect()))
}

/// The lifting of variable number `index`.
struct Stage<'a, F: Batch> {
    ring: &'a Dense<F>,
    taylor: &'a Taylor<'a, F>,
    index: usize,
    /// The point whose powers are taken, unless there is a grid.
    point: &'a [F::Element],
    grid: Option<Grid<F>>,
    cx: &'a Context<'a>,
}

impl<F: Batch> Stage<'_, F> {
    fn run(mut self, f: &Sampler, planes: &Planes, factors: &mut [Lifted]) -> Result<bool, Interrupted> {
        let mut demands: Vec<_> = factors.iter().map(|factor| self.demand(factor, planes)).collect();
        let moving = factors.iter().zip(&demands).filter(|(_, demand)| demand.blocks > 0);
        let points = BLOCK * demands.iter().map(|demand| demand.blocks).max().unwrap_or(0);
        if points > 0 {
            self.grid = dense::grid(&self.ring.0, moving.map(|(factor, _)| &factor.partial), points, self.cx)?;
        }
        if let Some(grid) = &self.grid {
            let moving = demands.iter_mut().filter(|demand| demand.blocks > 0);
            moving.for_each(|demand| demand.blocks = grid.len().div_ceil(BLOCK));
        }
        let Some(images) = self.images(f, factors, &demands)? else { return Ok(false) };
        for ((factor, demand), images) in factors.iter_mut().zip(&demands).zip(&images) {
            let groups = factor.partial.groups.iter_mut().zip(&demand.exponents).enumerate();
            let cx = if images.len() > SERIAL_BLOCKS { self.cx.quiet() } else { self.cx.serial() };
            let solved = cx.map(groups, |(i, (group, exponents))| self.interpolate(group, i, exponents, images))?;
            if solved.contains(&false) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn demand(&self, factor: &Lifted, planes: &Planes) -> Demand {
        let exponents = partial::exponents(self.ring, &planes.factors[self.index][factor.block]);
        let (mut precision, mut blocks) = (0, 0);
        for (group, exponents) in factor.partial.groups.iter().zip(&exponents).filter(|(_, e)| e.len() > 1) {
            precision = precision.max(self.taylor.precision(exponents));
            // One extra point detects a monomial that is missing from the assumed support.
            blocks = blocks.max((group.len() + 1).div_ceil(BLOCK));
        }
        Demand { exponents, precision, blocks }
    }

    /// Evaluates the product and the factors so far, and lifts each image.
    fn images(&self, f: &Sampler, factors: &[Lifted], demands: &[Demand]) -> Result<Option<Vec<Images>>, Interrupted> {
        let (field, cx, arithmetic) = (&self.ring.0, self.cx, Blocks::new(&self.ring.0));
        let mut images = vec![Images::new(); factors.len()];
        let Some(total) = demands.iter().map(|demand| demand.blocks).max().filter(|&total| total > 0) else {
            return Ok(Some(images));
        };
        let words = |demand: &Demand| demand.blocks * demand.precision * demand.exponents.len() * arithmetic.size;
        cx.afford(8.0 * demands.iter().map(words).sum::<usize>() as f64)?;
        let dense = self.grid.is_some();
        let mut product = f.samples(field, self.index, dense);
        let round = 1 << (cx.tuning().pick(ROUND_WORDS, 0) / (product.keys.len() * arithmetic.size)).max(1).ilog2();
        let round = if dense { total } else { round };
        let samples =
            |factor: &Lifted| (factor.partial.samples(field, dense), factor.lead.samples(field, self.index, dense));
        let mut active: Vec<_> =
            (0..factors.len()).filter(|&k| demands[k].blocks > 0).map(|k| (k, samples(&factors[k]))).collect();
        for first in (0..total).step_by(round) {
            active.retain(|(k, _)| demands[*k].blocks > first);
            let (count, more) = (round.min(total - first), first + round < total);
            let product = self.values(&mut product, count, more)?;
            let mut known = Vec::with_capacity(active.len());
            for (k, (start, lead)) in &mut active {
                let (count, more) = (count.min(demands[*k].blocks - first), first + round < demands[*k].blocks);
                known.push((*k, count, self.values(start, count, more)?, self.values(lead, count, more)?));
            }
            let lifts = cx.map(0..count, |block| {
                let known = known.iter().filter(|(_, count, ..)| block < *count);
                let precision = known.clone().map(|(k, ..)| demands[*k].precision).max().unwrap_or(1);
                let (product, mut lifts) = (product.taylor(field, block, precision), Vec::new());
                for (k, _, start, lead) in known {
                    let start = start.taylor(field, block, 1).swap_remove(0);
                    let leads = lead.taylor(field, block, demands[*k].precision);
                    lifts.push((*k, arithmetic.lift(&product, start, &leads, cx)?));
                }
                Ok(lifts)
            })?;
            for (k, lift) in lifts.into_iter().flatten() {
                let Some(lift) = lift else { return Ok(None) };
                images[k].push(lift);
            }
        }
        Ok(Some(images))
    }

    fn values<'s>(&self, samples: &'s mut Samples, blocks: usize, more: bool) -> Result<Values<'s>, Interrupted> {
        match &self.grid {
            Some(grid) => samples.on_grid(&self.ring.0, grid, self.cx),
            None => samples.take(&self.ring.0, blocks, more, self.cx),
        }
    }

    /// Interpolates the coefficient of `x^i` in the new variable. False if the images contradict the assumed support.
    fn interpolate(
        &self,
        group: &mut Group,
        i: usize,
        exponents: &[u32],
        images: &Images,
    ) -> Result<bool, Interrupted> {
        if exponents.len() <= 1 || group.len() == 0 {
            group.extend_by(exponents.first().copied().unwrap_or(0));
            return Ok(exponents.is_empty() == (group.len() == 0));
        }
        self.cx.check()?;
        let (width, points) = (self.ring.0.width(), self.grid.as_ref().map_or(group.len() + 1, Grid::len));
        let row = |k: usize| {
            let mut row = vec![0; points * width];
            for (values, image) in row.chunks_mut(BLOCK * width).zip(images) {
                if let Some(block) = image[k].get(i * BLOCK * width..).and_then(|rest| rest.get(..values.len())) {
                    values.copy_from_slice(block);
                }
            }
            row
        };
        let mut rows = self.taylor.solve(exponents, (0..self.taylor.precision(exponents)).map(row).collect());
        if let Some(grid) = &self.grid {
            (*group, rows) = dense::interpolate(&self.ring.0, grid, self.point, rows, self.cx)?;
        } else {
            let Some(solved) = Vandermonde::new(self.ring, &group.nodes).and_then(|system| system.solve(rows)) else {
                return Ok(false);
            };
            rows = solved;
        }
        group.expand(width, exponents, &rows);
        Ok(true)
    }
}
