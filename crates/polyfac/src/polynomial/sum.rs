//! A sum of products, over a common denominator.

use polyfac_algebra::{Rational, sparse::TermSum};
use polyfac_rings::{Coordinates, Poly};

use super::{Arithmetic, Product, scalars::bits};
use crate::Result;

/// A monomial joins it in constant time, so a long sum of monomials takes linear time. Any other product is multiplied
/// out.
pub struct Sum {
    monomials: TermSum<Rational>,
    others: polyfac_rings::Sum,
    denominator: Option<Poly>,
}

impl Sum {
    pub fn new(arithmetic: &Arithmetic) -> Self {
        Self { monomials: Coordinates::zero(arithmetic.width).into(), others: Default::default(), denominator: None }
    }

    /// Adds a monomial, with an exponent for each variable and generator, to a sum without a denominator.
    #[inline]
    pub fn push(&mut self, arithmetic: &Arithmetic, exponents: impl IntoIterator<Item = u64>, scalar: Rational) {
        self.monomials.push(&arithmetic.scalars, exponents, scalar);
    }

    /// Adds a product, and says about how many bytes that took.
    pub fn add(&mut self, arithmetic: &Arithmetic, product: Product) -> Result<usize> {
        if product.pieces.is_empty() && self.denominator.is_none() && !product.is_quotient() {
            let Product { scalar, monomial, .. } = product;
            let exponent = |place| monomial.iter().find(|power| power.0 == place).map_or(0, |power| power.1 as u64);
            self.push(arithmetic, (0..arithmetic.width).map(exponent), scalar);
            return Ok(arithmetic.term_bytes(0));
        }
        arithmetic.cx.check()?;
        let is_quotient = product.is_quotient();
        let (above, below) = product.into_fraction();
        let mut above = arithmetic.expand(above)?;
        let below = is_quotient.then(|| arithmetic.expand(below)).transpose()?;
        if below != self.denominator {
            // n/d + a/b = (n b + a d) / (d b).
            if let Some(denominator) = &self.denominator {
                above = arithmetic.multiply(above, denominator.clone())?;
            }
            if let Some(below) = below {
                let (numerator, denominator) = std::mem::replace(self, Self::new(arithmetic)).into_parts(arithmetic)?;
                self.others.add(arithmetic.field, arithmetic.multiply(numerator, below.clone())?);
                self.denominator = Some(denominator.into_iter().try_fold(below, |b, d| arithmetic.multiply(d, b))?);
            }
        }
        let bytes = arithmetic.bytes(&above);
        self.others.add(arithmetic.field, above);
        Ok(bytes)
    }

    /// About how much memory its numerator holds.
    pub fn bytes(&self, arithmetic: &Arithmetic) -> usize {
        let monomials = self.monomials.coefficients().iter().map(|value| arithmetic.term_bytes(bits(value)));
        monomials.chain(self.others.parts().iter().map(|f| arithmetic.bytes(f))).sum()
    }

    /// The value.
    pub fn finish(self, arithmetic: &Arithmetic) -> Result<Product> {
        let (numerator, denominator) = self.into_parts(arithmetic)?;
        let mut product = arithmetic.product(numerator);
        denominator.into_iter().try_for_each(|below| arithmetic.times_power(&mut product, below, -1))?;
        Ok(product)
    }

    fn into_parts(mut self, arithmetic: &Arithmetic) -> Result<(Poly, Option<Poly>)> {
        let monomials = arithmetic.import(&self.monomials.finish(&arithmetic.scalars))?;
        if self.others.parts().is_empty() {
            return Ok((monomials, self.denominator));
        }
        self.others.add(arithmetic.field, monomials);
        Ok((self.others.finish(arithmetic.field, arithmetic.variables), self.denominator))
    }
}
