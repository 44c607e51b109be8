//! Square-free decomposition, by Yun's algorithm.

use super::{PolyRing, division::quotient, gcd::gcd};
use crate::{
    Context, IntegerExt, Interrupted,
    ring::{FiniteField, Ring},
};

/// A square-free decomposition: pairwise coprime square-free polynomials of positive degree, with their multiplicities.
pub type Parts<P> = Vec<(<P as PolyRing>::Poly, usize)>;

/// The parts of a normalised `f`. `split` gives the normalised gcd of two polynomials and both cofactors.
///
/// In characteristic `p` the multiplicities come out modulo `p`, and factors whose multiplicity `p` divides are missed.
pub fn yun<P: PolyRing>(
    ring: &P,
    f: &P::Poly,
    mut split: impl FnMut(&P::Poly, &P::Poly) -> Result<[P::Poly; 3], Interrupted>,
) -> Result<Parts<P>, Interrupted> {
    let [common, mut rest, mut slope] = split(f, &ring.derivative(f))?;
    if ring.len(&common) == 1 && ring.len(&rest) > 1 {
        return Ok(vec![(rest, 1)]);
    }
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while ring.len(&rest) > 1 {
        // `slope / rest` is the sum of `(m - multiplicity) g' / g` over the factors `g^m` that remain.
        multiplicity += 1;
        ring.sub_shifted(&mut slope, &ring.derivative(&rest), 0);
        let part;
        [part, rest, slope] = split(&rest, &slope)?;
        if ring.len(&part) > 1 {
            parts.push((part, multiplicity));
        }
    }
    Ok(parts)
}

/// The parts of a monic polynomial over a finite field.
#[inline(never)]
pub fn over_finite_field<P: PolyRing<Base: FiniteField>>(
    ring: &P,
    f: &P::Poly,
    cx: &Context,
) -> Result<Parts<P>, Interrupted> {
    let split = |f: &P::Poly, g: &P::Poly| {
        cx.check()?;
        let common = gcd(ring, f.clone(), g.clone(), cx)?;
        let cofactor = |f: &P::Poly| if ring.len(&common) == 1 { f.clone() } else { quotient(ring, f, &common) };
        let (f, g) = (cofactor(f), cofactor(g));
        Ok([common, f, g])
    };
    let mut parts = yun(ring, f, split)?;
    if parts.iter().map(|(part, multiplicity)| ring.degree(part) * multiplicity).sum::<usize>() == ring.degree(f) {
        return Ok(parts);
    }
    // The rest is a p-th power, so `p` is at most the degree.
    let (field, p) = (ring.base(), ring.base().characteristic().to_word().map_or(usize::MAX, |p| p as usize));
    let powers: Vec<_> = parts.iter().map(|(part, multiplicity)| ring.pow(part, *multiplicity)).collect();
    let mut root = ring.deflate(&quotient(ring, f, &ring.product(&powers.iter().collect::<Vec<_>>())), p);
    if field.degree() > 1 {
        let exponent = field.order() / p;
        let roots = ring.coefficients(&root).map(|c| cx.check().map(|()| field.pow(&c, &exponent)));
        root = ring.collect(roots.collect::<Result<Vec<_>, _>>()?);
    }
    merge_pth_power(&mut parts, over_finite_field(ring, &root, cx)?, p, split)?;
    parts.retain(|(part, _)| ring.len(part) > 1);
    Ok(parts)
}

/// Multiplies the decomposition `parts` by the `p`-th power of the decomposition `root`, and keeps it pairwise coprime.
/// `split` is as for [`yun`]. Some of the new parts may be constant.
pub(crate) fn merge_pth_power<T>(
    parts: &mut Vec<(T, usize)>,
    root: Vec<(T, usize)>,
    p: usize,
    split: impl Fn(&T, &T) -> Result<[T; 3], Interrupted>,
) -> Result<(), Interrupted> {
    let mut merged = Vec::new();
    for (mut high, times) in root {
        for (low, multiplicity) in &mut *parts {
            let both;
            [both, high, *low] = split(&high, low)?;
            merged.push((both, p * times + *multiplicity));
        }
        merged.push((high, p * times));
    }
    parts.extend(merged);
    Ok(())
}
