//! Sends each operation in one variable to the algorithms of its domain.

use polyfac_algebra::{Context, Integer, Interrupted, poly::Factored};
use polyfac_factor::integer;
use polyfac_galois::GaloisField;

use super::Dense;
use crate::{Domain, Error, Result};

/// The algorithms of one domain. Q uses those of Z, on numerators.
#[derive(Clone, Copy)]
pub enum Univariate<'a> {
    Integers,
    Field(&'a GaloisField),
}

impl Univariate<'_> {
    /// Factors of a degree above `max_degree` may be left together.
    #[inline]
    pub fn factor(self, f: &[Integer], max_degree: Option<usize>, cx: &Context) -> Result<Factored> {
        self.either(|| integer::factor(f, cx), |field| field.factor(f, max_degree, cx))
    }

    pub fn squarefree(self, f: &[Integer], cx: &Context) -> Result<Factored> {
        self.either(|| integer::squarefree(f, cx), |field| field.squarefree(f, cx))
    }

    pub fn is_irreducible(self, f: &[Integer], cx: &Context) -> Result<bool> {
        self.either(|| integer::is_irreducible(f, cx), |field| field.is_irreducible(f, cx))
    }

    pub fn gcd(self, f: &[Integer], g: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
        self.either(|| integer::gcd(f, g, cx), |field| field.gcd(f, g, cx))
    }

    pub fn mul(self, f: &[Integer], g: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
        self.either(|| integer::mul(f, g, cx), |field| field.mul_polynomials(f, g, cx))
    }

    /// The coordinates of the resultant.
    pub fn resultant(self, f: &[Integer], g: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
        self.either(|| Ok(vec![integer::resultant(f, g, cx)?]), |field| field.resultant(f, g, cx))
    }

    /// The coordinates of the discriminant.
    pub fn discriminant(self, f: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
        self.either(|| Ok(vec![integer::discriminant(f, cx)?]), |field| field.discriminant(f, cx))
    }

    pub fn roots(self, f: &[Integer], cx: &Context) -> Result<Vec<(Dense, usize)>> {
        let constant = |coordinates| Dense::constant(coordinates, Integer::ONE);
        self.either(
            || Ok(integer::roots(f, cx)?.into_iter().map(|(root, count)| (Dense::rational(root), count)).collect()),
            |field| Ok(field.roots(f, cx)?.into_iter().map(|(root, count)| (constant(root), count)).collect()),
        )
    }

    #[inline]
    fn either<T>(
        self,
        over_integers: impl FnOnce() -> std::result::Result<T, Interrupted>,
        over_field: impl FnOnce(&GaloisField) -> std::result::Result<T, Interrupted>,
    ) -> Result<T> {
        match self {
            Self::Integers => over_integers(),
            Self::Field(field) => over_field(field),
        }
        .map_err(Error::interrupted)
    }
}

impl Domain {
    /// The algorithms in one variable, for a domain that is not [extended](Self::extended).
    pub(crate) fn univariate(&self) -> Univariate<'_> {
        self.field().map_or(Univariate::Integers, Univariate::Field)
    }
}
