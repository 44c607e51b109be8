//! The library's errors as the package's exceptions.

use polyfac::ErrorKind;
use polyfac_kernels::meter::Shortage;
use pyo3::prelude::*;

pub fn exception(py: Python, error: polyfac::Error) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Unsupported => "UnsupportedError",
        ErrorKind::Limit => "LimitError",
        ErrorKind::Timeout | ErrorKind::Cancelled => "TimeLimitError",
        ErrorKind::Internal => "InternalError",
        _ => "InvalidError",
    };
    let exceeded = error.exceeded().map(|limit| limit.to_string().replace('-', "_"));
    let remedy = exceeded.as_ref().map_or(String::new(), |name| format!("; limits={{'{name}': SIZE}} raises it"));
    let raised = new(py, class, &format!("{error}{remedy}"));
    let value = raised.value(py);
    value.setattr("offset", error.offset()).and(value.setattr("exceeded", exceeded)).err().unwrap_or(raised)
}

pub fn invalid(py: Python, message: &str) -> PyErr {
    new(py, "InvalidError", message)
}

pub fn limit(py: Python, message: &str) -> PyErr {
    new(py, "LimitError", message)
}

pub fn out_of_memory(py: Python, shortage: Shortage) -> PyErr {
    if shortage != Shortage::Limit {
        return limit(py, &shortage.to_string());
    }
    let raised = limit(py, &format!("{shortage}; limits={{'memory': SIZE}} raises it"));
    raised.value(py).setattr("exceeded", "memory").err().unwrap_or(raised)
}

pub fn bug(py: Python) -> PyErr {
    new(py, "InternalError", polyfac_cli::BUG)
}

pub fn timeout(py: Python) -> PyErr {
    new(py, "TimeLimitError", polyfac_cli::TIMEOUT)
}

fn new(py: Python, class: &str, message: &str) -> PyErr {
    let made = py.import("polyfac._errors").and_then(|module| module.call_method1(class, (message,)));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// Turns a result of the library into one for Python.
pub trait OrRaise<T> {
    fn or_raise(self, py: Python) -> PyResult<T>;
}

impl<T> OrRaise<T> for Result<T, polyfac::Error> {
    fn or_raise(self, py: Python) -> PyResult<T> {
        self.map_err(|error| exception(py, error))
    }
}
