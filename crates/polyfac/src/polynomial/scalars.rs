//! The prime field of a domain: Q, or the integers modulo `p`.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Rational,
    integer::{fraction, fraction_parts},
    ring::Ring,
};

use crate::{Error, Result, limits};

/// Q, or GF(p) with its elements as the integers in `[0, p)`.
#[derive(Clone, Copy, Debug)]
pub struct Scalars<'a> {
    pub prime: Option<&'a Integer>,
}

impl Scalars<'_> {
    pub const RATIONAL: Self = Self { prime: None };

    fn reduce(&self, n: Integer) -> Rational {
        match self.prime {
            Some(p) if n.is_negative() || n >= *p => n.modulo(p).into(),
            _ => n.into(),
        }
    }

    /// The image of a fraction.
    pub fn image(&self, value: Rational) -> Result<Rational> {
        if self.prime.is_none() {
            return Ok(value);
        }
        let (numerator, denominator) = value.into_parts();
        let numerator = self.reduce(numerator);
        if denominator.is_one() {
            return Ok(numerator);
        }
        let inverse = self.inverse(&self.reduce(denominator.into())).ok_or_else(|| self.division_by_zero())?;
        Ok(self.mul(&numerator, &inverse))
    }

    /// `a b`, within the limit on integers.
    pub fn product(&self, a: Rational, b: Rational, cx: &Context) -> Result<Rational> {
        if a.is_one() || b.is_one() {
            return Ok(if a.is_one() { b } else { a });
        }
        limits::integer_bits((bits(&a) + bits(&b)) as f64, cx)?;
        Ok(self.mul(&a, &b))
    }

    /// `base^exponent`, within the limit on integers.
    pub fn power(&self, base: Rational, exponent: i64, cx: &Context) -> Result<Rational> {
        if base.is_one() {
            return Ok(base);
        }
        let base = if exponent < 0 { self.inverse(&base).ok_or_else(|| self.division_by_zero())? } else { base };
        let (numerator, denominator) = fraction_parts(&base);
        let count = exponent.unsigned_abs();
        let height = numerator.log2().max(denominator.log2());
        if self.prime.is_some() || height == 0.0 {
            return Ok(self.pow(&base, &count.into()));
        }
        limits::integer_bits(height * count as f64, cx)?;
        Ok(base.pow(count as _))
    }

    pub fn division_by_zero(&self) -> Error {
        Error::invalid(match self.prime {
            Some(_) => "division by zero: the denominator vanishes in this field",
            None => "division by zero",
        })
    }
}

impl Ring for Scalars<'_> {
    type Element = Rational;

    fn integer(&self, n: &Integer) -> Rational {
        self.reduce(n.clone())
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        if a.is_int() && b.is_int() { self.reduce(a.numerator() + b.numerator()) } else { a + b }
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        if a.is_int() && b.is_int() { self.reduce(a.numerator() - b.numerator()) } else { a - b }
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        if a.is_int() && b.is_int() { self.reduce(a.numerator() * b.numerator()) } else { a * b }
    }

    fn inverse(&self, a: &Rational) -> Option<Rational> {
        let (numerator, denominator) = fraction_parts(a);
        match self.prime {
            Some(p) => numerator.inverse_modulo(p).map(Rational::from),
            None => fraction(denominator, numerator),
        }
    }
}

/// The bits of the numerator and of the denominator together, with none for a denominator of one word.
pub fn bits(value: &Rational) -> usize {
    value.numerator().bits()
        + if value.is_int() { 0 } else { Integer::from(value.denominator().clone()).bits() / 64 * 64 }
}
