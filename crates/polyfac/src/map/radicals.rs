//! The values of radicals in the domain of a computation.

use std::collections::BTreeMap;

use polyfac_rings::Poly;

use crate::{
    Error, Result,
    domain::{Located, Radical},
    error::excerpt,
    limits,
    polynomial::{Arithmetic, PolynomialRing, Product},
    syntax::Style,
    write::Writer,
};

/// The radicals that a computation has met.
#[derive(Default)]
pub struct Radicals {
    values: BTreeMap<(String, u64), Product>,
    /// The one that stopped the work by lying outside the domain, with its minimal polynomial.
    pub(super) missing: Option<(Radical, Poly)>,
}

impl Radicals {
    pub fn value(&mut self, radical: Radical, arithmetic: Arithmetic) -> Result<Product> {
        let key = (radical.key().0.to_owned(), radical.key().1);
        if let Some(value) = radical.rational().map(Product::from).or_else(|| self.values.get(&key).cloned()) {
            return Ok(value);
        }
        match arithmetic.domain.locate(&radical, arithmetic.cx)? {
            Located::Inside(value) => {
                let value = arithmetic.algebraic(&value)?;
                Ok(self.values.entry(key).or_insert(value).clone())
            }
            Located::Outside(minimal) => {
                let written = excerpt(&radical.written(1, Style::Text));
                self.missing = Some((radical, minimal));
                Err(Error::invalid(format!("{written} is not in the domain: add it, as in Q({written})")))
            }
        }
    }
}

impl Arithmetic<'_> {
    /// The principal root of `base`, which must be a number.
    pub fn radical(&self, base: Product, index: u64) -> Result<Radical> {
        let (symbols, formal) = (self.domain.symbols().len(), self.domain.formal_symbols());
        let variables = self.width - symbols;
        if (0..variables).any(|place| base.mentions(place)) {
            return Err(Error::invalid("an exponent of a variable must be an integer, but this is a root"));
        } else if (variables..variables + formal).any(|place| base.mentions(place)) {
            return Err(Error::unsupported("roots are taken only of numbers; name this one, as in Q(t)[a]/(a^2-t)"));
        } else if self.domain.prime().is_some() {
            return Err(Error::invalid(
                "a root or a fractional exponent names no particular element in positive characteristic",
            ));
        } else if index == 0 {
            return Err(Error::invalid("the index of a root must be at least 1"));
        }
        limits::field_degree(index, true)?;
        let (base, ring) = (
            self.domain.tower().coordinates(&self.expand(base)?).in_last_variables(symbols),
            PolynomialRing { domain: self.domain.clone(), variables: Vec::new() },
        );
        let formulas = [Style::Text, Style::Latex].map(|style| Writer::new(&ring, style).sum(&base));
        Ok(Radical::new(self.domain, base, formulas, index))
    }
}
