//! Sums, products and quotients of polynomials.

use std::borrow::Cow;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Tuning, integer_poly,
    ring::{Integers, Ring},
    sparse::{IntegralDomain, Sparse},
};

use super::{BaseField, Representation};
use crate::{Element, Poly, coordinates::lcm};

impl BaseField {
    /// An integer, as a polynomial in so many variables.
    pub fn integer(&self, variables: usize, n: &Integer) -> Poly {
        with_ring!(self, Tuning::default(), |ring| constant(ring, variables, ring.integer(n)))
    }

    /// Zero.
    pub fn zero(&self, variables: usize) -> Poly {
        self.integer(variables, &Integer::ZERO)
    }

    /// One.
    pub fn one(&self, variables: usize) -> Poly {
        self.integer(variables, &Integer::ONE)
    }

    /// Variable number `index` of so many.
    pub fn variable(&self, variables: usize, index: usize) -> Poly {
        self.one(variables).shifted(index, 1)
    }

    /// Whether `f` is one.
    pub fn is_one(&self, f: &Poly) -> bool {
        f.is_constant() && *f == self.one(f.variables())
    }

    /// The sum.
    pub fn add(&self, f: &Poly, g: &Poly) -> Poly {
        self.combine(f, g, false)
    }

    /// The difference.
    pub fn sub(&self, f: &Poly, g: &Poly) -> Poly {
        self.combine(f, g, true)
    }

    /// The negative.
    pub fn neg(&self, f: &Poly) -> Poly {
        self.sub(&self.zero(f.variables()), f)
    }

    fn combine(&self, f: &Poly, g: &Poly, subtract: bool) -> Poly {
        let common = lcm(f.denominator().clone(), g.denominator());
        let scaled =
            [f, g].map(|f| (*f.denominator() != common).then(|| f.clone().times(&(&common / f.denominator()))));
        let (f, g) = (scaled[0].as_ref().unwrap_or(f), scaled[1].as_ref().unwrap_or(g));
        with_ring!(self, Tuning::default(), |ring| {
            Poly::from(if subtract { f.terms().sub(g.terms(), ring) } else { f.terms().add(g.terms(), ring) })
        })
        .over(common)
    }

    /// The partial derivative.
    pub fn derivative(&self, f: &Poly, variable: usize) -> Poly {
        with_ring!(self, Tuning::default(), |ring| Poly::from(f.terms().derivative(variable, ring)))
            .over(f.denominator().clone())
    }

    /// The product.
    pub fn mul(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        cx.check()?;
        let product = with_ring!(self, cx.tuning(), |ring| Poly::from(f.terms().mul(g.terms(), ring, cx)?));
        Ok(product.over(f.denominator() * g.denominator()))
    }

    /// The power. Only a constant of a finite field may have an exponent of 2^64 or more.
    pub fn pow(&self, f: &Poly, exponent: &Integer, cx: &Context) -> Result<Poly, Interrupted> {
        cx.check()?;
        if self.prime().is_some() && f.is_constant() && !f.is_empty() {
            return Ok(with_finite_field!(self, |ring| f.terms().map(ring, |c| ring.pow(c, exponent)).into()));
        }
        let exponent = exponent.to_word().ok_or(Interrupted::TooLarge)?;
        let power = with_ring!(self, cx.tuning(), |ring| Poly::from(f.terms().pow(exponent, ring, cx)?));
        Ok(power.over_coprime(integer_power(f.denominator(), exponent, cx)?))
    }

    /// `f / g`, if that is a polynomial. `g` is not zero.
    pub fn quotient(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<Option<Poly>, Interrupted> {
        let Representation::Rationals = self.representation() else {
            return with_ring!(self, cx.tuning(), |ring| {
                Ok(f.terms().exact_quotient(g.terms(), ring, cx)?.map(Poly::from))
            });
        };
        // By Gauss's lemma, a primitive polynomial that divides over Q divides over Z.
        let (ring, mut primitive) = (Integers(cx.tuning()), Cow::Borrowed(g.terms()));
        let content = ring.content(primitive.coefficients());
        if !content.is_one() {
            primitive.to_mut().normalize(&ring);
        }
        let is_dense = |f: &Poly| f.variables() == 1 && f.leading_exponent() < 2 * f.len() as u64;
        let quotient = if is_dense(f) && is_dense(g) {
            let dense = integer_poly::exact_quotient(&self.to_flat(f, cx)?, &primitive.to_dense(&ring, 0), cx)?;
            dense.map(|coefficients| Sparse::univariate(coefficients, Integer::is_zero))
        } else {
            f.terms().exact_quotient(&primitive, &ring, cx)?
        };
        Ok(quotient.map(|terms| Poly::from(terms).times(g.denominator()).over(content * f.denominator())))
    }

    /// `f / g`, where `g` is known to divide.
    pub fn divide(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        Ok(self.quotient(f, g, cx)?.expect("the division is exact"))
    }

    /// The remainder by a `g` that is monic in `variable`, and of positive degree.
    pub fn remainder(&self, mut f: Poly, g: &Poly, variable: usize, cx: &Context) -> Result<Poly, Interrupted> {
        let degree = g.degree(variable);
        while let Some(excess) = f.degree(variable).checked_sub(degree) {
            let top = f.coefficient_of(variable, degree + excess).shifted(variable, excess as i64);
            f = self.sub(&f, &self.mul(&top, g, cx)?);
        }
        Ok(f)
    }

    /// `f` as a constant times a *normalised* polynomial: over Q one that is primitive over Z with a positive leading
    /// coefficient, and otherwise a monic one. Both are zero for zero.
    pub fn normalize(&self, f: Poly, cx: &Context) -> Result<[Poly; 2], Interrupted> {
        let denominator = f.denominator().clone();
        let [unit, f] = with_ring!(self, cx.tuning(), |ring| normalize(ring, f, cx)?);
        Ok([unit.over(denominator), f])
    }

    /// `f` divided by its leading coefficient; zero for zero.
    pub fn monic(&self, f: Poly, cx: &Context) -> Result<Poly, Interrupted> {
        let [_, f] = self.normalize(f, cx)?;
        let Representation::Rationals = self.representation() else { return Ok(f) };
        let lead = f.terms::<Integer>().coefficients().first().cloned();
        Ok(f.over_coprime(lead.unwrap_or(Integer::ONE)))
    }

    /// `f` with `value` for `variable`, by Horner's rule.
    pub fn compose(&self, f: &Poly, variable: usize, value: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        let (mut parts, mut sum) = (f.coefficients_in(variable), self.zero(f.variables()));
        while let Some((power, part)) = parts.pop() {
            let gap = power - parts.last().map_or(0, |next| next.0);
            sum = self.mul(&self.add(&sum, &part), &self.pow(value, &gap.into(), cx)?, cx)?;
        }
        Ok(sum)
    }

    /// `f` with `variable + offset` for `variable`.
    pub fn translate(&self, f: &Poly, variable: usize, offset: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        if offset.is_empty() {
            return Ok(f.clone());
        }
        self.compose(f, variable, &self.add(&self.variable(f.variables(), variable), offset), cx)
    }

    /// `x - root`, for a constant without variables.
    pub fn linear(&self, root: &Poly) -> Poly {
        self.sub(&self.variable(1, 0), &root.in_first_variables(1))
    }

    /// The root of a monic linear polynomial in one variable: the inverse of [`linear`](Self::linear).
    pub fn root(&self, linear: &Poly) -> Poly {
        self.neg(&linear.coefficient_of(0, 0)).in_first_variables(0)
    }
}

/// A sum of many polynomials. Those of like length are added first, so `n` terms take time `n log n`.
#[derive(Default)]
pub struct Sum(Vec<Poly>);

impl Sum {
    /// Adds `f`.
    pub fn add(&mut self, field: &BaseField, mut f: Poly) {
        while let Some(last) = self.0.pop_if(|last| last.len() <= 2 * f.len()) {
            f = field.add(&last, &f);
        }
        self.0.push(f);
    }

    /// The partial sums that it holds.
    pub fn parts(&self) -> &[Poly] {
        &self.0
    }

    /// The sum, in so many variables.
    pub fn finish(self, field: &BaseField, variables: usize) -> Poly {
        self.0.into_iter().rev().reduce(|sum, f| field.add(&sum, &f)).unwrap_or_else(|| field.zero(variables))
    }
}

pub(super) fn constant<R: Ring<Element: Element>>(ring: &R, variables: usize, c: R::Element) -> Poly {
    if ring.is_zero(&c) { Sparse::zero(variables) } else { Sparse::constant(variables, c) }.into()
}

fn normalize<R: IntegralDomain<Element: Element>>(ring: &R, f: Poly, cx: &Context) -> Result<[Poly; 2], Interrupted> {
    let mut terms = R::Element::into_terms(f);
    let unit = terms.normalize_within(ring, cx)?;
    Ok([constant(ring, terms.variables(), unit), terms.into()])
}

/// A power of a denominator, within the limit on memory.
pub(super) fn integer_power(base: &Integer, exponent: u64, cx: &Context) -> Result<Integer, Interrupted> {
    if base.is_one() {
        return Ok(Integer::ONE);
    }
    cx.afford(4.0 * base.log2() * exponent as f64)?;
    Ok(base.pow(exponent as usize))
}
