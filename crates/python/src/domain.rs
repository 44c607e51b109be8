//! The methods of the class `Domain`.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use pyo3::{
    prelude::*,
    types::{PyTuple, PyType},
};

use crate::{
    call::Call,
    classes::{Any, Domain, Polynomial},
    errors::OrRaise,
    numbers,
};

#[pymethods]
impl Domain {
    #[new]
    #[pyo3(signature = (spelling, digits = None, precision = None))]
    fn new(spelling: &Bound<PyAny>, digits: Option<usize>, precision: Option<usize>) -> PyResult<Self> {
        Call::default().named_domain(spelling, digits, precision).map(Self)
    }

    /// GF(prime**degree). An extension has the generator `a` and the default modulus.
    #[staticmethod]
    #[pyo3(signature = (prime, degree = 1))]
    fn finite_field(prime: &Any, degree: usize) -> PyResult<Self> {
        let (py, prime) = (prime.py(), numbers::integer(prime)?);
        Call::default().run(py, move |options| polyfac::Domain::finite_field(prime.clone(), degree, options)).map(Self)
    }

    /// The p-adic numbers, with answers to `precision` digits.
    #[staticmethod]
    #[pyo3(signature = (prime, precision = 20))]
    fn padics(prime: &Any, precision: usize) -> PyResult<Self> {
        let (py, prime) = (prime.py(), numbers::integer(prime)?);
        let field = move |options: &_| polyfac::Domain::padics(prime.clone(), options)?.with_precision(precision);
        Call::default().run(py, field).map(Self)
    }

    /// The field of a root of an irreducible `modulus`, whose variable names the new generator.
    fn adjoin_root(this: &Bound<Self>, modulus: &Any) -> PyResult<Self> {
        let base = this.get().0.clone();
        let over = (base != polyfac::Domain::integers()).then_some(this.as_any());
        Call::new(this.py(), over, None)?.apply(modulus, move |f, options| base.adjoin_root(f, options)).map(Self)
    }

    /// The field of rational functions in a new parameter.
    fn adjoin_parameter(&self, py: Python, name: &str) -> PyResult<Self> {
        self.0.adjoin_parameter(name).map(Self).or_raise(py)
    }

    /// The algebraic closure.
    fn algebraic_closure(&self, py: Python) -> PyResult<Self> {
        self.0.algebraic_closure().map(Self).or_raise(py)
    }

    /// The generator or parameter with this name, as a constant.
    fn symbol(&self, py: Python, name: &str) -> PyResult<Polynomial> {
        Ok(Call::default().wrap(self.0.symbol(name).or_raise(py)?))
    }

    /// The element of GF(p^k) whose coordinates are the digits of `packed` in base p. `int` gives that back.
    fn element(&self, packed: &Any) -> PyResult<Polynomial> {
        Ok(Call::default().wrap(self.0.element(numbers::integer(packed)?).or_raise(packed.py())?))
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
