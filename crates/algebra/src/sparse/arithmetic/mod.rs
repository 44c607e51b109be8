//! Products and exact quotients.
//!
//! Term by term, monomials meet in a heap ([`merge`]) or in a hash table ([`table`]), and coefficients in an
//! [`accumulator`]. Dense operands go to [`dense`]. Each kind of ring chooses its method in a module of its own.

mod accumulator;
mod dense;
mod division;
mod finite;
pub mod integer;
mod key;
mod merge;
mod product;
mod table;

pub use accumulator::Plain;
pub use division::{Division, settled};
pub use product::product;

use super::{IntegralDomain, Sparse};
use crate::{Context, Interrupted};

/// A square of `f^k` is estimated to beat `k` products by `f` while it has at most this many times `k len(f)` terms.
const SQUARING_GROWTH: f64 = 8.0;

impl<E: Clone + Eq> Sparse<E> {
    /// The product.
    pub fn mul<R>(&self, other: &Self, ring: &R, cx: &Context) -> Result<Self, Interrupted>
    where
        R: IntegralDomain<Element = E>,
    {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        match short.coefficients() {
            [] => Ok(short.clone()),
            [c] if short.is_constant() && *c == ring.one() => Ok(long.clone()),
            _ => ring.sparse_product(short, long, cx),
        }
    }

    /// The power.
    #[inline(never)]
    pub fn pow<R>(&self, exponent: u64, ring: &R, cx: &Context) -> Result<Self, Interrupted>
    where
        R: IntegralDomain<Element = E>,
    {
        let Some(top) = exponent.checked_ilog2() else { return Ok(Self::constant(self.variables(), ring.one())) };
        let mut power = self.clone();
        for bit in (0..top).rev() {
            // In several variables the terms may grow so fast that a square costs more than many products by the base.
            let mut reached = exponent >> (bit + 1);
            if self.variables() == 1 || power.len() as f64 <= SQUARING_GROWTH * reached as f64 * self.len() as f64 {
                (power, reached) = (power.mul(&power, ring, cx)?, 2 * reached);
            }
            for _ in reached..exponent >> bit {
                cx.check()?;
                power = power.mul(self, ring, cx)?;
            }
        }
        Ok(power)
    }

    /// The quotient, if `divisor` is not zero and divides exactly. Either answer is proved.
    #[inline(never)]
    pub fn exact_quotient<R>(&self, divisor: &Self, ring: &R, cx: &Context) -> Result<Option<Self>, Interrupted>
    where
        R: IntegralDomain<Element = E>,
    {
        if self.is_empty() || divisor.is_empty() {
            return Ok((!divisor.is_empty()).then(|| self.clone()));
        }
        if divisor.is_constant() {
            let divide = ring.divider_within(&divisor.coefficients[0], cx)?;
            return Ok(Some(self.filter_map(|_, c| divide(c))).filter(|quotient| quotient.len() == self.len()));
        }
        Division::new(self, divisor).map_or(Ok(None), |task| ring.sparse_quotient(&task, cx))
    }
}
