//! Absolute factors of a polynomial that is irreducible over a number field or a finite field.
//!
//! They are conjugate, so their number `s` divides the coordinates of each vertex of the Newton polytope. Over GF(q)
//! their field is GF(q^s), and `s` also divides the degree of each simple factor of a univariate image; the prime
//! divisors of the resulting bound are tried one by one. Over a number field they are among the absolute factors of the
//! norm.

use polyfac_algebra::{
    Context, Integer, Interrupted, Rational,
    integer::primes::{factor_word, gcd_word},
    ring::{FiniteField, Integers, Rationals, Ring},
    sparse::{Sparse, TermSum},
};
use polyfac_galois::{GaloisField, construct};

use crate::{
    multivariate::{Engine, Split, Terms, witnesses},
    tower::{Tower, places},
};

/// The images in one variable that are tried before any extension is.
const IMAGES: usize = 6;

/// One of several conjugate factors.
pub struct Conjugate {
    /// The monic minimal polynomial of a generator of the factor's field, in one variable over the given field.
    pub modulus: Terms,
    /// The given field with that generator.
    pub field: Tower,
    /// Monic.
    pub factor: Terms,
}

/// How a monic `f` that is irreducible over `field` splits over its algebraic closure; `None` if it does not.
pub fn split_over(field: &Tower, f: &Terms, cx: &Context) -> Result<Option<Conjugate>, Interrupted> {
    let variables = f.variables() - field.degrees().len();
    let degrees: Vec<u64> = f.exponent_ranges().iter().take(variables).map(|range| range.1).collect();
    let ends = [0, f.len() - 1].into_iter().flat_map(|term| f.monomial(term).take(variables));
    let bound = ends.chain(degrees.iter().copied()).fold(0, gcd_word);
    let occurring: Vec<usize> = (0..variables).filter(|&v| degrees[v] > 0).collect();
    if bound == 1 {
        return Ok(None);
    } else if let Some((modulus, factor)) = linear_factor(field, f) {
        return Ok(Some(Conjugate { field: field.extend(&modulus, cx)?, modulus, factor }));
    }
    if stays_whole_when_deflated(field, f, variables, cx)? {
        return Ok(None);
    }
    match field.finite_field() {
        Some(finite) => {
            let bound = bound_by_images(finite, &field.import(f, cx)?, &occurring, bound, cx)?;
            in_extensions(field, f, bound, cx)
        }
        None => through_norm(field, f, |norm| super::split(norm, cx), cx),
    }
}

/// Whether the absolute irreducibility of some deflations of `f` proves that of `f`.
fn stays_whole_when_deflated(field: &Tower, f: &Terms, variables: usize, cx: &Context) -> Result<bool, Interrupted> {
    let mut support = TermSum::from(Sparse::zero(variables));
    (0..f.len()).for_each(|term| support.push(&Rationals, f.monomial(term).take(variables), Rational::ONE));
    let Some(witnesses) = witnesses(&support.finish(&Rationals), cx) else { return Ok(false) };
    for steps in witnesses {
        let deflated = f.substitute(f.variables(), |old, new| {
            new.copy_from_slice(old);
            new.iter_mut().zip(&steps).for_each(|(exponent, step)| *exponent /= step);
        });
        if split_over(field, &deflated, cx)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// For an `f` in just one variable `x`: `f` as a univariate modulus, and the factor `x - a`, for a new generator `a`
/// that is its root.
pub fn linear_factor(field: &Tower, f: &Terms) -> Option<(Terms, Terms)> {
    let variables = f.variables() - field.degrees().len();
    let [only] = Vec::from_iter((0..variables).filter(|&v| f.degree(v) > 0))[..] else { return None };
    let modulus = places::align(&places::relocate(f, only, variables - 1), field.degrees().len() + 1);
    let [variable, root] = [only, f.variables()].map(|place| places::symbol(f.variables() + 1, place));
    Some((modulus, field.sub(&variable, &root)))
}

/// A divisor of `bound` that the number `s` of conjugates still divides. A simple root of an image lies on exactly one
/// conjugate, so `s` divides its degree.
fn bound_by_images(
    field: &GaloisField,
    f: &Terms,
    occurring: &[usize],
    mut bound: u64,
    cx: &Context,
) -> Result<u64, Interrupted> {
    let (degree, mut random) = (field.degree(), cx.random());
    let main = occurring.iter().copied().min_by_key(|&v| f.degree(v)).expect("it is not constant");
    cx.afford(200.0 * degree as f64 * f.degree(main) as f64)?;
    let generator = field.element(&Vec::from_iter((0..degree).map(|index| Integer::from(u8::from(index == 1)))));
    for _ in 0..IMAGES {
        let mut point: Vec<_> = (0..f.variables()).map(|_| field.random(&mut random)).collect();
        point[f.variables() - usize::from(degree > 1)..].fill(generator.clone());
        let mut image = vec![field.zero(); f.degree(main) as usize + 1];
        for (term, c) in f.coefficients().iter().enumerate() {
            cx.check()?;
            let powers = f.monomial(term).enumerate().filter(|&(place, exponent)| place != main && exponent > 0);
            let times = |value, (place, e): (usize, u64)| field.mul(&value, &field.pow(&point[place], &e.into()));
            let slot = &mut image[f.exponent(term, main) as usize];
            *slot = field.add(slot, &powers.fold(field.integer(c.numerator()), times));
        }
        while image.pop_if(|c| field.is_zero(c)).is_some() {}
        if !image.is_empty() {
            let factors = field.factor(&Vec::from_iter(image.into_iter().flatten()), None, &cx.quiet())?.factors;
            let simple = factors.iter().filter(|factor| factor.multiplicity == 1);
            bound = simple.map(|factor| (factor.coefficients.len() / degree - 1) as u64).fold(bound, gcd_word);
        }
        if bound == 1 {
            break;
        }
    }
    Ok(bound)
}

/// Finds the number of conjugates one prime divisor of `bound` at a time, by factoring over extensions.
fn in_extensions(field: &Tower, f: &Terms, bound: u64, cx: &Context) -> Result<Option<Conjugate>, Interrupted> {
    let (mut found, mut count) = (None, 1);
    for (prime, exponent) in factor_word(bound) {
        for _ in 0..exponent {
            let degree = count * prime as usize;
            let Some(conjugate) = in_extension(field, f, degree, |larger, f| larger.factor(f, cx), cx)? else { break };
            (found, count) = (Some(conjugate), degree);
        }
    }
    Ok(found)
}

/// The extension of a finite field by the sparsest modulus of a degree, and that modulus.
pub fn larger_field(field: &Tower, degree: usize, cx: &Context) -> Result<(Tower, Terms), Interrupted> {
    let (finite, shape) =
        (field.finite_field().expect("it is finite"), [&[degree + 1], field.model().degrees()].concat());
    let modulus = field.export(places::from_coordinates(&construct::sparsest(finite, degree, cx)?, &shape), cx)?;
    Ok((field.extend(&modulus, cx)?, modulus))
}

/// The least factor of `f` over the [`larger_field`] of this degree, if `f` has exactly `degree` factors there.
pub fn in_extension<E: From<Interrupted>>(
    field: &Tower,
    f: &Terms,
    degree: usize,
    factor: impl FnOnce(&Tower, &Terms) -> Result<Split, E>,
    cx: &Context,
) -> Result<Option<Conjugate>, E> {
    let (field, modulus) = larger_field(field, degree, cx)?;
    let factors = Some(factor(&field, &places::insert(f, f.variables(), 1))?.1).filter(|all| all.len() == degree);
    let least = factors.into_iter().flatten().map(|power| power.0).min_by(places::by_coefficients);
    Ok(least.map(|factor| Conjugate { modulus, field, factor }))
}

/// The absolute factor in characteristic zero, from that which `split` finds for the irreducible over Q that `f`
/// divides.
pub fn through_norm<E: From<Interrupted>>(
    field: &Tower,
    f: &Terms,
    split: impl FnOnce(&Sparse<Integer>) -> Result<Option<super::Conjugates>, E>,
    cx: &Context,
) -> Result<Option<Conjugate>, E> {
    let (count, mut norm) = (field.degrees().len(), field.norm(f, cx)?);
    let variables = norm.variables();
    if field.degree() > 1 {
        norm = field.prime_field(cx).squarefree(&norm, cx)?.1.swap_remove(0).0;
    }
    let common = places::denominator(norm.coefficients());
    let norm = norm.map(&Integers(cx.tuning()), |c| c.numerator() * (&common / c.denominator()));
    let Some(super::Conjugates { field: minimal, factor }) = split(&norm)? else { return Ok(None) };
    let mut minimal = places::insert(&places::from_coefficients(&minimal), 1, count);
    minimal.scale(&Rationals, &(Rational::ONE / &minimal.coefficients()[0]));
    if count == 0 {
        return Ok(Some(Conjugate { field: field.extend(&minimal, cx)?, modulus: minimal, factor }));
    }
    // Each factor of the minimal polynomial stands for the absolute factors of one conjugate of `f`.
    let (factor, wide) = (places::insert(&factor, variables + 1, count), places::insert(f, variables, 1));
    for (modulus, _) in field.factor(&minimal, cx)?.1.into_iter().filter(|(modulus, _)| modulus.degree(0) > 1) {
        let divisor = places::align(&modulus, factor.variables());
        if field.resultant(&divisor, &factor, variables, cx)? == wide {
            let factor = places::relocate(&field.remainder(factor, &divisor, variables, cx)?, variables, f.variables());
            return Ok(Some(Conjugate { field: field.extend(&modulus, cx)?, modulus, factor }));
        }
    }
    Ok(None)
}
