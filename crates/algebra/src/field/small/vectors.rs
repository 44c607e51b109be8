//! The bulk operations of [`SmallField`]. Long products are one product over the prime field.

use super::SmallField;
use crate::{
    binary::tuning::kernel as carryless,
    field::kronecker::{self, Slotted},
    ring::{BLOCK, Batch, FiniteField, Matrix, Ring, Shape, Transform, Vectors, one_word},
    tuning::{Crossovers, Rates, Tuning},
};

/// The terms whose powers are tabulated at once.
const POWER_TERMS: usize = 128;

impl SmallField {
    /// [`Vectors::convolve`] in characteristic two, as one product of bits in slots of 16 to 128.
    fn convolve_packed(&self, out: &mut [u64], start: usize, a: &[u64], b: &[u64]) {
        let slot = (2 * self.degree() - 1).next_power_of_two().max(16);
        let pack = |f: &[u64]| {
            let mut words = vec![0; (f.len() * slot).div_ceil(64)];
            f.iter().enumerate().for_each(|(index, c)| words[index * slot / 64] |= c << (index * slot % 64));
            words
        };
        let mut product = vec![0; ((start + out.len()) * slot).div_ceil(64)];
        carryless(self.tuning()).add_product(&mut product, &pack(a), &pack(b));
        let mask = u64::MAX >> 64usize.saturating_sub(slot);
        out.iter_mut()
            .zip(start..)
            .for_each(|(c, index)| *c = product[index * slot / 64] >> (index * slot % 64) & mask);
        let high = if slot > 64 { product.iter().skip(2 * start + 1).step_by(2).copied().collect() } else { vec![] };
        self.0.kernel.reduce_bits(out, &high);
    }
}

impl Vectors for SmallField {
    one_word!(Vectors);

    #[inline]
    fn tuning(&self) -> Tuning {
        self.base().tuning()
    }
    #[inline]
    fn crossovers(&self) -> Crossovers {
        self.tuning().small_field_crossovers(self.is_binary())
    }
    fn rates(&self) -> Rates {
        self.tuning().small_field_rates(self.is_binary(), self.degree())
    }
    #[inline]
    fn add_vector(&self, a: &mut [u64], b: &[u64]) {
        self.0.kernel.add_vector(a, b, false);
    }
    #[inline]
    fn sub_vector(&self, a: &mut [u64], b: &[u64]) {
        self.0.kernel.add_vector(a, b, true);
    }
    #[inline]
    fn combine(&self, a: &mut [u64], keep: &u64, terms: &[(&u64, &[u64])]) {
        self.0.kernel.combine(a, *keep, terms);
    }
    #[inline]
    fn cross(&self, a: &[u64], b: &[u64]) -> u64 {
        self.0.kernel.cross(a, b)
    }

    fn convolve(&self, out: &mut [u64], start: usize, a: &[u64], b: &[u64]) {
        if self.is_binary() && a.len().min(b.len()).min(out.len()) >= self.crossovers().transform {
            return self.convolve_packed(out, start, a, b);
        }
        self.0.kernel.convolve(out, start, a, b);
    }

    fn transform(&self, smallest: Shape, largest: Shape, terms: usize) -> Option<Box<dyn Transform<u64>>> {
        if self.is_binary() { None } else { kronecker::transform(self, self.base(), [smallest, largest], terms) }
    }

    fn matrix(&self, rows: usize, columns: usize) -> Box<dyn Matrix<u64>> {
        Box::new(Rows { field: self.clone(), rows, columns, entries: vec![0; rows * columns] })
    }
}

impl Batch for SmallField {
    #[inline]
    fn mul_vector(&self, a: &mut [u64], b: &[u64]) {
        self.0.kernel.mul_vector(a, b);
    }

    #[inline]
    fn block_products(&self, out: &mut [u64], start: usize, pairs: &[(&[u64], &[u64])]) {
        self.0.kernel.block_products(out, start, pairs);
    }

    /// Baby steps and giant steps: each stretch of a row is a combination of the terms' first powers.
    fn power_sums(&self, out: &mut [u64], coefficients: &[u64], nodes: &[u64], ends: &[usize]) {
        let (Some(&count), len @ 1..) = (ends.last(), out.len() / ends.len().max(1)) else { return };
        let stretch = len.isqrt().next_multiple_of(BLOCK);
        let (mut table, mut sum) = (vec![1; count.min(POWER_TERMS) * stretch], vec![0; stretch]);
        out.fill(0);
        for first in (0..count).step_by(POWER_TERMS) {
            let last = count.min(first + POWER_TERMS);
            let (mut values, mut step) = (coefficients[first..last].to_vec(), nodes[first..last].to_vec());
            for exponent in 1..stretch {
                table.chunks_exact_mut(stretch).zip(&step).for_each(|(powers, &power)| powers[exponent] = power);
                self.mul_vector(&mut step, &nodes[first..last]);
            }
            let first_group = ends.partition_point(|&end| end <= first);
            for column in (0..len).step_by(stretch) {
                if column > 0 {
                    self.mul_vector(&mut values, &step);
                }
                let (sum, mut from) = (&mut sum[..stretch.min(len - column)], 0);
                for (group, &end) in ends.iter().enumerate().skip(first_group) {
                    let to = end.min(last) - first;
                    self.0.kernel.combine_rows(sum, &values[from..to], &table[from * stretch..], stretch);
                    self.add_vector(&mut out[group * len + column..], sum);
                    if end >= last {
                        break;
                    }
                    from = to;
                }
            }
        }
    }
}

impl Slotted for SmallField {
    fn coordinate_width(&self) -> usize {
        1
    }

    fn spread(&self, elements: &[u64], slots: &mut [u64], slot: usize) {
        for (slot, &c) in slots.chunks_exact_mut(slot).zip(elements) {
            slot[..self.degree()].iter_mut().enumerate().for_each(|(index, digit)| *digit = self.digit(c, index));
        }
    }

    /// A slot holds `low + x^k high`, for two elements.
    fn gather(&self, slots: &mut [u64], slot: usize, elements: &mut [u64]) {
        let (k, mut high) = (self.degree(), Vec::with_capacity(elements.len()));
        for (low, slot) in elements.iter_mut().zip(slots.chunks_exact(slot)) {
            *low = self.pack(slot[..k].iter().copied());
            high.push(self.pack(slot[k..2 * k - 1].iter().copied()));
        }
        let power = self.neg(&self.pack(self.modulus()[..k].iter().copied()));
        self.combine(elements, &1, &[(&power, &high)]);
    }
}

/// A matrix, row after row.
struct Rows {
    field: SmallField,
    rows: usize,
    columns: usize,
    entries: Vec<u64>,
}

impl Matrix<u64> for Rows {
    fn set_row(&mut self, row: usize, values: &[u64]) {
        self.entries[row * self.columns..][..values.len()].copy_from_slice(values);
    }

    fn left_multiply(&self, left: &[u64], out: &mut [&mut [u64]]) {
        for (scalars, out) in left.chunks(self.rows).zip(out) {
            self.field.0.kernel.combine_rows(out, scalars, &self.entries, self.columns);
        }
    }
}
