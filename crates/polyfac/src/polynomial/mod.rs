//! The polynomial type, and the forms in which it is held.

mod convert;
mod estimate;
mod expand;
mod fraction;
mod product;
mod quotients;
pub(crate) mod scalars;
mod sum;

use std::{borrow::Cow, sync::Arc};

pub(crate) use estimate::multisets;
pub(crate) use expand::Arithmetic;
pub(crate) use fraction::Fraction;
use polyfac_algebra::{Context, Integer};
use polyfac_rings::{Coordinates, Poly};
pub(crate) use product::Product;
pub(crate) use sum::Sum;

use crate::{Domain, Error, Result, error::excerpt, limits};

/// A polynomial with its coefficients in a [`Domain`].
///
/// One that was written as a product stays a product, and is factored piece by piece. It may also be a quotient of
/// polynomials. A quotient is shown as it was written; whatever is computed from it is in lowest terms.
///
/// It parses from text as a default [`Reader`](crate::Reader) does, and displays as text that reads back.
///
/// ```
/// use polyfac::Polynomial;
///
/// let f: Polynomial = "3x² − x/2".parse()?;
/// assert_eq!(f.to_string(), "3*x^2 - 1/2*x");
/// assert_eq!(f.to_latex(), r"3 x^{2} - \frac{1}{2} x");
/// assert_eq!(f.domain().to_string(), "Q");
/// assert_eq!(f.variables(), ["x"]);
/// # Ok::<(), polyfac::Error>(())
/// ```
///
/// # Arithmetic
///
/// `+`, `-`, `*` and `/` take polynomials, references to them, and `i64`. Operands meet in the smaller domain that holds
/// both, and in the variables of both. `==` and [`Hash`] go by value.
///
/// ```
/// use polyfac::Domain;
///
/// let [x, y] = Domain::integers().variables(["x", "y"])?;
/// let f = (&x + &y) * (&x - &y);
/// assert_eq!(f.to_string(), "x^2 - y^2");
/// assert_eq!(&f / (&x - &y), &x + &y);
/// assert_eq!((1 / &x + 1 / (&x + 1)).to_string(), "(2*x + 1)/x/(x + 1)");
/// assert_eq!(f, "(x - y)(x + y)".parse()?);
/// # Ok::<(), polyfac::Error>(())
/// ```
///
/// # Panics
///
/// An operator panics where its checked twin fails under the default [`Options`](crate::Options): for a division by
/// zero, for operands with no common domain, and at a limit. The twins are [`checked_add`](Self::checked_add),
/// [`checked_sub`](Self::checked_sub), [`checked_mul`](Self::checked_mul), [`checked_div`](Self::checked_div) and
/// [`checked_eq`](Self::checked_eq). Negation and hashing never panic.
#[derive(Clone)]
pub struct Polynomial {
    pub(crate) ring: Arc<PolynomialRing>,
    pub(crate) body: Body,
}

/// `domain[variables]`, which a polynomial shares with its factors.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct PolynomialRing {
    pub domain: Domain,
    pub variables: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    /// Multiplied out, except over a function field.
    Sum(Poly),
    Product(Box<Product>),
    /// A sum over a function field, in lowest terms.
    Fraction(Box<Fraction>),
}

impl PolynomialRing {
    /// Whether its polynomials are worked on with every coefficient stored.
    pub fn is_dense(&self) -> bool {
        self.variables.len() == 1 && self.domain.extended().is_none()
    }

    /// Fails if a polynomial of this degree is too long for that.
    pub fn check_degree(&self, degree: u64, cx: &Context) -> Result<()> {
        if self.is_dense() { limits::degree(degree, cx).map(drop) } else { Ok(()) }
    }

    pub fn arithmetic<'a>(&'a self, cx: &'a Context<'a>) -> Arithmetic<'a> {
        Arithmetic::new(&self.domain, self.variables.len(), cx)
    }

    /// `f` in this ring, whose domain is not a function field.
    #[inline]
    pub fn polynomial(self: &Arc<Self>, f: Poly) -> Polynomial {
        Polynomial { ring: self.clone(), body: Body::Sum(f) }
    }

    /// The same for all the coefficients in one variable, as [`BaseField::to_flat`](polyfac_rings::BaseField) has them.
    pub fn univariate(self: &Arc<Self>, flat: Vec<Integer>) -> Polynomial {
        self.polynomial(self.domain.field().from_flat(flat))
    }

    pub fn index_of(&self, variable: &str) -> Result<usize> {
        let index = self.variables.iter().position(|name| name == variable);
        index.ok_or_else(|| Error::invalid(format!("the variable `{}` does not occur", excerpt(variable))))
    }

    /// The same variables over `domain`.
    pub fn over(self: &Arc<Self>, domain: &Domain) -> Arc<Self> {
        match self.domain == *domain {
            true => self.clone(),
            false => Arc::new(Self { domain: domain.clone(), variables: self.variables.clone() }),
        }
    }
}

impl Polynomial {
    /// The ring of the coefficients. See [`Polynomial`] for an example.
    pub fn domain(&self) -> &Domain {
        &self.ring.domain
    }

    /// The names of the variables, in order. An answer has those of its question. See [`Polynomial`] for an example.
    pub fn variables(&self) -> &[String] {
        &self.ring.variables
    }

    pub(crate) fn as_product(&self) -> Cow<'_, Product> {
        match &self.body {
            Body::Sum(f) => Cow::Owned(Product::new(f.clone(), self.domain().tower())),
            Body::Product(product) => Cow::Borrowed(product),
            Body::Fraction(fraction) => Cow::Owned(Product::quotient((**fraction).clone(), self.domain().tower())),
        }
    }

    /// Holds `product` in the form that suits it.
    pub(crate) fn new(ring: Arc<PolynomialRing>, product: Product, cx: &Context) -> Result<Self> {
        if let Some(field) = ring.domain.functions() {
            return Ok(Self { body: ring.over_functions(field, product, cx)?, ring });
        }
        let is_constant = ring.variables.len() <= 1 && !(0..ring.variables.len()).any(|place| product.mentions(place));
        let body = match product.into_sum() {
            Ok(sum) => Body::Sum(sum),
            Err(product) if is_constant => Body::Sum(ring.arithmetic(cx).expand(product)?),
            Err(product) => Body::Product(Box::new(product)),
        };
        Ok(Self { ring, body })
    }

    pub(crate) fn expanded(&self, cx: &Context) -> Result<Cow<'_, Poly>> {
        match self.fraction(cx)? {
            (numerator, denominator) if denominator.is_constant() => Ok(numerator),
            _ => Err(Error::invalid("a coefficient has a parameter in its denominator")),
        }
    }

    /// Its terms, multiplied out, in the variables and the symbols of the domain.
    pub(crate) fn coordinates(&self, cx: &Context) -> Result<Coordinates> {
        self.domain().tower().export(&*self.expanded(cx)?, cx).map_err(Error::from)
    }

    /// Over Q or GF(p), in at most one variable: the numerators of all the coefficients, and their denominator.
    pub(crate) fn flat(&self, cx: &Context) -> Result<(Vec<Integer>, Integer)> {
        self.flat_in(0, cx)
    }

    /// The same, where only `variable` occurs.
    pub(crate) fn flat_in(&self, variable: usize, cx: &Context) -> Result<(Vec<Integer>, Integer)> {
        let f = self.expanded(cx)?.substitute(1, &|old, new| new[0] = old.get(variable).copied().unwrap_or(0));
        limits::degree(f.degree(0), cx)?;
        Ok((self.domain().field().to_flat(&f, cx)?, f.denominator().clone()))
    }

    /// Whether a variable occurs in the form in which it is held.
    pub(crate) fn mentions(&self, variable: usize) -> bool {
        match &self.body {
            Body::Sum(f) => f.degree(variable) > 0,
            Body::Fraction(fraction) => fraction[0].degree(variable) > 0,
            Body::Product(product) => product.mentions(variable),
        }
    }

    /// Whether it is held as a product or a quotient that is more than a monomial.
    pub(crate) fn is_product(&self) -> bool {
        matches!(&self.body, Body::Product(product) if !product.pieces.is_empty() || product.is_quotient())
    }

    /// Whether a variable is in the denominator of that form.
    pub(crate) fn has_poles(&self) -> bool {
        matches!(&self.body, Body::Product(product) if product.has_poles(self.variables().len()))
    }

    pub(crate) fn require_one_variable(&self, task: &str) -> Result<()> {
        let [first, second, ..] = self.variables() else { return Ok(()) };
        let [first, second] = [first, second].map(|name| excerpt(name));
        Err(Error::invalid(format!("{task}: the polynomial must have one variable, but has `{first}` and `{second}`")))
    }

    /// A measure of the work ahead, in machine words.
    pub(crate) fn words(&self) -> usize {
        let width = self.domain().field().degree() * self.domain().prime_words().max(1);
        let words =
            |f: &Poly| f.words().max(usize::try_from(f.leading_exponent()).unwrap_or(usize::MAX).saturating_mul(width));
        match &self.body {
            Body::Sum(f) => words(f),
            Body::Fraction(fraction) => fraction[0].len(),
            Body::Product(product) => product.pieces.iter().map(|(piece, _)| words(piece)).max().unwrap_or(0),
        }
    }
}
