//! Shoup's deterministic algorithm.
//!
//! Modulo a factor of degree `d`, the product of `Y - x^(q^i)` for `i < d` is that factor itself. So its coefficients
//! are constant modulo each factor, and tell any two apart; over an extension, so do the traces to GF(p) of their
//! multiples. Such an `s` is shifted by `z = 0, 1, 2, ...` until `s + z` is a square modulo some factors only. That
//! takes `O(sqrt(p) log p)` shifts at worst, and as a rule very few.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    poly::{Modulus, power},
    ring::FiniteField,
};
use polyfac_galois::{FieldPolynomials, Splitting, shown};

use super::{
    afford, each_shown, frobenius_cost,
    nested::Nested,
    splitting::{by_degree_stepwise, halving, separate, trace, within_degree},
};
use crate::{Outcome, Refusal};

pub struct Shoup;

impl Splitting for Shoup {
    type Error = Refusal;

    fn split<P: FieldPolynomials>(ring: &P, f: P::Poly, cx: &Context) -> Outcome<Vec<P::Poly>> {
        let (costs, mut factors) = (ring.modulus(f.clone()).costs(), Vec::new());
        afford(ring.degree(&f) as f64 * (frobenius_cost(ring, &costs) + costs.gcd / 2.0), 64, &costs, cx)?;
        for (product, degree) in by_degree_stepwise(ring, f, cx)? {
            let set =
                if ring.degree(&product) > degree { separating_set(ring, &product, degree, cx)? } else { Vec::new() };
            factors.extend(within_degree(ring, (product, degree), cx, &mut |modulus| {
                shift_until_split(ring, modulus, &separator(ring, modulus, &set, cx)?, cx).map(Some)
            })?);
        }
        Ok(factors)
    }
}

fn separating_set<P: FieldPolynomials>(ring: &P, f: &P::Poly, degree: usize, cx: &Context) -> Outcome<Vec<P::Poly>> {
    let (modulus, mut conjugates) = (ring.modulus(f.clone()), vec![ring.monomial(1)]);
    afford(0.0, degree * (degree.ilog2() as usize + 32), &modulus.costs(), cx)?;
    for i in 1..degree {
        cx.check()?;
        conjugates.push(power(ring, &modulus, &conjugates[i - 1], &ring.base().order(), cx)?);
    }
    let mut set = Nested { ring, modulus: &modulus, cx }.tree(&conjugates)?.product;
    set.pop();
    explain!(cx, Method, "separating set":
        "Modulo {product}, the product of $Y - x^(q^i)$ has the lower coefficients {set}, which tell its factors \
         apart.",
        product = shown(ring, f), set = each_shown(ring, &set));
    Ok(set)
}

/// A residue that is in GF(p) modulo each factor, and not the same for all.
fn separator<P: FieldPolynomials>(
    ring: &P,
    modulus: &P::Modulus,
    set: &[P::Poly],
    cx: &Context,
) -> Result<P::Poly, Interrupted> {
    let (field, mut residues) = (ring.base(), set.iter().map(|s| modulus.reduce(s.clone())));
    let s = residues.find(|s| ring.degree(s) > 0).expect("distinct factors differ in a coefficient");
    for place in 0..field.degree() {
        let (unit, mut multiple) =
            (Vec::from_iter((0..field.degree()).map(|i| Integer::from(u8::from(i == place)))), s.clone());
        ring.scale(&mut multiple, &field.element(&unit));
        let value = trace(ring, modulus, &multiple, field.degree(), cx)?;
        if ring.degree(&value) > 0 {
            return Ok(value);
        }
    }
    unreachable!("the traces of its multiples by a basis determine an element")
}

fn shift_until_split<P: FieldPolynomials>(
    ring: &P,
    modulus: &P::Modulus,
    s: &P::Poly,
    cx: &Context,
) -> Result<[P::Poly; 2], Interrupted> {
    let (f, mut shifted) = (modulus.polynomial(), s.clone());
    for z in 0usize.. {
        cx.check()?;
        if let Some(parts) = separate(ring, f, halving(ring, modulus, &shifted, 1, cx)?, cx)? {
            explain!(cx, Method, "equal degree":
                "The character of {separator} plus {shift} splits {product} into {parts}.",
                separator = shown(ring, s), shift = z, product = shown(ring, f), parts = each_shown(ring, &parts));
            return Ok(parts);
        }
        ring.add_shifted(&mut shifted, &ring.monomial(0), 0);
    }
    unreachable!("no shift but zero maps the squares to themselves")
}
