//! Univariate images of a gcd over a large enough field, and the choice of target and of interpolation method.
//!
//! With `f = G A`, `g = G B` and `l` for the leading term in variable 0, a monic image of `G` gives those of the
//! polynomials `G l(A)`, `A l(G)` and `B l(G)`. None has a higher degree in any variable than its operand.

use std::cell::OnceCell;

use super::{Candidate, Target, dense::Extent, sparse};
use crate::{
    Context, IntegerExt, Interrupted,
    poly::{Dense, PolyRing, division::quotient, gcd::gcd},
    ring::Batch,
    sparse::{
        Sparse,
        coefficients::Poly,
        values::{flatten, monomial_values, random_unit},
    },
};

/// Estimates of the fixed cycles of a univariate gcd with a cofactor, and of those of each of Euclid's steps.
const GCD_COST: f64 = 600.0;
const STEP_COST: f64 = 100.0;

/// An estimate of the cycles for a gcd and a cofactor in one variable.
pub fn split_cost(degree: f64) -> f64 {
    GCD_COST + degree * (STEP_COST + degree)
}

/// Operands in a chart: the first has a single leading term in variable 0.
pub struct Images<'a, F: Batch> {
    pub ring: Dense<F>,
    pub pair: [&'a Poly<F>; 2],
    /// An upper bound on the degree of the gcd in variable 0. It is exact unless every point so far was unlucky.
    pub degree: usize,
    pub cx: &'a Context<'a>,
}

/// A candidate, with the grid on which it was found, if any.
pub type Found<E> = Option<(Candidate<E>, Option<Extent>)>;

impl<F: Batch> Images<'_, F> {
    /// The monic gcd of two images, unless its degree shows that this point or the first was unlucky.
    pub fn common(&self, images: &[Vec<u64>; 2]) -> Result<Option<Vec<u64>>, Interrupted> {
        self.cx.check()?;
        let common = gcd(&self.ring, images[0].clone(), images[1].clone(), self.cx)?;
        Ok((self.ring.len(&common) == self.degree + 1).then_some(common))
    }

    /// Whether `chances` events of probability `1 / q` each make one likely: `chances > q`, the order of the field.
    pub fn is_crowded(&self, chances: f64) -> bool {
        chances.log2() > self.ring.0.order().log2()
    }

    /// The number of coefficients of a target in variable 0.
    pub fn slots(&self, target: Target) -> usize {
        target.degree(self.pair, self.degree) + 1
    }

    /// The image of a target, padded to its slots.
    pub fn image(&self, target: Target, images: &[Vec<u64>; 2], common: &Vec<u64>) -> Vec<u64> {
        let mut image = match target {
            Target::Gcd => {
                let mut image = common.clone();
                self.ring.scale(&mut image, &self.ring.lead(&images[0]));
                image
            }
            Target::Cofactor(side) => quotient(&self.ring, &images[side], common),
        };
        image.resize(self.slots(target) * self.ring.0.width(), 0);
        image
    }

    pub fn candidate(&self, target: Target, value: Poly<F>) -> Candidate<F::Element> {
        Candidate { target, value, degree: self.degree }
    }
}

/// A point without zeros, whose coordinate 0 is one.
pub fn random_point<F: Batch>(field: &F, variables: usize, cx: &Context) -> Vec<F::Element> {
    let mut random = cx.random();
    (0..variables).map(|v| if v == 0 { field.one() } else { random_unit(field, &mut random) }).collect()
}

/// The values of the terms of both operands at a random point without zeros.
pub struct Probe<'a, F: Batch> {
    ring: &'a Dense<F>,
    values: [Vec<u64>; 2],
    cx: &'a Context<'a>,
}

impl<F: Batch> Probe<'_, F> {
    /// The probe with a random coordinate 0 in place of one.
    fn moved(&self, pair: [&Poly<F>; 2]) -> Self {
        let (field, point) = (&self.ring.0, [random_unit(&self.ring.0, &mut self.cx.random())]);
        let mut values = pair.map(|f| monomial_values(field, f, &point));
        values.iter_mut().zip(&self.values).for_each(|(new, old)| field.mul_vector(new, old));
        Self { values, ..*self }
    }

    /// The valuation and the degree in `t` of the gcd of the operands restricted to a monomial curve through the point.
    /// On it, term `i` of operand `s` is its value times `t^powers[s][i]`, with exponents up to `degrees[s]`.
    pub fn gcd_range(
        &self,
        powers: [impl Iterator<Item = u64>; 2],
        degrees: [u64; 2],
    ) -> Result<[u64; 2], Interrupted> {
        let (field, width) = (&self.ring.0, self.ring.0.width());
        self.cx.afford(128.0 * width as f64 * degrees[0].max(degrees[1]) as f64)?;
        let mut images = degrees.map(|degree| vec![0; (degree as usize + 1) * width]);
        for ((image, values), powers) in images.iter_mut().zip(&self.values).zip(powers) {
            for (value, power) in values.chunks_exact(width).zip(powers) {
                let sum = &mut image[power as usize * width..][..width];
                field.store(field.add(&field.load(sum), &field.load(value)), sum);
            }
        }
        let [f, g] = images.map(|image| self.ring.trimmed(image));
        let common = gcd(self.ring, f, g, self.cx)?;
        Ok([common.iter().position(|&word| word != 0).unwrap_or(0) / width, self.ring.degree(&common)]
            .map(|e| e as u64))
    }
}

/// One attempt from random points. It gives nothing if it meets an unlucky one.
#[inline(never)]
pub fn attempt<F: Batch>(field: &F, pair: [&Poly<F>; 2], cx: &Context) -> Result<Found<F::Element>, Interrupted> {
    let (ring, variables) = (Dense(field.clone()), pair[0].variables());
    let point = random_point(field, variables, cx);
    let nodes = pair.map(|f| monomial_values(field, f, &point));
    let mut values = pair.map(|f| flatten(field, f.coefficients()));
    values.iter_mut().zip(&nodes).for_each(|(values, nodes)| field.mul_vector(values, nodes));
    let (probe, degrees) = (Probe { ring: &ring, values, cx }, pair.map(|f| f.degree(0)));
    let degree = probe.gcd_range(pair.map(|f| f.column(0)), degrees)?[1];
    let images = Images { ring: ring.clone(), pair, degree: degree as usize, cx };
    // A target that is free of variable 0 is a monomial, unless it is the second cofactor.
    if degree == 0 || degree == degrees[0] {
        let target = if degree == 0 { Target::Gcd } else { Target::Cofactor(0) };
        return Ok(Some((images.candidate(target, Sparse::constant(variables, field.one())), None)));
    }
    let grid = OnceCell::new();
    let smallest = || grid.get_or_init(|| Extent::smallest(&images, &probe.moved(pair))).as_ref().map_err(|&stop| stop);
    // Tests force each of the two methods in turn.
    let share = cx.tuning().pick(1.0, if pair[0].len().is_multiple_of(2) { 1.0 / 64.0 } else { f64::INFINITY });
    Ok(match sparse::discover(&images, &probe.values, nodes, || Ok(share * smallest()?.0))? {
        sparse::Outcome::Found(candidate) => Some((candidate, None)),
        sparse::Outcome::Unlucky => None,
        sparse::Outcome::TooDense => {
            let (_, target, extent) = smallest()?;
            extent.interpolate(&images, *target)?.map(|candidate| (candidate, Some(extent.clone())))
        }
    })
}
