//! Absolute factors of a polynomial that is irreducible over a number field or a finite field.
//!
//! They are conjugate, so their number `s` divides the coordinates of each vertex of the Newton polytope. Over GF(q)
//! their field is GF(q^s), and `s` also divides the degree of each simple factor of a univariate image; the prime
//! divisors of the resulting bound are tried one by one. Over a number field they are among the absolute factors of the
//! norm.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    integer::primes::{factor_word, gcd_word},
    ring::FiniteField,
    sparse::Sparse,
};
use polyfac_galois::construct;
use polyfac_rings::{BaseField, Coordinates, Poly, Powers, Tower, coordinates};

use crate::{
    dispatch::{self, Depth},
    multivariate::witnesses,
};

/// The images in one variable that are tried before any extension is.
const IMAGES: usize = 6;

/// One of several conjugate factors.
pub struct Conjugate {
    /// The monic minimal polynomial of a generator of the factor's field, in one variable over the given field.
    pub modulus: Poly,
    /// The given field with that generator.
    pub field: Tower,
    /// Monic, in the generators of that field.
    pub factor: Coordinates,
}

/// How a monic `f` that is irreducible over `tower` splits over its algebraic closure; `None` if it does not.
pub fn split_over(tower: &Tower, f: &Poly, cx: &Context) -> Result<Option<Conjugate>, Interrupted> {
    let ends = [0, f.len() - 1].into_iter().flat_map(|term| f.monomial(term));
    let bound = ends.chain(f.exponent_ranges().iter().map(|range| range.1)).fold(0, gcd_word);
    if bound == 1 {
        return Ok(None);
    } else if let Some((modulus, factor)) = linear_factor(tower, f) {
        return Ok(Some(Conjugate { field: tower.extend(&modulus, cx)?, modulus, factor }));
    } else if stays_whole_when_deflated(tower, f, cx)? {
        return Ok(None);
    }
    match tower.field().prime() {
        Some(_) => in_extensions(tower, f, bound_by_images(tower.field(), f, bound, cx)?, cx),
        None => through_norm(tower, f, &|norm| super::split(norm, cx), cx),
    }
}

/// Whether the absolute irreducibility of some deflations of `f` proves that of `f`.
fn stays_whole_when_deflated(tower: &Tower, f: &Poly, cx: &Context) -> Result<bool, Interrupted> {
    let Some(witnesses) = witnesses(&f.support(), cx) else { return Ok(false) };
    for steps in witnesses {
        let deflate = |old: &[u64], new: &mut [u64]| (0..old.len()).for_each(|v| new[v] = old[v] / steps[v]);
        if split_over(tower, &f.substitute(f.variables(), &deflate), cx)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// For an `f` in just one variable `x`: `f` as a univariate modulus, and the factor `x - a`, for a new generator `a`
/// that is its root.
pub fn linear_factor(tower: &Tower, f: &Poly) -> Option<(Poly, Coordinates)> {
    let [only] = Vec::from_iter((0..f.variables()).filter(|&v| f.degree(v) > 0))[..] else { return None };
    let (field, root) = (tower.field(), f.variables() + tower.degrees().len());
    let factor = field.sub(&field.variable(root + 1, only), &field.variable(root + 1, root));
    Some((f.substitute(1, &|old, new| new[0] = old[only]), field.scatter(&factor).in_first_variables(root + 1)))
}

/// A divisor of `bound` that the number `s` of conjugates still divides. A simple root of an image lies on exactly one
/// conjugate, so `s` divides its degree.
fn bound_by_images(field: &BaseField, f: &Poly, mut bound: u64, cx: &Context) -> Result<u64, Interrupted> {
    let (galois, mut random) = (field.galois().expect("the field is finite"), cx.random());
    let occurring = Vec::from_iter((0..f.variables()).filter(|&v| f.degree(v) > 0));
    let main = occurring.iter().copied().min_by_key(|&v| f.degree(v)).expect("it is not constant");
    for _ in 0..IMAGES {
        let mut image = f.clone();
        for &v in occurring.iter().filter(|&&v| v != main) {
            image = field.compose(&image, v, &field.element(f.variables(), &galois.random(&mut random)), cx)?;
        }
        if !image.is_empty() {
            let image = image.substitute(1, &|old, new| new[0] = old[main]);
            let powers = dispatch::split(field, &image, Depth::Factors, &cx.quiet())?.1;
            bound = powers.iter().filter(|power| power.1 == 1).map(|power| power.0.degree(0)).fold(bound, gcd_word);
        }
        if bound == 1 {
            break;
        }
    }
    Ok(bound)
}

/// Finds the number of conjugates one prime divisor of `bound` at a time, by factoring over extensions.
fn in_extensions(tower: &Tower, f: &Poly, bound: u64, cx: &Context) -> Result<Option<Conjugate>, Interrupted> {
    let (mut found, mut count) = (None, 1);
    for (prime, exponent) in factor_word(bound) {
        for _ in 0..exponent {
            let (degree, factor) = (count * prime as usize, |field: &_, f: &_| dispatch::monic_factors(field, f, cx));
            let Some(conjugate) = in_extension(tower, f, degree, &factor, cx)? else { break };
            (found, count) = (Some(conjugate), degree);
        }
    }
    Ok(found)
}

/// The extension of a finite field by the sparsest modulus of a degree, and that modulus.
pub fn larger_field(tower: &Tower, degree: usize, cx: &Context) -> Result<(Tower, Poly), Interrupted> {
    let modulus =
        tower.field().from_flat(construct::sparsest(tower.field().galois().expect("it is finite"), degree, cx)?);
    Ok((tower.extend(&modulus, cx)?, modulus))
}

/// The least factor of `f` over the [`larger_field`] of this degree, if `f` has exactly `degree` factors there.
pub fn in_extension<E: From<Interrupted>>(
    tower: &Tower,
    f: &Poly,
    degree: usize,
    factor: &dyn Fn(&BaseField, &Poly) -> Result<Powers, E>,
    cx: &Context,
) -> Result<Option<Conjugate>, E> {
    let (field, modulus) = larger_field(tower, degree, cx)?;
    let factors = Some(factor(field.field(), &tower.include(f, &field, cx)?)?).filter(|all| all.len() == degree);
    let factors: Result<Vec<_>, _> = factors.iter().flatten().map(|power| field.export(&power.0, cx)).collect();
    Ok(factors?.into_iter().min_by(coordinates::compare).map(|factor| Conjugate { modulus, field, factor }))
}

/// A method that finds an absolute factor over Q.
type OverRationals<'a, E> = &'a dyn Fn(&Sparse<Integer>) -> Result<Option<super::Conjugates>, E>;

/// The absolute factor in characteristic zero, from that which `split` finds for the irreducible over Q that `f`
/// divides.
pub fn through_norm<E: From<Interrupted>>(
    tower: &Tower,
    f: &Poly,
    split: OverRationals<E>,
    cx: &Context,
) -> Result<Option<Conjugate>, E> {
    let (field, variables) = (tower.field(), f.variables());
    let mut norm = field.norm(f, cx)?;
    if field.degree() > 1 {
        norm = BaseField::RATIONALS.squarefree_parts(&norm, cx)?.swap_remove(0).0;
    }
    let Some(super::Conjugates { field: minimal, factor }) = split(norm.terms())? else { return Ok(None) };
    let minimal = field.monic(field.from_integers(&minimal), cx)?;
    if tower.degrees().is_empty() {
        return Ok(Some(Conjugate { field: tower.extend(&minimal, cx)?, modulus: minimal, factor }));
    }
    // Each factor of the minimal polynomial stands for the absolute factors of one conjugate of `f`.
    let (factor, wide) = (field.embed(&factor, cx)?, f.in_first_variables(variables + 1));
    for (modulus, _) in dispatch::monic_factors(field, &minimal, cx)?.into_iter().filter(|(m, _)| m.degree(0) > 1) {
        let divisor = modulus.in_last_variables(variables + 1);
        if field.resultant(&divisor, &factor, variables, cx)? == wide {
            let factor = tower.export(&field.remainder(factor, &divisor, variables, cx)?, cx)?;
            let factor = factor.move_variable(variables, variables + tower.degrees().len());
            return Ok(Some(Conjugate { field: tower.extend(&modulus, cx)?, modulus, factor }));
        }
    }
    Ok(None)
}
