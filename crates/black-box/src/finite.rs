//! Black boxes over a finite field. If it has too few evaluation points, they are drawn from an extension.

use std::sync::Arc;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Rational,
    context::Random,
    integer::primes::primes_from,
    ring::{FiniteField, Rationals},
    sparse::{Sparse, TermSum, values::flatten},
};
use polyfac_factor::multivariate::{self, Extensible, OverField};
use polyfac_galois::GaloisField;
use polyfac_rings::{BaseField, Coordinates, with_finite_field};

use super::{
    Failure, Number, Operations, Pattern, Result, Split,
    ground::{Ground, Images, Poly, Powers},
    oracle::{Oracle, Points, Site, elements},
    overfield::{Overfield, in_one_word},
    planes::plane_doubt_bits,
    solver::{Solver, constant},
    source::{Kind, Source},
};

/// The bits of a field in which some thousands of monomials mostly take distinct values.
const LEAST_BITS: f64 = 27.0;
/// Those of an extension that is taken instead if it costs no more.
const AMPLE_BITS: f64 = 40.0;
/// Those of the field that is tried when the first has failed.
const LAST_BITS: f64 = 64.0;
/// The field has at least `2^SPARE_BITS` times as many elements as there are bad choices of a point, or of a plane.
const SPARE_BITS: f64 = 12.0;
/// The weights that are tried for a trace that is not zero, before another point is.
const TRACE_TRIES: usize = 16;

/// A black box over a finite field of any size.
pub struct Finite<'a> {
    pub source: &'a Arc<Source>,
    pub field: &'a GaloisField,
    pub cx: &'a Context<'a>,
}

impl Finite<'_> {
    /// The degree of the least extension with so many bits.
    fn degree_for(&self, bits: f64) -> usize {
        (bits / self.field.order().log2()).ceil().max(1.0) as usize
    }

    /// The operations with points from the extension of this degree, or from the only field that the source can use.
    fn within(&self, degree: usize) -> Result<Box<dyn Operations + '_>> {
        let overfield = match &self.source.kind {
            Kind::Factor(factor) => factor.field.clone().expect("it was found over this field"),
            Kind::Callback(_) => Arc::new(Overfield::new(self.field, 1, self.cx)?),
            Kind::Program(_) => Arc::new(Overfield::new(self.field, degree, self.cx)?),
        };
        with_finite_field!(BaseField::of(overfield.large.clone(), self.cx.tuning()), |field| {
            let site = Site { generator: field.element(&overfield.generator), field: field.clone() };
            Ok(Box::new(Solver::new(Enlarged { site, overfield: overfield.clone() }, self.source, self.cx)))
        })
    }

    /// Runs an operation that interpolates.
    fn with_points<T>(&self, run: impl Fn(&dyn Operations) -> Result<T>) -> Result<T> {
        let needed = (self.source.degree as f64).log2() + SPARE_BITS;
        let (least, ample) = (self.degree_for(LEAST_BITS.max(needed)), self.degree_for(AMPLE_BITS.max(needed)));
        let first = if least > 1 && in_one_word(self.field, ample, self.cx).is_some() { ample } else { least };
        let last = self.degree_for(LAST_BITS);
        match run(&*self.within(first)?) {
            Err(Failure::Unlucky) if last > first && matches!(self.source.kind, Kind::Program(_)) => {
                run(&*self.within(last)?)
            }
            outcome => outcome,
        }
    }

    /// Runs an operation in an extension in which no factor splits. In one of prime degree `l`, a factor that splits
    /// gives `l` factors of equal degree and multiplicity, so an answer with fewer is accepted. Each run adds to the
    /// probability of error, so the third takes an `l` above the degree of the black box.
    fn without_splitting<T>(
        &self,
        run: impl Fn(&dyn Operations) -> Result<T>,
        shape: impl Fn(&T) -> Vec<(usize, usize)>,
    ) -> Result<T> {
        let mut least = self.degree_for(LEAST_BITS.max(plane_doubt_bits(self.source.degree) + SPARE_BITS));
        if least == 1 || !matches!(self.source.kind, Kind::Program(_)) {
            return run(&*self.within(1)?);
        }
        let mut is_first = true;
        loop {
            let degree = primes_from(least as u64).next().expect("a larger prime fits a word") as usize;
            let answer = run(&*self.within(degree)?)?;
            let alike = shape(&answer).chunk_by(PartialEq::eq).map(<[_]>::len).max().unwrap_or(0);
            if alike < degree {
                return Ok(answer);
            }
            least = 1 + if std::mem::take(&mut is_first) { alike } else { alike.max(self.source.degree as usize) };
        }
    }
}

impl Operations for Finite<'_> {
    fn evaluate(&self, point: &[Number]) -> Result<Coordinates> {
        self.within(1)?.evaluate(point)
    }

    fn interpolate(&self) -> Result<Coordinates> {
        self.with_points(|operations| operations.interpolate())
    }

    fn factor(&self) -> Result<Split> {
        self.with_points(|operations| operations.factor())
    }

    fn pattern(&self) -> Result<Pattern> {
        self.without_splitting(|operations| operations.pattern(), |pattern| pattern.clone().unwrap_or_default())
    }

    fn factor_boxes(&self) -> Result<Vec<(Arc<Source>, usize)>> {
        self.without_splitting(
            |operations| operations.factor_boxes(),
            |boxes| boxes.iter().map(|(source, multiplicity)| (source.degree as usize, *multiplicity)).collect(),
        )
    }
}

/// The field of the points, as a [`Ground`].
struct Enlarged<F: Extensible> {
    site: Site<F>,
    overfield: Arc<Overfield>,
}

impl<F: Extensible> Enlarged<F> {
    /// The order of the field of the coefficients.
    fn order(&self) -> Integer {
        self.site.field.characteristic().pow(self.site.field.degree() / self.overfield.degree)
    }

    /// The Frobenius map over that field.
    fn conjugate(&self, c: &F::Element) -> F::Element {
        self.site.field.pow(c, &self.order())
    }

    /// A polynomial whose coefficients lie in the base field, in its coordinates there.
    fn export(&self, f: &Poly<Self>) -> Result<Coordinates> {
        let has_generator = self.site.field.degree() > self.overfield.degree;
        let mut sum = TermSum::from(Sparse::zero(f.variables() + usize::from(has_generator)));
        for (term, c) in f.coefficients().iter().enumerate() {
            let mut coordinates = Vec::new();
            self.site.field.coordinates(c, &mut coordinates);
            let coordinates = self.overfield.retract(coordinates).ok_or(Failure::Unlucky)?;
            for (power, coordinate) in coordinates.into_iter().enumerate().rev() {
                sum.push(&Rationals, f.monomial(term).chain(has_generator.then_some(power as u64)), coordinate.into());
            }
        }
        Ok(sum.finish(&Rationals))
    }
}

impl<F: Extensible> Ground for Enlarged<F> {
    type Ring = F;
    type Field = F;

    const LINES_KEEP_FACTORS: bool = false;

    fn ring(&self) -> &F {
        &self.site.field
    }

    fn site(&self, _: &mut Random) -> Site<F> {
        self.site.clone()
    }

    fn doubt(&self, degree: f64, _: f64) -> f64 {
        degree * (-self.coordinate_bits(0)).exp2()
    }

    fn height(&self, _: &[F::Element]) -> f64 {
        0.0
    }

    fn coordinate_bits(&self, _: usize) -> f64 {
        self.ring().order().log2()
    }

    fn coordinate(&self, _: usize, random: &mut Random) -> F::Element {
        self.ring().random(random)
    }

    fn number(&self, c: &F::Element) -> Number {
        let mut coordinates = Vec::new();
        self.ring().coordinates(c, &mut coordinates);
        coordinates.into_iter().map(Rational::from).collect()
    }

    fn factor(&self, f: &Poly<Self>, cx: &Context) -> Result<Powers<Self>> {
        let mut f = f.clone();
        f.normalize(self.ring());
        Ok(multivariate::factor(&OverField::new(self.ring().clone()), f, cx)?)
    }

    fn recover<T>(
        &self,
        _: f64,
        _: bool,
        mut images: impl FnMut(&Site<F>) -> Result<Images<Self>>,
        mut accept: impl FnMut(Vec<Poly<Self>>) -> Result<Option<T>>,
        _: &Context,
    ) -> Result<T> {
        accept(images(&self.site)?)?.ok_or(Failure::Unlucky)
    }
}

impl<F: Extensible> Operations for Solver<'_, Enlarged<F>> {
    fn evaluate(&self, point: &[Number]) -> Result<Coordinates> {
        self.ground.export(&self.value(|site| point.iter().map(|c| site.embed(c)).collect(), 0.0)?)
    }

    fn interpolate(&self) -> Result<Coordinates> {
        self.ground.export(&self.terms()?)
    }

    /// Factors that split in the extension are multiplied with their conjugates.
    fn factor(&self) -> Result<Split> {
        let ((unit, factors), ground, field) = (self.factors()?, &self.ground, self.ground.ring());
        let norms = multivariate::orbit_products(field, factors, &ground.order(), self.cx)?;
        let powers = norms.iter().map(|(norm, count)| Ok((ground.export(norm)?, *count))).collect::<Result<_>>()?;
        Ok((ground.export(&constant(field, self.source.variables, unit))?, powers))
    }

    fn pattern(&self) -> Result<Pattern> {
        self.shape()
    }

    /// A lifter gives `g / c`, for a factor `g` over the small field and some `c` in the large one. Summing it over the
    /// conjugates of a point `x` and a weight `w` gives `Tr(w g(x)) / c`, and the quotient of the two is over the small
    /// field.
    fn factor_boxes(&self) -> Result<Vec<(Arc<Source>, usize)>> {
        let (ground, field, mut random) = (&self.ground, self.ground.ring(), self.cx.random());
        if self.source.is_factor() {
            return Ok(vec![(self.source.clone(), 1)]);
        }
        let Some(pencil) = self.true_pencil()? else { return Ok(Vec::new()) };
        let len = ground.overfield.degree;
        let mut orbit = || {
            let conjugates = std::iter::successors(Some(field.random(&mut random)), |c| Some(ground.conjugate(c)));
            Vec::from_iter(conjugates.take(len))
        };
        let mut scales = vec![(len == 1).then(|| field.one()); pencil.factors.len()];
        while scales.contains(&None) {
            let columns = (0..self.source.variables).map(|_| flatten(field, &orbit())).collect();
            let rows = self.lifter(&ground.site, &pencil)?.evaluate(&Points { len, columns }, self.cx)?;
            for (scale, row) in scales.iter_mut().zip(&rows).filter(|(scale, _)| scale.is_none()) {
                let mut trace = || {
                    let terms = elements(field, row).zip(orbit());
                    terms.fold(field.zero(), |sum, (value, weight)| field.add(&sum, &field.mul(&value, &weight)))
                };
                *scale = (0..TRACE_TRIES).find_map(|_| field.inverse(&trace()));
            }
        }
        Ok(self.boxes(pencil, scales.into_iter().flatten(), Some(&ground.overfield)))
    }
}
