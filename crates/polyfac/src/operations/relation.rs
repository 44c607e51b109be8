//! Minimal polynomials from digits.

use polyfac_factor::complex;

use crate::{Disc, Domain, Error, Integer, Options, Polynomial, Result, limits, polynomial::PolynomialRing};

/// What the digits of a number show. See [`Disc::minimal_polynomial`] for an example.
#[derive(Clone, Debug)]
pub enum Relation {
    /// An irreducible polynomial with a root in the disc, which is too small for that to be chance.
    #[non_exhaustive]
    Found {
        /// Primitive, with a positive leading coefficient.
        polynomial: Polynomial,
        /// The digits that support it: those beyond what some polynomial of its size would match for any number. Chance
        /// would match so many with a probability of about `10^-spare_digits`.
        spare_digits: usize,
    },
    /// The digits single out no polynomial.
    #[non_exhaustive]
    Missing {
        /// None of at most this degree, which may be zero, ...
        degree: usize,
        /// ... and with coefficients of at most this size has a root in the disc.
        height: Integer,
    },
}

impl Disc {
    /// The minimal polynomial in `variable` of the number in the disc, up to `max_degree`, by lattice reduction.
    ///
    /// ```
    /// use polyfac::{Disc, Options, Relation};
    ///
    /// let search = |text: &str| text.parse::<Disc>()?.minimal_polynomial("x", 10, &Options::new());
    /// let Relation::Found { polynomial, spare_digits, .. } = search("1.6180339887498948")? else { panic!() };
    /// assert_eq!((polynomial.to_string(), spare_digits), ("x^2 - x - 1".into(), 14));
    /// assert!(matches!(search("3.1415926535897932")?, Relation::Missing { .. }));
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if `variable` is not a name or `max_degree` is zero;
    /// [`Limit`](crate::ErrorKind::Limit) if a lattice would need too much memory.
    pub fn minimal_polynomial(&self, variable: &str, max_degree: usize, options: &Options) -> Result<Relation> {
        let (ring, (parts, exponent)) = (PolynomialRing::checked(&Domain::integers(), &[variable])?, self.units());
        if max_degree == 0 {
            return Err(Error::invalid("the greatest degree must be at least 1"));
        }
        options.run(0, |cx| {
            let found = complex::relation(&parts, exponent, limits::degree(max_degree as u64, cx)?, cx);
            Ok(match found? {
                complex::Relation::Found { polynomial, spare_digits } => {
                    Relation::Found { polynomial: ring.univariate(polynomial), spare_digits }
                }
                complex::Relation::Excluded { degree, height } => Relation::Missing { degree, height: Integer(height) },
            })
        })
    }
}
