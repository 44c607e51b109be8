//! Q, a finite field or a number field, chosen at run time, and the arithmetic of polynomials over it.

/// Evaluates `$body` with `$ring` bound to the ring of the terms of a [`Poly`](crate::Poly) over a `&BaseField`. For Q
/// that is Z, with `$tuning`.
macro_rules! with_ring {
    ($field:expr, $tuning:expr, |$ring:ident| $body:expr) => {
        match $field.representation() {
            $crate::Representation::Rationals => {
                let $ring = &polyfac_algebra::ring::Integers($tuning);
                $body
            }
            $crate::Representation::Word($ring) => $body,
            $crate::Representation::Small($ring) => $body,
            $crate::Representation::Wide($ring) => $body,
            $crate::Representation::Numbers($ring) => $body,
        }
    };
}

/// The same for a field that is known to be finite.
#[macro_export]
macro_rules! with_finite_field {
    ($field:expr, |$ring:ident| $body:expr) => {
        match $field.representation() {
            $crate::Representation::Word($ring) => $body,
            $crate::Representation::Small($ring) => $body,
            $crate::Representation::Wide($ring) => $body,
            _ => unreachable!("the field is finite"),
        }
    };
}

mod arithmetic;
mod convert;
mod division;
mod elimination;
mod extend;
mod inverse;
mod norm;
pub(crate) mod screen;

use std::sync::Arc;

pub use arithmetic::Sum;
pub use extend::{Adjoined, Inclusion};
use polyfac_algebra::{
    Context, Integer, IntegerExt, Tuning,
    field::{SmallField, WideField},
    ring::{FiniteField, WordRing},
};
use polyfac_galois::GaloisField;

use crate::number_field::NumberField;

/// A prime field or a simple extension of one. Its methods act on polynomials over it.
#[derive(Clone, Debug)]
pub struct BaseField(Option<Arc<Shared>>);

/// All but Q.
#[derive(Debug)]
struct Shared {
    representation: Representation,
    /// For a finite field, its characteristic and its algorithms in one variable.
    finite: Option<(Integer, GaloisField)>,
}

/// The fastest type for the elements of a field.
#[derive(Debug)]
pub enum Representation {
    /// Integers over a common denominator.
    Rationals,
    /// GF(p) for `p < 2^64`.
    Word(WordRing),
    /// GF(p^k) with each element in one word.
    Small(SmallField),
    /// Any other finite field.
    Wide(WideField),
    /// A number field.
    Numbers(NumberField),
}

impl BaseField {
    /// Q.
    pub const RATIONALS: Self = Self(None);

    /// The field of a prime `p` and a monic irreducible modulus, which is empty for GF(p). Neither is checked.
    pub fn finite(p: &Integer, modulus: &[Integer], tuning: Tuning) -> Self {
        Self::of(GaloisField::new(p, modulus, tuning), tuning)
    }

    /// The same field, in which elements have the same coordinates.
    pub fn of(galois: GaloisField, tuning: Tuning) -> Self {
        let p = galois.characteristic();
        let representation = match (p.to_word(), galois.modulus()) {
            (Some(p), []) => Representation::Word(WordRing::new(p, tuning)),
            (word, modulus) => match word.and_then(|p| SmallField::new(p, modulus, tuning)) {
                Some(field) => Representation::Small(field),
                None => Representation::Wide(WideField::new(&p, modulus, tuning)),
            },
        };
        Self(Some(Arc::new(Shared { representation, finite: Some((p, galois)) })))
    }

    /// How its elements are held.
    #[inline]
    pub fn representation(&self) -> &Representation {
        self.0.as_ref().map_or(&Representation::Rationals, |own| &own.representation)
    }

    /// The field, if it is finite.
    #[inline]
    pub fn galois(&self) -> Option<&GaloisField> {
        Some(&self.0.as_ref()?.finite.as_ref()?.1)
    }

    /// The field, if it is a number field with a generator.
    #[inline]
    pub fn number_field(&self) -> Option<&NumberField> {
        if let Representation::Numbers(field) = self.representation() { Some(field) } else { None }
    }

    /// The characteristic, unless it is zero.
    #[inline]
    pub fn prime(&self) -> Option<&Integer> {
        Some(&self.0.as_ref()?.finite.as_ref()?.0)
    }

    /// The minimal polynomial of the generator: monic, over Z, lowest coefficient first. A prime field has none.
    #[inline]
    pub fn modulus(&self) -> &[Integer] {
        match (self.galois(), self.number_field()) {
            (Some(field), _) => field.modulus(),
            (_, Some(field)) => field.modulus(),
            _ => &[],
        }
    }

    /// The number of generators: one, or none for a prime field.
    pub fn generators(&self) -> usize {
        usize::from(!self.modulus().is_empty())
    }

    /// The degree over the prime field.
    #[inline]
    pub fn degree(&self) -> usize {
        self.modulus().len().saturating_sub(1).max(1)
    }

    /// Q or GF(p).
    pub fn prime_field(&self, cx: &Context) -> Self {
        self.prime().map_or(Self::RATIONALS, |p| Self::finite(p, &[], cx.tuning()))
    }
}

impl From<NumberField> for BaseField {
    fn from(field: NumberField) -> Self {
        Self(Some(Arc::new(Shared { representation: Representation::Numbers(field), finite: None })))
    }
}
