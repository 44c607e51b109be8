//! A. K. Lenstra's algorithm: one prime ideal is enough, since a lattice recovers an element from its residue.
//!
//! The elements that vanish modulo `p^e` and a factor of degree `l` of the modulus `m` are a lattice of dimension `k`.
//! `p^(e l)` divides their norms, so they are long. Once `p^(e l) > |m|^(k-1) (2 C B)^k`, where `C` bounds the
//! orthogonality defect of a reduced basis, its fundamental region holds every vector of length at most `B`.

use polyfac_algebra::{Context, IntegerExt, Value, sort::IndirectSort};
use polyfac_rings::number_field::{Algebraic, NumberField};

use super::{Poly, modular::Problem};
use crate::{
    Outcome,
    bounds::{exponent_above, squared_length},
    lattice::{self, Region},
};

pub fn factor(field: &NumberField, f: &[Algebraic], cx: &Context) -> Outcome<Vec<Poly>> {
    let (problem, k) = (Problem::new(field, f, cx)?, field.degree());
    let prime = problem.prime(
        |places| {
            places.sort_indirect_by_key(|(_, place)| place.factors.len());
            places.truncate(1);
        },
        cx,
    )?;
    // `(2 C B)^2`, with `C^2 = 2^(k (k-1) / 2)`.
    let diameter = (problem.bound.pow(2) * k) << (2 + k * (k - 1) / 2);
    let least = (squared_length(field.modulus()).pow(k - 1) * diameter.pow(k)).floor_root(2);
    let precision = exponent_above(&prime.value().pow(prime.places[0].1.ring.polynomial.len() - 1), &least);
    explain!(cx, Method, "precision":
        "The determinant of the lattice must pass {bound}, for its fundamental region to hold every coefficient. \
         That takes the modulus {modulus}.",
        bound = &least, modulus = Value::Power(prime.value().clone(), precision));
    let places = problem.lift(prime, precision, cx)?;
    let rows = lattice::multiples(&places[0].ring.polynomial, &places[0].ring.modulus, k);
    explain!(cx, Method, "lattice": "The coordinates of the elements that vanish there have the basis {basis}.",
        basis = lattice::shown(&rows));
    let reduced = lattice::reduce_triangular(rows, cx)?;
    explain!(cx, Method, "reduction": "It reduces to {basis}. Each coefficient is moved into its fundamental region.",
        basis = lattice::shown(&reduced));
    let region = Region::new(reduced, cx)?;
    problem.recombine(places, &|residue| region.fold(&residue[0]), cx)
}
