//! Fields that are made by adjoining a root.

use polyfac_algebra::{Context, IntegerExt};
use polyfac_rings::{Poly, Tower};

use crate::{Domain, Error, Method, Polynomial, Result, error::excerpt, limits, polynomial::PolynomialRing};

impl Domain {
    /// The field of a root of `modulus`, a polynomial in one variable over this field.
    pub(crate) fn with_root(&self, modulus: &Polynomial, cx: &Context) -> Result<Self> {
        let (above, below) = modulus.fraction(cx)?;
        let degree = if modulus.variables().is_empty() { 0 } else { above.degree(0) };
        if degree == 0 {
            return Err(Error::invalid("the modulus is a constant in this field"));
        }
        let total = (self.field().degree() as u64).saturating_mul(degree);
        match self.prime() {
            Some(p) => limits::field_bits((p.log2() * total as f64) as usize + 1)?,
            None => limits::field_degree(total, false)?,
        }
        limits::field_degree(total, self.symbols().len() > 0)?;
        if !modulus.is_irreducible_by(Method::default(), cx)? {
            let factor = excerpt(&modulus.factor_by(Method::default(), cx)?.factors[0].polynomial.to_string());
            return Err(Error::invalid(format!(
                "the modulus is reducible, so this is not a field: it has the factor {factor}"
            )));
        }
        self.with_irreducible_root(&modulus.variables()[0], [above.into_owned(), below], cx)
    }

    /// The field `tower` of a root of a monic irreducible `modulus`, and that as a polynomial.
    pub(super) fn with_root_in(
        &self,
        name: &str,
        modulus: Poly,
        tower: Tower,
        cx: &Context,
    ) -> Result<(Self, Polynomial)> {
        let field = self.with_known_root(name, &modulus, tower, cx);
        Ok((field, PolynomialRing::checked(self, &[name])?.polynomial(modulus)))
    }
}
