//! Montes's algorithm: from clusters of roots to one approximation for each irreducible factor over Q_p.
//!
//! Expand `f` in powers of a cluster's key polynomial `phi`. The sides of the Newton polygon partition its roots `t` by
//! `v(phi(t))`, and the factors of a side's residual polynomial refine that partition. Each such factor gives a new
//! key, and its multiplicity is the length of the next polygon. A cluster of length one is an irreducible factor.

use std::sync::Arc;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Value,
    integer::primes::gcd_word,
    integer_poly::{self, IntPoly},
    newton_polygon::lower_hull,
    ring::{FiniteField, Ring},
};

use super::{
    digits::{self, split_power},
    expansion::initials,
    lift,
    residue::Residue,
    valuation::{Initial, Slope, Valuation},
};

type Hull = Vec<[usize; 2]>;

/// A cluster: the roots `t` of `f` with `v(key(t)) > cut`. There are `length * deg(key)` of them.
pub(super) struct Approximation {
    pub valuation: Arc<Valuation>,
    pub key: IntPoly,
    pub cut: usize,
    pub length: usize,
    /// `min (v(a_s) + s cut)` for `f = sum a_s key^s`. The value of `a_0` is higher.
    pub floor: usize,
    /// The cut at which this cluster was first separated from the other roots, with a key of this degree.
    isolated: usize,
    /// The residue of `a_0` in the expansion of `key` in powers of the previous key.
    digit: Residue,
}

impl Approximation {
    pub fn ramification(&self) -> usize {
        self.valuation.ramification
    }
}

/// The factors up to degree `most` with integral roots, of a primitive square-free `f`.
pub(super) fn integral_factors(
    f: &[Integer],
    p: &Integer,
    most: usize,
    cx: &Context,
) -> Result<Vec<Approximation>, Interrupted> {
    let image = integer_poly::ring(cx.tuning()).trimmed(f.iter().map(|c| c.modulo(p)).collect());
    let mut search = Search { f, most, pending: Vec::new(), cx };
    search.branch(&origin(p, 0, cx), Slope { h: 0, e: 1 }, 0, &image)?;
    search.run()
}

/// The factors up to degree `most` whose roots have positive valuation.
pub(super) fn small_factors(
    f: &[Integer],
    p: &Integer,
    most: usize,
    cx: &Context,
) -> Result<Vec<Approximation>, Interrupted> {
    let length = f.iter().take_while(|&c| (c % p).is_zero()).count();
    Search { f, most, pending: vec![origin(p, length, cx)], cx }.run()
}

fn origin(p: &Integer, length: usize, cx: &Context) -> Approximation {
    let (valuation, key) = (Valuation::new(p, cx.tuning()), vec![Integer::ZERO, Integer::ONE]);
    Approximation { valuation, key, cut: 0, length, floor: 0, isolated: 0, digit: Residue::new() }
}

struct Search<'a> {
    f: &'a [Integer],
    most: usize,
    pending: Vec<Approximation>,
    cx: &'a Context<'a>,
}

impl Search<'_> {
    fn run(mut self) -> Result<Vec<Approximation>, Interrupted> {
        let mut found = Vec::new();
        while let Some(cluster) = self.pending.pop() {
            self.cx.report("separating the factors", found.len(), 0);
            if cluster.length == 1 { found.push(cluster) } else { self.dissect(cluster)? }
        }
        Ok(found)
    }

    /// The first coefficients of the expansion in the key, and the vertices of their Newton polygon. The precision
    /// doubles until the constant coefficient is known, or until the first side has length one whatever its value is.
    fn polygon(&self, cluster: &Approximation) -> Result<(Vec<Option<Initial>>, Hull), Interrupted> {
        let Approximation { valuation, key, length, floor, .. } = cluster;
        let mut digits =
            (valuation.digits(floor + floor / 2) + 2).max(self.cx.tuning().pick(digits::in_word(&valuation.prime), 1));
        loop {
            let coefficients = initials(self.f, valuation, key, length + 1, digits, self.cx)?;
            let constant = coefficients[0].as_ref().map_or(digits * valuation.ramification - 1, |a| a.value);
            let others = (1..).zip(&coefficients[1..]).filter_map(|(s, a)| Some((s, a.as_ref()?.value as i64)));
            let hull = lower_hull(std::iter::once((0, constant as i64)).chain(others));
            if coefficients[0].is_some() || hull[1].0 == 1 {
                return Ok((coefficients, hull.iter().map(|&(x, y)| [x as usize, y as usize]).collect()));
            }
            digits *= 2;
        }
    }

    fn dissect(&mut self, cluster: Approximation) -> Result<(), Interrupted> {
        let ((coefficients, hull), valuation) = (self.polygon(&cluster)?, &cluster.valuation);
        explain!(self.cx, Padic, "polygon":
            "In powers of {key}, the polygon has the vertices {vertices}, with values in units of \
             1/{ramification}.",
            key = Value::dense(&cluster.key), vertices = Value::list(hull.iter().map(|&vertex| Value::list(vertex))),
            ramification = valuation.ramification);
        let first = self.pending.len();
        for (&[start, top], &[end, bottom]) in hull.iter().zip(&hull[1..]) {
            if coefficients[start].is_none() {
                let (valuation, key, cut) = (valuation.clone(), cluster.key.clone(), top - bottom);
                let digit = cluster.digit.clone();
                self.pending.push(Approximation { valuation, key, cut, length: 1, floor: top, isolated: cut, digit });
                continue;
            }
            let degree = gcd_word((top - bottom) as u64, (end - start) as u64) as usize;
            let slope = Slope { h: (top - bottom) / degree, e: (end - start) / degree };
            let on_side =
                |t: usize| coefficients[start + t * slope.e].as_ref().filter(|a| a.value + t * slope.h == top);
            let residue = |t| on_side(t).map_or_else(|| valuation.field.zero(), |a| valuation.residue(a));
            let residual: Vec<_> = (0..=degree).flat_map(residue).collect();
            self.branch(&cluster, slope, top * slope.e + start * slope.h, &residual)?;
        }
        // A cluster that does not split gains one digit a round. Newton's iteration for its mean doubles the digits.
        if let [next] = &mut self.pending[first..]
            && next.length == cluster.length
            && let [.., Some(before), Some(last)] = &coefficients[..]
        {
            next.isolated = cluster.isolated;
            if cluster.cut > cluster.isolated
                && let Some(divisor) = mean_divisor(next, before, last)
            {
                next.key =
                    lift::recenter(self.f, &cluster, divisor, next.cut, 2 * (next.cut - next.isolated), self.cx)?;
            }
        }
        Ok(())
    }

    /// Makes a cluster for each factor of the residual polynomial of a side. `floor` is the value of `f` on that side.
    fn branch(
        &mut self,
        parent: &Approximation,
        slope: Slope,
        floor: usize,
        residual: &[Integer],
    ) -> Result<(), Interrupted> {
        let Approximation { valuation: below, key, .. } = parent;
        let (most, width) = (self.most / (slope.e * (key.len() - 1)), below.field.degree());
        if most == 0 || residual.len() <= width {
            return Ok(());
        }
        for factor in below.field.factor(residual, (most < residual.len()).then_some(most), &self.cx.quiet())?.factors {
            let (minimal, degree) = (&factor.coefficients, factor.coefficients.len() / width - 1);
            if degree > most {
                continue;
            }
            // A refinement step: a key of the same degree replaces the old one, and adds no level.
            let valuation =
                if slope.e * degree == 1 { below.clone() } else { below.augment(key, slope, minimal, self.cx)? };
            let (key, cut) = (below.combine(key, slope, degree * slope.h, minimal), slope.e * degree * slope.h);
            let (length, digit) = (factor.multiplicity, minimal[..width].into());
            self.pending.push(Approximation { valuation, key, cut, length, floor, isolated: cut, digit });
        }
        Ok(())
    }
}

/// The value and residue of `length * last`, if `before / (length * last)` has the initial term that led to `next`.
/// That is certain unless `p` divides the length, since the residual polynomial was a power of a linear one.
fn mean_divisor(next: &Approximation, before: &Initial, last: &Initial) -> Option<(usize, Residue)> {
    let (valuation, field) = (&next.valuation, &next.valuation.field);
    let (power, unit) = split_power(&next.length.into(), &valuation.prime);
    let length = valuation.prime_power(power);
    let residue = field.mul(&field.mul(&valuation.residue(&length), &field.integer(&unit)), &valuation.residue(last));
    let value = last.value + length.value;
    (before.value == value + next.cut && valuation.residue(before) == field.mul(&residue, &next.digit))
        .then_some((value, residue))
}
