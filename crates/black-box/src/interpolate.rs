//! Sparse interpolation of all the polynomials of an oracle, after Ben-Or and Tiwari `[BT88]`.
//!
//! At the powers of a point, a polynomial of `T` terms takes the values `sum c_i m_i^k`, and `2 T` of them give the
//! `m_i`. If Kronecker substitution packs all exponents into one discrete logarithm, the `m_i` determine the monomials.
//! If not, each group of variables takes `T` more values, from a start that multiplies each `c_i` by `base^e` for its
//! packed exponents `e`. Once the monomials are known, another field takes `T` values. The results are only candidates.

use std::ops::Range;

use polyfac_algebra::{
    Context,
    interpolation::geometric::{Vandermonde, invert_all},
    poly::Dense,
    ring::{BLOCK, Batch},
    sparse::{
        Recurrence, Sparse, TermSum,
        values::{monomial_values, random_unit},
    },
};

use super::{
    Failure, Result,
    logarithm::Logarithms,
    oracle::{Oracle, elements, gather, progression, with_coefficients},
    roots::roots,
};

// The figures below are estimates.

/// The number of terms that is expected while it is unknown.
const EXPECTED_TERMS: usize = 1 << 10;
/// The progression grows by one part in this many, so that batches grow with it and few values are wasted.
const GROWTH: usize = 12;
/// Root finding holds about this many vectors as long as the progression.
const ROOT_VECTORS: usize = 32;

/// Interpolates the same polynomials in one field after another.
pub struct Interpolator<F: Batch> {
    /// A bound on the degree in each variable.
    degrees: Vec<u64>,
    /// The polynomials in the first field.
    known: Option<Vec<Sparse<F::Element>>>,
}

impl<F: Batch> Interpolator<F> {
    pub fn new(degrees: Vec<u64>) -> Self {
        Self { degrees, known: None }
    }

    pub fn images(&mut self, field: &F, oracle: &dyn Oracle, cx: &Context) -> Result<Vec<Sparse<F::Element>>> {
        let sampler = Sampler { ring: Dense(field.clone()), oracle, degrees: &self.degrees, cx };
        match &self.known {
            Some(known) => sampler.refit(known),
            None => Ok(self.known.insert(sampler.discover()?).clone()),
        }
    }
}

/// Some variables, whose exponents are the digits of one number below `range`.
struct Group {
    variables: Range<usize>,
    range: u64,
}

struct Sampler<'a, F: Batch> {
    ring: Dense<F>,
    oracle: &'a dyn Oracle,
    degrees: &'a [u64],
    cx: &'a Context<'a>,
}

impl<F: Batch> Sampler<'_, F> {
    fn discover(&self) -> Result<Vec<Sparse<F::Element>>> {
        let (ring, field, width, cx) = (&self.ring, &self.ring.0, self.ring.0.width(), self.cx);
        let logarithms = Logarithms::new(field, self.degrees.iter().copied().max().unwrap_or(0), cx);
        let (start, mut groups) = (self.random_point(), self.groups(logarithms.reach(EXPECTED_TERMS)));
        let direct = groups.len() == 1;
        let ratios = match direct {
            true => self.moved(vec![field.one(); start.len()], &groups[0], &logarithms.base),
            false => self.random_point(),
        };
        let [rows, nodes] = self.progressions(&start, &ratios)?;
        let (most, terms) = (nodes.iter().map(Vec::len).max().unwrap_or(0), nodes.iter().map(Vec::len).sum::<usize>());
        let systems = cx.map(&nodes, |nodes| cx.check().map(|()| System::new(ring, nodes)))?;
        let systems = systems.into_iter().collect::<Result<Vec<_>>>()?;
        let solve = |rows: &[Vec<u64>]| {
            let solved = cx.map(systems.iter().zip(rows), |(system, row)| cx.check().map(|()| system.solve(row)))?;
            Ok::<_, Failure>(solved.into_iter().collect::<Result<Vec<_>>>()?.concat())
        };
        let (scaled, mut packed) = (solve(&rows)?, Vec::new());
        if direct {
            packed.push(logarithms.of(nodes.concat(), groups[0].range, cx)?);
        } else {
            let mut inverses = scaled.clone();
            invert_all(field, &mut inverses).ok_or(Failure::Unlucky)?;
            groups = self.groups(logarithms.reach(terms / width));
            cx.afford(8.0 * (2 * terms * groups.len()) as f64)?;
            for (index, group) in groups.iter().enumerate() {
                cx.report("finding the exponents", index, groups.len());
                let moved = self.moved(start.clone(), group, &logarithms.base);
                let mut quotients = solve(&self.sample(&moved, &ratios, 0..most / width + 1)?)?;
                field.mul_vector(&mut quotients, &inverses);
                packed.push(logarithms.of(quotients, group.range, cx)?);
            }
        }

        let back = Vec::from_iter(start.iter().map(|c| field.inverse(c).expect("the start has units")));
        let (mut terms, mut exponents) = (elements(field, &scaled).enumerate(), vec![0; start.len()]);
        let polynomial = |nodes: &Vec<u64>| {
            let mut sum = TermSum::from(Sparse::zero(start.len()));
            for (term, c) in terms.by_ref().take(nodes.len() / width) {
                for (group, packed) in groups.iter().zip(&packed) {
                    let mut rest = packed[term];
                    for v in group.variables.clone() {
                        (exponents[v], rest) = (rest % (self.degrees[v] + 1), rest / (self.degrees[v] + 1));
                    }
                }
                sum.push(field, exponents.iter().copied(), c);
            }
            let f = sum.finish(field);
            let scales = monomial_values(field, &f, &back);
            with_coefficients(field, &f, elements(field, &scales).zip(f.coefficients()).map(|(s, c)| field.mul(c, &s)))
        };
        Ok(nodes.iter().map(polynomial).collect())
    }

    /// Samples until Berlekamp-Massey settles for every polynomial. Returns their values, and the roots `m_i` of each.
    fn progressions(&self, start: &[F::Element], ratios: &[F::Element]) -> Result<[Vec<Vec<u64>>; 2]> {
        let (ring, field, cx) = (&self.ring, &self.ring.0, self.cx);
        let dense: f64 = self.degrees.iter().map(|&degree| degree as f64 + 1.0).product();
        let (mut states, mut seen) = (Vec::new(), 0);
        while seen == 0 || states.iter().any(|(_, _, settled): &(_, _, bool)| !settled) {
            if seen as f64 > 2.0 * dense {
                return Err(Failure::Unlucky);
            }
            cx.report("counting the terms", seen / 2, 0);
            let more = (seen / GROWTH + 1).next_multiple_of(BLOCK);
            let batch = self.sample(start, ratios, seen..seen + more)?;
            seen += more;
            cx.afford(8.0 * seen as f64 * (field.width() * (batch.len() + ROOT_VECTORS) + start.len()) as f64)?;
            states.resize(batch.len(), (Vec::new(), Recurrence::new(ring), false));
            let unsettled = states.iter_mut().zip(batch).filter(|(state, _)| !state.2);
            cx.map(unsettled, |((row, recurrence, settled), more)| {
                row.extend(more);
                recurrence.settles(field, row, cx).map(|outcome| *settled = outcome)
            })?;
        }
        cx.report("finding the terms", 0, 0);
        let nodes = cx.map(&states, |(_, recurrence, _)| Ok(roots(ring, recurrence.polynomial(ring), cx)))?;
        let nodes = nodes.into_iter().collect::<Result<_>>()?;
        Ok([states.into_iter().map(|state| state.0).collect(), nodes])
    }

    /// The polynomials, if they have no monomial that `known` lacks.
    fn refit(&self, known: &[Sparse<F::Element>]) -> Result<Vec<Sparse<F::Element>>> {
        let (field, ratios) = (&self.ring.0, self.random_point());
        let most = known.iter().map(Sparse::len).max().unwrap_or(0);
        let rows = self.sample(&vec![field.one(); ratios.len()], &ratios, 0..most + 1)?;
        let fit = |f: &Sparse<F::Element>, row: &[u64]| {
            let coefficients = System::new(&self.ring, &monomial_values(field, f, &ratios))?.solve(row)?;
            Ok(with_coefficients(field, f, elements(field, &coefficients)))
        };
        self.cx.map(known.iter().zip(&rows), |(f, row)| self.cx.check().map(|()| fit(f, row)))?.into_iter().collect()
    }

    /// The values at `start ratios^(k + 1)` for each `k` in `steps`.
    fn sample(&self, start: &[F::Element], ratios: &[F::Element], steps: Range<usize>) -> Result<Vec<Vec<u64>>> {
        let field = &self.ring.0;
        let column = |v: usize, range: Range<usize>| {
            progression(field, &start[v], &ratios[v], steps.start + range.start..steps.start + range.end)
        };
        gather(field, self.oracle, [steps.len(), start.len()], &column, self.cx)
    }

    fn random_point(&self) -> Vec<F::Element> {
        let mut random = self.cx.random();
        self.degrees.iter().map(|_| random_unit(&self.ring.0, &mut random)).collect()
    }

    /// Runs of variables, each within `reach` unless one variable alone passes that.
    fn groups(&self, reach: f64) -> Vec<Group> {
        let (mut groups, mut last) = (Vec::new(), Group { variables: 0..0, range: 1 });
        for (v, degree) in self.degrees.iter().enumerate() {
            if last.range > 1 && *degree > 0 && last.range as f64 * (degree + 1) as f64 > reach {
                groups.push(std::mem::replace(&mut last, Group { variables: v..v, range: 1 }));
            }
            (last.variables.end, last.range) = (v + 1, last.range * (degree + 1));
        }
        groups.push(last);
        groups
    }

    /// The point at which each monomial is multiplied by `base` to its packed exponents in `group`.
    fn moved(&self, mut point: Vec<F::Element>, group: &Group, base: &F::Element) -> Vec<F::Element> {
        let (field, mut step) = (&self.ring.0, base.clone());
        for v in group.variables.clone() {
            point[v] = field.mul(&point[v], &step);
            step = field.pow(&step, &(self.degrees[v] + 1).into());
        }
        point
    }
}

/// The transposed Vandermonde system for the `c_i` in `sum c_i m_i^k`, given the `m_i`, of which there may be none.
struct System<'a, F: Batch> {
    vandermonde: Option<Vandermonde<'a, F>>,
    /// The words in the values that it reads: one is spare, and shows if a term is missing.
    words: usize,
}

impl<'a, F: Batch> System<'a, F> {
    fn new(ring: &'a Dense<F>, nodes: &[u64]) -> Result<Self> {
        let vandermonde = (!nodes.is_empty()).then(|| Vandermonde::new(ring, nodes).ok_or(Failure::Unlucky));
        Ok(Self { vandermonde: vandermonde.transpose()?, words: nodes.len() + ring.0.width() })
    }

    fn solve(&self, row: &[u64]) -> Result<Vec<u64>> {
        let row = &row[..self.words];
        match &self.vandermonde {
            Some(system) => system.solve([row]).and_then(|mut solutions| solutions.pop()),
            None => row.iter().all(|&word| word == 0).then(Vec::new),
        }
        .ok_or(Failure::Unlucky)
    }
}
