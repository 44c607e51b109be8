//! The baby steps `x^(q^i)`, and the search among the degrees that they cover themselves.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use polyfac_algebra::{
    Context, Interrupted,
    poly::{Modulus, PolyRing},
};

use super::{
    Part, STAGE, Search, interval,
    refine::{self, Witness},
};
use crate::{FieldPolynomials, frobenius::Frobenius, thresholds};

/// The baby steps `x^(q^i)` from `i = 0`, modulo a multiple of the unfactored cofactor.
pub(super) struct Babies<P: PolyRing> {
    pub modulus: Arc<P::Modulus>,
    pub steps: Vec<P::Poly>,
}

impl<P: PolyRing> Babies<P> {
    /// Whether the last step is `x^(q^k) = x`, so that the degree of every factor divides `k`.
    fn is_closed(&self) -> bool {
        self.steps.last() == self.steps.first()
    }

    pub fn reduced(&self, modulus: P::Modulus, cx: &Context) -> Result<Self, Interrupted> {
        let steps = cx.map(&self.steps, |step| cx.check().map(|()| modulus.reduce(step.clone())))?;
        Ok(Self { modulus: Arc::new(modulus), steps })
    }
}

impl<P: FieldPolynomials> Search<'_, P> {
    /// Searches the degrees of the baby steps. Returns `true` early if `rest` has at most half the degree of the
    /// modulus, so that the caller can continue modulo `rest`.
    pub(super) fn baby_steps(&mut self, babies: &mut Babies<P>) -> Result<bool, Interrupted> {
        let (ring, cx, modulus) = (self.ring, self.cx, babies.modulus.clone());
        let (last, costs) = (self.baby_count(&modulus), modulus.costs());
        let mut frobenius = None;
        let mut advance = |babies: &Babies<P>, step: &P::Poly| {
            let uses = (last + 1).saturating_sub(babies.steps.len());
            let map = frobenius.get_or_insert_with(|| Frobenius::new(ring, &modulus, babies.steps[1].clone(), 1, uses));
            cx.check().and_then(|()| map.apply(ring, &modulus, step, cx))
        };
        while self.done < last.min(self.reach()) {
            // Gcds come often while they are cheap, and at widening intervals when they are not.
            let is_costly = costs.gcd > thresholds::COSTLY_GCD * costs.mul;
            let wanted = (if is_costly { 4 * self.done } else { 3 * self.done / 2 }).max(self.done + 1);
            let end = if 3 * wanted > 2 * last && wanted > 2 { last } else { wanted }.min(self.reach());
            while babies.steps.len() <= end && !babies.is_closed() {
                babies.steps.push(advance(babies, &babies.steps[babies.steps.len() - 1])?);
                cx.report(STAGE, babies.steps.len(), self.reach());
            }
            // Other threads take further steps for as long as this search lasts.
            let (searching, mut further) = (AtomicBool::new(cx.threads() > 1 && !babies.is_closed()), Vec::new());
            let room = (last.min(self.reach()) + 1).saturating_sub(babies.steps.len());
            let (searched, advanced) = cx.join(
                || {
                    let searched = self.search_babies(babies);
                    searching.store(false, Ordering::Relaxed);
                    searched
                },
                || {
                    while further.len() < room && searching.load(Ordering::Relaxed) {
                        further.push(advance(babies, further.last().unwrap_or(&babies.steps[babies.steps.len() - 1]))?);
                    }
                    Ok(())
                },
            );
            searched.and(advanced)?;
            babies.steps.append(&mut further);
            if self.done < self.reach() && 2 * ring.degree(&self.rest) <= ring.degree(modulus.polynomial()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries every degree up to the last baby step's.
    fn search_babies(&mut self, babies: &Babies<P>) -> Result<(), Interrupted> {
        let (ring, end, closed) = (self.ring, babies.steps.len() - 1, babies.is_closed());
        let witness = |d: usize| Witness { degrees: d..d + 1, multiple: ring.sub(&babies.steps[d], &babies.steps[0]) };
        let witnesses: Vec<_> = (self.done + 1..=end).filter(|d| !closed || end % d == 0).map(witness).collect();
        // Every `d <= end` has a multiple in `(end / 2, end]`, so the product over those suffices.
        let upper = witnesses.partition_point(|w| w.degrees.start < if closed { end } else { end / 2 + 1 });
        let found = self.take(refine::product::<P>(&*babies.modulus, &witnesses[upper..], self.cx)?, end)?;
        for (product, degrees) in self.sort(found, witnesses, babies)? {
            self.parts.push(Part { product, degree: degrees.start });
        }
        Ok(())
    }

    /// The number `l` of baby steps that minimises `l baby + (degrees / l) giant`, for the cycles of one step of each.
    fn baby_count(&self, modulus: &P::Modulus) -> usize {
        let (degrees, costs) = (self.expected() + self.done, modulus.costs());
        if self.reach() <= self.ring.tuning().pick(thresholds::BABY_REACH, 1) {
            return self.reach();
        }
        let root = degrees.isqrt();
        let baby = Frobenius::cost(self.ring, modulus, 1, root) + 3.0 * costs.mul;
        // Blocks of baby steps need the powers of each giant step.
        let powers = interval::plan::<P>(&costs, root, root).0 - 1;
        let baby = baby + powers as f64 * costs.mul / 3.0;
        let giant = Frobenius::cost(self.ring, modulus, usize::MAX, root) + (2 + powers) as f64 * costs.mul;
        let count = ((degrees as f64 * giant / baby).sqrt() as usize).min(degrees / 4).max(root);
        count.min(thresholds::BABY_BYTES / (16 * costs.bytes)).max(2)
    }
}
