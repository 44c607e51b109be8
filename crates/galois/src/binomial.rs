//! Factoring a binomial `x^n - c`, modulo which the Frobenius map only permutes and scales the monomials.
//!
//! `gcd(f, x^(q^d) - x)` is a gcd of binomials, found by Euclid's algorithm on the exponents. An element of the
//! Berlekamp algebra (`v^q = v`, so `v` is constant modulo each factor) has at most one free coefficient for each cycle
//! of monomials. No modular composition is needed.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    integer::primes::gcd_word,
    poly::{Scalar, division::quotient},
    ring::{FiniteField, Ring},
};

use super::{FieldPolynomials, distinct_degree::Part, equal_degree, thresholds};

/// Whether a monic square-free `f` is a binomial worth the shortcut.
pub(super) fn applies<P: FieldPolynomials>(ring: &P, f: &P::Poly) -> bool {
    let (degree, is_zero) = (ring.degree(f), |index: usize| ring.base().is_zero(&ring.coefficient(f, index)));
    degree >= ring.tuning().pick(thresholds::BINOMIAL_DEGREE, 3) && (1..degree).all(is_zero)
}

/// See [`super::factor_squarefree`].
pub(super) fn factor<P: FieldPolynomials>(
    ring: &P,
    f: P::Poly,
    max_degree: usize,
    cx: &Context,
) -> Result<(Vec<P::Poly>, P::Poly), Interrupted> {
    let map = Monomials::new(ring, &f);
    let parts = map.parts(max_degree, cx)?;
    let rest = quotient(ring, &f, &ring.product(&parts.iter().map(|part| &part.product).collect::<Vec<_>>()));
    let mut image = P::Poly::default();
    ring.add_shifted(&mut image, &ring.collect([map.scale.clone()]), map.shift);
    let mut factors = Vec::new();
    for part in parts {
        // Enough Berlekamp elements to separate most pairs of factors; none if computing traces is cheaper.
        let count = ring.degree(&part.product) / part.degree;
        let wanted = (2 * count.ilog2() as usize + 3).div_ceil(ring.base().order().bits() - 1);
        let supply = if count > 1 && part.degree > 2 * wanted { wanted } else { 0 };
        let traces = (0..supply).map(|_| map.fixed(cx)).collect::<Result<_, _>>()?;
        equal_degree::split(ring, part, &image, traces, &mut factors, cx)?;
    }
    Ok((factors, rest))
}

/// Modulo `x^n - constant`, `x^q` is `scale x^shift`.
struct Monomials<'a, P: FieldPolynomials> {
    ring: &'a P,
    n: usize,
    constant: Scalar<P>,
    scale: Scalar<P>,
    shift: usize,
}

impl<'a, P: FieldPolynomials> Monomials<'a, P> {
    fn new(ring: &'a P, f: &P::Poly) -> Self {
        let (field, n) = (ring.base(), ring.degree(f));
        let constant = field.neg(&ring.coefficient(f, 0));
        let shift = field.order().modulo(&n.into()).to_word().unwrap_or(0) as usize;
        Self { ring, n, scale: field.pow(&constant, &(field.order() / n)), constant, shift }
    }

    fn pow(&self, a: &Scalar<P>, exponent: usize) -> Scalar<P> {
        let field = self.ring.base();
        if *a == field.one() { a.clone() } else { field.pow(a, &Integer::from(exponent)) }
    }

    /// `(c x^e)^q`.
    fn apply(&self, (c, e): &(Scalar<P>, usize)) -> (Scalar<P>, usize) {
        let (field, exponent, n) = (self.ring.base(), *e as u64 * self.shift as u64, self.n as u64);
        let factor = field.mul(&self.pow(&self.scale, *e), &self.pow(&self.constant, (exponent / n) as usize));
        (field.mul(c, &factor), (exponent % n) as usize)
    }

    fn parts(&self, max_degree: usize, cx: &Context) -> Result<Vec<Part<P::Poly>>, Interrupted> {
        let (ring, field) = (self.ring, self.ring.base());
        let (mut parts, mut image, mut left) = (Vec::<Part<P::Poly>>::new(), (field.one(), 1), self.n);
        for degree in 1..=max_degree {
            if left == 0 {
                break;
            }
            cx.check()?;
            image = self.apply(&image);
            let earlier = || parts.iter().filter(|part| degree % part.degree == 0).map(|part| &part.product);
            let known: usize = earlier().map(|product| ring.degree(product)).sum();
            // `gcd(x^n - constant, c x^(e - 1) - 1)` has degree `gcd(n, e - 1)` or zero.
            let size = gcd_word(self.n as u64, image.1 as u64 - 1) as usize;
            if size < known + degree {
                continue;
            }
            if let Some(constant) = self.common_constant(&image) {
                let common = ring.sub(&ring.monomial(size), &ring.collect([constant]));
                let product = quotient(ring, &common, &ring.product(&earlier().collect::<Vec<_>>()));
                left -= size - known;
                parts.push(Part { product, degree });
            }
        }
        Ok(parts)
    }

    /// The `b` with `gcd(x^n - constant, c x^(e - 1) - 1) = x^g - b`, or `None` if they are coprime.
    fn common_constant(&self, (c, e): &(Scalar<P>, usize)) -> Option<Scalar<P>> {
        let field = self.ring.base();
        let (mut high, mut low) = ((self.n, self.constant.clone()), (e - 1, field.inverse(c)?));
        while low.0 > 0 {
            let rest = (high.0 % low.0, field.mul(&high.1, &field.inverse(&self.pow(&low.1, high.0 / low.0))?));
            (high, low) = (low, rest);
        }
        (low.1 == field.one()).then_some(high.1)
    }

    /// A random element of the Berlekamp algebra: `v^q = v (mod x^n - constant)`.
    fn fixed(&self, cx: &Context) -> Result<P::Poly, Interrupted> {
        let (field, mut random) = (self.ring.base(), cx.random());
        let mut coefficients = vec![None; self.n];
        for start in 0..self.n {
            if coefficients[start].is_some() {
                continue;
            }
            let mut cycle = vec![(field.one(), start)];
            let closing = loop {
                cx.check()?;
                let next = self.apply(&cycle[cycle.len() - 1]);
                if next.1 == start {
                    break next.0;
                }
                cycle.push(next);
            };
            let weight = if closing == field.one() { field.random(&mut random) } else { field.zero() };
            cycle.into_iter().for_each(|(c, e)| coefficients[e] = Some(field.mul(&c, &weight)));
        }
        Ok(self.ring.collect(coefficients.into_iter().flatten()))
    }
}
