//! Prony's method: the ratios `m_i` of a sequence `v_k = sum c_i m_i^k`, as the roots of its minimal polynomial.

use crate::{
    Context, Interrupted,
    poly::{Dense, PolyRing, division::quotient, gcd::split_roots},
    ring::Batch,
};

/// So many failures in a row to split a polynomial are taken to mean that its roots are not distinct or not in the
/// field.
const SPLITTING_TRIES: usize = 40;

/// The Berlekamp-Massey algorithm, online and without inversions: the shortest linear recurrence, in quadratic time.
#[derive(Clone)]
pub struct Recurrence<F: Batch> {
    /// The connection polynomial, with one coefficient more than the order.
    current: Vec<u64>,
    /// The connection polynomial before the order last grew, its discrepancy, and how many terms ago that was.
    previous: (Vec<u64>, F::Element, usize),
    seen: usize,
}

impl<F: Batch> Recurrence<F> {
    /// That of the empty sequence.
    pub fn new(ring: &Dense<F>) -> Self {
        Self { current: ring.monomial(0), previous: (ring.monomial(0), ring.0.one(), 1), seen: 0 }
    }

    /// Reads the new terms, and tells whether there are more than `2 L` in all, for the current order `L`.
    #[inline(never)]
    pub fn settles(&mut self, field: &F, sequence: &[u64], cx: &Context) -> Result<bool, Interrupted> {
        let width = field.width();
        while self.seen * width < sequence.len() {
            if self.seen % 64 == 63 {
                cx.check()?;
            }
            self.seen += 1;
            let error =
                field.cross(&self.current, &sequence[self.seen * width - self.current.len()..self.seen * width]);
            let (old, old_error, age) = &mut self.previous;
            if field.is_zero(&error) {
                *age += 1;
                continue;
            }
            let (start, end) = (*age * width, *age * width + old.len());
            let replaced = (end > self.current.len()).then(|| self.current.clone());
            self.current.resize(end.max(self.current.len()), 0);
            field.combine(&mut self.current[..start], old_error, &[]);
            field.combine(&mut self.current[start..end], old_error, &[(&field.neg(&error), old)]);
            field.combine(&mut self.current[end..], old_error, &[]);
            *age += 1;
            if let Some(replaced) = replaced {
                self.previous = (replaced, error, 1);
            }
        }
        Ok(2 * (self.current.len() / width - 1) < self.seen)
    }

    /// The characteristic polynomial.
    pub fn polynomial(&self, ring: &Dense<F>) -> Vec<u64> {
        ring.monic(self.current.rchunks_exact(ring.0.width()).flatten().copied().collect())
    }

    /// The roots of the characteristic polynomial, by Cantor-Zassenhaus `[CZ81]`; `None` if it fails to split.
    #[inline(never)]
    pub fn ratios(&self, ring: &Dense<F>, cx: &Context) -> Result<Option<Vec<u64>>, Interrupted> {
        let (field, mut random, mut roots) = (&ring.0, cx.random(), Vec::new());
        let mut pending = vec![self.polynomial(ring)];
        while let Some(f) = pending.pop() {
            if ring.degree(&f) <= 1 {
                roots.extend((ring.degree(&f) == 1).then(|| field.neg(&ring.coefficient(&f, 0))));
                continue;
            }
            let (modulus, mut part) = (ring.modulus(f.clone()), Vec::new());
            for tries in 0.. {
                if (1..ring.degree(&f)).contains(&ring.degree(&part)) {
                    break;
                } else if tries == SPLITTING_TRIES {
                    return Ok(None);
                }
                cx.check()?;
                part = split_roots(ring, &modulus, field, field.random(&mut random), cx)?;
            }
            pending.extend([quotient(ring, &f, &part), part]);
        }
        Ok(Some(crate::sparse::values::flatten(field, &roots)))
    }
}
