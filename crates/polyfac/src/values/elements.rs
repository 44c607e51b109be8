//! Constants and variables as values, and back.

use std::sync::Arc;

use polyfac_algebra::Context;
use polyfac_rings::{BaseField, Coordinates};

use crate::{
    Domain, Error, Integer, Options, Polynomial, Rational, Result,
    error::excerpt,
    polynomial::{PolynomialRing, Product},
};

impl Domain {
    /// Variables over this domain, which share the ring of them all. See [`Polynomial`] for an example.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if one is not a name, is repeated, or is a symbol of the domain.
    pub fn variables<const N: usize>(&self, names: [&str; N]) -> Result<[Polynomial; N]> {
        let (ring, cx) = (PolynomialRing::checked(self, &names)?, Context::default());
        let all = (0..N).map(|index| ring.expand(Product::power_of(index, 1), &cx)).collect::<Result<Vec<_>>>()?;
        Ok(all.try_into().expect("there is one for each name"))
    }

    /// The generator or parameter with this name among the [`symbols`](Self::symbols), as a constant. See
    /// [`element`](Self::element) for an example.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if there is none.
    pub fn symbol(&self, name: &str) -> Result<Polynomial> {
        let Some(index) = self.symbols().position(|own| own == name) else {
            return Err(Error::invalid(format!("`{}` is no generator or parameter of {self}", excerpt(name))));
        };
        Polynomial::from_terms(self, &[], [(1, Vec::from_iter((0..self.symbols().len()).map(|i| (i == index).into())))])
    }

    /// The element of GF(p^k) whose coordinates are the digits of `packed` in base `p`, the constant one lowest.
    ///
    /// ```
    /// use polyfac::{Domain, Options};
    ///
    /// let field = Domain::finite_field(2, 8, &Options::new())?;
    /// let (a, b) = (field.symbol("a")?, field.element(0x53)?);
    /// assert_eq!(b.to_string(), "a^6 + a^4 + a + 1");
    /// assert_eq!((a * b).to_packed(), Some(0xa6.into()));
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) unless the domain is a finite field with at most one generator, and
    /// `0 <= packed < p^k`.
    pub fn element(&self, packed: impl Into<Integer>) -> Result<Polynomial> {
        if self.prime().is_none() || self.extended().is_some() {
            return Err(Error::invalid(
                "packed elements need a finite field with at most one generator, such as GF(4)",
            ));
        }
        Ok(self.constants().polynomial(self.unpacked(packed.into().0, 0)?))
    }

    fn constants(&self) -> Arc<PolynomialRing> {
        Arc::new(PolynomialRing { domain: self.clone(), variables: Vec::new() })
    }
}

impl Polynomial {
    /// Its value, if it is a constant of Q or GF(p); for GF(p), in `[0, p)`.
    ///
    /// ```
    /// use polyfac::{Polynomial, Rational};
    ///
    /// assert_eq!("(x + 1)/(2x + 2)".parse::<Polynomial>()?.to_rational(), Some(Rational::new(1, 2)?));
    /// assert_eq!("x".parse::<Polynomial>()?.to_rational(), None);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    pub fn to_rational(&self) -> Option<Rational> {
        let constant = self.constant().filter(Coordinates::is_constant)?;
        Some(Rational(constant.coefficients().first().cloned().unwrap_or_default()))
    }

    /// The inverse of [`Domain::element`], if it is a constant of such a field; see there for an example.
    pub fn to_packed(&self) -> Option<Integer> {
        let (p, constant) = (self.domain().prime().filter(|_| self.domain().extended().is_none())?, self.constant()?);
        let digits = polyfac_rings::coordinates::to_integers(&constant.in_last_variables(1));
        Some(Integer(digits.iter().rfold(polyfac_algebra::Integer::ZERO, |sum, digit| sum * p + digit)))
    }

    /// The coordinates of a constant, unless a parameter is in its denominator.
    fn constant(&self) -> Option<Coordinates> {
        let is_constant = |f: &Self| f.total_degree().unwrap_or(0) == 0;
        let coordinates = |cx: &Context| {
            let f = self.lowest(cx)?;
            (!f.has_poles() && is_constant(&f)).then(|| f.coordinates(cx)).transpose()
        };
        is_constant(self).then(|| Options::new().run(0, coordinates).ok()?)?
    }
}

/// A constant over Z, or over Q if it must be.
impl From<Rational> for Polynomial {
    fn from(value: Rational) -> Self {
        thread_local!(static INTEGERS: Arc<PolynomialRing> = Domain::integers().constants());
        INTEGERS.with(|ring| ring.holding(BaseField::RATIONALS.scalar(0, &value.0)))
    }
}

/// A constant over Z.
impl From<Integer> for Polynomial {
    fn from(value: Integer) -> Self {
        Rational::from(value).into()
    }
}

/// A constant over Z.
impl From<i64> for Polynomial {
    fn from(value: i64) -> Self {
        Rational::from(value).into()
    }
}
