//! The algorithms in one variable over a finite field with `q = p^k` elements.

mod berlekamp;
mod cantor_zassenhaus;
mod nested;
mod shoup;
mod splitting;
mod von_zur_gathen_shoup;

use polyfac_algebra::{Context, IntegerExt, Value, poly::Costs, ring::FiniteField};
use polyfac_galois::{FieldPolynomials, GaloisField, shown};

use super::{Algorithm, Entry, Outcome, require};

pub static METHODS: &[Entry] = &[
    Entry {
        name: "berlekamp",
        cost: "n^3 + q n^2; for a large q, n^3 + n log q",
        source: "Berlekamp 1967, 1970",
        algorithm: Algorithm::FiniteField(GaloisField::split_by::<berlekamp::Berlekamp>),
    },
    Entry {
        name: "cantor-zassenhaus",
        cost: "n^2 log q",
        source: "Cantor and Zassenhaus 1981",
        algorithm: Algorithm::FiniteField(GaloisField::split_by::<cantor_zassenhaus::CantorZassenhaus>),
    },
    Entry {
        name: "von-zur-gathen-shoup",
        cost: "n^2 + n log q",
        source: "von zur Gathen and Shoup 1991",
        algorithm: Algorithm::FiniteField(GaloisField::split_by::<von_zur_gathen_shoup::VonZurGathenShoup>),
    },
    Entry {
        name: "shoup-deterministic",
        cost: "n^2 log q as a rule; sqrt(p) times that at worst",
        source: "Shoup 1990",
        algorithm: Algorithm::FiniteField(GaloisField::split_by::<shoup::Shoup>),
    },
];

/// The most work that is begun, in processor cycles.
const MOST_CYCLES: f64 = 1e11;

/// Refuses work of too many cycles, or that keeps too many residues.
fn afford(cycles: f64, residues: usize, costs: &Costs, cx: &Context) -> Outcome<()> {
    require("the estimated number of operations", cycles, MOST_CYCLES, "default")?;
    Ok(cx.afford(residues as f64 * costs.bytes as f64)?)
}

/// The cycles for a `q`-th power.
fn frobenius_cost<P: FieldPolynomials>(ring: &P, costs: &Costs) -> f64 {
    ring.base().order().log2() * (costs.square + costs.mul / 2.0)
}

fn each_shown<P: FieldPolynomials>(ring: &P, polynomials: &[P::Poly]) -> Value {
    Value::list(polynomials.iter().map(|f| shown(ring, f)))
}
