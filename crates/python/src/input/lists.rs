//! Lists of coefficients, and dicts of terms.

use std::sync::Arc;

use polyfac::{Domain, Formula, Notation, Polynomial, Rational};
use pyo3::{
    prelude::*,
    types::{PyDict, PyTuple},
};

use super::{SMALL_TERMS, Value};
use crate::{
    call::{Call, count},
    classes,
    errors::{self, OrRaise},
    numbers,
};

impl Call {
    pub(super) fn read_array(&mut self, array: &Bound<PyAny>) -> PyResult<Value> {
        // `tolist` is fast, but would widen a short float and change its digits.
        let is_integral = array
            .getattr("dtype")
            .and_then(|own| own.getattr("kind")?.extract())
            .is_ok_and(|kind: char| "iu".contains(kind));
        if is_integral { self.read_list(&array.call_method0("tolist")?) } else { self.read_list(array) }
    }

    pub(super) fn read_list(&mut self, list: &Bound<PyAny>) -> PyResult<Value> {
        let (py, length) = (list.py(), list.len()?);
        if length as u64 > self.limit_of(polyfac::Limit::Degree) + 1 {
            let message = "the list passes the limit on the degree; limits={'degree': SIZE} raises it";
            return Err(errors::limit(py, message));
        }
        let (one, notation) = (1u8.into_pyobject(py)?.into_any(), self.notation.unwrap_or(Notation::Ascending));
        let mut terms = Vec::with_capacity(length);
        for (index, item) in list.try_iter()?.take(length).enumerate() {
            terms.push(match notation {
                Notation::Ascending => (item?, [index as u64]),
                Notation::Descending => (item?, [(length - 1 - index) as u64]),
                Notation::Exponents => (one.clone(), [count(&item?, "an exponent")? as u64]),
                _ => return Err(errors::invalid(py, "the notation of a list is ascending, descending or exponents")),
            });
        }
        if self.is_packed {
            return self.packed_sum(py, vec![self.variable()], terms);
        }
        self.sum(py, self.domain.clone(), vec![self.variable()], terms)
    }

    pub(super) fn read_terms(&mut self, terms: &Bound<PyDict>) -> PyResult<Value> {
        let exponent = |value: Bound<PyAny>| Ok(count(&value, "an exponent")? as u64);
        let term = |item: Bound<'_, PyAny>| -> PyResult<Vec<u64>> {
            match item.cast::<PyTuple>() {
                Ok(exponents) => exponents.iter().map(exponent).collect(),
                Err(_) => Ok(vec![exponent(item)?]),
            }
        };
        let pairs = Vec::from_iter(terms.iter());
        let pairs = pairs.into_iter().map(|(key, value)| Ok((value, term(key)?))).collect::<PyResult<Vec<_>>>()?;
        let symbols = self.domain.as_ref().map_or(0, |domain| domain.symbols().len());
        if self.variables.is_none() && pairs.iter().any(|pair| pair.1.len() > 1 + symbols) {
            return Err(errors::invalid(terms.py(), "terms in several variables need their names: pass `variables`"));
        }
        let variables = self.variables.clone().unwrap_or_else(|| vec![self.variable()]);
        if self.is_packed {
            return self.packed_sum(terms.py(), variables, pairs);
        }
        self.sum(terms.py(), self.domain.clone(), variables, pairs)
    }

    /// A sum whose coefficients are packed elements.
    pub(super) fn packed_sum(
        &mut self,
        py: Python,
        variables: Vec<String>,
        terms: Vec<(Bound<PyAny>, impl AsRef<[u64]>)>,
    ) -> PyResult<Value> {
        let (field, mut digits) = (self.domain.clone().unwrap_or(Domain::integers()), Vec::new());
        self.is_large |= terms.len() > SMALL_TERMS;
        for (packed, exponents) in terms {
            let coordinates = field.element(numbers::integer(&packed)?).and_then(|c| c.terms()).or_raise(py)?;
            digits.extend(coordinates.into_iter().map(|(digit, power)| (digit, [exponents.as_ref(), &power].concat())));
            self.check(py)?;
        }
        self.run(py, move |_| {
            let variables = Vec::from_iter(variables.iter().map(String::as_str));
            Polynomial::from_terms(&field, &variables, digits.iter().cloned()).map(Arc::new)
        })
    }

    pub(super) fn sum<E>(
        &mut self,
        py: Python,
        domain: Option<Domain>,
        variables: Vec<String>,
        terms: Vec<(Bound<PyAny>, E)>,
    ) -> PyResult<Value>
    where
        E: AsRef<[u64]> + Send + Sync + 'static,
    {
        self.is_large |= terms.len() > SMALL_TERMS;
        let mut values = Vec::<Rational>::with_capacity(terms.len());
        for (coefficient, _) in &terms {
            let Some(value) = self.rational(coefficient)? else { return self.symbolic_sum(py, &variables, &terms) };
            values.push(value);
            if values.len().is_multiple_of(1 << 12) {
                self.check(py)?;
            }
        }
        let is_integral = || values.iter().all(|value| value.denominator().to_i64() == Some(1));
        let smallest = || if is_integral() { Domain::integers() } else { Domain::rationals() };
        let domain = domain.unwrap_or_else(smallest);
        let exponents = Vec::from_iter(terms.into_iter().map(|term| term.1));
        self.run(py, move |_| {
            let variables = Vec::from_iter(variables.iter().map(String::as_str));
            Polynomial::from_terms(&domain, &variables, values.iter().cloned().zip(&exponents)).map(Arc::new)
        })
    }

    /// A sum with a coefficient that is a `Polynomial`, such as an element of an extension field.
    fn sum_of_values(
        &mut self,
        py: Python,
        variables: &[String],
        terms: &[(Bound<PyAny>, impl AsRef<[u64]>)],
    ) -> PyResult<Value> {
        let (variables, domain) = (variables.to_vec(), self.domain.clone().unwrap_or(Domain::integers()));
        let terms = terms.iter().map(|(c, exponents)| Ok((self.read_alone(c)?, exponents.as_ref().to_vec())));
        let terms = terms.collect::<PyResult<Vec<_>>>()?;
        self.run(py, move |options| {
            let names = Vec::from_iter(variables.iter().map(String::as_str));
            let term = |(c, powers): &(Value, Vec<u64>)| {
                Polynomial::from_terms(&domain, &names, [(1, powers)])?.checked_mul(c, options)
            };
            Polynomial::sum(terms.iter().map(term).collect::<Result<Vec<_>, _>>()?, options).map(Arc::new)
        })
    }

    /// A sum with a coefficient that is complex, or an expression.
    fn symbolic_sum(
        &mut self,
        py: Python,
        variables: &[String],
        terms: &[(Bound<PyAny>, impl AsRef<[u64]>)],
    ) -> PyResult<Value> {
        if terms.iter().any(|term| term.0.is_instance_of::<classes::Polynomial>()) {
            return self.sum_of_values(py, variables, terms);
        }
        let mut sum = Formula::number(0);
        for (coefficient, exponents) in terms {
            if exponents.as_ref().len() != variables.len() {
                return Err(errors::invalid(py, "each term needs one exponent for each variable"));
            }
            let powers =
                variables.iter().zip(exponents.as_ref()).map(|(name, &power)| Formula::symbol(name).pow(power));
            sum = sum + powers.fold(self.scalar(coefficient, "a number as a coefficient")?, |term, power| term * power);
            self.check(py)?;
        }
        self.evaluate(py, sum)
    }
}
