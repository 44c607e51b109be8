//! Polynomials that are known only by their values.

mod callback;
mod circuit;
mod compile;
mod determinant;
mod operations;

use std::{fmt, sync::Arc};

use polyfac_black_box::Source;

use crate::{Domain, Error, Polynomial, Result, polynomial::PolynomialRing};

pub use operations::Pattern;

/// A polynomial that can be evaluated, but may be far too large to write down: a determinant, a circuit or a callback.
///
/// Its factors are found without expanding it. Its domain is Z, Q or a finite field. Answers rest on tests at random
/// points, and are wrong with a chance of at most `2^-64`; those points do not depend on the
/// [seed](crate::Options::seed).
///
/// ```
/// use polyfac::{BlackBox, Options, Polynomial};
///
/// let rows = [["a", "b", "c"], ["c", "a", "b"], ["b", "c", "a"]];
/// let rows = rows.map(|row| row.map(|entry| entry.parse::<Polynomial>().unwrap()));
/// let circulant = BlackBox::from_determinant(rows, &Options::new())?;
/// assert_eq!((circulant.domain().to_string(), circulant.degree_bound()), ("Z".into(), 3));
/// assert_eq!(circulant.variables(), ["a", "b", "c"]);
///
/// let answer = circulant.factor()?;
/// assert_eq!(answer.to_string(), "(a + b + c)*(a^2 - a*b - a*c + b^2 - b*c + c^2)");
/// assert_eq!(answer.error_bits(), Some(BlackBox::ERROR_BITS));
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone)]
pub struct BlackBox {
    ring: Arc<PolynomialRing>,
    body: Body,
}

#[derive(Clone)]
enum Body {
    Source(Arc<Source>),
    /// A determinant that no program can evaluate, and that was found by elimination; or a factor of one.
    Known(Polynomial),
}

impl BlackBox {
    /// Each answer is wrong with a chance of at most two to the minus this. See [`BlackBox`] for an example.
    pub const ERROR_BITS: u32 = polyfac_black_box::ERROR_BITS;

    /// The ring of the coefficients. See [`BlackBox`] for an example.
    pub fn domain(&self) -> &Domain {
        &self.ring.domain
    }

    /// The names of the variables, in order. See [`BlackBox`] for an example.
    pub fn variables(&self) -> &[String] {
        &self.ring.variables
    }

    /// An upper bound on the total degree, or `u64::MAX` if that is less. See [`BlackBox`] for an example.
    pub fn degree_bound(&self) -> u64 {
        match &self.body {
            Body::Source(source) => source.degree,
            Body::Known(f) => f.as_product().degrees(f.variables().len())[0].try_into().unwrap_or(u64::MAX),
        }
    }

    fn new(ring: Arc<PolynomialRing>, source: impl Into<Arc<Source>>) -> Self {
        Self { ring, body: Body::Source(source.into()) }
    }

    fn known(f: Polynomial) -> Self {
        Self { ring: f.ring.clone(), body: Body::Known(f) }
    }
}

impl fmt::Debug for BlackBox {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "black box in {:?} over {}", self.variables(), self.domain())
    }
}

fn require_supported(domain: &Domain) -> Result<()> {
    if domain.extended().is_some() || domain.completion().is_some() {
        return Err(Error::unsupported(format!("a black box must be over Z, Q or a finite field, not {domain}")));
    }
    Ok(())
}
