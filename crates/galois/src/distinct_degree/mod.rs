//! Distinct-degree factorisation by baby steps and giant steps (Kaltofen and Shoup).
//!
//! An irreducible divides `x^(q^i) - x^(q^j)` exactly if its degree divides `i - j`. The baby steps `h_i = x^(q^i)`,
//! for `i <= l`, find the degrees up to `l`. Each giant step `H_j = x^(q^(l j))` covers `l` more, by the interval
//! polynomial `prod_i (H_j - h_i)`; several of these share one gcd. For degree `n` that is about `n / 2` modular
//! products and `2 sqrt(n / 2)` compositions; the search ends once the cofactor is too small to have two factors.

mod baby;
mod giant;
mod interval;
mod refine;

use std::sync::Arc;

use polyfac_algebra::{
    Context, Interrupted,
    integer::primes::factor_word,
    poly::{
        Modulus, PolyRing,
        division::{quotient, remainder},
        gcd::gcd,
    },
};

use self::{baby::Babies, refine::Witness};
use super::{
    FieldPolynomials,
    frobenius::{self, Orbit},
    thresholds,
};

const STAGE: &str = "splitting by degree";

/// How far to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// All factors up to this degree. The polynomial is square-free.
    UpTo(usize),
    /// Stop at the first proper factor, without reporting it. An irreducible polynomial is returned as the only part.
    AnyFactor,
}

/// The product of all irreducible factors of one degree.
#[derive(Clone, Debug)]
pub struct Part<T> {
    /// Monic and square-free.
    pub product: T,
    /// That of each factor.
    pub degree: usize,
}

/// The outcome of a search.
#[derive(Clone, Debug)]
pub struct Degrees<T> {
    /// One for each degree that occurs.
    pub parts: Vec<Part<T>>,
    /// The product of the factors whose degree exceeds the goal.
    pub rest: T,
    /// `x^q` modulo the polynomial, if any part of degree above one has several factors.
    pub frobenius: T,
}

/// Splits a monic polynomial of positive degree.
#[inline(never)]
pub fn split<P: FieldPolynomials>(
    ring: &P,
    f: P::Poly,
    goal: Goal,
    cx: &Context,
) -> Result<Degrees<P::Poly>, Interrupted> {
    let mut search = Search { ring, cx, goal, rest: f, done: 0, parts: Vec::new(), failed: false, tested: 0 };
    let mut image = P::Poly::default();
    if search.reach() > 0 && !search.quadratic() {
        let modulus = ring.modulus(search.rest.clone());
        image = frobenius::of_x(ring, &modulus, cx)?;
        search.run(modulus, image.clone())?;
    }
    let (parts, rest) = search.finish();
    Ok(Degrees { parts, rest, frobenius: image })
}

struct Search<'a, P: PolyRing> {
    ring: &'a P,
    cx: &'a Context<'a>,
    goal: Goal,
    /// The cofactor of the parts found so far. It has no factor of degree up to `done`.
    rest: P::Poly,
    done: usize,
    parts: Vec<Part<P::Poly>>,
    /// Whether [`Goal::AnyFactor`] has found a proper factor.
    failed: bool,
    /// The degree of `rest` when Rabin's test last found it reducible.
    tested: usize,
}

impl<P: FieldPolynomials> Search<'_, P> {
    /// The highest degree that must be tried.
    fn reach(&self) -> usize {
        let half = if self.failed { 0 } else { self.ring.degree(&self.rest) / 2 };
        if let Goal::UpTo(most) = self.goal { half.min(most) } else { half }
    }

    /// How many more degrees are likely to be tried.
    fn expected(&self) -> usize {
        let typical = (thresholds::EXPECTED_REACH * self.ring.degree(&self.rest) as f64) as usize + self.done / 3;
        self.reach().min(typical).saturating_sub(self.done).max(1)
    }

    /// Settles a square-free quadratic by its discriminant.
    fn quadratic(&mut self) -> bool {
        let applies = self.ring.degree(&self.rest) == 2 && self.goal != Goal::AnyFactor;
        let Some(splits) = applies.then(|| super::quadratic::splits(self.ring, &self.rest)).flatten() else {
            return false;
        };
        if splits {
            self.parts.push(Part { product: std::mem::replace(&mut self.rest, self.ring.monomial(0)), degree: 1 });
        }
        self.done = 1;
        true
    }

    fn run(&mut self, modulus: P::Modulus, image: P::Poly) -> Result<(), Interrupted> {
        let mut steps = Vec::with_capacity(8);
        steps.extend([self.ring.monomial(1), image]);
        let mut babies = Babies { modulus: Arc::new(modulus), steps };
        while self.baby_steps(&mut babies)? {
            babies = babies.reduced(self.ring.modulus(self.rest.clone()), self.cx)?;
        }
        if self.done < self.reach() { self.giant_steps(babies) } else { Ok(()) }
    }

    /// Divides `rest` by `gcd(rest, multiple)` and returns that gcd. `multiple` covers the degrees up to `end`.
    fn take(&mut self, multiple: P::Poly, end: usize) -> Result<P::Poly, Interrupted> {
        let found = gcd(self.ring, self.rest.clone(), multiple, self.cx)?;
        self.done = end;
        if self.ring.degree(&found) > 0 {
            if self.goal == Goal::AnyFactor {
                self.failed = true;
                return Ok(P::Poly::default());
            }
            self.rest = quotient(self.ring, &self.rest, &found);
        }
        Ok(found)
    }

    /// Groups the factors of `found` by degree: by bisection over the witnesses or, if `found` is small against the
    /// modulus, by a new distinct-degree factorisation modulo `found`.
    fn sort(
        &self,
        found: P::Poly,
        witnesses: Vec<Witness<P::Poly>>,
        babies: &Babies<P>,
    ) -> Result<Vec<refine::Group<P::Poly>>, Interrupted> {
        let (ring, degree, mut groups) = (self.ring, self.ring.degree(&found), Vec::new());
        let several = degree > 0 && witnesses.len() > 2 && degree >= 2 * witnesses[0].degrees.start;
        let ratio = ring.tuning().pick(thresholds::OWN_SEARCH_RATIO, 3);
        if !several || ratio * degree > ring.degree(babies.modulus.polynomial()) {
            refine::bisect(ring, found, witnesses, &mut groups, self.cx)?;
            return Ok(groups);
        }
        let (cx, image) = (self.cx.quiet().serial(), remainder(ring, babies.steps[1].clone(), &found));
        let modulus = ring.modulus(found.clone());
        let mut search = Search { cx: &cx, goal: Goal::UpTo(degree), rest: found, done: 0, parts: Vec::new(), ..*self };
        search.run(modulus, image)?;
        Ok(search.finish().0.into_iter().map(|part| (part.product, part.degree..part.degree + 1)).collect())
    }

    /// Rabin's irreducibility test `[Rab80]` on `rest`, if it is cheaper than the search that it is expected to save.
    /// True if that ends the search.
    fn rabin(&mut self, babies: &Babies<P>) -> Result<bool, Interrupted> {
        let (ring, modulus, degree) = (self.ring, &*babies.modulus, self.ring.degree(&self.rest));
        // A random polynomial of degree `n` with no factor up to degree `done` is irreducible with probability about
        // `e^gamma done / n`. The floor allows for real inputs, which are irreducible more often.
        let floor =
            if self.goal == Goal::AnyFactor { thresholds::LEAST_CHANCE_IN_TEST } else { thresholds::LEAST_CHANCE };
        let chance = (1.78 * self.done as f64 / degree as f64).max(floor);
        let saved = thresholds::DEGREE_OVERHEAD * (self.reach() - self.done) as f64 * modulus.costs().mul;
        let budget = chance * saved * ring.tuning().pick(thresholds::RABIN_RATIO, 40.0);
        if self.tested == degree || frobenius::orbit_cost(ring, modulus, degree).0 > budget {
            return Ok(false);
        }
        let common_degree = |count: usize| -> Result<usize, Interrupted> {
            let end = frobenius::orbit(ring, modulus, &babies.steps[1], count, Orbit::End, self.cx)?;
            Ok(ring.degree(&gcd(ring, self.rest.clone(), ring.sub(&end, &babies.steps[0]), self.cx)?))
        };
        let mut irreducible = common_degree(degree)? == degree;
        for count in factor_word(degree as u64).into_iter().map(|(prime, _)| degree / prime as usize) {
            irreducible = irreducible && (count <= self.done || common_degree(count)? == 0);
        }
        if irreducible {
            self.done = degree / 2;
        }
        self.tested = degree;
        self.failed = !irreducible && self.goal == Goal::AnyFactor;
        Ok(irreducible || self.failed)
    }

    /// The parts within the goal, and the product of all else.
    fn finish(mut self) -> (Vec<Part<P::Poly>>, P::Poly) {
        let (ring, degree) = (self.ring, self.ring.degree(&self.rest));
        let most = if let Goal::UpTo(most) = self.goal { most } else { degree };
        if !self.failed && (1..=most).contains(&degree) {
            self.parts.push(Part { product: std::mem::replace(&mut self.rest, ring.monomial(0)), degree });
        }
        (self.parts, self.rest)
    }
}
