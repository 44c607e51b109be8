//! Equal-degree factorisation: Cantor-Zassenhaus `[CZ81]` on traces `[vzGS92]`.
//!
//! For factors of degree `d`, the trace `t = a + a^q + ... + a^(q^(d-1))` of a random `a` is constant modulo each. For
//! odd `q`, `gcd(f, (t + c)^((q-1)/2) - 1)` collects the factors modulo which `t + c` is a non-zero square, for a
//! random `c`; for even `q`, the trace of `c t` down to GF(2) vanishes modulo about half of them. A trace is reused
//! until it is constant modulo the piece to be split. Each level of the recursion costs `log q` squarings and a gcd.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    context::Random,
    poly::{
        Modulus, PolyRing,
        division::{quotient, remainder},
        gcd::gcd,
        power,
    },
    ring::{FiniteField, Ring},
};

use super::{
    FieldPolynomials,
    distinct_degree::Part,
    frobenius::{self, Orbit},
    quadratic, thresholds,
};

/// Appends the factors of `part`. `frobenius` is `x^q` modulo a multiple of it, and `traces` are any polynomials that
/// are constant modulo each factor.
#[inline(never)]
pub fn split<P: FieldPolynomials>(
    ring: &P,
    part: Part<P::Poly>,
    frobenius: &P::Poly,
    mut traces: Vec<P::Poly>,
    factors: &mut Vec<P::Poly>,
    cx: &Context,
) -> Result<(), Interrupted> {
    let Part { product, degree } = part;
    if ring.degree(&product) == degree {
        factors.push(product);
        return Ok(());
    }
    let order = ring.base().order();
    if degree == 1 {
        let most = ring.tuning().pick(thresholds::TRIED_ELEMENTS, 2);
        if let Some(p) = order.to_word().filter(|&q| ring.base().degree() == 1 && q <= most) {
            try_elements(ring, &product, p, factors);
            return Ok(());
        }
        traces = vec![ring.monomial(1)];
    }
    let image = if degree == 1 { P::Poly::default() } else { frobenius.clone() };
    let splitter = Splitter { ring, degree, half_order: order.test_bit(0).then(|| order >> 1), cx };
    splitter.split(Piece { product, image, traces }, &mut cx.random(), factors)
}

fn try_elements<P: FieldPolynomials>(ring: &P, f: &P::Poly, p: u64, factors: &mut Vec<P::Poly>) {
    let field = ring.base();
    let elements = std::iter::successors(Some(field.zero()), |a| Some(field.add(a, &field.one()))).take(p as usize);
    let roots = elements.filter(|a| field.is_zero(&ring.evaluate(f, a))).take(ring.degree(f));
    factors.extend(roots.map(|root| ring.collect([field.neg(&root), field.one()])));
}

/// Some of the factors, with `x^q` and some traces modulo a multiple of their product.
struct Piece<P: PolyRing> {
    product: P::Poly,
    image: P::Poly,
    traces: Vec<P::Poly>,
}

struct Splitter<'a, P> {
    ring: &'a P,
    degree: usize,
    /// `(q - 1) / 2`, for odd `q`.
    half_order: Option<Integer>,
    cx: &'a Context<'a>,
}

impl<P: FieldPolynomials> Splitter<'_, P> {
    fn split(&self, mut piece: Piece<P>, random: &mut Random, factors: &mut Vec<P::Poly>) -> Result<(), Interrupted> {
        let (ring, size) = (self.ring, self.ring.degree(&piece.product));
        if size == self.degree {
            factors.push(piece.product);
            return Ok(());
        }
        if let Some(pair) = (size == 2).then(|| quadratic::factors(ring, &piece.product, random)).flatten() {
            factors.extend(pair);
            return Ok(());
        }
        let factor = self.proper_factor(&mut piece, random)?;
        let cofactor = quotient(ring, &piece.product, &factor);
        let first = Piece { product: factor, image: piece.image.clone(), traces: piece.traces.clone() };
        let second = Piece { product: cofactor, ..piece };
        if self.cx.threads() == 1 || size < ring.tuning().pick(thresholds::THREADED_DEGREE, 4) {
            self.split(first, random, factors)?;
            return self.split(second, random, factors);
        }
        let (cx, mut others) = (self.cx, Vec::new());
        let results =
            cx.join(|| self.split(first, random, factors), || self.split(second, &mut cx.random(), &mut others));
        factors.append(&mut others);
        results.0.and(results.1)
    }

    fn proper_factor(&self, piece: &mut Piece<P>, random: &mut Random) -> Result<P::Poly, Interrupted> {
        let (ring, size) = (self.ring, self.ring.degree(&piece.product));
        let modulus = ring.modulus(piece.product.clone());
        piece.image = remainder(ring, std::mem::take(&mut piece.image), &piece.product);
        piece.traces.iter_mut().for_each(|trace| *trace = modulus.reduce(std::mem::take(trace)));
        piece.traces.retain(|trace| ring.len(trace) > 1);
        loop {
            self.cx.check()?;
            let Some(trace) = piece.traces.last() else {
                let residue = ring.random(size, random);
                let trace =
                    frobenius::orbit(ring, &modulus, &piece.image, self.degree, Orbit::Trace(&residue), self.cx)?;
                piece.traces.extend((ring.len(&trace) > 1).then_some(trace));
                continue;
            };
            let factor = gcd(ring, piece.product.clone(), self.test(&modulus, trace, random)?, self.cx)?;
            if (1..size).contains(&ring.degree(&factor)) {
                return Ok(factor);
            }
        }
    }

    /// The splitting polynomial: it vanishes modulo a random half of the factors, where their values of `trace` differ.
    fn test(&self, modulus: &P::Modulus, trace: &P::Poly, random: &mut Random) -> Result<P::Poly, Interrupted> {
        let (ring, field, mut value) = (self.ring, self.ring.base(), trace.clone());
        if let Some(half_order) = &self.half_order {
            ring.add_shifted(&mut value, &ring.collect([field.random(random)]), 0);
            return Ok(ring.sub(&power(ring, modulus, &value, half_order, self.cx)?, &ring.monomial(0)));
        }
        if field.degree() > 1 {
            ring.scale(&mut value, &field.random(random));
        }
        let mut sum = value.clone();
        for _ in 1..field.degree() {
            self.cx.check()?;
            value = modulus.mul(&value, &value);
            ring.add_shifted(&mut sum, &value, 0);
        }
        Ok(sum)
    }
}
