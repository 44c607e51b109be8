//! The library's operations, as methods of a call.

use polyfac::{Disc, Matrix, Relation};
use pyo3::{prelude::*, types::PyDict};

use crate::{
    answers::{FactorizationFields, RootFields},
    call::Call,
    classes::{Any, Domain, Polynomial},
    errors::{self, OrRaise},
    numbers,
    quotient::Quotient,
};

type FieldFields = (Domain, Polynomial, usize, Vec<RootFields>, Vec<(String, Polynomial)>);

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
        let (py, values) = (first.py(), Vec::from_iter([first].into_iter().chain(&others)));
        let mut inputs = self.read_together(py, &values, None)?.into_iter();
        let mut gcd = inputs.next().expect("there is a first input");
        for g in inputs {
            gcd = self.run(py, move |options| gcd.gcd(&g, options))?.into();
        }
        Ok(self.wrap(gcd))
    }

    fn resultant(&mut self, f: &Any, g: &Any, variable: Option<&Any>) -> PyResult<Polynomial> {
        self.eliminate("resultant", &[f, g], variable, |inputs, variable, options| match variable {
            Some(variable) => inputs[0].resultant_in(&inputs[1], variable, options),
            None => inputs[0].resultant(&inputs[1], options),
        })
    }

    fn discriminant(&mut self, f: &Any, variable: Option<&Any>) -> PyResult<Polynomial> {
        self.eliminate("discriminant", &[f], variable, |inputs, variable, options| match variable {
            Some(variable) => inputs[0].discriminant_in(variable, options),
            None => inputs[0].discriminant(options),
        })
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
