//! Division with remainder by a polynomial whose leading coefficient is a unit, in `O(M(n))` by Newton's iteration.

use super::PolyRing;

/// The first `len >= 1` coefficients of `1 / f` as a series in `1 / x`: the quotient of `x^(deg f + len - 1)` by `f`.
#[inline(never)]
pub fn reciprocal<P: PolyRing>(ring: &P, f: &P::Poly, len: usize) -> P::Poly {
    let top = leading(ring, f, len);
    if len < ring.crossovers().newton.max(2) {
        return ring.long_division(&mut ring.monomial(2 * len - 2), &top);
    }
    let half = len.div_ceil(2);
    let rough = reciprocal(ring, &top, half);
    // The product begins with a one and `half - 1` zeros; the error follows.
    let error = ring.mul_slice(&top, &rough, half - 1..len - 1);
    let mut result = P::Poly::default();
    ring.add_shifted(&mut result, &rough, len - half);
    ring.sub_shifted(&mut result, &ring.mul_slice(&error, &rough, half - 1..usize::MAX), 0);
    result
}

/// The first `len` coefficients of `f`, from the top, filled up with zeros.
fn leading<P: PolyRing>(ring: &P, f: &P::Poly, len: usize) -> P::Poly {
    if ring.len(f) >= len {
        return ring.slice(f, ring.len(f) - len..usize::MAX);
    }
    let mut shifted = P::Poly::default();
    ring.add_shifted(&mut shifted, f, len - ring.len(f));
    shifted
}

#[inline]
fn is_short<P: PolyRing>(ring: &P, f: &P::Poly, g: &P::Poly) -> bool {
    (ring.len(f) + 1).saturating_sub(ring.len(g)).min(ring.len(g)) < ring.crossovers().newton
}

/// Returns the quotient of `f` by `g`, and leaves the remainder in `f`.
pub fn divide<P: PolyRing>(ring: &P, f: &mut P::Poly, g: &P::Poly) -> P::Poly {
    if is_short(ring, f, g) {
        return ring.long_division(f, g);
    }
    let block = (ring.len(f) - ring.degree(g)).min(2 * ring.len(g));
    divide_by_blocks(ring, f, g, &reciprocal(ring, g, block))
}

/// [`divide`], given a [`reciprocal`] of `g` of any length: that many coefficients of the quotient come at a time.
#[inline(never)]
pub fn divide_by_blocks<P: PolyRing>(ring: &P, f: &mut P::Poly, g: &P::Poly, reciprocal: &P::Poly) -> P::Poly {
    let (degree, block) = (ring.degree(g), ring.len(reciprocal));
    let mut end = ring.len(f).saturating_sub(degree);
    let (mut quotient, mut rest) = (P::Poly::default(), ring.slice(f, end..usize::MAX));
    while end > 0 {
        let start = end.saturating_sub(block);
        let mut window = ring.slice(f, start..end);
        ring.add_shifted(&mut window, &rest, end - start);
        let part = ring.mul_slice(&ring.slice(&window, degree..usize::MAX), reciprocal, block - 1..usize::MAX);
        rest = ring.slice(&window, 0..degree);
        ring.sub_shifted(&mut rest, &ring.mul_slice(&part, g, 0..degree), 0);
        ring.add_shifted(&mut quotient, &part, start);
        end = start;
    }
    *f = rest;
    quotient
}

/// The remainder of `f` by `g`.
#[inline]
pub fn remainder<P: PolyRing>(ring: &P, mut f: P::Poly, g: &P::Poly) -> P::Poly {
    divide(ring, &mut f, g);
    f
}

/// The quotient of `f` by `g`. If it has `k` coefficients, it depends only on the leading `k` of each operand.
#[inline(never)]
pub fn quotient<P: PolyRing>(ring: &P, f: &P::Poly, g: &P::Poly) -> P::Poly {
    let len = (ring.len(f) + 1).saturating_sub(ring.len(g));
    if len >= ring.crossovers().newton && len <= 2 * ring.len(g) {
        return ring.mul_slice(&leading(ring, f, len), &reciprocal(ring, g, len), len - 1..usize::MAX);
    }
    match ring.len(g).saturating_sub(len.max(1)) {
        0 => divide(ring, &mut f.clone(), g),
        unread => divide(ring, &mut ring.slice(f, unread..usize::MAX), &ring.slice(g, unread..usize::MAX)),
    }
}
