//! Factors and roots in one variable over a number field.
//!
//! A polynomial over Q is first factored there. The rest is Belabas's method: [`choice`](super::choice) factors modulo
//! a prime ideal of degree one, and [`recombine`](super::recombine) lifts and recombines those factors.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Value,
    integer::primes::gcd_word,
    integer_poly::{IntPoly, content},
    ring::Ring,
    sparse::{self, Sparse},
};
use polyfac_rings::number_field::{Algebraic, NumberField};

use super::{
    choice::{Choice, Goal, choose, is_rational},
    division::Cleared,
    norm, recombine,
};
use crate::integer;

type Poly = Vec<Algebraic>;

/// The lattice has the degree of the field as its dimension. Trager's norm is cheaper for a polynomial over Q whose
/// degree is this many times lower.
const NORM_RATIO: usize = 32;

/// The monic irreducible factors of an `f` that is not zero, with their multiplicities. Coefficients are lowest first.
pub fn factor(field: &NumberField, f: &[Algebraic], cx: &Context) -> Result<Vec<(Vec<Algebraic>, usize)>, Interrupted> {
    search(field, f, Goal::Factors, cx)
}

/// The roots in the field of an `f` that is not zero, with their multiplicities.
pub fn roots(field: &NumberField, f: &[Algebraic], cx: &Context) -> Result<Vec<(Algebraic, usize)>, Interrupted> {
    let linear = search(field, f, Goal::Roots, cx)?.into_iter().filter(|(factor, _)| factor.len() == 2);
    Ok(linear.map(|(factor, multiplicity)| (field.neg(&factor[0]), multiplicity)).collect())
}

/// Monic irreducible factors, among them all that `goal` asks for.
fn search(field: &NumberField, f: &[Algebraic], goal: Goal, cx: &Context) -> Result<Vec<(Poly, usize)>, Interrupted> {
    explain!(cx, NumberField, "field": "The work is done with one generator, a root of {modulus}.",
        modulus = Value::dense_in(&["θ"], field.modulus()));
    let zeros = f.iter().take_while(|c| field.is_zero(c)).count();
    let mut powers = Vec::from_iter((zeros > 0).then(|| (vec![field.zero(), field.one()], zeros)));
    let mut append = |factors: Vec<Poly>, multiplicity| powers.extend(factors.into_iter().map(|g| (g, multiplicity)));
    let core = integral(&f[zeros..]);
    if is_rational(&core) {
        let rational: IntPoly = core.iter().map(|c| c.first().cloned().unwrap_or_default()).collect();
        for factor in integer::factor(&rational, cx)?.factors {
            // For a root `b` of degree `n` over Q, `n | [K(b) : Q] = k [K(b) : K]`, so `n / gcd(n, k) | [K(b) : K]`.
            let degree = factor.coefficients.len() - 1;
            let step = degree / gcd_word(degree as u64, field.degree() as u64) as usize;
            explain!(cx, NumberField, "rational factor":
                "Over Q it has the factor {factor}, whose own factors have degrees that {step} divides.",
                factor = Value::dense(&factor.coefficients), step = step);
            let part = integral(&factor.coefficients.iter().map(|c| field.integer(c)).collect::<Vec<_>>());
            append(split(field, &part, step, goal, cx)?, factor.multiplicity);
        }
    } else if let Some(choice) = choose(field, &core, 1, goal, false, cx)? {
        // A good place also shows that the polynomial is square-free.
        append(finish(field, &core, choice, goal, cx)?, 1);
    } else {
        let mut spread = Sparse::from_dense(field, 1, 0, f[zeros..].iter().cloned());
        spread.normalize_within(field, cx)?;
        for (part, multiplicity) in sparse::squarefree(field, &spread, cx)? {
            append(split(field, &integral(&part.to_dense(field, 0)), 1, goal, cx)?, multiplicity);
        }
    }
    Ok(powers)
}

/// The same for a square-free `f` with a constant term, all of whose factors have degrees that `step` divides.
fn split(field: &NumberField, f: &[IntPoly], step: usize, goal: Goal, cx: &Context) -> Result<Vec<Poly>, Interrupted> {
    let choice = choose(field, f, step, goal, true, cx)?.expect("a square-free polynomial has good places");
    finish(field, f, choice, goal, cx)
}

fn finish(
    field: &NumberField,
    f: &[IntPoly],
    choice: Choice,
    goal: Goal,
    cx: &Context,
) -> Result<Vec<Poly>, Interrupted> {
    let whole = || Cleared { numerators: f.to_vec(), denominator: Integer::ONE }.monic(field, cx);
    match choice {
        Choice::Constant | Choice::NoRoot => Ok(Vec::new()),
        Choice::Irreducible => {
            explain!(cx, NumberField, "irreducible":
                "No degree is left for a proper factor, so this part is irreducible.");
            Ok(vec![whole()?])
        }
        Choice::Split(_) if is_rational(f) && field.degree() >= cx.tuning().pick(NORM_RATIO, 4) * (f.len() - 1) => {
            explain!(cx, NumberField, "norm":
                "The degree is low beside that of the field, so the norm is factored over Q, as Trager does.");
            let factors =
                norm::factor(&field.clone().into(), &Sparse::from_dense(field, 1, 0, whole()?).into(), &cx.quiet())?;
            Ok(factors.iter().map(|factor| factor.terms().to_dense(field, 0)).collect())
        }
        Choice::Split(image) => recombine::factor(field, f, image, goal, cx),
    }
}

/// The primitive rational multiple of `f` with coefficients in `Z[a]`.
fn integral(f: &[Algebraic]) -> Vec<IntPoly> {
    let mut numerators = Cleared::new(f).numerators;
    let common = content(&numerators.iter().filter(|c| !c.is_empty()).map(|c| content(c)).collect::<Vec<_>>());
    if !common.magnitude().is_one() {
        numerators.iter_mut().flatten().for_each(|c| *c /= &common);
    }
    numerators
}
