//! Norms and minimal polynomials, from a field down to its prime field.
//!
//! Over a number field the denominators are large, and an exact resultant raises them to the degree before they
//! cancel. So a result that can be checked is computed modulo primes and by rational reconstruction instead.

use polyfac_algebra::{
    Context, Interrupted, Rational,
    integer::crt::prime_fields,
    ring::{Rationals, Ring},
    sparse::{self, Sparse},
};

use super::BaseField;
use crate::{Poly, number_field::Rebuilt};

impl BaseField {
    /// The product of the conjugates of `f`, over the prime field.
    pub fn norm(&self, f: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        if self.generators() == 0 {
            return Ok(f.clone());
        }
        let (base, variables) = (self.prime_field(cx), f.variables());
        let modulus = base.from_integers(self.modulus()).in_last_variables(variables + 1);
        Ok(base.resultant(&modulus, &base.gather(&self.scatter(f), cx)?, variables, cx)?.in_first_variables(variables))
    }

    /// A multiple over the prime field of a monic `f` in one variable, of at most the degree of its norm.
    pub fn rational_multiple(&self, f: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        let Some(field) = self.number_field() else { return self.norm(f, cx) };
        let ((numerator, denominator), mut rebuilt) = (field.cleared(f.terms()), Rebuilt::default());
        for prime in prime_fields(cx.tuning()) {
            let Some(inverse) = prime.inverse(&prime.integer(&denominator)) else { continue };
            let modulus = Sparse::from_dense(&prime, 2, 1, field.modulus().iter().map(|c| prime.integer(c)));
            let image = numerator.map(&prime, |c| prime.mul(&prime.integer(c), &inverse));
            if let Some(mut found) =
                rebuilt.add(field, &prime, &[sparse::resultant(&prime, &modulus, &image, 1, cx)?], cx)?
            {
                let multiple = found.swap_remove(0).into();
                if self.quotient(&multiple, f, cx)?.is_some() {
                    return Self::RATIONALS.gather(&self.scatter(&multiple).in_first_variables(1), cx);
                }
            }
        }
        unreachable!("the primes do not end")
    }

    /// The normalised minimal polynomial over the prime field of a constant without variables.
    pub fn minimal_polynomial(&self, constant: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        let Some(field) = self.number_field() else {
            // The characteristic polynomial is a power of the minimal one.
            return Ok(self
                .prime_field(cx)
                .squarefree_parts(&self.norm(&self.linear(constant), cx)?, cx)?
                .swap_remove(0)
                .0);
        };
        let element = constant.terms().coefficients().first().cloned().unwrap_or_else(|| field.zero());
        Ok(Self::RATIONALS.from_flat(crate::coordinates::cleared(&field.powers(&element, &[], cx)?.minimal).0))
    }

    /// For a number field: the norm of a monic `f` in one variable, by Newton's identities. A resultant would carry the
    /// denominator of `f` to the power of the degree, though most of it cancels.
    pub(super) fn norm_by_traces(&self, f: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        let (base, degree) = (Self::RATIONALS, self.degree() * f.degree(0) as usize);
        let traces = base.power_sums(&base.from_integers(self.modulus()), self.degree(), cx)?;
        let traces = Vec::from_iter(traces.iter().map(|trace| base.scatter(trace)));
        let trace = |c: &Poly| {
            let c = self.scatter(c);
            let terms = c.column(1).zip(c.coefficients());
            let products = terms.flat_map(|(e, c)| traces[e as usize].coefficients().iter().map(move |t| t * c));
            products.fold(Rational::ZERO, |sum, product| sum + product)
        };
        let sums: Vec<Rational> = self.power_sums(f, degree + 1, cx)?.iter().map(trace).collect();
        let mut found = vec![Rational::ONE];
        for k in 1..=degree {
            cx.check()?;
            let sum = (1..=k).fold(Rational::ZERO, |sum, i| sum - &sums[i] * &found[k - i]);
            found.push(sum / Rational::from(k));
        }
        base.gather(&Sparse::from_dense(&Rationals, 1, 0, found.into_iter().rev()), cx)
    }

    /// In characteristic zero: the first `count` sums of powers of the roots of a monic `f` in one variable.
    fn power_sums(&self, f: &Poly, count: usize, cx: &Context) -> Result<Vec<Poly>, Interrupted> {
        let (degree, parts) = (f.degree(0) as usize, f.coefficients_in(0));
        let mut sums = vec![self.integer(1, &degree.into())];
        for k in 1..count {
            let (mut sum, last) = (self.zero(1), self.integer(1, &k.into()));
            for (depth, c) in parts.iter().map(|(power, c)| (degree - *power as usize, c)) {
                if (1..=k).contains(&depth) {
                    sum = self.sub(&sum, &self.mul(c, if depth == k { &last } else { &sums[k - depth] }, cx)?);
                }
            }
            sums.push(sum);
        }
        Ok(sums)
    }
}
