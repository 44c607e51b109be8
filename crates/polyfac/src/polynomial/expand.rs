//! Multiplies products out, after an estimate of the result has passed the limits.

use polyfac_algebra::{Context, Rational};
use polyfac_rings::{BaseField, Coordinates, Poly, Sum};

use super::{
    Product, estimate,
    scalars::{Scalars, bits},
};
use crate::{Domain, Error, Result, limits};

/// The powers of a root of unity have fewer bits than this, beyond a few times those of the root, in any field that a
/// user can wait for.
const BITS_OF_GROWTH: usize = 1 << 16;

/// The ring in which one polynomial is built, and the context of the call.
#[derive(Clone, Copy)]
pub struct Arithmetic<'a> {
    pub domain: &'a Domain,
    pub field: &'a BaseField,
    pub scalars: Scalars<'a>,
    /// Those of a [`Poly`]: the ring's own, and then the symbols of a function field that are not constants.
    pub variables: usize,
    /// The variables and the generators of the constants, which is what [`Coordinates`] and monomials have.
    pub width: usize,
    pub cx: &'a Context<'a>,
}

impl<'a> Arithmetic<'a> {
    pub fn new(domain: &'a Domain, variables: usize, cx: &'a Context<'a>) -> Self {
        let (field, scalars) = (domain.field(), Scalars { prime: domain.prime() });
        let width = variables + domain.symbols().len();
        Self { domain, field, scalars, variables: variables + domain.formal_symbols(), width, cx }
    }

    /// The memory of one coordinate of so many bits, with its exponents.
    pub fn term_bytes(&self, bits: usize) -> usize {
        size_of::<Rational>() + size_of::<u64>() * self.width + if bits > 128 { bits / 8 } else { 0 }
    }

    /// The memory of `f`.
    pub fn bytes(&self, f: &Poly) -> usize {
        f.len() * self.term_bytes(0) + 8 * f.words()
    }

    /// The memory of `product`.
    pub fn bytes_of(&self, product: &Product) -> usize {
        let of_piece = |(piece, _): &(Poly, i64)| size_of::<Poly>() + 2 * self.bytes(piece);
        size_of::<Product>() + bits(&product.scalar) / 8 + product.pieces.iter().map(of_piece).sum::<usize>()
    }

    /// `f` as a product.
    pub fn product(&self, f: Poly) -> Product {
        Product::new(f, self.domain.tower())
    }

    /// A product that is not a quotient, multiplied out.
    pub fn expand(&self, product: Product) -> Result<Poly> {
        if product.is_quotient() {
            return Err(Product::not_a_polynomial());
        }
        let product = match product.into_sum() {
            Ok(sum) => return Ok(sum),
            Err(product) => product,
        };
        estimate::check(self, &product)?;
        let exponents = Vec::from_iter((0..self.width).map(|place| product.exponent(place) as u64));
        let (monomial, generators) = exponents.split_at(self.variables);
        let constant = self.constant(&product.scalar, generators)?;
        let power =
            |(piece, n): (Poly, i64)| if n == 1 { Ok(piece) } else { self.field.pow(&piece, &n.into(), self.cx) };
        let level = product.pieces.into_iter().map(power).collect::<std::result::Result<Vec<_>, _>>();
        let mut level = level?;
        while level.len() > 1 {
            let pair = |pair: &[Poly]| if let [f, g] = pair { self.mul(f, g) } else { Ok(pair[0].clone()) };
            level = level.chunks(2).map(pair).collect::<Result<_>>()?;
        }
        let whole = match level.pop() {
            Some(f) if self.field.is_one(&constant) => f,
            Some(f) => self.mul(&f, &constant)?,
            None => constant,
        };
        Ok(whole.times_monomial(monomial))
    }

    /// The product of two polynomials, within the limits.
    pub fn multiply(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        estimate::check_pair(self, f, g).and_then(|()| self.mul(f, g))
    }

    /// A power of a polynomial, within the limits.
    pub fn power(&self, f: &Poly, exponent: u64) -> Result<Poly> {
        match exponent {
            1 => Ok(f.clone()),
            2 => self.multiply(f, f),
            _ => self.expand(self.product_of_powers([(f.clone(), limits::exponent(exponent.try_into().ok())?)])?),
        }
    }

    fn mul(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        self.field.mul(f, g, self.cx).map_err(Error::from)
    }

    /// The polynomial with these coordinates, in which a generator may have any exponent.
    pub fn import(&self, terms: &Coordinates) -> Result<Poly> {
        let (tower, first) = (self.domain.tower(), self.variables);
        if !tower.is_simple() {
            let algebraic = (0..terms.len()).filter(|&term| terms.monomial(term).skip(first).any(|e| e > 0));
            limits::integers(algebraic.count() as f64 * self.field.degree() as f64, 0.0, self.cx)?;
        }
        if tower.degrees().iter().zip(first..).all(|(&degree, place)| terms.degree(place) < degree as u64) {
            return tower.import(terms, self.cx).map_err(Error::from);
        }
        let mut sum = Sum::default();
        for (monomial, part) in terms.collect(&|place, exponent| if place < first { 0 } else { exponent }) {
            let value = self.constant(&Rational::ONE, &monomial[first..])?;
            let held: usize = sum.parts().iter().map(|f| self.bytes(f)).sum();
            limits::bytes(held as f64 + part.len() as f64 * self.bytes(&value) as f64, self.cx)?;
            let part = self.field.embed(&part.in_first_variables(first), self.cx)?;
            sum.add(self.field, self.mul(&part, &value)?);
        }
        Ok(sum.finish(self.field, first))
    }

    /// `scalar` times powers of the generators.
    fn constant(&self, scalar: &Rational, exponents: &[u64]) -> Result<Poly> {
        let (tower, mut value) = (self.domain.tower(), self.field.scalar(self.variables, scalar));
        for (generator, &exponent) in tower.generators().iter().zip(exponents).filter(|power| *power.1 > 0) {
            let generator = tower.import(&generator.in_last_variables(self.width), self.cx);
            value = self.mul(&value, &self.constant_power(generator?, exponent as i64)?)?;
        }
        Ok(value)
    }

    /// A power of a constant, within the limit on integers.
    pub fn constant_power(&self, mut base: Poly, exponent: i64) -> Result<Poly> {
        let (field, cx, mut power) = (self.field, self.cx, self.field.one(self.variables));
        if exponent < 0 && base.is_empty() {
            return Err(self.scalars.division_by_zero());
        } else if exponent < 0 {
            base = field.divide(&power, &base, cx)?;
        }
        let exponent = exponent.unsigned_abs();
        if field.prime().is_some() {
            return field.pow(&base, &exponent.into(), cx).map_err(Error::from);
        }
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            if power.log_height() > BITS_OF_GROWTH as f64 + 4.0 * base.log_height() {
                limits::integers(field.degree() as f64, power.log_height() * f64::from(bit + 1).exp2(), cx)?;
            }
            power = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, &base)?;
            }
        }
        Ok(power)
    }
}
