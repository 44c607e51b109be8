//! Minimal polynomials of exact numbers.

use polyfac_algebra::Context;

use crate::{Domain, Error, Options, Polynomial, Result, polynomial::PolynomialRing};

impl Polynomial {
    /// The minimal polynomial in `variable` of a constant: over Z in characteristic zero, and otherwise over GF(p).
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let number: Polynomial = "sqrt(2) + sqrt(3)".parse()?;
    /// assert_eq!(number.minimal_polynomial("x", &Options::new())?.to_string(), "x^4 - 10*x^2 + 1");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if it is not a constant or `variable` is not a name;
    /// [`Unsupported`](crate::ErrorKind::Unsupported) over a function field.
    pub fn minimal_polynomial(&self, variable: &str, options: &Options) -> Result<Self> {
        options.run(self.domain().field().degree(), |cx| self.minimal_polynomial_within(variable, cx))
    }

    pub(crate) fn minimal_polynomial_within(&self, variable: &str, cx: &Context) -> Result<Self> {
        let domain = self.domain();
        if domain.functions().is_some() {
            return Err(Error::unsupported("minimal polynomials are not supported over function fields"));
        }
        let value = self.expanded(cx)?;
        if !value.is_constant() {
            let name = crate::error::excerpt(&self.variables()[0]);
            return Err(Error::invalid(format!(
                "a minimal polynomial is that of a number, but `{name}` is a variable"
            )));
        }
        let minimal = domain.field().minimal_polynomial(&value.in_first_variables(0), cx)?;
        let base = if domain.prime().is_some() { domain.prime_subfield() } else { Domain::integers() };
        Ok(PolynomialRing::checked(&base, &[variable])?.polynomial(minimal))
    }
}
