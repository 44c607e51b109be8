//! The class `Polynomial` as a value: operators, equality, and its parts.

use std::sync::Arc;

use polyfac::{Error, Options, Polynomial as Value};
use pyo3::{
    IntoPyObjectExt,
    exceptions::PyTypeError,
    intern,
    prelude::*,
    types::{PyComplex, PyInt},
};

use crate::{
    call::Call,
    classes::{Any, Polynomial},
    domain,
    names::is_basic,
    numbers,
};

pub type Binary<T> = fn(&Value, &Value, &Options) -> Result<T, Error>;

/// Whether an operator takes `value`. SymPy's expressions are left to SymPy.
fn is_operand(value: &Any) -> PyResult<bool> {
    Ok(value.is_instance_of::<Polynomial>()
        || value.is_instance_of::<PyInt>()
        || !is_basic(value)
            && value.is_instance(&value.py().import("numbers")?.getattr(intern!(value.py(), "Number"))?)?)
}

impl Call {
    /// Reads the operands of arithmetic. They get a quick try however they were made, since each step has its limits.
    pub fn operands(&mut self, py: Python, values: &[&Any]) -> PyResult<Vec<Arc<Value>>> {
        let plain = |value: &&Any| match value.cast::<Polynomial>() {
            Ok(f) => Some(f.get()).filter(|f| f.symbols.is_empty()).map(|f| f.value.clone()),
            Err(_) => value.cast_exact::<PyInt>().ok()?.extract::<i64>().ok().map(|n| Arc::new(n.into())),
        };
        let is_default =
            self.domain.is_none() && self.variables.is_none() && self.notation.is_none() && !self.is_packed;
        let inputs = is_default.then(|| values.iter().map(plain).collect()).flatten();
        let inputs = inputs.map_or_else(|| self.read_together(py, values, None), Ok);
        self.is_large = false;
        inputs
    }

    /// Runs `operation` on two values.
    pub fn combine<T: Send + 'static>(&mut self, f: &Any, g: &Any, operation: Binary<T>) -> PyResult<T> {
        let inputs = self.operands(f.py(), &[f, g])?;
        self.run(f.py(), move |options| operation(&inputs[0], &inputs[1], options))
    }

    /// Runs `work` on one value.
    pub fn inspect<T: Send + 'static>(
        &mut self,
        f: &Any,
        work: impl Fn(&Value, &Options) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let inputs = self.operands(f.py(), &[f])?;
        self.run(f.py(), move |options| work(&inputs[0], options))
    }

    /// `f` with values for some variables.
    pub fn substitute(&mut self, f: &Any, names: &[Any], values: &[Any]) -> PyResult<Polynomial> {
        let inputs = self.operands(f.py(), &Vec::from_iter([f].into_iter().chain(values)))?;
        let names = names.iter().map(|name| self.names.one(name)).collect::<PyResult<Vec<_>>>()?;
        let value = self.run(f.py(), move |options| {
            inputs[0].substitute(names.iter().map(String::as_str).zip(inputs[1..].iter().cloned()), options)
        })?;
        Ok(self.wrap(value))
    }

    /// The name of the variable that `value` is, names or stands for; without one, the only variable of `f`.
    pub fn variable_of(&mut self, f: &Polynomial, py: Python, value: Option<&Any>) -> PyResult<String> {
        self.names.adopt(py, &f.symbols)?;
        if let Some(value) = value {
            return self.names.one(value);
        }
        let mut used =
            f.value.variables().iter().filter(|name| f.value.variables().len() == 1 || occurs(&f.value, name));
        match (used.next(), used.next()) {
            (only, None) => Ok(only.or(f.value.variables().first()).map_or("x_0", String::as_str).into()),
            _ => Err(crate::errors::invalid(py, "the polynomial has several variables: name one")),
        }
    }
}

/// Whether a variable occurs. In a quotient its degree may be zero even so, and only the derivative tells.
fn occurs(f: &Value, name: &str) -> bool {
    f.degree(name).is_some_and(|degree| degree != 0)
        || f.derivative(name, &Options::new()).map_or(true, |derivative| !derivative.is_zero())
}

/// The result of an operator, or `NotImplemented`.
pub fn operator(f: &Any, g: &Any, operation: Binary<Value>) -> PyResult<Py<PyAny>> {
    if !is_operand(f)? || !is_operand(g)? {
        return Ok(f.py().NotImplemented());
    }
    let mut call = Call::default();
    let value = call.combine(f, g, operation)?;
    call.wrap(value).into_py_any(f.py())
}

/// `divmod(f, g)`, or the one `part` of it.
pub fn division(f: &Any, g: &Any, part: Option<usize>) -> PyResult<Py<PyAny>> {
    if !is_operand(f)? || !is_operand(g)? {
        return Ok(f.py().NotImplemented());
    }
    let mut call = Call::default();
    let [quotient, rest] = call.combine(f, g, Value::div_rem)?.map(|value| call.wrap(value));
    match part {
        Some(part) => if part == 0 { quotient } else { rest }.into_py_any(f.py()),
        None => (quotient, rest).into_py_any(f.py()),
    }
}

/// `pow(f, exponent, modulus)`.
pub fn power(f: &Any, exponent: &Any, modulus: Option<&Any>) -> PyResult<Py<PyAny>> {
    let (py, mut call) = (f.py(), Call::default());
    if !exponent.hasattr(intern!(py, "__index__"))? {
        return Ok(py.NotImplemented());
    }
    let (exponent, inputs) =
        (numbers::integer(exponent)?, call.operands(py, &Vec::from_iter([f].into_iter().chain(modulus)))?);
    let value = call.run(py, move |options| match inputs.get(1) {
        Some(modulus) => inputs[0].pow_mod(exponent.clone(), modulus, options),
        None => inputs[0].pow(exponent.clone(), options),
    })?;
    call.wrap(value).into_py_any(py)
}

/// `f == other`. A constant equals its number.
pub fn equals(f: &Bound<Polynomial>, other: &Any) -> PyResult<Py<PyAny>> {
    let py = f.py();
    if let Ok(other) = other.cast::<Polynomial>() {
        let (f, g) = (f.get().value.clone(), other.get().value.clone());
        return Call::default().run(py, move |options| f.checked_eq(&g, options))?.into_py_any(py);
    } else if !other.is_instance_of::<PyInt>() && !other.is_instance(&py.import("numbers")?.getattr("Number")?)? {
        return Ok(py.NotImplemented());
    }
    number(f)?.map_or(Ok(false), |number| number.eq(other))?.into_py_any(py)
}

pub fn hash(f: &Bound<Polynomial>) -> PyResult<isize> {
    number(f)?
        .map_or_else(|| Ok(Call::default().inspect(f, |f, _| Ok(domain::hash(f)))? as isize), |number| number.hash())
}

/// `int(f)`: an integer, a residue, or a packed element of a finite field.
pub fn integer<'py>(f: &Bound<'py, Polynomial>) -> PyResult<Any<'py>> {
    let whole = |f: &Value| f.to_rational().filter(|own| own.denominator() == 1.into()).map(|own| own.numerator());
    let value = Call::default().inspect(f, move |f, _| Ok(f.to_packed().or_else(|| whole(f))))?;
    let wanted = || PyTypeError::new_err("only an integer or an element of a finite field converts to int");
    numbers::int(f.py(), &value.ok_or_else(wanted)?)
}

/// The `int`, `Fraction` or `complex` that `f` equals, if any.
pub fn number<'py>(f: &Bound<'py, Polynomial>) -> PyResult<Option<Any<'py>>> {
    let (py, value) = (f.py(), &f.get().value);
    if value.total_degree().unwrap_or(0) != 0 {
        return Ok(None);
    } else if let Some(rational) = Call::default().inspect(f, |f, _| Ok(f.to_rational()))? {
        return numbers::number(py, &rational).map(Some);
    }
    let domain = value.domain();
    let is_unit = |name: &&str| ["I", "%i", "i"].contains(name) && !domain.to_string().contains('[');
    let Some(unit) = domain.symbols().find(is_unit).filter(|_| domain.characteristic() == 0.into()) else {
        return Ok(None);
    };
    let place = value.variables().len() + domain.symbols().position(|name| name == unit).unwrap_or_default();
    let mut parts = [numbers::int(py, &0.into())?, numbers::int(py, &0.into())?];
    let Some(terms) = Call::default().inspect(f, |f, options| Ok(f.expand(options).and_then(|f| f.terms()).ok()))?
    else {
        return Ok(None);
    };
    for (value, exponents) in terms {
        let imaginary = exponents[place];
        if imaginary > 1 || exponents.iter().filter(|&&exponent| exponent > 0).count() as u64 > imaginary {
            return Ok(None);
        }
        parts[imaginary as usize] = numbers::number(py, &value)?;
    }
    let exact = |part: &Any| part.extract().ok().filter(|&double: &f64| part.eq(double).unwrap_or(false));
    Ok(exact(&parts[0]).zip(exact(&parts[1])).map(|(re, im)| PyComplex::from_doubles(py, re, im).into_any()))
}
