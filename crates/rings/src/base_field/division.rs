//! Division with remainder by one polynomial, in lexicographic order.

use polyfac_algebra::{Context, IntegerExt, Interrupted};

use super::{BaseField, Sum};
use crate::Poly;

/// An estimate of the bytes that one word of a coefficient takes, with its term and its copies.
const BYTES_PER_WORD: f64 = 64.0;

impl BaseField {
    /// `[q, r]` with `f = q g + r`, where the leading monomial of `g` divides no term of `r`. `g` is not zero.
    pub fn div_rem(&self, f: &Poly, g: &Poly, cx: &Context) -> Result<[Poly; 2], Interrupted> {
        let variables = f.variables();
        let Some((variable, degree)) = g.monomial(0).enumerate().find(|power| power.1 > 0) else {
            return Ok([self.divide(f, g, cx)?, self.zero(variables)]);
        };
        if let Some(field) = self.galois().filter(|_| self.is_flat(f, cx) && self.is_flat(g, cx)) {
            return Ok(field.div_rem(&self.to_flat(f, cx)?, &self.to_flat(g, cx)?).map(|part| self.from_flat(part)));
        }
        let (lead, parts) = (g.coefficient_of(variable, degree), Default::default());
        let mut division = Division { field: self, divisor: g, variable, degree, lead, parts, words: 0, cx };
        let low = division.reduce(f.clone(), 0)?;
        let [quotient, high] = division.parts.map(|sum| sum.finish(self, variables));
        Ok([quotient, self.add(&high, &low)])
    }
}

/// Divide and conquer on the first variable of the divisor, and recursion on the others.
struct Division<'a> {
    field: &'a BaseField,
    divisor: &'a Poly,
    variable: usize,
    degree: u64,
    /// The divisor's coefficient of `variable^degree`.
    lead: Poly,
    /// The quotient, and the terms of the remainder from `variable^degree` up.
    parts: [Sum; 2],
    words: usize,
    cx: &'a Context<'a>,
}

impl Division<'_> {
    /// Divides `f variable^offset` down to that power. Returns what is left of `f`, which has less than the `degree`.
    fn reduce(&mut self, f: Poly, offset: u64) -> Result<Poly, Interrupted> {
        let Self { field, variable, degree, cx, .. } = *self;
        let Some(excess) = f.degree(variable).checked_sub(degree) else { return Ok(f) };
        if excess > 0 {
            let half = excess.div_ceil(2);
            let [low, high] = [false, true].map(|side| f.select(&|exponents| (exponents[variable] >= half) == side));
            let carried = self.reduce(high.shifted(variable, -(half as i64)), offset + half)?;
            return self.reduce(field.add(&carried.shifted(variable, half as i64), &low), offset);
        }
        let [quotient, rest] = field.div_rem(&f.coefficient_of(variable, degree), &self.lead, cx)?;
        let rest = rest.shifted(variable, degree as i64);
        let left = field.sub(&field.sub(&f, &rest), &field.mul(&quotient, self.divisor, cx)?);
        for (sum, part) in self.parts.iter_mut().zip([quotient, rest]) {
            self.words += part.words() + part.len() * (part.denominator().log2() / 64.0) as usize;
            sum.add(field, part.shifted(variable, offset as i64));
        }
        cx.afford(BYTES_PER_WORD * self.words as f64).map(|()| left)
    }
}
