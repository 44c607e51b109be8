//! The order of a polynomial `f`: the least `e` such that `f` divides `x^e - 1`.

use std::collections::{BTreeMap, btree_map::Entry};

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    integer::factorize::{Effort, prime_factors_of_power_minus_one},
    poly::{Factor, Modulus, PolyRing, power},
    ring::FiniteField,
};

use crate::field::{GaloisField, import};

/// The multiplicative group of an extension field.
pub(crate) struct Group {
    pub order: Integer,
    pub primes: Vec<Integer>,
}

impl Group {
    /// That of the extension of this degree, unless its order is too hard to factor.
    pub fn of(field: &GaloisField, degree: usize, effort: Effort, cx: &Context) -> Result<Option<Self>, Interrupted> {
        let primes = prime_factors_of_power_minus_one(&field.characteristic(), field.degree() * degree, effort, cx)?;
        Ok(primes.map(|primes| Self { order: field.order().pow(degree) - Integer::ONE, primes }))
    }

    /// Whether `x` has the order of this group modulo a polynomial of its degree: the polynomial is then primitive, and
    /// so irreducible.
    pub fn is_generated_by_x<P: PolyRing>(
        &self,
        ring: &P,
        modulus: &P::Modulus,
        cx: &Context,
    ) -> Result<bool, Interrupted> {
        if !kills_x(ring, modulus, &self.order, cx)? {
            return Ok(false);
        }
        for prime in &self.primes {
            if kills_x(ring, modulus, &(&self.order / prime), cx)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The order of `x` modulo an irreducible polynomial of its degree.
    fn order_of_x<P: PolyRing>(&self, ring: &P, modulus: &P::Modulus, cx: &Context) -> Result<Integer, Interrupted> {
        let mut order = self.order.clone();
        for prime in &self.primes {
            while let Some(smaller) = order.exact_quotient(prime)
                && kills_x(ring, modulus, &smaller, cx)?
            {
                order = smaller;
            }
        }
        Ok(order)
    }
}

/// Whether `x^exponent = 1`.
fn kills_x<P: PolyRing>(ring: &P, modulus: &P::Modulus, exponent: &Integer, cx: &Context) -> Result<bool, Interrupted> {
    Ok(power(ring, modulus, &modulus.reduce(ring.monomial(1)), exponent, cx)? == ring.monomial(0))
}

impl GaloisField {
    /// The order of a product of powers of distinct monic irreducibles other than `x`: the lcm of their orders, times
    /// the least power of the characteristic that no multiplicity passes. It fails with the degree `d` of a factor for
    /// which `q^d - 1` is too hard to factor.
    pub fn order_of(&self, factors: &[Factor], cx: &Context) -> Result<Result<Integer, usize>, Interrupted> {
        let (mut groups, mut order, mut wild) = (BTreeMap::new(), Integer::ONE, Integer::ONE);
        for Factor { coefficients, multiplicity } in factors {
            let degree = coefficients.len() / self.degree() - 1;
            let group = match groups.entry(degree) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => place.insert(Group::of(self, degree, Effort::Bounded, cx)?),
            };
            let Some(group) = group else { return Ok(Err(degree)) };
            let own = with_ring!(self, |ring| group.order_of_x(ring, &ring.modulus(import(ring, coefficients)), cx)?);
            order = &order / order.gcd_with(&own) * own;
            while wild < Integer::from(*multiplicity) {
                wild *= self.characteristic();
            }
        }
        Ok(Ok(order * wild))
    }
}
