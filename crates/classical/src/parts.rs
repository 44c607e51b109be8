//! What every algorithm needs done around it: the content, the square-free parts, and the way to its own form.

use polyfac_algebra::{
    Context, Integer, Rational,
    ring::{FiniteField, Integers, Rationals},
    sparse::Sparse,
};
use polyfac_factor::{
    absolute::Conjugate,
    multivariate::{self, Engine, Exchange, OverIntegers, Split, Terms},
    tower::{Tower, places},
};

use super::{Algorithm, Entry, Outcome, Setting, require};

/// Beyond this degree not even the square-free parts are sought.
const MOST_DEGREE: f64 = 50_000.0;

/// The factors of an `f` that is not constant, by an entry for its setting that [finds](Entry::finds_factors) them.
/// Over Q they are primitive over Z, unless the field has generators or is to be closed.
pub fn factor(entry: &Entry, tower: &Tower, f: &Terms, cx: &Context) -> Outcome<Split> {
    let (unit, parts) = parts(entry, tower, f, cx)?;
    let mut powers = Vec::new();
    for (part, multiplicity) in parts {
        let factors = if is_linear(tower, &part) {
            vec![part]
        } else {
            let factors = run(entry.algorithm, tower, &tower.import(&part, cx)?, cx)?;
            let export = |g| if is_monic(entry, tower) { tower.monic(tower.export(g, cx)?, cx) } else { Ok(g) };
            factors.into_iter().map(export).collect::<Result<_, _>>()?
        };
        powers.extend(factors.into_iter().map(|g| (g, multiplicity)));
    }
    Ok((unit, powers))
}

/// Whether an `f` that is not constant is irreducible, by any entry for its setting.
pub fn is_irreducible(entry: &Entry, tower: &Tower, f: &Terms, cx: &Context) -> Outcome<bool> {
    let [(part, 1)] = &parts(entry, tower, f, cx)?.1[..] else { return Ok(false) };
    match entry.algorithm {
        _ if is_linear(tower, part) => Ok(true),
        Algorithm::Test(test) => {
            test(&primitive(&tower.import(part, cx)?, cx)?.to_dense(&Integers(cx.tuning()), 0), cx)
        }
        algorithm => Ok(run(algorithm, tower, &tower.import(part, cx)?, cx)?.len() == 1),
    }
}

/// How a monic factor over `tower` splits further, if the setting is a closure and it does.
pub fn conjugate(entry: &Entry, tower: &Tower, f: &Terms, cx: &Context) -> Outcome<Option<Conjugate>> {
    match entry.algorithm {
        Algorithm::Closure(_, split) => split(entry, tower, f, cx),
        _ => Ok(None),
    }
}

/// Whether the factors are made monic in the generators of `tower`, and not left as the prime field has them.
fn is_monic(entry: &Entry, tower: &Tower) -> bool {
    !tower.degrees().is_empty() || entry.setting() == Setting::Closure
}

/// The unit, the variables that divide `f`, and the square-free parts of the rest.
fn parts(entry: &Entry, tower: &Tower, f: &Terms, cx: &Context) -> Outcome<Split> {
    let (mut least, mut rest) = (vec![0; f.variables()], f.clone());
    let mut parts = Vec::new();
    for (place, &(low, high)) in f.exponent_ranges()[..f.variables() - tower.degrees().len()].iter().enumerate() {
        require("the degree", (high - low) as f64, MOST_DEGREE, "default")?;
        least[place] = low;
        parts.extend((low > 0).then(|| (places::symbol(f.variables(), place), low as usize)));
    }
    rest.divide_monomial(&least);
    let (unit, others) = match is_monic(entry, tower) {
        false => multivariate::engine(tower.finite_field(), cx.tuning()).squarefree(&rest, cx)?,
        true => tower.squarefree(&rest, cx)?,
    };
    parts.extend(others);
    for (part, multiplicity) in &parts {
        let shown = || tower.import(part, cx).unwrap_or_else(|_| part.clone());
        if is_linear(tower, part) {
            explain!(cx, Method, "linear": "The part {part}, of multiplicity {multiplicity}, is linear.",
                part = shown(), multiplicity = *multiplicity);
        } else if parts.len() > 1 || *multiplicity > 1 {
            explain!(cx, Method, "square-free":
                "Gcds with derivatives give the square-free part {part}, of multiplicity {multiplicity}.",
                part = shown(), multiplicity = *multiplicity);
        }
    }
    Ok((unit, parts))
}

fn is_linear(tower: &Tower, f: &Terms) -> bool {
    let variables = f.variables() - tower.degrees().len();
    (0..f.len()).all(|term| f.monomial(term).take(variables).fold(0, u64::saturating_add) <= 1)
}

/// The factors of a part over the model of `tower`.
fn run(algorithm: Algorithm, tower: &Tower, f: &Terms, cx: &Context) -> Outcome<Vec<Terms>> {
    let integers = Integers(cx.tuning());
    let rational = |g: Sparse<Integer>| g.map(&Rationals, |c| Rational::from(c.clone()));
    match algorithm {
        Algorithm::Integers(factor) => {
            let factors = factor(&primitive(f, cx)?.to_dense(&integers, 0), cx)?;
            Ok(factors.into_iter().map(|g| rational(Sparse::from_dense(&integers, 1, 0, g))).collect())
        }
        Algorithm::Test(_) => unreachable!("a test is not asked for factors"),
        Algorithm::FiniteField(factor) => {
            let field = tower.finite_field().expect("the setting is a finite field");
            let shape = |length: usize| {
                Vec::from_iter([length].into_iter().chain((field.degree() > 1).then(|| field.degree())))
            };
            cx.afford(64.0 * f.degree(0) as f64 * field.degree() as f64)?;
            let factors = factor(field, &places::coordinates(f, &shape(f.degree(0) as usize + 1)), cx)?;
            Ok(factors.iter().map(|g| places::from_coordinates(g, &shape(g.len() / field.degree()))).collect())
        }
        Algorithm::NumberField(factor) => {
            let field = tower.number_field().expect("the setting is a number field");
            let factors = factor(field, &field.gather(f).to_dense(field, 0), cx)?;
            Ok(factors.into_iter().map(|g| field.scatter(&Sparse::from_dense(field, 1, 0, g))).collect())
        }
        Algorithm::SeveralIntegers(factor)
        | Algorithm::SeveralFinite(factor)
        | Algorithm::SeveralNumbers(factor)
        | Algorithm::Closure(factor, _) => factor(f, tower, cx),
    }
}

/// The multiple over Z of a normalised `f` over Q, which has no content.
pub(super) fn primitive(f: &Terms, cx: &Context) -> Outcome<Sparse<Integer>> {
    Ok(OverIntegers(Integers(cx.tuning())).import(f, cx)?.0)
}
