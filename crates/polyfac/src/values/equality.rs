//! Equality and hashing by value: whatever the form, the order of the variables, and the field that holds the value.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher};

use polyfac_algebra::Context;
use polyfac_rings::Poly;

use super::operators::unwrapped;
use crate::{ErrorKind, Options, Polynomial, Result, polynomial::multisets};

/// The terms count towards the hash if the degrees leave room for no more than this many.
const MOST_HASHED_TERMS: f64 = 8192.0;

impl Polynomial {
    /// `self == other`. Products are compared by gcds of their pieces, and are not multiplied out. Values of different
    /// characteristics are never equal.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let f: Polynomial = "(x^2 - 1)^(10^15)".parse()?;
    /// assert!(f.checked_eq(&"(x - 1)^(10^15) (x + 1)^(10^15)".parse()?, &Options::new())?);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if a gcd or a power of a constant would be too large.
    pub fn checked_eq(&self, other: &Self, options: &Options) -> Result<bool> {
        options.run(self.words().max(other.words()), |cx| self.equals(other, cx))
    }

    fn equals(&self, other: &Self, cx: &Context) -> Result<bool> {
        if self.domain().prime() != other.domain().prime() || self.total_degree() != other.total_degree() {
            return Ok(false);
        }
        let Some((ring, [f, g])) = unless_invalid(self.join(other, cx))? else { return self.equals_below(other, cx) };
        if let (Some(f), Some(g)) = (f.plain(cx)?, g.plain(cx)?) {
            return Ok(f == g);
        } else if g.is_zero() {
            return Ok(true);
        } else if ring.domain.functions().is_some_and(|field| field.generators() > 0) {
            return Ok(f.as_product() == g.as_product() || f.minus(&g, cx)?.is_zero());
        }
        let (mut f, mut g) = (f.as_product().into_owned(), g.as_product().into_owned());
        if f == g {
            return Ok(true);
        }
        // Constant pieces are inverted, and all others change the sign of their exponents.
        let arithmetic = ring.arithmetic(cx);
        arithmetic.raise(&mut g, -1).and_then(|()| arithmetic.times(&mut f, g))?;
        arithmetic.is_one(f)
    }

    /// Where two domains have no join, equal values lie in a field that both were built from, with the parameters
    /// that both have.
    fn equals_below(&self, other: &Self, cx: &Context) -> Result<bool> {
        let Some(common) = self.domain().bases().find(|base| other.domain().contains(base)) else { return Ok(false) };
        let is_shared =
            |name: &&str| [self, other].iter().all(|f| f.domain().has_parameter(name)) && !common.has_parameter(name);
        let common =
            common.with_parameters(&Vec::from_iter(self.domain().symbols().filter(is_shared).map(String::from)), cx)?;
        let lowered = |f: &Self| match unless_invalid(f.in_field(&common, cx))? {
            None => unless_invalid(f.cancel_within(cx)?.in_field(&common, cx)),
            found => Ok(found),
        };
        lowered(self)?.zip(lowered(other)?).map_or(Ok(false), |(f, g)| f.equals(&g, cx))
    }

    /// The extent of the Newton polytope along a direction, which is additive in a product.
    fn extent(&self, weights: &[i128]) -> i128 {
        let weight = |f: &Poly, term| f.monomial(term).zip(weights).map(|(e, weight)| i128::from(e) * weight).sum();
        let (product, greatest) = (self.as_product(), |f: &Poly| (0..f.len()).map(|term| weight(f, term)).max());
        let powers = product.monomial.iter().map(|&(place, exponent)| (weights.get(place).copied(), exponent));
        let pieces = product.pieces.iter().map(|(piece, exponent)| (greatest(piece), *exponent));
        powers.chain(pieces).fold(0, |sum, (own, e)| sum.wrapping_add(own.unwrap_or(0).wrapping_mul(e.into())))
    }

    /// A hash of the terms of the numerator and the denominator, if they are few. A radical or an algebraic function
    /// has no one spelling, so there is none where such a symbol occurs.
    fn hash_of_terms(&self, cx: &Context) -> Result<Option<[u64; 2]>> {
        let (f, domain, count) = (self.lowest(cx)?, self.domain(), self.variables().len());
        let degree = f.as_product().degrees(count).iter().map(|&degree| degree as f64).sum();
        if multisets((0..count).filter(|&v| f.mentions(v)).count() as f64 + 1.0, degree) > MOST_HASHED_TERMS {
            return Ok(None);
        }
        let (above, below) = f.cancel_within(cx)?.as_product().into_owned().into_fraction();
        let [above, below] = [f.ring.arithmetic(cx).expand(above)?, f.ring.arithmetic(cx).expand(below)?];
        let names = Vec::from_iter(self.variables().iter().map(String::as_str).chain(domain.symbols()).map(hashed));
        let key = |exponents: &mut dyn Iterator<Item = u64>| {
            exponents.zip(&names).fold(0u64, |sum, (e, name)| sum.wrapping_add(e.wrapping_mul(*name)))
        };
        // Both are divided by one coefficient, whose choice does not depend on the order of the variables.
        let chosen = (0..below.len()).map(|term| key(&mut below.monomial(term))).max();
        let unit = below.select(&|exponents| Some(key(&mut exponents.iter().copied())) == chosen).lead();
        let functions = domain.functions().map_or(0, |field| field.generators());
        let is_unspelt = |symbol: usize| symbol < functions || domain.radical(symbol).is_some();
        let mut hashes = [0u64; 2];
        for (sum, part) in hashes.iter_mut().zip([above, below]) {
            let terms = domain.tower().export(&domain.field().divide(&part, &unit, cx)?, cx)?;
            if (0..domain.symbols().len()).any(|symbol| is_unspelt(symbol) && terms.degree(count + symbol) > 0) {
                return Ok(None);
            }
            let own =
                terms.coefficients().iter().enumerate().map(|(term, c)| hashed((key(&mut terms.monomial(term)), c)));
            *sum = own.fold(0, u64::wrapping_add);
        }
        Ok(Some(hashes))
    }
}

impl PartialEq for Polynomial {
    #[track_caller]
    fn eq(&self, other: &Self) -> bool {
        unwrapped(self.checked_eq(other, &Options::new()))
    }
}

impl Eq for Polynomial {}

impl Hash for Polynomial {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let weights = Vec::from_iter(self.variables().iter().map(|name| i128::from(hashed(name) as i32)));
        let opposite = Vec::from_iter(weights.iter().map(|weight| -weight));
        let terms = Options::new().run(0, |cx| self.hash_of_terms(cx)).ok().flatten();
        (self.extent(&weights), self.extent(&opposite), terms).hash(state);
    }
}

fn hashed(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

fn unless_invalid<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::Invalid => Ok(None),
        other => other.map(Some),
    }
}
