//! Maps between polynomial rings, and the smallest ring that holds two.

mod homomorphism;
mod join;
mod radicals;

use std::sync::Arc;

pub use join::joined_variables;
use polyfac_algebra::Context;
pub use radicals::Radicals;

use crate::{
    Domain, Polynomial, Result,
    polynomial::{Arithmetic, PolynomialRing, Product},
};

/// The ring that a polynomial is built in, as far as it is fixed beforehand.
#[derive(Clone, Debug, Default)]
pub struct Target {
    /// Without one, the domain is the smallest that holds the coefficients.
    pub domain: Option<Domain>,
    /// Whether radicals may enlarge the given domain.
    pub grows: bool,
    /// Whether variables stay that do not occur.
    pub keeps_variables: bool,
}

impl Target {
    pub fn over(domain: &Domain) -> Self {
        Self { domain: Some(domain.clone()), ..Self::default() }
    }

    /// The domain that the work starts in.
    pub fn start(&self) -> Domain {
        self.domain.clone().unwrap_or(Domain::rationals())
    }

    /// The polynomial in `variables` that `evaluate` computes. If it meets a radical outside the domain, that is
    /// adjoined and it starts again.
    pub fn build(
        &self,
        variables: Vec<String>,
        cx: &Context,
        evaluate: &dyn Fn(Arithmetic, &mut Radicals) -> Result<Product>,
    ) -> Result<Polynomial> {
        let (mut domain, may_grow) =
            (self.start(), self.grows || self.domain.as_ref().is_none_or(Domain::takes_radicals));
        loop {
            let mut radicals = Radicals::default();
            match (evaluate(Arithmetic::new(&domain, variables.len(), cx), &mut radicals), radicals.missing) {
                (Err(_), Some((radical, minimal))) if may_grow => {
                    let unit = if variables.iter().any(|name| name == "I") { "%i" } else { "I" };
                    domain = domain.with_radical(radical, &minimal, unit, cx)?;
                }
                (product, _) => return self.settle(product?, domain, variables, cx),
            }
        }
    }

    /// Chooses between Z and Q, where a quotient over Z may pass to Q, and drops the variables that do not occur.
    fn settle(
        &self,
        mut product: Product,
        mut domain: Domain,
        mut variables: Vec<String>,
        cx: &Context,
    ) -> Result<Polynomial> {
        product = Arithmetic::new(&domain, variables.len(), cx).reduce_pieces(product)?;
        if domain.fractions() == Domain::rationals() && self.domain != Some(Domain::rationals()) {
            if Arithmetic::new(&domain, variables.len(), cx).is_integral(&product)? {
                domain = Domain::integers();
            } else if self.domain.is_some() && !product.has_poles(variables.len()) {
                return Err(Domain::not_integral());
            } else {
                domain = Domain::rationals();
            }
        }
        let width = variables.len() + domain.formal_symbols();
        let kept: Vec<bool> = (0..width).map(|place| place >= variables.len() || product.mentions(place)).collect();
        if !self.keeps_variables && kept.contains(&false) {
            product.retain_variables(&kept);
            variables = variables.into_iter().zip(kept).filter_map(|(name, kept)| kept.then_some(name)).collect();
        }
        Polynomial::new(Arc::new(PolynomialRing { domain, variables }), product, cx)
    }
}
