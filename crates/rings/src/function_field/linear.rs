//! Inverses and `p`-th roots, by Bareiss's fraction-free elimination over the polynomials in the parameters.
//!
//! Let `b_i` be the monomial basis in the generators. The inverse `sum w_i b_i` of `c` solves `sum w_i (c b_i) = 1`.
//! And `(sum d_i b_i)^p = sum d_i^p b_i^p`, so a `p`-th root of `c` comes from solving `sum w_i b_i^p = c` with `w_i`
//! in `C(t^p)`; these are the `p`-th powers, since the constants are perfect.

use polyfac_algebra::{Context, Integer, Interrupted};

use super::FunctionField;
use crate::{Poly, coordinates};

/// A vector, and the combination of the `b_i` whose image it is.
type Row = [Poly; 2];

impl FunctionField {
    /// `[u, d]` with `u c = d` and `d` free of the generators, so `1 / c = u / d`. `c` is reduced and not zero.
    pub(super) fn inverse(&self, c: &Poly, cx: &Context) -> Result<[Poly; 2], Interrupted> {
        let (one, height) = (self.constants.one(c.variables()), self.height(c));
        if height == 0 {
            return Ok([one, c.clone()]);
        }
        Ok(self.solve(|monomial| self.mul(c, monomial, cx), one, height, 1, cx)?.expect("a field has inverses"))
    }

    /// A multiple of the `p`-th root of a normal `f` over the first `height` levels, if it has one there. The exponents
    /// of the variables are multiples of `p`.
    pub fn pth_root(&self, f: &Poly, height: usize, p: u64, cx: &Context) -> Result<Option<Poly>, Interrupted> {
        let (ring, variables) = (&self.constants, self.variables(f));
        let target = ring.mul(f, &ring.pow(&f.lead_in(variables), &(p - 1).into(), cx)?, cx)?;
        let frobenius = |monomial: &Poly| self.reduce(ring.pow(monomial, &p.into(), cx)?, cx);
        let Some([weights, _]) = self.solve(frobenius, target, height, p, cx)? else { return Ok(None) };

        let generators = variables..variables + height;
        let (exponent, mut root) = (Integer::from(p).pow(ring.degree() - 1), self.constants.zero(f.variables()));
        for (mut monomial, c) in weights.collect(&|_, e| e) {
            monomial
                .iter_mut()
                .enumerate()
                .filter(|(variable, _)| !generators.contains(variable))
                .for_each(|(_, e)| *e /= p);
            root = ring.add(&root, &ring.pow(&c, &exponent, cx)?.times_monomial(&monomial));
        }
        Ok(Some(root))
    }

    /// `sum w_i b_i` and `d` such that `sum w_i image(b_i) = d target`, if there are such. The `b_i` span the first
    /// `height` levels, their images are independent, and the exponents in `w_i` and `d` are multiples of `step`.
    fn solve(
        &self,
        image: impl Fn(&Poly) -> Result<Poly, Interrupted>,
        target: Poly,
        height: usize,
        step: u64,
        cx: &Context,
    ) -> Result<Option<[Poly; 2]>, Interrupted> {
        let (ring, width, variables) = (&self.constants, target.variables(), self.variables(&target));
        let entries = |vector: &Poly| {
            vector.collect(&|variable, exponent| {
                if (variables..variables + height).contains(&variable) { exponent } else { exponent % step }
            })
        };
        let eliminate = |mut row: Row, pivots: &[(Vec<u64>, Poly, Row)]| {
            let mut previous = self.constants.one(width);
            for (column, pivot, other) in pivots {
                let entry = entries(&row[0]).into_iter().find(|entry| entry.0 == *column);
                let entry = entry.map_or(self.constants.zero(width), |entry| entry.1);
                for (own, other) in row.iter_mut().zip(other) {
                    let crossed = ring.sub(&ring.mul(own, pivot, cx)?, &ring.mul(other, &entry, cx)?);
                    *own = ring.divide(&crossed, &previous, cx)?;
                }
                previous = pivot.clone();
            }
            Ok((row, previous))
        };
        let (degrees, mut pivots) = (&self.degrees()[..height], Vec::new());
        for index in 0..degrees.iter().product() {
            let exponents = std::iter::repeat_n(0, variables).chain(coordinates::exponents(index, degrees));
            let monomial = self.constants.one(width).times_monomial(&Vec::from_iter(exponents));
            let (row, _) = eliminate([image(&monomial)?, monomial], &pivots)?;
            let shortest =
                entries(&row[0]).into_iter().min_by_key(|entry| (entry.1.len(), entry.1.total_degree(width)));
            let (column, pivot) = shortest.expect("the images are independent");
            pivots.push((column, pivot, row));
        }
        let ([rest, weights], determinant) = eliminate([target, self.constants.zero(width)], &pivots)?;
        Ok(rest.is_empty().then(|| [ring.neg(&weights), determinant]))
    }
}
