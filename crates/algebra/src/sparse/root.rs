//! Square roots and p-th roots.

use super::{IntegralDomain, Sparse};
use crate::{Context, IntegerExt, Interrupted, ring::FiniteField};

impl<E: Clone + Eq> Sparse<E> {
    /// The square root, if there is one that leads with the [root](IntegralDomain::square_root) of the leading
    /// coefficient. The characteristic is not two.
    ///
    /// The terms that agree with the leading one in the first `v` variables are a square too. Their roots are found for
    /// `v` going down, so most polynomials fail within a few terms.
    #[inline(never)]
    pub fn square_root<R>(&self, ring: &R, cx: &Context) -> Result<Option<Self>, Interrupted>
    where
        R: IntegralDomain<Element = E>,
    {
        let Some(lead) = self.coefficients.first() else { return Ok(Some(self.clone())) };
        let ranges = self.exponent_ranges();
        let ends = self.monomial(0).chain(self.monomial(self.len() - 1));
        let even = ranges.iter().flat_map(|range| [range.0, range.1]).chain(ends).all(|exponent| exponent % 2 == 0);
        let Some(lead) = even.then(|| ring.square_root(lead)).flatten() else { return Ok(None) };
        let mut root = Self::term(&self.monomial(0).map(|exponent| exponent / 2).collect::<Vec<_>>(), lead);
        let mut start = 1;
        while start < self.len() {
            let variable = self.first_difference(start);
            let end = (start..self.len()).find(|&term| self.first_difference(term) < variable).unwrap_or(self.len());
            // `rest` is the first `end` terms less the square of `root`.
            let (mut rest, divisor) = (self.slice(start..end), root.add(&root, ring));
            while !rest.is_empty() {
                cx.check()?;
                let top = rest.column(variable).take_while(|&power| power == rest.exponent(0, variable)).count();
                let Some(next) = rest.slice(0..top).exact_quotient(&divisor, ring, cx)? else { return Ok(None) };
                if next.exponent_ranges().iter().zip(&ranges).any(|(own, f)| own.0 < f.0 / 2 || own.1 > f.1 / 2) {
                    return Ok(None);
                }
                let longer = root.add(&next, ring);
                rest = rest.sub(&next.mul(&root.add(&longer, ring), ring, cx)?, ring);
                root = longer;
            }
            start = end;
        }
        Ok(Some(root))
    }

    /// The root of order `p`, the characteristic, if `p` divides every exponent.
    pub fn pth_root<F: FiniteField<Element = E>>(&self, field: &F) -> Option<Self> {
        let p = field.characteristic().to_word().unwrap_or(u64::MAX);
        if !(0..self.len()).all(|term| self.monomial(term).all(|exponent| exponent.is_multiple_of(p))) {
            return None;
        }
        let root = self.substitute(self.variables(), |old, new| new.iter_mut().zip(old).for_each(|(e, f)| *e = f / p));
        let exponent = field.order() / field.characteristic();
        Some(if field.degree() > 1 { root.map(field, |c| field.pow(c, &exponent)) } else { root })
    }
}
