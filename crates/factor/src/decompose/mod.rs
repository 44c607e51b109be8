//! Functional decomposition: `f = g(h)`, with `h` monic and `h(0) = 0`.
//!
//! In the tame case, where the characteristic does not divide `r = deg g`, the top `deg h` coefficients of the monic
//! `f` are those of `h^r`. So an `r`-th root of a power series gives the only candidate (`[KL89]`, `[vzG90]`), and the
//! `h`-adic expansion of `f` gives `g`, or fails. The other degrees are [`wild`].

mod wild;

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted, integer::primes::gcd_word};
use polyfac_rings::{BaseField, Poly, Sum};

/// Indecomposable polynomials, the outermost first, whose composition is the non-constant `f` in one variable. Where
/// there is a choice, a fixed rule prefers an inner one of low degree.
pub fn decompose(field: &BaseField, f: Poly, cx: &Context) -> Result<Vec<Poly>, Interrupted> {
    let Some([outer, inner]) = split(field, &f, cx)? else { return Ok(vec![f]) };
    Ok([decompose(field, outer, cx)?, decompose(field, inner, cx)?].concat())
}

fn split(field: &BaseField, f: &Poly, cx: &Context) -> Result<Option<[Poly; 2]>, Interrupted> {
    let (degree, p) = (f.degree(0), field.prime().and_then(Integer::to_word).unwrap_or(u64::MAX));
    let step = f.column(0).fold(0, gcd_word);
    if let Some(prime) = (2..=step).find(|&prime| step.is_multiple_of(prime)).filter(|&prime| prime < degree) {
        return Ok(Some([f.substitute(1, &|old, new| new[0] = old[0] / prime), field.one(1).times_monomial(&[prime])]));
    }
    let (monic, mut is_wild) = (field.monic(f.clone(), cx)?, false);
    for inner in (2..=degree / 2).filter(|&inner| degree.is_multiple_of(inner)) {
        if (degree / inner).is_multiple_of(p) {
            is_wild = true;
            continue;
        }
        let inner = approximate_root(field, &monic, inner, cx)?;
        if let Some(outer) = outer(field, f.clone(), &inner, cx)? {
            return Ok(Some([outer, inner]));
        }
    }
    let Some(inner) = is_wild.then(|| wild::inner(field, f, cx)).transpose()?.flatten() else { return Ok(None) };
    Ok(outer(field, f.clone(), &inner, cx)?.map(|outer| [outer, inner]))
}

/// The approximate `r`-th root of a monic `f`, without its constant term, for `r = deg f / degree`. Newton's iteration
/// in `1 / x` finds the inverse root `f^(-1/r)`, which needs no series division.
fn approximate_root(field: &BaseField, f: &Poly, degree: u64, cx: &Context) -> Result<Poly, Interrupted> {
    let (index, one) = (f.degree(0) / degree, field.one(1));
    let series = reversed(f, f.degree(0));
    // `series * y^exponent mod x^len`.
    let times_power = |y: &Poly, exponent: u64, len: u64| {
        let mut power = one.clone();
        for bit in (0..=exponent.ilog2()).rev() {
            power = truncated(&field.mul(&power, &power, cx)?, len);
            if exponent >> bit & 1 == 1 {
                power = truncated(&field.mul(&power, y, cx)?, len);
            }
        }
        Ok(truncated(&field.mul(&truncated(&series, len), &power, cx)?, len))
    };
    let (mut inverse, divisor) = (one.clone(), field.integer(1, &index.into()));
    for halvings in (0..=degree.ilog2()).rev() {
        let len = degree.div_ceil(1 << halvings);
        let error = field.sub(&one, &times_power(&inverse, index, len)?);
        let step = truncated(&field.mul(&inverse, &error, cx)?, len);
        inverse = field.add(&inverse, &field.divide(&step, &divisor, cx)?);
    }
    Ok(reversed(&times_power(&inverse, index - 1, degree)?, degree))
}

fn reversed(f: &Poly, degree: u64) -> Poly {
    f.substitute(1, &|old, new| new[0] = degree - old[0])
}

fn truncated(f: &Poly, len: u64) -> Poly {
    f.select(&|exponents| exponents[0] < len)
}

/// The `g` with `f = g(inner)`, if there is one.
fn outer(field: &BaseField, mut f: Poly, inner: &Poly, cx: &Context) -> Result<Option<Poly>, Interrupted> {
    let (mut sum, mut power) = (Sum::default(), 0);
    while !f.is_empty() {
        cx.check()?;
        let constant = truncated(&f, 1);
        let Some(quotient) = field.quotient(&field.sub(&f, &constant), inner, cx)? else { return Ok(None) };
        sum.add(field, constant.times_monomial(&[power]));
        (f, power) = (quotient, power + 1);
    }
    Ok(Some(sum.finish(field, 1)))
}
