//! The values on a grid of a polynomial of any degree.
//!
//! Its terms go to Newton's basis from the last variable to the first. Basis elements outside the grid vanish on it, so
//! they are never formed.

use std::ops::Range;

use super::{Grid, lines};
use crate::{Context, Interrupted, ring::Batch, terms::Sparse};

impl<F: Batch> Grid<F> {
    /// The values of `f`, with `slots` for each entry. If `f` has one variable more than the grid, the exponent of its
    /// variable 0 is the number of the slot. Otherwise there is one slot.
    #[inline(never)]
    pub fn evaluate(&self, f: &Sparse<F::Element>, slots: usize, cx: &Context) -> Result<Vec<u64>, Interrupted> {
        let (width, first) = (self.field.width(), f.variables() - self.points.len());
        let ranges = f.exponent_ranges();
        let tables = self.points.iter().zip(&ranges[first..]).map(|(p, range)| (range.1 as f64 + 1.0) * p.len() as f64);
        cx.afford((2.0 * self.len() as f64 * slots as f64 + tables.sum::<f64>()) * 8.0 * width as f64)?;
        let powers = self.points.iter().zip(&ranges[first..]).map(|(points, range)| self.powers(points, range.1));
        let conversion = Conversion { grid: self, f, first, powers: powers.collect(), cx };
        let (mut values, mut newton, mut start) = (vec![0; self.len() * slots * width], Vec::new(), 0);
        while start < f.len() {
            let (slot, end) = if first == 0 { (0, f.len()) } else { conversion.run(0, start..f.len()) };
            newton.clear();
            conversion.append(0, start..end, &mut newton)?;
            for (entry, c) in values.chunks_exact_mut(slots * width).zip(newton.chunks_exact(width)) {
                entry[slot * width..].iter_mut().zip(c).for_each(|(to, from)| *to = *from);
            }
            start = end;
        }
        self.transform(&mut values, lines::newton_to_values, cx)?;
        Ok(values)
    }

    /// The coordinates of `x^0, ..., x^degree` in Newton's basis, by `x N_k = N_(k+1) + a_k N_k` for the points `a_k`.
    /// Each row is truncated to the number of points.
    fn powers(&self, points: &[F::Element], degree: u64) -> Vec<u64> {
        let (field, width) = (&self.field, self.field.width());
        let len = points.len() * width;
        let (mut flat, mut table) = (vec![0; len], vec![0; (degree as usize + 1) * len]);
        flat.chunks_exact_mut(width).zip(points).for_each(|(words, point)| field.store(point.clone(), words));
        field.store(field.one(), &mut table[..width]);
        for power in 1..=degree as usize {
            let (previous, row) = table[(power - 1) * len..][..2 * len].split_at_mut(len);
            row.copy_from_slice(previous);
            field.mul_vector(row, &flat);
            field.add_vector(&mut row[width..], &previous[..len - width]);
        }
        table
    }
}

struct Conversion<'a, F: Batch> {
    grid: &'a Grid<F>,
    f: &'a Sparse<F::Element>,
    /// The variable of `f` that is the grid's first.
    first: usize,
    powers: Vec<Vec<u64>>,
    cx: &'a Context<'a>,
}

impl<F: Batch> Conversion<'_, F> {
    /// The exponent of `variable` in the first of `terms`, and the end of the run of terms that share it.
    fn run(&self, variable: usize, mut terms: Range<usize>) -> (usize, usize) {
        let (power, end) = (self.f.exponent(terms.start, variable), terms.end);
        (power as usize, terms.find(|&term| self.f.exponent(term, variable) != power).unwrap_or(end))
    }

    /// Appends Newton's coefficients, in the variables from `variable` on, of terms that agree in the others. They
    /// stop at the total degree of those terms or of the grid, which is returned.
    fn append(&self, variable: usize, terms: Range<usize>, out: &mut Vec<u64>) -> Result<usize, Interrupted> {
        let Grid { field, points, total_degree, starts, .. } = self.grid;
        let (width, origin) = (field.width(), out.len());
        let Some(len) = points.get(variable).map(Vec::len) else {
            out.resize(origin + width, 0);
            field.store(self.f.coefficients()[terms.start].clone(), &mut out[origin..]);
            return Ok(0);
        };
        let power_of = |power: usize| &self.powers[variable][power * len * width..][..len * width];
        if variable + 1 == points.len() {
            let used = |term| len.min(self.f.exponent(term, self.first + variable) as usize + 1);
            let term =
                |term| (&self.f.coefficients()[term], power_of(self.f.exponent(term, self.first + variable) as _));
            out.resize(origin + used(terms.start) * width, 0);
            for start in terms.clone().step_by(2) {
                let row = &mut out[origin..][..used(start) * width];
                lines::accumulate(field, row, field.one(), (start..terms.end.min(start + 2)).map(term));
            }
            return Ok(used(terms.start) - 1);
        }
        self.cx.check()?;
        // For each power, in descending order: its coefficient's place in `inner`, and its total degree.
        let (mut inner, mut parts, mut start) = (Vec::new(), Vec::new(), terms.start);
        while start < terms.end {
            let (power, end) = self.run(self.first + variable, start..terms.end);
            parts.push((power, inner.len(), self.append(variable + 1, start..end, &mut inner)?));
            self.cx.afford(8.0 * inner.len() as f64)?;
            start = end;
        }
        let (own, below, one) = (&starts[variable], &starts[variable + 1], field.one());
        let degree = parts.iter().fold(0, |most, part| most.max(part.0.min(len - 1) + part.2)).min(*total_degree);
        out.resize(origin + own[degree + 1] * width, 0);
        let (mut places, mut row) = (own[..=degree].to_vec(), Vec::new());
        for k in 0..len.min(parts[0].0 + 1) {
            row.clear();
            row.resize(below[degree - k + 1] * width, 0);
            for &(power, place, reach) in parts.iter().take_while(|part| part.0 >= k) {
                let (used, c) = (below[reach.min(degree - k) + 1] * width, &power_of(power)[k * width..][..width]);
                field.combine(&mut row[..used], &one, &[(&field.load(c), &inner[place..place + used])]);
            }
            for (place, ends) in places[k..].iter_mut().zip(below.windows(2)) {
                let block = &row[ends[0] * width..ends[1] * width];
                out[origin + *place * width..].iter_mut().zip(block).for_each(|(to, from)| *to = *from);
                *place += ends[1] - ends[0];
            }
        }
        Ok(degree)
    }
}
