//! Towers of algebraic extensions of Q or GF(p), in the generators that a user chose.
//!
//! Arithmetic is done in a *model*: the same field as a simple extension, a number field or a finite field. Two tables
//! store the isomorphism and its inverse. A polynomial is [`Terms`] whose last places (exponent positions) are the
//! generators, each with exponents below its degree.

mod extend;
mod inverse;
mod norm;
pub mod places;
mod table;

use std::sync::Arc;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Rational, Tuning,
    ring::{FiniteField, Rationals, Ring},
    sparse::Sparse,
};
use polyfac_galois::GaloisField;
use polyfac_rings::number_field::NumberField;

use crate::{
    multivariate::{self, Engine, Split, Terms},
    number_field,
};

pub use extend::Adjoined;
pub use table::Table;

/// A field of finite degree over its prime field. Its factors and gcds are monic, even over Q.
#[derive(Clone)]
pub struct Tower {
    model: Arc<Model>,
    /// The degree of each generator over those before it.
    degrees: Vec<usize>,
    /// Each generator, which for one of degree one is a polynomial in those before it.
    generators: Vec<Terms>,
    /// The isomorphism to the model and its inverse; `None` for the identity.
    tables: Option<Arc<[Table; 2]>>,
}

struct Model {
    field: Simple,
    prime: Option<Integer>,
    /// Monic with integer coefficients, and empty for the prime field.
    modulus: Vec<Integer>,
    engine: Box<dyn Engine>,
}

enum Simple {
    Rationals,
    Numbers(NumberField),
    Finite(GaloisField),
}

impl Tower {
    /// A finite field, or else Q. A prime field has no generator, and any other has one.
    pub fn new(field: Option<&GaloisField>, tuning: Tuning) -> Self {
        Self::of_model(Arc::new(Model {
            field: field.cloned().map_or(Simple::Rationals, Simple::Finite),
            prime: field.map(GaloisField::characteristic),
            modulus: field.map_or(Vec::new(), |field| field.modulus().to_vec()),
            engine: multivariate::engine(field, tuning),
        }))
    }

    fn of_model(model: Arc<Model>) -> Self {
        let degrees = Vec::from_iter(model.modulus.len().checked_sub(1));
        Self { generators: degrees.iter().map(|_| places::symbol(1, 0)).collect(), degrees, model, tables: None }
    }

    /// The same field with at most one generator, which in characteristic zero is an algebraic integer.
    pub fn model(&self) -> Self {
        Self::of_model(self.model.clone())
    }

    /// The minimal polynomial of the model's generator, lowest coefficient first; empty for a prime field.
    pub fn model_modulus(&self) -> &[Integer] {
        &self.model.modulus
    }

    /// The model, if it is finite.
    pub fn finite_field(&self) -> Option<&GaloisField> {
        if let Simple::Finite(field) = &self.model.field { Some(field) } else { None }
    }

    /// The model, if it is a number field with a generator.
    pub fn number_field(&self) -> Option<&NumberField> {
        if let Simple::Numbers(field) = &self.model.field { Some(field) } else { None }
    }

    /// The characteristic, unless it is zero.
    pub fn prime(&self) -> Option<&Integer> {
        self.model.prime.as_ref()
    }

    /// The degree of each generator over those before it.
    pub fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    /// The degree over the prime field.
    pub fn degree(&self) -> usize {
        self.degrees.iter().product()
    }

    /// The generators, as constants.
    pub fn generators(&self) -> &[Terms] {
        &self.generators
    }

    /// `f` over the model.
    pub fn import(&self, f: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        self.tables.as_ref().map_or_else(|| Ok(f.clone()), |tables| tables[0].apply(f, cx))
    }

    /// A polynomial over the model, in the generators.
    pub fn export(&self, f: Terms, cx: &Context) -> Result<Terms, Interrupted> {
        match &self.tables {
            Some(tables) => tables[1].apply(&f, cx),
            None => Ok(f),
        }
    }

    /// Takes integer coefficients modulo the characteristic.
    pub fn residues(&self, f: Terms) -> Terms {
        let Some(p) = self.prime() else { return f };
        f.map(&Rationals, |c| c.numerator().modulo(p).into())
    }

    /// The sum.
    pub fn add(&self, f: &Terms, g: &Terms) -> Terms {
        self.residues(f.add(g, &Rationals))
    }

    /// The difference.
    pub fn sub(&self, f: &Terms, g: &Terms) -> Terms {
        self.residues(f.sub(g, &Rationals))
    }

    /// The negative.
    pub fn neg(&self, f: &Terms) -> Terms {
        self.sub(&Sparse::zero(f.variables()), f)
    }

    /// The derivative in a variable.
    pub fn derivative(&self, f: &Terms, variable: usize) -> Terms {
        self.residues(f.derivative(variable, &Rationals))
    }

    /// `f` to a non-negative power.
    pub fn pow(&self, f: &Terms, exponent: &Integer, cx: &Context) -> Result<Terms, Interrupted> {
        let (base, engine) = (self.import(f, cx)?, &self.model.engine);
        let mut power = places::one(base.variables());
        for bit in (0..exponent.bits()).rev() {
            cx.check()?;
            power = engine.mul(&power, &power, cx)?;
            if exponent.test_bit(bit) {
                power = engine.mul(&power, &base, cx)?;
            }
        }
        self.export(power, cx)
    }

    /// `f / g`, where `g` is known to divide.
    pub fn divide(&self, f: &Terms, g: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        Ok(self.quotient(f, g, cx)?.expect("the division is exact"))
    }

    /// The remainder by a `g` that is monic in `variable`, and of positive degree.
    pub fn remainder(&self, mut f: Terms, g: &Terms, variable: usize, cx: &Context) -> Result<Terms, Interrupted> {
        let degree = g.degree(variable);
        while let Some(excess) = f.degree(variable).checked_sub(degree) {
            let mut top = f.coefficient_of(variable, degree + excess);
            top.shift(variable, excess as i64);
            f = self.sub(&f, &self.mul(&top, g, cx)?);
        }
        Ok(f)
    }

    /// `x - root`, for a constant without places for variables.
    pub fn linear(&self, root: &Terms) -> Terms {
        self.sub(&places::symbol(root.variables() + 1, 0), &places::insert(root, 0, 1))
    }

    /// The root of a monic linear polynomial in one variable: the inverse of [`linear`](Self::linear).
    pub fn root(&self, linear: &Terms) -> Terms {
        places::align(&self.neg(&linear.coefficient_of(0, 0)), linear.variables() - 1)
    }

    /// The leading coefficient.
    pub fn lead(&self, f: &Terms) -> Terms {
        places::lead(f, f.variables() - self.degrees.len())
    }

    /// `f` divided by its leading coefficient; zero for zero.
    pub fn monic(&self, f: Terms, cx: &Context) -> Result<Terms, Interrupted> {
        let lead = self.lead(&f);
        if f.is_empty() || lead == places::one(f.variables()) { Ok(f) } else { self.divide(&f, &lead, cx) }
    }

    /// `f` with `variable + offset` in place of `variable`.
    pub fn translate(&self, f: &Terms, variable: usize, offset: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        if offset.is_empty() {
            return Ok(f.clone());
        }
        let (linear, mut parts) =
            (self.add(&places::symbol(f.variables(), variable), offset), f.coefficients_in(variable));
        let mut sum = Sparse::zero(f.variables());
        while let Some((power, part)) = parts.pop() {
            let gap = power - parts.last().map_or(0, |next| next.0);
            sum = self.mul(&self.add(&sum, &part), &self.pow(&linear, &gap.into(), cx)?, cx)?;
        }
        Ok(sum)
    }

    /// Q or GF(p).
    pub fn prime_field(&self, cx: &Context) -> Self {
        Self::new(self.prime().map(|p| GaloisField::new(p, &[], cx.tuning())).as_ref(), cx.tuning())
    }

    /// The monic linear factors of an `f` in one variable that is not zero, with their multiplicities.
    pub fn linear_factors(&self, f: &Terms, cx: &Context) -> Result<Vec<(Terms, usize)>, Interrupted> {
        let Simple::Numbers(field) = &self.model.field else {
            return Ok(self.factor(f, cx)?.1.into_iter().filter(|(factor, _)| factor.degree(0) == 1).collect());
        };
        cx.afford(200.0 * f.degree(0) as f64)?;
        let dense = field.gather(&self.import(f, cx)?).to_dense(field, 0);
        let linear = |(root, multiplicity)| {
            let constant = field.scatter(&Sparse::constant(1, field.one()).map(field, |_| Clone::clone(&root)));
            Ok((self.export(self.linear(&places::align(&constant, 1)), cx)?, multiplicity))
        };
        number_field::roots(field, &dense, cx)?.into_iter().map(linear).collect()
    }

    /// Runs an operation of the model on two polynomials.
    fn through(
        &self,
        pair: [&Terms; 2],
        cx: &Context,
        operation: impl FnOnce(&Terms, &Terms) -> Result<Terms, Interrupted>,
    ) -> Result<Terms, Interrupted> {
        cx.check()?;
        match self.tables {
            None => operation(pair[0], pair[1]),
            Some(_) => self.export(operation(&self.import(pair[0], cx)?, &self.import(pair[1], cx)?)?, cx),
        }
    }

    fn split(
        &self,
        f: &Terms,
        cx: &Context,
        operation: impl FnOnce(&Terms) -> Result<Split, Interrupted>,
    ) -> Result<Split, Interrupted> {
        let (_, powers) = if self.tables.is_none() { operation(f)? } else { operation(&self.import(f, cx)?)? };
        let export = |(base, exponent)| Ok((self.monic(self.export(base, cx)?, cx)?, exponent));
        Ok((self.lead(f), powers.into_iter().map(export).collect::<Result<_, _>>()?))
    }
}

impl Engine for Tower {
    fn mul(&self, f: &Terms, g: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        self.through([f, g], cx, |f, g| self.model.engine.mul(f, g, cx))
    }

    /// `g` need not be monic.
    fn quotient(&self, f: &Terms, g: &Terms, cx: &Context) -> Result<Option<Terms>, Interrupted> {
        let (mut f, mut g) = (self.import(f, cx)?, self.import(g, cx)?);
        if let Simple::Rationals = self.model.field {
            let inverse = Rational::ONE / &g.coefficients()[0];
            [&mut f, &mut g].into_iter().for_each(|side| side.scale(&Rationals, &inverse));
        }
        let quotient =
            if g == places::one(g.variables()) { Some(f) } else { self.model.engine.quotient(&f, &g, cx)? };
        quotient.map(|quotient| self.export(quotient, cx)).transpose()
    }

    fn factor(&self, f: &Terms, cx: &Context) -> Result<Split, Interrupted> {
        self.split(f, cx, |f| self.model.engine.factor(f, cx))
    }

    fn squarefree(&self, f: &Terms, cx: &Context) -> Result<Split, Interrupted> {
        self.split(f, cx, |f| self.model.engine.squarefree(f, cx))
    }

    fn gcd(&self, f: &Terms, g: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        self.monic(self.through([f, g], cx, |f, g| self.model.engine.gcd(f, g, cx))?, cx)
    }

    fn resultant(&self, f: &Terms, g: &Terms, variable: usize, cx: &Context) -> Result<Terms, Interrupted> {
        self.through([f, g], cx, |f, g| self.model.engine.resultant(f, g, variable, cx))
    }

    fn discriminant(&self, f: &Terms, variable: usize, cx: &Context) -> Result<Terms, Interrupted> {
        self.export(self.model.engine.discriminant(&self.import(f, cx)?, variable, cx)?, cx)
    }
}
