//! Domains that are built from another in one step: by a root, a radical, parameters or the algebraic closure.

use std::sync::Arc;

use polyfac_algebra::Context;
use polyfac_rings::{FunctionField, Poly, Tower, coordinates};

use super::{Domain, Kind, Radical};
use crate::{Error, Result, error::excerpt, syntax::checked_name};

pub struct Extended {
    pub base: Domain,
    pub step: Adjunction,
    /// In order: the algebraic functions, the parameters, and then the generators of the constants.
    pub symbols: Vec<Symbol>,
    /// The constants.
    pub tower: Tower,
    pub functions: Option<FunctionField>,
}

/// What a domain adds to its base.
#[derive(PartialEq)]
pub enum Adjunction {
    /// A root of a modulus, which is a numerator and a denominator as the user gave them.
    Root {
        name: String,
        modulus: [Poly; 2],
    },
    Radical(Symbol),
    Parameter(String),
    Closure,
}

/// A generator or a parameter.
#[derive(Clone, PartialEq)]
pub struct Symbol {
    /// For a radical other than the imaginary unit, a formula.
    pub name: String,
    pub radical: Option<Radical>,
}

impl Symbol {
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), radical: None }
    }
}

impl Domain {
    /// The field of a root of an irreducible `modulus`, in one variable over this field.
    pub(crate) fn with_irreducible_root(&self, name: &str, modulus: [Poly; 2], cx: &Context) -> Result<Self> {
        let (tower, formal, numerator) = (self.tower().clone(), self.formal_symbols(), modulus[0].clone());
        let step = Adjunction::Root { name: name.into(), modulus };
        let levels = self.functions().map_or(0, FunctionField::generators);
        if let Some(functions) =
            self.functions().filter(|_| levels > 0 || (1..=formal).any(|v| numerator.degree(v) > 0))
        {
            let functions = Some(functions.extend(&numerator, cx)?);
            let mut symbols = self.symbol_list();
            symbols.insert(levels, Symbol::named(name));
            return Ok(Extended { base: self.clone(), step, symbols, tower, functions }.into());
        }
        let constant = tower.field().monic(numerator, cx)?.in_first_variables(1);
        if let Some(field) = self.finite_extension(name, &constant, cx) {
            return Ok(field);
        }
        let larger = tower.extend(&constant, cx)?;
        Ok(self.with_constant(step, Symbol::named(name), larger))
    }

    /// The field `tower` of a root of a monic irreducible `modulus`.
    pub(crate) fn with_known_root(&self, name: &str, modulus: &Poly, tower: Tower, cx: &Context) -> Self {
        let step = Adjunction::Root { name: name.into(), modulus: [modulus.clone(), self.field().one(1)] };
        self.finite_extension(name, modulus, cx).unwrap_or_else(|| self.with_constant(step, Symbol::named(name), tower))
    }

    /// A proper extension of GF(p) has algorithms of its own.
    fn finite_extension(&self, name: &str, modulus: &Poly, cx: &Context) -> Option<Self> {
        let prime = self.prime().filter(|_| self.symbols().len() == 0 && modulus.degree(0) > 1)?;
        let modulus = coordinates::to_integers(&self.field().scatter(modulus));
        Some(Self::finite(prime, &modulus, Some((name.into(), self.clone())), cx))
    }

    /// Adds the last generator of `tower`. There are no algebraic functions yet.
    pub(super) fn with_constant(&self, step: Adjunction, symbol: Symbol, tower: Tower) -> Self {
        let functions = self.functions().map(|field| FunctionField::new(tower.field().clone(), field.parameters()));
        Extended { base: self.clone(), step, symbols: [self.symbol_list(), vec![symbol]].concat(), tower, functions }
            .into()
    }

    pub(crate) fn with_parameter(&self, name: &str) -> Result<Self> {
        if self.functions().is_some_and(|field| field.generators() > 0) {
            return Err(Error::invalid("name all parameters before the algebraic functions, as in Q(t,s)[a]/(a^2-t)"));
        }
        let (name, known, mut symbols) = (self.fresh_name(name)?, self.formal_symbols(), self.symbol_list());
        symbols.insert(known, Symbol::named(&name));
        let tower = self.tower().clone();
        let functions = Some(FunctionField::new(tower.field().clone(), known + 1));
        Ok(Extended { base: self.clone(), step: Adjunction::Parameter(name), symbols, tower, functions }.into())
    }

    /// The same with more parameters. They go below any algebraic functions, whose moduli stay irreducible.
    pub(crate) fn with_parameters(&self, names: &[String], cx: &Context) -> Result<Self> {
        let is_algebraic = !names.is_empty() && self.functions().is_some_and(|field| field.generators() > 0);
        let Some(Extended { base, step: Adjunction::Root { name, modulus }, .. }) =
            self.extended().filter(|_| is_algebraic)
        else {
            return names.iter().try_fold(self.clone(), |field, name| field.with_parameter(name));
        };
        let modulus = modulus.each_ref().map(|f| f.in_first_variables(f.variables() + names.len()));
        base.with_parameters(names, cx)?.with_irreducible_root(name, modulus, cx)
    }

    pub(crate) fn closure(&self) -> Result<Self> {
        if self.functions().is_some() {
            return Err(Error::unsupported(
                "the algebraic closure of a function field is not supported; use Qbar or GF(7)bar",
            ));
        }
        let (symbols, tower) = (self.symbol_list(), self.tower().clone());
        Ok(Extended { base: self.clone(), step: Adjunction::Closure, symbols, tower, functions: None }.into())
    }

    /// The canonical form of a name that is not yet taken.
    pub(crate) fn fresh_name(&self, name: &str) -> Result<String> {
        let name = checked_name(name.trim())?;
        if self.symbols().any(|taken| taken == name) {
            return Err(Error::invalid(format!("the name `{}` is used twice: choose another", excerpt(&name))));
        }
        Ok(name)
    }

    fn symbol_list(&self) -> Vec<Symbol> {
        self.extended().map_or_else(|| self.symbols().map(Symbol::named).collect(), |own| own.symbols.clone())
    }
}

impl From<Extended> for Domain {
    fn from(extended: Extended) -> Self {
        Self(Kind::Extended(Arc::new(extended)), None)
    }
}

impl PartialEq for Extended {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || (self.step == other.step && self.base == other.base)
    }
}

impl Eq for Extended {}
