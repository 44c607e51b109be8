//! The transform primes and their tables of roots of unity, each made at its first use and never changed.

use super::arithmetic::{Arithmetic, Word};
use crate::{
    buffer::Buffer,
    cache::Once,
    word::{Modulus, wrapping_inverse},
};

/// The wide primes are the largest `k 2^30 + 1` below `2^49`.
pub(super) const WIDE_BITS: u32 = 49;
const WIDE_ORDER: u32 = 30;
/// How many of them there are. All lie within `3 2^42` of `2^49`.
pub(super) const WIDE_COUNT: usize = 512;
/// `119 2^23 + 1`.
const NARROW: u64 = 998_244_353;
const SMALLEST_TABLE: u32 = 5;

/// A modulus with a principal root of unity of order `2^order`.
#[derive(Debug)]
pub(super) struct Prime {
    pub modulus: Modulus,
    /// The inverse of the modulus modulo `2^64`.
    pub inverse: u64,
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    pub reciprocal: f64,
    pub order: u32,
    root: u64,
    /// By format, and by the logarithm of the number of entries.
    tables: [[Once<Box<Buffer>>; WIDE_ORDER as usize]; 2],
}

/// Node `j` of the tree of factors of `x^n - 1` is `x^m - w_j^2`. It splits into nodes `2 j`: `x^(m/2) - w_j` and
/// `2 j + 1`: `x^(m/2) + w_j`, with the same `w_j` for every `m`.
#[derive(Clone, Copy)]
pub(super) struct Roots<'a, W> {
    pub values: &'a [W],
    pub quotients: &'a [W],
}

impl<W: Copy> Roots<'_, W> {
    #[inline(always)]
    pub fn get(&self, node: usize) -> [W; 2] {
        [self.values[node], self.quotients[node]]
    }
}

/// A small `a` with `a^((q - 1) / 2) = -1 (mod q)`. By Proth's theorem it proves a wide candidate prime.
const fn non_residue(q: u64) -> Option<u64> {
    let mut base = 2;
    while base < 200 {
        match power(base, q / 2, q) {
            1 => base += 1,
            sign if sign == q - 1 => return Some(base),
            _ => return None,
        }
    }
    None
}

const fn power(mut base: u64, mut exponent: u64, q: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = (result as u128 * base as u128 % q as u128) as u64;
        }
        base = (base as u128 * base as u128 % q as u128) as u64;
        exponent >>= 1;
    }
    result
}

/// Each wide prime with its root of unity, found by the compiler.
#[allow(long_running_const_eval)]
static WIDE: [(u64, u64); WIDE_COUNT] = {
    let mut found = [(0, 0); WIDE_COUNT];
    let (mut count, mut q) = (0, (1 << WIDE_BITS) + 1);
    while count < WIDE_COUNT {
        q -= 1 << WIDE_ORDER;
        let sieved = q % 3 != 0 && q % 5 != 0 && q % 7 != 0 && q % 11 != 0 && q % 13 != 0 && q % 17 != 0;
        if sieved && let Some(base) = non_residue(q) {
            found[count] = (q, power(base, q >> WIDE_ORDER, q));
            count += 1;
        }
    }
    assert!((1 << WIDE_BITS) - q < 3 << 42);
    found
};

impl Prime {
    fn with_root(q: u64, root: u64, order: u32) -> Self {
        let inverse = wrapping_inverse(q);
        Self { modulus: Modulus::new(q), inverse, reciprocal: 1.0 / q as f64, order, root, tables: Default::default() }
    }

    /// An odd modulus below `2^30` as its own transform prime, if it has the roots of unity.
    pub fn new(q: u64) -> Option<Self> {
        let order = (q - 1).trailing_zeros();
        Some(Self::with_root(q, power(non_residue(q)?, q >> order, q), order))
    }

    /// Wide prime number `index`, in falling order.
    #[inline]
    pub fn wide(index: usize) -> &'static Self {
        static PRIMES: [Once<Box<Prime>>; WIDE_COUNT] = [const { Once::new() }; WIDE_COUNT];
        PRIMES[index].get_or_init(|| Box::new(Self::with_root(WIDE[index].0, WIDE[index].1, WIDE_ORDER)))
    }

    /// The prime for 32-bit lanes.
    pub fn narrow() -> &'static Self {
        static PRIME: Once<Prime> = Once::new();
        PRIME.get_or_init(|| Self::new(NARROW).expect("3 is not a square modulo this prime"))
    }

    /// `2^shift / n`, for a power of two `n` that divides `q - 1`.
    #[inline]
    pub fn unscale(&self, shift: u32, n: usize) -> u64 {
        let (modulus, q) = (&self.modulus, self.modulus.value());
        modulus.divide(u128::from(q - (q >> n.ilog2())) << shift).1
    }

    /// The `w_j`, or their inverses, for at least the first `count` nodes.
    #[inline(always)]
    pub fn roots<A: Arithmetic>(&self, count: usize, inverse: bool) -> Roots<'_, Word<A>> {
        let level = count.next_power_of_two().ilog2().max(SMALLEST_TABLE);
        let slots = &self.tables[A::FORMAT][level as usize..];
        // A somewhat larger table serves as well, and is likely to be in the cache.
        let (extra, table) = (slots.iter().enumerate().take(3).rev())
            .find_map(|(extra, slot)| Some((extra, slot.get()?)))
            .unwrap_or_else(|| (0, slots[0].get_or_init(|| Box::new(self.tabulate::<A>(level)))));
        let len = 1 << (level as usize + extra);
        let (values, quotients) = table.view()[2 * len * usize::from(inverse)..][..2 * len].split_at(len);
        Roots { values, quotients }
    }

    #[cold]
    #[inline(never)]
    fn tabulate<A: Arithmetic>(&self, level: u32) -> Buffer {
        let (modulus, len) = (&self.modulus, 1 << level);
        let mut steps = [0; WIDE_ORDER as usize + 1];
        steps[self.order as usize] = self.root;
        for order in (2..self.order as usize).rev() {
            steps[order] = modulus.mul(steps[order + 1], steps[order + 1]);
        }
        let mut roots = Vec::with_capacity(len);
        roots.push(1);
        for (k, &step) in steps[2..].iter().enumerate().take(level as usize) {
            roots.extend_from_within(..1 << k);
            roots[1 << k..].iter_mut().for_each(|w| *w = modulus.mul(*w, step));
        }
        let mut table = Buffer::new(4 * len * size_of::<Word<A>>() / 8);
        let words = table.view_mut();
        for (j, &w) in roots.iter().enumerate() {
            // For `2^k <= j < 2^(k+1)`, `1 / w_i = -w_j` where `i + j = 3 2^k - 1`.
            let (mirror, inverse) = if j == 0 { (0, 1) } else { (j ^ ((1 << j.ilog2()) - 1), modulus.neg(w)) };
            [words[j], words[len + j]] = A::encode(modulus, w);
            [words[2 * len + mirror], words[3 * len + mirror]] = A::encode(modulus, inverse);
        }
        table
    }
}
