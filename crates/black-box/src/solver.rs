//! A black box over Q or a large finite field: evaluation, degrees, interpolation, and random identity tests.

use std::sync::Arc;

use polyfac_algebra::{
    Context,
    ring::{FiniteField, Ring},
    sparse::Sparse,
};

use super::{
    Failure, Result,
    chance::Chance,
    ground::{Ground, Poly, Powers, Scalar},
    interpolate::Interpolator,
    oracle::{Site, product, value, values_at, with_coefficients},
    section,
    source::{Kind, Source},
};

/// The attempts after which bad luck is reported. Like the figures below, an estimate.
const ATTEMPTS: usize = 8;
/// Up to this bound on the total degree, the degree in each variable is worth finding before interpolation.
const PROBED_DEGREE: u64 = 256;
/// The first guess at a total degree. It is doubled up to the bound, which may be far too high.
const GUESSED_DEGREE: usize = 32;

pub type Element<G> = <<G as Ground>::Field as Ring>::Element;

/// Whether two polynomials agree at a point of a site.
type Agreement<'a, G> = dyn Fn(&Site<<G as Ground>::Field>, &[Element<G>]) -> Result<bool> + 'a;

/// The degrees of a black box. They come from random lines, so with a small probability they are too low.
pub struct Degrees {
    pub total: usize,
    /// In each variable.
    pub partial: Vec<usize>,
}

/// One operation on one black box.
pub struct Solver<'a, G> {
    pub ground: G,
    pub source: &'a Arc<Source>,
    pub cx: &'a Context<'a>,
    pub chance: Chance,
}

impl<'a, G: Ground> Solver<'a, G> {
    pub fn new(ground: G, source: &'a Arc<Source>, cx: &'a Context<'a>) -> Self {
        Self { ground, source, cx, chance: Chance::new() }
    }

    /// The value at the point that `point` gives in each site, as a constant. The point has this height.
    pub fn value(&self, point: impl Fn(&Site<G::Field>) -> Result<Vec<Element<G>>>, height: f64) -> Result<Poly<G>> {
        let height = self.source.height + 2.0 * self.source.degree as f64 * height;
        let at = |site: &Site<G::Field>| self.whole_at(site, &point(site)?);
        let image = |site: &Site<G::Field>| Ok(vec![constant(&site.field, self.source.variables, at(site)?)]);
        let accept = |mut found: Vec<Poly<G>>| {
            let f = found.swap_remove(0);
            let height = height + self.ground.height(f.coefficients());
            let agrees = self.holds(0.0, height, 0, &|site, _| Ok(at(site)? == self.value_in(site, &f, &[])?))?;
            Ok(agrees.then_some(f))
        };
        retry(|_| self.ground.recover(height, false, image, accept, self.cx))
    }

    /// All the terms.
    pub fn terms(&self) -> Result<Poly<G>> {
        retry(|attempt| match (&self.source.kind, self.source.degree) {
            (Kind::Callback(_), _) | (_, ..=PROBED_DEGREE) => self.expansion(&self.degrees()?.partial, attempt),
            (_, bound) => self.expansion(&vec![bound as usize; self.source.variables], attempt),
        })
    }

    /// The degree on a random line, which is the total degree unless the line is unlucky.
    pub fn total_degree(&self) -> Result<usize> {
        let (bound, mut guess) = (self.source.degree as usize, GUESSED_DEGREE);
        loop {
            match self.line_degrees(&[None], guess.min(bound)) {
                Err(Failure::NotPolynomial) if guess < bound => guess *= 2,
                degrees => return Ok(degrees?[0]),
            }
        }
    }

    pub fn degrees(&self) -> Result<Degrees> {
        let total = self.total_degree()?;
        let axes = Vec::from_iter((0..self.source.variables).map(Some));
        // The stated bound holds, so a misfit here means that the first line lost degree.
        match self.line_degrees(&axes, total) {
            Err(Failure::NotPolynomial) => Err(Failure::Unlucky),
            partial => Ok(Degrees { total, partial: partial? }),
        }
    }

    fn line_degrees(&self, lines: &[Option<usize>], bound: usize) -> Result<Vec<usize>> {
        self.cx.report("finding the degrees", 0, 0);
        let (site, cx) = (self.ground.site(&mut self.cx.random()), self.cx);
        section::degrees(&site.field, &*self.source.over(&site, cx)?, self.source.variables, lines, bound, cx)
    }

    /// The terms, given a bound on the degree in each variable.
    pub fn expansion(&self, degrees: &[usize], attempt: usize) -> Result<Poly<G>> {
        let mut interpolator = Interpolator::new(degrees.iter().map(|&degree| degree as u64).collect());
        let image =
            |site: &Site<G::Field>| interpolator.images(&site.field, &*self.source.over(site, self.cx)?, self.cx);
        let accept = |mut found: Vec<Poly<G>>| {
            let mut powers = vec![(found.swap_remove(0), 1)];
            Ok(self.is_product(&self.ground.ring().one(), &powers)?.then(|| powers.swap_remove(0).0))
        };
        self.ground.recover(self.source.height, attempt == 0, image, accept, self.cx)
    }

    /// Whether the black box is this product.
    pub fn is_product(&self, unit: &Scalar<G>, powers: &Powers<G>) -> Result<bool> {
        let (ground, source) = (&self.ground, self.source);
        self.cx.report("checking the answer", 0, 0);
        let total = |size: &dyn Fn(&Poly<G>) -> f64| powers.iter().map(|(f, m)| size(f) * *m as f64).sum::<f64>();
        let degree = total(&|f| f.total_degree() as f64).max(source.degree as f64);
        let height = total(&|f| ground.height(f.coefficients())) + ground.height(std::slice::from_ref(unit));
        self.holds(degree, source.height + height, source.variables, &|site, point| {
            let values = powers.iter().map(|(f, multiplicity)| Ok((self.value_in(site, f, point)?, *multiplicity)));
            let product = product(&site.field, values.collect::<Result<Vec<_>>>()?.into_iter());
            Ok(site.field.mul(&site.number(&ground.number(unit))?, &product) == self.whole_at(site, point)?)
        })
    }

    /// The Schwartz-Zippel identity test, for two polynomials with at most this degree and this sum of heights.
    pub fn holds(&self, degree: f64, height: f64, variables: usize, agree: &Agreement<G>) -> Result<bool> {
        for _ in 0..self.chance.rounds(self.ground.doubt(degree, height + 1.0)).ok_or(Failure::SmallField)? {
            let site = self.ground.site(&mut self.chance.random());
            let point = Vec::from_iter((0..variables).map(|_| site.field.random(&mut self.chance.random())));
            if !agree(&site, &point)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn whole_at(&self, site: &Site<G::Field>, point: &[Element<G>]) -> Result<Element<G>> {
        Ok(values_at(&site.field, &*self.source.over(site, self.cx)?, point, self.cx)?.swap_remove(0))
    }

    pub fn value_in(&self, site: &Site<G::Field>, f: &Poly<G>, point: &[Element<G>]) -> Result<Element<G>> {
        Ok(value(&site.field, &self.reduce(site, f)?, point))
    }

    /// The image of `f` in a site.
    pub fn reduce(&self, site: &Site<G::Field>, f: &Poly<G>) -> Result<Sparse<Element<G>>> {
        self.cx.check()?;
        let images = f.coefficients().iter().map(|c| site.number(&self.ground.number(c)));
        Ok(with_coefficients(&site.field, f, images.collect::<Result<Vec<_>>>()?.into_iter()))
    }
}

/// A constant, which may be zero.
pub fn constant<R: Ring>(ring: &R, variables: usize, c: R::Element) -> Sparse<R::Element> {
    if ring.is_zero(&c) { Sparse::zero(variables) } else { Sparse::constant(variables, c) }
}

/// The outcome of the first attempt that is not unlucky.
pub fn retry<T>(attempt: impl FnMut(usize) -> Result<T>) -> Result<T> {
    let mut outcomes = (0..ATTEMPTS).map(attempt);
    outcomes.find(|outcome| !matches!(outcome, Err(Failure::Unlucky))).unwrap_or(Err(Failure::Unlucky))
}
