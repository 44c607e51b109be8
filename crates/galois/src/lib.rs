//! Factoring in one variable over a finite field with `q` elements.
//!
//! A square-free polynomial goes through distinct-degree factorisation, then equal-degree factorisation `[CZ81]`.
//! Everything is generic over [`FieldPolynomials`]; [`GaloisField`] picks the representation. The large entry points
//! are `#[inline(never)]`, so that other crates link to their instances here and do not compile them again.

#[macro_use(explain)]
extern crate polyfac_algebra;

#[macro_use]
mod field;

mod berlekamp;
mod binomial;
pub mod construct;
pub mod distinct_degree;
pub mod equal_degree;
mod frobenius;
mod order;
mod quadratic;
mod subfield;
mod thresholds;

use distinct_degree::{Degrees, Goal};
pub use field::{GaloisField, Splitting};
use polyfac_algebra::{
    Context, IntegerExt, Interrupted, Value,
    poly::{PolyRing, Scalar, gcd::gcd, squarefree},
    ring::{FiniteField, Ring},
};

/// Polynomials over a finite field.
pub trait FieldPolynomials: PolyRing<Base: FiniteField> {}

impl<P: PolyRing<Base: FiniteField>> FieldPolynomials for P {}

/// The irreducible factors of a monic square-free `f` up to degree `max_degree`, and the product of the others.
#[inline(never)]
pub fn factor_squarefree<P: FieldPolynomials>(
    ring: &P,
    f: P::Poly,
    max_degree: usize,
    cx: &Context,
) -> Result<(Vec<P::Poly>, P::Poly), Interrupted> {
    if ring.degree(&f) <= max_degree && berlekamp::applies(ring, ring.degree(&f)) {
        explain!(cx, FiniteField, "kernel":
            "The degree is small, so Berlekamp's algorithm splits {part}, by the kernel of the Frobenius map less \
             one.",
            part = shown(ring, &f));
        return Ok((berlekamp::factor(ring, f, cx)?, ring.monomial(0)));
    }
    on_threads(ring, ring.degree(&f), cx, |cx| {
        if binomial::applies(ring, &f) {
            explain!(cx, FiniteField, "binomial":
                "Modulo the binomial {part}, the Frobenius map only moves and scales terms.",
                part = shown(ring, &f));
            return binomial::factor(ring, f, max_degree, cx);
        }
        let Degrees { parts, rest, frobenius } = distinct_degree::split(ring, f, Goal::UpTo(max_degree), cx)?;
        let mut factors = Vec::with_capacity(parts.len() + 4);
        for part in parts {
            explain!(cx, FiniteField, "distinct degree":
                "Baby and giant steps of the Frobenius map give {product} as the product of the factors of degree \
                 {degree}.",
                product = shown(ring, &part.product), degree = part.degree);
            let before = factors.len();
            equal_degree::split(ring, part, &frobenius, Vec::new(), &mut factors, cx)?;
            if factors.len() > before + 1 {
                explain!(cx, FiniteField, "equal degree": "Gcds with powers of random traces split it into {factors}.",
                    factors = Value::list(factors[before..].iter().map(|factor| shown(ring, factor))));
            }
        }
        Ok((factors, rest))
    })
}

/// Whether a monic `f` is irreducible: Ben-Or's test `[Ben81]`, finished by Rabin's `[Rab80]` once that is cheaper.
#[inline(never)]
pub fn is_irreducible<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<bool, Interrupted> {
    let degree = ring.degree(f);
    if degree < 2 || ring.base().is_zero(&ring.coefficient(f, 0)) {
        return Ok(degree == 1);
    }
    on_threads(ring, degree, cx, |cx| {
        let parts = distinct_degree::split(ring, f.clone(), Goal::AnyFactor, cx)?.parts;
        explain!(cx, FiniteField, "distinct degree":
            "The search by powers of the Frobenius map stops at the first factors, of degrees {degrees}.",
            degrees = Value::list(parts.iter().map(|part| part.degree)));
        Ok(parts.iter().any(|part| part.degree == degree))
    })
}

/// Whether an `f` that is not zero has no repeated factor: `gcd(f, f') = 1`.
pub fn is_squarefree<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<bool, Interrupted> {
    Ok(ring.len(&gcd(ring, f.clone(), ring.derivative(f), cx)?) == 1)
}

/// The roots of a monic `f`, with their multiplicities.
#[inline(never)]
pub fn roots<P: FieldPolynomials>(ring: &P, f: &P::Poly, cx: &Context) -> Result<Vec<(Scalar<P>, usize)>, Interrupted> {
    let mut roots = Vec::new();
    for (part, multiplicity) in squarefree::over_finite_field(ring, f, cx)? {
        let linear = factor_squarefree(ring, part, 1, cx)?.0;
        roots.extend(linear.iter().map(|factor| (ring.base().neg(&ring.coefficient(factor, 0)), multiplicity)));
    }
    Ok(roots)
}

/// A polynomial for a step of an explanation.
pub fn shown<P: FieldPolynomials>(ring: &P, f: &P::Poly) -> Value {
    Value::flat(&field::export(ring, f), ring.base().degree())
}

/// Runs `body` inside the thread pool if polynomials of this degree are large enough, and otherwise on one thread.
fn on_threads<P: FieldPolynomials, T: Send>(
    ring: &P,
    degree: usize,
    cx: &Context,
    body: impl FnOnce(&Context) -> T + Send,
) -> T {
    let bits = || degree * (ring.base().order().bits() + thresholds::COEFFICIENT_BITS);
    if cx.threads() == 1 {
        body(cx)
    } else if bits() < ring.tuning().pick(thresholds::THREADED_BITS, 16) {
        body(&cx.serial())
    } else {
        cx.enter(|| body(cx))
    }
}
