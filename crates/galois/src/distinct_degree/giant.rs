//! The giant steps `x^(q^(l j))`, each of which covers `l` more degrees, in batches that share a gcd.
//!
//! With threads, three batches are under way at once: one in its gcd, the next in its products, the third in its giant
//! steps.

use std::{ops::Range, sync::Arc};

use polyfac_algebra::{Context, Interrupted, poly::Modulus};

use super::{
    Part, STAGE, Search,
    baby::Babies,
    interval::{self, Intervals},
    refine::{self, Witness},
};
use crate::{
    FieldPolynomials,
    frobenius::Frobenius,
    thresholds::{
        DEGREE_OVERHEAD, MODULUS_CHANGE, MODULUS_CHANGE_WITH_BLOCKS, STEPS_FOR_WIDER_BATCH, UNPREPARED_STEPS,
    },
};

/// The sequence of giant steps, modulo a multiple of the unfactored cofactor.
struct Giants<P: FieldPolynomials> {
    modulus: Arc<P::Modulus>,
    frobenius: Frobenius<P>,
    last: P::Poly,
}

impl<P: FieldPolynomials> Giants<P> {
    fn new(ring: &P, babies: &Babies<P>, stride: usize, last: P::Poly, degrees: usize) -> Self {
        let image = babies.steps[stride].clone();
        let frobenius = Frobenius::new(ring, &babies.modulus, image, stride, degrees.div_ceil(stride));
        Self { modulus: babies.modulus.clone(), frobenius, last }
    }

    /// The next `count` steps.
    fn take(&mut self, ring: &P, count: usize, cx: &Context) -> Result<Vec<P::Poly>, Interrupted> {
        let next = |_| {
            self.last = self.frobenius.apply(ring, &self.modulus, &self.last, cx)?;
            Ok(self.last.clone())
        };
        (0..count).map(next).collect()
    }
}

/// Consecutive giant steps, their interval polynomials, and the product of those.
struct Batch<T> {
    giants: Vec<T>,
    witnesses: Vec<Witness<T>>,
    multiple: T,
}

impl<P: FieldPolynomials> Search<'_, P> {
    pub(super) fn giant_steps(&mut self, mut babies: Babies<P>) -> Result<(), Interrupted> {
        let (ring, cx, stride) = (self.ring, self.cx, self.done);
        let mut giants = Giants::new(ring, &babies, stride, babies.steps[stride].clone(), self.expected());
        let (mut prepared, mut ready, mut pending, mut covered) = (None, Vec::new(), None, self.done);
        while self.done < self.reach() && !self.rabin(&babies)? {
            let steps_left = self.expected().div_ceil(stride);
            let credit = if prepared.is_none() { UNPREPARED_STEPS } else { 0 };
            if let Some(smaller) = self.smaller_modulus(&babies, steps_left + credit) {
                (babies, prepared) = (babies.reduced(smaller, cx)?, None);
            }
            let degrees = [&babies.modulus, &giants.modulus].map(|modulus| ring.degree(modulus.polynomial()));
            // A new table for the giant steps pays for a few of them, once the modulus has shrunk to 3/5.
            if steps_left > 4 && 5 * degrees[0] < 3 * degrees[1] {
                giants = Giants::new(ring, &babies, stride, babies.modulus.reduce(giants.last), self.expected());
            }
            let reach = self.reach();
            let most = reach.saturating_sub(covered).div_ceil(stride);
            let count = self.batch_size(&babies.modulus, stride, steps_left).min(most);
            let prepare = || Intervals::new(ring, &babies.modulus, &babies.steps[..stride], steps_left, cx);
            let (intervals, first) = cx.join(
                || prepared.take().map_or_else(prepare, Ok),
                || giants.take(ring, count.saturating_sub(ready.len()), cx),
            );
            let intervals = prepared.insert(intervals?);
            ready.extend(first?);
            let steps: Vec<_> = ready.drain(..count).collect();
            let degrees = covered + 1..(covered + count * stride).min(reach) + 1;
            covered += count * stride;
            let multiply = || multiply(ring, &babies, intervals, stride, steps, degrees, cx);
            if cx.threads() == 1 {
                self.settle(multiply()?, &babies, stride)?;
            } else {
                let ahead = count.min(most - count).saturating_sub(ready.len());
                let (settled, (batch, more)) = cx.join(
                    || self.settle(pending.take(), &babies, stride),
                    || cx.join(multiply, || giants.take(ring, ahead, cx)),
                );
                pending = settled.and(batch)?;
                ready.extend(more?);
            }
            cx.report(STAGE, self.done, self.reach());
        }
        Ok(())
    }

    /// The giant steps per gcd: this balances the cost of the gcds against the steps wasted in the last batch.
    fn batch_size(&self, modulus: &P::Modulus, stride: usize, steps_left: usize) -> usize {
        let gcd_in_steps = modulus.costs().gcd / (DEGREE_OVERHEAD * stride as f64 * self.degree_cost(modulus, stride));
        let alone = (1.5 * steps_left as f64 * gcd_in_steps).sqrt().ceil() as usize;
        // With threads two batches may be wasted, but the gcd runs in parallel with the next batch.
        if self.cx.threads() == 1 {
            alone.max(1)
        } else {
            alone.div_ceil(2).max(self.cx.threads() * (steps_left / STEPS_FOR_WIDER_BATCH).clamp(1, 3))
        }
    }

    /// The cycles for one more degree in the giant steps' products.
    fn degree_cost(&self, modulus: &P::Modulus, stride: usize) -> f64 {
        interval::plan::<P>(&modulus.costs(), stride, self.expected().div_ceil(stride)).1
    }

    /// `rest` as a new modulus, if the saving over `steps` more giant steps exceeds the cost of the change.
    fn smaller_modulus(&self, babies: &Babies<P>, steps: usize) -> Option<P::Modulus> {
        let change = if P::Modulus::PREPARES_FREELY { MODULUS_CHANGE_WITH_BLOCKS } else { MODULUS_CHANGE };
        let repays = |now: f64, then: f64| (now - then) * steps as f64 > change * now;
        let degrees = [babies.modulus.polynomial(), &self.rest].map(|f| self.ring.degree(f) as f64);
        let smaller = repays(degrees[0], degrees[1]).then(|| self.ring.modulus(self.rest.clone()))?;
        repays(babies.modulus.costs().mul, smaller.costs().mul).then_some(smaller)
    }

    /// Divides out of `rest` the factors whose degrees the batch covers, and records them by degree.
    fn settle(&mut self, batch: Option<Batch<P::Poly>>, babies: &Babies<P>, stride: usize) -> Result<(), Interrupted> {
        let (ring, Some(Batch { giants, witnesses, multiple })) = (self.ring, batch) else { return Ok(()) };
        let (start, end) = (witnesses[0].degrees.start, witnesses[witnesses.len() - 1].degrees.end - 1);
        let found = self.take(multiple, end)?;
        for (product, degrees) in self.sort(found, witnesses, babies)? {
            let witness = |d: usize| {
                let baby = &babies.steps[stride - 1 - (d - start) % stride];
                Witness { degrees: d..d + 1, multiple: ring.sub(&giants[(d - start) / stride], baby) }
            };
            if degrees.len() == 1 || ring.degree(&product) < 2 * degrees.start {
                let degree = if degrees.len() == 1 { degrees.start } else { ring.degree(&product) };
                self.parts.push(Part { product, degree });
            } else {
                let groups = self.sort(product, degrees.map(witness).collect(), babies)?;
                self.parts.extend(groups.into_iter().map(|(product, degrees)| Part { product, degree: degrees.start }));
            }
        }
        Ok(())
    }
}

/// The batch of the giant steps that cover `degrees`, if there are any.
fn multiply<P: FieldPolynomials>(
    ring: &P,
    babies: &Babies<P>,
    intervals: &Intervals<P>,
    stride: usize,
    giants: Vec<P::Poly>,
    degrees: Range<usize>,
    cx: &Context,
) -> Result<Option<Batch<P::Poly>>, Interrupted> {
    let modulus = &*babies.modulus;
    let products = cx.map(giants.into_iter().zip(degrees.clone().step_by(stride)), |(giant, first)| {
        let (giant, end) = (modulus.reduce(giant), (first + stride).min(degrees.end));
        let multiple = intervals.product(ring, modulus, &babies.steps[..stride], &giant, end - first, cx)?;
        Ok((Witness { degrees: first..end, multiple }, giant))
    })?;
    if products.is_empty() {
        return Ok(None);
    }
    let (witnesses, giants): (Vec<_>, Vec<_>) = products.into_iter().unzip();
    Ok(Some(Batch { multiple: refine::product::<P>(modulus, &witnesses, cx)?, giants, witnesses }))
}
