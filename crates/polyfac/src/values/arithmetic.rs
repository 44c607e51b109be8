//! Sums, products, quotients and powers.
//!
//! Sums of terms give a sum of terms. If an operand is held as a product, a product or a power stays one.

use std::{
    borrow::{Borrow, Cow},
    sync::Arc,
};

use polyfac_algebra::{Context, IntegerExt, Rational};
use polyfac_rings::Poly;

use crate::{
    Domain, Integer, Options, Polynomial, Result, limits,
    polynomial::{Body, PolynomialRing, Product, Sum},
};

impl Polynomial {
    /// `self + other`.
    ///
    /// ```
    /// use polyfac::{ErrorKind, Options, Polynomial};
    ///
    /// let (f, g): (Polynomial, Polynomial) = ("x^2 - 1".parse()?, "x + 1".parse()?);
    /// let options = Options::new();
    /// assert_eq!(f.checked_add(&g, &options)?.to_string(), "x^2 + x");
    /// assert_eq!(g.checked_div(&f, &options)?.to_string(), "1/(x - 1)");
    /// assert_eq!(f.checked_div(&0.into(), &options).unwrap_err().kind(), ErrorKind::Invalid);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if the operands have no common domain;
    /// [`Limit`](crate::ErrorKind::Limit) if the result would be too large.
    pub fn checked_add(&self, other: &Self, options: &Options) -> Result<Self> {
        options.run(self.words().max(other.words()), |cx| self.plus(other, cx))
    }

    /// `self - other`. See [`checked_add`](Self::checked_add) for an example and the errors.
    pub fn checked_sub(&self, other: &Self, options: &Options) -> Result<Self> {
        options.run(self.words().max(other.words()), |cx| self.minus(other, cx))
    }

    /// `self * other`. See [`checked_add`](Self::checked_add) for an example and the errors.
    pub fn checked_mul(&self, other: &Self, options: &Options) -> Result<Self> {
        options.run(self.words().max(other.words()), |cx| self.times(other, cx))
    }

    /// `self / other`, in lowest terms; over Q if Z does not hold it. See [`checked_add`](Self::checked_add) for an
    /// example and the errors. A division by zero is [`Invalid`](crate::ErrorKind::Invalid).
    pub fn checked_div(&self, other: &Self, options: &Options) -> Result<Self> {
        options.run(self.words().max(other.words()), |cx| self.over(other, cx))
    }

    /// A power, which may be negative. Zero to the zero is one.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let f: Polynomial = "x + 1".parse()?;
    /// assert_eq!(f.pow(2, &Options::new())?.to_string(), "x^2 + 2*x + 1");
    /// assert_eq!(f.pow(-2, &Options::new())?.to_string(), "1/(x + 1)^2");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`checked_div`](Self::checked_div). Only an element of a finite field may have an exponent above 10^18.
    pub fn pow(&self, exponent: impl Into<Integer>, options: &Options) -> Result<Self> {
        options.run(self.words(), |cx| self.power(&exponent.into().0, cx))
    }

    /// The sum of any number of terms. For quotients it is much faster than adding them one by one.
    ///
    /// ```
    /// use polyfac::{Domain, Options, Polynomial};
    ///
    /// let [x] = Domain::integers().variables(["x"])?;
    /// let terms = (1..100).map(|i| 1 / ((&x + i) * (&x + i + 1)));
    /// assert_eq!(Polynomial::sum(terms, &Options::new())?, 99 / ((&x + 1) * (&x + 100)));
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`checked_add`](Self::checked_add).
    pub fn sum(terms: impl IntoIterator<Item = impl Borrow<Self>>, options: &Options) -> Result<Self> {
        let terms = Vec::from_iter(terms);
        let terms = Vec::from_iter(terms.iter().map(Borrow::borrow));
        options.run(terms.iter().map(|term| term.words()).max().unwrap_or(0), |cx| {
            let (ring, terms) = Self::join_all(&terms, cx)?;
            ring.sum(terms.iter().map(|term| term.as_product().into_owned()), cx)
        })
    }

    /// Whether it is zero. See [`degree`](Self::degree) for an example.
    pub fn is_zero(&self) -> bool {
        match &self.body {
            Body::Sum(f) => f.is_empty(),
            Body::Fraction(fraction) => fraction[0].is_empty(),
            Body::Product(product) => product.scalar.is_zero(),
        }
    }

    pub(crate) fn plus(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.combine(other, false, cx)
    }

    pub(crate) fn minus(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.combine(other, true, cx)
    }

    fn combine(&self, other: &Self, subtracts: bool, cx: &Context) -> Result<Self> {
        let (ring, [f, g]) = self.join(other, cx)?;
        if let (Some(f), Some(g), field) = (f.plain(cx)?, g.plain(cx)?, ring.domain.field()) {
            return Ok(ring.polynomial(if subtracts { field.sub(&f, &g) } else { field.add(&f, &g) }));
        }
        if subtracts && f.is_product() && f.as_product() == g.as_product() {
            return ring.integer(0, cx);
        }
        let g = if subtracts { Cow::Owned(g.negated()) } else { g };
        if f.is_zero() || g.is_zero() {
            return Ok(if f.is_zero() { g } else { f }.lowest(cx)?.into_owned());
        }
        ring.sum([f, g].into_iter().map(|term| term.as_product().into_owned()), cx)
    }

    pub(crate) fn negated(&self) -> Self {
        let (field, cx) = (self.domain().field(), Context::default());
        let body = match &self.body {
            Body::Sum(f) => Body::Sum(field.neg(f)),
            Body::Fraction(fraction) => Body::Fraction(Box::new([field.neg(&fraction[0]), fraction[1].clone()])),
            Body::Product(product) => {
                let mut product = product.clone();
                self.ring.arithmetic(&cx).negate(&mut product);
                Body::Product(product)
            }
        };
        Self { ring: self.ring.clone(), body }
    }

    pub(crate) fn times(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (ring, [f, g]) = self.join(other, cx)?;
        match (f.plain(cx)?, g.plain(cx)?) {
            (Some(f), Some(g)) => Ok(ring.polynomial(ring.arithmetic(cx).multiply(&f, &g)?)),
            _ => f.times_power(&g, 1, cx),
        }
    }

    pub(crate) fn over(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (ring, [f, g]) = self.join(other, cx)?;
        match (f.plain(cx)?, g.plain(cx)?) {
            (Some(f), Some(g)) if g.is_constant() && !g.is_empty() => {
                Ok(ring.holding(ring.domain.field().divide(&f, &g, cx)?))
            }
            _ => f.times_power(&g, -1, cx),
        }
    }

    pub(crate) fn power(&self, exponent: &polyfac_algebra::Integer, cx: &Context) -> Result<Self> {
        let (ring, field) = (&self.ring, self.domain().field());
        let small = || limits::exponent(exponent.try_into().ok());
        match self.plain(cx)? {
            Some(c) if c.is_constant() && field.prime().is_some() && !c.is_empty() => {
                let power = ring.polynomial(field.pow(&c, &exponent.magnitude(), cx)?);
                if exponent.is_negative() { ring.integer(1, cx)?.over(&power, cx) } else { Ok(power) }
            }
            Some(c) if c.is_empty() && *exponent > 0.into() => Ok(self.clone()),
            Some(f) if !exponent.is_negative() => Ok(ring.polynomial(ring.arithmetic(cx).power(&f, small()? as u64)?)),
            _ => ring.integer(1, cx)?.times_power(self, small()?, cx),
        }
    }

    /// `self * base^exponent`, for a base in the same ring.
    fn times_power(&self, base: &Self, exponent: i64, cx: &Context) -> Result<Self> {
        let (arithmetic, mut product, mut power) =
            (self.ring.arithmetic(cx), self.as_product().into_owned(), base.as_product().into_owned());
        arithmetic.raise(&mut power, exponent)?;
        arithmetic.times(&mut product, power)?;
        self.ring.value(arithmetic.lowest_terms(product)?, !self.is_product() && !base.is_product(), cx)
    }

    /// Its terms, unless it [is a product](Self::is_product) or over a function field.
    #[inline]
    pub(crate) fn plain(&self, cx: &Context) -> Result<Option<Cow<'_, Poly>>> {
        match &self.body {
            Body::Sum(f) => Ok(Some(Cow::Borrowed(f))),
            _ if self.is_product() || self.domain().functions().is_some() => Ok(None),
            _ => self.expanded(cx).map(Some),
        }
    }
}

impl PolynomialRing {
    pub(crate) fn integer(self: &Arc<Self>, n: i64, cx: &Context) -> Result<Polynomial> {
        self.expand(self.arithmetic(cx).scalars.image(Rational::from(n))?.into(), cx)
    }

    /// `f`, over Q if Z does not hold it.
    pub(crate) fn holding(self: &Arc<Self>, f: Poly) -> Polynomial {
        if f.denominator().is_one() { self.polynomial(f) } else { self.over(&self.domain.fractions()).polynomial(f) }
    }

    pub(crate) fn sum(self: &Arc<Self>, terms: impl Iterator<Item = Product>, cx: &Context) -> Result<Polynomial> {
        let arithmetic = self.arithmetic(cx);
        let mut sum = Sum::new(&arithmetic);
        for term in terms {
            sum.add(&arithmetic, term)?;
        }
        self.value(sum.finish(&arithmetic)?, true, cx)
    }

    /// A product that is formally in lowest terms as a value: over Q if Z does not hold it, and multiplied out if it
    /// `expands` and has no poles.
    pub(crate) fn value(self: &Arc<Self>, product: Product, expands: bool, cx: &Context) -> Result<Polynomial> {
        let leaves_integers = self.domain == Domain::integers() && !self.arithmetic(cx).is_integral(&product)?;
        let ring = if leaves_integers { self.over(&Domain::rationals()) } else { self.clone() };
        let product = ring.without_algebraic_gcd(product, false, cx)?;
        match expands && !product.has_poles(self.variables.len()) {
            true => ring.expand(product, cx),
            false => Polynomial::new(ring, product, cx),
        }
    }
}
