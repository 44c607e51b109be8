//! The search for an irreducible polynomial with few terms.
//!
//! Candidates come by number of terms; then by their exponents, compared from the highest down; then by their
//! coefficients, likewise. For each choice of exponents only the first `32 n` choices of coefficients are tried (`256
//! n` for a primitive polynomial), since about one in `n` is irreducible unless none is. Over a prime field this order
//! defines default moduli, and must not change.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    integer::primes::factor_word,
    poly::{Scalar, gcd::gcd},
    ring::{FiniteField, Ring},
};

use super::{GaloisField, Group, saturated};
use crate::{FieldPolynomials, field::export, is_irreducible};

/// The first irreducible polynomial or, given its group, the first primitive one.
pub fn search(
    field: &GaloisField,
    degree: usize,
    group: Option<&Group>,
    cx: &Context,
) -> Result<Vec<Integer>, Interrupted> {
    Search { field, degree, group, order: saturated(&field.order()), cx }.run()
}

struct Search<'a> {
    field: &'a GaloisField,
    degree: usize,
    group: Option<&'a Group>,
    /// The order of the field, or the largest word.
    order: u64,
    cx: &'a Context<'a>,
}

impl Search<'_> {
    fn run(&self) -> Result<Vec<Integer>, Interrupted> {
        let try_exponents =
            |exponents: &[usize], budget| with_ring!(self.field, |ring| self.try_exponents(ring, exponents, budget));
        if self.degree == 1 && self.group.is_none() {
            return Ok([self.field.zero(), self.field.one()].concat());
        }
        if self.has_binomial()
            && let Some(found) = try_exponents(&[0], u64::MAX)?
        {
            return Ok(found);
        }
        let mut budget = self.degree as u64 * if self.group.is_some() { 256 } else { 32 };
        let mut tried = 0;
        loop {
            // Over GF(2), an even number of terms makes 1 a root.
            for count in (2..=self.degree).filter(|count| self.order > 2 || count.is_multiple_of(2)) {
                let mut exponents: Vec<usize> = (0..count).collect();
                while exponents[count - 1] < self.degree {
                    self.cx.report("testing candidates", tried, 0);
                    if !matches!(exponents[..], [_, middle] if self.skips_trinomial(middle))
                        && let Some(found) = try_exponents(&exponents, budget)?
                    {
                        return Ok(found);
                    }
                    advance(&mut exponents[1..]);
                    tried += 1;
                }
            }
            budget = budget.saturating_mul(2);
        }
    }

    /// Whether a binomial can qualify. An irreducible `x^n - c` exists exactly if each prime divisor of `n` divides
    /// `q - 1`, and `4 | q - 1` when `4 | n`. None is primitive for `n > 1`.
    fn has_binomial(&self) -> bool {
        let units = self.field.order() - Integer::ONE;
        let divides = |(prime, exponent): (u64, u32)| &units % if prime == 2 && exponent > 1 { 4 } else { prime } == 0;
        self.degree == 1 || (self.group.is_none() && factor_word(self.degree as u64).into_iter().all(divides))
    }

    /// Whether `x^n + a x^middle + b` need not be tried: its reciprocal came first or, in characteristic two, it is a
    /// square or has an even number of factors by Swan's theorem, whatever `a` and `b` are.
    fn skips_trinomial(&self, middle: usize) -> bool {
        let n = self.degree;
        if 2 * middle > n || self.field.characteristic() != Integer::from(2) {
            return 2 * middle > n;
        }
        let odd_extension = self.field.degree() % 2 == 1;
        if n.is_multiple_of(2) {
            return middle.is_multiple_of(2) || (n != 2 * middle && (!odd_extension || n / 2 * middle % 4 < 2));
        }
        let even = if middle.is_multiple_of(2) { middle } else { n - middle };
        odd_extension && !(2 * n).is_multiple_of(even) && matches!(n % 8, 3 | 5)
    }

    /// Tries up to `budget` polynomials with these exponents below the leading one.
    fn try_exponents<P: FieldPolynomials>(
        &self,
        ring: &P,
        exponents: &[usize],
        budget: u64,
    ) -> Result<Option<Vec<Integer>>, Interrupted> {
        let choices = (self.order - 1).saturating_pow(exponents.len() as u32);
        // A truncated count would vary only the first coordinates, and might stay in a subfield: sample instead.
        let scatters = self.field.degree() > 1 && choices > budget.min(1 << 16);
        for index in 0..if scatters { budget } else { choices.min(budget) } {
            self.cx.check()?;
            let mut digits = index;
            let mut terms = vec![(self.degree, ring.base().one())];
            for &exponent in exponents {
                let coefficient = if scatters {
                    scattered(ring.base(), &mut digits)
                } else {
                    ring.base().element(&self.counted(&mut digits))
                };
                terms.push((exponent, coefficient));
            }
            if self.has_small_factor(ring, &terms)? {
                continue;
            }
            let (f, quiet) = (folded(ring, &terms, usize::MAX), self.cx.quiet());
            let generates = |group: &Group| group.is_generated_by_x(ring, &ring.modulus(f.clone()), &quiet);
            if is_irreducible(ring, &f, &quiet)? && self.group.map_or(Ok(true), generates)? {
                return Ok(Some(export(ring, &f)));
            }
        }
        Ok(None)
    }

    /// Pops the lowest base-`(q - 1)` digit `d`, and returns the coordinates of an element: `d + 1` in base `p`.
    fn counted(&self, digits: &mut u64) -> Vec<Integer> {
        let (number, p) = (*digits % (self.order - 1) + 1, saturated(&self.field.characteristic()));
        *digits /= self.order - 1;
        let shifts = std::iter::successors(Some(number), |rest| Some(rest / p)).take(self.field.degree());
        shifts.map(|rest| (rest % p).into()).collect()
    }

    /// A sieve for factors of degree dividing `d`, for each `d` with `q^d - 1 <= n`: the gcd with `x^(q^d - 1) - 1`.
    /// Reducing by that binomial only takes the exponents modulo `q^d - 1`, so each gcd's cost is independent of `n`.
    fn has_small_factor<P: FieldPolynomials>(
        &self,
        ring: &P,
        terms: &[(usize, Scalar<P>)],
    ) -> Result<bool, Interrupted> {
        let periods = (1..=self.degree / 2).map_while(|d| usize::try_from(self.order.checked_pow(d as u32)? - 1).ok());
        for period in periods.take_while(|&period| period <= self.degree) {
            let cycle = ring.sub(&ring.monomial(period), &ring.monomial(0));
            if ring.degree(&gcd(ring, cycle, folded(ring, terms, period), self.cx)?) > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The next element of a fixed pseudo-random sequence that is not zero, from SplitMix64.
fn scattered<F: FiniteField>(field: &F, state: &mut u64) -> F::Element {
    let mut word = || {
        *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (*state ^ *state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        Integer::from(mixed ^ mixed >> 31)
    };
    loop {
        let element = field.element(&(0..field.degree()).map(|_| word()).collect::<Vec<_>>());
        if !field.is_zero(&element) {
            return element;
        }
    }
}

/// The sum of the terms, with exponents taken modulo `period`.
fn folded<P: FieldPolynomials>(ring: &P, terms: &[(usize, Scalar<P>)], period: usize) -> P::Poly {
    let mut f = P::Poly::default();
    for (exponent, coefficient) in terms {
        ring.add_shifted(&mut f, &ring.collect([coefficient.clone()]), exponent % period);
    }
    f
}

/// Advances to the next set of positive exponents in colexicographic order. The slice is ascending.
fn advance(exponents: &mut [usize]) {
    let last = exponents.len() - 1;
    let moved = (0..last).find(|&i| exponents[i] + 1 < exponents[i + 1]).unwrap_or(last);
    exponents[moved] += 1;
    exponents[..moved].iter_mut().zip(1..).for_each(|(exponent, least)| *exponent = least);
}
