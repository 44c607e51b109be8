//! Linear algebra over a finite field and over its polynomials, on the representation that is tuned for the field.
//!
//! A vector is a polynomial in one variable, with an exponent for each coordinate.

use polyfac_algebra::{
    Context, Interrupted,
    linear::Echelon,
    poly::{Dense, PolyRing},
    ring::Batch,
    sort::IndirectSort,
    sparse::Sparse,
};
use polyfac_rings::{BaseField, Element, Poly, with_finite_field};

/// Vectors as dense polynomials.
struct Rows<F>(Dense<F>);

impl<F: Batch<Element: Element>> Rows<F> {
    fn import(&self, vector: &Poly, cx: &Context) -> Result<Vec<u64>, Interrupted> {
        cx.check()?;
        Ok(self.0.collect(vector.terms().to_dense(self.0.base(), 0)))
    }

    fn export(&self, row: &Vec<u64>) -> Poly {
        Sparse::univariate(self.0.coefficients(row).collect(), |c| self.0.0.is_zero(c)).into()
    }

    fn relation(&self, vectors: &mut dyn Iterator<Item = Poly>, cx: &Context) -> Result<Option<Poly>, Interrupted> {
        let rows: Vec<_> = vectors.map(|vector| self.import(&vector, cx)).collect::<Result<_, _>>()?;
        let (mut echelon, mut relation) = (Echelon::new(&self.0, rows.len()), None);
        for row in rows {
            cx.check()?;
            relation = echelon.insert(&row);
        }
        Ok(relation.map(|row| self.export(&row)))
    }

    fn reduce(&self, basis: &[Poly], width: usize, cx: &Context) -> Result<Vec<Poly>, Interrupted> {
        let (ring, mut pivots) = (&self.0, vec![None; width]);
        for vector in basis {
            let mut row = ring.monic(self.import(vector, cx)?);
            while let Some(pivot) = &mut pivots[ring.degree(&row) % width] {
                cx.check()?;
                if ring.degree(&row) < ring.degree(pivot) {
                    row = std::mem::replace(pivot, ring.monic(row));
                }
                let (shift, scale) = (ring.degree(&row) - ring.degree(pivot), ring.base().neg(&ring.lead(&row)));
                ring.add_shifted(&mut row, &ring.mul(pivot, &ring.collect([scale])), shift);
            }
            let column = ring.degree(&row) % width;
            pivots[column] = Some(ring.monic(row));
        }
        let mut rows = Vec::from_iter(pivots.into_iter().flatten());
        rows.sort_indirect_by_key(|row| ring.degree(row));
        Ok(rows.iter().map(|row| self.export(row)).collect())
    }
}

/// A linear relation among vectors in which the last has the coefficient one, if there is one.
pub fn relation(
    field: &BaseField,
    vectors: &mut dyn Iterator<Item = Poly>,
    cx: &Context,
) -> Result<Option<Poly>, Interrupted> {
    with_finite_field!(field, |field| Rows(Dense(field.clone())).relation(vectors, cx))
}

/// A reduced basis of a lattice over the polynomials in `y`, by ascending degree. The coefficient of `y^j` in column
/// `i` has the exponent `j width + i`.
///
/// Of two vectors that reach their degree in the same last column, one shortens the other. Once no two do, the degrees
/// add up to that of the determinant, and are the successive minima.
pub fn reduce(field: &BaseField, basis: &[Poly], width: usize, cx: &Context) -> Result<Vec<Poly>, Interrupted> {
    with_finite_field!(field, |field| Rows(Dense(field.clone())).reduce(basis, width, cx))
}
