//! Von zur Gathen and Shoup's algorithm, which takes only one `q`-th power for all the degrees.
//!
//! The polynomial `x^(q^m) mod f` takes the value `x^(q^(m+i))` at the residue `x^(q^i)`. So one fast evaluation at
//! many points doubles the number of known powers: the iterated Frobenius map. The same identity doubles the length of
//! a trace, which splits the factors of one degree. Up to logarithms the cost is `n^2 + n log q`.

use polyfac_algebra::{
    Context, Interrupted,
    poly::{Modulus, composition::Composer, power},
    ring::FiniteField,
};
use polyfac_galois::{FieldPolynomials, Splitting, shown};

use super::{
    afford, each_shown, frobenius_cost,
    nested::Nested,
    splitting::{by_degree, halving, separate, within_degree},
};
use crate::{Outcome, Refusal};

pub struct VonZurGathenShoup;

impl Splitting for VonZurGathenShoup {
    type Error = Refusal;

    fn split<P: FieldPolynomials>(ring: &P, f: P::Poly, cx: &Context) -> Outcome<Vec<P::Poly>> {
        let (modulus, n) = (ring.modulus(f.clone()), ring.degree(&f));
        let (costs, depth) = (modulus.costs(), n.ilog2() as usize);
        afford((32 * n * depth) as f64 * costs.mul + 8.0 * frobenius_cost(ring, &costs), n * (depth + 32), &costs, cx)?;
        let mut powers = vec![power(ring, &modulus, &ring.monomial(1), &ring.base().order(), cx)?];
        explain!(cx, Method, "frobenius": "Repeated squaring gives {power} as the residue of $x^q$.",
            power = shown(ring, &powers[0]));
        let (nested, mut used) = (Nested { ring, modulus: &modulus, cx }, 0);
        let parts = by_degree(ring, f, cx, &mut |rest| {
            if used == powers.len() {
                let last = Vec::from_iter(ring.coefficients(&powers[used - 1]).map(|c| ring.collect([c])));
                let values = nested.values(&last, &nested.tree(&powers[..used.min(ring.degree(rest) / 2 - used)])?)?;
                explain!(cx, Method, "iterated frobenius":
                    "The last of the {count} known residues of $x^(q^i)$, evaluated at them, gives the next: \
                     {powers}.",
                    count = used, powers = each_shown(ring, &values));
                powers.extend(values);
            }
            used += 1;
            Ok(powers[used - 1].clone())
        })?;

        let (random, mut factors) = (&mut cx.random(), Vec::new());
        for (product, degree) in parts {
            factors.extend(within_degree(ring, (product, degree), cx, &mut |modulus| {
                let a = ring.random(ring.degree(modulus.polynomial()), random);
                let trace = trace_map(ring, modulus, &a, &powers, degree, cx)?;
                let test = halving(ring, modulus, &trace, ring.base().degree(), cx)?;
                Ok(separate(ring, modulus.polynomial(), test, cx)?.inspect(|parts| {
                    explain!(cx, Method, "equal degree":
                        "A random residue has the trace {trace}, a constant modulo each factor. Its character \
                         splits {product} into {parts}.",
                        trace = shown(ring, &trace), product = shown(ring, modulus.polynomial()),
                        parts = each_shown(ring, parts));
                }))
            })?);
        }
        Ok(factors)
    }
}

/// `a + a^q + ...` with `count` terms, by `O(log count)` compositions with the `powers` `x^q`, `x^(q^2)`, ...
fn trace_map<P: FieldPolynomials>(
    ring: &P,
    modulus: &P::Modulus,
    a: &P::Poly,
    powers: &[P::Poly],
    count: usize,
    cx: &Context,
) -> Result<P::Poly, Interrupted> {
    if count == 1 {
        return Ok(a.clone());
    }
    let steps = if count.is_multiple_of(2) { count / 2 } else { 1 };
    let shorter = trace_map(ring, modulus, a, powers, count - steps, cx)?;
    let composer = Composer::new(ring, modulus, &modulus.reduce(powers[steps - 1].clone()), 1, cx)?;
    let mut sum = composer.compose(ring, modulus, &shorter, cx)?;
    ring.add_shifted(&mut sum, if count.is_multiple_of(2) { &shorter } else { a }, 0);
    Ok(sum)
}
