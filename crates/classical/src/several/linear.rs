//! Linear algebra over a finite field and over its polynomials, on the representation that is tuned for the field.
//!
//! A vector is a polynomial in one variable, with an exponent for each coordinate.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    linear::Echelon,
    poly::{Dense, PolyRing},
    sort::IndirectSort,
    sparse::Sparse,
};
use polyfac_factor::multivariate::{Exchange, Extensible, FactoringRing, OverField, Terms};
use polyfac_galois::{GaloisField, with_batch_field};

/// Vectors as [`Terms`], and as dense polynomials.
struct Rows<F: Extensible>(OverField<F>, Dense<F>);

type Row<F> = <Dense<F> as PolyRing>::Poly;

impl<F: Extensible> Rows<F> {
    fn new(field: F) -> Self {
        Self(OverField::new(field.clone()), Dense(field))
    }

    fn import(&self, vector: &Terms, cx: &Context) -> Result<Row<F>, Interrupted> {
        cx.check()?;
        Ok(self.1.collect(self.0.import(vector, cx)?.0.to_dense(self.0.ring(), 0)))
    }

    fn export(&self, row: &Row<F>) -> Terms {
        let dense = Vec::from_iter(self.1.coefficients(row));
        self.0.export(&Sparse::from_dense(self.0.ring(), 1, 0, dense), &Integer::ONE)
    }

    fn relation(&self, vectors: &mut dyn Iterator<Item = Terms>, cx: &Context) -> Result<Option<Terms>, Interrupted> {
        let rows: Vec<_> = vectors.map(|vector| self.import(&vector, cx)).collect::<Result<_, _>>()?;
        let (mut echelon, mut relation) = (Echelon::new(&self.1, rows.len()), None);
        for row in rows {
            cx.check()?;
            relation = echelon.insert(&row);
        }
        Ok(relation.map(|row| self.export(&row)))
    }

    fn reduce(&self, basis: &[Terms], width: usize, cx: &Context) -> Result<Vec<Terms>, Interrupted> {
        let (ring, mut pivots) = (&self.1, vec![None; width]);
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
    field: &GaloisField,
    vectors: &mut dyn Iterator<Item = Terms>,
    cx: &Context,
) -> Result<Option<Terms>, Interrupted> {
    with_batch_field!(field, cx.tuning(), |field| Rows::new(field).relation(vectors, cx))
}

/// A reduced basis of a lattice over the polynomials in `y`, by ascending degree. The coefficient of `y^j` in column
/// `i` has the exponent `j width + i`.
///
/// Of two vectors that reach their degree in the same last column, one shortens the other. Once no two do, the degrees
/// add up to that of the determinant, and are the successive minima.
pub fn reduce(field: &GaloisField, basis: &[Terms], width: usize, cx: &Context) -> Result<Vec<Terms>, Interrupted> {
    with_batch_field!(field, cx.tuning(), |field| Rows::new(field).reduce(basis, width, cx))
}
