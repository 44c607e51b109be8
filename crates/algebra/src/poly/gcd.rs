//! Gcds, inverses and resultants over a field.
//!
//! The half-gcd finds the first half of Euclid's quotients from the top halves of the operands, in `O(M(n) log n)`.
//! Short operands take Euclid's steps directly, with their cofactors packed below them so that one row operation
//! updates all.

use super::{Modulus, PolyRing, Scalar, division::divide, power};
use crate::{
    Context, IntegerExt, Interrupted,
    ring::{Field, FiniteField, Ring},
};

type Pair<P> = [<P as PolyRing>::Poly; 2];
/// The 2 by 2 transition matrix of a run of Euclid's steps, by rows.
type Steps<P> = [Pair<P>; 2];

/// The monic gcd; zero for two zeros.
#[inline(never)]
pub fn gcd<P: PolyRing<Base: Field>>(ring: &P, f: P::Poly, g: P::Poly, cx: &Context) -> Result<P::Poly, Interrupted> {
    let mut pair = if ring.len(&f) < ring.len(&g) { [g, f] } else { [f, g] };
    shorten(ring, &mut pair, None, cx)?;
    let [mut f, mut g] = pair;
    ring.euclid(&mut f, &mut g, 1);
    Ok(if ring.len(&g) == 1 { ring.monomial(0) } else { ring.monic(f) })
}

/// One trial of Cantor-Zassenhaus `[CZ81]` on a modulus whose roots `r` lie in a subfield GF(q), as `c` does: its
/// factor whose roots have `(r + c)^((q - 1) / 2) = 1` or, in characteristic two, `trace(c r) = 0`.
pub(crate) fn split_roots<P: PolyRing<Base: Field>>(
    ring: &P,
    modulus: &P::Modulus,
    subfield: &impl FiniteField,
    c: Scalar<P>,
    cx: &Context,
) -> Result<P::Poly, Interrupted> {
    let (field, order) = (ring.base(), subfield.order());
    let test = if order.test_bit(0) {
        ring.sub(&power(ring, modulus, &ring.collect([c, field.one()]), &(order >> 1), cx)?, &ring.monomial(0))
    } else {
        let term = ring.collect([field.zero(), c]);
        (1..subfield.degree()).fold(term.clone(), |trace, _| ring.sub(&modulus.mul(&trace, &trace), &term))
    };
    gcd(ring, modulus.polynomial().clone(), test, cx)
}

/// The inverse of a reduced `a` modulo `f`, if they are coprime.
#[inline(never)]
pub fn inverse_modulo<P: PolyRing<Base: Field>>(
    ring: &P,
    a: &P::Poly,
    f: &P::Poly,
    cx: &Context,
) -> Result<Option<P::Poly>, Interrupted> {
    let (mut pair, mut cofactors) = ([f.clone(), a.clone()], [P::Poly::default(), ring.monomial(0)]);
    shorten(ring, &mut pair, Some(&mut cofactors), cx)?;
    let slot = ring.len(f);
    let [mut first, mut second] = cofactors;
    ring.add_shifted(&mut first, &pair[0], slot);
    ring.add_shifted(&mut second, &pair[1], slot);
    ring.euclid(&mut first, &mut second, slot + 1);
    let unit = [second, first].into_iter().find(|row| ring.len(row) == slot + 1);
    Ok(unit.map(|row| ring.slice(&ring.monic(row), 0..slot)))
}

/// Applies half-gcds until `pair[1]` is below the crossover, and the same transition matrices to `cofactors`.
fn shorten<P: PolyRing>(
    ring: &P,
    pair: &mut Pair<P>,
    mut cofactors: Option<&mut Pair<P>>,
    cx: &Context,
) -> Result<(), Interrupted> {
    while ring.len(&pair[1]) >= ring.crossovers().gcd {
        let quotient = step(ring, pair);
        if let Some(cofactors) = &mut cofactors {
            follow(ring, cofactors, &quotient);
        }
        let steps = halve(ring, pair, cofactors.is_some(), cx)?;
        if let (Some(steps), Some(cofactors)) = (steps, &mut cofactors) {
            ring.apply_matrix(&steps, std::slice::from_mut(cofactors));
        }
    }
    Ok(())
}

/// Euclid's step `(f, g) -> (g, f mod g)`; returns the quotient.
fn step<P: PolyRing>(ring: &P, pair: &mut Pair<P>) -> P::Poly {
    let [f, g] = pair;
    let quotient = divide(ring, f, g);
    pair.swap(0, 1);
    quotient
}

/// `(a, b) -> (b, a - quotient b)`: the same step on a pair of cofactors.
fn follow<P: PolyRing>(ring: &P, pair: &mut Pair<P>, quotient: &P::Poly) {
    let product = ring.mul(quotient, &pair[1]);
    ring.sub_shifted(&mut pair[0], &product, 0);
    pair.swap(0, 1);
}

/// The half-gcd: for `deg f > deg g`, takes Euclid's steps on `(f, g)` until `deg g` is below half the original
/// `deg f`. Returns their matrix if it is `wanted` and there were any.
fn halve<P: PolyRing>(
    ring: &P,
    pair: &mut Pair<P>,
    wanted: bool,
    cx: &Context,
) -> Result<Option<Steps<P>>, Interrupted> {
    let (len, half) = (ring.len(&pair[0]), ring.len(&pair[0]) / 2);
    if ring.len(&pair[1]) <= half {
        return Ok(None);
    }
    if len < ring.crossovers().half_gcd {
        cx.check()?;
        return Ok(Some(halve_directly(ring, pair)));
    }
    let first = halve_top(ring, pair, half, cx)?;
    if ring.len(&pair[1]) <= half {
        return Ok(first);
    }
    let quotient = step(ring, pair);
    let second = halve_top(ring, pair, 2 * half - ring.degree(&pair[0]), cx)?;
    if !wanted {
        return Ok(None);
    }
    let identity = || [[ring.monomial(0), P::Poly::default()], [P::Poly::default(), ring.monomial(0)]];
    let mut columns = transpose::<P>(first.unwrap_or_else(identity));
    columns.iter_mut().for_each(|column| follow(ring, column, &quotient));
    if let Some(second) = second {
        ring.apply_matrix(&second, &mut columns);
    }
    Ok(Some(transpose::<P>(columns)))
}

/// The recursive call: the half-gcd of `pair div x^cut`, whose matrix is then applied to the whole pair.
fn halve_top<P: PolyRing>(
    ring: &P,
    pair: &mut Pair<P>,
    cut: usize,
    cx: &Context,
) -> Result<Option<Steps<P>>, Interrupted> {
    let mut top = pair.each_ref().map(|f| ring.slice(f, cut..usize::MAX));
    let steps = halve(ring, &mut top, true, cx)?;
    if let Some(steps) = &steps {
        *pair = pair.each_ref().map(|f| ring.slice(f, 0..cut));
        ring.apply_matrix(steps, std::slice::from_mut(pair));
        pair.iter_mut().zip(&top).for_each(|(f, top)| ring.add_shifted(f, top, cut));
    }
    Ok(steps)
}

fn halve_directly<P: PolyRing>(ring: &P, pair: &mut Pair<P>) -> Steps<P> {
    let len = ring.len(&pair[0]);
    let slot = len - len / 2;
    let mut rows = [ring.monomial(0), ring.monomial(slot)];
    rows.iter_mut().zip(&*pair).for_each(|(row, f)| ring.add_shifted(row, f, 2 * slot));
    let [first, second] = &mut rows;
    ring.euclid(first, second, 2 * slot + len / 2);
    *pair = rows.each_ref().map(|row| ring.slice(row, 2 * slot..usize::MAX));
    rows.map(|row| [ring.slice(&row, 0..slot), ring.slice(&row, slot..2 * slot)])
}

fn transpose<P: PolyRing>([[a, b], [c, d]]: Steps<P>) -> Steps<P> {
    [[a, c], [b, d]]
}

/// [`PolyRing::apply_matrix`] by separate products.
pub(super) fn apply_plainly<P: PolyRing>(ring: &P, matrix: &Steps<P>, columns: &mut [Pair<P>]) {
    for column in columns {
        *column = matrix.each_ref().map(|row| {
            let mut sum = ring.mul(&row[0], &column[0]);
            ring.add_shifted(&mut sum, &ring.mul(&row[1], &column[1]), 0);
            sum
        });
    }
}

/// The resultant, by Euclid's algorithm in quadratic time; zero if either polynomial is zero.
#[inline(never)]
pub fn resultant<P: PolyRing<Base: Field>>(
    ring: &P,
    f: P::Poly,
    g: P::Poly,
    cx: &Context,
) -> Result<Scalar<P>, Interrupted> {
    let field = ring.base();
    let (mut pair, mut result) = ([f, g], field.one());
    while pair.iter().all(|f| ring.len(f) > 0) {
        let [m, n] = pair.each_ref().map(|f| ring.degree(f));
        if n % 64 == 63 || m > n + 1 {
            cx.check()?;
        }
        step(ring, &mut pair);
        // res(f, g) = (-1)^(m n) lead(g)^(m - deg r) res(g, r), for the remainder r.
        result = field.mul(&result, &field.pow(&ring.lead(&pair[0]), &(m - ring.degree(&pair[1])).into()));
        if n == 0 {
            return Ok(result);
        }
        if m % 2 == 1 && n % 2 == 1 {
            result = field.neg(&result);
        }
    }
    Ok(field.zero())
}

/// The discriminant of a polynomial of degree at least one.
#[inline(never)]
pub fn discriminant<P: PolyRing<Base: Field>>(ring: &P, f: &P::Poly, cx: &Context) -> Result<Scalar<P>, Interrupted> {
    let (field, n, derivative) = (ring.base(), ring.degree(f), ring.derivative(f));
    let value = resultant(ring, ring.monic(f.clone()), derivative.clone(), cx)?;
    let value = if n < 2 { field.one() } else { field.mul(&value, &field.pow(&ring.lead(f), &(n - 2).into())) };
    Ok(if n / 2 % 2 == 1 { field.neg(&value) } else { value })
}
