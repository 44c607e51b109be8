//! What every algorithm needs done around it: the content, the square-free parts, and the way to its own form.

use polyfac_algebra::{Context, ring::Ring, sparse::Sparse};
use polyfac_factor::{absolute::Conjugate, dispatch::Split};
use polyfac_rings::{BaseField, Poly, Tower};

use super::{Algorithm, Entry, Outcome, require};

/// Beyond this degree not even the square-free parts are sought.
const MOST_DEGREE: f64 = 50_000.0;

/// The factors of an `f` that is not constant, by an entry for its setting that [finds](Entry::finds_factors) them.
pub fn factor(entry: &Entry, field: &BaseField, f: &Poly, cx: &Context) -> Outcome<Split> {
    let ((unit, parts), mut powers) = (parts(field, f, cx)?, Vec::new());
    for (part, multiplicity) in parts {
        let factors = if is_linear(&part) { vec![part] } else { run(entry.algorithm, field, &part, cx)? };
        powers.extend(factors.into_iter().map(|g| (g, multiplicity)));
    }
    Ok((unit, powers))
}

/// Whether an `f` that is not constant is irreducible, by any entry for its setting.
pub fn is_irreducible(entry: &Entry, field: &BaseField, f: &Poly, cx: &Context) -> Outcome<bool> {
    let [(part, 1)] = &parts(field, f, cx)?.1[..] else { return Ok(false) };
    match entry.algorithm {
        _ if is_linear(part) => Ok(true),
        Algorithm::Test(test) => test(&field.to_flat(part, cx)?, cx),
        algorithm => Ok(run(algorithm, field, part, cx)?.len() == 1),
    }
}

/// How a monic factor over `tower` splits further, if the setting is a closure and it does.
pub fn conjugate(entry: &Entry, tower: &Tower, f: &Poly, cx: &Context) -> Outcome<Option<Conjugate>> {
    match entry.algorithm {
        Algorithm::Closure(_, split) => split(entry, tower, f, cx),
        _ => Ok(None),
    }
}

/// The unit, the variables that divide `f`, and the square-free parts of the rest.
fn parts(field: &BaseField, f: &Poly, cx: &Context) -> Outcome<Split> {
    let ([unit, mut rest], mut parts) = (field.normalize(f.clone(), cx)?, Vec::new());
    for (variable, (low, high)) in f.exponent_ranges().into_iter().enumerate() {
        require("the degree", (high - low) as f64, MOST_DEGREE, "default")?;
        parts.extend((low > 0).then(|| (field.variable(f.variables(), variable), low as usize)));
        rest = rest.shifted(variable, -(low as i64));
    }
    parts.extend(field.squarefree_parts(&rest, cx)?);
    for (part, multiplicity) in &parts {
        if is_linear(part) {
            explain!(cx, Method, "linear": "The part {part}, of multiplicity {multiplicity}, is linear.",
                part = field.scatter(part), multiplicity = *multiplicity);
        } else if parts.len() > 1 || *multiplicity > 1 {
            explain!(cx, Method, "square-free":
                "Gcds with derivatives give the square-free part {part}, of multiplicity {multiplicity}.",
                part = field.scatter(part), multiplicity = *multiplicity);
        }
    }
    Ok((unit, parts))
}

fn is_linear(f: &Poly) -> bool {
    f.total_degree(f.variables()) <= 1
}

/// The factors of a part.
fn run(algorithm: Algorithm, field: &BaseField, f: &Poly, cx: &Context) -> Outcome<Vec<Poly>> {
    let flat = match algorithm {
        Algorithm::Integers(factor) => factor(&field.to_flat(f, cx)?, cx)?,
        Algorithm::FiniteField(factor) => {
            factor(field.galois().expect("the setting is a finite field"), &field.to_flat(f, cx)?, cx)?
        }
        Algorithm::NumberField(factor) => {
            let field = field.number_field().expect("the setting is a number field");
            let factors = factor(field, &f.terms().to_dense(field, 0), cx)?;
            return Ok(factors.into_iter().map(|g| Sparse::univariate(g, |c| field.is_zero(c)).into()).collect());
        }
        Algorithm::SeveralIntegers(factor)
        | Algorithm::SeveralFinite(factor)
        | Algorithm::SeveralNumbers(factor)
        | Algorithm::Closure(factor, _) => return factor(f, field, cx),
        Algorithm::Test(_) => unreachable!("a test is not asked for factors"),
    };
    Ok(flat.into_iter().map(|g| field.from_flat(g)).collect())
}
