//! A sum of products and quotients, as it is being read or built.

use polyfac_algebra::{Rational, sparse::TermSum};
use polyfac_rings::{Coordinates, Poly};

use super::{Arithmetic, Product, scalars::bits};
use crate::{Result, limits};

/// A monomial joins it in constant time, whatever the signs of its exponents. A product is multiplied out. Quotients
/// wait for the end, when all denominators are known.
pub struct Sum {
    monomials: TermSum<Rational>,
    others: polyfac_rings::Sum,
    quotients: Vec<Product>,
}

impl Sum {
    pub fn new(arithmetic: &Arithmetic) -> Self {
        Self {
            monomials: Coordinates::zero(arithmetic.width).into(),
            others: Default::default(),
            quotients: Vec::new(),
        }
    }

    /// Adds a monomial, with an exponent for each variable and generator.
    #[inline]
    pub fn push(&mut self, arithmetic: &Arithmetic, exponents: impl IntoIterator<Item = u64>, scalar: Rational) {
        self.monomials.push(&arithmetic.scalars, exponents, scalar);
    }

    /// Adds a product, and says about how many bytes that took.
    pub fn add(&mut self, arithmetic: &Arithmetic, product: Product) -> Result<usize> {
        if product.is_quotient() {
            let bytes = arithmetic.bytes_of(&product);
            self.quotients.push(product);
            return Ok(bytes);
        } else if product.pieces.is_empty() {
            let Product { scalar, monomial, .. } = product;
            let exponent = |place| monomial.iter().find(|power| power.0 == place).map_or(0, |power| power.1 as u64);
            self.push(arithmetic, (0..arithmetic.width).map(exponent), scalar);
            return Ok(arithmetic.term_bytes(0));
        }
        arithmetic.cx.check()?;
        let terms = arithmetic.expand(product)?;
        let bytes = arithmetic.bytes(&terms);
        self.others.add(arithmetic.field, terms);
        Ok(bytes)
    }

    /// About how much memory it holds.
    pub fn bytes(&self, arithmetic: &Arithmetic) -> usize {
        let monomials = self.monomials.coefficients().iter().map(|value| arithmetic.term_bytes(bits(value)));
        let quotients = self.quotients.iter().map(|quotient| arithmetic.bytes_of(quotient));
        monomials.chain(self.others.parts().iter().map(|f| arithmetic.bytes(f))).chain(quotients).sum()
    }

    /// The value, in lowest terms.
    pub fn finish(mut self, arithmetic: &Arithmetic) -> Result<Product> {
        let mut quotients = std::mem::take(&mut self.quotients);
        let whole = arithmetic.product(self.into_polynomial(arithmetic)?);
        if quotients.is_empty() {
            return Ok(whole);
        }
        arithmetic.cx.report("adding fractions", 0, 0);
        let monomials = Vec::from_iter(quotients.extract_if(.., |quotient| quotient.pieces.is_empty()));
        quotients.extend([whole, Self::laurent(arithmetic, monomials)?]);
        arithmetic.sum_of_quotients(quotients)
    }

    /// The sum of monomials with negative exponents, over the lcm of their denominators.
    fn laurent(arithmetic: &Arithmetic, monomials: Vec<Product>) -> Result<Product> {
        let (mut least, mut sum) = (vec![0; arithmetic.width], Self::new(arithmetic));
        monomials.iter().flat_map(|term| &term.monomial).for_each(|&(place, e)| least[place] = e.min(least[place]));
        limits::bytes(monomials.len() as f64 * arithmetic.term_bytes(0) as f64, arithmetic.cx)?;
        for Product { scalar, monomial, .. } in monomials {
            let mut exponents = Vec::from_iter(least.iter().map(|least| least.unsigned_abs()));
            for (place, exponent) in monomial {
                exponents[place] = limits::exponent(Some(exponent - least[place]))? as u64;
            }
            sum.push(arithmetic, exponents, scalar);
        }
        let mut product = arithmetic.product(sum.into_polynomial(arithmetic)?);
        let monomial = least.into_iter().enumerate().filter(|power| power.1 < 0).collect();
        arithmetic.times(&mut product, Product { monomial, ..Rational::ONE.into() })?;
        Ok(product)
    }

    fn into_polynomial(mut self, arithmetic: &Arithmetic) -> Result<Poly> {
        let monomials = arithmetic.import(&self.monomials.finish(&arithmetic.scalars))?;
        if self.others.parts().is_empty() {
            return Ok(monomials);
        }
        self.others.add(arithmetic.field, monomials);
        Ok(self.others.finish(arithmetic.field, arithmetic.variables))
    }
}
