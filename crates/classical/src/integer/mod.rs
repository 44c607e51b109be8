//! The algorithms in one variable over Z.

mod kronecker;
pub(super) mod lll;
mod monagan;
mod root_lll;
mod root_subsets;
mod van_hoeij;
mod zassenhaus;

use polyfac_algebra::{Context, Value, integer_poly::IntPoly};
use polyfac_factor::complex::Point;

use super::{
    Algorithm, Entry,
    subsets::{self, Budget},
};

const SUBSETS: Budget = Budget { few: 5_000.0, most: (1 << 21) as f64, better: "van-hoeij" };

pub static METHODS: &[Entry] = &[
    Entry {
        name: "kronecker",
        cost: "exponential in n",
        source: "Kronecker 1882",
        algorithm: Algorithm::Integers(kronecker::factor),
    },
    Entry {
        name: "root-subsets",
        cost: "2^n trials",
        source: "classical",
        algorithm: Algorithm::Integers(root_subsets::factor),
    },
    Entry {
        name: "root-lll",
        cost: "polynomial in n",
        source: "Schönhage 1984; Kannan, Lenstra and Lovász 1988",
        algorithm: Algorithm::Integers(root_lll::factor),
    },
    Entry {
        name: "zassenhaus",
        cost: "2^r trials for r modular factors",
        source: "Zassenhaus 1969",
        algorithm: Algorithm::Integers(zassenhaus::factor),
    },
    Entry {
        name: "lll",
        cost: "n^12",
        source: "Lenstra, Lenstra and Lovász 1982",
        algorithm: Algorithm::Integers(lll::factor),
    },
    Entry {
        name: "van-hoeij",
        cost: "lattices of dimension r, for r modular factors",
        source: "van Hoeij 2002",
        algorithm: Algorithm::Integers(van_hoeij::factor),
    },
    Entry {
        name: "monagan",
        cost: "about n tests of primality",
        source: "Monagan 1986",
        algorithm: Algorithm::Test(monagan::is_irreducible),
    },
];

/// The factors that were found, and the rest, which no search could split.
fn with_rest(mut factors: Vec<IntPoly>, rest: IntPoly, cx: &Context) -> Vec<IntPoly> {
    if rest.len() > 1 {
        explain!(cx, Method, "irreducible": "No proper factor is left to find, so {factor} is irreducible.",
            factor = Value::dense(&rest));
        factors.push(rest);
    }
    factors
}

/// A complex number for a step of an explanation.
fn shown(z: &Point) -> Value {
    let z = if z.is_zero() { z.clone() } else { z.rounded(z.size() as i64 - 60) };
    let part = |a: &polyfac_algebra::Integer| a.to_f64().value() * (z.exponent as f64).exp2();
    Value::Approximate(part(&z.re), part(&z.im))
}
