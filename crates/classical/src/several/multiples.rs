//! What Lenstra's algorithms in characteristic zero share: the bounds, and the search through growing lattices.
//!
//! The multiples of a lifted factor, up to some leading monomial, are a lattice of coordinates. If the ideal of the
//! lifting is deep enough, a short vector has too small a resultant with `f` for that to lie in it, unless it is zero.
//! So the first lattice with a short vector holds the factor sought.

use polyfac_algebra::{
    Integer,
    ring::{Rationals, height},
    sparse::TermSum,
};
use polyfac_rings::{Coordinates, Poly, coordinates};
use rand::Rng;

use super::{
    BETTER,
    height::Height,
    piece::{self, Method, Piece},
    ring::PolynomialRing,
};
use crate::{Outcome, lattice, require};

const MOST_DIMENSION: f64 = 64.0;
/// The most of the dimension times the bits of the modulus.
const MOST_BITS: f64 = 400_000.0;

/// The factors of a piece, given one unless it is irreducible.
pub fn with_rest(method: Method, ring: &PolynomialRing, piece: &Piece, found: Option<Poly>) -> Outcome<Vec<Poly>> {
    let Some(found) = found else { return Ok(vec![piece.clone().whole(ring)]) };
    let mut factors = piece::factor(method, ring, ring.exact(&piece.f, &found)?)?;
    factors.push(found);
    Ok(factors)
}

/// The lattices of one piece. The bounds are base-2 logarithms.
pub struct Search<'a> {
    ring: &'a PolynomialRing<'a>,
    piece: &'a Piece,
    dimension: usize,
    /// On the entries of the first reduced vector of a lattice that holds a factor.
    pub short: f64,
    /// On the conjugates of the coefficients of its resultant with a factor of `f`.
    pub resultant: f64,
}

impl<'a> Search<'a> {
    /// `growth` gives the factor by which a variable of some degree multiplies the bits of the modulus.
    pub fn new(ring: &'a PolynomialRing<'a>, piece: &'a Piece, growth: impl Fn(u64) -> u64) -> Outcome<Self> {
        let (n, k) = (piece.degree() as f64, ring.coordinates() as f64);
        // The last lattice ends at the leading monomial of `f`, over `x`.
        let step = |(place, cells): (f64, f64), &y: &usize| {
            let side = piece.f.degree(y) as f64 + 1.0;
            (place * side + piece.f.exponent(0, y) as f64, cells * side)
        };
        let (last, cells) = piece.others.iter().fold((n - 1.0, 1.0), step);
        let dimension = (last + 1.0) * k;
        require("the dimension of the lattice", dimension, MOST_DIMENSION, BETTER)?;
        // The loss of the reduction, and Goldstein and Graham's bound on a determinant.
        let Height { factor, conjugates, .. } = Height::new(ring, piece);
        let short = (factor + (dimension - 1.0 + dimension.log2()) / 2.0).ceil();
        let row = conjugates + cells.log2() + (n + 1.0).log2() / 2.0;
        let resultant = ((n - 1.0) * (factor + row) + n * (short + row)).ceil() + 1.0;
        let bits = piece.degrees().into_iter().fold(k * resultant, |bits, d| bits * growth(d) as f64);
        require("the number of bits in a vector of the lattice", dimension * bits, MOST_BITS, BETTER)?;
        Ok(Self { ring, piece, dimension: dimension as usize, short, resultant })
    }

    /// Values of the other variables at which the image is square-free, that image, and a bound there on a resultant.
    /// For a variable of some degree, `least` gives its least value from the bound so far, and `growth` the factor
    /// by which a value raises that bound.
    pub fn point(
        &self,
        least: impl Fn(&Integer, u64) -> Integer,
        growth: impl Fn(&Integer, u64) -> Integer,
    ) -> Outcome<(Vec<Integer>, Poly, Integer)> {
        let (Self { ring, piece, .. }, mut random) = (self, self.ring.cx.random());
        for attempt in 0u64.. {
            let (mut bound, mut values) = (Integer::ONE << self.resultant as usize, Vec::new());
            for d in piece.degrees() {
                let s = least(&bound, d) + random.random_range(0..=attempt);
                bound *= growth(&s, d);
                values.push(s);
            }
            if let Some(image) = piece.image(ring, &ring.integers(&values))? {
                return Ok((values, image, bound));
            }
        }
        unreachable!("few values are roots of the discriminant")
    }

    /// The factor of the piece that a lifted factor of this degree divides, unless that is the whole piece. `multiple`
    /// gives the least multiple with a leading monomial, which may include a power of the generator.
    pub fn run(&self, degree: u64, multiple: &dyn Fn(&[u64]) -> Outcome<Coordinates>) -> Outcome<Option<Poly>> {
        let (Self { ring, piece, .. }, mut sides) =
            (self, vec![self.ring.coordinates(); self.ring.variables + self.ring.field.generators()]);
        (0..ring.variables).for_each(|v| sides[v] = piece.f.degree(v) as usize + usize::from(v != piece.x));
        // No variable before the main one occurs, so the indices ascend with the monomials.
        let monomial = |index: usize| Vec::from_iter(coordinates::exponents(index, &sides));
        let mut basis = lattice::Rows::new();
        for index in 0..self.dimension {
            let (leading, mut row) = (monomial(index), vec![Integer::ZERO; index + 1]);
            let g = multiple(&leading)?;
            for (term, c) in g.coefficients().iter().enumerate() {
                row[coordinates::index(g.monomial(term), &sides)] = c.numerator().clone();
            }
            basis.iter_mut().for_each(|row| row.push(Integer::ZERO));
            basis.push(row);
            // The leading monomial of a factor divides that of `f`, and its coefficient has all its coordinates.
            let divides = leading.iter().zip(piece.f.monomial(0)).take(ring.variables).all(|(&a, b)| a <= b);
            if leading[piece.x] < degree || !divides || (index + 1) % ring.coordinates() > 0 {
                continue;
            }
            basis = lattice::reduce(basis, ring.cx)?;
            explain!(ring.cx, Method, "lattice":
                "Its multiples up to the monomial {monomial} are a lattice of dimension {dimension}. The first vector \
                 of a reduced basis has entries of up to {bits} bits.",
                monomial = ring.shown(&ring.one().times_monomial(&leading[..ring.variables])),
                dimension = index + 1, bits = height(&basis[0]));
            if height(&basis[0]) as f64 <= self.short {
                let mut sum = TermSum::from(Coordinates::zero(sides.len()));
                basis[0].iter().zip(0..).for_each(|(c, index)| sum.push(&Rationals, monomial(index), c.clone().into()));
                let factor = ring.normalized(&ring.field.gather(&sum.finish(&Rationals), ring.cx)?)?;
                explain!(ring.cx, Method, "factor": "That is short, so it gives the irreducible factor {factor}.",
                    factor = ring.shown(&factor));
                return Ok(Some(factor));
            }
        }
        Ok(None)
    }
}
