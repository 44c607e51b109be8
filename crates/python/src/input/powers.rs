//! Variables that are powers of one another, such as `exp(2*x)` and `exp(x)`.
//!
//! Each is first read as a variable of its own. The package then says what replaces it, in all inputs of a call alike.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use polyfac::{Domain, Formula, Reader};
use pyo3::prelude::*;

use super::{Value, note};
use crate::{call::Call, errors};

/// A round takes one level of nested powers apart. Each keeps the value, so the rewriting may stop after any.
const MOST_ROUNDS: usize = 32;

type Products<'py> = BTreeMap<String, Vec<(Bound<'py, PyAny>, Bound<'py, PyAny>)>>;

impl Call {
    /// Rewrites `inputs` in common variables, and checks them against the declared ones.
    pub(super) fn relate(&mut self, py: Python, inputs: &mut [Value]) -> PyResult<()> {
        let module = py.import("polyfac._sympy.powers")?;
        for _ in 0..MOST_ROUNDS {
            let names = Vec::from_iter(BTreeSet::from_iter(inputs.iter().flat_map(|f| f.variables())));
            let declared = self.variables.iter().flatten().map(String::as_str);
            let declared = Vec::from_iter(declared.chain(inputs.iter().flat_map(|f| f.domain().symbols())));
            let preferred = Vec::from_iter(self.leading.iter().chain(&self.generators));
            let arguments = (names, declared, preferred, self.names.shared().to_dict(py)?);
            let (products, notes): (Products, Vec<String>) = module.call_method1("relate", arguments)?.extract()?;
            if products.is_empty() {
                if self.variables.is_none() {
                    notes.iter().try_for_each(|text| note(py, text))?;
                }
                break;
            }
            let replacements = self.replacements(py, products)?;
            for f in inputs.iter_mut().filter(|f| f.variables().iter().any(|name| replacements.contains_key(name))) {
                *f = self.substituted(py, f, &replacements)?;
            }
        }
        inputs.iter_mut().try_for_each(|f| self.ordered(py, f).map(|ordered| *f = ordered))
    }

    /// Reads the polynomial of a question about roots. They do not show their variable, so a new one gets a note.
    pub fn read_for_roots(&mut self, value: &Bound<PyAny>) -> PyResult<Value> {
        let (py, f) = (value.py(), self.read(value)?);
        if let [name] = f.variables()
            && self.has_replaced
            && self.variables.is_none()
            && self.leading.first() != Some(name)
        {
            let name = self.names.describe(py, name)?;
            note(py, &format!("the roots are values of `{name}`; `variables` settles it"))?;
        }
        Ok(f)
    }

    fn replacements(&mut self, py: Python, products: Products) -> PyResult<BTreeMap<String, Value>> {
        self.has_replaced = true;
        for name in products.keys() {
            if self.leading.first() == Some(name) {
                self.replaced_leading = Some(self.names.describe(py, name)?);
            }
            self.names.release(py, name)?;
        }
        let mut replacements = BTreeMap::new();
        for (name, product) in products {
            let mut formula = Formula::number(1);
            for (base, exponent) in product {
                formula = formula * self.formula(&base)?.pow(self.rational(&exponent)?.unwrap_or_default());
            }
            replacements.insert(name, self.evaluate_by(py, formula, Reader::new())?);
        }
        Ok(replacements)
    }

    fn substituted(&mut self, py: Python, f: &Value, replacements: &BTreeMap<String, Value>) -> PyResult<Value> {
        let (mut variables, mut has_radicals) = (Vec::<String>::new(), false);
        for name in f.variables() {
            has_radicals |= replacements.get(name).is_some_and(|value| value.domain().symbols().len() > 0);
            for new in replacements.get(name).map_or(std::slice::from_ref(name), |value| value.variables()) {
                if !variables.contains(new) && f.domain().symbols().all(|symbol| symbol != new) {
                    variables.push(new.clone());
                }
            }
        }
        // A replacement may bring a fraction or a radical, which a domain that nobody named takes in.
        let domain = f.domain();
        let is_exact = domain.characteristic() == 0.into() && domain.precision().is_none();
        let may_grow = self.domain.is_none() && (*domain == Domain::integers() || has_radicals && is_exact);

        let over = if may_grow { Reader::new() } else { Reader::new().over(domain) };
        let (f, replacements, reader) = (f.clone(), replacements.clone(), over.clone().variables(variables));
        self.run(py, move |options| {
            let own = replacements.iter().filter(|(name, _)| f.variables().contains(name));
            let values = own.map(|(name, value)| Ok((name.as_str(), over.convert(value, options)?)));
            let value = f.substitute(values.collect::<Result<Vec<_>, polyfac::Error>>()?, options)?;
            reader.convert(&value, options).map(Arc::new)
        })
    }

    /// `f` with its variables in the declared order, or else with the generators of a `Poly` first.
    fn ordered(&mut self, py: Python, f: &Value) -> PyResult<Value> {
        let order = self.variables.as_ref().unwrap_or(&self.generators);
        let place = |name: &String| order.iter().position(|own| own == name);
        if let Some(name) = f.variables().iter().find(|name| self.variables.is_some() && place(name).is_none()) {
            let message = format!("`{}` is not one of the variables", self.names.describe(py, name)?);
            return Err(errors::invalid(py, &message));
        }
        let mut variables = f.variables().to_vec();
        variables.sort_by_key(|name| place(name).unwrap_or(usize::MAX));
        self.in_variables(py, f, variables)
    }
}
