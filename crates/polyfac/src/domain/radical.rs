//! Radicals on the principal branch.
//!
//! The minimal polynomial of `r^(1/n)` over a field of other radicals is the factor of `x^n - r` that vanishes at it.
//! Exactly one does, so it is enough to bound all others away from zero.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Rational,
    integer::{fraction_parts, primes::gcd_word},
    ring::Rationals,
};
use polyfac_factor::{complex::Embedding, dispatch};
use polyfac_rings::{Coordinates, Poly, coordinates};

use super::{
    Domain,
    extended::{Adjunction, Symbol},
};
use crate::{Error, Result, error::excerpt, limits, syntax::Style};

/// `base^(1/index)`: the root with the greatest real part, and of two such the upper one.
#[derive(Clone, Debug)]
pub struct Radical {
    /// A constant in the radicals before it.
    base: Coordinates,
    /// The base as text and as LaTeX.
    formulas: [String; 2],
    index: u64,
}

/// Where a radical lies.
pub enum Located {
    /// In the field, as this constant.
    Inside(Coordinates),
    /// Outside, with this minimal polynomial.
    Outside(Poly),
}

impl PartialEq for Radical {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Radical {
    /// A root of a constant of `domain`, which has a place for each symbol but uses none that is formal.
    pub fn new(domain: &Domain, base: Coordinates, formulas: [String; 2], index: u64) -> Self {
        let places = if base.is_constant() { 0 } else { base.variables() - domain.formal_symbols() };
        Self { base: base.in_last_variables(places), formulas, index }
    }

    pub fn index(&self) -> u64 {
        self.index
    }

    /// What tells it from other radicals.
    pub fn key(&self) -> (&str, u64) {
        (&self.formulas[0], self.index)
    }

    pub fn is_imaginary_unit(&self) -> bool {
        self.key() == ("-1", 2)
    }

    /// Whether its base has radicals.
    pub fn is_nested(&self) -> bool {
        !self.base.is_constant()
    }

    /// The value, if it is plainly rational.
    pub fn rational(&self) -> Option<Rational> {
        let base = (!self.is_nested()).then(|| self.base.coefficients().first().cloned().unwrap_or_default())?;
        let (numerator, denominator) = fraction_parts(&base);
        let [above, below] = [&numerator, &denominator].map(|n| n.magnitude().floor_root(self.index as _));
        (above.pow(self.index as _) == numerator && below.pow(self.index as _) == denominator)
            .then(|| Rational::from(above) / &below)
    }

    /// A radical that generates the same field as this power of it.
    pub fn generating_power(&self, exponent: u64) -> Self {
        Self { index: self.index / gcd_word(self.index, exponent), ..self.clone() }
    }

    /// A power of it, as a formula.
    pub fn written(&self, exponent: u64, style: Style) -> String {
        let (base, power) =
            (&self.formulas[usize::from(style == Style::Latex)], Rational::from(exponent) / Integer::from(self.index));
        let is_half = exponent.checked_mul(2) == Some(self.index);
        let is_plain = base.bytes().all(|byte| byte.is_ascii_digit());
        match style {
            Style::Text if is_half => format!("sqrt({base})"),
            Style::Latex if is_half => format!(r"\sqrt{{{base}}}"),
            Style::Text if is_plain => format!("{base}^({power})"),
            Style::Text => format!("({base})^({power})"),
            Style::Latex if is_plain => format!(r"{base}^{{{power}}}"),
            Style::Latex => format!(r"\left({base}\right)^{{{power}}}"),
        }
    }

    /// The base, with a place for each of `count` constants.
    pub fn base_among(&self, count: usize) -> Coordinates {
        self.base.in_first_variables(count)
    }
}

impl Domain {
    /// The generators that are radicals.
    pub(crate) fn radicals(&self) -> impl Iterator<Item = &Radical> {
        self.extended().into_iter().flat_map(|own| &own.symbols).filter_map(|symbol| symbol.radical.as_ref())
    }

    /// The radical that is symbol `index`, if that is one.
    pub(crate) fn radical(&self, index: usize) -> Option<&Radical> {
        self.extended()?.symbols[index].radical.as_ref()
    }

    /// The constants as complex numbers, for a field whose constants are all radicals.
    pub(crate) fn embedding(&self, cx: &Context) -> Result<Embedding> {
        let count = self.radicals().count();
        let radicals = Vec::from_iter(self.radicals().map(|own| (own.base_among(count), own.index)));
        Embedding::new(self.tower().clone(), &radicals, cx).map_err(Error::from)
    }

    /// Fails unless a radical means one element of a field that holds this one.
    fn require_radicals(&self, radical: &Radical) -> Result<()> {
        let constants = self.symbols().len() - self.formal_symbols();
        if self.prime().is_none() && self.radicals().count() == constants {
            return Ok(());
        }
        let written = excerpt(&radical.written(1, Style::Text));
        Err(Error::invalid(format!("{written} names no particular element of this domain: write it in the generators")))
    }

    /// Locates a radical that is not plainly rational.
    pub(crate) fn locate(&self, radical: &Radical, cx: &Context) -> Result<Located> {
        self.require_radicals(radical)?;
        let (tower, count) = (self.tower(), self.radicals().count());
        if let Some(place) = self.radicals().position(|other| other == radical) {
            return Ok(Located::Inside(tower.generators()[place].clone()));
        }
        let (base, field) = (radical.base_among(count), tower.field());
        let binomial =
            coordinates::one(count + 1).times_monomial(&[radical.index]).sub(&base.insert_variables(0, 1), &Rationals);
        let factors = tower.import(&binomial, cx).and_then(|f| dispatch::monic_factors(field, &f, cx));
        let (mut factors, mut owner) = (factors?, 0);
        if factors.len() > 1 {
            let mut embedding = self.embedding(cx)?;
            let found = embedding.principal_root(&base, radical.index, cx).and_then(|value| {
                let candidates = factors.iter().map(|(f, _)| tower.export(f, cx));
                embedding.owner(value, &candidates.collect::<std::result::Result<Vec<_>, _>>()?, cx)
            });
            owner = found?;
        }
        let minimal = factors.swap_remove(owner).0;
        Ok(if minimal.degree(0) == 1 {
            Located::Inside(tower.coordinates(&field.root(&minimal)))
        } else {
            Located::Outside(minimal)
        })
    }

    /// Whether the base of a radical is real and below zero.
    pub(crate) fn has_negative_base(&self, radical: &Radical, cx: &Context) -> Result<bool> {
        if !radical.is_nested() {
            return Ok(radical.formulas[0].starts_with('-'));
        }
        self.require_radicals(radical)?;
        let base = radical.base_among(self.radicals().count());
        Ok(self.embedding(cx)?.number(&base, cx)?.is_negative())
    }

    /// The field with a radical of this minimal polynomial. `unit` is the name that the imaginary unit would get.
    pub(crate) fn with_radical(&self, radical: Radical, minimal: &Poly, unit: &str, cx: &Context) -> Result<Self> {
        if let Some(completion) = &self.1 {
            return self.exact().with_radical(radical, minimal, unit, cx)?.completed_as(completion.clone(), cx);
        } else if self.is_closed() {
            return self.open().with_radical(radical, minimal, unit, cx)?.closure();
        }
        if self.functions().is_some_and(|field| field.generators() > 0) {
            return Err(Error::invalid("name the radicals before the algebraic functions, as in Q(i,t)[a]/(a^2-t)"));
        }
        limits::field_degree(self.field().degree() as u64 * minimal.degree(0), true)?;
        let name = if radical.is_imaginary_unit() { unit.into() } else { radical.written(1, Style::Text) };
        if self.symbols().any(|taken| taken == name) {
            return Err(Error::invalid(format!("the name `{name}` is used twice: choose another")));
        }
        let (symbol, tower) = (Symbol { name, radical: Some(radical) }, self.tower().extend(minimal, cx));
        Ok(self.with_constant(Adjunction::Radical(symbol.clone()), symbol, tower?))
    }
}
