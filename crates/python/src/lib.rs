//! The compiled part of the Python package. It converts values and runs the library; `package/` gives it its face.

// Each group uses only those above it.
mod errors;
mod exit;

mod names;
mod numbers;
mod worker;

mod classes;

mod call;

mod answers;
mod domain;
mod input;

mod values;

mod black_box;
mod certificate;
mod elimination;
mod polynomial;
mod quotient;

mod commands;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        answers::{Written, read_disc},
        black_box::Evaluator,
        call::Call,
        certificate::Proof,
        classes::{Domain, Polynomial},
        commands::Search,
        exit::close_callbacks,
        input::sympy::monomial_symbols,
        quotient::Quotient,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The name, domain, cost and source of each method.
    #[pyfunction]
    fn catalog() -> Vec<(String, &'static str, &'static str, &'static str)> {
        polyfac::Method::catalog()
            .map(|entry| (entry.method.to_string(), entry.domain, entry.cost, entry.source))
            .collect()
    }

    /// Runs the `polyfac` command, and returns its exit status.
    #[pyfunction]
    fn run_command(py: Python, words: Vec<OsString>) -> u8 {
        py.detach(|| polyfac_cli::run(words))
    }
}
