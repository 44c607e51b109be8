//! Cantor and Zassenhaus's algorithm.
//!
//! `gcd(f, x^(q^d) - x)` collects the factors of each degree `d`. For a random `t` of degree below `2 d`,
//! `gcd(f, t^((q^d - 1) / 2) - 1)` collects those modulo which `t` is a square, and separates any two with probability
//! about 1/2. For an even `q` the trace takes the place of that power. It takes `O(n log q)` modular products.

use polyfac_algebra::{Context, poly::Modulus, ring::FiniteField};
use polyfac_galois::{FieldPolynomials, Splitting, shown};

use super::{
    afford, each_shown, frobenius_cost,
    splitting::{by_degree_stepwise, halving, separate, within_degree},
};
use crate::{Outcome, Refusal};

pub struct CantorZassenhaus;

impl Splitting for CantorZassenhaus {
    type Error = Refusal;

    fn split<P: FieldPolynomials>(ring: &P, f: P::Poly, cx: &Context) -> Outcome<Vec<P::Poly>> {
        let (costs, random, mut factors) = (ring.modulus(f.clone()).costs(), &mut cx.random(), Vec::new());
        afford(ring.degree(&f) as f64 / 2.0 * (frobenius_cost(ring, &costs) + costs.gcd), 64, &costs, cx)?;
        for (product, degree) in by_degree_stepwise(ring, f, cx)? {
            factors.extend(within_degree(ring, (product, degree), cx, &mut |modulus| {
                let t = ring.random(2 * degree, random);
                let test = halving(ring, modulus, &t, degree * ring.base().degree(), cx)?;
                Ok(separate(ring, modulus.polynomial(), test, cx)?.inspect(|parts| {
                    explain!(cx, Method, "equal degree":
                        "The character of the random {residue} splits {product} into {parts}.",
                        residue = shown(ring, &t), product = shown(ring, modulus.polynomial()),
                        parts = each_shown(ring, parts));
                }))
            })?);
        }
        Ok(factors)
    }
}
