//! The rings that coefficients come from.

mod completion;
mod extended;
mod radical;

use std::sync::Arc;

use polyfac_algebra::{Context, Integer, IntegerExt, integer::primes::is_prime_within};
use polyfac_galois::construct;
use polyfac_rings::{BaseField, FunctionField, Poly, Tower};

use crate::{Error, Result, error::excerpt, limits};

pub(crate) use completion::{Completion, Place};
pub(crate) use extended::{Adjunction, Extended};
pub(crate) use radical::{Located, Radical};

/// The ring of a polynomial's coefficients. Making one checks it and sets it up; clones share that work.
///
/// | Spelling | Meaning |
/// |---|---|
/// | `Z`, `ZZ`, `Q`, `QQ` | The integers, the rationals |
/// | `GF(7)`, `F7`, `Z/7Z`, `GF(2^61 - 1)` | A prime field |
/// | `GF(2^8)`, `GF(256)` | An extension, with the generator `a` and the [default modulus](Self::modulus) |
/// | `GF(3)[t]/(t^2 + 1)` | An extension with any irreducible modulus |
/// | `Q[a]/(2a^3 - 5)`, `Q[a,b]/(a^2 - 2, b^3 - a)` | A number field, a tower |
/// | `Q(i)`, `Q(sqrt(2), 2^(1/3))` | A field of radicals, which may depend on each other |
/// | `Q(t)`, `GF(5)(t,s)`, `Q(t)[a]/(a^2 - t)` | A function field |
/// | `Qbar`, `GF(7)bar` | An algebraic closure; see [`Factor::field`](crate::Factor::field) |
/// | `R`, `C`, `Qp(5)` | Real, complex and p-adic numbers; see [`with_precision`](Self::with_precision) |
///
/// ```
/// use polyfac::{Domain, Integer};
///
/// let field: Domain = "gf(8)".parse()?;
/// assert_eq!(field.to_string(), "GF(2)[a]/(a^3 + a + 1)");
/// assert_eq!((field.characteristic(), field.generator()), (Integer::from(2), Some("a")));
/// assert_eq!("ZZ".parse::<Domain>()?, Domain::integers());
/// assert_ne!(Domain::rationals(), Domain::integers());
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Domain(Kind, Option<Arc<Completion>>);

#[derive(Clone, PartialEq, Eq)]
enum Kind {
    Integers,
    Rationals,
    Finite(Arc<Finite>),
    Extended(Arc<Extended>),
}

struct Finite {
    /// Unless it is a prime field: the name of the generator, and the prime field.
    extension: Option<(String, Domain)>,
    tower: Tower,
}

impl PartialEq for Finite {
    fn eq(&self, other: &Self) -> bool {
        let [a, b] = [self, other].map(|own| own.tower.field());
        a.prime() == b.prime() && a.modulus() == b.modulus() && self.extension == other.extension
    }
}

impl Eq for Finite {}

impl Domain {
    /// Z. See [`Domain`] for an example.
    pub const fn integers() -> Self {
        Self(Kind::Integers, None)
    }

    /// Q. See [`Domain`] for an example.
    pub const fn rationals() -> Self {
        Self(Kind::Rationals, None)
    }

    /// The characteristic: zero, or a prime. See [`Domain`] for an example.
    pub fn characteristic(&self) -> crate::Integer {
        crate::Integer(self.prime().cloned().unwrap_or_default())
    }

    /// The name of the generator that has a [`modulus`](Self::modulus). See [`Domain`] for an example.
    pub fn generator(&self) -> Option<&str> {
        match self.first_step().extended().map(|own| &own.step) {
            Some(Adjunction::Root { name, .. }) => Some(name),
            _ => self.first_step().extension().map(|own| &*own.0),
        }
    }

    /// The generators and parameters, in the order of their exponents in [`Polynomial::terms`](crate::Polynomial::terms).
    ///
    /// ```
    /// use polyfac::Domain;
    ///
    /// let field: Domain = "Q(sqrt(2), t)[a]/(a^2 - t)".parse()?;
    /// assert!(field.symbols().eq(["a", "t", "sqrt(2)"]));
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        let count = self.extended().map_or(usize::from(self.extension().is_some()), |own| own.symbols.len());
        (0..count).map(|index| match self.extended() {
            Some(own) => &*own.symbols[index].name,
            None => self.generator().unwrap_or_default(),
        })
    }

    pub(crate) fn prime_field(prime: Integer, cx: &Context) -> Result<Self> {
        require_prime(&prime, cx)?;
        Ok(Self::finite(&prime, &[], None, cx))
    }

    /// The field of `prime^degree` elements, with the default modulus.
    pub(crate) fn of_order(prime: Integer, degree: usize, generator: String, cx: &Context) -> Result<Self> {
        let base = Self::finite(&prime, &[], None, cx);
        if degree == 1 {
            return Ok(base);
        }
        let modulus = construct::default_modulus(&prime, degree, cx)?;
        Ok(Self::finite(&prime, &modulus, Some((generator, base)), cx))
    }

    fn finite(prime: &Integer, modulus: &[Integer], extension: Option<(String, Self)>, cx: &Context) -> Self {
        let tower = BaseField::finite(prime, modulus, cx.tuning()).into();
        Self(Kind::Finite(Arc::new(Finite { extension, tower })), None)
    }

    fn extension(&self) -> Option<&(String, Self)> {
        if let Kind::Finite(finite) = &self.0 { finite.extension.as_ref() } else { None }
    }

    pub(crate) fn prime(&self) -> Option<&Integer> {
        self.field().prime()
    }

    /// The last step, unless it is Z, Q or a finite field with at most one generator.
    #[inline]
    pub(crate) fn extended(&self) -> Option<&Extended> {
        if let Kind::Extended(extended) = &self.0 { Some(extended) } else { None }
    }

    /// The subfield that is one step from the prime field, or else the prime field.
    fn first_step(&self) -> &Self {
        self.extended().filter(|own| own.base.symbols().len() > 0).map_or(self, |own| own.base.first_step())
    }

    /// The name and the modulus of the first generator, if it has one.
    pub(crate) fn first_root(&self) -> Option<(&str, Poly)> {
        let first = self.first_step();
        match first.extended().map(|own| &own.step) {
            Some(Adjunction::Root { name, modulus: [terms, _] }) => Some((name, terms.clone())),
            _ => first.extension().map(|(name, base)| (&**name, base.field().from_integers(first.field().modulus()))),
        }
    }

    pub(crate) fn prime_subfield(&self) -> Self {
        self.bases().last().expect("the list begins with the domain").fractions()
    }

    /// Itself, and then each field that it was built from, down to the prime field.
    pub(crate) fn bases(&self) -> impl Iterator<Item = Self> + use<> {
        std::iter::successors(Some(self.clone()), |own| match own.completion() {
            Some(_) => Some(own.exact()),
            None => own.extended().map(|own| &own.base).or(own.extension().map(|own| &own.1)).cloned(),
        })
    }

    /// Whether `other` maps into it: as Z, as Q, or as a field that it was built from, perhaps with some of its
    /// parameters added.
    pub(crate) fn contains(&self, other: &Self) -> bool {
        matches!(other, Self(Kind::Integers | Kind::Rationals, None))
            || self.bases().any(|base| base == *other)
            || other
                .extended()
                .zip(other.last_parameter())
                .is_some_and(|(own, name)| self.has_parameter(name) && self.contains(&own.base))
    }

    pub(crate) fn has_parameter(&self, name: &str) -> bool {
        self.bases().any(|base| base.last_parameter() == Some(name))
    }

    /// The parameter that its last step added, if that added one.
    fn last_parameter(&self) -> Option<&str> {
        if let Adjunction::Parameter(name) = &self.extended()?.step { Some(name) } else { None }
    }

    /// The constant whose coordinates are the digits of `packed` in base `p`, in so many variables.
    pub(crate) fn unpacked(&self, mut packed: Integer, variables: usize) -> Result<Poly> {
        let (field, is_negative, mut digits) = (self.field(), packed.is_negative(), Vec::new());
        for prime in std::iter::repeat_n(self.prime(), field.degree()).flatten() {
            digits.push(&packed % prime);
            packed /= prime;
        }
        match packed.is_zero() && !is_negative {
            true => Ok(field.element(variables, &digits)),
            false => Err(Error::invalid(
                "this integer is no element of the field: it is not below the order, or is negative",
            )),
        }
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.extended().is_some_and(|own| matches!(own.step, Adjunction::Closure))
    }

    /// The field of the coefficients of a closure, and any other domain itself.
    pub(crate) fn open(&self) -> &Self {
        self.extended().filter(|_| self.is_closed()).map_or(self, |own| &own.base)
    }

    /// The constants, in their generators.
    #[inline]
    pub(crate) fn tower(&self) -> &Tower {
        static RATIONALS: Tower = Tower::RATIONALS;
        match &self.0 {
            Kind::Integers | Kind::Rationals => &RATIONALS,
            Kind::Finite(own) => &own.tower,
            Kind::Extended(own) => &own.tower,
        }
    }

    /// The constants; Q for Z.
    #[inline]
    pub(crate) fn field(&self) -> &BaseField {
        self.tower().field()
    }

    pub(crate) fn functions(&self) -> Option<&FunctionField> {
        self.extended()?.functions.as_ref()
    }

    /// The number of symbols that are not constants.
    pub(crate) fn formal_symbols(&self) -> usize {
        self.functions().map_or(0, |field| field.generators() + field.parameters())
    }

    /// The words of the characteristic.
    pub(crate) fn prime_words(&self) -> usize {
        self.prime().map_or(0, |prime| prime.limbs().len())
    }

    /// Q for Z, and any field itself.
    pub(crate) fn fractions(&self) -> Self {
        if *self == Self::integers() { Self::rationals() } else { self.clone() }
    }

    pub(crate) fn not_integral() -> Error {
        Error::invalid("a coefficient is not an integer: work over Q")
    }
}

pub(crate) fn require_prime(n: &Integer, cx: &Context) -> Result<()> {
    limits::field_bits(n.bits())?;
    match is_prime_within(n, cx)? {
        true => Ok(()),
        false => Err(Error::invalid(format!("{} is not a prime", excerpt(&n.to_string())))),
    }
}
