//! Field extensions, to draw evaluation points from when a finite field has too few.

use super::IntegralDomain;
use crate::{
    Context, Interrupted,
    field::{Embedding, SmallField, WideField},
    ring::{Batch, FiniteField, WordRing},
};

/// A field that can be extended.
pub trait Enlarge: Batch + IntegralDomain {
    /// The type of its extensions.
    type Larger: Batch + IntegralDomain;

    /// An extension of exactly this relative degree, at least two, if it fits [`Larger`](Self::Larger). Fields of
    /// several words have none: they are large enough.
    fn enlarged(&self, _degree: usize, _cx: &Context) -> Result<Option<Embedding<Self, Self::Larger>>, Interrupted> {
        Ok(None)
    }
}

impl Enlarge for WideField {
    type Larger = Self;
}

impl Enlarge for WordRing {
    type Larger = SmallField;

    fn enlarged(&self, degree: usize, _: &Context) -> Result<Option<Embedding<Self, SmallField>>, Interrupted> {
        Ok(SmallField::with_degree(self, degree).map(Embedding::of_prime_field))
    }
}

impl Enlarge for SmallField {
    type Larger = Self;

    fn enlarged(&self, degree: usize, cx: &Context) -> Result<Option<Embedding<Self, Self>>, Interrupted> {
        let larger = Self::with_degree(self.base(), self.degree().saturating_mul(degree));
        larger.map(|larger| Embedding::packed(self, larger, cx)).transpose()
    }
}
