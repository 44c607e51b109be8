//! Greatest common divisors, resultants and discriminants.

use std::sync::Arc;

use polyfac_algebra::{Context, IntegerExt, Rational, ring::height};
use polyfac_rings::Poly;

use crate::{Domain, Options, Polynomial, Result, limits, polynomial::PolynomialRing};

impl Polynomial {
    /// The greatest common divisor: monic over a field; over Z, with the common content and a positive leading
    /// coefficient. A polynomial over Z and one over Q meet in Q, and those with different radicals in the field of
    /// all.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let (f, g): (Polynomial, Polynomial) = ("4x^2 - 4".parse()?, "6x + 6".parse()?);
    /// assert_eq!(f.gcd(&g, &Options::new())?.to_string(), "2*x + 2");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`expand`](Self::expand); [`Invalid`](crate::ErrorKind::Invalid) if the domains differ;
    /// [`Limit`](crate::ErrorKind::Limit) if a degree in one variable passes 10^7, or a step would need too much
    /// memory.
    pub fn gcd(&self, other: &Self, options: &Options) -> Result<Self> {
        options.run(self.words().max(other.words()), |cx| self.gcd_within(other, cx))
    }

    pub(crate) fn gcd_within(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (ring, [first, second]) = self.join(other, cx)?;
        let ((f, _), (g, _)) = (first.fraction_in(&ring, cx)?, second.fraction_in(&ring, cx)?);
        ring.check_degree(f.leading_exponent().max(g.leading_exponent()), cx)?;
        let gcd = match ring.domain.functions() {
            Some(field) => field.gcd(&f, &g, cx),
            None if ring.domain == Domain::integers() => ring.domain.field().gcd_of_numerators(&f, &g, cx),
            None => ring.domain.field().gcd(&f, &g, cx),
        };
        ring.normalized(gcd?, cx)
    }

    /// The resultant in the first variable: the determinant of the Sylvester matrix, or zero if either is zero.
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
        let ((f, below_f), (g, below_g)) = (first.fraction_in(&ring, cx)?, second.fraction_in(&ring, cx)?);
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
            let (f, below) = self.fraction(cx)?;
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
}

/// `terms` over some powers of denominators.
fn divided<const N: usize>(
    ring: &Arc<PolynomialRing>,
    terms: Poly,
    below: [(Poly, u64); N],
    cx: &Context,
) -> Result<Polynomial> {
    let (arithmetic, mut product) = (ring.arithmetic(cx), ring.arithmetic(cx).product(terms));
    for (denominator, exponent) in below.into_iter().filter(|power| !power.0.is_constant()) {
        arithmetic.times_power(&mut product, denominator, -limits::exponent(exponent.try_into().ok())?)?;
    }
    ring.expand(product, cx)
}

/// The bits that one row of `f` adds to Hadamard's bound on a determinant, in one variable over Q. Otherwise zero:
/// over a finite field nothing grows, and the sparse algorithms watch their own memory.
fn row_bits(ring: &PolynomialRing, f: &Poly) -> f64 {
    if !ring.is_dense() || ring.domain.prime().is_some() {
        return 0.0;
    }
    height(f.terms().coefficients()).max(f.denominator().bits()) as f64 + (f.degree(0) as f64 + 1.0).log2() / 2.0
}
