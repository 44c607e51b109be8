//! The methods of the class `Polynomial`.

use std::{collections::BTreeSet, sync::Arc};

use polyfac::Reader;
use pyo3::{
    IntoPyObjectExt,
    prelude::*,
    types::{PyComplex, PyDict, PyTuple},
};

use crate::{
    call::Call,
    classes::{Domain, Polynomial},
    domain,
    input::powers::is_operator,
    names::Symbols,
    numbers,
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

    /// The `int`, `Fraction` or `complex` that the polynomial with this `text` equals, if any.
    fn number<'py>(this: &Bound<'py, Self>, text: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (py, domain) = (this.py(), this.get().value.domain());
        let is_unit = |name: &str| ["I", "%i", "i"].contains(&name) && !domain.to_string().contains('[');
        let unit = domain.symbols().position(is_unit).filter(|_| domain.characteristic() == 0.into());
        let names = this.get().value.variables().iter().map(String::as_str).chain(domain.symbols());
        let place = unit.map(|place| this.get().value.variables().len() + place);
        let names = BTreeSet::from_iter(names.enumerate().filter(|name| Some(name.0) != place).map(|name| name.1));
        if text.split(is_operator).any(|word| names.contains(word)) {
            return Ok(None);
        }
        let mut parts = [numbers::int(py, &0.into())?, numbers::int(py, &0.into())?];
        for (value, exponents) in Call::default().apply(this, |f, options| f.expand(options)?.terms())? {
            let imaginary = place.map_or(0, |place| exponents[place]);
            if imaginary > 1 || exponents.iter().filter(|&&exponent| exponent > 0).count() as u64 > imaginary {
                return Ok(None);
            }
            parts[imaginary as usize] = numbers::number(py, &value)?;
        }
        if !parts[1].is_truthy()? {
            return Ok(Some(parts[0].clone()));
        }
        let exact = |part: &Bound<PyAny>| part.extract().ok().filter(|&double: &f64| part.eq(double).unwrap_or(false));
        Ok(exact(&parts[0]).zip(exact(&parts[1])).map(|(re, im)| PyComplex::from_doubles(py, re, im).into_any()))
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

    /// A numerator and a denominator, multiplied out but not always coprime.
    #[pyo3(signature = (**options))]
    fn to_quotient(this: &Bound<Self>, options: Option<&Bound<PyDict>>) -> PyResult<(Self, Self)> {
        let mut call = Call::new(this.py(), None, options)?;
        Ok(call.apply(this, polyfac::Polynomial::to_quotient)?.map(|part| call.wrap(part)).into())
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

    fn __bool__(this: &Bound<Self>) -> PyResult<bool> {
        Ok(Self::__str__(this)? != "0")
    }

    // The text stands for the form of a product, which may be too large to expand, as in `(x + 1)^(10^15)`.
    fn __eq__(this: &Bound<Self>, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        let py = this.py();
        let Ok(other) = other.cast::<Self>() else {
            if !other.is_instance(&py.import("numbers")?.getattr("Number")?)? {
                return Ok(py.NotImplemented());
            }
            let number = Self::number(this, &Self::__str__(this)?)?;
            return number.map_or(Ok(false), |number| number.eq(other))?.into_py_any(py);
        };
        let [own, other_domain] = [this, other].map(|f| match f.get().value.domain() {
            domain if *domain == polyfac::Domain::integers() => polyfac::Domain::rationals(),
            domain => domain.clone(),
        });
        (own == other_domain && Self::__str__(this)? == Self::__str__(other)?).into_py_any(py)
    }

    fn __hash__(this: &Bound<Self>) -> PyResult<isize> {
        let text = Self::__str__(this)?;
        Self::number(this, &text)?.map_or_else(|| Ok(domain::hash(&text) as isize), |number| number.hash())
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
