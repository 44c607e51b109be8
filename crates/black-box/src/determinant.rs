//! Determinants at many points at once.
//!
//! Crout's elimination makes each entry a sum of products of earlier ones, which is reduced once: `n^3 / 3` products
//! and `n^2` reductions, or half as many for a symmetric matrix. The lanes share an order of the rows, found at a
//! random point. A lane that still meets a zero pivot is done again alone.

use polyfac_algebra::{
    Context, Interrupted,
    interpolation::geometric::invert_all,
    ring::{BLOCK, Batch},
};

use super::oracle::filled;

/// A square matrix whose entries are vectors of values.
pub struct Determinant<F> {
    field: F,
    order: usize,
    /// The slot of each entry, row after row.
    entries: Vec<usize>,
    /// Whether the rows were permuted oddly.
    negated: bool,
    symmetric: bool,
}

impl<F: Batch> Determinant<F> {
    pub fn new(field: &F, entries: Vec<usize>) -> Self {
        Self { field: field.clone(), order: entries.len().isqrt(), entries, negated: false, symmetric: false }
    }

    /// Puts the rows in the order that the first point needs.
    pub fn choose_pivots(&mut self, slots: &[Vec<u64>], cx: &Context) -> Result<(), Interrupted> {
        let (n, mut exchanges) = (self.order, Vec::new());
        self.alone(slots, 0, &mut exchanges, cx)?;
        for (k, other) in exchanges {
            (0..n).for_each(|j| self.entries.swap(k * n + j, other * n + j));
            self.negated ^= true;
        }
        self.symmetric = (0..n).all(|i| (0..i).all(|j| self.entries[i * n + j] == self.entries[j * n + i]));
        Ok(())
    }

    /// The determinants at the first `len` points. The slots hold whole blocks.
    ///
    /// Step `k` leaves in `cells` row `k` of U from the diagonal on, and column `k` of L below it.
    pub fn evaluate(
        &self,
        slots: &[Vec<u64>],
        len: usize,
        cells: &mut Vec<Vec<u64>>,
        cx: &Context,
    ) -> Result<Vec<u64>, Interrupted> {
        let (field, n, width) = (&self.field, self.order, self.field.width());
        if let [entry] = self.entries[..] {
            return Ok(slots[entry][..len * width].to_vec());
        }
        let (lanes, one) = (len.next_multiple_of(BLOCK), field.one());
        let mut product = filled(field, &if self.negated { field.neg(&one) } else { one.clone() }, lanes);
        let mut failed = vec![false; lanes];
        cells.resize(n * n, Vec::new());
        for k in 0..n {
            cx.check()?;
            (k..n).for_each(|j| self.reduce(slots, cells, k, j));
            field.mul_vector(&mut product, &cells[k * n + k]);
            if k + 1 == n {
                break;
            }
            let mut pivots = cells[k * n + k].clone();
            for (pivot, failed) in pivots.chunks_exact_mut(width).zip(&mut failed) {
                if pivot.iter().all(|&word| word == 0) {
                    field.store(one.clone(), pivot);
                    *failed = true;
                }
            }
            invert(field, &mut pivots);
            for i in k + 1..n {
                if self.symmetric {
                    let (above, below) = cells.split_at_mut(i * n);
                    below[k].clone_from(&above[k * n + i]);
                } else {
                    self.reduce(slots, cells, i, k);
                }
                field.mul_vector(&mut cells[i * n + k], &pivots);
            }
        }
        product.truncate(len * width);
        for (lane, out) in product.chunks_exact_mut(width).enumerate().filter(|(lane, _)| failed[*lane]) {
            field.store(self.alone(slots, lane, &mut Vec::new(), cx)?, out);
        }
        Ok(product)
    }

    /// Sets a cell to its entry, less the product of the row of L to its left and the column of U above it.
    fn reduce(&self, slots: &[Vec<u64>], cells: &mut [Vec<u64>], i: usize, j: usize) {
        let (n, steps) = (self.order, i.min(j));
        let (earlier, rest) = cells.split_at_mut(i * n + j);
        rest[0].clone_from(&slots[self.entries[i * n + j]]);
        if steps > 0 {
            let pairs = Vec::from_iter((0..steps).map(|k| (&earlier[i * n + k][..], &earlier[k * n + j][..])));
            self.field.sub_products(&mut rest[0], &pairs);
        }
    }

    /// Gauss's elimination at one point, which records the rows that it exchanges.
    fn alone(
        &self,
        slots: &[Vec<u64>],
        lane: usize,
        exchanges: &mut Vec<(usize, usize)>,
        cx: &Context,
    ) -> Result<F::Element, Interrupted> {
        let (field, n, width, one) = (&self.field, self.order, self.field.width(), self.field.one());
        let row = |row: &[usize]| row.iter().flat_map(|&slot| &slots[slot][lane * width..][..width]).copied().collect();
        let (mut rows, mut product): (Vec<Vec<u64>>, _) = (self.entries.chunks(n).map(row).collect(), one.clone());
        for k in 0..n {
            cx.check()?;
            let head = |row: &[u64]| field.load(&row[k * width..][..width]);
            let Some((other, inverse)) = (k..n).find_map(|i| Some((i, field.inverse(&head(&rows[i]))?))) else {
                return Ok(field.zero());
            };
            exchanges.extend((other > k).then_some((k, other)));
            rows.swap(k, other);
            let (pivot, below) = rows[k..].split_first_mut().expect("the pivot has a row");
            product = field.mul(&product, &head(pivot));
            for row in below {
                let scale = field.neg(&field.mul(&head(row), &inverse));
                field.combine(&mut row[k * width..], &one, &[(&scale, &pivot[k * width..])]);
            }
        }
        Ok(if self.negated == (exchanges.len() % 2 == 1) { product } else { field.neg(&product) })
    }
}

/// Montgomery's batch inversion of a vector without zeros, as a product tree on halves so that it stays vectorised.
fn invert<F: Batch>(field: &F, values: &mut [u64]) {
    if !values.len().is_multiple_of(2 * BLOCK * field.width()) {
        return invert_all(field, values).expect("no element is zero");
    }
    let (left, right) = values.split_at_mut(values.len() / 2);
    let mut inverses = left.to_vec();
    field.mul_vector(&mut inverses, right);
    invert(field, &mut inverses);
    left.swap_with_slice(right);
    field.mul_vector(left, &inverses);
    field.mul_vector(right, &inverses);
}
