//! The part of van Hoeij's recombination `[vH02]` that Z and number fields share: it sees only local factors and
//! columns.
//!
//! At each precision, small subsets of the local factors are sieved, and then the knapsack lattice merges those that
//! belong to one true factor. The caller chooses the precision, supplies the columns and divides by the candidates.
//!
//! Invariant: every true factor is a product of current local factors. A subset is rejected only by a proved bound, and
//! accepted only by exact division, so a subset that is accepted when all smaller ones were rejected is irreducible.

use polyfac_algebra::{Context, Interrupted, hensel::HenselTree};
use polyfac_lattice::{Column, Inference, Knapsack};

use super::{degree_set::DegreeSet, effort, subsets::Sieve};

/// How the work at one precision ended.
pub(crate) enum Outcome {
    /// There are fewer local factors.
    Changed,
    /// What is left has no proper factor of the kind sought.
    Done,
    /// More precision is needed: probably this many bits, or zero if there is no estimate.
    NeedsPrecision(f64),
}

/// The p-adic factors of what is left to factor.
pub(crate) struct LocalFactors {
    pub tree: HenselTree,
    /// The degrees that a true factor may have.
    allowed: DegreeSet,
    /// The lattice for the present factors, kept from one precision to the next.
    knapsack: Option<Knapsack>,
    /// Multiplies the number of columns that are read, and the bits of each.
    patience: usize,
}

impl LocalFactors {
    pub fn new(tree: HenselTree, allowed: DegreeSet) -> Self {
        Self { tree, allowed, knapsack: None, patience: 1 }
    }

    pub fn count(&self) -> usize {
        self.tree.factors().len()
    }

    /// The degree of the product of a subset.
    pub fn degree(&self, subset: &[usize]) -> usize {
        subset.iter().map(|&index| self.tree.factors()[index].len() - 1).sum()
    }

    /// The most bits of a column that are worth computing.
    pub fn column_bits(&self) -> usize {
        (2 * Knapsack::depth_wanted(self.count())).saturating_mul(self.patience)
    }

    /// Records that a precision failed although it was estimated to suffice. Twice as much is read from then on.
    pub fn read_more(&mut self) {
        self.patience = self.patience.saturating_mul(2);
    }

    /// Whether [`read_more`](Self::read_more) was ever called.
    pub fn has_failed(&self) -> bool {
        self.patience > 1
    }

    /// [`Sieve::smallest`], among the subsets whose degree is possible.
    pub fn smallest_subsets(&self, sieve: &Sieve, cx: &Context) -> Option<Vec<Vec<usize>>> {
        sieve.smallest(self.count(), &|subset| self.allowed.contains(self.degree(subset)), cx)
    }

    /// Feeds the knapsack with `first` and then from `next`, until it finds classes of local factors that each lie in
    /// one true factor. `None` if the columns run out first. `next` takes the least number of bits for a column.
    pub fn classes(
        &mut self,
        mut sieve: Sieve,
        first: Vec<Column>,
        mut next: impl FnMut(&HenselTree, usize) -> Option<Column>,
        cx: &Context,
    ) -> Result<Option<Vec<Vec<usize>>>, Interrupted> {
        let (count, depth, mut best) = (self.count(), effort::depth(self.count()), None);
        let mut budget = effort::columns(count).saturating_mul(self.patience);
        let knapsack = self.knapsack.get_or_insert_with(|| Knapsack::new(count, cx.tuning()));
        knapsack.feed(first);
        loop {
            match knapsack.advance(cx)? {
                // Merging is always sound, but discards the lattice. So it waits while the sieve rejects a class.
                Inference::Partition(classes) => {
                    let likely = classes.iter().all(|class| sieve.passes(class));
                    best = (classes.len() < count).then_some(classes);
                    if likely {
                        return Ok(best);
                    }
                }
                Inference::Exhausted => {
                    let Some(column) = (budget > 0).then(|| next(&self.tree, depth / 3)).flatten() else {
                        return Ok(best);
                    };
                    budget -= 1;
                    sieve.add(&column);
                    knapsack.feed(vec![column]);
                }
            }
        }
    }

    /// Replaces the factors by the product of each class.
    pub fn merge(&mut self, classes: &[Vec<usize>], cx: &Context) -> Result<(), Interrupted> {
        self.knapsack = None;
        self.tree.regroup(classes, cx)
    }

    /// Drops all factors but these, and says whether there were any others.
    pub fn retain(&mut self, kept: impl Iterator<Item = usize>, cx: &Context) -> Result<bool, Interrupted> {
        let classes = Vec::from_iter(kept.map(|index| vec![index]));
        if classes.len() == self.count() { Ok(false) } else { self.merge(&classes, cx).map(|()| true) }
    }
}
