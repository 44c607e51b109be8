//! Multivariate Newton interpolation and evaluation on a tensor grid, truncated by total degree.
//!
//! Such a set of indices is closed downwards, so a polynomial with those exponents has one set of coefficients in
//! Newton's basis `prod N_(k_v)(x_v)`, where `N_k` vanishes at the first `k` points of its variable. Each change of
//! basis is triangular along the lines of one variable. A transform of `N` entries costs `N` times the sum over the
//! variables of the mean length of a line.

mod evaluate;
mod lines;

use std::ops::{Add, Sub};

use lines::Lines;

use crate::{Context, Interrupted, context::Random, ring::Batch};

/// Grids are not meant for more variables, since evaluation recurses on them.
pub const MOST_VARIABLES: usize = 32;
/// Nor for degrees of more bits.
pub const MOST_DEGREE_BITS: u32 = 20;

/// The entries are in order of the sum of their indices, and then in ascending lexicographic order. A vector of values
/// has some number of *slots* for each entry, side by side.
pub struct Grid<F: Batch> {
    field: F,
    points: Vec<Vec<F::Element>>,
    total_degree: usize,
    /// For the grid of the variables from `v` on, how many entries have a sum below 0, 1, ..., `total_degree + 1`.
    starts: Vec<Vec<usize>>,
    /// The indices of each entry.
    indices: Vec<u32>,
    /// The entries in lexicographic order.
    ascending: Vec<u32>,
    lines: Vec<Lines>,
}

/// The number of indices `k` with `k_v < lens[v]` and `sum k_v <= total_degree`. It may be infinity for a huge grid.
pub fn size(lens: &[u64], total_degree: u64) -> f64 {
    let (whole, reach) = lens.iter().fold((1.0, 0.0), |(all, sum), &len| (all * len as f64, sum + len as f64 - 1.0));
    if total_degree as f64 >= reach {
        return whole;
    }
    if total_degree >= 1 << 16 {
        return f64::INFINITY;
    }
    // How many entries have a sum of at most 0, 1, ...
    let mut counts = vec![1.0; total_degree as usize + 1];
    for &len in lens.iter().filter(|&&len| len > 1) {
        widen(&mut counts, len);
        if counts[counts.len() - 1] > 1e11 {
            return f64::INFINITY;
        }
    }
    counts[counts.len() - 1]
}

/// An estimate of the cycles for one value in one change of basis along all variables.
pub(crate) fn value_cost(lens: &[u64]) -> f64 {
    lens.iter().map(|&len| 4.0 + len as f64 / 4.0).sum()
}

impl<F: Batch> Grid<F> {
    /// The grid of these points, which for each variable are distinct and at least one.
    #[inline(never)]
    pub fn new(
        field: &F,
        mut points: Vec<Vec<F::Element>>,
        total_degree: usize,
        cx: &Context,
    ) -> Result<Self, Interrupted> {
        let total_degree = total_degree.min(points.iter().map(|points| points.len() - 1).sum());
        points.iter_mut().for_each(|points| points.truncate(total_degree + 1));
        let lens: Vec<u64> = points.iter().map(|points| points.len() as u64).collect();
        cx.afford(size(&lens, total_degree as u64) * 12.0 * (lens.len() + 1) as f64)?;
        let mut starts = vec![Vec::from_iter((0..total_degree + 2).map(|sum| sum.min(1)))];
        for &len in lens.iter().rev() {
            let mut own = starts[starts.len() - 1].clone();
            widen(&mut own, len);
            starts.push(own);
        }
        starts.reverse();
        // Enumerates the indices in lexicographic order, and places each by a counting sort on its sum.
        let (len, mut next) = (starts[0][total_degree + 1], starts[0].clone());
        let (mut indices, mut ascending) = (vec![0; len * lens.len()], Vec::with_capacity(len));
        let (mut index, mut sum) = (vec![0; lens.len()], 0);
        for _ in 0..len {
            indices[next[sum] * lens.len()..].iter_mut().zip(&index).for_each(|(to, from)| *to = *from);
            ascending.push(next[sum] as u32);
            next[sum] += 1;
            for (digit, &len) in index.iter_mut().zip(&lens).rev() {
                if sum < total_degree && u64::from(*digit) + 1 < len {
                    (*digit, sum) = (*digit + 1, sum + 1);
                    break;
                }
                sum -= std::mem::take(digit) as usize;
            }
        }
        let lines =
            (0..lens.len()).map(|v| Lines::new(indices.chunks_exact(lens.len()).map(|i| i[v]), points[v].len()));
        Ok(Self { field: field.clone(), lines: lines.collect(), points, total_degree, starts, indices, ascending })
    }

    /// A grid with `lens[v]` random non-zero points for variable `v`, unless the field seems too small for that.
    #[inline(never)]
    pub fn random(field: &F, lens: &[u64], total_degree: u64, cx: &Context) -> Result<Option<Self>, Interrupted> {
        let mut random = cx.random();
        cx.afford(size(lens, total_degree) * size_of::<F::Element>() as f64)?;
        let lens = lens.iter().map(|&len| len.min(total_degree.saturating_add(1)) as usize);
        let points: Option<Vec<_>> = lens.map(|len| random_points(field, len, &mut random)).collect();
        points.map(|points| Self::new(field, points, total_degree as usize, cx)).transpose()
    }

    /// The same entries at [`random`](Self::random) points of another field.
    pub fn moved(self, field: &F, cx: &Context) -> Option<Self> {
        let mut random = cx.random();
        let points: Option<_> = self.points.iter().map(|old| random_points(field, old.len(), &mut random)).collect();
        Some(Self { field: field.clone(), points: points?, ..self })
    }

    /// The most points that a variable has.
    pub fn longest(&self) -> usize {
        self.points.iter().map(Vec::len).max().unwrap_or(1)
    }

    /// The number of entries, at least one.
    #[expect(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.starts[0][self.total_degree + 1]
    }

    /// The index of an entry's point for each variable, which is also the exponent that it stands for.
    pub fn position(&self, entry: usize) -> &[u32] {
        &self.indices[entry * self.points.len()..][..self.points.len()]
    }

    /// Replaces values by the coefficients of the polynomials that take them, one polynomial for each slot.
    #[inline(never)]
    pub fn interpolate(&self, values: &mut [u64], cx: &Context) -> Result<(), Interrupted> {
        self.transform(values, lines::values_to_newton, cx)?;
        self.transform(values, lines::newton_to_powers, cx)
    }

    /// Changes the basis along each variable in turn.
    fn transform(&self, values: &mut [u64], change: lines::Change<F>, cx: &Context) -> Result<(), Interrupted> {
        let (stride, mut buffer) = (values.len() / self.len(), Vec::new());
        for (lines, points) in self.lines.iter().zip(&self.points).filter(|(_, points)| points.len() > 1) {
            lines.with_rows(values, stride, &mut buffer, |rows| change(&self.field, points, rows, cx))?;
        }
        Ok(())
    }

    /// The entries in descending lexicographic order of their indices.
    pub fn descending(&self) -> impl Iterator<Item = usize> {
        self.ascending.iter().rev().map(|&entry| entry as usize)
    }
}

/// `len` distinct non-zero points in a random geometric progression, if a few tries find one.
fn random_points<F: Batch>(field: &F, len: usize, random: &mut Random) -> Option<Vec<F::Element>> {
    (0..32).find_map(|_| {
        let [first, ratio] = [(); 2].map(|()| field.random(random));
        let next = |point: &F::Element| Some(field.mul(point, &ratio)).filter(|next| *next != first);
        let points: Vec<_> = std::iter::successors(Some(first.clone()), next).take(len).collect();
        (points.len() == len && !field.is_zero(&points[len - 1])).then_some(points)
    })
}

/// Adds a variable of `len` points to the counts of entries by sum: `counts *= (1 - z^len) / (1 - z)`, as a series.
fn widen<T: Copy + Add<Output = T> + Sub<Output = T>>(counts: &mut [T], len: u64) {
    (1..counts.len()).for_each(|sum| counts[sum] = counts[sum] + counts[sum - 1]);
    let len = usize::try_from(len).unwrap_or(usize::MAX);
    (len..counts.len()).rev().for_each(|sum| counts[sum] = counts[sum] - counts[sum - len]);
}
