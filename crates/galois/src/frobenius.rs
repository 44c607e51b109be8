//! Powers of the Frobenius map, `a -> a^(q^k)`, modulo a polynomial.
//!
//! It fixes the coefficients, so `a^(q^k) = a(x^(q^k))` is also a modular composition `[vzGS92]`. The cost model
//! chooses between powering and composition.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    poly::{
        Modulus,
        composition::{self, Composer},
        power,
    },
    ring::FiniteField,
};

use super::{FieldPolynomials, thresholds};

/// Raising to the power `q`: by repeated squaring or, for a tiny `q`, by reducing `a(x^q)`.
#[derive(Clone)]
struct Powering {
    order: Integer,
    spread: Option<usize>,
    cost: f64,
}

impl Powering {
    fn new<P: FieldPolynomials>(ring: &P, modulus: &P::Modulus) -> Self {
        let (order, costs) = (ring.base().order(), modulus.costs());
        let bits = order.bits() as f64;
        let ones = order.limbs().iter().map(|limb| limb.count_ones()).sum::<u32>();
        let cost = (bits - 1.0) * costs.square + f64::from(ones - 1).min(2.0 + bits / 4.0) * 2.0 * costs.mul;
        let spread = order.to_word().filter(|&q| q < thresholds::SPREAD_ORDER && (q - 1) as f64 * costs.reduce < cost);
        Self { cost: spread.map_or(cost, |q| (q - 1) as f64 * costs.reduce), spread: spread.map(|q| q as usize), order }
    }

    fn apply<P: FieldPolynomials>(
        &self,
        ring: &P,
        modulus: &P::Modulus,
        a: &P::Poly,
        times: usize,
        cx: &Context,
    ) -> Result<P::Poly, Interrupted> {
        let once = |a: &P::Poly| match self.spread {
            Some(q) => Ok(modulus.reduce(ring.inflate(a, q))),
            None => power(ring, modulus, a, &self.order, cx),
        };
        (1..times).try_fold(once(a)?, |a, _| cx.check().and_then(|()| once(&a)))
    }
}

/// The `steps`-th power of the Frobenius map, for one modulus.
pub(super) struct Frobenius<P: FieldPolynomials> {
    powering: Powering,
    steps: usize,
    image: P::Poly,
    uses: usize,
    /// The uses left that go by powering. The table for composition is deferred, in case the caller stops early.
    by_powering: usize,
    composer: Option<Composer<P>>,
}

impl<P: FieldPolynomials> Frobenius<P> {
    /// `image` is `x^(q^steps)`, reduced. The map will be used at most about `uses` times.
    pub fn new(ring: &P, modulus: &P::Modulus, image: P::Poly, steps: usize, uses: usize) -> Self {
        let powering = Powering::new(ring, modulus);
        let (each, composing) = (steps as f64 * powering.cost, composition::cost(ring, modulus, uses));
        let share = composing / each * thresholds::POWERING_SHARE;
        let by_powering = if uses as f64 * each <= composing { usize::MAX } else { share as usize };
        Self { powering, steps, image, uses, by_powering, composer: None }
    }

    /// The cycles for each of `uses` uses.
    pub fn cost(ring: &P, modulus: &P::Modulus, steps: usize, uses: usize) -> f64 {
        let uses = uses.max(1);
        (steps as f64 * Powering::new(ring, modulus).cost).min(composition::cost(ring, modulus, uses) / uses as f64)
    }

    pub fn apply(&mut self, ring: &P, modulus: &P::Modulus, a: &P::Poly, cx: &Context) -> Result<P::Poly, Interrupted> {
        if self.by_powering > 0 {
            self.by_powering -= 1;
            return self.powering.apply(ring, modulus, a, self.steps, cx);
        }
        let composer = match &self.composer {
            Some(composer) => composer,
            None => self.composer.insert(Composer::new(ring, modulus, &self.image, self.uses, cx)?),
        };
        composer.compose(ring, modulus, a, cx)
    }
}

/// `x^q`, reduced.
pub(super) fn of_x<P: FieldPolynomials>(ring: &P, modulus: &P::Modulus, cx: &Context) -> Result<P::Poly, Interrupted> {
    power(ring, modulus, &modulus.reduce(ring.monomial(1)), &ring.base().order(), cx)
}

/// The cycles for [`orbit`] over `count` steps, and whether doubling is the cheaper way.
pub(super) fn orbit_cost<P: FieldPolynomials>(ring: &P, modulus: &P::Modulus, count: usize) -> (f64, bool) {
    let stepwise = count as f64 * Frobenius::cost(ring, modulus, 1, count);
    let doubling = count.ilog2() as f64 * 1.5 * composition::cost(ring, modulus, 2);
    (stepwise.min(doubling), count > 3 && doubling < stepwise)
}

/// What [`orbit`] computes.
pub(super) enum Orbit<T> {
    /// `x^(q^count)`.
    End,
    /// `a + a^q + ... + a^(q^(count - 1))`.
    Trace(T),
}

/// Follows the Frobenius map for `count >= 1` steps, one at a time or by doubling. `image` is `x^q`, reduced.
pub(super) fn orbit<P: FieldPolynomials>(
    ring: &P,
    modulus: &P::Modulus,
    image: &P::Poly,
    count: usize,
    wanted: Orbit<&P::Poly>,
    cx: &Context,
) -> Result<P::Poly, Interrupted> {
    let doubling = orbit_cost(ring, modulus, count).1;
    let uses = if doubling { 2 * count.count_ones() as usize } else { count - 1 };
    let mut single = Frobenius::new(ring, modulus, image.clone(), 1, uses.max(1));
    let start = if let Orbit::Trace(a) = wanted { Some(a) } else { None };
    let mut advance = |value: &P::Poly, added: Option<&P::Poly>| -> Result<P::Poly, Interrupted> {
        cx.check()?;
        let mut next = single.apply(ring, modulus, value, cx)?;
        added.inspect(|a| ring.add_shifted(&mut next, a, 0));
        Ok(next)
    };
    if !doubling {
        return (1..count).try_fold(start.unwrap_or(image).clone(), |value, _| advance(&value, start));
    }
    // After `k` steps, `end` is `x^(q^k)` and `sum` has `k` terms.
    let (mut end, mut sum) = (image.clone(), start.cloned());
    for bit in (0..count.ilog2()).rev() {
        let needs_end = bit > 0 || sum.is_none();
        let uses = usize::from(needs_end) + usize::from(sum.is_some());
        let mut double = Frobenius::new(ring, modulus, end.clone(), count >> (bit + 1), uses);
        let odd = count >> bit & 1 == 1;
        if let Some(sum) = &mut sum {
            let later = double.apply(ring, modulus, sum, cx)?;
            ring.add_shifted(sum, &later, 0);
            if odd {
                *sum = advance(sum, start)?;
            }
        }
        if needs_end {
            end = double.apply(ring, modulus, &end, cx)?;
            if odd {
                end = advance(&end, None)?;
            }
        }
    }
    Ok(sum.unwrap_or(end))
}
