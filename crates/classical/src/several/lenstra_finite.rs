//! Lenstra's algorithm over a finite field: a factor as the shortest vector of a lattice over the polynomials in `y`.
//!
//! A factor `h` of the image, of degree `l`, is lifted modulo `y^k`. Its multiples of degree at most `m` in `x` are a
//! lattice. If `k l > (2 n - 1) d`, a vector of degree at most `d` in `y` has a resultant with the true factor that
//! vanishes to more than its own degree. So the least `m` with such a vector gives that factor.
//!
//! Further variables add columns. Each is congruent to a power of `y`, so high that no terms of the resultant meet.

use polyfac_algebra::Value;
use polyfac_rings::{Poly, coordinates};

use super::{BETTER, hensel::lift_from_origin, linear, origin::one_by_one, piece::Piece, ring::PolynomialRing};
use crate::{Outcome, require};

const MOST_DEGREE: f64 = 40.0;
const MOST_TERMS: f64 = 2_000.0;
/// The most of the dimension cubed, times the square of the precision.
const MOST_WORK: f64 = 2e12;

pub fn factor(ring: &PolynomialRing, piece: &Piece) -> Outcome<Vec<Poly>> {
    piece.require_size(MOST_DEGREE, MOST_TERMS)?;
    one_by_one(ring, piece, &multiple)
}

/// The irreducible factor whose image has the factor `h`, unless that is the whole piece.
fn multiple(ring: &PolynomialRing, piece: &Piece, h: &Poly) -> Outcome<Option<Poly>> {
    let (cx, field) = (ring.cx, ring.field);
    let (x, y, further, degrees) = (piece.x, piece.others[0], &piece.others[1..], piece.degrees());
    let (n, l) = (piece.degree(), h.degree(x));
    let spans = Vec::from_iter(degrees.iter().map(|d| (2 * n - 1) * d + 1));
    let sides = Vec::from_iter(degrees[1..].iter().map(|&d| d as usize + 1));
    let (span, dimension) = (spans.iter().map(|&span| span as f64), sides.iter().map(|&side| side as f64));
    let work = (n as f64 * dimension.product::<f64>()).powi(3) * span.product::<f64>().powi(2) / l as f64;
    require("the work of the reduction", work * ring.coordinates() as f64, MOST_WORK, BETTER)?;

    let (k, cells) = (spans.iter().product::<u64>().div_ceil(l), sides.iter().product::<usize>());
    let weights = Vec::from_iter((1..spans.len()).map(|index| spans[..index].iter().product::<u64>()));
    let flatten = |g: &Poly| {
        g.substitute(ring.variables, &|old, new| {
            new.copy_from_slice(old);
            further.iter().zip(&weights).for_each(|(&z, weight)| (new[y], new[z]) = (new[y] + old[z] * weight, 0));
        })
    };
    if !further.is_empty() {
        explain!(cx, Method, "substitution":
            "The variables {variables} are taken as the powers {powers} of the first.",
            variables = piece.shown_others(ring), powers = Value::list([1].into_iter().chain(weights.clone())));
    }
    let lifted = lift_from_origin(ring, &Piece { f: flatten(&piece.f), ..piece.clone() }, h, k)?;
    let modulus = ring.one().shifted(y, k as i64);
    explain!(cx, Method, "lift":
        "A resultant of two short vectors has degree at most {bound}. So {local} is lifted modulo {modulus}, to \
         {lifted}.",
        bound = spans.iter().product::<u64>() - 1, local = ring.shown(h), modulus = ring.shown(&modulus),
        lifted = ring.shown(&lifted));

    let width = n as usize * cells;
    let vector = |g: &Poly| {
        g.substitute(1, &|old, new| {
            let cell = coordinates::index(further.iter().map(|&z| old[z]), &sides);
            new[0] = (old[y] * n + old[x]) * cells as u64 + cell as u64;
        })
    };
    let polynomial = |vector: &Poly| {
        vector.substitute(ring.variables, &|old, new| {
            (new[y], new[x]) = (old[0] / width as u64, old[0] / cells as u64 % n);
            further.iter().zip(coordinates::exponents(old[0] as usize % cells, &sides)).for_each(|(&z, e)| new[z] = e);
        })
    };
    let mut basis = Vec::new();
    for m in 0..n {
        basis.push(vector(&if m < l {
            modulus.clone().shifted(x, m as i64)
        } else {
            lifted.clone().shifted(x, (m - l) as i64)
        }));
        for cell in 1..cells {
            let powers = further.iter().zip(coordinates::exponents(cell, &sides));
            let monomial = powers.fold(ring.one().shifted(x, m as i64), |g, (&z, power)| g.shifted(z, power as i64));
            basis.push(vector(&ring.sub(&monomial, &flatten(&monomial))));
        }
        if m < l {
            continue;
        }
        basis = linear::reduce(field, &basis, width, cx)?;
        let shortest = polynomial(&basis[0]);
        explain!(cx, Method, "lattice":
            "Its multiples of degree at most {degree} are a lattice of dimension {dimension}. A reduced basis has \
             the degrees {degrees}, and a factor has at most {bound}.",
            degree = m, dimension = basis.len(), bound = degrees[0],
            degrees = Value::list(basis.iter().map(|b| b.degree(0) / width as u64)));
        if shortest.degree(y) <= degrees[0] {
            let factor = ring.gcd(&piece.f, &shortest)?;
            explain!(cx, Method, "factor": "The shortest vector {vector} gives the irreducible factor {factor}.",
                vector = ring.shown(&shortest), factor = ring.shown(&factor));
            return Ok(Some(factor));
        }
    }
    Ok(None)
}
