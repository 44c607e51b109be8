//! `phi`-adic expansions `f = sum a_s phi^s` in a key polynomial `phi`, and the values of the `a_s`, modulo `p^k`.
//!
//! No key has a negative value, so the truncation error has value at least `v(p^k)`: all smaller values are exact.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    poly::{Dense, PolyRing, division::divide},
    ring::Residues,
    with_residues,
};

use super::{
    digits::{self, split_power},
    valuation::{Initial, InitialForm, Valuation},
};

type Poly = Vec<u64>;

/// Longer expansions are computed by divide and conquer. An estimate.
const PLAIN_TERMS: usize = 32;

/// The initial terms of the first `count` coefficients of `f` in powers of `key`, computed modulo `p^digits`. `None`
/// for a coefficient whose value is at least that of `p^digits`.
pub(super) fn initials(
    f: &[Integer],
    valuation: &Valuation,
    key: &[Integer],
    count: usize,
    digits: usize,
    cx: &Context,
) -> Result<Vec<Option<Initial>>, Interrupted> {
    digits::afford(&valuation.prime, digits, f.len(), cx)?;
    with_residues!(&valuation.prime.pow(digits), cx.tuning(), |ring| {
        let ring = Dense(ring);
        let levels = std::iter::successors(valuation.top.as_ref(), |level| level.below.top.as_ref());
        let keys: Vec<_> = levels.map(|level| ring.from_integers(&level.key)).collect();
        let shown = |initial: &Initial| initial.value < digits * valuation.ramification;
        let coefficients = expand(&ring, ring.from_integers(f), &ring.from_integers(key), count, cx)?;
        coefficients.into_iter().map(|a| Ok(initial(&ring, valuation, &keys, a, cx)?.filter(shown))).collect()
    })
}

/// The first `count` coefficients of `f` in powers of a monic `key`.
pub(super) fn expand<R: Residues>(
    ring: &Dense<R>,
    mut f: Poly,
    key: &Poly,
    count: usize,
    cx: &Context,
) -> Result<Vec<Poly>, Interrupted> {
    if ring.degree(key) == 1 && *key == ring.monomial(1) {
        return Ok((0..count).map(|power| ring.slice(&f, power..power + 1)).collect());
    }
    if count > cx.tuning().pick(PLAIN_TERMS, 2) {
        cx.check()?;
        let upper = divide(ring, &mut f, &ring.pow(key, count / 2));
        let mut coefficients = expand(ring, f, key, count / 2, cx)?;
        coefficients.extend(expand(ring, upper, key, count - count / 2, cx)?);
        return Ok(coefficients);
    }
    let next = |_| {
        let upper = divide(ring, &mut f, key);
        std::mem::replace(&mut f, upper)
    };
    Ok((0..count).map(next).collect())
}

/// The initial terms of `a`, or `None` for zero. `keys` are the key polynomials of the levels, from the top.
fn initial<R: Residues>(
    ring: &Dense<R>,
    valuation: &Valuation,
    keys: &[Poly],
    a: Poly,
    cx: &Context,
) -> Result<Option<Initial>, Interrupted> {
    if a.is_empty() {
        return Ok(None);
    }
    let Some(level) = &valuation.top else {
        let (value, unit) = split_power(&ring.0.lift(&ring.coefficient(&a, 0)), &valuation.prime);
        return Ok(Some(Initial { value, terms: InitialForm::Digit(unit.modulo(&valuation.prime)) }));
    };
    cx.check()?;
    let (count, mut least, mut terms) = (ring.degree(&a) / ring.degree(&keys[0]) + 1, usize::MAX, Vec::new());
    for (s, coefficient) in expand(ring, a, &keys[0], count, cx)?.into_iter().enumerate() {
        let Some(own) = initial(ring, &level.below, &keys[1..], coefficient, cx)? else { continue };
        let value = own.value * level.slope.e + s * level.slope.h;
        if value < least {
            (least, terms) = (value, Vec::new());
        }
        if value == least {
            terms.push((s, own));
        }
    }
    Ok(Some(Initial { value: least, terms: InitialForm::Powers(terms) }))
}
