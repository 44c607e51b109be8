//! Rings as values: `field.mul(&a, &b)`, with elements as plain data. Here are the traits, Z, Q and Z/n.

pub mod batch;
mod integers;
mod multiword;
mod rationals;
mod storage;
mod vectors;
mod word;

use std::fmt::Debug;

pub use batch::{BLOCK, Batch};
pub use integers::{Integers, height};
pub use multiword::{MultiwordRing, Words};
pub use rationals::Rationals;
pub(crate) use storage::{one_word, several_words};
pub(crate) use vectors::plain_matrix;
pub use vectors::{Exponents, Fork, Matrix, Product, Shape, Spectrum, Transform, Vectors, long_division, schoolbook};
pub use word::WordRing;

use crate::{Integer, IntegerExt, context::Random};

/// A commutative ring with one.
pub trait Ring: Clone + Debug + Send + Sync {
    /// An element. Each has one representation, so `==` is equality in the ring.
    type Element: Clone + Eq + Debug + Send + Sync;

    /// The image of an integer.
    fn integer(&self, n: &Integer) -> Self::Element;
    /// Whether `a` is zero.
    fn is_zero(&self, a: &Self::Element) -> bool;
    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a - b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `1 / a`, if `a` is a unit.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// Zero.
    fn zero(&self) -> Self::Element {
        self.integer(&Integer::ZERO)
    }

    /// One.
    fn one(&self) -> Self::Element {
        self.integer(&Integer::ONE)
    }

    /// `-a`.
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&self.zero(), a)
    }

    /// `a` to a non-negative power.
    fn pow(&self, a: &Self::Element, exponent: &Integer) -> Self::Element {
        binary_power(a, exponent.bits(), |bit| exponent.test_bit(bit), |a, b| self.mul(a, b))
            .unwrap_or_else(|| self.one())
    }
}

/// Square-and-multiply from the top: `base` to the exponent of `bits` bits that `is_set` spells, unless that is zero.
#[inline]
pub(crate) fn binary_power<T: Clone>(
    base: &T,
    bits: usize,
    is_set: impl Fn(usize) -> bool,
    mul: impl Fn(&T, &T) -> T,
) -> Option<T> {
    Some((0..bits.checked_sub(1)?).rev().fold(base.clone(), |power, bit| {
        let square = mul(&power, &power);
        if is_set(bit) { mul(&square, base) } else { square }
    }))
}

/// The integers modulo a number.
pub trait Residues: Vectors<Word = u64> {
    /// The least natural number in the class.
    fn lift(&self, a: &Self::Element) -> Integer;
}

/// Evaluates `$body` with `$ring` bound to the fastest ring of [`Residues`] modulo an `&Integer` above one.
#[macro_export]
macro_rules! with_residues {
    ($modulus:expr, $tuning:expr, |$ring:ident| $body:expr) => {{
        let modulus: &$crate::Integer = $modulus;
        if let Some(word) = $crate::IntegerExt::to_word(modulus) {
            let $ring = $crate::ring::WordRing::new(word, $tuning);
            $body
        } else {
            let $ring = $crate::ring::MultiwordRing::new(modulus.clone(), $tuning);
            $body
        }
    }};
}

/// A ring in which every element but zero is a unit.
pub trait Field: Ring {}

/// The field with `p^k` elements, as polynomials of degree below `k` in a generator.
pub trait FiniteField: Field {
    /// The prime `p`.
    fn characteristic(&self) -> Integer;
    /// The degree `k` over the prime field.
    fn degree(&self) -> usize;
    /// A uniformly random element.
    fn random(&self, random: &mut Random) -> Self::Element;
    /// The element with these `k` coefficients, lowest first, each taken modulo `p`.
    fn element(&self, coordinates: &[Integer]) -> Self::Element;
    /// Appends the `k` coefficients of `a`, lowest first, each in `[0, p)`.
    fn coordinates(&self, a: &Self::Element, out: &mut Vec<Integer>);

    /// The number of elements.
    fn order(&self) -> Integer {
        self.characteristic().pow(self.degree())
    }
}
