//! The factors of a black box, as sums of terms and as black boxes.

use std::sync::Arc;

use polyfac_algebra::{
    IntegerExt,
    ring::{FiniteField, Ring},
    sparse::{Sparse, TermSum},
};

use super::{
    Failure, Result,
    ground::{Ground, Images, Poly, Powers, Scalar},
    interpolate::Interpolator,
    lift::Pencil,
    oracle::{Site, product, values_at},
    overfield::Overfield,
    planes::Section,
    solver::{Solver, retry},
    source::{FactorBox, Kind, Source},
};

/// The bits of the coordinates of a first plane for factoring, where a bad one only costs time.
const PLANE_BITS: usize = 16;
/// After so many attempts along the axes, planes take over.
const STAGED_ATTEMPTS: usize = 4;

impl<G: Ground> Solver<'_, G> {
    /// The unit and the irreducible factors, whose leading coefficients are one.
    pub fn factors(&self) -> Result<(Scalar<G>, Powers<G>)> {
        if self.source.is_factor() || self.source.variables <= 2 {
            return self.split(self.terms()?, self.source.is_factor());
        }
        retry(|attempt| {
            let (all, bits) = (self.degrees()?, PLANE_BITS * (attempt + 1));
            let (degree, degrees) = (all.total, &all.partial);
            // In two variables a plane holds all the terms anyway.
            if degrees.iter().filter(|&&degree| degree > 0).count() <= 2 {
                return self.split(self.expansion(degrees, attempt)?, false);
            } else if attempt < STAGED_ATTEMPTS && all.favour_stages() {
                return self.by_stages(&all, bits, attempt);
            }
            // In characteristic `p` an axis may be bad for every plane, so only the first attempt takes one.
            let axis = degrees.iter().position(|&own| own == degree).filter(|_| attempt == 0);
            let section = self.section([degree; 2], degree, axis, bits)?;
            let pencil = self.pencil(&section, axis, degree)?;
            if let [(_, 1)] = section.factors[..] {
                let f = self.expansion(degrees, attempt)?;
                return if f.total_degree() == degree as u64 { self.split(f, true) } else { Err(Failure::Unlucky) };
            }
            self.lifted(&section, &pencil, degrees, attempt)
        })
    }

    /// The factors of a polynomial whose terms are known.
    pub fn split(&self, f: Poly<G>, is_irreducible: bool) -> Result<(Scalar<G>, Powers<G>)> {
        let ring = self.ground.ring();
        let Some(unit) = f.coefficients().first().cloned() else { return Ok((ring.zero(), Vec::new())) };
        let powers = if is_irreducible { vec![(f, 1)] } else { self.ground.factor(&f, self.cx)? };
        Ok((unit, powers.into_iter().map(|(f, multiplicity)| (monic(ring, f), multiplicity)).collect()))
    }

    /// Interpolates the factors that a section shows.
    fn lifted(
        &self,
        section: &Section<G>,
        pencil: &Pencil,
        degrees: &[usize],
        attempt: usize,
    ) -> Result<(Scalar<G>, Powers<G>)> {
        let (ring, shape) = (self.ground.ring(), pencil.shape());
        self.try_one_point(pencil)?;
        let bound = |(v, &whole): (usize, &usize)| {
            let own = shape.iter().map(|&(degree, multiplicity)| degree.min(whole / multiplicity) as u64);
            own.max().filter(|_| pencil.axis != Some(v)).unwrap_or(0)
        };
        let mut interpolator = Interpolator::new(degrees.iter().enumerate().map(bound).collect());
        let images = |site: &Site<G::Field>| {
            let outputs = interpolator.images(&site.field, &self.lifter(site, pencil)?, self.cx)?;
            Ok(Self::assemble(&site.field, pencil, outputs))
        };
        let accept = |found: Vec<Poly<G>>| {
            // With these degrees, each candidate restricts to one irreducible factor of the section, so it is
            // irreducible.
            if found.iter().zip(&shape).any(|(f, &(degree, _))| f.total_degree() != degree as u64) {
                return Err(Failure::Unlucky);
            }
            let powers: Powers<G> = found.into_iter().zip(shape.iter().map(|pair| pair.1)).collect();
            let Some(unit) = section.unit(ring, &powers) else { return Ok(None) };
            Ok(self.is_product(&unit, &powers)?.then_some((unit, powers)))
        };
        let height = self.factor_height(shape.last().map_or(0, |pair| pair.0));
        self.ground.recover(height, attempt == 0, images, accept, self.cx)
    }

    /// If a true factor split on the plane, its parts lift to dense power series. A product test at one random point
    /// detects that before they are interpolated.
    fn try_one_point(&self, pencil: &Pencil) -> Result<()> {
        let (site, mut random) = (self.ground.site(&mut self.cx.random()), self.cx.random());
        let field = &site.field;
        let coordinate = |v| if pencil.axis == Some(v) { field.zero() } else { field.random(&mut random) };
        let point = Vec::from_iter((0..self.source.variables).map(coordinate));
        let outputs = values_at(field, &self.lifter(&site, pencil)?, &point, self.cx)?;
        let powers = pencil.shape().into_iter().scan(0, |next, (degree, multiplicity)| {
            let first = std::mem::replace(next, *next + pencil.axis.map_or(1, |_| degree));
            Some((outputs[first].clone(), multiplicity))
        });
        let whole = field.mul(&site.number(&pencil.lead)?, &product(field, powers));
        if whole == self.whole_at(&site, &point)? { Ok(()) } else { Err(Failure::Unlucky) }
    }

    /// The factors, from the polynomials of a lifter.
    fn assemble(field: &G::Field, pencil: &Pencil, outputs: Images<G>) -> Images<G> {
        let Some(axis) = pencil.axis else { return outputs.into_iter().map(|f| monic(field, f)).collect() };
        let (variables, mut outputs) = (pencil.origin.len(), outputs.into_iter());
        let factor = |(degree, _): (usize, usize)| {
            let mut sum = TermSum::from(Sparse::zero(variables));
            let coefficients = outputs.by_ref().take(degree).chain([Sparse::constant(variables, field.one())]);
            for (mut coefficient, power) in coefficients.zip(0..) {
                coefficient.shift(axis, power);
                sum.add(field, coefficient);
            }
            monic(field, sum.finish(field))
        };
        pencil.shape().into_iter().map(factor).collect()
    }

    /// The black boxes of the factors of `pencil`, each times its scale.
    pub fn boxes(
        &self,
        pencil: Pencil,
        scales: impl Iterator<Item = Scalar<G>>,
        field: Option<&Arc<Overfield>>,
    ) -> Vec<(Arc<Source>, usize)> {
        let (pencil, variables) = (Arc::new(pencil), self.source.variables);
        let bits = pencil.direction.iter().flatten().map(|c| c.numerator().bits()).max();
        let one = |(index, ((coefficients, multiplicity), scale)): (usize, (&(Vec<_>, usize), _))| {
            let (parent, scale, degree) = (self.source.clone(), self.ground.number(&scale), coefficients.len() - 1);
            // The denominator is the value at the direction of the leading form of a primitive factor.
            let height = self.factor_height(degree) + (degree * bits.unwrap_or(0)) as f64;
            let kind = Kind::Factor(FactorBox { parent, pencil: pencil.clone(), index, scale, field: field.cloned() });
            (Arc::new(Source { variables, degree: degree as u64, height, kind }), *multiplicity)
        };
        pencil.factors.iter().zip(scales).enumerate().map(one).collect()
    }

    /// A bound, from Mahler's measure, on the height of a factor of this degree divided by one of its coefficients.
    pub fn factor_height(&self, degree: usize) -> f64 {
        2.0 * (self.source.height + self.source.variables as f64 * degree as f64)
    }
}

pub fn monic<R: Ring>(ring: &R, mut f: Sparse<R::Element>) -> Sparse<R::Element> {
    if let Some(inverse) = f.coefficients().first().and_then(|lead| ring.inverse(lead)).filter(|c| *c != ring.one()) {
        f.scale(ring, &inverse);
    }
    f
}
