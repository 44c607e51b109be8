//! Modular composition `g(h) mod f`, after Brent and Kung.
//!
//! With `k` powers of `h` in a table, the blocks of `k` coefficients of `g` are evaluated by one matrix product. They
//! are then joined by Horner's rule in `h^k` or, if `h` serves often, by a dot product with the powers of `h^k`, which
//! reduces only once.

use super::{Costs, Modulus, PolyRing};
use crate::{Context, Interrupted};

/// No table is larger.
const TABLE_BYTES: usize = 1 << 28;
/// With this many blocks, the matrix product takes longer than fetching the table from memory.
const STREAMING_BLOCKS: usize = 32;

type Multiplier<P> = <<P as PolyRing>::Modulus as Modulus<P>>::Multiplier;

/// The powers of one `h`, for composing any polynomials with it.
pub struct Composer<P: PolyRing> {
    table: P::Table,
    rows: usize,
    /// `h^k` alone for Horner's rule, or each of its powers.
    giants: Vec<Multiplier<P>>,
}

/// The number of baby steps and the way to join blocks that minimise the estimated cost of some compositions.
struct Plan {
    rows: usize,
    horner: bool,
    cost: f64,
}

impl Plan {
    #[inline(never)]
    fn new<P: PolyRing>(ring: &P, costs: &Costs, degree: usize, uses: usize) -> Self {
        let uses = uses as f64;
        let (by_horner, by_dot) = (uses * costs.mul, 2.0 * costs.mul + uses * costs.term);
        let block_cost = by_horner.min(by_dot);
        let cached = (ring.tuning().cached_table_bytes() / costs.bytes).max(degree.div_ceil(STREAMING_BLOCKS));
        let best = (degree as f64 * block_cost / costs.mul).sqrt() as usize;
        let blocks = degree.div_ceil(best.min(cached).min(TABLE_BYTES / costs.bytes).clamp(1, degree));
        // The matrix kernels take four blocks at a time.
        let rows = degree.div_ceil(if blocks > 2 { blocks.next_multiple_of(4) } else { blocks });
        let cost = rows as f64 * costs.mul + (degree.div_ceil(rows) - 1) as f64 * block_cost + uses * costs.matrix;
        Self { rows, horner: by_horner <= by_dot, cost }
    }
}

/// The cycles for a [`Composer`] and `uses` compositions with it.
pub fn cost<P: PolyRing>(ring: &P, modulus: &P::Modulus, uses: usize) -> f64 {
    Plan::new(ring, &modulus.costs(), ring.degree(modulus.polynomial()), uses).cost
}

impl<P: PolyRing> Composer<P> {
    /// Prepares about `uses` compositions with a reduced `h`.
    #[inline(never)]
    pub fn new(ring: &P, modulus: &P::Modulus, h: &P::Poly, uses: usize, cx: &Context) -> Result<Self, Interrupted> {
        let degree = ring.degree(modulus.polynomial());
        if let Some(table) = modulus.power_table(h) {
            return Ok(Self { table, rows: degree, giants: Vec::new() });
        }
        let Plan { rows, horner, .. } = Plan::new(ring, &modulus.costs(), degree, uses);
        let blocks = degree.div_ceil(rows);
        let mut table = ring.table(rows, degree);
        ring.set_row(&mut table, 0, &ring.monomial(0));
        let (mut row, mut giant) = (0, h.clone());
        powers(ring, modulus, h, if blocks > 1 { rows } else { rows - 1 }, cx, &mut |power| {
            row += 1;
            if row < rows { ring.set_row(&mut table, row, &power) } else { giant = power }
        })?;
        let mut giants = Vec::new();
        powers(ring, modulus, &giant, (blocks - 1).min(if horner { 1 } else { blocks }), cx, &mut |power| {
            giants.push(power)
        })?;
        Ok(Self { table, rows, giants: cx.map(giants, |giant| cx.check().map(|()| modulus.prepare(&giant)))? })
    }

    /// `g(h)`, for a reduced `g`.
    #[inline(never)]
    pub fn compose(&self, ring: &P, modulus: &P::Modulus, g: &P::Poly, cx: &Context) -> Result<P::Poly, Interrupted> {
        let blocks = ring.len(g).div_ceil(self.rows);
        if blocks > self.giants.len() + 1 {
            let mut result = P::Poly::default();
            for end in (1..=blocks).rev().step_by(STREAMING_BLOCKS) {
                for block in self.blocks(ring, g, end.saturating_sub(STREAMING_BLOCKS), end).iter().rev() {
                    cx.check()?;
                    result = modulus.mul_prepared(&result, &self.giants[0]);
                    ring.add_shifted(&mut result, block, 0);
                }
            }
            return Ok(result);
        }
        if blocks <= 1 {
            return Ok(ring.combinations(&self.table, g).pop().unwrap_or_default());
        }
        let share = blocks.div_ceil(cx.threads()).min(2 * STREAMING_BLOCKS);
        let parts = cx.map((0..blocks).step_by(share), |start| {
            cx.check()?;
            let mut values = self.blocks(ring, g, start, start + share);
            let first = if start == 0 && !values.is_empty() { values.remove(0) } else { P::Poly::default() };
            let mut sum = modulus.dot(&values, &self.giants[start.max(1) - 1..][..values.len()]);
            ring.add_shifted(&mut sum, &first, 0);
            Ok(sum)
        })?;
        Ok(parts.iter().fold(P::Poly::default(), |mut sum, part| {
            ring.add_shifted(&mut sum, part, 0);
            sum
        }))
    }

    /// The values at `h` of the blocks from `start` to `end` that `g` has.
    fn blocks(&self, ring: &P, g: &P::Poly, start: usize, end: usize) -> Vec<P::Poly> {
        let mut values = ring.combinations(&self.table, &ring.slice(g, start * self.rows..end * self.rows));
        values.resize(end.min(ring.len(g).div_ceil(self.rows)) - start, P::Poly::default());
        values
    }
}

/// Hands `h, h^2, ..., h^count` to `sink`. With `t` threads, each follows its own chain in steps of `h^t`.
fn powers<P: PolyRing>(
    ring: &P,
    modulus: &P::Modulus,
    h: &P::Poly,
    count: usize,
    cx: &Context,
    sink: &mut dyn FnMut(P::Poly),
) -> Result<(), Interrupted> {
    /// Steps of a chain between hand-offs.
    const RUN: usize = 16;
    if count == 0 {
        return Ok(());
    }
    let chains = cx.threads().min(count.div_ceil(RUN));
    if chains == 1 {
        // Small powers of `x` stay short, and multiply without being prepared.
        let step = (count > 1 && ring.len(h) > 4).then(|| modulus.prepare(h));
        let mut power = h.clone();
        for index in 1..count {
            if index % 4 == 0 || ring.len(h) > 1 << 10 {
                cx.check()?;
            }
            let next = step.as_ref().map_or_else(|| modulus.mul(&power, h), |step| modulus.mul_prepared(&power, step));
            sink(std::mem::replace(&mut power, next));
        }
        sink(power);
        return Ok(());
    }
    let mut heads: Vec<_> =
        std::iter::successors(Some(h.clone()), |power| Some(modulus.mul(power, h))).take(chains).collect();
    let step = modulus.prepare(&heads[chains - 1]);
    for done in (0..count).step_by(chains * RUN) {
        let steps = RUN.min((count - done).div_ceil(chains));
        let mut runs = cx.map(&mut heads, |head| {
            let advance = |_| {
                let next = modulus.mul_prepared(head, &step);
                cx.check().map(|()| std::mem::replace(head, next))
            };
            (0..steps).map(advance).collect::<Result<Vec<_>, _>>()
        })?;
        (0..(count - done).min(chains * steps)).for_each(|i| sink(std::mem::take(&mut runs[i % chains][i / chains])));
    }
    Ok(())
}
