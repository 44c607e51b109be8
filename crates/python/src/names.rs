//! Names for SymPy's symbols, and for expressions such as `sin(x)` that are taken as variables.
//!
//! A symbol keeps its name if the library can use it and no other has it. Answers carry the way back.

use std::{collections::BTreeMap, sync::Arc};

use polyfac::{Domain, Polynomial};
use pyo3::{
    exceptions::PyTypeError,
    intern,
    prelude::*,
    types::{PyDict, PyString},
};

use crate::errors;

const LONGEST_NAME: usize = 40;

/// The SymPy object for each name.
#[derive(Clone, Default)]
pub struct Symbols(Option<Arc<BTreeMap<String, Arc<Py<PyAny>>>>>);

#[derive(Default)]
pub struct Names {
    symbols: Symbols,
    /// The name for each object.
    known: Option<Py<PyDict>>,
    /// Whether an object is not a symbol, and so may depend on others.
    pub has_expressions: bool,
}

impl Symbols {
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    pub fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let dict = PyDict::new(py);
        self.iter().try_for_each(|(name, object)| dict.set_item(name, &**object))?;
        Ok(dict)
    }

    pub fn from_dict(dict: &Bound<PyDict>) -> PyResult<Self> {
        let entries = dict.iter().map(|(name, object)| Ok((name.extract()?, Arc::new(object.unbind()))));
        Ok(Self(Some(Arc::new(entries.collect::<PyResult<_>>()?))))
    }

    fn iter(&self) -> impl Iterator<Item = (&String, &Arc<Py<PyAny>>)> {
        self.0.iter().flat_map(|map| map.iter())
    }

    fn get(&self, name: &str) -> Option<&Py<PyAny>> {
        self.0.as_ref()?.get(name).map(|object| &**object)
    }
}

impl Names {
    pub fn shared(&self) -> Symbols {
        self.symbols.clone()
    }

    /// The names in a `variables` argument: `"x, y"`, a symbol, or several names and symbols.
    pub fn declare(&mut self, value: &Bound<PyAny>) -> PyResult<Vec<String>> {
        if let Ok(text) = value.cast::<PyString>() {
            return Ok(polyfac_text::names::listed(text.to_str()?));
        } else if is_basic(value) && value.len().is_err() {
            return Ok(vec![self.one(value)?]);
        }
        value.try_iter()?.map(|item| self.one(&item?)).collect()
    }

    /// The name of one variable, given as text, as a symbol or as a polynomial.
    pub fn one(&mut self, value: &Bound<PyAny>) -> PyResult<String> {
        if value.hasattr(intern!(value.py(), "_name"))? && !is_basic(value) {
            return value.call_method0(intern!(value.py(), "_name"))?.extract();
        }
        match is_basic(value) {
            true => self.name(value),
            false => value.extract().map_err(|_| PyTypeError::new_err("a variable is a name or a SymPy symbol")),
        }
    }

    /// Takes over the symbols of a polynomial that was read earlier.
    pub fn adopt(&mut self, py: Python, symbols: &Symbols) -> PyResult<()> {
        for (name, object) in symbols.iter() {
            match self.symbols.get(name) {
                None => self.insert(name, object.bind(py))?,
                Some(own) if own.bind(py).eq(&**object)? => {}
                Some(_) => return Err(errors::invalid(py, &format!("two different symbols have the name `{name}`"))),
            }
        }
        Ok(())
    }

    pub fn name(&mut self, object: &Bound<PyAny>) -> PyResult<String> {
        let py = object.py();
        if let Some(name) = self.known.as_ref().map(|known| known.bind(py).get_item(object)).transpose()?.flatten() {
            return name.extract();
        }
        let text = if is_symbol(object)? { object.getattr(intern!(py, "name"))?.str()? } else { object.str()? };
        let text = text.to_string_lossy();
        let words = Vec::from_iter(text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()));
        let stem: String = words.join("_").chars().take(LONGEST_NAME).collect();
        let own = [text.to_string(), stem].into_iter().filter(|name| is_usable(name));
        let taken = self.symbols.0.as_ref().map_or(0, |map| map.len());
        let name =
            own.chain((taken + 1..).map(|number| format!("v_{number}"))).find(|name| self.symbols.get(name).is_none());
        let name = name.expect("the candidates do not end");
        self.insert(&name, object)?;
        Ok(name)
    }

    /// The variable as the caller wrote it.
    pub fn describe(&self, py: Python, name: &str) -> PyResult<String> {
        self.symbols.get(name).map_or(Ok(name.into()), |object| Ok(object.bind(py).str()?.to_string_lossy().into()))
    }

    /// Frees the name of an expression that is no longer a variable.
    pub fn release(&mut self, py: Python, name: &str) -> PyResult<()> {
        if let (Some(object), Some(known)) = (self.symbols.get(name), &self.known)
            && !is_symbol(object.bind(py))?
        {
            known.bind(py).call_method1("pop", (object, py.None()))?;
            Arc::make_mut(self.symbols.0.get_or_insert_default()).remove(name);
        }
        Ok(())
    }

    fn insert(&mut self, name: &str, object: &Bound<PyAny>) -> PyResult<()> {
        let py = object.py();
        self.has_expressions |= !is_symbol(object)?;
        Arc::make_mut(self.symbols.0.get_or_insert_default()).insert(name.into(), Arc::new(object.clone().unbind()));
        self.known.get_or_insert_with(|| PyDict::new(py).unbind()).bind(py).set_item(object, name)
    }
}

/// Whether `value` is an object of SymPy, which need not be imported to tell.
pub fn is_basic(value: &Bound<PyAny>) -> bool {
    value.get_type().hasattr(intern!(value.py(), "is_Symbol")).unwrap_or(false)
}

fn is_symbol(object: &Bound<PyAny>) -> PyResult<bool> {
    object.getattr(intern!(object.py(), "is_Symbol"))?.is_truthy()
}

/// A name in text may have brackets, but certificates and circuits take only plain ones.
fn is_usable(name: &str) -> bool {
    !name.contains(['(', '['])
        && Polynomial::from_coefficients(&Domain::integers(), name, [0; 0]).is_ok_and(|zero| zero.variables() == [name])
}
