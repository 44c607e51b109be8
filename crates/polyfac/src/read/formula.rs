//! Expressions that are built by a program and not written. They are held in postfix order, so nothing recurses.

use std::{
    collections::{BTreeSet, VecDeque},
    ops,
    sync::Arc,
};

use polyfac_algebra::Context;

use super::evaluate::Evaluator;
use crate::{
    Rational, Result,
    syntax::{
        lexer::Operand,
        parser::{Operator, Sink},
    },
};

/// An expression made of numbers, names, `+ - * /` and powers, for [`Reader::evaluate`](crate::Reader::evaluate).
///
/// Building one computes nothing. As in text, a product stays a product, and a radical implies its field.
///
/// ```
/// use polyfac::{Formula, Options, Rational, Reader};
///
/// let (x, root) = (Formula::symbol("x"), Formula::number(8).pow(Rational::new(1, 2)?));
/// let formula = x.clone().pow(2) - root * x + Formula::number(2);
/// let f = Reader::new().evaluate(&formula, &Options::new())?;
/// assert_eq!(f.factor()?.to_string(), "(x - 1/2*sqrt(8))^2");
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Formula(VecDeque<Step>);

#[derive(Clone, Debug)]
enum Step {
    Number(Rational),
    Symbol(Arc<str>),
    Power(Rational),
    Apply(Operator),
}

impl Formula {
    /// A number. See [`Formula`] for an example.
    pub fn number(value: impl Into<Rational>) -> Self {
        Self([Step::Number(value.into())].into())
    }

    /// A variable, or one of the domain's named [symbols](crate::Domain::symbols). See [`Formula`] for an example.
    pub fn symbol(name: &str) -> Self {
        Self([Step::Symbol(name.into())].into())
    }

    /// A power. A fractional one, of a constant, has its principal value. See [`Formula`] for an example.
    pub fn pow(self, exponent: impl Into<Rational>) -> Self {
        self.then(Step::Power(exponent.into()))
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn names(&self) -> BTreeSet<&str> {
        let mut names = BTreeSet::new();
        names.extend(self.0.iter().filter_map(|step| if let Step::Symbol(name) = step { Some(&**name) } else { None }));
        names
    }

    pub(super) fn send<'t>(&'t self, evaluator: &mut Evaluator<'_, 't>, cx: &Context) -> Result<()> {
        for (index, step) in self.0.iter().enumerate() {
            match step {
                Step::Number(value) => evaluator.number(value.0.clone())?,
                Step::Symbol(name) => evaluator.operand(Operand::Name(name), "")?,
                Step::Apply(operator) => evaluator.apply(*operator)?,
                Step::Power(exponent) => {
                    evaluator.begin_exponent();
                    evaluator.number(exponent.0.clone())?;
                    evaluator.apply(Operator::Power)?;
                }
            }
            if index % 256 == 255 {
                cx.check()?;
            }
        }
        Ok(())
    }

    fn then(mut self, step: Step) -> Self {
        self.0.push_back(step);
        self
    }

    /// The shorter side moves, so that any tree of `n` steps is built in time `n log n`.
    fn join(mut self, mut right: Self, operator: Operator) -> Self {
        if self.len() < right.len() {
            self.0.drain(..).rev().for_each(|step| right.0.push_front(step));
            self = right;
        } else {
            self.0.append(&mut right.0);
        }
        self.then(Step::Apply(operator))
    }
}

impl ops::Neg for Formula {
    type Output = Self;

    fn neg(self) -> Self {
        self.then(Step::Apply(Operator::Negate))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $operator:ident),*) => {$(
        impl ops::$name for Formula {
            type Output = Self;

            fn $method(self, right: Self) -> Self {
                self.join(right, Operator::$operator)
            }
        }
    )*};
}

operators!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);
