//! Chen and Monagan's black-box factorisation, from univariate images along the coordinate axes.
//!
//! A round takes a main variable, factors the image in it, and lifts the factors not yet known
//! ([`stages`](super::stages)). That leaves the content in that variable, so the next round takes a variable of the
//! content.

use std::cmp::Reverse;

use polyfac_algebra::{
    interpolation::grid,
    poly::{Dense, PolyRing, gcd::gcd},
    ring::{Batch, FiniteField, Ring},
    sort::IndirectSort,
    sparse::{Sparse, values::random_unit},
};

use super::{
    Failure, Number, Result,
    factors::monic,
    ground::{Ground, Poly, Powers, Scalar},
    lift::Pencil,
    oracle::{Site, product, value},
    section::{self, Plane},
    solver::{Degrees, Element, Solver},
    stages::Stages,
};

// The figures below are estimates.

/// Stages are chosen while their grids together have fewer points than this many times the grid of one plane.
const STAGE_ADVANTAGE: f64 = 6.0;
/// Up to this total degree planes are as small as stages, and need fewer batches.
const PLANE_DEGREE: usize = 8;

/// Polynomials in a field of evaluation, with their multiplicities.
type Reduced<G> = Vec<(Sparse<Element<G>>, usize)>;

impl Degrees {
    /// Whether stages are likely to take fewer evaluations than planes. Most stages see few of the terms.
    pub fn favour_stages(&self) -> bool {
        let order = descending(&self.partial);
        let size = |degrees: [usize; 2]| grid::size(&degrees.map(|degree| degree as u64 + 1), self.total as u64);
        let stages = order[1..].iter().map(|&y| size([order[0], y].map(|v| self.partial[v])));
        self.total > PLANE_DEGREE && stages.sum::<f64>() < STAGE_ADVANTAGE * size([self.total; 2])
    }
}

/// The variables that occur, by descending degree: the last stages have the most terms, and so the smallest grids.
fn descending(degrees: &[usize]) -> Vec<usize> {
    let mut order = Vec::from_iter((0..degrees.len()).filter(|&v| degrees[v] > 0));
    order.sort_indirect_by_key(|&v| Reverse(degrees[v]));
    order
}

impl<G: Ground> Solver<'_, G> {
    /// The unit and the factors, from images with coordinates of so many bits.
    pub fn by_stages(&self, degrees: &Degrees, bits: usize, attempt: usize) -> Result<(Scalar<G>, Powers<G>)> {
        let (ring, site) = (self.ground.ring(), self.ground.site(&mut self.cx.random()));
        let (mut rest, mut found, mut last) = (degrees.partial.clone(), Powers::<G>::new(), None);
        while let [main, others @ ..] = &descending(&rest)[..] {
            let sides = [degrees.partial[*main], if G::LINES_KEEP_FACTORS { 0 } else { degrees.total }];
            let section = self.section(sides, degrees.total, Some(*main), bits)?;
            let pencil = self.without(self.pencil(&section, Some(*main), sides[0])?, &found, &site)?;
            let shape = pencil.shape();
            if shape.iter().map(|(degree, multiplicity)| degree * multiplicity).sum::<usize>() != rest[*main] {
                return Err(Failure::Unlucky);
            } else if found.is_empty() && shape == [(sides[0], 1)] && self.is_primitive(*main, degrees, &site)? {
                return self.split(self.expansion(&degrees.partial, attempt)?, false);
            }
            for (f, multiplicity) in self.round(&pencil, others, degrees, &found)? {
                for (rest, (_, own)) in rest.iter_mut().zip(f.exponent_ranges()) {
                    *rest = rest.checked_sub(own as usize * multiplicity).ok_or(Failure::Unlucky)?;
                }
                found.push((f, multiplicity));
            }
            last = Some(section);
        }
        let unit = last.and_then(|section| section.unit(ring, &found)).ok_or(Failure::Unlucky)?;
        if !self.is_product(&unit, &found)? {
            return Err(Failure::Unlucky);
        }
        // Nothing so far proves the factors irreducible, so each is factored again as a sparse polynomial, which is
        // cheap.
        let mut powers = Vec::new();
        for (f, multiplicity) in found {
            powers.extend(self.split(f, false)?.1.into_iter().map(|(g, own)| (g, own * multiplicity)));
        }
        Ok((unit, powers))
    }

    /// The factors of `pencil`, lifted through the variables in `order`. If `g` is inseparable or `p` divides `m`,
    /// `g^m` is lifted as one factor. That happens only over a finite field, where there is one site.
    fn round(&self, pencil: &Pencil, order: &[usize], degrees: &Degrees, found: &Powers<G>) -> Result<Powers<G>> {
        let main = pencil.axis.expect("the pencil runs along an axis");
        let images = |site: &Site<G::Field>| {
            let (ring, point) = (Dense(site.field.clone()), site.numbers(&pencil.origin)?);
            let start = |(coefficients, multiplicity): &(Vec<Number>, usize)| {
                let (f, field) = (on_axis(site, coefficients, &point[main])?, &site.field);
                let is_whole = field.is_zero(&field.integer(&(*multiplicity).into())) || ring.derivative(&f).is_empty();
                let (f, multiplicity) = if is_whole { (ring.pow(&f, *multiplicity), 1) } else { (f, *multiplicity) };
                Ok((Sparse::from_dense(field, point.len(), main, Vec::from_iter(ring.coefficients(&f))), multiplicity))
            };
            let mut factors = pencil.factors.iter().map(start).collect::<Result<Vec<_>>>()?;
            let (oracle, cx) = (&*self.source.over(site, self.cx)?, self.cx);
            Stages { ring, oracle, main, point: &point, degrees: &degrees.partial, total_degree: degrees.total, cx }
                .lift(&mut factors, order)?;
            // If a true factor split on the axis, its parts lift to power series, and further primes would not help.
            if !self.exhausts(site, main, &[&factors, &self.reduced(site, found)?])? {
                return Err(Failure::Unlucky);
            }
            Ok(factors.into_iter().map(|(f, _)| monic(&site.field, f)).collect())
        };
        let with_multiplicity = |(f, (degree, multiplicity)): (Poly<G>, (usize, usize))| {
            let multiplicity = if f.degree(main) == degree as u64 { multiplicity } else { 1 };
            (f, multiplicity)
        };
        let accept = |candidates: Vec<Poly<G>>| {
            let powers: Powers<G> = candidates.into_iter().zip(pencil.shape()).map(with_multiplicity).collect();
            let site = self.ground.site(&mut self.cx.random());
            Ok(self
                .exhausts(&site, main, &[&self.reduced(&site, &powers)?, &self.reduced(&site, found)?])?
                .then_some(powers))
        };
        self.ground.recover(self.factor_height(degrees.total), false, images, accept, self.cx)
    }

    fn reduced(&self, site: &Site<G::Field>, powers: &Powers<G>) -> Result<Reduced<G>> {
        powers.iter().map(|(f, multiplicity)| Ok((self.reduce(site, f)?, *multiplicity))).collect()
    }

    /// A random test that the black box divided by all these factors does not depend on `main`.
    fn exhausts(&self, site: &Site<G::Field>, main: usize, factors: &[&Reduced<G>]) -> Result<bool> {
        let (field, mut random) = (&site.field, self.cx.random());
        let mut point = Vec::from_iter((0..self.source.variables).map(|_| field.random(&mut random)));
        let mut fraction = || {
            point[main] = field.random(&mut random);
            let values = factors.iter().copied().flatten().map(|(f, m)| (value(field, f, &point), *m));
            self.whole_at(site, &point).map(|above| (above, product(field, values)))
        };
        let ((a, b), (c, d)) = (fraction()?, fraction()?);
        Ok(field.mul(&a, &d) == field.mul(&b, &c))
    }

    /// `pencil` without its constant factors and those that divide the image of a factor already `found`.
    fn without(&self, mut pencil: Pencil, found: &Powers<G>, site: &Site<G::Field>) -> Result<Pencil> {
        let (ring, field, main) = (Dense(site.field.clone()), &site.field, pencil.axis.expect("it has an axis"));
        let (point, mut known) = (site.numbers(&pencil.origin)?, ring.monomial(0));
        for (f, _) in self.reduced(site, found)?.iter().filter(|(f, _)| f.degree(main) > 0) {
            let image = (0..=f.degree(main)).map(|power| value(field, &f.coefficient_of(main, power), &point));
            known = ring.mul(&known, &ring.collect(image));
        }
        for factor in std::mem::take(&mut pencil.factors).into_iter().filter(|factor| factor.0.len() > 1) {
            if ring.degree(&gcd(&ring, known.clone(), on_axis(site, &factor.0, &point[main])?, self.cx)?) == 0 {
                pencil.factors.push(factor);
            }
        }
        Ok(pencil)
    }

    /// Whether the content in `main` seems to be a constant: it divides the images on any two parallel lines.
    fn is_primitive(&self, main: usize, degrees: &Degrees, site: &Site<G::Field>) -> Result<bool> {
        let (ring, field, cx) = (Dense(site.field.clone()), &site.field, self.cx);
        let draw = |_| random_unit(field, &mut cx.random());
        let [origin, mut across] = [(); 2].map(|()| Vec::from_iter((0..self.source.variables).map(draw)));
        let mut direction = vec![field.zero(); origin.len()];
        std::mem::swap(&mut direction[main], &mut across[main]);
        let (plane, oracle) = (Plane { origin, direction, across }, self.source.over(site, cx)?);
        let image = section::restrict(field, &*oracle, &plane, [1, degrees.total], degrees.total, cx)?;
        let [a, b] = [0, 1].map(|power| ring.collect(image.coefficient_of(0, power).to_dense(field, 1)));
        Ok(ring.len(&gcd(&ring, a, b, cx)?) == 1)
    }
}

/// The Taylor shift `f(x - origin)`, in `site`. It is unlucky if the degree drops there.
fn on_axis<F: Batch>(site: &Site<F>, f: &[Number], origin: &F::Element) -> Result<Vec<u64>> {
    let (ring, mut sum) = (Dense(site.field.clone()), Vec::new());
    let distance = ring.collect([site.field.neg(origin), site.field.one()]);
    for c in site.numbers(f)?.into_iter().rev() {
        sum = ring.mul(&sum, &distance);
        ring.add_shifted(&mut sum, &ring.collect([c]), 0);
    }
    if ring.len(&sum) == f.len() { Ok(sum) } else { Err(Failure::Unlucky) }
}
