//! Hensel lifting.

use std::borrow::Cow;

use polyfac_algebra::IntegerExt;
use polyfac_factor::{
    dispatch,
    integer::{self, LiftError},
};

use crate::{
    Domain, Error, Factor, Factorization, Integer, Options, Polynomial, Result, domain::require_prime, limits,
};

impl Polynomial {
    /// The factors modulo `prime`, lifted to `prime^precision`. They are monic, with coefficients in
    /// `[0, prime^precision)`; the unit is the leading coefficient.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let f: Polynomial = "x^2 + 1".parse()?;
    /// assert_eq!(f.lift(5, 3, &Options::new())?.to_string(), "(x + 57)*(x + 68)");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`discriminant`](Self::discriminant). [`Invalid`](crate::ErrorKind::Invalid) unless the coefficients are
    /// integers, `prime` is a prime that does not divide the leading one, the polynomial is square-free modulo it, and
    /// `precision` is positive; [`Limit`](crate::ErrorKind::Limit) if the factors would be too large.
    pub fn lift(&self, prime: impl Into<Integer>, precision: usize, options: &Options) -> Result<Factorization> {
        if let Cow::Owned(f) = self.trimmed() {
            return f.lift(prime, precision, options);
        }
        options.run(self.words().saturating_mul(1 + precision / 64), |cx| {
            let prime = prime.into().0;
            require_prime(&prime, cx)?;
            self.require_one_variable("lifting")?;
            let f = (self.domain().fractions() == Domain::rationals()).then(|| self.flat(cx)).transpose()?;
            let Some((f, _)) = f.filter(|(_, denominator)| denominator.is_one()) else {
                return Err(Error::invalid("lifting needs a polynomial with integer coefficients"));
            };
            if precision == 0 {
                return Err(Error::invalid("the precision must be at least 1"));
            }
            // Each level of the Hensel tree holds factors and cofactors of the whole degree.
            let length = f.len() as f64;
            limits::integers(2.0 * length * (length + 1.0).log2(), precision as f64 * prime.log2(), cx)?;
            let lifted = match f.is_empty() {
                true => Err(LiftError::DividesLead),
                false => integer::lift(&f, &prime, precision, cx),
            };
            match lifted {
                Ok(lifted) => {
                    let (unit, powers) = dispatch::from_flat(self.domain().field(), lifted, &1.into());
                    let factors =
                        powers.into_iter().map(|(f, count)| Factor::new(self.ring.polynomial(f), count as i64));
                    Ok(Factorization::new(
                        self.ring.polynomial(unit.in_first_variables(self.variables().len())),
                        factors.collect(),
                    ))
                }
                Err(LiftError::DividesLead) => Err(Error::invalid("the prime divides the leading coefficient")),
                Err(LiftError::RepeatedFactor) => {
                    Err(Error::invalid("the polynomial is not square-free modulo the prime: it has a repeated factor"))
                }
                Err(LiftError::Interrupted(reason)) => Err(reason.into()),
            }
        })
    }
}
