//! Polynomials from numbers and back, without text.

use std::{collections::BTreeSet, sync::Arc};

use polyfac_algebra::{Context, Rational as Fraction};
use polyfac_rings::coordinates::ratio;

use super::{Polynomial, PolynomialRing, Sum};
use crate::{Domain, Error, Options, Rational, Result, error::excerpt, limits, syntax::checked_name};

impl Polynomial {
    /// The polynomial in `variable` with these coefficients, the constant one first.
    ///
    /// ```
    /// use polyfac::{Domain, Polynomial};
    ///
    /// let f = Polynomial::from_coefficients(&"GF(5)".parse()?, "t", [-1, 0, 7])?;
    /// assert_eq!(f.to_string(), "2*t^2 + 4");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`from_terms`](Self::from_terms).
    pub fn from_coefficients(
        domain: &Domain,
        variable: &str,
        coefficients: impl IntoIterator<Item = impl Into<Rational>>,
    ) -> Result<Self> {
        Self::from_terms(domain, &[variable], coefficients.into_iter().zip((0..).map(|exponent| [exponent])))
    }

    /// The sum of `terms`, each a coefficient and its exponents: one for each variable and then, one for each of the
    /// domain's [`symbols`](Domain::symbols), which may be left out.
    ///
    /// ```
    /// use polyfac::{Domain, Polynomial};
    ///
    /// let field: Domain = "GF(9)".parse()?;
    /// let f = Polynomial::from_terms(&field, &["x"], [(1, [5, 0]), (2, [1, 1])])?;
    /// assert_eq!(f.to_string(), "x^5 + 2*a*x");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if a variable is not a name, is repeated or is the generator, if a term
    /// has the wrong number of exponents, or if a coefficient is not in the domain. [`Limit`](crate::ErrorKind::Limit)
    /// if an exponent passes 10^18.
    pub fn from_terms(
        domain: &Domain,
        variables: &[&str],
        terms: impl IntoIterator<Item = (impl Into<Rational>, impl AsRef<[u64]>)>,
    ) -> Result<Self> {
        let ring = PolynomialRing::checked(domain, variables)?;
        let cx = Context::default();
        let arithmetic = ring.arithmetic(&cx);
        let width = arithmetic.width;
        let mut sum = Sum::new(&arithmetic);
        for (coefficient, exponents) in terms {
            let (coefficient, exponents) = (coefficient.into().0, exponents.as_ref());
            if !(variables.len()..=width).contains(&exponents.len()) {
                return Err(Error::invalid(format!("a term has {} exponents, but needs {width}", exponents.len())));
            }
            if *domain == Domain::integers() && !coefficient.is_int() {
                return Err(Domain::not_integral());
            }
            exponents.iter().try_for_each(|&exponent| limits::exponent(exponent.try_into().ok()).map(drop))?;
            let monomial = exponents.iter().copied().chain(std::iter::repeat(0)).take(width);
            sum.push(&arithmetic, monomial, arithmetic.scalars.image(coefficient)?);
        }
        Self::new(ring.clone(), sum.finish(&arithmetic)?, &cx)
    }

    /// Zero, without variables.
    pub(crate) fn zero(domain: &Domain) -> Result<Self> {
        Self::from_terms(domain, &[], [(0, [0; 0]); 0])
    }

    /// The coefficients, the constant one first; none for zero. Over GF(p) they are in `[0, p)`.
    ///
    /// ```
    /// use polyfac::{Polynomial, Rational};
    ///
    /// let f: Polynomial = "x*(x - 2)".parse()?;
    /// assert_eq!(f.coefficients()?, [0, -2, 1].map(Rational::from));
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`expand`](Self::expand), and [`Invalid`](crate::ErrorKind::Invalid) in several variables or over an
    /// extension field, where [`terms`](Self::terms) serves.
    pub fn coefficients(&self) -> Result<Vec<Rational>> {
        let used = Vec::from_iter((0..self.variables().len()).filter(|&variable| self.mentions(variable)));
        if used.len() > 1 || self.domain().symbols().len() > 0 {
            return Err(Error::invalid("the coefficients are not plain numbers; ask for the terms"));
        }
        let (numerators, denominator) = self.flat_in(used.first().copied().unwrap_or(0), &Context::default())?;
        Ok(numerators.into_iter().map(|value| Rational(ratio(value, &denominator))).collect())
    }

    /// The terms as [`from_terms`](Self::from_terms) takes them, in descending lexicographic order.
    ///
    /// ```
    /// use polyfac::{Polynomial, Rational};
    ///
    /// let f: Polynomial = "5*x*y^2 - 1".parse()?;
    /// assert_eq!(f.terms()?, [(Rational::from(5), vec![1, 2]), (Rational::from(-1), vec![0, 0])]);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`expand`](Self::expand), and [`Invalid`](crate::ErrorKind::Invalid) if a parameter is in a denominator.
    pub fn terms(&self) -> Result<Vec<(Rational, Vec<u64>)>> {
        let terms = Options::new().run(self.words(), |cx| self.coordinates(cx))?;
        let term = |(term, value): (usize, &Fraction)| (Rational(value.clone()), terms.monomial(term).collect());
        Ok(terms.coefficients().iter().enumerate().map(term).collect())
    }
}

impl PolynomialRing {
    /// The ring in the variables that a caller names, which must be distinct names that the domain does not use.
    pub fn checked(domain: &Domain, variables: &[&str]) -> Result<Arc<Self>> {
        limits::variables(variables.len())?;
        let variables = variables.iter().map(|name| checked_name(name)).collect::<Result<Vec<_>>>()?;
        let mut taken = BTreeSet::from_iter(domain.symbols());
        if let Some(name) = variables.iter().find(|name| !taken.insert(name)) {
            let cause = match domain.symbols().any(|symbol| symbol == name) {
                true => "names the generator of the field, or a parameter of it: rename one of them",
                false => "is repeated",
            };
            return Err(Error::invalid(format!("the variable `{}` {cause}", excerpt(name))));
        }
        Ok(Arc::new(Self { domain: domain.clone(), variables }))
    }
}

impl Domain {
    /// The defining polynomial of the first generator over Q or GF(p), if there is one. Over GF(p) it is monic.
    ///
    /// The default for `GF(p^k)` is the Conway polynomial where that is quick to compute, which covers the small
    /// fields, and otherwise the one that [`Search::Sparsest`](crate::Search::Sparsest) finds. It is the same in every
    /// release.
    ///
    /// ```
    /// use polyfac::Domain;
    ///
    /// let field: Domain = "GF(2^8)".parse()?;
    /// assert_eq!(field.modulus().unwrap().to_string(), "a^8 + a^4 + a^3 + a^2 + 1");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    pub fn modulus(&self) -> Option<Polynomial> {
        let (name, terms) = self.first_root()?;
        let ring = Arc::new(PolynomialRing { domain: self.prime_subfield(), variables: vec![name.into()] });
        Some(ring.polynomial(terms))
    }
}
