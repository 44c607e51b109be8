//! Gaussian elimination over a field: echelon forms, kernels, linear systems and inverses.
//!
//! A vector is a polynomial of a [`PolyRing`], so flat and packed coefficients share one algorithm and each keeps its
//! own bulk row operation. For `n` vectors of rank `r` the cost is `O(n r)` row operations.

use crate::{
    Context, Integer, Interrupted,
    poly::{Dense, PolyRing},
    ring::{Field, Residues, Ring},
    with_residues,
};

/// A row echelon form of vectors `v_0, v_1, ...` that are inserted one at a time.
pub struct Echelon<P: PolyRing> {
    ring: P,
    capacity: usize,
    inserted: usize,
    /// Each row is `w + x^capacity sum w_i v_i`. Its leading coefficient, the pivot, is `-1`, and all later rows are
    /// zero in that column.
    rows: Vec<P::Poly>,
}

impl<P: PolyRing<Base: Field>> Echelon<P> {
    /// No vectors yet, and room for `capacity` of any length.
    pub fn new(ring: &P, capacity: usize) -> Self {
        Self { ring: ring.clone(), capacity, inserted: 0, rows: Vec::new() }
    }

    /// The pivot columns, one for each dimension of the span.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = usize> {
        self.rows.iter().map(|row| self.ring.degree(row) - self.capacity)
    }

    /// Inserts the next vector. If it depends on the earlier ones, returns the monic `w` with `sum w_i v_i = 0` in
    /// which no other dependent vector occurs.
    pub fn insert(&mut self, vector: &P::Poly) -> Option<P::Poly> {
        debug_assert!(self.inserted < self.capacity);
        let (ring, field) = (&self.ring, self.ring.base());
        let mut row = self.eliminate(ring.monomial(self.inserted), vector);
        self.inserted += 1;
        if ring.len(&row) <= self.capacity {
            return Some(row);
        }
        let inverse = field.inverse(&ring.lead(&row)).expect("a leading coefficient is not zero");
        ring.scale(&mut row, &field.neg(&inverse));
        self.rows.push(row);
        None
    }

    /// `[w, r]` with `vector = sum w_i v_i + r`, where `r` is zero in the pivot columns. Both are linear in `vector`.
    pub fn reduce(&self, vector: &P::Poly) -> [P::Poly; 2] {
        let (ring, zero) = (&self.ring, P::Poly::default());
        let row = self.eliminate(zero.clone(), vector);
        [ring.sub(&zero, &ring.slice(&row, 0..self.capacity)), ring.slice(&row, self.capacity..usize::MAX)]
    }

    /// A `w` with `sum w_i v_i = vector`, if the vector lies in the span.
    pub fn solve(&self, vector: &P::Poly) -> Option<P::Poly> {
        let [weights, rest] = self.reduce(vector);
        (self.ring.len(&rest) == 0).then_some(weights)
    }

    /// Clears the pivot columns of `row + x^capacity vector`.
    #[inline(never)]
    fn eliminate(&self, mut row: P::Poly, vector: &P::Poly) -> P::Poly {
        let (ring, add_multiple) = (&self.ring, self.ring.row_operation());
        ring.add_shifted(&mut row, vector, self.capacity);
        for other in &self.rows {
            let entry = ring.coefficient(&row, ring.degree(other));
            if !ring.base().is_zero(&entry) {
                add_multiple(&mut row, &entry, other);
            }
        }
        row
    }
}

/// A basis of the `w` with `sum w_i v_i = 0`, for at most `count` vectors. It is monic, by ascending degree.
pub fn kernel<P: PolyRing<Base: Field>>(
    ring: &P,
    vectors: impl Iterator<Item = P::Poly>,
    count: usize,
) -> Vec<P::Poly> {
    let mut echelon = Echelon::new(ring, count);
    vectors.filter_map(|vector| echelon.insert(&vector)).collect()
}

/// The echelon form of `vectors`, if they are independent.
#[inline(never)]
pub fn independent<P: PolyRing<Base: Field>>(
    ring: &P,
    vectors: &[P::Poly],
    cx: &Context,
) -> Result<Option<Echelon<P>>, Interrupted> {
    let mut echelon = Echelon::new(ring, vectors.len());
    for vector in vectors {
        cx.check()?;
        if echelon.insert(vector).is_some() {
            return Ok(None);
        }
    }
    Ok(Some(echelon))
}

/// The rows of the inverse of a square matrix, if it is regular.
pub fn inverse<P: PolyRing<Base: Field>>(
    ring: &P,
    rows: &[P::Poly],
    cx: &Context,
) -> Result<Option<Vec<P::Poly>>, Interrupted> {
    let Some(echelon) = independent(ring, rows, cx)? else { return Ok(None) };
    (0..rows.len()).map(|column| cx.check().map(|()| echelon.solve(&ring.monomial(column)))).collect()
}

type Solver = Box<dyn Fn(&[Integer]) -> Option<Vec<Integer>> + Send + Sync>;

/// A basis of a subspace of `GF(p)^n`, for a prime of any size. Entries are integers in `[0, p)`.
pub struct Basis {
    prime: Integer,
    vectors: Vec<Vec<Integer>>,
    solver: Solver,
}

impl Basis {
    /// The basis of one or more vectors of equal length, if they are independent.
    pub fn new(prime: &Integer, vectors: Vec<Vec<Integer>>, cx: &Context) -> Result<Option<Self>, Interrupted> {
        let solver = with_residues!(prime, cx.tuning(), |field| solver(Dense(field), &vectors, cx))?;
        Ok(solver.map(|solver| Self { prime: prime.clone(), vectors, solver }))
    }

    /// The vector with these coordinates.
    pub fn vector(&self, coordinates: &[Integer]) -> Vec<Integer> {
        let entry = |j: usize| coordinates.iter().zip(&self.vectors).map(|(c, v)| c * &v[j]).sum::<Integer>();
        (0..self.vectors[0].len()).map(|j| entry(j) % &self.prime).collect()
    }

    /// The coordinates of a vector, if it lies in the subspace.
    pub fn coordinates(&self, vector: &[Integer]) -> Option<Vec<Integer>> {
        (self.solver)(vector)
    }
}

fn solver<F: Residues + Field>(
    ring: Dense<F>,
    vectors: &[Vec<Integer>],
    cx: &Context,
) -> Result<Option<Solver>, Interrupted> {
    let rows = Vec::from_iter(vectors.iter().map(|vector| ring.from_integers(vector)));
    let Some(echelon) = independent(&ring, &rows, cx)? else { return Ok(None) };
    Ok(Some(Box::new(move |vector| {
        let weights = echelon.solve(&ring.from_integers(vector))?;
        Some((0..echelon.capacity).map(|i| ring.0.lift(&ring.coefficient(&weights, i))).collect())
    })))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Tuning,
        binary::{BinaryField, Packed},
        field::Extension,
        ring::{FiniteField, WordRing},
    };

    /// `sum w_i v_i`, one coefficient at a time.
    fn combination<P: PolyRing>(ring: &P, weights: &P::Poly, vectors: &[P::Poly]) -> P::Poly {
        let (base, len) = (ring.base(), vectors.iter().map(|v| ring.len(v)).max().unwrap());
        ring.collect((0..len).map(|j| {
            let terms = ring.coefficients(weights).zip(vectors).map(|(w, v)| base.mul(&w, &ring.coefficient(v, j)));
            terms.fold(base.zero(), |sum, term| base.add(&sum, &term))
        }))
    }

    /// Mixes twelve multiples `g x^i`, which are independent, with combinations of those before them.
    fn check<P: PolyRing<Base: FiniteField>>(ring: &P) {
        let (mut random, mut vectors) = (Context::new(1).random(), Vec::new());
        let g = ring.sub(&ring.monomial(9), &ring.random(9, &mut random));
        for i in 0..12 {
            vectors.push(ring.mul(&g, &ring.monomial(5 * i % 12)));
            vectors.push(combination(ring, &ring.random(vectors.len(), &mut random), &vectors));
        }
        let mut echelon = Echelon::new(ring, vectors.len());
        for (index, vector) in vectors.iter().enumerate() {
            let relation = echelon.insert(vector);
            assert_eq!(relation.is_some(), index % 2 == 1);
            if let Some(relation) = relation {
                assert_eq!((ring.degree(&relation), ring.lead(&relation)), (index, ring.base().one()));
                assert_eq!(combination(ring, &relation, &vectors), P::Poly::default());
            }
        }
        let inside = ring.mul(&g, &ring.random(12, &mut random));
        assert_eq!(combination(ring, &echelon.solve(&inside).unwrap(), &vectors), inside);
        assert_eq!(echelon.solve(&ring.sub(&inside, &ring.monomial(0))), None);
        assert_eq!(echelon.solve(&ring.monomial(40)), None);
    }

    #[test]
    fn relations_and_solutions_hold_in_every_representation() {
        let modulus = [1, 1, 0, 1].map(Integer::from);
        for tuning in Tuning::all() {
            [2, 3, u64::MAX - 58].into_iter().for_each(|p| check(&Dense(WordRing::new(p, tuning))));
            check(&Dense(Extension::new(WordRing::new(5, tuning), &modulus)));
            check(&Packed::new(BinaryField::new(&modulus, tuning), tuning));
        }
    }

    #[test]
    fn known_kernel_and_inverse() {
        let (ring, cx) = (Dense(WordRing::new(7, Tuning::default())), Context::new(0));
        let singular = [vec![1, 2], vec![2, 4]];
        assert_eq!(kernel(&ring, singular.iter().cloned(), 2), [[5, 1]]);
        assert_eq!(inverse(&ring, &singular, &cx).unwrap(), None);
        assert_eq!(inverse(&ring, &[vec![1, 2], vec![3, 4]], &cx).unwrap().unwrap(), [[5, 1], [5, 3]]);
    }

    #[test]
    fn a_basis_converts_both_ways() {
        let (cx, integers) = (Context::new(0), |entries: &[u8]| Vec::from_iter(entries.iter().map(|&c| c.into())));
        for p in [Integer::from(101), (Integer::ONE << 127) - Integer::ONE] {
            let basis = Basis::new(&p, vec![integers(&[1, 2, 0]), integers(&[0, 3, 4])], &cx).unwrap().unwrap();
            assert_eq!(basis.vector(&integers(&[5, 6])), integers(&[5, 28, 24]));
            assert_eq!(basis.coordinates(&integers(&[5, 10, 0])), Some(integers(&[5, 0])));
            assert_eq!(basis.coordinates(&integers(&[5, 28, 25])), None);
            assert!(Basis::new(&p, vec![integers(&[1, 2]), integers(&[2, 4])], &cx).unwrap().is_none());
        }
    }
}
