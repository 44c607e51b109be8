//! Packed monomials as values: one word, two words, or any number.

use crate::sparse::packing::Packed;

/// A packed monomial, ordered as monomials are.
pub trait Key: Clone + Ord {
    fn read(words: &[u64]) -> Self;
    fn write(&self, out: &mut Vec<u64>);
    /// The product of two monomials, which must fit.
    fn times(&self, other: &Self) -> Self;
    /// The quotient. A guard bit is set unless `other` divides.
    fn over(&self, other: &Self) -> Self;
    fn masked(&self, mask: &Self) -> Self;
    /// Whether none of the `guards` of any word is set.
    fn is_valid(&self, guards: u64) -> bool;
    /// A hash, good in its top bits.
    fn hash(&self) -> u64;
}

const MIXERS: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0xd6e8_feb8_6659_fd93];

/// Exponents are packed at the top of a word, so they are folded down before the multiplicative hash.
#[inline]
fn mix(word: u64) -> u64 {
    (word ^ word >> 32).wrapping_mul(MIXERS[0])
}

macro_rules! machine_arithmetic {
    () => {
        #[inline]
        fn times(&self, other: &Self) -> Self {
            self + other
        }
        #[inline]
        fn over(&self, other: &Self) -> Self {
            self.wrapping_sub(*other)
        }
        #[inline]
        fn masked(&self, mask: &Self) -> Self {
            self & mask
        }
    };
}

impl Key for u64 {
    machine_arithmetic!();

    #[inline]
    fn read(words: &[u64]) -> Self {
        words[0]
    }
    #[inline]
    fn write(&self, out: &mut Vec<u64>) {
        out.push(*self);
    }
    #[inline]
    fn is_valid(&self, guards: u64) -> bool {
        self & guards == 0
    }
    #[inline]
    fn hash(&self) -> u64 {
        mix(*self)
    }
}

impl Key for u128 {
    machine_arithmetic!();

    #[inline]
    fn read(words: &[u64]) -> Self {
        u128::from(words[0]) << 64 | u128::from(words[1])
    }
    #[inline]
    fn write(&self, out: &mut Vec<u64>) {
        out.extend([(self >> 64) as u64, *self as u64]);
    }
    #[inline]
    fn is_valid(&self, guards: u64) -> bool {
        (self >> 64 | self) as u64 & guards == 0
    }
    #[inline]
    fn hash(&self) -> u64 {
        mix(((self >> 64) as u64).swap_bytes().wrapping_mul(MIXERS[1]) ^ *self as u64)
    }
}

#[inline]
fn word_by_word(a: &Packed, b: &[u64], operation: impl Fn(u64, u64) -> u64) -> Packed {
    let mut result = Packed::from_slice(a);
    result.iter_mut().zip(b).for_each(|(a, &b)| *a = operation(*a, b));
    result
}

impl Key for Packed {
    fn read(words: &[u64]) -> Self {
        Self::from_slice(words)
    }
    fn write(&self, out: &mut Vec<u64>) {
        out.extend_from_slice(self);
    }
    fn times(&self, other: &Self) -> Self {
        word_by_word(self, other, |a, b| a + b)
    }
    fn over(&self, other: &Self) -> Self {
        word_by_word(self, other, u64::wrapping_sub)
    }
    fn masked(&self, mask: &Self) -> Self {
        word_by_word(self, mask, |a, b| a & b)
    }
    fn is_valid(&self, guards: u64) -> bool {
        self.iter().all(|word| word & guards == 0)
    }
    fn hash(&self) -> u64 {
        self.iter().fold(0, |hash, word| mix(hash ^ word))
    }
}

/// Calls a function that is generic over a [`Key`] and an accumulator, with the best key for a packing.
macro_rules! with_key {
    ($packing:expr, $function:ident::<_, $accumulator:ty>($($argument:expr),*)) => {
        match $packing.words() {
            1 => $function::<u64 , $accumulator>($($argument),*),
            2 if const { <$accumulator>::IS_CHEAP } => $function::<u128 , $accumulator>($($argument),*),
            _ => $function::<$crate::sparse::packing::Packed , $accumulator>($($argument),*),
        }
    };
}
pub(super) use with_key;
