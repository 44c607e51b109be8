//! The interval polynomial `prod (H - h) mod f` of a giant step `H`, over the baby steps `h`.
//!
//! Computed directly, it costs one modular product per baby step. Where a product costs much less than its reduction,
//! blocks of `k` baby steps are expanded once, as `prod (Y - h) = Y^k + c_(k-1) Y^(k-1) + ... + c_0`. The value at `H`
//! is then a dot product with powers of `H` that all blocks share, and Winograd's identity
//! `c H + c' H' = (c + H') (c' + H) - c c' - H H'` halves it. A baby step then costs half an unreduced product.

use polyfac_algebra::{
    Context, Interrupted,
    poly::{Costs, Modulus, PolyRing},
};

type Multiplier<P> = <<P as PolyRing>::Modulus as Modulus<P>>::Multiplier;

/// The longest block that is considered.
const LONGEST_BLOCK: usize = 31;

/// The baby steps, prepared for many giant steps.
pub(super) struct Intervals<P: PolyRing> {
    singles: Vec<Multiplier<P>>,
    /// For each block of odd length `k`, from the last baby steps down: `c_0 - sum c c'`, then `c_1` to `c_(k-1)`.
    blocks: Vec<Vec<P::Poly>>,
}

/// The best length of a block for `stride` baby steps and `uses` giant steps, and the cycles that each pair then costs.
pub(super) fn plan<P: PolyRing>(costs: &Costs, stride: usize, uses: usize) -> (usize, f64) {
    let cost = |k: usize| {
        let (blocks, len) = ((stride / k) as f64, k as f64);
        let setup = len * (len / 2.0 * costs.term + f64::from(k.ilog2() + 1) * costs.reduce);
        let block = (len - 1.0) / 2.0 * costs.term + costs.reduce + costs.mul + setup / uses.max(1) as f64;
        (blocks * block + (k + stride % k) as f64 * costs.mul + len / 2.0 * costs.term) / stride as f64
    };
    let longest = if P::Modulus::PREPARES_FREELY { stride.min(LONGEST_BLOCK) } else { 0 };
    let plans = (3..=longest).step_by(2).map(|k| (k, cost(k)));
    plans.fold((1, costs.mul), |best, plan| if plan.1 < best.1 { plan } else { best })
}

impl<P: PolyRing> Intervals<P> {
    /// Prepares reduced baby steps for about `uses` giant steps.
    pub fn new(
        ring: &P,
        modulus: &P::Modulus,
        steps: &[P::Poly],
        uses: usize,
        cx: &Context,
    ) -> Result<Self, Interrupted> {
        let singles = cx.map(steps, |step| cx.check().map(|()| modulus.prepare(step)))?;
        let shrunk = if P::Modulus::PREPARES_FREELY { 3 + steps.len() % 2 * 2 } else { 1 };
        let len = ring.tuning().pick(plan::<P>(&modulus.costs(), steps.len(), uses).0, shrunk);
        let blocks = cx.map(steps.rchunks_exact(len).filter(|_| len > 1), |roots| {
            let mut block = expand(ring, modulus, roots, cx)?;
            let cross = dot::<P>(modulus, block[1..].chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())));
            ring.sub_shifted(&mut block[0], &cross, 0);
            Ok(block)
        })?;
        Ok(Self { singles, blocks })
    }

    /// `prod (giant - h)` over the last `count >= 1` of the prepared `steps`. `giant` is reduced.
    pub fn product(
        &self,
        ring: &P,
        modulus: &P::Modulus,
        steps: &[P::Poly],
        giant: &P::Poly,
        count: usize,
        cx: &Context,
    ) -> Result<P::Poly, Interrupted> {
        let (multiplier, len) = (modulus.prepare(giant), self.blocks.first().map_or(usize::MAX, Vec::len));
        let (mut product, done) = match &self.blocks[..count / len] {
            [] => (ring.sub(giant, &steps[steps.len() - 1]), 1),
            blocks => (evaluate(ring, modulus, blocks, giant, cx)?, blocks.len() * len),
        };
        for baby in self.singles[steps.len() - count..steps.len() - done].iter().rev() {
            cx.check()?;
            product = modulus.mul_difference(&product, &multiplier, baby);
        }
        Ok(product)
    }
}

/// The product of the values of some blocks at `point`.
fn evaluate<P: PolyRing>(
    ring: &P,
    modulus: &P::Modulus,
    blocks: &[Vec<P::Poly>],
    point: &P::Poly,
    cx: &Context,
) -> Result<P::Poly, Interrupted> {
    let len = blocks[0].len();
    let mut powers = vec![ring.monomial(0), point.clone()];
    for exponent in 2..=len {
        cx.check()?;
        powers.push(modulus.mul(&powers[exponent / 2], &powers[exponent.div_ceil(2)]));
    }
    let pairs = || (1..len).step_by(2);
    let shared =
        ring.sub(&powers[len], &dot::<P>(modulus, pairs().map(|i| (powers[i].clone(), powers[i + 1].clone()))));
    let sum = |a: &P::Poly, b: &P::Poly| {
        let mut sum = a.clone();
        ring.add_shifted(&mut sum, b, 0);
        sum
    };
    blocks.iter().try_fold(ring.monomial(0), |product, block| {
        cx.check()?;
        let terms = pairs().map(|i| (sum(&block[i], &powers[i + 1]), sum(&block[i + 1], &powers[i])));
        Ok(modulus.mul(&product, &sum(&dot::<P>(modulus, terms), &sum(&block[0], &shared))))
    })
}

/// The coefficients of `prod (Y - root)` below the leading one.
fn expand<P: PolyRing>(
    ring: &P,
    modulus: &P::Modulus,
    roots: &[P::Poly],
    cx: &Context,
) -> Result<Vec<P::Poly>, Interrupted> {
    if let [root] = roots {
        return Ok(vec![ring.sub(&P::Poly::default(), root)]);
    }
    let (left, right) = roots.split_at(roots.len() / 2);
    let (left, right) = (expand(ring, modulus, left, cx)?, expand(ring, modulus, right, cx)?);
    let coefficient = |k: usize| {
        let indices = (k + 1).saturating_sub(right.len())..left.len().min(k + 1);
        let mut sum = dot::<P>(modulus, indices.map(|i| (left[i].clone(), right[k - i].clone())));
        for (own, other) in [(&left, &right), (&right, &left)] {
            k.checked_sub(other.len()).inspect(|&i| ring.add_shifted(&mut sum, &own[i], 0));
        }
        cx.check().map(|()| sum)
    };
    (0..roots.len()).map(coefficient).collect()
}

fn dot<P: PolyRing>(modulus: &P::Modulus, pairs: impl Iterator<Item = (P::Poly, P::Poly)>) -> P::Poly {
    let (left, right): (Vec<_>, Vec<_>) = pairs.map(|(a, b)| (a, modulus.prepare(&b))).unzip();
    modulus.dot(&left, &right)
}
