//! The data of the two public classes, which every layer passes around. Their methods are in `domain` and `polynomial`.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::names::Symbols;

pub type Any<'py> = Bound<'py, PyAny>;

/// A ring of coefficients, such as `Domain("GF(2^8)")`, `Domain("Q(sqrt(2))")` or `Domain("C", digits=50)`.
///
/// `digits` is for R and C, and `precision` for Qp(p). Every `over` argument takes a domain or its spelling.
#[pyclass(module = "polyfac", frozen, eq)]
#[derive(PartialEq)]
pub struct Domain(pub polyfac::Domain);

/// A polynomial, or a quotient of two, with its coefficients in a domain.
///
/// `value` is anything that `factor` takes, and the other arguments are as there. A product stays a product until
/// `expand` is called. Operators take polynomials and numbers, which meet in the smaller domain that holds both.
/// Equality and hashing go by value. A constant equals its number, which modulo p is the one from 0 to p - 1. Only zero is false.
#[pyclass(module = "polyfac", frozen)]
pub struct Polynomial {
    pub value: Arc<polyfac::Polynomial>,
    pub symbols: Symbols,
    pub is_large: bool,
    /// The variable that was named first when it was made, by `variables` or as the generator of a `Poly`.
    pub leading: Option<String>,
}
