//! An upper estimate of the size of a product, multiplied out.
//!
//! Its terms are at most the ways to pick a term from each piece, at most the points in the box that its degrees span,
//! and at most the monomials of its total degree. Its coefficients are at most the product of the pieces' 1-norms.

use polyfac_algebra::{Integer, IntegerExt, Rational};

use polyfac_rings::Poly;

use super::{Arithmetic, Product, scalars::bits};
use crate::{Result, limits};

/// Fails if `f g` would pass a limit.
pub fn check_pair(arithmetic: &Arithmetic, f: &Poly, g: &Poly) -> Result<()> {
    // Most products pass even if no two terms meet, and if each coefficient has all the words of its polynomial.
    let ([a, b], allowed) = ([f, g].map(|f| (f.words() + f.denominator().bits() / 64) as f64), arithmetic.cx.limits());
    let bytes = (a * g.len() as f64 + b * f.len() as f64) * (8 + arithmetic.term_bytes(0)) as f64;
    let degree = f.greatest_exponent() + g.greatest_exponent();
    if 8.0 * bytes <= allowed.memory as f64
        && 64.0 * (a + b) <= allowed.integer_bits as f64
        && limits::exponent(degree.try_into().ok()).is_ok()
    {
        return Ok(());
    }
    check_powers(arithmetic, &Rational::ONE.into(), &[(f, 1), (g, 1)])
}

/// Fails if multiplying out `product`, which is not a quotient, would pass a limit.
pub fn check(arithmetic: &Arithmetic, product: &Product) -> Result<()> {
    check_powers(arithmetic, product, &Vec::from_iter(product.pieces.iter().map(|(piece, n)| (piece, *n))))
}

/// The same with `pieces` in place of its own.
fn check_powers(arithmetic: &Arithmetic, product: &Product, pieces: &[(&Poly, i64)]) -> Result<()> {
    let (variables, field_degree) = (arithmetic.variables, arithmetic.field.degree() as f64);
    let mut boxed = field_degree;
    let ranges: Vec<_> = pieces.iter().map(|(piece, _)| piece.exponent_ranges()).collect();
    for place in 0..variables {
        let (mut degree, mut span) = (product.exponent(place), 0);
        for ((_, exponent), ranges) in pieces.iter().zip(&ranges) {
            let (least, greatest) = ranges[place];
            degree = limits::exponent(exponent.checked_mul(greatest as i64).and_then(|more| more.checked_add(degree)))?;
            span += exponent * (greatest - least) as i64;
        }
        boxed *= span as f64 + 1.0;
    }
    if matches!(pieces, [] | [(_, 1)]) && bits(&product.scalar) <= 64 {
        return Ok(());
    }

    let (mut picks, mut total_degree, mut height) = (field_degree, 0.0, bits(&product.scalar) as f64);
    for (piece, exponent) in pieces {
        let exponent = *exponent as f64;
        total_degree += exponent * piece.total_degree(variables) as f64;
        picks *= multisets(piece.len() as f64, exponent);
        height += exponent * piece.log_height();
    }
    let simplex = field_degree * multisets(variables as f64 + 1.0, total_degree);
    let height = arithmetic.domain.prime().map_or(height, Integer::log2);
    limits::bytes(picks.min(boxed).min(simplex) * (arithmetic.term_bytes(0) as f64 + height / 8.0), arithmetic.cx)?;
    limits::integer_bits(height, arithmetic.cx)
}

/// The ways to pick `count` things of `kinds` kinds, or infinity if that is far past every limit.
pub fn multisets(kinds: f64, count: f64) -> f64 {
    let (small, large) = (count.min(kinds - 1.0), count.max(kinds - 1.0));
    if small > 64.0 { f64::INFINITY } else { (1..=small as u32).map(|i| 1.0 + large / f64::from(i)).product() }
}
