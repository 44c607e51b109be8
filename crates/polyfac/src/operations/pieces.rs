//! Works on a product piece by piece, and merges the results.

use std::borrow::Cow;

use polyfac_algebra::Context;
use polyfac_factor::{
    dispatch::{self, Depth, Split},
    function_field,
};
use polyfac_rings::Poly;

use super::choice::Chosen;
use crate::{
    Error, Polynomial, Result, limits,
    polynomial::{Body, PolynomialRing},
};

/// Polynomials with their exponents.
pub type Powers = Vec<(Poly, i64)>;

impl Polynomial {
    /// The unit, and the merged factors of the pieces in canonical order. A `method` finds all, whatever the `depth`.
    pub(super) fn split(&self, depth: Depth, method: Option<Chosen>, cx: &Context) -> Result<(Self, Powers)> {
        let ring = &self.ring;
        if let Body::Sum(f) = &self.body {
            let (unit, factors) = ring.split(f, depth, method, cx)?;
            let powers = factors.into_iter().map(|(factor, multiplicity)| (factor, multiplicity as i64)).collect();
            let is_sorted = ring.is_dense() && method.is_none() && ring.domain.field().is_flat(f, cx);
            return Ok((ring.polynomial(unit), if is_sorted { powers } else { ring.sorted(powers, cx)? }));
        }
        let (product, arithmetic, count) = (self.as_product(), ring.arithmetic(cx), ring.variables.len());
        let variable = |index| arithmetic.field.variable(arithmetic.variables, index);
        let variables = product.monomial.iter().filter(|power| power.0 < count);
        let mut powers = Powers::from_iter(variables.map(|&(index, exponent)| (variable(index), exponent)));
        let mut constant = product.coefficient(count);
        for (piece, exponent) in &product.pieces {
            cx.check()?;
            // A square-free part must not hide a variable that the monomial has too.
            let mut core = Cow::Borrowed(piece);
            for (index, (least, _)) in (0..count).zip(piece.exponent_ranges()).filter(|(_, range)| range.0 > 0) {
                core = Cow::Owned(core.into_owned().shifted(index, -(least as i64)));
                powers.push((variable(index), compound(least, *exponent)?));
            }
            let (unit, factors) = ring.split(&core, depth, method, cx)?;
            arithmetic.times_power(&mut constant, unit, *exponent)?;
            for (factor, multiplicity) in factors {
                powers.push((factor, compound(multiplicity, *exponent)?));
            }
        }
        Ok((ring.expand(constant, cx)?, ring.sorted(powers, cx)?))
    }
}

impl PolynomialRing {
    /// Splits one piece. Over Z and Q the factors are primitive, and over any other domain monic.
    fn split(&self, f: &Poly, depth: Depth, method: Option<Chosen>, cx: &Context) -> Result<Split> {
        let (domain, field) = (&self.domain, self.domain.field());
        let (unit, powers) = match (method, domain.functions()) {
            _ if f.is_free_of(self.variables.len()) => return Ok((f.clone(), Vec::new())),
            (Some(method), _) => method.factor(field, f, cx)?,
            (_, Some(field)) => return function_field::split(field, f, depth, cx).map_err(Error::from),
            _ => {
                self.check_degree(f.leading_exponent() - f.valuation(), cx)?;
                dispatch::split(field, f, depth, cx)?
            }
        };
        if domain.extended().is_none() {
            return Ok((unit, powers));
        }
        let monic = |(factor, count)| Ok((field.monic(factor, cx)?, count));
        Ok((f.lead(), powers.into_iter().map(monic).collect::<Result<_>>()?))
    }

    /// Merges `powers` in canonical order: by total degree, then `x` before `y` in the leading term, then by
    /// coefficients.
    pub(crate) fn sorted(&self, mut powers: Powers, cx: &Context) -> Result<Powers> {
        let count = self.variables.len();
        let first = |f: &Poly, g: &Poly| {
            f.total_degree(count).cmp(&g.total_degree(count)).then_with(|| g.monomial(0).cmp(f.monomial(0)))
        };
        self.domain.tower().sort(&mut powers, &first, cx)?;
        merge(powers)
    }
}

/// Adds the exponents of equal neighbours, and drops those that cancel.
pub fn merge(mut powers: Powers) -> Result<Powers> {
    let mut within_limit = Ok(());
    powers.dedup_by(|next, last| {
        let is_equal = next.0 == last.0 && within_limit.is_ok();
        if is_equal {
            within_limit = limits::exponent(last.1.checked_add(next.1)).map(|sum| last.1 = sum);
        }
        is_equal
    });
    powers.retain(|power| power.1 != 0);
    within_limit.map(|()| powers)
}

/// The exponent of `(f^multiplicity)^exponent`.
pub fn compound(multiplicity: impl TryInto<i64>, exponent: i64) -> Result<i64> {
    limits::exponent(multiplicity.try_into().ok().and_then(|multiplicity| exponent.checked_mul(multiplicity)))
}
