//! Quotients and gcds over a function field, up to units.
//!
//! Euclid's algorithm runs in one variable, with the others as parameters, as a primitive remainder sequence. Each
//! remainder's leading coefficient is made free of the generators and its content is removed, so it is no larger than
//! the monic remainder.

use polyfac_algebra::{Context, Interrupted, sort::IndirectSort};

use super::FunctionField;
use crate::Poly;

impl FunctionField {
    /// The normal quotient by a normal `g`, if it divides.
    pub fn quotient(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<Option<Poly>, Interrupted> {
        let variables = self.variables(f);
        if self.is_scalar(g) {
            return self.normal(f.clone(), cx).map(Some);
        }
        if (0..variables).any(|v| g.degree(v) > f.degree(v)) {
            return Ok(None);
        }
        let leading = |f: &Poly| (f.monomial(0).take(variables).collect(), f.lead_in(variables));
        let [quotient, rest] = self.long_division(f.clone(), g, leading, cx)?;
        rest.is_empty().then(|| self.normal(quotient, cx)).transpose()
    }

    /// The normal quotient by a normal divisor.
    pub fn divide(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        Ok(self.quotient(f, g, cx)?.expect("the division is exact"))
    }

    /// The normal gcd of two reduced polynomials.
    pub fn common_divisor(&self, f: Poly, g: Poly, cx: &Context) -> Result<Poly, Interrupted> {
        if f.is_empty() || g.is_empty() {
            return self.normal(if f.is_empty() { g } else { f }, cx);
        }
        if self.height(&f) + self.height(&g) == 0 {
            return self.normal(self.constants.gcd(&f, &g, cx)?, cx);
        }
        // A variable that only one of them has is not in the gcd.
        if let Some(lone) = (0..self.variables(&f)).find(|&v| (f.degree(v) == 0) != (g.degree(v) == 0)) {
            return self.content_in(&[&f, &g], lone, cx);
        }
        let shared = (0..self.variables(&f)).filter(|&v| f.degree(v) > 0);
        let Some(main) = shared.min_by_key(|&v| f.degree(v).min(g.degree(v))) else {
            return Ok(self.constants.one(f.variables()));
        };
        let content = self.content_in(&[&f, &g], main, cx)?;
        let [mut f, mut g] = if f.degree(main) < g.degree(main) { [g, f] } else { [f, g] };
        let leading = |f: &Poly| {
            let exponents = (0..=main).map(|v| if v == main { f.degree(main) } else { 0 });
            (exponents.collect(), f.coefficient_of(main, f.degree(main)))
        };
        while g.degree(main) > 0 {
            let lead = leading(&g).1;
            let divisor = self.rationalize(g, &lead, |variable| variable == main, cx)?;
            [_, g] = self.long_division(f, &divisor, leading, cx)?;
            f = divisor;
        }
        if !g.is_empty() {
            return Ok(content);
        }
        let primitive = self.divide(&f, &self.content_in(&[&f], main, cx)?, cx)?;
        self.normal(self.mul(&primitive, &content, cx)?, cx)
    }

    /// The normal gcd of all coefficients of the powers of `variable`.
    fn content_in(&self, all: &[&Poly], variable: usize, cx: &Context) -> Result<Poly, Interrupted> {
        let mut parts: Vec<Poly> = all.iter().flat_map(|f| f.coefficients_in(variable)).map(|part| part.1).collect();
        if parts.iter().any(|part| self.is_scalar(part)) {
            return Ok(self.constants.one(all[0].variables()));
        }
        parts.sort_indirect_by_key(Poly::len);
        parts
            .into_iter()
            .try_fold(self.constants.zero(all[0].variables()), |common, part| self.common_divisor(common, part, cx))
    }

    /// Pseudo-division: the quotient and remainder of a multiple of `f`. `leading` gives the leading monomial and its
    /// coefficient, which for `g` is free of the generators.
    fn long_division(
        &self,
        mut f: Poly,
        g: &Poly,
        leading: impl Fn(&Poly) -> (Vec<u64>, Poly),
        cx: &Context,
    ) -> Result<[Poly; 2], Interrupted> {
        let (ring, (least, lead), mut quotient) = (&self.constants, leading(g), self.constants.zero(f.variables()));
        while !f.is_empty() {
            let (monomial, mut c) = leading(&f);
            let excess = monomial.iter().zip(&least).map(|(own, least)| own.checked_sub(*least));
            let Some(excess) = excess.collect::<Option<Vec<_>>>() else { break };
            match ring.quotient(&c, &lead, cx)? {
                Some(exact) => c = exact,
                None => (f, quotient) = (ring.mul(&f, &lead, cx)?, ring.mul(&quotient, &lead, cx)?),
            }
            let term = c.times_monomial(&excess);
            (f, quotient) = (ring.sub(&f, &self.mul(&term, g, cx)?), ring.add(&quotient, &term));
        }
        Ok([quotient, f])
    }
}
