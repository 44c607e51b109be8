//! The ring `K[x]/(f)`: its structure, and arithmetic that factors `f` only as far as it must.

use std::{fmt, sync::Arc};

use polyfac_algebra::{Context, Interrupted};
use polyfac_rings::{BaseField, Poly};

use crate::{Error, Factorization, Method, Options, Polynomial, Result, limits, polynomial::PolynomialRing};

/// Polynomials in one variable modulo another, over Q, a number field or a finite field.
///
/// Making one does not factor the modulus. Compute as if it were irreducible, and [`invert`](Self::invert) will split
/// the ring if it meets a zero divisor.
///
/// ```
/// use polyfac::{Inversion, Options, Polynomial, QuotientRing};
///
/// let (options, x) = (Options::new(), "x".parse::<Polynomial>()?);
/// let ring = QuotientRing::new(&"x^4 - 1".parse()?, &options)?;
/// assert_eq!((ring.modulus().to_string(), ring.dimension()), ("x^4 - 1".into(), 4));
/// let element = ring.sub(&ring.mul(&x, &x, &options)?, &"1".parse()?, &options)?;
/// let Inversion::Split { nilpotent, unit } = ring.invert(&element, &options)? else { panic!() };
/// assert_eq!([&nilpotent, &unit].map(|part| part.modulus().to_string()), ["x^2 - 1", "x^2 + 1"]);
/// assert_eq!(unit.reduce(&element, &options)?.to_string(), "-2");
/// assert_eq!(unit.add(&element, &x, &options)?.to_string(), "x - 2");
/// assert!(unit.is_field(&options)? && !ring.is_field(&options)?);
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone)]
pub struct QuotientRing {
    /// Monic, as are its `terms`.
    modulus: Polynomial,
    terms: Poly,
}

/// What an attempt to invert an element of a [`QuotientRing`] finds; see there for an example.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a box would show in every pattern")]
pub enum Inversion {
    /// The inverse.
    Inverse(Polynomial),
    /// Some power of the element is zero. With a square-free modulus, it is zero itself.
    Nilpotent,
    /// The ring is the product of two, whose moduli are coprime.
    Split {
        /// The one in which some power of the element is zero.
        nilpotent: QuotientRing,
        /// The one in which it has an inverse.
        unit: QuotientRing,
    },
}

/// A local component `K[x]/(p^e)` of a [`QuotientRing`]. See [`QuotientRing::components`] for an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// The irreducible `p`, which generates the maximal ideal.
    pub factor: Polynomial,
    /// The exponent `e`. The component is a field exactly if it is one.
    pub multiplicity: usize,
    /// The dimension over K.
    pub dimension: usize,
    /// The element that is one in this component and zero in the others.
    pub idempotent: Polynomial,
}

/// What an element of a [`QuotientRing`] is. See [`QuotientRing::factor`] for an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ElementKind {
    /// It has an inverse.
    Unit,
    /// It is no unit, and no product of two elements that are not units.
    Irreducible,
    /// It is such a product, as zero is.
    Reducible,
}

impl QuotientRing {
    /// The ring modulo `modulus`; over Z, that over Q. See [`QuotientRing`] for an example.
    ///
    /// # Errors
    ///
    /// As [`Polynomial::decompose`].
    pub fn new(modulus: &Polynomial, options: &Options) -> Result<Self> {
        options.run(modulus.words(), |cx| {
            let modulus = modulus.trimmed();
            let terms = modulus.domain().field().monic(modulus.over_exact_field("a quotient ring", cx)?, cx);
            Ok(Self::of(&modulus.ring.over(&modulus.domain().fractions()), terms?))
        })
    }

    fn of(ring: &Arc<PolynomialRing>, terms: Poly) -> Self {
        Self { modulus: ring.polynomial(terms.clone()), terms }
    }

    fn field(&self) -> &BaseField {
        self.modulus.domain().field()
    }

    /// The monic modulus. See [`QuotientRing`] for an example.
    pub fn modulus(&self) -> &Polynomial {
        &self.modulus
    }

    /// The dimension over the field. See [`QuotientRing`] for an example.
    pub fn dimension(&self) -> usize {
        self.terms.degree(0) as usize
    }

    /// Whether the modulus is irreducible. See [`QuotientRing`] for an example.
    ///
    /// # Errors
    ///
    /// As [`Polynomial::factor`].
    pub fn is_field(&self, options: &Options) -> Result<bool> {
        self.modulus.is_irreducible(options)
    }

    /// The local rings whose product it is, in the order of the factors of the modulus.
    ///
    /// ```
    /// use polyfac::{Options, QuotientRing};
    ///
    /// let parts = QuotientRing::new(&"x^3 - x^2".parse()?, &Options::new())?.components(&Options::new())?;
    /// assert_eq!((parts[1].factor.to_string(), parts[1].multiplicity, parts[1].dimension), ("x".into(), 2, 2));
    /// assert_eq!([0, 1].map(|i| parts[i].idempotent.to_string()), ["x^2", "-x^2 + 1"]);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Polynomial::factor`].
    pub fn components(&self, options: &Options) -> Result<Vec<Component>> {
        options.run(self.modulus.words(), |cx| {
            let (field, mut components) = (self.field(), Vec::new());
            for (factor, multiplicity) in &self.modulus.factor_by(Method::default(), cx)? {
                let (terms, multiplicity) = (factor.expanded(cx)?.into_owned(), multiplicity as usize);
                let dimension = terms.degree(0) as usize * multiplicity;
                let idempotent = field.monic(terms, cx).and_then(|monic| {
                    let own = field.pow(&monic, &multiplicity.into(), cx)?;
                    let others = field.divide(&self.terms, &own, cx)?;
                    field.mul(&field.inverse_modulo(&others, &own, cx)?, &others, cx)
                });
                components.push(Component {
                    factor: factor.clone(),
                    multiplicity,
                    dimension,
                    idempotent: self.element(idempotent)?,
                });
            }
            Ok(components)
        })
    }

    /// The remainder of `a`. See [`QuotientRing`] for an example.
    ///
    /// # Errors
    ///
    /// As [`Polynomial::expand`], and [`Invalid`](crate::ErrorKind::Invalid) if `a` has another variable or a
    /// coefficient outside the field.
    pub fn reduce(&self, a: &Polynomial, options: &Options) -> Result<Polynomial> {
        self.apply([a], options, |[a], _| Ok(a))
    }

    /// The remainder of `a + b`. See [`QuotientRing`] for an example.
    ///
    /// # Errors
    ///
    /// As [`reduce`](Self::reduce).
    pub fn add(&self, a: &Polynomial, b: &Polynomial, options: &Options) -> Result<Polynomial> {
        self.apply([a, b], options, |[a, b], _| Ok(self.field().add(&a, &b)))
    }

    /// The remainder of `a - b`. See [`QuotientRing`] for an example.
    ///
    /// # Errors
    ///
    /// As [`reduce`](Self::reduce).
    pub fn sub(&self, a: &Polynomial, b: &Polynomial, options: &Options) -> Result<Polynomial> {
        self.apply([a, b], options, |[a, b], _| Ok(self.field().sub(&a, &b)))
    }

    /// The remainder of `a b`. See [`QuotientRing`] for an example.
    ///
    /// # Errors
    ///
    /// As [`reduce`](Self::reduce).
    pub fn mul(&self, a: &Polynomial, b: &Polynomial, options: &Options) -> Result<Polynomial> {
        self.apply([a, b], options, |[a, b], cx| self.field().mul(&a, &b, cx))
    }

    /// The inverse of `a`, or why it has none. That takes gcds, and no factoring. See [`QuotientRing`] for an example.
    ///
    /// # Errors
    ///
    /// As [`reduce`](Self::reduce).
    pub fn invert(&self, a: &Polynomial, options: &Options) -> Result<Inversion> {
        options.run(self.modulus.words(), |cx| {
            let field = self.field();
            let a = self.import(a, cx)?;
            let coprime = self.part_prime_to(&a, cx)?;
            if coprime == self.terms {
                return self.element(field.inverse_modulo(&a, &self.terms, cx)).map(Inversion::Inverse);
            } else if coprime.degree(0) == 0 {
                return Ok(Inversion::Nilpotent);
            }
            let rest = field.divide(&self.terms, &coprime, cx)?;
            let part = |terms| Self::of(&self.modulus.ring, terms);
            Ok(Inversion::Split { nilpotent: part(rest), unit: part(coprime) })
        })
    }

    /// `a` as a unit of this ring times powers of irreducible factors of the modulus, with the least exponents. Only the
    /// gcd of `a` and the modulus is factored. Zero is the product of them all.
    ///
    /// ```
    /// use polyfac::{ElementKind, Options, QuotientRing};
    ///
    /// let options = Options::new();
    /// let ring = QuotientRing::new(&"x^3 (x - 1)".parse()?, &options)?;
    /// assert_eq!(ring.factor(&"x^3 + x^2".parse()?, &options)?.to_string(), "(x + 1)*x^2");
    /// assert_eq!(ring.classify(&"x^2 + x".parse()?, &options)?, ElementKind::Irreducible);
    /// // The modulus has `x - 1` only once, so that is a unit times its own square.
    /// assert_eq!(ring.classify(&"x - 1".parse()?, &options)?, ElementKind::Reducible);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`reduce`](Self::reduce) and [`Polynomial::factor`].
    pub fn factor(&self, a: &Polynomial, options: &Options) -> Result<Factorization> {
        options.run(self.modulus.words(), |cx| {
            let (field, a) = (self.field(), self.remainder(&self.import(a, cx)?, cx)?);
            let [_, common] = field.normalize(field.gcd(&a, &self.terms, cx)?, cx)?;
            // Each prime of the modulus divides just one of the two summands, and `common` kills the second.
            let cofactor = field.divide(&a, &common, cx)?;
            let unit = self.remainder(&field.add(&cofactor, &self.part_prime_to(&cofactor, cx)?), cx);
            let factors = self.element(Ok(common))?.factor_by(Method::default(), cx)?.factors;
            Ok(Factorization::new(self.element(unit)?, factors))
        })
    }

    /// Whether `a` is a unit, irreducible or neither. It is irreducible if its gcd with the modulus is, and divides the
    /// modulus twice. See [`factor`](Self::factor) for an example and the errors.
    pub fn classify(&self, a: &Polynomial, options: &Options) -> Result<ElementKind> {
        options.run(self.modulus.words(), |cx| {
            let (field, a) = (self.field(), self.import(a, cx)?);
            let common = field.gcd(&a, &self.terms, cx)?;
            if common.is_constant() {
                return Ok(ElementKind::Unit);
            }
            let is_repeated = field.quotient(&self.terms, &field.mul(&common, &common, cx)?, cx)?.is_some();
            let is_irreducible = is_repeated && self.element(Ok(common))?.is_irreducible_by(Method::default(), cx)?;
            Ok(if is_irreducible { ElementKind::Irreducible } else { ElementKind::Reducible })
        })
    }

    fn remainder(&self, a: &Poly, cx: &Context) -> std::result::Result<Poly, Interrupted> {
        self.field().div_rem(a, &self.terms, cx).map(|[_, rest]| rest)
    }

    /// The largest factor of the modulus that is prime to `a`.
    fn part_prime_to(&self, a: &Poly, cx: &Context) -> std::result::Result<Poly, Interrupted> {
        let (field, mut rest, mut common) = (self.field(), self.terms.clone(), self.field().gcd(a, &self.terms, cx)?);
        while common.degree(0) > 0 {
            rest = field.divide(&rest, &common, cx)?;
            common = field.gcd(&field.mul(&common, &common, cx)?, &rest, cx)?;
        }
        Ok(rest)
    }

    fn apply<const N: usize>(
        &self,
        operands: [&Polynomial; N],
        options: &Options,
        operation: impl FnOnce([Poly; N], &Context) -> std::result::Result<Poly, Interrupted>,
    ) -> Result<Polynomial> {
        options.run(self.modulus.words(), |cx| {
            let mut terms = [(); N].map(|()| self.field().zero(1));
            for (slot, operand) in terms.iter_mut().zip(operands) {
                *slot = self.import(operand, cx)?;
            }
            self.element(operation(terms, cx).and_then(|value| self.remainder(&value, cx)))
        })
    }

    fn import(&self, a: &Polynomial, cx: &Context) -> Result<Poly> {
        let (ring, a) = (&self.modulus.ring, &*a.trimmed());
        if a.variables().iter().any(|name| *name != ring.variables[0]) {
            return Err(Error::invalid(format!("an element of this ring has no variable but `{}`", ring.variables[0])));
        }
        let is_foreign = a.domain().fractions() != ring.domain;
        let converted = is_foreign.then(|| a.in_domain(&ring.domain, cx)).transpose()?;
        let terms = converted.as_ref().unwrap_or(a).expanded(cx)?.in_first_variables(1);
        limits::degree(terms.degree(0), cx).map(|_| terms)
    }

    fn element(&self, terms: std::result::Result<Poly, Interrupted>) -> Result<Polynomial> {
        Ok(self.modulus.ring.polynomial(terms?))
    }
}

impl fmt::Debug for QuotientRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "modulo {:?}", self.modulus)
    }
}
