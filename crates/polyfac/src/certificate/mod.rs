//! Answers that carry their proof.

mod certify;
mod file;
mod names;
mod verdict;

use std::{fmt, str::FromStr};

use polyfac_algebra::{Context, Interrupted};
use polyfac_certify::with_budget;
use polyfac_verify::{self as checker, Size, format};

use crate::{Error, Limit, Options, Result, limits};

pub use verdict::{Statement, Verdict};

/// A proof that a polynomial is the product of given factors, and that each is irreducible.
///
/// [`Polynomial::certify`](crate::Polynomial::certify) makes one. It displays as one line of JSON and parses back, in
/// this release and every later one. Parsing checks only the shape: nothing is known until [`verify`](Self::verify)
/// has run. `docs/certificates.md` gives the format, and why it proves what it says.
///
/// ```
/// use polyfac::{Certificate, Polynomial};
///
/// let (_, certificate) = "x^5 + x".parse::<Polynomial>()?.certify()?;
/// let received: Certificate = certificate.to_string().parse()?;
/// let verdict = received.verify()?;
/// assert_eq!(verdict.to_string(), "proved: x^5 + x = (x)*(x^4 + 1), and each factor is irreducible over Q");
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Certificate(format::Certificate);

impl Certificate {
    /// Reads a certificate as [`str::parse`] does, under the limits of `options`.
    ///
    /// ```
    /// use polyfac::{Certificate, ErrorKind, Options};
    ///
    /// let newer = r#"{"format": "polyfac-certificate", "version": 1000}"#;
    /// assert_eq!(Certificate::parse_with(newer, &Options::new()).unwrap_err().kind(), ErrorKind::Unsupported);
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if the text is not a certificate,
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if it is of a newer version, and
    /// [`Limit`](crate::ErrorKind::Limit) if it is too long.
    pub fn parse_with(text: &str, options: &Options) -> Result<Self> {
        options.run(0, |cx| {
            limits::input(text.len(), cx)?;
            let parsed = with_budget(cx, |budget| format::Certificate::parse(text, budget));
            parsed.map(Self).map_err(|error| from_checker(error, cx))
        })
    }

    /// Checks the proof, under the default [`Options`]. See [`Certificate`] and [`Verdict`] for examples.
    ///
    /// The checker is exact and deterministic, and shares no code with the algorithms that factor. A false certificate
    /// is not an error: it gives [`Verdict::Rejected`].
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if a number, a name or a list of terms breaks the format, and
    /// [`Limit`](crate::ErrorKind::Limit) if a step would pass the limit on degree, integers or memory.
    pub fn verify(&self) -> Result<Verdict> {
        self.verify_with(&Options::new())
    }

    /// Checks the proof, on one thread.
    ///
    /// ```
    /// use polyfac::{Limit, Options, Polynomial};
    ///
    /// let (_, certificate) = "x^20 + x + 3".parse::<Polynomial>()?.certify()?;
    /// let error = certificate.verify_with(&Options::new().limit(Limit::Degree, 10)).unwrap_err();
    /// assert_eq!(error.exceeded(), Some(Limit::Degree));
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`verify`](Self::verify).
    pub fn verify_with(&self, options: &Options) -> Result<Verdict> {
        options.run(0, |cx| {
            limits::variables(self.0.variables.len())?;
            let digits = self.0.field.characteristic.len().saturating_sub(1);
            limits::field_bits((digits as f64 * std::f64::consts::LOG2_10) as usize)?;
            limits::symbols(self.0.field.generators.len())?;
            let certificate = names::readable(&self.0);
            match with_budget(cx, |budget| checker::verify(&certificate, budget)) {
                Ok(proved) => Ok(Verdict::Proved(Statement::new(proved, &certificate))),
                Err(checker::Error::False(step)) => Ok(Verdict::Rejected(step)),
                Err(error) => Err(from_checker(error, cx)),
            }
        })
    }
}

fn from_checker(error: checker::Error, cx: &Context) -> Error {
    match error {
        checker::Error::False(cause) | checker::Error::Malformed(cause) => {
            // The cause may quote the file.
            let cause: String = cause.chars().map(|c| if c.is_control() { ' ' } else { c }).take(300).collect();
            Error::invalid(format!("the certificate is malformed: {cause}"))
        }
        checker::Error::Newer(version) => Error::unsupported(format!(
            "the certificate has version {version}, and this release reads up to version {}: use a newer polyfac",
            format::VERSION
        )),
        checker::Error::Limit(size) => {
            let limit = match size {
                Size::Degree => Limit::Degree,
                Size::IntegerBits => Limit::IntegerBits,
                Size::Memory => Limit::Memory,
            };
            Error::beyond(limit, format!("checking the certificate would pass the {limit} limit"))
        }
        checker::Error::Stopped => Error::from(cx.check().err().unwrap_or(Interrupted::Cancelled)),
    }
}

/// Fails as [`Certificate::parse_with`] does.
impl FromStr for Certificate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(text, &Options::new())
    }
}

/// One line of JSON, without a line break.
impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
