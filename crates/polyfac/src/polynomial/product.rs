//! A product that is not multiplied out.

use polyfac_algebra::{Rational, integer_poly::content, ring::Ring};
use polyfac_rings::{Coordinates, Poly, Tower};
use smallvec::SmallVec;

use super::Arithmetic;
use crate::{Error, Result, limits};

/// `scalar * monomial * pieces`, each to its power. Zero has neither monomial nor pieces.
///
/// Only what involves a variable has a negative exponent; then the product is a rational function.
#[derive(Clone, Debug, PartialEq)]
pub struct Product {
    pub scalar: Rational,
    /// Distinct *places*, each with an exponent that is not zero. A place is the index of a variable or of a generator
    /// in [`Coordinates`].
    pub monomial: SmallVec<[(usize, i64); 2]>,
    /// Each has two coordinates or more, unless it is a denominator. One without a variable has the exponent one.
    pub pieces: Vec<(Poly, i64)>,
}

impl From<Rational> for Product {
    fn from(scalar: Rational) -> Self {
        Self { scalar, monomial: SmallVec::new(), pieces: Vec::new() }
    }
}

impl Product {
    /// `f` as one piece, unless it is a monomial in the variables and the generators.
    pub fn new(f: Poly, tower: &Tower) -> Self {
        let monomial = (f.len() <= 1).then(|| tower.coordinates(&f)).and_then(|terms| Self::monomial(&terms));
        monomial.unwrap_or_else(|| Self { pieces: vec![(f, 1)], ..Rational::ONE.into() })
    }

    /// `terms`, if there is at most one.
    pub fn monomial(terms: &Coordinates) -> Option<Self> {
        let [scalar] = terms.coefficients() else { return terms.is_empty().then(|| Rational::ZERO.into()) };
        let powers = terms.monomial(0).enumerate().filter(|&(_, exponent)| exponent > 0);
        Some(Self {
            monomial: powers.map(|(place, exponent)| (place, exponent as i64)).collect(),
            ..scalar.clone().into()
        })
    }

    /// A power of the variable or generator at `place`.
    pub fn power_of(place: usize, exponent: i64) -> Self {
        Self { monomial: SmallVec::from_slice(&[(place, exponent)]), ..Rational::ONE.into() }
    }

    pub fn is_quotient(&self) -> bool {
        self.monomial.iter().any(|&(_, exponent)| exponent < 0) || self.pieces.iter().any(|&(_, exponent)| exponent < 0)
    }

    pub fn not_a_polynomial() -> Error {
        Error::invalid("this needs a polynomial, not a quotient of polynomials")
    }

    /// The exponent of `place` in the monomial.
    pub fn exponent(&self, place: usize) -> i64 {
        self.monomial.iter().find(|power| power.0 == place).map_or(0, |power| power.1)
    }

    pub fn mentions(&self, place: usize) -> bool {
        self.exponent(place) != 0 || self.pieces.iter().any(|(piece, _)| piece.column(place).any(|e| e > 0))
    }

    /// The total degrees of the numerator and of the denominator, in so many variables.
    pub fn degrees(&self, variables: usize) -> [u128; 2] {
        let powers = self.monomial.iter().map(|&(place, exponent)| (u128::from(place < variables), exponent));
        let pieces = self.pieces.iter().map(|(piece, exponent)| (piece.total_degree(variables), *exponent));
        powers.chain(pieces).fold([0; 2], |mut sums: [u128; 2], (degree, exponent)| {
            let sum = &mut sums[usize::from(exponent < 0)];
            *sum = sum.saturating_add(degree.saturating_mul(exponent.unsigned_abs().into()));
            sums
        })
    }

    /// The sum of terms that it is, if it was not written as a product.
    pub fn into_sum(mut self) -> std::result::Result<Poly, Self> {
        let is_sum = matches!(self.pieces[..], [(_, 1)]) && self.scalar.is_one() && self.monomial.is_empty();
        if is_sum { Ok(self.pieces.swap_remove(0).0) } else { Err(self) }
    }

    /// Forgets the variables that `kept` marks false, which must not occur.
    pub fn retain_variables(&mut self, kept: &[bool]) {
        let old = Vec::from_iter((0..kept.len()).filter(|&variable| kept[variable]));
        self.monomial
            .iter_mut()
            .for_each(|(place, _)| *place -= kept.iter().take(*place).filter(|&&kept| !kept).count());
        for (piece, _) in &mut self.pieces {
            *piece = piece.substitute(old.len(), &|all, new| new.iter_mut().zip(&old).for_each(|(e, &v)| *e = all[v]));
        }
    }

    /// The numerator and the denominator.
    pub fn into_fraction(mut self) -> (Self, Self) {
        let mut denominator = Self::from(Rational::ONE);
        denominator.pieces = self.pieces.extract_if(.., |piece| piece.1 < 0).map(|(piece, n)| (piece, -n)).collect();
        denominator.monomial =
            self.monomial.iter().filter(|power| power.1 < 0).map(|&(place, n)| (place, -n)).collect();
        self.monomial.retain(|power| power.1 > 0);
        (self, denominator)
    }

    /// The scalar times the powers of all but so many variables.
    pub fn coefficient(&self, variables: usize) -> Self {
        let monomial = self.monomial.iter().copied().filter(|power| power.0 >= variables).collect();
        Self { monomial, ..self.scalar.clone().into() }
    }
}

impl Arithmetic<'_> {
    /// Multiplies `left` by `right` without multiplying anything out.
    pub fn times(&self, left: &mut Product, mut right: Product) -> Result<()> {
        left.scalar = self.scalars.product(std::mem::take(&mut left.scalar), right.scalar, self.cx)?;
        if left.scalar.is_zero() {
            *left = Rational::ZERO.into();
            return Ok(());
        }
        for (place, exponent) in right.monomial {
            match left.monomial.iter().position(|power| power.0 == place) {
                None => left.monomial.push((place, exponent)),
                Some(index) if left.monomial[index].1 == -exponent => drop(left.monomial.remove(index)),
                Some(index) => left.monomial[index].1 = limits::exponent(Some(left.monomial[index].1 + exponent))?,
            }
        }
        left.pieces.append(&mut right.pieces);
        Ok(())
    }

    /// Multiplies `product` by `base^exponent`.
    pub fn times_power(&self, product: &mut Product, base: Poly, exponent: i64) -> Result<()> {
        let mut power = self.product(base);
        self.raise(&mut power, exponent)?;
        self.times(product, power)
    }

    /// The product of some powers, not multiplied out.
    pub fn product_of_powers(&self, powers: impl IntoIterator<Item = (Poly, i64)>) -> Result<Product> {
        let mut product = Product::from(Rational::ONE);
        powers.into_iter().try_for_each(|(base, exponent)| self.times_power(&mut product, base, exponent))?;
        Ok(product)
    }

    /// A constant that is given in the generators.
    pub fn algebraic(&self, constant: &Coordinates) -> Result<Product> {
        let terms = constant.in_last_variables(self.width);
        Product::monomial(&terms).map_or_else(|| Ok(self.product(self.import(&terms)?)), Ok)
    }

    /// Raises `base` to a power without multiplying anything out, except constants.
    pub fn raise(&self, base: &mut Product, exponent: i64) -> Result<()> {
        if exponent == 0 {
            *base = Rational::ONE.into();
            return Ok(());
        }
        let constant = self.take_algebraic_constant(base, exponent)?;
        base.scalar = self.scalars.power(std::mem::take(&mut base.scalar), exponent, self.cx)?;
        let of_monomial = base.monomial.iter_mut().map(|power| &mut power.1);
        for power in of_monomial.chain(base.pieces.iter_mut().map(|piece| &mut piece.1)) {
            *power = limits::exponent(power.checked_mul(exponent))?;
        }
        match constant {
            Some(constant) => self.times(base, self.product(self.constant_power(constant, exponent)?)),
            None => Ok(()),
        }
    }

    /// Removes the part of `base` that lies in the extension field and cannot carry `exponent` as a symbol.
    fn take_algebraic_constant(&self, base: &mut Product, exponent: i64) -> Result<Option<Poly>> {
        if self.width == self.variables {
            return Ok(None);
        }
        let mut constant = Product::from(Rational::ONE);
        constant.pieces = base.pieces.extract_if(.., |(piece, _)| piece.is_constant()).collect();
        while let Some(index) = base.monomial.iter().position(|power| exponent < 0 && power.0 >= self.variables) {
            constant.monomial.push(base.monomial.remove(index));
        }
        (!constant.pieces.is_empty() || !constant.monomial.is_empty()).then(|| self.expand(constant)).transpose()
    }

    pub fn negate(&self, product: &mut Product) {
        product.scalar = self.scalars.neg(&product.scalar);
    }

    /// Whether the content of a product over Q is an integer.
    pub fn is_integral(&self, product: &Product) -> Result<bool> {
        let is_plain = |(f, exponent): &(Poly, i64)| *exponent > 0 && f.denominator().is_one();
        Ok(product.scalar.is_int() && product.pieces.iter().all(is_plain) || self.content(product)?.is_int())
    }

    /// The content of a product over Q, which is not negative. By Gauss's lemma it is the product of the contents.
    pub fn content(&self, product: &Product) -> Result<Rational> {
        let mut total = product.scalar.clone();
        for (piece, exponent) in &product.pieces {
            self.cx.check()?;
            let own = Rational::from(content(piece.terms().coefficients())) / piece.denominator();
            total = self.scalars.product(total, self.scalars.power(own, *exponent, self.cx)?, self.cx)?;
        }
        Ok(if total < Rational::ZERO { -total } else { total })
    }
}
