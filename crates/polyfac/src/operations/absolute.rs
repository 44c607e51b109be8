//! Factors over an algebraic closure.

use std::sync::Arc;

use polyfac_algebra::Context;
use polyfac_factor::absolute::{self, Conjugate};
use polyfac_rings::Poly;

use super::choice::Chosen;
use crate::{Error, Factor, Result, polynomial::PolynomialRing};

impl PolynomialRing {
    /// The entry for a factor that is irreducible over the field of the coefficients. Over a closure, it is one of the
    /// conjugates into which that splits.
    pub(super) fn factor(
        self: &Arc<Self>,
        f: Poly,
        multiplicity: i64,
        method: Option<Chosen>,
        cx: &Context,
    ) -> Result<Factor> {
        let Some(Conjugate { modulus, field, factor }) = self.conjugate(&f, method, cx)? else {
            return Ok(Factor::new(self.normalized(f, cx)?, multiplicity));
        };
        let (domain, modulus) = self.domain.open().with_root_in(&self.free_name(), modulus, field, cx)?;
        let polynomial = self.over(&domain).polynomial(domain.tower().import(&factor, cx)?);
        Ok(Factor { field: Some(modulus), ..Factor::new(polynomial, multiplicity) })
    }

    /// How such a factor splits further, if the domain is a closure and it does.
    pub(super) fn conjugate(&self, f: &Poly, method: Option<Chosen>, cx: &Context) -> Result<Option<Conjugate>> {
        let Some(own) = self.domain.extended().filter(|_| self.domain.is_closed()) else { return Ok(None) };
        match method {
            Some(method) => method.conjugate(&self.domain, f, cx),
            None => absolute::split_over(&own.tower, f, cx).map_err(Error::from),
        }
    }

    /// The first of `a`, `b`, `c`, `d`, `a1`, `a2`, ... that means nothing yet.
    pub(super) fn free_name(&self) -> String {
        let mut names = ('a'..='d').map(String::from).chain((1..).map(|index| format!("a{index}")));
        let is_free =
            |name: &String| !self.variables.contains(name) && self.domain.symbols().all(|taken| taken != name);
        names.find(is_free).expect("the names do not end")
    }
}
