//! Quotient rings.

use std::sync::Arc;

use polyfac::{Component, Error, Inversion, Options, Polynomial as Element, QuotientRing};
use pyo3::{IntoPyObjectExt, prelude::*};

use crate::{
    answers::FactorizationFields,
    call::Call,
    classes::{Any, Polynomial},
};

type Operation = fn(&QuotientRing, &Element, &Element, &Options) -> Result<Element, Error>;

#[pyclass(module = "polyfac._native", frozen)]
pub struct Quotient {
    ring: Arc<QuotientRing>,
    modulus: Polynomial,
}

impl Quotient {
    pub fn new(ring: QuotientRing, call: &Call) -> Self {
        Self { modulus: call.wrap(ring.modulus().clone()), ring: Arc::new(ring) }
    }

    /// The ring, for a call that then reads its elements over the ring's domain.
    fn enter(&self, py: Python, call: &mut Call) -> PyResult<Arc<QuotientRing>> {
        call.is_large |= self.modulus.is_large;
        call.names.adopt(py, &self.modulus.symbols)?;
        call.domain = Some(self.modulus.value.domain().clone());
        call.variables = Some(self.modulus.value.variables().to_vec());
        Ok(self.ring.clone())
    }

    fn combine(&self, call: &mut Call, a: &Any, b: &Any, operation: Operation) -> PyResult<Polynomial> {
        let (ring, a) = (self.enter(a.py(), call)?, call.read(a)?);
        let value = call.apply(b, move |b, options| operation(&ring, &a, b, options))?;
        Ok(call.wrap(value))
    }
}

#[pymethods]
impl Quotient {
    fn modulus(&self) -> Polynomial {
        let Polynomial { value, symbols, is_large, .. } = &self.modulus;
        Polynomial { value: value.clone(), symbols: symbols.clone(), is_large: *is_large, leading: None }
    }

    fn dimension(&self) -> usize {
        self.ring.dimension()
    }

    fn is_field(&self, py: Python, call: &mut Call) -> PyResult<bool> {
        let ring = self.enter(py, call)?;
        call.run(py, move |options| ring.is_field(options))
    }

    fn components(&self, py: Python, call: &mut Call) -> PyResult<Vec<(Polynomial, usize, usize, Polynomial)>> {
        let ring = self.enter(py, call)?;
        let parts = call.run(py, move |options| ring.components(options))?;
        let fields =
            |own: Component| (call.wrap(own.factor), own.multiplicity, own.dimension, call.wrap(own.idempotent));
        Ok(parts.into_iter().map(fields).collect())
    }

    fn reduce(&self, call: &mut Call, a: &Any) -> PyResult<Polynomial> {
        let ring = self.enter(a.py(), call)?;
        let value = call.apply(a, move |a, options| ring.reduce(a, options))?;
        Ok(call.wrap(value))
    }

    fn add(&self, call: &mut Call, a: &Any, b: &Any) -> PyResult<Polynomial> {
        self.combine(call, a, b, QuotientRing::add)
    }

    fn sub(&self, call: &mut Call, a: &Any, b: &Any) -> PyResult<Polynomial> {
        self.combine(call, a, b, QuotientRing::sub)
    }

    fn mul(&self, call: &mut Call, a: &Any, b: &Any) -> PyResult<Polynomial> {
        self.combine(call, a, b, QuotientRing::mul)
    }

    fn factor(&self, call: &mut Call, a: &Any) -> PyResult<FactorizationFields> {
        let ring = self.enter(a.py(), call)?;
        call.apply(a, move |a, options| ring.factor(a, options)).map(|answer| call.factorization(answer))
    }

    fn classify(&self, call: &mut Call, a: &Any) -> PyResult<&'static str> {
        let ring = self.enter(a.py(), call)?;
        call.apply(a, move |a, options| ring.classify(a, options)).map(polyfac_cli::kind_name)
    }

    /// The inverse, or `None` for a nilpotent, or the two rings that a zero divisor splits this one into.
    fn invert(&self, call: &mut Call, a: &Any) -> PyResult<Py<PyAny>> {
        let (py, ring) = (a.py(), self.enter(a.py(), call)?);
        match call.apply(a, move |a, options| ring.invert(a, options))? {
            Inversion::Inverse(inverse) => call.wrap(inverse).into_py_any(py),
            Inversion::Nilpotent => Ok(py.None()),
            Inversion::Split { nilpotent, unit } => (Self::new(nilpotent, call), Self::new(unit, call)).into_py_any(py),
        }
    }
}
