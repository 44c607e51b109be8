//! Multiplies products out, after an estimate of the result has passed the limits.
//!
//! Each generator of an extension field is one more variable here, so that terms hold only scalars. Terms are
//! *reduced* when the exponents of the generators of the constants are below their degrees.

use std::collections::{BTreeMap, btree_map::Entry};

use polyfac_algebra::{
    Context, Integer, IntegerExt, Rational,
    ring::{FiniteField, Ring},
    sparse::{Sparse, TermSum},
};
use polyfac_galois::GaloisField;

use super::{Dense, Layout, Product, Terms, estimate, scalars::Scalars};
use crate::{Domain, Error, Result, limits};

/// The ring in which one polynomial is built, and the context of the call.
#[derive(Clone, Copy)]
pub struct Arithmetic<'a> {
    pub domain: &'a Domain,
    pub scalars: Scalars<'a>,
    /// The symbols of a function field that are not constants count as variables.
    pub layout: Layout,
    pub cx: &'a Context<'a>,
}

impl<'a> Arithmetic<'a> {
    pub fn new(domain: &'a Domain, variables: usize, cx: &'a Context<'a>) -> Self {
        let scalars = Scalars { prime: domain.prime() };
        let (formal, field_degree) = (domain.formal_symbols(), domain.field_degree());
        let layout = Layout { variables: variables + formal, symbols: domain.symbols().len() - formal, field_degree };
        Self { domain, scalars, layout, cx }
    }

    pub fn empty_sum(&self) -> TermSum<Rational> {
        Sparse::zero(self.layout.width()).into()
    }

    /// The reduced terms of a product that is not a quotient.
    pub fn expand(&self, product: Product) -> Result<Terms> {
        if product.is_quotient() {
            return Err(Product::not_a_polynomial());
        }
        if product.as_sum().is_none() {
            estimate::check(self, &product)?;
        }
        let Product { scalar, monomial, pieces } = product;
        let mut level = pieces.into_iter().map(|(piece, n)| self.power(piece, n as u64)).collect::<Result<Vec<_>>>()?;
        while level.len() > 1 {
            level = level.chunks(2).map(|pair| self.multiply_all(pair)).collect::<Result<_>>()?;
        }
        let mut terms = match level.pop() {
            Some(terms) if scalar.is_one() => terms,
            Some(mut terms) => {
                terms.scale(&self.scalars, &scalar);
                terms
            }
            None => self.layout.constant(scalar),
        };
        monomial.into_iter().for_each(|(place, exponent)| terms.shift(place, exponent));
        self.reduce(terms)
    }

    /// The product of two polynomials, within the limits.
    pub fn product(&self, left: Terms, right: Terms) -> Result<Terms> {
        let mut product = Product::from(left);
        self.times(&mut product, right.into())?;
        self.expand(product)
    }

    fn multiply_all(&self, pair: &[Terms]) -> Result<Terms> {
        match pair {
            [left, right] => self.multiply(left, right),
            _ => Ok(pair[0].clone()),
        }
    }

    fn power(&self, base: Terms, exponent: u64) -> Result<Terms> {
        if exponent == 1 {
            return Ok(base);
        }
        if self.layout.variables > 1 && self.layout.symbols == 0 {
            return self.scalars.power_of_product(&[&base], exponent, self.cx);
        }
        // In several variables the terms grow so fast that squaring costs more than multiplying by the base.
        if self.layout.variables > 1 {
            return (1..exponent).try_fold(base.clone(), |power, _| self.multiply(&power, &base));
        }
        (0..exponent.ilog2()).rev().try_fold(base.clone(), |power, bit| {
            let square = self.multiply(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.multiply(&square, &base) } else { Ok(square) }
        })
    }

    fn multiply(&self, left: &Terms, right: &Terms) -> Result<Terms> {
        if self.domain.extended().is_some() {
            return self.domain.sparse(self.cx).mul(left, right, self.cx).map_err(Error::interrupted);
        }
        let span = |terms: &Terms| self.layout.exponents(terms, 0).0 - self.layout.valuation(terms);
        let degree = span(left) + span(right);
        let slots = (degree as f64 + 1.0) * self.layout.field_degree as f64;
        let pairs = left.len() as f64 * right.len() as f64;
        if self.layout.variables != 1 || degree > self.cx.limits().degree || pairs < 4.0 * slots {
            return self.reduce(self.scalars.power_of_product(&[left, right], 1, self.cx)?);
        }
        let shifts = [left, right].map(|terms| self.layout.valuation(terms));
        let left = Dense::from_terms(left, shifts[0], self.layout, self.cx)?;
        let right = Dense::from_terms(right, shifts[1], self.layout, self.cx)?;
        let coefficients = self.domain.univariate().mul(&left.coefficients, &right.coefficients, self.cx)?;
        let mut terms = Dense { coefficients, denominator: left.denominator * right.denominator }.to_terms(self.layout);
        terms.shift(0, (shifts[0] + shifts[1]) as i64);
        Ok(terms)
    }

    /// Rewrites the high powers of the generator.
    pub fn reduce(&self, terms: Terms) -> Result<Terms> {
        if let Some(own) = self.domain.extended() {
            return self.reduce_in(&own.tower, terms);
        }
        let (Some(place), Some(field)) = (self.layout.generator(), self.domain.field()) else { return Ok(terms) };
        let degree = self.layout.field_degree;
        if terms.degree(place) < degree as u64 {
            return Ok(terms);
        }
        let mut generator = vec![Integer::ZERO; degree];
        generator[1] = Integer::ONE;
        let mut powers = BTreeMap::new();
        let mut sum = self.empty_sum();
        for (term, (exponent, scalar)) in terms.column(place).zip(terms.coefficients()).enumerate() {
            if exponent < degree as u64 {
                sum.push(&self.scalars, terms.monomial(term), scalar.clone());
                continue;
            }
            let power = match powers.entry(exponent) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(self.field_power(field, &generator, exponent as i64)?),
            };
            for (exponent, coordinate) in power.iter().enumerate().rev() {
                let value = self.scalars.mul(scalar, &coordinate.clone().into());
                sum.push(&self.scalars, terms.monomial(term).take(place).chain([exponent as u64]), value);
            }
            self.cx.check().map_err(Error::interrupted)?;
            let held = sum.coefficients().len() + powers.len() * degree;
            limits::bytes(
                held as f64 * self.layout.term_bytes(self.domain.prime().map_or(0, Integer::bits)) as f64,
                self.cx,
            )?;
        }
        Ok(sum.finish(&self.scalars))
    }

    /// A power of a constant of an extension field.
    pub fn constant_power(&self, constant: &Terms, exponent: i64) -> Result<Terms> {
        let Some(field) = self.domain.field() else {
            return self.power_in(&self.domain.tower(self.cx), constant, exponent);
        };
        let mut coordinates = vec![Integer::ZERO; self.layout.field_degree];
        for (term, scalar) in constant.coefficients().iter().enumerate() {
            coordinates[self.layout.exponents(constant, term).1 as usize] = scalar.numerator().clone();
        }
        let mut sum = self.empty_sum();
        for (power, coordinate) in self.field_power(field, &coordinates, exponent)?.into_iter().enumerate().rev() {
            let monomial = std::iter::repeat_n(0, self.layout.variables).chain([power as u64]);
            sum.push(&self.scalars, monomial, coordinate.into());
        }
        Ok(sum.finish(&self.scalars))
    }

    fn field_power(&self, field: &GaloisField, coordinates: &[Integer], exponent: i64) -> Result<Vec<Integer>> {
        self.cx.check().map_err(Error::interrupted)?;
        let mut base = field.element(coordinates);
        if exponent < 0 {
            base = field.inverse(&base).ok_or_else(|| self.scalars.division_by_zero())?;
        }
        let mut power = Vec::new();
        field.coordinates(&field.pow(&base, &exponent.unsigned_abs().into()), &mut power);
        Ok(power)
    }
}
