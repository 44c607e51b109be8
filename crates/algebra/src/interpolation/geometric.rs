//! Sparse interpolation from the powers of one point, when the monomials are known.
//!
//! If the monomials take the values `m_i` at the point, the polynomial takes `v_k = sum c_i m_i^k` at its powers. With
//! `M = prod (z - m_i)`, the series `sum v_k z^-k` is `N / M`, and `c_i m_i = N(m_i) / M'(m_i)`. So this transposed
//! Vandermonde system costs one product and one evaluation at all nodes, which a remainder tree makes quasi-linear.

use crate::{
    poly::{Dense, PolyRing, division::remainder},
    ring::{Batch, Ring, Vectors},
};

/// Up to this many nodes, evaluation is by Horner's rule in scalars.
const SCALAR_NODES: usize = 6;
/// Up to this many, it is a product with the matrix of their powers.
const MATRIX_NODES: usize = 384;
/// Up to this many, their polynomial is built one root at a time.
const LINEAR_NODES: usize = 24;

/// A system with distinct nodes that are not zero.
pub struct Vandermonde<'a, F: Batch> {
    ring: &'a Dense<F>,
    tree: Tree,
    /// `1 / (m_i M'(m_i))`.
    weights: Vec<u64>,
}

struct Tree {
    /// `prod (z - m_i)`.
    polynomial: Vec<u64>,
    below: Below,
}

enum Below {
    Nodes(Vec<u64>),
    Halves(Box<[Tree; 2]>),
}

impl<'a, F: Batch> Vandermonde<'a, F> {
    /// The system of these nodes, unless one is zero or repeated.
    #[inline(never)]
    pub fn new(ring: &'a Dense<F>, nodes: &[u64]) -> Option<Self> {
        let tree = Tree::new(ring, nodes);
        let mut weights = tree.evaluate(ring, vec![ring.derivative(&tree.polynomial)]).swap_remove(0);
        ring.0.mul_vector(&mut weights, nodes);
        invert_all(&ring.0, &mut weights)?;
        Some(Self { ring, tree, weights })
    }

    /// The coefficients `c_i` of each row of sums `v_1, v_2, ...`, which has at least as many as there are nodes.
    /// There are none if a further sum in some row contradicts them.
    pub fn solve(&self, rows: impl IntoIterator<Item = impl AsRef<[u64]>>) -> Option<Vec<Vec<u64>>> {
        let (ring, width, master) = (self.ring, self.ring.0.width(), &self.tree.polynomial);
        let (count, mut numerators) = (ring.degree(master), Vec::new());
        for row in rows {
            let reversed: Vec<u64> = row.as_ref().rchunks_exact(width).flatten().copied().collect();
            let len = reversed.len() / width;
            // The product with `M` vanishes between `N` and the truncation error iff the extra sums obey the
            // recurrence.
            let product = ring.mul_slice(&ring.trimmed(reversed), master, count..len + count);
            if product.iter().take((len - count) * width).any(|&word| word != 0) {
                return None;
            }
            numerators.push(ring.slice(&product, len - count..len));
        }
        let mut solutions = self.tree.evaluate(ring, numerators);
        solutions.iter_mut().for_each(|solution| ring.0.mul_vector(solution, &self.weights));
        Some(solutions)
    }
}

impl Tree {
    fn new<F: Batch>(ring: &Dense<F>, nodes: &[u64]) -> Self {
        let (width, count) = (ring.0.width(), nodes.len() / ring.0.width());
        if count <= ring.tuning().pick(MATRIX_NODES, 5) {
            return Self { polynomial: with_roots(ring, nodes), below: Below::Nodes(nodes.to_vec()) };
        }
        let halves = <[_; 2]>::from(nodes.split_at(count / 2 * width)).map(|half| Self::new(ring, half));
        Self {
            polynomial: ring.mul(&halves[0].polynomial, &halves[1].polynomial),
            below: Below::Halves(Box::new(halves)),
        }
    }

    /// The values at the nodes of each polynomial, which has no more coefficients than there are nodes.
    #[inline(never)]
    fn evaluate<F: Batch>(&self, ring: &Dense<F>, polynomials: Vec<Vec<u64>>) -> Vec<Vec<u64>> {
        match &self.below {
            Below::Nodes(nodes) => evaluate_at(ring, &polynomials, nodes),
            Below::Halves(halves) => {
                let [mut values, more] = halves.each_ref().map(|half| {
                    let reduce = |f: &Vec<u64>| remainder(ring, f.clone(), &half.polynomial);
                    half.evaluate(ring, polynomials.iter().map(reduce).collect())
                });
                values.iter_mut().zip(more).for_each(|(values, more)| values.extend(more));
                values
            }
        }
    }
}

fn with_roots<F: Batch>(ring: &Dense<F>, nodes: &[u64]) -> Vec<u64> {
    let (field, width) = (&ring.0, ring.0.width());
    let count = nodes.len() / width;
    if count > ring.tuning().pick(LINEAR_NODES, 2) {
        let (left, right) = nodes.split_at(count / 2 * width);
        return ring.mul(&with_roots(ring, left), &with_roots(ring, right));
    }
    // The polynomial so far lies at the top, and each root moves its start down by one place.
    let mut f = ring.monomial(count);
    for (start, node) in (0..count).rev().zip(nodes.chunks_exact(width)) {
        let node = field.load(node);
        for pair in start..count {
            let (low, high) = f[pair * width..][..2 * width].split_at_mut(width);
            field.store(field.sub(&field.load(low), &field.mul(&node, &field.load(high))), low);
        }
    }
    f
}

fn evaluate_at<F: Batch>(ring: &Dense<F>, polynomials: &[Vec<u64>], nodes: &[u64]) -> Vec<Vec<u64>> {
    let (field, width) = (&ring.0, ring.0.width());
    let (count, mut values) = (nodes.len() / width, vec![vec![0; nodes.len()]; polynomials.len()]);
    if count <= ring.tuning().pick(SCALAR_NODES, 2) {
        for (values, f) in values.iter_mut().zip(polynomials) {
            for (value, node) in values.chunks_exact_mut(width).zip(nodes.chunks_exact(width)) {
                field.store(ring.evaluate(f, &field.load(node)), value);
            }
        }
        return values;
    }
    let (mut matrix, mut powers) = (field.matrix(count, count), ring.monomial(0).repeat(count));
    for row in 0..count {
        matrix.set_row(row, &powers);
        field.mul_vector(&mut powers, nodes);
    }
    let mut left = vec![0; polynomials.len() * nodes.len()];
    left.chunks_exact_mut(nodes.len()).zip(polynomials).for_each(|(row, f)| row[..f.len()].copy_from_slice(f));
    matrix.left_multiply(&left, &mut values.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>());
    values
}

/// Montgomery's batch inversion: one inverse, and three products for each element. `None` unless all are units.
pub fn invert_all<F: Vectors<Word = u64>>(field: &F, values: &mut [u64]) -> Option<()> {
    let mut product = field.one();
    let step = |value| {
        let next = Ring::mul(field, &product, &field.load(value));
        std::mem::replace(&mut product, next)
    };
    let prefixes: smallvec::SmallVec<[_; 16]> = values.chunks_exact(field.width()).map(step).collect();
    let mut inverse = field.inverse(&product)?;
    for (value, prefix) in values.chunks_exact_mut(field.width()).zip(prefixes).rev() {
        let next = field.mul(&inverse, &field.load(value));
        field.store(field.mul(&inverse, &prefix), value);
        inverse = next;
    }
    Some(())
}
