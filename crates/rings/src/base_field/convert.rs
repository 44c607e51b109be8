//! Between native polynomials and their coordinates over the prime field.

use std::cmp::Ordering;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Rational, Tuning,
    ring::{FiniteField, Integers, Rationals, Ring, Vectors},
    sparse::Sparse,
};

use super::{BaseField, Representation, arithmetic::constant};
use crate::{
    Coordinates, Element, Poly,
    coordinates::{lcm, numerator_over, over_finite_field, ratio},
    number_field::Algebraic,
};

impl BaseField {
    /// The polynomial with these coordinates in the generator.
    pub fn gather(&self, f: &Coordinates, cx: &Context) -> Result<Poly, Interrupted> {
        match self.representation() {
            Representation::Rationals => {
                let mut common = Integer::ONE;
                for c in f.coefficients().iter().filter(|c| !c.is_int()) {
                    cx.check()?;
                    common = lcm(common, &c.denominator().clone().into());
                    cx.afford(f.len() as f64 * common.log2() / 4.0)?;
                }
                Ok(Poly::from(f.map(&Integers(cx.tuning()), |c| numerator_over(c, &common))).over_coprime(common))
            }
            Representation::Numbers(field) => Ok(field.gather(f).into()),
            _ => with_finite_field!(self, |field| gather(field, f, cx).map(Poly::from)),
        }
    }

    /// The coordinates of `f` in the generator.
    pub fn scatter(&self, f: &Poly) -> Coordinates {
        match self.representation() {
            Representation::Rationals => f.terms::<Integer>().map(&Rationals, |c| ratio(c.clone(), f.denominator())),
            Representation::Numbers(field) => field.scatter(f.terms()),
            _ => with_finite_field!(self, |field| over_finite_field(field, f.terms())),
        }
    }

    /// The image of a polynomial over the prime field.
    pub fn embed(&self, f: &Coordinates, cx: &Context) -> Result<Poly, Interrupted> {
        self.gather(&f.in_first_variables(f.variables() + self.generators()), cx)
    }

    /// An element of the prime field, as a polynomial in so many variables. A residue is given as an integer.
    pub fn scalar(&self, variables: usize, c: &Rational) -> Poly {
        match self.representation() {
            Representation::Numbers(field) => {
                constant(field, variables, field.with_coordinates(std::slice::from_ref(c)))
            }
            _ => self.integer(variables, c.numerator()).over_coprime(c.denominator().clone().into()),
        }
    }

    /// The constant with these coordinates, lowest first. There are at most as many as the degree.
    pub fn element(&self, variables: usize, coordinates: &[Integer]) -> Poly {
        match (self.representation(), coordinates) {
            (_, []) => self.zero(variables),
            (_, [n]) => self.integer(variables, n),
            (Representation::Numbers(field), _) => {
                constant(field, variables, field.element(coordinates.to_vec(), Integer::ONE))
            }
            _ => with_finite_field!(self, |field| constant(field, variables, field.element(coordinates))),
        }
    }

    /// The image of a polynomial over Z.
    pub fn from_integer_terms(&self, f: &Sparse<Integer>) -> Poly {
        with_ring!(self, Tuning::default(), |ring| f.map(ring, |c| ring.integer(c)).into())
    }

    /// The polynomial in one variable with these integer coefficients, lowest first.
    pub fn from_integers(&self, coefficients: &[Integer]) -> Poly {
        with_ring!(self, Tuning::default(), |ring| {
            Sparse::univariate(coefficients.iter().map(|c| ring.integer(c)).collect(), |c| ring.is_zero(c)).into()
        })
    }

    /// Whether the algorithms in one variable take `f`, in the form of [`to_flat`](Self::to_flat).
    #[inline]
    pub fn is_flat(&self, f: &Poly, cx: &Context) -> bool {
        f.variables() == 1 && self.number_field().is_none() && f.leading_exponent() <= cx.limits().degree
    }

    /// All the coefficients of an `f` in one variable, lowest first: over Q their numerators, and over GF(p^k) their
    /// `k` coordinates each.
    #[inline]
    pub fn to_flat(&self, f: &Poly, cx: &Context) -> Result<Vec<Integer>, Interrupted> {
        let length = if f.is_empty() { 0 } else { (f.exponent(0, 0) as usize + 1) * self.degree() };
        if length > 2 * f.len() + SHORT {
            cx.afford(2.0 * length as f64 * size_of::<Integer>() as f64)?;
        }
        let Representation::Rationals = self.representation() else { return Ok(self.flat_coordinates(f, length)) };
        let (terms, mut flat) = (f.terms::<Integer>(), Vec::with_capacity(length));
        for (term, c) in terms.coefficients().iter().enumerate().rev() {
            flat.resize_with(terms.exponent(term, 0) as usize, Integer::default);
            flat.push(c.clone());
        }
        Ok(flat)
    }

    fn flat_coordinates(&self, f: &Poly, length: usize) -> Vec<Integer> {
        let mut flat = Vec::with_capacity(length);
        with_finite_field!(self, |field| {
            for (term, c) in f.terms().coefficients().iter().enumerate().rev() {
                flat.resize(f.exponent(term, 0) as usize * field.degree(), Integer::ZERO);
                field.coordinates(c, &mut flat);
            }
        });
        flat
    }

    /// The inverse of [`to_flat`](Self::to_flat).
    #[inline]
    pub fn from_flat(&self, flat: Vec<Integer>) -> Poly {
        match self.representation() {
            Representation::Rationals => Sparse::univariate(flat, Integer::is_zero).into(),
            _ => self.with_flat_coordinates(&flat),
        }
    }

    fn with_flat_coordinates(&self, flat: &[Integer]) -> Poly {
        with_finite_field!(self, |field| {
            let elements = flat.chunks_exact(field.degree()).map(|c| field.element(c));
            Sparse::univariate(elements.collect(), |c| field.is_zero(c)).into()
        })
    }

    /// Compares the [coordinates](Self::scatter) at the greatest monomial at which they differ.
    pub fn compare(&self, f: &Poly, g: &Poly) -> Ordering {
        match self.representation() {
            Representation::Rationals if f.denominator() == g.denominator() => {
                f.terms().compare_by(g.terms(), &Integer::ZERO, Ord::cmp)
            }
            Representation::Rationals => f
                .terms()
                .compare_by(g.terms(), &Integer::ZERO, |a, b| (a * g.denominator()).cmp(&(b * f.denominator()))),
            Representation::Word(_) => f.terms().compare_by(g.terms(), &0u64, Ord::cmp),
            Representation::Numbers(field) => compare(field, f, g, |c: &Algebraic| {
                c.coordinates().chain(std::iter::repeat(Rational::ZERO)).take(field.degree()).collect()
            }),
            _ => with_finite_field!(self, |field| compare(field, f, g, |c| {
                let mut coordinates = Vec::new();
                field.coordinates(c, &mut coordinates);
                coordinates
            })),
        }
    }
}

/// So many coefficients are too few to weigh against the limit on memory.
const SHORT: usize = 1 << 10;

fn compare<R: Ring<Element: Element>, T: Ord>(
    ring: &R,
    f: &Poly,
    g: &Poly,
    coordinates: impl Fn(&R::Element) -> Vec<T>,
) -> Ordering {
    let key = |c: &R::Element| coordinates(c).into_iter().rev();
    f.terms().compare_by(g.terms(), &ring.zero(), |a, b| if a == b { Ordering::Equal } else { key(a).cmp(key(b)) })
}

fn gather<F: FiniteField + Vectors>(
    field: &F,
    f: &Coordinates,
    cx: &Context,
) -> Result<Sparse<F::Element>, Interrupted> {
    if field.degree() == 1 {
        return Ok(f.map(field, |c| field.integer(c.numerator())));
    }
    let elements = (1..f.len()).filter(|&term| f.first_difference(term) < f.variables() - 1).count();
    cx.afford(8.0 * field.width() as f64 * elements as f64)?;
    f.gather(field, &Rational::ZERO, |powers| {
        Ok(field.element(&Vec::from_iter(powers.drain(..).map(|c| c.into_parts().0))))
    })
}
