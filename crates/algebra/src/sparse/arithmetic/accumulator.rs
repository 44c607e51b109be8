//! Sums of products of coefficients, in machine words where they fit, and reduced once.

use polyfac_kernels::{limbs, word::Modulus};

use crate::{Integer, IntegerExt, ring::Ring};

/// A way to add up products of elements.
pub trait Accumulator {
    type Element: Clone;
    /// An element, ready to be multiplied.
    type Factor;
    type Sum: Clone;

    /// Whether a product is so cheap that monomials of two words are worth a compiled copy of their own.
    const IS_CHEAP: bool = false;

    /// `a` as a `Factor`, if it fits one.
    fn factor(&self, a: &Self::Element) -> Option<Self::Factor>;
    fn zero(&self) -> Self::Sum;
    fn add_product(&self, sum: &mut Self::Sum, a: &Self::Factor, b: &Self::Factor);
    /// Adds `-a`, for a coefficient of a dividend.
    fn subtract(&self, sum: &mut Self::Sum, a: &Self::Element);
    /// Whether the value of a sum is zero, in which case the sum is cleared. Its form may change.
    fn cancel(&self, sum: &mut Self::Sum) -> bool;
    /// Clears a sum for which [`cancel`](Self::cancel) has just failed, and returns its value.
    fn value(&self, sum: &mut Self::Sum) -> Self::Element;

    /// Clears a sum and returns its value, unless that is zero.
    #[inline]
    fn take(&self, sum: &mut Self::Sum) -> Option<Self::Element> {
        (!self.cancel(sum)).then(|| self.value(sum))
    }

    /// The memory that an element of a result may point to.
    fn element_bytes(&self) -> usize {
        0
    }
}

/// The ring's own operations.
pub struct Plain<'a, R>(pub &'a R);

impl<R: Ring> Accumulator for Plain<'_, R> {
    type Element = R::Element;
    type Factor = R::Element;
    type Sum = R::Element;

    fn factor(&self, a: &R::Element) -> Option<R::Element> {
        Some(a.clone())
    }
    fn zero(&self) -> R::Element {
        self.0.zero()
    }
    #[inline]
    fn add_product(&self, sum: &mut R::Element, a: &R::Element, b: &R::Element) {
        *sum = self.0.add(sum, &self.0.mul(a, b));
    }
    fn subtract(&self, sum: &mut R::Element, a: &R::Element) {
        *sum = self.0.sub(sum, a);
    }
    fn cancel(&self, sum: &mut R::Element) -> bool {
        self.0.is_zero(sum)
    }
    fn value(&self, sum: &mut R::Element) -> R::Element {
        std::mem::replace(sum, self.0.zero())
    }
}

/// Residues, summed in three words.
pub struct Residues(pub Modulus);

impl Accumulator for Residues {
    type Element = u64;
    type Factor = u64;
    type Sum = [u64; 3];

    const IS_CHEAP: bool = true;

    #[inline]
    fn factor(&self, a: &u64) -> Option<u64> {
        Some(*a)
    }
    #[inline]
    fn zero(&self) -> [u64; 3] {
        [0; 3]
    }
    #[inline]
    fn add_product(&self, sum: &mut [u64; 3], a: &u64, b: &u64) {
        let (low, carry) = join(sum[0], sum[1]).overflowing_add(u128::from(*a) * u128::from(*b));
        *sum = [low as u64, (low >> 64) as u64, sum[2] + u64::from(carry)];
    }
    #[inline]
    fn subtract(&self, sum: &mut [u64; 3], a: &u64) {
        self.add_product(sum, &(self.0.value() - a), &1);
    }
    #[inline]
    fn cancel(&self, sum: &mut [u64; 3]) -> bool {
        let modulus = &self.0;
        let value = match *sum {
            [low, 0, 0] if modulus.bits() <= 32 => modulus.reduce(low),
            [low, high, 0] => modulus.reduce_wide(join(low, high)),
            limbs => modulus.reduce_limbs(&limbs),
        };
        *sum = [value, 0, 0];
        value == 0
    }
    #[inline]
    fn value(&self, sum: &mut [u64; 3]) -> u64 {
        std::mem::take(&mut sum[0])
    }
}

#[inline]
fn join(low: u64, high: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline]
fn signed(a: &Integer) -> i128 {
    let size = a.limbs().iter().rfold(0, |size, &limb| size << 64 | i128::from(limb));
    if a.is_negative() { -size } else { size }
}

/// Integers of at most `bits <= 63` bits. The caller sees that sums stay below `2^127`.
pub struct OneWord {
    pub bits: usize,
}

impl Accumulator for OneWord {
    type Element = Integer;
    type Factor = i64;
    type Sum = i128;

    const IS_CHEAP: bool = true;

    #[inline]
    fn factor(&self, a: &Integer) -> Option<i64> {
        (a.bits() <= self.bits).then(|| signed(a) as i64)
    }
    #[inline]
    fn zero(&self) -> i128 {
        0
    }
    #[inline]
    fn add_product(&self, sum: &mut i128, a: &i64, b: &i64) {
        *sum += i128::from(*a) * i128::from(*b);
    }
    #[inline]
    fn subtract(&self, sum: &mut i128, a: &Integer) {
        *sum -= signed(a);
    }
    #[inline]
    fn cancel(&self, sum: &mut i128) -> bool {
        *sum == 0
    }
    #[inline]
    fn value(&self, sum: &mut i128) -> Integer {
        std::mem::take(sum).into()
    }
}

/// Integers of two signed digits of `bits` bits, multiplied without carries. The caller sees that a sum has fewer than
/// `2^(125 - 2 bits)` products, and that a dividend's coefficients have at most `2 bits + 125` bits.
pub struct TwoDigits {
    pub bits: usize,
}

impl Accumulator for TwoDigits {
    type Element = Integer;
    type Factor = [i64; 2];
    type Sum = [i128; 3];

    const IS_CHEAP: bool = true;

    #[inline]
    fn factor(&self, a: &Integer) -> Option<[i64; 2]> {
        (a.bits() <= 2 * self.bits)
            .then(|| signed(a))
            .map(|a| [a & ((1 << self.bits) - 1), a >> self.bits].map(|d| d as i64))
    }
    #[inline]
    fn zero(&self) -> [i128; 3] {
        [0; 3]
    }
    #[inline]
    fn add_product(&self, sum: &mut [i128; 3], a: &[i64; 2], b: &[i64; 2]) {
        let product = |i: usize, j: usize| i128::from(a[i]) * i128::from(b[j]);
        *sum = [sum[0] + product(0, 0), sum[1] + product(0, 1) + product(1, 0), sum[2] + product(1, 1)];
    }
    #[inline]
    fn subtract(&self, sum: &mut [i128; 3], a: &Integer) {
        let bits_from = |start| join(limbs::word_at(&a.limbs(), start), limbs::word_at(&a.limbs(), start + 64)) as i128;
        let sign = if a.is_negative() { -1 } else { 1 };
        sum[0] -= sign * (bits_from(0) & ((1 << (2 * self.bits)) - 1));
        sum[2] -= sign * bits_from(2 * self.bits);
    }
    #[inline]
    fn cancel(&self, sum: &mut [i128; 3]) -> bool {
        let (middle, mask) = (sum[1] + (sum[0] >> self.bits), (1 << self.bits) - 1);
        *sum = [sum[0] & mask, middle & mask, sum[2] + (middle >> self.bits)];
        sum[0] | sum[1] | sum[2] == 0
    }
    #[inline]
    fn value(&self, sum: &mut [i128; 3]) -> Integer {
        let [low, middle, high] = std::mem::take(sum);
        (Integer::from(high) << (2 * self.bits)) + (middle << self.bits | low)
    }
}

/// Integers of at most `bits` bits, for any bound. Positive and negative products are summed apart, in buffers that are
/// reused.
pub struct Limbs {
    pub bits: usize,
}

impl Limbs {
    /// The sum for one sign, with room for a number of `len` limbs and for the carries of `2^64` more.
    fn part(sum: &mut [Vec<u64>; 2], negative: bool, len: usize) -> &mut [u64] {
        let part = &mut sum[usize::from(negative)];
        part.resize(part.len().max(len + 1), 0);
        part
    }
}

impl Accumulator for Limbs {
    type Element = Integer;
    type Factor = Integer;
    type Sum = [Vec<u64>; 2];

    fn factor(&self, a: &Integer) -> Option<Integer> {
        (a.bits() <= self.bits).then(|| a.clone())
    }
    fn zero(&self) -> Self::Sum {
        Default::default()
    }
    #[inline]
    fn add_product(&self, sum: &mut Self::Sum, a: &Integer, b: &Integer) {
        let part = Self::part(sum, a.is_negative() != b.is_negative(), a.limbs().len() + b.limbs().len());
        limbs::add_product(part, &a.limbs(), &b.limbs());
    }
    fn subtract(&self, sum: &mut Self::Sum, a: &Integer) {
        limbs::add_assign(Self::part(sum, !a.is_negative(), a.limbs().len()), &a.limbs());
    }
    fn cancel(&self, sum: &mut Self::Sum) -> bool {
        let len = sum[0].len().max(sum[1].len());
        sum.iter_mut().for_each(|part| part.resize(len, 0));
        let equal = sum[0] == sum[1];
        sum.iter_mut().filter(|_| equal).for_each(Vec::clear);
        equal
    }
    fn value(&self, sum: &mut Self::Sum) -> Integer {
        let value = Integer::from_limbs(&sum[0]) - Integer::from_limbs(&sum[1]);
        sum.iter_mut().for_each(Vec::clear);
        value
    }
    fn element_bytes(&self) -> usize {
        self.bits / 8
    }
}
