//! Factors and roots over R, C and Q_p: exact coprime parts first, and then their digits.

use polyfac_algebra::{Context, Integer, sort::IndirectSort};
use polyfac_factor::{
    dispatch::{Depth, flat_order},
    padic,
};
use polyfac_rings::Poly;

use super::pieces::{Powers, compound};
use crate::{
    Domain, Factor, Factorization, Polynomial, Result, Root,
    domain::{Completion, Place},
    limits,
    polynomial::Body,
};

impl Polynomial {
    pub(super) fn rounded_factors(&self, completion: &Completion, cx: &Context) -> Result<Factorization> {
        limits::precision(completion.decimal_digits(), cx)?;
        match &completion.place {
            Place::Prime(p) => self.trimmed().padic_factors(p, completion.precision, cx),
            #[cfg(feature = "numeric")]
            place => self.numerical_factors(*place == Place::Real, completion.precision, cx),
            #[cfg(not(feature = "numeric"))]
            _ => Err(crate::Error::unsupported("answers over R and C need the cargo feature `numeric`")),
        }
    }

    pub(super) fn rounded_roots(&self, completion: &Completion, cx: &Context) -> Result<Vec<Root>> {
        limits::precision(completion.decimal_digits(), cx)?;
        self.with_roots("roots")?;
        let mut parts = self.coprime_parts(cx)?.1;
        parts.retain(|part| part.1 > 0);
        match &completion.place {
            Place::Prime(p) => self.padic_roots(parts, p, completion.precision, cx),
            #[cfg(feature = "numeric")]
            place => self.numerical_roots(parts, *place == Place::Real, completion.precision, cx),
            #[cfg(not(feature = "numeric"))]
            _ => Err(crate::Error::unsupported("answers over R and C need the cargo feature `numeric`")),
        }
    }

    pub(super) fn has_one_rounded_factor(&self, cx: &Context) -> Result<bool> {
        let coarse = self.domain().with_precision(1)?;
        let Some(completion) = coarse.completion() else { return Ok(false) };
        if let Place::Prime(_) = completion.place {
            self.trimmed().require_one_variable("over Q_p")?;
        }
        let [(part, 1)] = &self.coprime_parts(cx)?.1[..] else { return Ok(false) };
        let is_too_long =
            self.variables().len() == 1 && !matches!(completion.place, Place::Prime(_)) && part.degree(0) > 2;
        Ok(!is_too_long && self.rounded_factors(completion, cx)?.factors.len() == 1)
    }

    /// The unit and coprime square-free parts. In several variables they are irreducible.
    pub(super) fn coprime_parts(&self, cx: &Context) -> Result<(Self, Powers)> {
        let has_monomial = matches!(&self.body, Body::Product(product) if !product.monomial.is_empty());
        let is_single = self.variables().len() == 1 && self.pieces() == 1 && !has_monomial;
        let (unit, parts) = self.split(if is_single { Depth::Squarefree } else { Depth::Factors }, None, cx)?;
        if self.variables().len() == 1 {
            parts.iter().try_for_each(|(part, _)| limits::degree(part.degree(0), cx).map(drop))?;
        }
        Ok((unit, parts))
    }

    /// `unit` times some powers of constants, over the field of the coefficients.
    pub(super) fn exact_unit(unit: &Self, powers: impl Iterator<Item = (Poly, i64)>, cx: &Context) -> Result<Self> {
        let (ring, mut product) = (unit.ring.over(&unit.domain().exact()), unit.as_product().into_owned());
        for (constant, exponent) in powers {
            ring.arithmetic(cx).times_power(&mut product, constant, exponent)?;
        }
        ring.expand(product, cx)
    }

    fn padic_factors(&self, p: &Integer, precision: usize, cx: &Context) -> Result<Factorization> {
        self.require_one_variable("over Q_p")?;
        let (ring, field, mut factors) = (self.ring.over(&Domain::rationals()), self.domain().field(), Vec::new());
        let mut split = |f: &Poly, exponent: i64| -> Result<Poly> {
            let found = field.to_flat(f, cx).and_then(|flat| padic::factor(&flat, p, precision, cx));
            let found = found?;
            for factor in found.factors {
                factors.push((factor.coefficients, compound(factor.multiplicity, exponent)?, factor.ramification));
            }
            Ok(field.integer(1, &found.unit).over(f.denominator().clone()))
        };
        let unit = match &self.body {
            Body::Sum(f) if !f.is_constant() && field.is_flat(f, cx) => ring.polynomial(split(f, 1)?),
            _ => {
                let (unit, parts) = self.coprime_parts(cx)?;
                let units = parts.into_iter().map(|(part, exponent)| Ok((split(&part, exponent)?, exponent)));
                Self::exact_unit(&unit, units.collect::<Result<Vec<_>>>()?.into_iter(), cx)?
            }
        };
        // Distinct factors may agree in all their digits, so none are merged.
        factors.sort_indirect_by(|f, g| flat_order(&f.0, &g.0).then((f.2, f.1).cmp(&(g.2, g.1))));
        let entry = |(coefficients, multiplicity, ramification): (Vec<Integer>, i64, usize)| Factor {
            local: Some([ramification, (coefficients.len() - 1) / ramification]),
            ..Factor::new(ring.univariate(coefficients), multiplicity)
        };
        Ok(Factorization::new(unit, factors.into_iter().map(entry).collect()))
    }

    fn padic_roots(&self, parts: Powers, p: &Integer, precision: usize, cx: &Context) -> Result<Vec<Root>> {
        let (ring, mut roots) = (self.ring.over(&Domain::rationals()), Vec::new());
        for (part, exponent) in parts {
            let found = ring.domain.field().to_flat(&part, cx).and_then(|flat| padic::roots(&flat, p, precision, cx));
            let found = found?;
            roots.extend(found.into_iter().map(|(root, _)| (root, exponent as u64)));
        }
        roots.sort_indirect_by(Ord::cmp);
        Ok(roots
            .into_iter()
            .map(|(root, count)| Root::new(ring.polynomial(ring.domain.field().scalar(1, &root)), count))
            .collect())
    }
}
