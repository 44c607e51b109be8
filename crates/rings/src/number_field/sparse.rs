//! Sparse polynomials over a number field: products through Z, and gcds through the residue fields.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    ring::{Batch, Integers, Ring},
    sparse::{Candidate, Coefficients, IntegralDomain, Judge, Sparse, Target, gcd_candidate},
};

use super::{Algebraic, AtPlace, NumberField, Rebuilt, places::Residues};
use crate::coordinates::lcm;

type Poly = Sparse<Algebraic>;

impl NumberField {
    /// A numerator with the generator as its last variable, and a denominator.
    pub fn cleared(&self, f: &Poly) -> (Sparse<Integer>, Integer) {
        let denominator = f.coefficients().iter().fold(Integer::ONE, |common, c| lcm(common, c.denominator()));
        let numerator = f.scatter(&Integers(self.tuning()), |c, values| {
            let scale = &denominator / c.denominator();
            values.extend(c.numerator().iter().map(|coordinate| coordinate * &scale));
        });
        (numerator, denominator)
    }
}

impl IntegralDomain for NumberField {
    fn divider_within(
        &self,
        divisor: &Algebraic,
        cx: &Context,
    ) -> Result<impl Fn(&Algebraic) -> Option<Algebraic>, Interrupted> {
        let inverse = if *divisor == self.one() { None } else { self.inverse_within(divisor, cx)? };
        Ok(move |a: &Algebraic| Some(inverse.as_ref().map_or_else(|| a.clone(), |inverse| self.mul(a, inverse))))
    }

    fn sparse_product(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        let ((f, below_f), (g, below_g)) = (self.cleared(f), self.cleared(g));
        let (product, denominator) = (f.mul(&g, &Integers(self.tuning()), cx)?, below_f * below_g);
        product.gather(self, &Integer::ZERO, |powers| {
            cx.check().map(|()| self.element(std::mem::take(powers), denominator.clone()))
        })
    }
}

impl Coefficients for NumberField {
    /// A modular gcd with rational reconstruction. Unlucky places are rare, and are not singled out: if places
    /// disagree, or the same candidate fails twice, the search restarts with the next primes.
    fn search_gcd(&self, pair: [&Poly; 2], judge: Judge<Algebraic>, cx: &Context) -> Result<[Poly; 3], Interrupted> {
        let (mut work, mut rebuilt, mut wrong) = (Gcd { pair, agreed: None, cx }, Rebuilt::default(), None);
        let mut patience = 1 << 12;
        for index in 0.. {
            let prime = self.prime(index, cx)?;
            let mut restart = rebuilt.bits() > patience;
            match (prime.residues(&mut work)?, work.agreed) {
                (Residues::Found(residues), Some((target, degree))) => {
                    if let Some(mut found) = rebuilt.add(self, &prime.ring.0, &residues, cx)? {
                        let value = found.swap_remove(0);
                        if let Some(result) = judge(Candidate { target, value: value.clone(), degree })? {
                            return Ok(result);
                        }
                        restart |= wrong.replace(value.clone()) == Some(value);
                    }
                }
                _ => restart = true,
            }
            if restart {
                patience = patience.max(4 * rebuilt.bits());
                (work.agreed, rebuilt) = (None, Rebuilt::default());
            }
        }
        unreachable!("the primes do not end")
    }
}

struct Gcd<'a> {
    pair: [&'a Poly; 2],
    /// What the first place chose to interpolate, and its bound on the degree.
    agreed: Option<(Target, usize)>,
    cx: &'a Context<'a>,
}

impl AtPlace for Gcd<'_> {
    fn run<F: Batch + polyfac_algebra::sparse::IntegralDomain>(
        &mut self,
        field: &F,
        embed: &dyn Fn(&Algebraic) -> F::Element,
    ) -> Result<Option<Vec<Sparse<F::Element>>>, Interrupted> {
        let images = self.pair.map(|f| f.map(field, embed));
        if images.iter().zip(self.pair).any(|(image, f)| image.len() < f.len()) {
            return Ok(None);
        }
        let Some(found) = gcd_candidate(field, images.each_ref(), self.cx)? else { return Ok(None) };
        let agrees = *self.agreed.get_or_insert((found.target, found.degree)) == (found.target, found.degree);
        Ok(agrees.then(|| vec![found.value]))
    }
}
