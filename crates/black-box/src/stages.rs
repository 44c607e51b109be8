//! Sparse Hensel lifting of the factors of a black box, a variable at a time, after Chen and Monagan.
//!
//! The factors are known in the main variable `x` and some others, with the rest at a point. To add a variable `y`,
//! those others run through the powers of a random point. At each power the black box is interpolated in `x` and `y`,
//! and the factors are lifted in `y`. The coefficient of `x^i y^k` very likely has no monomial that the coefficient of
//! `x^i` lacked, so a Vandermonde system gives it, and one spare power shows if it has. With `s` terms in the largest
//! such coefficient, a stage takes `(s + 1) (d_x + 1) (d_y + 1)` evaluations, whatever the total degree.

use std::ops::Range;

use polyfac_algebra::{
    Context, Integer,
    interpolation::geometric::Vandermonde,
    poly::{Dense, PolyRing, division::quotient, gcd::gcd},
    ring::{BLOCK, Batch},
    sparse::{
        Sparse, TermSum,
        values::{flatten, monomial_values, random_unit},
    },
};
use polyfac_factor::multivariate::Blocks;

use super::{
    Failure, Result,
    oracle::{Oracle, Points, batch_len, batches, elements, filled, progression, with_coefficients},
    section::Patch,
};

/// Flat vectors: one for each power of `x`, and within that for each power of `y`.
type Table = Vec<Vec<Vec<u64>>>;

/// A black box, and the point at which the variables not yet lifted are fixed.
pub struct Stages<'a, F: Batch> {
    pub ring: Dense<F>,
    pub oracle: &'a dyn Oracle,
    pub main: usize,
    pub point: &'a [F::Element],
    /// The degree of the black box in each variable.
    pub degrees: &'a [usize],
    pub total_degree: usize,
    pub cx: &'a Context<'a>,
}

/// A factor at the start of a stage.
struct Known<E> {
    /// The coefficient of each power of `x`.
    coefficients: Vec<Sparse<E>>,
    /// The values of their monomials at the ratios.
    nodes: Vec<Vec<u64>>,
    multiplicity: usize,
}

impl<E> Known<E> {
    /// The number of evaluation points for its largest Vandermonde system, with one spare.
    fn samples(&self) -> usize {
        1 + self.coefficients.iter().map(Sparse::len).max().unwrap_or(0)
    }
}

impl<F: Batch> Stages<'_, F> {
    /// Lifts some coprime factors of the image at the point through the variables in `order`. Each keeps its value
    /// there, and has no content in `x`. A repeated one is separable, and the characteristic does not divide its
    /// multiplicity.
    pub fn lift(&self, factors: &mut [(Sparse<F::Element>, usize)], order: &[usize]) -> Result<()> {
        let (field, cx) = (&self.ring.0, self.cx);
        for (stage, &y) in order.iter().enumerate() {
            cx.report("lifting the factors", stage, order.len());
            let mut ratios = vec![None; self.point.len()];
            order[..stage].iter().for_each(|&v| ratios[v] = Some(random_unit(field, &mut cx.random())));
            let all = Vec::from_iter(ratios.iter().map(|ratio| ratio.clone().unwrap_or_else(|| field.one())));
            let known = Vec::from_iter(factors.iter().map(|(f, multiplicity)| {
                let coefficients = Vec::from_iter((0..=f.degree(self.main)).map(|i| f.coefficient_of(self.main, i)));
                let nodes = coefficients.iter().map(|c| monomial_values(field, c, &all)).collect();
                Known { coefficients, nodes, multiplicity: *multiplicity }
            }));
            for ((factor, known), table) in factors.iter_mut().zip(&known).zip(self.sample(&known, y, &ratios)?) {
                factor.0 = self.solve(known, y, &table)?;
            }
        }
        Ok(())
    }

    /// The Taylor coefficients in `y` of each factor, at the powers of the ratios.
    fn sample(&self, known: &[Known<F::Element>], y: usize, ratios: &[Option<F::Element>]) -> Result<Vec<Table>> {
        let (field, cx, width) = (&self.ring.0, self.cx, self.ring.0.width());
        let patch = Patch::new(field, [self.degrees[self.main], self.degrees[y]], self.total_degree, cx)?;
        let count = known.iter().map(Known::samples).max().unwrap_or(0);
        let step = batch_len(patch.grid.len() * ratios.len() * width);
        let rows = known.iter().map(|f| f.coefficients.len()).sum::<usize>() * (self.degrees[y] + 2);
        // A probe has its coordinates and some four copies of its value; a row of the tables has some four copies too.
        let probes = patch.grid.len() as f64 * (ratios.len() + 4) as f64 * step.min(count + BLOCK) as f64;
        cx.afford(8.0 * width as f64 * (probes + 4.0 * rows as f64 * count as f64))?;
        let starts = known.iter().map(|f| self.values(f)).collect::<Result<Vec<_>>>()?;
        let empty = |f: &Known<_>| vec![vec![Vec::new(); self.degrees[y] + 1]; f.coefficients.len()];
        let mut tables = Vec::from_iter(known.iter().map(empty));
        for range in batches(0..count, step) {
            let (first, images) = (range.start, self.images(&patch, y, ratios, range.clone())?);
            let blocks = range.step_by(BLOCK);
            let jobs =
                blocks.flat_map(|at| (0..known.len()).filter(move |&f| at < known[f].samples()).map(move |f| (at, f)));
            let lifted = cx.map(jobs, |(at, f)| {
                let lanes = at..known[f].samples().min(at + BLOCK);
                let start = starts[f].iter().flat_map(|row| block(row, lanes.clone(), width)).collect();
                let image = self.image(&patch, &images, lanes.start - first..lanes.end - first, known[f].multiplicity);
                Ok(self.lift_block(image, start, lanes.len()).map(|table| (f, table)))
            })?;
            for outcome in lifted {
                let (f, more) = outcome?;
                tables[f].iter_mut().flatten().zip(more.iter().flatten()).for_each(|(row, more)| row.extend(more));
            }
        }
        Ok(tables)
    }

    /// Each coefficient of a factor at the powers of the ratios, from the first on.
    fn values(&self, known: &Known<F::Element>) -> Result<Vec<Vec<u64>>> {
        /// The terms between two checks for interruption.
        const TERMS: usize = 256;
        let (field, width) = (&self.ring.0, self.ring.0.width());
        let words = known.samples().next_multiple_of(BLOCK) * width;
        Ok(self.cx.map(known.coefficients.iter().zip(&known.nodes), |(c, nodes)| {
            let (mut first, mut sum, mut part) = (flatten(field, c.coefficients()), vec![0; words], vec![0; words]);
            field.mul_vector(&mut first, nodes);
            for (first, nodes) in first.chunks(TERMS * width).zip(nodes.chunks(TERMS * width)) {
                self.cx.check()?;
                field.power_sums(&mut part, first, nodes, &[nodes.len() / width]);
                field.add_vector(&mut sum, &part);
            }
            Ok(sum)
        })?)
    }

    /// The black box in `x` and the distance of `y` from the point. Each entry of the patch has its coefficient for
    /// all the powers in `range`, side by side.
    fn images(
        &self,
        patch: &Patch<F>,
        y: usize,
        ratios: &[Option<F::Element>],
        range: Range<usize>,
    ) -> Result<Vec<u64>> {
        let (field, cx, len) = (&self.ring.0, self.cx, range.len());
        let spread = |nodes: &[u64]| Vec::from_iter(nodes.chunks_exact(field.width()).flat_map(|c| c.repeat(len)));
        let column = |v: usize| {
            cx.check()?;
            Ok(match &ratios[v] {
                Some(ratio) => progression(field, &field.one(), ratio, range.clone()).repeat(patch.grid.len()),
                None if v == self.main => spread(&patch.coordinates[0]),
                None if v == y => {
                    let mut nodes = filled(field, &self.point[y], patch.grid.len());
                    field.add_vector(&mut nodes, &patch.coordinates[1]);
                    spread(&nodes)
                }
                None => filled(field, &self.point[v], patch.grid.len() * len),
            })
        };
        let probes = Points { len: patch.grid.len() * len, columns: cx.map(0..ratios.len(), column)? };
        let mut values = self.oracle.evaluate(&probes, cx)?.swap_remove(0);
        patch.grid.interpolate(&mut values, cx)?;
        Ok(values)
    }

    /// One block of the images, by powers of `y`. A factor of multiplicity `m` is a simple one of Hasse's derivative of
    /// order `m - 1`, so that is given instead.
    fn image(&self, patch: &Patch<F>, images: &[u64], lanes: Range<usize>, multiplicity: usize) -> Vec<Vec<u64>> {
        let (field, grid, width) = (&self.ring.0, &patch.grid, self.ring.0.width());
        let (size, len, mut series) = (BLOCK * width, self.degrees[self.main] + 2 - multiplicity, Vec::new());
        for (entry, values) in images.chunks_exact(images.len() / grid.len()).enumerate() {
            let [power, k] = [0, 1].map(|v| grid.position(entry)[v] as usize);
            series.resize_with(series.len().max(k + 1), || vec![0; len * size]);
            if let Some(i) = (power + 1).checked_sub(multiplicity) {
                let words = series[k][i * size..].iter_mut().zip(block(values, lanes.clone(), width));
                words.for_each(|(to, from)| *to = from);
            }
        }
        let mut binomial = Integer::ONE;
        for i in (1..len).filter(|_| multiplicity > 1) {
            binomial = binomial * (i + multiplicity - 1) / i;
            let scalar = field.integer(&binomial);
            series.iter_mut().for_each(|row| field.combine(&mut row[i * size..][..size], &scalar, &[]));
        }
        let words = Blocks::new(field).trimmed(series[0].clone()).len();
        series.iter_mut().for_each(|row| row.truncate(words.max(size)));
        series
    }

    /// Hensel-lifts the factor `start` of `image` in `y`, in `lanes` lanes. The leading coefficient of the image is
    /// imposed on it, which makes the lift a polynomial, and the content that this introduces is then removed.
    fn lift_block(&self, mut image: Vec<Vec<u64>>, start: Vec<u64>, lanes: usize) -> Result<Table> {
        let (field, blocks, width) = (&self.ring.0, Blocks::new(&self.ring.0), self.ring.0.width());
        let (size, top) = (blocks.size, image[0].len() - blocks.size);
        let mut scale = blocks.inverse(&image[0][top..]).ok_or(Failure::Unlucky)?;
        field.mul_vector(&mut scale, &start[start.len() - size..]);
        let scaled = |coefficient: &[u64]| {
            let mut product = coefficient.to_vec();
            product.chunks_exact_mut(size).for_each(|block| field.mul_vector(block, &scale));
            blocks.trimmed(product)
        };
        let (leads, len) = (Vec::from_iter(image.iter().map(|row| scaled(&row[top..]))), start.len() / size);
        image = match start.len() == image[0].len() {
            true => image.iter().map(|row| scaled(row)).collect(),
            false => blocks.lift(&image, start, &leads, self.cx)?.ok_or(Failure::Unlucky)?,
        };
        image.iter_mut().for_each(|row| row.resize(len * size, 0));
        let row = |i: usize| image.iter().map(|row| row[i * size..][..lanes * width].to_vec()).collect();
        let mut table: Table = (0..len).map(row).collect();
        if leads[1..].iter().any(|lead| !lead.is_empty()) {
            (0..lanes).try_for_each(|lane| self.remove_content(&mut table, lane * width..(lane + 1) * width))?;
        }
        Ok(table)
    }

    /// Divides one lane by its content, taken with the constant term one.
    fn remove_content(&self, table: &mut Table, lane: Range<usize>) -> Result<()> {
        let (ring, field) = (&self.ring, &self.ring.0);
        let in_y = |rows: &Vec<Vec<u64>>| ring.collect(rows.iter().map(|row| field.load(&row[lane.clone()])));
        let (coefficients, mut content) = (Vec::from_iter(table.iter().map(in_y)), Vec::new());
        for c in coefficients.iter().rev() {
            content = gcd(ring, c.clone(), content, self.cx)?;
            if ring.len(&content) == 1 {
                return Ok(());
            }
        }
        let unit = field.inverse(&ring.coefficient(&content, 0)).ok_or(Failure::Unlucky)?;
        ring.scale(&mut content, &unit);
        for (rows, c) in table.iter_mut().zip(coefficients) {
            let c = quotient(ring, &c, &content);
            let rows = rows.iter_mut().enumerate();
            rows.for_each(|(k, row)| field.store(ring.coefficient(&c, k), &mut row[lane.clone()]));
        }
        Ok(())
    }

    /// The factor with `y` among its variables.
    fn solve(&self, known: &Known<F::Element>, y: usize, table: &Table) -> Result<Sparse<F::Element>> {
        let (field, one) = (&self.ring.0, self.ring.0.one());
        let (back, parts) = (field.neg(&self.point[y]), known.coefficients.iter().zip(&known.nodes).zip(table));
        let coefficient = |nodes: &[u64], rows: &[Vec<u64>]| {
            let Some(last) = rows.iter().rposition(|row| row.iter().any(|&word| word != 0)) else {
                return Some(Vec::new());
            };
            let system = Vandermonde::new(&self.ring, Some(nodes).filter(|nodes| !nodes.is_empty())?)?;
            let mut rows = system.solve(rows[..=last].iter().map(|row| &row[..nodes.len() + field.width()]))?;
            // A Taylor shift, from powers of `y - point[y]` to powers of `y`.
            for k in (0..last).flat_map(|done| (done..last).rev()) {
                let (low, high) = rows.split_at_mut(k + 1);
                field.combine(&mut low[k], &one, &[(&back, &high[0])]);
            }
            Some(rows)
        };
        let solved =
            self.cx.map(parts, |((c, nodes), rows)| self.cx.check().map(|()| (c, coefficient(nodes, rows))))?;
        let mut sum = TermSum::from(Sparse::zero(self.point.len()));
        for ((c, rows), i) in solved.into_iter().zip(0..) {
            for (row, k) in rows.ok_or(Failure::Unlucky)?.iter().zip(0..) {
                let mut part = with_coefficients(field, c, elements(field, row));
                part.shift(self.main, i);
                part.shift(y, k);
                sum.add(field, part);
            }
        }
        Ok(sum.finish(field))
    }
}

/// Some elements of a flat vector, repeated to fill a block, so that no lane is degenerate.
fn block(row: &[u64], lanes: Range<usize>, width: usize) -> impl Iterator<Item = u64> {
    row[lanes.start * width..lanes.end * width].iter().copied().cycle().take(BLOCK * width)
}
