//! Recovers a polynomial with known exponents from its Taylor coefficients at `u = 1`.
//!
//! Coefficient `k` of `sum c_e (1 + t)^e` is `sum c_e binomial(e, k)`. If the `s` exponents are distinct modulo the
//! characteristic, the first `s` equations determine the `c_e`, so the precision is the number of terms, not the
//! degree.

use polyfac_algebra::{interpolation::geometric::invert_all, ring::Batch};

/// The small integers of a field, with their inverses.
pub struct Taylor<'a, F: Batch> {
    field: &'a F,
    characteristic: usize,
    /// `1 / n` for `1 <= n <= min(degree, p - 1)`.
    inverses: Vec<u64>,
}

impl<'a, F: Batch> Taylor<'a, F> {
    /// For exponents up to `degree`.
    pub fn new(field: &'a F, degree: usize) -> Self {
        let characteristic = field.characteristic().try_into().unwrap_or(usize::MAX);
        let mut inverses = vec![0; degree.min(characteristic - 1) * field.width()];
        for (slot, n) in inverses.chunks_exact_mut(field.width()).zip(1usize..) {
            field.store(field.integer(&n.into()), slot);
        }
        invert_all(field, &mut inverses).expect("a positive integer below the characteristic is a unit");
        Self { field, characteristic, inverses }
    }

    /// How many Taylor coefficients determine the terms with these increasing exponents.
    pub fn precision(&self, exponents: &[u32]) -> usize {
        let len = exponents.last().map_or(0, |&last| last as usize + 1);
        if len <= self.characteristic {
            return exponents.len();
        }
        let mut residues: Vec<_> = exponents.iter().map(|&e| e as usize % self.characteristic).collect();
        residues.sort_unstable();
        if residues.is_sorted_by(|a, b| a < b) { exponents.len() } else { len }
    }

    /// Turns [`precision`](Self::precision) vectors of Taylor coefficients into one for each exponent.
    pub fn solve(&self, exponents: &[u32], mut rows: Vec<Vec<u64>>) -> Vec<Vec<u64>> {
        let (field, count) = (self.field, rows.len());
        if exponents.last().is_some_and(|&last| last as usize + 1 == count) {
            for (_, k) in (0..count).flat_map(|done| (done + 1..count).rev().map(move |k| (done, k))) {
                let (low, high) = rows.split_at_mut(k);
                field.sub_vector(&mut low[k - 1], &high[0]);
            }
            return exponents.iter().map(|&e| std::mem::take(&mut rows[e as usize])).collect();
        }
        // Björck and Pereyra's elimination, by `(e - f) C(e, k) = (k + 1) C(e, k + 1) + (k - f) C(e, k)`. It leaves in
        // row `j` the sum of `c_e prod (e - f)`, with `f` running over the first `j` exponents.
        let integer = |n: i64| field.integer(&n.into());
        for (j, &exponent) in exponents.iter().enumerate() {
            for k in (0..count - j - 1).rev() {
                let (low, high) = rows.split_at_mut(j + k + 1);
                let weight = integer(k as i64 - i64::from(exponent));
                field.combine(&mut high[0], &integer(k as i64 + 1), &[(&weight, &low[j + k])]);
            }
        }
        for j in (0..count).rev() {
            let (low, high) = rows.split_at_mut(j + 1);
            for (row, exponent) in high.iter_mut().zip(&exponents[j + 1..]) {
                let index = (exponent - exponents[j]) as usize % self.characteristic - 1;
                field.combine(row, &field.load(&self.inverses[index * field.width()..][..field.width()]), &[]);
                field.sub_vector(&mut low[j], row);
            }
        }
        rows
    }
}
