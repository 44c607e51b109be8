//! Primality, prime powers, and the factors of a word.
//!
//! Words are decided exactly, by a table or by strong tests to bases known to leave no composite. Larger integers take
//! the Baillie-PSW test, which no known composite passes.

use super::{Integer, IntegerExt};
use crate::{Context, Interrupted};

/// Numbers below this are looked up in [`ODD_COMPOSITES`].
const TABLE_LIMIT: u64 = 1 << 15;

/// Bit `i` tells that `2i + 1` is not prime. Sieved at compile time.
static ODD_COMPOSITES: [u64; TABLE_LIMIT as usize / 128] = {
    let mut table = [0; TABLE_LIMIT as usize / 128];
    table[0] = 1;
    let mut step = 3;
    while step * step < TABLE_LIMIT as usize {
        let mut multiple = step * step;
        while multiple < TABLE_LIMIT as usize {
            table[multiple / 128] |= 1 << (multiple / 2 % 64);
            multiple += 2 * step;
        }
        step += 2;
    }
    table
};

/// Whether `n` is prime. Exact.
pub fn is_prime_word(n: u64) -> bool {
    if n.is_multiple_of(2) {
        return n == 2;
    }
    if n < TABLE_LIMIT {
        return ODD_COMPOSITES[n as usize / 128] >> (n / 2 % 64) & 1 == 0;
    }
    if [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47].iter().any(|&p| n.is_multiple_of(p)) {
        return false;
    }
    // Jaeschke's bases are exact below 4 759 123 141, and Sinclair's below 2^64.
    let bases: &[u64] = if n >> 32 == 0 { &[2, 7, 61] } else { &[2, 325, 9375, 28178, 450775, 9780504, 1795265022] };
    let ring = OddModulus::new(n);
    bases.iter().all(|&base| ring.passes_strong_test(base))
}

/// The primes that are at least `start` and fit a word, in order.
pub fn primes_from(start: u64) -> impl Iterator<Item = u64> {
    let odd = (start | 1..=u64::MAX).step_by(2).filter(|&n| is_prime_word(n));
    (start <= 2).then_some(2).into_iter().chain(odd)
}

/// Whether `n` is prime: exact below 2^64, by Baillie-PSW above. Negative numbers are not.
pub fn is_prime(n: &Integer) -> bool {
    is_prime_within(n, &Context::default()) == Ok(true)
}

/// [`is_prime`] for an integer that may be large enough to outlast a deadline.
pub fn is_prime_within(n: &Integer, cx: &Context) -> Result<bool, Interrupted> {
    if let Some(word) = n.to_word() {
        return Ok(is_prime_word(word));
    }
    Ok(!n.is_negative() && small_factor(n).is_none() && passes_strong_test(n, cx)? && passes_lucas_test(n, cx)?)
}

/// The prime `p` and the exponent `k >= 1` with `n = p^k`, if there are such.
pub fn prime_power(n: &Integer, cx: &Context) -> Result<Option<(Integer, usize)>, Interrupted> {
    if *n <= Integer::ONE {
        return Ok(None);
    }
    if let Some(p) = small_factor(n) {
        let exponent = (n.log2() / (p as f64).log2()).round() as usize;
        let p = Integer::from(p);
        return Ok((p.pow(exponent) == *n).then_some((p, exponent)));
    }
    let (mut base, mut exponent) = (n.clone(), 1);
    for root_degree in primes_from(2).map(|k| k as usize) {
        // Every prime factor is above 2^TRIAL_BITS.
        if root_degree * TRIAL_BITS > base.bits() {
            break;
        }
        cx.check()?;
        while let Some(root) = Some(base.floor_root(root_degree)).filter(|root| root.pow(root_degree) == base) {
            (base, exponent) = (root, exponent * root_degree);
        }
    }
    Ok(is_prime_within(&base, cx)?.then_some((base, exponent)))
}

/// The prime factors of `n` with their exponents, in order. Zero and one have none.
pub fn factor_word(mut n: u64) -> Vec<(u64, u32)> {
    let mut primes = Vec::new();
    for p in primes_from(2).take_while(|p| p >> TRIAL_BITS == 0) {
        if p * p > n {
            break;
        }
        while n.is_multiple_of(p) {
            primes.push(p);
            n /= p;
        }
    }
    let mut pending = Vec::from_iter((n > 1).then_some(n));
    while let Some(part) = pending.pop() {
        if is_prime_word(part) {
            primes.push(part);
        } else {
            let divisor = OddModulus::new(part).proper_divisor();
            pending.extend([divisor, part / divisor]);
        }
    }
    primes.sort_unstable();
    primes.chunk_by(|p, q| p == q).map(|run| (run[0], run.len() as u32)).collect()
}

/// Trial division goes up to this many bits.
const TRIAL_BITS: usize = 9;

fn small_factor(n: &Integer) -> Option<u64> {
    primes_from(2).take_while(|p| p >> TRIAL_BITS == 0).find(|&p| n % p == 0)
}

/// The strong test to base 2, for an odd `n > 3`.
fn passes_strong_test(n: &Integer, cx: &Context) -> Result<bool, Interrupted> {
    let minus_one = n - Integer::ONE;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let mut power = Integer::ONE;
    for bit in (1..minus_one.bits()).rev() {
        cx.check()?;
        power = ((&power * &power) << usize::from(minus_one.test_bit(bit))) % n;
        if (bit == twos && power.is_one()) || (bit <= twos && power == minus_one) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The strong Lucas test with Selfridge's parameters, for an odd `n` beyond a word.
fn passes_lucas_test(n: &Integer, cx: &Context) -> Result<bool, Interrupted> {
    // If `n` is a square, no `D` has `(D/n) = -1`, so the search below needs this test first.
    if n.floor_root(2).pow(2) == *n {
        return Ok(false);
    }
    // Each candidate D = 5, -7, 9, ... is 1 modulo 4, so by reciprocity (D/n) = (n/|D|).
    let mut size = 5;
    loop {
        match jacobi(n % size, size) {
            -1 => break,
            0 => return Ok(false),
            _ => size += 2,
        }
    }
    let discriminant = if size % 4 == 1 { size as i64 } else { -(size as i64) };
    let q = Integer::from((1 - discriminant) / 4);

    let plus_one = n + Integer::ONE;
    let twos = plus_one.trailing_zeros().unwrap_or(0);
    // V_k, V_(k+1) and Q^k, where k is the leading bits of n + 1 and P = 1.
    let (mut low, mut high, mut q_power) = (Integer::from(2), Integer::ONE, Integer::ONE);
    for bit in (1..plus_one.bits()).rev() {
        cx.check()?;
        let middle = (&low * &high - &q_power).modulo(n);
        if plus_one.test_bit(bit) {
            let next = &q_power * &q;
            (low, high) = (middle, (&high * &high - (&next << 1)).modulo(n));
            q_power = (q_power * next).modulo(n);
        } else {
            (low, high) = ((&low * &low - (&q_power << 1)).modulo(n), middle);
            q_power = (&q_power * &q_power).modulo(n);
        }
        // D U_k = 2 V_(k+1) - V_k.
        if (bit == twos && (&high << 1) % n == low) || (bit <= twos && low.is_zero()) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The Jacobi symbol `(a/n)`, for an odd `n`.
fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut sign = 1;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

/// Montgomery products modulo an odd word.
#[derive(Clone, Copy)]
struct OddModulus {
    n: u64,
    /// `1 / n` modulo 2^64.
    inverse: u64,
}

impl OddModulus {
    fn new(n: u64) -> Self {
        Self { n, inverse: polyfac_kernels::word::wrapping_inverse(n) }
    }

    fn encode(self, a: u64) -> u64 {
        ((u128::from(a) << 64) % u128::from(self.n)) as u64
    }

    fn sub(self, a: u64, b: u64) -> u64 {
        if a < b { self.n - (b - a) } else { a - b }
    }

    fn mul(self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        let multiple = u128::from((product as u64).wrapping_mul(self.inverse)) * u128::from(self.n);
        self.sub((product >> 64) as u64, (multiple >> 64) as u64)
    }

    /// For a `base` below `n`.
    fn passes_strong_test(self, base: u64) -> bool {
        let (one, base) = (self.encode(1), self.encode(base));
        let exponent = self.n - 1;
        let twos = exponent.trailing_zeros();
        let mut power = one;
        (1..=exponent.ilog2()).rev().any(|bit| {
            power = self.mul(power, power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(power, base);
            }
            (bit == twos && power == one) || (bit <= twos && power == self.n - one)
        })
    }

    /// Brent's rho method, for a composite `n`.
    fn proper_divisor(self) -> u64 {
        let mut constant = 1;
        loop {
            // If the gcd of a batch is `n` itself, the same sequence is repeated with a gcd at each step.
            if let Some(divisor) = self.walk(constant, 64).or_else(|| self.walk(constant, 1)) {
                return divisor;
            }
            constant += 1;
        }
    }

    /// Iterates `x^2 - constant`, with one gcd for `batch` steps, until it cycles modulo a divisor.
    fn walk(self, constant: u64, batch: u64) -> Option<u64> {
        let (mut anchor, mut x, mut product, mut steps) = (2, 2, 1, 0u64);
        loop {
            x = self.sub(self.mul(x, x), constant);
            product = self.mul(product, x.abs_diff(anchor));
            steps += 1;
            if steps.is_power_of_two() {
                anchor = x;
            }
            if steps.is_multiple_of(batch) {
                match gcd_word(product, self.n) {
                    1 => {}
                    divisor => return (divisor != self.n).then_some(divisor),
                }
            }
        }
    }
}

/// The greatest common divisor; zero for two zeros.
pub fn gcd_word(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(digits: &str) -> Integer {
        digits.parse().unwrap()
    }

    #[test]
    fn words_agree_with_trial_division() {
        for n in (0..70_000).chain((1 << 32) - 500..(1 << 32) + 500) {
            let expected = n >= 2 && (2..=u64::isqrt(n)).all(|d| n % d != 0);
            assert_eq!(is_prime_word(n), expected, "{n}");
        }
    }

    #[test]
    fn primes_come_in_order_up_to_the_last_word() {
        assert_eq!(primes_from(0).take(4).collect::<Vec<_>>(), [2, 3, 5, 7]);
        assert_eq!(primes_from(3).next(), Some(3));
        assert_eq!(primes_from(u64::MAX - 90).collect::<Vec<_>>(), [u64::MAX - 82, u64::MAX - 58]);
    }

    #[test]
    fn pseudoprimes_are_composite() {
        let pseudoprimes = ["561", "3215031751", "4759123141", "3825123056546413051", "3317044064679887385961981"];
        assert!(pseudoprimes.iter().all(|n| !is_prime(&number(n))));
        assert!(!is_prime(&number("-7")));
    }

    #[test]
    fn mersenne_primes_are_found() {
        // With a prime exponent, every composite here passes the strong test to base 2.
        let found: Vec<usize> = (60..700).filter(|&e| is_prime(&((Integer::ONE << e) - 1))).collect();
        assert_eq!(found, [61, 89, 107, 127, 521, 607]);
    }

    #[test]
    fn each_half_of_baillie_psw_passes_only_its_known_pseudoprimes() {
        let cx = Context::default();
        let wrong = |test: fn(&Integer, &Context) -> Result<bool, Interrupted>| -> Vec<u64> {
            (101..17_000).step_by(2).filter(|&n| test(&n.into(), &cx) != Ok(is_prime_word(n))).collect()
        };
        assert_eq!(wrong(passes_strong_test), [2047, 3277, 4033, 4681, 8321, 15841]);
        assert_eq!(wrong(passes_lucas_test), [5459, 5777, 10877, 16109]);
    }

    #[test]
    fn prime_powers_are_recognised() {
        let cx = Context::default();
        for (p, k) in [("2", 1), ("2", 200), ("509", 3), ("521", 12), ("618970019642690137449562111", 6)] {
            assert_eq!(prime_power(&number(p).pow(k), &cx), Ok(Some((number(p), k))));
        }
        for n in [number("0"), number("1"), number("12"), number("272483").pow(2)] {
            assert_eq!(prime_power(&n, &cx), Ok(None));
        }
    }

    #[test]
    fn factors_of_words_are_prime_and_multiply_back() {
        for n in (1..2000).chain(u64::MAX - 300..=u64::MAX).chain([521 * 521, 521u64.pow(7), 4294967291 * 4294967291]) {
            let factors = factor_word(n);
            assert!(factors.iter().all(|&(p, _)| is_prime_word(p)) && factors.is_sorted_by(|a, b| a.0 < b.0));
            assert_eq!(factors.iter().map(|&(p, e)| p.pow(e)).product::<u64>(), n);
        }
        assert_eq!(factor_word(0), []);
    }
}
