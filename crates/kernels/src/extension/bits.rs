//! GF(2^k) for `k < 64`: bit `i` is the coefficient of `x^i`, and Barrett's reduction is two carry-less products.

use super::Scheme;
use crate::carryless::Binary;

/// The modulus `x^degree + tail`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bits {
    pub degree: u32,
    tail: u64,
    /// The low word of the quotient of `x^(degree + 64)` by the modulus.
    reciprocal: u64,
}

impl Bits {
    pub fn new(lower: &[u64]) -> Option<Self> {
        let degree = u32::try_from(lower.len()).ok().filter(|&degree| degree < 64)?;
        let tail = lower.iter().rfold(0, |tail, bit| tail << 1 | bit);
        let (mut rest, mut reciprocal) = (tail, 0);
        for _ in 0..64 {
            let bit = rest >> (degree - 1);
            (rest, reciprocal) = (rest << 1 ^ (bit * (1 << degree | tail)), reciprocal << 1 | bit);
        }
        Some(Self { degree, tail, reciprocal })
    }

    #[inline(always)]
    pub fn reduce_word<L: Binary>(&self, l: L, product: u128) -> u64 {
        let high = (product >> (self.degree & 63)) as u64;
        let quotient = high ^ (l.mul_word(high, self.reciprocal) >> 64) as u64;
        (product ^ l.mul_word(quotient, self.tail)) as u64 & ((1 << self.degree) - 1)
    }

    /// Euclid's algorithm, one bit of a quotient at a time.
    pub fn inverse(&self, a: u64) -> Option<u64> {
        let (mut current, mut other) = ((a, 1), (1 << self.degree | self.tail, 0));
        while current.0 > 1 {
            let swap = current.0 < other.0;
            (current, other) = std::hint::select_unpredictable(swap, (other, current), (current, other));
            let shift = other.0.leading_zeros() - current.0.leading_zeros();
            current = (current.0 ^ other.0 << shift, current.1 ^ other.1 << shift);
        }
        (current.0 == 1).then_some(current.1)
    }
}

impl<L: Binary> Scheme<L> for &Bits {
    type Sum = (L::Vector, L::Vector);

    #[inline(always)]
    fn capacity(self) -> usize {
        usize::MAX
    }

    #[inline(always)]
    fn add(self, l: L, a: L::Vector, b: L::Vector) -> L::Vector {
        l.xor(a, b)
    }

    #[inline(always)]
    fn mul_add(self, l: L, sum: &mut Self::Sum, a: L::Vector, b: L::Vector) {
        let (low, high) = l.mul_lanes(a, b);
        *sum = (l.xor(sum.0, low), l.xor(sum.1, high));
    }

    /// Adds `a b + c d`, the coefficient of `X = x^32` in `(a + c X) (d + b X)`. Each product has at most 31 bits.
    #[inline(always)]
    fn mul_add_pair(self, l: L, sum: &mut Self::Sum, [(a, b), (c, d)]: [(L::Vector, L::Vector); 2]) {
        let low = l.mul_lanes(l.or(a, l.shift_left(c, 32)), l.or(d, l.shift_left(b, 32))).0;
        sum.0 = l.xor(sum.0, l.shift_right(low, 32));
    }

    #[inline(always)]
    fn pairs(self) -> bool {
        self.degree <= 16
    }

    #[inline(always)]
    fn empty(self, l: L) -> Self::Sum {
        (l.splat(0), l.splat(0))
    }

    #[inline(always)]
    fn reduce(self, l: L, (low, high): Self::Sum) -> L::Vector {
        let high = l.or(l.shift_right(low, self.degree), l.shift_left(high, 64 - self.degree));
        let quotient = l.xor(high, l.mul_lanes(high, l.splat(self.reciprocal)).1);
        l.split(l.xor(low, l.mul_lanes(quotient, l.splat(self.tail)).0), self.degree).0
    }
}
