//! Kaltofen's reduction to one variable: a root of the image is lifted to a power series, whose
//! [minimal polynomial](super::minimal) is a factor.
//!
//! In `f = (x - a_0 - a_1 - ...) (l_0 + l_1 + ...)`, the terms of total degree `r` in the other variables say that
//! `(x - β) l_r - a_r l_0 = f_r + a_1 l_(r-1) + ... + a_(r-1) l_1`. The value at `β` gives `a_r`, and then a division
//! gives `l_r`. The order `L` takes `n L^2 / 2` products of such terms.

use polyfac_rings::Poly;

use super::{
    BETTER,
    minimal::{MOST_DEGREE, MOST_TERMS, Series},
    origin::one_by_one,
    piece::Piece,
    ring::PolynomialRing,
};
use crate::{Outcome, require};

/// The most words that the products of the lifting may touch.
const MOST_WORK: f64 = 1e7;

pub fn factor(ring: &PolynomialRing, piece: &Piece) -> Outcome<Vec<Poly>> {
    piece.require_size(MOST_DEGREE, MOST_TERMS)?;
    one_by_one(ring, piece, &|ring, piece, modulus| through_root(&Series::new(ring, piece, modulus)))
}

/// The minimal polynomial of the root of `series`, if that is a proper factor.
pub fn through_root(series: &Series) -> Outcome<Option<Poly>> {
    let (ring, work) = (series.ring, series.words() * (series.piece.degree() * series.last_precision()) as f64);
    require("the work of the lifting", work, MOST_WORK, BETTER)?;
    let mut root = Root { series, slope: series.inverse_slope()?, terms: Vec::new(), cofactor: Vec::new() };
    series.minimal_polynomial(&mut |precision| {
        while (root.terms.len() as u64) < precision {
            root.extend()?;
        }
        let sum = root.terms.iter().fold(ring.zero(), |sum, term| ring.add(&sum, term));
        explain!(ring.cx, Method, "lift":
            "Found one order at a time, up to the order {order}, the root has the coordinates {root} on the powers of \
             $β$.",
            order = precision - 1, root = series.shown(&sum));
        Ok(sum)
    })
}

/// A root and its cofactor, by total degree.
struct Root<'a> {
    series: &'a Series<'a>,
    /// `1 / l_0(β)`.
    slope: Poly,
    /// The `a_r`.
    terms: Vec<Poly>,
    /// The `l_r`, each as its coefficients in `x`, lowest first.
    cofactor: Vec<Vec<Poly>>,
}

impl Root<'_> {
    /// Finds the next `a_r` and `l_r`.
    fn extend(&mut self) -> Outcome<()> {
        let (series @ Series { ring, piece, .. }, r) = (self.series, self.terms.len());
        let (x, part) = (piece.x, piece.f.select(&|exponents| piece.order(exponents) == r as u64));
        let mut right = Vec::from_iter((0..=piece.degree()).map(|power| part.coefficient_of(x, power)));
        let add_multiple = |right: &mut [Poly], a: &Poly, l: &[Poly]| {
            right.iter_mut().zip(l).try_for_each(|(sum, c)| ring.mul(a, c).map(|term| *sum = ring.add(sum, &term)))
        };
        for s in (1..r).filter(|&s| !self.terms[s].is_empty()) {
            add_multiple(&mut right, &self.terms[s], &self.cofactor[r - s])?;
        }
        let term = if r == 0 {
            series.reduced(ring.variable(x))?
        } else {
            let value = series.reduced(right.iter().rfold(ring.zero(), |sum, c| ring.add(&sum.shifted(x, 1), c)))?;
            let term = ring.sub(&ring.zero(), &series.reduced(ring.mul(&value, &self.slope)?)?);
            add_multiple(&mut right, &term, &self.cofactor[0])?;
            term
        };
        // Synthetic division by `x - β`.
        let mut carry = ring.zero();
        for c in right[1..].iter_mut().rev() {
            carry = series.reduced(ring.add(c, &carry.shifted(x, 1)))?;
            c.clone_from(&carry);
        }
        self.terms.push(term);
        self.cofactor.push(right.split_off(1));
        Ok(())
    }
}
