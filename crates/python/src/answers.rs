//! Answers as tuples, from which the package makes its classes.

use std::sync::Arc;

use polyfac::{Disc, Factor, Factorization, Root};
use pyo3::{prelude::*, types::PyType};

use crate::{call::Call, classes::Polynomial, errors::OrRaise};

pub type FactorFields = (Polynomial, i64, bool, Option<Polynomial>, Option<usize>, Option<usize>);
pub type FactorizationFields = (Polynomial, Vec<FactorFields>, Option<u32>, Written);
pub type RootFields = (Polynomial, u64, Option<Polynomial>, Option<DiscFields>);
/// The center and the radius as decimals, then the text and the LaTeX.
type DiscFields = [String; 5];

/// The text of a factorisation. It is written when it is asked for, or pickled.
#[pyclass(module = "polyfac._native", frozen)]
pub struct Written(Source);

enum Source {
    Answer { answer: Arc<Factorization>, is_large: bool },
    Stored { text: String, latex: String },
}

#[pymethods]
impl Written {
    #[new]
    fn new(text: String, latex: String) -> Self {
        Self(Source::Stored { text, latex })
    }

    fn write(&self, py: Python, as_latex: bool) -> PyResult<String> {
        match &self.0 {
            Source::Stored { text, latex } => Ok(if as_latex { latex } else { text }.clone()),
            Source::Answer { answer, is_large } => {
                let (answer, mut call) = (answer.clone(), Call::default());
                call.is_large = *is_large;
                call.run(py, move |_| Ok(if as_latex { answer.to_latex() } else { answer.to_string() }))
            }
        }
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, (String, String))> {
        Ok((py.get_type::<Self>(), (self.write(py, false)?, self.write(py, true)?)))
    }
}

impl Call {
    pub fn factorization(&self, answer: Factorization) -> FactorizationFields {
        let fields = |factor: &Factor| {
            let (f, field) = (self.wrap(factor.polynomial().clone()), factor.field().map(|f| self.wrap(f.clone())));
            (f, factor.multiplicity(), factor.is_split(), field, factor.ramification_index(), factor.residue_degree())
        };
        let (unit, factors) = (self.wrap(answer.unit().clone()), answer.factors().iter().map(fields).collect());
        let error_bits = answer.error_bits();
        (unit, factors, error_bits, Written(Source::Answer { answer: Arc::new(answer), is_large: self.is_large }))
    }

    pub fn root_list(&self, roots: &[Root]) -> Vec<RootFields> {
        let fields = |root: &Root| {
            let disc = root.disc().map(disc_fields);
            (self.wrap(root.value().clone()), root.multiplicity(), root.field().map(|f| self.wrap(f.clone())), disc)
        };
        roots.iter().map(fields).collect()
    }
}

#[pyfunction]
pub fn read_disc(py: Python, digits: String) -> PyResult<DiscFields> {
    Call::default().run_once(py, move |_| digits.parse().map(|disc| disc_fields(&disc)))?.or_raise(py)
}

fn disc_fields(disc: &Disc) -> DiscFields {
    [disc.re().to_string(), disc.im().to_string(), disc.radius().to_string(), disc.to_string(), disc.to_latex()]
}
