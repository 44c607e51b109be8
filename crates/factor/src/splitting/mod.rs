//! Splitting fields over number fields and finite fields, as simple extensions of the prime field.
//!
//! Over a number field, a root of the factor of least degree is adjoined and the rest is factored again, until all
//! factors are linear. Over a finite field the relative degree is the lcm of the degrees of the factors.

use polyfac_algebra::{
    Context, Integer, Interrupted, Rational, integer::primes::gcd_word, ring::Rationals, sort::IndirectSort,
};
use polyfac_galois::{GaloisField, construct};

use crate::{
    multivariate::{Engine, Terms},
    tower::{Table, Tower, places},
};

/// A splitting field.
pub struct Splitting {
    /// The field, as a simple extension: see [`Tower::model`].
    pub field: Tower,
    /// The generators of the given field, as constants.
    pub generators: Vec<Terms>,
    /// Each root as a constant, with the index of its polynomial.
    pub roots: Vec<(Terms, usize)>,
}

/// Where the work stopped, in degrees over the prime field.
pub struct PastLimit {
    /// The field that was built.
    pub reached: usize,
    /// The roots found in it.
    pub roots: usize,
    /// A divisor of the degree of the splitting field.
    pub needed: usize,
}

/// The splitting field of some monic irreducible polynomials in one variable, unless its degree passes `limit`.
pub fn splitting_field(
    field: &Tower,
    factors: &[Terms],
    limit: usize,
    cx: &Context,
) -> Result<Result<Splitting, PastLimit>, Interrupted> {
    let import = |all: &[Terms]| all.iter().map(|f| field.import(f, cx)).collect::<Result<Vec<_>, _>>();
    let mut found = Splitting { field: field.model(), generators: import(field.generators())?, roots: Vec::new() };
    // Roots that are algebraic integers keep the primitive elements small.
    let factors = import(factors)?;
    let scale =
        Rational::from(places::denominator(&Vec::from_iter(factors.iter().flat_map(Terms::coefficients).cloned())));
    let mut pending: Vec<_> = factors.iter().map(|f| places::with_roots_times(f, &scale)).zip(0..).collect();
    loop {
        let root = |(f, index): (Terms, usize)| (found.field.root(&f), index);
        found.roots.extend(Vec::from_iter(pending.extract_if(.., |(f, _)| f.degree(0) == 1).map(root)));
        let lcm = |all: u64, (f, _): &(Terms, usize)| (all / gcd_word(all, f.degree(0))).saturating_mul(f.degree(0));
        let (reached, relative) = (found.field.degree(), pending.iter().fold(1, lcm) as usize);
        let needed = reached.saturating_mul(relative);
        if needed > limit {
            return Ok(Err(PastLimit { reached, roots: found.roots.len(), needed }));
        }
        if pending.is_empty() {
            found.roots.iter_mut().for_each(|(root, _)| root.scale(&Rationals, &(Rational::ONE / &scale)));
            found.roots.sort_indirect_by(|a, b| places::by_coefficients(&a.0, &b.0));
            return Ok(Ok(found));
        }
        cx.report("adjoining roots", found.roots.len(), factors.iter().map(|f| f.degree(0) as usize).sum());
        pending.sort_indirect_by(|(f, _), (g, _)| {
            f.degree(0).cmp(&g.degree(0)).then_with(|| places::by_coefficients(f, g))
        });
        let (larger, embedding, root) = match found.field.prime() {
            Some(p) => finite_extension(&found.field, p, needed, cx).map(|(larger, table)| (larger, table, None))?,
            None => found.field.adjoin(&pending[0].0, cx).map(|new| (new.field, new.embedding, Some(new.root)))?,
        };
        for value in
            found.generators.iter_mut().chain(found.roots.iter_mut().chain(&mut pending).map(|pair| &mut pair.0))
        {
            *value = embedding.apply(value, cx)?;
        }
        if let Some(root) = root {
            pending[0].0 = larger.divide(&pending[0].0, &larger.linear(&root), cx)?;
            found.roots.push((root, pending[0].1));
        }
        for (f, index) in std::mem::take(&mut pending) {
            pending.extend(larger.factor(&f, &cx.quiet())?.1.into_iter().map(|(factor, _)| (factor, index)));
        }
        found.field = larger;
    }
}

/// The field of this degree with the default modulus, and the embedding that takes the least image of the generator.
fn finite_extension(field: &Tower, p: &Integer, degree: usize, cx: &Context) -> Result<(Tower, Table), Interrupted> {
    let modulus = construct::default_modulus(p, degree, cx)?;
    let (larger, mut image) =
        (Tower::new(Some(&GaloisField::new(p, &modulus, cx.tuning())), cx.tuning()), places::one(1));
    if field.degree() > 1 {
        let factors =
            larger.linear_factors(&places::insert(&places::from_coefficients(field.model_modulus()), 1, 1), cx)?;
        let roots = factors.iter().map(|(factor, _)| larger.root(factor));
        image = roots.min_by(places::by_coefficients).expect("the smaller field is a subfield");
    }
    let embedding = field.embedding(&larger, &image, cx)?;
    Ok((larger, embedding))
}
