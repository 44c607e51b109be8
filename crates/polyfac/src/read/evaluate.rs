//! The second pass: builds the polynomial on a stack.
//!
//! A product is multiplied out only when something is added to it.

use polyfac_algebra::{Rational, integer::fraction_parts};

use super::{literal, names::Names};
use crate::{
    Domain, Error, Result, limits,
    map::Radicals,
    polynomial::{
        Arithmetic, Product, Sum,
        scalars::{Scalars, bits},
    },
    syntax::{
        lexer::Operand,
        parser::{Operator, Sink},
    },
};

enum Value {
    Product(Product),
    Sum(Sum),
}

pub struct Evaluator<'a, 't> {
    outer: Arithmetic<'a>,
    names: &'a Names<'t>,
    stack: Vec<Value>,
    exponent_depth: usize,
    /// The bytes that were made since the stack was last measured.
    unmeasured: usize,
    radicals: &'a mut Radicals,
    /// Whether an integer stands for the element of GF(p^k) that has its digits in base p as coordinates.
    pub is_packed: bool,
}

impl<'a, 't> Evaluator<'a, 't> {
    pub fn new(arithmetic: Arithmetic<'a>, names: &'a Names<'t>, radicals: &'a mut Radicals) -> Self {
        Self {
            outer: arithmetic,
            names,
            stack: Vec::new(),
            exponent_depth: 0,
            unmeasured: 0,
            radicals,
            is_packed: false,
        }
    }

    /// The value of the whole expression.
    pub fn finish(mut self) -> Result<Product> {
        self.pop_product()
    }

    /// Takes an operand that is already a number.
    #[inline]
    pub fn number(&mut self, value: Rational) -> Result<()> {
        let scalars = if self.exponent_depth == 0 { self.outer.scalars } else { Scalars::RATIONAL };
        let value = scalars.image(value)?;
        self.unmeasured += bits(&value) / 8;
        self.push(Value::Product(value.into()))
    }

    fn unpacked(&self, spelling: &str) -> Result<Product> {
        let Arithmetic { domain, variables, cx, .. } = self.outer;
        Ok(self.outer.product(domain.unpacked(literal::integer(spelling, cx)?, variables)?))
    }

    /// Exponents are rational numbers, whatever the domain.
    fn arithmetic(&self) -> Arithmetic<'a> {
        static RATIONALS: Domain = Domain::rationals();
        if self.exponent_depth == 0 { self.outer } else { Arithmetic::new(&RATIONALS, 0, self.outer.cx) }
    }

    fn pop(&mut self) -> Value {
        self.stack.pop().expect("the parser sends operands before their operator")
    }

    #[inline]
    fn pop_product(&mut self) -> Result<Product> {
        match self.pop() {
            Value::Product(product) => Ok(product),
            Value::Sum(sum) => sum.finish(&self.arithmetic()),
        }
    }

    fn add(&mut self, right: Product) -> Result<Value> {
        let arithmetic = self.arithmetic();
        let mut sum = match self.pop() {
            // A product stays one in `... = 0`.
            left if right.scalar.is_zero() => return Ok(left),
            Value::Product(left) if left.scalar.is_zero() => return Ok(Value::Product(right)),
            Value::Sum(sum) => sum,
            Value::Product(left) => {
                let mut sum = Sum::new(&arithmetic);
                self.unmeasured += sum.add(&arithmetic, left)?;
                sum
            }
        };
        self.unmeasured += sum.add(&arithmetic, right)?;
        Ok(Value::Sum(sum))
    }

    fn power(&mut self, exponent: Rational) -> Result<Product> {
        self.exponent_depth -= 1;
        let mut base = self.pop_product()?;
        let (numerator, denominator) = fraction_parts(&exponent);
        if !denominator.is_one() {
            base = self.root(base, denominator.try_into().unwrap_or(u64::MAX), false)?;
        }
        self.arithmetic().raise_reduced(&mut base, limits::exponent(numerator.try_into().ok())?)?;
        self.unmeasured += bits(&base.scalar) / 8;
        Ok(base)
    }

    /// A generator of degree one stands for its value, which may be zero.
    fn symbol(&self, place: usize) -> Result<Product> {
        match self.outer.domain.extended().zip(place.checked_sub(self.outer.variables)) {
            Some((own, index)) => self.outer.algebraic(&own.tower.generators()[index]),
            None => Ok(Product::power_of(place, 1)),
        }
    }

    /// The principal root of a constant. Under a root sign, an odd root of a negative number is real.
    fn root(&mut self, mut base: Product, index: u64, is_sign: bool) -> Result<Product> {
        let arithmetic = self.arithmetic();
        let mut radical = arithmetic.radical(base.clone(), index)?;
        let is_negated = is_sign && index % 2 == 1 && arithmetic.domain.has_negative_base(&radical, arithmetic.cx)?;
        if is_negated {
            arithmetic.negate(&mut base);
            radical = arithmetic.radical(base, index)?;
        }
        if self.exponent_depth > 0 && radical.rational().is_none() {
            return Err(Error::invalid("an exponent must be rational"));
        }
        let mut root = self.radicals.value(radical, arithmetic)?;
        if is_negated {
            arithmetic.negate(&mut root);
        }
        Ok(root)
    }

    /// Each step has its own estimate; this bounds what many steps hold together.
    fn measure_stack(&mut self) -> Result<()> {
        self.unmeasured = 0;
        let held = self.stack.iter().map(|value| match value {
            Value::Sum(sum) => sum.bytes(&self.outer),
            Value::Product(product) => self.outer.bytes_of(product),
        });
        limits::bytes(held.sum::<usize>() as f64, self.outer.cx)
    }

    fn push(&mut self, value: Value) -> Result<()> {
        self.stack.push(value);
        if self.unmeasured as u64 > self.outer.cx.limits().memory / 32 { self.measure_stack() } else { Ok(()) }
    }
}

impl<'t> Sink<'t> for Evaluator<'_, 't> {
    fn operand(&mut self, operand: Operand<'t>, _: &str) -> Result<()> {
        let product = match operand {
            Operand::Number(spelling) if self.is_packed && self.exponent_depth == 0 => self.unpacked(spelling)?,
            Operand::Number(spelling) => return self.number(literal::value(spelling, self.outer.cx)?),
            Operand::Order(_) => Rational::ZERO.into(),
            Operand::Name(name) if self.names.powers.contains_key(name) => {
                let (base, exponent) = self.names.powers[name];
                let mut power = self.symbol(self.names.places[base])?;
                self.outer.raise(&mut power, exponent).map(|()| power)?
            }
            Operand::Name(name) if name != "I" || self.names.places.contains_key(name) => {
                self.symbol(self.names.places[name])?
            }
            Operand::Name(_) | Operand::Imaginary => self.root(Rational::NEG_ONE.into(), 2, false)?,
        };
        self.push(Value::Product(product))
    }

    fn begin_exponent(&mut self) {
        self.exponent_depth += 1;
    }

    fn apply(&mut self, operator: Operator) -> Result<()> {
        let mut right = self.pop_product()?;
        match operator {
            Operator::Negate | Operator::Subtract => self.arithmetic().negate(&mut right),
            Operator::Divide => self.arithmetic().raise_reduced(&mut right, -1)?,
            _ => {}
        }
        let value = match operator {
            Operator::Negate => Value::Product(right),
            Operator::Add | Operator::Subtract => self.add(right)?,
            Operator::Multiply | Operator::Divide => {
                let mut left = self.pop_product()?;
                self.arithmetic().times(&mut left, right)?;
                Value::Product(left)
            }
            Operator::Root(index) => Value::Product(self.root(right, index, true)?),
            Operator::Power => Value::Product(self.power(right.scalar)?),
        };
        self.push(value)
    }

    fn first_name(&self, name: &str) -> usize {
        self.names.joined.get(name).copied().unwrap_or(name.len())
    }
}
