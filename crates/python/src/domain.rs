//! The methods of the class `Domain`.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use pyo3::{
    prelude::*,
    types::{PyTuple, PyType},
};

use crate::{
    call::Call,
    classes::{Domain, Polynomial},
    numbers,
};

#[pymethods]
impl Domain {
    #[new]
    #[pyo3(signature = (spelling, digits = None, precision = None))]
    fn new(spelling: &Bound<PyAny>, digits: Option<usize>, precision: Option<usize>) -> PyResult<Self> {
        Call::default().named_domain(spelling, digits, precision).map(Self)
    }

    /// Zero, or a prime.
    #[getter]
    fn characteristic<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        numbers::int(py, &self.0.characteristic())
    }

    /// The generators and parameters, in the order of their exponents in `Polynomial.terms`.
    #[getter]
    fn symbols<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.0.symbols())
    }

    /// The defining polynomial of the first generator, if there is one.
    #[getter]
    fn modulus(&self) -> Option<Polynomial> {
        self.0.modulus().map(|modulus| Call::default().wrap(modulus))
    }

    /// The significant digits over R and C; otherwise `None`.
    #[getter]
    fn digits(&self) -> Option<usize> {
        self.0.precision().filter(|_| self.0.padic_prime().is_none())
    }

    /// The p-adic digits over Qp(p); otherwise `None`.
    #[getter]
    fn precision(&self) -> Option<usize> {
        self.0.padic_prime().and(self.0.precision())
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    pub fn __repr__(&self) -> String {
        let digits = self.digits().map(|count| format!(", digits={count}"));
        let rest = digits.or(self.precision().map(|count| format!(", precision={count}")));
        format!("Domain('{}'{})", self.0, rest.unwrap_or_default())
    }

    fn __hash__(&self) -> u64 {
        hash(self.0.characteristic())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String, Option<usize>, Option<usize>)) {
        (py.get_type::<Self>(), (self.0.to_string(), self.digits(), self.precision()))
    }
}

pub fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
