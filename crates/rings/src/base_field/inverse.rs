//! Inverses modulo a polynomial in one variable.

use polyfac_algebra::{
    Context, Interrupted,
    poly::{Dense, PolyRing, division::remainder, gcd::inverse_modulo},
    ring::Batch,
    sparse::Sparse,
};

use super::BaseField;
use crate::{
    Poly,
    number_field::{Algebraic, AtPlace, NumberField, Rebuilt, Residues},
};

/// An estimate for one coordinate of one coefficient, with its residues.
const COORDINATE_BYTES: f64 = 400.0;

impl BaseField {
    /// The inverse of `f` modulo a monic `modulus` of positive degree, to which it is prime.
    pub fn inverse_modulo(&self, f: &Poly, modulus: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        cx.afford(COORDINATE_BYTES * self.degree() as f64 * f.degree(0).max(modulus.degree(0)) as f64)?;
        if let Some(field) = self.galois() {
            let inverse = field.inverse_modulo(&self.to_flat(f, cx)?, &self.to_flat(modulus, cx)?, cx)?;
            return Ok(self.from_flat(inverse.expect("they are coprime")));
        }
        // Q is taken as a number field of degree one.
        let field = self.number_field().cloned();
        let field = field.unwrap_or_else(|| NumberField::new(vec![0.into(), 1.into()], cx.tuning()));
        let pair = [f, modulus].map(|f| field.gather(&self.scatter(f).in_first_variables(2)));
        let (mut work, mut rebuilt) = (Inversion { pair, cx }, Rebuilt::default());
        for index in 0.. {
            let prime = field.prime(index, cx)?;
            if let Residues::Found(residues) = prime.residues(&mut work)?
                && let Some(found) = rebuilt.add(&field, &prime.ring.0, &residues, cx)?
            {
                let inverse = self.gather(&field.scatter(&found[0]).in_first_variables(1 + self.generators()), cx)?;
                if self.quotient(&self.sub(&self.mul(&inverse, f, cx)?, &self.one(1)), modulus, cx)?.is_some() {
                    return Ok(inverse);
                }
            }
        }
        unreachable!("the primes do not end")
    }
}

struct Inversion<'a> {
    pair: [Sparse<Algebraic>; 2],
    cx: &'a Context<'a>,
}

impl AtPlace for Inversion<'_> {
    fn run<F: Batch>(
        &mut self,
        field: &F,
        embed: &dyn Fn(&Algebraic) -> F::Element,
    ) -> Result<Option<Vec<Sparse<F::Element>>>, Interrupted> {
        let ring = Dense(field.clone());
        let [f, modulus] = self.pair.each_ref().map(|f| ring.collect(f.map(field, embed).to_dense(field, 0)));
        if ring.degree(&modulus) < self.pair[1].degree(0) as usize {
            return Ok(None);
        }
        let inverse = inverse_modulo(&ring, &remainder(&ring, f, &modulus), &modulus, self.cx)?;
        Ok(inverse.map(|inverse| vec![Sparse::from_dense(field, 1, 0, ring.coefficients(&inverse))]))
    }
}
