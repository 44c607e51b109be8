//! The library's operations, as methods of a call.

use std::sync::{Arc, Mutex, PoisonError};

use polyfac::{Disc, Irreducibles, Matrix, PartialFraction, Polynomial as Value, Relation};
use pyo3::{prelude::*, types::PyDict};

use crate::{
    answers::{FactorizationFields, RootFields},
    call::Call,
    classes::{Any, Domain, Polynomial},
    errors::{self, OrRaise},
    numbers,
    quotient::Quotient,
    values::Binary,
};

type FieldFields = (Domain, Polynomial, usize, Vec<RootFields>, Vec<(String, Polynomial)>);

type FractionFields = (Polynomial, Polynomial, usize, Option<Polynomial>);
type Triple = (Polynomial, Polynomial, Polynomial);

/// A search for irreducibles, as far as it has come.
#[pyclass(module = "polyfac._native", frozen)]
pub struct Search(Arc<Mutex<Irreducibles>>);

#[pymethods]
impl Search {
    fn next(&self, py: Python, call: &mut Call) -> PyResult<Option<Polynomial>> {
        let search = self.0.clone();
        let found =
            call.run(py, move |options| search.lock().unwrap_or_else(PoisonError::into_inner).next_with(options))?;
        Ok(found.map(|f| call.wrap(f)))
    }
}

impl Call {
    fn fold(&mut self, first: &Any, others: &[Any], operation: Binary<Value>) -> PyResult<Polynomial> {
        let (py, values) = (first.py(), Vec::from_iter([first].into_iter().chain(others)));
        let mut inputs = self.read_together(py, &values, None)?.into_iter();
        let mut value = inputs.next().expect("there is a first input");
        for g in inputs {
            value = self.run(py, move |options| operation(&value, &g, options))?.into();
        }
        Ok(self.wrap(value))
    }
}

#[pymethods]
impl Call {
    #[new]
    fn begin(py: Python, over: Option<&Any>, options: &Bound<PyDict>) -> PyResult<Self> {
        Self::new(py, over, Some(options))
    }

    fn read_all(&mut self, py: Python, text: String) -> PyResult<Vec<Polynomial>> {
        Ok(self.read_script(py, text)?.iter().map(|f| self.wrap((**f).clone())).collect())
    }

    fn factor(&mut self, f: &Any, max_degree: Option<usize>) -> PyResult<FactorizationFields> {
        let answer = self.apply(f, move |f, options| match max_degree {
            Some(most) => f.factor_up_to(most, options),
            None => f.factor_with(options),
        })?;
        Ok(self.factorization(answer))
    }

    fn squarefree(&mut self, f: &Any) -> PyResult<FactorizationFields> {
        let answer = self.apply(f, polyfac::Polynomial::squarefree)?;
        Ok(self.factorization(answer))
    }

    fn lift(&mut self, f: &Any, prime: &Any, precision: usize) -> PyResult<FactorizationFields> {
        let prime = numbers::integer(prime)?;
        let answer = self.apply(f, move |f, options| f.lift(prime.clone(), precision, options))?;
        Ok(self.factorization(answer))
    }

    fn is_irreducible(&mut self, f: &Any) -> PyResult<bool> {
        self.apply(f, polyfac::Polynomial::is_irreducible)
    }

    fn roots(&mut self, f: &Any) -> PyResult<Vec<RootFields>> {
        let (py, f) = (f.py(), self.read_for_roots(f)?);
        let roots = self.run(py, move |options| f.roots(options))?;
        Ok(self.root_list(&roots))
    }

    fn gcd(&mut self, first: &Any, others: Vec<Any>) -> PyResult<Polynomial> {
        self.fold(first, &others, Value::gcd)
    }

    fn lcm(&mut self, first: &Any, others: Vec<Any>) -> PyResult<Polynomial> {
        self.fold(first, &others, Value::lcm)
    }

    fn cofactors(&mut self, f: &Any, g: &Any) -> PyResult<Triple> {
        Ok(self.combine(f, g, Value::cofactors)?.map(|part| self.wrap(part)).into())
    }

    fn bezout(&mut self, f: &Any, g: &Any) -> PyResult<Triple> {
        Ok(self.combine(f, g, Value::bezout)?.map(|part| self.wrap(part)).into())
    }

    fn generators(&mut self, py: Python) -> PyResult<Vec<Polynomial>> {
        let (domain, names) = (self.domain.clone().unwrap_or(polyfac::Domain::integers()), self.variables.clone());
        let names = Vec::from_iter(names.iter().flatten().map(String::as_str));
        let exponents = |index| Vec::from_iter((0..names.len()).map(|own| u64::from(own == index)));
        let variable = |index| Value::from_terms(&domain, &names, [(1, exponents(index))])?.expand(&Default::default());
        (0..names.len()).map(|index| Ok(self.wrap(variable(index).or_raise(py)?))).collect()
    }

    fn add(&mut self, py: Python, terms: Vec<Any>) -> PyResult<Polynomial> {
        let terms = self.read_together(py, &Vec::from_iter(&terms), None)?;
        self.run(py, move |options| Value::sum(terms.iter().cloned(), options)).map(|sum| self.wrap(sum))
    }

    fn expand(&mut self, f: &Any) -> PyResult<Polynomial> {
        self.apply(f, Value::expand).map(|sum| self.wrap(sum))
    }

    fn cancel(&mut self, f: &Any) -> PyResult<Polynomial> {
        self.apply(f, Value::cancel).map(|quotient| self.wrap(quotient))
    }

    fn apart(
        &mut self,
        f: &Any,
        variable: Option<&Any>,
    ) -> PyResult<(Polynomial, Vec<FractionFields>, String, String)> {
        let operation = |inputs: &[Arc<Value>], variable: Option<&str>, options: &_| {
            let sum = variable.map_or_else(|| inputs[0].apart(options), |name| inputs[0].apart_in(name, options))?;
            Ok((sum.to_string(), sum.to_latex(), sum))
        };
        let (text, latex, sum) =
            self.eliminate("decomposition", &[f], variable, operation, |own| own.2.polynomial.variables())?;
        let fields = |part: PartialFraction| {
            (self.wrap(part.numerator), self.wrap(part.factor), part.exponent, part.field.map(|f| self.wrap(f)))
        };
        Ok((self.wrap(sum.polynomial), sum.fractions.into_iter().map(fields).collect(), text, latex))
    }

    fn order<'py>(&mut self, f: &Any<'py>) -> PyResult<Any<'py>> {
        numbers::int(f.py(), &self.apply(f, Value::order)?)
    }

    fn is_primitive(&mut self, f: &Any) -> PyResult<bool> {
        self.apply(f, Value::is_primitive)
    }

    fn irreducibles(&mut self, py: Python, degree: usize) -> PyResult<Search> {
        let (domain, variable) = (self.domain.clone().unwrap_or(polyfac::Domain::rationals()), self.variable());
        let search = self.run(py, move |options| Value::irreducibles(&domain, &variable, degree, options))?;
        Ok(Search(Arc::new(search.into())))
    }

    fn resultant(&mut self, f: &Any, g: &Any, variable: Option<&Any>) -> PyResult<Polynomial> {
        let operation = |inputs: &[Arc<Value>], variable: Option<&str>, options: &_| match variable {
            Some(variable) => inputs[0].resultant_in(&inputs[1], variable, options),
            None => inputs[0].resultant(&inputs[1], options),
        };
        self.eliminate("resultant", &[f, g], variable, operation, Value::variables).map(|f| self.wrap(f))
    }

    fn discriminant(&mut self, f: &Any, variable: Option<&Any>) -> PyResult<Polynomial> {
        let operation = |inputs: &[Arc<Value>], variable: Option<&str>, options: &_| match variable {
            Some(variable) => inputs[0].discriminant_in(variable, options),
            None => inputs[0].discriminant(options),
        };
        self.eliminate("discriminant", &[f], variable, operation, Value::variables).map(|f| self.wrap(f))
    }

    fn decompose(&mut self, f: &Any) -> PyResult<Vec<Polynomial>> {
        Ok(self.apply(f, polyfac::Polynomial::decompose)?.into_iter().map(|part| self.wrap(part)).collect())
    }

    fn splitting_field(&mut self, f: &Any, max_degree: usize) -> PyResult<FieldFields> {
        let (py, f) = (f.py(), self.read_for_roots(f)?);
        let field = self.run(py, move |options| f.splitting_field(max_degree, options))?;
        let embedding = field.embedding().iter().map(|(name, value)| (name.clone(), self.wrap(value.clone())));
        let (domain, modulus) = (Domain(field.domain().clone()), self.wrap(field.modulus().clone()));
        Ok((domain, modulus, field.degree(), self.root_list(field.roots()), embedding.collect()))
    }

    fn minimal_polynomial(&mut self, number: &Any) -> PyResult<Polynomial> {
        let variable = self.variable();
        let minimal = self.apply(number, move |number, options| number.minimal_polynomial(&variable, options))?;
        Ok(self.wrap(minimal))
    }

    /// The polynomial and its spare digits, or else the degree and the height that the digits exclude.
    fn relation<'py>(
        &mut self,
        py: Python<'py>,
        digits: String,
        max_degree: usize,
    ) -> PyResult<(Option<Polynomial>, usize, Option<Any<'py>>)> {
        let variable = self.variable();
        let search = move |options: &_| digits.parse::<Disc>()?.minimal_polynomial(&variable, max_degree, options);
        Ok(match self.run_once(py, search)?.or_raise(py)? {
            Relation::Found { polynomial, spare_digits, .. } => (Some(self.wrap(polynomial)), spare_digits, None),
            Relation::Missing { degree, height, .. } => (None, degree, Some(numbers::int(py, &height)?)),
        })
    }

    fn find_irreducible(&mut self, py: Python, degree: usize, kind: &str) -> PyResult<Polynomial> {
        let unknown = || errors::invalid(py, "`kind` must be sparsest, primitive or random");
        let search = polyfac_cli::named(polyfac_cli::SEARCHES, kind).ok_or_else(unknown)?;
        let (domain, variable) = (self.domain.clone().unwrap_or(polyfac::Domain::rationals()), self.variable());
        self.is_large = true;
        let found = self.run(py, move |options| {
            polyfac::Polynomial::find_irreducible(&domain, &variable, degree, search, options)
        })?;
        Ok(self.wrap(found))
    }

    fn lll<'py>(&mut self, rows: &Any<'py>) -> PyResult<Vec<Vec<Any<'py>>>> {
        let py = rows.py();
        let row = |row: PyResult<Any>| row?.try_iter()?.map(|entry| numbers::integer(&entry?)).collect();
        let rows: Vec<Vec<_>> = rows.try_iter()?.map(row).collect::<PyResult<_>>()?;
        let reduced = self.run_once(py, |options| Matrix::from_rows(rows)?.lll(options))?.or_raise(py)?;
        reduced.rows().iter().map(|row| row.iter().map(|entry| numbers::int(py, entry)).collect()).collect()
    }

    fn quotient(&mut self, modulus: &Any) -> PyResult<Quotient> {
        let ring = self.apply(modulus, polyfac::QuotientRing::new)?;
        Ok(Quotient::new(ring, self))
    }
}
