//! Greatest common divisors.
//!
//! 1. A change of monomials ([`chart`]) gives one operand a monomial as its leading coefficient in variable 0. Then so
//!    has each of its factors: there is no content to find and no leading coefficient to guess.
//! 2. One image in that variable bounds the degree of the gcd ([`images`]). Most often it proves the operands coprime.
//! 3. The gcd or a cofactor, whichever is smallest, is interpolated from such images: on a grid ([`dense`]), or from
//!    the powers of a point ([`sparse`]). Z is reduced modulo primes, and small fields are extended ([`modular`]).
//! 4. Exact division proves the candidate a common divisor. If it meets the bound it is the greatest, since any further
//!    factor would be free of variable 0, and so divide a monomial.

mod chart;
mod content;
mod dense;
mod images;
pub(super) mod modular;
mod recurrence;
mod sparse;

use chart::Chart;
pub use content::content;
pub use recurrence::Recurrence;

use super::{Coefficients, IntegralDomain, Sparse, coefficients::Poly};
use crate::{Context, Interrupted, ring::Batch};

/// Which polynomial is interpolated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The gcd itself.
    Gcd,
    /// That of operand 0 or 1.
    Cofactor(usize),
}

impl Target {
    const ALL: [Self; 3] = [Self::Gcd, Self::Cofactor(0), Self::Cofactor(1)];

    /// Its degree in variable 0, given that of the gcd.
    fn degree<E>(self, pair: [&Sparse<E>; 2], of_gcd: usize) -> usize {
        match self {
            Self::Gcd => of_gcd,
            Self::Cofactor(side) => (pair[side].exponent(0, 0) as usize).saturating_sub(of_gcd),
        }
    }
}

/// A guess at the target, up to a monomial and a constant.
pub struct Candidate<E> {
    /// What it is a guess at.
    pub target: Target,
    /// The guess.
    pub value: Sparse<E>,
    /// A proved bound on the degree of the gcd in variable 0.
    pub degree: usize,
}

/// Tests a candidate, and gives the gcd and the cofactors if it is right.
pub type Judge<'a, E> = &'a dyn Fn(Candidate<E>) -> Result<Option<[Sparse<E>; 3]>, Interrupted>;

/// The normalised gcd, times that of the contents over Z, and both cofactors. All are zero for two zeros.
#[inline(never)]
pub fn gcd<R: Coefficients>(ring: &R, f: &Poly<R>, g: &Poly<R>, cx: &Context) -> Result<[Poly<R>; 3], Interrupted> {
    cx.check()?;
    let Some(scalar) = common_scalar(ring, [f, g]) else { return Ok([f.clone(), f.clone(), f.clone()]) };
    if f.is_empty() || g.is_empty() {
        let mut common = if f.is_empty() { g.clone() } else { f.clone() };
        let unit = set_content(ring, &mut common, &scalar);
        let cofactor =
            |f: &Poly<R>| if f.is_empty() { f.clone() } else { Sparse::constant(f.variables(), unit.clone()) };
        return Ok([common, cofactor(f), cofactor(g)]);
    }
    let ranges = [f, g].map(Sparse::exponent_ranges);
    let shared: Vec<u64> = ranges[0].iter().zip(&ranges[1]).map(|(a, b)| a.0.min(b.0)).collect();
    let term = Sparse::term(&shared, scalar);
    let divide_both = |common: Poly<R>| {
        let Some(second) = g.exact_quotient(&common, ring, cx)? else { return Ok(None) };
        Ok(f.exact_quotient(&common, ring, cx)?.map(|first| [common, first, second]))
    };
    if ranges[0].iter().zip(&ranges[1]).all(|(a, b)| a.0 == a.1 || b.0 == b.1) {
        return Ok(divide_both(term)?.expect("the term divides every term"));
    }
    let chart = Chart::new([f, g], &ranges, cx)?;
    let operands = chart.order.map(|side| chart.apply([f, g][side], &ranges[side]));
    let pair = [&*operands[0], &*operands[1]];
    let judge = |Candidate { target, value, degree }: Candidate<R::Element>| {
        let Some(mut value) = chart.restore(&value, target.degree(pair, degree)) else { return Ok(None) };
        value.normalize(ring);
        let Target::Cofactor(side) = target else { return divide_both(value.mul(&term, ring, cx)?) };
        let side = chart.order[side];
        let Some(mut common) = [f, g][side].exact_quotient(&value, ring, cx)? else { return Ok(None) };
        let surplus: Vec<u64> = ranges[side].iter().zip(&shared).map(|(range, shared)| range.0 - shared).collect();
        common.divide_monomial(&surplus);
        let unit = set_content(ring, &mut common, &term.coefficients[0]);
        let Some(other) = [f, g][1 - side].exact_quotient(&common, ring, cx)? else { return Ok(None) };
        let own = value.mul(&Sparse::term(&surplus, unit), ring, cx)?;
        Ok(Some(if side == 0 { [common, own, other] } else { [common, other, own] }))
    };
    ring.search_gcd(pair, &judge, cx)
}

/// One attempt at a monic candidate without monomial content, for the images of what [`Coefficients::search_gcd`] is
/// given. It gives nothing if it meets an unlucky point.
pub fn gcd_candidate<F: Batch + IntegralDomain>(
    field: &F,
    pair: [&Poly<F>; 2],
    cx: &Context,
) -> Result<Option<Candidate<F::Element>>, Interrupted> {
    Ok(images::attempt(field, pair, cx)?.map(|(mut candidate, _)| {
        let least: Vec<u64> = candidate.value.exponent_ranges().iter().map(|range| range.0).collect();
        candidate.value.divide_monomial(&least);
        candidate.value.normalize(field);
        candidate
    }))
}

/// Gives `f` the content `scalar`, which divides its own, and returns what it was divided by.
fn set_content<R: Coefficients>(ring: &R, f: &mut Poly<R>, scalar: &R::Element) -> R::Element {
    let unit = ring.divider(scalar)(&f.normalize(ring)).expect("the scalar divides the content");
    if *scalar != ring.one() {
        f.scale(ring, scalar);
    }
    unit
}

/// The canonical gcd of all the coefficients, if there are any.
fn common_scalar<'a, R: Coefficients + 'a>(
    ring: &R,
    polynomials: impl IntoIterator<Item = &'a Poly<R>>,
) -> Option<R::Element> {
    let contents = polynomials.into_iter().filter(|f| !f.is_empty()).map(|f| ring.content(&f.coefficients));
    let contents: smallvec::SmallVec<[_; 2]> = contents.collect();
    (!contents.is_empty()).then(|| ring.scalar_gcd(&contents))
}
