//! Polynomials from whatever a caller passes.

mod foreign;
mod lists;
mod powers;
pub mod sympy;

use std::{ffi::CString, sync::Arc};

use polyfac::{Formula, Notation, Options, Reader};
use pyo3::{
    exceptions::{PyTypeError, PyUserWarning},
    intern,
    prelude::*,
    types::{PyDict, PyInt, PyList, PyRange, PyString, PyTuple},
};

use crate::{call::Call, classes::Polynomial, errors, names::is_basic, numbers};

/// The bytes of a text, and the terms of a list, that are worth a quick try.
pub const SMALL_TEXT: usize = 400;
const SMALL_TERMS: usize = 40;

pub type Value = Arc<polyfac::Polynomial>;

/// Tells the caller how something doubtful was taken.
pub fn note(py: Python, text: &str) -> PyResult<()> {
    PyErr::warn(py, &py.get_type::<PyUserWarning>(), &CString::new(text.replace('\0', " "))?, 2)
}

impl Call {
    pub fn read(&mut self, value: &Bound<PyAny>) -> PyResult<Value> {
        let mut f = self.read_alone(value)?;
        if self.names.has_expressions && !value.is_instance_of::<Polynomial>() {
            self.relate(value.py(), std::slice::from_mut(&mut f))?;
        }
        Ok(f)
    }

    /// Reads `value`, and runs `work` on it.
    pub fn apply<T: Send + 'static>(
        &mut self,
        value: &Bound<PyAny>,
        work: impl Fn(&polyfac::Polynomial, &Options) -> Result<T, polyfac::Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        let f = self.read(value)?;
        self.run(value.py(), move |options| work(&f, options))
    }

    /// Reads the inputs of one operation, in common variables. `main` is one that the operation singles out.
    pub fn read_together(
        &mut self,
        py: Python,
        values: &[&Bound<PyAny>],
        main: Option<&Bound<PyAny>>,
    ) -> PyResult<Vec<Value>> {
        let mut inputs = values.iter().map(|value| self.read_alone(value)).collect::<PyResult<Vec<_>>>()?;
        if let Some(main) = main {
            self.leading.insert(0, self.names.one(main)?);
        }
        let is_settled = || {
            values.iter().all(|value| value.is_instance_of::<Polynomial>())
                && inputs.iter().all(|f| f.variables() == inputs[0].variables())
        };
        if self.names.has_expressions && !is_settled() {
            self.relate(py, &mut inputs)?;
        }
        Ok(inputs)
    }

    /// `f` in `variables`, which include its own.
    pub fn in_variables(&mut self, py: Python, f: &Value, variables: Vec<String>) -> PyResult<Value> {
        if f.variables() == variables {
            return Ok(f.clone());
        }
        let (f, reader) = (f.clone(), Reader::new().over(f.domain()).variables(variables).keep_variables());
        self.run(py, move |options| Ok(Arc::new(reader.convert(&f, options)?)))
    }

    fn read_alone(&mut self, value: &Bound<PyAny>) -> PyResult<Value> {
        let py = value.py();
        if self.is_packed && (value.is_instance_of::<PyString>() || is_basic(value)) {
            Err(errors::invalid(py, "`packed` is for integers, and lists and dicts of them"))
        } else if self.is_packed && value.is_instance_of::<PyInt>() {
            self.packed_sum(py, Vec::new(), vec![(value.clone(), [])])
        } else if let Ok(text) = value.cast::<PyString>() {
            self.read_text(py, text.to_string_lossy().into_owned(), self.notation.unwrap_or_default())
        } else if value.is_instance_of::<PyList>()
            || value.is_instance_of::<PyTuple>()
            || value.is_instance_of::<PyRange>()
        {
            self.read_list(value)
        } else if let Ok(f) = value.cast::<Polynomial>() {
            self.read_polynomial(py, f.get())
        } else if let Ok(terms) = value.cast::<PyDict>() {
            self.read_terms(terms)
        } else if is_basic(value) {
            self.read_sympy(value)
        } else if let Some(f) = self.read_foreign(value)? {
            Ok(f)
        } else if value.getattr(intern!(py, "ndim")).is_ok_and(|rank| rank.eq(1).unwrap_or(false)) {
            self.read_array(value)
        } else if self.notation == Some(Notation::Hex) && value.hasattr(intern!(py, "__index__"))? {
            self.read_text(py, py.import("builtins")?.call_method1("hex", (value,))?.extract()?, Notation::Hex)
        } else {
            let constant = self
                .scalar(value, "text, a flat list or array of coefficients, a dict of terms or a SymPy expression")?;
            self.evaluate(py, constant)
        }
    }

    fn reader(&self) -> Reader {
        let reader = self.domain.iter().fold(Reader::new(), Reader::over);
        self.variables.iter().fold(reader, Reader::variables)
    }

    /// An expression that is not a declared variable may be a power of one, so `relate` checks those later.
    fn formula_reader(&self) -> Reader {
        if self.names.has_expressions { self.domain.iter().fold(Reader::new(), Reader::over) } else { self.reader() }
    }

    fn read_text(&mut self, py: Python, text: String, notation: Notation) -> PyResult<Value> {
        self.is_large |= text.len() > SMALL_TEXT;
        let reader = self.reader().notation(notation);
        let reading = self.run(py, move |options| reader.read(&text, options))?;
        with_notes(py, reading)
    }

    /// Every polynomial in a text.
    pub fn read_script(&mut self, py: Python, text: String) -> PyResult<Vec<Value>> {
        self.is_large |= text.len() > SMALL_TEXT;
        let reader = self.reader().notation(self.notation.unwrap_or_default());
        let readings = self.run(py, move |options| reader.read_all(&text, options))?;
        readings.into_iter().map(|reading| with_notes(py, reading)).collect()
    }

    fn read_polynomial(&mut self, py: Python, f: &Polynomial) -> PyResult<Value> {
        self.is_large |= f.is_large;
        self.names.adopt(py, &f.symbols)?;
        self.leading.extend(f.leading.clone());
        let (value, domain) = (f.value.clone(), self.domain.as_ref().unwrap_or(f.value.domain()));
        let variables = self.variables.as_deref().unwrap_or(f.value.variables());
        if domain == value.domain() && variables == value.variables() {
            return Ok(value);
        }
        // A generator of the new domain stops being a variable.
        let reader = Reader::new().over(domain);
        let reader = reader.variables(variables.iter().filter(|name| domain.symbols().all(|symbol| symbol != *name)));
        self.run(py, move |options| Ok(Arc::new(reader.convert(&value, options)?)))
    }

    fn evaluate(&mut self, py: Python, formula: Formula) -> PyResult<Value> {
        self.evaluate_by(py, formula, self.formula_reader())
    }

    fn evaluate_by(&mut self, py: Python, formula: Formula, reader: Reader) -> PyResult<Value> {
        self.run(py, move |options| reader.evaluate(&formula, options).map(Arc::new))
    }

    /// A number, complex or not, or a SymPy expression.
    fn scalar(&mut self, value: &Bound<PyAny>, wanted: &str) -> PyResult<Formula> {
        let py = value.py();
        if is_basic(value) {
            return self.formula(value);
        } else if let Some(number) = self.rational(value)? {
            return Ok(Formula::number(number));
        } else if value.is_instance(&py.import("numbers")?.getattr("Complex")?)? {
            let [re, im] = [self.rational(&value.getattr("real")?)?, self.rational(&value.getattr("imag")?)?];
            let [re, im] = [re, im].map(|part| Formula::number(part.unwrap_or_default()));
            return Ok(re + im * sympy::imaginary_unit(py)?);
        }
        Err(PyTypeError::new_err(format!("expected {wanted}, but found {}", value.get_type().name()?)))
    }

    fn rational(&mut self, value: &Bound<PyAny>) -> PyResult<Option<polyfac::Rational>> {
        if let Some(small) = value.cast_exact::<PyInt>().ok().and_then(|n| n.extract::<i64>().ok()) {
            return Ok(Some(small.into()));
        }
        let Some(number) = numbers::rational(value)? else { return Ok(None) };
        let words = number.numerator().to_limbs().len().max(number.denominator().to_limbs().len());
        if 64 * (words as u64).saturating_sub(1) >= self.limit_of(polyfac::Limit::IntegerBits) {
            let message = "an integer passes the limit on its bits; limits={'integer_bits': SIZE} raises it";
            return Err(errors::limit(value.py(), message));
        }
        self.is_large |= words > SMALL_TERMS;
        if !self.has_noted_digits
            && !value.is_instance_of::<PyInt>()
            && let Some(text) = numbers::hidden_digits(value)?
        {
            self.has_noted_digits = true;
            note(value.py(), &text)?;
        }
        Ok(Some(number))
    }
}

/// Warns of the reader's guesses.
fn with_notes(py: Python, reading: polyfac::Reading) -> PyResult<Value> {
    reading.notes.into_iter().try_for_each(|text| note(py, &polyfac_text::with_remedy(text, "`variables`")))?;
    Ok(Arc::new(reading.polynomial))
}
