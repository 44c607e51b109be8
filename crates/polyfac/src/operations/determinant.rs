//! The determinant of a matrix of values, by Bareiss's fraction-free elimination.

use polyfac_algebra::Context;

use crate::{Polynomial, Result};

impl Polynomial {
    /// The determinant of a square matrix that is not empty, given row by row.
    pub(crate) fn determinant(entries: &[&Self], order: usize, cx: &Context) -> Result<Self> {
        let (ring, entries) = Self::join_all(entries, cx)?;
        let mut rows =
            Vec::from_iter(entries.chunks(order).map(|row| Vec::from_iter(row.iter().map(|f| (**f).clone()))));
        let (mut previous, mut is_odd) = (ring.integer(1, cx)?, false);
        // Each entry is a minor of the matrix, so every division is exact. Rows and columns go from the last.
        while let Some(last) = rows.len().checked_sub(1) {
            cx.report("eliminating", order - rows.len(), order);
            let candidates = (0..=last).filter(|&row| !rows[row][last].is_zero());
            let Some(chosen) = candidates.min_by_key(|&row| rows[row][last].words()) else {
                return ring.integer(0, cx);
            };
            let mut top = rows.swap_remove(chosen);
            let pivot = top.swap_remove(last);
            is_odd ^= chosen != last;
            for row in &mut rows {
                let lead = row.swap_remove(last);
                for (entry, above) in row.iter_mut().zip(&top) {
                    *entry = entry.times(&pivot, cx)?.minus(&lead.times(above, cx)?, cx)?.over(&previous, cx)?;
                }
            }
            previous = pivot;
        }
        Ok(if is_odd { previous.negated() } else { previous })
    }
}
