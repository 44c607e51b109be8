//! The forms of one value: multiplied out, and in lowest terms.

use std::{borrow::Cow, sync::Arc};

use polyfac_algebra::{Context, Rational};
use polyfac_rings::Poly;

use crate::{
    Options, Polynomial, Result,
    polynomial::{Body, PolynomialRing, Product},
};

impl Polynomial {
    /// The same polynomial as a sum of terms.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let f: Polynomial = "(x + y)^2".parse()?;
    /// assert_eq!(f.expand(&Options::new())?.to_string(), "x^2 + 2*x*y + y^2");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) for a quotient that does not cancel to a polynomial;
    /// [`Limit`](crate::ErrorKind::Limit) if the sum would be too large.
    pub fn expand(&self, options: &Options) -> Result<Self> {
        options.run(self.words(), |cx| self.expand_within(cx))
    }

    /// The same value as a sum of terms, or as a quotient of two coprime ones. Over Z and Q such a quotient has integer
    /// coefficients, and the denominator a positive leading one; over other fields it is monic.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let f: Polynomial = "(x + 1)/(2x^2 - 2) + 1/x".parse()?;
    /// assert_eq!(f.cancel(&Options::new())?.to_string(), "(3*x - 2)/(2*x^2 - 2*x)");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if either would be too large.
    pub fn cancel(&self, options: &Options) -> Result<Self> {
        options.run(self.words(), |cx| self.cancel_within(cx))
    }

    /// A numerator and a denominator, multiplied out and coprime. The denominator is one, except for a quotient and
    /// over a function field.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let [above, below] = "(x + 1)^2/(2y)".parse::<Polynomial>()?.to_quotient(&Options::new())?;
    /// assert_eq!([above.to_string(), below.to_string()], ["1/2*x^2 + x + 1/2", "y"]);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if either would be too large.
    pub fn to_quotient(&self, options: &Options) -> Result<[Self; 2]> {
        options.run(self.words(), |cx| self.ring.parts(self.lowest(cx)?.as_product().into_owned(), cx))
    }

    pub(crate) fn expand_within(&self, cx: &Context) -> Result<Self> {
        let f = self.lowest(cx)?;
        match f.body {
            Body::Product(_) => f.ring.expand(f.as_product().into_owned(), cx),
            _ => Ok(f.into_owned()),
        }
    }

    /// The same in lowest terms, with nothing multiplied out. If no factor cancels, it stays as it was written.
    pub(crate) fn lowest(&self, cx: &Context) -> Result<Cow<'_, Self>> {
        let Some(written) = self.has_poles().then(|| self.as_product()) else { return Ok(Cow::Borrowed(self)) };
        let reduced = self.ring.arithmetic(cx).lowest_terms((*written).clone())?;
        let reduced = self.ring.without_algebraic_gcd(reduced, false, cx)?;
        if reduced.degrees(self.variables().len()) == written.degrees(self.variables().len()) {
            return Ok(Cow::Borrowed(self));
        }
        Self::new(self.ring.clone(), reduced, cx).map(Cow::Owned)
    }

    pub(crate) fn cancel_within(&self, cx: &Context) -> Result<Self> {
        let (arithmetic, field) = (self.ring.arithmetic(cx), self.domain().field());
        let product =
            self.ring.without_algebraic_gcd(arithmetic.lowest_terms(self.as_product().into_owned())?, true, cx)?;
        if !product.has_poles(self.variables().len()) {
            return self.ring.expand(product, cx);
        }
        let (mut above, below) = product.into_fraction();
        let [unit, below] = field.normalize(arithmetic.expand(below)?, cx)?;

        arithmetic.times_power(&mut above, unit, -1)?;
        let above = arithmetic.expand(above)?;
        let scale = field.integer(arithmetic.variables, above.denominator());
        let (above, below) = (above.over(1.into()), arithmetic.multiply(&below, &scale)?);
        // A power of one variable needs no brackets. Any other denominator is shown as one piece.
        let (mut quotient, mut single) = (arithmetic.product(above), arithmetic.product(below.clone()));
        if single.pieces.is_empty() && single.scalar.is_one() && single.monomial.len() == 1 {
            arithmetic.raise(&mut single, -1).and_then(|()| arithmetic.times(&mut quotient, single))?;
        } else {
            quotient.pieces.push((below, -1));
        }
        Ok(Self { ring: self.ring.clone(), body: Body::Product(Box::new(quotient)) })
    }

    /// Its terms over a denominator in the parameters, if it cancels to a polynomial.
    pub(crate) fn cancelled_fraction(&self, cx: &Context) -> Result<(Cow<'_, Poly>, Poly)> {
        match self.lowest(cx)? {
            Cow::Borrowed(f) => f.fraction(cx),
            Cow::Owned(f) => f.fraction(cx).map(|(above, below)| (Cow::Owned(above.into_owned()), below)),
        }
    }
}

impl PolynomialRing {
    /// The numerator and the denominator of `product`, multiplied out.
    pub(crate) fn parts(self: &Arc<Self>, product: Product, cx: &Context) -> Result<[Polynomial; 2]> {
        let (above, below) = product.into_fraction();
        let part = |product| -> Result<_> {
            let f = self.expand(product, cx)?;
            Ok(if let Body::Sum(terms) = f.body { self.holding(terms) } else { f })
        };
        Ok([part(above)?, part(below)?])
    }

    /// Algebraic functions satisfy relations, so a quotient that is formally in lowest terms may still cancel. This
    /// divides by the gcd. If there is one, or if it `normalizes`, the denominator is made monic before the parameters
    /// are cleared from below the line.
    pub(crate) fn without_algebraic_gcd(
        self: &Arc<Self>,
        product: Product,
        normalizes: bool,
        cx: &Context,
    ) -> Result<Product> {
        let (count, field) = (self.variables.len(), self.domain.functions().filter(|field| field.generators() > 0));
        let Some(field) = field.filter(|_| product.has_poles(count)) else { return Ok(product) };
        // The pieces are far smaller than their products, and mostly coprime.
        let side = |sign: i64| product.pieces.iter().filter(move |(f, e)| e.signum() == sign && !f.is_free_of(count));
        let mut cancels = false;
        for (f, g) in side(1).flat_map(|f| side(-1).map(move |g| (&f.0, &g.0))) {
            cancels = cancels || !field.is_scalar(&field.gcd(f, g, cx)?);
        }
        if !cancels && !normalizes {
            return Ok(product);
        }
        let [above, below] = self.parts(product, cx)?;
        let lead = below.leading_coefficient(cx)?;
        let common = if cancels { above.gcd_within(&below, cx)?.times(&lead, cx)? } else { lead };
        let (arithmetic, mut product) = (self.arithmetic(cx), Product::from(Rational::ONE));
        for (part, exponent) in [(above, 1), (below, -1)] {
            let mut power = if cancels { part.exact_quotient(&common, cx) } else { part.over(&common, cx) }?
                .as_product()
                .into_owned();
            arithmetic.raise(&mut power, exponent).and_then(|()| arithmetic.times(&mut product, power))?;
        }
        arithmetic.lowest_terms(product)
    }
}
