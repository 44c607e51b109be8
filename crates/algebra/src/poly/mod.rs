//! Polynomials in one variable.
//!
//! [`PolyRing`] hides how coefficients are stored: flat in [`Dense`], or packed. Division, gcds, composition and
//! square-free decomposition are written once over it.

pub mod composition;
mod dense;
pub mod division;
mod factored;
pub mod gcd;
pub mod linear;
mod modulus;
pub mod squarefree;

use std::{fmt::Debug, ops::Range};

pub use dense::{Dense, DenseModulus};
pub use factored::{Factor, Factored};
pub use modulus::{Costs, Modulus, power};

use crate::{
    Integer, Tuning,
    context::Random,
    ring::{Field, FiniteField, Ring, binary_power},
    tuning::Crossovers,
};

/// A coefficient of the polynomials of `P`.
pub type Scalar<P> = <<P as PolyRing>::Base as Ring>::Element;

/// A ring of polynomials in one variable. A polynomial has no leading zeros, and the default one is zero.
pub trait PolyRing: Clone + Debug + Send + Sync {
    /// The ring of coefficients.
    type Base: Ring;
    /// A polynomial.
    type Poly: Clone + Default + Eq + Debug + Send + Sync;
    /// Arithmetic modulo one polynomial.
    type Modulus: Modulus<Self>;
    /// Polynomials kept for linear combinations.
    type Table: Send + Sync;

    /// The ring of coefficients.
    fn base(&self) -> &Self::Base;
    /// The back end and the thresholds.
    fn tuning(&self) -> Tuning;
    /// Where the fast methods begin.
    fn crossovers(&self) -> Crossovers;

    /// The number of coefficients: one more than the degree, and zero for zero.
    fn len(&self, f: &Self::Poly) -> usize;
    /// The coefficient of `x^index`, for any index.
    fn coefficient(&self, f: &Self::Poly, index: usize) -> Scalar<Self>;
    /// The polynomial with these coefficients, lowest first.
    fn collect(&self, coefficients: impl IntoIterator<Item = Scalar<Self>>) -> Self::Poly;
    /// The coefficients in `range`, moved down to the bottom. The range may pass the end.
    fn slice(&self, f: &Self::Poly, range: Range<usize>) -> Self::Poly;
    /// `f += x^shift g`.
    fn add_shifted(&self, f: &mut Self::Poly, g: &Self::Poly, shift: usize);
    /// `f -= x^shift g`.
    fn sub_shifted(&self, f: &mut Self::Poly, g: &Self::Poly, shift: usize);
    /// `f *= c`.
    fn scale(&self, f: &mut Self::Poly, c: &Scalar<Self>);
    /// The [`slice`](Self::slice) of a product, which may cost less than the whole. It is a square if `f` and `g` are
    /// the same reference.
    fn mul_slice(&self, f: &Self::Poly, g: &Self::Poly, range: Range<usize>) -> Self::Poly;

    /// Quadratic division by a `g` with a unit as leading coefficient: returns the quotient and leaves the remainder.
    fn long_division(&self, f: &mut Self::Poly, g: &Self::Poly) -> Self::Poly;
    /// Over a field, takes Euclid's steps `(f, g) -> (g, c (f mod g))`, each with any unit `c`, while `g` has more than
    /// `stop` coefficients.
    fn euclid(&self, f: &mut Self::Poly, g: &mut Self::Poly, stop: usize);

    /// Prepares arithmetic modulo a monic polynomial of degree at least one.
    fn modulus(&self, f: Self::Poly) -> Self::Modulus;

    /// A table of `rows` zero polynomials, with room for `len` coefficients each.
    fn table(&self, rows: usize, len: usize) -> Self::Table;
    /// Fills a row of a table.
    fn set_row(&self, table: &mut Self::Table, row: usize, f: &Self::Poly);
    /// Cuts the coefficients of `f` into blocks of as many as the table has rows, and gives each block's linear
    /// combination of the rows.
    fn combinations(&self, table: &Self::Table, f: &Self::Poly) -> Vec<Self::Poly>;

    /// Multiplies a 2 by 2 matrix, given by rows, with each column.
    fn apply_matrix(&self, matrix: &[[Self::Poly; 2]; 2], columns: &mut [[Self::Poly; 2]]) {
        gcd::apply_plainly(self, matrix, columns);
    }

    /// The row operation `(f, c, g) -> f += c g`, prepared for many uses.
    fn row_operation(&self) -> impl Fn(&mut Self::Poly, &Scalar<Self>, &Self::Poly) {
        |f, c, g| {
            let mut multiple = g.clone();
            self.scale(&mut multiple, c);
            self.add_shifted(f, &multiple, 0);
        }
    }

    /// The [`linear::kernel`] of `len` polynomials of at most `len` coefficients.
    fn relations(&self, rows: impl Iterator<Item = Self::Poly>, len: usize) -> Vec<Self::Poly>
    where
        Self::Base: Field,
    {
        linear::kernel(self, rows, len)
    }

    /// `f g`.
    #[inline]
    fn mul(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly {
        self.mul_slice(f, g, 0..usize::MAX)
    }

    /// `f - g`.
    #[inline]
    fn sub(&self, f: &Self::Poly, g: &Self::Poly) -> Self::Poly {
        let mut difference = f.clone();
        self.sub_shifted(&mut difference, g, 0);
        difference
    }

    /// The degree, and zero for zero.
    #[inline]
    fn degree(&self, f: &Self::Poly) -> usize {
        self.len(f).saturating_sub(1)
    }

    /// The leading coefficient, and zero for zero.
    #[inline]
    fn lead(&self, f: &Self::Poly) -> Scalar<Self> {
        self.coefficient(f, self.degree(f))
    }

    /// The coefficients, lowest first.
    fn coefficients(&self, f: &Self::Poly) -> impl DoubleEndedIterator<Item = Scalar<Self>> + ExactSizeIterator {
        (0..self.len(f)).map(|index| self.coefficient(f, index))
    }

    /// The image of a polynomial over Z.
    #[allow(clippy::wrong_self_convention)]
    fn from_integers(&self, f: &[Integer]) -> Self::Poly {
        self.collect(f.iter().map(|c| self.base().integer(c)))
    }

    /// A uniformly random polynomial with at most `len` coefficients.
    fn random(&self, len: usize, random: &mut Random) -> Self::Poly
    where
        Self::Base: FiniteField,
    {
        self.collect((0..len).map(|_| self.base().random(random)))
    }

    /// `x^degree`.
    fn monomial(&self, degree: usize) -> Self::Poly {
        self.collect((0..=degree).map(|index| if index == degree { self.base().one() } else { self.base().zero() }))
    }

    /// `f` over its leading coefficient, if that is a unit.
    fn monic(&self, mut f: Self::Poly) -> Self::Poly {
        let lead = self.lead(&f);
        if lead != self.base().one()
            && let Some(inverse) = self.base().inverse(&lead)
        {
            self.scale(&mut f, &inverse);
        }
        f
    }

    /// The formal derivative.
    fn derivative(&self, f: &Self::Poly) -> Self::Poly {
        let base = self.base();
        self.collect((1..self.len(f)).map(|i| base.mul(&self.coefficient(f, i), &base.integer(&i.into()))))
    }

    /// `f(point)`.
    fn evaluate(&self, f: &Self::Poly, point: &Scalar<Self>) -> Scalar<Self> {
        let base = self.base();
        self.coefficients(f).rfold(base.zero(), |value, c| base.add(&base.mul(&value, point), &c))
    }

    /// `f(x^step)`.
    fn inflate(&self, f: &Self::Poly, step: usize) -> Self::Poly {
        let gap = || std::iter::repeat_n(self.base().zero(), step - 1);
        self.collect(self.coefficients(f).flat_map(|c| std::iter::once(c).chain(gap())))
    }

    /// Every `step`-th coefficient: the `g` with `f = g(x^step)`, if there is one.
    fn deflate(&self, f: &Self::Poly, step: usize) -> Self::Poly {
        self.collect((0..self.len(f)).step_by(step).map(|index| self.coefficient(f, index)))
    }

    /// `f^exponent`.
    fn pow(&self, f: &Self::Poly, exponent: usize) -> Self::Poly {
        let bits = (usize::BITS - exponent.leading_zeros()) as usize;
        binary_power(f, bits, |bit| exponent >> bit & 1 == 1, |f, g| self.mul(f, g)).unwrap_or_else(|| self.monomial(0))
    }

    /// The product of several polynomials, by a tree balanced in degree.
    fn product(&self, factors: &[&Self::Poly]) -> Self::Poly {
        match factors {
            [] => self.monomial(0),
            [f] => (*f).clone(),
            [f, g] => self.mul(f, g),
            _ => {
                let (left, right) = factors.split_at(balance(factors.iter().map(|f| self.degree(f))));
                self.mul(&self.product(left), &self.product(right))
            }
        }
    }
}

/// Where to cut a list of at least two weights so that the parts weigh most nearly the same. Neither part is empty.
pub fn balance(weights: impl ExactSizeIterator<Item = usize> + Clone) -> usize {
    // Counting each item as well keeps a list of zero weights balanced.
    let (count, total) = (weights.len(), weights.clone().map(|weight| 2 * weight + 1).sum::<usize>());
    let prefixes = weights.scan(0, |sum, weight| {
        *sum += 2 * weight + 1;
        Some(*sum)
    });
    (1..count).zip(prefixes).min_by_key(|&(_, prefix)| total.abs_diff(2 * prefix)).map_or(1, |(cut, _)| cut)
}
