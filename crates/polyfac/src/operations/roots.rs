//! Roots in the field of the coefficients.

use std::borrow::Cow;

use polyfac_algebra::{Context, sort::IndirectSort};
use polyfac_factor::dispatch::{self, Depth};

use super::{
    choice::Chosen,
    pieces::{compound, merge},
};
use crate::{Disc, Error, Factor, Options, Polynomial, Result, method::Task, polynomial::Product};

/// A root, with its multiplicity. See [`Polynomial::roots`] for an example.
#[derive(Clone, Debug)]
pub struct Root {
    pub(super) value: Polynomial,
    pub(super) multiplicity: u64,
    pub(super) field: Option<Polynomial>,
    pub(super) disc: Option<Disc>,
}

impl Root {
    pub(super) fn new(value: Polynomial, multiplicity: u64) -> Self {
        Self { value, multiplicity, field: None, disc: None }
    }

    /// Over R and C, a disc that is proved to hold this root, and that meets no other root's. Its centre is the
    /// [`value`](Self::value): the root rounded to the domain's precision, or to more digits if that is needed to part
    /// them.
    ///
    /// ```
    /// use polyfac::{Domain, Options, Reader};
    ///
    /// let field = "R".parse::<Domain>()?.with_precision(6)?;
    /// let roots = Reader::new().over(&field).read("x^2 - 2", &Options::new())?.polynomial.roots(&Options::new())?;
    /// let disc = roots[1].disc().unwrap();
    /// assert_eq!([disc.re(), disc.im(), disc.radius()].map(ToString::to_string), ["1.41421", "0", "4e-6"]);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    pub fn disc(&self) -> Option<&Disc> {
        self.disc.as_ref()
    }

    /// Over an algebraic closure, the minimal polynomial of a root that stands for all its conjugates.
    ///
    /// ```
    /// use polyfac::{Options, Reader};
    ///
    /// let f = Reader::new().over(&"Qbar".parse()?).read("x^2 - 2", &Options::new())?.polynomial;
    /// assert_eq!(f.roots(&Options::new())?[0].field().unwrap().to_string(), "a^2 - 2");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    pub fn field(&self) -> Option<&Polynomial> {
        self.field.as_ref()
    }

    /// The root, as a constant polynomial. See [`Polynomial::roots`] for an example.
    pub fn value(&self) -> &Polynomial {
        &self.value
    }

    /// How often it is a root. See [`Polynomial::roots`] for an example.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }
}

impl Polynomial {
    /// The roots that lie in the domain, or in Q for Z, in ascending order. Those of a quotient are its zeros. Over R
    /// and C each has a [`disc`](Root::disc); over Q_p each is a fraction that is right modulo `p^precision`.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let roots = "(2x - 1)^3 (x^2 + 1)".parse::<Polynomial>()?.roots(&Options::new())?;
    /// assert_eq!((roots.len(), roots[0].value().to_string(), roots[0].multiplicity()), (1, "1/2".into(), 3));
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor), and [`Invalid`](crate::ErrorKind::Invalid) for zero and in several variables.
    pub fn roots(&self, options: &Options) -> Result<Vec<Root>> {
        let f = self.trimmed();
        f.narrated(options, |cx| f.roots_within(options.method.choose(&f.ring, Task::Factors)?, cx))
    }

    fn roots_within(&self, method: Option<Chosen>, cx: &Context) -> Result<Vec<Root>> {
        let (domain, field) = (self.domain(), self.domain().field());
        if let Some(completion) = domain.completion() {
            return self.rounded_roots(completion, cx);
        } else if domain.extended().is_some() {
            return self.roots_of_factors(method, cx);
        }
        let product = self.with_roots("roots")?;
        let mut found = vec![(field.zero(1), if self.variables().is_empty() { 0 } else { product.exponent(0) })];
        for (piece, exponent) in product.pieces.iter().filter(|(piece, _)| !piece.is_constant()) {
            cx.check()?;
            let core = piece.clone().shifted(0, -(piece.valuation() as i64));
            self.ring.check_degree(core.degree(0), cx)?;
            let mut parts = vec![(core, 1)];
            if let Some(method) = method.filter(|_| !parts[0].0.is_constant()) {
                parts = method.factor(field, &parts[0].0, cx)?.1;
                parts.retain(|(factor, _)| factor.degree(0) == 1);
            }
            for (part, times) in parts {
                for (root, count) in dispatch::roots(field, &part, cx)? {
                    found.push((root, compound(count * times, *exponent)?));
                }
            }
            found.push((field.zero(1), compound(piece.valuation(), *exponent)?));
        }
        found.retain(|root| root.1 != 0);
        found.sort_indirect_by(|a, b| field.compare(&a.0, &b.0));
        let (ring, zeros) = (self.ring.over(&domain.fractions()), merge(found)?.into_iter().filter(|root| root.1 > 0));
        Ok(zeros.map(|(value, count)| Root::new(ring.polynomial(value), count as u64)).collect())
    }

    /// The product form of a polynomial in one variable that is not zero.
    pub(super) fn with_roots(&self, task: &str) -> Result<Cow<'_, Product>> {
        self.require_one_variable(task)?;
        Some(self.as_product()).filter(|product| !product.scalar.is_zero()).ok_or_else(everything_is_a_root)
    }

    fn roots_of_factors(&self, method: Option<Chosen>, cx: &Context) -> Result<Vec<Root>> {
        let is_closed = self.domain().is_closed();
        self.with_roots("roots")?;
        let mut powers = self.split(if is_closed { Depth::Factors } else { Depth::Linear }, method, cx)?.1;
        powers.retain(|(f, multiplicity)| *multiplicity > 0 && (is_closed || f.degree(0) == 1));
        let linear = powers.partition_point(|(f, _)| f.degree(0) == 1);
        powers[..linear].reverse();
        let root = |(f, multiplicity)| {
            let Factor { polynomial, field, .. } = self.ring.factor(f, multiplicity, method, cx)?;
            let (above, below) = polynomial.fraction(cx)?;
            let mut value = Product::quotient([above.coefficient_of(0, 0), below], polynomial.domain().tower());
            polynomial.ring.arithmetic(cx).negate(&mut value);
            Ok(Root { field, ..Root::new(polynomial.ring.expand(value, cx)?, multiplicity as u64) })
        };
        powers.into_iter().map(root).collect()
    }
}

fn everything_is_a_root() -> Error {
    Error::invalid("the polynomial is zero, so everything is a root")
}
