//! Every finite field whose elements take several words, as one type.
//!
//! An operation on such elements costs far more than the choice of its representation, so algorithms are compiled once
//! for all of them.

use super::Extension;
use crate::{
    Integer, IntegerExt,
    context::Random,
    ring::{
        Batch, Field, FiniteField, Matrix, MultiwordRing, Ring, Shape, Transform, Vectors, WordRing, Words,
        several_words,
    },
    tuning::{Crossovers, Rates, Tuning},
};

/// GF(p) for `p >= 2^64`, or any proper extension of a prime field.
#[derive(Clone, Debug)]
pub struct WideField {
    representation: Representation,
    width: usize,
}

#[derive(Clone, Debug)]
enum Representation {
    Prime(MultiwordRing),
    OverWord(Extension<WordRing>),
    OverMultiword(Extension<MultiwordRing>),
}

impl WideField {
    /// The field of a prime `p` and a monic irreducible modulus. That may be empty only if `p >= 2^64`.
    pub fn new(p: &Integer, modulus: &[Integer], tuning: Tuning) -> Self {
        match p.to_word() {
            Some(p) => Self::over(WordRing::new(p, tuning), modulus),
            None if modulus.is_empty() => MultiwordRing::new(p.clone(), tuning).into(),
            None => {
                let field = Extension::new(MultiwordRing::new(p.clone(), tuning), modulus);
                Self { width: field.width(), representation: Representation::OverMultiword(field) }
            }
        }
    }

    /// The extension of a prime field by a monic irreducible modulus.
    pub fn over(base: WordRing, modulus: &[Integer]) -> Self {
        let field = Extension::tuned(base, modulus);
        Self { width: field.width(), representation: Representation::OverWord(field) }
    }
}

impl From<MultiwordRing> for WideField {
    fn from(field: MultiwordRing) -> Self {
        Self { width: field.width(), representation: Representation::Prime(field) }
    }
}

/// Implements methods by those of the representation. They stay out of line, so that callers hold one call, not three.
macro_rules! forward {
    ($(fn $name:ident(&self $(, $argument:ident: $type:ty)*) $(-> $result:ty)?;)*) => {$(
        #[inline(never)]
        fn $name(&self $(, $argument: $type)*) $(-> $result)? {
            match &self.representation {
                Representation::Prime(field) => field.$name($($argument),*),
                Representation::OverWord(field) => field.$name($($argument),*),
                Representation::OverMultiword(field) => field.$name($($argument),*),
            }
        }
    )*};
}

impl Ring for WideField {
    type Element = Words;

    forward! {
        fn zero(&self) -> Words;
        fn one(&self) -> Words;
        fn integer(&self, n: &Integer) -> Words;
        fn add(&self, a: &Words, b: &Words) -> Words;
        fn sub(&self, a: &Words, b: &Words) -> Words;
        fn mul(&self, a: &Words, b: &Words) -> Words;
        fn inverse(&self, a: &Words) -> Option<Words>;
    }

    fn is_zero(&self, a: &Words) -> bool {
        a.iter().all(|&word| word == 0)
    }
}

impl Field for WideField {}

impl Batch for WideField {}

impl FiniteField for WideField {
    forward! {
        fn characteristic(&self) -> Integer;
        fn degree(&self) -> usize;
        fn random(&self, random: &mut Random) -> Words;
        fn element(&self, coordinates: &[Integer]) -> Words;
        fn coordinates(&self, a: &Words, out: &mut Vec<Integer>);
    }
}

impl Vectors for WideField {
    several_words!(Vectors);

    #[inline]
    fn width(&self) -> usize {
        self.width
    }
    forward! {
        fn tuning(&self) -> Tuning;
        fn crossovers(&self) -> Crossovers;
        fn rates(&self) -> Rates;
        fn add_vector(&self, a: &mut [u64], b: &[u64]);
        fn sub_vector(&self, a: &mut [u64], b: &[u64]);
        fn combine(&self, a: &mut [u64], keep: &Words, terms: &[(&Words, &[u64])]);
        fn cross(&self, a: &[u64], b: &[u64]) -> Words;
        fn convolve(&self, out: &mut [u64], start: usize, a: &[u64], b: &[u64]);
        fn transform(&self, smallest: Shape, largest: Shape, terms: usize) -> Option<Box<dyn Transform<u64>>>;
        fn matrix(&self, rows: usize, columns: usize) -> Box<dyn Matrix<u64>>;
    }
}
