//! Berlekamp's algorithm: the residues with `v^q = v` are those that are constant modulo each factor.
//!
//! They are the kernel of a matrix, and its dimension is the number of factors. In a small field, the gcds with `v - s`
//! for every constant `s` part the factors (1967). In a large one, a random `v` is a square modulo about half of them
//! (1970). The kernel costs `O(n^3)`.

use polyfac_algebra::{
    Context, Integer, IntegerExt,
    poly::{Modulus, division::remainder, power},
    ring::FiniteField,
};
use polyfac_galois::{FieldPolynomials, Splitting, shown};

use super::{
    afford, each_shown, frobenius_cost,
    splitting::{halving, separate},
};
use crate::{Outcome, Refusal};

/// In a field up to this size, every constant is tried.
const SMALL_FIELD: u64 = 256;

pub struct Berlekamp;

impl Splitting for Berlekamp {
    type Error = Refusal;

    fn split<P: FieldPolynomials>(ring: &P, f: P::Poly, cx: &Context) -> Outcome<Vec<P::Poly>> {
        let (basis, field) = (kernel(ring, &f, cx)?, ring.base());
        let mut factors = vec![f];
        let Some(order) = field.order().to_word().filter(|&order| order <= SMALL_FIELD) else {
            split_at_random(ring, &basis, &mut factors, cx)?;
            return Ok(factors);
        };
        let p = field.characteristic();
        let element = |index: u64| Vec::from_iter((0..field.degree()).map(|place| Integer::from(index) / p.pow(place)));
        let constants = Vec::from_iter((0..order).map(|index| ring.collect([field.element(&element(index))])));
        for v in &basis {
            for index in 0..factors.len() {
                let mut residue = remainder(ring, v.clone(), &factors[index]);
                for s in &constants {
                    cx.check()?;
                    if factors.len() == basis.len() || ring.degree(&residue) == 0 {
                        break;
                    } else if let Some([rest, common]) = separate(ring, &factors[index], ring.sub(&residue, s), cx)? {
                        explain!(cx, Method, "split": "The gcd of {part} with {vector} less {constant} is {factor}.",
                            part = shown(ring, &factors[index]), vector = shown(ring, v), constant = shown(ring, s),
                            factor = shown(ring, &common));
                        (residue, factors[index]) = (remainder(ring, residue, &rest), rest);
                        factors.push(common);
                    }
                }
            }
        }
        Ok(factors)
    }
}

/// A basis of the residues with `v^q = v`.
fn kernel<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Outcome<Vec<P::Poly>> {
    let (modulus, n) = (ring.modulus(f.clone()), ring.degree(f));
    let costs = modulus.costs();
    // A modular product costs about as much as `8 log n` row operations.
    let row = costs.mul / (8.0 * (n as f64).log2());
    afford((n * n) as f64 * row + 8.0 * frobenius_cost(ring, &costs), 3 * n, &costs, cx)?;
    let step = modulus.prepare(&power(ring, &modulus, &ring.monomial(1), &ring.base().order(), cx)?);
    let mut rows = vec![ring.monomial(0)];
    for i in 1..n {
        cx.check()?;
        rows.push(modulus.mul_prepared(&rows[i - 1], &step));
    }
    explain!(cx, Method, "matrix": "The rows of the matrix $Q$ are the residues of $x^(q*i)$: {rows}.",
        rows = each_shown(ring, &rows));
    let less_identity = rows.into_iter().enumerate().map(|(i, row)| ring.sub(&row, &ring.monomial(i)));
    let basis = ring.relations(less_identity.take_while(|_| cx.check().is_ok()), n);
    cx.check()?;
    explain!(cx, Method, "kernel": "The kernel of $Q - I$ has the basis {basis}, so the number of factors is {count}.",
        basis = each_shown(ring, &basis), count = basis.len());
    Ok(basis)
}

fn split_at_random<P: FieldPolynomials>(
    ring: &P,
    basis: &[P::Poly],
    factors: &mut Vec<P::Poly>,
    cx: &Context,
) -> Outcome<()> {
    let (field, random) = (ring.base(), &mut cx.random());
    while factors.len() < basis.len() {
        let mut v = P::Poly::default();
        for mut vector in basis.iter().cloned() {
            ring.scale(&mut vector, &field.random(random));
            ring.add_shifted(&mut v, &vector, 0);
        }
        for index in 0..factors.len() {
            cx.check()?;
            let modulus = ring.modulus(factors[index].clone());
            let residue = modulus.reduce(v.clone());
            if ring.degree(&residue) > 0
                && let Some([rest, common]) =
                    separate(ring, &factors[index], halving(ring, &modulus, &residue, field.degree(), cx)?, cx)?
            {
                explain!(cx, Method, "split":
                    "The field is too large to try each constant. The character of the random kernel vector \
                     {vector} splits {factor} from {part}.",
                    vector = shown(ring, &v), factor = shown(ring, &common), part = shown(ring, &factors[index]));
                factors[index] = rest;
                factors.push(common);
            }
        }
    }
    Ok(())
}
