//! A sum of terms that arrive in any order.

use smallvec::SmallVec;

use super::Sparse;
use crate::{ring::Ring, sort::permute};

/// So many terms may wait unsorted in any list. An estimate.
const UNSORTED_TERMS: usize = 1024;

/// Collects terms into a [`Sparse`].
///
/// Terms in descending order cost constant time each. Others are sorted and merged in place whenever the list has
/// doubled, so memory stays proportional to the number of distinct monomials.
#[derive(Clone, Debug)]
pub struct TermSum<E> {
    /// Only the first `ordered` terms keep the invariant of their type.
    list: Sparse<E>,
    ordered: usize,
}

impl<E> From<Sparse<E>> for TermSum<E> {
    fn from(list: Sparse<E>) -> Self {
        Self { ordered: list.coefficients.len(), list }
    }
}

impl<E: Clone> TermSum<E> {
    /// The coefficients held, some of which may belong to one monomial.
    pub fn coefficients(&self) -> &[E] {
        &self.list.coefficients
    }

    /// Adds a term, with one exponent for each variable.
    pub fn push(&mut self, ring: &impl Ring<Element = E>, monomial: impl IntoIterator<Item = u64>, coefficient: E) {
        if ring.is_zero(&coefficient) {
            return;
        }
        let monomial: SmallVec<[u64; 16]> = monomial.into_iter().collect();
        self.list.push(&monomial, coefficient);
        self.settle(ring);
    }

    /// Accounts for a term that was just appended.
    fn settle(&mut self, ring: &impl Ring<Element = E>) {
        let index = self.list.len() - 1;
        if self.ordered == index && (index == 0 || self.list.packed(index - 1) > self.list.packed(index)) {
            self.ordered += 1;
        } else if index > 2 * self.ordered + UNSORTED_TERMS {
            self.tidy(ring);
        }
    }

    /// Adds a polynomial, moving the terms of whichever side has fewer.
    pub fn add(&mut self, ring: &impl Ring<Element = E>, mut other: Sparse<E>) {
        if other.len() > self.list.len() {
            other = std::mem::replace(self, other.into()).list;
        }
        let packing = self.list.packing.wider(other.packing);
        self.list.repack(packing);
        other.repack(packing);
        for (monomial, coefficient) in other.monomials.chunks_exact(packing.words()).zip(other.coefficients) {
            self.list.push_packed(monomial, coefficient);
            self.settle(ring);
        }
    }

    /// The sum.
    pub fn finish(mut self, ring: &impl Ring<Element = E>) -> Sparse<E> {
        if self.ordered < self.list.len() {
            self.tidy(ring);
        }
        self.list
    }

    #[inline(never)]
    fn tidy(&mut self, ring: &impl Ring<Element = E>) {
        self.list.sort();
        let (mut kept, mut start) = (0, 0);
        while start < self.list.len() {
            let mut end = start + 1;
            while end < self.list.len() && self.list.packed(end) == self.list.packed(start) {
                self.list.coefficients[start] = ring.add(&self.list.coefficients[start], &self.list.coefficients[end]);
                end += 1;
            }
            if !ring.is_zero(&self.list.coefficients[start]) {
                self.list.swap(kept, start);
                kept += 1;
            }
            start = end;
        }
        self.list.coefficients.truncate(kept);
        self.list.monomials.truncate(kept * self.list.packing.words());
        self.ordered = kept;
    }
}

impl<E> Sparse<E> {
    /// Puts the terms in descending order. Input in either order takes linear time.
    pub(super) fn sort(&mut self) {
        permute(&mut descending_order(&self.monomials, self.packing.words()), |i, j| self.swap(i, j));
    }

    fn swap(&mut self, i: usize, j: usize) {
        let words = self.packing.words();
        self.coefficients.swap(i, j);
        (0..words).for_each(|word| self.monomials.swap(i * words + word, j * words + word));
    }
}

/// The indices of monomials of so many words, in stable descending order; none if they already have it.
fn descending_order(monomials: &[u64], words: usize) -> Vec<usize> {
    if monomials.chunks_exact(words).is_sorted_by(|a, b| a >= b) {
        return Vec::new();
    }
    let packed = |term: usize| &monomials[term * words..][..words];
    let mut order: Vec<(u64, usize)> = monomials.chunks_exact(words).map(|monomial| monomial[0]).zip(0..).collect();
    match words {
        1 => order.sort_by_key(|&(word, _)| !word),
        _ => order.sort_by(|a, b| b.0.cmp(&a.0).then_with(|| packed(b.1).cmp(packed(a.1)))),
    }
    order.into_iter().map(|(_, term)| term).collect()
}
