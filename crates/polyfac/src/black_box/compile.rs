//! Polynomials as steps of a straight-line program. A product is not multiplied out.

use polyfac_algebra::{Context, Rational};
use polyfac_black_box::{Builder, Register};
use polyfac_rings::Coordinates;

use crate::{Polynomial, Result, polynomial::Product};

/// Appends the steps that compute `f`, whose variables have the values in `inputs`.
pub fn compile(builder: &mut Builder, f: &Polynomial, inputs: &[Register], cx: &Context) -> Result<Register> {
    let product = f.as_product();
    if product.is_quotient() {
        return Err(Product::not_a_polynomial());
    }
    let places = Vec::from_iter(inputs.iter().copied().chain(f.domain().symbols().map(|_| builder.generator())));
    let mut powers = Vec::from_iter(product.monomial.iter().map(|&(place, exponent)| (places[place], exponent as u64)));
    for (piece, exponent) in &product.pieces {
        let terms = f.domain().tower().export(piece, cx)?;
        powers.push((sum(builder, &terms, &places, cx)?, *exponent as u64));
    }
    let result = term(builder, &product.scalar, powers.into_iter());
    builder.check(cx)?;
    Ok(result)
}

fn sum(builder: &mut Builder, terms: &Coordinates, places: &[Register], cx: &Context) -> Result<Register> {
    let mut sum = None;
    for (index, c) in terms.coefficients().iter().enumerate() {
        builder.check(cx)?;
        let next = term(builder, c, places.iter().copied().zip(terms.monomial(index)));
        sum = Some(sum.map_or(next, |sum| builder.sum(sum, next)));
    }
    Ok(sum.unwrap_or_else(|| builder.constant(&Rational::ZERO)))
}

/// The coefficient comes last, so that terms share the products of their first powers.
fn term(builder: &mut Builder, c: &Rational, powers: impl Iterator<Item = (Register, u64)>) -> Register {
    let mut monomial = None;
    for (base, exponent) in powers.filter(|power| power.1 > 0) {
        let power = builder.power(base, exponent);
        monomial = Some(monomial.map_or(power, |monomial| builder.product(monomial, power)));
    }
    match monomial {
        Some(monomial) if c.is_one() => monomial,
        _ => {
            let c = builder.constant(c);
            monomial.map_or(c, |monomial| builder.product(monomial, c))
        }
    }
}
