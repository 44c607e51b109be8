//! Sparse polynomials against plain maps from exponents to coefficients, and against the laws that they obey.

mod arithmetic;
mod gcd;
mod grid;
mod resultant;

use std::collections::BTreeMap;

use polyfac_algebra::{
    Integer, IntegerExt,
    context::Random,
    ring::Ring,
    sparse::{Sparse, TermSum},
};
use rand::Rng;

type Poly<R> = Sparse<<R as Ring>::Element>;

/// How to draw a polynomial: so many terms, with exponents up to `degree` and coefficients of up to `bits` bits.
#[derive(Clone, Copy, Debug)]
struct Shape {
    variables: usize,
    terms: usize,
    degree: u64,
    bits: usize,
}

fn shape(variables: usize, terms: usize, degree: u64, bits: usize) -> Shape {
    Shape { variables, terms, degree, bits }
}

fn collect<R: Ring>(ring: &R, variables: usize, terms: impl IntoIterator<Item = (Vec<u64>, R::Element)>) -> Poly<R> {
    let mut sum = TermSum::from(Sparse::zero(variables));
    terms.into_iter().for_each(|(monomial, c)| sum.push(ring, monomial, c));
    sum.finish(ring)
}

fn terms<E: Clone>(f: &Sparse<E>) -> Vec<(Vec<u64>, E)> {
    f.coefficients().iter().enumerate().map(|(term, c)| (f.monomial(term).collect(), c.clone())).collect()
}

/// Like terms added up, in descending order.
fn plain_sum<R: Ring>(
    ring: &R,
    terms: impl IntoIterator<Item = (Vec<u64>, R::Element)>,
) -> Vec<(Vec<u64>, R::Element)> {
    let mut sums = BTreeMap::new();
    for (monomial, c) in terms {
        let sum = sums.entry(monomial).or_insert_with(|| ring.zero());
        *sum = ring.add(sum, &c);
    }
    sums.into_iter().rev().filter(|(_, c)| !ring.is_zero(c)).collect()
}

/// A ring with a generator over its prime ring, from which to draw polynomials.
struct Source<R: Ring> {
    ring: R,
    generator: R::Element,
    random: Random,
}

impl<R: Ring> Source<R> {
    fn terms(&mut self, shape: Shape) -> Vec<(Vec<u64>, R::Element)> {
        let Self { ring, generator, random } = self;
        let term = |_| {
            let limbs: Vec<u64> = (0..shape.bits.div_ceil(64)).map(|_| random.random()).collect();
            let size = ring.integer(&(Integer::from_limbs(&limbs) >> (64 * limbs.len() - shape.bits)));
            let c = ring.mul(&size, &ring.pow(generator, &random.random_range(0..6).into()));
            ((0..shape.variables).map(|_| random.random_range(0..=shape.degree)).collect(), c)
        };
        (0..shape.terms).map(term).collect()
    }

    /// A polynomial that is not zero.
    fn draw(&mut self, shape: Shape) -> Poly<R> {
        let terms = self.terms(shape);
        let f = collect(&self.ring, shape.variables, terms);
        if f.is_empty() { self.draw(shape) } else { f }
    }
}

/// Calls a function with a [`Source`] and a context, for each kind of ring and each tuning.
macro_rules! for_each_ring {
    ($check:ident) => {
        for (seed, tuning) in polyfac_algebra::Tuning::all().enumerate() {
            use polyfac_algebra::{Context, Integer, field::*, ring::*};
            let cx = Context::new(seed as u64).with_tuning(tuning);
            let random = || cx.random();
            $check(crate::Source { ring: Integers(tuning), generator: Integer::NEG_ONE, random: random() }, &cx);
            for p in [2, 3, 43051, u64::MAX - 58] {
                $check(crate::Source { ring: WordRing::new(p, tuning), generator: p - 1, random: random() }, &cx);
            }
            let x = [Integer::ZERO, Integer::ONE];
            let ring = SmallField::with_degree(&WordRing::new(2, tuning), 2).unwrap();
            $check(crate::Source { generator: ring.element(&x), ring, random: random() }, &cx);
            if seed < 2 {
                let ring = WideField::new(&((Integer::ONE << 89) - Integer::ONE), &[], tuning);
                $check(crate::Source { generator: ring.one(), ring, random: random() }, &cx);
                let ring = WideField::over(WordRing::new((1 << 61) - 1, tuning), &[1, 0, 1].map(Integer::from));
                $check(crate::Source { generator: ring.element(&x), ring, random: random() }, &cx);
            }
        }
    };
}
use for_each_ring;
