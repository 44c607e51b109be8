//! The algorithms in one variable over a number field.

mod lenstra;
mod modular;
mod norm;
mod place;
mod weinberger_rothschild;

pub use place::LocalFactorization;
use polyfac_algebra::{Context, Value, sparse::Sparse};
use polyfac_rings::number_field::{Algebraic, NumberField};

use super::{Algorithm, Entry};

pub static METHODS: &[Entry] = &[
    Entry {
        name: "trager",
        cost: "factoring over Z in degree n k, for a field of degree k",
        source: "Trager 1976",
        algorithm: Algorithm::NumberField(norm::trager),
    },
    Entry {
        name: "landau",
        cost: "polynomial in n k, for a field of degree k",
        source: "Landau 1985",
        algorithm: Algorithm::NumberField(norm::landau),
    },
    Entry {
        name: "weinberger-rothschild",
        cost: "2^r trials for r factors modulo all the ideals above a prime",
        source: "Weinberger and Rothschild 1976",
        algorithm: Algorithm::NumberField(weinberger_rothschild::factor),
    },
    Entry {
        name: "lenstra",
        cost: "one lattice, and 2^r trials for r modular factors",
        source: "A. K. Lenstra 1982",
        algorithm: Algorithm::NumberField(lenstra::factor),
    },
];

/// Coefficients, lowest first.
type Poly = Vec<Algebraic>;

fn sparse(field: &NumberField, f: &[Algebraic]) -> Sparse<Algebraic> {
    Sparse::from_dense(field, 1, 0, f.iter().cloned())
}

fn shown(field: &NumberField, f: &[Algebraic]) -> Value {
    field.scatter(&sparse(field, f)).into()
}

fn explain_field(field: &NumberField, f: &[Algebraic], cx: &Context) {
    explain!(cx, Method, "field": "With $θ$ a root of {modulus}, the monic polynomial is {polynomial}.",
        modulus = Value::dense_in(&["θ"], field.modulus()), polynomial = shown(field, f));
}
