//! Absolute factorisation in characteristic zero: one factor over its field of definition represents all conjugates.
//!
//! Let `f` be irreducible over Q, with `s` absolute factors. Modulo a prime, the factor through a smooth rational point
//! is absolutely irreducible, so its degree bounds `s` from above, and most often proves `s = 1`. Otherwise the
//! coefficients of such factors give the field ([`field`]), one factor is Hensel-lifted over it, and exact division
//! shows that the bound is attained.

mod field;
mod relative;

use polyfac_algebra::{
    Context, Integer, Interrupted, Rational, Value,
    integer::primes::gcd_word,
    integer_poly::{IntPoly, make_primitive},
    ring::{Rationals, Ring},
    sparse::{Sparse, TermSum},
};
use polyfac_rings::{
    Coordinates, coordinates,
    number_field::{Algebraic, NumberField},
};
use rand::Rng;

use crate::{integer, multivariate::OverNumbers, number_field};

pub use relative::{Conjugate, linear_factor, split_over};
pub use relative::{in_extension, larger_field, through_norm};

/// The absolute factors of a polynomial that is irreducible over Q, if there are several.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conjugates {
    /// The minimal polynomial of the generator: primitive, with a positive leading coefficient, lowest one first.
    pub field: IntPoly,
    /// One factor, monic, with the generator as its last variable. The generator is `-c` for the first coefficient `c`
    /// that generates the field or, if none does, for the first sum `c = c_1 + k c_2 + k^2 c_3 + ...` that does.
    pub factor: Coordinates,
}

/// A point, and the image there in one variable, which is irreducible and of the full degree.
struct Image {
    main: usize,
    /// A value for each variable; one for the main variable and for those that do not occur.
    point: Vec<u64>,
    polynomial: IntPoly,
}

/// How `f`, which is irreducible over Q, splits over the algebraic numbers; `None` if it does not.
pub fn split(f: &Sparse<Integer>, cx: &Context) -> Result<Option<Conjugates>, Interrupted> {
    let degrees: Vec<u64> = f.exponent_ranges().iter().map(|range| range.1).collect();
    // Conjugates share their Newton polytope, so their number divides the coordinates of every vertex.
    let vertices = f.monomial(0).chain(f.monomial(f.len() - 1)).chain(degrees.iter().copied());
    if vertices.chain([f.total_degree()]).fold(0, gcd_word) == 1 {
        explain!(cx, Closure, "polytope":
            "The number of conjugates divides the vertices of the Newton polytope, so it is one.");
        return Ok(None);
    }
    if let Some(found) = along_a_line(f, cx)? {
        explain!(cx, Closure, "line":
            "The exponents lie on a line, so each factor comes from a root of a polynomial in one variable.");
        return Ok(found);
    }
    let main = (0..degrees.len()).filter(|&v| degrees[v] > 0).min_by_key(|&v| degrees[v]).expect("it is not constant");
    for number in 0.. {
        cx.check()?;
        let Some(image) = Image::new(f, main, &degrees, number, cx)? else { continue };
        let Some(found) = field::find(f, &image, number, cx)? else { continue };
        explain!(cx, Closure, "point":
            "At the point {point}, with the main variable left free, the image is irreducible over Q. The factor \
             modulo a prime through one of its roots bounds the number of conjugates.",
            point = Value::list(image.point.iter().copied()));
        let field::Found::Field(field, piece) = found else { return Ok(None) };
        explain!(cx, Closure, "field":
            "A lattice finds the field of one conjugate, that of a root of {modulus}. The factor is lifted over \
             it.",
            modulus = Value::dense_in(&["θ"], field.modulus()));
        if let Some(factor) = lift(f, &degrees, &image, &field, piece, number, cx)? {
            return canonical(&field, &factor, cx).map(Some);
        }
    }
    unreachable!("the attempts do not end")
}

/// If `f` is `h(u / v) v^n` for monomials `u` and `v`, its factors are `u - a v` for the roots `a` of `h`.
fn along_a_line(f: &Sparse<Integer>, cx: &Context) -> Result<Option<Option<Conjugates>>, Interrupted> {
    let (first, last): (Vec<u64>, Vec<u64>) = (f.monomial(0).collect(), f.monomial(f.len() - 1).collect());
    let degree = first.iter().chain(&last).copied().fold(0, gcd_word);
    let Some(variable) = first.iter().position(|&exponent| exponent > 0) else { return Ok(None) };
    let position = |term: usize| f.exponent(term, variable) / (first[variable] / degree);
    let on_line = |term: usize| {
        let (k, ends) = (position(term), first.iter().zip(&last));
        f.monomial(term)
            .zip(ends)
            .all(|(e, (u, v))| (*u == 0 || *v == 0) && e == u / degree * k + v / degree * (degree - k))
    };
    if !(0..f.len()).all(on_line) {
        return Ok(None);
    }
    cx.afford(200.0 * degree as f64)?;
    let mut field = vec![Integer::ZERO; degree as usize + 1];
    f.coefficients().iter().enumerate().for_each(|(term, c)| field[position(term) as usize] = c.clone());
    make_primitive(&mut field);
    let mut sum = TermSum::from(Sparse::zero(f.variables() + 1));
    sum.push(&Rationals, first.iter().map(|u| u / degree).chain([0]), Rational::ONE);
    sum.push(&Rationals, last.iter().map(|v| v / degree).chain([1]), Rational::NEG_ONE);
    Ok(Some((degree > 1).then(|| Conjugates { field, factor: sum.finish(&Rationals) })))
}

impl Image {
    fn new(
        f: &Sparse<Integer>,
        main: usize,
        degrees: &[u64],
        number: usize,
        cx: &Context,
    ) -> Result<Option<Self>, Interrupted> {
        let (mut random, bits) = (cx.random(), (2 + f.len().ilog2() as usize / 2 + number).min(46));
        let value = |v: usize| if v == main || degrees[v] == 0 { 1 } else { random.random_range(2..2 << bits) };
        let point: Vec<u64> = (0..degrees.len()).map(value).collect();
        cx.afford((bits as f64 * f.total_degree() as f64 + 256.0) * degrees[main] as f64)?;
        let mut polynomial = vec![Integer::ZERO; degrees[main] as usize + 1];
        for (term, c) in f.coefficients().iter().enumerate() {
            cx.check()?;
            let powers = f.monomial(term).zip(&point).map(|(e, &value)| Integer::from(value).pow(e as usize));
            polynomial[f.exponent(term, main) as usize] += c * powers.product::<Integer>();
        }
        let is_good =
            !polynomial[degrees[main] as usize].is_zero() && integer::is_irreducible(&polynomial, &cx.quiet())?;
        Ok(is_good.then_some(Self { main, point, polynomial }))
    }
}

/// The factor of `f` over `field` whose image is `piece`, or else any factor of the image that has the right degree.
fn lift(
    f: &Sparse<Integer>,
    degrees: &[u64],
    image: &Image,
    field: &NumberField,
    piece: Option<Vec<Algebraic>>,
    number: usize,
    cx: &Context,
) -> Result<Option<Sparse<Algebraic>>, Interrupted> {
    let degree = (image.polynomial.len() - 1) / field.degree();
    let lead = &image.polynomial[image.polynomial.len() - 1];
    let mut rest: Vec<_> = image.polynomial.iter().map(|c| field.element(vec![c.clone()], lead.clone())).collect();
    let piece = match piece {
        Some(piece) => Some(piece),
        None => number_field::factor(field, &rest, &cx.quiet())?
            .into_iter()
            .map(|power| power.0)
            .find(|g| g.len() == degree + 1),
    };
    let Some(piece) = piece else { return Ok(None) };
    for top in (degree..rest.len()).rev() {
        cx.check()?;
        for (offset, c) in piece[..degree].iter().enumerate() {
            rest[top - degree + offset] = field.sub(&rest[top - degree + offset], &field.mul(c, &rest[top]));
        }
    }
    let others = (0..degrees.len()).filter(|&v| v != image.main && degrees[v] > 0);
    let point: Vec<u64> = others.map(|v| image.point[v]).collect();
    let monic = f.map(field, |c| field.element(vec![c.clone()], f.coefficients()[0].clone()));
    let factors = OverNumbers(field.clone()).lift_pieces(
        monic,
        image.main,
        &point,
        &[piece, rest.split_off(degree)],
        number,
        cx,
    )?;
    Ok(factors.and_then(|factors| factors.into_iter().find(|factor| factor.degree(image.main) == degree as u64)))
}

/// Rewrites a monic factor over the field of its coefficients, in the canonical generator of [`Conjugates::factor`].
pub fn canonical(field: &NumberField, factor: &Sparse<Algebraic>, cx: &Context) -> Result<Conjugates, Interrupted> {
    let coefficients = factor.coefficients();
    let singles = coefficients.iter().filter(|c| c.numerator().len() > 1).cloned();
    let sum = |k: u64| {
        coefficients[1..].iter().rfold(field.zero(), |sum, c| field.add(&field.mul(&sum, &field.integer(&k.into())), c))
    };
    for generator in singles.chain((1..).map(sum)) {
        let powers = field.powers(&field.neg(&generator), coefficients, cx)?;
        let Some(expressions) = powers.expressions else { continue };
        let mut expressions = expressions.into_iter();
        let factor = factor.scatter(&Rationals, |_, values| values.extend(expressions.next().into_iter().flatten()));
        return Ok(Conjugates { field: coordinates::cleared(&powers.minimal).0, factor });
    }
    unreachable!("the coefficients generate the field")
}
