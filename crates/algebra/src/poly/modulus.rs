//! Arithmetic modulo a fixed polynomial.

use super::PolyRing;
use crate::{Context, Integer, IntegerExt, Interrupted};

/// The bits of an exponent from which a sliding window is one bit wider. Estimates, from counting products.
const WINDOW_BITS: [usize; 5] = [8, 24, 80, 240, 700];

/// What work modulo one polynomial costs, roughly, in cycles.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// A product with a prepared multiplier. Preparing one costs about as much.
    pub mul: f64,
    /// A square.
    pub square: f64,
    /// Reducing a polynomial of twice the degree.
    pub reduce: f64,
    /// One term of [`Modulus::dot`].
    pub term: f64,
    /// The linear combinations for one composition.
    pub matrix: f64,
    /// A gcd with the modulus.
    pub gcd: f64,
    /// Not a time: the bytes of a residue in a table.
    pub bytes: usize,
}

/// A monic polynomial with what it takes to reduce by it quickly. Operands are reduced, unless a method says not.
pub trait Modulus<P: PolyRing>: Send + Sync {
    /// A residue prepared for many products.
    type Multiplier: Send + Sync;

    /// Whether a multiplier is just the residue, so that [`dot`](Self::dot) suits operands that serve once.
    const PREPARES_FREELY: bool = false;

    /// The polynomial.
    fn polynomial(&self) -> &P::Poly;
    /// What the operations cost.
    fn costs(&self) -> Costs;
    /// The remainder of a polynomial of any degree.
    fn reduce(&self, a: P::Poly) -> P::Poly;
    /// `a b`. It is a square if both are the same reference.
    fn mul(&self, a: &P::Poly, b: &P::Poly) -> P::Poly;
    /// Prepares a multiplier.
    fn prepare(&self, b: &P::Poly) -> Self::Multiplier;
    /// `a b`.
    fn mul_prepared(&self, a: &P::Poly, b: &Self::Multiplier) -> P::Poly;
    /// `a (b - c)`.
    fn mul_difference(&self, a: &P::Poly, b: &Self::Multiplier, c: &Self::Multiplier) -> P::Poly;
    /// `sum a_i b_i`, reduced once.
    fn dot(&self, a: &[P::Poly], b: &[Self::Multiplier]) -> P::Poly;

    /// `a^2`, on several threads if one square is large enough to share.
    fn square_on(&self, a: &P::Poly, _cx: &Context) -> P::Poly {
        self.mul(a, a)
    }

    /// `base` to a positive power, if there is a faster way than [`power`] has.
    fn power_directly(&self, _base: &P::Poly, _exponent: &Integer) -> Option<P::Poly> {
        None
    }

    /// As many powers of `base` as the degree, if there is a faster way than by products.
    fn power_table(&self, _base: &P::Poly) -> Option<P::Table> {
        None
    }
}

/// `base^exponent`, for a reduced base. A linear base costs only the squares where row operations are cheap; others
/// use a sliding window.
#[inline(never)]
pub fn power<P: PolyRing>(
    ring: &P,
    modulus: &P::Modulus,
    base: &P::Poly,
    exponent: &Integer,
    cx: &Context,
) -> Result<P::Poly, Interrupted> {
    let (bits, crossovers) = (exponent.bits(), ring.crossovers());
    let cheap_rows = crossovers.rows < usize::MAX || ring.degree(modulus.polynomial()) < crossovers.reciprocal;
    let linear = ring.len(base) <= 2 && cheap_rows;
    if bits == 0 {
        return Ok(ring.monomial(0));
    }
    if let Some(power) = modulus.power_directly(base, exponent) {
        return Ok(power);
    }
    let window = if linear { 1 } else { WINDOW_BITS.iter().filter(|&&least| bits >= least).count() + 1 };
    let mut odd_powers = Vec::new();
    if window > 1 {
        let (square, mut power) = (modulus.prepare(&modulus.mul(base, base)), base.clone());
        odd_powers.push(modulus.prepare(base));
        for _ in 1..1 << (window - 1) {
            cx.check()?;
            power = modulus.mul_prepared(&power, &square);
            odd_powers.push(modulus.prepare(&power));
        }
    }
    let (mut result, mut done) = (base.clone(), bits - 1);
    let long = ring.len(modulus.polynomial()).saturating_mul(bits) > 1 << 10;
    while done > 0 {
        if long {
            cx.check()?;
        }
        let odd = exponent.test_bit(done - 1);
        let low = (done.saturating_sub(window)..done).find(|&bit| odd && exponent.test_bit(bit)).unwrap_or(done - 1);
        for _ in low..done {
            result = modulus.square_on(&result, cx);
        }
        if odd {
            let index = (low + 1..done).rev().fold(0, |index, bit| 2 * index + usize::from(exponent.test_bit(bit)));
            result =
                odd_powers.get(index).map_or_else(|| modulus.mul(&result, base), |b| modulus.mul_prepared(&result, b));
        }
        done = low;
    }
    Ok(result)
}
