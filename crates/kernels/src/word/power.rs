//! Powers modulo a polynomial of low degree `n`, in registers and on the stack.
//!
//! Square-and-multiply. A product is reduced as `low + sum c_(n+i) (x^(n+i) mod f)` from a table, so its coefficients
//! are independent, and each is reduced once. Up to degree eight the loops are unrolled.

use super::Modulus;

/// The highest degree that [`power_modulo`] takes.
pub const SHORT_DEGREE: usize = 24;

/// How sums of at most `2 n` products are held and reduced.
trait Sums: Copy {
    type Sum: Copy + Default;

    /// `a R mod p`, where `R` is Montgomery's radix, or one.
    fn enter(self, a: u64) -> u64;
    fn mul_add(sum: Self::Sum, a: u64, b: u64) -> Self::Sum;
    fn twice(sum: Self::Sum) -> Self::Sum;
    /// `sum / R mod p`.
    fn reduce(self, sum: Self::Sum) -> u64;
}

/// The sums fit a word.
#[derive(Clone, Copy)]
struct Single<'a>(&'a Modulus);

impl Sums for Single<'_> {
    type Sum = u64;

    #[inline(always)]
    fn enter(self, a: u64) -> u64 {
        a
    }
    #[inline(always)]
    fn mul_add(sum: u64, a: u64, b: u64) -> u64 {
        sum + a * b
    }
    #[inline(always)]
    fn twice(sum: u64) -> u64 {
        2 * sum
    }
    #[inline(always)]
    fn reduce(self, sum: u64) -> u64 {
        self.0.reduce(sum)
    }
}

/// Montgomery's form for an odd modulus, with its inverse modulo `2^64`. Sums are below `2^64 p`.
#[derive(Clone, Copy)]
struct Double<'a>(&'a Modulus, u64);

impl Sums for Double<'_> {
    type Sum = u128;

    #[inline(always)]
    fn enter(self, a: u64) -> u64 {
        self.0.divide(u128::from(a) << 64).1
    }
    #[inline(always)]
    fn mul_add(sum: u128, a: u64, b: u64) -> u128 {
        sum + u128::from(a) * u128::from(b)
    }
    #[inline(always)]
    fn twice(sum: u128) -> u128 {
        2 * sum
    }
    #[inline(always)]
    fn reduce(self, sum: u128) -> u64 {
        let multiple = u128::from((sum as u64).wrapping_mul(self.1)) * u128::from(self.0.value());
        self.0.sub((sum >> 64) as u64, (multiple >> 64) as u64)
    }
}

/// The same for any odd modulus: a third word counts the carries.
#[derive(Clone, Copy)]
struct Triple<'a>(Double<'a>);

impl Sums for Triple<'_> {
    type Sum = (u128, u64);

    #[inline(always)]
    fn enter(self, a: u64) -> u64 {
        self.0.enter(a)
    }
    #[inline(always)]
    fn mul_add((sum, carries): Self::Sum, a: u64, b: u64) -> Self::Sum {
        let (sum, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
        (sum, carries + u64::from(carry))
    }
    #[inline(always)]
    fn twice((sum, carries): Self::Sum) -> Self::Sum {
        (sum << 1, 2 * carries + (sum >> 127) as u64)
    }
    #[inline(always)]
    fn reduce(self, (sum, carries): Self::Sum) -> u64 {
        let high = self.0.0.divide(u128::from(carries) << 64 | sum >> 64).1;
        self.0.reduce(u128::from(high) << 64 | u128::from(sum as u64))
    }
}

/// Which powers to compute.
#[derive(Clone, Copy, Debug)]
pub enum Exponents<'a> {
    /// One positive exponent, in limbs.
    One(&'a [u64]),
    /// All from zero to the degree, less one.
    Table,
}

/// Powers of `base` modulo the monic polynomial with the lower coefficients `f`, from 2 to [`SHORT_DEGREE`] of them.
/// Each power is as long as `f`. Declines a large even modulus.
pub fn power_modulo(modulus: &Modulus, base: &[u64], exponents: Exponents, f: &[u64]) -> Option<Vec<u64>> {
    let (p, n) = (modulus.value(), f.len());
    assert!((2..=SHORT_DEGREE).contains(&n) && base.len() <= n);
    let room = u64::MAX / (2 * n as u64);
    if p < 1 << 32 && p * p <= room {
        return Some(by_degree(Single(modulus), modulus, base, exponents, f));
    }
    let montgomery = (p % 2 == 1).then(|| Double(modulus, super::wrapping_inverse(p)))?;
    Some(if p <= room {
        by_degree(montgomery, modulus, base, exponents, f)
    } else {
        by_degree(Triple(montgomery), modulus, base, exponents, f)
    })
}

fn by_degree<S: Sums>(sums: S, modulus: &Modulus, base: &[u64], exponents: Exponents, f: &[u64]) -> Vec<u64> {
    let run = match f.len() {
        2 => power::<S, 2>,
        3 => power::<S, 3>,
        4 => power::<S, 4>,
        5 => power::<S, 5>,
        6 => power::<S, 6>,
        7 => power::<S, 7>,
        8 => power::<S, 8>,
        9..=12 => power::<S, 12>,
        _ => power::<S, SHORT_DEGREE>,
    };
    run(sums, modulus, base, exponents, f)
}

/// `N` is the degree if that is at most eight, and otherwise a bound on it.
fn power<S: Sums, const N: usize>(
    sums: S,
    modulus: &Modulus,
    base: &[u64],
    exponents: Exponents,
    f: &[u64],
) -> Vec<u64> {
    let n = if N <= 8 { N } else { f.len().min(N) };
    let mut ring = Quotient { sums, n, table: [[0; N]; N] };
    (0..n).for_each(|j| ring.table[j][0] = sums.enter(modulus.neg(f[j])));
    for i in 1..n {
        let top = ring.table[n - 1][i - 1];
        for j in 0..n {
            let below = if j > 0 { ring.table[j - 1][i - 1] } else { 0 };
            ring.table[j][i] = modulus.add(sums.reduce(S::mul_add(S::Sum::default(), top, ring.table[j][0])), below);
        }
    }
    let mut factor = [0; N];
    factor.iter_mut().zip(base).for_each(|(to, &from)| *to = sums.enter(from));
    let Exponents::One(exponent) = exponents else {
        // `a (b R) / R = a b`, so the powers come out without the factor `R`.
        let (mut value, mut rows) = ([0; N], vec![0; n * n]);
        value[..base.len()].copy_from_slice(base);
        rows[0] = 1;
        rows[n..2 * n].copy_from_slice(&value[..n]);
        for row in rows.chunks_exact_mut(n).skip(2) {
            value = ring.mul_fully(&value, &factor);
            row.copy_from_slice(&value[..n]);
        }
        return rows;
    };
    let (mut value, is_x) = (factor, base == [0, 1]);
    let bits = 64 * exponent.len() - exponent[exponent.len() - 1].leading_zeros() as usize;
    for bit in (0..bits - 1).rev() {
        let odd = exponent[bit / 64] >> (bit % 64) & 1 == 1;
        value = ring.square(&value, odd && is_x);
        if odd && !is_x {
            value = if base.len() <= 2 { ring.mul(&value, &factor[..2]) } else { ring.mul_fully(&value, &factor) };
        }
    }
    value[..n].iter().map(|&c| sums.reduce(S::mul_add(S::Sum::default(), c, 1))).collect()
}

struct Quotient<S, const N: usize> {
    sums: S,
    n: usize,
    /// Entry `[j][i]` is coefficient `j` of `x^(n + i)`.
    table: [[u64; N]; N],
}

impl<S: Sums, const N: usize> Quotient<S, N> {
    /// The degree `n`. For `N <= 8` it is a constant, so that the loops unroll.
    #[inline(always)]
    fn degree(&self) -> usize {
        if N <= 8 { N } else { self.n.min(N) }
    }

    /// `a^2`, times `x` if `shifted`.
    #[inline(always)]
    fn square(&self, a: &[u64; N], shifted: bool) -> [u64; N] {
        let n = self.degree();
        let mut product = [[S::Sum::default(); N]; 3];
        let product = product.as_flattened_mut();
        for k in 0..2 * n - 1 {
            let pairs = (k + 1).saturating_sub(n)..k.div_ceil(2);
            let sum = S::twice(pairs.fold(S::Sum::default(), |sum, i| S::mul_add(sum, a[i], a[k - i])));
            product[k + 1] = if k % 2 == 0 { S::mul_add(sum, a[k / 2], a[k / 2]) } else { sum };
        }
        self.fold(&product[usize::from(!shifted)..][..2 * n])
    }

    #[inline(never)]
    fn mul_fully(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.mul(a, &b[..self.degree()])
    }

    #[inline(always)]
    fn mul(&self, a: &[u64; N], b: &[u64]) -> [u64; N] {
        let mut product = [[S::Sum::default(); N]; 2];
        let product = &mut product.as_flattened_mut()[..self.degree() + b.len() - 1];
        for (k, sum) in product.iter_mut().enumerate() {
            *sum = ((k + 1).saturating_sub(self.degree())..b.len().min(k + 1))
                .fold(*sum, |sum, i| S::mul_add(sum, b[i], a[k - i]));
        }
        self.fold(product)
    }

    #[inline(always)]
    fn fold(&self, product: &[S::Sum]) -> [u64; N] {
        let (low, high) = product.split_at(self.degree());
        let (mut top, mut result) = ([0; N], [0; N]);
        top.iter_mut().zip(high).for_each(|(to, &sum)| *to = self.sums.reduce(sum));
        for ((result, &sum), row) in result.iter_mut().zip(low).zip(&self.table) {
            let pairs = top[..high.len()].iter().zip(row);
            *result = self.sums.reduce(pairs.fold(sum, |sum, (&a, &b)| S::mul_add(sum, a, b)));
        }
        result
    }
}
