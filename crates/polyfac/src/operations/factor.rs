//! Factors, square-free parts and the test of irreducibility.

use std::{borrow::Cow, collections::BTreeMap};

use polyfac_algebra::{Context, Integer, Rational, poly::Factored};

use super::{
    choice::Chosen,
    pieces::{Depth, Powers, canonical_order, sorted},
};
use crate::{
    Error, Factor, Factorization, Method, Options, Polynomial, Result, limits,
    method::Task,
    polynomial::{Body, Dense, Product, Terms},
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

    #[inline]
    pub(crate) fn factor_by(&self, method: Method, cx: &Context) -> Result<Factorization> {
        let Some(method) = method.choose(&self.ring, Task::Factors, cx)? else { return self.factor_within(cx) };
        let (unit, powers) = self.split_pieces(&self.as_product(), Depth::By(method), cx)?;
        self.assemble(unit, powers, |_| true, Some(method), cx)
    }

    pub(crate) fn factor_within(&self, cx: &Context) -> Result<Factorization> {
        if let Some(completion) = self.domain().completion() {
            return self.rounded_factors(completion, cx);
        }
        match &self.body {
            Body::Dense(dense) if !dense.coefficients.is_empty() => {
                limits::degree(dense.degree(self.ring.layout()) as u64, cx)?;
                Ok(self.sorted(
                    self.domain().univariate().factor(&dense.coefficients, None, cx)?,
                    dense.denominator.clone(),
                ))
            }
            _ => {
                let (unit, powers) = self.split_pieces(&self.as_product(), Depth::Factors(None), cx)?;
                self.assemble(unit, powers, |_| true, None, cx)
            }
        }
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
        self.narrated(options, |cx| self.small_factors(max_degree, options.method, cx))
    }

    fn small_factors(&self, max_degree: usize, method: Method, cx: &Context) -> Result<Factorization> {
        let method = method.choose(&self.ring, Task::Factors, cx)?;
        let (product, layout) = (self.coprime_pieces(cx)?, self.ring.layout());
        // The rests of several pieces might share a factor, which only splitting them shows.
        let bound = (product.pieces.len() == 1).then_some(max_degree.min(cx.limits().degree as usize));
        let (unit, mut powers) = self.split_pieces(&product, method.map_or(Depth::Factors(bound), Depth::By), cx)?;
        let is_small = |f: &Terms| layout.total_degree(f) <= max_degree as u128;
        let large = powers.split_off(powers.partition_point(|(f, _)| is_small(f)));
        powers.extend(sorted(self.group_by_multiplicity(large, cx)?, layout)?);
        self.assemble(unit, powers, is_small, method, cx)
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
            let product = self.coprime_pieces(cx)?;
            let depth = if product.pieces.len() == 1 { Depth::Squarefree } else { Depth::Factors(None) };
            let (unit, powers) = self.split_pieces(&product, depth, cx)?;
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
        self.narrated(options, |cx| match options.method.choose(&self.ring, Task::Irreducibility, cx)? {
            Some(method) => self.is_irreducible_by(method, cx),
            None => self.is_irreducible_within(cx),
        })
    }

    fn is_irreducible_by(&self, method: Chosen, cx: &Context) -> Result<bool> {
        self.is_one_irreducible_piece(|product, piece| match self.domain().is_closed() {
            true => self.has_one_factor(product, Some(method), cx),
            false => method.is_irreducible(self.domain(), piece, cx),
        })
    }

    fn has_one_factor(&self, product: &Product, method: Option<Chosen>, cx: &Context) -> Result<bool> {
        match &self.split_pieces(product, method.map_or(Depth::Factors(None), Depth::By), cx)?.1[..] {
            [(factor, 1)] => Ok(self.ring.conjugate(factor, method, cx)?.is_none()),
            _ => Ok(false),
        }
    }

    pub(crate) fn is_irreducible_within(&self, cx: &Context) -> Result<bool> {
        let (layout, engine) = (self.ring.layout(), self.domain().univariate());
        if self.domain().completion().is_some() && !self.as_product().has_poles(layout) {
            return self.has_one_rounded_factor(cx);
        } else if let Body::Dense(dense) = &self.body {
            return Ok(dense.degree(layout) > 0 && engine.is_irreducible(&dense.coefficients, cx)?);
        }
        self.is_one_irreducible_piece(|product, piece| {
            if self.domain().is_closed() && layout.variables == 1 {
                Ok(piece.degree(0) == 1)
            } else if !self.ring.is_dense() {
                self.has_one_factor(product, None, cx)
            } else if layout.valuation(piece) > 0 {
                Ok(layout.total_degree(piece) == 1)
            } else {
                engine.is_irreducible(&Dense::from_terms(piece, 0, layout, cx)?.coefficients, cx)
            }
        })
    }

    /// Whether it is a constant times one variable, or times one piece that passes `test`.
    fn is_one_irreducible_piece(&self, test: impl FnOnce(&Product, &Terms) -> Result<bool>) -> Result<bool> {
        let (product, layout) = (self.as_product(), self.ring.layout());
        if product.has_poles(layout) {
            return Err(Product::not_a_polynomial());
        }
        let variables = product.monomial.iter().filter(|power| power.0 < layout.variables);
        let pieces: Vec<_> = product.pieces.iter().filter(|(piece, _)| !layout.is_constant(piece)).collect();
        match (&variables.collect::<Vec<_>>()[..], &pieces[..]) {
            ([(_, 1)], []) => Ok(true),
            ([], [(piece, 1)]) => test(&product, piece),
            _ => Ok(false),
        }
    }

    /// The pieces, multiplied into one where that is plainly cheaper than factoring them to find what they share.
    fn coprime_pieces(&self, cx: &Context) -> Result<Cow<'_, Product>> {
        const LARGEST_EXPONENT: i64 = 16;
        let mut product = self.as_product();
        let is_small = product.pieces.iter().all(|piece| (1..=LARGEST_EXPONENT).contains(&piece.1));
        if self.variables().len() == 1 && product.pieces.len() > 1 && is_small {
            let pieces = &mut product.to_mut().pieces;
            *pieces = vec![(self.multiply(std::mem::take(pieces), cx)?, 1)];
        }
        Ok(product)
    }

    fn multiply(&self, powers: Powers, cx: &Context) -> Result<Terms> {
        let (arithmetic, mut product) = (self.ring.arithmetic(cx), Product::from(Rational::ONE));
        for (base, exponent) in powers {
            let mut power = Product::from(base);
            arithmetic.raise(&mut power, exponent)?;
            arithmetic.times(&mut product, power)?;
        }
        arithmetic.expand(product)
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
        is_split: impl Fn(&Terms) -> bool,
        method: Option<Chosen>,
        cx: &Context,
    ) -> Result<Factorization> {
        let factor = |(f, multiplicity): (Terms, i64)| match is_split(&f) {
            true => self.ring.factor(f, multiplicity, method, cx),
            false => Ok(Factor { split: false, ..Factor::new(self.ring.normalized(f, cx)?, multiplicity) }),
        };
        Ok(Factorization::new(unit, powers.into_iter().map(factor).collect::<Result<_>>()?))
    }

    /// The engine's answer for one piece, whose vectors are moved and not copied.
    pub(super) fn sorted(&self, Factored { unit, mut factors }: Factored, denominator: Integer) -> Factorization {
        factors.sort_unstable_by(|f, g| canonical_order(&f.coefficients, &g.coefficients));
        let factors =
            factors.into_iter().map(|f| Factor::new(self.ring.polynomial(f.coefficients), f.multiplicity as i64));
        Factorization::new(self.ring.polynomial(Dense::constant(unit, denominator)), factors.collect())
    }
}
