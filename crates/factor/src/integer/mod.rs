//! Factoring in one variable over Z and Q, after Zassenhaus `[Zas69]` and van Hoeij `[vH02]`.
//!
//! [`structure`] handles cyclotomic factors, polynomials in `x^k` and palindromes. The rest is factored modulo a prime
//! ([`image`]), Hensel-lifted, and recombined ([`recombine`]).

mod capelli;
pub mod columns;
mod cyclotomic;
pub mod degree_set;
pub mod effort;
pub mod image;
mod local;
mod recombine;
pub mod steps;
mod structure;
pub mod subsets;
pub mod van_hoeij;

pub use cyclotomic::polynomial as cyclotomic_polynomial;
pub use local::{LiftError, lift, roots};

use polyfac_algebra::{
    Context, Integer, Interrupted, Value,
    integer_poly::{self, IntPoly, make_primitive},
    poly::{Factor, Factored, PolyRing},
};

use self::{degree_set::DegreeSet, image::ModularImage};

/// The content and the irreducible factors of an `f` that is not zero.
pub fn factor(f: &[Integer], cx: &Context) -> Result<Factored, Interrupted> {
    let (mut answer, core) = strip(f);
    if !answer.unit[0].is_one() || core.len() < f.len() {
        explain!(cx, Integers, "content": "Without its content and its power of the variable, {rest} is left.",
            rest = Value::dense(&core));
    }
    let (core, step) = structure::deflate(core);
    if step > 1 {
        explain!(cx, Integers, "deflation": "Every exponent is a multiple of {step}, so {deflated} is factored first.",
            step = step, deflated = Value::dense(&core));
    }
    let mut append = |factors: Vec<IntPoly>, multiplicity| {
        answer.factors.extend(factors.into_iter().map(|coefficients| Factor { coefficients, multiplicity }));
    };
    // A good prime also shows that the polynomial is square-free.
    let short = (step == 1 && core.len() > 3).then(|| DegreeSet::multiples(1, core.len() - 1));
    match short.map_or(Ok(None), |allowed| ModularImage::choose_at_once(&core, &allowed, cx))? {
        Some(choice) => append(recombine::factor(core, choice, cx)?, 1),
        None => {
            for (part, multiplicity) in parts(core, cx)? {
                if multiplicity > 1 {
                    explain!(cx, Integers, "square-free":
                        "Gcds with the derivative show that {part} divides {multiplicity} times.",
                        part = Value::dense(&part), multiplicity = multiplicity);
                }
                append(structure::factor_inflated(part, step, cx)?, multiplicity);
            }
        }
    }
    Ok(answer)
}

/// The content and the square-free parts of an `f` that is not zero.
pub fn squarefree(f: &[Integer], cx: &Context) -> Result<Factored, Interrupted> {
    let (Factored { unit, factors: mut monomial }, core) = strip(f);
    let (ring, (core, step)) = (integer_poly::ring(cx.tuning()), structure::deflate(core));
    let mut factors = Vec::new();
    for (part, multiplicity) in parts(core, cx)? {
        let mut coefficients = ring.inflate(&part, step);
        if monomial.pop_if(|x| x.multiplicity == multiplicity).is_some() {
            coefficients.insert(0, Integer::ZERO);
        }
        factors.push(Factor { coefficients, multiplicity });
    }
    factors.extend(monomial);
    Ok(Factored { unit, factors })
}

/// Whether `f` is irreducible over Q. Constants are not.
pub fn is_irreducible(f: &[Integer], cx: &Context) -> Result<bool, Interrupted> {
    if f.len() <= 2 || f[0].is_zero() {
        return Ok(f.len() == 2);
    }
    let (core, step) = structure::deflate(strip(f).1);
    match <[_; 1]>::try_from(parts(core, cx)?) {
        Ok([(part, 1)]) => Ok(structure::factor_inflated(part, step, cx)?.len() == 1),
        _ => Ok(false),
    }
}

/// Splits `f = c x^k g` into `c x^k` and a primitive `g` with a positive leading coefficient and `g(0) != 0`.
fn strip(f: &[Integer]) -> (Factored, IntPoly) {
    let zeros = f.iter().take_while(|c| c.is_zero()).count();
    let mut core = f[zeros..].to_vec();
    let x = || Factor { coefficients: vec![Integer::ZERO, Integer::ONE], multiplicity: zeros };
    (Factored { unit: vec![make_primitive(&mut core)], factors: (zeros > 0).then(x).into_iter().collect() }, core)
}

/// The square-free decomposition of a `g` that [`strip`] returns.
fn parts(core: IntPoly, cx: &Context) -> Result<Vec<(IntPoly, usize)>, Interrupted> {
    match core.len() {
        ..=1 => Ok(Vec::new()),
        2 => Ok(vec![(core, 1)]),
        3 if &core[1] * &core[1] != (&core[0] * &core[2]) << 2 => Ok(vec![(core, 1)]),
        _ => integer_poly::squarefree(&core, cx),
    }
}
