//! Splitting fields over number fields and finite fields, as simple extensions of the prime field.
//!
//! Over a number field, a root of the factor of least degree is adjoined and the rest is factored again, until all
//! factors are linear. Over a finite field the relative degree is the lcm of the degrees of the factors.

use polyfac_algebra::{Context, Integer, Interrupted, Rational, integer::primes::gcd_word, sort::IndirectSort};
use polyfac_galois::construct;
use polyfac_rings::{BaseField, Inclusion, Poly, Tower, coordinates};

use crate::dispatch;

/// A splitting field.
pub struct Splitting {
    /// The field.
    pub field: BaseField,
    /// The generators of the given field, as constants.
    pub generators: Vec<Poly>,
    /// Each root as a constant, with the index of its polynomial.
    pub roots: Vec<(Poly, usize)>,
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

/// The splitting field of some irreducible polynomials in one variable, unless its degree passes `limit`.
pub fn splitting_field(
    tower: &Tower,
    factors: &[&Poly],
    limit: usize,
    cx: &Context,
) -> Result<Result<Splitting, PastLimit>, Interrupted> {
    let (mut field, mut roots, mut pending) = (tower.field().clone(), Vec::new(), Vec::new());
    let mut generators: Vec<_> = tower.generators().iter().map(|c| tower.import(c, cx)).collect::<Result<_, _>>()?;
    // Roots that are algebraic integers keep the primitive elements small.
    let monic = factors.iter().map(|&f| Ok(field.scatter(&field.monic(f.clone(), cx)?)));
    let monic: Vec<_> = monic.collect::<Result<_, Interrupted>>()?;
    let scale = coordinates::denominator(&Vec::from_iter(monic.iter().flat_map(|f| f.coefficients()).cloned()));
    for (f, index) in monic.iter().zip(0..) {
        pending.push((field.gather(&coordinates::with_roots_times(f, &scale.clone().into()), cx)?, index));
    }
    loop {
        roots.extend(pending.extract_if(.., |(f, _)| f.degree(0) == 1).map(|(f, index)| (field.root(&f), index)));
        let lcm = |all: u64, (f, _): &(Poly, usize)| (all / gcd_word(all, f.degree(0))).saturating_mul(f.degree(0));
        let needed = field.degree().saturating_mul(pending.iter().fold(1, lcm) as usize);
        if needed > limit {
            return Ok(Err(PastLimit { reached: field.degree(), roots: roots.len(), needed }));
        }
        if pending.is_empty() {
            let inverse = field.scalar(0, &(Rational::ONE / scale));
            roots.iter_mut().try_for_each(|(root, _)| field.mul(root, &inverse, cx).map(|value| *root = value))?;
            roots.sort_indirect_by(|a, b| field.compare(&a.0, &b.0));
            return Ok(Ok(Splitting { field, generators, roots }));
        }
        cx.report("adjoining roots", roots.len(), factors.iter().map(|f| f.degree(0) as usize).sum());
        pending.sort_indirect_by(|(f, _), (g, _)| f.degree(0).cmp(&g.degree(0)).then_with(|| field.compare(f, g)));
        let (inclusion, root) = match field.prime() {
            Some(p) => (finite_extension(&field, p, needed, cx)?, None),
            None => field.adjoin(&pending[0].0, cx).map(|new| (new.inclusion, Some(new.root)))?,
        };
        for value in generators.iter_mut().chain(roots.iter_mut().chain(&mut pending).map(|pair| &mut pair.0)) {
            *value = inclusion.apply(value, cx)?;
        }
        field = inclusion.field;
        if let Some(root) = root {
            pending[0].0 = field.divide(&pending[0].0, &field.linear(&root), cx)?;
            roots.push((root, pending[0].1));
        }
        for (f, index) in std::mem::take(&mut pending) {
            pending.extend(dispatch::monic_factors(&field, &f, &cx.quiet())?.into_iter().map(|(f, _)| (f, index)));
        }
    }
}

/// The inclusion in the field of this degree with the default modulus that takes the least image of the generator.
fn finite_extension(field: &BaseField, p: &Integer, degree: usize, cx: &Context) -> Result<Inclusion, Interrupted> {
    let larger = BaseField::finite(p, &construct::default_modulus(p, degree, cx)?, cx.tuning());
    let mut image = larger.one(0);
    if field.degree() > 1 {
        let roots = dispatch::roots(&larger, &larger.from_integers(field.modulus()), cx)?.into_iter();
        let least = roots.map(|(root, _)| root).min_by(|a, b| larger.compare(a, b));
        image = least.expect("the smaller field is a subfield").in_first_variables(0);
    }
    Inclusion::new(field, larger, &image, cx)
}
