//! Factors, square-free parts and the test of irreducibility.

use std::{borrow::Cow, collections::BTreeMap};

use polyfac_algebra::Context;
use polyfac_factor::dispatch::{self, Depth};
use polyfac_rings::Poly;

use super::{choice::Chosen, pieces::Powers};
use crate::{
    Error, Factor, Factorization, Method, Options, Polynomial, Result,
    method::Task,
    polynomial::{Body, Product},
};

impl Polynomial {
    /// The irreducible factors, under the default [`Options`].
    ///
    /// ```
    /// use polyfac::Polynomial;
    ///
    /// let f: Polynomial = "x^1000000000*(x^2 - 1)/(x^3 - 1)".parse()?;
    /// assert_eq!(f.factor()?.to_string(), "x^1000000000*(x + 1)/(x^2 + x + 1)");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if the degree of a piece in one variable passes 10^7, if a step would need
    /// too much memory, or if the unit or a multiplicity is too large. [`Invalid`](crate::ErrorKind::Invalid) in
    /// several variables over Q_p.
    pub fn factor(&self) -> Result<Factorization> {
        self.factor_with(&Options::new())
    }

    /// The irreducible factors. See [`Options`] for an example.
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor).
    pub fn factor_with(&self, options: &Options) -> Result<Factorization> {
        self.narrated(options, |cx| {
            // The tests of the command and of Python need a bug.
            debug_assert!(self.variables() != ["planted_bug"], "a planted bug");
            self.factor_by(options.method, cx)
        })
    }

    pub(crate) fn factor_by(&self, method: Method, cx: &Context) -> Result<Factorization> {
        let method = method.choose(&self.ring, Task::Factors)?;
        if let Some(completion) = self.domain().completion() {
            return self.rounded_factors(completion, cx);
        }
        let (unit, powers) = self.split(Depth::Factors, method, cx)?;
        if self.domain().extended().is_some() {
            return self.assemble(unit, powers, |_| true, method, cx);
        }
        let factors = powers.into_iter().map(|(f, multiplicity)| Factor::new(self.ring.polynomial(f), multiplicity));
        Ok(Factorization::new(unit, factors.collect()))
    }

    /// The irreducible factors of total degree at most `max_degree`, and the rest as one part for each multiplicity,
    /// marked as not [split](Factor::is_split). In one variable over a finite field this is much faster than factoring.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let answer = "x^6 - 1".parse::<Polynomial>()?.factor_up_to(1, &Options::new())?;
    /// assert_eq!(answer.to_string(), "(x - 1)*(x + 1)*(x^4 + x^2 + 1)");
    /// assert!(!answer.factors()[2].is_split());
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor), and [`Invalid`](crate::ErrorKind::Invalid) if `max_degree` is zero or the
    /// domain is a closure, R, C or Q_p.
    pub fn factor_up_to(&self, max_degree: usize, options: &Options) -> Result<Factorization> {
        if max_degree == 0 {
            return Err(Error::invalid("the greatest degree must be at least 1"));
        } else if self.domain().is_closed() || self.domain().completion().is_some() {
            return Err(Error::invalid(
                "over a closure, R, C or Q_p there is no bound on the degree: ask for all the factors",
            ));
        }
        self.narrated(options, |cx| {
            let (method, whole) = (options.method.choose(&self.ring, Task::Factors)?, self.with_pieces_joined(cx)?);
            // The rests of several pieces might share a factor, which only splitting them shows.
            let bound = Depth::UpTo(max_degree.min(cx.limits().degree as usize));
            let (unit, mut powers) =
                whole.split(if whole.pieces() == 1 { bound } else { Depth::Factors }, method, cx)?;
            let is_small = |f: &Poly| f.total_degree(self.variables().len()) <= max_degree as u128;
            let large = powers.split_off(powers.partition_point(|(f, _)| is_small(f)));
            powers.extend(self.ring.sorted(self.group_by_multiplicity(large, cx)?, cx)?);
            self.assemble(unit, powers, is_small, method, cx)
        })
    }

    /// The square-free decomposition: one part for each multiplicity that occurs, in order of multiplicity.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let f: Polynomial = "x^5 - x^3".parse()?;
    /// assert_eq!(f.squarefree(&Options::new())?.to_string(), "(x^2 - 1)*x^3");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor).
    pub fn squarefree(&self, options: &Options) -> Result<Factorization> {
        options.run(self.words(), |cx| {
            let whole = self.with_pieces_joined(cx)?;
            let depth = if whole.pieces() == 1 { Depth::Squarefree } else { Depth::Factors };
            let (unit, powers) = whole.split(depth, None, cx)?;
            self.assemble(unit, self.group_by_multiplicity(powers, cx)?, |_| false, None, cx)
        })
    }

    /// Whether it has exactly one factor, and that once. The content counts as a unit, so `2x + 2` is irreducible over
    /// Z. Constants are not. In one variable this is faster than factoring, above all when the answer is no.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// assert!("x^4 + 1".parse::<Polynomial>()?.is_irreducible(&Options::new())?);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor), and [`Invalid`](crate::ErrorKind::Invalid) for a quotient.
    pub fn is_irreducible(&self, options: &Options) -> Result<bool> {
        self.narrated(options, |cx| self.is_irreducible_by(options.method, cx))
    }

    pub(crate) fn is_irreducible_by(&self, method: Method, cx: &Context) -> Result<bool> {
        self.lowest(cx)?.is_irreducible_within(method.choose(&self.ring, Task::Irreducibility)?, cx)
    }

    fn is_irreducible_within(&self, method: Option<Chosen>, cx: &Context) -> Result<bool> {
        let (domain, product, count) = (self.domain(), self.as_product(), self.variables().len());
        if product.has_poles(count) {
            return Err(Product::not_a_polynomial());
        } else if domain.completion().is_some() {
            return self.has_one_rounded_factor(cx);
        }
        let variables = Vec::from_iter(product.monomial.iter().filter(|power| power.0 < count));
        let pieces = Vec::from_iter(product.pieces.iter().filter(|(piece, _)| !piece.is_free_of(count)));
        let ([], [(f, 1)]) = (&variables[..], &pieces[..]) else {
            return Ok(matches!((&variables[..], &pieces[..]), ([(_, 1)], [])));
        };
        match method {
            Some(method) if !domain.is_closed() => method.is_irreducible(domain.field(), f, cx),
            None if count == 1 && (domain.is_closed() || f.valuation() > 0) => Ok(f.degree(0) == 1),
            None if !domain.is_closed() && domain.functions().is_none() => {
                self.ring.check_degree(f.degree(0), cx)?;
                dispatch::is_irreducible(domain.field(), f, cx).map_err(Error::from)
            }
            _ => match &self.split(Depth::Factors, method, cx)?.1[..] {
                [(factor, 1)] => Ok(self.ring.conjugate(factor, method, cx)?.is_none()),
                _ => Ok(false),
            },
        }
    }

    /// The same with its pieces multiplied into one, where that is plainly cheaper than factoring them to find what
    /// they share.
    fn with_pieces_joined(&self, cx: &Context) -> Result<Cow<'_, Self>> {
        const LARGEST_EXPONENT: i64 = 16;
        let Body::Product(product) = &self.body else { return Ok(Cow::Borrowed(self)) };
        let is_small = product.pieces.iter().all(|piece| (1..=LARGEST_EXPONENT).contains(&piece.1));
        if self.variables().len() != 1 || product.pieces.len() <= 1 || !is_small {
            return Ok(Cow::Borrowed(self));
        }
        let mut product = product.clone();
        product.pieces = vec![(self.multiply(std::mem::take(&mut product.pieces), cx)?, 1)];
        Ok(Cow::Owned(Self { ring: self.ring.clone(), body: Body::Product(product) }))
    }

    /// The number of sums that it is written with.
    pub(super) fn pieces(&self) -> usize {
        match &self.body {
            Body::Sum(_) => 1,
            _ => self.as_product().pieces.len(),
        }
    }

    fn multiply(&self, powers: Powers, cx: &Context) -> Result<Poly> {
        let arithmetic = self.ring.arithmetic(cx);
        arithmetic.expand(arithmetic.product_of_powers(powers)?)
    }

    /// One product for each multiplicity, in its order.
    fn group_by_multiplicity(&self, powers: Powers, cx: &Context) -> Result<Powers> {
        let mut groups = BTreeMap::<i64, Powers>::new();
        for (factor, multiplicity) in powers {
            groups.entry(multiplicity).or_default().push((factor, 1));
        }
        groups.into_iter().map(|(multiplicity, group)| Ok((self.multiply(group, cx)?, multiplicity))).collect()
    }

    fn assemble(
        &self,
        unit: Self,
        powers: Powers,
        is_split: impl Fn(&Poly) -> bool,
        method: Option<Chosen>,
        cx: &Context,
    ) -> Result<Factorization> {
        let factor = |(f, multiplicity): (Poly, i64)| match is_split(&f) {
            true => self.ring.factor(f, multiplicity, method, cx),
            false => Ok(Factor { split: false, ..Factor::new(self.ring.normalized(f, cx)?, multiplicity) }),
        };
        Ok(Factorization::new(unit, powers.into_iter().map(factor).collect::<Result<_>>()?))
    }
}
