//! The image on a plane, and linear Hensel lifting of its factors modulo powers of `y`.
//!
//! A polynomial is a list of rows: row `k` is its coefficient of `y^k`, a polynomial in `x`. The lift takes about
//! `r s^2` products of rows for `r` factors and precision `s`, which is less than the checker needs to multiply back.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    poly::{
        division::{quotient, remainder},
        gcd::inverse_modulo,
    },
    ring::{FiniteField, Ring},
};
use polyfac_galois::FieldPolynomials;
use polyfac_rings::Coordinates;

use super::Element;

/// The first `precision` rows of `f`, with `point + slopes y` for each variable but `x`.
pub(super) fn image<P: FieldPolynomials>(
    ring: &P,
    f: &Coordinates,
    x: usize,
    (point, slopes, generators): (&[Element], &[Element], &[Element]),
    precision: usize,
    cx: &Context,
) -> Result<Vec<P::Poly>, Interrupted> {
    let field = ring.base();
    let lines = point.iter().zip(slopes).map(|(start, slope)| ring.collect([start, slope].map(|c| field.element(c))));
    let values: Vec<_> = lines.chain(generators.iter().map(|root| ring.collect([field.element(root)]))).collect();
    let times = |a: &P::Poly, b: &P::Poly| ring.slice(&ring.mul(a, b), 0..precision);
    let mut rows = vec![vec![field.zero(); f.degree(x) as usize + 1]; precision];
    for (term, c) in f.coefficients().iter().enumerate() {
        cx.check()?;
        let mut series = ring.collect([field.integer(c.numerator())]);
        for (place, exponent) in f.monomial(term).enumerate().filter(|&(place, exponent)| place != x && exponent > 0) {
            let power = (0..exponent.ilog2()).rev().fold(values[place].clone(), |power, bit| {
                let square = times(&power, &power);
                if exponent >> bit & 1 == 1 { times(&square, &values[place]) } else { square }
            });
            series = times(&series, &power);
        }
        for (row, c) in rows.iter_mut().zip(ring.coefficients(&series)) {
            let sum = &mut row[f.exponent(term, x) as usize];
            *sum = field.add(sum, &c);
        }
    }
    Ok(rows.into_iter().map(|row| ring.collect(row)).collect())
}

/// Lifts the coprime monic factors of the first row, given as flat vectors, to monic factors of all the rows. Entry
/// `[i][j][k]` of the answer is the coefficient of `x^j y^k` in factor `i`.
pub(super) fn factors<P: FieldPolynomials>(
    ring: &P,
    rows: &[P::Poly],
    first: &[Vec<Integer>],
    cx: &Context,
) -> Result<Vec<Vec<Vec<Element>>>, Interrupted> {
    let (field, degree, zero) = (ring.base(), ring.degree(&rows[0]), ring.collect([]));
    let import = |flat: &Vec<Integer>| ring.collect(flat.chunks(field.degree()).map(|c| field.element(c)));
    let mut factors: Vec<Vec<P::Poly>> = first.iter().map(|flat| vec![import(flat)]).collect();
    let mut inverses = Vec::new();
    for g in &factors {
        let cofactor = remainder(ring, quotient(ring, &rows[0], &g[0]), &g[0]);
        inverses.push(inverse_modulo(ring, &cofactor, &g[0], cx)?.expect("the factors are coprime"));
    }
    // `products[i]` is the leading coefficient in `x` times the first `i` factors.
    let mut products = vec![vec![zero.clone(); rows.len()]; factors.len() + 1];
    products[0] = rows.iter().map(|row| ring.slice(row, degree..degree + 1)).collect();
    let multiply_row = |products: &mut Vec<Vec<P::Poly>>, factors: &[Vec<P::Poly>], k: usize| {
        for (i, g) in factors.iter().enumerate() {
            cx.check()?;
            let mut sum = zero.clone();
            g.iter()
                .enumerate()
                .for_each(|(j, row)| ring.add_shifted(&mut sum, &ring.mul(row, &products[i][k - j]), 0));
            products[i + 1][k] = sum;
        }
        Ok(())
    };
    multiply_row(&mut products, &factors, 0)?;
    for (k, row) in rows.iter().enumerate().skip(1) {
        multiply_row(&mut products, &factors, k)?;
        let error = ring.sub(row, &products[factors.len()][k]);
        for (g, inverse) in factors.iter_mut().zip(&inverses) {
            g.push(remainder(ring, ring.mul(&error, inverse), &g[0]));
        }
        multiply_row(&mut products, &factors, k)?;
    }
    let series = |g: &[P::Poly], j| coordinates(ring, &ring.collect(g.iter().map(|row| ring.coefficient(row, j))));
    Ok(factors.iter().map(|g| (0..ring.len(&g[0])).map(|j| series(g, j)).collect()).collect())
}

/// The coordinates of each coefficient.
pub(super) fn coordinates<P: FieldPolynomials>(ring: &P, f: &P::Poly) -> Vec<Element> {
    let element = |c| {
        let mut element = Vec::new();
        ring.base().coordinates(&c, &mut element);
        element
    };
    ring.coefficients(f).map(element).collect()
}
