//! Euclid's algorithm in place. The usual step, with a linear quotient, is a pseudo-division: one pass, no inverse.

use super::{Dense, Poly};
use crate::{
    poly::{PolyRing, division::divide},
    ring::Vectors,
};

/// With a longer quotient, one inversion costs less than the repeated scaling of pseudo-division.
const LONGEST_QUOTIENT: usize = 4;

#[inline(never)]
pub(super) fn run<R: Vectors>(ring: &Dense<R>, f: &mut Poly<R>, g: &mut Poly<R>, stop: usize) {
    let inversion = ring.crossovers().inversion;
    while ring.len(g) > stop {
        if ring.len(g) >= inversion || ring.len(g) < 2 || ring.len(f) >= ring.len(g) + LONGEST_QUOTIENT {
            divide(ring, f, g);
        }
        while f.len() >= g.len() {
            cancel_top(ring, f, g);
        }
        std::mem::swap(f, g);
    }
}

/// Pseudo-division: `f = c f - q g` for a power `c` of `lc(g)`, which cancels the top two coefficients of `f`, or one
/// if the degrees are equal.
#[inline]
fn cancel_top<R: Vectors>(ring: &Dense<R>, f: &mut Poly<R>, g: &Poly<R>) {
    let (field, width) = (&ring.0, ring.0.width());
    let (m, n) = (ring.len(f), ring.len(g));
    let (f_lead, g_lead) = (field.neg(&ring.lead(f)), ring.lead(g));
    if m == n {
        f.truncate((m - 1) * width);
        field.combine(f, &g_lead, &[(&f_lead, g)]);
        return ring.trim(f);
    }
    let (keep, high) = (field.mul(&g_lead, &g_lead), field.mul(&f_lead, &g_lead));
    let f_next = field.mul(&ring.coefficient(f, m - 2), &g_lead);
    let low = field.neg(&field.add(&f_next, &field.mul(&f_lead, &ring.coefficient(g, n - 2))));
    f.truncate((m - 2) * width);
    let (below, rest) = f.split_at_mut((m - n - 1) * width);
    let (first, rest) = rest.split_at_mut(width);
    if !below.is_empty() {
        field.combine(below, &keep, &[]);
    }
    field.store(field.add(&field.mul(&keep, &field.load(first)), &field.mul(&low, &ring.coefficient(g, 0))), first);
    field.combine(rest, &keep, &[(&low, &g[width..]), (&high, g)]);
    ring.trim(f);
}
