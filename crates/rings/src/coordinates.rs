//! Polynomials written out over the prime field, for text, certificates and changes of basis.

use std::cmp::Ordering;

use polyfac_algebra::{
    Integer, IntegerExt, Rational,
    ring::{FiniteField, Rationals},
    sparse::{Sparse, TermSum},
};

/// A polynomial whose last variables are the generators of its field, with exponents below their degrees. In
/// characteristic `p` the coefficients are the integers in `[0, p)`.
pub type Coordinates = Sparse<Rational>;

/// One, in so many variables.
pub fn one(variables: usize) -> Coordinates {
    Sparse::constant(variables, Rational::ONE)
}

/// Variable number `index` of so many.
pub fn symbol(variables: usize, index: usize) -> Coordinates {
    let mut symbol = one(variables);
    symbol.shift(index, 1);
    symbol
}

/// The polynomial in one variable with these coefficients, lowest first.
pub fn from_integers(coefficients: &[Integer]) -> Coordinates {
    Sparse::univariate(coefficients.iter().cloned().map(Rational::from).collect(), Rational::is_zero)
}

/// The coefficients, lowest first, of an `f` in the first variable alone, times its least common denominator.
pub fn to_integers(f: &Coordinates) -> Vec<Integer> {
    cleared(&f.to_dense(&Rationals, 0)).0
}

/// The least common multiple of two positive integers.
pub fn lcm(a: Integer, b: &Integer) -> Integer {
    if b.is_one() || a == *b { a } else { b / a.gcd_with(b) * a }
}

/// The least common denominator.
pub fn denominator(values: &[Rational]) -> Integer {
    values.iter().filter(|c| !c.is_int()).fold(Integer::ONE, |common, c| lcm(common, &c.denominator().clone().into()))
}

/// The numerator of `c` over a multiple of its denominator.
pub fn numerator_over(c: &Rational, common: &Integer) -> Integer {
    if common.is_one() { c.numerator().clone() } else { c.numerator() * (common / c.denominator()) }
}

/// The numerators over the least common denominator, and that.
pub fn cleared(values: &[Rational]) -> (Vec<Integer>, Integer) {
    let common = denominator(values);
    (values.iter().map(|c| numerator_over(c, &common)).collect(), common)
}

/// `numerator / denominator`, for a denominator that is not zero.
pub fn ratio(numerator: Integer, denominator: &Integer) -> Rational {
    if denominator.is_one() { numerator.into() } else { Rational::from(numerator) / denominator }
}

/// The rank of a monomial among those below `degrees`.
pub fn index(monomial: impl Iterator<Item = u64>, degrees: &[usize]) -> usize {
    monomial.zip(degrees).fold(0, |index, (exponent, degree)| index * degree + exponent as usize)
}

/// The monomial of that rank.
pub fn exponents(index: usize, degrees: &[usize]) -> impl Iterator<Item = u64> {
    (0..degrees.len()).map(move |v| (index / degrees[v + 1..].iter().product::<usize>() % degrees[v]) as u64)
}

/// Compares the coefficients of the greatest monomial at which they differ.
pub fn compare(f: &Coordinates, g: &Coordinates) -> Ordering {
    f.compare_by(g, &Rational::ZERO, Ord::cmp)
}

/// The monic polynomial whose roots are those of a monic `f` times `scale`.
pub fn with_roots_times(f: &Coordinates, scale: &Rational) -> Coordinates {
    let (degree, mut sum) = (f.degree(0), TermSum::from(Sparse::zero(f.variables())));
    for (term, c) in f.coefficients().iter().enumerate() {
        sum.push(&Rationals, f.monomial(term), c * scale.pow((degree - f.exponent(term, 0)) as _));
    }
    sum.finish(&Rationals)
}

/// The coordinates of a polynomial over a finite field.
pub fn over_finite_field<F: FiniteField>(field: &F, f: &Sparse<F::Element>) -> Coordinates {
    let mut coordinates = Vec::new();
    if field.degree() == 1 {
        return f.map(&Rationals, |c| {
            field.coordinates(c, &mut coordinates);
            coordinates.swap_remove(0).into()
        });
    }
    f.scatter(&Rationals, |c, values| {
        field.coordinates(c, &mut coordinates);
        values.extend(coordinates.drain(..).map(Rational::from));
    })
}
