//! Inverses modulo a polynomial in one variable.

use polyfac_algebra::{
    Context, Interrupted,
    poly::{Dense, PolyRing, division::remainder, gcd::inverse_modulo},
    ring::Batch,
    sparse::Sparse,
};
use polyfac_rings::number_field::{Algebraic, AtPlace, NumberField, Rebuilt, Residues};

use super::{Simple, Tower, places};
use crate::multivariate::{Engine, Terms};

impl Tower {
    /// The inverse of `f` modulo a monic `modulus` of positive degree, to which it is prime.
    pub fn inverse_modulo(&self, f: &Terms, modulus: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        let (model, f, modulus) = (self.model(), self.import(f, cx)?, self.import(modulus, cx)?);
        let shape = |f: &Terms| [&[f.degree(0) as usize + 1], model.degrees()].concat();
        cx.afford(400.0 * self.degree() as f64 * f.degree(0).max(modulus.degree(0)) as f64)?;
        let field = match &self.model.field {
            Simple::Finite(field) => {
                let [flat, flat_modulus] = [&f, &modulus].map(|f| places::coordinates(f, &shape(f)));
                let inverse = field.inverse_modulo(&flat, &flat_modulus, cx)?.expect("they are coprime");
                return self.export(places::from_coordinates(&inverse, &shape(&modulus)), cx);
            }
            Simple::Numbers(field) => field.clone(),
            Simple::Rationals => NumberField::new(vec![0.into(), 1.into()], cx.tuning()),
        };
        let pair = [&f, &modulus].map(|f| field.gather(&places::insert(f, f.variables(), 2 - f.variables())));
        let (mut work, mut rebuilt) = (Inversion { pair, cx }, Rebuilt::default());
        for index in 0.. {
            let prime = field.prime(index, cx)?;
            if let Residues::Found(residues) = prime.residues(&mut work)?
                && let Some(found) = rebuilt.add(&field, &prime.ring.0, &residues, cx)?
            {
                let inverse = places::first(&field.scatter(&found[0]), f.variables());
                let excess = model.sub(&model.mul(&inverse, &f, cx)?, &places::one(f.variables()));
                if model.quotient(&excess, &modulus, cx)?.is_some() {
                    return self.export(inverse, cx);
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
