//! Exact division over Z. A long quotient is computed modulo a number of heuristic size, and verified by a product.

use super::{IntPoly, center, lifted, log_norm, ring};
use crate::{
    Context, Integer, IntegerExt, Interrupted,
    poly::{
        Dense, PolyRing,
        division::{quotient, remainder},
    },
    ring::{Vectors, WordRing, height},
    with_residues,
};

/// Divisions with fewer products of coefficients, or a shorter quotient or divisor, are done by long division.
const SHORT_WORK: usize = 600;
const SHORT_LEN: usize = 4;
/// The prime modulo which a division is tried before it becomes costly.
const TRIAL_PRIME: u64 = 2_097_143;

/// `f / g`, if `g`, which is not zero, divides `f` over Z.
pub fn exact_quotient(f: &IntPoly, g: &IntPoly, cx: &Context) -> Result<Option<IntPoly>, Interrupted> {
    if f.len() < g.len() {
        return Ok(f.is_empty().then(Vec::new));
    }
    let len = f.len() + 1 - g.len();
    if len.saturating_mul(g.len()) < cx.tuning().pick(SHORT_WORK, 6) {
        return by_long_division(f, g, cx);
    }
    let field = Dense(WordRing::new(TRIAL_PRIME, cx.tuning()));
    let divisor = field.from_integers(g);
    if !divisor.is_empty() && !remainder(&field, field.from_integers(f), &divisor).is_empty() {
        return Ok(None);
    }
    if len.min(g.len()) < cx.tuning().pick(SHORT_LEN, 2) {
        return by_long_division(f, g, cx);
    }
    // `enough` is Mignotte's bound on a true quotient. Its height is usually near `height(f) - height(g)`, so the
    // precision starts there and doubles.
    let enough = log_norm(f) as usize + len + 3;
    let mut bits = height(f).saturating_sub(height(g)) * 9 / 8 + 24;
    loop {
        cx.check()?;
        let candidate = modular_quotient(f, g, bits.min(enough), cx);
        if ring(cx.tuning()).mul(&candidate, g) == *f {
            return Ok(Some(candidate));
        }
        if bits >= enough {
            return Ok(None);
        }
        bits *= 2;
    }
}

/// The quotient modulo a number of at least `bits` bits.
fn modular_quotient(f: &IntPoly, g: &IntPoly, bits: usize, cx: &Context) -> IntPoly {
    let mut modulus = (Integer::ONE << bits) + Integer::ONE;
    while !modulus.gcd_with(&g[g.len() - 1]).is_one() {
        modulus += Integer::ONE;
    }
    let unread = g.len().saturating_sub(f.len() + 1 - g.len());
    let mut candidate = with_residues!(&modulus, cx.tuning(), |residues| {
        let ring = Dense(residues);
        lifted(&ring, &quotient(&ring, &ring.from_integers(&f[unread..]), &ring.from_integers(&g[unread..])))
    });
    center(&mut candidate, &modulus);
    candidate
}

fn by_long_division(f: &IntPoly, g: &IntPoly, cx: &Context) -> Result<Option<IntPoly>, Interrupted> {
    let (integers, degree) = (ring(cx.tuning()).0, g.len() - 1);
    let mut quotient = vec![Integer::ZERO; f.len() - degree];
    for k in (0..f.len()).rev() {
        if k % 64 == 63 {
            cx.check()?;
        }
        let (first, end) = ((k + 1).saturating_sub(degree), quotient.len().min(k + 1));
        let rest = &f[k] - integers.cross(&quotient[first..end], &g[k + 1 - end..k + 1 - first]);
        match k.checked_sub(degree) {
            Some(index) => match rest.exact_quotient(&g[degree]) {
                Some(c) => quotient[index] = c,
                None => return Ok(None),
            },
            None if rest.is_zero() => {}
            None => return Ok(None),
        }
    }
    Ok(Some(quotient))
}
