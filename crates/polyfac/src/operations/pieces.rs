//! Works on a product piece by piece, and merges the results.

use std::cmp::Ordering;

use polyfac_algebra::{Context, Integer, poly::Factored};
use polyfac_factor::tower::places::{self, by_coefficients};

use super::choice::Chosen;
use crate::{
    Error, Polynomial, Result, limits,
    polynomial::{Dense, Layout, Product, Terms},
};

/// Polynomials with their exponents.
pub type Powers = Vec<(Terms, i64)>;

/// How far to split a piece.
#[derive(Clone, Copy)]
pub enum Depth {
    /// Factors above this degree may be left together.
    Factors(Option<usize>),
    Squarefree,
    /// Factors that are not linear may be left out.
    Linear,
    /// All factors, by a method that was asked for.
    By(Chosen),
}

impl Polynomial {
    /// The unit of `product`, and the merged factors of its pieces in canonical order.
    pub(super) fn split_pieces(&self, product: &Product, depth: Depth, cx: &Context) -> Result<(Self, Powers)> {
        let (arithmetic, layout) = (self.ring.arithmetic(cx), self.ring.layout());
        let variables = product.monomial.iter().filter(|power| power.0 < layout.variables);
        let mut powers: Powers = variables.map(|&(place, exponent)| (layout.variable(place), exponent)).collect();
        let mut constant = product.coefficient(layout);
        for (piece, exponent) in &product.pieces {
            cx.check().map_err(Error::interrupted)?;
            let (unit, factors) = self.split_piece(piece, depth, cx)?;
            let mut unit = Product::from(unit);
            arithmetic.raise(&mut unit, *exponent)?;
            arithmetic.times(&mut constant, unit)?;
            for (factor, multiplicity) in factors {
                powers.push((factor, compound(multiplicity, *exponent)?));
            }
        }
        Ok((self.ring.expand(constant, cx)?, sorted(powers, layout)?))
    }

    fn split_piece(&self, piece: &Terms, depth: Depth, cx: &Context) -> Result<(Terms, Vec<(Terms, usize)>)> {
        let (layout, domain) = (self.ring.layout(), self.domain());
        if layout.is_constant(piece) {
            return Ok((piece.clone(), Vec::new()));
        } else if let Depth::By(method) = depth {
            return method.factor(domain, piece, cx);
        }
        if !self.ring.is_dense() {
            let lead = || places::lead(piece, layout.variables);
            return match (depth, domain.functions()) {
                (Depth::Squarefree, Some(field)) => field.squarefree(piece, cx).map(|parts| (lead(), parts)),
                (_, Some(field)) => field.factor(piece, cx).map(|factors| (lead(), factors)),
                (Depth::Linear, None) => domain.tower(cx).linear_factors(piece, cx).map(|factors| (lead(), factors)),
                (Depth::Squarefree, None) => domain.sparse(cx).squarefree(piece, cx),
                (_, None) => domain.sparse(cx).factor(piece, cx),
            }
            .map_err(Error::interrupted);
        }
        let engine = domain.univariate();
        let valuation = layout.valuation(piece);
        let Dense { coefficients, denominator } = Dense::from_terms(piece, valuation, layout, cx)?;
        let Factored { unit, factors } = match depth {
            Depth::Factors(max_degree) => engine.factor(&coefficients, max_degree, cx)?,
            Depth::By(_) => unreachable!("a method has taken the piece"),
            Depth::Linear => engine.factor(&coefficients, Some(1), cx)?,
            Depth::Squarefree => engine.squarefree(&coefficients, cx)?,
        };
        let factors = factors.into_iter().map(|f| (Dense::from(f.coefficients).to_terms(layout), f.multiplicity));
        let monomial = (valuation > 0).then(|| (layout.variable(0), valuation as usize));
        Ok((Dense::constant(unit, denominator).to_terms(layout), factors.chain(monomial).collect()))
    }
}

/// In one variable: by degree, then by coefficients from the leading one down.
#[inline]
pub fn canonical_order(f: &[Integer], g: &[Integer]) -> Ordering {
    f.len().cmp(&g.len()).then_with(|| f.iter().rev().cmp(g.iter().rev()))
}

/// [`merge`] in canonical order: by total degree, then `x` before `y` in the leading term, then by coefficients.
pub fn sorted(powers: Powers, layout: Layout) -> Result<Powers> {
    let keyed = powers.into_iter().map(|(f, exponent)| ((layout.total_degree(&f), f), exponent)).collect();
    let by_degree = |(m, f): &(u128, Terms), (n, g): &(u128, Terms)| m.cmp(n).then_with(|| order(f, g));
    Ok(merge(keyed, by_degree)?.into_iter().map(|((_, f), exponent)| (f, exponent)).collect())
}

/// The canonical order within one total degree.
pub fn order(f: &Terms, g: &Terms) -> Ordering {
    g.monomial(0).cmp(f.monomial(0)).then_with(|| by_coefficients(f, g))
}

/// Sorts `powers`, adds the exponents of equal bases, and drops those that cancel.
pub fn merge<T>(mut powers: Vec<(T, i64)>, order: impl Fn(&T, &T) -> Ordering) -> Result<Vec<(T, i64)>> {
    powers.sort_unstable_by(|a, b| order(&a.0, &b.0));
    let mut merged: Vec<(T, i64)> = Vec::with_capacity(powers.len());
    for (base, exponent) in powers {
        match merged.last_mut() {
            Some(last) if order(&last.0, &base).is_eq() => last.1 = limits::exponent(last.1.checked_add(exponent))?,
            _ => merged.push((base, exponent)),
        }
    }
    merged.retain(|power| power.1 != 0);
    Ok(merged)
}

/// The exponent of `(f^multiplicity)^exponent`.
pub fn compound(multiplicity: usize, exponent: i64) -> Result<i64> {
    limits::exponent(exponent.checked_mul(multiplicity as i64))
}
