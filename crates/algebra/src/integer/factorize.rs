//! The prime factors of an integer: trial division, Brent's rho method, then elliptic curves.
//!
//! Effort is counted in curves, never by the clock, so whether a number is factored is the same on every machine.

use super::{
    Integer, IntegerExt,
    primes::{factor_word, gcd_word, prime_power, primes_from},
};
use crate::{Context, Interrupted};

/// How long to look for a divisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Seconds for each composite part: enough for factors of about 20 digits, and fewer in very long numbers.
    Bounded,
    /// Until it is found.
    Unbounded,
}

/// Larger numbers are not tried with bounded effort: even a test of primality takes too long.
const MOST_BITS: f64 = 20_000.0;
const TRIAL_LIMIT: u64 = 1 << 15;
const RHO_STEPS: u64 = 1 << 13;
/// The stage-one bound and the number of curves, for factors of about 12, 15 and 20 digits.
const LEVELS: [(u64, usize); 3] = [(400, 16), (2_000, 32), (11_000, 100)];
/// The most that the sum of the stage-one bounds, times the cost of a product, may reach.
const BUDGET: u64 = 40_000_000;

/// The distinct prime factors of a positive `n`, in order, or none if the effort does not suffice.
pub fn prime_factors(n: &Integer, effort: Effort, cx: &Context) -> Result<Option<Vec<Integer>>, Interrupted> {
    let (mut primes, mut rest) = (Vec::new(), n.clone());
    for p in primes_from(2).take_while(|&p| p < TRIAL_LIMIT && n.to_word().is_none()) {
        while &rest % p == 0 {
            primes.push(p.into());
            rest /= p;
        }
    }
    let mut pending = vec![rest];
    while let Some(part) = pending.pop() {
        if let Some(word) = part.to_word() {
            primes.extend(factor_word(word).into_iter().map(|(p, _)| Integer::from(p)));
        } else if let Some((p, _)) = prime_power(&part, cx)? {
            primes.push(p);
        } else if let Some(divisor) = proper_divisor(&part, effort, cx)? {
            pending.extend([part / &divisor, divisor]);
        } else {
            return Ok(None);
        }
    }
    primes.sort_unstable();
    primes.dedup();
    Ok(Some(primes))
}

/// [`prime_factors`] of `base^exponent - 1`, which is first split into values of cyclotomic polynomials.
pub fn prime_factors_of_power_minus_one(
    base: &Integer,
    exponent: usize,
    effort: Effort,
    cx: &Context,
) -> Result<Option<Vec<Integer>>, Interrupted> {
    if effort == Effort::Bounded && base.log2() * exponent as f64 > MOST_BITS {
        return Ok(None);
    }
    let mut values: Vec<(usize, Integer)> = Vec::new();
    for d in (1..=exponent).filter(|&d| exponent.is_multiple_of(d)) {
        let smaller = values.iter().filter(|(e, _)| d.is_multiple_of(*e));
        values.push((d, smaller.fold(base.pow(d) - Integer::ONE, |value, (_, divisor)| value / divisor)));
    }
    let mut primes = Vec::new();
    // The largest is the likeliest to fail.
    for (_, value) in values.iter().rev() {
        cx.report("factoring the order of the group", 0, 0);
        let Some(found) = prime_factors(value, effort, cx)? else { return Ok(None) };
        primes.extend(found);
    }
    primes.sort_unstable();
    primes.dedup();
    Ok(Some(primes))
}

/// A proper divisor, by rho and then ECM, of an `n` with at least two distinct prime factors, none of them small.
fn proper_divisor(n: &Integer, effort: Effort, cx: &Context) -> Result<Option<Integer>, Interrupted> {
    let proper = |multiple: Integer| Some(multiple.gcd_with(n)).filter(|divisor| !divisor.is_one() && divisor != n);
    if let Some(divisor) = proper(rho(n, cx)?) {
        return Ok(Some(divisor));
    }
    let bounds = LEVELS.iter().flat_map(|&(bound, curves)| std::iter::repeat_n(bound, curves));
    let rounds = if effort == Effort::Bounded { 1 } else { usize::MAX };
    let mut spent = 0;
    for (parameter, bound) in (6..).zip(std::iter::repeat_n(bounds, rounds).flatten()) {
        spent += bound * (16 + (n.limbs().len() as u64).pow(2));
        if effort == Effort::Bounded && spent > BUDGET {
            break;
        }
        let (curve, point) = Curve::suyama(n, parameter);
        if let Some(divisor) = proper(curve.search(point, bound, cx)?) {
            return Ok(Some(divisor));
        }
    }
    Ok(None)
}

/// Pollard's rho method with Brent's cycle detection: a product of differences of iterates of `x^2 + 1`. It is
/// divisible by each prime of `n` modulo which the iteration has cycled.
fn rho(n: &Integer, cx: &Context) -> Result<Integer, Interrupted> {
    let (mut anchor, mut x, mut product) = (Integer::from(2), Integer::from(2), Integer::ONE);
    for step in 1..RHO_STEPS {
        cx.check()?;
        x = (&x * &x + Integer::ONE) % n;
        product = product * (&x - &anchor) % n;
        if step.is_power_of_two() {
            if !product.gcd_with(n).is_one() {
                break;
            }
            anchor = x.clone();
        }
    }
    Ok(product)
}

/// The Montgomery curve `B y^2 = x^3 + A x^2 + x` modulo `n`, with `(A + 2) / 4 = above / below`.
struct Curve<'a> {
    n: &'a Integer,
    above: Integer,
    below: Integer,
}

/// `x / z`, which stands for a point and its negative.
#[derive(Clone)]
struct Point {
    x: Integer,
    z: Integer,
}

impl<'a> Curve<'a> {
    /// Suyama's curve, whose order is a multiple of 12, and a point on it.
    fn suyama(n: &'a Integer, parameter: u64) -> (Self, Point) {
        let (u, v) = (Integer::from(parameter * parameter - 5), Integer::from(4 * parameter));
        let (above, below) = ((&v - &u).pow(3) * (&u * 3 + &v), u.pow(3) * &v * 16);
        (Self { n, above, below }, Point { x: u.pow(3), z: v.pow(3) })
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b % self.n
    }

    fn square(&self, a: Integer) -> Integer {
        self.mul(&a, &a)
    }

    fn double(&self, p: &Point) -> Point {
        let (sum, difference) = (self.square(&p.x + &p.z), self.square(&p.x - &p.z));
        let (cross, scaled) = (&sum - &difference, self.mul(&difference, &self.below));
        Point { x: self.mul(&sum, &scaled), z: self.mul(&cross, &(scaled + &self.above * &cross)) }
    }

    /// `p + q`, given `p - q`.
    fn add(&self, p: &Point, q: &Point, difference: &Point) -> Point {
        let (u, v) = (self.mul(&(&p.x - &p.z), &(&q.x + &q.z)), self.mul(&(&p.x + &p.z), &(&q.x - &q.z)));
        Point { x: self.mul(&difference.z, &self.square(&u + &v)), z: self.mul(&difference.x, &self.square(u - v)) }
    }

    /// `count p`, for a positive count, by Montgomery's ladder.
    fn times(&self, p: &Point, count: u64) -> Point {
        let ladder = (0..count.ilog2()).rev().fold((p.clone(), self.double(p)), |(low, high), bit| {
            let middle = self.add(&low, &high, p);
            if count >> bit & 1 == 1 { (middle, self.double(&high)) } else { (self.double(&low), middle) }
        });
        ladder.0
    }

    /// Both stages of Lenstra's ECM. The result is divisible by each prime of `n` modulo which the order of `point` is
    /// `bound`-powersmooth, except for at most one prime below `50 bound`.
    fn search(&self, mut point: Point, bound: u64, cx: &Context) -> Result<Integer, Interrupted> {
        const STRIDE: u64 = 210;
        for p in primes_from(2).take_while(|&p| p <= bound) {
            cx.check()?;
            point = self.times(&point, p.pow(bound.ilog(p)));
        }
        if !point.z.gcd_with(self.n).is_one() {
            return Ok(point.z);
        }
        // The last prime is `STRIDE i + j` or `STRIDE i - j`, so giant step `i` and baby step `j` have the same x.
        let babies: Vec<_> =
            (1..STRIDE / 2).filter(|&j| gcd_word(j, STRIDE) == 1).map(|j| self.times(&point, j)).collect();
        let (first, stride) = (bound / STRIDE, self.times(&point, STRIDE));
        let (mut giant, mut next, mut product) =
            (self.times(&stride, first), self.times(&stride, first + 1), Integer::ONE);
        for _ in first..=50 * bound / STRIDE {
            cx.check()?;
            for baby in &babies {
                product = self.mul(&product, &(&giant.x * &baby.z - &baby.x * &giant.z));
            }
            (next, giant) = (self.add(&next, &stride, &giant), next);
        }
        Ok(product)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of_mersenne(exponent: usize) -> Option<Vec<String>> {
        let primes = prime_factors_of_power_minus_one(&2.into(), exponent, Effort::Bounded, &Context::default());
        Some(primes.unwrap()?.iter().map(Integer::to_string).collect())
    }

    #[test]
    fn classical_factorisations_are_found() {
        assert_eq!(of_mersenne(1).unwrap(), [""; 0]);
        assert_eq!(of_mersenne(12).unwrap(), ["3", "5", "7", "13"]);
        assert_eq!(of_mersenne(67).unwrap(), ["193707721", "761838257287"]);
        assert_eq!(of_mersenne(101).unwrap(), ["7432339208719", "341117531003194129"]);
        assert!(of_mersenne(256).unwrap().contains(&"59649589127497217".into()));
    }

    #[test]
    fn products_of_known_primes_come_apart() {
        let primes =
            [3, 1 << 15, 1 << 16, 1 << 30, 1 << 40].map(|start| Integer::from(primes_from(start).next().unwrap()));
        for exponents in [[0, 0, 0, 0, 2], [5, 1, 1, 2, 1], [0, 3, 2, 0, 0], [0, 0, 0, 2, 2]] {
            let used = primes.iter().zip(exponents).filter(|power| power.1 > 0);
            let n = used.clone().map(|(p, exponent)| p.pow(exponent)).product();
            let expected = used.map(|(p, _)| p.clone()).collect();
            assert_eq!(prime_factors(&n, Effort::Unbounded, &Context::default()), Ok(Some(expected)));
        }
    }

    #[test]
    fn bounded_effort_gives_up() {
        // No factor of 2^1277 - 1 is known.
        assert_eq!(of_mersenne(1277), None);
        assert_eq!(of_mersenne(10_000_000), None);
    }
}
