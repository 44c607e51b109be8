//! Van Hoeij's knapsack `[vH02]` with gradual feeding: finds the *true sets* among `r` items, on which every column of
//! data sums nearly to an integer. In factoring, the items are the local factors.
//!
//! **The lattice.** The true sets partition the items, so the one that holds the last item follows from the others.
//! We look only for those others. An integer vector `e` with `e_last = 0` has the coordinates `r e_i - sum(e)`: that
//! is `r` times its projection orthogonal to `(1, ..., 1)`, which halves the length of the longest 0/1 vector. Each
//! column in use adds one coordinate, `sum(e_i a_i)` modulo `2^depth`, where `a_i` is the leading `depth` bits of
//! value `i`. As `a_i` is within 1 of `2^depth t_i`, a true set of `w` items has a vector of squared length at most
//! `r w (r - w) + columns (w + 1)^2`, whatever the depths.
//!
//! **Feeding.** Reading `s` more bits maps the last coordinate `y` to `2^s y + sum(e_i digits_i)`. That is linear and
//! maps true vectors to true vectors, so it can be applied to a reduced basis. A few dozen bits at a time keep all
//! entries in machine words.
//!
//! **Discarding.** A vector that involves the last basis vector is at least as long as its Gram-Schmidt norm. Once
//! that is proved to exceed the bound, the others still generate every true vector.
//!
//! **Termination.** Each step in [`words`] either consumes bits and leaves a basis of bounded entries, or fails and
//! changes nothing. Failures shrink the step, and in the end hand the basis to [`big`], which is exact. That happens
//! when about 300 vectors must grow together before any can be discarded: their condition number is then too large
//! for `f64`.

mod big;
#[cfg(test)]
mod tests;
mod words;

use std::collections::VecDeque;

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted, Tuning};

use self::{big::BigBasis, words::WordBasis};
use crate::{dense::Failure, thresholds::AGREEING_COLUMNS};

/// Approximations to one real number `t_i` for each item, whose sum over any true set is within `2^-bits` of an
/// integer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    /// The precision.
    pub bits: usize,
    /// Integers in `[0, 2^bits)` with `|t_i * 2^bits - values[i]| < 1`.
    pub values: Vec<Integer>,
}

/// What [`Knapsack::advance`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inference {
    /// Every true set is a union of these classes, and they are likely to be the true sets. Each class is increasing,
    /// and they are ordered by their first items.
    Partition(Vec<Vec<usize>>),
    /// The queued data is used up.
    Exhausted,
}

/// A lattice that contains every true vector, and the data that is yet to shrink it.
#[derive(Clone, Debug)]
pub struct Knapsack {
    count: usize,
    basis: Basis,
    queue: VecDeque<FedColumn>,
    /// The number of classes in the last partition offered. Classes only ever merge, so it identifies the partition.
    offered: usize,
    /// How many of the columns read so far are consistent with every item being a true set by itself.
    agreeing: usize,
}

#[derive(Clone, Debug)]
enum Basis {
    Words(WordBasis),
    Big(BigBasis),
}

/// A column, and how many of its bits have been fed to the lattice.
#[derive(Clone, Debug)]
struct FedColumn {
    column: Column,
    /// The bits that the last coordinate of the lattice holds; zero if the column has no coordinate yet.
    depth: usize,
}

impl Knapsack {
    /// The lattice of all sets of `count >= 1` items.
    pub fn new(count: usize, tuning: Tuning) -> Self {
        assert!(count > 0, "a knapsack needs an item");
        let basis = Basis::Words(WordBasis::new(count, tuning));
        Self { count, basis, queue: VecDeque::new(), offered: count + 1, agreeing: 0 }
    }

    /// The total of the bits of the columns that usually suffices.
    ///
    /// LLL leaves Gram-Schmidt norms that fall by about 1/14 bit from one to the next, and the last must clear the
    /// bound. The constants are fitted to random columns, which need the most.
    pub fn bits_wanted(count: usize) -> usize {
        32 + 3 * count + count * count / 25
    }

    /// The precision of one column beyond which little time is gained.
    ///
    /// A column that comes from a polynomial often has low rank and gives no more information past about this depth, so
    /// several are needed at any precision. Each adds a dimension, so columns of under half this depth are slow or
    /// useless.
    pub fn depth_wanted(count: usize) -> usize {
        32 + count + count * count / 128
    }

    /// Queues `columns`, to be used in this order.
    pub fn feed(&mut self, columns: Vec<Column>) {
        assert!(columns.iter().all(|column| column.values.len() == self.count), "a column has one value per item");
        self.queue.extend(columns.into_iter().map(|column| FedColumn { column, depth: 0 }));
    }

    /// The rank of the lattice with `(1, ..., 1)` put back: an upper bound on the number of true sets.
    pub fn rank(&self) -> usize {
        self.count.min(self.dimension() + 1)
    }

    /// Works through the queue until there is a new partition to try. After an interruption it may be called again.
    pub fn advance(&mut self, cx: &Context) -> Result<Inference, Interrupted> {
        loop {
            if let Some(classes) = self.new_partition() {
                self.offered = classes.len();
                return Ok(Inference::Partition(classes));
            }
            if self.queue.is_empty() || self.dimension() == 0 {
                return Ok(Inference::Exhausted);
            }
            cx.report("reducing the lattice", self.count - self.rank(), self.count - 1);
            self.step(cx)?;
        }
    }

    /// Feeds some bits of the first queued column, or prepares a more careful attempt.
    fn step(&mut self, cx: &Context) -> Result<(), Interrupted> {
        let feed = &mut self.queue[0];
        match &mut self.basis {
            Basis::Big(basis) => basis.step(feed, cx)?,
            Basis::Words(basis) => match basis.step(feed, cx) {
                Ok(()) => {}
                Err(Failure::Interrupted(cause)) => return Err(cause),
                Err(Failure::Precision) if basis.shorten_steps() => {}
                Err(Failure::Precision) => self.basis = Basis::Big(basis.to_big()),
            },
        }
        if feed.depth == feed.column.bits {
            self.agreeing += usize::from(feed.column.is_integral());
            self.queue.pop_front();
        }
        Ok(())
    }

    fn dimension(&self) -> usize {
        match &self.basis {
            Basis::Words(basis) => basis.dimension(),
            Basis::Big(basis) => basis.dimension(),
        }
    }

    /// The classes of items on which all basis vectors agree, if they are few enough and were not offered before.
    fn new_partition(&self) -> Option<Vec<Vec<usize>>> {
        let untouched = matches!(&self.basis, Basis::Words(basis) if basis.is_untouched());
        if untouched && self.count > 1 {
            let supported = self.agreeing >= if self.queue.is_empty() { 1 } else { AGREEING_COLUMNS };
            return (supported && self.offered > self.count).then(|| (0..self.count).map(|i| vec![i]).collect());
        }
        // A column that entered the lattice has ruled out the singletons.
        let most = self.rank().min(self.offered - 1).min((self.count - 1).max(1));
        match &self.basis {
            Basis::Words(basis) => basis.classes(most),
            Basis::Big(basis) => basis.classes(most),
        }
    }
}

impl Column {
    /// Whether each `t_i` may be an integer, so that every item could be a true set by itself.
    fn is_integral(&self) -> bool {
        let top = (Integer::ONE << self.bits) - Integer::ONE;
        self.values.iter().all(|value| value.bits() <= 1 || *value == top)
    }
}

/// The classes of `0..count` under the equivalence `agree`, unless there are more than `most`.
fn classes(count: usize, most: usize, agree: impl Fn(usize, usize) -> bool) -> Option<Vec<Vec<usize>>> {
    let mut firsts: Vec<usize> = Vec::with_capacity(most);
    for i in 0..count {
        if !firsts.iter().any(|&first| agree(first, i)) {
            if firsts.len() == most {
                return None;
            }
            firsts.push(i);
        }
    }
    Some(firsts.iter().map(|&first| (first..count).filter(|&i| agree(first, i)).collect()).collect())
}

/// A bound on the squared length of a true vector, among `count` items and with `columns` data coordinates.
fn squared_bound(count: usize, columns: usize) -> u128 {
    let (count, columns) = (count as u128, columns as u128);
    (0..count).map(|items| count * items * (count - items) + columns * (items + 1).pow(2)).max().unwrap_or(0)
}
