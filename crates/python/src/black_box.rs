//! Black boxes.

use std::sync::{Arc, Mutex, PoisonError};

use polyfac::{BlackBox, Options};
use pyo3::prelude::*;

use crate::{
    answers::FactorizationFields,
    call::Call,
    classes::{Any, Domain, Polynomial},
    errors::OrRaise,
    exit::Inside,
    names::Symbols,
};

type PatternFields = (Vec<(usize, usize)>, bool, u32);

#[pyclass(module = "polyfac._native", frozen)]
pub struct Evaluator {
    black_box: BlackBox,
    symbols: Symbols,
    /// What the callback last raised. The library knows only that it failed.
    raised: Arc<Mutex<Option<PyErr>>>,
}

impl Evaluator {
    fn new(black_box: BlackBox, call: &Call) -> Self {
        Self { black_box, symbols: call.names.shared(), raised: Arc::default() }
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python,
        call: &mut Call,
        work: impl FnOnce(&BlackBox, &Options) -> Result<T, polyfac::Error> + Send + 'static,
    ) -> PyResult<T> {
        let black_box = self.black_box.clone();
        call.is_large = true;
        call.names.adopt(py, &self.symbols)?;
        let answer = call.run_once(py, move |options| work(&black_box, options))?.or_raise(py);
        let raised = self.raised.lock().unwrap_or_else(PoisonError::into_inner).take();
        answer.map_err(|error| raised.unwrap_or(error))
    }
}

#[pymethods]
impl Evaluator {
    #[staticmethod]
    fn from_determinant(call: &mut Call, rows: &Any) -> PyResult<Self> {
        let py = rows.py();
        let rows = rows.try_iter()?.map(|row| row?.try_iter()?.collect()).collect::<PyResult<Vec<Vec<Any>>>>()?;
        let mut values = call.read_together(py, &Vec::from_iter(rows.iter().flatten()), None)?.into_iter();
        let entries = Vec::from_iter(rows.iter().map(|row| Vec::from_iter(values.by_ref().take(row.len()))));
        let black_box = call.run_once(py, |options| BlackBox::from_determinant(entries, options))?.or_raise(py)?;
        Ok(Self::new(black_box, call))
    }

    #[staticmethod]
    fn from_circuit(py: Python, call: &Call, text: String) -> PyResult<Self> {
        let domain = call.domain.clone();
        let black_box = call.run_once(py, move |options| BlackBox::from_circuit(&text, domain.as_ref(), options))?;
        Ok(Self::new(black_box.or_raise(py)?, call))
    }

    /// `function` takes a prime and a list of points, and gives the list of their residues.
    #[staticmethod]
    fn from_batches(py: Python, call: &Call, function: Py<PyAny>, degree: u64) -> PyResult<Self> {
        let raised = Arc::<Mutex<_>>::default();
        let slot = raised.clone();
        let evaluate = move |prime: u64, points: &[Vec<u64>]| {
            let _inside = Inside::enter().ok_or("Python is exiting")?;
            let values = Python::try_attach(|py| {
                let values = function.bind(py).call1((prime, points)).and_then(|values| values.extract());
                values.map_err(|error| *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(error)).ok()
            });
            values.flatten().ok_or("it raised an exception")
        };
        let domain = call.domain.clone().unwrap_or(polyfac::Domain::integers());
        let variables = Vec::from_iter(call.variables.iter().flatten().map(String::as_str));
        let black_box = BlackBox::from_batches(&domain, &variables, degree, evaluate).or_raise(py)?;
        Ok(Self { raised, ..Self::new(black_box, call) })
    }

    fn domain(&self) -> Domain {
        Domain(self.black_box.domain().clone())
    }

    fn variables(&self) -> Vec<String> {
        self.black_box.variables().to_vec()
    }

    fn degree_bound(&self) -> u64 {
        self.black_box.degree_bound()
    }

    fn factor(&self, py: Python, call: &mut Call) -> PyResult<FactorizationFields> {
        let answer = self.run(py, call, BlackBox::factor_with)?;
        Ok(call.factorization(answer))
    }

    fn pattern(&self, py: Python, call: &mut Call) -> PyResult<PatternFields> {
        self.run(py, call, BlackBox::pattern).map(|pattern| (pattern.factors, pattern.is_zero, pattern.error_bits))
    }

    fn factor_boxes(&self, py: Python, call: &mut Call) -> PyResult<Vec<(Self, usize)>> {
        let boxes = self.run(py, call, BlackBox::factor_boxes)?.into_iter();
        Ok(boxes.map(|(own, count)| (Self { raised: self.raised.clone(), ..Self::new(own, call) }, count)).collect())
    }

    fn interpolate(&self, py: Python, call: &mut Call) -> PyResult<Polynomial> {
        let sum = self.run(py, call, BlackBox::interpolate)?;
        Ok(call.wrap(sum))
    }

    fn evaluate(&self, py: Python, call: &mut Call, point: Vec<Any>) -> PyResult<Polynomial> {
        let domain = self.black_box.domain();
        call.domain = (domain.characteristic() != 0.into()).then(|| domain.clone());
        let point = point.iter().map(|coordinate| call.read(coordinate)).collect::<PyResult<Vec<_>>>()?;
        let value = self.run(py, call, |black_box, options| black_box.evaluate(point, options))?;
        Ok(call.wrap(value))
    }
}
