//! Weinberger and Rothschild's algorithm: Zassenhaus's, at all the prime ideals above one prime.
//!
//! The polynomial is factored and lifted modulo each ideal, and the Chinese remainder theorem joins a product from each
//! into a candidate. Nothing tells which factors at different ideals belong together, so the trials multiply.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    integer_poly::{self, IntPoly, center},
    poly::{PolyRing, division::quotient},
};
use polyfac_galois::GaloisField;
use polyfac_rings::number_field::{Algebraic, NumberField};

use super::{Poly, modular::Problem, place::Residues};
use crate::{Outcome, bounds::exponent_above, lattice, local::residues};

/// The modulus passes the bound by so many bits, so that a false candidate seldom keeps within it.
const SPARE_BITS: usize = 8;

pub fn factor(field: &NumberField, f: &[Algebraic], cx: &Context) -> Outcome<Vec<Poly>> {
    let problem = Problem::new(field, f, cx)?;
    let prime = problem.prime(|_| (), cx)?;
    let p = prime.value().clone();
    let places = problem.lift(prime, exponent_above(&p, &(&problem.bound << (1 + SPARE_BITS))), cx)?;
    let (whole, ring) = (Residues::new(&places[0].ring.modulus, field.modulus(), cx), integer_poly::ring(cx.tuning()));
    let units =
        places.iter().map(|place| idempotent(&whole, &place.ring.polynomial, &p, cx)).collect::<Result<Vec<_>, _>>()?;
    if units.len() > 1 {
        explain!(cx, Method, "remainders":
            "The Chinese remainder theorem joins the ideals by the idempotents with the coordinates {idempotents}.",
            idempotents = lattice::shown(&units));
    }
    let join = |parts: &[IntPoly]| {
        let mut sum = Vec::new();
        parts.iter().zip(&units).for_each(|(part, unit)| ring.add_shifted(&mut sum, &ring.mul(part, unit), 0));
        let mut coordinates = whole.reduce(sum);
        center(&mut coordinates, &whole.modulus);
        coordinates
    };
    problem.recombine(places, &join, cx)
}

/// The element that is one modulo the factor `h` of the modulus, and zero modulo the others.
fn idempotent(whole: &Residues, h: &[Integer], p: &Integer, cx: &Context) -> Result<IntPoly, Interrupted> {
    let (ring, h) = (integer_poly::ring(cx.tuning()), residues(h, p));
    let cofactor = residues(&quotient(&ring, &residues(&whole.polynomial, p), &h), p);
    let inverse = GaloisField::new(p, &[], cx.tuning()).inverse_modulo(&cofactor, &h, cx)?;
    let mut e = whole.mul(&cofactor, &inverse.expect("the factors of the modulus are distinct"));
    // Each step to `3 e^2 - 2 e^3` doubles the digits.
    loop {
        cx.check()?;
        let square = whole.mul(&e, &e);
        if square == e {
            return Ok(e);
        }
        e = whole.mul(&square, &ring.sub(&vec![3.into()], &ring.mul(&e, &vec![2.into()])));
    }
}
