//! Refinement of a coarse distinct-degree split: separates by degree the factors that one gcd found together.

use std::ops::Range;

use polyfac_algebra::{
    Context, Interrupted,
    poly::{Modulus, division::quotient, gcd::gcd},
};

use crate::FieldPolynomials;

/// A polynomial that every irreducible of a degree in `degrees` divides, and none of a higher degree.
pub(super) struct Witness<T> {
    pub degrees: Range<usize>,
    pub multiple: T,
}

/// A product of irreducible factors, and a range that contains their degrees.
pub(super) type Group<T> = (T, Range<usize>);

/// Sorts the factors of `g` by bisection. The witnesses cover their degrees, in rising order.
pub(super) fn bisect<P: FieldPolynomials>(
    ring: &P,
    g: P::Poly,
    mut witnesses: Vec<Witness<P::Poly>>,
    groups: &mut Vec<Group<P::Poly>>,
    cx: &Context,
) -> Result<(), Interrupted> {
    let degree = ring.degree(&g);
    if degree == 0 {
        return Ok(());
    }
    let least = witnesses[0].degrees.start;
    if degree < 2 * least {
        groups.push((g, degree..degree + 1));
        return Ok(());
    }
    witnesses.retain(|witness| witness.degrees.start <= degree);
    if witnesses.len() == 1 {
        groups.push((g, witnesses[0].degrees.clone()));
        return Ok(());
    }
    let modulus = ring.modulus(g.clone());
    for witness in &mut witnesses {
        cx.check()?;
        witness.multiple = modulus.reduce(std::mem::take(&mut witness.multiple));
    }
    let upper = witnesses.split_off(witnesses.len() / 2);
    let lower = gcd(ring, g.clone(), product::<P>(&modulus, &witnesses, cx)?, cx)?;
    let rest = quotient(ring, &g, &lower);
    bisect(ring, lower, witnesses, groups, cx)?;
    bisect(ring, rest, upper, groups, cx)
}

/// The product of at least one witness.
pub(super) fn product<P: FieldPolynomials>(
    modulus: &P::Modulus,
    witnesses: &[Witness<P::Poly>],
    cx: &Context,
) -> Result<P::Poly, Interrupted> {
    if cx.threads() > 1 && witnesses.len() >= 4 {
        let (left, right) = witnesses.split_at(witnesses.len() / 2);
        let (left, right) = cx.join(|| product::<P>(modulus, left, cx), || product::<P>(modulus, right, cx));
        return Ok(modulus.mul(&left?, &right?));
    }
    let next = |product, witness: &Witness<_>| cx.check().map(|()| modulus.mul(&product, &witness.multiple));
    witnesses[1..].iter().try_fold(witnesses[0].multiple.clone(), next)
}
