//! Norms and minimal polynomials, from a tower down to its prime field.
//!
//! Over a number field the model's denominators are large, and an exact resultant raises them to the degree before they
//! cancel. So a result that can be checked is computed modulo primes and by rational reconstruction instead.

use polyfac_algebra::{
    Context, Interrupted, Rational,
    integer::crt::prime_fields,
    ring::{Rationals, Ring},
    sparse::{self, Sparse},
};
use polyfac_rings::number_field::Rebuilt;

use super::{Simple, Tower, places};
use crate::multivariate::{Engine, Terms};

impl Tower {
    /// The product of the conjugates of `f`, over the prime field.
    pub fn norm(&self, f: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        let (variables, f) = (f.variables() - self.degrees.len(), self.import(f, cx)?);
        if self.model.modulus.is_empty() {
            return Ok(f);
        }
        let modulus = places::align(&places::from_coefficients(&self.model.modulus), variables + 1);
        Ok(places::first(&self.prime_field(cx).resultant(&modulus, &f, variables, cx)?, variables))
    }

    /// A multiple over the prime field of a monic `f` in one variable, of at most the degree of its norm.
    pub fn rational_multiple(&self, f: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        let Simple::Numbers(field) = &self.model.field else { return self.norm(f, cx) };
        let (f, modulus) = (self.import(f, cx)?, places::align(&places::from_coefficients(field.modulus()), 2));
        let (denominator, mut rebuilt) = (places::denominator(f.coefficients()), Rebuilt::default());
        for prime in prime_fields(cx.tuning()) {
            let Some(inverse) = prime.inverse(&prime.integer(&denominator)) else { continue };
            let reduced =
                |c: &Rational| prime.mul(&prime.integer(&(c.numerator() * (&denominator / c.denominator()))), &inverse);
            let image = sparse::resultant(&prime, &modulus.map(&prime, reduced), &f.map(&prime, reduced), 1, cx)?;
            if let Some(found) = rebuilt.add(field, &prime, &[image], cx)? {
                let multiple = field.scatter(&found[0]);
                if self.model().quotient(&multiple, &f, cx)?.is_some() {
                    return Ok(places::first(&multiple, 1));
                }
            }
        }
        unreachable!("the primes do not end")
    }

    /// The monic minimal polynomial of a constant over the prime field.
    pub fn minimal_polynomial(&self, constant: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        let Simple::Numbers(field) = &self.model.field else {
            // The characteristic polynomial is a power of the minimal one.
            return Ok(self
                .prime_field(cx)
                .squarefree(&self.norm(&self.linear(constant), cx)?, cx)?
                .1
                .swap_remove(0)
                .0);
        };
        let element = field.gather(&places::align(&self.import(constant, cx)?, 2));
        let element = element.coefficients().first().cloned().unwrap_or_else(|| field.zero());
        Ok(Sparse::from_dense(&Rationals, 1, 0, field.powers(&element, &[], cx)?.minimal))
    }
}
