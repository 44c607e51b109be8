//! A partly lifted factor: its terms in `x` and the variables lifted so far.

use polyfac_algebra::{
    Context, Interrupted,
    poly::{Dense, PolyRing},
    ring::Batch,
    sparse::{Sparse, TermSum, values::powers},
};

use super::samples::Samples;
use crate::{
    bivariate::Bivariate,
    multivariate::images::{Frame, scale_by},
};

/// The coefficients of the powers of `x`.
pub struct Partial {
    pub groups: Vec<Group>,
}

/// The coefficient of one power of `x`: terms in the variables `u` lifted so far.
#[derive(Clone, Default)]
pub struct Group {
    /// For each of those variables, its exponent in each term.
    pub columns: Vec<Vec<u32>>,
    pub coefficients: Vec<u64>,
    /// The Vandermonde nodes: the value of each monomial at the point whose powers are taken.
    pub nodes: Vec<u64>,
}

/// For each power of `x`, the exponents of the other variable that occur with it, in increasing order.
pub fn exponents<F: Batch>(ring: &Dense<F>, f: &Bivariate) -> Vec<Vec<u32>> {
    let mut exponents = vec![Vec::new(); f.rows.iter().map(|row| ring.len(row)).max().unwrap_or(0)];
    for (row, e) in f.rows.iter().zip(0..) {
        let present = exponents.iter_mut().zip(ring.coefficients(row)).filter(|(_, c)| !ring.0.is_zero(c));
        present.for_each(|(exponents, _)| exponents.push(e));
    }
    exponents
}

impl Partial {
    /// `scale f`, in `x` and the first variable.
    pub fn new<F: Batch>(ring: &Dense<F>, f: &Bivariate, scale: &F::Element) -> Self {
        let group = |(i, exponents): (usize, Vec<u32>)| {
            let coefficient = |&e: &u32| ring.0.mul(&ring.coefficient(&f.rows[e as usize], i), scale);
            let (coefficients, nodes) = (ring.collect(exponents.iter().map(coefficient)), ring.monomial(0));
            Group { coefficients, nodes: nodes.repeat(exponents.len()), columns: vec![exponents] }
        };
        Self { groups: exponents(ring, f).into_iter().enumerate().map(group).collect() }
    }

    /// Multiplies each node by `coordinate^e`, for its exponent `e` in the last variable.
    pub fn advance<F: Batch>(&mut self, field: &F, coordinate: &F::Element) {
        let last = |group: &Group| group.columns.last().and_then(|column| column.iter().copied().max());
        let table = powers(field, coordinate, self.groups.iter().filter_map(last).max().unwrap_or(0) as usize + 1);
        for Group { columns, nodes, .. } in &mut self.groups {
            scale_by(field, nodes, &table, &columns[columns.len() - 1]);
        }
    }

    /// The terms, for evaluation. The next variable does not occur.
    pub fn samples<F: Batch>(&self, field: &F, with_monomials: bool) -> Samples {
        let mut samples = Samples::default();
        for (group, i) in self.groups.iter().zip(0..).filter(|(group, _)| !group.nodes.is_empty()) {
            samples.values.extend(&group.coefficients);
            samples.nodes.extend(&group.nodes);
            for term in (0..group.len()).filter(|_| with_monomials) {
                samples.monomials.extend(group.columns.iter().map(|column| column[term]));
            }
            samples.keys.push((0, i));
            samples.ends.push(samples.nodes.len() / field.width());
        }
        samples
    }

    /// The factor in the original variables, given the inverses of the coordinates that scaled them.
    pub fn unscaled<F: Batch>(
        mut self,
        field: &F,
        frame: &Frame,
        variables: usize,
        inverses: &[F::Element],
        cx: &Context,
    ) -> Result<Sparse<F::Element>, Interrupted> {
        for (index, inverse) in inverses.iter().enumerate() {
            let degree = self.groups.iter().flat_map(|group| &group.columns[index]).copied().max().unwrap_or(0);
            let table = powers(field, inverse, degree as usize + 1);
            for Group { columns, coefficients, .. } in &mut self.groups {
                scale_by(field, coefficients, &table, &columns[index]);
            }
        }
        let (mut sum, mut monomial) = (TermSum::from(Sparse::zero(variables)), vec![0; variables]);
        for (i, group) in self.groups.iter().enumerate().rev() {
            cx.check()?;
            monomial[frame.main] = i as u64;
            for (term, c) in group.coefficients.chunks_exact(field.width()).enumerate().rev() {
                frame.others.iter().zip(&group.columns).for_each(|(&v, column)| monomial[v] = column[term].into());
                sum.push(field, monomial.iter().copied(), field.load(c));
            }
        }
        Ok(sum.finish(field))
    }
}

impl Group {
    pub fn len(&self) -> usize {
        self.columns[0].len()
    }

    /// Adds a variable that has one exponent in all terms.
    pub fn extend_by(&mut self, exponent: u32) {
        self.columns.push(vec![exponent; self.len()]);
    }

    /// Adds a variable `u`: `rows[k]` has the coefficient of each monomial times `u^exponents[k]`.
    pub fn expand(&mut self, width: usize, exponents: &[u32], rows: &[Vec<u64>]) {
        let mut next = Self { columns: vec![Vec::new(); self.columns.len() + 1], ..Self::default() };
        for term in 0..self.len() {
            let words = term * width..(term + 1) * width;
            for (row, &exponent) in rows.iter().zip(exponents) {
                if row[words.clone()].iter().any(|&word| word != 0) {
                    let monomial = self.columns.iter().map(|column| column[term]).chain([exponent]);
                    next.columns.iter_mut().zip(monomial).for_each(|(column, e)| column.push(e));
                    next.coefficients.extend(&row[words.clone()]);
                    next.nodes.extend(&self.nodes[words.clone()]);
                }
            }
        }
        *self = next;
    }
}
