//! SymPy expressions, walked without recursion and without importing SymPy.

use polyfac::{Formula, Limit, Rational};
use pyo3::{
    intern,
    prelude::*,
    types::{PyDict, PyList, PyString, PyTuple},
};

use super::{SMALL_TEXT, Value};
use crate::{
    call::Call,
    errors::{self, OrRaise},
    numbers,
};

/// About what a node takes in a formula.
const NODE_BYTES: u64 = 256;

enum Node<'py> {
    Sum(Bound<'py, PyTuple>),
    Product(Bound<'py, PyTuple>),
    Power(Bound<'py, PyAny>, Bound<'py, PyAny>),
    Rational,
    Symbol,
    Other,
}

/// What is left to do in a walk through an expression.
enum Task<'py> {
    Visit(Bound<'py, PyAny>),
    Join(fn(Formula, Formula) -> Formula),
    Raise(Rational),
}

pub fn imaginary_unit(py: Python) -> PyResult<Formula> {
    Ok(Formula::number(-1).pow(Rational::new(1, 2).or_raise(py)?))
}

/// The symbols of a sum of monomials with rational coefficients, or `None` for any other expression.
#[pyfunction]
pub fn monomial_symbols<'py>(sum: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyList>>> {
    let (py, symbols) = (sum.py(), PyDict::new(sum.py()));
    let Node::Sum(terms) = node(sum)? else { return Ok(None) };
    // Most leaves are one of a few objects, whose hashes are slow to ask for.
    let mut seen = std::collections::HashSet::new();
    for term in terms {
        let parts = if let Node::Product(parts) = node(&term)? { parts } else { PyTuple::new(py, [term])? };
        for part in parts {
            let symbol = match node(&part)? {
                Node::Rational => continue,
                Node::Symbol => part,
                Node::Power(base, power) if matches!(node(&base)?, Node::Symbol) && is_natural(&power)? => base,
                _ => return Ok(None),
            };
            if seen.insert(symbol.as_ptr()) {
                symbols.set_item(symbol, ())?;
            }
        }
    }
    Ok(Some(symbols.keys()))
}

impl Call {
    pub(super) fn read_sympy(&mut self, value: &Bound<PyAny>) -> PyResult<Value> {
        let py = value.py();
        if holds(value, intern!(py, "is_Equality"))? {
            let difference = self.formula(&value.getattr("lhs")?)? - self.formula(&value.getattr("rhs")?)?;
            return self.evaluate(py, difference);
        } else if !holds(value, intern!(py, "is_Poly"))? {
            let formula = self.formula(value)?;
            return self.evaluate(py, formula);
        }
        let ring = value.getattr("domain")?;
        let mut constants = ring.clone();
        while holds(&constants, intern!(py, "is_Composite"))? {
            constants = constants.getattr("dom")?;
        }
        let generators = self.names.declare(&value.getattr("gens")?)?;
        self.leading.extend(generators.first().cloned());
        self.generators.extend_from_slice(&generators);
        let mut formula = self.formula(&value.call_method0("as_expr")?)?;
        if self.domain.is_none() {
            // A radical implies its field even if it cancels.
            let radicals = py.import("polyfac._sympy.polys")?.call_method1("radicals", (&constants,))?;
            for radical in radicals.try_iter()? {
                formula = Formula::number(0) * self.formula(&radical?)? + formula;
            }
        }
        let mut reader = self.formula_reader();
        if self.domain.is_none() && holds(&constants, intern!(py, "is_FiniteField"))? {
            let prime = numbers::integer(&constants.call_method0("characteristic")?)?;
            reader = reader.over(&self.parse_domain(py, &format!("Z/({prime})"))?);
        }
        let is_plain = self.variables.is_none() && self.domain.is_none() && !self.names.has_expressions;
        if is_plain && holds(&ring, intern!(py, "is_Numerical"))? {
            reader = reader.variables(generators);
        }
        self.evaluate_by(py, formula, reader)
    }

    pub(super) fn formula(&mut self, expression: &Bound<PyAny>) -> PyResult<Formula> {
        let (py, most_nodes) = (expression.py(), self.limit_of(Limit::Memory) / NODE_BYTES);
        let (mut tasks, mut values, mut nodes) = (vec![Task::Visit(expression.clone())], Vec::<Formula>::new(), 0u64);
        while let Some(task) = tasks.pop() {
            let mut pop = || values.pop().expect("operands come before their operator");
            let value = match task {
                Task::Visit(object) => {
                    nodes += 1;
                    if nodes > most_nodes {
                        return Err(errors::limit(py, "the expression passes the memory limit when it is written out"));
                    } else if nodes.is_multiple_of(1 << 12) {
                        self.check(py)?;
                    }
                    self.visit(&object, &mut tasks)?
                }
                Task::Raise(exponent) => Some(pop().pow(exponent)),
                Task::Join(join) => {
                    let right = pop();
                    Some(join(pop(), right))
                }
            };
            values.extend(value);
        }
        self.is_large |= 2 * nodes > SMALL_TEXT as u64;
        Ok(values.pop().expect("an expression has a value"))
    }

    /// The value of a leaf. Any other node adds its tasks.
    fn visit<'py>(&mut self, object: &Bound<'py, PyAny>, tasks: &mut Vec<Task<'py>>) -> PyResult<Option<Formula>> {
        let mut fold = |parts: Bound<'py, PyTuple>, join| {
            tasks.extend(parts.iter().skip(1).rev().flat_map(|part| [Task::Join(join), Task::Visit(part)]));
            tasks.push(Task::Visit(parts.get_item(0)?));
            Ok(None)
        };
        match node(object)? {
            Node::Sum(terms) => fold(terms, |left, right| left + right),
            Node::Product(parts) => fold(parts, |left, right| left * right),
            Node::Rational => Ok(Some(Formula::number(self.sympy_rational(object)?))),
            Node::Power(base, power) if is_algebraic_power(&base, &power)? => {
                tasks.extend([Task::Raise(self.sympy_rational(&power)?), Task::Visit(base)]);
                Ok(None)
            }
            _ => self.leaf(object).map(Some),
        }
    }

    fn leaf(&mut self, object: &Bound<PyAny>) -> PyResult<Formula> {
        let py = object.py();
        let class = object.get_type().name()?;
        if holds(object, intern!(py, "is_Float"))? {
            return Ok(Formula::number(self.rational(object)?.unwrap_or_default()));
        } else if class == "ImaginaryUnit" {
            return imaginary_unit(py);
        }
        let is_scalar = holds(object, intern!(py, "is_commutative"))? && object.hasattr(intern!(py, "as_coeff_Mul"))?;
        if !is_scalar || holds(object, intern!(py, "is_Number"))? || class == "ComplexInfinity" {
            return Err(errors::invalid(py, &format!("a polynomial cannot hold this {class}")));
        }
        Ok(Formula::symbol(&self.names.name(object)?))
    }

    fn sympy_rational(&mut self, number: &Bound<PyAny>) -> PyResult<Rational> {
        let py = number.py();
        let part = if holds(number, intern!(py, "is_Integer"))? { &number.getattr(intern!(py, "p"))? } else { number };
        Ok(self.rational(part)?.unwrap_or_default())
    }
}

fn node<'py>(object: &Bound<'py, PyAny>) -> PyResult<Node<'py>> {
    let py = object.py();
    let arguments = || PyResult::Ok(object.getattr(intern!(py, "_args"))?.cast_into::<PyTuple>()?);
    Ok(if holds(object, intern!(py, "is_Rational"))? {
        Node::Rational
    } else if holds(object, intern!(py, "is_Mul"))? {
        Node::Product(arguments()?)
    } else if holds(object, intern!(py, "is_Pow"))? {
        let (base, power) = arguments()?.extract()?;
        Node::Power(base, power)
    } else if holds(object, intern!(py, "is_Symbol"))? && holds(object, intern!(py, "is_commutative"))? {
        Node::Symbol
    } else if holds(object, intern!(py, "is_Add"))? {
        Node::Sum(arguments()?)
    } else {
        Node::Other
    })
}

fn holds(object: &Bound<PyAny>, flag: &Bound<PyString>) -> PyResult<bool> {
    object.getattr(flag)?.is_truthy()
}

fn is_natural(power: &Bound<PyAny>) -> PyResult<bool> {
    let py = power.py();
    Ok(holds(power, intern!(py, "is_Integer"))? && power.getattr(intern!(py, "p"))?.gt(0)?)
}

/// An integer power, or a radical of a constant. Any other power is at first a variable.
fn is_algebraic_power(base: &Bound<PyAny>, power: &Bound<PyAny>) -> PyResult<bool> {
    let py = base.py();
    let is_radical = || Ok(holds(base, intern!(py, "is_number"))? && holds(base, intern!(py, "is_algebraic"))?);
    if holds(power, intern!(py, "is_Integer"))? {
        return Ok(true);
    }
    if holds(power, intern!(py, "is_Rational"))? { is_radical() } else { Ok(false) }
}
