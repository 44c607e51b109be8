//! Reordering the variables of a sparse polynomial, and selecting and grouping its terms.

use std::{cmp::Ordering, collections::BTreeMap};

use super::{Sparse, TermSum, packing::Packing};
use crate::ring::Ring;

impl<E: Clone> Sparse<E> {
    /// The polynomial in one variable with these coefficients, lowest first. It takes over their vector.
    #[inline]
    pub fn univariate(mut coefficients: Vec<E>, is_zero: impl Fn(&E) -> bool) -> Self {
        coefficients.reverse();
        let mut monomials = Vec::with_capacity(coefficients.len());
        for (exponent, c) in (0..coefficients.len() as u64).rev().zip(&coefficients) {
            monomials.extend((!is_zero(c)).then_some(exponent));
        }
        if monomials.len() < coefficients.len() {
            coefficients.retain(|c| !is_zero(c));
        }
        Self { packing: Packing::new(1, 0), monomials, coefficients }
    }

    /// The sum of these powers of one variable, which are in descending order, each times `c`.
    pub fn from_powers(exponents: Vec<u64>, c: E) -> Self {
        Self { packing: Packing::new(1, 0), coefficients: vec![c; exponents.len()], monomials: exponents }
    }

    /// The product with a monomial in the first variables.
    pub fn times_monomial(mut self, exponents: &[u64]) -> Self {
        exponents.iter().enumerate().filter(|power| *power.1 > 0).for_each(|(v, &e)| self.shift(v, e as i64));
        self
    }

    /// The same with `count` new variables before number `at`.
    pub fn insert_variables(&self, at: usize, count: usize) -> Self {
        self.substitute(self.variables() + count, |old, new| {
            new[..at].copy_from_slice(&old[..at]);
            new[at + count..].copy_from_slice(&old[at..]);
        })
    }

    /// The same in its last `count` variables, with new ones in front if it has fewer. Those that go must not occur.
    pub fn in_last_variables(&self, count: usize) -> Self {
        let shared = count.min(self.variables());
        self.substitute(count, |old, new| new[count - shared..].copy_from_slice(&old[old.len() - shared..]))
    }

    /// The same in its first `count` variables, with new ones behind if it has fewer. Those that go must not occur.
    pub fn in_first_variables(&self, count: usize) -> Self {
        let shared = count.min(self.variables());
        self.substitute(count, |old, new| new[..shared].copy_from_slice(&old[..shared]))
    }

    /// The same with variable number `from` taken out and put back at `to`.
    pub fn move_variable(&self, from: usize, to: usize) -> Self {
        self.substitute(self.variables(), |old, new| {
            new.copy_from_slice(old);
            if from < to { new[from..=to].rotate_left(1) } else { new[to..=from].rotate_right(1) }
        })
    }

    /// The terms whose exponents `keep` accepts.
    pub fn select(&self, keep: &dyn Fn(&[u64]) -> bool) -> Self {
        let mut exponents = Vec::new();
        self.filter_map(|term, c| {
            exponents.clear();
            exponents.extend(self.monomial(term));
            keep(&exponents).then(|| c.clone())
        })
    }

    /// The polynomial as a sum of monomials times coefficients, in descending order. `outer(variable, e)` is the part
    /// of the exponent `e` that goes to the monomial; the rest stays in the coefficient.
    pub fn collect(&self, outer: &dyn Fn(usize, u64) -> u64) -> Vec<(Vec<u64>, Self)> {
        let mut parts = BTreeMap::new();
        for (term, c) in self.coefficients.iter().enumerate() {
            let key: Vec<u64> = self.monomial(term).enumerate().map(|(variable, e)| outer(variable, e)).collect();
            let inner: Vec<u64> = self.monomial(term).zip(&key).map(|(exponent, taken)| exponent - taken).collect();
            parts.entry(key).or_insert_with(|| Self::zero(self.variables())).push(&inner, c.clone());
        }
        parts.into_iter().rev().collect()
    }

    /// The leading coefficient with respect to the first `count` variables, in the same variables.
    pub fn lead_in(&self, count: usize) -> Self {
        let end = (1..self.len()).find(|&term| self.first_difference(term) < count).unwrap_or(self.len());
        let mut lead = self.slice(0..end);
        (0..if end > 0 { count } else { 0 }).for_each(|v| lead.shift(v, -(self.exponent(0, v) as i64)));
        lead
    }

    /// Whether none of the first `count` variables occurs.
    pub fn is_free_of(&self, count: usize) -> bool {
        self.is_empty() || self.monomial(0).take(count).all(|exponent| exponent == 0)
    }

    /// Substitutes for the last variable: `element` makes each new coefficient from those of its powers, lowest first.
    pub fn gather<R: Ring, X>(
        &self,
        ring: &R,
        zero: &E,
        mut element: impl FnMut(&mut Vec<E>) -> Result<R::Element, X>,
    ) -> Result<Sparse<R::Element>, X> {
        let (count, mut powers) = (self.variables() - 1, Vec::new());
        let mut sum = TermSum::from(Sparse::zero(count));
        for (term, (power, c)) in self.column(count).zip(&self.coefficients).enumerate() {
            powers.resize(powers.len().max(power as usize + 1), zero.clone());
            powers[power as usize] = c.clone();
            if term + 1 == self.len() || self.first_difference(term + 1) < count {
                sum.push(ring, self.monomial(term).take(count), element(&mut powers)?);
                powers.clear();
            }
        }
        Ok(sum.finish(ring))
    }

    /// Undoes [`gather`](Self::gather): `powers` appends the coefficients of a new last variable, lowest first.
    pub fn scatter<R: Ring>(&self, ring: &R, mut powers: impl FnMut(&E, &mut Vec<R::Element>)) -> Sparse<R::Element> {
        let (mut sum, mut values) = (TermSum::from(Sparse::zero(self.variables() + 1)), Vec::new());
        for (term, c) in self.coefficients.iter().enumerate() {
            powers(c, &mut values);
            for (power, value) in values.drain(..).enumerate().rev() {
                sum.push(ring, self.monomial(term).chain([power as u64]), value);
            }
        }
        sum.finish(ring)
    }

    /// Compares the coefficients of the greatest monomial at which two polynomials differ.
    pub fn compare_by(&self, other: &Self, zero: &E, compare: impl Fn(&E, &E) -> Ordering) -> Ordering {
        let (a, b) = (&self.coefficients, &other.coefficients);
        for term in 0..a.len().max(b.len()) {
            let ahead = match term < a.len() && term < b.len() {
                true if self.packing == other.packing => self.packed(term).cmp(other.packed(term)),
                true => self.monomial(term).cmp(other.monomial(term)),
                false => a.len().cmp(&b.len()),
            };
            let order =
                compare(if ahead.is_ge() { &a[term] } else { zero }, if ahead.is_le() { &b[term] } else { zero });
            if order.is_ne() {
                return order;
            }
        }
        Ordering::Equal
    }
}
