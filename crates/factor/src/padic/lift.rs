//! Single-factor lifting by Newton's iteration (Guàrdia, Nart and Pauli).
//!
//! If `f = a_0 + a_1 phi + ...` and `phi` approximates one factor with root `t`, the step `phi <- phi + a_0 / a_1`
//! doubles the *gap* `v(phi(t)) - cut`. The quotient is taken modulo `phi`; the inverse of `a_1` starts from the
//! residue field and is refined by a Newton iteration of its own.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    hensel::lifted,
    integer::crt::MARGIN_BITS,
    integer_poly::{self, IntPoly, center},
    poly::{
        Dense, PolyRing,
        division::{quotient, remainder},
    },
    ring::{Residues, Ring, height},
    with_residues,
};

use super::{
    digits,
    expansion::{expand, initials},
    residue::Residue,
    search::Approximation,
    valuation::Valuation,
};

type Poly = Vec<u64>;

/// Products of shorter polynomials do not repay the setting up of a transform for a new modulus. An estimate.
const PLAIN_LEN: usize = 8;

/// Lifts each approximation of length one to its monic factor of `f` modulo `p^precision`. The iterations run in step
/// and end together, so that they share the residue rings and a remainder tree for `f`.
pub(super) fn lift(
    f: &[Integer],
    factors: &[Approximation],
    precision: usize,
    cx: &Context,
) -> Result<Vec<IntPoly>, Interrupted> {
    let mut all = factors.iter().map(|factor| Lifting::new(f, factor, precision, cx)).collect::<Result<Vec<_>, _>>()?;
    let digits = |step: usize| all.iter().filter_map(|g| Some(g.inverse.digits(*g.targets.get(step)?))).max();
    let mut steps: Vec<(usize, usize)> = (0..).map_while(|step| Some((step, digits(step)?))).collect();
    while let Some(&(_, least)) = steps.last() {
        // Steps that need nearly the same digits take one ring.
        let prime = &factors[0].valuation.prime;
        let limit = (least + least / 4).max(cx.tuning().pick(digits::in_word(prime), 0));
        let shared = steps.split_off(steps.partition_point(|&(_, digits)| digits > limit));
        if all.iter().all(|g| g.targets.is_empty()) {
            break;
        }
        digits::afford(prime, shared[0].1, f.len(), cx)?;
        with_residues!(&prime.pow(shared[0].1), cx.tuning(), |ring| {
            let ring = Dense(ring);
            let f = ring.from_integers(f);
            for &(step, _) in shared.iter().rev() {
                cx.report("lifting", shared[0].1.min(precision), precision);
                advance(&ring, &f, all.iter_mut().filter(|g| step < g.targets.len()).collect(), step, cx)?;
            }
        });
        all.iter_mut().try_for_each(|g| g.stop_if_exact(f, shared[0].0, cx))?;
    }
    Ok(all.into_iter().map(|g| g.key).collect())
}

/// The state of one factor's iteration. Before each step, the inverse of `a_1` has the gap as its relative precision.
struct Lifting<'a> {
    key: IntPoly,
    inverse: Inverse<'a>,
    /// The value of the key at a root after each step, the last step first.
    targets: Vec<usize>,
    cut: usize,
}

impl<'a> Lifting<'a> {
    fn new(f: &[Integer], factor: &'a Approximation, precision: usize, cx: &Context) -> Result<Self, Interrupted> {
        let Approximation { valuation, key, cut, floor, .. } = factor;
        // The error `factor - key` has the value `v(key(t))` at a root `t`, and its content is at most `exponent`
        // lower.
        let wanted = ((precision - 1) * valuation.ramification + valuation.exponent + 1).saturating_sub(*cut);
        let gaps = std::iter::successors(Some(wanted), |gap| Some(gap.div_ceil(2))).take_while(|&gap| gap > 1);
        let slope = initials(f, valuation, key, 2, valuation.digits(floor - cut) + 1, cx)?.pop().flatten();
        let slope = slope.expect("the polygon ends at the floor");
        let inverse = Inverse::new(valuation, (slope.value, valuation.residue(&slope)));
        Ok(Self { key: key.clone(), inverse, targets: gaps.map(|gap| cut + gap).collect(), cut: *cut })
    }

    /// Early termination after `step`: stops if the key has small coefficients and already divides `f` to the final
    /// precision, as a factor over Z does. A polynomial that agrees with the key beyond the cut approximates the same
    /// factor.
    fn stop_if_exact(&mut self, f: &[Integer], step: usize, cx: &Context) -> Result<(), Interrupted> {
        let (valuation, Some(target)) = (self.inverse.valuation, self.targets.get(step).filter(|_| step > 0)) else {
            return Ok(());
        };
        let digits = target.saturating_sub(valuation.exponent) / valuation.ramification;
        let (modulus, mut candidate) = (valuation.prime.pow(digits), self.key.clone());
        correct(&mut candidate, Vec::new(), valuation, digits * valuation.ramification);
        if digits * valuation.ramification > self.cut && height(&candidate) + MARGIN_BITS < modulus.bits() {
            cx.check()?;
            let last = valuation.prime.pow(self.inverse.digits(self.targets[0]));
            if remainder(&integer_poly::ring(cx.tuning()), f.to_vec(), &candidate).iter().all(|c| (c % &last).is_zero())
            {
                (self.key, self.targets) = (candidate, Vec::new());
            }
        }
        Ok(())
    }
}

/// Corrects the keys and, unless this is the last step, the inverses for the new keys.
fn advance<R: Residues>(
    ring: &Dense<R>,
    f: &Poly,
    mut factors: Vec<&mut Lifting>,
    step: usize,
    cx: &Context,
) -> Result<(), Interrupted> {
    let mut keys: Vec<_> = factors.iter().map(|g| ring.from_integers(&g.key)).collect();
    let errors = remainders(ring, f, &keys, cx)?;
    for ((g, key), error) in factors.iter_mut().zip(&mut keys).zip(errors) {
        cx.check()?;
        correct(&mut g.key, g.inverse.divide(ring, &error, key), g.inverse.valuation, g.targets[step]);
        *key = ring.from_integers(&g.key);
    }
    if step > 0 {
        let squares: Vec<_> = keys.iter().map(|key| mul(ring, key, key)).collect();
        for ((g, key), rest) in factors.iter_mut().zip(&keys).zip(remainders(ring, f, &squares, cx)?) {
            cx.check()?;
            g.inverse.refine(ring, &quotient(ring, &rest, key), key);
        }
    }
    Ok(())
}

/// The remainders of `f` by monic polynomials, by a remainder tree whose products stay short against `f`.
fn remainders<R: Residues>(ring: &Dense<R>, f: &Poly, moduli: &[Poly], cx: &Context) -> Result<Vec<Poly>, Interrupted> {
    let reduce = |f: &Poly, modulus| cx.check().map(|()| remainder(ring, f.clone(), modulus));
    if moduli.len() <= 2 || moduli.iter().map(|g| 3 * ring.degree(g)).sum::<usize>() > moduli.len() * ring.len(f) {
        return moduli.iter().map(|modulus| reduce(f, modulus)).collect();
    }
    let product = |pair: &[Poly]| pair.get(1).map_or_else(|| pair[0].clone(), |second| mul(ring, &pair[0], second));
    let above = remainders(ring, f, &moduli.chunks(2).map(product).collect::<Vec<_>>(), cx)?;
    moduli.iter().enumerate().map(|(index, modulus)| reduce(&above[index / 2], modulus)).collect()
}

fn mul<R: Residues>(ring: &Dense<R>, f: &Poly, g: &Poly) -> Poly {
    if !(1..ring.tuning().pick(PLAIN_LEN, 3)).contains(&ring.len(f).min(ring.len(g))) {
        return ring.mul(f, g);
    }
    let mut product = vec![0; f.len() + g.len() - ring.0.width()];
    ring.0.convolve(&mut product, 0, f, g);
    ring.trimmed(product)
}

/// Recenters a cluster at its mean: `key + a_(length - 1) / (length a_length)`. The correction has the value `slope`,
/// and is computed up to the value `slope + gap`. `divisor` is the value and the residue of the denominator.
pub(super) fn recenter(
    f: &[Integer],
    cluster: &Approximation,
    divisor: (usize, Residue),
    slope: usize,
    gap: usize,
    cx: &Context,
) -> Result<IntPoly, Interrupted> {
    let Approximation { valuation, length, .. } = cluster;
    let (mut key, mut inverse) = (cluster.key.clone(), Inverse::new(valuation, divisor));
    digits::afford(&valuation.prime, inverse.digits(slope + gap), f.len(), cx)?;
    with_residues!(&valuation.prime.pow(inverse.digits(slope + gap)), cx.tuning(), |ring| {
        let ring = Dense(ring);
        let image = ring.from_integers(&key);
        let mut coefficients = expand(&ring, ring.from_integers(f), &image, length + 1, cx)?;
        ring.scale(&mut coefficients[*length], &ring.0.integer(&(*length).into()));
        for _ in 0..gap.next_power_of_two().ilog2() {
            cx.check()?;
            inverse.refine(&ring, &coefficients[*length], &image);
        }
        correct(&mut key, inverse.divide(&ring, &coefficients[length - 1], &image), valuation, slope + gap);
    });
    Ok(key)
}

/// Adds a correction to a key, and reduces it modulo the least power of `p` whose value is at least `value`.
fn correct(key: &mut IntPoly, correction: IntPoly, valuation: &Valuation, value: usize) {
    let (modulus, degree) = (valuation.prime.pow(valuation.digits(value)), key.len() - 1);
    key.iter_mut().zip(correction).for_each(|(c, d)| *c += d);
    key[..degree].iter_mut().for_each(|c| *c = c.modulo(&modulus));
    center(&mut key[..degree], &modulus);
}

/// An approximation to `p^shift / a` modulo a key. The shift is large enough for it to have integer coefficients.
struct Inverse<'a> {
    valuation: &'a Valuation,
    numerator: IntPoly,
    shift: usize,
    scale: Integer,
}

impl<'a> Inverse<'a> {
    /// The inverse of an `a` with this value and residue, right in its initial terms.
    fn new(valuation: &'a Valuation, (value, residue): (usize, Residue)) -> Self {
        let (field, shift) = (&valuation.field, valuation.digits(value + valuation.exponent));
        let scale = valuation.prime_power(shift);
        let residue = field.mul(&valuation.residue(&scale), &field.inverse(&residue).expect("a residue is not zero"));
        let numerator = valuation.polynomial(scale.value - value, residue);
        Self { valuation, numerator, shift, scale: valuation.prime.pow(shift) }
    }

    /// The working precision, in digits, for results that are exact below `value`, which exceeds the exponent.
    fn digits(&self, value: usize) -> usize {
        self.shift + self.valuation.digits(value) + usize::from(self.valuation.ramification > 1)
    }

    /// One Newton step `u <- u (2 - a u)`, which doubles the relative precision.
    fn refine<R: Residues>(&mut self, ring: &Dense<R>, a: &Poly, key: &Poly) {
        let product = remainder(ring, mul(ring, a, &ring.from_integers(&self.numerator)), key);
        self.numerator = self.divide(ring, &ring.sub(&ring.from_integers(&[&self.scale << 1]), &product), key);
    }

    /// `b / a`, if that has a value of at least the exponent.
    fn divide<R: Residues>(&self, ring: &Dense<R>, b: &Poly, key: &Poly) -> IntPoly {
        let product = remainder(ring, mul(ring, b, &ring.from_integers(&self.numerator)), key);
        lifted(ring, &product).into_iter().map(|c| c / &self.scale).collect()
    }
}
