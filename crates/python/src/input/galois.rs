//! Polynomials and arrays of the package `galois`, which bring their own field.

use polyfac::{Domain, Integer, Notation, Polynomial, Rational};
use pyo3::{intern, prelude::*};

use super::Value;
use crate::{
    call::Call,
    errors::{self, OrRaise},
    numbers,
};

type Parts<'py> = (Bound<'py, PyAny>, Vec<Bound<'py, PyAny>>, Vec<(Bound<'py, PyAny>, (u64, u64))>);

/// Whether `value` is a polynomial, a flat array or an element.
pub fn is_galois(value: &Bound<PyAny>) -> PyResult<bool> {
    let (py, class) = (value.py(), value.get_type());
    Ok(class.hasattr(intern!(py, "nonzero_coeffs"))?
        || class.hasattr(intern!(py, "irreducible_poly"))? && value.getattr("ndim").is_ok_and(is_flat))
}

fn is_flat(rank: Bound<PyAny>) -> bool {
    rank.le(1).unwrap_or(false)
}

impl Call {
    pub(super) fn read_galois(&mut self, value: &Bound<PyAny>) -> PyResult<Value> {
        let py = value.py();
        let is_descending = match self.notation {
            None | Some(Notation::Ascending) => false,
            Some(Notation::Descending) => true,
            _ if !value.hasattr("ndim")? => false,
            _ => return Err(errors::invalid(py, "the notation of a galois array is ascending or descending")),
        };
        let (prime, modulus, terms): Parts =
            py.import("polyfac._galois")?.call_method1("parts", (value, is_descending))?.extract()?;
        let (prime, variable) = (numbers::integer(&prime)?, self.variable());
        let modulus = modulus.iter().map(|c| numbers::integer(c).map(Into::into)).collect::<PyResult<Vec<_>>>()?;
        let spelling = spelling(&prime, &modulus, if variable == "a" { "b" } else { "a" }).or_raise(py)?;
        let field = self.domain.clone().map_or_else(|| self.parse_domain(py, &spelling), Ok)?;
        let place = generator_place(&field, &prime, &modulus);
        if !modulus.is_empty() && place.is_none() {
            let message = format!("the galois field is {spelling}, and {field} has another modulus: leave out `over`");
            return Err(errors::invalid(py, &message));
        }
        let exponents = |(own, generator)| {
            let symbols = place.into_iter().flat_map(|place| std::iter::repeat_n(0, place).chain([generator]));
            Vec::from_iter([own].into_iter().chain(symbols))
        };
        let terms = terms.into_iter().map(|(residue, powers)| (residue, exponents(powers))).collect();
        self.sum(py, Some(field), vec![variable], terms)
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
