//! Gcds, resultants and discriminants: by the dense algorithms in one variable, and otherwise by the sparse ones.

use polyfac_algebra::{Context, IntegerExt, Interrupted, integer_poly, sparse};

use super::{BaseField, arithmetic::integer_power, screen::Screen};
use crate::{Poly, Powers};

/// Operands with so many terms are first screened for being coprime, which saves sorting them in new variables. An
/// estimate.
const SCREENED_TERMS: usize = 256;

impl BaseField {
    /// The monic gcd; zero for two zeros.
    pub fn gcd(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        self.monic(self.gcd_of_numerators(f, g, cx)?, cx)
    }

    /// Over Q, the gcd over Z of the numerators; otherwise the monic gcd.
    pub fn gcd_of_numerators(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        if f.len().min(g.len()) >= cx.tuning().pick(SCREENED_TERMS, 2)
            && f.variables() > 1
            && let Some(screen) = Screen::new(self, f.variables(), cx)
            && screen.separates((f, &screen.images(f)), (g, &screen.images(g)), false, cx)?
        {
            let content = |f: &Poly| {
                if self.prime().is_some() { 1.into() } else { integer_poly::content(f.terms().coefficients()) }
            };
            return Ok(self.integer(f.variables(), &content(f).gcd_with(&content(g))));
        } else if !self.is_flat(f, cx) || !self.is_flat(g, cx) {
            return with_ring!(self, cx.tuning(), |ring| {
                sparse::gcd(ring, f.terms(), g.terms(), cx).map(|[gcd, ..]| gcd.into())
            });
        }
        let (f, g) = (self.to_flat(f, cx)?, self.to_flat(g, cx)?);
        Ok(self.from_flat(match self.galois() {
            Some(field) => field.gcd(&f, &g, cx)?,
            None => integer_poly::gcd(&f, &g, cx)?,
        }))
    }

    /// The normalised gcd of a normalised `f` and any `g`, and the quotients of both by it.
    pub fn cofactors(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<[Poly; 3], Interrupted> {
        if self.is_flat(f, cx) && self.is_flat(g, cx) {
            let common = self.gcd_of_numerators(f, g, cx)?;
            let [first, second] = [self.divide(f, &common, cx)?, self.divide(g, &common, cx)?];
            return Ok([common, first, second]);
        }
        let [common, first, second] =
            with_ring!(self, cx.tuning(), |ring| sparse::gcd(ring, f.terms(), g.terms(), cx)?.map(Poly::from));
        Ok([common, first, second.over(g.denominator().clone())])
    }

    /// The resultant in `variable`; zero if either polynomial is.
    pub fn resultant(&self, f: &Poly, g: &Poly, variable: usize, cx: &Context) -> Result<Poly, Interrupted> {
        let denominator = integer_power(f.denominator(), g.degree(variable), cx)?
            * integer_power(g.denominator(), f.degree(variable), cx)?;
        let numerator = if self.is_flat(f, cx) && self.is_flat(g, cx) {
            let (f, g) = (self.to_flat(f, cx)?, self.to_flat(g, cx)?);
            self.from_flat(match self.galois() {
                Some(field) => field.resultant(&f, &g, cx)?,
                None => vec![integer_poly::resultant(&f, &g, cx)?],
            })
        } else {
            with_ring!(self, cx.tuning(), |ring| sparse::resultant(ring, f.terms(), g.terms(), variable, cx)?.into())
        };
        Ok(numerator.over(denominator))
    }

    /// The discriminant in a `variable` that occurs.
    pub fn discriminant(&self, f: &Poly, variable: usize, cx: &Context) -> Result<Poly, Interrupted> {
        let denominator = integer_power(f.denominator(), 2 * f.degree(variable) - 2, cx)?;
        let numerator = if self.is_flat(f, cx) {
            let f = self.to_flat(f, cx)?;
            self.from_flat(match self.galois() {
                Some(field) => field.discriminant(&f, cx)?,
                None => vec![integer_poly::discriminant(&f, cx)?],
            })
        } else {
            with_ring!(self, cx.tuning(), |ring| sparse::discriminant(ring, f.terms(), variable, cx)?.into())
        };
        Ok(numerator.over(denominator))
    }

    /// The normalised square-free parts of an `f` that is not zero, by Yun's algorithm on the sparse terms.
    pub fn squarefree_parts(&self, f: &Poly, cx: &Context) -> Result<Powers, Interrupted> {
        let [_, f] = self.normalize(f.clone(), cx)?;
        with_ring!(self, cx.tuning(), |ring| {
            Ok(sparse::squarefree(ring, f.terms(), cx)?.into_iter().map(|(part, count)| (part.into(), count)).collect())
        })
    }
}
