//! The algorithm of Lenstra, Lenstra and Lovász: a factor from one of its local factors `h`, of degree `l`.
//!
//! The polynomials of degree at most `m` that `h` divides modulo `p^k` are a lattice. A vector `b` in it with
//! `|b|^n |f|^m < p^(k l)` has too small a resultant with `f` to be coprime to it. So the factor sought is the gcd of
//! the reduced vectors that are so short. The bit cost is `O(n^12 + n^9 log^3 |f|)`.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Value,
    integer_poly::{IntPoly, exact_quotient, gcd, make_primitive},
    ring::height,
};
use polyfac_galois::GaloisField;

use super::with_rest;
use crate::{
    Outcome,
    bounds::{binomial, exponent_above, squared_length},
    lattice,
    local::{Local, residues, trimmed},
    require,
};

pub const MOST_DEGREE: f64 = 48.0;
const MOST_BITS: f64 = 10_000.0;

pub fn factor(f: &[Integer], cx: &Context) -> Outcome<Vec<IntPoly>> {
    require("the degree", (f.len() - 1) as f64, MOST_DEGREE, "van-hoeij")?;
    require("the number of bits in the lattice", (2 * f.len() * height(f)) as f64, MOST_BITS, "van-hoeij")?;
    let (mut local, mut rest, mut factors) = (Local::choose(f, 1, cx)?, f.to_vec(), Vec::new());
    let (prime, mut left) = (local.prime().clone(), Vec::from_iter(0..local.factors.len()));
    let field = GaloisField::new(&prime, &[], cx.tuning());
    while left.len() > 1
        && let Some(factor) = multiple(&rest, &mut local, left[0], cx)?
    {
        for index in std::mem::take(&mut left) {
            let common = field.gcd(&residues(&factor, &prime), &residues(&local.factors[index], &prime), cx)?;
            left.extend((common.len() == 1).then_some(index));
        }
        rest = exact_quotient(&rest, &factor, cx)?.expect("the gcd of the short vectors divides");
        factors.push(factor);
    }
    Ok(with_rest(factors, rest, cx))
}

/// The irreducible factor of `f` that has the local factor `index`, unless that is `f`.
fn multiple(f: &[Integer], local: &mut Local, index: usize, cx: &Context) -> Outcome<Option<IntPoly>> {
    let (n, l, length) = (f.len() - 1, local.factors[index].len() - 1, squared_length(f));
    let bound = ((binomial(2 * n - 2, n - 1).pow(n) * length.pow(2 * n - 1)) << (n * (n - 1))).floor_root(2);
    let k = exponent_above(&local.prime().pow(l), &bound);
    explain!(cx, Method, "bound":
        "For the modular factor numbered {index}, $p^(k*l)$ must pass {bound}, where $l$ is its degree. So $k$ is \
         {k}.",
        index = index + 1, bound = &bound, k = k);
    local.lift(k, cx)?;
    let modulus = local.prime().pow(k);
    let (h, volume) = (residues(&local.factors[index], &modulus), modulus.pow(2 * l));
    for m in (0..=n.ilog2()).rev().map(|halvings| (n - 1) >> halvings).filter(|&m| m >= l) {
        let (rows, weight) = (lattice::multiples(&h, &modulus, m + 1), length.pow(m));
        explain!(cx, Method, "lattice":
            "The multiples of {local} modulo {modulus}, of degree at most {degree}, have the basis {basis}, lowest \
             coefficient first.",
            local = Value::dense(&h), modulus = Value::Power(local.prime().clone(), k), degree = m,
            basis = lattice::shown(&rows));
        let reduced = lattice::reduce_triangular(rows, cx)?;
        let short = Vec::from_iter(reduced.iter().take_while(|b| squared_length(b).pow(n) * &weight < volume));
        explain!(cx, Method, "reduction":
            "It reduces to {basis}. The number of vectors shorter than {bound} is {count}.",
            basis = lattice::shown(&reduced), bound = (&volume / &weight).floor_root(2 * n) + 1, count = short.len());
        if let Some((first, others)) = short.split_first() {
            let mut factor =
                others.iter().try_fold(trimmed(first.to_vec()), |g, b| gcd(&g, &trimmed(b.to_vec()), cx))?;
            make_primitive(&mut factor);
            explain!(cx, Method, "factor": "Their gcd is the irreducible factor {factor}.",
                factor = Value::dense(&factor));
            return Ok(Some(factor));
        }
    }
    Ok(None)
}
