//! Resultants and discriminants.

use std::{borrow::Cow, sync::Arc};

use polyfac_algebra::{Context, IntegerExt, Rational, ring::height};
use polyfac_rings::Poly;

use crate::{Error, Options, Polynomial, Result, error::excerpt, limits, polynomial::PolynomialRing};

impl Polynomial {
    /// The resultant in the first variable: the determinant of the Sylvester matrix, or zero if either is zero. The
    /// other variables may be in denominators.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let (f, g): (Polynomial, Polynomial) = ("x - 3".parse()?, "x^2 + 1".parse()?);
    /// assert_eq!(f.resultant(&g, &Options::new())?.to_string(), "10");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`gcd`](Self::gcd), and [`Limit`](crate::ErrorKind::Limit) if the answer may pass 2^29 bits.
    pub fn resultant(&self, other: &Self, options: &Options) -> Result<Self> {
        options.run(self.words().max(other.words()), |cx| self.resultant_within(other, None, cx))
    }

    /// The resultant in `variable`, which eliminates it.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let (f, g): (Polynomial, Polynomial) = ("x^2 + y^2 - 1".parse()?, "y - x".parse()?);
    /// assert_eq!(f.resultant_in(&g, "y", &Options::new())?.to_string(), "2*x^2 - 1");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`resultant`](Self::resultant), and [`Invalid`](crate::ErrorKind::Invalid) if neither has that variable.
    pub fn resultant_in(&self, other: &Self, variable: &str, options: &Options) -> Result<Self> {
        options.run(self.words().max(other.words()), |cx| self.resultant_within(other, Some(variable), cx))
    }

    pub(crate) fn resultant_within(&self, other: &Self, variable: Option<&str>, cx: &Context) -> Result<Self> {
        let (ring, [first, second]) = self.join(other, cx)?;
        let place = variable.map_or(Ok(0), |variable| ring.index_of(variable))?;
        let ((f, below_f), (g, below_g)) = (first.over_the_rest(place, cx)?, second.over_the_rest(place, cx)?);
        if ring.variables.is_empty() || f.is_empty() || g.is_empty() {
            return ring.expand(Rational::from(u8::from(!f.is_empty() && !g.is_empty())).into(), cx);
        }
        let (m, n) = (f.degree(place), g.degree(place));
        ring.check_degree(m.max(n), cx)?;
        limits::integer_bits(n as f64 * row_bits(&ring, &f) + m as f64 * row_bits(&ring, &g), cx)?;
        let resultant = ring.domain.field().resultant(&f, &g, place, cx)?;
        divided(&ring, resultant, [(below_f, n), (below_g, m)], cx)
    }

    /// The discriminant in the first variable. That of a constant is zero.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// assert_eq!("x^3 - x - 1".parse::<Polynomial>()?.discriminant(&Options::new())?.to_string(), "-23");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`resultant`](Self::resultant).
    pub fn discriminant(&self, options: &Options) -> Result<Self> {
        self.discriminant_at(0, options)
    }

    /// The discriminant in `variable`.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let f: Polynomial = "a*x^2 + b*x + c".parse()?;
    /// assert_eq!(f.discriminant_in("x", &Options::new())?.to_string(), "-4*a*c + b^2");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`resultant_in`](Self::resultant_in).
    pub fn discriminant_in(&self, variable: &str, options: &Options) -> Result<Self> {
        self.discriminant_at(self.ring.index_of(variable)?, options)
    }

    fn discriminant_at(&self, place: usize, options: &Options) -> Result<Self> {
        options.run(self.words(), |cx| {
            let (f, below) = self.over_the_rest(place, cx)?;
            let degree = if self.variables().is_empty() { 0 } else { f.degree(place) };
            if degree == 0 {
                return self.ring.expand(Rational::ZERO.into(), cx);
            }
            self.ring.check_degree(degree, cx)?;
            limits::integer_bits(2.0 * degree as f64 * row_bits(&self.ring, &f), cx)?;
            let discriminant = self.domain().field().discriminant(&f, place, cx)?;
            divided(&self.ring, discriminant, [(below, 2 * degree - 2)], cx)
        })
    }

    /// Its terms, over a denominator that is free of the variable at `place`.
    fn over_the_rest(&self, place: usize, cx: &Context) -> Result<(Cow<'_, Poly>, Poly)> {
        if !self.has_poles() {
            return self.fraction(cx);
        }
        let (arithmetic, (above, below)) =
            (self.ring.arithmetic(cx), self.lowest(cx)?.as_product().into_owned().into_fraction());
        if below.mentions(place) {
            let name = excerpt(&self.variables()[place]);
            return Err(Error::invalid(format!("this needs a polynomial in `{name}`, not a quotient of polynomials")));
        }
        let [numerator, _] = self.ring.parts(above, cx)?;
        let (above, scale) = numerator.fraction(cx)?;
        Ok((Cow::Owned(above.into_owned()), arithmetic.multiply(&arithmetic.expand(below)?, &scale)?))
    }
}

/// `terms` over some powers of denominators.
fn divided<const N: usize>(
    ring: &Arc<PolynomialRing>,
    terms: Poly,
    below: [(Poly, u64); N],
    cx: &Context,
) -> Result<Polynomial> {
    let (arithmetic, mut product) = (ring.arithmetic(cx), ring.arithmetic(cx).product(terms));
    for (denominator, exponent) in below.into_iter().filter(|power| !arithmetic.field.is_one(&power.0)) {
        arithmetic.times_power(&mut product, denominator, -limits::exponent(exponent.try_into().ok())?)?;
    }
    ring.value(arithmetic.lowest_terms(product)?, true, cx)
}

/// The bits that one row of `f` adds to Hadamard's bound on a determinant, in one variable over Q. Otherwise zero:
/// over a finite field nothing grows, and the sparse algorithms watch their own memory.
fn row_bits(ring: &PolynomialRing, f: &Poly) -> f64 {
    if !ring.is_dense() || ring.domain.prime().is_some() {
        return 0.0;
    }
    height(f.terms().coefficients()).max(f.denominator().bits()) as f64 + (f.degree(0) as f64 + 1.0).log2() / 2.0
}
