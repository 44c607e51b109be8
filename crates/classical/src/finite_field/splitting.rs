//! Distinct-degree and equal-degree factorisation, the two stages that most algorithms share.

use polyfac_algebra::{
    Context, IntegerExt, Interrupted,
    poly::{
        Modulus, PolyRing,
        division::{quotient, remainder},
        gcd::gcd,
        power,
    },
    ring::FiniteField,
};
use polyfac_galois::{FieldPolynomials, shown};

type Result<T> = std::result::Result<T, Interrupted>;
type Attempt<'a, P> = dyn FnMut(&<P as PolyRing>::Modulus) -> Result<Option<[<P as PolyRing>::Poly; 2]>> + 'a;

/// Distinct-degree factorisation: for each `d`, `gcd(f, x^(q^d) - x)` once the lower degrees are divided out. `next`
/// gives `x^q`, `x^(q^2)`, ... modulo what is left of `f`, or a multiple of that.
pub fn by_degree<P: FieldPolynomials>(
    ring: &P,
    mut f: P::Poly,
    cx: &Context,
    next: &mut dyn FnMut(&P::Poly) -> Result<P::Poly>,
) -> Result<Vec<(P::Poly, usize)>> {
    let (mut parts, mut degree) = (Vec::new(), 1);
    while 2 * degree <= ring.degree(&f) {
        cx.check()?;
        let part = gcd(ring, f.clone(), ring.sub(&next(&f)?, &ring.monomial(1)), cx)?;
        if ring.degree(&part) > 0 {
            explain!(cx, Method, "distinct degree":
                "For $d$ = {degree}, the gcd with $x^(q^d) - x$ is {product}: the product of the factors of that \
                 degree.",
                degree = degree, product = shown(ring, &part));
            f = quotient(ring, &f, &part);
            parts.push((part, degree));
        }
        degree += 1;
    }
    if let size @ 1.. = ring.degree(&f) {
        explain!(cx, Method, "irreducible":
            "The rest, {factor}, has no factor of up to half its degree, so it is irreducible.",
            factor = shown(ring, &f));
        parts.push((f, size));
    }
    Ok(parts)
}

/// [`by_degree`], with each power from the one before it.
pub fn by_degree_stepwise<P: FieldPolynomials>(ring: &P, f: P::Poly, cx: &Context) -> Result<Vec<(P::Poly, usize)>> {
    let (mut modulus, mut image, order) = (ring.modulus(f.clone()), ring.monomial(1), ring.base().order());
    by_degree(ring, f, cx, &mut |rest| {
        if rest != modulus.polynomial() {
            (modulus, image) = (ring.modulus(rest.clone()), remainder(ring, image.clone(), rest));
        }
        image = power(ring, &modulus, &image, &order, cx)?;
        Ok(image.clone())
    })
}

/// Equal-degree factorisation. `attempt` is repeated on each piece until it gives a proper factor and its cofactor.
pub fn within_degree<P: FieldPolynomials>(
    ring: &P,
    (product, degree): (P::Poly, usize),
    cx: &Context,
    attempt: &mut Attempt<P>,
) -> Result<Vec<P::Poly>> {
    let (mut pending, mut factors) = (vec![product], Vec::new());
    while let Some(piece) = pending.pop() {
        if ring.degree(&piece) == degree {
            factors.push(piece);
            continue;
        }
        let modulus = ring.modulus(piece);
        pending.extend(loop {
            cx.check()?;
            if let Some(halves) = attempt(&modulus)? {
                break halves;
            }
        });
    }
    Ok(factors)
}

/// The gcd of `f` and `test`, and its cofactor, if both are proper.
pub fn separate<P: FieldPolynomials>(
    ring: &P,
    f: &P::Poly,
    test: P::Poly,
    cx: &Context,
) -> Result<Option<[P::Poly; 2]>> {
    let common = gcd(ring, f.clone(), test, cx)?;
    Ok((1..ring.degree(f)).contains(&ring.degree(&common)).then(|| [quotient(ring, f, &common), common]))
}

/// `a^((p^degree - 1) / 2) - 1`, or for `p = 2` the trace of `a`. If `a` lies in GF(p^degree) modulo a factor, this
/// vanishes there for half of its values.
pub fn halving<P: FieldPolynomials>(
    ring: &P,
    modulus: &P::Modulus,
    a: &P::Poly,
    degree: usize,
    cx: &Context,
) -> Result<P::Poly> {
    let p = ring.base().characteristic();
    if p.to_word() == Some(2) {
        return trace(ring, modulus, a, degree, cx);
    }
    Ok(ring.sub(&power(ring, modulus, a, &(p.pow(degree) >> 1), cx)?, &ring.monomial(0)))
}

/// `a + a^p + ...`, with `count` terms.
pub fn trace<P: FieldPolynomials>(
    ring: &P,
    modulus: &P::Modulus,
    a: &P::Poly,
    count: usize,
    cx: &Context,
) -> Result<P::Poly> {
    let (p, mut sum) = (ring.base().characteristic(), a.clone());
    for _ in 1..count {
        cx.check()?;
        sum = power(ring, modulus, &sum, &p, cx)?;
        ring.add_shifted(&mut sum, a, 0);
    }
    Ok(sum)
}
