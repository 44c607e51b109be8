//! R, C and Q_p. Polynomials over them have exact coefficients, and only factors and roots are rounded.

use std::sync::Arc;

use polyfac_algebra::{Context, Integer, IntegerExt};

use super::{Domain, Radical};
use crate::{Error, Result};

/// The digits of an answer, unless a number is given.
const DEFAULT_PRECISION: usize = 20;

#[derive(Clone, PartialEq, Eq)]
pub enum Place {
    Real,
    Complex,
    Prime(Integer),
}

#[derive(PartialEq, Eq)]
pub struct Completion {
    pub place: Place,
    /// Decimal or p-adic digits.
    pub precision: usize,
}

impl Completion {
    /// The decimal digits that say as much as the precision.
    pub fn decimal_digits(&self) -> f64 {
        let each = if let Place::Prime(p) = &self.place { p.log2() * std::f64::consts::LOG10_2 } else { 1.0 };
        self.precision as f64 * each
    }
}

impl Domain {
    /// R, C or Q_p, with answers to this many digits: significant decimal ones, or p-adic ones. The default is 20. The
    /// input is exact, so this changes the digits shown and never the number of factors.
    ///
    /// ```
    /// use polyfac::{Domain, Options, Reader};
    ///
    /// let field = "Qp(5)".parse::<Domain>()?.with_precision(3)?;
    /// assert_eq!((field.precision(), field.padic_prime()), (Some(3), Some(5.into())));
    /// let f = Reader::new().over(&field).read("x^2 + 1", &Options::new())?.polynomial;
    /// assert_eq!(f.factor()?.to_string(), "(x + 57)*(x + 68)");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) for zero digits and for any other domain. The
    /// [limit](crate::Limit::Precision) is checked when the digits are computed.
    pub fn with_precision(&self, digits: usize) -> Result<Self> {
        let Some(Completion { place, .. }) = self.completion() else {
            return Err(Error::invalid("only R, C and Qp(p) have a precision; answers over other domains are exact"));
        };
        if digits == 0 {
            return Err(Error::invalid("the precision must be at least 1"));
        }
        Ok(Self(self.0.clone(), Some(Arc::new(Completion { place: place.clone(), precision: digits }))))
    }

    /// The digits of answers over R, C and Q_p. See [`with_precision`](Self::with_precision) for an example.
    pub fn precision(&self) -> Option<usize> {
        self.completion().map(|own| own.precision)
    }

    /// The prime of Q_p. See [`with_precision`](Self::with_precision) for an example.
    pub fn padic_prime(&self) -> Option<crate::Integer> {
        if let Place::Prime(p) = &self.completion()?.place { Some(crate::Integer(p.clone())) } else { None }
    }

    #[inline]
    pub(crate) fn completion(&self) -> Option<&Completion> {
        self.1.as_deref()
    }

    /// The field of the coefficients.
    pub(crate) fn exact(&self) -> Self {
        Self(self.0.clone(), None)
    }

    /// Q, completed at a place.
    pub(crate) fn rationals_at(place: Place) -> Self {
        Self(Self::rationals().0, Some(Arc::new(Completion { place, precision: DEFAULT_PRECISION })))
    }

    pub(crate) fn completed(self, place: Place, cx: &Context) -> Result<Self> {
        self.completed_as(Arc::new(Completion { place, precision: DEFAULT_PRECISION }), cx)
    }

    pub(super) fn completed_as(self, completion: Arc<Completion>, cx: &Context) -> Result<Self> {
        if self.is_closed() || self.radicals().count() < self.symbols().len() {
            return Err(Error::invalid("only radicals can be named in R or C, as in C(i)"));
        } else if completion.place == Place::Real && !self.embedding(cx)?.is_real() {
            return Err(Error::invalid("a radical is not real: work over C"));
        }
        Ok(Self(self.0, Some(completion)))
    }

    /// Whether it is C, or has the imaginary unit as a generator.
    pub(crate) fn is_complex(&self) -> bool {
        self.completion().is_some_and(|own| own.place == Place::Complex)
            || self.radicals().any(Radical::is_imaginary_unit)
    }

    /// Whether a radical in a text may enlarge the field of the coefficients.
    pub(crate) fn takes_radicals(&self) -> bool {
        self.is_closed() || self.completion().is_some_and(|own| !matches!(own.place, Place::Prime(_)))
    }
}
