//! Cyclotomic factors, by Graeffe's root squaring modulo a prime (after Bradford and Davenport).
//!
//! Squaring permutes the roots of unity of odd order. Those of order `2 mod 4` are their negatives, and those of order
//! `0 mod 4` come in pairs `z, -z`. The orders are found modulo the prime, and one division over Z proves the result.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    integer::primes::factor_word,
    integer_poly::{self, IntPoly, exact_quotient},
    poly::{Dense, PolyRing, division::reciprocal, gcd::gcd},
    ring::{Ring, WordRing},
};

/// Larger than any order within the limit on the degree.
const PRIME: u64 = (1 << 31) - 1;
/// `n < ORDER_PER_DEGREE * phi(n)` for every odd `n < 2^32`.
const ORDER_PER_DEGREE: usize = 4;

type Field = Dense<WordRing>;

/// Divides the cyclotomic factors out of a square-free `f`, and returns their orders. Very rarely it misses some.
pub(super) fn strip(f: &mut IntPoly, cx: &Context) -> Result<Vec<usize>, Interrupted> {
    let field = Dense(WordRing::new(PRIME, cx.tuning()));
    let image = field.from_integers(f);
    let symmetric = gcd(&field, field.collect(image.iter().rev().copied()), image, cx)?;
    let orders = orders(&field, symmetric, cx)?;
    if orders.is_empty() {
        return Ok(orders);
    }
    let factors: Vec<_> = orders.iter().map(|&order| polynomial(order, cx)).collect();
    let product = integer_poly::ring(cx.tuning()).product(&factors.iter().collect::<Vec<_>>());
    let Some(rest) = exact_quotient(f, &product, cx)? else { return Ok(Vec::new()) };
    *f = rest;
    Ok(orders)
}

/// The irreducible factors of `prod Phi_n(x^step)` over the `n` in `orders`.
pub(super) fn inflated(orders: &[usize], step: usize, cx: &Context) -> Result<Vec<IntPoly>, Interrupted> {
    let mut orders = orders.to_vec();
    for prime in primes_of(step) {
        let kept: Vec<_> = orders.iter().copied().filter(|order| order % prime != 0).collect();
        orders = orders.iter().map(|order| order * prime).chain(kept).collect();
    }
    orders.into_iter().map(|order| cx.check().map(|()| polynomial(order, cx))).collect()
}

/// The prime factors of `n`, each as often as it divides.
pub(super) fn primes_of(n: usize) -> impl Iterator<Item = usize> {
    factor_word(n as u64).into_iter().flat_map(|(prime, times)| std::iter::repeat_n(prime as usize, times as usize))
}

fn orders(field: &Field, f: Vec<u64>, cx: &Context) -> Result<Vec<usize>, Interrupted> {
    if f.len() < 2 || f[0] == 0 {
        return Ok(Vec::new());
    }
    let mirrored = mirror(field, &f);
    let paired = field.deflate(&gcd(field, f.clone(), mirrored.clone(), cx)?, 2);
    let mut found = odd_orders(field, f, cx)?;
    found.extend(odd_orders(field, field.monic(mirrored), cx)?.into_iter().map(|order| 2 * order));
    found.extend(orders(field, paired, cx)?.into_iter().filter(|order| order % 2 == 0).map(|order| 2 * order));
    Ok(found)
}

/// `f(-x)`.
fn mirror(field: &Field, f: &[u64]) -> Vec<u64> {
    f.iter().enumerate().map(|(index, c)| if index % 2 == 1 { field.0.neg(c) } else { *c }).collect()
}

fn odd_orders(field: &Field, mut f: Vec<u64>, cx: &Context) -> Result<Vec<usize>, Interrupted> {
    loop {
        cx.check()?;
        let squared = field.deflate(&field.mul(&f, &mirror(field, &f)), 2);
        match gcd(field, f.clone(), squared, cx)? {
            common if common.len() == 1 => return Ok(Vec::new()),
            common if common.len() == f.len() => break,
            common => f = common,
        }
    }
    // With `f` the product of `(x^d - 1)^(e_d)`, the `k`-th power sum of its roots is the sum of `d e_d` over `d | k`.
    let most = ORDER_PER_DEGREE * f.len();
    let mut sums = field.mul_slice(&field.derivative(&f), &reciprocal(field, &f, most + 1), f.len() - 2..usize::MAX);
    sums.reverse();
    for d in 1..=most {
        (2 * d..=most).step_by(d).for_each(|k| sums[k] = field.0.sub(&sums[k], &sums[d]));
    }
    let exponent = |d: usize| (sums[d] as i64 - if sums[d] > PRIME / 2 { PRIME as i64 } else { 0 }) / d as i64;
    let orders: Vec<_> =
        (1..=most).step_by(2).filter(|&n| (n..=most).step_by(n).map(exponent).sum::<i64>() > 0).collect();
    Ok(if orders.iter().map(|&order| totient(order)).sum::<usize>() == f.len() - 1 { orders } else { Vec::new() })
}

fn totient(n: usize) -> usize {
    factor_word(n as u64).into_iter().fold(n, |rest, (prime, _)| rest - rest / prime as usize)
}

/// The cyclotomic polynomial, as the power series of the product of `(1 - x^d)^mu(order / d)`.
pub fn polynomial(order: usize, cx: &Context) -> IntPoly {
    if order == 1 {
        return vec![Integer::NEG_ONE, Integer::ONE];
    }
    let primes: Vec<_> = factor_word(order as u64).into_iter().map(|(prime, _)| prime as usize).collect();
    let radical: usize = primes.iter().product();
    let mut series = vec![Integer::ZERO; totient(radical) + 1];
    series[0] = Integer::ONE;
    for subset in 0..1usize << primes.len() {
        let d = primes.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 0).map(|(_, prime)| prime).product();
        if subset.count_ones() % 2 == 0 {
            (d..series.len()).rev().for_each(|k| series[k] = &series[k] - &series[k - d]);
        } else {
            (d..series.len()).for_each(|k| series[k] = &series[k] + &series[k - d]);
        }
    }
    integer_poly::ring(cx.tuning()).inflate(&series, order / radical)
}
