//! Berlekamp's algorithm `[Ber67]`, for small degrees over GF(2).
//!
//! The idempotents `v^2 = v (mod f)` are the residues that are 0 or 1 modulo each factor. They form a space with one
//! dimension for each factor, and `gcd(f, v)` over a basis separates all factors. The cost is `O(n^3)`, but with next
//! to no set-up. Over GF(3) and GF(7), whose rows are not packed, it measured no faster than splitting by degree.

use polyfac_algebra::{
    Context, IntegerExt, Interrupted,
    poly::{Modulus, division::quotient, gcd::gcd},
    ring::FiniteField,
};

use super::FieldPolynomials;

/// Whether this method is the fastest for a polynomial of this degree.
pub(super) fn applies<P: FieldPolynomials>(ring: &P, degree: usize) -> bool {
    let field = ring.base();
    (1..=ring.tuning().berlekamp_degree()).contains(&degree)
        && field.degree() == 1
        && field.characteristic().to_word() == Some(2)
}

/// The irreducible factors of a monic square-free `f`.
pub(super) fn factor<P: FieldPolynomials>(ring: &P, f: P::Poly, cx: &Context) -> Result<Vec<P::Poly>, Interrupted> {
    if ring.degree(&f) == 1 {
        return Ok(vec![f]);
    }
    let basis = idempotents(ring, &f);
    let mut factors = Vec::with_capacity(basis.len());
    factors.push(f);
    for idempotent in basis.iter().filter(|idempotent| ring.len(idempotent) > 1) {
        cx.check()?;
        for index in 0..factors.len() {
            if factors.len() == basis.len() {
                return Ok(factors);
            }
            let degree = ring.degree(&factors[index]);
            if degree == 1 {
                continue;
            }
            let part = gcd(ring, factors[index].clone(), idempotent.clone(), cx)?;
            if (1..degree).contains(&ring.degree(&part)) {
                factors[index] = quotient(ring, &factors[index], &part);
                factors.push(part);
            }
        }
    }
    Ok(factors)
}

/// A basis of the Berlekamp algebra `{v : v^2 = v (mod f)}`: the linear relations among the `x^(2 i) - x^i`.
fn idempotents<P: FieldPolynomials>(ring: &P, f: &P::Poly) -> Vec<P::Poly> {
    let (modulus, degree) = (ring.modulus(f.clone()), ring.degree(f));
    let (step, mut power) = (modulus.reduce(ring.monomial(2)), ring.monomial(0));
    let rows = (0..degree).map(|i| {
        power = if 2 * i < degree { ring.monomial(2 * i) } else { modulus.mul(&power, &step) };
        let mut row = ring.monomial(i);
        ring.sub_shifted(&mut row, &power, 0);
        row
    });
    ring.relations(rows, degree)
}
