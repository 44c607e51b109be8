//! Factors and roots over R and C, in decimal digits.

use std::sync::Arc;

use polyfac_algebra::{Context, Rational, sort::IndirectSort};
use polyfac_factor::{
    absolute::{self, Conjugate},
    complex,
};
use polyfac_rings::{Coordinates, coordinates};

use super::pieces::Powers;
use crate::{Disc, Domain, Factor, Factorization, Polynomial, Result, Root, map::Target, polynomial::PolynomialRing};

impl Polynomial {
    pub(super) fn numerical_factors(&self, real: bool, digits: usize, cx: &Context) -> Result<Factorization> {
        let ((unit, parts), variables) = (self.coprime_parts(cx)?, self.variables().len());
        let unit = Self::exact_unit(&unit, parts.iter().map(|(f, exponent)| (f.lead(), *exponent)), cx)?;
        let (tower, mut embedding, mut factors) = (self.domain().tower(), self.domain().embedding(cx)?, Vec::new());
        let width = variables + tower.degrees().len();
        for (part, multiplicity) in parts {
            let found = tower.field().monic(part, cx).and_then(|f| {
                let (modulus, factor) = match absolute::linear_factor(tower, &f) {
                    Some(linear) => linear,
                    None => match absolute::split_over(tower, &f, cx)? {
                        Some(Conjugate { modulus, factor, .. }) => (modulus, factor),
                        None => (tower.field().variable(1, 0), tower.export(&f, cx)?.in_first_variables(width + 1)),
                    },
                };
                complex::factors(&mut embedding, &tower.export(&modulus, cx)?, &factor, digits, real, cx)
            });
            factors.extend(found?.into_iter().map(|factor| (factor, multiplicity)));
        }
        let degree = |f: &Coordinates| (0..f.len()).map(|term| f.monomial(term).take(variables).sum::<u64>()).max();
        factors.sort_indirect_by(|(f, m), (g, n)| {
            let leading = degree(f).cmp(&degree(g)).then_with(|| g.monomial(0).cmp(f.monomial(0)));
            leading.then_with(|| coordinates::compare(f, g)).then(m.cmp(n))
        });
        let rings = Gaussian::new(&self.ring, cx)?;
        let entry = |(f, multiplicity)| Ok(Factor::new(rings.polynomial(f, cx)?, multiplicity));
        Ok(Factorization {
            in_decimals: true,
            ..Factorization::new(unit, factors.into_iter().map(entry).collect::<Result<_>>()?)
        })
    }

    pub(super) fn numerical_roots(&self, parts: Powers, real: bool, digits: usize, cx: &Context) -> Result<Vec<Root>> {
        let (mut embedding, rings) = (self.domain().embedding(cx)?, Gaussian::new(&self.ring, cx)?);
        let found = parts
            .iter()
            .map(|part| self.domain().tower().export(&part.0, cx))
            .collect::<std::result::Result<Vec<_>, _>>();
        let found = found.and_then(|parts| complex::roots(&mut embedding, &parts, digits, cx));
        let found = found?.into_iter().filter(|(root, _)| !real || root.parts[1].is_zero());
        let mut found = cx.map(found, |(root, index)| cx.check().map(|()| (root.fractions(), root, index)))?;
        found.sort_indirect_by(|a, b| a.0.cmp(&b.0));
        let entry = |(fractions, root, index): ([Rational; 2], _, usize)| {
            let value = rings.polynomial(complex::gaussian([(vec![0], fractions)], 1), cx)?;
            Ok(Root { disc: Some(Disc::of_root(root)), ..Root::new(value, parts[index].1 as u64) })
        };
        found.into_iter().map(entry).collect()
    }
}

/// The same variables over Q, and over Q(I).
struct Gaussian([Arc<PolynomialRing>; 2]);

impl Gaussian {
    fn new(ring: &Arc<PolynomialRing>, cx: &Context) -> Result<Self> {
        let unit = Target::default().build(ring.variables.clone(), cx, &|arithmetic, radicals| {
            radicals.value(arithmetic.radical(Rational::NEG_ONE.into(), 2)?, arithmetic)
        })?;
        Ok(Self([ring.over(&Domain::rationals()), ring.over(unit.domain())]))
    }

    /// The last variable of `f` is the imaginary unit.
    fn polynomial(&self, f: Coordinates, cx: &Context) -> Result<Polynomial> {
        let (variables, is_complex) = (f.variables() - 1, f.degree(f.variables() - 1) > 0);
        let (ring, f) = if is_complex { (&self.0[1], f) } else { (&self.0[0], f.in_first_variables(variables)) };
        Ok(ring.polynomial(ring.domain.tower().import(&f, cx)?))
    }
}
