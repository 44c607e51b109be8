//! Finding an irreducible polynomial of a given degree.

use std::sync::Arc;

use polyfac_algebra::Context;
use polyfac_galois::{GaloisField, construct};

use crate::{Domain, Error, Options, Polynomial, Result, limits, polynomial::PolynomialRing};

/// Which irreducible polynomial to find. See [`Polynomial::find_irreducible`] for an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Search {
    /// The first in a fixed order that puts fewer terms first, then lower exponents.
    #[default]
    Sparsest,
    /// The first in the same order whose root generates the multiplicative group of its field.
    Primitive,
    /// A uniformly random one, which [`Options::seed`] determines.
    Random,
}

impl Polynomial {
    /// A monic irreducible polynomial of the given degree over a finite field.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial, Search};
    ///
    /// let f = Polynomial::find_irreducible(&"GF(2)".parse()?, "x", 8, Search::Sparsest, &Options::new())?;
    /// assert_eq!(f.to_string(), "x^8 + x^4 + x^3 + x + 1");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if the domain is not a finite field, the degree is zero, or `variable` is
    /// not a free name. [`Limit`](crate::ErrorKind::Limit) if the degree passes 10^7 or if, for
    /// [`Search::Primitive`], `q^degree - 1` cannot be factored with a fixed effort.
    pub fn find_irreducible(
        domain: &Domain,
        variable: &str,
        degree: usize,
        search: Search,
        options: &Options,
    ) -> Result<Self> {
        options.run(degree, |cx| {
            let (ring, field) = searched_ring(domain, variable, degree, cx)?;
            let found = match search {
                Search::Sparsest => construct::sparsest(field, degree, cx).map(Some),
                Search::Primitive => construct::primitive(field, degree, cx),
                Search::Random => construct::random(field, degree, cx).map(Some),
            };
            let found = found?.ok_or_else(|| {
            Error::limit(format!(
                "to prove a polynomial primitive takes the prime factors of q^{degree} - 1, which are beyond the limit \
                 on effort; ask for the sparsest or a random one"
            ))
        })?;
            Ok(ring.univariate(found))
        })
    }
}

/// The ring of a search, and its field, if the degree is within the limits.
pub(super) fn searched_ring<'d>(
    domain: &'d Domain,
    variable: &str,
    degree: usize,
    cx: &Context,
) -> Result<(Arc<PolynomialRing>, &'d GaloisField)> {
    let field = domain.field().galois().filter(|_| domain.extended().is_none());
    let field = field
        .ok_or_else(|| Error::invalid("the search needs a finite field with at most one generator, such as GF(2)"))?;
    let ring = PolynomialRing::checked(domain, &[variable])?;
    if limits::degree(degree as u64, cx)? == 0 {
        return Err(Error::invalid("the degree must be at least 1"));
    }
    limits::integers(degree as f64 * domain.field().degree() as f64, 64.0 * domain.prime_words() as f64, cx)?;
    Ok((ring, field))
}
