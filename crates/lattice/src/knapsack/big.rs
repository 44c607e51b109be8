//! The knapsack basis in big integers, reduced and pruned exactly. It is slow, and cannot fail.

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted};

use super::{FedColumn, classes, squared_bound};
use crate::{
    exact::Reduced,
    thresholds::{EXACT_STEP_BITS, STRONG_DELTA},
};

/// Independent rows: `count` item coordinates, then one for each column in use.
#[derive(Clone, Debug)]
pub(super) struct BigBasis {
    pub count: usize,
    pub rows: Vec<Vec<Integer>>,
}

impl BigBasis {
    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// The classes of items on which all rows agree, unless there are more than `most`.
    pub fn classes(&self, most: usize) -> Option<Vec<Vec<usize>>> {
        classes(self.count, most, |i, j| self.rows.iter().all(|row| row[i] == row[j]))
    }

    /// Feeds more bits of the column, reduces and discards. There must be a row.
    pub fn step(&mut self, feed: &mut FedColumn, cx: &Context) -> Result<(), Interrupted> {
        let mut rows = self.rows.clone();
        if feed.depth == 0 {
            if self.is_small(feed, cx)? {
                feed.depth = feed.column.bits;
                return Ok(());
            }
            rows.iter_mut().for_each(|row| row.push(Integer::ZERO));
            let mut modulus = vec![Integer::ZERO; rows[0].len() - 1];
            modulus.push(Integer::ONE);
            rows.push(modulus);
        }
        let (unread, last) = (feed.column.bits - feed.depth, rows[0].len() - 1);
        let shift = unread.min(EXACT_STEP_BITS);
        let digit = |value: &Integer| (value >> (unread - shift)) - (value >> unread << shift);
        let digits: Vec<Integer> = feed.column.values.iter().map(digit).collect();
        for row in &mut rows {
            row[last] = (&row[last] << shift) + self.sum(row, &digits);
        }

        let reduced = Reduced::new(rows, STRONG_DELTA, 0.5, cx)?;
        let bound = Integer::from(squared_bound(self.count, last + 1 - self.count));
        let kept = (0..reduced.rows.len()).rfind(|&i| !reduced.norm_exceeds(i, &bound)).map_or(0, |i| i + 1);
        self.rows = reduced.rows;
        self.rows.truncate(kept);
        feed.depth += shift;
        Ok(())
    }

    /// Whether the column's centred residue on every row is within the bound on true vectors, so that it can be
    /// skipped.
    fn is_small(&self, feed: &FedColumn, cx: &Context) -> Result<bool, Interrupted> {
        let modulus = Integer::ONE << feed.column.bits;
        let bound = Integer::from(squared_bound(self.count, self.rows[0].len() - self.count));
        for row in &self.rows {
            cx.check()?;
            let residue = self.sum(row, &feed.column.values).modulo(&modulus);
            if (&modulus - &residue).min(residue).pow(2) > bound {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `sum(e_i values_i)` for the vector `e` that `row` stands for.
    fn sum(&self, row: &[Integer], values: &[Integer]) -> Integer {
        let origin = &row[self.count - 1];
        row.iter().zip(values).map(|(entry, value)| (entry - origin) * value).sum::<Integer>() / self.count
    }
}
