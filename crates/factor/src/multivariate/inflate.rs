//! Factoring `f(x_1^k_1, ..., x_n^k_n)`: the deflated `f` is factored, and each factor is inflated again.
//!
//! The inflation of an irreducible `g` is irreducible exactly if adjoining the `x_i^(1/k_i)` to the function field of
//! `g` has degree `prod k_i`. By Kneser's theorem, which extends Capelli's, it is enough to test each prime alone, with
//! 4 in place of 2. So a test inflates by one prime only, however large the `k_i` are.

use std::collections::BTreeSet;

use polyfac_algebra::{
    Context, Interrupted,
    integer::primes::{factor_word, gcd_word},
    ring::Ring,
    sparse::Sparse,
};

use super::{Extent, FactoringRing, Poly, Powers, reduce, repeated};

/// From this step on, testing several deflations costs less than testing the polynomial itself. An estimate.
const LONG_STEP: u64 = 16;

/// For each variable, the gcd of its exponents; one if it does not occur.
pub fn steps<E: Clone>(f: &Sparse<E>, extent: &Extent) -> Vec<u64> {
    let mut steps = vec![1; f.variables()];
    for &variable in &extent.variables {
        let mut step = extent.degrees[variable];
        let _ = f.column(variable).any(|exponent| {
            step = gcd_word(exponent, step);
            step == 1
        });
        steps[variable] = step;
    }
    steps
}

/// The factors of an `f` whose exponents are multiples of `steps`.
#[inline(never)]
pub fn factor<D: FactoringRing>(domain: &D, f: Poly<D>, steps: &[u64], cx: &Context) -> Result<Powers<D>, Interrupted> {
    let deflated = deflated(&f, steps);
    drop(f);
    inflate_all(domain, super::factor(domain, deflated, cx)?, steps, cx)
}

fn deflated<E: Clone>(f: &Sparse<E>, steps: &[u64]) -> Sparse<E> {
    rescaled(f, steps, |exponent, step| exponent / step)
}

fn rescaled<E: Clone>(f: &Sparse<E>, steps: &[u64], scale: impl Fn(u64, u64) -> u64) -> Sparse<E> {
    f.substitute(f.variables(), |old, new| (0..old.len()).for_each(|v| new[v] = scale(old[v], steps[v])))
}

fn inflated<E: Clone>(f: &Sparse<E>, steps: &[u64]) -> Sparse<E> {
    rescaled(f, steps, |exponent, step| exponent * step)
}

fn inflate_all<D: FactoringRing>(
    domain: &D,
    powers: Powers<D>,
    steps: &[u64],
    cx: &Context,
) -> Result<Powers<D>, Interrupted> {
    let mut all = Vec::new();
    for (factor, multiplicity) in powers {
        all.extend(repeated(inflate(domain, factor, steps, cx)?, multiplicity));
    }
    Ok(all)
}

/// The factors of the inflation of an irreducible `g`.
fn inflate<D: FactoringRing>(domain: &D, g: Poly<D>, steps: &[u64], cx: &Context) -> Result<Powers<D>, Interrupted> {
    let extent = Extent::new(&g.exponent_ranges());
    if let [variable] = extent.variables[..] {
        let (whole, degree) = (inflated(&g, steps), extent.degrees[variable] * steps[variable]);
        return super::univariate(domain, whole, variable, degree, cx);
    }
    let (ring, p) = (domain.ring(), domain.characteristic());
    for (prime, part) in parts(&extent, steps) {
        // A factor of a coefficient has multiplicity at most the degree and, in characteristic zero, below the number
        // of terms (Hajós). For a larger prime, `low / high` is a `prime`-th power only if it is a single term.
        let is_large = prime != p
            && (extent.degrees.iter().all(|&degree| degree < prime) || (p == u64::MAX && g.len() as u64 <= prime));
        let is_no_term = |low: &Poly<D>, high: &Poly<D>| {
            let (a, b) = (low.coefficients(), high.coefficients());
            let is_alike = |i: usize| {
                ring.mul(&a[i], &b[0]) == ring.mul(&a[0], &b[i])
                    && (0..g.variables())
                        .all(|v| low.exponent(i, v) + high.exponent(0, v) == low.exponent(0, v) + high.exponent(i, v))
            };
            a.len() != b.len() || !(0..a.len()).all(is_alike)
        };
        if norms_forbid_splitting(&g, &extent, &part, prime, &|low, high| is_large && is_no_term(low, high)) {
            continue;
        }
        let trial = inflated(&g, &part);
        let extent = Extent::new(&trial.exponent_ranges());
        let powers = reduce(domain, trial, &extent, false, cx)?;
        if !matches!(powers[..], [(_, 1)]) {
            let rest: Vec<_> = steps.iter().zip(&part).map(|(step, part)| step / part).collect();
            return inflate_all(domain, powers, &rest, cx);
        }
    }
    Ok(vec![(inflated(&g, steps), 1)])
}

/// Each prime `l` that divides a step, with the inflation that tests it: `gcd(step, l)`, or `gcd(step, 4)` for `l = 2`.
fn parts(extent: &Extent, steps: &[u64]) -> Vec<(u64, Vec<u64>)> {
    let primes: BTreeSet<u64> =
        extent.variables.iter().flat_map(|&v| factor_word(steps[v])).map(|power| power.0).collect();
    let part = |prime: u64| steps.iter().map(|&step| gcd_word(step, if prime == 2 { 4 } else { prime })).collect();
    primes.into_iter().map(|prime| (prime, part(prime))).collect()
}

/// Proper deflations, each given by its steps, whose irreducibility implies that of any polynomial with this `support`,
/// over every field. There is no monomial content. `None` unless some step is long and such deflations exist.
pub fn witnesses<E: Clone>(support: &Sparse<E>, cx: &Context) -> Option<Vec<Vec<u64>>> {
    let steps = steps(support, &Extent::new(&support.exponent_ranges()));
    let is_long = steps.iter().any(|&step| step >= cx.tuning().pick(LONG_STEP, 2));
    let deflated = is_long.then(|| deflated(support, &steps))?;
    let (extent, mut witnesses) = (Extent::new(&deflated.exponent_ranges()), vec![steps.clone()]);
    for (prime, part) in parts(&extent, &steps) {
        if !norms_forbid_splitting(&deflated, &extent, &part, prime, &|_, _| false) {
            witnesses.push((part != steps).then(|| steps.iter().zip(part).map(|(step, part)| step / part).collect())?);
        }
    }
    Some(witnesses)
}

/// Whether a norm argument shows that inflating `g` by `part`, one variable after another, keeps it irreducible. A step
/// splits only if its variable is a `prime`-th power in the function field, up to a constant. Then so is its norm, the
/// ratio `low / high` of its lowest and highest coefficients in `g`. The exponents of their end terms may refute that,
/// and `is_no_power` is a further test.
fn norms_forbid_splitting<E: Clone>(
    g: &Sparse<E>,
    extent: &Extent,
    part: &[u64],
    prime: u64,
    is_no_power: &dyn Fn(&Sparse<E>, &Sparse<E>) -> bool,
) -> bool {
    let mut done = vec![false; g.variables()];
    extent.variables.iter().filter(|&&v| part[v] > 1).all(|&variable| {
        let [low, high] = [0, extent.degrees[variable]].map(|power| g.coefficient_of(variable, power));
        let differ = |i: usize, j: usize| {
            (0..g.variables())
                .any(|v| !done[v] && !low.exponent(i, v).abs_diff(high.exponent(j, v)).is_multiple_of(prime))
        };
        let forbidden = differ(0, 0) || differ(low.len() - 1, high.len() - 1) || is_no_power(&low, &high);
        done[variable] = true;
        forbidden
    })
}
