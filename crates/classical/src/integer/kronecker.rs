//! Kronecker's method: the values of a factor divide those of the polynomial.
//!
//! A factor of degree `m` is interpolated from a divisor of each of `m + 1` values. Newton's form does it a point at a
//! time, and a choice is dropped as soon as a divided difference is not an integer. The choices are exponentially many.

use std::cell::Cell;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Value,
    integer::factorize::{Effort, prime_factors},
    integer_poly::{self, IntPoly, exact_quotient, make_primitive},
    poly::PolyRing,
};

use super::with_rest;
use crate::{Outcome, require};

const MOST_DEGREE: f64 = 24.0;
/// So that the divided differences of divisors fit 128 bits.
const MOST_BITS: f64 = 100.0;
const MOST_DIVISORS: f64 = 1e5;
const MOST_CHOICES: f64 = 1e7;
const BETTER: &str = "zassenhaus";

pub fn factor(f: &[Integer], cx: &Context) -> Outcome<Vec<IntPoly>> {
    require("the degree", (f.len() - 1) as f64, MOST_DEGREE, BETTER)?;
    let (mut rest, mut factors, mut degree) = (f.to_vec(), Vec::new(), 1);
    // A factor of the least degree is irreducible.
    while 2 * degree < rest.len() {
        match divisor(&rest, degree, cx)? {
            Some([factor, cofactor]) => {
                factors.push(factor);
                rest = cofactor;
            }
            None => degree += 1,
        }
    }
    Ok(with_rest(factors, rest, cx))
}

/// A factor of this degree and its cofactor, for an `f` with none of lower degree.
fn divisor(f: &IntPoly, degree: usize, cx: &Context) -> Outcome<Option<[IntPoly; 2]>> {
    let ring = integer_poly::ring(cx.tuning());
    let points = Vec::from_iter((0..=degree).map(|i| Integer::from(i) - degree / 2));
    let values = Vec::from_iter(points.iter().map(|point| ring.evaluate(f, point)));
    if let Some(index) = values.iter().position(Integer::is_zero) {
        let linear = vec![-&points[index], Integer::ONE];
        explain!(cx, Method, "factor": "The value at {point} is zero, so {factor} divides.",
            point = &points[index], factor = Value::dense(&linear));
        return Ok(exact_quotient(f, &linear, cx)?.map(|cofactor| [linear, cofactor]));
    }
    let divisors = values.iter().map(|value| divisors(value, cx)).collect::<Outcome<Vec<_>>>()?;
    // One in `j!` of the divided differences of order `j` is an integer.
    let (mut alive, mut factorial, mut choices) = (0.5, 1.0, 0.0);
    for (order, list) in divisors.iter().enumerate() {
        factorial *= order.max(1) as f64;
        choices += alive * list.len() as f64;
        alive *= list.len() as f64 / factorial;
    }
    require("the number of choices of divisors", choices, MOST_CHOICES, BETTER)?;
    explain!(cx, Method, "values":
        "For a factor of degree {degree}, the values at {points} are {values}. They have {counts} divisors, which \
         makes {cases} cases.",
        degree = degree, points = Value::list(&points), values = Value::list(&values),
        counts = Value::list(divisors.iter().map(Vec::len)),
        cases = divisors.iter().map(|list| Integer::from(list.len())).product::<Integer>());
    Search { f, points, divisors, tried: Cell::new(0), cx }.extend(&[])
}

/// The divisors of both signs, the positive ones first.
fn divisors(value: &Integer, cx: &Context) -> Outcome<Vec<i128>> {
    require("the number of bits of a value", value.bits() as f64, MOST_BITS, BETTER)?;
    let (mut rest, mut divisors) = (value.magnitude(), vec![Integer::ONE]);
    for prime in prime_factors(&rest, Effort::Unbounded, cx)?.expect("the effort has no bound") {
        let count = divisors.len();
        while let Some(quotient) = rest.exact_quotient(&prime) {
            rest = quotient;
            divisors.extend(Vec::from_iter(divisors[divisors.len() - count..].iter().map(|d| d * &prime)));
            require("the number of divisors of a value", divisors.len() as f64, MOST_DIVISORS, BETTER)?;
        }
    }
    let positive = divisors.iter().map(|d| i128::try_from(d).expect("the value is short"));
    Ok(positive.clone().chain(positive.map(|d| -d)).collect())
}

struct Search<'a> {
    f: &'a IntPoly,
    /// Consecutive integers.
    points: Vec<Integer>,
    divisors: Vec<Vec<i128>>,
    /// The estimate is too low where the values share many divisors, so the choices are also counted.
    tried: Cell<usize>,
    cx: &'a Context<'a>,
}

impl Search<'_> {
    /// Goes on from a choice for the first points, given by its divided differences that end at the last of them.
    fn extend(&self, differences: &[i128]) -> Outcome<Option<[IntPoly; 2]>> {
        self.cx.check()?;
        let Some(list) = self.divisors.get(differences.len()) else { return self.test(differences) };
        self.tried.set(self.tried.get() + list.len());
        require("the number of choices of divisors", self.tried.get() as f64, MOST_CHOICES, BETTER)?;
        let mut next = vec![0; differences.len() + 1];
        // A factor and its negative are the same.
        'choices: for &value in if differences.is_empty() { &list[..list.len() / 2] } else { list } {
            next[0] = value;
            for (order, before) in differences.iter().enumerate() {
                let (difference, steps) = (next[order] - before, order as i128 + 1);
                next[order + 1] = difference / steps;
                if next[order + 1] * steps != difference {
                    continue 'choices;
                }
            }
            if let Some(found) = self.extend(&next)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn test(&self, differences: &[i128]) -> Outcome<Option<[IntPoly; 2]>> {
        let (ring, lead) = (integer_poly::ring(self.cx.tuning()), differences[differences.len() - 1]);
        if lead == 0 || &self.f[self.f.len() - 1] % lead != 0 {
            return Ok(None);
        }
        let mut g = Vec::new();
        for (difference, point) in differences.iter().rev().zip(&self.points) {
            g = ring.mul(&g, &vec![-point, Integer::ONE]);
            ring.add_shifted(&mut g, &ring.collect([Integer::from(*difference)]), 0);
        }
        make_primitive(&mut g);
        let Some(cofactor) = exact_quotient(self.f, &g, self.cx)? else { return Ok(None) };
        explain!(self.cx, Method, "factor": "The divisors {divisors} are the values of {factor}, which divides.",
            divisors = Value::list(self.points.iter().map(|point| ring.evaluate(&g, point))),
            factor = Value::dense(&g));
        Ok(Some([g, cofactor]))
    }
}
