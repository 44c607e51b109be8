//! Polynomials over function fields, whose coefficients have denominators.
//!
//! [`Arithmetic`] takes the parameters and the algebraic functions for variables, so what it builds is a formal
//! quotient. Here that is reduced by the moduli and brought to lowest terms.

use std::{borrow::Cow, sync::Arc};

use polyfac_algebra::{Context, Rational};
use polyfac_rings::{FunctionField, Poly, Tower};

use super::{Arithmetic, Body, Polynomial, PolynomialRing, Product};
use crate::Result;

/// A numerator, and a denominator in the parameters alone.
pub type Fraction = [Poly; 2];

impl Product {
    /// `above / below`.
    pub fn quotient([above, below]: Fraction, tower: &Tower) -> Self {
        let mut product = Self::new(above, tower);
        if !tower.field().is_one(&below) {
            product.pieces.push((below, -1));
        }
        product
    }

    /// Whether one of the first `variables` is in the denominator.
    pub fn has_poles(&self, variables: usize) -> bool {
        self.monomial.iter().any(|&(place, exponent)| exponent < 0 && place < variables)
            || self.pieces.iter().any(|(piece, exponent)| *exponent < 0 && !piece.is_free_of(variables))
    }

    /// Whether it is a constant times one sum or one monomial.
    fn is_plain(&self, variables: usize) -> bool {
        let has_monomial = self.monomial.iter().any(|power| power.0 < variables);
        let sums = self.pieces.iter().filter(|(piece, _)| !piece.is_free_of(variables));
        !self.has_poles(variables) && sums.fold(i64::from(has_monomial), |count, sum| count.saturating_add(sum.1)) <= 1
    }
}

impl Arithmetic<'_> {
    /// Reduces each piece by the moduli of the algebraic functions. Fails if a denominator vanishes.
    pub fn reduce_pieces(&self, mut product: Product) -> Result<Product> {
        let Some(field) = self.domain.functions().filter(|field| field.generators() > 0) else { return Ok(product) };
        let one = self.field.one(self.variables);
        let first = self.variables - self.domain.formal_symbols();
        for (place, exponent) in product.monomial.clone() {
            if (first..first + field.generators()).contains(&place) {
                product.monomial.retain(|power| power.0 != place);
                product.pieces.push((self.field.variable(self.variables, place), exponent));
            }
        }
        for (piece, exponent) in std::mem::take(&mut product.pieces) {
            let mut reduced = Product::quotient(self.simplify(field, &piece, &one)?, self.domain.tower());
            self.raise(&mut reduced, exponent)?;
            self.times(&mut product, reduced)?;
        }
        Ok(product)
    }

    /// [`raise`](Self::raise), where a divisor must not vanish by the moduli of algebraic functions.
    pub fn raise_reduced(&self, base: &mut Product, exponent: i64) -> Result<()> {
        if exponent < 0 {
            *base = self.reduce_pieces(std::mem::replace(base, Rational::ONE.into()))?;
        }
        self.raise(base, exponent)
    }

    /// Multiplies out a product without poles.
    fn fraction(&self, field: &FunctionField, product: Product) -> Result<Fraction> {
        let (above, below) = product.into_fraction();
        self.simplify(field, &self.expand(above)?, &self.expand(below)?)
    }

    fn simplify(&self, field: &FunctionField, above: &Poly, below: &Poly) -> Result<Fraction> {
        field.simplify(above, below, self.cx)?.ok_or_else(|| self.scalars.division_by_zero())
    }
}

impl PolynomialRing {
    /// Holds a product over a function field in the form that suits it.
    pub(super) fn over_functions(&self, field: &FunctionField, product: Product, cx: &Context) -> Result<Body> {
        let arithmetic = self.arithmetic(cx);
        Ok(match product.is_plain(self.variables.len()) {
            true => Body::Fraction(Box::new(arithmetic.fraction(field, product)?)),
            false => Body::Product(Box::new(arithmetic.reduce_pieces(product)?)),
        })
    }

    /// A product without poles, multiplied out.
    pub fn expand(self: &Arc<Self>, product: Product, cx: &Context) -> Result<Polynomial> {
        let arithmetic = self.arithmetic(cx);
        match self.domain.functions() {
            None => Ok(self.polynomial(arithmetic.expand(product)?)),
            Some(_) if product.has_poles(self.variables.len()) => Err(Product::not_a_polynomial()),
            Some(field) => Ok(Polynomial {
                ring: self.clone(),
                body: Body::Fraction(Box::new(arithmetic.fraction(field, product)?)),
            }),
        }
    }

    /// A factor or a gcd from an algorithm. Those of function fields clear the denominators of the monic polynomial.
    pub fn normalized(self: &Arc<Self>, f: Poly, cx: &Context) -> Result<Polynomial> {
        if self.domain.functions().is_none() {
            return Ok(self.polynomial(f));
        }
        let lead = if f.is_empty() { self.domain.field().one(f.variables()) } else { f.lead_in(self.variables.len()) };
        self.expand(Product::quotient([f, lead], self.domain.tower()), cx)
    }
}

impl Polynomial {
    /// The terms multiplied out, over a denominator that is one except in a function field.
    pub(crate) fn fraction(&self, cx: &Context) -> Result<(Cow<'_, Poly>, Poly)> {
        let arithmetic = self.ring.arithmetic(cx);
        let one = || arithmetic.field.one(arithmetic.variables);
        Ok(match (&self.body, self.domain().functions()) {
            (Body::Sum(f), _) => (Cow::Borrowed(f), one()),
            (Body::Fraction(fraction), _) => (Cow::Borrowed(&fraction[0]), fraction[1].clone()),
            (Body::Product(product), None) => (Cow::Owned(arithmetic.expand((**product).clone())?), one()),
            (Body::Product(product), _) if product.has_poles(self.variables().len()) => {
                return Err(Product::not_a_polynomial());
            }
            (Body::Product(product), Some(field)) => {
                let [above, below] = arithmetic.fraction(field, (**product).clone())?;
                (Cow::Owned(above), below)
            }
        })
    }
}
