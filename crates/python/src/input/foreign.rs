//! Polynomials of galois, python-flint and NumPy, which bring their own field.

use polyfac::{Domain, Integer, Notation, Polynomial, Rational};
use pyo3::{
    intern,
    prelude::*,
    types::{PyFloat, PyInt},
};

use super::Value;
use crate::{
    call::Call,
    classes::Any,
    errors::{self, OrRaise},
    numbers,
};

type Parts<'py> = (Any<'py>, Vec<Any<'py>>, Option<Vec<String>>, Vec<(Any<'py>, Vec<u64>, u64)>);

impl Call {
    /// `None` if `value` is none of those.
    pub(super) fn read_foreign(&mut self, value: &Any) -> PyResult<Option<Value>> {
        let py = value.py();
        if value.is_instance_of::<PyInt>() || value.is_instance_of::<PyFloat>() {
            return Ok(None);
        }
        let arguments = (value, self.notation == Some(Notation::Descending));
        let parts = py.import(intern!(py, "polyfac._foreign"))?.call_method1(intern!(py, "parts"), arguments)?;
        let Some(parts) = parts.extract()? else { return Ok(None) };
        if !matches!(self.notation, None | Some(Notation::Ascending | Notation::Descending)) && value.hasattr("ndim")? {
            return Err(errors::invalid(py, "the notation of a galois array is ascending or descending"));
        }
        self.assemble(py, parts).map(Some)
    }

    fn assemble(&mut self, py: Python, (prime, modulus, names, terms): Parts) -> PyResult<Value> {
        let (prime, variables) = (numbers::integer(&prime)?, names.unwrap_or_else(|| vec![self.variable()]));
        let modulus = modulus.iter().map(|c| numbers::integer(c).map(Into::into)).collect::<PyResult<Vec<_>>>()?;
        if prime == 0.into() {
            let terms = terms.into_iter().map(|(c, exponents, _)| (c, exponents)).collect();
            return self.sum(py, self.domain.clone(), variables, terms);
        }
        let spelling = spelling(&prime, &modulus, if variables.iter().any(|name| name == "a") { "b" } else { "a" })
            .or_raise(py)?;
        let field = self.domain.clone().map_or_else(|| self.parse_domain(py, &spelling), Ok)?;
        let place = generator_place(&field, &prime, &modulus);
        if !modulus.is_empty() && place.is_none() {
            let message = format!("its own field is {spelling}, and {field} has another modulus: leave out `over`");
            return Err(errors::invalid(py, &message));
        }
        let exponents = |own: Vec<u64>, generator| {
            let symbols = place.into_iter().flat_map(|place| std::iter::repeat_n(0, place).chain([generator]));
            Vec::from_iter(own.into_iter().chain(symbols))
        };
        let terms = terms.into_iter().map(|(residue, own, generator)| (residue, exponents(own, generator))).collect();
        self.sum(py, Some(field), variables, terms)
    }
}

fn spelling(prime: &Integer, modulus: &[Rational], generator: &str) -> Result<String, polyfac::Error> {
    if modulus.is_empty() {
        return Ok(format!("GF({prime})"));
    }
    let modulus = Polynomial::from_coefficients(&Domain::integers(), generator, modulus.iter().cloned())?;
    Ok(format!("GF({prime})[{generator}]/({modulus})"))
}

/// The place, among the symbols of `field`, of a generator with this modulus.
fn generator_place(field: &Domain, prime: &Integer, modulus: &[Rational]) -> Option<usize> {
    let own = field.modulus().filter(|own| own.coefficients().is_ok_and(|own| own == modulus))?;
    field.symbols().position(|name| own.variables() == [name]).filter(|_| field.characteristic() == *prime)
}
