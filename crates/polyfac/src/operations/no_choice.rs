//! Stands for `choice` without the feature `methods`: no method can be named, so none is ever chosen.

use polyfac_algebra::Context;
use polyfac_factor::{absolute::Conjugate, dispatch::Split};
use polyfac_rings::{BaseField, Poly};

use crate::{Domain, Method, Result, method::Task, polynomial::PolynomialRing};

#[derive(Clone, Copy)]
pub enum Chosen {}

impl Method {
    pub(crate) fn choose(self, _: &PolynomialRing, _: Task) -> Result<Option<Chosen>> {
        Ok(None)
    }

    pub(crate) fn require_default(self, _: &str) -> Result<()> {
        Ok(())
    }
}

impl Chosen {
    pub fn factor(self, _: &BaseField, _: &Poly, _: &Context) -> Result<Split> {
        match self {}
    }

    pub fn is_irreducible(self, _: &BaseField, _: &Poly, _: &Context) -> Result<bool> {
        match self {}
    }

    pub fn conjugate(self, _: &Domain, _: &Poly, _: &Context) -> Result<Option<Conjugate>> {
        match self {}
    }
}
