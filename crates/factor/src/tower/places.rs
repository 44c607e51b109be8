//! Reordering and grouping the places of [`Terms`], over any field. A *place* is a position in the exponent vector.

use std::{cmp::Ordering, collections::BTreeMap};

use polyfac_algebra::{
    Integer, Rational,
    ring::Rationals,
    sparse::{Sparse, TermSum},
};
use polyfac_rings::number_field::lcm;

use crate::multivariate::Terms;

/// One, in `width` places.
pub fn one(width: usize) -> Terms {
    Sparse::constant(width, Rational::ONE)
}

/// The symbol at `place`.
pub fn symbol(width: usize, place: usize) -> Terms {
    let mut symbol = one(width);
    symbol.shift(place, 1);
    symbol
}

/// `f` with `count` new places before the place `at`.
pub fn insert(f: &Terms, at: usize, count: usize) -> Terms {
    f.substitute(f.variables() + count, |old, new| {
        new[..at].copy_from_slice(&old[..at]);
        new[at + count..].copy_from_slice(&old[at..]);
    })
}

/// `f` in its last `width` places, with new ones in front if it has fewer. Those that go must not occur.
pub fn align(f: &Terms, width: usize) -> Terms {
    let shared = width.min(f.variables());
    f.substitute(width, |old, new| new[width - shared..].copy_from_slice(&old[old.len() - shared..]))
}

/// `f` in its first `width` places. The others must not occur.
pub fn first(f: &Terms, width: usize) -> Terms {
    f.substitute(width, |old, new| new.copy_from_slice(&old[..width]))
}

/// `f` with the place `from` taken out and put back at `to`.
pub fn relocate(f: &Terms, from: usize, to: usize) -> Terms {
    f.substitute(f.variables(), |old, new| {
        new.copy_from_slice(old);
        if from < to { new[from..=to].rotate_left(1) } else { new[to..=from].rotate_right(1) }
    })
}

/// `f` times a monomial.
pub fn times_monomial(mut f: Terms, exponents: &[u64]) -> Terms {
    exponents.iter().enumerate().filter(|power| *power.1 > 0).for_each(|(place, &e)| f.shift(place, e as i64));
    f
}

/// `f` as a sum of monomials times coefficients, in descending order. `outer(place, e)` is the part of the exponent `e`
/// that goes to the monomial; the rest stays in the coefficient.
pub fn collect(f: &Terms, outer: impl Fn(usize, u64) -> u64) -> Vec<(Vec<u64>, Terms)> {
    let mut parts = BTreeMap::new();
    for (term, c) in f.coefficients().iter().enumerate() {
        let key: Vec<u64> = f.monomial(term).enumerate().map(|(place, exponent)| outer(place, exponent)).collect();
        let inner: Vec<u64> = f.monomial(term).zip(&key).map(|(exponent, taken)| exponent - taken).collect();
        parts.entry(key).or_insert_with(|| TermSum::from(Sparse::zero(f.variables()))).push(
            &Rationals,
            inner,
            c.clone(),
        );
    }
    parts.into_iter().rev().map(|(key, sum)| (key, sum.finish(&Rationals))).collect()
}

/// The leading coefficient with respect to the first `variables` places.
pub fn lead(f: &Terms, variables: usize) -> Terms {
    let mut sum = TermSum::from(Sparse::zero(f.variables()));
    for term in (0..f.len()).take_while(|&term| term == 0 || f.first_difference(term) >= variables) {
        let inner = f.monomial(term).enumerate().map(|(place, e)| if place < variables { 0 } else { e });
        sum.push(&Rationals, inner, f.coefficients()[term].clone());
    }
    sum.finish(&Rationals)
}

/// Whether none of the first `variables` places occurs.
pub fn is_free(f: &Terms, variables: usize) -> bool {
    f.is_empty() || f.monomial(0).take(variables).all(|exponent| exponent == 0)
}

/// The polynomial in one place with these coefficients, lowest first.
pub fn from_coefficients(coefficients: &[Integer]) -> Terms {
    from_coordinates(coefficients, &[coefficients.len()])
}

/// The polynomial with these coefficients of the monomials below `degrees`, in ascending order.
pub fn from_coordinates(coordinates: &[Integer], degrees: &[usize]) -> Terms {
    let mut sum = TermSum::from(Sparse::zero(degrees.len()));
    for (index, c) in coordinates.iter().enumerate().rev() {
        sum.push(&Rationals, exponents(index, degrees), c.clone().into());
    }
    sum.finish(&Rationals)
}

/// The inverse of [`from_coordinates`], for `f` times its least common denominator.
pub fn coordinates(f: &Terms, degrees: &[usize]) -> Vec<Integer> {
    let (common, mut dense) = (denominator(f.coefficients()), vec![Integer::ZERO; degrees.iter().product()]);
    for (term, c) in f.coefficients().iter().enumerate() {
        dense[index(f.monomial(term), degrees)] = c.numerator() * (&common / c.denominator());
    }
    dense
}

/// The least common denominator.
pub fn denominator(values: &[Rational]) -> Integer {
    values.iter().filter(|c| !c.is_int()).fold(Integer::ONE, |common, c| lcm(common, &c.denominator().clone().into()))
}

/// The rank of a monomial among those below `degrees`.
pub fn index(monomial: impl Iterator<Item = u64>, degrees: &[usize]) -> usize {
    monomial.zip(degrees).fold(0, |index, (exponent, degree)| index * degree + exponent as usize)
}

/// The monomial of that rank.
pub fn exponents(index: usize, degrees: &[usize]) -> impl Iterator<Item = u64> {
    (0..degrees.len())
        .map(move |place| (index / degrees[place + 1..].iter().product::<usize>() % degrees[place]) as u64)
}

/// Compares the coefficients of the first monomial at which they differ.
pub fn by_coefficients(f: &Terms, g: &Terms) -> Ordering {
    let (a, b) = (f.coefficients(), g.coefficients());
    let differ = |&term: &usize| a[term] != b[term] || f.monomial(term).ne(g.monomial(term));
    let term = (0..a.len().min(b.len())).find(differ).unwrap_or(a.len().min(b.len()));
    let ahead = match (term < a.len(), term < b.len()) {
        (true, true) => f.monomial(term).cmp(g.monomial(term)),
        (false, false) => return Ordering::Equal,
        (f_has_more, g_has_more) => f_has_more.cmp(&g_has_more),
    };
    match ahead {
        Ordering::Equal => a[term].cmp(&b[term]),
        Ordering::Greater => a[term].cmp(&Rational::ZERO),
        Ordering::Less => Rational::ZERO.cmp(&b[term]),
    }
}

/// The monic polynomial whose roots are those of a monic `f` times `scale`.
pub fn with_roots_times(f: &Terms, scale: &Rational) -> Terms {
    let (degree, mut sum) = (f.degree(0), TermSum::from(Sparse::zero(f.variables())));
    for (term, c) in f.coefficients().iter().enumerate() {
        sum.push(&Rationals, f.monomial(term), c * scale.pow((degree - f.exponent(term, 0)) as _));
    }
    sum.finish(&Rationals)
}
