//! Degrees, coefficients, contents and derivatives.

use std::sync::Arc;

use polyfac_algebra::Context;
use polyfac_rings::Poly;

use crate::{
    Domain, Options, Polynomial, Result, limits,
    polynomial::{Body, PolynomialRing, Product},
};

/// Exponents, each with its coefficient.
type Coefficients = Vec<(u64, Polynomial)>;

impl Polynomial {
    /// The degree in `variable`, which is zero if that does not occur; `None` for zero. That of a quotient is the
    /// numerator's less the denominator's. Nothing is multiplied out.
    ///
    /// ```
    /// use polyfac::Polynomial;
    ///
    /// let f: Polynomial = "(x*y + 1)^1000000/y".parse()?;
    /// assert_eq!((f.degree("y"), f.total_degree(), f.is_zero()), (Some(999_999), Some(1_999_999), false));
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    pub fn degree(&self, variable: &str) -> Option<i128> {
        let index = self.variables().iter().position(|name| name == variable);
        self.graded(&|place| Some(place) == index, &|f| index.map_or(0, |index| f.degree(index).into()))
    }

    /// The degree in all the variables together. See [`degree`](Self::degree) for the rules and an example.
    pub fn total_degree(&self) -> Option<i128> {
        let count = self.variables().len();
        self.graded(&|place| place < count, &|f| f.total_degree(count) as i128)
    }

    /// A degree, from the places that it counts and its value on a sum.
    fn graded(&self, counts: &dyn Fn(usize) -> bool, degree: &dyn Fn(&Poly) -> i128) -> Option<i128> {
        Some(match &self.body {
            _ if self.is_zero() => return None,
            Body::Sum(f) => degree(f),
            Body::Fraction(fraction) => degree(&fraction[0]),
            Body::Product(product) => {
                let powers = product.monomial.iter().filter(|power| counts(power.0)).map(|power| power.1.into());
                let pieces = product.pieces.iter().map(|(f, exponent)| degree(f).saturating_mul((*exponent).into()));
                powers.chain(pieces).fold(0, i128::saturating_add)
            }
        })
    }

    /// The coefficients of the powers of `variable`, the constant one first; none for zero. They are polynomials in the
    /// other variables, and so in one variable elements of the domain.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let f: Polynomial = "2*x^2*y + 4*y^2".parse()?;
    /// let coefficients = f.coefficients_in("x", &Options::new())?;
    /// assert_eq!(Vec::from_iter(coefficients.iter().map(|c| c.to_string())), ["4*y^2", "0", "2*y"]);
    /// assert_eq!(f.content_in("x", &Options::new())?.to_string(), "2*y");
    /// assert_eq!(f.content(&Options::new())?.to_string(), "2");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`expand`](Self::expand), and [`Limit`](crate::ErrorKind::Limit) if the degree passes 10^7.
    pub fn coefficients_in(&self, variable: &str, options: &Options) -> Result<Vec<Self>> {
        options.run(self.words(), |cx| {
            let (ring, parts) = self.parts_in(variable, cx)?;
            let length = parts.last().map_or(Ok(0), |part| limits::degree(part.0, cx).map(|degree| degree + 1))?;
            limits::bytes(2.0 * length as f64 * size_of::<Self>() as f64, cx)?;
            let mut coefficients = vec![ring.integer(0, cx)?; length];
            parts.into_iter().for_each(|(power, part)| coefficients[power as usize] = part);
            Ok(coefficients)
        })
    }

    /// The [`gcd`](Self::gcd) of the coefficients of the powers of `variable`. See
    /// [`coefficients_in`](Self::coefficients_in) for an example.
    ///
    /// # Errors
    ///
    /// As [`gcd`](Self::gcd).
    pub fn content_in(&self, variable: &str, options: &Options) -> Result<Self> {
        options.run(self.words(), |cx| {
            let (ring, parts) = self.parts_in(variable, cx)?;
            parts.iter().try_fold(ring.integer(0, cx)?, |common, (_, part)| common.gcd_within(part, cx))
        })
    }

    /// Over Z and Q, the positive number whose multiple it is of a primitive polynomial, or of a quotient of two; over
    /// other fields, one. That of zero is zero. See [`coefficients_in`](Self::coefficients_in) for an example.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if it would be too large.
    pub fn content(&self, options: &Options) -> Result<Self> {
        options.run(0, |cx| {
            Ok(Self::from(crate::Rational(match self.domain().fractions() == Domain::rationals() {
                true => self.ring.arithmetic(cx).content(&self.as_product())?,
                false => return self.ring.integer((!self.is_zero()).into(), cx),
            })))
        })
    }

    /// The partial derivative.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let f: Polynomial = "y/(x + 1)".parse()?;
    /// assert_eq!(f.derivative("x", &Options::new())?.to_string(), "-y/(x + 1)^2");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if `variable` names a generator or a parameter of the domain;
    /// [`Limit`](crate::ErrorKind::Limit) if the result would be too large.
    pub fn derivative(&self, variable: &str, options: &Options) -> Result<Self> {
        options.run(self.words(), |cx| {
            let (ring, arithmetic, field) = (&self.ring, self.ring.arithmetic(cx), self.domain().field());
            let Some(index) = ring.variable(variable)? else { return ring.integer(0, cx) };
            if let Some(f) = self.plain(cx)? {
                return Ok(ring.polynomial(field.derivative(&f, index)));
            }
            // The logarithmic derivative of `f^e` is `e f' / f`. It leaves powers as they are.
            let mut product = self.as_product().into_owned();
            let own = (field.variable(arithmetic.variables, index), product.exponent(index));
            let term = |(f, exponent): &(Poly, i64)| {
                let slope =
                    field.mul(&field.derivative(f, index), &field.integer(f.variables(), &(*exponent).into()), cx);
                arithmetic.product_of_powers([(slope?, 1), (f.clone(), -1)])
            };
            let terms = product.pieces.iter().chain([&own]).filter(|(f, _)| f.degree(index) > 0).map(term);
            let sum = arithmetic.sum_of_quotients(terms.collect::<Result<_>>()?)?;
            arithmetic.times(&mut product, sum)?;
            ring.value(arithmetic.lowest_terms(product)?, !self.is_product(), cx)
        })
    }

    /// The coefficient of the greatest monomial of a polynomial, in its ring.
    pub(crate) fn leading_coefficient(&self, cx: &Context) -> Result<Self> {
        let (above, below) = self.fraction(cx)?;
        self.ring.expand(Product::quotient([above.lead_in(self.variables().len()), below], self.domain().tower()), cx)
    }

    /// The ring of the other variables, and in it the coefficient of each power that occurs, in ascending order.
    fn parts_in(&self, variable: &str, cx: &Context) -> Result<(Arc<PolynomialRing>, Coefficients)> {
        let (index, (above, below)) = (self.ring.variable(variable)?, self.cancelled_fraction(cx)?);
        let variables = self.variables().iter().filter(|name| *name != variable).cloned().collect();
        let ring = Arc::new(PolynomialRing { domain: self.domain().clone(), variables });
        let part = |(power, terms): (u64, Poly)| {
            let value = match self.domain().functions() {
                Some(_) => self.ring.expand(Product::quotient([terms, below.clone()], self.domain().tower()), cx)?,
                None => self.ring.polynomial(terms),
            };
            Ok((power, value.in_ring(&ring).into_owned()))
        };
        let whole = || Vec::from_iter((!above.is_empty()).then(|| (0, (*above).clone())));
        let parts = index.map_or_else(whole, |index| above.coefficients_in(index)).into_iter().map(part);
        parts.collect::<Result<_>>().map(|parts| (ring.clone(), parts))
    }
}

impl PolynomialRing {
    /// The index of a variable, or `None` for a name that the ring does not use.
    pub(crate) fn variable(&self, name: &str) -> Result<Option<usize>> {
        let index = self.variables.iter().position(|own| own == name);
        index.map_or_else(|| Self::checked(&self.domain, &[name]).map(|_| None), |index| Ok(Some(index)))
    }
}
