//! A linear map between two fields, each with a basis of monomials in its generators.

use polyfac_algebra::{
    Integer, IntegerExt,
    ring::Rationals,
    sparse::{Sparse, TermSum},
};

use crate::coordinates::{self, Coordinates, cleared};

/// The image of each monomial below the degrees `from`, in the monomials below the degrees `to`.
pub struct Table {
    from: Vec<usize>,
    to: Vec<usize>,
    prime: Option<Integer>,
    rows: Vec<Row>,
}

struct Row {
    entries: Vec<(usize, Integer)>,
    denominator: Integer,
}

impl Table {
    /// `images` are in ascending order of their monomials.
    pub fn new(from: &[usize], to: &[usize], prime: Option<&Integer>, images: &[Coordinates]) -> Self {
        let row = |image: &Coordinates| {
            let (numerators, denominator) = cleared(image.coefficients());
            let indices = (0..image.len()).map(|term| coordinates::index(image.monomial(term), to));
            Row { entries: indices.zip(numerators).collect(), denominator }
        };
        Self { from: from.to_vec(), to: to.to_vec(), prime: prime.cloned(), rows: images.iter().map(row).collect() }
    }

    /// Maps each coefficient of `f`, and calls `check` between them.
    pub fn apply<E>(&self, f: &Coordinates, check: &dyn Fn() -> Result<(), E>) -> Result<Coordinates, E> {
        let variables = f.variables() - self.from.len();
        let mut image = TermSum::from(Sparse::zero(variables + self.to.len()));
        let (mut sums, mut rows, mut weights) = (vec![Integer::ZERO; self.to.iter().product()], Vec::new(), Vec::new());
        for (term, c) in f.coefficients().iter().enumerate() {
            let row = &self.rows[coordinates::index(f.monomial(term).skip(variables), &self.from)];
            weights.push(c / &row.denominator);
            rows.push(row);
            if term + 1 < f.len() && f.first_difference(term + 1) >= variables {
                continue;
            }
            check()?;
            let (numerators, common) = cleared(&std::mem::take(&mut weights));
            for (weight, row) in numerators.into_iter().zip(rows.drain(..)) {
                row.entries.iter().for_each(|(index, entry)| sums[*index] += entry * &weight);
            }
            for (index, sum) in sums.iter_mut().enumerate().rev().filter(|(_, sum)| !sum.is_zero()) {
                let value = match (std::mem::take(sum), &self.prime) {
                    (sum, Some(p)) => sum.modulo(p).into(),
                    (sum, None) => coordinates::ratio(sum, &common),
                };
                image.push(
                    &Rationals,
                    f.monomial(term).take(variables).chain(coordinates::exponents(index, &self.to)),
                    value,
                );
            }
        }
        Ok(image.finish(&Rationals))
    }
}
