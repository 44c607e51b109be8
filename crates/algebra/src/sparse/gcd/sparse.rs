//! Sparse gcds by Ben-Or and Tiwari's interpolation `[BT88]`, with exponents from ratios, not discrete logarithms.
//!
//! At the powers of a point, each coefficient of a target in variable 0 is a sum of geometric progressions, one for
//! each term. If the longest has `T` terms, `2 T + 1` images give their values at the point. Starting instead from a
//! point scaled by powers of `w` multiplies each term by a power of `w` that spells several of its exponents, for `T`
//! more images. Once the monomials are known, `T + 1` images give the coefficients modulo another prime (Zippel).

use super::{
    Candidate, Target,
    images::{Images, random_point, split_cost},
    recurrence::Recurrence,
};
use crate::{
    IntegerExt, Interrupted,
    interpolation::geometric::{Vandermonde, invert_all},
    ring::{BLOCK, Batch},
    sparse::{
        Sparse,
        values::{flatten, monomial_values, powers, random_unit},
    },
};

/// An estimate of the cycles for one root of a recurrence.
const ROOT_COST: f64 = 8000.0;

/// The terms from which an operand counts as long.
const LONG_TERMS: usize = 400;
/// A table of powers has at most one entry for so many cycles of the images that it serves, one for so many elements
/// of the field, and so many in all. Estimates.
const CYCLES_PER_POWER: f64 = 64.0;
const ELEMENTS_PER_POWER: f64 = 64.0;
const MOST_POWERS: f64 = 65536.0;

pub enum Outcome<E> {
    Found(Candidate<E>),
    Unlucky,
    /// It would cost more than its budget.
    TooDense,
}

/// A sequence of values for each slot of a target.
type Rows = Vec<Vec<u64>>;

/// Where each run of terms with one power of variable 0 ends.
fn run_ends<E>(f: &Sparse<E>) -> Vec<usize> {
    (1..=f.len()).filter(|&end| end == f.len() || f.first_difference(end) == 0).collect()
}

/// The terms of both operands along the powers of a point.
struct Progression<'a, F: Batch> {
    images: &'a Images<'a, F>,
    /// The value of each monomial at the point.
    nodes: [Vec<u64>; 2],
    ends: [Vec<usize>; 2],
}

impl<F: Batch> Progression<'_, F> {
    /// Appends `count` values to the rows of each target, from terms that start at `values`, unless a point is unlucky.
    fn extend(
        &self,
        values: &[Vec<u64>; 2],
        count: usize,
        targets: &mut [(Target, Rows)],
    ) -> Result<bool, Interrupted> {
        let Images { ring, pair, cx, .. } = self.images;
        let (width, len) = (ring.0.width(), count.next_multiple_of(BLOCK) * ring.0.width());
        let held = targets.iter().map(|(_, rows)| rows.len() as f64 * (rows[0].len() + len) as f64).sum::<f64>();
        cx.afford(32.0 * held + 8.0 * len as f64 * (self.ends[0].len() + self.ends[1].len()) as f64)?;
        let mut sums = self.ends.each_ref().map(|ends| vec![0; ends.len() * len]);
        for side in 0..2 {
            let (ends, mut first) = (&self.ends[side], 0);
            for (row, &end) in sums[side].chunks_exact_mut(len).zip(ends) {
                cx.check()?;
                let terms = first * width..end * width;
                ring.0.power_sums(row, &values[side][terms.clone()], &self.nodes[side][terms], &[end - first]);
                first = end;
            }
        }
        for k in 0..count {
            let both = [0, 1].map(|side| {
                let mut image = vec![0; (pair[side].exponent(0, 0) as usize + 1) * width];
                for (row, end) in sums[side].chunks_exact(len).zip(&self.ends[side]) {
                    let slot = &mut image[pair[side].exponent(end - 1, 0) as usize * width..][..width];
                    ring.0.store(ring.0.load(&row[k * width..][..width]), slot);
                }
                ring.trimmed(image)
            });
            let Some(common) = self.images.common(&both)? else { return Ok(false) };
            for (target, rows) in &mut *targets {
                let image = self.images.image(*target, &both, &common);
                rows.iter_mut().zip(image.chunks_exact(width)).for_each(|(row, value)| row.extend(value));
            }
        }
        Ok(true)
    }

    /// The first `count` values of one target.
    fn rows(&self, values: &[Vec<u64>; 2], count: usize, target: Target) -> Result<Option<Rows>, Interrupted> {
        let mut targets = [(target, vec![Vec::new(); self.images.slots(target)])];
        Ok(self.extend(values, count, &mut targets)?.then(|| std::mem::take(&mut targets[0].1)))
    }

    /// Multiplies each term's value by `node^count`, which moves `count` steps along the progression.
    fn advance(&self, values: &mut [Vec<u64>; 2], count: usize) {
        let field = &self.images.ring.0;
        for (values, nodes) in values.iter_mut().zip(&self.nodes) {
            let (mut square, mut copy) = (nodes.clone(), Vec::new());
            for bit in 0..=count.ilog2() {
                if bit > 0 {
                    copy.clone_from(&square);
                    field.mul_vector(&mut square, &copy);
                }
                if count >> bit & 1 == 1 {
                    field.mul_vector(values, &square);
                }
            }
        }
    }
}

/// Groups the variables after the first for Kronecker substitution. The product of a group's `lens`, which is given
/// with it, is at most `limit`, unless it has one member.
fn groups(lens: &[u64], limit: u64) -> Vec<(Vec<usize>, u64)> {
    let mut groups: Vec<(Vec<usize>, u64)> = Vec::new();
    for (variable, &len) in lens.iter().enumerate().skip(1).filter(|&(_, &len)| len > 1) {
        match groups.iter_mut().rev().take(4).find(|group| group.1.saturating_mul(len) <= limit) {
            Some((members, size)) => {
                members.push(variable);
                *size *= len;
            }
            None => groups.push((vec![variable], len)),
        }
    }
    groups
}

/// Finds the target with the fewest terms, from the values of the operands' terms and monomials at a point.
pub fn discover<F: Batch>(
    images: &Images<F>,
    values: &[Vec<u64>; 2],
    nodes: [Vec<u64>; 2],
    budget: impl Fn() -> Result<f64, Interrupted>,
) -> Result<Outcome<F::Element>, Interrupted> {
    let Images { ring, pair, cx, .. } = images;
    let progression = Progression { images, nodes, ends: pair.map(run_ends) };
    let image_cost = (pair[0].len() + pair[1].len()) as f64 + split_cost(pair[0].exponent(0, 0) as f64);
    let fewest = Target::ALL.map(|target| images.slots(target)).into_iter().min().unwrap_or(1) as f64;
    let term_cost = image_cost * (3.0 + pair[0].variables() as f64 / 3.0) + fewest * ROOT_COST / 2.0;
    let mut targets = Target::ALL.map(|target| (target, vec![Vec::new(); images.slots(target)]));
    let mut recurrences = targets.each_ref().map(|(_, rows)| vec![Recurrence::new(ring); rows.len()]);
    let (mut moving, mut count, mut step) = (values.clone(), 0, BLOCK);
    let winner = 'search: loop {
        // For long operands the first images cost less than finding the budget.
        let free = count == 0 && pair[0].len() >= LONG_TERMS;
        if !free && term_cost * (count + step) as f64 / 2.0 > budget()? {
            return Ok(Outcome::TooDense);
        }
        if images.is_crowded((count as f64 / 4.0).powi(2)) || !progression.extend(&moving, step, &mut targets)? {
            return Ok(Outcome::Unlucky);
        }
        'targets: for (index, (_, rows)) in targets.iter().enumerate() {
            for (recurrence, row) in recurrences[index].iter_mut().zip(rows) {
                if !recurrence.settles(&ring.0, row, cx)? {
                    continue 'targets;
                }
            }
            break 'search index;
        }
        progression.advance(&mut moving, step);
        count += step;
        step = (count / 2).next_multiple_of(BLOCK);
    };
    let (target, rows) = &targets[winner];
    let mut ratios = Vec::new();
    for recurrence in &recurrences[winner] {
        let Some(roots) = recurrence.ratios(ring, cx)? else { return Ok(Outcome::Unlucky) };
        ratios.push(roots);
    }
    let found = identify(&progression, values, *target, rows, &ratios, image_cost)?;
    Ok(found.map_or(Outcome::Unlucky, |value| Outcome::Found(images.candidate(*target, value))))
}

/// Recovers the target's exponents and coefficients, given the values `ratios` of its monomials in each slot.
fn identify<F: Batch>(
    progression: &Progression<F>,
    values: &[Vec<u64>; 2],
    target: Target,
    rows: &Rows,
    ratios: &Rows,
    image_cost: f64,
) -> Result<Option<Sparse<F::Element>>, Interrupted> {
    let Images { ring, pair, cx, .. } = progression.images;
    let (field, width, variables) = (&ring.0, ring.0.width(), pair[0].variables());
    let slots: Vec<usize> = (0..ratios.len()).filter(|&slot| !ratios[slot].is_empty()).collect();
    let count = ratios.iter().map(Vec::len).max().unwrap_or(0) / width;
    let degrees = pair[usize::from(target == Target::Cofactor(1))].exponent_ranges();
    let lens: Vec<u64> = degrees.iter().map(|range| range.1 + 1).collect();
    let limit = (count as f64 * image_cost / CYCLES_PER_POWER)
        .min(field.order().log2().exp2() / ELEMENTS_PER_POWER)
        .min(MOST_POWERS);
    let (groups, mut random) = (groups(&lens, limit as u64), cx.random());
    let table_len = groups.iter().map(|group| group.1).max().unwrap_or(1);
    let terms = ratios.iter().map(Vec::len).sum::<usize>() / width;
    cx.afford(
        8.0 * (table_len as f64 * (width + 2) as f64 + terms as f64 * (variables + width * groups.len()) as f64),
    )?;
    let base = random_unit(field, &mut random);
    let table = powers(field, &base, table_len as usize);
    let mut logarithms: Vec<(&[u64], u64)> = table.chunks_exact(width).zip(0..).collect();
    logarithms.sort_unstable();
    if logarithms.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return Ok(None);
    }
    let mut scaled = Vec::new();
    for (members, _) in &groups {
        let (mut point, mut power) = (vec![field.one(); variables], base.clone());
        for &variable in members {
            point[variable] = power.clone();
            power = field.pow(&power, &lens[variable].into());
        }
        let mut start = pair.map(|f| monomial_values(field, f, &point));
        start.iter_mut().zip(values).for_each(|(start, values)| field.mul_vector(start, values));
        let Some(rows) = progression.rows(&start, count, target)? else { return Ok(None) };
        scaled.push(rows);
    }
    let solve = |slot: usize, f: &mut Sparse<F::Element>| {
        let sums = std::iter::once(rows).chain(&scaled).map(|rows| &rows[slot][..ratios[slot].len()]);
        let mut solutions = Vandermonde::new(ring, &ratios[slot])?.solve(sums)?;
        let (coefficients, mut exponents) = (solutions.remove(0), vec![slot as u64; variables]);
        let mut inverses = coefficients.clone();
        invert_all(field, &mut inverses)?;
        solutions.iter_mut().for_each(|solution| field.mul_vector(solution, &inverses));
        exponents[1..].fill(0);
        for (term, c) in coefficients.chunks_exact(width).enumerate() {
            for ((members, _), solution) in groups.iter().zip(&solutions) {
                let place =
                    logarithms.binary_search_by_key(&&solution[term * width..][..width], |entry| entry.0).ok()?;
                let mut number = logarithms[place].1;
                members.iter().for_each(|&v| (exponents[v], number) = (number % lens[v], number / lens[v]));
            }
            f.push(&exponents, field.load(c));
        }
        Some(())
    };
    let mut f = Sparse::zero(variables);
    for &slot in slots.iter().rev() {
        cx.check()?;
        if solve(slot, &mut f).is_none() {
            return Ok(None);
        }
    }
    f.sort();
    Ok((1..f.len()).all(|term| f.first_difference(term) < variables).then_some(f))
}

/// The target, if its monomials are among those of `support` and no point is unlucky.
pub fn with_support<F: Batch, E: Clone>(
    images: &Images<F>,
    target: Target,
    support: &Sparse<E>,
) -> Result<Option<Sparse<F::Element>>, Interrupted> {
    let Images { ring, pair, cx, .. } = images;
    let (field, width) = (&ring.0, ring.0.width());
    let point = random_point(field, support.variables(), cx);
    let progression =
        Progression { images, nodes: pair.map(|f| monomial_values(field, f, &point)), ends: pair.map(run_ends) };
    let mut values = pair.map(|f| flatten(field, f.coefficients()));
    progression.advance(&mut values, 1);
    let (nodes, ends) = (monomial_values(field, support, &point), run_ends(support));
    let runs = || std::iter::once(0).chain(ends.iter().copied()).zip(ends.iter().copied());
    let count = runs().map(|(start, end)| end - start).max().unwrap_or(0) + 1;
    let Some(rows) = progression.rows(&values, count, target)? else { return Ok(None) };
    let mut coefficients = Vec::new();
    for (start, end) in runs() {
        cx.check()?;
        let sums = &rows[support.exponent(start, 0) as usize][..(end - start + 1) * width];
        let system = Vandermonde::new(ring, &nodes[start * width..end * width]);
        let Some(solutions) = system.and_then(|system| system.solve([sums])) else { return Ok(None) };
        coefficients.extend(&solutions[0]);
    }
    let coefficient = |term: usize| field.load(&coefficients[term * width..][..width]);
    Ok(Some(support.filter_map(|term, _| Some(coefficient(term)).filter(|c| !field.is_zero(c)))))
}
