//! Functional decomposition.

use polyfac_algebra::Context;
use polyfac_factor::decompose::decompose;
use polyfac_rings::Poly;

use crate::{Error, Options, Polynomial, Result, limits};

impl Polynomial {
    /// Polynomials `[g, h, ...]` with `self = g(h(...))`, none of which is itself a composition. All but the first are
    /// monic and have no constant term. Where there are several such chains, a fixed rule picks one.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let parts = "x^4 + 2x^3 + x^2 + 5".parse::<Polynomial>()?.decompose(&Options::new())?;
    /// assert_eq!(parts.iter().map(Polynomial::to_string).collect::<Vec<_>>(), ["x^2 + 5", "x^2 + x"]);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`expand`](Self::expand). [`Invalid`](crate::ErrorKind::Invalid) for a constant and in several variables;
    /// [`Unsupported`](crate::ErrorKind::Unsupported) unless the domain is Z, Q, a number field or a finite field.
    pub fn decompose(&self, options: &Options) -> Result<Vec<Self>> {
        options.run(self.words(), |cx| {
            let own = self.trimmed();
            let f = own.over_exact_field("decomposition", cx)?;
            let (ring, parts) = (own.ring.over(&self.domain().fractions()), decompose(self.domain().field(), f, cx));
            Ok(parts?.into_iter().map(|part| ring.polynomial(part)).collect())
        })
    }

    /// Its terms, if it has one variable and its domain is a number field or a finite field.
    pub(crate) fn over_exact_field(&self, task: &str, cx: &Context) -> Result<Poly> {
        self.require_one_variable(task)?;
        let domain = self.domain();
        if domain.functions().is_some() || domain.is_closed() || domain.completion().is_some() {
            return Err(Error::unsupported(format!(
                "{task}: the domain must be Z, Q, a number field or a finite field"
            )));
        }
        let f = self.cancelled_fraction(cx)?.0;
        if f.is_constant() {
            return Err(Error::invalid(format!("{task}: the polynomial must not be a constant")));
        }
        limits::degree(f.degree(0), cx)?;
        Ok(f.into_owned())
    }
}
