//! Polynomials in `Y` over the residues modulo `f`. A product is one product in `x`, by Kronecker's substitution.

use polyfac_algebra::{Context, Interrupted, poly::Modulus};
use polyfac_galois::FieldPolynomials;

type Result<T> = std::result::Result<T, Interrupted>;

/// Its polynomials are lists of residues, lowest first.
pub struct Nested<'a, P: FieldPolynomials> {
    pub ring: &'a P,
    pub modulus: &'a P::Modulus,
    pub cx: &'a Context<'a>,
}

/// The product of `Y - point` over some points, and the same for their two halves.
pub struct Tree<T> {
    pub product: Vec<T>,
    halves: Vec<Self>,
}

impl<P: FieldPolynomials> Nested<'_, P> {
    /// The tree of at least one point.
    pub fn tree(&self, points: &[P::Poly]) -> Result<Tree<P::Poly>> {
        if let [point] = points {
            let product = vec![self.ring.sub(&P::Poly::default(), point), self.ring.monomial(0)];
            return Ok(Tree { product, halves: Vec::new() });
        }
        let (left, right) = points.split_at(points.len() / 2);
        let halves = vec![self.tree(left)?, self.tree(right)?];
        Ok(Tree { product: self.mul(&halves[0].product, &halves[1].product, points.len() + 1)?, halves })
    }

    /// The values of `g` at the points of `tree`, from its remainders on the way down.
    pub fn values(&self, g: &[P::Poly], tree: &Tree<P::Poly>) -> Result<Vec<P::Poly>> {
        let rest = self.remainder(g, &tree.product)?;
        match &tree.halves[..] {
            [left, right] => Ok([self.values(&rest, left)?, self.values(&rest, right)?].concat()),
            _ => Ok(vec![rest.into_iter().next().unwrap_or_default()]),
        }
    }

    /// The first `length` coefficients of a product.
    fn mul(&self, a: &[P::Poly], b: &[P::Poly], length: usize) -> Result<Vec<P::Poly>> {
        self.cx.check()?;
        let (ring, width) = (self.ring, 2 * self.ring.degree(self.modulus.polynomial()) - 1);
        let pack = |a: &[P::Poly]| {
            let mut packed = P::Poly::default();
            a.iter().enumerate().take(length).rev().for_each(|(i, c)| ring.add_shifted(&mut packed, c, i * width));
            packed
        };
        let product = ring.mul(&pack(a), &pack(b));
        Ok((0..length).map(|i| self.modulus.reduce(ring.slice(&product, i * width..(i + 1) * width))).collect())
    }

    /// The remainder by a monic `b`. Read backwards, the quotient is a product with the series `1 / b`.
    fn remainder(&self, a: &[P::Poly], b: &[P::Poly]) -> Result<Vec<P::Poly>> {
        let (ring, length) = (self.ring, (a.len() + 1).saturating_sub(b.len()));
        if length == 0 {
            return Ok(a.to_vec());
        }
        let reversed = |a: &[P::Poly]| Vec::from_iter(a.iter().rev().cloned());
        let (series, mut inverse) = (reversed(b), vec![ring.monomial(0)]);
        while inverse.len() < length {
            let known = inverse.len();
            let error = self.mul(&series, &inverse, length.min(2 * known))?.split_off(known);
            inverse.extend(self.mul(&error, &inverse, error.len())?.iter().map(|c| ring.sub(&P::Poly::default(), c)));
        }
        let quotient = reversed(&self.mul(&reversed(a), &inverse, length)?);
        Ok(a.iter().zip(self.mul(&quotient, b, b.len() - 1)?).map(|(a, c)| ring.sub(a, &c)).collect())
    }
}
