//! Bivariate Hensel lifting at a block of evaluation points at once, one in each vector lane.
//!
//! A polynomial here has blocks as coefficients, and every lane takes the same steps. To lift `A = G H` by one power of
//! `t`, let `e` be the error and `s = 1 / H_0 mod G_0`. Then `G_k = c G_0 + (e s mod G_0)`, where the known leading
//! coefficient gives the constant `c`. For degrees `d` and `n` of `G` and `A`, precision `k` costs `O(k^2 d n + k n^2)`
//! products.

use polyfac_algebra::{
    Context, Interrupted,
    interpolation::geometric::invert_all,
    ring::{BLOCK, Batch},
    sparse::values::flatten,
};

use crate::bivariate::trim;

type Poly = Vec<u64>;

/// Polynomials over the blocks of a field.
pub struct Blocks<'a, F> {
    field: &'a F,
    /// The words in a block.
    pub size: usize,
}

impl<'a, F: Batch> Blocks<'a, F> {
    /// Over `field`.
    pub fn new(field: &'a F) -> Self {
        Self { field, size: BLOCK * field.width() }
    }

    /// The first `leads.len()` Taylor coefficients `G_k` of the factor of `product` with `G_0 = start` and the leading
    /// coefficients `leads` in `x`. `None` if some lane is degenerate.
    #[inline(never)]
    pub fn lift(
        &self,
        product: &[Poly],
        start: Poly,
        leads: &[Poly],
        cx: &Context,
    ) -> Result<Option<Vec<Poly>>, Interrupted> {
        let (n, d) = (self.len(&product[0]).saturating_sub(1), self.len(&start) - 1);
        let Some(scale) = self.inverse(self.block(&start, d)).filter(|_| n > d) else { return Ok(None) };
        let reciprocal = self.reciprocal(&start, scale.clone(), n + d);
        let quotient = |top: &[u64]| self.slice(&[(top, &reciprocal[(2 * d - 1) * self.size..])], n - d, n - d + 1);
        let cofactor = quotient(&product[0][d * self.size..]);
        let mut rest = cofactor.clone();
        if let Some(top) = cofactor.get(d * self.size..) {
            rest = self.less(&cofactor[..d * self.size], &[(&quotient(top), &start)], 0, d);
        }
        let Some(inverse) = self.inverse_modulo(rest, &start, cx)? else { return Ok(None) };
        let series = self.slice(&[(&inverse, &reciprocal)], d - 1, n + d);

        let (mut factor, mut cofactor) = (vec![start], vec![cofactor]);
        for (k, lead) in leads.iter().enumerate().skip(1) {
            cx.check()?;
            let known: Vec<_> = (1..k).map(|i| (&factor[i][..], &cofactor[k - i][..])).collect();
            let error = self.less(&product[k], &known, 0, n + 1);
            let mut ratio = vec![0; (d + 1) * self.size];
            let (fraction, constant) = ratio.split_at_mut(d * self.size);
            self.field.block_products(fraction, n, &[(&error, &series)]);
            if !lead.is_empty() {
                constant.copy_from_slice(lead);
                self.field.mul_vector(constant, &scale);
            }
            factor.push(self.slice(&[(&self.trimmed(ratio), &factor[0])], d, d + 1));
            if k + 1 < leads.len() {
                let top = error.get(d * self.size..).unwrap_or(&[]);
                cofactor.push(quotient(&self.less(top, &[(&factor[k], &cofactor[0])], d, n - d + 1)));
            }
        }
        Ok(Some(factor))
    }

    /// The first `len` coefficients of `1 / f` as a series in `1 / x`, lowest first, by Newton's iteration from
    /// `first`.
    fn reciprocal(&self, f: &[u64], first: Poly, len: usize) -> Poly {
        if len == 1 {
            return first;
        }
        let (known, degree) = (self.reciprocal(f, first, len.div_ceil(2)), self.len(f) - 1);
        let (more, count) = (len / 2, degree.min(len / 2));
        let error = self.slice(&[(f, &known)], degree - count, count);
        let mut series = self.less(&[], &[(&error, &known)], count + self.len(&known) - 1 - more, more);
        series.resize(more * self.size, 0);
        series.extend(known);
        series
    }

    /// `1 / a` modulo `modulus`, by the extended Euclidean algorithm on pseudo-remainders. A lane whose degrees differ
    /// from the others' still keeps `remainder = weight a`, so it ends in a zero (`None`), never in a wrong inverse.
    fn inverse_modulo(&self, a: Poly, modulus: &[u64], cx: &Context) -> Result<Option<Poly>, Interrupted> {
        let one = flatten(self.field, &[self.field.one()]).repeat(BLOCK);
        let (mut previous, mut current) = ((modulus.to_vec(), Vec::new()), (a, one));
        let (mut keep, mut quotient) = (vec![0; self.size], Vec::new());
        while self.len(&current.0) > 1 {
            let (m, n) = (self.len(&previous.0), self.len(&current.0));
            if m > 64 {
                cx.check()?;
            }
            let (lead, other) = (self.block(&current.0, n - 1), self.block(&previous.0, m - 1));
            keep.copy_from_slice(lead);
            quotient.clear();
            quotient.resize((m - n + 1) * self.size, 0);
            let (low, high) = quotient.split_at_mut((m - n) * self.size);
            self.field.sub_vector(high, other);
            // If the quotient has two or more terms, its top two are eliminated in one step.
            if let Some(second) = low.rchunks_exact_mut(self.size).next() {
                let mut minus = vec![0; self.size];
                self.field.sub_vector(&mut minus, self.block(&previous.0, m - 2));
                self.field.block_products(second, 0, &[(other, self.block(&current.0, n - 2)), (lead, &minus)]);
                self.field.mul_vector(high, lead);
                self.field.mul_vector(&mut keep, lead);
            }
            let weight_len = self.len(&previous.1).max(self.len(&current.1) + m - n);
            previous = (
                self.slice(&[(&keep, &previous.0), (&quotient, &current.0)], 0, m - 1 - usize::from(m > n)),
                self.slice(&[(&keep, &previous.1), (&quotient, &current.1)], 0, weight_len),
            );
            if previous.0.len() < current.0.len() {
                std::mem::swap(&mut previous, &mut current);
            }
        }
        let scale = Some(&current.0).filter(|rest| !rest.is_empty()).and_then(|rest| self.inverse(rest));
        Ok(scale.map(|scale| self.slice(&[(&scale, &current.1)], 0, self.len(&current.1))))
    }

    /// The inverse in each lane, unless one is zero.
    pub fn inverse(&self, block: &[u64]) -> Option<Poly> {
        let mut inverse = block.to_vec();
        invert_all(self.field, &mut inverse).map(|()| inverse)
    }

    fn len(&self, f: &[u64]) -> usize {
        f.len() / self.size
    }

    fn block<'f>(&self, f: &'f [u64], index: usize) -> &'f [u64] {
        &f[index * self.size..][..self.size]
    }

    /// Without the leading coefficients that vanish in every lane.
    pub fn trimmed(&self, mut f: Poly) -> Poly {
        f.truncate(trim(&f, self.size).len());
        f
    }

    /// At most `len` coefficients of a sum of products, from number `start` on.
    fn slice(&self, pairs: &[(&[u64], &[u64])], start: usize, len: usize) -> Poly {
        let ends = pairs.iter().filter(|(a, b)| !a.is_empty() && !b.is_empty()).map(|(a, b)| a.len() + b.len());
        let end = ends.max().unwrap_or(0) / self.size;
        let mut sum = vec![0; len.min(end.saturating_sub(start + 1)) * self.size];
        self.field.block_products(&mut sum, start, pairs);
        self.trimmed(sum)
    }

    /// `f` minus a [`slice`](Self::slice).
    fn less(&self, f: &[u64], pairs: &[(&[u64], &[u64])], start: usize, len: usize) -> Poly {
        let (sum, mut difference) = (self.slice(pairs, start, len), f.to_vec());
        difference.resize(f.len().max(sum.len()), 0);
        self.field.sub_vector(&mut difference, &sum);
        self.trimmed(difference)
    }
}
