//! The one place that sends a polynomial over a [`BaseField`] to the algorithm for its field and number of variables.

use std::cmp::Ordering;

use polyfac_algebra::{
    Context, Integer, Interrupted,
    poly::Factored,
    ring::{Integers, Ring},
    sort::IndirectSort,
    sparse::Sparse,
};
use polyfac_rings::{BaseField, Element, Poly, Powers, Representation, with_finite_field};

use crate::{
    integer,
    multivariate::{self, FactoringRing, OverField, OverIntegers, OverNumbers},
    number_field,
};

/// A power of the variable up to this is left to the dense algorithms. A higher one is divided out first.
const MOST_DENSE_ZEROS: u64 = 1 << 10;
/// An estimate for one coefficient of a dense polynomial over a number field.
const ALGEBRAIC_BYTES: f64 = 200.0;

/// A constant times powers of pairwise coprime [normalised](BaseField::normalize) polynomials.
pub type Split = (Poly, Powers);

/// How far to split a polynomial.
#[derive(Clone, Copy)]
pub enum Depth {
    /// Into irreducibles.
    Factors,
    /// The same, but those above this degree may be left together.
    UpTo(usize),
    /// Into square-free parts.
    Squarefree,
    /// Only the linear factors are wanted, in one variable. Others may be left together or left out.
    Linear,
}

/// Splits an `f` that is not zero. If it [is flat](BaseField::is_flat), the factors are sorted by degree, and then by
/// their coefficients from the leading one down.
pub fn split(field: &BaseField, f: &Poly, depth: Depth, cx: &Context) -> Result<Split, Interrupted> {
    if f.variables() == 1 && f.valuation() > MOST_DENSE_ZEROS {
        let (unit, mut powers) = split(field, &f.clone().shifted(0, -(f.valuation() as i64)), depth, cx)?;
        powers.push((field.variable(1, 0), f.valuation() as usize));
        powers.sort_indirect_by(|(f, _), (g, _)| f.degree(0).cmp(&g.degree(0)).then_with(|| field.compare(f, g)));
        return Ok((unit, powers));
    } else if field.is_flat(f, cx) {
        let max_degree = match depth {
            Depth::Factors => None,
            Depth::UpTo(degree) => Some(degree),
            Depth::Linear => Some(1),
            Depth::Squarefree => Some(0),
        };
        let found = match (field.galois(), field.representation(), depth) {
            (Some(galois), Representation::Word(_), _) => {
                let (terms, unit) = (f.terms(), Sparse::constant(1, f.terms::<u64>().coefficients()[0]));
                let powers = galois.factor_terms(terms, max_degree, cx)?.into_iter();
                return Ok((unit.into(), powers.map(|(factor, count)| (factor.into(), count)).collect()));
            }
            (Some(galois), ..) => galois.factor(&field.to_flat(f, cx)?, max_degree, cx)?,
            (None, _, Depth::Squarefree) => integer::squarefree(&field.to_flat(f, cx)?, cx)?,
            (None, ..) => integer::factor(&field.to_flat(f, cx)?, cx)?,
        };
        return Ok(from_flat(field, found, f.denominator()));
    }
    let [unit, f] = field.normalize(f.clone(), cx)?;
    let powers = match (field.representation(), depth) {
        (_, Depth::Squarefree) => field.squarefree_parts(&f, cx)?,
        (Representation::Numbers(_), Depth::Linear) => {
            let linear = |(root, count): (Poly, usize)| (field.sub(&field.variable(1, 0), &root), count);
            roots(field, &f, cx)?.into_iter().map(linear).collect()
        }
        (Representation::Rationals, _) => in_several(&OverIntegers(Integers(cx.tuning())), f, cx)?,
        (Representation::Numbers(field), _) => in_several(&OverNumbers(field.clone()), f, cx)?,
        _ => with_finite_field!(field, |field| in_several(&OverField::new(field.clone()), f, cx)?),
    };
    Ok((unit, powers))
}

/// The monic irreducible factors of an `f` that is not zero.
pub fn monic_factors(field: &BaseField, f: &Poly, cx: &Context) -> Result<Powers, Interrupted> {
    let powers = split(field, f, Depth::Factors, cx)?.1.into_iter();
    powers.map(|(factor, count)| Ok((field.monic(factor, cx)?, count))).collect()
}

/// Whether an `f` that is not constant is irreducible.
pub fn is_irreducible(field: &BaseField, f: &Poly, cx: &Context) -> Result<bool, Interrupted> {
    if !field.is_flat(f, cx) {
        return Ok(matches!(split(field, f, Depth::Factors, cx)?.1[..], [(_, 1)]));
    }
    match field.galois() {
        Some(galois) => galois.is_irreducible(&field.to_flat(f, cx)?, cx),
        None => integer::is_irreducible(&field.to_flat(f, cx)?, cx),
    }
}

/// The roots in its field of an `f` in one variable that is not zero, as constants in that variable.
pub fn roots(field: &BaseField, f: &Poly, cx: &Context) -> Result<Powers, Interrupted> {
    Ok(match (field.number_field(), field.galois()) {
        (Some(field), _) => {
            cx.afford(ALGEBRAIC_BYTES * f.degree(0) as f64)?;
            let roots = number_field::roots(field, &f.terms().to_dense(field, 0), cx)?;
            constants(roots, |root| Sparse::univariate(vec![root], |c| field.is_zero(c)).into())
        }
        (_, Some(galois)) => {
            let mut roots = galois.roots(&field.to_flat(f, cx)?, cx)?;
            roots.sort_unstable_by(|a, b| flat_order(&a.0, &b.0));
            constants(roots, |root| field.from_flat(root))
        }
        _ => constants(integer::roots(&field.to_flat(f, cx)?, cx)?, |root| field.scalar(1, &root)),
    })
}

/// The answer of a dense algorithm for the numerator of a polynomial, sorted while that is cheap.
pub fn from_flat(field: &BaseField, Factored { unit, mut factors }: Factored, denominator: &Integer) -> Split {
    factors.sort_unstable_by(|f, g| flat_order(&f.coefficients, &g.coefficients));
    let powers = factors.into_iter().map(|f| (field.from_flat(f.coefficients), f.multiplicity));
    (field.from_flat(unit).over(denominator.clone()), powers.collect())
}

/// By degree, then by coefficients from the leading one down.
pub fn flat_order(f: &[Integer], g: &[Integer]) -> Ordering {
    f.len().cmp(&g.len()).then_with(|| f.iter().rev().cmp(g.iter().rev()))
}

fn constants<T>(roots: Vec<(T, usize)>, constant: impl Fn(T) -> Poly) -> Powers {
    roots.into_iter().map(|(root, count)| (constant(root), count)).collect()
}

fn in_several<R: FactoringRing<Ring: Ring<Element: Element>>>(
    ring: &R,
    f: Poly,
    cx: &Context,
) -> Result<Powers, Interrupted> {
    Ok(multivariate::factor(ring, Element::into_terms(f), cx)?
        .into_iter()
        .map(|(f, count)| (f.into(), count))
        .collect())
}
