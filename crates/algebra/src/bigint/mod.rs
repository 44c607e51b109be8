//! Big integers and rationals. Only this module and `platform` name the crate that provides them.

pub mod long;

use dashu_int::{
    Sign, UBig, Word,
    ops::{BitTest, DivRem, Gcd, RemEuclid, SquareRoot, UnsignedAbs},
};
use polyfac_kernels::limbs;

use crate::platform::{Limbs, Word as _};

const WORD_BITS: usize = Word::BITS as usize;

/// An integer of any size. Values of up to two words do not allocate.
pub type Integer = dashu_int::IBig;

/// A fraction in lowest terms.
pub type Rational = dashu_ratio::RBig;

/// What the algorithms need of an [`Integer`] beyond its operators.
pub trait IntegerExt: Sized {
    /// The non-negative integer with these 64-bit limbs, lowest first.
    fn from_limbs(limbs: &[u64]) -> Self;
    /// The limbs of the absolute value, lowest first, without leading zeros.
    fn limbs(&self) -> Limbs<'_>;
    /// The length in bits of the absolute value.
    fn bits(&self) -> usize;
    /// The base-2 logarithm of the absolute value, to `f64` precision; minus infinity for zero.
    fn log2(&self) -> f64;
    /// Whether it is below zero.
    fn is_negative(&self) -> bool;
    /// The absolute value.
    fn magnitude(&self) -> Self;
    /// The value, if it fits.
    fn to_word(&self) -> Option<u64>;
    /// The non-negative greatest common divisor; zero for two zeros.
    fn gcd_with(&self, other: &Self) -> Self;
    /// The remainder in `[0, modulus)`, for a positive modulus.
    fn modulo(&self, modulus: &Self) -> Self;
    /// The quotient, if `divisor` is not zero and divides it.
    fn exact_quotient(&self, divisor: &Self) -> Option<Self>;
    /// The inverse in `[0, modulus)`, if there is one, for a modulus above one.
    fn inverse_modulo(&self, modulus: &Self) -> Option<Self>;
    /// The power in `[0, modulus)`, for a non-negative exponent and a modulus above one.
    fn power_modulo(&self, exponent: &Self, modulus: &Self) -> Self;
    /// The `n`-th root of the absolute value, rounded down.
    fn floor_root(&self, n: usize) -> Self;
    /// Bit `index` of the absolute value.
    fn test_bit(&self, index: usize) -> bool;
    /// The 64 bits of the absolute value from bit `start` on.
    fn word_at(&self, start: usize) -> u64;
}

impl IntegerExt for Integer {
    fn from_limbs(limbs: &[u64]) -> Self {
        UBig::from_words(&Word::split(limbs)).into()
    }

    #[inline]
    fn limbs(&self) -> Limbs<'_> {
        Word::join(self.as_sign_words().1)
    }

    #[inline]
    fn bits(&self) -> usize {
        let words = self.as_sign_words().1;
        words.last().map_or(0, |top| WORD_BITS * (words.len() - 1) + top.bit_len())
    }

    fn log2(&self) -> f64 {
        match *self.limbs() {
            [] => f64::NEG_INFINITY,
            [only] => (only as f64).log2(),
            [ref rest @ .., low, high] => (high as f64 * 2f64.powi(64) + low as f64).log2() + (64 * rest.len()) as f64,
        }
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.sign() == Sign::Negative
    }

    fn magnitude(&self) -> Self {
        self.unsigned_abs().into()
    }

    #[inline]
    fn to_word(&self) -> Option<u64> {
        u64::try_from(self).ok()
    }

    fn gcd_with(&self, other: &Self) -> Self {
        if self.is_zero() && other.is_zero() { Self::ZERO } else { self.gcd(other).into() }
    }

    fn modulo(&self, modulus: &Self) -> Self {
        self.rem_euclid(modulus).into()
    }

    fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        let (quotient, remainder) = (!divisor.is_zero()).then(|| self.div_rem(divisor))?;
        remainder.is_zero().then_some(quotient)
    }

    fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let ring = dashu_int::fast_div::ConstDivisor::new(modulus.unsigned_abs());
        ring.reduce(self.clone()).inv().map(|inverse| inverse.residue().into())
    }

    fn power_modulo(&self, exponent: &Self, modulus: &Self) -> Self {
        let ring = dashu_int::fast_div::ConstDivisor::new(modulus.unsigned_abs());
        ring.reduce(self.clone()).pow(&exponent.unsigned_abs()).residue().into()
    }

    fn floor_root(&self, n: usize) -> Self {
        let magnitude = self.unsigned_abs();
        if n == 2 { magnitude.sqrt() } else { magnitude.nth_root(n) }.into()
    }

    #[inline]
    fn test_bit(&self, index: usize) -> bool {
        self.as_sign_words().1.get(index / WORD_BITS).is_some_and(|word| word >> (index % WORD_BITS) & 1 == 1)
    }

    #[inline]
    fn word_at(&self, start: usize) -> u64 {
        let words = self.as_sign_words().1.get(start / WORD_BITS..).unwrap_or(&[]);
        limbs::word_at(&Word::join(&words[..words.len().min(128 / WORD_BITS)]), start % WORD_BITS)
    }
}

/// `numerator / denominator`, unless the denominator is zero.
pub fn fraction(numerator: Integer, denominator: Integer) -> Option<Rational> {
    (!denominator.is_zero()).then(|| Rational::from_parts_signed(numerator, denominator))
}

/// The numerator and the positive denominator.
pub fn fraction_parts(value: &Rational) -> (Integer, Integer) {
    (value.numerator().clone(), value.denominator().clone().into())
}
