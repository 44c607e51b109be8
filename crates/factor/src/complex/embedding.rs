//! The embedding in C of a field of radicals, and the complex roots of polynomials over it.
//!
//! The roots of such a polynomial are among those of its norm, which has integer coefficients, so that it is decided
//! exactly which are real. The extra roots are excluded by ball arithmetic, until as many are left as the degree.

use std::sync::Arc;

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted, integer_poly::IntPoly, ring::Rationals};
use polyfac_rings::{BaseField, Coordinates, Tower, coordinates};

use super::{
    ball::{Ball, sum_of_sizes},
    horner::evaluate,
    isolate::isolate,
    root::Root,
};
use crate::integer;

/// The precisions that are tried until a question is settled.
pub(super) fn precisions(first: f64) -> impl Iterator<Item = f64> {
    std::iter::successors(Some(first), |bits| Some(2.0 * bits))
}

/// One root of a polynomial over Z.
#[derive(Clone, Debug)]
pub struct Zero {
    polynomial: Arc<IntPoly>,
    root: Root,
    /// Whether it also stands for its conjugate, which is another root.
    pub(super) paired: bool,
}

impl Zero {
    /// A disc that contains it, with a relative radius of at most `2^-bits`.
    pub(super) fn ball(&mut self, bits: f64, cx: &Context) -> Result<Ball, Interrupted> {
        self.root.refine(&self.polynomial, self.root.center().size() - bits, cx)?;
        Ok(Ball { center: self.root.center().clone(), radius: self.root.radius() })
    }

    /// Whether it is real.
    pub fn is_real(&self) -> bool {
        self.root.is_real()
    }

    /// Whether it is real and below zero.
    pub fn is_negative(&self) -> bool {
        self.is_real() && self.root.center().re.is_negative()
    }

    fn unpaired(self) -> impl Iterator<Item = Self> {
        let own = Self { paired: false, ..self };
        let other = self.paired.then(|| Self { root: own.root.conjugate(), ..own.clone() });
        [own].into_iter().chain(other)
    }
}

/// A polynomial in one variable, as `sum m f / d`: `m` is a monomial in the radicals, `f` is over Z, and `d` in Z.
pub(super) struct Expression(Vec<(Vec<u64>, IntPoly, Integer)>);

impl Expression {
    pub fn new(f: &Coordinates, cx: &Context) -> Result<Self, Interrupted> {
        let parts = f.collect(&|place, exponent| if place == 0 { 0 } else { exponent });
        cx.afford(200.0 * parts.len() as f64 * f.degree(0) as f64)?;
        let dense = |(mut monomial, part): (Vec<u64>, Coordinates)| {
            let (coefficients, denominator) = coordinates::cleared(&part.to_dense(&Rationals, 0));
            (monomial.split_off(1), coefficients, denominator)
        };
        Ok(Self(parts.into_iter().map(dense).collect()))
    }

    /// The value at `x`, to about this many bits of its largest term.
    pub fn value(&self, x: &Ball, radicals: &[Ball], bits: f64, cx: &Context) -> Result<Ball, Interrupted> {
        let (mut sum, tuning, reach) =
            (Ball::exact(Integer::ZERO), cx.tuning(), sum_of_sizes(x.center.size(), x.radius));
        for (monomial, f, denominator) in &self.0 {
            // The largest term of `f` in the disc, and that of its derivative without the exponents.
            let largest = |f: &[Integer]| {
                let term = |(k, c): (usize, &Integer)| c.log2() + if k == 0 { 0.0 } else { k as f64 * reach };
                f.iter().enumerate().map(term).fold(f64::NEG_INFINITY, f64::max)
            };
            let (tolerance, slope) = (largest(f) - bits, largest(&f[1..]) + 2.0 * (f.len() as f64).log2());
            if tolerance.is_finite() {
                let value =
                    Ball::new(evaluate(f, &x.center, tolerance, cx)?, sum_of_sizes(tolerance, slope + x.radius));
                let powers = radicals.iter().zip(monomial).map(|(radical, &exponent)| radical.pow(exponent, tuning));
                sum = sum.plus(&powers.fold(value.over(denominator, tuning), |term, power| term.times(&power, tuning)));
            }
        }
        Ok(sum)
    }
}

/// A field of radicals inside the complex numbers.
pub struct Embedding {
    field: Tower,
    radicals: Vec<Zero>,
}

impl Embedding {
    /// Each generator of `field` is the principal root of a constant in the earlier ones, of the given index.
    pub fn new(field: Tower, radicals: &[(Coordinates, u64)], cx: &Context) -> Result<Self, Interrupted> {
        let mut embedding = Self { field, radicals: Vec::new() };
        for (base, index) in radicals {
            let value = embedding.principal_root(base, *index, cx)?;
            embedding.radicals.push(value);
        }
        Ok(embedding)
    }

    /// Whether the field is real.
    pub fn is_real(&self) -> bool {
        self.radicals.iter().all(Zero::is_real)
    }

    pub(super) fn radicals(&mut self, bits: f64, cx: &Context) -> Result<Vec<Ball>, Interrupted> {
        self.radicals.iter_mut().map(|radical| radical.ball(bits, cx)).collect()
    }

    /// A constant, which has places for some of the first generators.
    pub fn number(&mut self, constant: &Coordinates, cx: &Context) -> Result<Zero, Interrupted> {
        Ok(self.zeros(&self.binomial(constant, 1), cx)?.swap_remove(0))
    }

    /// `x^index - base`.
    fn binomial(&self, base: &Coordinates, index: u64) -> Coordinates {
        let base = base.in_first_variables(self.field.degrees().len()).insert_variables(0, 1);
        coordinates::one(base.variables()).times_monomial(&[index]).sub(&base, &Rationals)
    }

    /// The root with the greatest real part of a constant that is not zero. Of two such, it is the upper one.
    pub fn principal_root(&mut self, base: &Coordinates, index: u64, cx: &Context) -> Result<Zero, Interrupted> {
        let is_real = self.number(base, cx)?.is_real();
        let mut candidates =
            Vec::from_iter(self.zeros(&self.binomial(base, index), cx)?.into_iter().flat_map(Zero::unpaired));
        candidates.retain(|zero| !is_real || !zero.root.center().im.is_negative());
        for bits in precisions(16.0) {
            let balls = candidates.iter_mut().map(|zero| zero.ball(bits, cx)).collect::<Result<Vec<_>, _>>()?;
            let is_left_of = |a: &Ball, b: &Ball| {
                let gap = b.center.minus(&a.center);
                !gap.re.is_negative() && gap.re.log2() + gap.exponent as f64 > sum_of_sizes(a.radius, b.radius)
            };
            let best = (0..balls.len()).fold(0, |best, i| if is_left_of(&balls[best], &balls[i]) { i } else { best });
            if balls.iter().filter(|ball| is_left_of(ball, &balls[best])).count() + 1 == balls.len() {
                return Ok(candidates.swap_remove(best));
            }
        }
        unreachable!("the precisions do not end")
    }

    /// Which of some polynomials in one variable has this root, given that exactly one has.
    pub fn owner(&mut self, mut zero: Zero, polynomials: &[Coordinates], cx: &Context) -> Result<usize, Interrupted> {
        let mut left = Vec::new();
        for (index, f) in polynomials.iter().enumerate() {
            left.push((index, Expression::new(f, cx)?));
        }
        let mut precisions = precisions(64.0);
        while let (2.., Some(bits)) = (left.len(), precisions.next()) {
            let (x, radicals) = (zero.ball(bits, cx)?, self.radicals(bits, cx)?);
            let kept =
                cx.map(left, |entry| Ok(entry.1.value(&x, &radicals, bits, cx)?.may_be_zero().then_some(entry)))?;
            left = kept.into_iter().flatten().collect();
        }
        Ok(left[0].0)
    }

    /// The roots of a square-free `f` in one variable, which is monic unless it is rational. If its coefficients are
    /// rational or the field is real, one of two conjugates stands for both.
    pub fn zeros(&mut self, f: &Coordinates, cx: &Context) -> Result<Vec<Zero>, Interrupted> {
        let (degree, is_rational) = (f.degree(0) as usize, (1..f.variables()).all(|place| f.degree(place) == 0));
        cx.afford(1000.0 * degree as f64 * if is_rational { 1.0 } else { self.field.field().degree() as f64 })?;
        if is_rational {
            return zeros(coordinates::to_integers(f), cx);
        }
        let (norm, mut candidates) =
            (self.field.field().rational_multiple(&self.field.import(f, cx)?, cx)?, Vec::new());
        for part in integer::squarefree(&BaseField::RATIONALS.to_flat(&norm, cx)?, cx)?.factors {
            candidates.append(&mut zeros(part.coefficients, cx)?);
        }
        if !self.is_real() {
            candidates = candidates.into_iter().flat_map(Zero::unpaired).collect();
        }
        let (expression, mut precisions) = (Expression::new(f, cx)?, precisions(64.0));
        while candidates.iter().map(|zero| 1 + usize::from(zero.paired)).sum::<usize>() > degree
            && let Some(bits) = precisions.next()
        {
            let radicals = self.radicals(bits, cx)?;
            let kept = cx.map(candidates, |mut zero| {
                Ok(expression.value(&zero.ball(bits, cx)?, &radicals, bits, cx)?.may_be_zero().then_some(zero))
            })?;
            candidates = kept.into_iter().flatten().collect();
        }
        Ok(candidates)
    }
}

/// The roots of a square-free polynomial over Z. One of two conjugates stands for both.
fn zeros(mut f: IntPoly, cx: &Context) -> Result<Vec<Zero>, Interrupted> {
    let origin = f[0].is_zero().then(|| f.remove(0)).map(|_| Root::origin());
    let (roots, polynomial) = (if f.len() > 1 { isolate(&f, cx)? } else { Vec::new() }, Arc::new(f));
    let zero = |root: Root| Zero { polynomial: polynomial.clone(), paired: !root.is_real(), root };
    Ok(roots.into_iter().chain(origin).map(zero).collect())
}
