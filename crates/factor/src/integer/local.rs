//! Hensel lifting from one prime without recombination: the factorisation modulo `p^k`, and rational roots.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Rational,
    hensel::{HenselTree, lifted},
    integer::fraction,
    integer_poly::{IntPoly, center, exact_quotient, make_primitive},
    poly::{Factor, Factored},
    ring::height,
};
use polyfac_galois::{GaloisField, factor_squarefree};

use super::{image::GoodPrimes, parts, strip};

/// The primes among which the one with the fewest roots is chosen. An estimate.
const ROOT_PRIMES: usize = 3;

/// Why there is no lift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LiftError {
    /// The prime divides the leading coefficient.
    DividesLead,
    /// The polynomial is not square-free modulo the prime.
    RepeatedFactor,
    /// The work was stopped.
    Interrupted(Interrupted),
}

impl From<Interrupted> for LiftError {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

/// The leading coefficient of an `f` that is not zero, and its monic factors modulo `p^precision`, for a prime `p` and
/// a positive precision. They are irreducible modulo `p`.
pub fn lift(f: &[Integer], p: &Integer, precision: usize, cx: &Context) -> Result<Factored, LiftError> {
    let (field, image) = (GaloisField::new(p, &[], cx.tuning()), Vec::from_iter(f.iter().map(|c| c.modulo(p))));
    if image[f.len() - 1].is_zero() {
        return Err(LiftError::DividesLead);
    }
    let factors = field.factor_if_squarefree(&image, cx)?.ok_or(LiftError::RepeatedFactor)?;
    let mut tree = HenselTree::new(p.clone(), factors);
    if f.len() > 1 {
        tree.lift(f, precision, cx)?;
    }
    // The tree may have gone further than it was asked to.
    let modulus = p.pow(precision);
    let entry =
        |factor: &IntPoly| Factor { coefficients: factor.iter().map(|c| c % &modulus).collect(), multiplicity: 1 };
    Ok(Factored { unit: vec![f[f.len() - 1].clone()], factors: tree.factors().iter().map(entry).collect() })
}

/// The rational roots of an `f` that is not zero, with their multiplicities.
pub fn roots(f: &[Integer], cx: &Context) -> Result<Vec<(Rational, usize)>, Interrupted> {
    let (monomial, core) = strip(f);
    let mut linear: Vec<_> = monomial.factors.into_iter().map(|x| (x.coefficients, x.multiplicity)).collect();
    for (part, multiplicity) in parts(core, cx)? {
        linear.extend(linear_factors(part, cx)?.into_iter().map(|factor| (factor, multiplicity)));
    }
    let root = |(g, multiplicity): (IntPoly, usize)| Some((fraction(-&g[0], g[1].clone())?, multiplicity));
    Ok(linear.into_iter().filter_map(root).collect())
}

/// The linear factors of a square-free `f`. Its roots modulo a prime are lifted, with the other local factors as one
/// cofactor, until each gives a rational root or the precision passes the root bound.
fn linear_factors(mut f: IntPoly, cx: &Context) -> Result<Vec<IntPoly>, Interrupted> {
    let (mut primes, mut best) = (GoodPrimes::new(&f), None::<(usize, HenselTree)>);
    for _ in 0..ROOT_PRIMES {
        let (field, image) = primes.next(cx)?;
        let (linear, rest) = factor_squarefree(&field, image, 1, cx)?;
        explain!(cx, Integers, "prime": "Modulo {prime} the number of roots is {count}.",
            prime = field.0.modulus().value(), count = linear.len());
        if linear.is_empty() {
            return Ok(Vec::new());
        }
        if best.as_ref().is_none_or(|(least, _)| linear.len() < *least) {
            let factors = linear.iter().chain((rest.len() > 1).then_some(&rest)).map(|g| lifted(&field, g)).collect();
            best = Some((linear.len(), HenselTree::new(field.0.modulus().value().into(), factors)));
        }
    }
    let (_, mut tree) = best.expect("at least one prime was tried");
    let (mut found, mut bits) = (Vec::new(), 32);
    while tree.factors().first().is_some_and(|g| g.len() == 2) {
        // By Cauchy's bound, the leading coefficient times a root is at most twice the largest coefficient.
        let enough = height(&f) + 4;
        bits = (2 * bits).min(enough);
        tree.lift(&f, tree.precision_for(bits as f64), cx)?;
        explain!(cx, Integers, "lift": "The roots are lifted modulo {modulus}, and each is tried as a fraction.",
            modulus = super::steps::modulus_of(&tree));
        let (mut left, lead) = (Vec::new(), f[f.len() - 1].clone());
        for (index, g) in tree.factors().iter().enumerate() {
            let mut candidate = vec![(&g[0] * &lead).modulo(tree.modulus()), lead.clone()];
            center(&mut candidate[..1], tree.modulus());
            make_primitive(&mut candidate);
            let plausible = g.len() == 2 && f[0].exact_quotient(&candidate[0]).is_some();
            match if plausible { exact_quotient(&f, &candidate, cx)? } else { None } {
                Some(rest) => {
                    f = rest;
                    found.push(candidate);
                }
                None => left.push(vec![index]),
            }
        }
        if bits == enough {
            break;
        }
        if left.len() < tree.factors().len() {
            tree.regroup(&left, cx)?;
        }
    }
    Ok(found)
}
