//! Brown's dense modular gcd `[Bro71]`: one univariate gcd at each point of a grid, then interpolation of the target.

use super::{
    Candidate, Target,
    images::{Images, Probe, split_cost},
};
use crate::{
    Interrupted,
    interpolation::grid::{self, Grid},
    ring::Batch,
    sparse::values::from_grid,
};

/// An estimate of the fixed cycles for reading a term into a grid.
const TERM_COST: f64 = 30.0;

/// The degree bounds of a target in the variables after the first. They are wrong only if the probe was unlucky.
#[derive(Clone, Default)]
pub struct Extent {
    lens: Vec<u64>,
    total_degree: u64,
}

impl Extent {
    /// The target with the smallest grid, and an estimate of the cycles that it takes; infinite if it is too large.
    pub fn smallest<F: Batch>(images: &Images<F>, probe: &Probe<F>) -> Result<(f64, Target, Self), Interrupted> {
        let (pair, variables) = (images.pair, images.pair[0].variables());
        let ranges = pair.map(|f| f.exponent_ranges());
        if variables > grid::MOST_VARIABLES
            || ranges.iter().flatten().any(|range| range.1 >> grid::MOST_DEGREE_BITS > 0)
        {
            return Ok((f64::INFINITY, Target::Gcd, Self::default()));
        }
        // Degree bounds for the three targets, from the degrees of the operands, the gcd and the leading term.
        let of_targets = |operands: [u64; 2], [least, greatest]: [u64; 2], lead: u64| {
            let cofactors = operands.map(|degree| degree.saturating_sub(least));
            let [first, second] = [0, 1].map(|side| operands[side].min(cofactors[side] + lead.min(greatest)));
            [operands[0].min(greatest + lead.min(cofactors[0])), first, second]
        };
        let mut extents = [(); 3].map(|()| Self::default());
        for variable in 1..variables {
            let degrees = ranges.each_ref().map(|ranges| ranges[variable].1);
            let common =
                if degrees.contains(&0) { 0 } else { probe.gcd_range(pair.map(|f| f.column(variable)), degrees)?[1] };
            for (extent, degree) in
                extents.iter_mut().zip(of_targets(degrees, [common; 2], pair[0].exponent(0, variable)))
            {
                extent.lens.push(degree + 1);
                extent.total_degree += degree;
            }
        }
        if variables > 2 {
            let sums = pair.map(|f| Vec::from_iter((0..f.len()).map(|term| f.monomial(term).skip(1).sum::<u64>())));
            let degrees = sums.each_ref().map(|sums| sums.iter().copied().max().unwrap_or(0));
            let [low, high] = probe.gcd_range(sums.each_ref().map(|sums| sums.iter().copied()), degrees)?;
            for (extent, degree) in extents.iter_mut().zip(of_targets(degrees, [high - low, high], sums[0][0])) {
                extent.total_degree = extent.total_degree.min(degree);
            }
        }
        let (lens, terms) = (pair.map(|f| f.exponent(0, 0) as f64 + 1.0), (pair[0].len() + pair[1].len()) as f64);
        let priced = Target::ALL.into_iter().zip(extents).map(|(target, extent)| {
            let (points, slots) = (grid::size(&extent.lens, extent.total_degree), lens[0] + lens[1]);
            let line = grid::value_cost(&extent.lens);
            let transforms = (slots + 2.0 * images.slots(target) as f64) * line;
            let cost = points * (split_cost(lens[0].max(lens[1])) + transforms) + terms * (TERM_COST + line);
            let affordable =
                images.cx.afford(points * (slots + variables as f64) * 32.0 * images.ring.0.width() as f64);
            (if affordable.is_ok() { cost } else { f64::INFINITY }, target, extent)
        });
        Ok(priced.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are three targets"))
    }

    /// The target, unless a point is unlucky.
    pub fn interpolate<F: Batch>(
        &self,
        images: &Images<F>,
        target: Target,
    ) -> Result<Option<Candidate<F::Element>>, Interrupted> {
        let Images { ring, pair, cx, .. } = images;
        if images.is_crowded(grid::size(&self.lens, self.total_degree)) {
            return Ok(None);
        }
        let Some(grid) = Grid::random(&ring.0, &self.lens, self.total_degree, cx)? else { return Ok(None) };
        let [f, g] = pair.map(|f| grid.evaluate(f, f.degree(0) as usize + 1, cx));
        let (f, g, mut values) = (f?, g?, Vec::new());
        for (f, g) in f.chunks_exact(f.len() / grid.len()).zip(g.chunks_exact(g.len() / grid.len())) {
            let both = [f, g].map(|image| ring.trimmed(image.to_vec()));
            let Some(common) = images.common(&both)? else { return Ok(None) };
            values.extend(images.image(target, &both, &common));
        }
        grid.interpolate(&mut values, cx)?;
        Ok(Some(images.candidate(target, from_grid(&ring.0, &grid, &values, pair[0].variables()))))
    }
}
