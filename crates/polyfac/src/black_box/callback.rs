//! The black box of a function that the caller supplies.

use std::{fmt::Display, sync::Arc};

use polyfac_algebra::IntegerExt;
use polyfac_black_box::{CALLBACK_FIELD_BITS, Callback, Source};

use super::{BlackBox, require_supported};
use crate::{Domain, Error, Result, guard, polynomial::PolynomialRing};

impl BlackBox {
    /// The polynomial of total degree at most `degree` whose value modulo `prime` is `function(prime, point)`.
    ///
    /// The function is called from all threads at once. Coordinates are in `[0, prime)`, and the value may be any
    /// number of its class. Over Z and Q the primes are below `2^49`, and the coefficients, over a common denominator
    /// and with it, must have at most 65,536 bits. A finite field must be GF(p) with `2^20 < p < 2^64`: a smaller one
    /// has too few points, and the function cannot be given those of an extension.
    ///
    /// ```
    /// use polyfac::{BlackBox, Domain};
    ///
    /// let cubes = BlackBox::from_function(&Domain::integers(), &["x", "y"], 3, |prime, point| {
    ///     let [p, x, y] = [prime, point[0], point[1]].map(u128::from);
    ///     u64::try_from((x * x % p * x + y * y % p * y) % p)
    /// })?;
    /// assert_eq!(cubes.factor()?.to_string(), "(x + y)*(x^2 - x*y + y^2)");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if a variable is not a name or is repeated.
    /// [`Unsupported`](crate::ErrorKind::Unsupported) over any other domain than those above. Later, an operation is
    /// [`Invalid`](crate::ErrorKind::Invalid) if the function fails or is found to be no such polynomial.
    pub fn from_function<E: Display>(
        domain: &Domain,
        variables: &[&str],
        degree: u64,
        function: impl Fn(u64, &[u64]) -> std::result::Result<u64, E> + Send + Sync + 'static,
    ) -> Result<Self> {
        let function = Box::new(move |prime, points: &[Vec<u64>]| {
            points
                .iter()
                .map(|point| guard::foreign(|| function(prime, point)).map_err(|error| error.to_string()))
                .collect()
        });
        Self::from_callback(domain, variables, degree, Callback { function, concurrent: true })
    }

    /// As [`from_function`](Self::from_function), for a function that gives the values at many points in their order.
    ///
    /// It is called on the thread that asked, with as many points as are known to be needed, up to about a million
    /// coordinates. So it can spread them over processes or machines.
    ///
    /// ```
    /// use polyfac::{BlackBox, Domain};
    ///
    /// let product = BlackBox::from_batches(&Domain::integers(), &["x", "y"], 2, |prime, points| {
    ///     let value = |point: &Vec<u64>| u128::from(point[0]) * u128::from(point[1] + 1) % u128::from(prime);
    ///     points.iter().map(|point| u64::try_from(value(point))).collect()
    /// })?;
    /// assert_eq!(product.factor()?.to_string(), "x*(y + 1)");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`from_function`](Self::from_function). A wrong number of values is a failure of the function.
    pub fn from_batches<E: Display>(
        domain: &Domain,
        variables: &[&str],
        degree: u64,
        function: impl Fn(u64, &[Vec<u64>]) -> std::result::Result<Vec<u64>, E> + Send + Sync + 'static,
    ) -> Result<Self> {
        let function = Box::new(move |prime, points: &[Vec<u64>]| {
            guard::foreign(|| function(prime, points)).map_err(|error| error.to_string())
        });
        Self::from_callback(domain, variables, degree, Callback { function, concurrent: false })
    }

    fn from_callback(domain: &Domain, variables: &[&str], degree: u64, callback: Callback) -> Result<Self> {
        require_supported(domain)?;
        if domain.field().degree() > 1
            || domain.prime().is_some_and(|p| !(CALLBACK_FIELD_BITS + 1..=64).contains(&p.bits()))
        {
            return Err(Error::unsupported(format!(
                "a callback serves Z, Q and GF(p) for 2^{CALLBACK_FIELD_BITS} < p < 2^64, not {domain}: \
                 use a circuit or a determinant"
            )));
        }
        let source = Arc::new(Source::from_callback(callback, variables.len(), degree));
        Ok(Self::new(PolynomialRing::checked(domain, variables)?, source))
    }
}
