//! The methods of the class `Polynomial`.

use std::sync::Arc;

use polyfac::{Polynomial as Value, Reader};
use pyo3::{
    exceptions::PyTypeError,
    prelude::*,
    types::{PyDict, PyString, PyTuple},
};

use crate::{
    call::Call,
    classes::{Any, Domain, Polynomial},
    errors,
    names::Symbols,
    numbers,
    values::{self, division, operator},
};

impl Polynomial {
    /// `value`, with the main variable that `call` was given.
    fn led(call: &Call, value: impl Into<Arc<polyfac::Polynomial>>) -> Self {
        let leading = match &call.variables {
            Some(declared) => declared.first(),
            None => call.leading.first().filter(|_| call.replaced_leading.is_none()),
        };
        let f = call.wrap(value);
        Self { leading: leading.filter(|name| f.value.variables().contains(name)).cloned(), ..f }
    }

    /// Runs `work` on it and the name of a variable.
    fn in_variable<T: Send + 'static>(
        this: &Bound<Self>,
        variable: Option<&Any>,
        options: Option<&Bound<PyDict>>,
        work: fn(&Value, &str, &polyfac::Options) -> Result<T, polyfac::Error>,
    ) -> PyResult<(Call, T)> {
        let mut call = Call::new(this.py(), None, options)?;
        let name = call.variable_of(this.get(), this.py(), variable)?;
        call.inspect(this, move |f, options| work(f, &name, options)).map(|found| (call, found))
    }
}

#[pymethods]
impl Polynomial {
    #[new]
    #[pyo3(signature = (value, over = None, **options))]
    fn new(value: &Bound<PyAny>, over: Option<&Bound<PyAny>>, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let mut call = Call::new(value.py(), over, options)?;
        let f = call.read(value)?;
        Ok(Self::led(&call, f))
    }

    /// The ring of the coefficients.
    #[getter]
    fn domain(&self) -> Domain {
        Domain(self.value.domain().clone())
    }

    /// The names of the variables, in order. An answer has those of its question.
    #[getter]
    fn variables<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.value.variables())
    }

    /// The coefficients as `int` or `Fraction`, the constant one first. It needs one variable, over Z, Q or GF(p).
    fn coefficients<'py>(this: &Bound<'py, Self>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let values = Call::default().apply(this, |f, options| f.expand(options)?.coefficients())?;
        values.iter().map(|value| numbers::number(this.py(), value)).collect()
    }

    /// Maps the exponents of each term to its coefficient, the leading term first.
    ///
    /// The exponents are those of `variables`, then those of the domain's `symbols`.
    fn terms<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyDict>> {
        let (py, terms) = (this.py(), PyDict::new(this.py()));
        for (value, exponents) in Call::default().apply(this, |f, options| f.expand(options)?.terms())? {
            terms.set_item(PyTuple::new(py, exponents)?, numbers::number(py, &value)?)?;
        }
        Ok(terms)
    }

    /// The same polynomial as a sum of terms.
    #[pyo3(signature = (**options))]
    fn expand(this: &Bound<Self>, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let mut call = Call::new(this.py(), None, options)?;
        let sum = call.apply(this, polyfac::Polynomial::expand)?;
        Ok(Self::led(&call, sum))
    }

    /// A numerator and a denominator, multiplied out and coprime.
    #[pyo3(signature = (**options))]
    fn to_quotient(this: &Bound<Self>, options: Option<&Bound<PyDict>>) -> PyResult<(Self, Self)> {
        let mut call = Call::new(this.py(), None, options)?;
        Ok(call.apply(this, polyfac::Polynomial::to_quotient)?.map(|part| call.wrap(part)).into())
    }

    /// The degree in `variable`, or else the total degree; -1 for zero. That of a quotient is the numerator's less the
    /// denominator's.
    #[pyo3(signature = (variable = None))]
    fn degree(&self, py: Python, variable: Option<&Any>) -> PyResult<i128> {
        let name = variable.map(|_| Call::default().variable_of(self, py, variable)).transpose()?;
        Ok(name.map_or_else(|| self.value.total_degree(), |name| self.value.degree(&name)).unwrap_or(-1))
    }

    /// The coefficients of the powers of `variable`, the constant one first, as polynomials in the other variables.
    ///
    /// A variable is a name, a SymPy symbol or one of `variables()`. It may be left out if there is only one.
    #[pyo3(signature = (variable = None, **options))]
    fn coefficients_in(
        this: &Bound<Self>,
        variable: Option<&Any>,
        options: Option<&Bound<PyDict>>,
    ) -> PyResult<Vec<Self>> {
        let (call, all) = Self::in_variable(this, variable, options, Value::coefficients_in)?;
        Ok(all.into_iter().map(|coefficient| call.wrap(coefficient)).collect())
    }

    /// The gcd of the coefficients of the powers of `variable`; without one, the positive content over Z or Q.
    #[pyo3(signature = (variable = None, **options))]
    fn content(this: &Bound<Self>, variable: Option<&Any>, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        if variable.is_some() {
            return Self::in_variable(this, variable, options, Value::content_in).map(|(call, f)| call.wrap(f));
        }
        let mut call = Call::new(this.py(), None, options)?;
        call.inspect(this, Value::content).map(|content| call.wrap(content))
    }

    /// The partial derivative. `variable` is as for `coefficients_in`.
    #[pyo3(signature = (variable = None, **options))]
    fn derivative(this: &Bound<Self>, variable: Option<&Any>, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        Self::in_variable(this, variable, options, Value::derivative).map(|(call, f)| call.wrap(f))
    }

    /// The quotient by `divisor`. It raises `InvalidError` if that leaves a remainder.
    #[pyo3(signature = (divisor, **options))]
    fn div_exact(this: &Bound<Self>, divisor: &Any, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let mut call = Call::new(this.py(), None, options)?;
        call.combine(this, divisor, Value::div_exact).map(|quotient| call.wrap(quotient))
    }

    /// Replaces the variables that are the keys of `values`, all at once.
    #[pyo3(signature = (values, **options))]
    fn substitute(this: &Bound<Self>, values: &Bound<PyDict>, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let (names, values): (Vec<_>, Vec<_>) = values.iter().unzip();
        Call::new(this.py(), None, options)?.substitute(this, &names, &values)
    }

    /// `f(2, 5)` takes a value for each variable in order, and `f(y=5)` for some by name.
    #[pyo3(signature = (*point, **named))]
    fn __call__(this: &Bound<Self>, point: Vec<Any>, named: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let (py, variables) = (this.py(), this.get().value.variables());
        match named.filter(|named| !named.is_empty()) {
            Some(named) if point.is_empty() => {
                match named.keys().iter().find(|key| !variables.iter().any(|name| key.eq(name).unwrap_or(false))) {
                    Some(key) => Err(errors::invalid(py, &format!("`{key}` is not one of the variables"))),
                    None => Self::substitute(this, named, None),
                }
            }
            None if point.len() == variables.len() => {
                let names = Vec::from_iter(variables.iter().map(|name| PyString::new(py, name).into_any()));
                Call::default().substitute(this, &names, &point)
            }
            _ => Err(PyTypeError::new_err(format!(
                "give a value for each of ({}), or some by name",
                variables.join(", ")
            ))),
        }
    }

    /// The name of the variable that it is.
    fn _name(this: &Bound<Self>) -> PyResult<String> {
        let name = Self::__str__(this)?;
        let is_variable = this.get().value.variables().contains(&name);
        is_variable.then_some(name).ok_or_else(|| errors::invalid(this.py(), "this polynomial is not a variable"))
    }

    fn _sympy_<'py>(this: &Bound<'py, Self>) -> PyResult<Any<'py>> {
        Self::to_sympy(this)
    }

    /// The polynomial as LaTeX, for math mode.
    fn to_latex(this: &Bound<Self>) -> PyResult<String> {
        Call::default().apply(this, |f, _| Ok(f.to_latex()))
    }

    /// The polynomial as a SymPy expression, in the symbols that it came from. A named generator becomes a symbol.
    fn to_sympy<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        this.py().import("polyfac._sympy.expressions")?.call_method1("from_polynomial", (this,))
    }

    /// The SymPy object for each name that came from one.
    fn _symbols<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        self.symbols.to_dict(py)
    }

    fn _repr_latex_(this: &Bound<Self>) -> PyResult<String> {
        Ok(format!("${}$", Self::to_latex(this)?))
    }

    fn __str__(this: &Bound<Self>) -> PyResult<String> {
        Call::default().apply(this, |f, _| Ok(f.to_string()))
    }

    fn __repr__(this: &Bound<Self>) -> PyResult<String> {
        let domain = this.get().domain().__repr__();
        Ok(format!("Polynomial('{}', {}", Self::__str__(this)?, domain.trim_start_matches("Domain(")))
    }

    fn __bool__(&self) -> bool {
        !self.value.is_zero()
    }

    fn __eq__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        values::equals(this, other)
    }

    fn __hash__(this: &Bound<Self>) -> PyResult<isize> {
        values::hash(this)
    }

    fn __int__<'py>(this: &Bound<'py, Self>) -> PyResult<Any<'py>> {
        values::integer(this)
    }

    fn __complex__<'py>(this: &Bound<'py, Self>) -> PyResult<Any<'py>> {
        this.py().import("polyfac._approximate")?.call_method1("to_complex", (this, values::number(this)?))
    }

    fn __float__<'py>(this: &Bound<'py, Self>) -> PyResult<Any<'py>> {
        this.py().import("polyfac._approximate")?.call_method1("to_float", (Self::__complex__(this)?,))
    }

    fn __pos__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __neg__(this: &Bound<Self>) -> PyResult<Self> {
        let mut call = Call::default();
        call.inspect(this, |f, _| Ok(-f)).map(|f| call.wrap(f))
    }

    fn __pow__(this: &Bound<Self>, exponent: &Any, modulus: Option<&Any>) -> PyResult<Py<PyAny>> {
        values::power(this, exponent, modulus)
    }

    fn __add__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        operator(this, other, Value::checked_add)
    }

    fn __radd__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        operator(other, this, Value::checked_add)
    }

    fn __sub__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        operator(this, other, Value::checked_sub)
    }

    fn __rsub__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        operator(other, this, Value::checked_sub)
    }

    fn __mul__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        operator(this, other, Value::checked_mul)
    }

    fn __rmul__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        operator(other, this, Value::checked_mul)
    }

    fn __truediv__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        operator(this, other, Value::checked_div)
    }

    fn __rtruediv__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        operator(other, this, Value::checked_div)
    }

    fn __floordiv__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        division(this, other, Some(0))
    }

    fn __rfloordiv__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        division(other, this, Some(0))
    }

    fn __mod__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        division(this, other, Some(1))
    }

    fn __rmod__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        division(other, this, Some(1))
    }

    fn __divmod__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        division(this, other, None)
    }

    fn __rdivmod__(this: &Bound<Self>, other: &Any) -> PyResult<Py<PyAny>> {
        division(other, this, None)
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        let (py, own) = (this.py(), this.get());
        let state = (Self::__str__(this)?, own.domain(), own.variables(py)?, own._symbols(py)?, own.leading.clone());
        Ok((py.get_type::<Self>().getattr("_restore")?, state.into_pyobject(py)?))
    }

    #[classmethod]
    #[pyo3(signature = (text, domain, variables, symbols, leading = None))]
    fn _restore(
        class: &Bound<pyo3::types::PyType>,
        text: String,
        domain: &Domain,
        variables: Vec<String>,
        symbols: &Bound<PyDict>,
        leading: Option<String>,
    ) -> PyResult<Self> {
        let (py, mut call) = (class.py(), Call::default());
        call.is_large = text.len() > crate::input::SMALL_TEXT;
        let reader = Reader::new().over(&domain.0).variables(variables).keep_variables();
        let mut call = if call.is_large { call.unlimited() } else { call };
        let reading = call.run(py, move |options| reader.read(&text, options))?;
        Ok(Self { symbols: Symbols::from_dict(symbols)?, leading, ..call.wrap(reading.polynomial) })
    }
}
